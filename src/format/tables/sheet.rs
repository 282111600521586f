//! Cells, whichever kind of file they came from.

use crate::text::{Text, count, quoted, text};
use crate::{Error, Result, limits};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

/// Room for every edge, with titles and blank rows besides.
pub(super) const MOST_ROWS: usize = limits::EDGES + 1_000;
/// As many as a spreadsheet has.
pub(super) const MOST_COLUMNS: usize = 16_384;
const MOST_CELLS: usize = 6_000_000;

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
    pub(super) fn typed(text: &str) -> Self {
        if trimmed(text).is_empty() { Self::Empty } else { Self::Text(unguarded(text).into_owned()) }
    }

    pub(super) fn text(&self) -> Cow<'_, str> {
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
pub(super) fn looks_like_formula(text: &str) -> bool {
    text.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// Undoes [`guarded`], and the apostrophe that keeps a formula as text.
pub(super) fn unguarded<'a>(text: &'a str) -> Cow<'a, str> {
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
pub(super) fn guarded(text: &str) -> Cow<'_, str> {
    // `_x0041_` is how a workbook escapes a character, and readers differ on it.
    let looks_escaped = text.match_indices("_x").any(|(at, _)| text.as_bytes().get(at + 6) == Some(&b'_'));
    if unguarded(text) == text && !text.contains(|c: char| c.is_control() && c != '\n') && !looks_escaped {
        return text.into();
    }
    format!("'{}", serde_json::Value::from(text)).replace("_x", "\\u005fx").into()
}

#[derive(Clone, Debug)]
pub(super) struct Row {
    /// As a spreadsheet would show it.
    pub number: usize,
    /// Empty cells at the end are left out.
    pub cells: Vec<Cell>,
    /// How many cells were written, those included.
    pub width: usize,
}

impl Row {
    pub fn cell(&self, column: usize) -> &Cell {
        self.cells.get(column).unwrap_or(&Cell::Empty)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Sheet {
    pub file: String,
    /// Its name within a workbook.
    pub tab: Option<String>,
    pub delimiter: Option<u8>,
    pub hidden: bool,
    /// Those that are not blank.
    pub rows: Vec<Row>,
    /// Whether reading stopped at a limit. That matters only if the sheet is used.
    pub cut_short: bool,
    pub cells: usize,
}

impl Sheet {
    /// Adds a cell after those so far. Returns false once the sheet is full.
    pub fn put(&mut self, number: usize, column: usize, cell: Cell) -> bool {
        if cell == Cell::Empty {
            return true;
        }
        if self.rows.last().is_none_or(|row| row.number != number) {
            self.rows.push(Row { number, cells: Vec::new(), width: 0 });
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

    pub fn check_size(&self) -> Result<()> {
        if !self.cut_short {
            return Ok(());
        }
        let [rows, columns, cells] = [limits::EDGES, MOST_COLUMNS, MOST_CELLS].map(count);
        Err(Error::new(
            self.place(),
            text!(
                "The table is past the limit of {rows} rows, {columns} columns or {cells} cells.",
                "表格超过了 {rows} 行、{columns} 列或 {cells} 个单元格的上限。"
            ),
            text!("Split the problem, or remove what the tasks cannot use.", "请拆分问题，或删去任务用不到的部分。"),
        ))
    }

    /// What the user calls it.
    pub fn name(&self) -> &str {
        self.tab.as_deref().unwrap_or(&self.file)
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
