//! What timetables add to a task's graph: a link can be taken only if the task is there in time.

use super::link::Link;
use crate::core::model::{Schedule, last_call, leaving};
use std::sync::Arc;

/// Times count from the task's `ready`.
#[derive(Clone, Debug)]
pub struct Clock {
    schedule: Arc<Schedule>,
    ready: f64,
}

impl Clock {
    pub fn new(schedule: &Arc<Schedule>, ready: f64) -> Self {
        Self { schedule: schedule.clone(), ready }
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

    /// The latest time at which the task can be at the link's tail, to reach its head `by` this time.
    #[inline]
    pub fn last_start(&self, link: &Link, by: f64) -> f64 {
        match self.last_call(link) {
            Some(call) if self.after(link, call) <= by => call,
            Some(_) => f64::NEG_INFINITY,
            None => by - link.time,
        }
    }
}
