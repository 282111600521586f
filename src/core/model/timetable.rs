//! When an edge leaves, and when a task can leave on it.

use super::{TOLERANCE, allowance, tidy};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Timetable {
    pub at: Vec<f64>,
    /// Each of those times repeats at this interval, up to the horizon.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub every: Option<f64>,
    /// How long each of `at` takes, in place of the edge's time. Its repeats take the same.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub takes: Option<Vec<f64>>,
    /// Whether it was given only so that loads could be pooled. It then goes when the pooling does.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub for_pooling: bool,
}

/// One departure of a timetable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sailing {
    pub leaves: f64,
    pub takes: Option<f64>,
}

/// The latest time at which a task still catches a departure. Like the result, `time` counts from the task's `ready`.
#[inline]
pub fn last_call(departs: f64, ready: f64) -> f64 {
    allowance(Some(departs)) - ready
}

/// When a task that is there at `time` leaves, both counted from its `ready`. It is infinite if the departure has left.
#[inline]
pub fn leaving(time: f64, departs: Option<f64>, ready: f64) -> f64 {
    departs.map_or(time, |departs| if time <= last_call(departs, ready) { departs - ready } else { f64::INFINITY })
}

impl Timetable {
    pub fn new(at: Vec<f64>, every: Option<f64>) -> Self {
        Self { at, every, ..Self::default() }
    }

    /// Gives, for each time of `at`, the first repeat that can be caught from `from` on and how many there are up to the
    /// horizon.
    fn runs(&self, from: f64, horizon: f64) -> impl Iterator<Item = (f64, f64)> {
        let (from, horizon) = (from - TOLERANCE * from.max(1.0), allowance(Some(horizon)));
        self.at.iter().map(move |&first| match self.every {
            Some(every) => {
                let skipped = ((from - first) / every).ceil().max(0.0);
                (first + skipped * every, (((horizon - first) / every).floor() - skipped + 1.0).max(0.0))
            }
            None => (first, f64::from(first >= from)),
        })
    }

    /// Counts the departures without listing them. The count is never below the length of [`Self::times`].
    pub fn count(&self, from: f64, horizon: f64) -> f64 {
        self.runs(from, horizon).map(|(_, count)| count).sum()
    }

    /// Each departure from `from` on, in order. Of each time in `at`, it gives at most so many `repeats`.
    pub fn times(&self, from: f64, horizon: f64, repeats: u32) -> Vec<Sailing> {
        let every = self.every.unwrap_or(0.0);
        let run = |(place, (first, count)): (usize, (f64, f64))| {
            let takes = self.takes.as_ref().map(|takes| takes[place]);
            (0..repeats.min(count as u32)).map(move |n| Sailing { leaves: tidy(first + f64::from(n) * every), takes })
        };
        let mut times: Vec<_> = self.runs(from, horizon).enumerate().flat_map(run).collect();
        times.sort_by(|a, b| a.leaves.total_cmp(&b.leaves));
        times.dedup_by(|later, earlier| later.leaves <= allowance(Some(earlier.leaves)));
        times
    }

    /// The least that any departure takes, if they say.
    pub fn quickest(&self) -> Option<f64> {
        self.takes.iter().flatten().copied().reduce(f64::min)
    }

    pub fn last(&self, horizon: f64) -> Option<f64> {
        let last =
            |(first, count): (f64, f64)| (count > 0.0).then(|| first + (count - 1.0) * self.every.unwrap_or(0.0));
        self.runs(0.0, horizon).filter_map(last).reduce(f64::max)
    }
}
