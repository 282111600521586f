//! Times as dates, for people.

use super::InstanceFile;
use crate::core::text::{Text, figure, text};
use jiff::SignedDuration;
use jiff::civil::DateTime;

const DAY: f64 = 1440.0;
/// The units of time that dates can be counted in: their minutes, whether they skip weekends, and their spellings.
const UNITS: [(f64, bool, &str); 5] = [
    (1.0, false, "min,mins,minute,minutes,分钟,分"),
    (60.0, false, "h,hr,hrs,hour,hours,小时,时"),
    (DAY, false, "d,day,days,天,日"),
    (DAY, true, "working days,working day,business days,工作日"),
    (7.0 * DAY, false, "wk,week,weeks,周"),
];
const WEEKDAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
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
    /// Those that the clock counts.
    minutes_per_week: f64,
}

pub fn parse_start(text: &str) -> Option<DateTime> {
    text.parse().ok().filter(|start: &DateTime| (1..9000).contains(&start.year()))
}

impl Calendar {
    /// Nothing unless the instance has a start, and a unit of time that dates can be counted in.
    pub fn of(file: &InstanceFile) -> Option<Self> {
        let (start, unit) = (parse_start(file.start.as_deref()?)?, file.time_unit.as_deref()?.trim().to_lowercase());
        let (minutes_per_unit, skips, _) =
            UNITS.into_iter().find(|(.., names)| names.split(',').any(|name| name == unit))?;
        let days_in = SignedDuration::from_hours(24 * i64::from(start.weekday().to_monday_zero_offset()));
        let monday = start.start_of_day().checked_sub(days_in).ok()?;
        let calendar =
            Self { monday, start: 0.0, minutes_per_unit, minutes_per_week: DAY * if skips { 5.0 } else { 7.0 } };
        Some(Self { start: calendar.minutes_until(start), ..calendar })
    }

    fn minutes_until(&self, moment: DateTime) -> f64 {
        let minutes = moment.duration_since(self.monday).as_secs_f64() / 60.0;
        (minutes / (7.0 * DAY)).floor() * self.minutes_per_week
            + minutes.rem_euclid(7.0 * DAY).min(self.minutes_per_week)
    }

    #[cfg(feature = "tables")]
    pub fn time_of(&self, moment: DateTime) -> f64 {
        super::tidy((self.minutes_until(moment) - self.start) / self.minutes_per_unit)
    }

    /// To the minute. Nothing if it lies beyond the calendar.
    pub fn moment(&self, time: f64) -> Option<DateTime> {
        let counted = (self.start + time * self.minutes_per_unit).round();
        let minutes = (counted / self.minutes_per_week).floor() * 7.0 * DAY + counted.rem_euclid(self.minutes_per_week);
        self.monday.checked_add(SignedDuration::try_from_secs_f64(60.0 * minutes).ok()?).ok()
    }
}

impl InstanceFile {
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
        let (name, month_name, chinese) =
            (WEEKDAYS[weekday], MONTHS[month as usize - 1], "一二三四五六日".chars().nth(weekday).unwrap_or_default());
        let date = text!("on {name} {day} {month_name}", "{month}月{day}日（周{chinese}）");
        let clock = format!("{:02}:{:02}", moment.hour(), moment.minute());
        match calendar.minutes_per_unit >= DAY && clock == "00:00" {
            true => date,
            false => text!("{date} at {clock}", "{date}{clock}", date = date),
        }
    }

    /// For a table: such as "2027-01-05 22:00". Nothing with no calendar.
    pub fn date(&self, time: f64) -> Option<String> {
        let moment = Calendar::of(self)?.moment(time)?;
        Some(format!("{} {:02}:{:02}", moment.date(), moment.hour(), moment.minute()))
    }
}
