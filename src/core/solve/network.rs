use super::graph::TaskGraph;
use super::narrowing;
use super::router::Router;
use crate::core::model::{ArcId, Instance, Plan, PricedPlan, TodaysRoute};
use std::sync::Arc;

/// An instance made ready for searching. Every run on the instance can share one.
#[derive(Debug)]
pub struct Network {
    pub instance: Arc<Instance>,
    pub graphs: Arc<[TaskGraph]>,
    /// Whether the graphs lack links that a plan could use, so that a search of them proves nothing.
    pub is_partial: bool,
}

impl Network {
    pub fn new(instance: Instance) -> Arc<Self> {
        let whole = |task| TaskGraph::new(&instance, task, |_| false);
        let (graphs, is_partial) = match instance.file().is_large() {
            true => narrowing::graphs(&instance),
            false => ((0..instance.task_count()).map(whole).collect(), false),
        };
        Arc::new(Self { instance: Arc::new(instance), graphs: graphs.into(), is_partial })
    }

    /// If the graphs are partial: a cost that no plan for their tasks can beat.
    pub fn least_cost_if_partial(&self) -> Option<f64> {
        let carried = || (0..self.graphs.len()).filter(|&task| !self.graphs[task].is_idle()).collect::<Vec<_>>();
        self.is_partial.then(|| narrowing::least_cost(&self.instance, &carried()))
    }

    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The same graphs, for an instance that differs only in its discounts, pooling and rebates.
    pub fn repriced(&self, instance: Instance) -> Arc<Self> {
        Arc::new(Self { instance: Arc::new(instance), graphs: self.graphs.clone(), ..*self })
    }

    /// The same with no rebates, and with the prices of each provider that offered one multiplied instead.
    pub fn scaled(&self, by_offer: &[f64]) -> Arc<Self> {
        let (instance, mut graphs) = (self.instance.scaled(by_offer), self.graphs.to_vec());
        let links = graphs.iter_mut().flat_map(|graph| &mut graph.links);
        links.for_each(|link| link.price = instance.price(link.task.into(), link.arc));
        Arc::new(Self { instance: Arc::new(instance), graphs: graphs.into(), ..*self })
    }

    /// The same with only some links. A task that those do not get there in time is left out.
    pub fn keeping(&self, keep: impl Fn(&super::Link) -> bool) -> Arc<Self> {
        let narrowed = |graph: &TaskGraph| {
            let own = graph.with_links(
                graph.journey,
                graph.node_count(),
                graph.links.iter().copied().filter(&keep).collect(),
            );
            if own.can_arrive() { own } else { own.idle() }
        };
        Arc::new(Self { instance: self.instance.clone(), graphs: self.graphs.iter().map(narrowed).collect(), ..*self })
    }

    pub fn link_count(&self) -> usize {
        self.graphs.iter().map(|graph| graph.links.len()).sum()
    }

    /// The same with these tasks, given in order, left out.
    pub fn without(self: &Arc<Self>, tasks: &[usize]) -> Arc<Self> {
        if tasks.is_empty() {
            return self.clone();
        }
        let graph = |(task, graph): (usize, &TaskGraph)| {
            if tasks.binary_search(&task).is_ok() { graph.idle() } else { graph.clone() }
        };
        Arc::new(Self {
            instance: self.instance.clone(),
            graphs: self.graphs.iter().enumerate().map(graph).collect(),
            ..**self
        })
    }

    /// The tasks that cannot arrive even with the network to themselves.
    pub fn stranded(&self) -> Vec<usize> {
        (0..self.graphs.len()).filter(|&task| !self.graphs[task].can_arrive()).collect()
    }

    /// As [`Plan::is_passable`], for a plan that leaves out the same tasks as this network.
    pub fn is_passable(&self, plan: &Plan) -> bool {
        self.graphs.iter().zip(&plan.routes).all(|(graph, route)| graph.is_idle() == route.is_empty())
            && plan.is_passable(&self.instance)
    }

    pub fn priced_if_valid(&self, plan: Plan) -> Option<PricedPlan> {
        (self.is_passable(&plan) && plan.lateness(&self.instance) == 0.0).then(|| plan.priced(&self.instance))
    }

    /// The task's fastest punctual route and its time, waiting aside, if each arc were slower by `delay`.
    pub fn fastest_route(&self, task: usize, delay: impl Fn(ArcId) -> f64) -> Option<(Vec<ArcId>, f64)> {
        let (graph, mut route) = (&self.graphs[task], Vec::new());
        let weights: Vec<_> = graph.links.iter().map(|link| link.time + delay(link.arc)).collect();
        Router::default().cheapest(graph, &weights, &mut route)?;
        let time = graph.journey.origin_time + graph.along(&route).map(|link| link.time).sum::<f64>();
        Some((graph.along(&route).map(|link| link.arc).collect(), time))
    }

    /// Whether pheromone laid on one means the same on the other: only their figures differ.
    pub fn has_shape_of(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.instance, &other.instance);
        let ends = |instance: &Instance, task| (instance.origin(task), instance.destination(task));
        (ours.node_count(), ours.arc_slots(), ours.task_count())
            == (theirs.node_count(), theirs.arc_slots(), theirs.task_count())
            && ours.pairs() == theirs.pairs()
            && (0..ours.edge_arcs() as ArcId).all(|arc| ours.tail(arc) == theirs.tail(arc))
            && (0..ours.task_count()).all(|task| ends(ours, task) == ends(theirs, task))
    }
}

impl Instance {
    /// The way of the carrier that has the task today: of its direct lanes and its cheapest route, the one whose price
    /// is nearest to what was paid.
    pub fn todays_route(&self, task: usize) -> Option<TodaysRoute> {
        let spec = &self.file().tasks[task];
        let (paid, carrier) = (spec.paid.unwrap_or(0.0), spec.paid_to.as_deref()?);
        let is_its = |arc| self.edge(arc).is_run_by(carrier) && !self.price(task, arc).is_nan();
        let priced = |arcs: Vec<ArcId>| TodaysRoute { price: self.list_cost(task, &arcs), arcs };
        let direct = self.arcs().filter(|&arc| self.is_direct(task, arc) && is_its(arc));
        let mut ways: Vec<_> = direct.map(|arc| priced(vec![arc])).collect();
        let off = |way: &TodaysRoute| (way.price - paid).abs();
        if ways.iter().all(|way| off(way) > 0.01) {
            ways.extend(self.cheapest_route(task, false, is_its).map(priced));
        }
        ways.into_iter().min_by(|a, b| off(a).total_cmp(&off(b)))
    }

    /// What the task pays for this route when it travels alone.
    pub fn list_cost(&self, task: usize, route: &[ArcId]) -> f64 {
        let legs = route.iter().map(|&arc| self.price(task, arc) + self.node_cost(task, self.head(arc)));
        legs.sum::<f64>() + self.node_cost(task, self.origin(task))
    }

    /// The task's cheapest route alone, over those of the open arcs that it may use.
    pub fn cheapest_route(&self, task: usize, punctual: bool, is_open: impl Fn(ArcId) -> bool) -> Option<Vec<ArcId>> {
        let ends = [self.origin(task), self.destination(task)];
        cheapest_over(self, task, ends, punctual, |arc| is_open(arc) && self.barred(task, arc).is_none())
    }
}

/// The task's cheapest way between two nodes over the arcs that are open, at list prices. It ignores timetables.
pub fn cheapest_over(
    instance: &Instance,
    task: usize,
    [origin, destination]: [u32; 2],
    punctual: bool,
    is_open: impl Fn(ArcId) -> bool,
) -> Option<Vec<ArcId>> {
    let mut links: Vec<_> =
        instance.arcs().filter(|&arc| is_open(arc)).map(|arc| super::Link::of(instance, task, arc)).collect();
    links.sort_by_key(|link| link.tail);
    let own = super::link::Journey::of(instance, task);
    let time_allowed = if punctual { own.time_allowed } else { f64::INFINITY };
    let journey = super::link::Journey { origin, destination, time_allowed, ..own };
    let (graph, mut route) = (TaskGraph::from_links(journey, instance.node_count(), links), Vec::new());
    let weights: Vec<_> = graph.links.iter().map(|link| link.price + link.node_cost).collect();
    Router::default().cheapest(&graph, &weights, &mut route)?;
    Some(graph.along(&route).map(|link| link.arc).collect())
}
