//! What is on each arc while a plan is put together, and what one more task would add.

use super::graph::{Link, TaskGraph};
use super::router::Route;
use crate::model::{ArcId, Discount, Instance, Plan, Tariff};
use std::sync::Arc;

/// Some tasks on one arc, summed.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Group {
    pub tasks: usize,
    /// Their list prices.
    pub prices: f64,
    pub demand: f64,
    /// If the arc is pooled, the part of those prices that is the tariff's.
    pub apart: f64,
}

impl std::ops::Add for Group {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let Self { tasks, prices, demand, apart } = other;
        Self {
            tasks: self.tasks + tasks,
            prices: self.prices + prices,
            demand: self.demand + demand,
            apart: self.apart + apart,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Load {
    pub aboard: Group,
    pub room: f64,
    /// The most tasks that it takes. Only the skip arc has a limit.
    pub places: usize,
    pub discount: Discount,
    /// What pooling takes off the prices of those aboard.
    saving: f64,
}

impl Load {
    /// Whether one more task fits.
    pub fn fits(&self, demand: f64) -> bool {
        (self.aboard.demand + demand <= self.room) & (self.aboard.tasks < self.places)
    }

    pub fn is_overfull(&self) -> bool {
        self.aboard.demand > self.room || self.aboard.tasks > self.places
    }
}

/// One for each arc, and last the skip arc: a task that takes that is left out.
#[derive(Clone, Debug)]
pub(crate) struct Loads {
    arcs: Vec<Load>,
    pools: Arc<[Option<Tariff>]>,
}

impl Loads {
    pub fn new(instance: &Instance) -> Self {
        let empty = |room, discount| Load { aboard: Group::default(), room, places: usize::MAX, discount, saving: 0.0 };
        let arcs = (0..instance.arc_slots() as ArcId).map(|arc| empty(instance.room(arc), instance.discount(arc)));
        Self { arcs: arcs.chain([empty(f64::INFINITY, Discount::NONE)]).collect(), pools: instance.pools().clone() }
    }

    /// With no discounts and no pooling.
    pub fn capacities_only(mut self) -> Self {
        self.arcs.iter_mut().for_each(|load| load.discount = Discount::NONE);
        Self { pools: Arc::new([]), ..self }
    }

    pub fn skipping_at_most(mut self, tasks: usize) -> Self {
        let skip = self.skip_arc() as usize;
        self.arcs[skip].places = tasks;
        self
    }

    pub fn skip_arc(&self) -> ArcId {
        self.arcs.len() as ArcId - 1
    }

    pub fn on(&self, arc: ArcId) -> &Load {
        &self.arcs[arc as usize]
    }

    pub fn arc_slots(&self) -> usize {
        self.arcs.len()
    }

    pub fn pool(&self, arc: ArcId) -> Option<&Tariff> {
        self.pools.get(arc as usize / 2)?.as_ref()
    }

    pub fn any_pooled(&self) -> bool {
        !self.pools.is_empty()
    }

    /// A task of this demand, alone on the link.
    #[inline]
    pub fn alone(&self, link: &Link, demand: f64) -> Group {
        Group {
            tasks: 1,
            prices: link.price,
            demand,
            apart: self.pool(link.arc).map_or(0.0, |tariff| tariff.price(demand)),
        }
    }

    /// What the arc's bill grows by if these join. It may be negative.
    #[inline]
    pub fn extra(&self, arc: ArcId, joining: Group) -> f64 {
        let Load { aboard, discount, saving, .. } = self.on(arc);
        let (before, after) = (discount.factor(aboard.tasks), discount.factor(aboard.tasks + joining.tasks));
        let discounted = after * joining.prices - (before - after) * aboard.prices;
        let Some(tariff) = self.pool(arc) else { return discounted };
        discounted + before * saving
            - after * tariff.saving(aboard.apart + joining.apart, aboard.demand + joining.demand)
    }

    /// What the plan's cost grows by if a task of this demand takes the link too.
    #[inline]
    pub fn marginal(&self, link: &Link, demand: f64) -> f64 {
        self.extra(link.arc, self.alone(link, demand)) + link.toll
    }

    pub fn route_marginal(&self, graph: &TaskGraph, route: &[u32]) -> f64 {
        graph.along(route).map(|link| self.marginal(link, graph.journey.demand)).sum()
    }

    pub fn has_room(&self, graph: &TaskGraph, route: &[u32]) -> bool {
        graph.along(route).all(|link| self.on(link.arc).fits(graph.journey.demand))
    }

    pub fn board(&mut self, graph: &TaskGraph, route: &[u32]) {
        graph.along(route).for_each(|link| self.board_link(link, graph.journey.demand));
    }

    pub fn leave(&mut self, graph: &TaskGraph, route: &[u32]) {
        graph.along(route).for_each(|link| self.leave_link(link, graph.journey.demand));
    }

    pub fn board_link(&mut self, link: &Link, demand: f64) {
        self.put(link.arc, self.on(link.arc).aboard + self.alone(link, demand));
    }

    pub fn leave_link(&mut self, link: &Link, demand: f64) {
        let (own, Group { tasks, prices, demand, apart }) = (self.alone(link, demand), self.on(link.arc).aboard);
        let rest = Group {
            tasks: tasks - 1,
            prices: prices - own.prices,
            demand: demand - own.demand,
            apart: apart - own.apart,
        };
        // An empty arc keeps no rounding error.
        self.put(link.arc, if tasks == 1 { Group::default() } else { rest });
    }

    fn put(&mut self, arc: ArcId, aboard: Group) {
        let saving = self.pool(arc).map_or(0.0, |tariff| tariff.saving(aboard.apart, aboard.demand));
        let load = &mut self.arcs[arc as usize];
        (load.aboard, load.saving) = (aboard, saving);
    }

    pub fn leave_all(&mut self, graphs: &[TaskGraph], routes: &[Route]) {
        graphs.iter().zip(routes).for_each(|(graph, route)| self.leave(graph, route));
    }

    /// The cost of whole routes, or nothing if they do not fit. The arcs must be empty, and are left so.
    pub fn cost(&mut self, graphs: &[TaskGraph], routes: &[Route]) -> Option<f64> {
        graphs.iter().zip(routes).for_each(|(graph, route)| self.board(graph, route));
        let (mut cost, mut fits) = (0.0, true);
        for (graph, route) in graphs.iter().zip(routes) {
            cost += graph.journey.origin_cost;
            for link in graph.along(route) {
                let load = self.on(link.arc);
                cost += link.price * load.discount.factor(load.aboard.tasks) + link.toll;
                if load.saving > 0.0 {
                    cost -= load.discount.factor(load.aboard.tasks) * load.saving / load.aboard.tasks as f64;
                }
                fits &= !load.is_overfull();
            }
        }
        self.leave_all(graphs, routes);
        fits.then_some(cost)
    }
}

/// Routes that break no rule, and their cost.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    pub routes: Vec<Route>,
    pub cost: f64,
}

impl Draft {
    /// Whether it is cheaper than `other` by more than rounding noise.
    pub fn beats(&self, other: Option<&Self>) -> bool {
        other.is_none_or(|other| self.cost < other.cost * (1.0 - 1e-12))
    }
}

pub(crate) fn plan_of(graphs: &[TaskGraph], routes: &[Route]) -> Plan {
    let arcs = |(graph, route): (&TaskGraph, &Route)| graph.along(route).map(|link| link.arc).collect();
    Plan { routes: graphs.iter().zip(routes).map(arcs).collect() }
}

/// Nothing if the task may not use one of the arcs, or they do not lead to its destination.
pub(crate) fn route_of(graph: &TaskGraph, arcs: &[ArcId]) -> Option<Route> {
    let mut node = graph.journey.origin;
    let route = arcs.iter().map(|&arc| {
        let link = graph.leaving(node).find(|&link| graph.links[link].arc == arc)?;
        node = graph.links[link].head;
        Some(link as u32)
    });
    route.collect::<Option<Route>>().filter(|_| node == graph.journey.destination)
}

pub(crate) fn routes_of(graphs: &[TaskGraph], plan: &Plan) -> Option<Vec<Route>> {
    graphs.iter().zip(&plan.routes).map(|(graph, arcs)| route_of(graph, arcs)).collect()
}
