//! What decides a run, and each algorithm's defaults.

use super::RunOptions;
use crate::Result;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
pub enum Algorithm {
    /// The paper's ant colony
    Aco,
    /// The paper's colony with its brake on crowded edges
    Daco,
    /// MAX-MIN Ant System with local search
    Mmas,
    /// The genetic algorithm that the paper compares with
    Ga,
    /// The paper's enumeration of each task's best routes
    Enumeration,
    /// Branch and bound, which proves its answer
    Exact,
}

impl Algorithm {
    pub const ALL: [Self; 6] = [Self::Aco, Self::Daco, Self::Mmas, Self::Ga, Self::Enumeration, Self::Exact];

    pub fn name(self) -> &'static str {
        ["aco", "daco", "mmas", "ga", "enumeration", "exact"][self as usize]
    }

    /// Whether a seed and a number of iterations decide its run.
    pub fn is_random(self) -> bool {
        !matches!(self, Self::Enumeration | Self::Exact)
    }
}

/// The colonies of Dorigo and Stützle, *Ant Colony Optimization* (2004). None has local search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Textbook {
    /// Every ant deposits
    AntSystem,
    /// The best plan so far deposits as well
    Elitist,
    /// The five fittest ants deposit, by rank, and the best plan so far
    Rank,
    /// One ant deposits, and the pheromone stays between two bounds
    MaxMin,
    /// Ant Colony System: ants mostly take the heaviest edge, and wear its trail
    Acs,
}

impl Textbook {
    pub fn name(self) -> &'static str {
        ["ant-system", "elitist", "rank", "max-min", "acs"][self as usize]
    }

    /// The book's α, β and evaporation, in place of the paper's.
    pub(super) fn defaults(self, paper: Settings) -> Settings {
        let (ants, rho) = match self {
            Self::AntSystem | Self::Elitist => (paper.ants, 0.5),
            Self::Rank => (paper.ants, 0.9),
            Self::MaxMin => (paper.ants, 0.98),
            Self::Acs => (10, 0.9),
        };
        Settings { colony: Some(self), alpha: 1.0, beta: 2.0, ants, rho, ..paper }
    }
}

/// Which ants lay pheromone after an iteration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Deposit {
    /// The iteration's fittest ant
    #[serde(alias = "iteration_best")]
    IterationBest,
    /// The fittest ant of the whole run
    #[serde(alias = "best_so_far")]
    BestSoFar,
    /// Every ant that has a plan
    All,
}

/// Everything that decides a run. [`RunOptions`] describes each field.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Settings {
    pub algorithm: Algorithm,
    pub seed: u64,
    pub ants: u32,
    pub iterations: u32,
    pub alpha: f64,
    pub beta: f64,
    pub rho: f64,
    pub q: f64,
    pub initial_pheromone: f64,
    pub delta: f64,
    pub penalty: f64,
    pub deposit: Deposit,
    pub lookahead: bool,
    pub local_search: bool,
    pub time_limit: Option<f64>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub backtrack: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub leave_out: bool,
    /// Whether the figures began as fitted ones. Setting it fits nothing: [`RunOptions::settings_for`] does that.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub fit: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub colony: Option<Textbook>,
}

/// The largest whole number that JavaScript holds exactly.
pub(crate) const LARGEST_SEED: f64 = 9_007_199_254_740_991.0;

impl Settings {
    /// An algorithm's defaults. Those of ACO and DACO are the first row of the paper's Table 1.
    pub fn new(algorithm: Algorithm, seed: u64) -> Self {
        let paper = Self {
            algorithm,
            seed,
            ants: 100,
            iterations: 30,
            alpha: 9.0,
            beta: 3.0,
            rho: 0.9,
            q: 2.0,
            initial_pheromone: 0.3,
            delta: 30.0,
            penalty: 10.0,
            deposit: Deposit::IterationBest,
            lookahead: false,
            local_search: true,
            time_limit: None,
            backtrack: false,
            leave_out: false,
            fit: false,
            colony: None,
        };
        match algorithm {
            Algorithm::Aco | Algorithm::Daco | Algorithm::Ga => paper,
            Algorithm::Mmas => {
                Self { ants: 25, iterations: 150, alpha: 1.0, beta: 4.0, rho: 0.8, lookahead: true, ..paper }
            }
            Algorithm::Enumeration | Algorithm::Exact => Self { time_limit: Some(10.0), ..paper },
        }
    }

    /// These settings, with each option that is given in place of its own.
    pub(crate) fn overridden(&self, options: &RunOptions) -> Result<Self> {
        options.check()?;
        Ok(Self {
            algorithm: options.algorithm.unwrap_or(self.algorithm),
            seed: options.seed.map_or(self.seed, |seed| seed as u64),
            ants: options.ants.map_or(self.ants, |ants| ants as u32),
            iterations: options.iterations.map_or(self.iterations, |iterations| iterations as u32),
            alpha: options.alpha.unwrap_or(self.alpha),
            beta: options.beta.unwrap_or(self.beta),
            rho: options.rho.unwrap_or(self.rho),
            q: options.q.unwrap_or(self.q),
            initial_pheromone: options.initial_pheromone.unwrap_or(self.initial_pheromone),
            delta: options.delta.unwrap_or(self.delta),
            penalty: options.penalty.unwrap_or(self.penalty),
            deposit: options.deposit.unwrap_or(self.deposit),
            lookahead: options.lookahead.unwrap_or(self.lookahead),
            local_search: options.local_search.unwrap_or(self.local_search),
            time_limit: options.time_limit.or(self.time_limit),
            backtrack: options.backtrack.unwrap_or(self.backtrack),
            leave_out: options.leave_out.unwrap_or(self.leave_out),
            fit: options.fit.unwrap_or(self.fit),
            colony: options.colony.or(self.colony),
        })
    }

    /// The textbook colony's name, or else the algorithm's.
    pub fn name(&self) -> &'static str {
        self.colony.map_or(self.algorithm.name(), Textbook::name)
    }

    pub(crate) fn every_ant_deposits(&self) -> bool {
        self.colony
            .map_or(self.deposit == Deposit::All, |colony| matches!(colony, Textbook::AntSystem | Textbook::Elitist))
    }

    /// How many times Q/F an arc can get in one iteration.
    pub(crate) fn deposits_at_most(&self) -> f64 {
        match self.colony {
            Some(Textbook::Elitist) => 2.0 * f64::from(self.ants),
            Some(Textbook::Rank) => 21.0,
            _ if self.every_ant_deposits() => self.ants.into(),
            _ => 1.0,
        }
    }

    /// Refuses settings out of range, however they were made.
    pub fn check(&self) -> Result<()> {
        let numbers = RunOptions {
            algorithm: Some(self.algorithm),
            colony: self.colony,
            seed: Some(self.seed as f64),
            ants: Some(self.ants.into()),
            iterations: Some(self.iterations.into()),
            alpha: Some(self.alpha),
            beta: Some(self.beta),
            rho: Some(self.rho),
            q: Some(self.q),
            initial_pheromone: Some(self.initial_pheromone),
            delta: Some(self.delta),
            penalty: Some(self.penalty),
            time_limit: self.time_limit,
            ..RunOptions::default()
        };
        numbers.check()
    }
}
