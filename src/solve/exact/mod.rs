//! The exact solver: branch and bound on a Lagrangian relaxation. It has a plan and a valid bound at every moment.

mod ascent;
mod blame;
mod branch;
mod frontier;
mod grain;
mod junction;
mod market;
mod open;
mod relaxation;
mod sieve;
mod stalls;
mod tree;

use super::loads::{plan_of, routes_of};
use super::mmas::MaxMin;
use super::{Algorithm, Network, Search, Settings};
use crate::Text;
use crate::model::{Plan, PricedPlan};
use blame::Blame;
use std::sync::Arc;
use tree::Tree;

/// Links looked at in one step: a few milliseconds.
const WORK_PER_STEP: u64 = 200_000;
const STEPS_PER_COLONY_STEP: u64 = 10;
/// Past this, a colony would take more time and memory than its plans are worth.
const MOST_LINKS_WITH_COLONY: usize = 1_000_000;

#[derive(Clone)]
pub(crate) struct Exact {
    network: Arc<Network>,
    tree: Tree,
    colony: Option<MaxMin>,
    steps: u64,
    best: Option<PricedPlan>,
    /// Present once it is proven that no plan exists.
    blame: Option<Blame>,
    /// A task that cannot arrive even alone leaves nothing to search.
    stranded: bool,
}

impl Exact {
    pub fn new(network: Arc<Network>) -> Self {
        Self {
            tree: Tree::new(&network.instance, network.graphs.clone()),
            stranded: !network.graphs.iter().all(|graph| graph.can_arrive()),
            colony: None,
            steps: 0,
            best: None,
            blame: None,
            network,
        }
    }

    /// A colony that starts afresh now and then finds good plans far from those that the search is working on.
    fn consult_colony(&mut self) {
        let colony =
            self.colony.get_or_insert_with(|| MaxMin::new(self.network.clone(), Settings::new(Algorithm::Mmas, 0)));
        colony.step();
        if let Some(found) = colony.best().filter(|found| PricedPlan::improves(self.best.as_ref(), found.cost)).cloned()
        {
            self.suggest(&found.plan);
        }
    }

    fn publish(&mut self) {
        if let Some(draft) =
            self.tree.best.as_ref().filter(|draft| PricedPlan::improves(self.best.as_ref(), draft.cost))
        {
            self.best = Some(plan_of(&self.tree.graphs, &draft.routes).priced(&self.network.instance));
        }
    }
}

impl Search for Exact {
    fn step(&mut self) {
        self.steps += 1;
        let links = || self.network.graphs.iter().map(|graph| graph.links.len()).sum::<usize>();
        if self.steps.is_multiple_of(STEPS_PER_COLONY_STEP) && self.blame.is_none() && links() <= MOST_LINKS_WITH_COLONY
        {
            self.consult_colony();
        }
        let mut work = 0;
        while work < WORK_PER_STEP && !self.finished() {
            if let Some(blame) = &mut self.blame {
                work += blame.advance(&self.network);
                continue;
            }
            work += self.tree.advance();
            if self.tree.finished() && self.tree.best.is_none() {
                self.blame = Some(Blame::new(self.network.graphs.len()));
            }
        }
        self.publish();
    }

    fn best(&self) -> Option<&PricedPlan> {
        self.best.as_ref()
    }

    fn finished(&self) -> bool {
        self.stranded || self.blame.as_ref().map_or_else(|| self.tree.finished(), Blame::finished)
    }

    fn lower_bound(&self) -> Option<f64> {
        match &self.best {
            Some(best) if self.tree.finished() => Some(best.cost),
            Some(best) => Some(self.tree.bound().min(best.cost)),
            None => (!self.stranded && self.blame.is_none()).then(|| self.tree.bound()),
        }
    }

    fn refutation(&self) -> Option<Text> {
        self.blame.as_ref().map(|blame| blame.explain(&self.network))
    }

    fn suggest(&mut self, plan: &Plan) {
        let Some(mut routes) = routes_of(&self.network.graphs, plan).filter(|_| !self.stranded) else { return };
        let instance = &self.network.instance;
        for (task, route) in routes.iter_mut().enumerate() {
            let mut nodes: Vec<_> = plan.routes[task].iter().map(|&arc| instance.head(arc)).collect();
            nodes.push(instance.origin(task));
            nodes.sort_unstable();
            if instance.lateness(task, plan.time(instance, task)) > 0.0 || nodes.windows(2).any(|two| two[0] == two[1])
            {
                route.clear();
            }
        }
        self.tree.suggest(routes);
        self.publish();
    }
}
