//! η from regret: how much dearer the whole route looks by one candidate than by the best.
//!
//! The paper's η sees one edge's price. This one also sees the way on from there, the tasks that the ant has already put
//! on the edge, and those that may yet join it.

use crate::core::model::{larger, smaller};
use crate::core::paths::Least;
use crate::core::solve::graph::TaskGraph;
use crate::core::solve::{Link, Loads, Network};
use std::collections::BinaryHeap;

/// A task may join others on an arc that makes its cheapest route dearer by at most this share.
const MOST_DETOUR: f64 = 0.3;
/// A task hopes for this share of what it would save in a group of at most so many.
const HOPED_SHARE: f64 = 0.7;
const LARGEST_GROUP: f64 = 8.0;
/// A link with no punctual way on looks as dear as this many routes. Only look-ahead rules it out.
const DEAD_END: f64 = 1e3;

/// What an ant knows of one link before it sets out.
#[derive(Clone, Copy)]
pub(super) struct Sight {
    /// The link is a candidate only for a task that reaches its tail by this time.
    pub open_until: f64,
    /// The part of the list price that company may save.
    hoped_saving: f64,
    /// The node cost at the link's head, plus the least that the way on looks to cost.
    way_on: f64,
}

/// What one task's ants know of the way ahead.
pub(super) struct Outlook {
    /// One for each of the task's links.
    pub sights: Vec<Sight>,
    /// The regret at which η is one half: half the price of a leg of the task's cheapest route.
    pub scale: f64,
}

impl Sight {
    /// What the rest of the route looks to cost by this link. `to_come` is the share of the ant's tasks that are still to
    /// be routed, and `added` what the task would add to the link's charge.
    #[inline(always)]
    pub fn cost(&self, link: &Link, to_come: f64, added: f64) -> f64 {
        smaller(link.price - to_come * self.hoped_saving, added) + self.way_on
    }
}

impl Outlook {
    /// One for each task.
    pub fn all(network: &Network, lookahead: bool) -> Vec<Self> {
        let loads = Loads::new(&network.instance);
        let near: Vec<_> = network.graphs.iter().map(near_links).collect();
        // For each arc: how many tasks pass near it, and their total size.
        let mut passing = vec![(0.0, 0.0); loads.arc_slots()];
        for (link, _) in network
            .graphs
            .iter()
            .zip(&near)
            .flat_map(|(graph, near)| graph.links.iter().zip(near))
            .filter(|(_, near)| **near)
        {
            let (tasks, size) = &mut passing[link.arc as usize];
            (*tasks, *size) = (*tasks + 1.0, *size + link.size);
        }
        let saving = |(link, is_near): (&Link, &bool)| {
            let ((tasks, size), own) = (passing[link.arc as usize], f64::from(*is_near));
            HOPED_SHARE * saving_in_company(&loads, link, tasks - own, size - own * link.size)
        };
        let outlook = |(graph, near): (&TaskGraph, &Vec<bool>)| {
            Self::new(graph, graph.links.iter().zip(near).map(saving).collect(), lookahead)
        };
        network.graphs.iter().zip(&near).map(outlook).collect()
    }

    fn new(graph: &TaskGraph, savings: Vec<f64>, lookahead: bool) -> Self {
        let hoped = |at: usize| graph.links[at].price - savings[at] + graph.links[at].node_cost;
        let ways = ways_on(graph, |_| 0.0, hoped);
        let whole = |at: &usize| hoped(*at) + ways[*at].0;
        let first = graph.leaving(graph.journey.origin).min_by(|a, b| whole(a).total_cmp(&whole(b)));
        let (cost, legs) = first.map_or((0.0, 1), |at| (whole(&at), ways[at].1 + 1));
        // Where the cheapest route is free, any price will do as a unit, so long as it is in the instance's money.
        let prices = (0..savings.len()).map(hoped).chain([f64::MAX / DEAD_END / 1e2]);
        let cost = if cost > 0.0 && cost.is_finite() {
            cost
        } else {
            prices.filter(|price| *price > 0.0).fold(f64::MAX, f64::min)
        };
        let sight = |(at, link): (usize, &Link)| Sight {
            open_until: match (lookahead, &graph.clock) {
                (true, _) => graph.latest_start(link),
                (false, clock) => clock.as_ref().and_then(|clock| clock.last_call(link)).unwrap_or(f64::INFINITY),
            },
            hoped_saving: savings[at],
            way_on: link.node_cost + if ways[at].0.is_finite() { ways[at].0 } else { DEAD_END * cost },
        };
        let scale = larger(cost / f64::from(2 * legs), f64::MIN_POSITIVE);
        Self { sights: graph.links.iter().enumerate().map(sight).collect(), scale }
    }

    #[inline(always)]
    pub fn eta(&self, regret: f64) -> f64 {
        self.scale / (self.scale + regret)
    }
}

/// Whether each link lies on a way that is not much dearer than the task's cheapest.
fn near_links(graph: &TaskGraph) -> Vec<bool> {
    let through = graph.through(&graph.links.iter().map(|link| link.price + link.node_cost).collect::<Vec<_>>());
    let least = through.iter().copied().fold(f64::MAX, f64::min);
    through.iter().map(|cost| *cost <= least * (1.0 + MOST_DETOUR + 1e-9)).collect()
}

/// What the link's task would save if it shared the arc with those that fit of so many `others`, of this total size.
fn saving_in_company(loads: &Loads, link: &Link, others: f64, their_size: f64) -> f64 {
    let (pricing, each) = (loads.pricing(link.arc), larger(their_size, 0.0) / larger(others, 1.0));
    let room = (loads.on(link.arc).capacity.limit() - link.size) / larger(each, f64::MIN_POSITIVE);
    let joining = others.min(LARGEST_GROUP - 1.0).min(room.floor());
    let together = larger(link.size + joining * each, f64::MIN_POSITIVE);
    let pooled = pricing
        .pool
        .map_or(0.0, |tariff| larger(tariff.price(link.size) - tariff.price(together) * (link.size / together), 0.0));
    link.price - pricing.discounted(larger(link.price - pooled, 0.0), 1 + joining as usize)
}

/// For each link: the least weight of a way from its head to the destination, and that way's legs. A way goes on only
/// by links that can be caught. `at_end` is the weight of arriving by a link.
///
/// This is Dijkstra's algorithm backward over links. Each link that is settled serves all that arrive in time for it.
pub(super) fn ways_on(
    graph: &TaskGraph,
    at_end: impl Fn(f64) -> f64,
    weight: impl Fn(usize) -> f64,
) -> Vec<(f64, u32)> {
    let earliest = graph.earliest();
    let arrivals: Vec<_> = graph.links.iter().map(|link| graph.after(link, earliest[link.tail as usize])).collect();
    let latest_first = |node| {
        let mut entering: Vec<_> = graph.entering(node).collect();
        entering.sort_by(|a, b| arrivals[*b].total_cmp(&arrivals[*a]));
        entering
    };
    let mut waiting: Vec<_> = (0..graph.node_count() as u32).map(latest_first).collect();
    let (mut ways, mut queue) = (vec![(f64::INFINITY, 0); arrivals.len()], BinaryHeap::new());
    for at in std::mem::take(&mut waiting[graph.journey.destination as usize]) {
        ways[at] = (at_end(arrivals[at]), 0);
        queue.push(Least { key: ways[at].0 + weight(at), item: at as u32 });
    }
    while let Some(Least { key, item }) = queue.pop() {
        let link = &graph.links[item as usize];
        let latest = graph.latest_start(link);
        while let Some(at) = waiting[link.tail as usize].pop_if(|at| arrivals[*at] <= latest) {
            ways[at] = (key, ways[item as usize].1 + 1);
            queue.push(Least { key: key + weight(at), item: at as u32 });
        }
    }
    ways
}
