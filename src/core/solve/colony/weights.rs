//! Each candidate's weight, τ^α · η^β · γ (Eq. 10 to 12).

use super::own_weight::OwnWeight;
use super::pheromone::Pheromone;
use super::wheel::{Candidate, Favourite, Wheel};
use crate::core::model::{ArcId, Instance, Pairs};
use crate::core::solve::Settings;
use crate::core::solve::graph::TaskGraph;
use crate::core::solve::link::Link;

/// Weights are scaled to the node's best link. If the candidates sum to less than this, that link is barred and
/// theirs may have underflowed.
pub(super) const TRUSTED_TOTAL: f64 = 1e-200;

/// Everything that a weight depends on. It holds for one whole iteration.
pub(super) struct Rule<'a> {
    /// The formula that takes its place, if there is one.
    pub own: Option<&'a OwnWeight>,
    pub settings: &'a Settings,
    pub pheromone: &'a Pheromone,
    /// q, by pair.
    pub visits: &'a [f64],
    pub pairs: &'a Pairs,
    pub scales: &'a [PriceScale],
    pub alpha: f64,
    pub beta: f64,
    pub delta: f64,
    /// The chance of taking the heaviest candidate outright.
    pub greed: f64,
    /// M · g.
    pub ants_so_far: f64,
}

/// What η needs to know of all of one task's prices.
#[derive(Clone, Copy, Debug)]
pub(super) struct PriceScale {
    /// What a price of zero counts as.
    pub free: f64,
    /// 1 / max η.
    pub least: f64,
}

impl PriceScale {
    pub fn new(instance: &Instance, task: usize) -> Self {
        let prices = || instance.arcs().map(|arc| instance.price(task, arc));
        let least_positive = prices().filter(|price| *price > 0.0).reduce(f64::min);
        let free = least_positive.map_or(1.0, |price| (price / 2.0).max(f64::MIN_POSITIVE));
        Self { free, least: least_positive.filter(|_| !prices().any(|price| price == 0.0)).unwrap_or(free) }
    }

    /// 1 / η.
    pub fn counted(self, price: f64) -> f64 {
        if price > 0.0 { price } else { self.free }
    }
}

impl Rule<'_> {
    /// ln(τ^α · η^β), up to a constant.
    pub fn log_appeal(&self, task: usize, link: &Link) -> f64 {
        self.alpha * self.pheromone.level(task, link.arc) - self.beta * libm::log(self.scales[task].counted(link.price))
    }

    pub fn visits(&self, task: usize, arc: ArcId) -> f64 {
        self.visits[self.pairs.index(task, arc)]
    }

    /// η / max η.
    pub fn relative_eta(&self, task: usize, link: &Link) -> f64 {
        self.scales[task].least / self.scales[task].counted(link.price)
    }

    /// DACO's brake on an arc that many ants have taken. Exactly 1 when δ is 0.
    #[inline(always)]
    pub fn gamma(&self, task: usize, link: &Link) -> f64 {
        self.ants_so_far / (self.ants_so_far + self.delta * self.visits(task, link.arc) * self.relative_eta(task, link))
    }

    /// Writes τ^α · η^β for each link, scaled so that the largest `open` one is 1, and 0 for the rest.
    pub fn appeals(&self, task: usize, links: &[Link], open: impl Fn(&Link) -> bool, appeals: &mut [f64]) {
        // Below this a weight is noise beside the largest, and denormal arithmetic is slow.
        const NEGLIGIBLE: f64 = -600.0;
        for (appeal, link) in appeals.iter_mut().zip(links) {
            *appeal = if open(link) { self.log_appeal(task, link) } else { f64::NEG_INFINITY };
        }
        let largest = appeals.iter().copied().fold(f64::MIN, f64::max);
        for appeal in appeals {
            *appeal = if *appeal - largest > NEGLIGIBLE { libm::exp(*appeal - largest) } else { 0.0 };
        }
    }
}

/// Writes a formula's weights, scaled so that the largest `open` one is 1, and 0 for the rest. If all are 0 they are
/// made equal. Fails with the index of an open one that cannot be used.
pub(super) fn rescale(
    candidates: &[Candidate],
    open: impl Fn(usize) -> bool,
    weights: &mut [f64],
) -> Result<(), usize> {
    let open_ones = || (0..candidates.len()).filter(|&index| open(index));
    open_ones().find(|&index| candidates[index].weight.is_nan()).map_or(Ok(()), Err)?;
    let largest = open_ones().map(|index| candidates[index].weight).fold(0.0, f64::max);
    weights.fill(0.0);
    open_ones().for_each(|index| weights[index] = if largest > 0.0 { candidates[index].weight / largest } else { 1.0 });
    Ok(())
}

/// One task's weights, parallel to its links. A node's are worked out when the iteration's first ant gets there, so
/// an iteration's time depends on where the ants go and not on the size of the network.
#[derive(Clone, Debug)]
pub(super) struct Weights {
    candidates: Vec<Candidate>,
    /// τ^α · η^β, which only a deposit changes.
    appeals: Vec<f64>,
    /// By node.
    stops: Vec<Stop>,
    /// By node. Empty unless [`Self::keep_wheels`] has asked for them.
    wheels: Vec<Wheel>,
    /// Whether no way leads back to a node, so that having been somewhere bars nothing.
    is_acyclic: bool,
}

/// All that an ant reads of a node if it follows the trail, side by side in memory.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Stop {
    /// The iteration that the node's weights are good for.
    fresh_for: u32,
    pub favourite: Favourite,
    /// The favourite's, and the least time from its head to the destination.
    pub link: Link,
    pub time_to_go: f64,
}

/// The node's appeals are out of date too. Iterations count from 1.
const STALE: u32 = 0;

impl Weights {
    pub fn new(graph: &TaskGraph) -> Self {
        let choice = |&Link { head, arc, .. }: &Link| Candidate {
            weight: 0.0,
            time_to_go: graph.time_to_go[head as usize],
            head,
            arc,
        };
        Self {
            candidates: graph.links.iter().map(choice).collect(),
            appeals: vec![0.0; graph.links.len()],
            stops: vec![Stop::default(); graph.node_count()],
            wheels: Vec::new(),
            is_acyclic: graph.clock.is_none() && graph.is_acyclic(),
        }
    }

    /// Wheels serve only where nothing but a full arc can rule a candidate out: no cycle, timetable, look-ahead or backtracking.
    pub fn keep_wheels(&mut self, wanted: bool) {
        let count = if wanted && self.is_acyclic { self.stops.len() } else { 0 };
        if count != self.wheels.len() {
            self.wheels = vec![Wheel::new(&[]); count];
            self.invalidate_all();
        }
    }

    pub fn invalidate(&mut self, node: u32) {
        self.stops[node as usize].fresh_for = STALE;
    }

    pub fn invalidate_all(&mut self) {
        self.stops.iter_mut().for_each(|stop| stop.fresh_for = STALE);
    }

    /// Brings the node's weights up to date first.
    #[inline(always)]
    pub fn stop(&mut self, rule: &Rule, graph: &TaskGraph, task: usize, node: u32, iteration: u32) -> &Stop {
        if self.stops[node as usize].fresh_for != iteration {
            self.refresh(rule, graph, task, node, iteration);
        }
        &self.stops[node as usize]
    }

    /// After [`Self::stop`].
    #[inline(always)]
    pub fn candidates(&self, graph: &TaskGraph, node: u32) -> &[Candidate] {
        &self.candidates[graph.leaving(node)]
    }

    pub fn has_wheels(&self) -> bool {
        !self.wheels.is_empty()
    }

    #[inline(always)]
    pub fn with_wheel(
        &mut self,
        rule: &Rule,
        graph: &TaskGraph,
        task: usize,
        node: u32,
        iteration: u32,
    ) -> (&[Candidate], &Wheel) {
        self.stop(rule, graph, task, node, iteration);
        (&self.candidates[graph.leaving(node)], &self.wheels[node as usize])
    }

    #[cold]
    #[inline(never)]
    fn refresh(&mut self, rule: &Rule, graph: &TaskGraph, task: usize, node: u32, iteration: u32) {
        let range = graph.leaving(node);
        let (links, appeals) = (&graph.links[range.clone()], &mut self.appeals[range.clone()]);
        if let Some(own) = rule.own {
            own.weigh(rule, task, links, None, 0..links.len(), &mut self.candidates[range]);
        } else {
            if self.stops[node as usize].fresh_for == STALE {
                rule.appeals(task, links, |_| true, appeals);
            }
            for ((choice, appeal), link) in self.candidates[range].iter_mut().zip(appeals).zip(links) {
                choice.weight = *appeal * rule.gamma(task, link);
            }
        }
        if let Some(wheel) = self.wheels.get_mut(node as usize) {
            *wheel = Wheel::new(&self.candidates[graph.leaving(node)]);
        } else {
            let (candidates, stop) = (&self.candidates[graph.leaving(node)], &mut self.stops[node as usize]);
            stop.favourite = Favourite::among(candidates, TRUSTED_TOTAL);
            if let Some((link, choice)) = links.iter().zip(candidates).nth(stop.favourite.index as usize) {
                (stop.link, stop.time_to_go) = (*link, choice.time_to_go);
            }
        }
        self.stops[node as usize].fresh_for = iteration;
    }
}
