//! `antlane::solve`.

pub mod colony;
mod options;
mod search;
mod settings;
mod solver;

pub use options::{Options, RunOptions};
pub use search::{Layer, Round, RoundStats, Search, Walk};
pub use settings::{Algorithm, Deposit, Settings, Textbook};
pub use solver::{Network, Solver, Totals};
