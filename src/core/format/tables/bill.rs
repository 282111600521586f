//! A plan's bill as tables.

use super::cells::sheet::{Cell, Grid};
use crate::core::model::{Bill, InstanceFile, Leg, Rebate, TaskBill, tidy};
use crate::core::study::Consolidation;
use crate::core::text::{Text, text};

/// Makes one table by leg and one by carrier. Each ends with its total, which says if the plan is not proven best.
pub fn bill_tables(bill: &Bill, document: &InstanceFile, proven: bool, in_chinese: bool) -> Vec<Grid> {
    let say = |words: Text| words.in_language(in_chinese);
    let word = |words| Cell::Text(say(words));
    let measured = |words, unit: &Option<String>| {
        Cell::Text(say(words) + &unit.as_ref().map_or(String::new(), |unit| format!(" ({unit})")))
    };
    let (money, time) = (|words| measured(words, &document.currency), |words| measured(words, &document.time_unit));
    let (list, paid) = (money(text!("List price", "标价")), money(text!("Paid", "实付")));
    let (nodes, provider) = (word(text!("Handling at places", "地点的处理费")), word(text!("Carrier", "承运商")));
    let total = word(if proven {
        text!("Total", "合计")
    } else {
        text!("Total (not proven optimal)", "合计（未证明最优）")
    });
    let blank = |count| vec![Cell::Empty; count];

    let mut legs = vec![vec![
        word(text!("Load", "货物")),
        word(text!("From", "起点")),
        word(text!("To", "终点")),
        provider.clone(),
        word(text!("Lane", "线路")),
        list.clone(),
        word(text!("Loads sharing", "共用货物数")),
        word(text!("Off, by sharing and discounts", "拼货与折扣的减免")),
        paid.clone(),
        word(text!("Capacity used", "已用承载能力")),
        word(text!("Capacity", "承载能力")),
        time(text!("Slack to the deadline", "距时限的余量")),
    ]];
    if bill.tasks.iter().flat_map(|task| &task.legs).any(|leg| leg.tariff.is_some()) {
        let weight = measured(text!("Weight billed", "计费重量"), &document.demand_unit);
        legs[0].extend([
            word(text!("Band", "档位")),
            weight,
            word(text!("Trucks", "车数")),
            money(text!("Pooling saved", "合并节省")),
        ]);
    }
    let width = legs[0].len();
    if document.is_dated() {
        legs[0].push(word(text!("Departs", "出发时间")));
    }
    for task in &bill.tasks {
        if task.legs.is_empty() {
            legs.push(vec![task.task.as_str().into(), word(text!("Left out", "未安排"))]);
        }
        for leg in &task.legs {
            let tariff = leg.tariff.as_ref().map(|leg| {
                [Some(leg.band as f64 + 1.0), Some(leg.billed_weight), leg.trucks, Some(leg.pooling_saved)]
                    .map(Cell::from)
                    .to_vec()
            });
            let names =
                [&task.task, &leg.from, &leg.to, leg.provider.as_deref().unwrap_or(""), &leg.edge].map(Cell::from);
            let figures = [leg.list_price, leg.sharing as f64, leg.discount, leg.paid, leg.load].map(Cell::Number);
            let mut row =
                [&names[..], &figures, &[leg.capacity.into(), task.slack.into()], &tariff.unwrap_or_default()].concat();
            if let Some(departs) = leg.departs {
                row.resize(width, Cell::Empty);
                row.push(document.date(document.local(departs, &leg.from)).map_or(Cell::Number(departs), Cell::Text));
            }
            legs.push(row);
        }
        if task.node_cost > 0.0 {
            let cost = vec![Cell::Number(task.node_cost)];
            legs.push(
                [vec![task.task.as_str().into(), nodes.clone()], blank(3), cost.clone(), blank(2), cost, blank(3)]
                    .concat(),
            );
        }
    }
    let earned = || bill.rebates.iter().filter(|rebate| rebate.earned > 0.0);
    let back = |rebate: &Rebate| {
        (word(text!("Rebate", "返利")), Cell::from(rebate.provider.as_str()), Cell::Number(-rebate.earned))
    };
    legs.extend(
        earned()
            .map(back)
            .map(|(title, who, amount)| [vec![title], blank(2), vec![who], blank(4), vec![amount]].concat()),
    );
    let (list_total, paid_total) = (Cell::Number(bill.list_cost), Cell::Number(bill.cost));
    legs.push(
        [vec![total.clone()], blank(4), vec![list_total.clone()], blank(2), vec![paid_total.clone()], blank(3)]
            .concat(),
    );

    let mut providers = vec![vec![provider, word(text!("Legs", "路段数")), list, paid]];
    for share in &bill.providers {
        let figures = [share.legs as f64, share.list_cost, share.cost].map(Cell::Number);
        providers.push([&[share.provider.as_deref().unwrap_or("").into()][..], &figures].concat());
    }
    providers.push(vec![nodes, Cell::Empty, Cell::Number(bill.node_cost), Cell::Number(bill.node_cost)]);
    providers.extend(earned().map(back).map(|(title, _, amount)| vec![title, Cell::Empty, Cell::Empty, amount]));
    providers.push(vec![total, Cell::Empty, list_total, paid_total]);
    vec![(say(text!("By leg", "按路段")), legs), (say(text!("By carrier", "按承运商")), providers)]
}

/// Such as "Lyon → Turin (Rail, 2027-01-05 22:00)".
pub fn journey(legs: &[Leg], file: &InstanceFile) -> String {
    let step = |leg: &Leg| {
        let by =
            leg.provider.clone().into_iter().chain(leg.departs.and_then(|time| file.date(file.local(time, &leg.from))));
        format!(" → {} ({})", leg.to, Vec::from_iter(by).join(", ")).replace(" ()", "").replace(" 00:00)", ")")
    };
    legs.first().map(|leg| leg.from.clone()).into_iter().chain(legs.iter().map(step)).collect()
}

/// What to change, load by load. What each consolidation saves stands in its first row, so that the column adds up.
pub fn change_table(
    changes: &[Consolidation],
    [before, after]: [&Bill; 2],
    file: &InstanceFile,
    in_chinese: bool,
) -> Grid {
    let say = |words: Text| words.in_language(in_chinese);
    let money = |words| say(words) + &file.currency.as_ref().map_or(String::new(), |unit| format!(" ({unit})"));
    let route = |task: &TaskBill| Cell::Text(journey(&task.legs, file));
    let titles = [
        say(text!("Change", "调整")),
        say(text!("Onto", "改走")),
        money(text!("The change saves", "该调整节省")),
        say(text!("Load", "货物")),
        say(text!("Old route", "原路线")),
        say(text!("New route", "新路线")),
        money(text!("Paid before", "原费用")),
        money(text!("Paid after", "新费用")),
    ];
    let mut rows = vec![titles.map(Cell::Text).to_vec()];
    for (number, change) in (1..).zip(changes) {
        let tasks = || change.tasks.iter().filter_map(|&task| before.tasks.get(task).zip(after.tasks.get(task)));
        let leg = tasks().flat_map(|(_, new)| &new.legs).find(|leg| leg.planned_arc() == change.arc);
        let onto = leg.map_or(String::new(), |leg| journey(std::slice::from_ref(leg), file));
        for (place, (old, new)) in tasks().enumerate() {
            let (saving, task) = ((place == 0).then_some(change.saving).into(), new.task.as_str().into());
            let [number, paid, pays] = [f64::from(number), old.cost, new.cost].map(Cell::Number);
            rows.push(vec![number, onto.as_str().into(), saving, task, route(old), route(new), paid, pays]);
        }
    }
    let total = tidy(changes.iter().map(|change| change.saving).sum());
    rows.push(vec![Cell::Text(say(text!("Total", "合计"))), Cell::Empty, Cell::Number(total)]);
    (say(text!("What to change", "如何调整")), rows)
}
