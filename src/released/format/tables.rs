use crate::core::format::tables as core;
use crate::released::convert::{Convert, both_ways, copy, copy_all, from_core, same_variants};
use crate::released::model::bill::with_tariffs;
use crate::released::model::{Bill, Document, Instance, InstanceFile, Plan};
use crate::released::outgrown;
use crate::released::study::Consolidation;
use crate::{Error, Problem, Result, Text};
use serde::{Deserialize, Serialize};

pub use super::block::{PastedCell, read_block};

pub type Grid = (String, Vec<Vec<Cell>>);

/// What a sheet holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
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
same_variants!(Kind = core::Kind { Edges, Tasks, Nodes, Providers, About, Ignored });

#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    pub name: &'a str,
    pub bytes: &'a [u8],
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Choices {
    pub map: Vec<(String, String)>,
    pub tables: Vec<(String, Kind)>,
    pub columns: Vec<(usize, usize, String)>,
    pub decimal: Option<DecimalMark>,
    pub encoding: Option<String>,
}
both_ways!(Choices = core::Choices { map, tables, columns, decimal, encoding });

#[derive(Clone, Debug, Default, Serialize)]
pub struct Import {
    #[serde(skip)]
    pub document: Option<Document>,
    pub sheets: Vec<SheetReport>,
    pub problems: Vec<Problem>,
    pub notes: Vec<Text>,
    pub decimal_matters: bool,
    pub encoding_matters: bool,
    pub currency: Option<String>,
    pub time_unit: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
pub struct SheetReport {
    pub name: String,
    pub kind: Kind,
    pub headers: Vec<String>,
    pub fields: Vec<String>,
    pub offered: Vec<String>,
    pub rows: usize,
    pub sample: Vec<Vec<String>>,
}
from_core!(SheetReport = core::SheetReport { name, kind, headers, fields, offered, rows, sample });

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Reading {
    pub report: Import,
    #[serde(skip)]
    pub file: Option<InstanceFile>,
    pub questions: Vec<Question>,
    pub worked_price: Option<Text>,
    pub demand_unit: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}
same_variants!(DecimalMark = core::DecimalMark { Point, Comma });

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Cell {
    #[default]
    Empty,
    Number(f64),
    Text(String),
}

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Question {
    pub problem: Problem,
    pub replies: Vec<Reply>,
}
from_core!(Question = core::Question { problem, replies });

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Reply {
    pub label: Text,
    pub answers: Vec<(String, String)>,
    pub typed: bool,
}
from_core!(Reply = core::Reply { label, answers, typed });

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

impl Convert<Cell> for core::Cell {
    fn convert(self) -> Cell {
        match self {
            Self::Empty => Cell::Empty,
            Self::Number(number) => Cell::Number(number),
            Self::Text(text) => Cell::Text(text),
        }
    }
}

impl Convert<core::Cell> for Cell {
    fn convert(self) -> core::Cell {
        match self {
            Self::Empty => core::Cell::Empty,
            Self::Number(number) => core::Cell::Number(number),
            Self::Text(text) => core::Cell::Text(text),
        }
    }
}

impl<'a> Convert<core::Source<'a>> for Source<'a> {
    fn convert(self) -> core::Source<'a> {
        core::Source { name: self.name, bytes: self.bytes }
    }
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Answers {
    core: core::Answers,
}

impl From<Choices> for Answers {
    fn from(choices: Choices) -> Self {
        Self { core: Convert::<core::Choices>::convert(choices).into() }
    }
}

impl Answers {
    pub fn give(&mut self, flag: &str, value: &str) -> Result<()> {
        self.core.give(flag, value)
    }
}

pub fn import_file(sources: &[Source], answers: &Answers) -> Reading {
    let core::Reading { report, file, questions, worked_price, demand_unit, .. } =
        core::import(&copy_all(sources), &answers.core);
    let core::Import { sheets, mut problems, notes, decimal_matters, encoding_matters, currency, time_unit } = report;
    let file = file.and_then(|file| InstanceFile::whole(file).map_err(|error| problems = error.problems).ok());
    let (document, sheets) = (None, sheets.convert());
    let report = Import { document, sheets, problems, notes, decimal_matters, encoding_matters, currency, time_unit };
    Reading { report, file, questions: questions.convert(), worked_price, demand_unit }
}

/// For tables with no tariffs. Degrees of latitude and longitude are kept only as `x` and `y`.
pub fn import(sources: &[Source], choices: &Choices) -> Import {
    let Reading { report: mut import, file, .. } = import_file(sources, &choices.clone().into());
    let Some(mut file) = file else { return import };
    file.nodes.iter_mut().filter(|node| node.x.is_some()).for_each(|node| (node.lat, node.lon) = (None, None));
    match Document::try_from(file) {
        Ok(document) => import.document = Some(document),
        Err(_) => import.problems = outgrown("import", "import_file").problems,
    }
    import
}

impl Import {
    pub fn into_document(self) -> Result<Document> {
        self.document.ok_or(Error { problems: self.problems })
    }
}

pub fn export_file(document: &InstanceFile) -> Vec<Grid> {
    core::export(&document.core()).convert()
}

pub fn export(document: &Document) -> Vec<Grid> {
    export_file(&document.file())
}

pub fn bill_tables(bill: &Bill, document: &InstanceFile, proven: bool, in_chinese: bool) -> Vec<Grid> {
    core::bill_tables(&with_tariffs(copy(bill), document.core()), &document.core(), proven, in_chinese).convert()
}

pub fn bill_grids(bill: &Bill, document: &Document, proven: bool, in_chinese: bool) -> Vec<Grid> {
    bill_tables(bill, &document.file(), proven, in_chinese)
}

pub fn change_table(changes: &[Consolidation], bills: [&Bill; 2], file: &InstanceFile, in_chinese: bool) -> Grid {
    core::change_table(&copy_all(changes), bills.map(copy).each_ref(), &file.core(), in_chinese).convert()
}

pub fn read_plan(source: &Source, instance: &Instance) -> Result<Plan> {
    core::read_plan(&copy(source), &instance.core).convert()
}

pub fn write_csv(rows: &[Vec<Cell>]) -> Vec<u8> {
    core::write_csv(&copy_all(rows))
}

pub fn write_xlsx(grids: &[Grid]) -> Result<Vec<u8>> {
    core::write_xlsx(&copy_all(grids))
}
