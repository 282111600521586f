//! `antlane::study`.

mod compare;
mod findings;
mod generate;
mod planner;
mod timeline;

pub use compare::{Summary, Trial, contenders, contenders_for, gap};
pub use findings::{
    Appraisal, Bargain, Consolidation, Difference, EntryPrice, Lever, Point, Sacrifice, Savings, Stretch, Sweep, Totals,
};
pub use generate::{Recipe, Shape, generate};
pub use planner::{Planner, Variation, vary};
pub use timeline::{Moment, Snapshot, Timeline};
