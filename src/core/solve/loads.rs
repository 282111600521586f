//! What is on each arc while a plan is put together, and what one more task would add.

use super::graph::TaskGraph;
use super::link::{Link, Route};
use crate::core::model::{ArcId, Capacity, Consignment, Discount, Group, Instance, Measures, Plan, Pricing, Tariff};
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
    /// By arc: those aboard, by kind. Empty unless kinds are pooled apart, or an edge limits what a consignment holds.
    consignments: Vec<Vec<(u16, Consignment)>>,
    measures: Arc<[Measures]>,
}

impl Loads {
    pub fn new(instance: &Instance) -> Self {
        let empty = |capacity, discount| Load { aboard: Group::default(), capacity, discount, saving: 0.0 };
        let arcs = (0..instance.arc_slots() as ArcId).map(|arc| empty(instance.capacity(arc), instance.discount(arc)));
        let has_limits = !instance.pools().is_empty() && !instance.measures().is_empty();
        Self {
            measures: instance.measures().clone(),
            arcs: arcs.chain([empty(Capacity::UNLIMITED, Discount::NONE)]).collect(),
            pools: instance.pools().clone(),
            consignments: vec![
                Vec::new();
                if instance.pools_kinds_apart() || has_limits { instance.arc_slots() } else { 0 }
            ],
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
        Self { pools: Arc::new([]), consignments: Vec::new(), ..self }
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

    /// The task's amounts of the measures that edges limit.
    pub fn measures(&self, task: u16) -> Measures {
        self.measures.get(usize::from(task)).copied().unwrap_or_default()
    }

    /// The link's task and any company that it expects, each of whom is taken to measure as much as it does.
    fn consignment(&self, link: &Link, group: Group) -> Consignment {
        Consignment { group, measures: Measures::default().plus(group.tasks as f64, &self.measures(link.task)) }
    }

    pub fn pools_kinds_apart(&self) -> bool {
        !self.consignments.is_empty()
    }

    /// What the arc's charge grows by if these join, who are of the kind of the link's task. It may be negative.
    #[inline(always)]
    pub fn extra(&self, link: &Link, joining: Group) -> f64 {
        if self.any_pooled() {
            return self.pooled_extra(link, joining);
        }
        let load = self.on(link.arc);
        Pricing { discount: load.discount, pool: None }.extra(load.aboard, joining, None)
    }

    /// Kept apart, so that [`Self::extra`] is small enough to inline.
    #[inline(never)]
    fn pooled_extra(&self, link: &Link, joining: Group) -> f64 {
        let (load, pricing) = (self.on(link.arc), self.pricing(link.arc));
        let saving_after = || match self.alike(link) {
            None => pricing.saving(load.aboard + joining),
            Some(alike) => {
                load.saving - pricing.saving_of(&alike)
                    + pricing.saving_of(&alike.with(&self.consignment(link, joining)))
            }
        };
        pricing.extra(load.aboard, joining, pricing.pool.map(|_| [load.saving, saving_after()]))
    }

    /// Those aboard that the link's task is pooled with, if consignments are kept.
    #[inline]
    fn alike(&self, link: &Link) -> Option<Consignment> {
        let all = self.consignments.get(link.arc as usize)?;
        Some(all.iter().find(|(kind, _)| *kind == link.kind).map_or_else(Consignment::default, |(_, alike)| *alike))
    }

    /// How much less the plan would cost without the link's task, which is aboard.
    pub fn added_by(&self, link: &Link) -> f64 {
        let (load, pricing) = (self.on(link.arc), self.pricing(link.arc));
        if load.aboard.tasks == 1 {
            return link.node_cost + link.price;
        }
        let own = self.alone(link);
        let saving = match self.alike(link) {
            None => pricing.saving(load.aboard - own),
            Some(alike) => {
                load.saving - pricing.saving_of(&alike)
                    + pricing.saving_of(&alike.without(&self.consignment(link, own)))
            }
        };
        let charge = |group: Group, saving: f64| pricing.discounted(group.prices - saving, group.tasks);
        link.node_cost + charge(load.aboard, load.saving) - charge(load.aboard - own, saving)
    }

    /// Takes every task off the arc.
    pub fn empty(&mut self, arc: ArcId) {
        let load = &mut self.arcs[arc as usize];
        (load.aboard, load.saving) = (Group::default(), 0.0);
        self.consignments.get_mut(arc as usize).into_iter().for_each(Vec::clear);
    }

    /// What the plan's cost grows by if the link's task takes it too.
    #[inline(always)]
    pub fn marginal(&self, link: &Link) -> f64 {
        let is_empty = self.any_pooled() && self.on(link.arc).aboard.tasks == 0;
        link.node_cost + if is_empty { link.price } else { self.extra(link, self.alone(link)) }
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

    #[inline]
    pub fn board_link(&mut self, link: &Link) {
        self.put::<true>(link);
    }

    #[inline]
    pub fn leave_link(&mut self, link: &Link) {
        self.put::<false>(link);
    }

    #[inline(always)]
    fn put<const BOARDS: bool>(&mut self, link: &Link) {
        let (alone, aboard) = (self.alone(link), &mut self.arcs[link.arc as usize].aboard);
        *aboard = match BOARDS {
            true => *aboard + alone,
            // An empty arc keeps no rounding error.
            false if aboard.tasks == 1 => Group::default(),
            false => *aboard - alone,
        };
        if self.any_pooled() {
            self.put_in_pool(link, alone, BOARDS);
        }
    }

    #[inline(never)]
    fn put_in_pool(&mut self, link: &Link, alone: Group, boards: bool) {
        let (arc, aboard) = (link.arc as usize, self.on(link.arc).aboard);
        if let Some(alike) = self.alike(link) {
            let (own, all) = (self.consignment(link, alone), &mut self.consignments[arc]);
            let alike = if boards { alike.with(&own) } else { alike.without(&own) };
            all.iter().position(|(kind, _)| *kind == link.kind).map(|index| all.swap_remove(index));
            all.extend((alike.group.tasks > 0).then_some((link.kind, alike)));
        }
        let pricing = self.pricing(link.arc);
        let by_kind = |all: &Vec<(u16, Consignment)>| all.iter().map(|(_, alike)| pricing.saving_of(alike)).sum();
        self.arcs[arc].saving = self.consignments.get(arc).map_or_else(|| pricing.saving(aboard), by_kind);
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
