//! Branch and bound: the open nodes of the search tree, and the one being worked on.

use super::free_link::FreeLink;
use super::frontier::{Frontier, Node};
use super::local_search::LocalSearch;
use super::relaxation::Relaxation;
use super::volume::Volume;
use super::{branch, fixing, granularity};
use crate::solve::graph::{Link, TaskGraph};
use crate::solve::loads::{Draft, Loads};
use crate::solve::random::Random;
use crate::solve::reroute::Rerouter;
use crate::solve::router::{Route, Router};
use std::sync::Arc;

/// A plan is called optimal when none can be cheaper by this share.
const PROOF_TOLERANCE: f64 = 1e-11;

/// The volume algorithm's first step size at the root, and below it, where the gap that it is a share of is small.
const STEP_SIZES: [f64; 2] = [0.2, 0.4];

/// With more, a fine fixing would make one step last for seconds.
const MOST_LINKS_FIXED_FINELY: usize = 200_000;
const STEPS_PER_ROUND: u32 = 32;
/// The first steps on a large problem may gain nothing.
const FEWEST_STEPS_WHILE_LOOSE: u32 = 100;
/// Every so many steps the relaxation's routes are made into a plan, within this share of the work once there is one.
const STEPS_PER_PLAN: u32 = 12;
const SETTLING_SHARE: f64 = 0.03;
const STEPS_PER_HINT: u32 = 8;
/// A node gets another round if the last closed this share of its gap, at the root and below it...
const WORTHWHILE_RISE: [f64; 2] = [0.04, 0.4];
/// ...or dropped this share of its links.
const WORTHWHILE_DROP: f64 = 0.15;

/// The node being worked on.
#[derive(Clone)]
struct ActiveNode {
    volume: Volume,
    /// The best bound known for it, which may be its parent's.
    bound: f64,
    /// The bound when this round began.
    bound_before: f64,
    steps: u32,
    is_root: bool,
}

#[derive(Clone)]
pub(super) struct Tree {
    pub graphs: Arc<[TaskGraph]>,
    pub best: Option<Draft>,
    frontier: Frontier,
    active: Option<ActiveNode>,
    rerouter: Rerouter,
    /// Nothing once a mate has taken that work.
    local: Option<LocalSearch>,
    /// The relaxation's latest routes, if local search has yet to see them.
    hints: Option<Vec<Route>>,
    /// The work of the last step of the volume algorithm.
    last_turn: u64,
    settling_work: u64,
    random: Random,
    granularity: f64,
    ceiling: f64,
    /// Whether the root has the multipliers that it was made with.
    is_fresh: bool,
}

impl Tree {
    pub fn new(loads: Loads, graphs: Arc<[TaskGraph]>) -> Self {
        let skip = loads.skip_arc();
        let all = |graph: &TaskGraph| {
            // Skipping begins as dear as travelling alone, so that the task is torn between the two.
            let weight = |link: usize| {
                Some(&graph.links[link])
                    .filter(|link| link.arc != skip)
                    .map_or(f64::INFINITY, |link| link.price + link.toll)
            };
            let alone = || graph.distances_to_destination(weight)[graph.journey.origin as usize];
            let free = |(link, Link { arc, .. }): (u32, &Link)| FreeLink {
                link,
                multiplier: if *arc == skip { alone() } else { f64::NAN },
            };
            (0..).zip(&graph.links).map(free).collect()
        };
        let rerouter = Rerouter::new(loads, Router::sweeping());
        Self {
            frontier: Frontier::new(graphs.iter().map(all).collect()),
            granularity: granularity::granularity(&graphs, &rerouter.loads),
            ceiling: granularity::ceiling(&graphs),
            is_fresh: true,
            best: None,
            active: None,
            local: (graphs.len() > 1).then(|| LocalSearch::new(&graphs)),
            hints: None,
            last_turn: 0,
            settling_work: 0,
            // The search is the same on every run.
            random: Random::new(0),
            rerouter,
            graphs,
        }
    }

    pub fn finished(&self) -> bool {
        self.active.is_none() && self.frontier.least_bound() >= self.cutoff()
    }

    /// Begins again at the root, with these multipliers.
    pub fn start_from(&mut self, multiplier: impl Fn(&TaskGraph, &Link) -> f64) {
        let all = |graph: &TaskGraph| {
            (0..).zip(&graph.links).map(|(link, its)| FreeLink { link, multiplier: multiplier(graph, its) }).collect()
        };
        (self.frontier, self.active) = (Frontier::new(self.graphs.iter().map(all).collect()), None);
        self.is_fresh = false;
    }

    pub fn loads(&self) -> &Loads {
        &self.rerouter.loads
    }

    pub fn skip_arc(&self) -> u32 {
        self.loads().skip_arc()
    }

    pub fn work(&self) -> u64 {
        self.rerouter.router.work + self.local.as_ref().map_or(0, LocalSearch::work)
    }

    /// Work comes in pieces of about this size.
    pub fn turn_size(&self) -> u64 {
        self.last_turn
    }

    /// A second search, which has no nodes yet and takes over the local search.
    pub fn take_mate(&mut self) -> Self {
        Self {
            graphs: self.graphs.clone(),
            best: self.best.clone(),
            frontier: Frontier::empty(),
            active: None,
            rerouter: self.rerouter.clone(),
            local: self.local.take().map(LocalSearch::with_a_core_of_its_own),
            is_fresh: false,
            hints: None,
            random: Random::new(1),
            ..*self
        }
    }

    /// Each gets the better plan, and as good nodes as the other.
    pub fn trade(&mut self, mate: &mut Self) {
        mate.hints = self.hints.take().or(mate.hints.take());
        match (&self.best, &mate.best) {
            (Some(ours), theirs) if ours.beats(theirs.as_ref()) => mate.consider(self.best.clone()),
            (ours, Some(theirs)) if theirs.beats(ours.as_ref()) => self.best.clone_from(&mate.best),
            _ => {}
        }
        self.frontier.share_with(&mut mate.frontier);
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

    /// No plan costs less, unless it is the best one found.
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
        let draft = self.rerouter.settle(&self.graphs, routes, 0);
        self.consider(draft);
    }

    /// One small piece of work. Returns its size.
    pub fn advance(&mut self) -> u64 {
        let before = self.work();
        self.take_turn();
        self.work() - before
    }

    fn take_turn(&mut self) {
        self.rerouter.router.work += 50;
        if self.is_due_to_improve() {
            let Self { local: Some(local), best: Some(best), rerouter, hints, .. } = self else { return };
            return local.advance(best, hints.take(), &mut rerouter.loads);
        }
        self.active = match self.active.take() {
            Some(active) => self.work_on(active),
            None => self.frontier.pop().filter(|node| node.bound < self.cutoff()).map(|node| self.enter(node)),
        };
    }

    /// A node whose bound reaches this holds no better plan.
    fn cutoff(&self) -> f64 {
        self.best.as_ref().map_or(self.ceiling, |best| {
            let slack = PROOF_TOLERANCE * best.cost;
            best.cost - slack.max(0.999 * self.granularity - slack)
        })
    }

    fn consider(&mut self, draft: Option<Draft>) {
        if let Some(draft) = draft.filter(|draft| draft.beats(self.best.as_ref())) {
            self.local.iter_mut().for_each(|local| local.start_from(&draft));
            self.best = Some(draft);
        }
    }

    fn enter(&mut self, node: Node) -> ActiveNode {
        let (bound, is_root) = (node.bound, node.is_root());
        let mut relaxation = Relaxation::new(&self.graphs, &node.into_free_links(), &self.rerouter.loads);
        if std::mem::take(&mut self.is_fresh) {
            relaxation.deter_strangers(&mut self.rerouter.router);
        }
        self.rerouter.router.work += 4 * relaxation.multipliers.len() as u64;
        let volume = Volume::new(relaxation, STEP_SIZES[usize::from(!is_root)]);
        ActiveNode { volume, bound, bound_before: bound, steps: 0, is_root }
    }

    /// One step of the volume algorithm. Returns the node unless that ended it.
    fn work_on(&mut self, mut active: ActiveNode) -> Option<ActiveNode> {
        let bound = active.volume.bound.max(0.0);
        let gap = match &self.best {
            Some(best) => (best.cost - bound).max(0.002 * best.cost),
            None => (0.2 * bound).max(1e-3 * self.ceiling),
        };
        let before = self.work();
        let agreed = active.volume.step(gap, &mut self.rerouter.router, &self.rerouter.loads);
        self.last_turn = self.work() - before;
        active.bound = active.bound.max(active.volume.bound);
        if active.bound >= self.cutoff() {
            return None;
        }
        let relaxation = &active.volume.relaxation;
        let routes = &relaxation.routes;
        let is_plan_due = match self.best {
            None => active.steps.is_multiple_of(STEPS_PER_PLAN),
            Some(_) if active.is_root && active.steps == 0 => true,
            Some(_) => {
                self.settling_work as f64 <= SETTLING_SHARE * self.work() as f64
                    && (active.steps + 1).is_multiple_of(STEPS_PER_PLAN)
            }
        };
        let before = self.work();
        let draft = if is_plan_due && !agreed {
            self.rerouter.settle(&relaxation.graphs, routes.clone(), self.random.below(routes.len()))
        } else if agreed || (!active.is_root && active.steps.is_multiple_of(4)) {
            self.rerouter.loads.cost(&relaxation.graphs, routes).map(|cost| Draft { routes: routes.clone(), cost })
        } else {
            None
        };
        self.settling_work += self.work() - before;
        if (active.steps + 1).is_multiple_of(STEPS_PER_HINT) {
            relaxation.widen(self.hints.insert(routes.clone()));
        }
        self.consider(draft.map(|mut draft| {
            relaxation.widen(&mut draft.routes);
            draft
        }));
        active.steps += 1;
        match active.bound < self.cutoff() {
            true if agreed || active.steps.is_multiple_of(STEPS_PER_ROUND) => self.end_round(active, agreed),
            open => open.then_some(active),
        }
    }

    /// Drops the links that no better plan uses. Goes on while the bound rises well, and otherwise branches.
    fn end_round(&mut self, mut active: ActiveNode, stuck: bool) -> Option<ActiveNode> {
        let (cutoff, Rerouter { router, loads, .. }) = (self.cutoff(), &mut self.rerouter);
        let closed = (active.bound - active.bound_before) / (cutoff - active.bound_before);
        active.bound_before = active.bound;
        // With more slack than a task's whole cost, hardly a link would be dropped.
        let is_loose = (cutoff - active.bound) * self.graphs.len() as f64 > cutoff;
        if active.is_root
            && is_loose
            && !stuck
            && (closed > WORTHWHILE_RISE[0] || active.steps < FEWEST_STEPS_WHILE_LOOSE)
        {
            return Some(active);
        }
        let slack = cutoff - active.volume.recentre(router, loads);
        let relaxation = &mut active.volume.relaxation;
        let weights = relaxation.full_weights(loads);
        let mut keep = vec![false; weights.len()];
        for (task, graph) in relaxation.graphs.iter().enumerate() {
            let (pairs, limit) = (relaxation.pairs(task), relaxation.route_costs[task] + slack);
            router.work += fixing::fix(
                graph,
                &weights[pairs.clone()],
                limit * (1.0 + 1e-13),
                weights.len() > MOST_LINKS_FIXED_FINELY,
                &mut keep[pairs.clone()],
            );
            if !keep[pairs].contains(&true) && !graph.is_idle() {
                return None;
            }
        }
        drop(weights);
        let kept = keep.iter().filter(|keep| **keep).count() as f64 / keep.len() as f64;
        if kept < 1.0 {
            active.volume.narrow(&self.graphs, &keep, loads);
        }
        if 1.0 - kept > WORTHWHILE_DROP || (!stuck && closed > WORTHWHILE_RISE[usize::from(!active.is_root)]) {
            return Some(active);
        }
        match branch::choose(&active.volume, loads.arc_slots()) {
            Some(split) => self.frontier.push(active.volume.relaxation.into_free_links(|_| true), split, active.bound),
            None => self.take_last_plan(&active.volume.relaxation),
        }
        None
    }

    /// Prices the one route that each task has left.
    fn take_last_plan(&mut self, relaxation: &Relaxation) {
        let Rerouter { router, loads, .. } = &mut self.rerouter;
        let mut routes = vec![Vec::new(); self.graphs.len()];
        let mut only = relaxation.graphs.iter().zip(&mut routes);
        if only.all(|(graph, route)| router.cheapest(graph, &vec![0.0; graph.links.len()], route).is_some()) {
            let cost = loads.cost(&relaxation.graphs, &routes);
            relaxation.widen(&mut routes);
            self.consider(cost.map(|cost| Draft { routes, cost }));
        }
    }
}
