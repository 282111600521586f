//! MAX-MIN Ant System (Stützle and Hoos, 2000), with local search.
//!
//! τ stays between a floor and 1, and a deposit does not depend on the plan's cost, so nothing here depends on the
//! unit of money.

mod ant;

use super::link::Route;
use super::loads::{Loads, WorkingSolution, plan_of, routes_of};
use super::random::Random;
use super::reroute::{Detours, Rerouter};
use super::{Layer, Network, Round, Search, Settings};
use crate::core::clock::Deadline;
use crate::core::model::PricedPlan;
use ant::{Ant, AntInputs, Outlook};
use std::sync::Arc;

/// With no better plan for this many iterations, the pheromone is levelled and the colony starts over.
const PATIENCE: u32 = 20;
/// Local search improves this many of an iteration's best plans, then tries this many group moves.
const PLANS_POLISHED: usize = 2;
const GROUP_MOVES: usize = 8;
/// Local search stops for the iteration after looking at this many links, so that huge networks still step.
const MOST_WORK: u64 = 20_000_000;

/// What the iteration's ants have brought back so far.
#[derive(Clone, Default)]
struct IterationPlans {
    /// The best plans, the cheapest first.
    solutions: Vec<WorkingSolution>,
    /// The finished routes of the last ant that was lost.
    stranded: Option<Vec<Route>>,
    /// The order in which the last ant took its tasks.
    order: Vec<usize>,
}

#[derive(Clone)]
pub struct MaxMin {
    plans: IterationPlans,
    network: Arc<Network>,
    settings: Settings,
    /// τ, by pair.
    pheromone: Vec<f64>,
    outlooks: Arc<[Outlook]>,
    detours: Arc<Detours>,
    ant: Ant,
    rerouter: Rerouter,
    random: Random,
    round: Round,
    /// The best plan since the colony last started over, and the iterations since it was found.
    leader: Option<WorkingSolution>,
    stale: u32,
    best: Option<PricedPlan>,
}

impl MaxMin {
    pub fn new(network: Arc<Network>, settings: Settings) -> Self {
        let rerouter = Rerouter::new(Loads::new(&network.instance), Default::default());
        Self {
            pheromone: vec![1.0; network.instance.pairs().count()],
            outlooks: Outlook::all(&network.graphs, &rerouter.loads).into(),
            detours: Arc::new(Detours::new(&network.graphs)),
            ant: Ant::default(),
            plans: IterationPlans::default(),
            random: Random::new(settings.seed),
            round: Round::new(&network.instance),
            leader: None,
            stale: 0,
            best: None,
            rerouter,
            settings,
            network,
        }
    }

    /// Sends out the ants. Returns nothing if it paused.
    fn forage(&mut self, deadline: Deadline) -> Option<IterationPlans> {
        let (graphs, loads) = (&self.network.graphs, &mut self.rerouter.loads);
        let IterationPlans { solutions, stranded, order } = &mut self.plans;
        order.extend(order.len()..graphs.len());
        let first = self.round.begin();
        for ant in first..self.settings.ants {
            if ant > first && deadline.has_passed() {
                return None;
            }
            self.random.shuffle(order);
            let mut routes = vec![Vec::new(); graphs.len()];
            let lost_task = order.iter().copied().find(|&task| {
                let inputs = inputs(&self.network, &self.outlooks, &self.pheromone, &self.settings, task);
                let arrived = self.ant.walk(&inputs, loads, &mut self.random, &mut routes[task]);
                loads.board(&graphs[task], &routes[task]);
                !arrived
            });
            loads.leave_all(graphs, &routes);
            let walked = plan_of(graphs, &routes).routes;
            match lost_task.is_none().then(|| loads.cost(graphs, &routes)).flatten() {
                Some(cost) => {
                    self.round.record_plan(&walked, cost, false);
                    solutions.insert(
                        solutions.partition_point(|solution| solution.cost <= cost * (1.0 + 1e-12)),
                        WorkingSolution { routes, cost },
                    );
                    solutions.truncate(PLANS_POLISHED);
                }
                None => {
                    self.round.record_lost(&walked);
                    lost_task.into_iter().for_each(|task| routes[task].clear());
                    *stranded = Some(routes);
                }
            }
        }
        self.round.end();
        Some(std::mem::take(&mut self.plans))
    }

    /// Reroutes single tasks in each plan, then groups in the best of them and in the leader.
    fn polish(&mut self, plans: impl Iterator<Item = Vec<Route>>) -> Option<WorkingSolution> {
        let (graphs, budget) = (&self.network.graphs, self.rerouter.router.work + MOST_WORK);
        let mut best: Option<WorkingSolution> = None;
        for routes in plans {
            if best.is_none() || self.rerouter.router.work < budget {
                let settled = self.rerouter.settle(graphs, routes, self.random.below(graphs.len()));
                best = settled.filter(|solution| solution.beats(best.as_ref())).or(best);
            }
        }
        for turn in 0..if graphs.len() > 1 { GROUP_MOVES } else { 0 } {
            let leads =
                turn >= GROUP_MOVES / 2 && self.leader.as_ref().is_some_and(|leader| leader.beats(best.as_ref()));
            let from = if leads { &self.leader } else { &best };
            let Some(from) = from.as_ref().filter(|_| self.rerouter.router.work < budget) else { continue };
            let moved = self.rerouter.regroup(graphs, &self.detours, from, &mut self.random);
            best = moved.filter(|moved| moved.beats(Some(from))).or(best);
        }
        best
    }

    /// τ ← ρ·τ, plus 1 − ρ along the plan, and never below the floor.
    fn lay(&mut self, plan: Option<&WorkingSolution>) {
        let (rho, pairs, pheromone) = (self.settings.rho, self.network.instance.pairs(), &mut self.pheromone);
        for (task, graph) in self.network.graphs.iter().enumerate() {
            let route = plan.map_or(&[][..], |plan| &plan.routes[task]);
            // Low enough that a settled ant strays about once on its way, whatever the size of the network.
            let choices: usize = graph.along(route).map(|link| graph.leaving(link.tail).len()).sum();
            let floor = (2.0 / choices.max(20) as f64).min(0.1);
            pheromone[pairs.of_task(task)].iter_mut().for_each(|tau| *tau = (*tau * rho).max(floor));
            for link in graph.along(route) {
                let tau = &mut pheromone[pairs.index(task, link.arc)];
                *tau = (*tau + 1.0 - rho).min(1.0);
                self.round.deposits.push((task, link.arc));
            }
        }
    }
}

fn inputs<'a>(
    network: &'a Network,
    outlooks: &'a [Outlook],
    pheromone: &'a [f64],
    &Settings { alpha, beta, .. }: &Settings,
    task: usize,
) -> AntInputs<'a> {
    AntInputs {
        graph: &network.graphs[task],
        outlook: &outlooks[task],
        pheromone,
        pairs: network.instance.pairs(),
        task,
        alpha,
        beta,
    }
}

impl Search for MaxMin {
    fn step(&mut self, deadline: Deadline) -> bool {
        if self.stale >= PATIENCE {
            self.pheromone.fill(1.0);
            (self.leader, self.stale) = (None, 0);
        }
        let Some(IterationPlans { solutions, stranded, .. }) = self.forage(deadline) else { return false };
        let found = match self.settings.local_search {
            true => {
                let rescued = stranded.filter(|_| solutions.len() < PLANS_POLISHED);
                self.polish(solutions.into_iter().map(|solution| solution.routes).chain(rescued))
            }
            false => solutions.into_iter().next(),
        };
        self.stale += 1;
        if let Some(found) = found.as_ref().filter(|found| found.beats(self.leader.as_ref())) {
            (self.leader, self.stale) = (Some(found.clone()), 0);
            if PricedPlan::improves(self.best.as_ref(), found.cost) {
                self.best = Some(plan_of(&self.network.graphs, &found.routes).priced(&self.network.instance));
            }
        }
        // The iteration's best and the leader take turns, to explore and to hold on.
        let depositor = if self.stale.is_multiple_of(2) { self.leader.clone() } else { found };
        self.lay(depositor.as_ref());
        true
    }

    fn best(&self) -> Option<&PricedPlan> {
        self.best.as_ref()
    }

    fn round(&self) -> Option<&Round> {
        Some(&self.round)
    }

    fn layer(&self, layer: Layer, task: usize) -> Option<Vec<f64>> {
        let inputs = inputs(&self.network, &self.outlooks, &self.pheromone, &self.settings, task);
        let (graph, mut weights) = (inputs.graph, Vec::new());
        let by_link: Vec<f64> = match layer {
            Layer::Pheromone => graph.links.iter().map(|link| inputs.log_tau(link)).collect(),
            Layer::Probability => (0..graph.node_count() as u32)
                .flat_map(|node| {
                    let total = inputs.weigh(node, &self.rerouter.loads, |_| true, &mut weights);
                    weights.iter().map(|weight| weight / total).collect::<Vec<_>>()
                })
                .collect(),
            Layer::Traffic => return Some(self.round.traffic_layer(&self.network, task)),
            Layer::Gamma => return None,
        };
        Some(graph.by_arc(&self.network.instance, by_link, layer.merge()))
    }

    fn adapt(&mut self, network: &Arc<Network>, settings: &Settings) -> bool {
        if Arc::ptr_eq(network, &self.network) {
            self.settings = settings.clone();
            return true;
        }
        let old = std::mem::replace(self, Self::new(network.clone(), settings.clone()));
        (self.pheromone, self.random, self.round) = (old.pheromone, old.random, old.round);
        self.round.forget_impassable(network);
        self.best = old.best.and_then(|best| network.priced_if_valid(best.plan));
        self.leader = self.best.as_ref().and_then(|best| {
            Some(WorkingSolution { routes: routes_of(&network.graphs, &best.plan)?, cost: best.cost })
        });
        true
    }
}
