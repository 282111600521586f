//! When local search runs: it finds good plans long before the bound can prove them, and then is of little use.

use super::improver::Improver;
use super::pace::Pace;
use super::shortlist::Shortlist;
use crate::core::solve::graph::TaskGraph;
use crate::core::solve::link::Route;
use crate::core::solve::loads::{Loads, WorkingSolution};
use std::sync::Arc;

/// Local search gets the first share of the work as a rule, and the second while it is productive on its own core.
const SHARES: [f64; 2] = [0.08, 0.5];

#[derive(Clone)]
pub(super) struct LocalSearch {
    graphs: Arc<[TaskGraph]>,
    /// Made at the first move, which a small problem never needs.
    improver: Option<Improver>,
    pace: Pace,
    links: u64,
    last_gain: u64,
    has_own_core: bool,
}

impl LocalSearch {
    pub fn new(graphs: &Arc<[TaskGraph]>) -> Self {
        let links = graphs.iter().map(|graph| graph.links.len() as u64).sum();
        Self {
            graphs: graphs.clone(),
            improver: None,
            pace: Pace::of(graphs),
            links,
            last_gain: 0,
            has_own_core: false,
        }
    }

    pub fn with_a_core_of_its_own(self) -> Self {
        Self { has_own_core: true, ..self }
    }

    pub fn work(&self) -> u64 {
        self.improver.as_ref().map_or(0, Improver::work)
    }

    /// `all_work` includes its own. `is_idle` tells that there is no other to do.
    pub fn is_due(&self, all_work: u64, is_idle: bool) -> bool {
        let is_productive = self.has_own_core
            && self.work() < self.pace.patience * self.last_gain + self.pace.work_per_link * self.links;
        (is_productive && is_idle) || (self.work() as f64) < SHARES[usize::from(is_productive)] * all_work as f64
    }

    pub fn start_from(&mut self, plan: &WorkingSolution) {
        self.last_gain = self.work();
        self.improver.iter_mut().for_each(|improver| improver.start_from(plan));
    }

    /// One move, which may better `best`. The arcs of `loads` are empty.
    pub fn advance(
        &mut self,
        best: &mut WorkingSolution,
        hints: Option<Vec<Route>>,
        shortlist: Option<Shortlist>,
        loads: &mut Loads,
    ) {
        let improver = self.improver.get_or_insert_with(|| Improver::new(self.graphs.clone(), loads.clone(), best));
        if let Some(shortlist) = shortlist {
            improver.keep_to(shortlist);
        }
        if let Some(hints) = hints {
            improver.take_hints(&hints);
        }
        let Some(routes) = improver.advance(best) else { return };
        // Its running sums have rounding errors, so the plan is priced afresh.
        let solution = loads.cost(&self.graphs, &routes).map(|cost| WorkingSolution { routes, cost });
        match solution.filter(|solution| solution.beats(Some(best))) {
            Some(solution) => (self.last_gain, *best) = (improver.work(), solution),
            None => improver.start_from(best),
        }
    }
}
