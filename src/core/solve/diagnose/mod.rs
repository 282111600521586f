//! Why a task has no route, and what would give it one, in a planner's words.

mod change;
mod remedies;

pub use remedies::Surroundings;

use super::Network;
use crate::core::model::{ArcId, Barred, Edge, Instance, LeftOut, Plan};
use crate::core::paths::least_labels;
use crate::core::text::{Text, figure, text};
use change::Change;
use remedies::Remedy;

/// Explains each task that can never arrive. Returns `None` if every task could arrive when sent alone.
pub fn stranded_tasks(network: &Network) -> Option<Text> {
    const MOST_NAMED: usize = 5;
    let stranded = network.stranded();
    let empty = (!stranded.is_empty()).then(|| Surroundings::new(&network.instance, None))?;
    let explain = |&task: &usize| reason(network, task, &empty, &empty.remedies(task));
    let mut sentences: Vec<_> = stranded.iter().take(MOST_NAMED).map(explain).collect();
    match stranded.len() - sentences.len() {
        0 => {}
        more => sentences.push(text!("{more} more cannot arrive either.", "另有 {more} 批货物也无法送达。")),
    }
    Some(Text::join(sentences, " ", ""))
}

/// Gives a reason and a remedy for each task that has no route in the plan.
pub fn left_out(network: &Network, plan: &Plan) -> Vec<LeftOut> {
    let (instance, absent) = (&*network.instance, plan.left_out());
    if absent.is_empty() {
        return Vec::new();
    }
    let [empty, planned] = [None, Some(plan)].map(|plan| Surroundings::new(instance, plan));
    let explain = |task: usize| {
        let (spec, remedies) = (&instance.file().tasks[task], planned.remedies(task));
        let words =
            |remedy: &Remedy| Text::join(remedy.changes.iter().map(|one| one.words(instance, task)), " and ", "，并");
        let (from, to, changes) = (&spec.from, &spec.to, Text::join(remedies.iter().map(words), "; or ", "；或"));
        let remedy = match remedies.first() {
            None => text!(
                "It could travel with a lane of its own from {from} to {to} that is in time.",
                "若添加一条从 {from} 到 {to} 且能按时到达的专用线路，即可运送。"
            ),
            Some(first) if first.changes.is_empty() => {
                text!("A longer search may find room for it.", "延长搜索时间或许能为它找到空间。")
            }
            Some(_) => text!("It could travel with {changes}.", "若{changes}，即可运送。", changes = changes),
        };
        LeftOut { task: spec.id.clone(), reason: reason(network, task, &empty, &remedies), remedy }
    };
    absent.into_iter().map(explain).collect()
}

/// Gives the plainest cause, and then whatever else the remedies have to change.
fn reason(network: &Network, task: usize, empty: &Surroundings, remedies: &[Remedy]) -> Text {
    let (instance, changes) = (&*network.instance, || remedies.iter().flat_map(|remedy| &remedy.changes));
    let (lead, covered) = match network.graphs[task].can_arrive() {
        true => (crowding(instance, task, changes()), None),
        false => timing(instance, task, empty).map_or_else(|| first_cause(network, task), |cause| (cause, None)),
    };
    let is_covered = |change: &&Change| match change {
        Change::Reputation(_) => covered == Some(Barred::Reputation),
        Change::Capacity { .. } => covered == Some(Barred::Capacity),
        _ => false,
    };
    let mut sentences = vec![lead];
    for cause in changes().filter(|change| !is_covered(change)).map(|change| change.cause(instance, task)) {
        sentences.extend((!sentences.contains(&cause)).then_some(cause));
    }
    Text::join(sentences, " ", "")
}

/// For a task that could travel alone.
fn crowding<'a>(instance: &Instance, task: usize, changes: impl Iterator<Item = &'a Change>) -> Text {
    let full = changes.filter_map(|change| match change {
        Change::Capacity { arc, is_crowded: true, .. } => Some(lane(instance, *arc)),
        _ => None,
    });
    match (&instance.file().tasks[task].id, Text::join(full, " and ", "、")) {
        (name, lanes) if lanes.en.is_empty() => {
            text!("{name} found no room in the search so far.", "到目前为止的搜索未能为 {name} 找到空间。")
        }
        (name, lanes) => text!(
            "{name} could travel alone, but the other loads leave too little capacity on {lanes}.",
            "{name} 单独可以送达，但其他货物占用后，{lanes}的承载能力不足。",
            lanes = lanes
        ),
    }
}

/// For a task that only the timetables keep from arriving in time.
fn timing(instance: &Instance, task: usize, empty: &Surroundings) -> Option<Text> {
    let (file, ready, way) =
        (instance.file(), instance.ready(task), instance.schedule().and_then(|_| empty.by_time(task))?);
    let (spec, missed) = (&file.tasks[task], way.changes.iter().find(|change| !matches!(change, Change::Deadline(_))));
    let (name, to, there) = (&spec.id, &spec.to, |time| file.when(file.local(time, &spec.to)));
    Some(missed.map_or_else(
        || {
            text!(
                "{name} is ready {ready} and due {due}, but the quickest connection only gets it to {to} {arrives}.",
                "{name} 于{ready}就绪，应于{due}送达，但最快的班次要到{arrives}才能把它送到 {to}。",
                ready = file.when(file.local(ready, &spec.from)),
                due = there(ready + spec.deadline.unwrap_or(0.0)),
                arrives = there(way.arrives)
            )
        },
        |missed| missed.cause(instance, task),
    ))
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

/// Names a lane in the form "Rail from Lyon to Turin (e7)".
fn lane(instance: &Instance, arc: ArcId) -> Text {
    let [from, to] = [instance.tail(arc), instance.head(arc)].map(|node| &instance.file().nodes[node as usize].id);
    match (&instance.edge(arc).provider, &instance.edge(arc).id) {
        (Some(provider), id) => {
            text!("{provider} from {from} to {to} ({id})", "{provider} 从 {from} 到 {to} 的线路（{id}）")
        }
        (None, id) => text!("lane {id} from {from} to {to}", "从 {from} 到 {to} 的线路 {id}"),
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
