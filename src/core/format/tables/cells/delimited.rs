//! CSV and TSV.

use super::sheet::{Cell, Sheet, guarded, looks_like_formula};
use crate::core::text::text;
use crate::{Error, Result};
use std::borrow::Cow;
use std::collections::HashMap;
use std::io::Read;

const DELIMITERS: [u8; 4] = *b",;\t|";
const BYTES_SNIFFED: usize = 1 << 18;
const ROWS_SNIFFED: usize = 60;
/// Follows the text as a last row. If it does not come out as one, a quote was left open.
const SENTINEL: &str = "\n\u{1}end";

/// Splits on whichever delimiter reveals a header, or failing that gives the most columns.
pub fn read(file: &str, text: &str, sense: &dyn Fn(&Sheet) -> usize) -> Result<Sheet> {
    let beginning = &text[..(0..=BYTES_SNIFFED.min(text.len())).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)];
    let merit = |&delimiter: &u8| {
        let sheet = split(file, beginning, delimiter, ROWS_SNIFFED).unwrap_or_default();
        (sense(&sheet), sheet.rows.iter().map(|row| row.width).sum::<usize>())
    };
    split(file, text, DELIMITERS.into_iter().rev().max_by_key(merit).unwrap_or(b','), usize::MAX)
}

pub fn split(file: &str, text: &str, delimiter: u8, most_rows: usize) -> Result<Sheet> {
    let mut sheet = Sheet { file: file.into(), delimiter: Some(delimiter), ..Sheet::default() };
    let text = &*with_dittos_quoted(text, char::from(delimiter));
    let mut builder = csv::ReaderBuilder::new();
    let mut reader = builder
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes().chain(SENTINEL.as_bytes()));
    let (mut record, mut number) = (csv::StringRecord::new(), 1);
    while reader.read_record(&mut record).unwrap_or(false) {
        number += line_ends_around(text.as_bytes(), record.position().map_or(0, |position| position.byte() as usize));
        if record.len() == 1 && record[0] == SENTINEL[1..] && reader.position().byte() as usize >= text.len() {
            break;
        }
        let span = record.position().map_or(0, |position| position.byte() as usize)
            ..text.len().min(reader.position().byte() as usize);
        let is_open = record.iter().next_back().is_some_and(|last| last.ends_with(SENTINEL))
            || (record.as_slice().contains('\n')
                && swallows_rows(text.get(span).unwrap_or_default(), char::from(delimiter), &sheet));
        if is_open && most_rows == usize::MAX {
            return Err(Error::new(
                text!("row {number}", "第 {number} 行"),
                text!("A quotation mark is opened and never closed.", "有引号没有闭合。"),
                text!("Close it, or save the file again if it was cut off.", "请补上引号；若文件不完整，请重新保存。"),
            ));
        }
        let fits =
            record.iter().enumerate().all(|(column, field)| sheet.put(number, column, Cell::typed(unquoted(field))));
        if let Some(row) = sheet.rows.last_mut().filter(|row| row.number == number) {
            row.width = record.len();
        }
        if !fits || sheet.rows.len() >= most_rows {
            sheet.full_rows = if fits { 0 } else { text.lines().filter(|line| !line.trim().is_empty()).count() };
            break;
        }
    }
    Ok(sheet)
}

/// A lone quotation mark in a cell is a ditto, which the reader would take for the start of a quoted cell.
fn with_dittos_quoted(text: &str, delimiter: char) -> Cow<'_, str> {
    let has_ditto = |line: &str| line.split(delimiter).any(|cell| cell.trim() == "\"");
    if !text.contains('"') || !text.lines().any(has_ditto) {
        return text.into();
    }
    let mut widths = HashMap::<_, usize>::new();
    text.lines()
        .filter(|line| !line.contains('"'))
        .for_each(|line| *widths.entry(line.split(delimiter).count()).or_default() += 1);
    let usual = widths.into_iter().filter(|(width, _)| *width > 1).max_by_key(|&(width, lines)| (lines, width));
    let mend = |line: &str| {
        let cells = || line.split(delimiter);
        let only_dittos = cells().all(|cell| cell.trim() == "\"" || !cell.contains('"'));
        match only_dittos && usual.is_some_and(|(width, _)| width == cells().count()) {
            true => line.replace('"', "〃"),
            false => line.to_owned(),
        }
    };
    text.split_inclusive('\n').map(mend).collect::<String>().into()
}

/// Whether the lines of what was read as one row are each as wide as the row above.
fn swallows_rows(raw: &str, delimiter: char, sheet: &Sheet) -> bool {
    let width = sheet.rows.last().map_or(0, |row| row.width);
    let widths = || raw.lines().filter(|line| !line.trim().is_empty()).map(|line| line.split(delimiter).count());
    width > 2 && widths().count() > 1 && widths().all(|own| own == width)
}

/// The reader skips blank lines, which still count as rows.
fn line_ends_around(bytes: &[u8], at: usize) -> usize {
    let is_end = |byte: &&u8| matches!(byte, b'\r' | b'\n');
    let (before, after) = bytes.split_at(at.min(bytes.len()));
    let run = &bytes[before.len() - before.iter().rev().take_while(is_end).count()
        ..before.len() + after.iter().take_while(is_end).count()];
    run.len() - run.windows(2).filter(|pair| pair == b"\r\n").count()
}

/// Quotes that the reader left on: those after a space, and those of `="007"`, which keeps Excel off a code's zeros.
fn unquoted(field: &str) -> &str {
    let opened = field.strip_prefix("=\"").or_else(|| field.strip_prefix(' ')?.trim_start().strip_prefix('"'));
    opened.and_then(|rest| rest.trim_end().strip_suffix('"')).filter(|inner| !inner.contains('"')).unwrap_or(field)
}

/// UTF-8, with the byte-order mark that Excel needs if there is anything but ASCII. No text can be run as a formula.
pub fn write_csv(rows: &[Vec<Cell>]) -> Vec<u8> {
    let mut writer =
        csv::WriterBuilder::new().flexible(true).quote_style(csv::QuoteStyle::Never).from_writer(Vec::new());
    for row in rows {
        let fields = row.iter().map(|cell| match cell {
            Cell::Text(text) => {
                let text = guarded(text);
                let text = if looks_like_formula(&text) { format!("'{text}") } else { text.into_owned() };
                // Any delimiter is quoted, since a spreadsheet in another locale splits on another.
                let plain = !text.contains(['"', '\n']) && !text.bytes().any(|byte| DELIMITERS.contains(&byte));
                if plain { text } else { format!("\"{}\"", text.replace('"', "\"\"")) }
            }
            other => other.text().into_owned(),
        });
        writer.write_record(fields).expect("memory takes any write");
    }
    let bytes = writer.into_inner().expect("memory takes any write");
    if bytes.is_ascii() { bytes } else { ["\u{feff}".as_bytes(), &bytes].concat() }
}
