//! What is on each arc while a plan is put together, and what one more task would add.

use super::graph::{Link, TaskGraph};
use super::router::Route;
use crate::core::model::{ArcId, Capacity, Discount, Group, Instance, Plan, Pricing, Tariff};
use std::sync::Arc;

#[derive(Clone, Copy, Debug)]
pub struct Load {
    pub aboard: Group,
    pub capacity: Capacity,
    pub discount: Discount,
    /// What pooling takes off the prices of those aboard.
    saving: f64,
}

impl Load {
    /// Whether more tasks of this total size fit.
    pub fn fits(&self, size: f64) -> bool {
        self.capacity.holds(self.aboard.size + size)
    }

    pub fn is_overfull(&self) -> bool {
        !self.fits(0.0)
    }
}

/// One for each arc, and last the skip arc: a task that takes that is left out, and counts as 1 there.
#[derive(Clone, Debug)]
pub struct Loads {
    arcs: Vec<Load>,
    pools: Arc<[Option<Tariff>]>,
}

impl Loads {
    pub fn new(instance: &Instance) -> Self {
        let empty = |capacity, discount| Load { aboard: Group::default(), capacity, discount, saving: 0.0 };
        let arcs = (0..instance.arc_slots() as ArcId).map(|arc| empty(instance.capacity(arc), instance.discount(arc)));
        Self {
            arcs: arcs.chain([empty(Capacity::UNLIMITED, Discount::NONE)]).collect(),
            pools: instance.pools().clone(),
        }
    }

    pub fn carrying(instance: &Instance, plan: &Plan) -> Self {
        let mut loads = Self::new(instance);
        plan.riders().into_iter().for_each(|(arc, task)| loads.board_link(&Link::of(instance, task, arc)));
        loads
    }

    /// With no discounts and no pooling.
    pub fn capacities_only(mut self) -> Self {
        self.arcs.iter_mut().for_each(|load| load.discount = Discount::NONE);
        Self { pools: Arc::new([]), ..self }
    }

    pub fn skipping_at_most(mut self, tasks: usize) -> Self {
        let skip = self.skip_arc() as usize;
        self.arcs[skip].capacity = Capacity::exactly(tasks as f64);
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

    #[inline]
    pub fn pricing(&self, arc: ArcId) -> Pricing<'_> {
        Pricing { discount: self.on(arc).discount, pool: self.pools.get(arc as usize / 2).and_then(Option::as_ref) }
    }

    pub fn any_pooled(&self) -> bool {
        !self.pools.is_empty()
    }

    /// Whether the link's task fits beside those aboard.
    #[inline]
    pub fn fits(&self, link: &Link) -> bool {
        self.on(link.arc).fits(link.size)
    }

    /// The link's task, as a group of one.
    #[inline]
    pub fn alone(&self, link: &Link) -> Group {
        self.pricing(link.arc).alone(link.price, link.size)
    }

    /// What the arc's charge grows by if these join. It may be negative.
    #[inline]
    pub fn extra(&self, arc: ArcId, joining: Group) -> f64 {
        self.pricing(arc).extra(self.on(arc).aboard, self.on(arc).saving, joining)
    }

    /// What the plan's cost grows by if the link's task takes it too.
    #[inline]
    pub fn marginal(&self, link: &Link) -> f64 {
        self.extra(link.arc, self.alone(link)) + link.node_cost
    }

    pub fn route_marginal(&self, graph: &TaskGraph, route: &[u32]) -> f64 {
        graph.along(route).map(|link| self.marginal(link)).sum()
    }

    pub fn route_fits(&self, graph: &TaskGraph, route: &[u32]) -> bool {
        graph.along(route).all(|link| self.fits(link))
    }

    pub fn board(&mut self, graph: &TaskGraph, route: &[u32]) {
        graph.along(route).for_each(|link| self.board_link(link));
    }

    pub fn leave(&mut self, graph: &TaskGraph, route: &[u32]) {
        graph.along(route).for_each(|link| self.leave_link(link));
    }

    pub fn board_link(&mut self, link: &Link) {
        self.put(link.arc, self.on(link.arc).aboard + self.alone(link));
    }

    pub fn leave_link(&mut self, link: &Link) {
        let aboard = self.on(link.arc).aboard;
        // An empty arc keeps no rounding error.
        self.put(link.arc, if aboard.tasks == 1 { Group::default() } else { aboard - self.alone(link) });
    }

    fn put(&mut self, arc: ArcId, aboard: Group) {
        let saving = self.pricing(arc).saving(aboard);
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
                let (load, pricing) = (self.on(link.arc), self.pricing(link.arc));
                cost += pricing.discounted(link.price, load.aboard.tasks) + link.node_cost;
                if load.saving > 0.0 {
                    cost -= pricing.discounted(load.saving, load.aboard.tasks) / load.aboard.tasks as f64;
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
pub struct WorkingSolution {
    pub routes: Vec<Route>,
    pub cost: f64,
}

impl WorkingSolution {
    /// Whether it is cheaper than `other` by more than rounding noise.
    pub fn beats(&self, other: Option<&Self>) -> bool {
        other.is_none_or(|other| self.cost < other.cost * (1.0 - 1e-12))
    }
}

pub fn plan_of(graphs: &[TaskGraph], routes: &[Route]) -> Plan {
    let arcs = |(graph, route): (&TaskGraph, &Route)| graph.along(route).map(|link| link.arc).collect();
    Plan { routes: graphs.iter().zip(routes).map(arcs).collect() }
}

/// Nothing if the task may not use one of the arcs, or they do not lead to its destination.
pub fn route_of(graph: &TaskGraph, arcs: &[ArcId]) -> Option<Route> {
    let mut node = graph.journey.origin;
    let route = arcs.iter().map(|&arc| {
        let link = graph.leaving(node).find(|&link| graph.links[link].arc == arc)?;
        node = graph.links[link].head;
        Some(link as u32)
    });
    route.collect::<Option<Route>>().filter(|_| node == graph.journey.destination)
}

pub fn routes_of(graphs: &[TaskGraph], plan: &Plan) -> Option<Vec<Route>> {
    graphs.iter().zip(&plan.routes).map(|(graph, arcs)| route_of(graph, arcs)).collect()
}
