//! The constrained shortest path on small graphs, with no queue: a few Bellman-Ford sweeps give the least weight from each node, and a
//! depth-first search then has only to beat a known route.

use super::graph::TaskGraph;
use super::link::Route;
use crate::core::model::{larger, smaller};

/// On larger graphs it takes too many sweeps, and the depth-first search too many visits.
const MOST_NODES: usize = 400;
/// The same route, summed in another order, must not seem better.
const SURELY: f64 = 1.0 - 1e-15;
const WAYS_KEPT: usize = 4;
const MOST_SWEEPS: u32 = 10;
const VISITS_PER_NODE: usize = 12;
/// The charge on time in the second bound, as a share of what the known route pays for the time allowed.
const TIME_CHARGE: f64 = 0.6;

/// Working memory, reused from one search to the next.
#[derive(Clone, Default)]
pub struct ConstrainedShortestPath {
    /// By node: the least weight from there, and the least with `rate` charged for time.
    onward: Vec<[f64; 2]>,
    /// By node: the weight and time of the last few ways there.
    reached: Vec<[[f64; 2]; WAYS_KEPT]>,
    rate: f64,
    /// The charge on all the time allowed, with a margin for rounding.
    allowance: f64,
    least: f64,
    trial: Route,
    visits_left: usize,
    pub work: u64,
}

impl ConstrainedShortestPath {
    /// Writes the cheapest punctual route and returns its weight, which is infinite if there is none. If it gives up,
    /// `route` is no worse than it was.
    pub fn cheapest(&mut self, graph: &TaskGraph, weights: &[f64], route: &mut Route) -> Option<f64> {
        let journey = &graph.journey;
        if graph.nearest_first.len() > MOST_NODES || graph.is_idle() {
            return None;
        }
        self.least =
            if route.is_empty() { f64::INFINITY } else { route.iter().map(|&link| weights[link as usize]).sum() };
        let scale = match self.least.is_finite() {
            true => self.least / journey.time_allowed,
            false => usual_rate(graph, weights),
        };
        (self.rate, self.allowance) = match TIME_CHARGE * scale {
            rate if (rate * journey.time_allowed).is_finite() => (rate, rate * journey.time_allowed * (1.0 + 1e-12)),
            _ => (0.0, 0.0),
        };
        if !self.sweep(graph, weights) {
            return None;
        }
        self.reached.clear();
        self.reached.resize(graph.node_count(), [[f64::INFINITY; 2]; WAYS_KEPT]);
        self.trial.clear();
        self.visits_left = VISITS_PER_NODE * graph.nearest_first.len() + 1;
        self.visit(graph, weights, journey.origin, [0.0, journey.origin_time], route);
        (self.visits_left > 0).then_some(self.least)
    }

    /// The Bellman-Ford algorithm, in an order in which little is left after the first sweep.
    fn sweep(&mut self, graph: &TaskGraph, weights: &[f64]) -> bool {
        let (onward, rate) = (&mut self.onward, self.rate);
        onward.clear();
        onward.resize(graph.node_count(), [f64::INFINITY; 2]);
        onward[graph.journey.destination as usize] = [0.0; 2];
        for _ in 0..MOST_SWEEPS {
            let mut changed = false;
            for &node in &graph.nearest_first {
                let (leaving, before) = (graph.leaving(node), onward[node as usize]);
                let mut least = before;
                for (link, weight) in graph.links[leaving.clone()].iter().zip(&weights[leaving]) {
                    let next = onward[link.head as usize];
                    least =
                        [smaller(weight + next[0], least[0]), smaller(weight + rate * link.time + next[1], least[1])];
                }
                changed |= (least[0] < before[0]) | (least[1] < before[1]);
                onward[node as usize] = least;
            }
            self.work += graph.links.len() as u64 / 8 + 2;
            if !changed {
                return true;
            }
        }
        false
    }

    fn visit(&mut self, graph: &TaskGraph, weights: &[f64], node: u32, [cost, time]: [f64; 2], best: &mut Route) {
        if node == graph.journey.destination {
            self.least = cost;
            return best.clone_from(&self.trial);
        }
        // A way that comes round to a node again is beaten by its own start, so no route has a loop.
        let last = &mut self.reached[node as usize];
        if last.iter().fold(false, |beaten, way| beaten | ((way[0] <= cost) & (way[1] <= time)))
            || self.visits_left == 0
        {
            return;
        }
        last.copy_within(..WAYS_KEPT - 1, 1);
        (last[0], self.visits_left) = ([cost, time], self.visits_left - 1);
        let promise = |this: &Self, index: usize| {
            let (link, cost) = (&graph.links[index], cost + weights[index]);
            let [plain, charged] = this.onward[link.head as usize];
            let least = larger(cost + plain, cost + this.rate * (time + link.time) + charged - this.allowance);
            if graph.in_time_with_no_waiting(link, time) { least } else { f64::INFINITY }
        };
        let (mut first, mut promising) = ((self.least, 0), 0);
        for index in graph.leaving(node) {
            let least = promise(self, index);
            promising += u32::from(least < self.least * SURELY);
            first = if least < first.0 { (least, index) } else { first };
        }
        self.work += graph.leaving(node).len() as u64 / 2 + 2;
        let others = graph.leaving(node).filter(|&index| index != first.1);
        for index in std::iter::once(first.1).chain(others) {
            if promising == 0 {
                break;
            }
            if promise(self, index) < self.least * SURELY {
                let link = &graph.links[index];
                promising -= 1;
                self.trial.push(index as u32);
                self.visit(graph, weights, link.head, [cost + weights[index], time + link.time], best);
                self.trial.pop();
            }
        }
    }
}

/// The weight of a unit of time on the links out of the origin.
fn usual_rate(graph: &TaskGraph, weights: &[f64]) -> f64 {
    let open = graph.leaving(graph.journey.origin).filter(|&link| weights[link].is_finite());
    let (weight, time) = open.fold((0.0, 0.0), |sums, link| (sums.0 + weights[link], sums.1 + graph.links[link].time));
    weight / time
}
