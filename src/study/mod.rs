//! Work made of many steps or many runs, built on [`solve`](crate::solve).

mod appraisal;
mod compare;
mod generate;
mod history;
mod planner;
mod snapshot;
mod timeline;
// Only the page watches a run.
#[cfg_attr(any(not(target_arch = "wasm32"), feature = "tables"), allow(dead_code))]
pub(crate) mod trails;

pub use crate::released::{contenders, generate, vary};
pub use appraisal::Appraisal;
pub(crate) use compare::contenders_with;
pub use compare::{Summary, Trial, contenders_for, gap};
pub use generate::{Recipe, Shape};
pub use history::Moment;
pub use planner::{
    Bargain, Consolidation, Difference, EntryPrice, Lever, Planner, Point, Sacrifice, Savings, Stretch, Sweep, Totals,
    Variation,
};
pub use snapshot::Snapshot;
pub use timeline::Timeline;
