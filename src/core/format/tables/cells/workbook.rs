//! Workbooks: .xlsx, .xls, .xlsb and .ods.

use super::sheet::{Cell, Grid, Sheet, guarded};
use super::tabs::{Looks, Tabs, damaged, time_words};
use super::{ods, xls, xlsx};
use crate::core::format::tables::report::Source;
use crate::core::limits;
use crate::core::text::fault;
use crate::{Error, Result};
use calamine::{Data, Ods, Reader, Xls, Xlsb};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, XlsxError};
use std::collections::HashMap;
use std::io::{Cursor, Read};

type NamedBytes = (String, Vec<u8>);

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// A workbook with a password begins the same way.
pub fn is_xls(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0])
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

fn read_sheets(source: &Source) -> Result<Vec<Sheet>> {
    let (mut tabs, bytes) = (Tabs::new(source.name), Cursor::new(source.bytes));
    let has_part =
        |name| zip::ZipArchive::new(bytes.clone()).is_ok_and(|archive| archive.index_for_name(name).is_some());
    if is_xls(source.bytes) {
        let (mut workbook, mut looks) =
            (Xls::new(bytes).map_err(damaged)?, xls::looks(source.bytes).unwrap_or_default());
        for (place, looks) in looks.iter_mut().enumerate() {
            looks.merged = workbook.merge_cells_by_sheet_id(place).unwrap_or_default();
        }
        read_values(&mut workbook, looks, &mut tabs);
    } else if has_part("xl/workbook.bin") {
        read_values(&mut Xlsb::new(bytes).map_err(damaged)?, Vec::new(), &mut tabs);
    } else if has_part("content.xml") {
        read_values(&mut Ods::new(bytes).map_err(damaged)?, ods::looks(source.bytes), &mut tabs);
    } else {
        xlsx::read(source.bytes, &mut tabs).map_err(damaged)?;
    }
    tabs.into_sheets()
}

/// Reads a workbook whose reader gives values and nothing else. `looks` are in the order of the sheets.
fn read_values<'a, Book: Reader<Cursor<&'a [u8]>, Error: ToString>>(
    workbook: &mut Book,
    looks: Vec<Looks>,
    tabs: &mut Tabs,
) {
    let looks: HashMap<_, _> = workbook.sheet_names().into_iter().zip(looks).collect();
    tabs.read_each(workbook.sheets_metadata().to_vec(), |name, sheet| {
        let range = workbook.worksheet_range(name)?;
        let (top, left) = range.start().unwrap_or_default();
        (sheet.lacks_formats, sheet.full_rows) = (!looks.contains_key(name), range.height());
        range.used_cells().all(|(row, column, value)| {
            let value = match value {
                Data::Int(number) => Cell::Number(*number as f64),
                Data::Float(number) => Cell::Number(*number),
                Data::DateTime(moment) => Cell::Text(time_words(moment)),
                Data::DateTimeIso(moment) => Cell::typed(moment.trim_end_matches("T00:00:00")),
                other => Cell::typed(&other.to_string()),
            };
            sheet.put(top as usize + row + 1, left as usize + column, value)
        });
        looks.get(name).into_iter().for_each(|looks| looks.apply(sheet));
        Ok::<_, Book::Error>(())
    });
}

/// One sheet for each grid, its first row a header. Text is stored as text, so none is run as a formula.
pub fn write_xlsx(grids: &[Grid]) -> Result<Vec<u8>> {
    write_dated_xlsx(grids, &[])
}

/// Writes a workbook in which text such as "2027-01-05 22:00" is stored as a date under the titles in `dated`.
pub fn write_dated_xlsx(grids: &[Grid], dated: &[String]) -> Result<Vec<u8>> {
    fill_workbook(grids, dated).map_err(|error| {
        Error::of(fault!(
            "The workbook cannot be written: {error}", "无法生成工作簿：{error}";
            "Use CSV or JSON instead.", "请改用 CSV 或 JSON。"
        ))
    })
}

/// Reads text such as "2027-01-05 22:00" as a date, and gives the format to show it in.
fn date(text: &str) -> Option<(ExcelDateTime, Format)> {
    let code = if text.ends_with("00:00") { "ddd yyyy-mm-dd" } else { "ddd yyyy-mm-dd hh:mm" };
    // The library reads any words as the day 0.
    let text = Some(text).filter(|text| text.starts_with(|c: char| c.is_ascii_digit()))?;
    Some((ExcelDateTime::parse_from_str(&format!("{text}:00")).ok()?, Format::new().set_num_format(code)))
}

fn fill_workbook(grids: &[Grid], dated: &[String]) -> std::result::Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // The text format keeps a name as text even when its cell is edited.
    let words = Format::new().set_num_format("@");
    let cents = Format::new().set_num_format("0.00");
    let heading = words.clone().set_bold().set_background_color(0xf3_f1ec);
    for (name, rows) in grids {
        let sheet = workbook.add_worksheet().set_name(name)?;
        for (row, cells) in (0..).zip(rows) {
            let style = if row == 0 { &heading } else { &words };
            for (column, cell) in (0..).zip(cells) {
                let is_dated = |title: &Cell| dated.iter().any(|dated| *dated == title.text());
                match cell {
                    Cell::Empty => continue,
                    Cell::Number(number)
                        if !dated.is_empty() && (100.0 * number).fract() != 0.0 && number.abs() > 1.0 =>
                    {
                        sheet.write_number_with_format(row, column, *number, &cents)?
                    }
                    Cell::Number(number) => sheet.write_number(row, column, *number)?,
                    Cell::Text(text) => {
                        match rows[0].get(usize::from(column)).filter(|title| is_dated(title)).and_then(|_| date(text))
                        {
                            Some((date, format)) => sheet.write_datetime_with_format(row, column, &date, &format)?,
                            None => sheet.write_string_with_format(row, column, guarded(text), style)?,
                        }
                    }
                };
            }
        }
        for column in 0..rows.first().map_or(0, Vec::len) {
            let lengths = rows.iter().take(200).filter_map(|row| row.get(column)).map(|cell| cell.text().len());
            sheet.set_column_width(column as u16, lengths.max().unwrap_or(0).clamp(6, 40) as f64 + 5.0)?;
        }
        sheet.set_freeze_panes(1, 0)?;
    }
    workbook.save_to_buffer()
}
