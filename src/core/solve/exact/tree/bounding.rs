//! The work on one node of the tree: raising its bound, dropping links, and at last splitting it.

use super::Tree;
use crate::core::solve::exact::frontier::Node;
use crate::core::solve::exact::relaxation::Relaxation;
use crate::core::solve::exact::volume::{SHORTLISTED, Volume};
use crate::core::solve::exact::{branch, fixing};
use crate::core::solve::loads::WorkingSolution;
use crate::core::solve::reroute::Rerouter;

/// The volume algorithm's first step size at the root.
const STEP_SIZE: f64 = 0.2;
/// With more links than this, exact reduced-cost fixing would make one step last for seconds.
const MOST_LINKS_FIXED_FINELY: usize = 200_000;
const STEPS_PER_ROUND: u32 = 26;
/// The first steps on a large problem may gain nothing.
const FEWEST_STEPS_WHILE_LOOSE: u32 = 100;
/// Every so many steps the relaxation's routes are made into a plan, within this share of the work once there is one.
const STEPS_PER_PLAN: u32 = 12;
const SETTLING_SHARE: f64 = 0.03;
const STEPS_PER_HINT: u32 = 8;
/// A node gets another round if the last closed this share of its gap, at the root and below it...
const WORTHWHILE_RISE: [f64; 2] = [0.04, 0.3];
/// ...or dropped this share of its links.
const WORTHWHILE_DROP: f64 = 0.15;

/// The node being worked on.
#[derive(Clone)]
pub(super) struct ActiveNode {
    volume: Volume,
    /// The best bound known for it, which may be its parent's.
    pub bound: f64,
    /// The bound when this round began.
    bound_before: f64,
    steps: u32,
    is_root: bool,
}

impl Tree {
    pub(super) fn enter(&mut self, node: Node) -> Option<ActiveNode> {
        let (bound, is_root) = (node.bound, node.is_root());
        let mut relaxation = Relaxation::new(&self.graphs, &node.into_free_links(), &self.rerouter.loads);
        if std::mem::take(&mut self.is_fresh) {
            relaxation.set_initial_multipliers(&mut self.rerouter.router);
        }
        self.rerouter.router.work += 4 * relaxation.multipliers.len() as u64;
        if self.judge.as_ref().is_some_and(|judge| !judge.is_within_reach(&relaxation.graphs)) {
            return None;
        }
        let step_size = if is_root { STEP_SIZE } else { self.pace.branch_step_size };
        let volume = Volume::new(relaxation, step_size, is_root && self.pace.dwells_at_root);
        Some(ActiveNode { volume, bound, bound_before: bound, steps: 0, is_root })
    }

    /// One step of the volume algorithm. Returns the node unless that ended it.
    pub(super) fn work_on(&mut self, mut active: ActiveNode) -> Option<ActiveNode> {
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
        let solution = if is_plan_due && !agreed {
            self.rerouter.settle(&relaxation.graphs, routes.clone(), self.random.below(routes.len()))
        } else if agreed || (!active.is_root && active.steps.is_multiple_of(4)) {
            self.rerouter
                .loads
                .cost(&relaxation.graphs, routes)
                .map(|cost| WorkingSolution { routes: routes.clone(), cost })
        } else {
            None
        };
        self.settling_work += self.work() - before;
        if (active.steps + 1).is_multiple_of(STEPS_PER_HINT) {
            relaxation.widen(self.hints.insert(routes.clone()));
        }
        let is_long = self.pace.dwells_at_root && relaxation.whole.len() > 2 * SHORTLISTED * routes.len();
        if active.is_root && is_long && active.steps % STEPS_PER_ROUND == STEPS_PER_HINT {
            self.shortlist = Some(active.volume.shortlist(&mut self.rerouter.router));
        }
        self.consider(solution.map(|mut solution| {
            relaxation.widen(&mut solution.routes);
            solution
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
        let is_rising = closed > WORTHWHILE_RISE[usize::from(!active.is_root)] || active.volume.is_converging();
        if 1.0 - kept > WORTHWHILE_DROP || (!stuck && is_rising) {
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
            self.consider(cost.map(|cost| WorkingSolution { routes, cost }));
        }
    }
}
