//! The cheapest route where every link is a departure: one pass over them in order of time, with no queue (after the
//! connection scan of Dibbelt, Pajor, Strasser and Wagner, 2013).

use super::clock::Clock;
use super::link::{Journey, Link, Route};
use crate::core::model::smaller;

/// The two states that are no departure.
const STRANDED: u32 = 0;
const ARRIVED: u32 = 1;
const FIRST_STEP: usize = 2;

/// The state of standing at a link's tail, just in time for it.
#[derive(Clone, Copy, Debug)]
struct Step {
    link: u32,
    /// The states that follow if the task lets it go, and if it takes it.
    wait: u32,
    onward: u32,
}

#[derive(Clone, Debug)]
pub struct Connections {
    /// The latest first, so that each leads only to states before it.
    steps: Vec<Step>,
    start: u32,
}

impl Connections {
    /// Nothing if a link has no fixed time, or takes none, so that the order of departures would not settle what follows what.
    pub fn new(journey: &Journey, links: &[Link], nodes: usize, clock: &Clock) -> Option<Self> {
        let mut calls = Vec::with_capacity(links.len());
        for (index, link) in
            (0..).zip(links).filter(|(_, link)| link.head != journey.origin && link.tail != journey.destination)
        {
            // Out of the origin, a link with no timetable leaves at once.
            calls
                .push((clock.last_call(link).or((link.tail == journey.origin).then_some(journey.origin_time))?, index));
        }
        calls.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut at_node = vec![Vec::<(f64, u32)>::new(); nodes];
        let first_from = |calls: &[(f64, u32)], time: f64| {
            calls[..calls.partition_point(|(call, _)| *call >= time)].last().map_or(STRANDED, |(_, state)| *state)
        };
        let mut steps = Vec::with_capacity(calls.len());
        for (call, index) in calls.into_iter().rev() {
            let link = &links[index as usize];
            let arrival = clock.after(link, call);
            let onward = match link.head == journey.destination {
                true if arrival <= journey.time_allowed => ARRIVED,
                true => STRANDED,
                false if arrival <= call => return None,
                false => first_from(&at_node[link.head as usize], arrival),
            };
            if onward != STRANDED {
                let here = &mut at_node[link.tail as usize];
                let wait = here.last().map_or(STRANDED, |(_, state)| *state);
                here.push((call, (FIRST_STEP + steps.len()) as u32));
                steps.push(Step { link: index, wait, onward });
            }
        }
        let start = if journey.origin == journey.destination {
            ARRIVED
        } else {
            first_from(&at_node[journey.origin as usize], journey.origin_time)
        };
        Some(Self { steps, start })
    }

    /// Writes the least weight from each state to the destination.
    fn scan(&self, weights: &[f64], to_go: &mut Vec<f64>) {
        to_go.resize(to_go.len().max(FIRST_STEP + self.steps.len()), 0.0);
        (to_go[STRANDED as usize], to_go[ARRIVED as usize]) = (f64::INFINITY, 0.0);
        for (state, step) in (FIRST_STEP..).zip(&self.steps) {
            to_go[state] =
                smaller(weights[step.link as usize] + to_go[step.onward as usize], to_go[step.wait as usize]);
        }
    }

    /// Writes the cheapest punctual route, and returns its weight. Of departures that tie it takes the first. `to_go` is working memory.
    pub fn cheapest(&self, links: &[Link], weights: &[f64], to_go: &mut Vec<f64>, route: &mut Route) -> Option<f64> {
        self.scan(weights, to_go);
        let least = Some(to_go[self.start as usize]).filter(|least| least.is_finite())?;
        route.clear();
        let mut state = self.start as usize;
        while state != ARRIVED as usize {
            let Step { link, wait, onward } = self.steps[state - FIRST_STEP];
            let is_taken = weights[link as usize] + to_go[onward as usize] <= to_go[wait as usize];
            if is_taken {
                // A free round trip ties with waiting, but a route visits no node twice.
                let earlier = route.iter().position(|&taken| links[taken as usize].tail == links[link as usize].tail);
                route.truncate(earlier.unwrap_or(route.len()));
                route.push(link);
            }
            state = if is_taken { onward } else { wait } as usize;
        }
        Some(least)
    }

    /// By link: the least weight of a punctual way that takes it.
    pub fn through(&self, weights: &[f64]) -> Vec<f64> {
        let (mut to_go, mut through) = (Vec::new(), vec![f64::INFINITY; weights.len()]);
        self.scan(weights, &mut to_go);
        let mut so_far = vec![f64::INFINITY; to_go.len()];
        so_far[self.start as usize] = 0.0;
        for (index, step) in self.steps.iter().enumerate().rev() {
            let (here, link, wait, onward) =
                (so_far[FIRST_STEP + index], step.link as usize, step.wait as usize, step.onward as usize);
            so_far[wait] = smaller(so_far[wait], here);
            so_far[onward] = smaller(so_far[onward], here + weights[link]);
            through[link] = here + weights[link] + to_go[onward];
        }
        through
    }
}
