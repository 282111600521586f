//! Why a task has no route, and what would give it one, in a planner's words.

mod crowding;
mod obstacles;
mod timing;

use super::{Loads, Network};
use crate::core::model::{ArcId, Barred, Edge, Instance, LeftOut, Plan};
use crate::core::paths::least_labels;
use crate::core::text::{Text, figure, text};

/// Explains each task that can never arrive. Returns `None` if every task could arrive when sent alone.
pub fn stranded_tasks(network: &Network) -> Option<Text> {
    const MOST_NAMED: usize = 5;
    let stranded = network.stranded();
    let mut sentences: Vec<_> =
        stranded.iter().take(MOST_NAMED).map(|&task| stranded_task(network, task, None).0).collect();
    match stranded.len() - sentences.len() {
        0 => {}
        more => sentences.push(text!("{more} more cannot arrive either.", "另有 {more} 批货物也无法送达。")),
    }
    (!sentences.is_empty()).then(|| Text::join(sentences, " ", ""))
}

/// Gives a reason and a remedy for each task that has no route in the plan.
pub fn left_out(network: &Network, plan: &Plan) -> Vec<LeftOut> {
    let loads = Loads::carrying(&network.instance, plan);
    let explain = |task: usize| {
        let (reason, changes) = match network.graphs[task].can_arrive() {
            true => crowding::explain(network, task, &loads),
            false => stranded_task(network, task, Some(&loads)),
        };
        let remedy = match Text::join(changes, "; or ", "；或") {
            none if none.en.is_empty() => {
                text!("A longer search may find room for it.", "延长搜索时间或许能为它找到空间。")
            }
            changes => text!("It could travel with {changes}.", "若{changes}，即可运送。", changes = changes),
        };
        LeftOut { task: network.instance.file().tasks[task].id.clone(), reason, remedy }
    };
    plan.left_out().into_iter().map(explain).collect()
}

/// Returns every cause, and the changes of which any one would let the task travel.
fn stranded_task(network: &Network, task: usize, others: Option<&Loads>) -> (Text, Vec<Text>) {
    let timing = network.instance.schedule().and_then(|_| timing::explain(&network.instance, task));
    let (fastest, of_times) = (network.graphs[task].fastest(), timing.as_ref().map(|(_, changes)| changes.clone()));
    let (causes, changes) = obstacles::explain(&network.instance, task, others, fastest, of_times);
    let (first, covered) = timing.map_or_else(|| first_cause(network, task), |(cause, _)| (cause, None));
    let others = causes.into_iter().filter(|(bar, _)| bar.is_none() || *bar != covered).map(|(_, cause)| cause);
    (Text::join([first].into_iter().chain(others), " ", ""), changes)
}

/// Returns the plainest cause, and the bar that it names, so that no other sentence repeats it.
fn first_cause(network: &Network, task: usize) -> (Text, Option<Barred>) {
    let instance = &network.instance;
    let document = instance.file();
    let spec = &document.tasks[task];
    let (name, from, to) = (&spec.id, &spec.from, &spec.to);
    let fastest = network.graphs[task].fastest();
    if fastest.is_finite() {
        let unit = spaced(&document.time_unit);
        let deadline = spec.deadline.unwrap_or_default();
        let [needs, over, deadline] = [fastest, fastest - deadline, deadline].map(figure);
        let late = text!(
            "{name} needs at least {needs}{unit}; its deadline is {deadline}, which is {over}{unit} too short.",
            "{name} 至少需要 {needs}{unit}，而时限为 {deadline}，相差 {over}{unit}。"
        );
        return (late, None);
    }
    let carries = |arc| !matches!(instance.barred(task, arc), Some(Barred::Closed | Barred::NotCarried));
    let is_reputable = |arc| matches!(instance.barred(task, arc), None | Some(Barred::Capacity));
    let reputation = widest(instance, task, carries, |edge| edge.reputation);
    let capacity = widest(instance, task, is_reputable, |edge| edge.capacity);
    if capacity.is_some() && document.edges.iter().any(|edge| !edge.chargeable.is_empty()) {
        let cause = text!(
            "{name} is too large for every route from {from} to {to}.",
            "{name} 超出了从 {from} 到 {to} 每条路线的承载能力。"
        );
        return (cause, None);
    }
    let bar = capacity.map(|_| Barred::Capacity).or(reputation.map(|_| Barred::Reputation));
    let cause = match (reputation.map(figure), capacity.map(figure)) {
        (_, Some(capacity)) => {
            let demand = figure(spec.demand.unwrap_or(0.0));
            text!(
                "{name} has a demand of {demand}, but the roomiest route from {from} to {to} has a capacity of {capacity}.",
                "{name} 的需求量为 {demand}，但从 {from} 到 {to} 承载能力最大的路线只有 {capacity}。"
            )
        }
        (Some(reputation), None) => {
            let needs = figure(spec.min_reputation.unwrap_or_default());
            text!(
                "{name} needs a reputation of {needs}, but the most reputable route from {from} to {to} has only {reputation}.",
                "{name} 要求信誉不低于 {needs}，但从 {from} 到 {to} 信誉最高的路线只有 {reputation}。"
            )
        }
        (None, None) => text!(
            "{name} cannot get from {from} to {to}: no chain of open lanes that carry it leads there.",
            "{name} 无法从 {from} 到达 {to}：没有由承运它的开放线路连成的路线。"
        ),
    };
    (cause, bar)
}

fn spaced(unit: &Option<String>) -> String {
    unit.as_ref().map_or(String::new(), |unit| format!(" {unit}"))
}

/// Words the change of a task's deadline to `time`.
fn deadline_of(instance: &Instance, time: f64) -> Text {
    let (time, unit) = (figure(time), spaced(&instance.file().time_unit));
    text!("a deadline of {time}{unit}", "将时限放宽到 {time}{unit}")
}

/// Names a lane in the form "Rail from Lyon to Turin (e7)".
fn lane(instance: &Instance, arc: ArcId) -> Text {
    let [from, to] = [instance.tail(arc), instance.head(arc)].map(|node| &instance.file().nodes[node as usize].id);
    let lane = match (&instance.edge(arc).provider, &instance.edge(arc).id) {
        (Some(provider), id) => {
            text!("{provider} from {from} to {to} ({id})", "{provider} 从 {from} 到 {to} 的线路（{id}）")
        }
        (None, id) => text!("lane {id} from {from} to {to}", "从 {from} 到 {to} 的线路 {id}"),
    };
    match instance.departs(arc).map(|time| instance.file().when(time)) {
        Some(time) => text!("{lane} {time}", "{time}{lane}", lane = lane, time = time),
        None => lane,
    }
}

/// The greatest width of a route over open arcs, which is that of its narrowest edge. An edge with none has no limit.
fn widest(
    instance: &Instance,
    task: usize,
    is_open: impl Fn(ArcId) -> bool,
    width: fn(&Edge) -> Option<f64>,
) -> Option<f64> {
    let [leaving, _] = instance.arcs_by_node(is_open);
    // Negated, so that the widest way has the least label.
    let negated = |arc| -width(instance.edge(arc)).unwrap_or(f64::INFINITY);
    let labels = least_labels(leaving.len(), (instance.origin(task), f64::NEG_INFINITY), |node, label| {
        leaving[node as usize].iter().map(move |&arc| (instance.head(arc), label.max(negated(arc))))
    });
    Some(0.0 - labels[instance.destination(task) as usize]).filter(|width| *width >= 0.0)
}
