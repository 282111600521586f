//! Numbers as people write them: 1,200.50, 1.200,50, € 1 200, 30%.

use super::mark::Mark;
use super::sheet::Cell;
use crate::core::format::tables::units::{Basis, Unit, scale_of};
use crate::core::format::tables::words::narrow;
use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// A number read both ways.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Written {
    with_point: Option<f64>,
    with_comma: Option<f64>,
    has_comma: bool,
    pub unit: Option<Unit>,
    pub percent: bool,
    basis: Option<Basis>,
    scale: Option<f64>,
}

impl Written {
    pub fn parse(text: &str) -> Option<Self> {
        let mut written = Self::default();
        if text.len() < 16 && !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Some(Self { with_point: text.parse().ok(), with_comma: text.parse().ok(), ..written });
        }
        let text: String = text.chars().take(400).map(narrow).collect();
        let rated = ["/", " per ", "每"].iter().find_map(|marker| text.split_once(marker));
        written.basis = rated.and_then(|(_, basis)| Basis::parse(basis));
        let text = rated.filter(|_| written.basis.is_some()).map_or(text.as_str(), |(amount, _)| amount.trim_end());
        let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let text = bracketed.unwrap_or(text);
        let (first, last) = (text.find(|c: char| c.is_ascii_digit())?, text.rfind(|c: char| c.is_ascii_digit())?);
        let first = if text[..first].ends_with(['.', ',']) { first - 1 } else { first };
        // "12,-" and "12." are whole amounts.
        let after =
            [",-", ".-", "."].iter().find_map(|end| text[last + 1..].strip_prefix(end)).unwrap_or(&text[last + 1..]);
        let (before, after) = (text[..first].trim(), after.trim().trim_start_matches('°').trim());
        let negative = bracketed.is_some() || before.contains('-') || matches!(after, "S" | "W");
        for word in [before.trim_matches(['-', '+', ' ']), after] {
            match word {
                "" => {}
                "%" => written.percent = true,
                "N" | "E" | "S" | "W" if text.contains('°') => {}
                _ if scale_of(word).is_some() && !word.starts_with('0') => written.scale = scale_of(word),
                _ => written.unit = Some(Unit::named(word)?),
            }
        }
        if let Some(hours) = hours(&text[first..=last]).filter(|_| !negative && written.unit == Unit::named("h")) {
            return Some(Self { with_point: Some(hours), with_comma: Some(hours), ..written });
        }
        let (digits, exponent) = text[first..=last].split_once(['e', 'E']).unwrap_or((&text[first..=last], "0"));
        let exponent = exponent.parse::<i32>().ok()?.checked_sub(if written.percent { 2 } else { 0 })?;
        let read = |mark, group| {
            let number: f64 = format!("{}e{exponent}", ungrouped(digits, mark, group)?).parse().ok()?;
            number.is_finite().then_some(if negative { -number } else { number })
        };
        (written.with_point, written.with_comma, written.has_comma) =
            (read('.', ','), read(',', '.'), digits.contains(','));
        written.with_point.or(written.with_comma).map(|_| written)
    }

    /// What it says beside its digits, or failing that what its cell's format does.
    pub fn mark(&self, format: Mark) -> Mark {
        let percent = self.percent.then_some(1.0);
        Mark {
            unit: self.unit.or(format.unit),
            basis: self.basis.or(format.basis),
            percent,
            scale: self.scale,
            ..format
        }
    }

    /// Returns `None` if the text could be either of two numbers and the decimal mark is not known.
    pub fn value(&self, mark: Option<DecimalMark>) -> Option<f64> {
        match (self.with_point, self.with_comma) {
            (Some(point), Some(comma)) if point != comma => {
                mark.map(|mark| if mark == DecimalMark::Point { point } else { comma })
            }
            (point, comma) => point.or(comma),
        }
    }

    /// The mark that goes without saying, given the file's delimiter and the number's currency.
    pub fn usual_mark(&self, delimiter: Option<u8>) -> Option<DecimalMark> {
        let anglo_currency = self.unit.is_some_and(|unit| matches!(unit.symbol, "$" | "£" | "¥" | "₹"));
        let plain_decimal = !self.has_comma && self.unit.is_none() && delimiter != Some(b';');
        (plain_decimal
            || (delimiter != Some(b';') && anglo_currency)
            || (delimiter == Some(b',') && (self.has_comma || self.unit.is_none_or(|unit| unit.symbol != "€"))))
        .then_some(DecimalMark::Point)
    }
}

/// Such as 26:30 or 26:30:00. Only a unit after it tells it from a time of day.
fn hours(text: &str) -> Option<f64> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "00"));
    let sixtieths = |part: &str| part.parse::<u8>().ok().filter(|&count| part.len() == 2 && count < 60).map(f64::from);
    Some(crate::core::model::tidy(
        f64::from(hours.parse::<u32>().ok()?) + sixtieths(minutes)? / 60.0 + sixtieths(seconds)? / 3600.0,
    ))
}

/// The digits with a point for `mark` and no marks between thousands, if those stand where they should.
fn ungrouped(digits: &str, mark: char, group: char) -> Option<String> {
    let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
    let groups: Vec<_> = whole.split(|c: char| c == group || c.is_whitespace() || matches!(c, '\'' | '’')).collect();
    let well_grouped = match groups[..] {
        // Indian usage groups by two above the last three.
        [first, ref middle @ .., last] => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && last.len() == 3
                && [2, 3].iter().any(|&size| middle.iter().all(|group| group.len() == size))
        }
        _ => true,
    };
    let all_digits = groups.iter().chain([&fraction]).all(|group| group.bytes().all(|byte| byte.is_ascii_digit()));
    (well_grouped && all_digits).then(|| format!("{}.{fraction}", groups.concat()))
}

/// Which marks some cells show beyond doubt.
#[derive(Clone, Copy, Debug, Default)]
pub struct Evidence {
    point: bool,
    comma: bool,
}

impl Evidence {
    pub fn of<'a>(cells: impl Iterator<Item = &'a Cell>) -> Self {
        let marked = cells.filter_map(|cell| match cell {
            Cell::Text(text) if text.contains(['.', ',']) => Written::parse(text),
            _ => None,
        });
        marked
            .map(|written| Self { point: written.with_comma.is_none(), comma: written.with_point.is_none() })
            .fold(Self::default(), Self::and)
    }

    pub fn and(self, other: Self) -> Self {
        Self { point: self.point || other.point, comma: self.comma || other.comma }
    }

    pub fn is_empty(self) -> bool {
        !self.point && !self.comma
    }

    pub fn mark(self) -> Option<DecimalMark> {
        (self.point != self.comma).then_some(if self.point { DecimalMark::Point } else { DecimalMark::Comma })
    }
}
