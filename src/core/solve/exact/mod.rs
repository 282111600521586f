//! The exact solver: branch and bound on a Lagrangian relaxation. It has a plan and a valid bound at every moment.

mod arc_subproblem;
mod branch;
mod conflict;
mod congestion;
mod corridors;
mod counting;
mod fixing;
mod free_link;
mod frontier;
mod granularity;
mod improver;
mod item;
mod judge;
mod knapsack;
mod local_search;
mod pace;
mod rebated;
mod relaxation;
mod set_packing;
mod shortlist;
mod skipping;
mod small_sets;
mod subproblems;
mod subset_search;
mod tree;
mod volume;
mod workers;

pub use rebated::Rebated;

use super::loads::route_of;
use super::{Network, Search};
use crate::Text;
use crate::core::clock::Deadline;
use crate::core::model::{Plan, PricedPlan};
use conflict::Conflict;
use counting::Counting;
use std::sync::Arc;
use tree::Tree;
use workers::Workers;

/// Links looked at in one step: a few milliseconds.
const WORK_PER_STEP: u64 = 200_000;
/// With more links than this, the relaxation is slow to give a plan, so the first plan is made task by task.
const MOST_LINKS_AWAITED: usize = 100_000;
/// With no plan after this many steps, capacity is the trouble, and a second search looks at that alone.
const STEPS_BEFORE_COUNTING: u64 = 3;
/// That search takes this many times the work of the first, until it has had [`WORK_COUNTING_FIRST`].
const COUNTING_SHARES: [f64; 2] = [4.0, 0.5];
const WORK_COUNTING_FIRST: u64 = 200_000_000;

#[derive(Clone)]
pub struct Exact {
    network: Arc<Network>,
    leaves_out: bool,
    /// Seeks the cheapest plan that leaves out no more than `skips` tasks.
    workers: Workers,
    skips: usize,
    /// Seeks the plan that leaves out fewest, for as long as that is not known.
    counting: Option<Counting>,
    pricing_work: u64,
    steps: u64,
    best: Option<PricedPlan>,
    /// Present once it is proven that no plan exists.
    conflict: Option<Conflict>,
    /// A task that cannot arrive even alone leaves nothing to search.
    stranded: bool,
    /// If the network is partial: the bound, which the search cannot raise.
    least_cost: Option<f64>,
}

/// A plan that leaves out as few tasks as it can, and whether it is proven the best of those. It goes on while
/// `may_go_on` says so, and only while there is a choice of what to leave out.
pub fn choose_tasks(network: &Arc<Network>, mut may_go_on: impl FnMut() -> bool) -> Option<(Plan, bool)> {
    let mut search = Exact::new(network.without(&network.stranded()), true);
    let has_no_choice = |search: &Exact| search.best.is_some() && search.skips == 0;
    while !search.finished() && !has_no_choice(&search) && (search.steps == 0 || may_go_on()) {
        search.step(Deadline(None));
    }
    let is_proven = (search.finished() && !network.is_partial) || has_no_choice(&search);
    search.best.map(|best| (best.plan, is_proven))
}

impl Exact {
    pub fn new(network: Arc<Network>, leaves_out: bool) -> Self {
        Self {
            workers: Workers::new(Tree::carrying_all(&network)),
            stranded: !network.graphs.iter().all(|graph| graph.can_arrive()),
            least_cost: network.least_cost_if_partial(),
            skips: 0,
            counting: None,
            pricing_work: 0,
            steps: 0,
            best: None,
            conflict: None,
            leaves_out,
            network,
        }
    }

    /// One small piece of work. Returns its size.
    fn advance(&mut self) -> u64 {
        if let Some(conflict) = &mut self.conflict {
            return conflict.advance(&self.network);
        }
        let is_due = |counting: &&mut Counting| {
            let share = COUNTING_SHARES[usize::from(counting.work() > WORK_COUNTING_FIRST)];
            self.workers.finished() || counting.work() as f64 <= share * self.pricing_work as f64
        };
        if let Some(counting) = self.counting.as_mut().filter(is_due) {
            let work = counting.advance();
            self.heed_count();
            return work;
        }
        let work = self.workers.advance(WORK_PER_STEP);
        self.pricing_work += work;
        match (self.workers.best().is_some(), self.workers.finished()) {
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
        let is_news = |&fewest: &usize| {
            (self.leaves_out || fewest == 0) && (self.workers.best().is_none() || fewest < self.skips)
        };
        if let Some((fewest, plan)) = fewest.filter(is_news).and_then(|fewest| Some((fewest, counting.plan()?))) {
            if fewest != self.skips {
                let Network { instance, graphs, .. } = &*self.network;
                self.workers = Workers::new(if fewest == 0 {
                    Tree::carrying_all(&self.network)
                } else {
                    Tree::skipping(instance, graphs, fewest)
                });
                (self.skips, self.best) = (fewest, None);
            }
            self.suggest(&plan);
        }
        if is_settled {
            self.counting = None;
        }
    }

    fn meets_least_cost(&self) -> bool {
        let costs = self.best.as_ref().zip(self.least_cost).filter(|_| self.skips == 0);
        costs.is_some_and(|(best, least)| best.cost <= least * (1.0 + tree::PROOF_TOLERANCE))
    }

    fn publish(&mut self) {
        if self.workers.best().is_some_and(|solution| PricedPlan::improves(self.best.as_ref(), solution.cost)) {
            self.best = self.workers.bounding.plan().map(|plan| plan.priced(&self.network.instance));
        }
    }
}

impl Search for Exact {
    fn step(&mut self, _: Deadline) -> bool {
        self.steps += 1;
        if self.steps == 1 && self.best.is_none() && !self.stranded && self.network.link_count() > MOST_LINKS_AWAITED {
            self.workers.bounding.suggest(vec![Vec::new(); self.network.graphs.len()]);
        }
        let mut work = 0;
        while work < WORK_PER_STEP && !self.finished() {
            work += self.advance();
        }
        self.publish();
        true
    }

    fn best(&self) -> Option<&PricedPlan> {
        self.best.as_ref()
    }

    fn finished(&self) -> bool {
        let is_solved = || self.workers.finished() && self.counting.is_none();
        let is_explained = |conflict: &Conflict| self.network.is_partial || conflict.finished();
        self.stranded || self.meets_least_cost() || self.conflict.as_ref().map_or_else(is_solved, is_explained)
    }

    /// A plan that leaves out fewer would be better whatever it cost, so there is none while that may exist.
    fn lower_bound(&self) -> Option<f64> {
        match &self.best {
            _ if self.leaves_out && (self.counting.is_some() || self.best.is_none()) => None,
            _ if self.network.is_partial && (self.skips > 0 || self.stranded) => None,
            Some(best) if self.meets_least_cost() => Some(best.cost),
            _ if self.network.is_partial => self.least_cost,
            Some(best) if self.workers.finished() => Some(best.cost),
            Some(best) => Some(self.workers.bound().min(best.cost)),
            None => (!self.stranded && self.conflict.is_none()).then(|| self.workers.bound()),
        }
    }

    fn refutation(&self) -> Option<Text> {
        self.conflict.as_ref().filter(|_| !self.network.is_partial).map(|conflict| conflict.explain(&self.network))
    }

    fn suggest(&mut self, plan: &Plan) {
        let (instance, skip) = (&self.network.instance, [self.workers.bounding.loads().skip_arc()]);
        if self.stranded || plan.routes.len() != self.workers.bounding.graphs.len() {
            return;
        }
        let route = |(task, (graph, arcs)): (usize, (_, &Vec<_>))| {
            let route = route_of(graph, if arcs.is_empty() { &skip } else { arcs })?;
            let is_simple = arcs.is_empty() || plan.is_path(instance, task);
            (is_simple && instance.lateness(task, plan.time(instance, task)) == 0.0).then_some(route)
        };
        let routes = self.workers.bounding.graphs.iter().zip(&plan.routes).enumerate().map(route);
        self.workers.bounding.suggest(routes.map(Option::unwrap_or_default).collect());
        self.publish();
    }
}
