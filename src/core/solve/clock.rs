//! What timetables add to a task's graph: a link can be taken only if the task is there in time.

use super::connection_scan::Connections;
use super::graph::{Link, TaskGraph};
use crate::core::model::{Schedule, last_call, leaving, smaller};
use crate::core::paths::least_labels;
use std::sync::{Arc, OnceLock};

/// Times count from the task's `ready`. The tables are made when first needed, as most graphs need only one.
#[derive(Clone, Debug)]
pub struct Clock {
    schedule: Arc<Schedule>,
    ready: f64,
    latest: OnceLock<Vec<f64>>,
    connections: OnceLock<Option<Connections>>,
}

impl Clock {
    pub fn new(schedule: &Arc<Schedule>, ready: f64) -> Self {
        Self { schedule: schedule.clone(), ready, latest: OnceLock::new(), connections: OnceLock::new() }
    }

    /// For another graph of the same task.
    pub fn fresh(&self) -> Self {
        Self::new(&self.schedule, self.ready)
    }

    /// When the task reaches the link's head, if it is at the tail at `time`. It is infinite if the departure has left.
    #[inline]
    pub fn after(&self, link: &Link, time: f64) -> f64 {
        leaving(time, self.schedule.departs(link.arc), self.ready) + link.time
    }

    /// The latest time at which the link can be caught, if it is a departure.
    #[inline]
    pub fn last_call(&self, link: &Link) -> Option<f64> {
        self.schedule.departs(link.arc).map(|departs| last_call(departs, self.ready))
    }

    /// By node: the latest time at which the task can be there and still be punctual.
    #[inline]
    pub fn latest(&self, graph: &TaskGraph) -> &[f64] {
        self.latest.get_or_init(|| {
            let last_start = |link: &Link, by: f64| match self.last_call(link) {
                Some(call) if self.after(link, call) <= by => call,
                Some(_) => f64::NEG_INFINITY,
                None => by - link.time,
            };
            // Negated, so that the latest time is the least label.
            let end = (graph.journey.destination, -smaller(graph.journey.time_allowed, f64::MAX));
            let labels = least_labels(graph.node_count(), end, |node, label| {
                graph
                    .entering(node)
                    .map(move |link| (graph.links[link].tail, label.max(-last_start(&graph.links[link], -label))))
            });
            labels.into_iter().map(|label| -label).collect()
        })
    }

    /// Nothing unless every link has a time of its own.
    pub fn connections(&self, graph: &TaskGraph) -> Option<&Connections> {
        self.connections.get_or_init(|| Connections::new(graph, self)).as_ref()
    }
}
