//! Work made of many steps or many runs, built on [`solve`](crate::core::solve).

mod appraisal;
mod compare;
mod generate;
mod history;
mod planner;
pub mod records;
mod snapshot;
mod timeline;
pub mod tuning;
mod verdict;
// Only the page watches a run.
#[allow(dead_code)]
pub mod trails;

pub use appraisal::Appraisal;
pub use compare::{Summary, Trial, contenders, gap, shared_options};
pub use generate::{Recipe, Shape, generate};
pub use history::Moment;
pub use planner::{
    Bargain, Consolidation, Difference, EntryPrice, Planner, Point, PriceCut, Sacrifice, Savings, Stretch, Sweep,
    Totals, Variation,
};
pub use snapshot::Snapshot;
pub use timeline::Timeline;
pub use verdict::{Sample, Verdict, verdicts};
