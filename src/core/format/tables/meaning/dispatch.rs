//! Timetables, sizes and needs as exported tables have them, and the orders' dates where a plan depends on them.

use super::findings::Findings;
use super::records::Line;
use super::rows::Table;
use crate::core::format::tables::cells::sheet::Row;
use crate::core::format::tables::notation::parse_timetable;
use crate::core::format::tables::units::{Measure, Unit};
use crate::core::model::{Calendar, InstanceFile, Timetable, tidy};
use crate::core::text::{quoted, text};
use jiff::civil::DateTime;
use std::collections::BTreeMap;

/// Departures go on for this long after the last order is ready, if some order has no deadline.
const DAYS_WITH_NO_DEADLINE: f64 = 28.0;

impl Table<'_> {
    /// Each key and field of the columns such as `sizes:pallets`.
    pub fn keyed<'a>(&'a self, name: &'a str) -> impl Iterator<Item = (String, &'a str)> {
        self.columns
            .keys()
            .filter_map(move |&field| Some((field.strip_prefix(name)?.strip_prefix(':')?.to_owned(), field)))
    }

    pub fn measures(&self, row: &Row, name: &str, findings: &mut Findings) -> BTreeMap<String, f64> {
        self.keyed(name).filter_map(|(key, field)| Some((key, self.figure(row, field, findings).number()?))).collect()
    }

    pub fn timetable(&self, row: &Row, findings: &mut Findings) -> Option<Timetable> {
        let words = self.word(row, "departures")?;
        parse_timetable(&words).or_else(|| {
            let (words, remedy) =
                (quoted(&words), text!("Write it as: at 6; 18 every 24.", "请写成：at 6; 18 every 24。"));
            findings.report(
                self.place(row, "departures"),
                text!("{words} is not a timetable.", "{words} 不是时刻表。"),
                remedy,
            );
            None
        })
    }

    /// Exported tables give it as a time, like the instance file, unless a date has been typed there.
    pub fn ready_as_time(&self, row: &Row, findings: &mut Findings) -> Option<f64> {
        let is_date = self.word(row, "ready").is_some_and(|word| word.matches(['-', '/', '.']).count() > 1);
        (findings.exported && !is_date).then(|| self.figure(row, "ready", findings).number())?
    }

    fn ready_as_date(&self, row: &Row, findings: &mut Findings) -> Option<DateTime> {
        if self.ready_as_time(row, findings).is_some() {
            return None;
        }
        let (day, time) = self.date(row, "ready", findings)?;
        // As for the deadline, a time of day counts only if a due date has one too.
        let counts = self.date(row, "due", findings).is_none_or(|(_, time)| time.is_some());
        Some(day.to_datetime(time.filter(|_| counts).unwrap_or_default()))
    }
}

/// Gives tasks their `ready` if there are timetables, or if loads that are ready at different times could be pooled.
pub fn date_tasks(file: &mut InstanceFile, orders: &[Line], findings: &mut Findings) {
    let (is_timed, pooled) = (file.timetables().any(|timetable| timetable.is_some()), file.pooled_edges());
    if !is_timed && !pooled.contains(&true) {
        return;
    }
    let dates: Vec<_> = orders.iter().map(|(table, row)| table.ready_as_date(row, findings)).collect();
    let known = || dates.iter().flatten().copied();
    let Some(first) = known().min().filter(|first| is_timed || known().any(|date| date != *first)) else { return };
    let day = Unit::named("d").map_or(1.0, |day| findings.factor(day, || orders[0].0.place(orders[0].1, "ready")));
    file.start.get_or_insert_with(|| format!("{}T00:00", first.date()));
    if Calendar::of(file).is_none() {
        file.time_unit = findings.measures.of(Measure::Time).map(|unit| unit.symbol.into());
    }
    let Some(calendar) = Calendar::of(file) else { return };
    for ((task, date), (table, row)) in file.tasks.iter_mut().zip(&dates).zip(orders) {
        // An order with only a due date counts its deadline from the day of planning.
        let planned = || table.word(row, "due").map(|_| findings.planning_day().at(0, 0, 0, 0).max(first));
        task.ready = date.or_else(planned).map(|date| calendar.time_of(date)).or(task.ready);
        if task.ready.is_some_and(|ready| ready < 0.0) {
            findings.report(
                table.place(row, "ready"),
                text!("The order is ready before the timetables begin.", "订单的就绪时间早于时刻表的开始时间。"),
                text!("Give the instance an earlier start.", "请将算例的开始时间提前。"),
            );
        }
    }
    let readies = || file.tasks.iter().filter_map(|task| task.ready);
    let (last_ready, time_of_day) =
        (readies().fold(0.0, f64::max), tidy(readies().map(|ready| ready % day).fold(0.0, f64::max)));
    let lacking: Vec<_> =
        file.timetables().zip(pooled).map(|(timetable, pooled)| pooled && timetable.is_none()).collect();
    for (edge, _) in file.edges.iter_mut().zip(&lacking).filter(|(_, lacks)| **lacks) {
        edge.departures = Some(Timetable { at: vec![time_of_day], every: Some(day) });
    }
    if lacking.contains(&true) {
        findings.note(text!(
"Orders are ready on different dates, so each pooled lane was taken to leave once a day, first {first}. Only loads on one departure are pooled.",
"各订单的就绪日期不同，因此假定每条拼货线路每天发一班，首班在{first}。只有同一班次的货物才拼货。",
first = file.when(time_of_day)));
    }
    if file.horizon.is_none() && file.tasks.iter().any(|task| task.deadline.is_none()) {
        file.horizon = Some(file.last_repeat().max(last_ready + DAYS_WITH_NO_DEADLINE * day));
        findings.note(text!(
            "Some orders have no deadline. The last departures are {last}.",
            "有些订单没有时限。末班在{last}。",
            last = file.when(file.last_repeat())
        ));
    }
}
