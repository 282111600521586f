//! One task's routes in order of their fitness alone, found as they are needed.

use crate::core::model::Instance;
use crate::core::paths::Least;
use crate::core::solve::graph::TaskGraph;
use crate::core::solve::labels::{Label, NONE};
use crate::core::solve::link::Route;
use crate::core::solve::round::fitness;
use std::collections::BinaryHeap;

/// Any share of the penalty, charged on all of a route's time, gives a bound on its fitness; the best of these is used.
const PENALTY_SHARES: [f64; 5] = [0.0, 0.03, 0.1, 0.3, 1.0];

#[derive(Clone)]
pub(super) struct Ranked {
    pub route: Route,
    pub lateness: f64,
}

#[derive(Clone)]
pub(super) struct Ranking {
    pub routes: Vec<Ranked>,
    task: usize,
    penalty: f64,
    /// For each charge on time: the charge, and the least cost plus charges from each node.
    to_go: Vec<(f64, Vec<f64>)>,
    /// The beginnings of routes.
    prefixes: Vec<Label>,
    /// Items count down from the largest, so that the longest of equally promising prefixes goes first.
    queue: BinaryHeap<Least>,
}

impl Ranking {
    pub fn new(graph: &TaskGraph, task: usize, penalty: f64) -> Self {
        let journey = &graph.journey;
        let shares = &PENALTY_SHARES[..if journey.time_allowed.is_finite() { PENALTY_SHARES.len() } else { 1 }];
        let to_go = shares.iter().map(|share| share * penalty).map(|charge| {
            let weight =
                |link: usize| graph.links[link].price + graph.links[link].node_cost + charge * graph.links[link].time;
            (charge, graph.distances_to_destination(weight))
        });
        Self {
            routes: Vec::new(),
            task,
            penalty,
            to_go: to_go.collect(),
            prefixes: vec![Label { cost: journey.origin_cost, ..Label::origin(journey.origin_time) }],
            queue: BinaryHeap::from([Least { key: 0.0, item: NONE }]),
        }
    }

    /// Whether every route has been ranked.
    pub fn exhausted(&self) -> bool {
        self.queue.is_empty()
    }

    pub fn size(&self) -> usize {
        self.prefixes.len()
    }

    /// Extends the most promising prefix, or ranks it if it is a whole route. Returns a measure of the effort.
    pub fn advance(&mut self, instance: &Instance, graph: &TaskGraph) -> usize {
        let Some(Least { item, .. }) = self.queue.pop() else { return 1 };
        let (index, journey) = (NONE - item, &graph.journey);
        let prefix = self.prefixes[index as usize];
        let earlier = std::iter::successors(Some(&prefix), |prefix| self.prefixes.get(prefix.parent as usize));
        let mut route: Route = earlier.map(|prefix| prefix.link).filter(|&link| link != NONE).collect();
        let node = graph.along(&route).next().map_or(journey.origin, |link| link.head);
        if node == journey.destination {
            route.reverse();
            self.routes.push(Ranked { route, lateness: instance.lateness(self.task, prefix.time) });
            return 1;
        }
        for position in graph.leaving(node) {
            let (link, head) = (&graph.links[position], graph.links[position].head as usize);
            let time = graph.after(link, prefix.time);
            if (time + graph.time_to_go[head]).is_infinite() || graph.along(&route).any(|taken| taken.tail == link.head)
            {
                continue;
            }
            let cost = prefix.cost + link.price + link.node_cost;
            let least_lateness = instance.lateness(self.task, time + graph.time_to_go[head]);
            let charged = self.to_go[1..]
                .iter()
                .map(|(charge, to_go)| cost + to_go[head] + charge * (time - journey.time_allowed));
            let key = charged.fold(fitness(cost + self.to_go[0].1[head], least_lateness, self.penalty), f64::max);
            self.queue.push(Least { key, item: NONE - self.prefixes.len() as u32 });
            self.prefixes.push(Label { cost, time, link: position as u32, parent: index });
        }
        (1 + route.len()) * (1 + graph.leaving(node).len())
    }
}
