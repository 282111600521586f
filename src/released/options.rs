use crate::solve::{Algorithm, Deposit, RunOptions, Settings};
use crate::study::contenders_with;
use crate::{Error, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value;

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

/// Copies the fields that both kinds of options have.
macro_rules! shared_fields {
    ($from:expr => $to:ident) => {
        shared_fields!($from => $to: algorithm seed ants iterations alpha beta rho q initial_pheromone delta penalty
            deposit lookahead local_search time_limit)
    };
    ($from:expr => $to:ident: $($field:ident)*) => {{
        let mut options = $to::default();
        $(options.$field = $from.$field;)*
        options
    }};
}

impl From<&Options> for RunOptions {
    fn from(options: &Options) -> Self {
        shared_fields!(options => RunOptions)
    }
}

impl Options {
    /// Fills in the algorithm's defaults, and draws a seed if there is none.
    pub fn settings(&self) -> Result<Settings> {
        RunOptions::from(self).settings()
    }

    /// Reads options from a JSON object, naming any key that is unknown or mistyped.
    pub fn from_json(value: &Value) -> Result<Self> {
        let given = RunOptions::from_json(value)?;
        let held = shared_fields!(given => Options);
        match RunOptions::from(&held) == given {
            true => Ok(held),
            false => Err(Error::outgrown("Options", "RunOptions")),
        }
    }
}

impl Settings {
    /// These settings, with each option that is given in place of its own.
    pub fn with(&self, options: &Options) -> Result<Self> {
        self.overridden(&options.into())
    }
}

/// As [`contenders_for`](crate::study::contenders_for), with nothing fitted.
pub fn contenders(algorithms: &[Algorithm], options: &Options) -> Result<Vec<Settings>> {
    contenders_with(algorithms, &options.into(), RunOptions::settings)
}
