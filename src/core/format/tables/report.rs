//! What an import is given, what it asks, and what it finds.

use super::roles::Kind;
use crate::core::model::InstanceFile;
use crate::core::text::text;
use crate::{Problem, Text};
use serde::Serialize;

/// A file to read.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    pub name: &'a str,
    pub bytes: &'a [u8],
}

/// What was made of some files.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "ImportReport"))]
pub struct Import {
    pub sheets: Vec<SheetReport>,
    pub problems: Vec<Problem>,
    /// What was left out or taken for granted.
    pub notes: Vec<Text>,
    /// Whether `Choices::decimal` and `Choices::encoding` would make a difference.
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
#[derive(Clone, Debug, Default, Serialize)]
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
    /// What a strict import would have asked.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<Problem>,
    /// What the user has said does not matter.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub dismissed: Vec<Text>,
    /// The orders that a strict import left out, each with the reason.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub omitted: Vec<(String, Text)>,
    /// How our prices compare with what the orders say was paid.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<Text>,
    /// Each sheet's titles as it has them, by which answers are found again.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub titles: Vec<Vec<String>>,
}

/// Where a question arises.
#[derive(Clone, Debug, Default)]
pub struct Spot {
    pub place: Text,
    /// A row of titles and a few rows beneath it. A cell in question is paired with true.
    pub cells: Vec<Vec<(String, bool)>>,
}

impl From<Text> for Spot {
    fn from(place: Text) -> Self {
        Self { place, cells: Vec::new() }
    }
}

/// A problem that an answer would settle.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "ImportQuestion"))]
pub struct Question {
    pub problem: Problem,
    /// The likeliest first.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "ImportReply[]"))]
    pub replies: Vec<Reply>,
    /// A row of titles and a few rows beneath it. A cell in question is paired with true.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cells: Vec<Vec<(String, bool)>>,
    /// The order that the replies' prices are for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<Text>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "ImportReply"))]
pub struct Reply {
    pub label: Text,
    /// What to pass to `Answers::give`.
    pub answers: Vec<(String, String)>,
    /// Whether the last value is to be completed with something that the user types.
    pub typed: bool,
    /// What one order would then cost.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub price: Option<Text>,
}

impl Reply {
    pub fn each(label: Text, flag: &str, values: impl IntoIterator<Item = String>) -> Self {
        Self { label, answers: Vec::new(), typed: false, price: None }.and(flag, values)
    }

    pub fn new(label: Text, flag: &str, value: impl Into<String>) -> Self {
        Self::each(label, flag, [value.into()])
    }

    pub fn typed(label: Text, flag: &str, beginning: impl Into<String>) -> Self {
        Self { typed: true, ..Self::new(label, flag, beginning) }
    }

    pub fn accepting(topic: impl Into<String>) -> Self {
        Self::new(text!("It changes nothing", "不影响结果"), "accept", topic)
    }

    pub fn and(mut self, flag: &str, values: impl IntoIterator<Item = String>) -> Self {
        self.answers.extend(values.into_iter().map(|value| (flag.into(), value)));
        self
    }

    pub fn saying(self, label: Text) -> Self {
        Self { label, ..self }
    }

    /// As a shell takes them.
    pub fn flags(&self) -> String {
        let flag = |(place, (flag, value)): (usize, &(String, String))| {
            let is_open = self.typed && place + 1 == self.answers.len();
            let value = value.replace(char::is_control, " ") + if is_open { "…" } else { "" };
            let is_plain = value.chars().all(|c| c.is_alphanumeric() || "=+-._%…".contains(c));
            if is_plain { format!("--{flag} {value}") } else { format!("--{flag} '{}'", value.replace('\'', r"'\''")) }
        };
        self.answers.iter().enumerate().map(flag).collect::<Vec<_>>().join(" ")
    }
}
