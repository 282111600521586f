//! Orders' dates as deadlines and ready times, and days of departure as timetables.

use super::zones::Zones;
use crate::Result;
use crate::core::format::tables::prelude::*;
use crate::core::format::timetable::Departures;
use crate::core::model::{Calendar, Timetable};
use jiff::ToSpan;
use jiff::civil::{DateTime, Time};

pub const WORKING_DAYS: &str = "working days";

/// Reports a failure at the row's cell of departures.
fn reported<T>(result: Result<T>, (table, row): Line, ledger: &mut Ledger) -> Option<T> {
    for Problem { cause, remedy, .. } in result.as_ref().err().into_iter().flat_map(|error| error.problems.clone()) {
        ledger.report(table.cell_place(row, table.column(Role::Departures)), (cause, remedy));
    }
    result.ok()
}

/// A time that is written as a count of days or hours from some start.
fn count((table, row): Line, role: Role, ledger: &mut Ledger) -> Option<f64> {
    let column =
        table.column(role).filter(|&column| WrittenDate::of(row.cell(column)).is_none() && !ledger.exported)?;
    let unit = table.header(column).unit(Measure::Time);
    Some(
        rough_number(row.cell(column))?
            * unit.map_or(1.0, |unit| ledger.factor(unit, || table.spot(&[row], &[column]))),
    )
}

fn moment((table, row): Line, role: Role, ledger: &mut Ledger) -> Option<(DateTime, Option<i32>)> {
    table.date(row, role, ledger).map(|(day, time, offset)| (day.to_datetime(time.unwrap_or_default()), offset))
}

/// What a sailing takes, by when its row says that it leaves and arrives.
fn sailing_time(line: Line, edge: &Edge, zones: &Zones, ledger: &mut Ledger) -> Option<f64> {
    line.0.word(line.1, Role::Arrives)?;
    if let [Some(leaves), Some(arrives)] = [Role::Departures, Role::Arrives].map(|role| count(line, role, ledger)) {
        return Some(tidy(arrives - leaves));
    }
    let mut on_clock = |role, place| {
        moment(line, role, ledger).map(|(at, offset)| at.saturating_add(zones.shift(place, offset).minutes()))
    };
    let days = on_clock(Role::Arrives, &edge.to)?.duration_since(on_clock(Role::Departures, &edge.from)?).as_secs_f64()
        / 86_400.0;
    Some(tidy(days * ledger.factor(Unit::named("d")?, || line.0.spot(&[line.1], &[]))))
}

fn departures(line @ (table, row): Line, ledger: &mut Ledger) -> Option<Departures> {
    let days = table.word(row, Role::Departures).filter(|words| !means_none(words));
    if let Some(at) = count(line, Role::Departures, ledger) {
        return Some(Departures::Times(Timetable::new(vec![at], None)));
    } else if days.as_deref().and_then(WrittenDate::parse).is_some() && !ledger.exported {
        return Some(Departures::Dates(vec![moment(line, Role::Departures, ledger)?.0]));
    }
    let words = days.into_iter().chain(table.word(row, Role::DepartureTime)).reduce(|days, time| days + " " + &time)?;
    let departures = reported(Departures::parse(&words), line, ledger)?;
    // On a rate card, every day with no time of day means that the lane leaves whenever a load is there.
    let is_open = |day| matches!(&departures, Departures::Weekly(all) if all.contains(&(Some(day), None)) || all.contains(&(None, None)));
    let week = if ledger.measures.skips_weekends { 5 } else { 7 };
    (ledger.exported || !(0..week).all(is_open)).then_some(departures)
}

/// Counts the days from one moment until another, by the clock that the rates use.
fn days_between(from: DateTime, until: DateTime, ledger: &Ledger) -> f64 {
    // What is due at a weekend must be there by Friday.
    let until = until.saturating_sub(
        (until.weekday().to_monday_zero_offset() - 4).max(0).days() * i64::from(ledger.measures.skips_weekends),
    );
    match ledger.measures.skips_weekends.then(|| Calendar::new(&from.to_string(), WORKING_DAYS)).flatten() {
        Some(calendar) => calendar.time_of(until).max(0.0),
        None => until.duration_since(from).as_secs_f64() / 86_400.0,
    }
}

/// Returns when the order is ready, if it says, and its deadline. `has_hours` is whether anything can arrive in mid-day.
fn dates(
    (table, row): Line,
    task: &Task,
    has_hours: bool,
    zones: &Zones,
    ledger: &mut Ledger,
) -> (Option<DateTime>, Option<f64>) {
    let (ready, due) = (table.date(row, Role::Ready, ledger), table.date(row, Role::Due, ledger));
    // A whole day is the same day everywhere, unless hours count.
    let on_clock = |day: Date, time: Option<Time>, place, offset| {
        let shift = if has_hours || time.is_some() { zones.shift(place, offset) } else { 0 };
        day.to_datetime(time.unwrap_or_default()).saturating_add(shift.minutes())
    };
    let (Some((due, due_time, due_offset)), Some(column)) = (due, table.column(Role::Due)) else {
        return (ready.map(|(day, time, offset)| on_clock(day, time, &task.from, offset)), None);
    };
    let (start, start_time, start_offset) = ready.unwrap_or_else(|| (ledger.planning_day(), None, None));
    let (spot, told) =
        (|| table.spot(&[row], &[table.all(&[Role::Ready]), vec![column]].concat()), ledger.answers.due_by_evening);
    if has_hours && due_time.is_none() && told.is_none() && due > start && ledger.is_new("due".into()) {
        let replies = [
            (text!("At any time that day", "当天任何时间"), "end-of-day"),
            (text!("When that day begins", "当天开始之前"), "start-of-day"),
        ];
        let cause = text!("By when on its due date must an order arrive?", "订单须在到期日的什么时间之前送达？");
        ledger.ask(spot(), cause, replies.map(|(label, when)| Reply::new(label, "due", when)).into());
    }
    // Where both are whole days, the time at which it is ready does not count.
    let due_time = due_time.or((has_hours && told.unwrap_or(due == start)).then(|| Time::constant(23, 59, 0, 0)));
    let (from, until) = (
        on_clock(start, due_time.and(start_time), &task.from, start_offset),
        on_clock(due, due_time, &task.to, due_offset),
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

/// Gives tasks their deadlines, and edges, providers and the instance their timetables, from `rows` in that order.
/// Tasks get `ready` too if there are timetables, if loads that are ready at different times could be pooled, or for the page.
pub fn read(file: &mut InstanceFile, orders: &[Line], rows: [&[Line]; 3], zones: &Zones, ledger: &mut Ledger) {
    for (edge, &line) in file.edges.iter_mut().zip(rows[0]) {
        edge.time = sailing_time(line, edge, zones, ledger).map(PerTask::from).or(edge.time.take());
    }
    let written = rows.map(|lines| lines.iter().map(|&line| departures(line, ledger)).collect::<Vec<_>>());
    let all: Vec<_> = written.iter().flatten().flatten().collect();
    let (has_hours, tasks) = (has_hours(file, &all, ledger), file.tasks.iter_mut().zip(orders));
    let readies: Vec<_> = tasks.map(|(task, &order)| set_deadline(task, order, has_hours, zones, ledger)).collect();
    let are_tasks_dated = set_start(file, &Vec::from_iter(readies.iter().flatten().copied()), &all, ledger);
    let calendar = Calendar::of(file);
    if let Some(calendar) = calendar.filter(|_| are_tasks_dated) {
        let tasks = file.tasks.iter_mut().zip(orders).zip(readies);
        tasks.for_each(|((task, &order), ready)| set_ready(task, order, ready, &calendar, ledger));
    }
    // On a rate card, a day with no time leaves when its last load can. In our own tables it leaves at midnight, as in the editor.
    let usual =
        calendar.filter(|_| !ledger.exported).map_or(0.0, |calendar| calendar.minute_of_day(file.usual_departure()));
    let timetables: [Vec<_>; 3] = [
        file.edges.iter_mut().map(|edge| &mut edge.departures).collect(),
        file.providers.iter_mut().map(|provider| &mut provider.departures).collect(),
        vec![&mut file.departures],
    ];
    for ((timetables, lines), written) in timetables.into_iter().zip(rows).zip(&written) {
        for ((timetable, &line), written) in timetables.into_iter().zip(lines).zip(written) {
            let Some(written) = written else { continue };
            *timetable = reported(written.timetable(calendar.as_ref(), usual), line, ledger);
        }
    }
    if !are_tasks_dated || calendar.is_none() {
        return;
    }
    if let Some(calendar) = calendar.filter(|_| ledger.measures.some_rest) {
        super::working_days::give_takes(file, rows[0], &calendar, usual);
        ledger.note(text!(
            "Lanes whose times are in working days rest at weekends, and the others run on. One with no timetable was taken to leave once on each working day.",
            "按工作日计时的线路周末停运，其他线路照常。其中没有时刻表的，假定每个工作日发一班。"
        ));
    }
    zones.apply(file, rows[0], calendar.map_or(1.0, |calendar| calendar.day()), ledger);
    let is_ready = file.tasks.iter().any(|task| task.ready.is_some());
    if is_ready
        && !(ledger.exported && file.pooling_departures().is_some())
        && file.depart_for_pooling(Some(file.daily_departures()))
    {
        ledger.note(text!(
            "Orders are ready on different dates, so each pooled lane was taken to leave once a day, first {first}. Only loads on one departure are pooled.",
            "各订单的就绪日期不同，因此假定每条拼货线路每天发一班，首班在{first}。只有同一班次的货物才拼货。",
            first = file.when(file.usual_departure())
        ));
    }
    if file.settle_horizon() {
        ledger.note(text!(
            "Some orders have no deadline. The last departures are {last}.",
            "有些订单没有时限。末班在{last}。",
            last = file.when(file.last_repeat())
        ));
    }
}

/// Whether anything can arrive in the middle of a day.
fn has_hours(file: &InstanceFile, written: &[&Departures], ledger: &Ledger) -> bool {
    let size = ledger.measures.of(Measure::Time).map_or(1.0, |unit| unit.size / 1440.0);
    let is_partial = |time: f64| tidy(time * size).fract() != 0.0;
    let in_timetable = |timetable: &Timetable| timetable.at.iter().copied().chain(timetable.every).any(is_partial);
    let times = file.edges.iter().map(|edge| &edge.time).chain(file.nodes.iter().map(|node| &node.time)).flatten();
    times.filter_map(|time| time.of("")).any(is_partial)
        || file.timetables().flatten().any(in_timetable)
        || written.iter().flat_map(|written| written.parts()).any(|written| match written {
            Departures::Times(timetable) => in_timetable(timetable),
            Departures::Dates(dates) => dates.iter().any(|date| date.time() != Time::midnight()),
            Departures::Weekly(all) => all.iter().any(|(_, minute)| minute.is_some_and(|minute| minute > 0.0)),
            Departures::Taking(_) | Departures::ForPooling(_) => false,
        })
}

/// Gives a task its deadline, and returns the date on which it is ready if its order has one.
fn set_deadline(
    task: &mut Task,
    (table, row): Line,
    has_hours: bool,
    zones: &Zones,
    ledger: &mut Ledger,
) -> Option<DateTime> {
    // Exported tables give a time, like the instance file, unless a date has been typed there.
    if ledger.exported && table.word(row, Role::Ready).is_some_and(|word| word.matches(['-', '/', '.']).count() < 2) {
        task.ready = table.number(row, Role::Ready, ledger);
        return None;
    }
    if let Some(ready) = count((table, row), Role::Ready, ledger) {
        (task.ready, task.deadline) =
            (Some(ready), task.deadline.or(count((table, row), Role::Due, ledger).map(|due| tidy(due - ready))));
        return None;
    }
    let (ready, deadline) = dates((table, row), task, has_hours, zones, ledger);
    task.deadline = task.deadline.or(deadline);
    ready
}

/// Gives the instance a start and a unit of time if its orders or timetables need them, and returns whether they do.
fn set_start(file: &mut InstanceFile, readies: &[DateTime], written: &[&Departures], ledger: &mut Ledger) -> bool {
    let had_timetables = file.timetables().any(|timetable| timetable.is_some());
    let is_staggered = file.pooled_edges().contains(&true) && readies.iter().any(|ready| *ready != readies[0]);
    let parts = || written.iter().flat_map(|written| written.parts());
    let is_needed = match readies {
        [] => file.start.is_none() && parts().any(|written| !matches!(written, Departures::Times(_))),
        _ => {
            had_timetables
                || !written.is_empty()
                || is_staggered
                || ledger.measures.some_rest
                || ledger.answers.is_for_page
        }
    };
    if is_needed && (file.start.is_none() || !(had_timetables || ledger.exported)) {
        let dates = parts().flat_map(|each| if let Departures::Dates(all) = each { &all[..] } else { &[] });
        let day = readies.iter().min().map_or_else(|| ledger.planning_day(), |first| first.date());
        file.start = Some(format!("{}T00:00", dates.map(|date| date.date()).fold(day, Ord::min)));
    }
    if is_needed && Calendar::of(file).is_none() {
        // Orders that have dates are counted in days if the tables give no unit of time.
        file.time_unit = time_unit(ledger).or(readies.first().map(|_| "d".into())).or(file.time_unit.take());
    }
    is_needed
}

fn set_ready(task: &mut Task, (table, row): Line, ready: Option<DateTime>, calendar: &Calendar, ledger: &mut Ledger) {
    // An order with only a due date counts its deadline from the day of planning.
    let planned = || table.word(row, Role::Due).map(|_| ledger.planning_day().at(0, 0, 0, 0));
    if let Some(time) = ready.or_else(planned).map(|moment| calendar.time_of(moment)) {
        let early = if ready.is_none() { time.min(0.0) } else { 0.0 };
        (task.ready, task.deadline) = (Some(time - early), task.deadline.map(|deadline| (deadline + early).max(0.0)));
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

pub fn time_unit(ledger: &Ledger) -> Option<String> {
    let unit = ledger.measures.of(Measure::Time)?;
    Some(if ledger.measures.skips_weekends { WORKING_DAYS } else { unit.symbol }.into())
}
