//! Rows to tasks.

use super::places::{Places, likeliest, renaming};
use super::sizes;
use crate::core::format::tables::prelude::*;
use propose::matches::comparable;

/// With more unknown places than this, the rest are asked about together.
const MOST_ASKED: usize = 8;

/// Drops the orders that go nowhere, and those that the user gave up for want of a lane. `known` is absent if that cannot be told.
pub fn select<'a>(
    mut lines: Vec<Line<'a>>,
    places: &Places,
    known: Option<&HashSet<String>>,
    ledger: &mut Ledger,
) -> Vec<Line<'a>> {
    let (answers, ends) = (ledger.answers, |line: Line| Role::ENDS.map(|end| places.named(line, end)));
    let mut leave_out = |why: Text, test: &dyn Fn([Option<String>; 2]) -> bool| {
        let left: Vec<_> = lines.extract_if(.., |line| test(ends(*line))).collect();
        for lines in left.chunk_by(|a, b| std::ptr::eq(a.0, b.0)) {
            lines[0].0.note_left_out(&lines.iter().map(|(_, row)| *row).collect::<Vec<_>>(), why.clone(), ledger);
        }
    };
    leave_out(text!("within one place", "起点与终点相同"), &|[from, to]| from == to && from.is_some());
    let Some(known) = known else { return lines };
    let is_skipped = |name: &String| {
        !known.contains(name) && answers.skipped_places.iter().any(|skipped| skipped == name || skipped == "*")
    };
    leave_out(text!("no lane serves the place", "没有线路到达该地点"), &|ends| {
        ends.iter().flatten().any(is_skipped)
    });
    let mut asked = HashSet::new();
    for (&(table, row), (end, name)) in
        lines.iter().flat_map(|line| Role::ENDS.into_iter().zip(ends(*line)).map(move |end| (line, end)))
    {
        let (Some(name), Some(column)) = (name.filter(|name| !known.contains(name)), table.column(end)) else {
            continue;
        };
        if row.mark(column).is_broken || !asked.insert(name.clone()) || asked.len() > MOST_ASKED + 1 {
            continue;
        }
        let (shown, near, spot) = (quoted(&name), likeliest(&name, known.iter()), table.spot(&[row], &[column]));
        if asked.len() > MOST_ASKED {
            let all = Reply::new(
                text!("Leave out every order whose place is unknown", "略去所有地点未知的订单"),
                "skip-place",
                "*",
            );
            ledger.ask(
                spot,
                text!("More places are unknown, such as {shown}.", "还有其他未知地点，如 {shown}。"),
                vec![all],
            );
            continue;
        }
        let guess = near
            .map(|near| quoted(near))
            .map(|near| text!(" Did you mean {near}?", "是否想写 {near}？"))
            .unwrap_or_default();
        let skip = Reply::new(text!("Leave its orders out", "略去相关订单"), "skip-place", name.clone());
        let replies = near
            .map(|near| renaming(&name, near))
            .into_iter()
            .chain([skip, Reply::typed(text!("It is", "就是"), "rename", format!("{name}="))]);
        ledger.ask(
            spot,
            text!("Unknown place {shown}.{guess}", "未知的地点 {shown}。{guess}", guess = guess),
            replies.collect(),
        );
    }
    lines
}

/// Reads an order as a task, which has no dates yet.
pub fn task(line @ (table, row): Line, id: String, places: &Places, ledger: &mut Ledger) -> Task {
    // An instance that was exported half built may have tasks with no ends yet.
    let [from, to] = Role::ENDS.map(|end| match table.word(row, end) {
        None if ledger.exported => String::new(),
        _ => places.end(line, end, ledger),
    });
    let need = |column: usize| {
        let (word, subject) = (row.name(column), table.columns[column].key.clone());
        let need = if table.header(column).keyed.is_some() {
            Some(word.to_string())
        } else {
            Some(comparable(&word)).filter(|need| need != "no")
        };
        Some((subject, need.filter(|need| !need.is_empty())?))
    };
    let (demand, sizes) = sizes::read(line, ledger);
    let is_paid = table.column(Role::Paid).is_some_and(|column| rough_number(row.cell(column)).is_some());
    Task {
        min_reputation: table.number(row, Role::MinReputation, ledger),
        deadline: table.number(row, Role::Deadline, ledger),
        needs: table.all(&[Role::Needs]).into_iter().filter_map(need).collect(),
        paid: is_paid.then(|| table.number(row, Role::Paid, ledger)).flatten(),
        paid_to: table.word(row, Role::PaidTo).filter(|name| !means_none(name) || ledger.exported),
        ready: None,
        id,
        from,
        to,
        demand,
        sizes,
    }
}

/// Where prices go by size, a task with none would travel for next to nothing.
pub fn require_demands(lines: &[Line], tasks: &[Task], ledger: &mut Ledger) {
    for (&(table, row), _) in lines.iter().zip(tasks).filter(|(_, task)| task.demand.is_none()) {
        let cause = text!("The rates go by size, but the order has no demand.", "运价按货量计，但订单没有需求量。");
        let remedy = ledger.answers.remedy(
            text!("Enter its size, or say which column has it", "请填写货量，或指明所在的列"),
            "--map tasks.demand=HEADER",
        );
        let place =
            table.column(Role::Demand).map_or_else(|| table.place(None), |column| table.cell_place(row, Some(column)));
        ledger.report(place, (cause, remedy));
    }
}
