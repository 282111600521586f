//! The enumeration of the paper's section 2.3. Round i combines each task's best 10·i routes, and it stops when two
//! rounds agree. That proves nothing: a route that ranks low alone may be the one worth sharing.

mod ranking;

use super::graph::TaskGraph;
use super::loads::{Loads, plan_of};
use super::round::fitness;
use super::{Network, Search, Settings};
use crate::core::clock::Deadline;
use crate::core::model::{Barred, PricedPlan};
use ranking::Ranking;
use std::sync::Arc;

const ROUTES_PER_ROUND: usize = 10;
const WORK_PER_STEP: usize = 200_000;
/// Beginnings of routes held over all tasks, at 40 bytes each. Past this the search ends with what it has.
const MOST_PREFIXES: usize = 4_000_000;

/// The sums over the tasks whose routes are chosen so far.
#[derive(Clone, Copy, Default)]
struct Sums {
    cost: f64,
    lateness: f64,
    overloaded: bool,
}

#[derive(Clone)]
pub struct Enumeration {
    network: Arc<Network>,
    /// Routes are ranked whatever their capacity, which is checked only on combining them.
    graphs: Arc<[TaskGraph]>,
    rankings: Vec<Ranking>,
    penalty: f64,
    loads: Loads,
    /// The number of the present round, counted from 1.
    round: usize,
    /// The rank of each task's route in the combination being built, and the sums with it.
    chosen: Vec<(usize, Sums)>,
    /// The rank to try for the next task.
    next: usize,
    fittest: Option<f64>,
    fittest_last_round: Option<f64>,
    combinations: u64,
    finished: bool,
    best: Option<PricedPlan>,
}

impl Enumeration {
    pub fn new(network: Arc<Network>, &Settings { penalty, .. }: &Settings) -> Self {
        let instance = &network.instance;
        let graph = |task: usize| match network.graphs[task].is_idle() {
            true => network.graphs[task].clone(),
            false => TaskGraph::new(instance, task, |barred| barred == Barred::Capacity),
        };
        let graphs: Arc<[_]> = (0..instance.task_count()).map(graph).collect();
        Self {
            rankings: graphs.iter().enumerate().map(|(task, graph)| Ranking::new(graph, task, penalty)).collect(),
            loads: Loads::new(instance),
            round: 1,
            chosen: Vec::new(),
            next: 0,
            fittest: None,
            fittest_last_round: None,
            combinations: 0,
            finished: !network.graphs.iter().all(TaskGraph::can_arrive),
            best: None,
            penalty,
            graphs,
            network,
        }
    }

    /// One small piece of work. Returns its size.
    fn advance(&mut self) -> usize {
        let (task, wanted) = (self.chosen.len(), ROUTES_PER_ROUND * self.round);
        let ranking = &mut self.rankings[task];
        if ranking.routes.len() < wanted && !ranking.exhausted() {
            self.finished = ranking.size() > MOST_PREFIXES / self.graphs.len();
            return ranking.advance(&self.network.instance, &self.graphs[task]);
        }
        let (last, known) = (task + 1 == self.graphs.len(), wanted - ROUTES_PER_ROUND);
        if last && self.next < known && self.chosen.iter().all(|(rank, _)| *rank < known) {
            // These were all tried in an earlier round.
            self.next = known;
        }
        let Some(ranked) = self.rankings[task].routes.get(self.next) else {
            self.step_back();
            return 4;
        };
        let (graph, before) = (&self.graphs[task], self.chosen.last().map_or_else(Sums::default, |(_, sums)| *sums));
        let work = 2 * ranked.route.len();
        let sums = Sums {
            cost: before.cost + graph.journey.origin_cost + self.loads.route_marginal(graph, &ranked.route),
            lateness: before.lateness + ranked.lateness,
            overloaded: before.overloaded || !self.loads.route_fits(graph, &ranked.route),
        };
        if last {
            self.judge(sums);
            self.next += 1;
        } else {
            self.loads.board(graph, &ranked.route);
            self.chosen.push((std::mem::take(&mut self.next), sums));
        }
        work
    }

    fn step_back(&mut self) {
        if let Some((rank, _)) = self.chosen.pop() {
            let task = self.chosen.len();
            self.loads.leave(&self.graphs[task], &self.rankings[task].routes[rank].route);
            self.next = rank + 1;
            return;
        }
        let agree = self.fittest.is_some() && self.fittest == self.fittest_last_round;
        self.finished = agree || self.rankings.iter().all(Ranking::exhausted);
        (self.round, self.next, self.fittest_last_round) = (self.round + 1, 0, self.fittest);
    }

    fn judge(&mut self, Sums { cost, lateness, overloaded }: Sums) {
        self.combinations += 1;
        if overloaded {
            return;
        }
        let fitness = fitness(cost, lateness, self.penalty);
        if self.fittest.is_none_or(|fittest| fitness < fittest * (1.0 - 1e-12)) {
            self.fittest = Some(fitness);
        }
        if lateness == 0.0 && PricedPlan::improves(self.best.as_ref(), cost) {
            let ranks = self.chosen.iter().map(|(rank, _)| *rank).chain([self.next]);
            let routes: Vec<_> =
                self.rankings.iter().zip(ranks).map(|(all, rank)| all.routes[rank].route.clone()).collect();
            let priced = plan_of(&self.graphs, &routes).priced_if_valid(&self.network.instance);
            self.best = priced.filter(|plan| PricedPlan::improves(self.best.as_ref(), plan.cost)).or(self.best.take());
        }
    }
}

impl Search for Enumeration {
    fn step(&mut self, _: Deadline) -> bool {
        let mut work = 0;
        while work < WORK_PER_STEP && !self.finished {
            work += self.advance();
        }
        true
    }

    fn best(&self) -> Option<&PricedPlan> {
        self.best.as_ref()
    }

    fn finished(&self) -> bool {
        self.finished
    }

    fn combinations(&self) -> Option<u64> {
        Some(self.combinations)
    }
}
