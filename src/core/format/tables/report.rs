//! What an import is given, what it asks, and what it finds.

use super::recipe::Recipe;
use super::recipe::answers::Answers;
use super::roles::Kind;
use crate::core::model::InstanceFile;
use crate::core::study::Variation;
use crate::core::text::{fault, text};
use crate::{Problem, Text};
use serde::Serialize;

/// A file to read.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    pub name: &'a str,
    pub bytes: &'a [u8],
}

impl Source<'_> {
    pub fn is_instance(&self) -> bool {
        self.name.to_lowercase().ends_with(".json")
    }
}

/// What was made of some files.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "ImportReport"))]
pub struct Import {
    pub sheets: Vec<SheetReport>,
    pub problems: Vec<Problem>,
    /// What was left out or taken for granted.
    pub notes: Vec<Text>,
    /// Whether `--decimal` and `--encoding` would make a difference.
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
    /// The name that it has in the recipe, if that is another.
    pub known_as: Option<String>,
    pub kind: Kind,
    /// How its prices are laid out, if a row has several.
    pub layout: Option<String>,
    /// Whether it is read for another table's sake, or as tender terms.
    pub is_looked_up: bool,
    /// The fields that this kind of table has.
    pub offered: Vec<String>,
    pub rows: usize,
    /// The numbers of the rows that are shown.
    pub numbers: Vec<usize>,
    pub columns: Vec<ColumnReport>,
    /// One order's price by this sheet, worked out in full.
    pub worked_price: Option<Text>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ColumnReport {
    pub title: String,
    /// What an edit calls it.
    pub name: String,
    #[cfg_attr(target_arch = "wasm32", tsify(type = "ColumnStanding"))]
    pub standing: Standing,
    /// The field that it holds, or the empty string.
    pub field: String,
    pub unit: Option<String>,
    pub has_unit: bool,
    /// The sheet that it is looked up in, if any.
    pub source: Option<String>,
    /// Whether it was made of a formula, a note or another column.
    pub is_added: bool,
    pub cells: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "ColumnStanding"))]
#[serde(rename_all = "snake_case")]
pub enum Standing {
    Used,
    Folded,
    InFormula,
    Harmless,
    Dismissed,
    Open,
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
    #[serde(skip)]
    pub demand_unit: Option<String>,
    /// How the tables were read. It reads them, or next week's, in the same way.
    pub recipe: Recipe,
    /// The offers of a sheet of tender terms, each with its tiers.
    pub cases: Vec<Vec<Variation>>,
    /// The town, and perhaps the state, of each place for which the tables give one.
    pub towns: Vec<(String, String)>,
    /// What the user has said does not matter.
    pub dismissed: Vec<Text>,
    /// The orders that were left out, each with the reason.
    #[serde(skip)]
    pub omitted: Vec<(String, Text)>,
    /// How our prices compare with what the orders say was paid.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<Text>,
    /// Whether the tables are an export of a whole instance. A template, which gives only its format, is not.
    pub exported: bool,
    /// All that the import was told, with the edits that its recipe made of the proposal.
    #[serde(skip)]
    pub answers: Answers,
}

impl Reading {
    /// Gives the instance its name, its units and what was left out. The page can open one with no table of tasks,
    /// to be completed there; the command `needs_tasks`.
    pub fn finish(mut self, sources: &[Source], answers: &Answers, needs_tasks: bool) -> Self {
        self.recipe = Recipe::of(&self.report.sheets, &self.answers, sources);
        let first = sources.first().map_or("", |source| source.name);
        if self.file.is_some() && needs_tasks && self.report.sheets.iter().all(|sheet| sheet.kind != Kind::Tasks) {
            let (cause, remedy) = fault!("No table of tasks was found.", "未找到任务表。"; "Add one with the columns from and to.", "请添加一张含有起点列和终点列的表。");
            self.report.problems.push(Problem::new(Text::verbatim(first), cause, remedy));
            self.file = None;
        }
        if !self.omitted.is_empty() && self.file.take_if(|file| file.tasks.is_empty()).is_some() {
            let (cause, remedy) = fault!("Every order was left out.", "所有订单都被略去了。"; "Check how the rates and their places were read.", "请检查运价及其地点的读取方式。");
            self.report.problems.push(Problem::new(Text::verbatim(first), cause, remedy));
        }
        let Some(file) = &mut self.file else { return self };
        let said = |text: &Text| text.clone().in_language(answers.in_chinese);
        file.omitted.extend(self.omitted.iter().map(|(order, why)| (order.clone(), said(why))));
        // An export already says all that there is to say of its instance.
        let is_labelled = answers.is_for_page && !self.exported;
        if is_labelled || answers.keeps_units {
            file.currency = file.currency.take().or(self.report.currency.clone());
            file.time_unit = file.time_unit.take().or(self.report.time_unit.clone());
            file.demand_unit = file.demand_unit.take().or(self.demand_unit.clone());
        }
        if is_labelled {
            // New orders do not take the name of the instance whose rates they use.
            if file.name.is_none() || sources.iter().any(Source::is_instance) {
                file.name = Some(first.rsplit_once('.').map_or(first, |(stem, _)| stem).into());
            }
            for note in self.dismissed.iter().map(said) {
                match &mut file.notes {
                    Some(notes) if notes.lines().any(|line| line == note) => {}
                    Some(notes) => notes.extend(["\n", &note]),
                    None => file.notes = Some(note),
                }
            }
        }
        file.name = answers.name.clone().or(file.name.take());
        self
    }
}

/// Where a question arises.
#[derive(Clone, Debug, Default)]
pub struct Spot {
    pub place: Text,
    /// A row of titles and a few rows beneath it. A cell in question is paired with true.
    pub cells: Vec<Vec<(String, bool)>>,
    pub at: Whereabouts,
}

/// A sheet, its columns as edits call them, and the numbers of its rows.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Whereabouts {
    pub sheet: String,
    pub columns: Vec<String>,
    pub rows: Vec<usize>,
}

impl From<Text> for Spot {
    fn from(place: Text) -> Self {
        Self { place, ..Self::default() }
    }
}

/// A problem that an answer would settle.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "ImportQuestion"))]
pub struct Question {
    pub problem: Problem,
    /// The likeliest reply comes first.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "ImportReply[]"))]
    pub replies: Vec<Reply>,
    /// A row of titles and a few rows beneath it. A cell in question is paired with true.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cells: Vec<Vec<(String, bool)>>,
    pub at: Whereabouts,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "ImportReply"))]
pub struct Reply {
    pub label: Text,
    /// What to pass to `Answers::give`.
    pub answers: Vec<(String, String)>,
    /// Whether the last value is to be completed with something that the user types.
    pub typed: bool,
}

impl Reply {
    pub fn each(label: Text, flag: &str, values: impl IntoIterator<Item = String>) -> Self {
        Self { label, answers: Vec::new(), typed: false }.and(flag, values)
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

    pub fn skipping_unpriced() -> Self {
        Self::new(text!("Leave out the rows with no price", "略去没有价格的行"), "unpriced", "skip")
    }

    pub fn and(mut self, flag: &str, values: impl IntoIterator<Item = String>) -> Self {
        self.answers.extend(values.into_iter().map(|value| (flag.into(), value)));
        self
    }

    pub fn saying(self, label: Text) -> Self {
        Self { label, ..self }
    }

    /// Writes the reply's flags as a shell takes them.
    pub fn flags(&self) -> String {
        let flag = |(place, (flag, value)): (usize, &(String, String))| {
            let is_open = self.typed && place + 1 == self.answers.len();
            let value = value.replace(char::is_control, " ") + if is_open { "…" } else { "" };
            let is_plain = value.chars().all(|c| c.is_alphanumeric() || "=+-._%…".contains(c));
            if is_plain {
                format!("--{flag} {value}").trim_end().into()
            } else {
                format!("--{flag} '{}'", value.replace('\'', r"'\''"))
            }
        };
        self.answers.iter().enumerate().map(flag).collect::<Vec<_>>().join(" ")
    }
}
