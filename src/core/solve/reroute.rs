//! Local search: takes one task or a group off a plan, and routes it again at the prices that it would then add.

use super::graph::TaskGraph;
use super::link::{Link, Route};
use super::loads::{Loads, WorkingSolution};
use super::random::Random;
use super::router::Router;
use crate::core::model::{ArcId, Group, larger};

const LARGEST_GROUP: usize = 6;
/// A task counts on at most so many others to join it.
const MOST_COMPANY: f64 = 7.0;
/// Rerouting every task this many times over gains all but a trace of what can be had.
const MOST_PASSES: usize = 4;

/// For each task and link, by what share the task's cheapest route grows if it must take that link.
#[derive(Clone, Debug)]
pub struct Detours(Vec<Vec<f32>>);

impl Detours {
    pub fn new(graphs: &[TaskGraph]) -> Self {
        Self::at(graphs, |link| link.price)
    }

    /// At what each task would pay among several others. At list prices a whole truck is never near a small load's way.
    pub fn in_company(graphs: &[TaskGraph], loads: &Loads) -> Self {
        let others = (graphs.len().max(2) - 1) as f64;
        let usual = graphs.iter().map(|graph| graph.journey.usual_size).sum::<f64>() / graphs.len() as f64;
        Self::at(graphs, |link| link.price - loads.saving_in_company(link, others, others * usual))
    }

    fn at(graphs: &[TaskGraph], price: impl Fn(&Link) -> f64) -> Self {
        let of_task = |graph: &TaskGraph| {
            let weights: Vec<_> = graph.links.iter().map(|link| price(link) + link.node_cost).collect();
            let (through, earliest) = (graph.through(&weights), graph.earliest());
            let least = match graph.clock {
                Some(_) => through.iter().copied().fold(f64::MAX, f64::min),
                None => graph.distances_to_destination(|link| weights[link])[graph.journey.origin as usize],
            };
            let detours = graph.links.iter().zip(through).map(|(link, through)| {
                match graph.in_time(link, earliest[link.tail as usize]) {
                    true => (through / least.max(f64::MIN_POSITIVE) - 1.0) as f32,
                    false => f32::INFINITY,
                }
            });
            detours.collect()
        };
        Self(graphs.iter().map(of_task).collect())
    }

    pub fn of(&self, task: usize) -> &[f32] {
        &self.0[task]
    }
}

/// Its arcs are empty between calls, so each call may be on other graphs of the same instance.
#[derive(Clone)]
pub struct Rerouter {
    pub router: Router,
    pub loads: Loads,
    weights: Vec<f64>,
    company: Company,
    candidate: Route,
}

impl Rerouter {
    pub fn new(loads: Loads, router: Router) -> Self {
        Self { router, loads, weights: Vec::new(), company: Company::default(), candidate: Vec::new() }
    }

    /// Makes a plan from punctual routes that may be missing or may not fit, and improves it one task at a time.
    /// Tasks claim capacity in turn, beginning with `first`.
    pub fn settle(&mut self, graphs: &[TaskGraph], mut routes: Vec<Route>, first: usize) -> Option<WorkingSolution> {
        let order = || (0..graphs.len()).map(|turn| (first + turn) % graphs.len());
        for task in order() {
            if !self.loads.route_fits(&graphs[task], &routes[task]) {
                routes[task].clear();
            }
            self.loads.board(&graphs[task], &routes[task]);
        }
        let complete = order().all(|task| {
            !routes[task].is_empty() || graphs[task].is_idle() || self.reroute(&graphs[task], &mut routes[task])
        });
        self.finish(graphs, routes, complete, first)
    }

    /// Routes a random group afresh. Each member expects the later ones to join it where that is not far out of their
    /// way, so the group can move to a provider that would not pay for any of them alone.
    pub fn regroup(
        &mut self,
        graphs: &[TaskGraph],
        detours: &Detours,
        plan: &WorkingSolution,
        random: &mut Random,
    ) -> Option<WorkingSolution> {
        let mut routes = plan.routes.clone();
        let (group, shunned) = choose_group(graphs, &routes, random);
        group.iter().for_each(|&task| routes[task].clear());
        graphs.iter().zip(&routes).for_each(|(graph, route)| self.loads.board(graph, route));
        let (reach, noise, salt) = (random.unit() as f32 * 0.7, random.unit() * 0.5, random.unit());
        let complete = group.iter().enumerate().all(|(turn, &task)| {
            let graph = &graphs[task];
            self.company.clear(&self.loads);
            for &later in &group[turn + 1..] {
                let near = graphs[later].links.iter().zip(detours.of(later)).filter(|(_, detour)| **detour <= reach);
                self.loads.expect(&mut self.company, near.map(|(link, _)| link), graph);
            }
            self.loads.expected_weights(graph, &self.company, noise, salt, &mut self.weights);
            let is_shunned = |(_, link): &(_, &Link)| Some(link.arc) == shunned;
            self.weights
                .iter_mut()
                .zip(&graph.links)
                .filter(is_shunned)
                .for_each(|(weight, _)| *weight = f64::INFINITY);
            let found = self.router.cheapest(graph, &self.weights, &mut routes[task]).is_some();
            self.loads.board(graph, &routes[task]);
            found
        });
        self.finish(graphs, routes, complete, group[0])
    }

    /// Reroutes each task in turn until none gains, then empties the arcs.
    fn finish(
        &mut self,
        graphs: &[TaskGraph],
        mut routes: Vec<Route>,
        complete: bool,
        first: usize,
    ) -> Option<WorkingSolution> {
        let mut unchanged = 0;
        for task in (first..first + MOST_PASSES * graphs.len()).map(|turn| turn % graphs.len()) {
            if !complete || unchanged == graphs.len() {
                break;
            }
            unchanged = if self.reroute(&graphs[task], &mut routes[task]) { 1 } else { unchanged + 1 };
        }
        self.loads.leave_all(graphs, &routes);
        let cost = complete.then(|| self.loads.cost(graphs, &routes))??;
        Some(WorkingSolution { routes, cost })
    }

    /// Gives the task the route that adds least to the others'. Returns whether that is a new one.
    pub fn reroute(&mut self, graph: &TaskGraph, route: &mut Route) -> bool {
        if graph.is_idle() {
            return false;
        }
        self.loads.leave(graph, route);
        self.weights.clear();
        self.weights.extend(graph.links.iter().map(|link| match self.loads.fits(link) {
            true => larger(self.loads.marginal(link), 0.0),
            false => f64::INFINITY,
        }));
        self.router.work += graph.links.len() as u64 / 3;
        self.candidate.clone_from(route);
        let now = self.loads.route_marginal(graph, route);
        let gains = self.router.cheapest(graph, &self.weights, &mut self.candidate).is_some()
            && (route.is_empty() || self.loads.route_marginal(graph, &self.candidate) < now - 1e-12 * now.abs());
        if gains {
            std::mem::swap(route, &mut self.candidate);
        }
        self.loads.board(graph, route);
        gains
    }
}

/// By arc: the tasks that are yet to be routed and might join it.
#[derive(Clone, Default)]
pub struct Company {
    groups: Vec<Group>,
    /// The arcs that have any.
    arcs: Vec<ArcId>,
}

impl Company {
    pub fn clear(&mut self, loads: &Loads) {
        self.groups.resize(loads.arc_slots(), Group::default());
        self.arcs.drain(..).for_each(|arc| self.groups[arc as usize] = Group::default());
    }
}

impl Loads {
    /// What the link's task would save if it shared the arc with those that fit of so many `others`, of this total size.
    pub fn saving_in_company(&self, link: &Link, others: f64, their_size: f64) -> f64 {
        let (pricing, each) = (self.pricing(link.arc), larger(their_size, 0.0) / larger(others, 1.0));
        let room = (self.on(link.arc).capacity.limit() - link.size) / larger(each, f64::MIN_POSITIVE);
        let mut joining = others.min(MOST_COMPANY).min(room.floor());
        if let Some(most) = pricing.pool.and_then(|tariff| tariff.holds.as_ref()) {
            let own = self.measures(link.task);
            joining =
                (0..=joining as u32).map(f64::from).rfind(|more| own.plus(*more, &own).are_within(most)).unwrap_or(0.0);
        }
        let together = larger(link.size + joining * each, f64::MIN_POSITIVE);
        let pooled = pricing.pool.map_or(0.0, |tariff| {
            larger(tariff.price(link.size) - tariff.price(together) * (link.size / together), 0.0)
        });
        link.price - pricing.discounted(larger(link.price - pooled, 0.0), 1 + joining as usize)
    }

    /// Adds the links' task to the `company` of each arc where it fits beside the task of `own`.
    pub fn expect<'a>(&self, company: &mut Company, links: impl Iterator<Item = &'a Link>, own: &TaskGraph) {
        for link in links.filter(|link| link.kind == own.journey.kind || !self.pools_kinds_apart()) {
            let group = &mut company.groups[link.arc as usize];
            if self.on(link.arc).fits(own.journey.usual_size + group.size + link.size) {
                company.arcs.extend((group.tasks == 0).then_some(link.arc));
                *group = *group + self.alone(link);
            }
        }
    }

    /// By link: the task's share of what it and its company would add, raised by a random share of up to `noise`.
    /// Tasks with the same `salt` get the same noise on an arc, so they still agree on which arc to share.
    pub fn expected_weights(
        &self,
        graph: &TaskGraph,
        company: &Company,
        noise: f64,
        salt: f64,
        weights: &mut Vec<f64>,
    ) {
        weights.clear();
        weights.extend(graph.links.iter().map(|link| {
            let weight = match company.groups[link.arc as usize] {
                Group { tasks: 0, .. } => self.marginal(link),
                others => {
                    let all = self.alone(link) + others;
                    link.price / larger(all.prices, f64::MIN_POSITIVE) * self.extra(link, all) + link.node_cost
                }
            };
            let blur = 1.0 + noise * scatter(link.arc, salt);
            if self.fits(link) { larger(weight, 0.0) * blur } else { f64::INFINITY }
        }));
    }
}

/// Half the time the tasks on one arc and one other, otherwise any few; in random order. It may name that arc as one
/// to shun, since its tasks would mostly just meet there again.
fn choose_group(graphs: &[TaskGraph], routes: &[Route], random: &mut Random) -> (Vec<usize>, Option<ArcId>) {
    let mut tasks: Vec<_> = (0..graphs.len()).collect();
    random.shuffle(&mut tasks);
    let (mut size, mut shunned) = (2 + random.below(LARGEST_GROUP - 1), None);
    if random.unit() < 0.5 && !routes[tasks[0]].is_empty() {
        let (graph, route) = (&graphs[tasks[0]], &routes[tasks[0]]);
        let arc = graph.links[route[random.below(route.len())] as usize].arc;
        let rides = |task: usize| graphs[task].along(&routes[task]).any(|link| link.arc == arc);
        tasks.sort_by_cached_key(|&task| !rides(task));
        size = (tasks.partition_point(|&task| rides(task)) + random.below(2)).clamp(2, 2 * LARGEST_GROUP);
        shunned = (random.unit() < 0.5).then_some(arc);
    }
    tasks.truncate(size);
    random.shuffle(&mut tasks);
    (tasks, shunned)
}

/// A figure in [0, 1) that looks random, from an arc and a draw.
fn scatter(arc: u32, salt: f64) -> f64 {
    let mixed = (u64::from(arc) ^ salt.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    f64::from(((mixed ^ (mixed >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 40) as u32) / f64::from(1 << 24)
}
