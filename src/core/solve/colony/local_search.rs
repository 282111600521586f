//! Local search: once the ants are home, it reroutes single tasks and small groups in the fittest plan.

use crate::core::model::{ArcId, Plan, tidy};
use crate::core::solve::graph::TaskGraph;
use crate::core::solve::link::Route;
use crate::core::solve::loads::{WorkingSolution, plan_of, route_of, routes_of};
use crate::core::solve::reroute::{Detours, Rerouter};
use crate::core::solve::{Loads, Network, Random};
use serde::Serialize;
use std::sync::Arc;

/// Half of them start from the iteration's plan, and half from the best so far.
const GROUP_MOVES: usize = 8;
/// It stops for the iteration after looking at this many links, so that huge networks still step.
const MOST_WORK: u64 = 20_000_000;

/// One move that made a plan cheaper. The routes go by task, and are empty for those that it left alone.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Improvement {
    iteration: u32,
    before: Vec<Vec<ArcId>>,
    after: Vec<Vec<ArcId>>,
    saved: f64,
}

#[derive(Clone)]
pub(super) struct LocalSearch {
    network: Arc<Network>,
    rerouter: Rerouter,
    detours: Arc<Detours>,
    iteration: u32,
    /// The move that saved most, in the latest iteration that had any.
    pub improvement: Option<Improvement>,
}

impl LocalSearch {
    pub fn new(network: &Arc<Network>) -> Self {
        Self {
            network: network.clone(),
            rerouter: Rerouter::new(Loads::new(&network.instance), Default::default()),
            detours: Arc::new(Detours::in_company(&network.graphs, &Loads::new(&network.instance))),
            iteration: 0,
            improvement: None,
        }
    }

    /// Makes a punctual plan of an ant's routes, and improves it. A route that is late or unfinished is made afresh.
    /// Returns the cheapest plan that came of them or of `best`, and its cost.
    pub fn improve(
        &mut self,
        walked: &[Vec<ArcId>],
        best: Option<&Plan>,
        iteration: u32,
        random: &mut Random,
    ) -> Option<(Vec<Vec<ArcId>>, f64)> {
        let (network, budget) = (self.network.clone(), self.rerouter.router.work + MOST_WORK);
        let (graphs, instance) = (&network.graphs, &network.instance);
        self.iteration = iteration;
        let punctual = |task: usize| {
            let is_punctual = instance.lateness(task, instance.route_time(task, &walked[task])) == 0.0;
            route_of(&graphs[task], &walked[task]).filter(|_| is_punctual).unwrap_or_default()
        };
        let mut routes: Vec<_> = (0..graphs.len()).map(punctual).collect();
        if graphs.iter().zip(&routes).all(|(graph, route)| graph.is_idle() || !route.is_empty()) {
            self.reroute_each(graphs, &mut routes);
        }
        let mut found = self.rerouter.settle(graphs, routes, random.below(graphs.len()));
        let best =
            best.and_then(|plan| Some(WorkingSolution { routes: routes_of(graphs, plan)?, cost: plan.cost(instance) }));
        for turn in 0..if graphs.len() > 1 { GROUP_MOVES } else { 0 } {
            let from =
                best.as_ref().filter(|best| turn >= GROUP_MOVES / 2 && best.beats(found.as_ref())).or(found.as_ref());
            let Some(from) = from.filter(|_| self.rerouter.router.work < budget) else { continue };
            if let Some(moved) =
                self.rerouter.regroup(graphs, &self.detours, from, random).filter(|moved| moved.beats(Some(from)))
            {
                let changed = (0..graphs.len()).filter(|&task| from.routes[task] != moved.routes[task]);
                self.note(
                    from.cost - moved.cost,
                    changed.map(|task| (task, [&from.routes[task], &moved.routes[task]])),
                );
                found = Some(moved);
            }
        }
        found.map(|found| (plan_of(graphs, &found.routes).routes, found.cost))
    }

    /// Gives each task in turn the route that adds least to the others'.
    fn reroute_each(&mut self, graphs: &[TaskGraph], routes: &mut [Route]) {
        graphs.iter().zip(&*routes).for_each(|(graph, route)| self.rerouter.loads.board(graph, route));
        for (task, (graph, route)) in graphs.iter().zip(&mut *routes).enumerate() {
            let added = |loads: &Loads, route: &Route| graph.along(route).map(|link| loads.added_by(link)).sum::<f64>();
            let (before, cost_before) = (route.clone(), added(&self.rerouter.loads, route));
            if self.rerouter.reroute(graph, route) {
                self.note(cost_before - added(&self.rerouter.loads, route), [(task, [&before, &*route])].into_iter());
            }
        }
        self.rerouter.loads.leave_all(graphs, routes);
    }

    /// `changed` is each task that moved, with its route before and after.
    fn note<'a>(&mut self, saved: f64, changed: impl Iterator<Item = (usize, [&'a Route; 2])>) {
        let (Network { graphs, instance, .. }, iteration) = (&*self.network, self.iteration);
        if self.improvement.as_ref().is_some_and(|known| known.iteration == iteration && known.saved >= saved) {
            return;
        }
        let [mut before, mut after] = [(); 2].map(|()| vec![Vec::new(); graphs.len()]);
        for (task, routes) in changed {
            [before[task], after[task]] =
                routes.map(|route| graphs[task].along(route).map(|link| instance.edge_arc(link.arc)).collect());
        }
        self.improvement = Some(Improvement { iteration, before, after, saved: tidy(saved) });
    }
}
