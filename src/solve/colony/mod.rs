//! The paper's ACO and DACO. They differ only in γ, and ACO is DACO with δ = 0.

mod ant;
mod pheromone;
#[cfg(test)]
mod tests;
mod trace;
mod weights;

pub(crate) use pheromone::log_sum;
pub use trace::{Bar, Change, Prospect, Trace, TracedDecision};

use super::graph::Link;
use super::random::Random;
use super::round::fitness;
use super::{Algorithm, Deposit, Layer, Network, Round, Search, Settings};
use crate::model::{ArcId, Plan, PricedPlan};
use ant::{Ant, Decision, Terrain};
use pheromone::Pheromone;
use std::sync::Arc;
use weights::{PriceScale, Rule, Weights};

/// What the colony has learnt, and all else that its weights depend on.
#[derive(Clone)]
struct Memory {
    settings: Settings,
    pheromone: Pheromone,
    /// DACO's q, by `task * arc_slots + arc`.
    visits: Vec<f64>,
    arc_slots: usize,
    scales: Vec<PriceScale>,
    /// Iterations completed.
    iteration: u32,
}

impl Memory {
    /// The rule of the next iteration.
    fn rule(&self) -> Rule<'_> {
        let Settings { algorithm, alpha, beta, delta, ants, .. } = self.settings;
        Rule {
            pheromone: &self.pheromone,
            visits: &self.visits,
            arc_slots: self.arc_slots,
            scales: &self.scales,
            alpha,
            beta,
            delta: if algorithm == Algorithm::Daco { delta } else { 0.0 },
            ants_so_far: f64::from(ants) * f64::from(self.iteration + 1),
        }
    }
}

#[derive(Clone)]
pub struct Colony {
    network: Arc<Network>,
    memory: Memory,
    weights: Vec<Weights>,
    ant: Ant,
    random: Random,
    round: Round,
    /// When all ants deposit: the sum of 1 / fitness over this iteration's plans, by task and arc.
    pending: Vec<f64>,
    /// The fittest plan of the run, late or not, and its fitness.
    fittest: Option<(Plan, f64)>,
    best: Option<PricedPlan>,
    /// The most Δτ / Q that an arc got in the last iteration.
    largest_share: Option<f64>,
}

impl Colony {
    pub(crate) fn new(network: Arc<Network>, settings: Settings) -> Self {
        let (tasks, arc_slots) = (network.instance.task_count(), network.instance.arc_slots());
        Self {
            weights: network.graphs.iter().map(Weights::new).collect(),
            ant: Ant::new(&network),
            random: Random::new(settings.seed),
            round: Round::new(tasks, arc_slots),
            memory: Memory {
                pheromone: Pheromone::new(tasks, arc_slots, settings.initial_pheromone),
                visits: vec![0.0; tasks * arc_slots],
                arc_slots,
                scales: price_scales(&network),
                iteration: 0,
                settings,
            },
            pending: Vec::new(),
            fittest: None,
            best: None,
            largest_share: None,
            network,
        }
    }

    /// The most Δτ that a round like the last gives an arc.
    pub(crate) fn largest_deposit(&self) -> Option<f64> {
        self.largest_share.map(|share| self.memory.settings.q * share)
    }

    /// ln τ on an arc that never got a deposit, and on the strongest trail.
    pub(crate) fn pheromone_range(&self) -> (f64, f64) {
        self.memory.pheromone.range()
    }

    /// Sends out the iteration's ants. `watch` sees each decision, with the ant's number.
    fn forage(&mut self, mut watch: impl FnMut(u32, &Rule, Decision)) {
        let (settings, rule) = (&self.memory.settings, self.memory.rule());
        let mut terrain = Terrain {
            network: &self.network,
            rule: &rule,
            weights: &mut self.weights,
            random: &mut self.random,
            iteration: self.memory.iteration + 1,
        };
        if settings.deposit == Deposit::All {
            self.pending.resize(self.memory.visits.len(), 0.0);
        }
        self.round.begin();
        for number in 0..settings.ants {
            let watch = |decision: Decision| watch(number, &rule, decision);
            let score = match (settings.lookahead, settings.backtrack) {
                (false, false) => self.ant.walk::<false, false>(&mut terrain, watch),
                (true, false) => self.ant.walk::<true, false>(&mut terrain, watch),
                (false, true) => self.ant.walk::<false, true>(&mut terrain, watch),
                (true, true) => self.ant.walk::<true, true>(&mut terrain, watch),
            };
            if settings.backtrack {
                self.round.record_moves(&self.ant.moves);
            }
            let routes = &self.ant.routes;
            let Some(score) = score else {
                self.round.record_lost(routes);
                continue;
            };
            let fitness = fitness(score.cost, score.lateness, settings.penalty);
            self.round.record_plan(routes, fitness, score.lateness > 0.0);
            if score.lateness == 0.0 && PricedPlan::improves(self.best.as_ref(), score.cost) {
                self.best = Some(Plan { routes: routes.clone() }.priced(&self.network.instance));
            }
            if settings.deposit == Deposit::All {
                let share = 1.0 / divisor(fitness, rule.scales);
                for (task, arc) in legs(routes) {
                    self.pending[task * rule.arc_slots + arc as usize] += share;
                }
            }
        }
        self.round.end();
    }

    /// Ends the iteration: τ ← ρ·τ + Δτ, and q grows by the iteration's traffic.
    fn learn(&mut self) {
        self.memory.pheromone.evaporate(self.memory.settings.rho);
        if let (Some(plan), Some(fitness)) = (&self.round.fittest, self.round.stats.best_fitness)
            && self.fittest.as_ref().is_none_or(|(_, so_far)| fitness < *so_far)
        {
            self.fittest = Some((plan.clone(), fitness));
        }
        let log_q = libm::log(self.memory.settings.q);
        self.largest_share = None;
        for (task, arc, share) in self.shares() {
            self.largest_share = Some(self.largest_share.map_or(share, |largest| largest.max(share)));
            self.round.deposits.push((task, arc));
            self.memory.pheromone.deposit(task, arc, log_q + libm::log(share));
            self.weights[task].invalidate(self.network.instance.tail(arc));
        }
        for (entry, ants) in self.round.used() {
            self.memory.visits[entry] += f64::from(ants);
            if let Some(pending) = self.pending.get_mut(entry) {
                *pending = 0.0;
            }
        }
        self.memory.iteration += 1;
    }

    /// Δτ / Q for each task and arc that gets a deposit.
    fn shares(&self) -> Vec<(usize, ArcId, f64)> {
        let along = |(plan, fitness): (&Plan, f64)| {
            let share = 1.0 / divisor(fitness, &self.memory.scales);
            legs(&plan.routes).map(|(task, arc)| (task, arc, share)).collect()
        };
        let slots = self.memory.arc_slots;
        match self.memory.settings.deposit {
            Deposit::IterationBest => self.round.fittest.as_ref().zip(self.round.stats.best_fitness).map(along),
            Deposit::BestSoFar => self.fittest.as_ref().map(|(plan, fitness)| along((plan, *fitness))),
            Deposit::All => Some(
                self.round
                    .used()
                    .map(|(entry, _)| (entry / slots, (entry % slots) as ArcId, self.pending[entry]))
                    .collect(),
            ),
        }
        .unwrap_or_default()
    }

    /// The chance of each link from `node` when none is barred.
    fn probabilities(&self, task: usize, node: u32) -> Vec<f64> {
        let (graph, rule) = (&self.network.graphs[task], self.memory.rule());
        let links = &graph.links[graph.leaving(node)];
        let mut weights = vec![0.0; links.len()];
        rule.appeals(task, links, |_| true, &mut weights);
        weights.iter_mut().zip(links).for_each(|(weight, link)| *weight *= rule.gamma(task, link));
        let total: f64 = weights.iter().sum();
        weights.iter().map(|weight| weight / total).collect()
    }
}

impl Search for Colony {
    fn step(&mut self) {
        self.forage(|_, _, _| {});
        self.learn();
    }

    fn best(&self) -> Option<&PricedPlan> {
        self.best.as_ref()
    }

    fn round(&self) -> Option<&Round> {
        Some(&self.round)
    }

    fn layer(&self, layer: Layer, task: usize) -> Option<Vec<f64>> {
        let (graph, rule) = (&self.network.graphs[task], self.memory.rule());
        let each = |figure: &dyn Fn(&Link) -> f64| graph.links.iter().map(figure).collect();
        let by_link: Vec<f64> = match layer {
            Layer::Pheromone => each(&|link| rule.pheromone.log(task, link.arc)),
            Layer::Traffic => return Some(self.round.traffic_layer(graph, task)),
            Layer::Gamma => each(&|link| rule.gamma(task, link)),
            Layer::Probability => {
                (0..graph.node_count() as u32).flat_map(|node| self.probabilities(task, node)).collect()
            }
        };
        Some(graph.by_arc(rule.arc_slots, by_link))
    }

    fn adapt(&mut self, network: &Arc<Network>, settings: &Settings) -> bool {
        let same_network = Arc::ptr_eq(network, &self.network);
        let same_fitness = same_network && settings.penalty == self.memory.settings.penalty;
        self.memory.settings = settings.clone();
        self.ant = Ant::new(network);
        if same_network {
            self.weights.iter_mut().for_each(Weights::invalidate_all);
        } else {
            self.network = network.clone();
            self.weights = network.graphs.iter().map(Weights::new).collect();
            self.memory.scales = price_scales(network);
            self.best = self.best.take().and_then(|best| network.priced_if_valid(best.plan));
            self.round.forget_impassable(network);
        }
        if same_fitness {
            return true;
        }
        let instance = &network.instance;
        self.fittest = self.fittest.take().filter(|(plan, _)| network.is_passable(plan)).map(|(plan, _)| {
            let fitness = fitness(plan.cost(instance), plan.lateness(instance), settings.penalty);
            (plan, fitness)
        });
        true
    }

    fn as_colony(&self) -> Option<&Colony> {
        Some(self)
    }
}

fn price_scales(network: &Network) -> Vec<PriceScale> {
    (0..network.graphs.len()).map(|task| PriceScale::new(&network.instance, task)).collect()
}

fn legs(routes: &[Vec<ArcId>]) -> impl Iterator<Item = (usize, ArcId)> + '_ {
    routes.iter().enumerate().flat_map(|(task, route)| route.iter().map(move |&arc| (task, arc)))
}

/// What Q is divided by. A fitness of zero counts as a price of zero does, so that the deposit is finite.
fn divisor(fitness: f64, scales: &[PriceScale]) -> f64 {
    let counted = if fitness > 0.0 { fitness } else { scales.iter().map(|scale| scale.free).fold(f64::MAX, f64::min) };
    counted.max(1e-300)
}
