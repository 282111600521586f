//! All that the page shows of a run at one moment.

use super::{Moment, Timeline};
use crate::Text;
use crate::core::limits;
use crate::core::model::{Bill, Status};
use crate::core::solve::colony::Improvement;
use crate::core::solve::{RoundStats, Settings, Solver, Totals};
use serde::Serialize;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Snapshot {
    pub iteration: u32,
    /// The first and last iterations that the run can be wound to.
    pub earliest: u32,
    pub furthest: u32,
    pub done: bool,
    /// Whether more iterations or time would change nothing.
    pub exhausted: bool,
    /// Which of the caller's instances holds at this iteration.
    pub edition: u32,
    pub settings: Settings,
    pub status: Status,
    pub reason: Option<Text>,
    /// Why a formula has stopped the run.
    pub problems: Vec<crate::Problem>,
    pub best: Option<Bill>,
    /// The last iteration's fittest plan, which may be late.
    pub fittest: Option<Bill>,
    /// The move of the local search that saved most, in the latest iteration that had any.
    pub improvement: Option<Improvement>,
    pub round: Option<RoundStats>,
    pub totals: Totals,
    pub combinations: Option<u64>,
    pub history: Vec<Moment>,
    pub changed_at: Vec<u32>,
    /// The iteration from which the latest instance holds.
    pub edited_at: u32,
}

impl Timeline {
    pub fn snapshot(&self) -> Snapshot {
        let solver: &Solver = self.solver();
        let (instance, search) = (solver.network().instance(), solver.search());
        let round = search.round().filter(|_| solver.iteration() > 0);
        let (earliest, furthest) = self.reach();
        Snapshot {
            iteration: solver.iteration(),
            earliest,
            furthest,
            done: self.done(),
            problems: self.error().map(|error| error.problems.clone()).unwrap_or_default(),
            exhausted: search.finished() || (self.done() && (self.error().is_some() || furthest >= limits::ITERATIONS)),
            edition: self.edition(),
            settings: solver.settings().clone(),
            status: solver.status(),
            reason: solver.reason(),
            best: solver.plan().map(|plan| Bill::new(instance, &plan)),
            fittest: round
                .and_then(|round| round.fittest.as_ref())
                .filter(|plan| !plan.waits_too_long(instance))
                .map(|plan| Bill::new(instance, plan)),
            improvement: search.as_colony().and_then(|colony| colony.improvement()).cloned(),
            round: round.map(|round| round.stats),
            totals: solver.totals(),
            combinations: search.combinations(),
            history: self.history().to_vec(),
            changed_at: self.changed_at().collect(),
            edited_at: self.edited_at(),
        }
    }
}
