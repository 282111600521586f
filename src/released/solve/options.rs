use super::{Algorithm, Deposit, Network, Settings, Textbook};
use crate::Result;
use crate::core::solve as core;
use crate::released::convert::{Convert, both_ways, copy};
use crate::released::outgrown;
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// Settings as a user gives them: each optional, none yet checked.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args), command(about = None, long_about = None))]
#[serde(default)]
#[non_exhaustive]
pub struct RunOptions {
    /// How to solve [default: exact]
    #[cfg_attr(feature = "cli", arg(long))]
    pub algorithm: Option<Algorithm>,
    /// With aco, this textbook colony in place of the paper's
    #[cfg_attr(feature = "cli", arg(long))]
    pub colony: Option<Textbook>,
    /// Repeats a run; without it one is drawn and shown
    #[cfg_attr(feature = "cli", arg(long))]
    pub seed: Option<f64>,
    /// Plans built in each iteration
    #[cfg_attr(feature = "cli", arg(long))]
    pub ants: Option<f64>,
    /// Length of the run
    #[cfg_attr(feature = "cli", arg(long))]
    pub iterations: Option<f64>,
    /// Trust in pheromone (α)
    #[cfg_attr(feature = "cli", arg(long))]
    pub alpha: Option<f64>,
    /// Liking for low prices (β)
    #[cfg_attr(feature = "cli", arg(long))]
    pub beta: Option<f64>,
    /// Share of the pheromone kept after each iteration (ρ); the textbook's ρ is the share that evaporates, 1 minus this
    #[cfg_attr(feature = "cli", arg(long))]
    pub rho: Option<f64>,
    /// An ant lays Q divided by its fitness
    #[cfg_attr(feature = "cli", arg(long))]
    pub q: Option<f64>,
    /// Pheromone on every edge at the start (c)
    #[cfg_attr(feature = "cli", arg(long))]
    pub initial_pheromone: Option<f64>,
    /// Strength of DACO's brake on crowded edges (δ)
    #[cfg_attr(feature = "cli", arg(long))]
    pub delta: Option<f64>,
    /// Added to a plan's fitness for each unit of lateness
    #[cfg_attr(feature = "cli", arg(long))]
    pub penalty: Option<f64>,
    /// Which ants lay pheromone
    #[cfg_attr(feature = "cli", arg(long))]
    pub deposit: Option<Deposit>,
    /// Ants avoid edges from which even the fastest way on would be late
    #[cfg_attr(feature = "cli", arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true"))]
    pub lookahead: Option<bool>,
    /// An ant at a dead end steps back and chooses again
    #[cfg_attr(feature = "cli", arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true"))]
    pub backtrack: Option<bool>,
    /// Fits each setting that is not given to the instance, with look-ahead and backtracking
    #[cfg_attr(feature = "cli", arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true"))]
    pub fit: Option<bool>,
    /// Plans as many tasks as can be carried, and lists the rest
    #[cfg_attr(feature = "cli", arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true"))]
    pub leave_out: Option<bool>,
    /// Whether mmas improves its ants' plans by rerouting [default: true]
    #[cfg_attr(feature = "cli", arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true"))]
    pub local_search: Option<bool>,
    /// Stop after this many seconds [default: 10 for exact and enumeration, otherwise none]
    #[cfg_attr(feature = "cli", arg(long, value_name = "SECONDS"))]
    pub time_limit: Option<f64>,
}
both_ways!(
    RunOptions = core::Options {
        algorithm,
        colony,
        seed,
        ants,
        iterations,
        alpha,
        beta,
        rho,
        q,
        initial_pheromone,
        delta,
        penalty,
        deposit,
        lookahead,
        backtrack,
        fit,
        leave_out,
        local_search,
        time_limit
    }
);

/// Settings as a user gives them: each optional, none yet checked. [`RunOptions`] has these and more.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
pub struct Options {
    /// How to solve [default: exact]
    #[cfg_attr(feature = "cli", arg(long))]
    pub algorithm: Option<Algorithm>,
    /// Repeats a run; without it one is drawn and shown
    #[cfg_attr(feature = "cli", arg(long))]
    pub seed: Option<f64>,
    /// Plans built in each iteration
    #[cfg_attr(feature = "cli", arg(long))]
    pub ants: Option<f64>,
    /// Length of the run
    #[cfg_attr(feature = "cli", arg(long))]
    pub iterations: Option<f64>,
    /// Trust in pheromone (α)
    #[cfg_attr(feature = "cli", arg(long))]
    pub alpha: Option<f64>,
    /// Liking for low prices (β)
    #[cfg_attr(feature = "cli", arg(long))]
    pub beta: Option<f64>,
    /// Share of the pheromone kept after each iteration (ρ)
    #[cfg_attr(feature = "cli", arg(long))]
    pub rho: Option<f64>,
    /// An ant lays Q divided by its fitness
    #[cfg_attr(feature = "cli", arg(long))]
    pub q: Option<f64>,
    /// Pheromone on every edge at the start (c)
    #[cfg_attr(feature = "cli", arg(long))]
    pub initial_pheromone: Option<f64>,
    /// Strength of DACO's brake on crowded edges (δ)
    #[cfg_attr(feature = "cli", arg(long))]
    pub delta: Option<f64>,
    /// Added to a plan's fitness for each unit of lateness
    #[cfg_attr(feature = "cli", arg(long))]
    pub penalty: Option<f64>,
    /// Which ants lay pheromone
    #[cfg_attr(feature = "cli", arg(long))]
    pub deposit: Option<Deposit>,
    /// Ants avoid edges from which even the fastest way on would be late
    #[cfg_attr(feature = "cli", arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true"))]
    pub lookahead: Option<bool>,
    /// Whether mmas improves its ants' plans by rerouting [default: true]
    #[cfg_attr(feature = "cli", arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true"))]
    pub local_search: Option<bool>,
    /// Stop after this many seconds [default: 10 for exact and enumeration, otherwise none]
    #[cfg_attr(feature = "cli", arg(long, value_name = "SECONDS"))]
    pub time_limit: Option<f64>,
}
both_ways!(
    Options = core::Options {
        algorithm,
        seed,
        ants,
        iterations,
        alpha,
        beta,
        rho,
        q,
        initial_pheromone,
        delta,
        penalty,
        deposit,
        lookahead,
        local_search,
        time_limit
    }
);

/// Refuses an option that `Held` has no field for.
fn read<Held>(value: &Value, name: &str, successor: &str) -> Result<Held>
where
    Held: Clone + Convert<core::Options>,
    core::Options: Convert<Held>,
{
    let given = core::Options::from_json(value)?;
    let held: Held = copy(&given);
    if given == copy(&held) { Ok(held) } else { Err(outgrown(name, successor)) }
}

impl RunOptions {
    pub fn from_json(value: &Value) -> Result<Self> {
        read(value, "RunOptions", "antlane::Options")
    }

    pub fn settings_for(&self, network: &Network) -> Result<Settings> {
        core::Options::settings_for(&copy(self), &network.core).convert()
    }
}

impl Options {
    pub fn from_json(value: &Value) -> Result<Self> {
        read(value, "Options", "RunOptions")
    }

    pub fn settings(&self) -> Result<Settings> {
        core::Options::settings(&copy(self)).convert()
    }
}

impl From<&Options> for RunOptions {
    fn from(options: &Options) -> Self {
        copy::<_, core::Options>(options).convert()
    }
}
