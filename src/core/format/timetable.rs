//! A timetable as one line of text: "daily 06:00, 18:00", "Mon 06:00; Thu 18:00", "2027-01-05 22:00", or in the
//! instance's own times "at 6; 18 every 24". Departures may be followed by what they take: "Mon 17:00 takes 48; Fri
//! 17:00 takes 96". The editor, the import and the export all use this notation.

use super::narrow;
use crate::core::model::calendar::{CHINESE_WEEKDAYS, DAY, WEEKDAYS, clock_text, date_text};
use crate::core::model::{Calendar, Timetable, tidy};
use crate::core::text::{Text, fault, quoted, text};
use crate::{Error, Result};
use jiff::civil::{DateTime, Time};

/// A timetable with more departures a week than this is shorter in plain times.
const MOST_A_WEEK: f64 = 42.0;
const FOR_POOLING: &str = " for pooling";

/// A timetable as it was written. Days and dates become times only once the calendar is known.
#[derive(Clone, Debug, PartialEq)]
pub enum Departures {
    Times(Timetable),
    Dates(Vec<DateTime>),
    /// Each departure has a day and a minute of that day, if these were given. Monday is 0, and no day means every day.
    Weekly(Vec<(Option<usize>, Option<f64>)>),
    /// Sets of departures, each with the time that they take.
    Taking(Vec<(Departures, f64)>),
    ForPooling(Box<Departures>),
}

impl Departures {
    pub fn parse(written: &str) -> Result<Self> {
        let text: String = written.trim().chars().map(narrow).flat_map(char::to_lowercase).collect();
        if let Some(rest) = text.strip_suffix(FOR_POOLING) {
            return Ok(Self::ForPooling(Box::new(Self::parse(&rest.replace(FOR_POOLING, ""))?)));
        }
        let text = text.replace("用时", "takes");
        if let Some(parts) = taking(&text) {
            return parts
                .into_iter()
                .map(|(part, takes)| Ok((Self::parse(part)?, takes)))
                .collect::<Result<_>>()
                .map(Self::Taking);
        }
        if let Some(timetable) = plain_times(&text) {
            return Ok(Self::Times(timetable));
        }
        if text.split_once('-').is_some_and(|(year, _)| year.len() == 4 && year.parse::<u16>().is_ok()) {
            return text.split([';', ',']).map(|part| date(part.trim())).collect::<Result<_>>().map(Self::Dates);
        }
        weekly(&text).map(Self::Weekly).ok_or_else(|| {
            let written = quoted(written);
            Error::of(fault!(
                "{written} is not a timetable: it must name days of the week, times or dates.",
                "{written} 不是时刻表：须写出星期、时间或日期。";
                "Write daily 18:00, or Mon/Thu 18:00, or dates such as 2027-01-05 22:00; 2027-02-05 22:00.",
                "请写成“每天 18:00”、“周一、周四 18:00”，或 2027-01-05 22:00; 2027-02-05 22:00 这样的日期。"
            ))
        })
    }

    /// The plain sets of times, dates or weekdays that it is made of.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Taking(parts) => parts.iter().flat_map(|(part, _)| part.parts()).collect(),
            Self::ForPooling(own) => own.parts(),
            _ => vec![self],
        }
    }

    /// A day that was given no time leaves `usual_minute` minutes after midnight.
    pub fn timetable(&self, calendar: Option<&Calendar>, usual_minute: f64) -> Result<Timetable> {
        let needed = || Calendar::required(calendar);
        match self {
            Self::Times(timetable) => Ok(timetable.clone()),
            Self::Dates(dates) => {
                let calendar = needed()?;
                let time = |date: &DateTime| {
                    check_day(date.weekday().to_monday_zero_offset() as usize, calendar)?;
                    calendar.time_from_start(*date)
                };
                Ok(Timetable::new(dates.iter().map(time).collect::<Result<_>>()?, None))
            }
            Self::Weekly(departures) => {
                let (calendar, mut minutes) = (needed()?, Vec::new());
                for &(day, minute) in departures {
                    check_day(day.unwrap_or(0), calendar)?;
                    let days = day.map_or(0..calendar.days_per_week, |day| day..day + 1);
                    minutes.extend(days.map(|day| day as f64 * DAY + minute.unwrap_or(usual_minute)));
                }
                Ok(calendar.each_week(&minutes))
            }
            Self::ForPooling(own) => Ok(Timetable { for_pooling: true, ..own.timetable(calendar, usual_minute)? }),
            Self::Taking(parts) => {
                let timed = parts.iter().map(|(part, takes)| Ok((part.timetable(calendar, usual_minute)?, *takes)));
                let is_as_written = parts.iter().all(|(part, _)| matches!(part, Self::Times(_)));
                merged(&timed.collect::<Result<Vec<_>>>()?, is_as_written)
            }
        }
    }
}

/// Splits "Mon takes 48; Fri takes 96" into its parts. Returns `None` unless each part says what it takes.
fn taking(mut text: &str) -> Option<Vec<(&str, f64)>> {
    let mut parts = Vec::new();
    while let Some((part, rest)) = text.split_once("takes") {
        let (takes, rest) = rest.split_once(';').unwrap_or((rest, ""));
        parts.push((part, takes.trim().parse().ok()?));
        text = rest;
    }
    (!parts.is_empty() && text.trim().is_empty()).then_some(parts)
}

/// Makes one timetable of several, in order of time unless they are to stay `as_written`.
fn merged(parts: &[(Timetable, f64)], as_written: bool) -> Result<Timetable> {
    let every = parts.iter().filter_map(|(part, _)| part.every).reduce(f64::max);
    let mut all = Vec::new();
    for (Timetable { at, every: own, .. }, takes) in parts {
        let repeats = every.map_or(Some(1.0), |every| Some(tidy(every / (*own)?)));
        let Some(repeats) = repeats.filter(|repeats| repeats.fract() == 0.0 && *repeats <= 7.0) else {
            return Err(Error::of(fault!(
                "These departures do not repeat alike.", "这些班次的重复方式不一致。";
                "Write all of them as days of the week, or all as dates.", "请全部写成星期，或全部写成日期。"
            )));
        };
        let times =
            (0..repeats as u32).flat_map(|n| at.iter().map(move |first| first + f64::from(n) * own.unwrap_or(0.0)));
        all.extend(times.map(|time| (time, *takes)));
    }
    all.sort_by(|a, b| if as_written { std::cmp::Ordering::Equal } else { a.0.total_cmp(&b.0) });
    let (at, takes) = all.into_iter().unzip();
    Ok(Timetable { takes: Some(takes), ..Timetable::new(at, every) })
}

impl Timetable {
    pub fn parse(text: &str, calendar: Option<&Calendar>) -> Result<Self> {
        Departures::parse(text)?.timetable(calendar, 0.0)
    }

    /// The text has days or dates wherever those read back to exactly this timetable. It does not say what it is for.
    pub fn text(&self, calendar: Option<&Calendar>) -> Text {
        let dated = |at: &[f64]| match self.every {
            Some(every) => weekly_text(at, every, calendar?),
            None => {
                let dates = at.iter().map(|&time| calendar?.moment(time).map(date_text));
                Some(Text::verbatim(dates.collect::<Option<Vec<_>>>()?.join("; ")))
            }
        };
        let plain = |at: &[f64]| {
            let times: Vec<_> = at.iter().map(f64::to_string).collect();
            let every = self.every.map_or(String::new(), |every| format!(" every {every}"));
            Some(Text::verbatim(format!("at {}{every}", times.join("; "))))
        };
        let written = |words: &dyn Fn(&[f64]) -> Option<Text>| {
            let Some(takes) = &self.takes else { return words(&self.at) };
            let (mut first, mut parts) = (0, Vec::new());
            for run in takes.chunk_by(|a, b| a == b) {
                let (times, takes) = (words(self.at.get(first..first + run.len())?)?, run[0]);
                parts.push(text!("{times} takes {takes}", "{times} 用时 {takes}", times = times));
                first += run.len();
            }
            Some(Text::join(parts, "; ", "; "))
        };
        let reads_back =
            |text: &Text| Self::parse(&text.en, calendar) == Ok(Self { for_pooling: false, ..self.clone() });
        written(&dated).filter(reads_back).or_else(|| written(&plain)).unwrap_or_default()
    }

    /// The whole timetable, for a cell of an exported table.
    pub fn cell_text(&self, calendar: Option<&Calendar>) -> String {
        self.text(calendar).en + if self.for_pooling { FOR_POOLING } else { "" }
    }
}

fn check_day(day: usize, calendar: &Calendar) -> Result<()> {
    if day < calendar.days_per_week {
        return Ok(());
    }
    Err(Error::of(fault!(
        "A departure falls on a weekend, but time is counted in working days.", "有班次在周末，而时间按工作日计。";
        "Leave out Saturday and Sunday, or count time in days or hours.", "请去掉周六和周日，或改按天或小时计时。"
    )))
}

fn plain_times(text: &str) -> Option<Timetable> {
    let text = text.trim_start_matches("at");
    let (at, every) = text.split_once("every").map_or((text, None), |(at, every)| (at, Some(every)));
    let number = |word: &str| word.trim().parse::<f64>().ok().filter(|number| number.is_finite());
    let every = every.map_or(Some(None), |every| number(every).map(Some))?;
    Some(Timetable::new(at.split(';').map(number).collect::<Option<_>>()?, every))
}

fn date(text: &str) -> Result<DateTime> {
    // The library would accept an offset such as +02:00 and then ignore it.
    let is_local = !text.get(10..).unwrap_or_default().contains(['+', '-', '[']);
    text.parse().ok().filter(|_| is_local).ok_or_else(|| {
        let text = quoted(text);
        Error::of(fault!(
            "{text} is not a date in the calendar.", "日历上没有 {text} 这个日期。";
            "Check that the month has that day, and write it as 2027-01-05 22:00.", "请确认该月有这一天，并写成 2027-01-05 22:00。"
        ))
    })
}

/// Reads the time of day that a text in lower case begins with, such as "18:00", "6 pm" or "下午6:00", and gives the rest.
pub fn leading_time(text: &str) -> Option<(Time, &str)> {
    fn number(text: &str) -> Option<(i8, &str)> {
        let (digits, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
        Some((digits.parse().ok()?, rest))
    }
    let before = take(text, &[("上午", 0), ("下午", 12), ("晚上", 12)]);
    let (hour, rest) = number(before.map_or(text, |(_, rest)| rest.trim_start()))?;
    let (minute, rest) = match rest.strip_prefix(':') {
        Some(rest) => {
            number(rest).filter(|(_, after)| rest.len() == after.len() + 2).map(|(n, rest)| (Some(n), rest))?
        }
        None => (None, rest),
    };
    // A spreadsheet adds seconds, which a plan does not count.
    let is_seconds = |c: char| c.is_ascii_digit() || c == '.';
    let rest = rest.strip_prefix(':').map_or(rest, |seconds| seconds.trim_start_matches(is_seconds));
    let after = take(rest.trim_start(), &[("am", 0), ("a.m", 0), ("pm", 12), ("p.m", 12)]);
    let hour = after.or(before).filter(|_| hour <= 12).map_or(hour, |(half, _)| hour % 12 + half);
    let time = match (hour, minute.or(after.map(|_| 0))?) {
        (24, 0) => Time::new(23, 59, 0, 0),
        (hour, minute) => Time::new(hour, minute, 0, 0),
    };
    Some((time.ok()?, after.map_or(rest.strip_prefix('h').unwrap_or(rest), |(_, rest)| rest)))
}

/// The meaning of the first of these words that the text begins with, and the rest of the text.
fn take<'a, T: Copy>(text: &'a str, words: &[(&str, T)]) -> Option<(T, &'a str)> {
    words.iter().find_map(|&(word, meaning)| Some((meaning, text.strip_prefix(word)?)))
}

#[derive(Clone, Copy)]
enum Token {
    /// A first and a last day of the week.
    Days(usize, usize),
    EveryDay,
    Minute(f64),
    Through,
    Filler,
}

fn token(text: &str) -> Option<(Token, &str)> {
    use Token::*;
    let phrases = [
        (EveryDay, "every day,everyday,daily,每天,每日,天天"),
        (Days(0, 4), "weekdays,workdays,working days,business days,工作日"),
        (Days(2, 2), "weds"),
        (Days(6, 6), "周天,星期天"),
        (Through, "to,-,–,~,至,到"),
        (Filler, "at,and,every,每星期,每周,星期,周,和,、,;,/,&,+,."),
    ];
    let mut phrases = phrases.iter().flat_map(|(token, all)| all.split(',').map(|phrase| (*token, phrase)));
    let time =
        leading_time(text).map(|(time, rest)| (Minute(f64::from(time.hour()) * 60.0 + f64::from(time.minute())), rest));
    time.or_else(|| phrases.find_map(|(token, phrase)| Some((token, text.strip_prefix(phrase)?)))).or_else(|| {
        let first = text.chars().next()?;
        let letters = text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len());
        let (word, rest) = text.split_at(letters.max(first.len_utf8()));
        let is_english = |day: usize| word.len() > 1 && (WEEKDAYS[day].to_lowercase() + "s").starts_with(word);
        let day = (0..7).find(|&day| is_english(day) || CHINESE_WEEKDAYS[day] == first).map(|day| Days(day, day));
        Some((day.or((first.is_whitespace() || first == ',').then_some(Filler))?, rest))
    })
}

/// Each run of days goes with the run of times beside it, so "Mon 06:00, Thu 18:00" is two departures.
fn weekly(mut text: &str) -> Option<Vec<(Option<usize>, Option<f64>)>> {
    let mut tokens = Vec::new();
    while !text.is_empty() {
        let next;
        (next, text) = token(text)?;
        match (next, &mut tokens[..]) {
            (Token::Filler, _) => {}
            (Token::Days(from, to), [.., Token::Days(first, last), Token::Through]) if from == to && first == last => {
                *last = to;
                tokens.pop();
            }
            _ => tokens.push(next),
        }
    }
    let is_time = |token: &Token| matches!(token, Token::Minute(_));
    let runs: Vec<_> = tokens.chunk_by(|a, b| is_time(a) == is_time(b)).collect();
    // In "Mon 06:00, Thu" there is no telling when Thursday's leaves.
    if runs.len() != 1 && (runs.is_empty() || runs.len() % 2 == 1) {
        return None;
    }
    let mut departures = Vec::new();
    for pair in runs.chunks(2) {
        let (mut days, mut minutes) = (Vec::new(), Vec::new());
        for token in pair.concat() {
            match token {
                Token::Days(first, last) => days.extend((0..=(last + 7 - first) % 7).map(|n| Some((first + n) % 7))),
                Token::EveryDay => days.push(None),
                Token::Minute(minute) => minutes.push(Some(minute)),
                Token::Through | Token::Filler => return None,
            }
        }
        days.extend(days.is_empty().then_some(None));
        minutes.extend(minutes.is_empty().then_some(None));
        days.sort();
        days.dedup();
        departures.extend(days.iter().flat_map(|&day| minutes.iter().map(move |&minute| (day, minute))));
    }
    Some(departures)
}

/// Describes the first week. Days that have the same times are named together.
fn weekly_text(at: &[f64], every: f64, calendar: &Calendar) -> Option<Text> {
    let repeats = (calendar.days_per_week as f64 * calendar.day() / every).round();
    if !(1.0..=MOST_A_WEEK).contains(&(repeats * at.len() as f64)) {
        return None;
    }
    let times = at.iter().flat_map(|first| (0..repeats as u32).map(move |n| first + f64::from(n) * every));
    let mut by_day = vec![Vec::new(); 7];
    for moment in times.map(|time| calendar.moment(time)).collect::<Option<Vec<_>>>()? {
        by_day[moment.weekday().to_monday_zero_offset() as usize].push(moment.time());
    }
    by_day.iter_mut().for_each(|times| times.sort());
    let shows_times = by_day.iter().flatten().any(|time| calendar.clock(*time).is_some());
    let part = |first: usize| {
        let times = &by_day[first];
        let days: Vec<_> = (0..7).filter(|&day| by_day[day] == *times).collect();
        let name = |&day: &usize| Text { en: WEEKDAYS[day][..3].into(), zh: format!("周{}", CHINESE_WEEKDAYS[day]) };
        let names = match days.len() == calendar.days_per_week {
            true => text!("daily", "每天"),
            false => Text::join(days.iter().map(name), ", ", "、"),
        };
        let clocks = times.iter().filter(|_| shows_times).map(|time| Text::verbatim(clock_text(*time)));
        (days[0] == first && !times.is_empty()).then(|| Text::join([names, Text::join(clocks, ", ", ", ")], " ", " "))
    };
    Some(Text::join((0..7).filter_map(part), "; ", "; "))
}
