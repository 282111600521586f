//! What an import asks, and what it is told.

use super::units::Unit;
use super::{Choices, DecimalMark, Kind};
use crate::core::text::{Text, quoted, text};
use crate::{Error, Problem, Result};
use jiff::civil::Date;
use serde::Serialize;

/// What a user says of some tables. Each answer is a flag of `antlane import` and its value.
#[derive(Clone, Debug, Default)]
pub struct Answers {
    pub(super) choices: Choices,
    pub(super) shapes: Vec<(String, Shape)>,
    pub(super) ignored: Vec<String>,
    /// A header, and a value that its rows may have.
    pub(super) only: Vec<(String, String)>,
    /// A header, and words to read as if they followed it in brackets.
    pub(super) units: Vec<(String, String)>,
    pub(super) exchange: Vec<(Unit, f64)>,
    /// The units of an instance whose rates are used, where it does not give them.
    pub(super) rates_in: Vec<Unit>,
    pub(super) renames: Vec<(String, String)>,
    pub(super) skipped_places: Vec<String>,
    pub(super) date: Option<Date>,
    pub(super) day_first: Option<bool>,
    pub(super) keeps_hidden: Option<bool>,
    pub(super) skips_unpriced: bool,
    pub(super) two_way: bool,
    pub(super) pooled: bool,
    /// The decimal mark of the user's language, which only the page knows. With a comma, 1.200 does not go without saying.
    pub habit: Option<DecimalMark>,
}

/// A table of prices that is not one row to an offer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Matrix,
    ProvidersAcross,
    BreaksAcross,
    /// As that, but every column holds rates for each unit of weight.
    RatesAcross,
}

const SHAPES: [(&str, Shape); 4] = [
    ("matrix", Shape::Matrix),
    ("providers-across", Shape::ProvidersAcross),
    ("breaks-across", Shape::BreaksAcross),
    ("rates-across", Shape::RatesAcross),
];

impl From<Choices> for Answers {
    fn from(choices: Choices) -> Self {
        Self { choices, ..Self::default() }
    }
}

impl Answers {
    /// Adds one answer, such as `give("map", "edges.cost=Freight+Fuel")`. A later one wins over an earlier.
    pub fn give(&mut self, flag: &str, value: &str) -> Result<()> {
        let usage = match flag {
            "map" => "edges.cost=Freight+Fuel",
            "table" => "NAME=edges|tasks|nodes|providers|ignored|matrix|providers-across|breaks-across|rates-across",
            "where" => "Service=Standard",
            "unit" => "Weight=kg",
            "exchange" => "GBP=1.17",
            "rename" => "Munich=München",
            "date" => "2027-01-04",
            "dates" => "day-first|month-first",
            "hidden" => "skip|keep",
            "unpriced" => "skip",
            "decimal" => "point|comma",
            _ => "kg",
        };
        self.take(flag, value).ok_or_else(|| {
            let value = quoted(value);
            let cause = text!("{value} was not understood.", "无法理解 {value}。");
            Error::new(Text::verbatim(format!("--{flag}")), cause, text!("Write it as {usage}.", "请写成 {usage}。"))
        })
    }

    /// What to do, as a sentence. It names the flags, except in the page, which has controls for them.
    pub(super) fn remedy(&self, words: Text, flags: &str) -> Text {
        match self.habit {
            Some(_) => text!("{words}.", "{words}。", words = words),
            None => text!("{words} ({flags}).", "{words}（{flags}）。", words = words),
        }
    }

    fn take(&mut self, flag: &str, value: &str) -> Option<()> {
        let owned = |(name, value): (&str, &str)| (name.trim().to_owned(), value.trim().to_owned());
        let (pair, last_pair) = (value.split_once('=').map(owned), value.rsplit_once('=').map(owned));
        let either =
            |yes, no| [(yes, true), (no, false)].into_iter().find(|(word, _)| *word == value).map(|(_, is)| is);
        match flag {
            "map" => self.choices.map.push(pair?),
            "table" => {
                let (name, role) = last_pair.map(|(name, role)| (name, role.to_lowercase()))?;
                let shape = SHAPES.iter().find(|(word, _)| *word == role).map(|(_, shape)| (name.clone(), *shape));
                let kind = Kind::TABLES.into_iter().chain([Kind::Ignored]).find(|kind| kind.name() == role);
                self.choices.tables.push((name.clone(), kind.or(shape.is_some().then_some(Kind::Edges))?));
                self.shapes.retain(|(other, _)| *other != name || kind == Some(Kind::Edges));
                self.shapes.extend(shape);
            }
            "ignore" => self.ignored.push(value.into()),
            "where" => self.only.push(pair?),
            "unit" => self.units.push(last_pair?),
            "exchange" => {
                let (currency, rate) = pair?;
                let rate = rate.replace(',', ".").parse().ok().filter(|rate: &f64| *rate > 0.0 && rate.is_finite())?;
                self.exchange.push((Unit::named(&currency)?, rate));
            }
            "rates-in" => self.rates_in.push(Unit::named(value)?),
            "rename" => self.renames.push(pair.filter(|(_, new)| !new.is_empty())?),
            "skip-place" => self.skipped_places.push(value.into()),
            "date" => self.date = Some(value.parse().ok()?),
            "dates" => self.day_first = Some(either("day-first", "month-first")?),
            "hidden" => self.keeps_hidden = Some(either("keep", "skip")?),
            "decimal" => {
                self.choices.decimal =
                    Some(if either("point", "comma")? { DecimalMark::Point } else { DecimalMark::Comma });
            }
            "encoding" => self.choices.encoding = Some(value.into()),
            "unpriced" => self.skips_unpriced = either("skip", "ask")?,
            "two-way" => self.two_way = true,
            "pooled" => self.pooled = true,
            _ => return None,
        }
        Some(())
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
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "ImportReply"))]
pub struct Reply {
    pub label: Text,
    /// What to pass to [`Answers::give`].
    pub answers: Vec<(String, String)>,
    /// Whether the last value is to be completed with something that the user types.
    pub typed: bool,
}

impl Reply {
    pub(super) fn new(label: Text, flag: &str, value: impl Into<String>) -> Self {
        Self { label, answers: vec![(flag.into(), value.into())], typed: false }
    }

    pub(super) fn typed(label: Text, flag: &str, beginning: impl Into<String>) -> Self {
        Self { typed: true, ..Self::new(label, flag, beginning) }
    }

    pub(super) fn ignoring<'a>(headers: impl IntoIterator<Item = &'a str>) -> Self {
        let answers = headers.into_iter().map(|header| ("ignore".into(), header.into())).collect();
        Self { label: text!("It does not matter", "与结果无关"), answers, typed: false }
    }

    /// As a sentence, with its flags as a shell takes them.
    pub(super) fn spelt_out(&self, answers: &Answers) -> Text {
        let flag = |(flag, value): &(String, String)| {
            let value = value.replace(char::is_control, " ") + if self.typed { "…" } else { "" };
            let is_plain = value.chars().all(|c| c.is_alphanumeric() || "=+-._%…".contains(c));
            if is_plain { format!("--{flag} {value}") } else { format!("--{flag} '{}'", value.replace('\'', r"'\''")) }
        };
        let flags = self.answers.iter().map(flag).collect::<Vec<_>>().join(" ");
        answers.remedy(self.label.clone(), &flags)
    }
}
