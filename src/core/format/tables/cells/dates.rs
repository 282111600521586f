//! Dates as people write them: 2027-01-04, 4.1.27, 1/4/2027 2:30 PM, 4 Jan 2027, 2027年1月4日, 20270104.

use super::sheet::Cell;
use crate::core::format::tables::words::{has, list, narrow};
use jiff::ToSpan;
use jiff::civil::{Date, Time, date};

/// A date read both ways. The two differ only where day and month could be swapped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WrittenDate {
    pub day_first: Option<Date>,
    pub month_first: Option<Date>,
    pub time: Option<Time>,
}

impl WrittenDate {
    /// In a column that is known to hold dates, a number may also be a spreadsheet's count of days.
    pub fn of(cell: &Cell) -> Option<Self> {
        let text = cell.text();
        Self::parse(&text).or_else(|| {
            let days = text.parse::<f64>().ok().filter(|days| (30_000.0..80_000.0).contains(days))?;
            let moment = date(1899, 12, 30).at(0, 0, 0, 0) + ((days * 86_400.0).round() as i64).seconds();
            let (day, time) = (Some(moment.date()), (days.fract() != 0.0).then_some(moment.time()));
            Some(Self { day_first: day, month_first: day, time })
        })
    }

    pub fn parse(text: &str) -> Option<Self> {
        let text: String = text.chars().take(60).map(narrow).flat_map(char::to_lowercase).collect();
        let (text, time) = match text.find(':') {
            Some(colon) => {
                let day = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
                (day, Some(time_of_day(&text[day.len()..])?))
            }
            None => (text.as_str(), None),
        };
        let numbers: Vec<_> = text.split(|c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty()).collect();
        let words: Vec<_> = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
        let month_of = |word: &&str| list("months").iter().position(|month| word.starts_with(month));
        let is_idle = |word: &&str| {
            has("t st nd rd th of at 年 月 日 号", word)
                || word.get(..3).is_some_and(|day| has("mon tue wed thu fri sat sun", day))
        };
        if !words.iter().all(|word| is_idle(word) || month_of(word).is_some()) {
            return None;
        }
        let both = |day| (day, day);
        let (day_first, month_first) = match (words.iter().find_map(month_of), &numbers[..]) {
            (Some(month), &[year, day]) if year.len() == 4 => both(civil(year, &(month + 1).to_string(), day)),
            (Some(month), &[day, year]) => both(civil(year, &(month + 1).to_string(), day)),
            (None, &[all]) if all.len() == 8 => both(civil(&all[..4], &all[4..6], &all[6..])),
            (None, &[year, month, day]) if year.len() == 4 || text.contains('年') => both(civil(year, month, day)),
            // No one who writes a date with points puts the month first.
            (None, &[day, month, year]) if text.contains('.') && civil(year, month, day).is_some() => {
                both(civil(year, month, day))
            }
            (None, &[first, second, year]) => (civil(year, second, first), civil(year, first, second)),
            _ => return None,
        };
        day_first.or(month_first).map(|_| Self { day_first, month_first, time })
    }

    /// Nothing if it could be either of two days and the order is not known.
    pub fn day(&self, day_first: Option<bool>) -> Option<Date> {
        match (self.day_first, self.month_first) {
            (Some(one), Some(other)) if one != other => day_first.map(|first| if first { one } else { other }),
            (one, other) => one.or(other),
        }
    }

    /// Whether the day comes first, if this date shows it beyond doubt.
    pub fn order(&self) -> Option<bool> {
        (self.day_first.is_some() != self.month_first.is_some()).then_some(self.day_first.is_some())
    }
}

fn civil(year: &str, month: &str, day: &str) -> Option<Date> {
    let year = match year.len() {
        2 => 2000 + year.parse::<i16>().ok()?,
        4 => year.parse().ok().filter(|year| *year >= 1900)?,
        _ => return None,
    };
    Date::new(year, month.parse().ok()?, day.parse().ok()?).ok()
}

/// Seconds and a time zone make no difference worth having.
fn time_of_day(text: &str) -> Option<Time> {
    let (hour, rest) = text.split_once(':')?;
    let hour: i8 = hour.parse().ok()?;
    let hour = if rest.contains("pm") {
        hour % 12 + 12
    } else if rest.contains("am") {
        hour % 12
    } else {
        hour
    };
    Time::new(hour, rest.get(..2)?.parse().ok()?, 0, 0).ok()
}

/// In UTC.
pub fn today() -> Date {
    #[cfg(target_arch = "wasm32")]
    let seconds = (js_sys::Date::now() / 1000.0) as i64;
    #[cfg(not(target_arch = "wasm32"))]
    let seconds = std::time::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs() as i64);
    date(1970, 1, 1).saturating_add((seconds / 86_400).days())
}
