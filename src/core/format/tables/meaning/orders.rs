//! Rows to tasks.

use super::findings::Findings;
use super::places::{Places, likeliest, renaming};
use super::records::{Line, ids};
use super::rows::Table;
use crate::core::format::tables::Reply;
use crate::core::format::tables::cells::sheet::Row;
use crate::core::format::tables::units::{Measure, Unit};
use crate::core::model::{Task, tidy};
use crate::core::text::{quoted, text};
use jiff::civil::Time;
use std::collections::HashSet;

/// With more unknown places than this, the rest are asked about together.
const MOST_ASKED: usize = 8;

/// Drops the orders that go nowhere, and those that the user gave up for want of a lane. `known` is absent if that cannot be told.
pub fn select<'a>(
    table: &Table<'a>,
    rows: &mut Vec<&'a Row>,
    places: &Places,
    known: Option<&HashSet<String>>,
    findings: &mut Findings,
) {
    let ends =
        |row: &Row| ["from", "to"].map(|end| table.word(row, end).map(|name| places.resolve((table, row), end, name)));
    let goes_somewhere = |row: &Row, _: &mut Findings| matches!(ends(row), [from, to] if from != to || from.is_none());
    table.keep(rows, text!("within one place", "起点与终点相同"), findings, goes_somewhere);
    let Some(known) = known else { return };
    let (skipped, mut asked) = (&findings.answers.skipped_places, HashSet::new());
    let is_skipped =
        |name: &String| !known.contains(name) && skipped.iter().any(|skipped| skipped == name || skipped == "*");
    table.keep(rows, text!("no lane serves the place", "没有线路到达该地点"), findings, |row, _| {
        !ends(row).iter().flatten().any(is_skipped)
    });
    let all =
        Reply::new(text!("Leave out every order whose place is unknown", "略去所有地点未知的订单"), "skip-place", "*");
    for row in rows.iter() {
        for (end, name) in ["from", "to"].into_iter().zip(ends(row)) {
            let Some(name) = name.filter(|name| !known.contains(name) && !row.mark(table.columns[end][0]).is_broken)
            else {
                continue;
            };
            let (shown, is_new) = (quoted(&name), asked.insert(name.clone()));
            if !is_new || asked.len() > MOST_ASKED {
                let cause = text!("More places are unknown, such as {shown}.", "还有其他未知地点，如 {shown}。");
                let topic = if is_new { "more places".into() } else { format!("place {name}") };
                if is_new || asked.len() <= MOST_ASKED {
                    findings.ask(&topic, table.place(row, end), cause, vec![all.clone()]);
                }
                continue;
            }
            let near = likeliest(&name, known.iter());
            let guess = near.map(|near| quoted(near)).map(|near| text!(" Did you mean {near}?", "是否想写 {near}？"));
            let cause = text!(
                "Unknown node {shown}.{guess}",
                "未知的节点 {shown}。{guess}",
                guess = guess.clone().unwrap_or_default()
            );
            let others = [
                Reply::new(text!("Leave its orders out", "略去相关订单"), "skip-place", name.clone()),
                Reply::typed(text!("It is", "就是"), "rename", format!("{name}=")),
            ];
            let replies = near.map(|near| renaming(&name, near)).into_iter().chain(others).collect();
            findings.ask(&format!("place {name}"), table.place(row, end), cause, replies);
        }
    }
}

pub fn read(lines: &[Line], places: &Places, findings: &mut Findings) -> Vec<Task> {
    let mut tasks = Vec::new();
    for (&(table, row), id) in lines.iter().zip(ids(lines, "T", findings)) {
        // An instance that was exported half built may have tasks with no ends yet.
        let [from, to] = ["from", "to"].map(|end| match table.word(row, end) {
            None if findings.exported => String::new(),
            _ => places.end((table, row), end, findings),
        });
        let [demand, min_reputation, deadline] =
            ["demand", "min_reputation", "deadline"].map(|field| table.figure(row, field, findings).number());
        tasks.push(Task {
            id,
            from,
            to,
            demand,
            min_reputation,
            deadline: deadline.or_else(|| time_until_due(table, row, findings)),
            ready: table.ready_as_time(row, findings),
            sizes: table.measures(row, "sizes", findings),
            needs: table
                .keyed("needs")
                .filter_map(|(subject, field)| Some((subject, table.word(row, field)?)))
                .collect(),
        });
    }
    if let Some((table, column)) = lines.iter().find_map(|(table, _)| Some((table, table.layout.column("demand")?))) {
        let unit = table.layout.unit(column, Measure::Load).and(findings.measures.of(Measure::Load));
        let heaviest = tasks.iter().filter_map(|task| task.demand).fold(0.0, f64::max);
        findings.measures.demand = Some((table.layout.headers[column].text.clone(), unit, heaviest));
    }
    tasks
}

/// Where prices go by size, a task with none would travel for next to nothing.
pub fn require_demands(lines: &[Line], tasks: &[Task], findings: &mut Findings) {
    for (&(table, row), _) in lines.iter().zip(tasks).filter(|(_, task)| task.demand.is_none()) {
        findings.report(
            if table.columns.contains_key("demand") { table.place(row, "demand") } else { table.layout.place(None) },
            text!("The rates go by size, but the order has no demand.", "运价按货量计，但订单没有需求量。"),
            findings.answers.remedy(
                text!("Enter its size, or say which column has it", "请填写货量，或指明所在的列"),
                "--map tasks.demand=HEADER",
            ),
        );
    }
}

fn time_until_due(table: &Table, row: &Row, findings: &mut Findings) -> Option<f64> {
    let ((due, due_time), ready) = (table.date(row, "due", findings)?, table.date(row, "ready", findings));
    let (start, start_time) = ready.unwrap_or_else(|| (findings.planning_day(), None));
    // A time of day counts only if the due date has one.
    let at = |day: jiff::civil::Date, time: Option<Time>| day.to_datetime(due_time.and(time).unwrap_or_default());
    let days = at(due, due_time).duration_since(at(start, start_time)).as_secs_f64() / 86_400.0;
    if days < 0.0 {
        let cause = text!(
            "The order is due on {due}, before it is ready on {start}.",
            "订单应于 {due} 送达，早于可发货的 {start}。"
        );
        let name = table.layout.name_of(table.columns["due"][0]);
        let replies = vec![
            Reply::typed(text!("Plan for another day (as 2027-01-04)", "改按另一天计划（如 2027-01-04）"), "date", ""),
            Reply { label: text!("Plan with no deadlines", "不设时限"), ..Reply::ignoring([name.as_str()]) },
        ];
        match ready {
            None => findings.ask("overdue", table.place(row, "due"), cause, replies),
            Some(_) => findings.report(
                table.place(row, "due"),
                cause,
                text!("Mend one of the two dates.", "请修正其中一个日期。"),
            ),
        }
    }
    Some(tidy(days.max(0.0) * findings.factor(Unit::named("d")?, || table.place(row, "due"))))
}
