//! What the exact solver knows of an instance.

use crate::Text;
use crate::core::model::{Bill, Status};
use crate::core::solve::Solver;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Appraisal {
    pub status: Status,
    pub best: Option<Bill>,
    pub lower_bound: Option<f64>,
    /// Why no plan exists or, if the status is `not_found`, why the one that was found is not given.
    pub reason: Option<Text>,
    /// Whether the search has ended, by a proof or at its time limit.
    pub done: bool,
    pub seconds: f64,
}

impl Appraisal {
    pub fn of(solver: &Solver) -> Self {
        Self {
            status: solver.status(),
            best: solver.plan().map(|plan| Bill::new(solver.network().instance(), &plan)),
            lower_bound: solver.lower_bound(),
            reason: solver.reason(),
            done: solver.done(),
            seconds: solver.seconds(),
        }
    }
}
