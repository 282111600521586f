//! A copied block, cell by cell, with no regard to what its columns hold.

use super::tables::Kind;
use crate::Result;
use crate::core::format::tables::cells::sheet::{self, Cell};
use crate::core::format::tables::cells::{delimited, numbers};
use crate::core::format::tables::meaning::header;
use crate::core::format::tables::words;
use crate::core::limits;
use crate::released::convert::Convert;
use serde::Serialize;

/// A cell of a block that was copied from a spreadsheet.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct PastedCell {
    pub text: String,
    /// Present if the text is a number beyond doubt.
    pub number: Option<f64>,
    pub yes: Option<bool>,
    /// The field that the text would name as a header. Given in the first row only.
    pub field: Option<String>,
}

/// Reads tab-separated text for a table of this kind, with numbers in any of the ways that an import takes.
pub fn read_block(text: &str, kind: Kind) -> Result<Vec<Vec<PastedCell>>> {
    limits::check_file_size(text.len() as u64)?;
    let sheet = delimited::split("", text, b'\t', usize::MAX)?;
    sheet.check_size()?;
    let evidence = numbers::Evidence::of(sheet.rows.iter().flat_map(|row| &row.cells));
    let pasted = |cell: &Cell, first: bool| PastedCell {
        field: first.then(|| header::Header::new(&cell.text()).field(kind.convert())).flatten(),
        text: cell.text().into_owned(),
        number: numbers::Written::parse(&cell.text())
            .and_then(|written| written.value(evidence.mark().or(written.usual_mark(Some(b'\t'))))),
        yes: words::yes_or_no(&cell.text()),
    };
    let mut block = Vec::new();
    for row in &sheet.rows {
        // Blank rows keep their places, so that the rest land where they belong.
        block.resize(row.number.min(sheet::MOST_ROWS) - 1, Vec::new());
        block.push(
            (0..row.width.min(sheet::MOST_COLUMNS)).map(|column| pasted(row.cell(column), row.number == 1)).collect(),
        );
    }
    Ok(block)
}
