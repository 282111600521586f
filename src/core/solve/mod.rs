//! The algorithms. Each is a [`Search`] that advances one step at a time, with no I/O.

mod account;
mod clock;
pub mod colony;
mod connection_scan;
mod constrained_path;
mod cores;
mod diagnose;
mod enumeration;
mod exact;
mod fit;
pub mod formula;
mod genetic;
mod graph;
mod labels;
mod link;
mod loads;
pub mod methods;
mod narrowing;
mod network;
mod options;
mod random;
mod reroute;
mod round;
mod router;
mod settings;
mod shift;
mod solver;
mod sooner;
mod timed_router;

pub use account::Account;
pub use diagnose::{Surroundings, left_out};
pub use exact::choose_tasks;
pub use link::Link;
pub use loads::Loads;
pub use methods::{Algorithm, Bonus, Deposit, Heuristic, Method, Textbook, Update};
pub use network::Network;
pub use network::cheapest_over;
pub use random::{Random, fresh_seed};
pub use round::{Move, Round, RoundStats, Walk};
pub use settings::{LARGEST_SEED, Options, Settings};
pub use shift::Shift;
pub use solver::{Solver, Totals};

use crate::Text;
use crate::core::clock::Deadline;
use crate::core::model::{Plan, PricedPlan};
use std::panic::{RefUnwindSafe, UnwindSafe};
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

impl Layer {
    /// How the figures of an edge's departures make one for the edge.
    fn merge(self) -> fn(f64, f64) -> f64 {
        match self {
            Self::Pheromone => f64::max,
            Self::Gamma => f64::min,
            Self::Probability | Self::Traffic => |a, b| a + b,
        }
    }
}

/// One algorithm at work on one instance. A copy goes on exactly as the original would.
pub trait Search: dyn_clone::DynClone + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// One iteration, or one bounded slice of a search that has no iterations. Returns false if it paused at the
    /// deadline. The next call then takes up the same iteration, so pausing never changes a run.
    fn step(&mut self, deadline: Deadline) -> bool;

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

    /// Why the run cannot go on, if a formula gave a figure that cannot be used.
    fn error(&self) -> Option<&crate::Error> {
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

    /// One figure for each of the edges' arcs, NaN where the task may not go.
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
