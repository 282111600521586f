//! Instances as text tables and workbooks, read as people really save them.
//!
//! `cells` turns bytes into sheets of cells, and `meaning` turns those into an instance or into questions.

mod answers;
mod bill;
pub mod cells;
mod export;
pub mod meaning;
mod notation;
// Only the page is pasted into.
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code))]
pub mod paste;
mod plan;
mod units;
pub mod words;

pub use answers::{Answers, Question, Reply};
pub use bill::{bill_tables, change_table};

pub use cells::delimited::write_csv;
pub use cells::numbers::DecimalMark;
pub use cells::sheet::{Cell, Grid};
pub use cells::workbook::write_xlsx;
pub use export::export;
pub use plan::read_plan;

use crate::core::model::InstanceFile;
use crate::{Error, Problem, Text};
use cells::sheet::Sheet;
use meaning::findings::Findings;
use serde::{Deserialize, Serialize};

/// What a sheet holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Edges,
    Tasks,
    Nodes,
    Providers,
    /// The instance's name and units.
    About,
    Ignored,
}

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

/// An instance, or what stands in its way.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "ImportReading"))]
pub struct Reading {
    #[cfg_attr(target_arch = "wasm32", tsify(type = "ImportReport"))]
    pub report: Import,
    /// Present if the report has no problems.
    #[serde(skip)]
    pub file: Option<InstanceFile>,
    /// Those of the problems that an answer would settle.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "ImportQuestion[]"))]
    pub questions: Vec<Question>,
    /// One task's price on one edge, worked out in full.
    pub worked_price: Option<Text>,
    /// The unit of load seen in headers and cells.
    pub demand_unit: Option<String>,
}

/// Reads workbooks and text files as one instance. Every fault is reported, not just the first. If an instance file is
/// among them and no table of edges is, the tasks are loaded against its rates.
pub fn import(sources: &[Source], answers: &Answers) -> Reading {
    let (mut findings, mut sheets, mut rates) = (Findings::new(answers), Vec::new(), None);
    let sense = |sheet: &Sheet| meaning::layout::recognised_headers(sheet, answers);
    for source in sources {
        let read = match source.name.to_lowercase().ends_with(".json") {
            true => InstanceFile::from_json(source.bytes).map(|file| rates = Some(file)),
            false => cells::read(source, answers.choices.encoding.as_deref(), &sense, &mut findings.import)
                .map(|found| sheets.extend(found)),
        };
        findings.import.problems.extend(read.err().into_iter().flat_map(|error| error.in_file(source.name).problems));
    }
    let file = meaning::read(sheets, rates, &mut findings);
    let demand_unit = findings.measures.of(units::Measure::Load).map(|unit| unit.symbol.into());
    let Findings { import, questions, worked_price, .. } = findings;
    let problems = Error::check(import.problems).err().map(|error| error.problems).unwrap_or_default();
    Reading {
        file: problems.is_empty().then_some(file),
        report: Import { problems, ..import },
        questions,
        worked_price,
        demand_unit,
    }
}
