//! A run's figures over time, in bounded memory.

use crate::core::solve::{RoundStats, Solver};
use serde::Serialize;

const MOST_MOMENTS: usize = 400;

/// A run just after one iteration.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Moment {
    pub iteration: u32,
    pub best_cost: Option<f64>,
    pub lower_bound: Option<f64>,
    pub round: Option<RoundStats>,
}

impl Moment {
    pub fn of(solver: &Solver) -> Self {
        Self {
            iteration: solver.iteration(),
            best_cost: solver.best_cost(),
            lower_bound: solver.lower_bound(),
            round: solver.search().round().map(|round| round.stats),
        }
    }
}

/// Keeps the first moment, the latest, and evenly spaced ones between.
#[derive(Clone, Debug, Default)]
pub(super) struct History {
    pub moments: Vec<Moment>,
    /// The spacing is two to this power.
    thinnings: u32,
}

impl History {
    pub fn push(&mut self, moment: Moment) {
        let kept = |moment: &Moment, thinnings: u32| (moment.iteration - 1).is_multiple_of(1 << thinnings);
        self.moments.pop_if(|latest| !kept(latest, self.thinnings));
        if self.moments.len() >= MOST_MOMENTS {
            self.thinnings += 1;
            self.moments.retain(|moment| kept(moment, self.thinnings));
        }
        self.moments.push(moment);
    }

    pub fn forget_after(&mut self, iteration: u32) {
        self.moments.retain(|moment| moment.iteration <= iteration);
    }
}
