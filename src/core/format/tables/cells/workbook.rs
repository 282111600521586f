//! Workbooks: .xlsx, .xls, .xlsb and .ods.

use super::sheet::{Cell, Grid, MOST_CELLS as MOST_SHEET_CELLS, Sheet, guarded};
use crate::core::format::tables::Source;
use crate::core::limits;
use crate::core::text::fault;
use crate::{Error, Result};
use calamine::{Data, DataRef, Dimensions, ExcelDateTime, Ods, Reader, SheetVisible, Xls, Xlsb};
use rust_xlsxwriter::{Format, Workbook, XlsxError};
use std::io::{Cursor, Read};

const MOST_SHEETS: usize = 200;
/// Over all sheets, so that many full ones cannot exhaust memory.
const MOST_CELLS: usize = 12_000_000;

type NamedBytes = (String, Vec<u8>);

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// A workbook with a password begins the same way.
pub fn is_xls(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0])
}

fn damaged(detail: impl ToString) -> Error {
    let detail: String = detail.to_string().chars().take(120).collect();
    Error::of(fault!(
        "This is not a workbook, or it is damaged or has a password ({detail}).",
        "这不是工作簿，或文件已损坏、设有密码（{detail}）。";
        "Open it in a spreadsheet and save it again as .xlsx or CSV.",
        "请用电子表格软件打开，并重新保存为 .xlsx 或 CSV。"
    ))
}

pub fn read(source: &Source) -> Result<Vec<Sheet>> {
    // The parser trusts some of what it reads, and a panic there is just another way to be damaged.
    std::panic::catch_unwind(|| read_sheets(source)).unwrap_or_else(|_| Err(damaged("unreadable cells")))
}

/// The sizes that the archive states are checked first, then held to, since they may be false.
pub fn check_unpacked_size(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut total = 0u64;
    for index in 0..archive.len() {
        total = total.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
    }
    if total > limits::UNPACKED_BYTES as u64 {
        let limit = limits::UNPACKED_BYTES >> 20;
        return Err(Error::of(fault!(
            "The workbook unpacks to more than the limit of {limit} MB.", "工作簿解压后超过了 {limit} MB 的上限。";
            "Copy the tables that are needed to a new workbook.", "请把需要的表格复制到新的工作簿中。"
        )));
    }
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let stated = entry.size();
        if std::io::copy(&mut entry.take(stated + 1), &mut std::io::sink()).map_err(damaged)? > stated {
            return Err(damaged("a part is larger than it says"));
        }
    }
    Ok(())
}

/// The CSV files of a plain zip archive, as the page exports them; nothing if it is a workbook.
pub fn zipped_text_files(bytes: &[u8]) -> Result<Option<Vec<NamedBytes>>> {
    const MOST_FILES: usize = 8;
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let is_table = |name: &String| name.to_lowercase().ends_with(".csv") && !name.starts_with("__MACOSX");
    let names: Vec<_> = archive.file_names().flatten().map(String::from).filter(is_table).collect();
    if !(1..=MOST_FILES).contains(&names.len()) || archive.index_for_name("[Content_Types].xml").is_some() {
        return Ok(None);
    }
    let unpack = |name: String| {
        let (entry, mut bytes) = (archive.by_name(&name).map_err(damaged)?, Vec::new());
        entry.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(damaged)?;
        Ok((name, bytes))
    };
    names.into_iter().map(unpack).collect::<Result<_>>().map(Some)
}

/// The sheets of one workbook, as they are read.
pub struct Tabs<'a> {
    file: &'a str,
    sheets: Vec<Sheet>,
}

impl Tabs<'_> {
    /// Damage to one sheet is kept with it, and the others are still read.
    pub fn read_each<Fault: ToString>(
        &mut self,
        tabs: Vec<calamine::Sheet>,
        mut fill: impl FnMut(&str, &mut Sheet) -> std::result::Result<(), Fault>,
    ) {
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

fn read_sheets(source: &Source) -> Result<Vec<Sheet>> {
    let (mut tabs, bytes) = (Tabs { file: source.name, sheets: Vec::new() }, Cursor::new(source.bytes));
    let has_part =
        |name| zip::ZipArchive::new(bytes.clone()).is_ok_and(|archive| archive.index_for_name(name).is_some());
    if is_xls(source.bytes) {
        let mut workbook = Xls::new(bytes).map_err(damaged)?;
        read_values(&mut workbook, &mut tabs);
        for sheet in &mut tabs.sheets {
            fill_down(sheet, &workbook.merge_cells_by_sheet_name(sheet.name()).unwrap_or_default());
        }
    } else if has_part("xl/workbook.bin") {
        read_values(&mut Xlsb::new(bytes).map_err(damaged)?, &mut tabs);
    } else if has_part("content.xml") {
        read_values(&mut Ods::new(bytes).map_err(damaged)?, &mut tabs);
    } else {
        super::xlsx::read(source.bytes, &mut tabs).map_err(damaged)?;
    }
    Ok(tabs.sheets)
}

/// For the formats whose reader gives values and nothing else.
fn read_values<'a, Book: Reader<Cursor<&'a [u8]>, Error: ToString>>(workbook: &mut Book, tabs: &mut Tabs) {
    tabs.read_each(workbook.sheets_metadata().to_vec(), |name, sheet| {
        let range = workbook.worksheet_range(name)?;
        let (top, left) = range.start().unwrap_or_default();
        sheet.lacks_formats = true;
        range.used_cells().all(|(row, column, value)| {
            let value = match value {
                Data::Int(number) => Cell::Number(*number as f64),
                Data::Float(number) => Cell::Number(*number),
                Data::DateTime(moment) => Cell::Text(time_words(moment)),
                other => Cell::typed(&other.to_string()),
            };
            sheet.put(top as usize + row + 1, left as usize + column, value)
        });
        Ok::<_, Book::Error>(())
    });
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
fn time_words(moment: &ExcelDateTime) -> String {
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

/// A cell merged down over several rows, as an origin often is, holds for each of them.
pub fn fill_down(sheet: &mut Sheet, merged: &[Dimensions]) {
    merged.iter().take(limits::EDGES).for_each(|merged| fill_one_down(sheet, merged));
}

fn fill_one_down(sheet: &mut Sheet, merged: &Dimensions) {
    let (column, numbers) = (merged.start.1 as usize, merged.start.0 as usize + 1..=merged.end.0 as usize + 1);
    let first = sheet.rows.partition_point(|row| row.number < *numbers.start());
    let Some(top) = sheet.rows.get(first).filter(|row| row.number == *numbers.start()) else { return };
    let (cell, mark) = (top.cell(column).clone(), top.marks.iter().find(|(own, _)| *own == column).cloned());
    for row in sheet.rows[first + 1..].iter_mut().take_while(|row| numbers.contains(&row.number)) {
        sheet.cells += 1 + column.saturating_sub(row.cells.len()) + cell.text().len() / 24;
        if cell == Cell::Empty || sheet.cells > MOST_CELLS {
            return;
        }
        row.cells.resize(row.cells.len().max(column + 1), Cell::Empty);
        row.cells[column] = cell.clone();
        row.marks.extend(mark.clone());
        row.marks.sort_by_key(|(column, _)| *column);
    }
}

/// One sheet for each grid, its first row a header. Text is stored as text, so none is run as a formula.
pub fn write_xlsx(grids: &[Grid]) -> Result<Vec<u8>> {
    fill_workbook(grids).map_err(|error| {
        Error::of(fault!(
            "The workbook cannot be written: {error}", "无法生成工作簿：{error}";
            "Use CSV or JSON instead.", "请改用 CSV 或 JSON。"
        ))
    })
}

fn fill_workbook(grids: &[Grid]) -> std::result::Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // The text format keeps a name as text even when its cell is edited.
    let words = Format::new().set_num_format("@");
    let heading = words.clone().set_bold().set_background_color(0xf3_f1ec);
    for (name, rows) in grids {
        let sheet = workbook.add_worksheet().set_name(name)?;
        for (row, cells) in (0..).zip(rows) {
            for (column, cell) in (0..).zip(cells) {
                match cell {
                    Cell::Empty => continue,
                    Cell::Number(number) => sheet.write_number(row, column, *number)?,
                    Cell::Text(text) => sheet.write_string_with_format(
                        row,
                        column,
                        guarded(text),
                        if row == 0 { &heading } else { &words },
                    )?,
                };
            }
        }
        for column in 0..rows.first().map_or(0, Vec::len) {
            let lengths = rows.iter().take(200).filter_map(|row| row.get(column)).map(|cell| cell.text().len());
            sheet.set_column_width(column as u16, lengths.max().unwrap_or(0).clamp(6, 40) as f64 + 3.0)?;
        }
        sheet.set_freeze_panes(1, 0)?;
    }
    workbook.save_to_buffer()
}
