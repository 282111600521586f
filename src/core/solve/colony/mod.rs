//! The paper's ACO and DACO, and the textbook's colonies. All build their plans alike; `methods.rs` says how they differ.

mod ant;
mod own_update;
mod own_weight;
mod pheromone;
mod pseudocode;
#[cfg(test)]
mod tests;
mod trace;
mod update;
mod weights;
mod wheel;

pub use own_update::figures;
pub use pheromone::log_sum;
pub use trace::{Bar, Change, Prospect, Trace, TracedDecision};

use super::formula::Formula;
use super::link::Link;
use super::random::Random;
use super::round::fitness;
use super::{Layer, Network, Round, Search, Settings, Update};
use crate::Error;
use crate::core::clock::Deadline;
use crate::core::model::{ArcId, Pairs, Plan, PricedPlan};
use ant::{Ant, Decision, Score, Terrain};
use own_update::Laying;
use own_weight::{OwnWeight, RoutedTasks};
use pheromone::Pheromone;
use std::sync::Arc;
use update::Rated;
use weights::{PriceScale, Rule, Weights};

/// With more, the wheels would take too much memory.
const MOST_TASKS_WITH_WHEELS: usize = 100;

/// What only some colonies do. Each figure has no effect on the others.
#[derive(Clone, Copy)]
struct Variant {
    delta: f64,
    greed: f64,
    /// ξ, if there is a local pheromone update.
    local_update: Option<f64>,
    /// How many ants deposit by rank.
    ranks: usize,
    every_ant_deposits: bool,
}

impl Variant {
    fn of(settings: &Settings) -> Self {
        let [delta, greed, w] = ["delta", "q0", "w"].map(|name| settings.number(name).unwrap_or(0.0));
        let (local_update, ranks) = (settings.number("xi"), (w - 1.0) as usize);
        let (ranks, every_ant_deposits) =
            if settings.lay.is_some() { (0, false) } else { (ranks, settings.updates_by(Update::EveryAnt)) };
        Self { delta, greed, local_update, ranks, every_ant_deposits }
    }
}

/// What the colony has learnt, and all else that its weights depend on.
#[derive(Clone)]
struct Memory {
    settings: Settings,
    variant: Variant,
    own_weight: Option<OwnWeight>,
    pheromone: Pheromone,
    /// DACO's q, by pair.
    visits: Vec<f64>,
    pairs: Pairs,
    scales: Vec<PriceScale>,
    /// Iterations completed.
    iteration: u32,
}

impl Memory {
    /// The rule of the next iteration.
    fn rule(&self) -> Rule<'_> {
        let (Settings { alpha, beta, ants, .. }, Variant { delta, greed, .. }) = (&self.settings, self.variant);
        Rule {
            own: self.own_weight.as_ref(),
            settings: &self.settings,
            pheromone: &self.pheromone,
            visits: &self.visits,
            pairs: &self.pairs,
            scales: &self.scales,
            alpha: *alpha,
            beta: *beta,
            delta,
            greed,
            ants_so_far: f64::from(*ants) * f64::from(self.iteration + 1),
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
    fittest: Option<Rated>,
    /// Rank-based: this iteration's fittest plans, in order.
    ranked: Vec<Rated>,
    /// MAX-MIN: the iteration at which τ was last reset or a fitter plan found; nothing until τ has started at τmax.
    fresh_since: Option<u32>,
    best: Option<PricedPlan>,
    /// The most Δτ / Q that an arc got in the last iteration.
    largest_share: Option<f64>,
    /// `lay` and `update`, if they are given.
    formulas: Arc<[Option<Formula>; 2]>,
    laying: Laying,
    routed: Option<RoutedTasks>,
    error: Option<Error>,
}

impl Colony {
    pub fn new(network: Arc<Network>, settings: Settings) -> Self {
        let pairs = network.instance.pairs().clone();
        let mut colony = Self {
            formulas: Arc::default(),
            laying: Laying::default(),
            routed: None,
            error: None,
            weights: network.graphs.iter().map(Weights::new).collect(),
            ant: Ant::new(&network),
            random: Random::new(settings.seed),
            round: Round::new(&network.instance),
            memory: Memory {
                pheromone: Pheromone::new(&pairs, settings.initial_pheromone),
                visits: vec![0.0; pairs.count()],
                pairs,
                scales: price_scales(&network),
                iteration: 0,
                variant: Variant::of(&settings),
                own_weight: None,
                settings,
            },
            pending: Vec::new(),
            fittest: None,
            ranked: Vec::new(),
            fresh_since: None,
            best: None,
            largest_share: None,
            network,
        };
        colony.read_formulas();
        colony
    }

    fn read_formulas(&mut self) {
        let [weight, lay, update] = self.memory.settings.formulas().expect("the settings have been checked");
        let mut weight = weight.map(|weight| OwnWeight::new(weight, &self.network));
        weight.iter_mut().for_each(|weight| weight.prepare(&self.memory.settings, self.memory.iteration + 1));
        self.routed =
            weight.as_ref().filter(|weight| weight.sees_sharing()).map(|_| RoutedTasks::new(&self.network.instance));
        (self.memory.own_weight, self.formulas) = (weight, Arc::new([lay, update]));
    }

    /// ln τ on an arc that never got a deposit.
    pub fn unmarked_pheromone(&self) -> f64 {
        self.memory.pheromone.unmarked()
    }

    /// The most Δτ that a round like the last gives an arc.
    pub fn largest_deposit(&self) -> Option<f64> {
        self.largest_share.map(|share| self.memory.settings.q * share)
    }

    /// ln τ on an arc that never got a deposit, and on the strongest trail.
    pub fn pheromone_range(&self) -> (f64, f64) {
        self.memory.pheromone.range()
    }

    /// Sends out the iteration's ants. `watch` sees each decision, with the ant's number. Returns false if it paused, or could not go on.
    fn forage<const WATCHED: bool>(&mut self, deadline: Deadline, mut watch: impl FnMut(u32, &Rule, Decision)) -> bool {
        let Settings { ants, lookahead, backtrack, penalty, .. } = self.memory.settings;
        let Variant { greed, local_update, .. } = self.memory.variant;
        // A wheel takes longer to make than to scan, so it pays only where several ants pass each node.
        let is_busy =
            4 * ants as usize >= self.network.instance.node_count() && self.weights.len() <= MOST_TASKS_WITH_WHEELS;
        let is_plain =
            !WATCHED && !lookahead && !backtrack && greed == 0.0 && local_update.is_none() && self.routed.is_none();
        self.weights.iter_mut().for_each(|weights| weights.keep_wheels(is_plain && is_busy));
        let first = self.round.begin();
        if first == 0 {
            self.laying.forget_plans();
        }
        for number in first..ants {
            if number > first && deadline.has_passed() {
                return false;
            }
            let rule = self.memory.rule();
            let mut terrain = Terrain {
                network: &self.network,
                rule: &rule,
                weights: &mut self.weights,
                random: &mut self.random,
                iteration: self.memory.iteration + 1,
                skips_scans: !WATCHED && greed == 0.0 && self.routed.is_none(),
                keeps_moves: WATCHED || local_update.is_some() || self.round.is_sampling(),
                routed: self.routed.as_mut(),
            };
            let watch = |decision: Decision| watch(number, &rule, decision);
            let score = match (lookahead, backtrack) {
                (false, false) => self.ant.walk::<false, false>(&mut terrain, watch),
                (true, false) => self.ant.walk::<true, false>(&mut terrain, watch),
                (false, true) => self.ant.walk::<false, true>(&mut terrain, watch),
                (true, true) => self.ant.walk::<true, true>(&mut terrain, watch),
            };
            if let Some(((task, link), own)) = self.ant.misfired.take().zip(rule.own) {
                self.error =
                    Some(own.misfire(&rule, task, &link, self.routed.as_ref().map(|routed| &routed.loads)).into());
                self.round.end();
                return false;
            }
            if backtrack {
                self.round.record_moves(&self.ant.moves);
            }
            // An ant never reconsiders an arc, so the local update can wait until its walk ends.
            if let Some(xi) = local_update {
                self.ant.steps(backtrack).into_iter().for_each(|(task, arc)| self.update_locally(task, arc, xi));
            }
            match score {
                Some(score) => self.record(score, fitness(score.cost, score.lateness, penalty)),
                None => self.round.record_lost(&self.ant.routes),
            }
        }
        self.round.end();
        true
    }

    /// Keeps what the update will need of the ant's plan.
    fn record(&mut self, score: Score, fitness: f64) {
        let (routes, Variant { ranks, every_ant_deposits, .. }) = (&self.ant.routes, self.memory.variant);
        self.round.record_plan(routes, fitness, score.lateness > 0.0);
        if score.lateness == 0.0 && PricedPlan::improves(self.best.as_ref(), score.cost) {
            self.best = Some(Plan { routes: routes.clone() }.priced(&self.network.instance));
        }
        if self.formulas[0].is_some() {
            self.laying.keep(routes, fitness);
        }
        if every_ant_deposits {
            let share = 1.0 / self.divisor(fitness);
            self.pending.resize(self.memory.visits.len(), 0.0);
            legs(routes).for_each(|(task, arc)| self.pending[self.memory.pairs.index(task, arc)] += share);
        }
        let rank = self.ranked.partition_point(|(_, other)| *other <= fitness);
        if rank < ranks {
            self.ranked.insert(rank, (Plan { routes: routes.clone() }, fitness));
            self.ranked.truncate(ranks);
        }
    }

    /// Ends the iteration: the pheromone is updated, and q grows by the iteration's traffic.
    fn learn(&mut self) {
        if let (Some(plan), Some(fitness)) = (&self.round.fittest, self.round.stats.best_fitness)
            && self.fittest.as_ref().is_none_or(|(_, so_far)| fitness < *so_far)
        {
            self.fittest = Some((plan.clone(), fitness));
            self.fresh_since = self.fresh_since.and(Some(self.memory.iteration));
        }
        self.largest_share = None;
        self.error = self.update_pheromone().err();
        if self.error.is_some() {
            return;
        }
        for (task, arc, ants) in self.round.used() {
            self.memory.visits[self.memory.pairs.index(task, arc)] += f64::from(ants);
        }
        self.memory.iteration += 1;
        let Memory { own_weight, settings, iteration, .. } = &mut self.memory;
        own_weight.iter_mut().for_each(|weight| weight.prepare(settings, *iteration + 1));
    }

    /// The chance of each link from `node` when none is barred.
    fn probabilities(&self, task: usize, node: u32) -> Vec<f64> {
        let (graph, rule) = (&self.network.graphs[task], self.memory.rule());
        let links = &graph.links[graph.leaving(node)];
        let mut weights = vec![0.0; links.len()];
        if let Some(own) = rule.own {
            let mut candidates = vec![wheel::Candidate::default(); links.len()];
            own.weigh(&rule, task, links, None, 0..links.len(), &mut candidates);
            let _ = weights::rescale(&candidates, |index| !candidates[index].weight.is_nan(), &mut weights);
        } else {
            rule.appeals(task, links, |_| true, &mut weights);
            weights.iter_mut().zip(links).for_each(|(weight, link)| *weight *= rule.gamma(task, link));
        }
        let total: f64 = weights.iter().sum();
        let heaviest = (0..weights.len()).rev().max_by(|&a, &b| weights[a].total_cmp(&weights[b]));
        let chance =
            |(link, weight)| (1.0 - rule.greed) * (weight / total) + rule.greed * f64::from(heaviest == Some(link));
        weights.iter().enumerate().map(chance).collect()
    }
}

impl Search for Colony {
    fn step(&mut self, deadline: Deadline) -> bool {
        let is_whole = self.error.is_none() && self.forage::<false>(deadline, |_, _, _| {});
        if is_whole {
            self.learn();
        }
        is_whole && self.error.is_none()
    }

    fn error(&self) -> Option<&Error> {
        self.error.as_ref()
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
            Layer::Traffic => return Some(self.round.traffic_layer(&self.network, task)),
            Layer::Gamma => each(&|link| rule.gamma(task, link)),
            Layer::Probability => {
                (0..graph.node_count() as u32).flat_map(|node| self.probabilities(task, node)).collect()
            }
        };
        Some(graph.by_arc(&self.network.instance, by_link, layer.merge()))
    }

    fn adapt(&mut self, network: &Arc<Network>, settings: &Settings) -> bool {
        let same_network = Arc::ptr_eq(network, &self.network);
        self.error.take_if(|_| !same_network || *settings != self.memory.settings);
        let same_fitness = same_network && settings.penalty == self.memory.settings.penalty;
        (self.memory.settings, self.memory.variant) = (settings.clone(), Variant::of(settings));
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
        self.read_formulas();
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
