//! The algorithms. Each is a [`Search`] that advances one step at a time, with no clock and no I/O.

pub mod colony;
mod cores;
mod diagnose;
mod enumeration;
mod exact;
mod fit;
mod genetic;
mod graph;
mod loads;
mod mmas;
mod narrowing;
mod network;
mod options;
mod paths;
mod random;
mod reroute;
mod round;
mod router;
mod settings;
mod solver;
mod sweeper;

pub use crate::released::Options;
pub(crate) use diagnose::left_out;
pub(crate) use exact::choose_tasks;
pub(crate) use graph::Link;
pub(crate) use loads::Loads;
pub use network::Network;
#[cfg(feature = "tables")]
pub(crate) use network::cheapest_over;
pub use options::RunOptions;
pub(crate) use random::Random;
pub(crate) use random::fresh_seed;
pub(crate) use round::Move;
pub use round::{Round, RoundStats, Walk};
pub(crate) use settings::LARGEST_SEED;
pub use settings::{Algorithm, Deposit, Settings, Textbook};
pub use solver::{Solver, Totals};

use crate::Text;
use crate::model::{Plan, PricedPlan};
use std::sync::Arc;

/// A figure that a colony holds for each task and arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum Layer {
    /// The natural logarithm of τ, since τ itself underflows in long runs.
    Pheromone,
    /// The chance that the next iteration's ants take the arc from its tail, when no candidate is barred.
    Probability,
    /// Ants whose plans used the arc in the last iteration.
    Traffic,
    /// DACO's γ in the next iteration.
    Gamma,
}

/// One algorithm at work on one instance. A copy goes on exactly as the original would.
pub trait Search: dyn_clone::DynClone + Send {
    /// One iteration, or one bounded slice of a search that has no iterations.
    fn step(&mut self);

    /// The cheapest plan so far that breaks no rule.
    fn best(&self) -> Option<&PricedPlan>;

    /// Whether the search has come to its own end.
    fn finished(&self) -> bool {
        false
    }

    /// A cost that no plan can beat. It equals the best plan's once that is proven optimal.
    fn lower_bound(&self) -> Option<f64> {
        None
    }

    /// Why no plan exists, once the search has proven that.
    fn refutation(&self) -> Option<Text> {
        None
    }

    /// What the last iteration's ants did.
    fn round(&self) -> Option<&Round> {
        None
    }

    /// Combinations of routes tried, for a search that counts them.
    fn combinations(&self) -> Option<u64> {
        None
    }

    /// One figure per arc, NaN where the task may not go.
    fn layer(&self, _layer: Layer, _task: usize) -> Option<Vec<f64>> {
        None
    }

    /// Goes on with other settings and other figures, keeping what it has learnt. The network has the same nodes,
    /// edges and tasks as before. A search that can keep nothing returns false.
    fn adapt(&mut self, _network: &Arc<Network>, _settings: &Settings) -> bool {
        false
    }

    /// Offers a plan to start from, such as the best for a similar instance. It need not be valid.
    fn suggest(&mut self, _plan: &Plan) {}

    fn as_colony(&self) -> Option<&colony::Colony> {
        None
    }
}

dyn_clone::clone_trait_object!(Search);
