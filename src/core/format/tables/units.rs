//! The units of `units.txt`, and what a rate is for.

use super::words::{is, narrow};
use std::collections::HashMap;
use std::sync::LazyLock;

/// In characters, of a Chinese word that is looked for.
const LONGEST_WORD: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Money,
    Time,
    Load,
    Distance,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    pub measure: Measure,
    pub symbol: &'static str,
    pub family: &'static str,
    pub size: f64,
}

impl Unit {
    /// A bare sign may stand for any of the currencies that use it.
    pub fn agrees_with(self, other: Self) -> bool {
        let stands_for = |sign: Self, code: Self| {
            matches!(
                (sign.symbol, code.symbol),
                ("$", "CAD" | "AUD" | "SGD" | "HKD" | "NZD" | "MXN") | ("¥", "JPY") | ("SEK", "NOK" | "DKK")
            )
        };
        self == other || stands_for(self, other) || stands_for(other, self)
    }

    /// A load may fill one of these, or be counted in them.
    pub fn is_vehicle(self) -> bool {
        matches!(self.family, "trucks" | "containers" | "teu")
    }

    pub fn named(word: &str) -> Option<Self> {
        static INDEX: LazyLock<HashMap<String, Unit>> = LazyLock::new(|| {
            let spellings = include_str!("units.txt").lines().filter_map(|line| {
                let mut words = line.split(' ');
                let measure = match words.next()? {
                    "money" => Measure::Money,
                    "time" => Measure::Time,
                    "load" => Measure::Load,
                    "distance" => Measure::Distance,
                    _ => return None,
                };
                let (family, size) = (words.next()?, words.next()?.parse().ok()?);
                let unit = Unit { measure, family, size, symbol: words.clone().next()? };
                Some(words.map(move |word| (word.to_lowercase(), unit)))
            });
            spellings.flatten().collect()
        });
        INDEX.get(&word.to_lowercase()).copied()
    }
}

impl Measure {
    pub fn of(field: &str) -> Option<Self> {
        match field.split(':').next()? {
            "cost" | "unit_rate" | "minimum" | "band_base" => Some(Self::Money),
            "time" | "deadline" => Some(Self::Time),
            "capacity" | "demand" | "band" | "band_min" | "band_max" | "per" => Some(Self::Load),
            "distance" => Some(Self::Distance),
            _ => None,
        }
    }
}

/// What a price is for. With neither a load nor a distance, it is for the whole task.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Basis {
    /// So many of a unit, or of whatever demand is in.
    pub load: Option<(f64, Option<Unit>)>,
    pub distance: Option<(f64, Unit)>,
}

impl Basis {
    pub const EACH_UNIT: Self = Self { load: Some((1.0, None)), distance: None };

    pub fn load_unit(self) -> Option<Unit> {
        self.load?.1
    }

    /// Words that say nothing else, such as "per 100 kg", "€/t", "flat" or "吨公里".
    pub fn parse(text: &str) -> Option<Self> {
        let is_idle = |word: &String| {
            is_marker(word)
                || is("prices", word)
                || Unit::named(word).is_some_and(|unit| unit.measure == Measure::Money)
        };
        let words: Vec<_> = tokens(text).into_iter().filter(|word| !is_idle(word)).collect();
        Self::leading(&words).filter(|(_, used)| *used == words.len()).map(|(basis, _)| basis)
    }

    /// The basis that follows "per" or a slash in a title, and the title's other words.
    pub fn within(title: &str) -> Option<(Self, Vec<String>)> {
        let mut words = tokens(title);
        let after = |at: usize| Some((at, Self::leading(&words[at + 1..])?));
        let (at, (basis, used)) = (0..words.len()).filter(|&at| is_marker(&words[at])).find_map(after)?;
        words.drain(at..=at + used);
        Some((basis, words))
    }

    /// The basis that the first words give, and how many those are.
    fn leading(words: &[String]) -> Option<(Self, usize)> {
        let (mut basis, mut count, mut used) = (Self::default(), 1.0, 0);
        for (place, word) in words.iter().enumerate() {
            match (Unit::named(word), word.replace(',', "").parse::<f64>()) {
                _ if is_marker(word) && used > 0 => continue,
                (_, Ok(number)) if number > 0.0 && number.is_finite() => {
                    count = number;
                    continue;
                }
                (Some(unit), _) if unit.measure == Measure::Load && basis.load.is_none() => {
                    basis.load = Some((count, Some(unit)));
                }
                (Some(unit), _) if unit.measure == Measure::Distance => basis.distance = Some((count, unit)),
                _ if is("per.tonne_km", word) => {
                    basis = Self { load: Some((1.0, Unit::named("t"))), distance: Some((1.0, Unit::named("km")?)) };
                }
                _ if is("per.hundredweight", word) => basis.load = Some((100.0, Unit::named("lb"))),
                _ if is("per.unit", word) => basis.load = basis.load.or(Some((count, None))),
                _ if is("per.task", word) => {}
                _ => break,
            }
            (count, used) = (1.0, place + 1);
        }
        (used > 0).then_some((basis, used))
    }
}

pub fn is_marker(word: &str) -> bool {
    word == "/" || is("per", word)
}

/// Words, numbers, currency signs and slashes, in lower case. Chinese is split where a word that we know begins.
pub fn tokens(text: &str) -> Vec<String> {
    let letters: Vec<_> = text.chars().take(300).map(narrow).flat_map(char::to_lowercase).collect();
    let is_chinese = |c: char| ('\u{3400}'..='\u{9fff}').contains(&c);
    let is_known =
        |word: &str| Unit::named(word).is_some() || ["prices", "per.task", "per.unit"].iter().any(|key| is(key, word));
    let (mut tokens, mut rest) = (Vec::new(), &letters[..]);
    while let Some(&first) = rest.first() {
        let run = |belongs: &dyn Fn(char) -> bool| rest.iter().take_while(|&&c| belongs(c)).count();
        let length = match first {
            _ if is_chinese(first) => {
                let mut lengths = (2..=LONGEST_WORD.min(rest.len())).rev();
                lengths.find(|&length| is_known(&String::from_iter(&rest[..length]))).unwrap_or(1)
            }
            '0'..='9' => run(&|c| c.is_ascii_digit() || matches!(c, '.' | ',')),
            _ => run(&|c| c.is_alphanumeric() && !is_chinese(c)).max(1),
        };
        if first.is_alphanumeric() || "/$€¥£₹".contains(first) {
            tokens.push(String::from_iter(&rest[..length]));
        }
        rest = &rest[length..];
    }
    tokens
}
