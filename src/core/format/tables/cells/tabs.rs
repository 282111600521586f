//! What the readers of every kind of workbook share.

use super::mark::Mark;
use super::sheet::{Cell, MOST_CELLS as MOST_SHEET_CELLS, Sheet};
use crate::core::text::fault;
use crate::{Error, Result};
use calamine::{DataRef, Dimensions, ExcelDateTime, SheetVisible};

const MOST_SHEETS: usize = 200;
/// The limit on the cells of all sheets together, so that many full sheets cannot exhaust memory.
const MOST_CELLS: usize = 12_000_000;

pub fn damaged(detail: impl ToString) -> Error {
    let detail: String = detail.to_string().chars().take(120).collect();
    Error::of(fault!(
        "This is not a workbook, or it is damaged or has a password ({detail}).",
        "这不是工作簿，或文件已损坏、设有密码（{detail}）。";
        "Open it in a spreadsheet and save it again as .xlsx or CSV.",
        "请用电子表格软件打开，并重新保存为 .xlsx 或 CSV。"
    ))
}

/// The sheets of one workbook, as they are read.
pub struct Tabs<'a> {
    file: &'a str,
    sheets: Vec<Sheet>,
    count: usize,
}

impl<'a> Tabs<'a> {
    pub fn new(file: &'a str) -> Self {
        Self { file, sheets: Vec::new(), count: 0 }
    }

    pub fn into_sheets(self) -> Result<Vec<Sheet>> {
        let count = self.count;
        (count <= MOST_SHEETS).then_some(self.sheets).ok_or_else(|| Error::of(fault!(
            "The workbook has {count} sheets, and the limit is {MOST_SHEETS}.", "工作簿有 {count} 张工作表，上限为 {MOST_SHEETS} 张。";
            "Copy the tables that are needed to a new workbook.", "请把需要的表格复制到新的工作簿中。"
        )))
    }

    /// Damage to one sheet is kept with it, and the others are still read.
    pub fn read_each<Fault: ToString>(
        &mut self,
        tabs: Vec<calamine::Sheet>,
        mut fill: impl FnMut(&str, &mut Sheet) -> std::result::Result<(), Fault>,
    ) {
        self.count = tabs.len();
        for tab in tabs.iter().filter(|tab| tab.typ == calamine::SheetType::WorkSheet).take(MOST_SHEETS) {
            let (file, hidden) = (self.file.into(), tab.visible != SheetVisible::Visible);
            let mut sheet = Sheet { file, tab: Some(tab.name.clone()), hidden, ..Sheet::default() };
            // Past the limit, enough is read to tell whether the sheet is wanted.
            let used: usize = self.sheets.iter().map(|sheet| sheet.cells).sum();
            let counted = MOST_SHEET_CELLS.saturating_sub(MOST_CELLS.saturating_sub(used) + 10_000);
            sheet.cells = counted;
            sheet.damage = fill(&tab.name, &mut sheet).err().map(damaged);
            sheet.cells -= counted;
            self.sheets.push(sheet);
        }
    }
}

/// Dates and errors become text that no number field accepts.
pub fn cell(value: &DataRef) -> Cell {
    match value {
        DataRef::Empty => Cell::Empty,
        DataRef::Int(number) => Cell::Number(*number as f64),
        DataRef::Float(number) => Cell::Number(*number),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => Cell::typed(text),
        DataRef::SharedString(text) => Cell::typed(text),
        DataRef::Bool(yes) => Cell::Text(yes.to_string()),
        DataRef::DateTime(moment) => Cell::Text(time_words(moment)),
        DataRef::Error(error) => Cell::Text(error.to_string()),
    }
}

/// An elapsed time, whose format is `[h]:mm`, gets a unit and so can be read. A clock time or a date is only shown.
pub fn time_words(moment: &ExcelDateTime) -> String {
    let days = moment.as_f64();
    let seconds = (days * 86_400.0).round() as u64;
    let clock = format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    let clock = clock.strip_suffix(":00").unwrap_or(&clock);
    match days {
        0.0..3e6 if moment.is_duration() => format!("{clock} h"),
        0.0..1.0 => clock.into(),
        1.0..2.9e6 => {
            let (year, month, day, hour, minute, ..) = moment.to_ymd_hms_milli();
            let time = if (hour, minute) == (0, 0) { String::new() } else { format!(" {hour:02}:{minute:02}") };
            format!("{year}-{month:02}-{day:02}{time}")
        }
        _ => "#####".into(),
    }
}

/// What a sheet shows that its values do not.
#[derive(Default)]
pub struct Looks {
    /// The cells of each format, and text that stands in for their value.
    pub marks: Vec<(Dimensions, Mark, Option<String>)>,
    pub merged: Vec<Dimensions>,
    pub hidden_rows: Vec<usize>,
}

impl Looks {
    pub fn apply(&self, sheet: &mut Sheet) {
        sheet.hidden_rows.extend(&self.hidden_rows);
        sheet.hidden_rows.sort_unstable();
        for (area, mark, text) in &self.marks {
            let text = text.as_deref().map(Cell::typed);
            fill(sheet, area, |own| text.clone().or(matches!(own, Cell::Number(_)).then(|| own.clone())), *mark);
        }
        // A merged cell holds for each row that it spans, as an origin often does. A figure holds for each column too.
        for area in &self.merged {
            let (number, column) = (area.start.0 as usize + 1, area.start.1 as usize);
            let Ok(top) = sheet.rows.binary_search_by_key(&number, |row| row.number) else { continue };
            let (cell, mark) = (sheet.rows[top].cell(column).clone(), sheet.rows[top].mark(column));
            let is_figure = super::numbers::Written::parse(&cell.text()).is_some();
            let area = Dimensions { end: (area.end.0, if is_figure { area.end.1 } else { area.start.1 }), ..*area };
            fill(sheet, &area, |_| Some(cell.clone()).filter(|cell| *cell != Cell::Empty), mark);
        }
    }
}

fn fill(sheet: &mut Sheet, area: &Dimensions, new: impl Fn(&Cell) -> Option<Cell>, mark: Mark) {
    let first = sheet.rows.partition_point(|row| row.number <= area.start.0 as usize);
    for row in sheet.rows[first..].iter_mut().take_while(|row| row.number <= area.end.0 as usize + 1) {
        for column in area.start.1 as usize..=(area.end.1 as usize).min(super::sheet::MOST_COLUMNS) {
            let cell = new(row.cell(column));
            sheet.cells +=
                1 + column.saturating_sub(row.cells.len()) + cell.as_ref().map_or(0, |cell| cell.text().len() / 24);
            if sheet.cells > MOST_CELLS {
                sheet.cut_short = true;
                return;
            }
            cell.into_iter().for_each(|cell| row.set(column, cell, mark));
        }
    }
}
