//! Finds what would let a task travel beside a plan's others.
//!
//! A remedy is a route with its times, and every change that this route needs. The checker tries it before it is offered.

use super::change::{Change, rounded_up};
use crate::core::limits;
use crate::core::model::{ArcId, Capacity, Instance, InstanceFile, NamedRoute, Plan, Tariff, Timetable, allowance};
use crate::core::solve::labels::MOST_LABELS;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

/// Which changes a search may make.
type Allowed = fn(&Change) -> bool;

const DEADLINE: Allowed = |change| matches!(change, Change::Deadline(_));
const TIMES: Allowed =
    |change| matches!(change, Change::Deadline(_) | Change::Horizon { .. } | Change::Departure { .. });
/// Each of these is tried alone, and only then all together.
const BARS: [Allowed; 4] = [
    |change| matches!(change, Change::Reputation(_)),
    |change| matches!(change, Change::Capacity { .. }),
    |change| matches!(change, Change::Open(_)),
    |change| matches!(change, Change::Need(..) | Change::Holds(..) | Change::Band(_) | Change::Price(_)),
];

#[derive(Clone, Debug, Default)]
pub struct Remedy {
    pub changes: Vec<Change>,
    /// Each edge's arc, and when the task leaves on it if it has a timetable.
    legs: Vec<(ArcId, Option<f64>)>,
    /// When it is at the end of those legs, on the instance's clock.
    pub arrives: f64,
}

/// The network, with a plan's tasks on it.
pub struct Surroundings<'a> {
    instance: &'a Instance,
    leaving: Vec<Vec<ArcId>>,
    timetables: Vec<Option<&'a Timetable>>,
    /// For each edge's arc: the time of each departure in use, and the size aboard.
    aboard: HashMap<ArcId, Vec<(Option<f64>, f64)>>,
    routes: Vec<NamedRoute>,
}

impl<'a> Surroundings<'a> {
    pub fn new(instance: &'a Instance, plan: Option<&Plan>) -> Self {
        let ([leaving, _], mut aboard) = (instance.arcs_by_node(|_| true), HashMap::<_, Vec<_>>::new());
        for (arc, tasks) in plan.map(Plan::shared_arcs).unwrap_or_default() {
            aboard
                .entry(instance.edge_arc(arc))
                .or_default()
                .push((instance.departs(arc), instance.group(arc, tasks).size));
        }
        let routes = plan.map(|plan| plan.named(instance)).unwrap_or_default();
        Self { instance, leaving, timetables: instance.file().timetables().collect(), aboard, routes }
    }

    /// The remedy that changes only times, if there is one. It adds a departure only if a later deadline is not enough.
    pub fn by_time(&self, task: usize) -> Option<Remedy> {
        self.search(task, DEADLINE).or_else(|| self.search(task, TIMES))
    }

    /// Any one of these lets the task travel. One with no changes means that it can already.
    pub fn remedies(&self, task: usize) -> Vec<Remedy> {
        let works = |remedy: &Remedy| self.passes_check(task, remedy);
        let simple =
            self.by_time(task).into_iter().chain(BARS.iter().filter_map(|allowed| self.search(task, *allowed)));
        let simple: Vec<_> = simple.filter(works).collect();
        if simple.is_empty() { self.search(task, |_| true).filter(works).into_iter().collect() } else { simple }
    }

    /// Whether the checker passes the plan with the task on it, once the changes are made.
    fn passes_check(&self, task: usize, remedy: &Remedy) -> bool {
        let (instance, whole) = (self.instance, self.instance.file());
        let heads = remedy.legs.iter().map(|&(arc, _)| instance.head(arc));
        let own = NamedRoute {
            task: whole.tasks[task].id.clone(),
            nodes: [instance.origin(task)]
                .into_iter()
                .chain(heads)
                .map(|node| whole.nodes[node as usize].id.clone())
                .collect(),
            edges: remedy.legs.iter().map(|&(arc, _)| instance.edge(arc).id.clone()).collect(),
            departs: remedy.legs.iter().map(|(_, leaves)| leaves.unwrap_or(f64::NAN)).collect(),
            ..NamedRoute::default()
        };
        let routes = [&self.routes[..], &[own]].concat();
        let used: HashSet<_> = routes.iter().flat_map(|route| &route.edges).collect();
        let mut file = InstanceFile {
            edges: whole.edges.iter().filter(|edge| used.contains(&edge.id)).cloned().collect(),
            ..whole.without_edges()
        };
        remedy.changes.iter().for_each(|change| change.apply(instance, task, &mut file));
        let routed: HashSet<_> = routes.iter().map(|route| &route.task).collect();
        let absent: Vec<_> =
            whole.tasks.iter().map(|task| &task.id).filter(|id| !routed.contains(id)).cloned().collect();
        file.check(&routes, &absent, None).broken.is_empty()
    }

    /// The route that needs the least change, and of those the earliest.
    fn search(&self, task: usize, allowed: Allowed) -> Option<Remedy> {
        let (instance, ready) = (self.instance, self.instance.ready(task));
        let start = Remedy { arrives: ready + instance.node_time(task, instance.origin(task)), ..Remedy::default() };
        let (mut ways, mut earliest) = (vec![start], vec![f64::INFINITY; self.leaving.len()]);
        let mut queue = BinaryHeap::from([Reverse((0, 0, 0))]);
        while let Some(Reverse((.., index))) = queue.pop().filter(|_| ways.len() < MOST_LABELS) {
            let way: Remedy = std::mem::take(&mut ways[index]);
            let node = way.legs.last().map_or(instance.origin(task), |&(arc, _)| instance.head(arc));
            if node == instance.destination(task) {
                return Some(way);
            }
            if way.arrives >= earliest[node as usize] {
                continue;
            }
            earliest[node as usize] = way.arrives;
            for &arc in &self.leaving[node as usize] {
                for (leaves, arrives, mut changes) in self.crossings(task, arc, way.arrives) {
                    let is_late = arrives - ready > instance.time_allowed(task);
                    let deadline = is_late.then(|| Change::Deadline(rounded_up(arrives - ready)));
                    if arrives >= earliest[instance.head(arc) as usize] || !changes.iter().chain(&deadline).all(allowed)
                    {
                        continue;
                    }
                    changes.splice(..0, way.changes.iter().cloned());
                    changes.extend(deadline);
                    let changes = self.merged(changes);
                    let effort: f64 = changes.iter().map(|change| self.effort(task, change)).sum();
                    queue.push(Reverse((effort.to_bits(), arrives.to_bits(), ways.len())));
                    ways.push(Remedy { changes, legs: [&way.legs[..], &[(arc, leaves)]].concat(), arrives });
                }
            }
        }
        None
    }

    /// Keeps one change of each setting that the whole route shares: the one that goes furthest.
    fn merged(&self, mut changes: Vec<Change>) -> Vec<Change> {
        let reach = |change: &Change| match *change {
            Change::Deadline(time) | Change::Horizon { until: time, .. } => Some(time),
            Change::Reputation(arc) => self.instance.edge(arc).reputation.map(|has| -has),
            _ => None,
        };
        let all = changes.clone();
        let is_outdone = |place: usize| {
            let is_alike = |other: &usize| std::mem::discriminant(&all[*other]) == std::mem::discriminant(&all[place]);
            reach(&all[place]).is_some()
                && (0..all.len())
                    .filter(is_alike)
                    .any(|other| (reach(&all[other]), other) > (reach(&all[place]), place))
        };
        let mut places = 0..;
        changes.retain(|_| places.next().is_some_and(|place| !is_outdone(place)));
        changes
    }

    /// Each change counts as 1, and as a little more the further it goes. A new departure is the last resort.
    fn effort(&self, task: usize, change: &Change) -> f64 {
        let short = |has: Option<f64>, wanted: f64| 1.0 - has.unwrap_or(0.0) / wanted;
        1.0 + match *change {
            Change::Reputation(arc) => short(
                self.instance.edge(arc).reputation,
                self.instance.file().tasks[task].min_reputation.unwrap_or(1.0),
            ),
            Change::Capacity { arc, wanted, .. } => short(self.instance.edge(arc).capacity, wanted),
            Change::Departure { .. } => 2.0,
            _ => 0.0,
        }
    }

    /// The ways to cross the arc from `time` on: when each leaves and arrives, and the changes that it needs.
    fn crossings(&self, task: usize, arc: ArcId, time: f64) -> Vec<(Option<f64>, f64, Vec<Change>)> {
        let (instance, aboard) = (self.instance, self.aboard.get(&arc).map_or(&[][..], Vec::as_slice));
        let (edge, size, bars) = (instance.edge(arc), instance.size(task, arc), self.bars(task, arc));
        let crossing = |leaves: Option<f64>, takes: Option<f64>, of_time: Option<Change>| {
            let is_then = |at: &Option<f64>| {
                at.zip(leaves).is_none_or(|(at, leaves)| at.max(leaves) <= allowance(Some(at.min(leaves))))
            };
            let wanted = size + aboard.iter().find(|(at, _)| is_then(at)).map_or(0.0, |(_, size)| *size);
            let fits = |size| Capacity::new(edge.capacity).holds(size);
            let room =
                (!fits(wanted)).then(|| Change::Capacity { arc, wanted: rounded_up(wanted), is_crowded: fits(size) });
            let takes = takes.unwrap_or(instance.edge_time(task, arc)) + instance.node_time(task, instance.head(arc));
            (
                leaves,
                leaves.unwrap_or(time).max(time) + takes,
                bars.iter().cloned().chain(of_time).chain(room).collect(),
            )
        };
        let Some(timetable) = self.timetables[instance.edge_index(arc)] else {
            return vec![crossing(None, None, None)];
        };
        // With no horizon given, a later deadline moves it too.
        let horizon = instance.file().horizon.filter(|_| timetable.every.is_some());
        let listed = timetable.times(time, limits::FIGURE, 1 + aboard.len() as u32).into_iter().map(|sailing| {
            let is_past = sailing.leaves > allowance(horizon);
            let later = is_past.then(|| Change::Horizon { arc, there: time, until: rounded_up(sailing.leaves) });
            crossing(Some(sailing.leaves), sailing.takes, later)
        });
        let mut all: Vec<(_, f64, Vec<_>)> = listed.collect();
        all.sort_by(|a, b| a.1.total_cmp(&b.1));
        // None is of use that lands after one which needs no change of its own.
        all.truncate(
            all.iter().position(|(.., changes)| changes.len() == bars.len()).map_or(all.len(), |first| first + 1),
        );
        let at = rounded_up(time);
        let is_new = timetable.every.is_none() && timetable.at.iter().all(|known| *known < at);
        all.extend(is_new.then(|| crossing(Some(at), None, Some(Change::Departure { arc, at }))));
        all
    }

    /// What the task needs to use the arc at all, whatever the time and the room.
    fn bars(&self, task: usize, arc: ArcId) -> Vec<Change> {
        let (edge, spec) = (self.instance.edge(arc), &self.instance.file().tasks[task]);
        let is_refused = self.instance.price(task, arc).is_nan();
        let has_no_band = |bands: &Vec<_>| Tariff::new(bands).band(edge.size(spec)).is_none();
        let tests = [
            (edge.reputation.is_some_and(|has| has < spec.min_reputation.unwrap_or(0.0)), Change::Reputation(arc)),
            (edge.closed, Change::Open(arc)),
            (is_refused && edge.fee(&spec.id).is_none(), Change::Price(arc)),
            (is_refused && edge.tariff.as_ref().is_some_and(has_no_band), Change::Band(arc)),
        ];
        let needs = edge.unmet_needs(spec).map(|subject| Change::Need(arc, subject.clone()));
        let holds = edge.overfilled_by(spec).map(|measure| Change::Holds(arc, measure.clone()));
        tests
            .into_iter()
            .filter_map(|(is_barred, change)| is_barred.then_some(change))
            .chain(needs)
            .chain(holds)
            .collect()
    }
}
