//! η from regret: how much dearer the whole route looks by one candidate than by the best.
//!
//! The paper's η sees one edge's price. This one also sees the way on from there, the tasks that the ant has already put
//! on the edge, and those that may yet join it.

use crate::core::model::{larger, smaller};
use crate::core::paths::Least;
use crate::core::solve::graph::TaskGraph;
use crate::core::solve::reroute::Detours;
use crate::core::solve::{Link, Loads, Network};
use std::collections::BinaryHeap;

/// A task may join others on an arc that makes its cheapest route dearer by at most this share.
const MOST_DETOUR: f64 = 0.2;
/// A task hopes for this share of what it would save in company.
const HOPED_SHARE: f64 = 0.7;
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
    /// After this time the cheapest way on is too slow. The price of haste is `haste` times the square of the delay.
    at_leisure_until: f64,
    haste: f64,
}

/// What one task's ants know of the way ahead.
pub(super) struct Outlook {
    /// One for each of the task's links.
    pub sights: Vec<Sight>,
    /// The regret at which η is one half: half the price of a leg of the task's cheapest route.
    pub scale: f64,
}

impl Sight {
    /// What the rest of the route looks to cost by this link, taken at `time`. `to_come` is the share of the ant's tasks
    /// that are still to be routed, and `added` what the task would add to the link's charge.
    #[inline(always)]
    pub fn cost(&self, link: &Link, time: f64, to_come: f64, added: f64) -> f64 {
        let delay = larger(time - self.at_leisure_until, 0.0);
        // A task that makes a consignment too large costs the others their saving, whatever it hopes for itself.
        let own = smaller(link.price - to_come * self.hoped_saving, added) + larger(added - link.price, 0.0);
        own + self.way_on + self.haste * delay * delay
    }
}

impl Outlook {
    /// One for each task.
    pub fn all(network: &Network, lookahead: bool) -> Vec<Self> {
        let loads = Loads::new(&network.instance);
        let detours = Detours::in_company(&network.graphs, &loads);
        let near = |task| detours.of(task).iter().map(|detour| f64::from(*detour) <= MOST_DETOUR + 1e-6).collect();
        let near: Vec<Vec<_>> = (0..network.graphs.len()).map(near).collect();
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
            HOPED_SHARE * loads.saving_in_company(link, tasks - own, size - own * link.size)
        };
        let outlook = |(graph, near): (&TaskGraph, &Vec<bool>)| {
            Self::new(graph, graph.links.iter().zip(near).map(saving).collect(), lookahead)
        };
        network.graphs.iter().zip(&near).map(outlook).collect()
    }

    fn new(graph: &TaskGraph, savings: Vec<f64>, lookahead: bool) -> Self {
        let hoped = |at: usize| graph.links[at].price - savings[at] + graph.links[at].node_cost;
        let ways = ways_on(graph, |_| 0.0, |at| (hoped(at), graph.links[at].time));
        let allowed = graph.journey.time_allowed;
        let fastest = allowed.is_finite().then(|| ways_on(graph, |_| 0.0, |at| (graph.links[at].time, hoped(at))));
        // At the last moment only the fastest way on is left, so that is what the delay then costs.
        let haste = |at: usize| {
            let has_left = graph.clock.as_ref().and_then(|clock| clock.last_call(&graph.links[at])).is_some();
            let (cheapest, fastest) = (ways[at], fastest.as_ref().filter(|_| !has_left)?[at]);
            let (delay, dearer) = (cheapest.other - fastest.weight, fastest.other - cheapest.weight);
            Some(dearer / (delay * delay)).filter(|haste| haste.is_finite() && delay > 1e-9 * allowed)
        };
        let whole = |at: &usize| hoped(*at) + ways[*at].weight;
        let first = graph.leaving(graph.journey.origin).min_by(|a, b| whole(a).total_cmp(&whole(b)));
        let (cost, legs) = first.map_or((0.0, 1), |at| (whole(&at), ways[at].legs + 1));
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
            way_on: link.node_cost + if ways[at].weight.is_finite() { ways[at].weight } else { DEAD_END * cost },
            at_leisure_until: haste(at).map_or(f64::INFINITY, |_| allowed - ways[at].other - link.time),
            haste: haste(at).unwrap_or(0.0),
        };
        let scale = larger(cost / f64::from(2 * legs), f64::MIN_POSITIVE);
        Self { sights: graph.links.iter().enumerate().map(sight).collect(), scale }
    }

    #[inline(always)]
    pub fn eta(&self, regret: f64) -> f64 {
        self.scale / (self.scale + regret)
    }
}

/// The lightest way from a link's head to the destination, and the sum along it of another measure.
#[derive(Clone, Copy)]
pub(super) struct Way {
    pub weight: f64,
    other: f64,
    legs: u32,
}

/// The lightest way on from each link, by the first of its `measures`. A way goes on only by links that can be caught.
/// `at_end` is the weight of arriving at a time.
///
/// This is Dijkstra's algorithm backward over links. Each link that is settled serves all that arrive in time for it.
pub(super) fn ways_on(
    graph: &TaskGraph,
    at_end: impl Fn(f64) -> f64,
    measures: impl Fn(usize) -> (f64, f64),
) -> Vec<Way> {
    let earliest = graph.earliest();
    let arrivals: Vec<_> = graph.links.iter().map(|link| graph.after(link, earliest[link.tail as usize])).collect();
    let latest_first = |node| {
        let mut entering: Vec<_> = graph.entering(node).collect();
        entering.sort_by(|a, b| arrivals[*b].total_cmp(&arrivals[*a]));
        entering
    };
    let mut waiting: Vec<_> = (0..graph.node_count() as u32).map(latest_first).collect();
    let (mut ways, mut queue) =
        (vec![Way { weight: f64::INFINITY, other: 0.0, legs: 0 }; arrivals.len()], BinaryHeap::new());
    for at in std::mem::take(&mut waiting[graph.journey.destination as usize]) {
        ways[at].weight = at_end(arrivals[at]);
        queue.push(Least { key: ways[at].weight + measures(at).0, item: at as u32 });
    }
    while let Some(Least { key, item }) = queue.pop() {
        let link = &graph.links[item as usize];
        let (latest, Way { other, legs, .. }) = (graph.latest_start(link), ways[item as usize]);
        while let Some(at) = waiting[link.tail as usize].pop_if(|at| arrivals[*at] <= latest) {
            ways[at] = Way { weight: key, other: other + measures(item as usize).1, legs: legs + 1 };
            queue.push(Least { key: key + measures(at).0, item: at as u32 });
        }
    }
    ways
}
