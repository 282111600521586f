//! Each candidate's weight, τ^α · η^β · γ (Eq. 10 to 12).

use super::pheromone::Pheromone;
use crate::model::{ArcId, Instance};
use crate::solve::graph::{Link, TaskGraph};

/// Everything that a weight depends on. It holds for one whole iteration.
pub(super) struct Rule<'a> {
    pub pheromone: &'a Pheromone,
    /// q, by `task * arc_slots + arc`.
    pub visits: &'a [f64],
    pub arc_slots: usize,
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
        self.visits[task * self.arc_slots + arc as usize]
    }

    /// η / max η.
    pub fn relative_eta(&self, task: usize, link: &Link) -> f64 {
        self.scales[task].least / self.scales[task].counted(link.price)
    }

    /// DACO's brake on an arc that many ants have taken. Exactly 1 when δ is 0.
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

/// All that an ant reads of a link while choosing, packed together.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    pub weight: f64,
    pub head: u32,
    pub arc: ArcId,
}

/// A node's roulette wheel when no link is barred.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Wheel {
    pub total: f64,
    /// Where the heaviest link's sector begins and ends.
    sector: [f64; 2],
    heaviest: u32,
    /// The iteration that the node's weights are good for.
    fresh_for: u32,
}

impl Wheel {
    /// The place of the link that the draw falls on. It is mostly the heaviest, so that is tried first.
    #[inline(always)]
    pub fn spin(&self, choices: &[Choice], draw: f64) -> usize {
        let (target, mut sum) = (draw * self.total, 0.0);
        if (self.sector[0] <= target) & (target < self.sector[1]) {
            return self.heaviest as usize;
        }
        let is_passed = |choice: &&Choice| {
            sum += choice.weight;
            sum <= target
        };
        choices.iter().filter(is_passed).count()
    }
}

/// One task's weights, parallel to its links. A node's are worked out when the iteration's first ant gets there, so
/// an iteration's time depends on where the ants go and not on the size of the network.
#[derive(Clone, Debug)]
pub(super) struct Weights {
    choices: Vec<Choice>,
    /// τ^α · η^β, which only a deposit changes.
    appeals: Vec<f64>,
    /// By node.
    wheels: Vec<Wheel>,
    /// Whether no way leads back to a node, so that having been somewhere bars nothing.
    pub is_acyclic: bool,
}

/// The node's appeals are out of date too. Iterations count from 1.
const STALE: u32 = 0;

impl Weights {
    pub fn new(graph: &TaskGraph) -> Self {
        Self {
            choices: graph.links.iter().map(|link| Choice { weight: 0.0, head: link.head, arc: link.arc }).collect(),
            appeals: vec![0.0; graph.links.len()],
            wheels: vec![Wheel::default(); graph.node_count()],
            is_acyclic: graph.is_acyclic(),
        }
    }

    pub fn invalidate(&mut self, node: u32) {
        self.wheels[node as usize].fresh_for = STALE;
    }

    pub fn invalidate_all(&mut self) {
        self.wheels.fill(Wheel::default());
    }

    #[inline(always)]
    pub fn at(
        &mut self,
        rule: &Rule,
        graph: &TaskGraph,
        task: usize,
        node: u32,
        iteration: u32,
    ) -> (&Wheel, &[Choice]) {
        if self.wheels[node as usize].fresh_for != iteration {
            self.refresh(rule, graph, task, node, iteration);
        }
        (&self.wheels[node as usize], &self.choices[graph.leaving(node)])
    }

    #[cold]
    #[inline(never)]
    fn refresh(&mut self, rule: &Rule, graph: &TaskGraph, task: usize, node: u32, iteration: u32) {
        let range = graph.leaving(node);
        let (links, appeals) = (&graph.links[range.clone()], &mut self.appeals[range.clone()]);
        if self.wheels[node as usize].fresh_for == STALE {
            rule.appeals(task, links, |_| true, appeals);
        }
        let (mut wheel, mut most) = (Wheel { fresh_for: iteration, ..Wheel::default() }, 0.0);
        for (place, ((choice, appeal), link)) in (0..).zip(self.choices[range].iter_mut().zip(appeals).zip(links)) {
            choice.weight = *appeal * rule.gamma(task, link);
            if choice.weight > most {
                (most, wheel.heaviest, wheel.sector) =
                    (choice.weight, place, [wheel.total, wheel.total + choice.weight]);
            }
            wheel.total += choice.weight;
        }
        self.wheels[node as usize] = wheel;
    }
}
