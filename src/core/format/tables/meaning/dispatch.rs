//! Orders' dates as deadlines and ready times, and days of departure as timetables.

use super::ledger::Ledger;
use super::prelude::*;
use super::table::Line;
use crate::core::format::tables::cells::dates::weekly;
use crate::core::format::tables::notation::parse_timetable;
use crate::core::model::{Calendar, Timetable};
use crate::core::text::fault;
use jiff::ToSpan;
use jiff::civil::{Date, DateTime, Time};

/// Departures go on for this long after the last order is ready, if some order has no deadline.
const DAYS_WITH_NO_DEADLINE: f64 = 28.0;
pub const WORKING_DAYS: &str = "working days";

/// A timetable in the notation of the instance. Days of the week wait until the calendar is known.
pub fn timetable((table, row): Line, ledger: &mut Ledger) -> Option<Timetable> {
    let words = table.word(row, Role::Departures).filter(|words| !means_none(words) && weekly(words).is_none())?;
    parse_timetable(&words).or_else(|| {
        let (words, place) = (quoted(&words), table.cell_place(row, table.column(Role::Departures)));
        ledger.report(place, fault!("{words} is not a timetable.", "{words} 不是时刻表。"; "Write it as Mon/Thu 18:00, or as daily.", "请写成“周一、周四 18:00”或“每天”。"));
        None
    })
}

/// The days from one moment until another, by the clock that the rates use.
fn days_between(from: DateTime, until: DateTime, ledger: &Ledger) -> f64 {
    let working = || InstanceFile {
        start: Some(from.to_string()),
        time_unit: Some(WORKING_DAYS.into()),
        ..InstanceFile::default()
    };
    // What is due at a weekend must be there by Friday.
    let until = until.saturating_sub(
        (until.weekday().to_monday_zero_offset() - 4).max(0).days() * i64::from(ledger.measures.skips_weekends),
    );
    match ledger.measures.skips_weekends.then(|| Calendar::of(&working())).flatten() {
        Some(calendar) => calendar.time_of(until).max(0.0),
        None => until.duration_since(from).as_secs_f64() / 86_400.0,
    }
}

/// When the order is ready, if it says, and its deadline. `has_hours` is whether anything can arrive in mid-day.
fn dates((table, row): Line, has_hours: bool, ledger: &mut Ledger) -> (Option<DateTime>, Option<f64>) {
    let (ready, due) = (table.date(row, Role::Ready, ledger), table.date(row, Role::Due, ledger));
    let (Some((due, due_time)), Some(column)) = (due, table.column(Role::Due)) else {
        return (ready.map(|(day, time)| day.to_datetime(time.unwrap_or_default())), None);
    };
    let (start, start_time) = ready.unwrap_or_else(|| (ledger.planning_day(), None));
    let (spot, told) =
        (|| table.spot(&[row], &[table.all(&[Role::Ready]), vec![column]].concat()), ledger.answers.due_by_evening);
    if has_hours && due_time.is_none() && told.is_none() && due > start && ledger.is_new("due".into()) {
        let replies = [
            (text!("At any time that day", "当天任何时间"), "end-of-day"),
            (text!("When that day begins", "当天开始之前"), "start-of-day"),
        ];
        let cause = text!("By when on its due date must an order arrive?", "订单须在到期日的什么时间之前送达？");
        ledger.doubt(spot(), cause, replies.map(|(label, when)| Reply::new(label, "due", when)).into());
    }
    // Where both are whole days, the time at which it is ready does not count.
    let due_time = due_time.or((has_hours && told.unwrap_or(due == start)).then(|| Time::constant(23, 59, 0, 0)));
    let (from, until) = (
        start.to_datetime(due_time.and(start_time).unwrap_or_default()),
        due.to_datetime(due_time.unwrap_or_default()),
    );
    if until < from {
        let cause = text!(
            "The order is due on {due}, before it is ready on {start}.",
            "订单应于 {due} 送达，早于可发货的 {start}。"
        );
        let replies = vec![
            Reply::typed(text!("Plan for another day (as 2027-01-04)", "改按另一天计划（如 2027-01-04）"), "date", ""),
            table.dismissing(&[column]).saying(text!("Plan with no deadlines", "不设时限")),
        ];
        match ready {
            None => drop(ledger.ask(spot(), cause, replies)),
            Some(_) => ledger.report(
                table.cell_place(row, Some(column)),
                (cause, text!("Mend one of the two dates.", "请修正其中一个日期。")),
            ),
        }
    }
    let day = Unit::named("d").map_or(1.0, |day| ledger.factor(day, spot));
    (ready.map(|_| from), Some(tidy(days_between(from, until, ledger).max(0.0) * day)))
}

/// Gives tasks their deadlines. They get `ready` too if there are timetables, if loads that are ready at different times
/// could be pooled, or for the page. `offers` has a row of each edge.
pub fn date_tasks(file: &mut InstanceFile, orders: &[Line], offers: &[Line], ledger: &mut Ledger) {
    let size = ledger.measures.of(Measure::Time).map_or(1.0, |unit| unit.size / 1440.0);
    let times = file.edges.iter().map(|edge| &edge.time).chain(file.nodes.iter().map(|node| &node.time)).flatten();
    let departures =
        file.timetables().flatten().flat_map(|timetable| timetable.at.iter().copied().chain(timetable.every));
    let days = |&(table, row): &Line| weekly(&table.word(row, Role::Departures)?);
    let has_hours = times.filter_map(|time| time.of("")).chain(departures).any(|time| tidy(time * size).fract() != 0.0)
        || offers.iter().filter_map(days).any(|(_, time)| time.is_some_and(|time| time != Time::midnight()));
    let mut readies = Vec::new();
    for (task, &(table, row)) in file.tasks.iter_mut().zip(orders) {
        // Exported tables give it as a time, like the instance file, unless a date has been typed there.
        let is_time = ledger.exported
            && table.word(row, Role::Ready).is_some_and(|word| word.matches(['-', '/', '.']).count() < 2);
        task.ready = is_time.then(|| table.number(row, Role::Ready, ledger)).flatten();
        let (ready, deadline) = if is_time { (None, None) } else { dates((table, row), has_hours, ledger) };
        task.deadline = task.deadline.or(deadline);
        readies.push(ready);
    }
    let week = if ledger.measures.skips_weekends { 5 } else { 7 };
    let weeks: Vec<_> = offers
        .iter()
        .map(|offer| days(offer).filter(|(days, time)| time.is_some() || days[..week].contains(&false)))
        .collect();
    let (had_timetables, pooled) = (file.timetables().any(|timetable| timetable.is_some()), file.pooled_edges());
    let Some(first) = readies.iter().flatten().min().copied() else { return };
    let is_staggered = pooled.contains(&true) && readies.iter().flatten().any(|ready| *ready != first);
    if !(had_timetables || weeks.iter().any(Option::is_some) || is_staggered || ledger.answers.is_for_page) {
        return;
    }
    let day = Unit::named("d")
        .map_or(1.0, |day| ledger.factor(day, || orders[0].0.spot(&[], &orders[0].0.all(&[Role::Ready]))));
    file.start =
        file.start.take().filter(|_| had_timetables || ledger.exported).or(Some(format!("{}T00:00", first.date())));
    if Calendar::of(file).is_none() {
        file.time_unit = time_unit(ledger);
    }
    let Some(calendar) = Calendar::of(file) else { return };
    for ((task, ready), (table, row)) in file.tasks.iter_mut().zip(&readies).zip(orders) {
        // An order with only a due date counts its deadline from the day of planning.
        let planned = || table.word(row, Role::Due).map(|_| ledger.planning_day().at(0, 0, 0, 0));
        if let Some(time) = ready.or_else(planned).map(|moment| calendar.time_of(moment)) {
            let early = if ready.is_none() { time.min(0.0) } else { 0.0 };
            (task.ready, task.deadline) =
                (Some(time - early), task.deadline.map(|deadline| (deadline + early).max(0.0)));
        }
        if task.ready.is_some_and(|ready| ready < 0.0) {
            ledger.report(
                table.cell_place(row, table.column(Role::Ready)),
                fault!(
                    "The order is ready before the timetables begin.", "订单的就绪时间早于时刻表的开始时间。";
                    "Import the rates again with these orders.", "请连同这些订单重新导入运价。"
                ),
            );
        }
    }
    // With no time of its own, a lane leaves when the day's last load can.
    let handling: HashMap<_, _> = file.nodes.iter().filter_map(|node| Some((&node.id, node.time.as_ref()?))).collect();
    let sets_out = file.tasks.iter().filter_map(|task| {
        Some(task.ready? + handling.get(&task.from).and_then(|time| time.of(&task.id)).unwrap_or(0.0))
    });
    let (time_of_day, begins) = (
        tidy(sets_out.map(|time| time % day).fold(0.0, f64::max)),
        calendar.moment(0.0).map_or(first.date(), Date::from),
    );
    for (edge, (days, time)) in file.edges.iter_mut().zip(weeks).filter_map(|(edge, week)| Some((edge, week?))) {
        let dates = begins.series(1.day()).take(7).filter(|date| days[date.weekday().to_monday_zero_offset() as usize]);
        let mut at: Vec<_> = dates
            .map(|date| {
                tidy(calendar.time_of(date.to_datetime(time.unwrap_or_default())) + time.map_or(time_of_day, |_| 0.0))
            })
            .collect();
        at.dedup();
        edge.departures = Some(Timetable { at, every: Some(week as f64 * day) });
    }
    let lacking: Vec<_> =
        file.timetables().zip(pooled).map(|(timetable, pooled)| pooled && timetable.is_none()).collect();
    for (edge, _) in file.edges.iter_mut().zip(&lacking).filter(|(_, lacks)| **lacks) {
        edge.departures = Some(Timetable { at: vec![time_of_day], every: Some(day) });
    }
    if lacking.contains(&true) {
        ledger.note(text!(
            "Orders are ready on different dates, so each pooled lane was taken to leave once a day, first {first}. Only loads on one departure are pooled.",
            "各订单的就绪日期不同，因此假定每条拼货线路每天发一班，首班在{first}。只有同一班次的货物才拼货。",
            first = file.when(time_of_day)
        ));
    }
    let last_ready = file.tasks.iter().filter_map(|task| task.ready).fold(0.0, f64::max);
    let is_open_ended =
        file.tasks.iter().any(|task| task.deadline.is_none()) && file.timetables().any(|timetable| timetable.is_some());
    if file.horizon.is_none_or(|horizon| horizon < last_ready) {
        file.horizon = None;
        file.horizon = is_open_ended.then(|| file.last_repeat().max(last_ready + DAYS_WITH_NO_DEADLINE * day));
        let note = text!(
            "Some orders have no deadline. The last departures are {last}.",
            "有些订单没有时限。末班在{last}。",
            last = file.when(file.last_repeat())
        );
        is_open_ended.then(|| ledger.note(note));
    }
}

pub fn time_unit(ledger: &Ledger) -> Option<String> {
    let unit = ledger.measures.of(Measure::Time)?;
    Some(if ledger.measures.skips_weekends { WORKING_DAYS } else { unit.symbol }.into())
}
