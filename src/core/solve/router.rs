//! One task's cheapest punctual route: a shortest path with a limit on time.

use super::constrained_path::ConstrainedShortestPath;
use super::graph::TaskGraph;
use super::labels::{Label, MOST_LABELS, NONE, write_way};
use super::link::Route;
use super::timed_router::TimedRouter;
use crate::core::paths::Least;
use std::collections::BinaryHeap;

/// With fewer nodes than this, labels are too few for a [`LagrangianPruning`] to pay.
const FEWEST_NODES_PRUNED: usize = 40;
const PRUNING_ROUNDS: usize = 3;

/// The cheapest way on from a node, whatever time it takes.
#[derive(Clone, Copy)]
struct Onward {
    cost: f64,
    time: f64,
    link: u32,
}

/// Rules out a label that cannot lead to a punctual route within `limit`, by charging `rate` for time.
#[derive(Clone, Default)]
struct LagrangianPruning {
    rate: f64,
    /// By node: the least weight plus charges from there. Empty if there is no pruning.
    onward: Vec<f64>,
    /// A punctual route's weight, plus the charge on all the time allowed.
    limit: f64,
}

impl LagrangianPruning {
    fn passes(&self, label: &Label, node: u32) -> bool {
        self.onward.get(node as usize).is_none_or(|onward| label.cost + self.rate * label.time + onward <= self.limit)
    }
}

/// Working memory, reused from one search to the next.
#[derive(Clone, Default)]
pub struct Router {
    /// Links looked at so far: a measure of effort that is the same on every machine.
    pub work: u64,
    constrained_path: Option<ConstrainedShortestPath>,
    timed: TimedRouter,
    onward: Vec<Onward>,
    spare: Vec<Onward>,
    pruning: LagrangianPruning,
    earliest: Vec<f64>,
    labels: Vec<Label>,
    queue: BinaryHeap<Least>,
}

impl Router {
    /// Several times as quick on small graphs. It breaks ties differently, which would change a seeded colony's run.
    pub fn for_exact_search() -> Self {
        Self { constrained_path: Some(ConstrainedShortestPath::default()), ..Self::default() }
    }
    /// Writes the cheapest punctual route and returns its weight, or returns nothing if there is none.
    ///
    /// `weights` go by link and are never negative; an infinite one bars its link. If the search outgrows its memory,
    /// the route is merely punctual and the figure a lower bound. `route` must begin empty or as a punctual route of
    /// this graph; a good one makes the search quicker.
    pub fn cheapest(&mut self, graph: &TaskGraph, weights: &[f64], route: &mut Route) -> Option<f64> {
        if graph.clock.is_some() {
            return self.timed.cheapest(graph, weights, route, &mut self.work);
        }
        if let Some(constrained_path) = &mut self.constrained_path {
            let found = constrained_path.cheapest(graph, weights, route);
            self.work += std::mem::take(&mut constrained_path.work);
            if let Some(weight) = found {
                return weight.is_finite().then_some(weight);
            }
        }
        let journey = &graph.journey;
        self.grow_tree(graph, |link| weights[link]);
        self.prepare_pruning(graph, weights, route);
        self.earliest.clear();
        self.earliest.resize(graph.node_count(), f64::INFINITY);
        self.labels.clear();
        self.labels.push(Label::origin(journey.origin_time));
        self.queue.push(Least { key: self.onward[journey.origin as usize].cost, item: 0 });
        // A*: labels reach each node in order of cost, so only one that is earlier than all before it is of use.
        while let Some(Least { key, item }) = self.queue.pop().filter(|next| next.key.is_finite()) {
            let Label { cost, time, link, .. } = self.labels[item as usize];
            let node = graph.links.get(link as usize).map_or(journey.origin, |link| link.head);
            if time >= self.earliest[node as usize] {
                continue;
            }
            self.earliest[node as usize] = time;
            if time + self.onward[node as usize].time <= journey.time_allowed {
                self.write(graph, item, node, route);
                return Some(key);
            }
            if self.labels.len() > MOST_LABELS {
                return self.fastest(graph, weights, route).then_some(key);
            }
            self.work += 2 * graph.leaving(node).len() as u64;
            for index in graph.leaving(node) {
                let link = &graph.links[index];
                let label =
                    Label { cost: cost + weights[index], time: time + link.time, link: index as u32, parent: item };
                if label.time < self.earliest[link.head as usize]
                    && graph.in_time_with_no_waiting(link, time)
                    && self.pruning.passes(&label, link.head)
                {
                    let key = label.cost + self.onward[link.head as usize].cost;
                    self.queue.push(Least { key, item: self.labels.len() as u32 });
                    self.labels.push(label);
                }
            }
        }
        None
    }

    /// Looks for the charge on time at which a late route and a punctual one cost the same, and none costs less.
    fn prepare_pruning(&mut self, graph: &TaskGraph, weights: &[f64], known: &[u32]) {
        let (origin, allowed) = (graph.journey.origin as usize, graph.journey.time_allowed - graph.journey.origin_time);
        let mut late = (self.onward[origin].cost, self.onward[origin].time);
        self.pruning.onward.clear();
        if graph.node_count() < FEWEST_NODES_PRUNED || late.1 <= allowed || late.0.is_infinite() {
            return;
        }
        let sums = |route: &[u32]| -> (f64, f64) {
            (route.iter().map(|&link| weights[link as usize]).sum(), graph.along(route).map(|link| link.time).sum())
        };
        std::mem::swap(&mut self.onward, &mut self.spare);
        let (mut route, mut punctual) = (Route::new(), sums(known));
        if known.is_empty() || punctual.0.is_infinite() {
            punctual = if self.fastest(graph, weights, &mut route) { sums(&route) } else { (f64::INFINITY, 0.0) };
        }
        let mut least = punctual.0;
        for _ in 0..PRUNING_ROUNDS {
            let rate = (punctual.0 - late.0) / (late.1 - punctual.1);
            if !(rate > 0.0 && (least + rate * graph.journey.time_allowed).is_finite()) {
                break;
            }
            self.grow_tree(graph, |link| weights[link] + rate * graph.links[link].time);
            self.write(graph, NONE, graph.journey.origin, &mut route);
            let found = sums(&route);
            let settled = found == late || found == punctual;
            *(if found.1 <= allowed { &mut punctual } else { &mut late }) = found;
            least = least.min(punctual.0);
            self.pruning.onward.clear();
            self.pruning.onward.extend(self.onward.iter().map(|onward| onward.cost));
            (self.pruning.rate, self.pruning.limit) =
                (rate, (least + rate * graph.journey.time_allowed) * (1.0 + 1e-9));
            if settled {
                break;
            }
        }
        std::mem::swap(&mut self.onward, &mut self.spare);
    }

    fn fastest(&mut self, graph: &TaskGraph, weights: &[f64], route: &mut Route) -> bool {
        let journey = &graph.journey;
        self.grow_tree(graph, |link| if weights[link].is_finite() { graph.links[link].time } else { f64::INFINITY });
        let punctual = journey.origin_time + self.onward[journey.origin as usize].cost <= journey.time_allowed;
        if punctual {
            self.write(graph, NONE, journey.origin, route);
        }
        punctual
    }

    /// Empty if the destination cannot be reached.
    pub fn fastest_however_late(&mut self, graph: &TaskGraph) -> Route {
        let mut route = Route::new();
        self.grow_tree(graph, |link| graph.links[link].time);
        if self.onward[graph.journey.origin as usize].cost.is_finite() {
            self.write(graph, NONE, graph.journey.origin, &mut route);
        }
        route
    }

    /// Dijkstra's algorithm, backward from the destination.
    fn grow_tree(&mut self, graph: &TaskGraph, weight: impl Fn(usize) -> f64) {
        let destination = graph.journey.destination;
        self.work += graph.links.len() as u64 + 20;
        self.onward.clear();
        self.onward.resize(graph.node_count(), Onward { cost: f64::INFINITY, time: f64::INFINITY, link: NONE });
        self.onward[destination as usize] = Onward { cost: 0.0, time: 0.0, link: NONE };
        self.queue.clear();
        self.queue.push(Least { key: 0.0, item: destination });
        while let Some(Least { key, item: node }) = self.queue.pop() {
            let here = self.onward[node as usize];
            if key > here.cost {
                continue;
            }
            for index in graph.entering(node) {
                let (link, cost) = (&graph.links[index], key + weight(index));
                if cost < self.onward[link.tail as usize].cost {
                    self.onward[link.tail as usize] = Onward { cost, time: here.time + link.time, link: index as u32 };
                    self.queue.push(Least { key: cost, item: link.tail });
                }
            }
        }
    }

    /// The label's way to `node`, if there is a label, then the tree's way on.
    fn write(&self, graph: &TaskGraph, label: u32, mut node: u32, route: &mut Route) {
        write_way(&self.labels, label, route);
        while node != graph.journey.destination {
            let link = self.onward[node as usize].link;
            route.push(link);
            node = graph.links[link as usize].head;
        }
    }
}
