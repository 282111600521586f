//! The number formats and hidden rows of an .xls workbook, from its BIFF8 records.

use super::mark::Mark;
use super::tabs::Looks;
use calamine::Dimensions;
use std::collections::HashMap;
use std::io::{Cursor, Read};

/// Reads how each sheet is formatted. Returns `None` if the workbook is older than Excel 97, or damaged.
pub fn looks(bytes: &[u8]) -> Option<Vec<Looks>> {
    let mut stream = Vec::new();
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).ok()?;
    file.open_stream("Workbook").ok()?.take(bytes.len() as u64).read_to_end(&mut stream).ok()?;
    let word = |data: &[u8], at: usize| Some(u32::from(u16::from_le_bytes(data.get(at..at + 2)?.try_into().ok()?)));
    // The built-in formats 9 and 10 are percentages.
    let mut codes = HashMap::from([(9, "0%".to_owned()), (10, "0%".to_owned())]);
    let (mut styles, mut starts, mut sheets) = (Vec::new(), HashMap::new(), Vec::<Looks>::new());
    let (mut at, mut current) = (0, None);
    while let Some((kind, data)) =
        word(&stream, at).zip(word(&stream, at + 2).and_then(|size| stream.get(at + 4..at + 4 + size as usize)))
    {
        current = starts.get(&(at as u32)).copied().or(current);
        at += 4 + data.len();
        let cells: Vec<_> = match kind {
            FORMAT => {
                let units = (5..data.len()).step_by(1 + usize::from(data.get(4)? & 1));
                let unit = |at| if data[4] & 1 == 1 { word(data, at) } else { Some(data[at].into()) };
                codes.insert(word(data, 0)?, units.filter_map(unit).filter_map(char::from_u32).collect());
                continue;
            }
            STYLE => {
                styles.push(word(data, 2).and_then(|format| Mark::of_numbered(codes.get(&format)?, Some(format))));
                continue;
            }
            SHEET => {
                starts.insert(word(data, 0)? | word(data, 2)? << 16, sheets.len());
                sheets.push(Looks::default());
                continue;
            }
            ROW if data.get(12)? & HIDDEN != 0 => {
                sheets[current?].hidden_rows.push(word(data, 0)? as usize + 1);
                continue;
            }
            _ if ONE_NUMBER.contains(&kind) => vec![word(data, 4)?],
            NUMBERS => (4..data.len().saturating_sub(2)).step_by(6).filter_map(|at| word(data, at)).collect(),
            _ => continue,
        };
        for (column, style) in (word(data, 2)?..).zip(cells) {
            let (cell, mark) = ((word(data, 0)?, column), styles.get(style as usize).copied().flatten());
            sheets[current?].marks.extend(mark.map(|mark| (Dimensions { start: cell, end: cell }, mark, None)));
        }
    }
    Some(sheets)
}

// The kinds of record, and a flag of a row.
const FORMAT: u32 = 0x41e;
const STYLE: u32 = 0xe0;
const SHEET: u32 = 0x85;
const ROW: u32 = 0x208;
const ONE_NUMBER: [u32; 3] = [0x203, 0x27e, 0x06];
const NUMBERS: u32 = 0xbd;
const HIDDEN: u8 = 0x20;
