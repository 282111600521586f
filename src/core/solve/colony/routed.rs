//! The tasks that an ant has routed so far, for the parts of a colony that look at them.

use super::wheel::Candidate;
use crate::core::model::Instance;
use crate::core::solve::{Link, Loads};
use std::ops::Range;

#[derive(Clone)]
pub(super) struct RoutedTasks {
    pub loads: Loads,
    /// The links of the finished routes, which are in `loads`, and then those of the route under way.
    links: Vec<Link>,
    /// Each finished task, and where its route lies in `links`.
    routes: Vec<(usize, Range<usize>)>,
    /// Working memory for a formula's weights at one node.
    pub candidates: Vec<Candidate>,
}

impl RoutedTasks {
    pub fn new(instance: &Instance) -> Self {
        Self { loads: Loads::new(instance), links: Vec::new(), routes: Vec::new(), candidates: Vec::new() }
    }

    fn boarded(&self) -> usize {
        self.routes.last().map_or(0, |(_, route)| route.end)
    }

    pub fn clear(&mut self) {
        self.links.drain(..).for_each(|link| self.loads.empty(link.arc));
        self.routes.clear();
    }

    pub fn step(&mut self, link: &Link) {
        self.links.push(*link);
    }

    pub fn step_back(&mut self) {
        self.links.pop();
    }

    pub fn end_route(&mut self, task: usize) {
        let route = self.boarded()..self.links.len();
        self.links[route.clone()].iter().for_each(|link| self.loads.board_link(link));
        self.routes.push((task, route));
    }

    /// Each task, and how much less the plan would cost without it.
    pub fn added_by_task(&self) -> impl Iterator<Item = (usize, f64)> {
        let added = |route: &Range<usize>| self.links[route.clone()].iter().map(|link| self.loads.added_by(link)).sum();
        self.routes.iter().map(move |(task, route)| (*task, added(route)))
    }
}
