//! The genetic algorithm that the paper compares its colonies with. A generation prices as many plans as there are ants.

mod operators;

use super::link::Route;
use super::loads::{Loads, plan_of};
use super::random::Random;
use super::round::fitness;
use super::{Layer, Network, Round, Search, Settings};
use crate::core::clock::Deadline;
use crate::core::model::PricedPlan;
use operators::Breeder;
use std::sync::Arc;

const TOURNAMENT: usize = 3;
const CROSSOVER_CHANCE: f64 = 0.9;
/// Routes mutated in each child, on average.
const MUTATIONS: f64 = 0.9;

#[derive(Clone)]
struct Individual {
    routes: Vec<Route>,
    fitness: f64,
}

#[derive(Clone)]
pub struct Genetic {
    network: Arc<Network>,
    settings: Settings,
    hops: Arc<[Vec<f64>]>,
    /// Fittest first. The parents of a generation are never changed, so copies of the search share them.
    population: Arc<[Individual]>,
    /// The generation under way.
    children: Vec<Individual>,
    loads: Loads,
    random: Random,
    round: Round,
    best: Option<PricedPlan>,
}

impl Genetic {
    pub fn new(network: Arc<Network>, settings: Settings) -> Self {
        Self {
            hops: network.graphs.iter().map(|graph| graph.distances_to_destination(|_| 1.0)).collect(),
            population: Arc::new([]),
            children: Vec::new(),
            loads: Loads::new(&network.instance),
            random: Random::new(settings.seed),
            round: Round::new(&network.instance),
            best: None,
            settings,
            network,
        }
    }

    /// A child's routes, or random ones while there are no parents. Those after a task that does not fit are empty.
    fn breed(&mut self) -> Vec<Route> {
        let graphs = &self.network.graphs;
        let mut winner =
            || self.population.get((0..TOURNAMENT).map(|_| self.random.below(self.population.len())).min()?);
        let parents = winner().zip(winner());
        let crossed = self.random.unit() < CROSSOVER_CHANCE;
        let mut routes = vec![Vec::new(); graphs.len()];
        for (task, graph) in graphs.iter().enumerate().filter(|(_, graph)| !graph.is_idle()) {
            let [how, mutation] = [self.random.unit(), self.random.unit()];
            let mut breeder = Breeder { graph, hops: &self.hops[task], loads: &self.loads, random: &mut self.random };
            let route = match parents.map(|(first, second)| (&first.routes[task], &second.routes[task])) {
                None => breeder.grow(),
                Some((first, second)) => {
                    let mut route = match how {
                        0.0..0.33 if crossed => second.clone(),
                        0.33..0.67 if crossed => breeder.swap_tails(first, second),
                        _ => first.clone(),
                    };
                    if mutation < MUTATIONS / graphs.len() as f64 {
                        breeder.mutate(&mut route);
                    }
                    breeder.repair(&mut route).then_some(route)
                }
            };
            let Some(route) = route else { break };
            self.loads.board(graph, &route);
            routes[task] = route;
        }
        self.loads.leave_all(graphs, &routes);
        routes
    }

    fn judge(&mut self, routes: Vec<Route>) -> Option<Individual> {
        let Network { instance, graphs, .. } = &*self.network;
        let plan = plan_of(graphs, &routes);
        let Some(cost) = self
            .loads
            .cost(graphs, &routes)
            .filter(|_| graphs.iter().zip(&routes).all(|(graph, route)| graph.is_idle() || !route.is_empty()))
        else {
            self.round.record_lost(&plan.routes, None);
            return None;
        };
        let lateness = plan.lateness(instance);
        let fitness = fitness(cost, lateness, self.settings.penalty);
        self.round.record_plan(&plan.routes, fitness, lateness > 0.0);
        if lateness == 0.0 && PricedPlan::improves(self.best.as_ref(), cost) {
            self.best = Some(plan.priced(instance));
        }
        Some(Individual { routes, fitness })
    }
}

impl Search for Genetic {
    fn step(&mut self, deadline: Deadline) -> bool {
        let first = self.round.begin();
        for number in first..self.settings.ants {
            if number > first && deadline.has_passed() {
                return false;
            }
            let routes = self.breed();
            let child = self.judge(routes);
            self.children.extend(child);
        }
        self.round.end();
        let mut next: Vec<_> = self.population.first().cloned().into_iter().chain(self.children.drain(..)).collect();
        next.sort_by(|a, b| a.fitness.total_cmp(&b.fitness));
        next.truncate(self.settings.ants as usize);
        self.population = next.into();
        true
    }

    fn best(&self) -> Option<&PricedPlan> {
        self.best.as_ref()
    }

    fn round(&self) -> Option<&Round> {
        Some(&self.round)
    }

    fn layer(&self, layer: Layer, task: usize) -> Option<Vec<f64>> {
        (layer == Layer::Traffic).then(|| self.round.traffic_layer(&self.network, task))
    }

    fn adapt(&mut self, network: &Arc<Network>, settings: &Settings) -> bool {
        if settings.penalty != self.settings.penalty {
            let Network { instance, graphs, .. } = &*self.network;
            let mut population = self.population.to_vec();
            for individual in population.iter_mut().chain(&mut self.children) {
                let plan = plan_of(graphs, &individual.routes);
                individual.fitness = fitness(plan.cost(instance), plan.lateness(instance), settings.penalty);
            }
            population.sort_by(|a, b| a.fitness.total_cmp(&b.fitness));
            self.population = population.into();
        }
        self.settings = settings.clone();
        Arc::ptr_eq(network, &self.network)
    }
}
