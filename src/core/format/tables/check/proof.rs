//! Real orders priced by the tables, against what was paid for them.

use crate::core::format::tables::prelude::*;
use crate::core::model::Instance;

const MOST_CHECKED: usize = 2_000;
const MOST_ROUTED: usize = 50;
/// How far a price may be from what was paid and still match, as a share of it.
const NEAR: f64 = 0.005;

/// Gives the instance without timetables or pooling, so that each order is priced alone.
fn undated(file: &InstanceFile) -> Option<Instance> {
    let mut file = InstanceFile { departures: None, pooled: None, ..file.clone() };
    file.providers.iter_mut().for_each(|provider| (provider.departures, provider.pooled) = (None, None));
    file.edges.iter_mut().for_each(|edge| (edge.departures, edge.pooled) = (None, None));
    Instance::new(file).ok()
}

fn to_the_cent(price: f64) -> String {
    figure(crate::core::model::to_the_cent(price))
}

/// Says how many orders come to what was paid, and asks about the others.
pub fn check_paid(file: &InstanceFile, orders: &TitledSheet, ledger: &mut Ledger) {
    let paid: Vec<_> = file
        .tasks
        .iter()
        .enumerate()
        .filter_map(|(place, task)| Some((place, task, task.paid?, task.paid_to.as_deref()?)))
        .take(MOST_CHECKED)
        .collect();
    let Some(instance) = (!paid.is_empty()).then(|| undated(file)).flatten() else { return };
    let title = |role| orders.column(role).map_or(String::new(), |column| orders.header(column).text.clone());
    let numbers: HashMap<_, _> =
        orders.rows().iter().filter_map(|row| Some((orders.word(row, Role::Id)?, row.number))).collect();
    let titles = [
        title(Role::Id),
        format!("{} → {}", title(Role::From), title(Role::To)),
        title(Role::PaidTo),
        title(Role::Paid),
        "Antlane".into(),
    ];
    let marked = |words: [String; 5]| words.into_iter().zip([false, false, false, true, true]).collect();
    let mut cells = vec![marked(titles)];
    let (mut named, mut rows) = (Vec::new(), Vec::new());
    for &(place, task, paid, carrier) in &paid {
        let is_near = |price: &f64| (price - paid).abs() <= (NEAR * paid).max(0.011);
        let ours = instance.todays_route(place).map(|route| route.price);
        if !ours.as_ref().is_some_and(is_near) {
            let (paid, ours) = (to_the_cent(paid), ours.map_or("–".into(), to_the_cent));
            named.push(text!(
                "{id} ({paid} paid, {ours} by the rates)",
                "{id}（实付 {paid}，按运价 {ours}）",
                id = Text::verbatim(&task.id)
            ));
            let name = numbers
                .get(&task.id)
                .map_or(task.id.clone(), |row| format!("{} ({}:{row})", task.id, orders.sheet.short_name()));
            rows.extend(numbers.get(&task.id));
            let words = [name, format!("{} → {}", task.from, task.to), carrier.into(), paid, ours];
            cells.push(marked(words));
        }
    }
    let (all, matching, differing) = (paid.len(), paid.len() - named.len(), named.len());
    let proof = text!("{matching} of {all} match what you paid.", "{all} 个订单中有 {matching} 个与实付金额一致。");
    if differing > 0 {
        let some =
            Text::join(named.into_iter().take(3).chain((differing > 3).then(|| Text::verbatim("…"))), "; ", "；");
        let cause = text!(
            "{proof} These differ: {some}. Is a charge missing from the rates?",
            "{proof}不一致的有：{some}。运价中是否缺少某项费用？",
            proof = proof,
            some = some
        );
        cells.truncate(2 * MOST_REPLIES);
        let (topic, label) = (format!("paid {differing} of {all}"), text!("No, the rates are right", "否，运价无误"));
        let at = Whereabouts { rows, ..orders.spot(&[], &orders.all(&[Role::Paid])).at };
        ledger.caution(Spot { place: Text::default(), cells, at }, cause, &topic, label);
    }
    ledger.reading.proof = Some(proof);
}

/// Says so if orders cannot travel only because their lanes run the other way.
pub fn check_direction(file: &InstanceFile, ledger: &mut Ledger) {
    let stranded = |file: &InstanceFile| {
        let instance = undated(file)?;
        Some(
            (0..file.tasks.len().min(MOST_ROUTED))
                .filter(|&task| instance.cheapest_route(task, false, |_| true).is_none())
                .count(),
        )
    };
    if file.edges.iter().any(|edge| edge.two_way) || stranded(file).is_none_or(|count| count == 0) {
        return;
    }
    let mut both = file.clone();
    both.edges.iter_mut().for_each(|edge| edge.two_way = true);
    let cause =
        text!("Some orders could travel only if the lanes ran both ways.", "只有线路双向通行时，有些订单才能运送。");
    if stranded(&both) == Some(0) && ledger.answers.is_for_page {
        let no = Reply::accepting("one way").saying(text!("Each runs one way", "均为单向"));
        ledger.ask(Text::default(), cause, vec![Reply::new(text!("They do", "是双向的"), "two-way", ""), no]);
    } else if stranded(&both) == Some(0) {
        ledger.note(text!("{cause} If they do, give --two-way.", "{cause}若是如此，请使用 --two-way。", cause = cause));
    }
}
