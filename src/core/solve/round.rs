//! What one iteration's ants did.

use super::{Layer, Network};
use crate::core::model::{ArcId, Instance, Pairs, Plan};
use serde::Serialize;
use std::collections::BTreeMap;

/// How many ants' walks are kept for drawing. They are the first of the iteration, so a fair sample.
const SAMPLED_ANTS: usize = 40;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct RoundStats {
    pub ants: u32,
    /// Ants that met a dead end.
    pub lost: u32,
    /// Ants whose plan misses a deadline.
    pub late: u32,
    pub best_fitness: Option<f64>,
    /// Over the ants that have a plan.
    pub mean_fitness: Option<f64>,
    /// The share of an ant's legs that another ant, picked at random, did not take: 0 when all agree.
    pub diversity: Option<f64>,
}

/// One ant's routes, by task. A lost ant's stop where it did.
#[derive(Clone, Debug, PartialEq)]
pub struct Walk {
    pub routes: Vec<Vec<ArcId>>,
    pub lost: bool,
    /// The task that a lost ant could not finish.
    pub stuck: Option<usize>,
}

/// One step of an ant, along an arc. A step back goes against the arc that the ant came by, even a one-way one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Move {
    pub arc: ArcId,
    pub back: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Round {
    pub stats: RoundStats,
    /// The fittest plan, which may be late.
    pub fittest: Option<Plan>,
    pub sample: Vec<Walk>,
    /// Each task and arc that got pheromone.
    pub deposits: Vec<(usize, ArcId)>,
    /// By ant of the sample and task, where the ant stepped back.
    moves: BTreeMap<(usize, usize), Vec<Move>>,
    /// Earlier iterations' walks, whose memory is used again.
    spare: Vec<Walk>,
    fitness_sum: f64,
    /// Ants, by pair.
    traffic: Vec<u32>,
    /// Each task and arc whose traffic is not zero.
    used: Vec<(u32, ArcId)>,
    pairs: Pairs,
    /// Whether the iteration has begun and not ended.
    pub is_under_way: bool,
}

impl Round {
    pub fn new(instance: &Instance) -> Self {
        Self { traffic: vec![0; instance.pairs().count()], pairs: instance.pairs().clone(), ..Self::default() }
    }

    /// Begins an iteration, unless one was paused. Returns how many ants have been sent out.
    pub fn begin(&mut self) -> u32 {
        if std::mem::replace(&mut self.is_under_way, true) {
            return self.stats.ants;
        }
        for (task, arc) in self.used.drain(..) {
            self.traffic[self.pairs.index(task as usize, arc)] = 0;
        }
        (self.stats, self.fittest, self.fitness_sum) = (RoundStats::default(), None, 0.0);
        self.spare.append(&mut self.sample);
        self.moves.clear();
        self.deposits.clear();
        0
    }

    /// Whether the next ant's walk will be kept.
    pub fn is_sampling(&self) -> bool {
        self.sample.len() < SAMPLED_ANTS
    }

    /// Keeps the moves of the ant that is recorded next.
    pub fn record_moves(&mut self, moves: &[Vec<Move>]) {
        if self.is_sampling() {
            // A route with no step back says it all.
            let notable = moves.iter().enumerate().filter(|(_, moves)| moves.iter().any(|step| step.back));
            self.moves.extend(notable.map(|(task, moves)| ((self.sample.len(), task), moves.clone())));
        }
    }

    /// Each step that an ant of the sample took for a task.
    pub fn moves(&self, ant: usize, task: usize) -> Vec<Move> {
        let recorded = self.moves.get(&(ant, task));
        let forward = || self.sample[ant].routes[task].iter().map(|&arc| Move { arc, back: false }).collect();
        recorded.cloned().unwrap_or_else(forward)
    }

    /// After a change of figures.
    pub fn forget_impassable(&mut self, network: &Network) {
        self.fittest.take_if(|plan| !network.is_passable(plan));
        self.deposits.retain(|&(task, arc)| network.instance.barred(task, arc).is_none());
    }

    pub fn record_lost(&mut self, routes: &[Vec<ArcId>], stuck: Option<usize>) {
        self.stats.lost += 1;
        self.record_walk(routes, true, stuck);
    }

    pub fn record_plan(&mut self, routes: &[Vec<ArcId>], fitness: f64, late: bool) {
        self.record_walk(routes, false, None);
        self.stats.late += u32::from(late);
        self.fitness_sum += fitness;
        if self.stats.best_fitness.is_none_or(|best| fitness < best) {
            self.stats.best_fitness = Some(fitness);
            routes.clone_into(&mut self.fittest.get_or_insert_default().routes);
        }
        for (task, route) in routes.iter().enumerate() {
            for &arc in route {
                let entry = self.pairs.index(task, arc);
                if self.traffic[entry] == 0 {
                    self.used.push((task as u32, arc));
                }
                self.traffic[entry] += 1;
            }
        }
    }

    fn record_walk(&mut self, routes: &[Vec<ArcId>], lost: bool, stuck: Option<usize>) {
        self.stats.ants += 1;
        if self.sample.len() < SAMPLED_ANTS {
            let mut kept = self.spare.pop().map_or_else(Vec::new, |walk| walk.routes);
            routes.clone_into(&mut kept);
            self.sample.push(Walk { routes: kept, lost, stuck });
        }
    }

    pub fn end(&mut self) {
        self.is_under_way = false;
        let plans = f64::from(self.stats.ants - self.stats.lost);
        let (legs, pairs) = self.used().fold((0.0, 0.0), |(legs, pairs), (.., ants)| {
            (legs + f64::from(ants), pairs + f64::from(ants) * f64::from(ants - 1))
        });
        self.stats.mean_fitness = (plans > 0.0).then(|| (self.fitness_sum / plans).min(f64::MAX));
        self.stats.diversity = (plans > 1.0).then(|| 1.0 - pairs / (legs * (plans - 1.0)));
    }

    /// Each task and arc that a completed plan used, and in how many.
    pub fn used(&self) -> impl Iterator<Item = (usize, ArcId, u32)> + '_ {
        self.used.iter().map(|&(task, arc)| (task as usize, arc, self.traffic[self.pairs.index(task as usize, arc)]))
    }

    /// By edge's arc: the plans in which the task took it.
    pub fn traffic_layer(&self, network: &Network, task: usize) -> Vec<f64> {
        let (graph, traffic) = (&network.graphs[task], |arc| self.traffic[self.pairs.index(task, arc)].into());
        graph.by_arc(&network.instance, graph.links.iter().map(|link| traffic(link.arc)), Layer::Traffic.merge())
    }
}

/// Cost plus a penalty for lateness (Eq. 9).
pub fn fitness(cost: f64, lateness: f64, penalty: f64) -> f64 {
    (cost + penalty * lateness).min(f64::MAX)
}
