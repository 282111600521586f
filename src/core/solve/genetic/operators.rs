//! Crossover, mutation and repair of routes. A route's links are the paper's two rows in one: each names an edge and
//! the node that it leads to.

use crate::core::solve::graph::TaskGraph;
use crate::core::solve::link::Route;
use crate::core::solve::loads::Loads;
use crate::core::solve::random::Random;

/// A growing route prefers a link that brings it nearer the destination by this much, or it would roam the network.
const PULL: f64 = 8.0;

pub(super) struct Breeder<'a> {
    pub graph: &'a TaskGraph,
    /// The least number of links from each node to the destination.
    pub hops: &'a [f64],
    /// What the plan's earlier tasks have taken.
    pub loads: &'a Loads,
    pub random: &'a mut Random,
}

impl Breeder<'_> {
    pub fn grow(&mut self) -> Option<Route> {
        self.regrow(&[], &[])
    }

    /// The first route as far as a node that they share, and the second from there.
    pub fn swap_tails(&mut self, first: &[u32], second: &[u32]) -> Route {
        let tail = |link: u32| self.graph.links[link as usize].tail;
        let meeting = |(cut, &link)| Some((cut, second.iter().position(|&other| tail(other) == tail(link))?));
        let meetings: Vec<_> = first.iter().enumerate().skip(1).filter_map(meeting).collect();
        match meetings.get(self.random.below(meetings.len())) {
            Some(&(cut, join)) => self.without_loops(first[..cut].iter().chain(&second[join..]).copied()),
            None => first.to_vec(),
        }
    }

    /// Changes one leg's provider, or regrows a stretch.
    pub fn mutate(&mut self, route: &mut Route) {
        let leg = self.random.below(route.len());
        if self.random.unit() < 0.5 && self.change_provider(route, leg) {
            return;
        }
        let rejoin = leg + 1 + self.random.below(route.len() - leg);
        if let Some(regrown) = self.regrow(&route[..leg], &route[rejoin..]) {
            *route = regrown;
        }
    }

    /// Moves the route off arcs that are full, and departures that it would miss. Returns whether it could.
    pub fn repair(&mut self, route: &mut Route) -> bool {
        for leg in 0..route.len() {
            if !self.is_open(route[leg] as usize, self.time_after(&route[..leg])) && !self.change_provider(route, leg) {
                let regrown = self.regrow(&route[..leg], &[]).or_else(|| self.grow());
                return regrown.map(|regrown| *route = regrown).is_some();
            }
        }
        true
    }

    /// Lateness is left to the fitness, but a timetable is kept to: a late plan would have no departure to go on by.
    #[inline(always)]
    fn is_open(&self, link: usize, time: Option<f64>) -> bool {
        self.loads.fits(&self.graph.links[link])
            && time.is_none_or(|time| self.graph.in_time(&self.graph.links[link], time))
    }

    /// The task's time after these links. It is `None` where there are no timetables.
    fn time_after(&self, start: &[u32]) -> Option<f64> {
        let clock = self.graph.clock.as_ref()?;
        Some(self.graph.along(start).fold(self.graph.journey.origin_time, |time, link| clock.after(link, time)))
    }

    fn change_provider(&mut self, route: &mut Route, leg: usize) -> bool {
        let (now, links, time) = (route[leg] as usize, &self.graph.links, self.time_after(&route[..leg]));
        let parallel =
            |&other: &usize| other != now && links[other].head == links[now].head && self.is_open(other, time);
        let others: Vec<_> = self.graph.leaving(links[now].tail).filter(parallel).collect();
        others.get(self.random.below(others.len())).map(|&other| route[leg] = other as u32).is_some()
    }

    /// Goes on from `start` by a random depth-first search, until it meets `end` or the destination.
    fn regrow(&mut self, start: &[u32], end: &[u32]) -> Option<Route> {
        let graph = self.graph;
        let (mut route, mut seen, mut weights) = (start.to_vec(), vec![false; graph.node_count()], Vec::new());
        graph.along(start).for_each(|link| seen[link.tail as usize] = true);
        loop {
            let node = route.last().map_or(graph.journey.origin, |&link| graph.links[link as usize].head);
            let join = graph.along(end).position(|link| link.tail == node);
            if join.is_some() || node == graph.journey.destination {
                return Some(
                    self.without_loops(route.into_iter().chain(end[join.unwrap_or(end.len())..].iter().copied())),
                );
            }
            seen[node as usize] = true;
            let time = self.time_after(&route);
            let weight = |link: usize| match graph.links[link].head as usize {
                head if seen[head] || !self.is_open(link, time) || self.hops[head].is_infinite() => 0.0,
                head if self.hops[head] < self.hops[node as usize] => PULL,
                _ => 1.0,
            };
            weights.clear();
            weights.extend(graph.leaving(node).map(weight));
            match self.random.weighted(&weights) {
                Some(index) => route.push((graph.leaving(node).start + index) as u32),
                None if route.len() > start.len() => drop(route.pop()),
                None => return None,
            }
        }
    }

    fn without_loops(&self, walk: impl Iterator<Item = u32>) -> Route {
        let mut route = Route::new();
        for link in walk {
            route.push(link);
            let head = self.graph.links[link as usize].head;
            let earlier = self.graph.along(&route).position(|earlier| earlier.tail == head);
            route.truncate(earlier.unwrap_or(route.len()));
        }
        route
    }
}
