//! Cells, whichever kind of file they came from.

use super::mark::Mark;
use crate::core::format::tables::words::is;
use crate::core::limits;
use crate::core::text::{Text, count, figure, quoted, text};
use crate::{Error, Result};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::rc::Rc;
use unicode_normalization::UnicodeNormalization;

/// Room for several bands of every edge.
pub const MOST_ROWS: usize = 5 * limits::EDGES;
/// A sheet may have as many columns as Excel allows.
pub const MOST_COLUMNS: usize = 16_384;
pub const MOST_CELLS: usize = 6_000_000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Cell {
    #[default]
    Empty,
    Number(f64),
    Text(String),
}

/// A table to write, by name.
pub type Grid = (String, Vec<Vec<Cell>>);

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<Option<f64>> for Cell {
    fn from(number: Option<f64>) -> Self {
        number.map_or(Self::Empty, Self::Number)
    }
}

impl Cell {
    /// A cell as it was typed, without the spaces around it.
    pub fn typed(text: &str) -> Self {
        if trimmed(text).is_empty() { Self::Empty } else { Self::Text(unguarded(text).into_owned()) }
    }

    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Empty => "".into(),
            Self::Number(number) if *number == 0.0 || (1e-6..1e18).contains(&number.abs()) => number.to_string().into(),
            Self::Number(number) => format!("{number:e}").into(),
            Self::Text(text) => text.into(),
        }
    }
}

fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}' | '\u{1a}'))
}

/// What a spreadsheet would take for the start of a formula.
pub fn looks_like_formula(text: &str) -> bool {
    text.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// Undoes [`guarded`], and the apostrophe that keeps a formula as text.
pub fn unguarded<'a>(text: &'a str) -> Cow<'a, str> {
    // macOS may write é as e and an accent, which would make two nodes of one.
    let composed = |text: &'a str| if text.is_ascii() { text.into() } else { text.nfc().collect::<String>().into() };
    match trimmed(text).strip_prefix('\'') {
        Some(rest) if looks_like_formula(rest) => composed(rest),
        Some(rest) if rest.starts_with('"') => {
            serde_json::from_str::<String>(rest).map_or(trimmed(text).into(), Cow::Owned)
        }
        _ => composed(trimmed(text)),
    }
}

/// Text that would not read back as it stands is written as an apostrophe and a JSON string.
pub fn guarded(text: &str) -> Cow<'_, str> {
    // `_x0041_` is how a workbook escapes a character, and readers differ on it.
    let looks_escaped = text.match_indices("_x").any(|(at, _)| text.as_bytes().get(at + 6) == Some(&b'_'));
    if unguarded(text) == text && !text.contains(|c: char| c.is_control() && c != '\n') && !looks_escaped {
        return text.into();
    }
    format!("'{}", serde_json::Value::from(text)).replace("_x", "\\u005fx").into()
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    /// The row's number, as a spreadsheet would show it.
    pub number: usize,
    /// Empty cells at the end are left out.
    pub cells: Vec<Cell>,
    /// How many cells were written, including empty ones at the end.
    pub width: usize,
    /// The column and the mark of each cell whose format says something, in order of column.
    pub marks: Vec<(usize, Rc<Mark>)>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &Cell {
        self.cells.get(column).unwrap_or(&Cell::Empty)
    }

    pub fn mark(&self, column: usize) -> Mark {
        self.marks.binary_search_by_key(&column, |(own, _)| *own).map_or(Mark::default(), |at| *self.marks[at].1)
    }

    pub fn set(&mut self, column: usize, cell: Cell, mark: Mark) {
        self.cells.resize(self.cells.len().max(column + 1), Cell::Empty);
        self.cells[column] = cell;
        self.marks.retain(|(own, _)| *own != column);
        if mark != Mark::default() {
            self.marks.insert(self.marks.partition_point(|(own, _)| *own < column), (column, Rc::new(mark)));
        }
    }

    /// A row with the same number, and these of its cells.
    pub fn picked(&self, columns: &[usize]) -> Self {
        let mut row = Self { number: self.number, width: columns.len(), ..Self::default() };
        columns.iter().enumerate().for_each(|(place, &column)| row.copy(place, self, column));
        row
    }

    pub fn copy(&mut self, column: usize, other: &Self, its_column: usize) {
        self.set(column, other.cell(its_column).clone(), other.mark(its_column));
    }

    /// The cell as a name, with the leading zeros that its format shows.
    pub fn name(&self, column: usize) -> Cow<'_, str> {
        match (self.cell(column).text(), self.mark(column).digits) {
            (text, 0) => text,
            (text, digits) => format!("{text:0>digits$}").into(),
        }
    }

    /// Gives the cell roughly as a spreadsheet shows it.
    pub fn shown(&self, column: usize) -> String {
        match (self.cell(column), self.mark(column)) {
            (Cell::Number(share), Mark { percent: Some(scale), .. }) => {
                figure(crate::core::model::tidy(100.0 * scale * share)) + "%"
            }
            (Cell::Number(_), Mark { unit: Some(unit), .. }) => format!("{} {}", self.name(column), unit.symbol),
            _ => self.name(column).into_owned(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Sheet {
    pub file: String,
    /// The sheet's name within a workbook.
    pub tab: Option<String>,
    /// What it is called, if another workbook has a sheet of that name.
    pub alias: Option<String>,
    /// What a recipe calls it, if it had another name then.
    pub known_as: Option<String>,
    /// The row and the text of each comment on a cell.
    pub comments: Vec<(usize, String)>,
    pub delimiter: Option<u8>,
    pub hidden: bool,
    /// The rows that are not blank.
    pub rows: Vec<Row>,
    /// Whether reading stopped at a limit. That matters only if the sheet is used.
    pub cut_short: bool,
    pub cells: usize,
    /// The numbers of the hidden rows, in order.
    pub hidden_rows: Vec<usize>,
    /// Why the sheet could not be read to the end. This matters only if the sheet is used.
    pub damage: Option<Error>,
    /// Whether the file has number formats and hidden rows that cannot be read.
    pub lacks_formats: bool,
    /// How many rows it would have had, if it was cut short.
    pub full_rows: usize,
}

impl Sheet {
    /// Adds a cell after those so far. Returns false once the sheet is full.
    pub fn put(&mut self, number: usize, column: usize, cell: Cell) -> bool {
        if cell == Cell::Empty {
            return true;
        }
        if self.rows.last().is_none_or(|row| row.number != number) {
            self.rows.push(Row { number, ..Row::default() });
        }
        self.cut_short |= column >= MOST_COLUMNS || self.rows.len() > MOST_ROWS || self.cells > MOST_CELLS;
        if let Some(row) = self.rows.last_mut().filter(|_| !self.cut_short) {
            // Long text counts as the cells whose memory it takes.
            self.cells += 1
                + column.saturating_sub(row.cells.len())
                + if let Cell::Text(text) = &cell { text.len() / 24 } else { 0 };
            row.cells.resize(row.cells.len().max(column + 1), Cell::Empty);
            (row.cells[column], row.width) = (cell, row.cells.len());
        }
        !self.cut_short
    }

    /// Adds a whole row. Returns false once the sheet is too large to take more.
    pub fn push(&mut self, row: Row) -> bool {
        (self.cells, self.full_rows) = (self.cells + row.cells.len(), self.full_rows.max(self.rows.len()) + 1);
        self.cut_short |= self.rows.len() > MOST_ROWS || self.cells > MOST_CELLS;
        self.rows.extend((!self.cut_short).then_some(row));
        !self.cut_short
    }

    /// A ditto mark stands for the cell above it.
    pub fn fill_dittos(&mut self) {
        for below in 1..self.rows.len() {
            let (above, rest) = self.rows.split_at_mut(below);
            for (column, cell) in rest[0].cells.iter_mut().enumerate() {
                let source = above[below - 1].cell(column);
                if matches!(cell, Cell::Text(text) if text.len() < 7 && is("dittos", text)) && source.text().len() < 200
                {
                    *cell = source.clone();
                }
            }
        }
    }

    pub fn check_size(&self) -> Result<()> {
        if !self.cut_short {
            return Ok(());
        }
        let [found, rows, columns, cells] = [self.full_rows, MOST_ROWS, MOST_COLUMNS, MOST_CELLS].map(count);
        let cause = match self.full_rows > MOST_ROWS {
            true => {
                text!("The table has {found} rows, and the limit is {rows}.", "表格有 {found} 行，上限为 {rows} 行。")
            }
            false => text!(
                "The table is past the limit of {columns} columns or {cells} cells.",
                "表格超过了 {columns} 列或 {cells} 个单元格的上限。"
            ),
        };
        Err(Error::new(self.place(), cause, limits::remedy_for_size()))
    }

    /// What the user calls it.
    pub fn name(&self) -> &str {
        self.alias.as_ref().or(self.tab.as_ref()).unwrap_or(&self.file)
    }

    /// The last part of a file's path, or a sheet's name.
    pub fn short_name(&self) -> &str {
        self.alias
            .as_deref()
            .or(self.tab.as_deref())
            .unwrap_or_else(|| self.file.rsplit(['/', '\\']).next().unwrap_or_default())
    }

    /// The short name, without a file's ending.
    pub fn stem(&self) -> &str {
        let name = self.short_name();
        name.rsplit_once('.').filter(|_| self.tab.is_none() || self.alias.is_some()).map_or(name, |(stem, _)| stem)
    }

    pub fn answers_to(&self, name: &str) -> bool {
        self.names().any(|own| own.eq_ignore_ascii_case(name))
    }

    /// All that it may be called, its short name first.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        [self.short_name(), self.name()].into_iter().chain(self.tab.as_deref()).chain(self.known_as.as_deref())
    }

    pub fn place(&self) -> Text {
        let tab = self.tab.as_deref().map(quoted).map(|tab| text!("sheet {tab}", "工作表 {tab}"));
        let file = if self.file.is_empty() {
            text!("the pasted cells", "粘贴的内容")
        } else {
            Text::verbatim(&self.file)
        };
        Text::join([file, tab.unwrap_or_default()], ", ", "，")
    }

    /// Such as `rates.csv, row 14, column "Cost"`.
    pub fn place_of(&self, row: usize, header: Option<&str>) -> Text {
        let column = header.map(quoted).map(|header| text!("column {header}", "{header} 列"));
        Text::join([self.place(), text!("row {row}", "第 {row} 行"), column.unwrap_or_default()], ", ", "，")
    }
}
