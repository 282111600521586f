//! An instance's times as local dates, and back.

use super::{InstanceFile, Timetable, tidy};
use crate::core::text::{Text, fault, figure, quoted, text};
use crate::{Error, Result};
use jiff::SignedDuration;
use jiff::civil::{DateTime, Time};

/// The minutes in a day.
pub const DAY: f64 = 1440.0;
/// The units of time that dates can be counted in: their minutes, the days of their week, and their spellings.
const UNITS: [(f64, usize, &str); 5] = [
    (1.0, 7, "min,mins,minute,minutes,分钟,分"),
    (60.0, 7, "h,hr,hrs,hour,hours,小时,时"),
    (DAY, 7, "d,day,days,天,日"),
    (DAY, 5, "working days,working day,business days,工作日"),
    (7.0 * DAY, 7, "wk,week,weeks,周"),
];
pub const CHINESE_WEEKDAYS: [char; 7] = ['一', '二', '三', '四', '五', '六', '日'];
pub const WEEKDAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// Counts minutes from the Monday on which the first week begins.
#[derive(Clone, Copy)]
pub struct Calendar {
    monday: DateTime,
    start: f64,
    minutes_per_unit: f64,
    /// This is 5 if the clock stops at weekends.
    pub days_per_week: usize,
}

pub fn parse_start(text: &str) -> Option<DateTime> {
    text.parse().ok().filter(|start: &DateTime| (1..9000).contains(&start.year()))
}

pub fn not_a_start(text: &str) -> (Text, Text) {
    let text = quoted(text);
    fault!("{text} is not a local date and time.", "{text} 不是本地日期和时间。"; "Write it as 2027-01-04T06:00.", "请写成 2027-01-04T06:00。")
}

fn unit_named(name: &str) -> Option<(f64, usize, &'static str)> {
    let name = name.trim().to_lowercase();
    UNITS.into_iter().find(|(.., names)| names.split(',').any(|known| known == name))
}

/// How many of this unit of time make a day, if the unit is known.
pub fn length_of_day(unit: &str) -> Option<f64> {
    unit_named(unit).map(|(minutes, ..)| DAY / minutes)
}

pub fn clock_text(time: Time) -> String {
    format!("{:02}:{:02}", time.hour(), time.minute())
}

/// Such as "2027-01-05 22:00", or at midnight "2027-01-05".
pub fn date_text(moment: DateTime) -> String {
    format!("{} {}", moment.date(), clock_text(moment.time())).replace(" 00:00", "")
}

impl Calendar {
    /// There is no calendar unless the start is a date, and the unit is one that dates can be counted in.
    pub fn new(start: &str, unit: &str) -> Option<Self> {
        let (start, (minutes_per_unit, days_per_week, _)) = (parse_start(start)?, unit_named(unit)?);
        let days_in = SignedDuration::from_hours(24 * i64::from(start.weekday().to_monday_zero_offset()));
        let monday = start.start_of_day().checked_sub(days_in).ok()?;
        let calendar = Self { monday, start: 0.0, minutes_per_unit, days_per_week };
        Some(Self { start: calendar.minutes_until(start), ..calendar })
    }

    pub fn of(file: &InstanceFile) -> Option<Self> {
        Self::new(file.start.as_deref()?, file.time_unit.as_deref()?)
    }

    pub fn required(calendar: Option<&Self>) -> Result<&Self> {
        calendar.ok_or_else(|| {
            Error::of(fault!(
                "Days and dates need a calendar, and the instance has none yet.", "星期和日期需要日历，而算例还没有日历。";
                "Give it a start and a time unit such as h. Or write plain times: 6, or for a timetable at 6; 18 every 24.",
                "请设置开始时间和时间单位（如 小时）；或直接写时间：如 6，时刻表则如 at 6; 18 every 24。"
            ))
        })
    }

    /// The length of a day, in the instance's unit.
    pub fn day(&self) -> f64 {
        DAY / self.minutes_per_unit
    }

    fn minutes_per_week(&self) -> f64 {
        self.days_per_week as f64 * DAY
    }

    fn minutes_until(&self, moment: DateTime) -> f64 {
        let (minutes, week) = (moment.duration_since(self.monday).as_secs_f64() / 60.0, self.minutes_per_week());
        (minutes / (7.0 * DAY)).floor() * week + minutes.rem_euclid(7.0 * DAY).min(week)
    }

    pub fn time_of(&self, moment: DateTime) -> f64 {
        tidy((self.minutes_until(moment) - self.start) / self.minutes_per_unit)
    }

    /// Converts a moment to the instance's time, and refuses one before the start.
    pub fn time_from_start(&self, moment: DateTime) -> Result<f64> {
        Some(self.time_of(moment)).filter(|time| *time >= 0.0).ok_or_else(|| {
            let date = date_text(moment);
            Error::of(fault!(
                "{date} is before the start.", "{date} 早于开始时间。";
                "Give a later date, or make the instance's start earlier.", "请改用更晚的日期，或将算例的开始时间提前。"
            ))
        })
    }

    /// Rounds to the minute. A time beyond the year 9999 has no moment.
    pub fn moment(&self, time: f64) -> Option<DateTime> {
        let (counted, week) = ((self.start + time * self.minutes_per_unit).round(), self.minutes_per_week());
        let minutes = (counted / week).floor() * 7.0 * DAY + counted.rem_euclid(week);
        self.monday.checked_add(SignedDuration::try_from_secs_f64(60.0 * minutes).ok()?).ok()
    }

    /// The minutes from midnight until a time.
    pub fn minute_of_day(&self, time: f64) -> f64 {
        (self.start + time * self.minutes_per_unit).rem_euclid(DAY)
    }

    /// A time of day as people are shown it. Midnight goes without saying where time is counted in days or weeks.
    pub fn clock(&self, time: Time) -> Option<String> {
        (self.minutes_per_unit < DAY || time != Time::midnight()).then(|| clock_text(time))
    }

    /// The timetable that leaves these minutes after each Monday begins. It repeats daily if all days are alike.
    pub fn each_week(&self, minutes: &[f64]) -> Timetable {
        let [daily, weekly] = [DAY, self.minutes_per_week()].map(|period| {
            let time = |minute: &f64| tidy((minute - self.start).rem_euclid(period) / self.minutes_per_unit);
            let mut at: Vec<_> = minutes.iter().map(time).collect();
            at.sort_by(f64::total_cmp);
            at.dedup();
            Timetable::new(at, Some(tidy(period / self.minutes_per_unit)))
        });
        if daily.at.len() * self.days_per_week == weekly.at.len() { daily } else { weekly }
    }
}

impl InstanceFile {
    /// The time as the clocks at a place show it. With no calendar it stays as it is.
    pub fn local(&self, time: f64, place: &str) -> f64 {
        let offset = || self.nodes.iter().find(|node| node.offset.is_some() && node.id == place)?.offset;
        time + self.start.as_ref().and_then(|_| offset()).unwrap_or(0.0)
    }

    /// Such as "on Tuesday 5 January at 22:00", or with no calendar "at 46 h".
    pub fn when(&self, time: f64) -> Text {
        let Some((calendar, moment)) = Calendar::of(self).and_then(|calendar| Some((calendar, calendar.moment(time)?)))
        else {
            let time = figure(time);
            return match &self.time_unit {
                Some(unit) => text!("at {time} {unit}", "第 {time} {unit}"),
                None => text!("at time {time}", "时刻 {time}"),
            };
        };
        let (weekday, month, day) = (moment.weekday().to_monday_zero_offset() as usize, moment.month(), moment.day());
        let (name, month_name, chinese) = (WEEKDAYS[weekday], MONTHS[month as usize - 1], CHINESE_WEEKDAYS[weekday]);
        let date = text!("on {name} {day} {month_name}", "{month}月{day}日（周{chinese}）");
        match calendar.clock(moment.time()) {
            Some(clock) => text!("{date} at {clock}", "{date}{clock}", date = date),
            None => date,
        }
    }

    /// A time as a cell of a report, such as "2027-01-05 22:00", if there is a calendar.
    pub fn date(&self, time: f64) -> Option<String> {
        let moment = Calendar::of(self)?.moment(time)?;
        Some(format!("{} {}", moment.date(), clock_text(moment.time())))
    }
}
