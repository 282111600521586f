//! Instances as CSV, TSV and .xlsx tables, read as people really save them.
//!
//! Bytes become sheets of cells; each sheet's header says which table it is; its rows then become records.
//!
//! ```
//! use antlane::format::tables::{Choices, Source, import};
//!
//! let rates = Source { name: "rates.csv", bytes: "Origin;Ship To;Price (EUR)\nGraz;Linz;1.200,50".as_bytes() };
//! let loads = Source { name: "loads.csv", bytes: b"from,to,demand\nGraz,Linz,4" };
//! let document = import(&[rates, loads], &Choices::default()).into_document()?;
//! assert_eq!(document.edges[0].cost.of("T1"), Some(1200.5));
//! # Ok::<(), antlane::Error>(())
//! ```

mod bands;
mod bill;
mod block;
mod delimited;
mod encoding;
mod export;
mod header;
mod layout;
mod numbers;
// Only the page is pasted into.
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code))]
pub(crate) mod paste;
mod records;
mod rows;
mod sheet;
mod units;
mod vocabulary;
mod workbook;

pub use crate::released::tables::{bill_grids, export, import};
pub use bill::bill_tables;
pub use block::{PastedCell, read_block};
pub use delimited::write_csv;
pub use export::export_file;
pub use numbers::DecimalMark;
pub use sheet::{Cell, Grid};
pub use vocabulary::Kind;
pub use workbook::write_xlsx;

use crate::model::{Document, InstanceFile};
use crate::{Error, Problem, Result, Text, limits};
use serde::{Deserialize, Serialize};
use sheet::Sheet;

const SAMPLE_ROWS: usize = 4;

/// A file to read.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    pub name: &'a str,
    pub bytes: &'a [u8],
}

/// The user's answers to what the files leave open.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
pub struct Choices {
    /// A field such as `edges.cost`, and its header, or several joined by `+` to be summed.
    pub map: Vec<(String, String)>,
    /// A sheet or file by name, and the table that it is.
    pub tables: Vec<(String, Kind)>,
    /// A sheet and a column, each counted from 0, and the field that it holds; the empty field ignores it.
    pub columns: Vec<(usize, usize, String)>,
    pub decimal: Option<DecimalMark>,
    /// For text that is not Unicode, such as `gbk` or `windows-1252`.
    pub encoding: Option<String>,
}

/// What was made of some files.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "ImportReport"))]
pub struct Import {
    /// From [`import`], if there are no problems.
    #[serde(skip)]
    pub document: Option<Document>,
    pub sheets: Vec<SheetReport>,
    pub problems: Vec<Problem>,
    /// What was left out or taken for granted.
    pub notes: Vec<Text>,
    /// Whether [`Choices::decimal`] and [`Choices::encoding`] would make a difference.
    pub decimal_matters: bool,
    pub encoding_matters: bool,
    /// The units seen in headers and cells.
    pub currency: Option<String>,
    pub time_unit: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct SheetReport {
    pub name: String,
    pub kind: Kind,
    pub headers: Vec<String>,
    /// By column: the field that it holds, or the empty string.
    pub fields: Vec<String>,
    /// The fields that this kind of table has.
    pub offered: Vec<String>,
    pub rows: usize,
    pub sample: Vec<Vec<String>>,
}

/// Reads one workbook, or several text files, as one instance. Every fault is reported, not just the first, and
/// there is an instance only if there are none.
pub fn import_file(sources: &[Source], choices: &Choices) -> (Import, Option<InstanceFile>) {
    import_for(DecimalMark::Point, sources, choices)
}

/// The same for a user who is known to write decimals with `habit`.
pub(crate) fn import_for(habit: DecimalMark, sources: &[Source], choices: &Choices) -> (Import, Option<InstanceFile>) {
    let (mut import, mut sheets) = (Import::default(), Vec::new());
    for source in sources {
        match read_sheets(source, choices, &mut import) {
            Ok(found) => sheets.extend(found),
            Err(error) => import.problems.extend(error.in_file(source.name).problems),
        }
    }
    let layouts = layout::lay_out(&sheets, choices, &mut import);
    import.sheets = layouts.iter().map(layout::Layout::report).collect();
    let document = records::read(&layouts, rows::Findings::new(&mut import, choices.decimal, habit));
    match Error::check(std::mem::take(&mut import.problems)) {
        Ok(()) => (import, Some(document)),
        Err(Error { problems }) => (Import { problems, ..import }, None),
    }
}

fn read_sheets(source: &Source, choices: &Choices, import: &mut Import) -> Result<Vec<Sheet>> {
    limits::check_file_size(source.bytes.len() as u64)?;
    if workbook::recognises(source.bytes)? {
        workbook::check_unpacked_size(source.bytes)?;
        let Some(files) = workbook::zipped_text_files(source.bytes)? else { return workbook::read(source) };
        let read = |(name, bytes): &(String, Vec<u8>)| {
            read_text(&Source { name, bytes }, choices, import).map_err(|error| error.in_file(name))
        };
        return files.iter().map(read).collect();
    }
    Ok(vec![read_text(source, choices, import)?])
}

fn read_text(source: &Source, choices: &Choices, import: &mut Import) -> Result<Sheet> {
    limits::check_file_size(source.bytes.len() as u64)?;
    let text = encoding::decode(source, choices.encoding.as_deref(), import)?;
    delimited::read(source.name, &text, choices)
}
