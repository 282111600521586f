//! The exact solver: branch and bound on a Lagrangian relaxation. It has a plan and a valid bound at every moment.

mod arc_subproblem;
mod branch;
mod conflict;
mod congestion;
mod counting;
mod fixing;
mod free_link;
mod frontier;
mod granularity;
mod knapsack;
mod relaxation;
mod set_packing;
mod skipping;
mod subproblems;
mod tree;
mod volume;

use super::loads::{Loads, route_of};
use super::mmas::MaxMin;
use super::{Algorithm, Network, Search, Settings};
use crate::Text;
use crate::model::{Plan, PricedPlan};
use conflict::Conflict;
use counting::Counting;
use std::sync::Arc;
use tree::Tree;

/// Links looked at in one step: a few milliseconds.
const WORK_PER_STEP: u64 = 200_000;
const STEPS_PER_COLONY_STEP: u64 = 10;
/// Past this, a colony would take more time and memory than its plans are worth.
const MOST_LINKS_WITH_COLONY: usize = 1_000_000;
/// With no plan after this many steps, capacity is the trouble, and a second search looks at that alone.
const STEPS_BEFORE_COUNTING: u64 = 3;
/// That search takes this many times the work of the first, until it has had [`WORK_COUNTING_FIRST`].
const COUNTING_SHARES: [f64; 2] = [4.0, 0.5];
const WORK_COUNTING_FIRST: u64 = 200_000_000;

#[derive(Clone)]
pub(crate) struct Exact {
    network: Arc<Network>,
    leaves_out: bool,
    /// Seeks the cheapest plan that leaves out no more than `skips` tasks.
    tree: Tree,
    skips: usize,
    /// Seeks the plan that leaves out fewest, for as long as that is not known.
    counting: Option<Counting>,
    pricing_work: u64,
    colony: Option<MaxMin>,
    steps: u64,
    best: Option<PricedPlan>,
    /// Present once it is proven that no plan exists.
    conflict: Option<Conflict>,
    /// A task that cannot arrive even alone leaves nothing to search.
    stranded: bool,
}

/// A plan that leaves out as few tasks as it can, and whether it is proven the best of those. It goes on while
/// `may_go_on` says so, and only while there is a choice of what to leave out.
pub(crate) fn choose_tasks(network: &Arc<Network>, mut may_go_on: impl FnMut() -> bool) -> Option<(Plan, bool)> {
    let mut search = Exact::new(network.without(&network.stranded()), true);
    let has_no_choice = |search: &Exact| search.best.is_some() && search.skips == 0;
    while !search.finished() && !has_no_choice(&search) && (search.steps == 0 || may_go_on()) {
        search.step();
    }
    let is_proven = search.finished() || has_no_choice(&search);
    search.best.map(|best| (best.plan, is_proven))
}

impl Exact {
    pub fn new(network: Arc<Network>, leaves_out: bool) -> Self {
        Self {
            tree: Tree::new(Loads::new(&network.instance), network.graphs.clone()),
            stranded: !network.graphs.iter().all(|graph| graph.can_arrive()),
            skips: 0,
            counting: None,
            pricing_work: 0,
            colony: None,
            steps: 0,
            best: None,
            conflict: None,
            leaves_out,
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

    /// One small piece of work. Returns its size.
    fn advance(&mut self) -> u64 {
        if let Some(conflict) = &mut self.conflict {
            return conflict.advance(&self.network);
        }
        let is_due = |counting: &&mut Counting| {
            let share = COUNTING_SHARES[usize::from(counting.work() > WORK_COUNTING_FIRST)];
            self.tree.finished() || counting.work() as f64 <= share * self.pricing_work as f64
        };
        if let Some(counting) = self.counting.as_mut().filter(is_due) {
            let work = counting.advance();
            self.heed_count();
            return work;
        }
        let work = self.tree.advance();
        self.pricing_work += work;
        match (self.tree.best.is_some(), self.tree.finished()) {
            (true, _) if self.skips == 0 => self.counting = None,
            (false, true) if !self.leaves_out => self.conflict = Some(Conflict::new(self.network.graphs.len())),
            (false, ended) if self.counting.is_none() && (ended || self.steps > STEPS_BEFORE_COUNTING) => {
                self.counting = Some(Counting::new(&self.network.instance, self.network.graphs.iter()));
            }
            _ => {}
        }
        work
    }

    fn heed_count(&mut self) {
        let Some(counting) = &self.counting else { return };
        let (fewest, is_settled) = (counting.fewest_found(), counting.finished());
        if counting.fewest_possible() > 0 && !self.leaves_out {
            (self.conflict, self.counting) = (Some(Conflict::new(self.network.graphs.len())), None);
            return;
        }
        let is_news =
            |&fewest: &usize| (self.leaves_out || fewest == 0) && (self.tree.best.is_none() || fewest < self.skips);
        if let Some((fewest, plan)) = fewest.filter(is_news).and_then(|fewest| Some((fewest, counting.plan()?))) {
            if fewest != self.skips {
                let Network { instance, graphs } = &*self.network;
                self.tree = if fewest == 0 {
                    Tree::new(Loads::new(instance), graphs.clone())
                } else {
                    Tree::skipping(instance, graphs, fewest)
                };
                (self.skips, self.best) = (fewest, None);
            }
            self.suggest(&plan);
        }
        if is_settled {
            self.counting = None;
        }
    }

    fn publish(&mut self) {
        if self.tree.best.as_ref().is_some_and(|draft| PricedPlan::improves(self.best.as_ref(), draft.cost)) {
            self.best = self.tree.plan().map(|plan| plan.priced(&self.network.instance));
        }
    }
}

impl Search for Exact {
    fn step(&mut self) {
        self.steps += 1;
        let may_carry_all = self.conflict.is_none() && self.skips == 0;
        if self.steps.is_multiple_of(STEPS_PER_COLONY_STEP)
            && may_carry_all
            && self.network.link_count() <= MOST_LINKS_WITH_COLONY
        {
            self.consult_colony();
        }
        let mut work = 0;
        while work < WORK_PER_STEP && !self.finished() {
            work += self.advance();
        }
        self.publish();
    }

    fn best(&self) -> Option<&PricedPlan> {
        self.best.as_ref()
    }

    fn finished(&self) -> bool {
        let is_solved = || self.tree.finished() && self.counting.is_none();
        self.stranded || self.conflict.as_ref().map_or_else(is_solved, Conflict::finished)
    }

    /// A plan that leaves out fewer would be better whatever it cost, so there is none while that may exist.
    fn lower_bound(&self) -> Option<f64> {
        match &self.best {
            _ if self.leaves_out && (self.counting.is_some() || self.best.is_none()) => None,
            Some(best) if self.tree.finished() => Some(best.cost),
            Some(best) => Some(self.tree.bound().min(best.cost)),
            None => (!self.stranded && self.conflict.is_none()).then(|| self.tree.bound()),
        }
    }

    fn refutation(&self) -> Option<Text> {
        self.conflict.as_ref().map(|conflict| conflict.explain(&self.network))
    }

    fn suggest(&mut self, plan: &Plan) {
        let (instance, skip) = (&self.network.instance, [self.tree.skip_arc()]);
        if self.stranded || plan.routes.len() != self.tree.graphs.len() {
            return;
        }
        let route = |(task, (graph, arcs)): (usize, (_, &Vec<_>))| {
            let route = route_of(graph, if arcs.is_empty() { &skip } else { arcs })?;
            let is_simple = arcs.is_empty() || plan.is_path(instance, task);
            (is_simple && instance.lateness(task, plan.time(instance, task)) == 0.0).then_some(route)
        };
        let routes =
            self.tree.graphs.iter().zip(&plan.routes).enumerate().map(route).map(Option::unwrap_or_default).collect();
        self.tree.suggest(routes);
        self.publish();
    }
}
