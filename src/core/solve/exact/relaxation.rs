//! The Lagrangian bound on one node of the search tree.
//!
//! Each task is charged π for each arc and takes its cheapest punctual route; each arc is paid π and takes the tasks
//! that it likes. Whatever the multipliers, the two sides sum to a lower bound, and where they agree it is a plan's cost.

use super::free_link::FreeLink;
use super::subproblems::ArcSubproblems;
use crate::core::solve::graph::TaskGraph;
use crate::core::solve::link::{Journey, Link, Route};
use crate::core::solve::loads::Loads;
use crate::core::solve::router::Router;
use std::ops::Range;

/// A route up to this many times as dear as the cheapest may well come to be used.
const NEAR: f64 = 1.1;

/// Arrays "by pair" have one entry for each task and link, a task's side by side.
#[derive(Clone, Default)]
pub(super) struct Relaxation {
    /// Each task's open links, on nodes renumbered to leave out the unused.
    pub graphs: Vec<TaskGraph>,
    /// The index of each pair's link in its task's whole graph.
    pub whole: Vec<u32>,
    /// Each pair's multiplier, π.
    pub multipliers: Vec<f64>,
    /// Each pair's node cost. Its negative is the least that π may be.
    pub node_costs: Vec<f64>,
    /// A pair's entry is 1 if only the task chose it, and −1 if only the arc did.
    pub subgradient: Vec<f64>,
    pub routes: Vec<Route>,
    pub route_costs: Vec<f64>,
    starts: Vec<usize>,
    pub arcs: ArcSubproblems,
    weights: Vec<f64>,
}

impl Relaxation {
    pub fn new(whole: &[TaskGraph], open: &[Vec<FreeLink>], loads: &Loads) -> Self {
        let graphs: Vec<_> = whole.iter().zip(open).map(|(graph, open)| compact(graph, open)).collect();
        let ends = open.iter().scan(0, |sum, open| {
            *sum += open.len();
            Some(*sum)
        });
        let starts: Vec<_> = std::iter::once(0).chain(ends).collect();
        let pairs = starts[open.len()];
        let mut multipliers = by_pair(pairs, open.iter().flatten().map(|open| open.multiplier));
        let arcs = ArcSubproblems::new(whole, open, &starts, &mut multipliers, loads);
        Self {
            whole: by_pair(pairs, open.iter().flatten().map(|open| open.link)),
            node_costs: by_pair(pairs, graphs.iter().flat_map(|graph| &graph.links).map(|link| link.node_cost)),
            subgradient: vec![0.0; multipliers.len()],
            routes: vec![Vec::new(); graphs.len()],
            route_costs: vec![0.0; graphs.len()],
            starts,
            weights: Vec::with_capacity(pairs),
            graphs,
            multipliers,
            arcs,
        }
    }

    /// Lowers the multipliers of links far from each task's cheapest route, but not so far that this route changes.
    /// Otherwise an arc would count on discounts from tasks that would never take it, and the first bounds would be weak.
    pub fn set_initial_multipliers(&mut self, router: &mut Router) {
        for (task, graph) in self.graphs.iter().enumerate() {
            let pairs = self.pairs(task);
            let weights: Vec<_> = pairs.clone().map(|pair| self.multipliers[pair] + self.node_costs[pair]).collect();
            let through = graph.through(&weights);
            let Some(least) = router.cheapest(graph, &weights, &mut self.routes[task]) else { return };
            for (((pair, link), weight), through) in pairs.zip(&graph.links).zip(&weights).zip(through) {
                let near = NEAR * least;
                if through > near && self.arcs.is_dualised(pair) {
                    self.multipliers[pair] = weight * (near / through) - link.node_cost;
                }
            }
        }
    }

    pub fn pairs(&self, task: usize) -> Range<usize> {
        self.starts[task]..self.starts[task + 1]
    }

    /// The bound at the present multipliers; infinite if a task has no punctual route left.
    /// `moving` tells, by pair, whether the multiplier may change before the next call.
    pub fn evaluate(&mut self, router: &mut Router, loads: &Loads, moving: impl Fn(usize) -> bool) -> f64 {
        self.weights.clear();
        self.weights.extend(
            self.multipliers.iter().zip(&self.node_costs).map(|(multiplier, node_cost)| multiplier + node_cost),
        );
        self.subgradient.fill(0.0);
        let mut paid = 0.0;
        for (task, graph) in self.graphs.iter().enumerate() {
            let pairs = self.starts[task]..self.starts[task + 1];
            let Some(cost) = router.cheapest(graph, &self.weights[pairs.clone()], &mut self.routes[task]) else {
                return f64::INFINITY;
            };
            self.route_costs[task] = cost;
            paid += graph.journey.origin_cost + cost;
            for pair in self.routes[task].iter().map(|&link| pairs.start + link as usize) {
                if self.arcs.is_dualised(pair) {
                    self.arcs.activate(pair);
                    self.subgradient[pair] = 1.0;
                }
            }
        }
        let (earned, work) = self.arcs.choose(&self.multipliers, loads, &mut self.subgradient, moving);
        router.work += work;
        // The margin covers rounding, however large the two sides have grown, and `max` turns NaN into no bound at all.
        // A negative value must stay so: reduced-cost fixing measures each link's cost from it.
        (paid - earned - 1e-14 * (paid + earned)).max(f64::MIN)
    }

    /// What each pair's task paid for its link at the last evaluation.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// What taking each pair's link adds to the bound, on the task's side and on the arc's.
    pub fn full_weights(&mut self, loads: &Loads) -> Vec<f64> {
        let mut weights = self.weights.clone();
        self.arcs.add_reduced_costs(&self.multipliers, loads, &mut weights);
        weights
    }

    /// The links for which `keep` holds, by pair, at the present multipliers.
    pub fn into_free_links(self, keep: impl Fn(usize) -> bool) -> Vec<Vec<FreeLink>> {
        let Self { whole, multipliers, starts, graphs, .. } = self;
        drop(graphs);
        let open = |pair: usize| FreeLink { link: whole[pair], multiplier: multipliers[pair] };
        starts.windows(2).map(|ends| (ends[0]..ends[1]).filter(|&pair| keep(pair)).map(open).collect()).collect()
    }

    /// Renumbers the routes' links by their indices in the whole graphs.
    pub fn widen(&self, routes: &mut [Route]) {
        for (route, start) in routes.iter_mut().zip(&self.starts) {
            route.iter_mut().for_each(|link| *link = self.whole[start + *link as usize]);
        }
    }
}

/// Collects a figure for each pair with no spare capacity, since at the size limits there are millions.
fn by_pair<T>(pairs: usize, figures: impl Iterator<Item = T>) -> Vec<T> {
    let mut all = Vec::with_capacity(pairs);
    all.extend(figures);
    all
}

fn compact(graph: &TaskGraph, open: &[FreeLink]) -> TaskGraph {
    let links = || open.iter().map(|open| graph.links[open.link as usize]);
    let Journey { origin, destination, .. } = graph.journey;
    let mut numbers = vec![0; graph.node_count()];
    for node in links().flat_map(|link| [link.tail, link.head]).chain([origin, destination]) {
        numbers[node as usize] = 1;
    }
    let mut count = 0;
    for number in &mut numbers {
        (*number, count) = (count, count + *number);
    }
    let number = |node: u32| numbers[node as usize];
    let links = links().map(|link| Link { tail: number(link.tail), head: number(link.head), ..link }).collect();
    let journey = Journey { origin: number(origin), destination: number(destination), ..graph.journey };
    graph.with_links(journey, count as usize, links)
}
