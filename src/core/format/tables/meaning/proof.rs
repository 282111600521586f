//! Real orders priced by the tables: against what was paid for them, and under each reply to a question.

use super::ledger::Ledger;
use super::prelude::*;
use super::table::TitledSheet;
use crate::core::format::tables::report::Question;
use crate::core::model::Instance;

/// At most this many orders are tried in search of one whose price the replies change.
const MOST_TRIED: usize = 60;
const MOST_CHECKED: usize = 2_000;
/// How far a price may be from what was paid and still match, as a share of it.
const NEAR: f64 = 0.005;

/// Gives the instance without timetables or pooling, so that each order is priced alone.
fn undated(file: &InstanceFile) -> Option<Instance> {
    let mut file = InstanceFile { departures: None, pooled: None, ..file.clone() };
    file.providers.iter_mut().for_each(|provider| (provider.departures, provider.pooled) = (None, None));
    file.edges.iter_mut().for_each(|edge| (edge.departures, edge.pooled) = (None, None));
    Instance::new(file).ok()
}

/// The least that an order costs in time, and the carriers that it then takes.
fn cheapest(instance: &Instance, task: usize) -> Option<(f64, BTreeSet<String>)> {
    let route = instance.cheapest_route(task, true, |_| true)?;
    Some((
        instance.list_cost(task, &route),
        route.iter().filter_map(|&arc| instance.edge(arc).provider.clone()).collect(),
    ))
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
    let titles = [
        title(Role::Id),
        format!("{} → {}", title(Role::From), title(Role::To)),
        title(Role::PaidTo),
        title(Role::Paid),
        "Antlane".into(),
    ];
    let marked = |words: [String; 5]| words.into_iter().zip([false, false, false, true, true]).collect();
    let mut cells = vec![marked(titles)];
    let mut named = Vec::new();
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
            let words = [task.id.clone(), format!("{} → {}", task.from, task.to), carrier.into(), paid, ours];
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
        ledger.caution(Spot { place: Text::default(), cells }, cause, &topic, label);
    }
    ledger.reading.proof = Some(proof);
}

/// Sets beside each reply what one order then costs. `files` has the instance that each would give, if any.
pub fn price_replies(question: &mut Question, files: &[Option<InstanceFile>], currency: Option<&str>) {
    let prices = |file: &Option<InstanceFile>| {
        let instance = undated(file.as_ref()?)?;
        let tasks = instance.file().tasks.iter().take(MOST_TRIED).enumerate();
        let price = |(price, carriers): (f64, BTreeSet<_>)| (to_the_cent(price), Vec::from_iter(carriers).join(", "));
        let prices = tasks.map(|(place, task)| (task.id.clone(), cheapest(&instance, place).map(price)));
        Some(prices.collect::<HashMap<_, _>>())
    };
    let prices: Vec<_> = files.iter().map(prices).collect();
    let variety = |id: &String| prices.iter().flatten().map(|prices| prices.get(id)).collect::<HashSet<_>>().len();
    let tasks = files.iter().flatten().flat_map(|file| file.tasks.iter().take(MOST_TRIED));
    let Some(task) = tasks.max_by_key(|task| (variety(&task.id), std::cmp::Reverse(&task.id))) else { return };
    let (id, from, to, currency) =
        (&task.id, &task.from, &task.to, currency.map_or(String::new(), |symbol| format!(" {symbol}")));
    question.order = Some(text!("{id} ({from} to {to})", "{id}（{from} 至 {to}）"));
    for (reply, prices) in question.replies.iter_mut().zip(&prices) {
        reply.price = prices.as_ref().map(|prices| match prices.get(id) {
            Some(Some((price, carriers))) if carriers.is_empty() => Text::verbatim(format!("{price}{currency}")),
            Some(Some((price, carriers))) => text!("{price}{currency} by {carriers}", "{price}{currency}，{carriers}"),
            Some(None) => text!("no way to send it", "无法运送"),
            None => text!("left out", "已略去"),
        });
    }
}
