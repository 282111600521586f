//! Reads the dates of all the tables in one order of day and month.

use super::findings::Findings;
use super::rows::Table;
use crate::core::format::tables::Reply;
use crate::core::format::tables::cells::dates::{WrittenDate, today};
use crate::core::format::tables::cells::sheet::{Cell, Row};
use crate::core::format::tables::words::{means_no_limit, means_none};
use crate::core::text::{quoted, text};
use jiff::civil::{Date, Time};

pub const DATE_FIELDS: &str = "ready due valid_from valid_to";

/// Whether any date shows beyond doubt that the month comes first, and that the day does.
#[derive(Default)]
pub struct Calendar([bool; 2]);

impl Calendar {
    pub fn see<'a>(&mut self, cells: impl Iterator<Item = &'a Cell>) {
        cells.filter_map(|cell| WrittenDate::of(cell)?.order()).for_each(|order| self.0[usize::from(order)] = true);
    }
}

impl Findings<'_> {
    pub fn planning_day(&mut self) -> Date {
        self.answers.date.unwrap_or_else(|| {
            let day = today();
            self.note(text!("The day of planning was taken to be today, {day}.", "计划日期按今天（{day}）计。"));
            day
        })
    }
}

impl Table<'_> {
    pub fn date(&self, row: &Row, field: &str, findings: &mut Findings) -> Option<(Date, Option<Time>)> {
        let word = self.word(row, field).filter(|word| !means_none(word) && !means_no_limit(word))?;
        let Some(written) = WrittenDate::of(row.cell(self.columns[field][0])) else {
            let word = quoted(&word);
            let remedy = text!("Write it as 2027-01-04.", "请写成 2027-01-04。");
            findings.report(self.place(row, field), text!("{word} is not a date.", "{word} 不是日期。"), remedy);
            return None;
        };
        let [month_first, day_first] = findings.calendar.0;
        let day = written.day(findings.answers.day_first.or((month_first != day_first).then_some(day_first)));
        if day.is_none() {
            let reply = |first, order| {
                let day = written.day(Some(first)).unwrap_or_default();
                let (name, month) = (day.strftime("%-d %B %Y"), day.strftime("%Y年%-m月%-d日"));
                Reply::new(text!("{name}", "{month}"), "dates", order)
            };
            let word = quoted(&word);
            let replies = vec![reply(true, "day-first"), reply(false, "month-first")];
            findings.ask("dates", self.place(row, field), text!("Which day is {word}?", "{word} 是哪一天？"), replies);
        }
        Some((day?, written.time))
    }
}
