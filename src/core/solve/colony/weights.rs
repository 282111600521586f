//! Each candidate's weight, τ^α · η^β · γ (Eq. 10 to 12).

use super::own_weight::{OwnWeight, Situation};
use super::pheromone::Pheromone;
use super::regret::Outlook;
use super::wheel::{Candidate, Favourite, Wheel};
use crate::core::model::{ArcId, Instance, Pairs, larger};
use crate::core::solve::graph::TaskGraph;
use crate::core::solve::link::Link;
use crate::core::solve::{Heuristic, Settings};

/// Weights are scaled to the node's best link. If the candidates sum to less than this, that link is barred and
/// theirs may have underflowed.
pub(super) const TRUSTED_TOTAL: f64 = 1e-200;

/// Everything that a weight depends on. It holds for one whole iteration.
pub(super) struct Rule<'a> {
    /// The formula that takes its place, if there is one.
    pub own: Option<&'a OwnWeight>,
    /// One for each task, if a weight depends on regret. Otherwise it is empty.
    pub outlooks: &'a [Outlook],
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
    /// ln(τ^α · η^β) with the paper's η, up to a constant.
    fn log_appeal(&self, task: usize, link: &Link) -> f64 {
        self.alpha * self.pheromone.level(task, link.arc) - self.beta * libm::log(self.scales[task].counted(link.price))
    }

    /// A candidate's η, and that as a share of the largest.
    pub fn eta(&self, task: usize, link: &Link, regret: f64) -> (f64, f64) {
        match self.outlooks.get(task).filter(|_| self.settings.heuristic == Heuristic::Regret) {
            Some(outlook) => (outlook.eta(regret), outlook.eta(regret)),
            None => (1.0 / self.scales[task].counted(link.price), self.relative_eta(task, link)),
        }
    }

    pub fn visits(&self, task: usize, arc: ArcId) -> f64 {
        self.visits[self.pairs.index(task, arc)]
    }

    /// The paper's η / max η.
    fn relative_eta(&self, task: usize, link: &Link) -> f64 {
        self.scales[task].least / self.scales[task].counted(link.price)
    }

    /// DACO's brake on an arc that many ants have taken. Exactly 1 when δ is 0.
    #[inline(always)]
    pub fn gamma(&self, task: usize, link: &Link, relative_eta: f64) -> f64 {
        self.ants_so_far / (self.ants_so_far + self.delta * self.visits(task, link.arc) * relative_eta)
    }

    /// Writes each link's weight, up to a constant. A link whose regret is infinite is barred, and gets 0. This takes
    /// logarithms, so it is slow but cannot underflow.
    pub fn weigh(&self, task: usize, links: &[Link], regret: impl Fn(usize) -> f64, weights: &mut [f64]) {
        let eta = |index: usize| self.eta(task, &links[index], regret(index));
        for (index, (weight, link)) in weights.iter_mut().zip(links).enumerate() {
            let log = || {
                self.alpha * self.pheromone.level(task, link.arc)
                    + self.beta * libm::log(eta(index).0.max(f64::MIN_POSITIVE))
            };
            *weight = if regret(index).is_finite() { log() } else { f64::NEG_INFINITY };
        }
        from_logs(weights);
        weights
            .iter_mut()
            .zip(links)
            .enumerate()
            .for_each(|(index, (weight, link))| *weight *= self.gamma(task, link, eta(index).1));
    }
}

/// Turns logarithms into figures, scaled so that the largest is 1.
fn from_logs(figures: &mut [f64]) {
    // Below this a weight is noise beside the largest, and denormal arithmetic is slow.
    const NEGLIGIBLE: f64 = -600.0;
    let largest = figures.iter().copied().fold(f64::MIN, larger);
    // Edges off the trail mostly have the same τ, and `exp` is slow.
    let mut last = (f64::NEG_INFINITY, 0.0);
    for figure in figures {
        if *figure != last.0 {
            last = (*figure, if *figure - largest > NEGLIGIBLE { libm::exp(*figure - largest) } else { 0.0 });
        }
        *figure = last.1;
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
    /// τ^α · η^β, which only a deposit changes. η from regret depends on the ant, so then it is τ^α alone.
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

    /// With η from regret, after [`Self::stop`]: each link's τ^α, and a candidate whose weight is δ·q / (M·g).
    #[inline(always)]
    pub fn trails(&self, graph: &TaskGraph, node: u32) -> (&[f64], &[Candidate]) {
        (&self.appeals[graph.leaving(node)], self.candidates(graph, node))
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
        let (stop, sees_regret) = (&mut self.stops[node as usize], !rule.outlooks.is_empty());
        let is_stale = std::mem::replace(&mut stop.fresh_for, iteration) == STALE;
        if is_stale && rule.own.is_none() {
            for (appeal, link) in appeals.iter_mut().zip(links) {
                *appeal = if sees_regret {
                    rule.alpha * rule.pheromone.level(task, link.arc)
                } else {
                    rule.log_appeal(task, link)
                };
            }
            from_logs(appeals);
        }
        let candidates = &mut self.candidates[range];
        if sees_regret {
            let brake = rule.delta / rule.ants_so_far;
            candidates.iter_mut().for_each(|candidate| candidate.weight = brake * rule.visits(task, candidate.arc));
            return;
        } else if let Some(own) = rule.own {
            own.weigh(rule, &Situation::at_first(task, graph, node), 0..links.len(), candidates);
        } else {
            for ((candidate, appeal), link) in candidates.iter_mut().zip(appeals).zip(links) {
                candidate.weight = *appeal * rule.gamma(task, link, rule.relative_eta(task, link));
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
    }
}
