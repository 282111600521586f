//! The units of `units.txt`, and what a rate is for.

use super::words::{is, narrow};
use std::collections::HashMap;
use std::sync::{LazyLock, Mutex};

/// The most characters that a Chinese word for a unit has.
const LONGEST_WORD: usize = 3;
const MOST_SIGNS: usize = 200;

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
    /// Whether its word also stands for other units, as "ton" and "$" do.
    pub is_vague: bool,
}

impl Unit {
    /// Whether this is a bare sign that the other currency uses.
    pub fn is_sign_of(self, other: Self) -> bool {
        self.is_vague && is(&format!("sign.{}", self.family), other.family)
    }

    /// A sign that several currencies use is no name for one of them.
    pub fn name(self) -> &'static str {
        if self.measure == Measure::Money && matches!(self.symbol, "$" | "¥") { self.family } else { self.symbol }
    }

    /// A load may fill one of these, or be counted in them.
    pub fn is_vehicle(self) -> bool {
        matches!(self.family, "trucks" | "containers" | "teu")
    }

    /// A currency that a format names by a sign which we do not know. It is no other, so beside one it needs a rate.
    pub fn foreign(sign: &str) -> Option<Self> {
        static SIGNS: Mutex<Vec<&str>> = Mutex::new(Vec::new());
        let mut signs = SIGNS.lock().ok().filter(|_| (1..12).contains(&sign.len()))?;
        if !signs.contains(&sign) && signs.len() < MOST_SIGNS {
            signs.push(sign.to_owned().leak());
        }
        let symbol = signs.iter().find(|own| **own == sign).unwrap_or(&"¤");
        Some(Self { measure: Measure::Money, symbol, family: symbol, size: 1.0, is_vague: false })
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
                let (is_vague, family) = (family.ends_with('?'), family.trim_end_matches('?'));
                let unit = Unit { measure, family, size, is_vague, symbol: words.clone().next()? };
                Some(words.map(move |word| (word.to_lowercase(), unit)))
            });
            // The first line with a word wins, as "$" is the symbol of USD but does not say which dollar.
            spellings.flatten().collect::<Vec<_>>().into_iter().rev().collect()
        });
        let currency = || {
            let is_code = word.len() == 3 && (word == word.to_uppercase() || !is("not_currencies", word));
            let code = is_code.then(|| iso_currency::Currency::from_code(&word.to_uppercase()))??.code();
            Some(Self { measure: Measure::Money, symbol: code, family: code, size: 1.0, is_vague: false })
        };
        INDEX.get(&word.to_lowercase().replace(' ', "_")).copied().or_else(currency)
    }
}

/// What a price is for. With neither a load nor a distance, it is for the whole task.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Basis {
    /// The quantity that the price is for, and its unit. With no unit, it is in the unit of demand.
    pub load: Option<(f64, Option<Unit>)>,
    pub distance: Option<(f64, Unit)>,
}

impl Basis {
    pub const EACH_UNIT: Self = Self { load: Some((1.0, None)), distance: None };

    /// Such as "per 100 kg", which reads back.
    pub fn words(self) -> String {
        let each = |count: f64, unit: &str| match count {
            1.0 => format!("per {}", unit.strip_suffix('s').unwrap_or(unit)),
            _ => format!("per {count} {unit}"),
        };
        let load = self.load.map(|(count, unit)| each(count, unit.map_or("unit", |unit| unit.symbol)));
        let parts = load.into_iter().chain(self.distance.map(|(count, unit)| each(count, unit.symbol)));
        parts.reduce(|load, distance| load + " " + &distance).unwrap_or("per load".into()).replace('_', " ")
    }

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
            match (Unit::named(word), grouped(word).or_else(|| scale_of(word))) {
                _ if is_marker(word) && used > 0 => continue,
                _ if is("per.hundredweight", word) => basis.load = Some((100.0 * count, Unit::named("lb"))),
                (_, Some(number)) if number > 0.0 && number.is_finite() => {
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

                _ if is("per.unit", word) => basis.load = basis.load.or(Some((count, None))),
                _ if is("per.task", word) => {}
                _ => break,
            }
            (count, used) = (1.0, place + 1);
        }
        (used > 0).then_some((basis, used))
    }
}

/// A weight has three decimals less often than a mark between thousands.
pub fn grouped(number: &str) -> Option<f64> {
    let is_grouped = !number.starts_with('0') && number.split(['.', ',']).skip(1).all(|group| group.len() == 3);
    let number = if is_grouped { number.replace(['.', ','], "") } else { number.replace(',', ".") };
    number.parse().ok().filter(|_| number.starts_with(|c: char| c.is_ascii_digit()))
}

/// What a word such as "cents" or "万" multiplies by.
pub fn scale_of(word: &str) -> Option<f64> {
    let scales = [
        ("scale.hundredth", 0.01),
        ("scale.hundred", 1e2),
        ("scale.thousand", 1e3),
        ("scale.wan", 1e4),
        ("scale.million", 1e6),
    ];
    scales.into_iter().find(|(key, _)| is(key, word)).map(|(_, scale)| scale)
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
        // Some units are several tokens, such as "short ton", "HK$" and "w/m".
        let joined =
            |(count, gap): (usize, &str)| Some((count, tokens.get(tokens.len().checked_sub(count)?..)?.join(gap)));
        let mut joins = [(2, "_"), (2, ""), (3, "")].into_iter().filter_map(joined);
        if let Some((count, word)) =
            joins.find(|(_, word)| word.contains(['_', '$', '¥', '/']) && Unit::named(word).is_some())
        {
            tokens.splice(tokens.len() - count.., [word]);
        }
    }
    tokens
}
