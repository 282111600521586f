//! The network as each task sees it.

use super::clock::Clock;
use super::connection_scan::Connections;
use super::link::{Journey, Link};
use crate::core::model::{Barred, Instance, smaller};
use crate::core::paths::{dijkstra, least_labels};
use std::ops::Range;
use std::sync::OnceLock;

#[derive(Clone, Debug)]
pub struct TaskGraph {
    pub journey: Journey,
    /// Grouped by tail, in file order within a group.
    pub links: Vec<Link>,
    /// Present if there are timetables.
    pub clock: Option<Clock>,
    /// The least time from each node to the destination, with no waiting.
    pub time_to_go: Vec<f64>,
    /// The other nodes that can reach the destination, in order of that time.
    pub nearest_first: Vec<u32>,
    out_starts: Vec<u32>,
    in_starts: Vec<u32>,
    in_links: Vec<u32>,
    /// These two serve timetables. Each is made when first needed, as most graphs need only one.
    latest: OnceLock<Vec<f64>>,
    connections: OnceLock<Option<Connections>>,
}

impl TaskGraph {
    /// The arcs that the task may use, and those barred for a reason that is `overlooked`.
    pub fn new(instance: &Instance, task: usize, overlooked: impl Fn(Barred) -> bool) -> Self {
        let usable = instance.arcs_for(task, |arc| instance.barred(task, arc).is_none_or(&overlooked));
        let links = usable.map(|arc| Link::of(instance, task, arc));
        let mut links: Vec<_> = links.filter(|link| link.tail != link.head).collect();
        links.sort_by_key(|link| link.tail);
        links.shrink_to_fit();
        let graph = Self::from_links(Journey::of(instance, task), instance.node_count(), links);
        let Some(schedule) = instance.schedule() else { return graph };
        let graph = Self { clock: Some(Clock::new(schedule, instance.ready(task))), ..graph };
        let is_useful = graph.useful();
        let links = graph.links.iter().filter(|link| instance.departs(link.arc).is_none() || is_useful(link));
        graph.with_links(graph.journey, graph.node_count(), links.copied().collect())
    }

    /// Another graph of the same task, on the same timetables.
    pub fn with_links(&self, journey: Journey, nodes: usize, links: Vec<Link>) -> Self {
        Self { clock: self.clock.clone(), ..Self::from_links(journey, nodes, links) }
    }

    /// Makes a graph with no timetables. `links` must be grouped by tail.
    pub fn from_links(journey: Journey, nodes: usize, links: Vec<Link>) -> Self {
        let out_starts = starts(nodes, links.iter().map(|link| link.tail));
        let in_starts = starts(nodes, links.iter().map(|link| link.head));
        let (mut in_links, mut next) = (vec![0; links.len()], in_starts.clone());
        for (index, link) in (0..).zip(&links) {
            in_links[next[link.head as usize] as usize] = index;
            next[link.head as usize] += 1;
        }
        let mut graph = Self {
            journey,
            links,
            clock: None,
            time_to_go: Vec::new(),
            nearest_first: Vec::new(),
            out_starts,
            in_starts,
            in_links,
            latest: OnceLock::new(),
            connections: OnceLock::new(),
        };
        graph.time_to_go = graph.distances_to_destination(|link| graph.links[link].time);
        let reaches = |node: &u32| *node != journey.destination && graph.time_to_go[*node as usize].is_finite();
        graph.nearest_first = (0..nodes as u32).filter(reaches).collect();
        graph.nearest_first.sort_unstable_by_key(|&node| (graph.time_to_go[node as usize].to_bits(), node));
        graph
    }

    /// The graph of a task that is left out: it begins where it ends, so every search gives it an empty route.
    pub fn idle(&self) -> Self {
        let journey = Journey { destination: self.journey.origin, origin_cost: 0.0, origin_time: 0.0, ..self.journey };
        Self::from_links(journey, self.node_count(), Vec::new())
    }

    pub fn is_idle(&self) -> bool {
        self.journey.origin == self.journey.destination
    }

    pub fn node_count(&self) -> usize {
        self.out_starts.len() - 1
    }

    /// The indices of the links that leave the node.
    pub fn leaving(&self, node: u32) -> Range<usize> {
        self.out_starts[node as usize] as usize..self.out_starts[node as usize + 1] as usize
    }

    /// The indices of the links that enter the node.
    pub fn entering(&self, node: u32) -> impl Iterator<Item = usize> + '_ {
        let range = self.in_starts[node as usize] as usize..self.in_starts[node as usize + 1] as usize;
        self.in_links[range].iter().map(|&link| link as usize)
    }

    /// The links with these indices.
    pub fn along<'a>(&'a self, route: &'a [u32]) -> impl Iterator<Item = &'a Link> {
        route.iter().map(|&link| &self.links[link as usize])
    }

    /// The least total `weight`, given by link index and never negative, from each node to the destination.
    pub fn distances_to_destination(&self, weight: impl Fn(usize) -> f64) -> Vec<f64> {
        let steps = |node| self.entering(node).map(|link| (self.links[link].tail, weight(link)));
        dijkstra(self.node_count(), self.journey.destination, steps)
    }

    /// The least total `weight` from the origin to each node.
    pub fn distances_from_origin(&self, weight: impl Fn(usize) -> f64) -> Vec<f64> {
        let steps = |node| self.leaving(node).map(|link| (self.links[link].head, weight(link)));
        dijkstra(self.node_count(), self.journey.origin, steps)
    }

    /// By link: the least total weight of a way that takes it. Time is ignored, unless every link is a departure.
    pub fn through(&self, weights: &[f64]) -> Vec<f64> {
        if let Some(connections) = self.connections() {
            return connections.through(weights);
        }
        let (before, after) =
            (self.distances_from_origin(|link| weights[link]), self.distances_to_destination(|link| weights[link]));
        self.links
            .iter()
            .zip(weights)
            .map(|(link, weight)| before[link.tail as usize] + weight + after[link.head as usize])
            .collect()
    }

    /// When a task that is at the link's tail at `time` reaches its head. It is infinite if the departure has left.
    #[inline(always)]
    pub fn after(&self, link: &Link, time: f64) -> f64 {
        self.clock.as_ref().map_or(time + link.time, |clock| clock.after(link, time))
    }

    /// By node: the earliest time at which the task can be there.
    pub fn earliest(&self) -> Vec<f64> {
        let Journey { origin, origin_time, .. } = self.journey;
        let Some(clock) = &self.clock else {
            return self
                .distances_from_origin(|link| self.links[link].time)
                .into_iter()
                .map(|time| origin_time + time)
                .collect();
        };
        least_labels(self.node_count(), (origin, origin_time), |node, time| {
            self.links[self.leaving(node)].iter().map(move |link| (link.head, clock.after(link, time).max(time)))
        })
    }

    /// By node: the latest time at which the task can be there and still be punctual.
    #[inline]
    pub fn latest(&self, clock: &Clock) -> &[f64] {
        self.latest.get_or_init(|| {
            // Negated, so that the latest time is the least label.
            let end = (self.journey.destination, -smaller(self.journey.time_allowed, f64::MAX));
            let labels = least_labels(self.node_count(), end, |node, label| {
                self.entering(node)
                    .map(move |link| (self.links[link].tail, label.max(-clock.last_start(&self.links[link], -label))))
            });
            labels.into_iter().map(|label| -label).collect()
        })
    }

    /// The links in order of departure, if every one has a time of its own.
    pub fn connections(&self) -> Option<&Connections> {
        let make = || Connections::new(&self.journey, &self.links, self.node_count(), self.clock.as_ref()?);
        self.connections.get_or_init(make).as_ref()
    }

    /// The least time that the task can take.
    pub fn fastest(&self) -> f64 {
        match self.clock {
            Some(_) => self.earliest()[self.journey.destination as usize],
            None => self.journey.origin_time + self.time_to_go[self.journey.origin as usize],
        }
    }

    /// Whether the task can be punctual with the network to itself.
    pub fn can_arrive(&self) -> bool {
        self.fastest() <= self.journey.time_allowed.min(f64::MAX)
    }

    /// Whether a task that reaches the link's tail at `time` can take it and still be punctual.
    #[inline(always)]
    pub fn in_time(&self, link: &Link, time: f64) -> bool {
        match &self.clock {
            Some(clock) => clock.after(link, time) <= self.latest(clock)[link.head as usize],
            None => self.in_time_with_no_waiting(link, time),
        }
    }

    /// The latest time at which the task can reach the link's tail, take it, and still be punctual.
    pub fn latest_start(&self, link: &Link) -> f64 {
        let allowed = smaller(self.journey.time_allowed, f64::MAX);
        match &self.clock {
            Some(clock) => clock.last_start(link, self.latest(clock)[link.head as usize]),
            None => allowed - self.time_to_go[link.head as usize] - link.time,
        }
    }

    #[inline(always)]
    pub fn in_time_with_no_waiting(&self, link: &Link, time: f64) -> bool {
        self.allows(time + link.time, self.time_to_go[link.head as usize])
    }

    /// Whether the task can be punctual from a node that it reaches at `time`, with so long still to go.
    #[inline(always)]
    pub fn allows(&self, time: f64, time_to_go: f64) -> bool {
        // With no deadline, a node from which the destination cannot be reached must still fail.
        time + time_to_go <= smaller(self.journey.time_allowed, f64::MAX)
    }

    /// A test of whether a link lies on a punctual way from the origin.
    pub fn useful(&self) -> impl Fn(&Link) -> bool + '_ {
        let (Journey { origin, destination, .. }, earliest) = (self.journey, self.earliest());
        move |link| link.head != origin && link.tail != destination && self.in_time(link, earliest[link.tail as usize])
    }

    /// This graph with only its useful links.
    pub fn trimmed(&self) -> Self {
        let mut links: Vec<_> = self.links.iter().copied().filter(self.useful()).collect();
        links.shrink_to_fit();
        self.with_links(self.journey, self.node_count(), links)
    }

    /// Spreads one figure per link over the edges' arcs, with NaN on those that the task may not use. `merge` makes one
    /// figure of those of an edge's departures.
    pub fn by_arc(
        &self,
        instance: &Instance,
        by_link: impl IntoIterator<Item = f64>,
        merge: fn(f64, f64) -> f64,
    ) -> Vec<f64> {
        let mut by_arc = vec![f64::NAN; instance.edge_arcs()];
        for (link, figure) in self.links.iter().zip(by_link) {
            let known = &mut by_arc[instance.edge_arc(link.arc) as usize];
            *known = if known.is_nan() { figure } else { merge(*known, figure) };
        }
        by_arc
    }

    pub fn is_acyclic(&self) -> bool {
        let mut waiting: Vec<_> = self.in_starts.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let mut free: Vec<_> = (0..waiting.len() as u32).filter(|&node| waiting[node as usize] == 0).collect();
        while let Some(node) = free.pop() {
            for link in &self.links[self.leaving(node)] {
                waiting[link.head as usize] -= 1;
                free.extend((waiting[link.head as usize] == 0).then_some(link.head));
            }
        }
        waiting.iter().all(|&links| links == 0)
    }

    pub fn widest_choice(&self) -> usize {
        self.out_starts.windows(2).map(|pair| (pair[1] - pair[0]) as usize).max().unwrap_or(0)
    }
}

/// Where each node's group begins when `keys` are grouped by node.
fn starts(nodes: usize, keys: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut starts = vec![0; nodes + 1];
    for key in keys {
        starts[key as usize + 1] += 1;
    }
    for node in 0..nodes {
        starts[node + 1] += starts[node];
    }
    starts
}
