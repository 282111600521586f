//! Branch and bound: the open nodes of the search tree, and the one being worked on.

mod bounding;

use super::free_link::FreeLink;
use super::frontier::Frontier;
use super::granularity;
use super::judge::Judge;
use super::local_search::LocalSearch;
use super::pace::Pace;
use super::shortlist::Shortlist;
use crate::core::solve::graph::TaskGraph;
use crate::core::solve::link::{Link, Route};
use crate::core::solve::loads::{Loads, WorkingSolution};
use crate::core::solve::random::Random;
use crate::core::solve::reroute::Rerouter;
use crate::core::solve::router::Router;
use bounding::ActiveNode;
use std::sync::Arc;

/// A plan is called optimal when none can be cheaper by this share.
pub(super) const PROOF_TOLERANCE: f64 = 1e-11;

#[derive(Clone)]
pub(super) struct Tree {
    pub graphs: Arc<[TaskGraph]>,
    pub best: Option<WorkingSolution>,
    /// Where there are rebates, this sees every plan, and says what is worth searching.
    pub judge: Option<Judge>,
    frontier: Frontier,
    active: Option<ActiveNode>,
    rerouter: Rerouter,
    /// The local search, until a second worker takes it over.
    local: Option<LocalSearch>,
    /// The relaxation's latest routes, if local search has yet to see them.
    hints: Option<Vec<Route>>,
    /// The links that the relaxation favours, if local search has yet to see them.
    shortlist: Option<Shortlist>,
    /// The work of the last step of the volume algorithm. Work comes in pieces of about this size.
    pub last_turn: u64,
    settling_work: u64,
    random: Random,
    pace: Pace,
    granularity: f64,
    ceiling: f64,
    /// Whether the root has the multipliers that it was made with.
    is_fresh: bool,
}

impl Tree {
    pub fn new(loads: Loads, graphs: Arc<[TaskGraph]>) -> Self {
        let skip = loads.skip_arc();
        let all = |graph: &TaskGraph| {
            // Skipping starts at the cost of the task's cheapest route, so that neither is favoured.
            let weight = |link: usize| {
                Some(&graph.links[link])
                    .filter(|link| link.arc != skip)
                    .map_or(f64::INFINITY, |link| link.price + link.node_cost)
            };
            let alone = || graph.distances_to_destination(weight)[graph.journey.origin as usize];
            let free = |(link, Link { arc, .. }): (u32, &Link)| FreeLink {
                link,
                multiplier: if *arc == skip { alone() } else { f64::NAN },
            };
            (0..).zip(&graph.links).map(free).collect()
        };
        let rerouter = Rerouter::new(loads, Router::for_exact_search());
        Self {
            frontier: Frontier::new(graphs.iter().map(all).collect()),
            granularity: granularity::granularity(&graphs, &rerouter.loads),
            ceiling: granularity::ceiling(&graphs),
            pace: Pace::of(&graphs),
            is_fresh: true,
            best: None,
            judge: None,
            active: None,
            local: (graphs.len() > 1).then(|| LocalSearch::new(&graphs)),
            hints: None,
            shortlist: None,
            last_turn: 0,
            settling_work: 0,
            // The search is the same on every run.
            random: Random::new(0),
            rerouter,
            graphs,
        }
    }

    /// Local search knows only the tree's own prices, so it is then of no use.
    pub fn judged_by(self, judge: Judge) -> Self {
        Self { judge: Some(judge), local: None, ..self }
    }

    pub fn finished(&self) -> bool {
        self.active.is_none() && self.frontier.least_bound() >= self.cutoff()
    }

    /// Begins again at the root, with these multipliers.
    pub fn start_from(&mut self, multiplier: impl Fn(&Link) -> f64) {
        let all = |graph: &TaskGraph| {
            (0..).zip(&graph.links).map(|(link, its)| FreeLink { link, multiplier: multiplier(its) }).collect()
        };
        (self.frontier, self.active) = (Frontier::new(self.graphs.iter().map(all).collect()), None);
        self.is_fresh = false;
    }

    pub fn loads(&self) -> &Loads {
        &self.rerouter.loads
    }

    pub fn work(&self) -> u64 {
        self.rerouter.router.work + self.local.as_ref().map_or(0, LocalSearch::work)
    }

    /// A second search, which has no nodes yet and takes over the local search.
    pub fn split_off_improving(&mut self) -> Self {
        Self {
            graphs: self.graphs.clone(),
            best: self.best.clone(),
            judge: None,
            frontier: Frontier::empty(),
            active: None,
            rerouter: self.rerouter.clone(),
            local: self.local.take().map(LocalSearch::with_a_core_of_its_own),
            is_fresh: false,
            hints: None,
            shortlist: None,
            random: Random::new(1),
            ..*self
        }
    }

    /// Gives both the better plan, and deals the most promising nodes evenly between them.
    pub fn trade(&mut self, improving: &mut Self) {
        improving.hints = self.hints.take().or(improving.hints.take());
        improving.shortlist = self.shortlist.take().or(improving.shortlist.take());
        match (&self.best, &improving.best) {
            (Some(ours), theirs) if ours.beats(theirs.as_ref()) => improving.consider(self.best.clone()),
            (ours, Some(theirs)) if theirs.beats(ours.as_ref()) => self.best.clone_from(&improving.best),
            _ => {}
        }
        self.frontier.share_with(&mut improving.frontier);
    }

    pub fn advance_by(&mut self, work: u64) {
        let until = self.work() + work;
        while self.work() < until && (self.is_due_to_improve() || !self.finished()) {
            self.advance();
        }
    }

    fn is_due_to_improve(&self) -> bool {
        self.best.is_some() && self.local.as_ref().is_some_and(|local| local.is_due(self.work(), self.finished()))
    }

    /// No plan costs less than this, unless it is the best one found.
    pub fn bound(&self) -> f64 {
        let least = self.frontier.least_bound().min(self.active.as_ref().map_or(f64::INFINITY, |active| active.bound));
        if self.granularity > 0.0 {
            ((least / self.granularity * (1.0 - 1e-12) - 1e-6).ceil() * self.granularity).max(least)
        } else {
            least
        }
    }

    /// Starts from a known plan, improving it if it can.
    pub fn suggest(&mut self, routes: Vec<Route>) {
        let solution = self.rerouter.settle(&self.graphs, routes, 0);
        self.consider(solution);
    }

    /// One small piece of work. Returns its size.
    pub fn advance(&mut self) -> u64 {
        let before = self.work();
        self.rerouter.router.work += 50;
        if !self.is_due_to_improve() {
            self.active = match self.active.take() {
                Some(active) => self.work_on(active),
                None => self.frontier.pop().filter(|node| node.bound < self.cutoff()).and_then(|node| self.enter(node)),
            };
        } else if let (Some(local), Some(best)) = (&mut self.local, &mut self.best) {
            local.advance(best, self.hints.take(), self.shortlist.take(), &mut self.rerouter.loads);
        }
        self.work() - before
    }

    /// A node whose bound reaches this holds no better plan.
    fn cutoff(&self) -> f64 {
        if let Some(judge) = &self.judge {
            return judge.cutoff();
        }
        self.best.as_ref().map_or(self.ceiling, |best| {
            let slack = PROOF_TOLERANCE * best.cost;
            best.cost - slack.max(0.999 * self.granularity - slack)
        })
    }

    fn consider(&mut self, solution: Option<WorkingSolution>) {
        if let Some((judge, solution)) = self.judge.as_mut().zip(solution.as_ref()) {
            judge.consider(&self.graphs, &solution.routes);
        }
        if let Some(solution) = solution.filter(|solution| solution.beats(self.best.as_ref())) {
            self.local.iter_mut().for_each(|local| local.start_from(&solution));
            self.best = Some(solution);
        }
    }
}
