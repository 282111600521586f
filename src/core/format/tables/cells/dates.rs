//! Dates as people write them: 2027-01-04, 4.1.27, 1/4/2027 2:30 PM, 4 Jan 2027, 2027年1月4日, 20270104.

use super::sheet::Cell;
use crate::core::format::tables::words::{has, is, list, look_up, narrow};
use crate::core::format::timetable::leading_time;
use jiff::ToSpan;
use jiff::civil::{Date, Time, date};

/// A date read each way. The readings differ only where its parts could be swapped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WrittenDate {
    /// The date if its day comes first, if its month does, and if its year does.
    pub days: [Option<Date>; 3],
    pub time: Option<Time>,
    /// The end of a window such as 08:00-12:00.
    pub until: Option<Time>,
    /// Minutes ahead of Greenwich.
    pub offset: Option<i32>,
}

impl WrittenDate {
    /// Reads a cell of a column that is known to hold dates, where a number may be a spreadsheet's count of days.
    pub fn of(cell: &Cell) -> Option<Self> {
        let text = cell.text();
        Self::parse(&text).or_else(|| {
            let days = text.parse::<f64>().ok().filter(|days| (30_000.0..80_000.0).contains(days))?;
            let moment = date(1899, 12, 30).at(0, 0, 0, 0) + ((days * 86_400.0).round() as i64).seconds();
            let (day, time) = (Some(moment.date()), (days.fract() != 0.0).then_some(moment.time()));
            Some(Self { days: [day; 3], time, until: None, offset: None })
        })
    }

    pub fn parse(text: &str) -> Option<Self> {
        let text: String = text.chars().take(60).map(narrow).flat_map(char::to_lowercase).collect();
        let (text, clock) = split_off_time(&text)?;
        let (time, until, offset) =
            clock.map_or((None, None, None), |(time, until, offset)| (Some(time), until, offset));
        let numbers: Vec<_> = text.split(|c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty()).collect();
        let words: Vec<_> = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
        let month_of = |word: &&str| list("months").iter().position(|month| word.starts_with(month));
        let is_idle = |word: &&str| {
            has("t st nd rd th of at 年 月 日 号", word) || word.get(..3).is_some_and(|day| is("weekdays", day))
        };
        if !words.iter().all(|word| is_idle(word) || month_of(word).is_some()) {
            return None;
        }
        let both = |day| [day; 3];
        let days = match (words.iter().find_map(month_of), &numbers[..]) {
            (Some(month), &[year, day]) if year.len() == 4 => both(civil(year, &(month + 1).to_string(), day)),
            (Some(month), &[day, year]) => both(civil(year, &(month + 1).to_string(), day)),
            (None, &[all]) if all.len() == 8 => both(civil(&all[..4], &all[4..6], &all[6..])),
            (None, &[year, month, day]) if year.len() == 4 || text.contains('年') => both(civil(year, month, day)),
            (None, &[first, second, last]) => {
                let (day_first, is_padded) = (civil(last, second, first), first.len() + last.len() == 4);
                // No one who writes a date with points puts the month first.
                let month_first = day_first.filter(|_| text.contains('.')).or(civil(last, first, second));
                [day_first, month_first, civil(first, second, last).filter(|_| is_padded)]
            }
            _ => return None,
        };
        days.iter().any(Option::is_some).then_some(Self { days, time, until, offset })
    }

    /// The ends of a span such as "1 Mar to 15 Mar 2027". The first may leave its month and year to the second.
    pub fn span(text: &str) -> Option<[Self; 2]> {
        let ends = |gap: &str| {
            let (first, last) = text.split_once(gap).map(|(first, last)| (first.trim(), last.trim()))?;
            let tails = last.char_indices().rev().filter(|(_, c)| !c.is_alphanumeric()).map(|(at, _)| &last[at..]);
            let head = first.split_inclusive('年').next().filter(|head| head.ends_with('年')).unwrap_or_default();
            let last = Self::parse(last).or_else(|| Self::parse(&format!("{head}{last}")))?;
            let mut whole = [""].into_iter().chain(tails).filter_map(|tail| Self::parse(&format!("{first}{tail}")));
            Some([whole.next()?, last])
        };
        [" to ", " until ", " - ", "–", "—", "~", "～", "至", "到", "-"].into_iter().find_map(ends)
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

/// A time of day, the end of its window, and how many minutes ahead of Greenwich it is.
type ZonedTime = (Time, Option<Time>, Option<i32>);

/// Splits a text into what stands before its time of day, and that time. It fails if the time cannot be read.
pub fn split_off_time(text: &str) -> Option<(&str, Option<ZonedTime>)> {
    let half = |(at, _): (usize, &str)| text[..at].trim_end().ends_with(|c: char| c.is_ascii_digit()).then_some(at);
    let bare_hour = || ["am", "pm", "a.m", "p.m"].iter().flat_map(|word| text.match_indices(word)).find_map(half);
    let Some(end) = text.find(':').or_else(bare_hour) else { return Some((text, None)) };
    let day = text[..end].trim_end().trim_end_matches(|c: char| c.is_ascii_digit());
    let day = ["上午", "下午", "晚上"].iter().fold(day.trim_end(), |day, half| day.trim_end_matches(half));
    let (time, rest) = leading_time(text[day.len()..].trim_start())?;
    // A program that writes a zone writes a T or the seconds too. People write a window with neither.
    let is_by_program = day.ends_with('t') && text[day.len()..].starts_with(|c: char| c.is_ascii_digit())
        || text[..text.len() - rest.len()].matches(':').count() > 1;
    let window = ["-", "–", "~", "to", "至"]
        .iter()
        .find_map(|gap| leading_time(rest.trim_start().strip_prefix(gap)?.trim_start()));
    let (until, rest) = window
        .filter(|(until, _)| !is_by_program && *until > time)
        .map_or((None, rest), |(until, rest)| (Some(until), rest));
    let offset =
        if ["", "h"].contains(&rest.replace(['.', ' '], "").as_str()) { None } else { Some(zone_offset(rest)?) };
    Some((day, Some((time, until, offset))))
}

/// How many minutes a zone such as "pt", "utc+8" or "-05:00" is ahead of Greenwich.
pub fn zone_offset(zone: &str) -> Option<i32> {
    let zone = zone.replace(['.', ' ', '_'], "");
    let (name, signed) = zone.split_at(zone.find(['+', '-']).unwrap_or(zone.len()));
    let minutes = match signed.replace(':', "").parse::<i32>() {
        Ok(clock) if signed.len() > 3 => clock / 100 * 60 + clock % 100,
        Ok(hours) => 60 * hours,
        Err(_) => 60 * look_up("time_zones", name.rsplit('/').next()?)?.parse::<i32>().ok()?,
    };
    (minutes.abs() <= 14 * 60).then_some(minutes)
}

/// The date where the user is.
pub fn today() -> Date {
    #[cfg(target_arch = "wasm32")]
    return {
        let now = js_sys::Date::new_0();
        date(now.get_full_year() as i16, now.get_month() as i8 + 1, now.get_date() as i8)
    };
    #[cfg(not(target_arch = "wasm32"))]
    jiff::Zoned::now().date()
}
