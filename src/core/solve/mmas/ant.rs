//! One MAX-MIN ant building one plan.

use crate::core::model::Pairs;
use crate::core::solve::graph::TaskGraph;
use crate::core::solve::link::{Link, Route};
use crate::core::solve::loads::Loads;
use crate::core::solve::random::Random;

/// A link that makes the route dearer by this share of a typical link halves η.
const REGRET_SCALE: f64 = 0.35;

/// What one task's ants know of the way ahead.
#[derive(Clone)]
pub(super) struct Outlook {
    /// By link: its price if half the discount and pooling on offer comes true, plus the node cost.
    expected: Vec<f64>,
    /// By node: the least sum of those to the destination.
    to_go: Vec<f64>,
    /// The unit in which regret is measured, so that the unit of money plays no part.
    scale: f64,
}

impl Outlook {
    pub fn all(graphs: &[TaskGraph], loads: &Loads) -> Vec<Self> {
        let mut takers = vec![(0, 0.0); loads.arc_slots()];
        for link in graphs.iter().flat_map(|graph| &graph.links) {
            let (tasks, size) = &mut takers[link.arc as usize];
            (*tasks, *size) = (*tasks + 1, *size + link.size);
        }
        let expected = |link: &Link| {
            let (pricing, capacity) = (loads.pricing(link.arc), loads.on(link.arc).capacity);
            let (tasks, size) = takers[link.arc as usize];
            let fitting = if capacity.holds(size) { tasks } else { (tasks as f64 * capacity.limit() / size) as usize };
            let (factor, pooled) =
                (pricing.discount.factor(fitting), pricing.most_saved(link.size, size.min(capacity.limit())));
            (link.price * (1.0 + factor) - pooled * factor) / 2.0 + link.node_cost
        };
        let outlook = |graph: &TaskGraph| {
            let expected: Vec<_> = graph.links.iter().map(expected).collect();
            let mut positive: Vec<_> = expected.iter().copied().filter(|weight| *weight > 0.0).collect();
            positive.sort_unstable_by(f64::total_cmp);
            let typical = positive.get(positive.len() / 2).copied().unwrap_or(1.0);
            let scale = (REGRET_SCALE * typical).max(f64::MIN_POSITIVE);
            Self { to_go: graph.distances_to_destination(|link| expected[link]), expected, scale }
        };
        graphs.iter().map(outlook).collect()
    }
}

/// One task's view of the colony.
pub(super) struct AntInputs<'a> {
    pub graph: &'a TaskGraph,
    pub outlook: &'a Outlook,
    /// τ, by pair.
    pub pheromone: &'a [f64],
    pub pairs: &'a Pairs,
    pub task: usize,
    pub alpha: f64,
    pub beta: f64,
}

impl AntInputs<'_> {
    pub fn log_tau(&self, link: &Link) -> f64 {
        libm::log(self.pheromone[self.pairs.index(self.task, link.arc)])
    }

    /// Writes τ^α · η^β for each link from `node`, scaled to the best, with 0 for those not `open`. Returns their sum.
    ///
    /// η falls with regret: how much more the whole route would cost by this link than by the best.
    pub fn weigh(&self, node: u32, loads: &Loads, open: impl Fn(&Link) -> bool, weights: &mut Vec<f64>) -> f64 {
        let (links, Outlook { expected, to_go, scale }) = (self.graph.leaving(node), self.outlook);
        weights.clear();
        weights.extend(links.clone().map(|index| {
            let link = &self.graph.links[index];
            let price = if loads.on(link.arc).aboard.tasks > 0 { loads.marginal(link) } else { expected[index] };
            if open(link) { price + to_go[link.head as usize] } else { f64::INFINITY }
        }));
        let least = weights.iter().copied().fold(f64::INFINITY, f64::min);
        for (weight, link) in weights.iter_mut().zip(&self.graph.links[links]) {
            *weight = if weight.is_finite() {
                let regret = ((*weight - least) / scale).min(f64::MAX);
                self.alpha * self.log_tau(link) - self.beta * libm::log1p(regret)
            } else {
                f64::NEG_INFINITY
            };
        }
        let most = weights.iter().copied().fold(f64::MIN, f64::max);
        weights.iter_mut().for_each(|weight| *weight = libm::exp(*weight - most));
        weights.iter().sum()
    }
}

/// An ant's working memory.
#[derive(Clone, Default)]
pub(super) struct Ant {
    visited: Vec<bool>,
    weights: Vec<f64>,
}

impl Ant {
    /// Walks as far as it can, always in time to arrive. Returns whether it did.
    pub fn walk(&mut self, inputs: &AntInputs, loads: &Loads, random: &mut Random, route: &mut Route) -> bool {
        let (graph, journey) = (inputs.graph, &inputs.graph.journey);
        self.visited.resize(graph.node_count(), false);
        let (mut node, mut time) = (journey.origin, journey.origin_time);
        while node != journey.destination {
            self.visited[node as usize] = true;
            let open = |link: &Link| !self.visited[link.head as usize] && loads.fits(link) && graph.in_time(link, time);
            inputs.weigh(node, loads, open, &mut self.weights);
            let Some(position) = random.weighted(&self.weights) else { break };
            let index = graph.leaving(node).start + position;
            route.push(index as u32);
            (node, time) = (graph.links[index].head, graph.after(&graph.links[index], time));
        }
        self.visited[journey.origin as usize] = false;
        graph.along(route).for_each(|link| self.visited[link.head as usize] = false);
        node == journey.destination
    }
}
