//! Transit times in working days. Where every carrier rests at weekends, the clock does too. Otherwise the clock runs on,
//! and each departure of a carrier that rests says what it takes.

use crate::core::format::tables::prelude::*;
use crate::core::format::timetable::Departures;
use crate::core::model::calendar::DAY;
use crate::core::model::{Calendar, Timetable};

/// A longer trip counts as this many working days, so that counting them ends soon.
const MOST_DAYS: f64 = 1e4;

/// The columns of times that speak of working days.
pub fn columns(table: &TitledSheet) -> Vec<usize> {
    let is_working = |&column: &usize| {
        table.header(column).mentions("working")
            || table.cells(column).any(|cell| Header::new(&cell.text()).mentions("working"))
    };
    table.all(&[Role::Time]).into_iter().filter(is_working).collect()
}

/// Whether the row's time is in working days. `columns` are its table's.
fn rests(row: &Row, columns: &[usize]) -> bool {
    columns.iter().any(|&column| !row.cell(column).text().to_lowercase().contains("calendar"))
}

/// Whether any lane of the table moves at weekends.
pub fn any_runs_on(table: &TitledSheet) -> bool {
    let working = columns(table);
    let leaves_then = |row| match table.word(row, Role::Departures).and_then(|words| Departures::parse(&words).ok()) {
        Some(Departures::Weekly(all)) => all.iter().any(|(day, _)| day.is_some_and(|day| day > 4)),
        Some(Departures::Dates(all)) => all.iter().any(|date| date.weekday().to_monday_zero_offset() > 4),
        _ => false,
    };
    table.rows().iter().any(|row| (table.has(Role::Time) && !rests(row, &working)) || leaves_then(row))
}

/// Gives each lane whose time is in working days its own departures, each with what it takes. One that has no timetable
/// leaves on each working day, `usual_minute` minutes after midnight.
pub fn give_takes(file: &mut InstanceFile, lines: &[Line], calendar: &Calendar, usual_minute: f64) {
    let (day, timetables): (_, Vec<_>) = (calendar.day(), file.timetables().map(|own| own.cloned()).collect());
    let is_weekend = |time| calendar.moment(time).is_some_and(|moment| moment.weekday().to_monday_zero_offset() > 4);
    let weekdays = || calendar.each_week(&[0.0, 1.0, 2.0, 3.0, 4.0].map(|day| day * DAY + usual_minute));
    let mut by_table = HashMap::new();
    for ((edge, &(table, row)), timetable) in file.edges.iter_mut().zip(lines).zip(timetables) {
        let working = by_table.entry(std::ptr::from_ref(table)).or_insert_with(|| columns(table));
        let Some(time) = edge.time.as_ref().and_then(|time| time.of("")).filter(|_| rests(row, working)) else {
            continue;
        };
        let Timetable { mut at, mut every, .. } = timetable.unwrap_or_else(weekdays);
        if every == Some(day) {
            let week = (0..7).flat_map(|days| at.iter().map(move |first| first + f64::from(days) * day));
            (at, every) = (week.filter(|leaves| !is_weekend(*leaves)).collect(), Some(7.0 * day));
        }
        let takes = |&leaves: &f64| {
            let working = |time: f64| (0..3).map(|days| time + f64::from(days) * day).find(|time| !is_weekend(*time));
            let whole = (0..(time / day).min(MOST_DAYS) as u32).try_fold(leaves, |time, _| working(time + day));
            tidy(whole.and_then(|whole| working(whole + time % day)).unwrap_or(leaves + time) - leaves)
        };
        edge.departures = Some(Timetable { takes: Some(at.iter().map(takes).collect()), ..Timetable::new(at, every) });
    }
}
