//! Work made of many steps or many runs, built on [`solve`](crate::core::solve).

mod appraisal;
mod compare;
mod experiment;
mod generate;
mod history;
mod planner;
pub mod records;
mod snapshot;
pub mod standings;
mod timeline;
pub mod trails;
mod verdict;

pub use appraisal::Appraisal;
pub use compare::{Summary, Trial, gap, shared_options};
pub use experiment::{Entrant, ExperimentDesign, SweptOption};
pub use generate::{Recipe, Topology, generate};
pub use history::Moment;
pub use planner::*;
pub use snapshot::Snapshot;
pub use timeline::Timeline;
pub use verdict::{Sample, Verdict, verdicts};
