//! The one colony. ACO, DACO, the textbook's five and the hybrid are rows of its parts, which `methods.rs` lists.

mod ant;
mod local_search;
mod own_weight;
mod pheromone;
mod pseudocode;
mod ranking;
mod regret;
mod routed;
#[cfg(test)]
mod tests;
mod trace;
mod update;
mod weights;
mod wheel;

pub use local_search::Improvement;
pub use pheromone::log_sum;
pub use trace::{Bar, Prospect};
pub use update::figures;

use super::formula::Formula;
use super::link::Link;
use super::random::Random;
use super::round::fitness;
use super::{Deposit, Heuristic, Layer, Network, Round, Search, Settings};
use crate::Error;
use crate::core::clock::Deadline;
use crate::core::model::{ArcId, Pairs, Plan, PricedPlan};
use ant::{Ant, Decision, Score, Terrain};
use local_search::LocalSearch;
use own_weight::{OwnWeight, Situation};
use pheromone::Pheromone;
use ranking::Ranking;
use regret::Outlook;
use routed::RoutedTasks;
use std::sync::Arc;
use update::Laying;
use weights::{PriceScale, Rule, Weights};

/// With more, the wheels would take too much memory.
const MOST_TASKS_WITH_WHEELS: usize = 100;

/// What the colony has learnt, and all else that its weights depend on.
#[derive(Clone)]
struct Memory {
    settings: Settings,
    /// DACO's δ and the Ant Colony System's q₀. Each is 0 for a colony that lacks it.
    delta: f64,
    greed: f64,
    own_weight: Option<OwnWeight>,
    outlooks: Arc<[Outlook]>,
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
        let (Settings { alpha, beta, ants, .. }, delta, greed) = (&self.settings, self.delta, self.greed);
        Rule {
            own: self.own_weight.as_ref(),
            outlooks: &self.outlooks,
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
    /// The fittest plan of the run, late or not, and its fitness.
    fittest: Option<(Plan, f64)>,
    ranking: Ranking,
    local_search: Option<LocalSearch>,
    /// MAX-MIN: the iteration at which τ was last reset or a fitter plan found; nothing until τ has started at τmax.
    fresh_since: Option<u32>,
    best: Option<PricedPlan>,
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
                delta: 0.0,
                greed: 0.0,
                outlooks: Arc::new([]),
                own_weight: None,
                settings,
            },
            fittest: None,
            ranking: Ranking::default(),
            local_search: None,
            fresh_since: None,
            best: None,
            network,
        };
        colony.assemble();
        colony
    }

    /// Makes the parts that the settings ask for. What the colony has learnt stays.
    fn assemble(&mut self) {
        let (Memory { settings, iteration, .. }, network) = (&self.memory, &self.network);
        let [weight, lay, update] = settings.formulas().expect("the settings have been checked");
        let mut weight = weight.map(|weight| OwnWeight::new(weight, network));
        weight.iter_mut().for_each(|weight| weight.prepare(settings, iteration + 1));
        let sees_regret = weight
            .as_ref()
            .map_or(settings.heuristic == Heuristic::Regret, |weight| weight.sees_regret(settings.heuristic));
        let sees_sharing =
            sees_regret || settings.deposit == Deposit::ByTask || weight.as_ref().is_some_and(OwnWeight::sees_sharing);
        self.routed = sees_sharing.then(|| RoutedTasks::new(&network.instance));
        self.ranking.places = if lay.is_some() { Ranking::EVERY_ANT } else { settings.ranks() };
        self.local_search =
            settings.local_search.then(|| self.local_search.take().unwrap_or_else(|| LocalSearch::new(network)));
        [self.memory.delta, self.memory.greed] = ["delta", "q0"].map(|name| settings.number(name).unwrap_or(0.0));
        if !sees_regret || self.memory.outlooks.is_empty() {
            self.memory.outlooks = if sees_regret {
                Outlook::all(network, self.memory.settings.lookahead).into()
            } else {
                Arc::new([]) as Arc<[_]>
            };
        }
        (self.memory.own_weight, self.formulas) = (weight, Arc::new([lay, update]));
    }

    /// The move of the local search that saved most, in the latest iteration that had any.
    pub fn improvement(&self) -> Option<&Improvement> {
        self.local_search.as_ref()?.improvement.as_ref()
    }

    /// ln τ on an arc that never got a deposit.
    pub fn unmarked_pheromone(&self) -> f64 {
        self.memory.pheromone.unmarked()
    }

    /// The most Δτ that a round like the last gives an arc.
    pub fn largest_deposit(&self) -> Option<f64> {
        let largest = self.laying.laid.iter().map(|(.., sum)| *sum).fold(0.0, f64::max);
        self.round.stats.best_fitness.map(|_| largest)
    }

    /// ln τ on an arc that never got a deposit, and on the strongest trail.
    pub fn pheromone_range(&self) -> (f64, f64) {
        self.memory.pheromone.range()
    }

    /// Sends out the iteration's ants. `watch` sees each decision, with the ant's number. Returns false if it paused, or could not go on.
    fn forage<const WATCHED: bool>(&mut self, deadline: Deadline, mut watch: impl FnMut(u32, &Rule, Decision)) -> bool {
        let Settings { ants, lookahead, backtrack, penalty, .. } = self.memory.settings;
        let (greed, local_update) = (self.memory.greed, self.memory.settings.number("xi"));
        let is_static =
            self.memory.outlooks.is_empty() && !self.memory.own_weight.as_ref().is_some_and(OwnWeight::sees_sharing);
        // A wheel takes longer to make than to scan, so it pays only where several ants pass each node.
        let is_busy =
            4 * ants as usize >= self.network.instance.node_count() && self.weights.len() <= MOST_TASKS_WITH_WHEELS;
        let is_plain = !WATCHED
            && !lookahead
            && !backtrack
            && greed == 0.0
            && local_update.is_none()
            && self.routed.is_none()
            && self.memory.settings.heuristic == Heuristic::Price;
        self.weights.iter_mut().for_each(|weights| weights.keep_wheels(is_plain && is_busy));
        let first = self.round.begin();
        if first == 0 {
            self.ranking.clear();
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
                skips_scans: !WATCHED && greed == 0.0 && is_static,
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
            if let Some(problem) = self.ant.misfired.take() {
                self.error = Some(problem.into());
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
                None => self.round.record_lost(&self.ant.routes, Some(self.ant.task)),
            }
        }
        self.round.end();
        true
    }

    /// Keeps what the update will need of the ant's plan.
    fn record(&mut self, score: Score, fitness: f64) {
        let ant = self.round.stats.ants;
        self.round.record_plan(&self.ant.routes, fitness, score.lateness > 0.0);
        self.judge(ant, score, fitness);
    }

    /// Enters the plan that `ant` holds for the best so far, and for a place among those that deposit.
    fn judge(&mut self, ant: u32, score: Score, fitness: f64) {
        let (routes, settings, instance) = (&self.ant.routes, &self.memory.settings, &self.network.instance);
        if score.lateness == 0.0 && PricedPlan::improves(self.best.as_ref(), score.cost) {
            self.best = Some(Plan { routes: routes.clone() }.priced(instance));
        }
        if self.fittest.as_ref().is_none_or(|(_, so_far)| fitness < *so_far) {
            self.fittest = Some((Plan { routes: routes.clone() }, fitness));
            self.fresh_since = self.fresh_since.and(Some(self.memory.iteration));
        }
        match (settings.deposit, &self.routed) {
            (Deposit::ByTask, Some(routed)) => {
                for (task, added) in routed.added_by_task() {
                    let late = if score.lateness > 0.0 {
                        instance.lateness(task, instance.route_time(task, &routes[task]))
                    } else {
                        0.0
                    };
                    let legs = routes[task].iter().map(|&arc| (task, arc));
                    self.ranking.enter(task, added + settings.penalty * late, (ant, fitness), legs);
                }
            }
            (Deposit::All, _) if settings.lay.is_none() => {
                let amount = self.deposit(fitness);
                self.laying.add(&self.memory.pairs, legs(routes), amount);
            }
            _ => self.ranking.enter(0, fitness, (ant, fitness), legs(routes)),
        }
    }

    /// Improves the iteration's fittest plan or, if every ant was lost, what the last one left. The result deposits as
    /// one more ant would.
    fn search_locally(&mut self) {
        let walked = self.round.fittest.as_ref().map_or(&self.ant.routes, |plan| &plan.routes);
        let (best, iteration) = (self.best.as_ref().map(|best| &best.plan), self.memory.iteration + 1);
        let improved =
            self.local_search.as_mut().and_then(|search| search.improve(walked, best, iteration, &mut self.random));
        let Some((routes, cost)) = improved else { return };
        if let Some(routed) = &mut self.routed {
            routed.clear();
            for (task, route) in routes.iter().enumerate() {
                route.iter().for_each(|&arc| routed.step(&Link::of(&self.network.instance, task, arc)));
                routed.end_route(task);
            }
        }
        self.ant.routes = routes;
        self.judge(self.memory.settings.ants, Score { cost, lateness: 0.0 }, cost);
    }

    /// Ends the iteration: the pheromone is updated, and q grows by the iteration's traffic.
    fn learn(&mut self) {
        self.search_locally();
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

    /// The regret of each link from `node`, for an ant's first task and with none barred. Empty unless it is looked at.
    fn regrets(&self, task: usize, node: u32) -> Vec<f64> {
        let (graph, Some(outlook)) = (&self.network.graphs[task], self.memory.outlooks.get(task)) else {
            return Vec::new();
        };
        let alone = |at: usize| outlook.sights[at].cost(&graph.links[at], 0.0, 1.0, graph.links[at].price);
        let costs = graph.leaving(node).map(alone);
        let least = costs.clone().fold(f64::MAX, f64::min);
        costs.map(|cost| cost - least).collect()
    }

    /// The chance of each link from `node` when none is barred.
    fn probabilities(&self, task: usize, node: u32) -> Vec<f64> {
        let (rule, regrets) = (self.memory.rule(), self.regrets(task, node));
        let here = Situation { regrets: &regrets, ..Situation::at_first(task, &self.network.graphs[task], node) };
        let mut weights = vec![0.0; here.links().len()];
        if let Some(own) = rule.own {
            let mut candidates = vec![wheel::Candidate::default(); weights.len()];
            own.weigh(&rule, &here, 0..weights.len(), &mut candidates);
            let _ = weights::rescale(&candidates, |index| !candidates[index].weight.is_nan(), &mut weights);
        } else {
            rule.weigh(task, here.links(), |index| here.regret(index), &mut weights);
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
        let gammas = |node| {
            let (rule, regrets) = (&rule, self.regrets(task, node));
            let eta = move |index: usize, link| rule.eta(task, link, regrets.get(index).copied().unwrap_or(0.0)).1;
            graph.links[graph.leaving(node)]
                .iter()
                .enumerate()
                .map(move |(index, link)| rule.gamma(task, link, eta(index, link)))
        };
        let by_link: Vec<f64> = match layer {
            Layer::Pheromone => graph.links.iter().map(|link| rule.pheromone.log(task, link.arc)).collect(),
            Layer::Traffic => return Some(self.round.traffic_layer(&self.network, task)),
            Layer::Gamma => (0..graph.node_count() as u32).flat_map(gammas).collect(),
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
        if !same_network || settings.lookahead != self.memory.settings.lookahead {
            self.memory.outlooks = Arc::new([]);
        }
        self.memory.settings = settings.clone();
        self.ant = Ant::new(network);
        if same_network {
            self.weights.iter_mut().for_each(Weights::invalidate_all);
        } else {
            (self.network, self.local_search) = (network.clone(), None);
            self.weights = network.graphs.iter().map(Weights::new).collect();
            self.memory.scales = price_scales(network);
            self.best = self.best.take().and_then(|best| network.priced_if_valid(best.plan));
            self.round.forget_impassable(network);
        }
        self.assemble();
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
