//! Branch and bound: the open parts of the search, and the one being worked on.

use super::ascent::Ascent;
use super::frontier::{Frontier, Part};
use super::open::Open;
use super::relaxation::Relaxation;
use super::{branch, grain, sieve};
use crate::model::Instance;
use crate::solve::graph::TaskGraph;
use crate::solve::loads::Draft;
use crate::solve::random::Random;
use crate::solve::reroute::{Detours, Rerouter};
use crate::solve::router::Route;
use std::sync::Arc;

/// A plan is called optimal when none can be cheaper by this share.
const PROOF_TOLERANCE: f64 = 1e-11;

/// The share of the work that goes to local search, which finds good plans long before the bound can prove them.
const WANDERING_SHARE: f64 = 0.08;
/// The ascent's first stride at the root, and below it, where the charges are nearly right already.
const STRIDES: [f64; 2] = [0.5, 0.12];
/// With more, a fine sieve would make one step last for seconds.
const MOST_LINKS_SIFTED_FINELY: usize = 200_000;
const STEPS_PER_ROUND: u32 = 25;
/// Every so many steps the relaxation's routes are made into a plan.
const STEPS_PER_PLAN: u32 = 12;
/// A part gets another round if the last closed this share of its gap, at the root and below it...
const WORTHWHILE_RISE: [f64; 2] = [0.04, 0.25];
/// ...or dropped this share of its links.
const WORTHWHILE_DROP: f64 = 0.15;

/// The part being worked on.
#[derive(Clone)]
struct Visit {
    ascent: Ascent,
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
    visit: Option<Visit>,
    rerouter: Rerouter,
    /// The plan that local search is working from.
    wanderer: Option<Draft>,
    detours: Option<Arc<Detours>>,
    wandering_work: u64,
    random: Random,
    grain: f64,
    ceiling: f64,
}

impl Tree {
    pub fn new(instance: &Instance, graphs: Arc<[TaskGraph]>) -> Self {
        let rerouter = Rerouter::new(instance);
        let all =
            |graph: &TaskGraph| (0..graph.links.len() as u32).map(|link| Open { link, charge: f64::NAN }).collect();
        Self {
            frontier: Frontier::new(graphs.iter().map(all).collect()),
            grain: grain::grain(&graphs, &rerouter.loads),
            ceiling: grain::ceiling(&graphs),
            best: None,
            visit: None,
            wanderer: None,
            detours: None,
            wandering_work: 0,
            // The search is the same on every run.
            random: Random::new(0),
            rerouter,
            graphs,
        }
    }

    pub fn finished(&self) -> bool {
        self.visit.is_none() && self.frontier.least_bound() >= self.cutoff()
    }

    pub fn work(&self) -> u64 {
        self.rerouter.router.work
    }

    /// No plan costs less, unless it is the best one found.
    pub fn bound(&self) -> f64 {
        let least = self.frontier.least_bound().min(self.visit.as_ref().map_or(f64::INFINITY, |visit| visit.bound));
        if self.grain > 0.0 {
            ((least / self.grain * (1.0 - 1e-12) - 1e-6).ceil() * self.grain).max(least)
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
        if self.best.is_some()
            && self.graphs.len() > 1
            && (self.wandering_work as f64) < WANDERING_SHARE * self.work() as f64
        {
            return self.wander();
        }
        self.visit = match self.visit.take() {
            Some(visit) => self.work_on(visit),
            None => self.frontier.pop().filter(|part| part.bound < self.cutoff()).map(|part| self.enter(part)),
        };
    }

    /// A part whose bound reaches this holds no better plan.
    fn cutoff(&self) -> f64 {
        self.best.as_ref().map_or(self.ceiling, |best| {
            let slack = PROOF_TOLERANCE * best.cost;
            best.cost - slack.max(0.999 * self.grain - slack)
        })
    }

    fn consider(&mut self, draft: Option<Draft>) {
        if let Some(draft) = draft.filter(|draft| draft.beats(self.best.as_ref())) {
            self.wanderer = Some(draft.clone());
            self.best = Some(draft);
        }
    }

    /// One move of a local search that accepts slightly worse plans, so as not to stick.
    fn wander(&mut self) {
        let (Some(from), Some(best)) = (&self.wanderer, &self.best) else { return };
        let before = self.rerouter.router.work;
        let detours = self.detours.get_or_insert_with(|| Arc::new(Detours::new(&self.graphs)));
        let moved = self.rerouter.regroup(&self.graphs, detours, from, &mut self.random);
        let tolerated = from.cost.max(best.cost * (1.0 + 0.03 * self.random.unit()));
        self.wandering_work += self.rerouter.router.work - before;
        if let Some(moved) = moved.filter(|moved| moved.cost <= tolerated) {
            self.wanderer = Some(moved.clone());
            self.consider(Some(moved));
        }
    }

    fn enter(&mut self, part: Part) -> Visit {
        let (bound, is_root) = (part.bound, part.is_root());
        let relaxation = Relaxation::new(&self.graphs, &part.into_open(), &self.rerouter.loads);
        self.rerouter.router.work += 4 * relaxation.charges.len() as u64;
        let ascent = Ascent::new(relaxation, STRIDES[usize::from(!is_root)]);
        Visit { ascent, bound, bound_before: bound, steps: 0, is_root }
    }

    /// One step of the ascent. Returns the visit unless that ended it.
    fn work_on(&mut self, mut visit: Visit) -> Option<Visit> {
        let bound = visit.ascent.bound.max(0.0);
        let gap = match &self.best {
            Some(best) => (best.cost - bound).max(0.002 * best.cost),
            None => (0.2 * bound).max(1e-3 * self.ceiling),
        };
        let agreed = visit.ascent.step(gap, &mut self.rerouter.router, &self.rerouter.loads);
        visit.bound = visit.bound.max(visit.ascent.bound);
        if visit.bound >= self.cutoff() {
            return None;
        }
        let relaxation = &visit.ascent.relaxation;
        let routes = &relaxation.routes;
        let draft = if visit.steps.is_multiple_of(STEPS_PER_PLAN) && !agreed {
            self.rerouter.settle(&relaxation.graphs, routes.clone(), self.random.below(routes.len()))
        } else {
            self.rerouter.loads.cost(&relaxation.graphs, routes).map(|cost| Draft { routes: routes.clone(), cost })
        };
        self.consider(draft.map(|mut draft| {
            relaxation.widen(&mut draft.routes);
            draft
        }));
        visit.steps += 1;
        match visit.bound < self.cutoff() {
            true if agreed || visit.steps.is_multiple_of(STEPS_PER_ROUND) => self.end_round(visit, agreed),
            open => open.then_some(visit),
        }
    }

    /// Drops the links that no better plan uses. Goes on while the bound rises well, and otherwise branches.
    fn end_round(&mut self, mut visit: Visit, stuck: bool) -> Option<Visit> {
        let (cutoff, Rerouter { router, loads, .. }) = (self.cutoff(), &mut self.rerouter);
        let slack = cutoff - visit.ascent.recentre(router, loads);
        let relaxation = &mut visit.ascent.relaxation;
        let weights = relaxation.full_weights(loads);
        let mut keep = vec![false; weights.len()];
        for (task, graph) in relaxation.graphs.iter().enumerate() {
            let (pairs, limit) = (relaxation.pairs(task), relaxation.route_costs[task] + slack);
            router.work += sieve::sift(
                graph,
                &weights[pairs.clone()],
                limit * (1.0 + 1e-13),
                weights.len() > MOST_LINKS_SIFTED_FINELY,
                &mut keep[pairs.clone()],
            );
            if !keep[pairs].contains(&true) {
                return None;
            }
        }
        drop(weights);
        let kept = keep.iter().filter(|keep| **keep).count() as f64 / keep.len() as f64;
        if kept < 1.0 {
            visit.ascent.narrow(&self.graphs, &keep, loads);
        }
        let closed = (visit.bound - visit.bound_before) / (cutoff - visit.bound_before);
        visit.bound_before = visit.bound;
        if 1.0 - kept > WORTHWHILE_DROP || (!stuck && closed > WORTHWHILE_RISE[usize::from(!visit.is_root)]) {
            return Some(visit);
        }
        match branch::choose(&visit.ascent) {
            Some(split) => self.frontier.push(visit.ascent.relaxation.into_open(|_| true), split, visit.bound),
            None => self.take_last_plan(&visit.ascent.relaxation),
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
