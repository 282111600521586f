//! The sheets of an .xlsx workbook, with their number formats and hidden rows.

use super::mark::Mark;
use super::sheet::{Cell, Sheet};
use super::tabs::{Looks, Tabs, cell};
use super::xml::{Archive, attribute, each_event};
use calamine::{CellErrorType, DataRef, Reader, Style, Xlsx, XlsxError};
use quick_xml::events::Event;
use std::collections::{HashMap, VecDeque};
use std::io::Cursor;
use std::rc::Rc;

const MOST_ODDITIES: usize = 200_000;

/// A row and a column, from 0.
type Position = (u32, u32);

/// What the cell reader does not tell.
#[derive(Default)]
struct Oddities {
    rows: usize,
    hidden_rows: Vec<usize>,
    uncomputed: HashMap<Position, String>,
    /// The formulas that gave 0, and whether any gave something else.
    zeros: HashMap<Position, String>,
    is_computed: bool,
    /// Error values that are newer than the reader, in order.
    new_errors: VecDeque<(Position, String)>,
}

pub fn read(bytes: &[u8], tabs: &mut Tabs) -> Result<(), XlsxError> {
    let mut workbook = Xlsx::new(Cursor::new(bytes))?;
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).ok();
    let paths = archive.as_mut().map(sheet_paths).unwrap_or_default();
    // A program that writes formulas stores 0 for each, and asks for them to be worked out when the file is opened.
    let is_stale = archive.as_mut().is_some_and(|archive| {
        !pairs(archive, "xl/workbook.xml", "calcPr", "fullCalcOnLoad", "fullCalcOnLoad").is_empty()
    });
    tabs.read_each(workbook.sheets_metadata().to_vec(), |name, sheet| {
        let part = archive.as_mut().zip(paths.get(name));
        let mut odd = part.map(|(archive, path)| oddities(archive, path)).unwrap_or_default();
        if is_stale && !odd.is_computed {
            odd.uncomputed.extend(std::mem::take(&mut odd.zeros));
        }
        sheet.comments =
            archive.as_mut().zip(paths.get(name)).map(|(archive, path)| comments(archive, path)).unwrap_or_default();
        (sheet.hidden_rows, sheet.full_rows) = (std::mem::take(&mut odd.hidden_rows), odd.rows);
        read_cells(&mut workbook, name, sheet, odd)?;
        if !sheet.cut_short {
            Looks { merged: workbook.merge_cells_by_sheet_name(name)?, ..Looks::default() }.apply(sheet);
        }
        Ok::<_, XlsxError>(())
    });
    Ok(())
}

fn read_cells(
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    sheet: &mut Sheet,
    mut odd: Oddities,
) -> Result<(), XlsxError> {
    let mut reader = workbook.worksheet_cells_reader(name)?;
    let marks: Vec<_> = reader.styles().iter().map(mark_of).collect();
    let broken = Rc::new(Mark { is_broken: true, ..Mark::default() });
    let struck = Rc::new(Mark { is_struck: true, ..Mark::default() });
    loop {
        let ((row, column), value, mark) = match reader.next_cell_with_style_id() {
            Ok(None) => return Ok(()),
            Ok(Some((found, style))) => match (found.get_value(), odd.uncomputed.get(&found.get_position())) {
                (_, Some(formula)) => (found.get_position(), Cell::Text(format!("={formula}")), Some(&broken)),
                (value @ DataRef::Error(_), _) => (found.get_position(), cell(value), Some(&broken)),
                (value @ (DataRef::Int(_) | DataRef::Float(_)), _) => {
                    (found.get_position(), cell(value), marks.get(style).and_then(Option::as_ref))
                }
                (value, _) => {
                    let is_struck = marks.get(style).and_then(Option::as_ref).is_some_and(|mark| mark.is_struck);
                    (found.get_position(), cell(value), (is_struck && *value != DataRef::Empty).then_some(&struck))
                }
            },
            Err(error) => match (&error, odd.new_errors.pop_front()) {
                (XlsxError::CellError(_), Some((position, text))) => (position, Cell::Text(text), Some(&broken)),
                _ => return Err(error),
            },
        };
        if !sheet.put(row as usize + 1, column as usize, value) {
            return Ok(());
        }
        if let Some((row, mark)) = sheet.rows.last_mut().zip(mark) {
            row.marks.push((column as usize, mark.clone()));
        }
    }
}

fn mark_of(style: &Style) -> Option<Rc<Mark>> {
    let mark = style.number_format.as_ref().and_then(|format| Mark::of_numbered(&format.format_code, format.format_id));
    let is_struck = style.font.as_ref().is_some_and(|font| font.strikethrough);
    Some(Mark { is_struck, ..mark.unwrap_or_default() }).filter(|mark| *mark != Mark::default()).map(Rc::new)
}

/// Two attributes of each such element of a part.
fn pairs(archive: &mut Archive, path: &str, tag: &str, key: &str, value: &str) -> HashMap<String, String> {
    let mut found = HashMap::new();
    each_event(archive, path, |event| match event {
        Event::Start(element) if element.local_name().as_ref() == tag => {
            found.extend(attribute(&element, key).zip(attribute(&element, value)));
        }
        _ => {}
    });
    found
}

fn comments(archive: &mut Archive, sheet: &str) -> Vec<(usize, String)> {
    let (folder, name) = sheet.rsplit_once('/').unwrap_or_default();
    let parts = pairs(archive, &format!("{folder}/_rels/{name}.rels"), "Relationship", "Type", "Target");
    let mut found = Vec::<(usize, String)>::new();
    for (_, target) in parts.iter().filter(|(kind, _)| kind.ends_with("/comments")) {
        let path = target.strip_prefix('/').map_or(target.replace("../", "xl/"), String::from);
        each_event(archive, &path, |event| match (event, found.len() < MOST_ODDITIES) {
            (Event::Start(element), true) if element.local_name().as_ref() == "comment" => {
                let row = attribute(&element, "ref")
                    .and_then(|cell| cell.trim_start_matches(char::is_alphabetic).parse().ok());
                found.push((row.unwrap_or(0), String::new()));
            }
            (Event::Text(text), true) => found
                .last_mut()
                .into_iter()
                .filter(|(_, own)| own.len() < 300)
                .for_each(|(_, own)| own.extend(text.chars().take(300))),
            _ => {}
        });
    }
    found
}

/// The part that holds each sheet, by its name.
fn sheet_paths(archive: &mut Archive) -> HashMap<String, String> {
    let targets = pairs(archive, "xl/_rels/workbook.xml.rels", "Relationship", "Id", "Target");
    let path = |target: &String| target.strip_prefix('/').map_or(format!("xl/{target}"), String::from);
    let sheets = pairs(archive, "xl/workbook.xml", "sheet", "name", "id").into_iter();
    sheets.filter_map(|(name, id)| Some((name, path(targets.get(&id)?)))).collect()
}

fn oddities(archive: &mut Archive, path: &str) -> Oddities {
    let mut odd = Oddities::default();
    let (mut row, mut column, mut kind) = (0u32, 0u32, None);
    // The text of the present cell's formula and value, and which of them is open.
    let (mut parts, mut open): ([Option<String>; 2], Option<usize>) = Default::default();
    each_event(archive, path, |event| match event {
        Event::Start(element) => match element.local_name().as_ref() {
            "row" => {
                row = attribute(&element, "r").and_then(|number| number.parse().ok()).unwrap_or(row.saturating_add(1));
                (column, odd.rows) = (0, odd.rows + 1);
                let is_hidden = attribute(&element, "hidden").is_some_and(|hidden| hidden == "1" || hidden == "true");
                odd.hidden_rows.extend((is_hidden && odd.hidden_rows.len() < MOST_ODDITIES).then_some(row as usize));
            }
            "c" => {
                let letters = |cell: String| {
                    let letters = cell.bytes().take_while(u8::is_ascii_uppercase).take(3);
                    letters.fold(0, |sum, letter| 26 * sum + u32::from(letter - b'A') + 1)
                };
                column = attribute(&element, "r").map_or(column.saturating_add(1), letters);
                (kind, parts) = (attribute(&element, "t"), [None, None]);
            }
            tag @ ("f" | "v") => {
                open = Some(usize::from(tag == "v"));
                parts[usize::from(tag == "v")] = Some(String::new());
            }
            _ => {}
        },
        Event::Text(text) => {
            open.and_then(|open| parts[open].as_mut()).into_iter().for_each(|part| part.extend(text.chars().take(60)))
        }
        Event::End(element)
            if element.local_name().as_ref() == "c"
                && odd.uncomputed.len() + odd.zeros.len() + odd.new_errors.len() < MOST_ODDITIES =>
        {
            let position = (row.saturating_sub(1), column.saturating_sub(1));
            match (std::mem::take(&mut parts), kind.as_deref()) {
                ([_, Some(value)], Some("e")) if value.parse::<CellErrorType>().is_err() => {
                    odd.new_errors.push_back((position, value))
                }
                ([Some(formula), value], kind)
                    if kind != Some("str") && value.as_ref().is_none_or(String::is_empty) =>
                {
                    drop(odd.uncomputed.insert(position, formula))
                }
                ([Some(formula), Some(value)], _) if value == "0" => drop(odd.zeros.insert(position, formula)),
                ([Some(_), _], _) => odd.is_computed = true,
                _ => {}
            }
        }
        _ => open = None,
    });
    odd.hidden_rows.sort_unstable();
    odd
}
