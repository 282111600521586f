//! What an import is told.

use super::SheetRecipe;
use crate::core::format::tables::cells::numbers::DecimalMark;
use crate::core::format::tables::roles::{Kind, Role};
use crate::core::format::tables::units::Unit;
use crate::core::text::{Text, quoted, text};
use crate::{Error, Result};
use jiff::civil::Date;

/// What a user says of some tables. Each answer is a flag of `antlane import` and its value.
#[derive(Clone, Debug, Default)]
pub struct Answers {
    /// Each flag and its value.
    pub(crate) given: Vec<(String, String)>,
    /// How many of those a recipe gave, and the sheets as it describes them.
    pub(crate) from_recipe: usize,
    pub(crate) recipe: Vec<SheetRecipe>,
    /// A field such as `edges.cost` and its header, or several joined by `+`. The empty field dismisses a column.
    pub(crate) map: Vec<(String, String)>,
    /// A sheet, one of its fields, and the arithmetic that gives it.
    pub(crate) formulas: Vec<(String, String, String)>,
    /// A sheet or file by name, and the table that it is.
    pub(crate) tables: Vec<(String, Kind)>,
    pub(crate) shapes: Vec<(String, PriceLayout)>,
    pub(crate) decimal: Option<DecimalMark>,
    pub(crate) encoding: Option<String>,
    /// How many of the files, at the end, are an earlier import's. Their orders are not read.
    pub(crate) kept_files: usize,
    pub(crate) accepted: Vec<String>,
    /// A header, and a value that its rows may have.
    pub(crate) only: Vec<(String, String)>,
    /// A header, and words to read as if they followed it in brackets; or a vague unit, and what it is.
    pub(crate) units: Vec<(String, String)>,
    /// A sheet or a remark, and a column to add to the rows that it covers.
    pub(crate) fills: Vec<(String, Role, String)>,
    /// A cell as `SHEET:ROW:TEXT`, and what to read in its place.
    pub(crate) cells: Vec<(String, String)>,
    /// Rows to leave out, each named by one of its cells.
    pub(crate) skipped_rows: Vec<String>,
    pub(crate) exchange: Vec<(Unit, f64)>,
    /// The units of an instance whose rates are used, where it does not give them.
    pub(crate) rates_in: Vec<Unit>,
    pub(crate) renames: Vec<(String, String)>,
    pub(crate) skipped_places: Vec<String>,
    pub(crate) date: Option<Date>,
    /// An index into [`DATE_ORDERS`].
    pub(crate) date_order: Option<usize>,
    pub(crate) due_by_evening: Option<bool>,
    pub(crate) splits_places: Option<bool>,
    pub(crate) keeps_hidden: Option<bool>,
    pub(crate) skips_unpriced: bool,
    pub(crate) two_way: bool,
    pub(crate) pooled: bool,
    /// Whether to ask also about what its cells show to be harmless.
    pub(crate) is_strict: bool,
    /// The page keeps all that a planner may yet need, and prices an order while doubts are open.
    pub(crate) is_for_page: bool,
    /// Whether the notes that are written into the instance are in Chinese.
    pub(crate) in_chinese: bool,
    pub(crate) name: Option<String>,
    /// Whether the instance is labelled with the units that the tables gave.
    pub(crate) keeps_units: bool,
    /// The decimal mark of the user's language, which only the page knows. If it is a comma, 1.200 may mean 1200.
    pub locale_decimal: Option<DecimalMark>,
}

pub const DATE_ORDERS: [&str; 3] = ["day-first", "month-first", "year-first"];

/// A table of prices that is not one row to an offer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PriceLayout {
    Matrix,
    ProvidersAcross,
    BreaksAcross,
    /// A column for each weight break, which holds rates for each unit of weight.
    RatesAcross,
    ZonesAcross,
    /// A column for each kind of vehicle or service.
    KindsAcross,
}

const SHAPES: [(&str, PriceLayout); 6] = [
    ("matrix", PriceLayout::Matrix),
    ("providers-across", PriceLayout::ProvidersAcross),
    ("breaks-across", PriceLayout::BreaksAcross),
    ("rates-across", PriceLayout::RatesAcross),
    ("zones-across", PriceLayout::ZonesAcross),
    ("kinds-across", PriceLayout::KindsAcross),
];

impl PriceLayout {
    pub fn name(self) -> &'static str {
        SHAPES[self as usize].0
    }
}

impl Answers {
    /// Adds one answer, such as `give("map", "edges.cost=Freight+Fuel")`. A later one wins over an earlier.
    pub fn give(&mut self, flag: &str, value: &str) -> Result<()> {
        let tables = format!("NAME=edges|tasks|nodes|providers|ignored|{}", SHAPES.map(|(name, _)| name).join("|"));
        let usage = match flag {
            "map" => "edges.cost=Freight+Fuel",
            "table" => &tables,
            "formula" => "Rates!cost=[Miles]*[Rate per mile]",
            "where" => "Service=Standard",
            "unit" => "Weight=kg",
            "fill" => "rates.csv=surcharge:18%",
            "cell" => "rates.csv:5:34=340",
            "skip-row" => "rates.csv:5:34",
            "exchange" => "GBP=1.17",
            "rename" => "Munich=München",
            "date" => "2027-01-04",
            "dates" => &DATE_ORDERS.join("|"),
            "due" => "end-of-day|start-of-day",
            "places" => "split|whole",
            "hidden" => "skip|keep",
            "unpriced" => "skip",
            "decimal" => "point|comma",
            _ => "kg",
        };
        self.given.push((flag.into(), value.into()));
        self.take(flag, value).ok_or_else(|| {
            let value = quoted(value);
            let cause = text!("{value} was not understood.", "无法理解 {value}。");
            Error::new(Text::verbatim(format!("--{flag}")), cause, text!("Write it as {usage}.", "请写成 {usage}。"))
        })
    }

    fn replayed<'a>(&self, edits: impl Iterator<Item = (&'a str, &'a str)>) -> Result<Self> {
        let mut answers = Self { recipe: self.recipe.clone(), locale_decimal: self.locale_decimal, ..Self::default() };
        edits.into_iter().try_for_each(|(flag, value)| answers.give(flag, value))?;
        Ok(answers)
    }

    /// Only what the recipe says, and how to import.
    pub(crate) fn of_recipe(&self) -> Self {
        let edits = self.given[..self.from_recipe].iter().map(|(flag, value)| (flag.as_str(), value.as_str()));
        Self {
            from_recipe: self.from_recipe,
            is_for_page: self.is_for_page,
            ..self.replayed(edits).unwrap_or_default()
        }
    }

    /// The same with more edits of the recipe's, which yield to what is said now.
    pub(crate) fn with_recipe_edits(&self, more: &[(&'static str, String)]) -> Result<Self> {
        let mut edits: Vec<_> = self.given.iter().map(|(flag, value)| (flag.as_str(), value.as_str())).collect();
        edits.splice(self.from_recipe..self.from_recipe, more.iter().map(|(flag, value)| (*flag, value.as_str())));
        Ok(Self { from_recipe: self.from_recipe + more.len(), ..self.replayed(edits.into_iter())? })
    }

    /// What to do, as a sentence. It names the flags, except in the page, which has controls for them.
    pub(crate) fn remedy(&self, words: Text, flags: &str) -> Text {
        match self.locale_decimal {
            Some(_) => text!("{words}.", "{words}。", words = words),
            None => text!("{words} ({flags}).", "{words}（{flags}）。", words = words),
        }
    }

    fn take(&mut self, flag: &str, value: &str) -> Option<()> {
        let owned = |(name, value): (&str, &str)| (name.trim().to_owned(), value.trim().to_owned());
        let (pair, last_pair) = (value.split_once('=').map(owned), value.rsplit_once('=').map(owned));
        let either = |yes, no| [yes, no].contains(&value).then_some(value == yes);
        match flag {
            "map" => self.map.push(pair.filter(|(field, _)| !field.is_empty())?),
            "table" => {
                let (name, role) = last_pair.map(|(name, role)| (name, role.to_lowercase()))?;
                let shape = SHAPES.iter().find(|(word, _)| *word == role).map(|(_, shape)| (name.clone(), *shape));
                let kind = Kind::TABLES.into_iter().chain([Kind::Ignored]).find(|kind| kind.name() == role);
                self.tables.push((name.clone(), kind.or(shape.is_some().then_some(Kind::Edges))?));
                self.shapes.retain(|(other, _)| *other != name || kind == Some(Kind::Edges));
                self.shapes.extend(shape);
            }
            "ignore" => self.map.push((String::new(), value.into())),
            "formula" => {
                let (target, sum) = pair?;
                let (sheet, field) = target.rsplit_once('!').filter(|(_, field)| Role::parse(field).is_some())?;
                self.formulas.retain(|own| (own.0.as_str(), own.1.as_str()) != (sheet, field));
                self.formulas.extend((!sum.is_empty()).then(|| (sheet.into(), field.into(), sum)));
            }
            "kept-files" => self.kept_files = value.parse().ok()?,
            "accept" => self.accepted.push(value.into()),
            "where" => self.only.push(pair?),
            "unit" => self.units.push(last_pair?),
            "fill" => {
                let (name, column) = last_pair?;
                let (field, filling) = column.split_once(':').filter(|(_, filling)| !filling.is_empty())?;
                self.fills.push((name, Role::parse(field)?.0, filling.into()));
            }
            "cell" => self.cells.push(last_pair.filter(|(cell, new)| cell.contains(':') && !new.is_empty())?),
            "skip-row" if value.contains(':') => self.skipped_rows.push(value.into()),
            "exchange" => {
                let (currency, rate) = pair?;
                let rate = rate.replace(',', ".").parse().ok().filter(|rate: &f64| *rate > 0.0 && rate.is_finite())?;
                self.exchange.push((Unit::named(&currency).or_else(|| Unit::foreign(&currency))?, rate));
            }
            "rates-in" => self.rates_in.push(Unit::named(value)?),
            "rename" => self.renames.push(pair.filter(|(_, new)| !new.is_empty())?),
            "skip-place" => self.skipped_places.push(value.into()),
            "date" => self.date = Some(value.parse().ok()?),
            "dates" => self.date_order = Some(DATE_ORDERS.iter().position(|order| *order == value)?),
            "due" => self.due_by_evening = Some(either("end-of-day", "start-of-day")?),
            "places" => self.splits_places = Some(either("split", "whole")?),
            "hidden" => self.keeps_hidden = Some(either("keep", "skip")?),
            "decimal" if either("point", "comma")? => self.decimal = Some(DecimalMark::Point),
            "decimal" => self.decimal = Some(DecimalMark::Comma),
            "encoding" => self.encoding = Some(value.into()),
            "unpriced" => self.skips_unpriced = either("skip", "ask")?,
            "two-way" => self.two_way = true,
            "pooled" => self.pooled = true,
            "strict" => self.is_strict = true,
            "name" => self.name = Some(value.into()),
            "keep-units" => self.keeps_units = true,
            "page" => (self.is_for_page, self.in_chinese) = (true, value == "zh"),
            _ => return None,
        }
        Some(())
    }
}
