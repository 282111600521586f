//! Local search for the exact solver: moves the tasks of one corridor at a time, and touches no others.
//!
//! It is simulated annealing: a slightly worse plan may be accepted, less often as the temperature falls in each cycle.

use super::corridors::{Corridors, FURTHEST};
use super::pace::Pace;
use super::shortlist::{ShortGraphs, Shortlist};
use crate::core::model::ArcId;
use crate::core::solve::graph::TaskGraph;
use crate::core::solve::link::Route;
use crate::core::solve::loads::{Loads, WorkingSolution};
use crate::core::solve::random::Random;
use crate::core::solve::reroute::{Company, Rerouter};
use crate::core::solve::router::Router;
use std::sync::Arc;

const LARGEST_GROUP: usize = 8;
/// Moves for each task in the first cycle and the longest. Each is twice the last.
const CYCLES: [usize; 2] = [4, 256];

/// The share of moves that follow the relaxation, and of the others those that begin from an arc in use.
const HINTED_SHARE: f64 = 0.3;
const OWN_ARC_SHARE: f64 = 0.6;
const MOST_NOISE: f64 = 0.3;
/// A move that loses less than this share of the mean task's cost may yet pay.
const NEAR_MISS: f64 = 0.1;
/// If an arc keeps more tasks than this, those hardly lose by one leaving, and are not rerouted.
const FEW_RIDERS: usize = 4;

#[derive(Clone)]
pub(super) struct Improver {
    whole: Arc<[TaskGraph]>,
    /// The graphs that are searched: the short ones if there are any, and otherwise the whole ones.
    graphs: Arc<[TaskGraph]>,
    short: Option<ShortGraphs>,
    corridors: Arc<Corridors>,
    /// The rerouter's loads are always those of `routes`.
    rerouter: Rerouter,
    routes: Vec<Route>,
    cost: f64,
    /// The tasks on each arc.
    riders: Vec<Vec<u32>>,
    /// The tasks that this move has touched, with the routes that they had.
    moved: Vec<(usize, Route)>,
    company: Company,
    weights: Vec<f64>,
    /// The relaxation's routes, which need not fit together.
    hints: Vec<Route>,
    random: Random,
    /// The temperature at the start of a cycle.
    temperature: f64,
    /// Moves in this cycle: in all, and still to make.
    cycle: [usize; 2],
}

impl Improver {
    pub fn new(graphs: Arc<[TaskGraph]>, loads: Loads, plan: &WorkingSolution) -> Self {
        let arcs = loads.arc_slots();
        let mut this = Self {
            corridors: Arc::new(Corridors::new(&graphs, arcs)),
            rerouter: Rerouter::new(loads, Router::for_exact_search()),
            routes: vec![Vec::new(); graphs.len()],
            cost: 0.0,
            riders: vec![Vec::new(); arcs],
            moved: Vec::new(),
            company: Company::default(),
            weights: Vec::new(),
            hints: Vec::new(),
            random: Random::new(0),
            cycle: [CYCLES[0] * graphs.len(); 2],
            temperature: Pace::of(&graphs).temperature,
            whole: graphs.clone(),
            short: None,
            graphs,
        };
        this.start_from(plan);
        this
    }

    pub fn work(&self) -> u64 {
        self.rerouter.router.work
    }

    pub fn start_from(&mut self, plan: &WorkingSolution) {
        let narrow = |short: &ShortGraphs| short.narrow(&plan.routes).collect::<Option<Vec<_>>>();
        match self.short.as_ref().map_or_else(|| Some(plan.routes.clone()), narrow) {
            Some(routes) => routes.into_iter().enumerate().for_each(|(task, route)| _ = self.put(task, route)),
            None => self.shorten(self.short.iter().flat_map(ShortGraphs::shortlist).collect(), plan),
        }
        self.cost = plan.cost;
    }

    /// Goes on from the present routes, with only their links and the listed ones.
    pub fn keep_to(&mut self, shortlist: Shortlist) {
        self.shorten(shortlist, &WorkingSolution { routes: self.whole_routes(), cost: self.cost });
    }

    fn shorten(&mut self, shortlist: Shortlist, plan: &WorkingSolution) {
        (0..self.routes.len()).for_each(|task| _ = self.put(task, Route::new()));
        let short = self.short.insert(ShortGraphs::new(&self.whole, shortlist, &plan.routes));
        self.graphs = short.graphs.clone();
        self.corridors = Arc::new(Corridors::new(&self.graphs, self.riders.len()));
        self.rerouter.router.work += 20 * self.graphs.iter().map(|graph| graph.links.len() as u64).sum::<u64>();
        self.hints.clear();
        self.start_from(plan);
    }

    pub fn take_hints(&mut self, hints: &[Route]) {
        let narrow = |short: &ShortGraphs| short.narrow(hints).map(Option::unwrap_or_default).collect();
        self.hints = self.short.as_ref().map_or_else(|| hints.to_vec(), narrow);
    }

    fn whole_routes(&self) -> Vec<Route> {
        self.short.as_ref().map_or_else(|| self.routes.clone(), |short| short.widen(&self.routes))
    }

    /// One move. Returns the routes if they seem to cost less than the best.
    pub fn advance(&mut self, best: &WorkingSolution) -> Option<Vec<Route>> {
        let tasks = self.routes.len();
        self.rerouter.router.work += 40;
        if self.cycle[1] == 0 {
            self.cycle = [(2 * self.cycle[0]).min(CYCLES[1] * tasks); 2];
            self.start_from(best);
        }
        self.cycle[1] -= 1;
        let temperature = self.temperature * self.cost / tasks as f64 * self.cycle[1] as f64 / self.cycle[0] as f64;
        let (before, tolerated) = (self.cost, temperature * -libm::log(1.0 - self.random.unit()));
        let is_whole = match self.random.unit() < HINTED_SHARE && !self.hints.is_empty() {
            true => self.follow_hints(),
            false => self.regroup(),
        };
        if is_whole && self.moved.iter().any(|(task, route)| *route != self.routes[*task]) {
            self.polish(before);
        }
        let mut moved = std::mem::take(&mut self.moved);
        if !is_whole || self.cost > before + tolerated {
            moved.drain(..).for_each(|(task, route)| _ = self.put(task, route));
            self.cost = before;
        }
        let is_better = self.cost < best.cost * (1.0 - 1e-9);
        self.rerouter.router.work += if is_better { 16 * tasks as u64 } else { 0 };
        is_better.then(|| self.whole_routes())
    }

    /// Gives the task this route, which may be empty, and returns the one that it had.
    fn put(&mut self, task: usize, route: Route) -> Route {
        let (graph, loads) = (&self.graphs[task], &mut self.rerouter.loads);
        let old = std::mem::replace(&mut self.routes[task], route);
        loads.leave(graph, &old);
        self.cost += loads.route_marginal(graph, &self.routes[task]) - loads.route_marginal(graph, &old);
        loads.board(graph, &self.routes[task]);
        graph.along(&old).for_each(|link| self.riders[link.arc as usize].retain(|&rider| rider != task as u32));
        graph.along(&self.routes[task]).for_each(|link| self.riders[link.arc as usize].push(task as u32));
        self.rerouter.router.work += 4 * (old.len() + self.routes[task].len()) as u64;
        old
    }

    /// Gives the task this route, and notes the old one so that the move can be undone.
    fn try_route(&mut self, task: usize, route: Route) {
        let old = self.put(task, route);
        if self.moved.iter().all(|(known, _)| *known != task) {
            self.moved.push((task, old));
        }
    }

    fn arc_of(&self, task: usize, link: u32) -> ArcId {
        self.graphs[task].links[link as usize].arc
    }

    fn takes(&self, task: usize, route: &[u32], arc: ArcId) -> bool {
        self.graphs[task].along(route).any(|link| link.arc == arc)
    }

    /// Gathers on one arc the tasks that the relaxation has there.
    fn follow_hints(&mut self) -> bool {
        let task = self.random.below(self.routes.len());
        let novel: Vec<_> = self.hints[task].iter().filter(|link| !self.routes[task].contains(link)).collect();
        if novel.is_empty() {
            return false;
        }
        let link = *novel[self.random.below(novel.len())];
        let arc = self.arc_of(task, link);
        let joins =
            |task: &usize| self.takes(*task, &self.hints[*task], arc) && !self.takes(*task, &self.routes[*task], arc);
        let mut group: Vec<_> = (0..self.routes.len()).filter(joins).collect();
        self.rerouter.router.work += self.routes.len() as u64;
        self.random.shuffle(&mut group);
        group.truncate(2 * LARGEST_GROUP);
        for task in group {
            let (graph, loads) = (&self.graphs[task], &self.rerouter.loads);
            let fits = |link: &u32| self.routes[task].contains(link) || loads.fits(&graph.links[*link as usize]);
            if self.hints[task].iter().all(fits) {
                self.try_route(task, self.hints[task].clone());
            }
        }
        true
    }

    /// Picks a task and an arc on or near its route. The group is that task, the arc's riders, and a few other tasks
    /// for which the arc is a small detour.
    fn choose_group(&mut self) -> Vec<usize> {
        let task = self.random.below(self.routes.len());
        let (route, near) = (&self.routes[task], &self.corridors.links[task]);
        if route.is_empty() || near.is_empty() {
            return Vec::new();
        }
        let link = match self.random.unit() < OWN_ARC_SHARE {
            true => route[self.random.below(route.len())],
            false => near[early(&mut self.random, near.len())].1,
        };
        let arc = self.arc_of(task, link) as usize;
        let mut group: Vec<_> =
            self.riders[arc].iter().map(|&rider| rider as usize).filter(|&rider| rider != task).collect();
        self.random.shuffle(&mut group);
        group.truncate(LARGEST_GROUP - 1);
        group.push(task);
        let others = &self.corridors.tasks[arc];
        for _ in 0..(self.random.below(3) + 3usize.saturating_sub(group.len())).min(others.len()) {
            let other = others[early(&mut self.random, others.len())].1 as usize;
            if !group.contains(&other) {
                group.push(other);
            }
        }
        self.random.shuffle(&mut group);
        group
    }

    /// Routes a group afresh. Each member expects the later ones to join it where that is not far out of their way, so
    /// the group can move to a provider that would not pay for any of them alone.
    fn regroup(&mut self) -> bool {
        let group = self.choose_group();
        group.iter().for_each(|&task| self.try_route(task, Route::new()));
        let (reach, noise, salt) =
            (self.random.unit() as f32 * FURTHEST, self.random.unit() * MOST_NOISE, self.random.unit());
        for (turn, &task) in group.iter().enumerate() {
            let (graph, Rerouter { router, loads, .. }) = (&self.graphs[task], &mut self.rerouter);
            self.company.clear(loads);
            for &later in &group[turn + 1..] {
                let near = &self.corridors.links[later];
                let near = &near[..near.partition_point(|(detour, _)| *detour <= reach)];
                let links = near.iter().map(|&(_, link)| &self.graphs[later].links[link as usize]);
                loads.expect(&mut self.company, links, graph);
                router.work += near.len() as u64 / 2;
            }
            loads.expected_weights(graph, &self.company, noise, salt, &mut self.weights);
            router.work += graph.links.len() as u64 / 2;
            let mut route = self.moved[turn].1.clone();
            if router.cheapest(graph, &self.weights, &mut route).is_none() {
                return false;
            }
            self.put(task, route);
        }
        true
    }

    /// Reroutes each task that moved. If the move then nearly pays, also reroutes the tasks on the arcs that they left.
    fn polish(&mut self, before: f64) {
        (0..self.moved.len()).for_each(|index| self.reroute(self.moved[index].0));
        if self.cost > before + NEAR_MISS * before / self.routes.len() as f64 {
            return;
        }
        let mut affected = Vec::new();
        for (task, old) in &self.moved {
            for &link in old.iter().filter(|link| !self.routes[*task].contains(link)) {
                let arc = self.arc_of(*task, link);
                if self.riders[arc as usize].len() <= FEW_RIDERS {
                    affected.extend(&self.riders[arc as usize]);
                }
            }
        }
        affected.sort_unstable();
        affected.dedup();
        affected.into_iter().for_each(|task: u32| self.reroute(task as usize));
    }

    fn reroute(&mut self, task: usize) {
        let mut route = self.routes[task].clone();
        let graph = &self.graphs[task];
        if self.rerouter.reroute(graph, &mut route) {
            self.rerouter.loads.leave(graph, &route);
            self.rerouter.loads.board(graph, &self.routes[task]);
            self.try_route(task, route);
        }
    }
}

/// An index in a list, more often near its start.
fn early(random: &mut Random, length: usize) -> usize {
    let draw = random.unit();
    (draw * draw * length as f64) as usize
}
