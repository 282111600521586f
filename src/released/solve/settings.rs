use super::Options;
use crate::Result;
use crate::core::solve as core;
use crate::released::convert::{Convert, both_ways, copy, same_variants};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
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
same_variants!(Algorithm = core::Algorithm { Aco, Daco, Mmas, Ga, Enumeration, Exact });

/// The colonies of Dorigo and Stützle, *Ant Colony Optimization* (2004). None has local search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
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
same_variants!(Textbook = core::Textbook { AntSystem, Elitist, Rank, MaxMin, Acs });

/// Which ants lay pheromone after an iteration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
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
same_variants!(Deposit = core::Deposit { IterationBest, BestSoFar, All });

#[derive(Clone, Debug, PartialEq, Serialize)]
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
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub fit: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub colony: Option<Textbook>,
}
both_ways!(
    Settings = core::Settings {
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
        time_limit,
        backtrack,
        leave_out,
        fit,
        colony
    }
);

impl Algorithm {
    pub const ALL: [Self; 6] = [Self::Aco, Self::Daco, Self::Mmas, Self::Ga, Self::Enumeration, Self::Exact];

    pub fn name(self) -> &'static str {
        core::Algorithm::name(self.convert())
    }

    pub fn is_random(self) -> bool {
        core::Algorithm::is_random(self.convert())
    }
}

impl Textbook {
    pub fn name(self) -> &'static str {
        core::Method::of(core::Algorithm::Aco, Some(self.convert())).id
    }
}

impl Settings {
    pub(in crate::released) fn core(&self) -> core::Settings {
        copy(self)
    }

    pub fn new(algorithm: Algorithm, seed: u64) -> Self {
        core::Settings::new(algorithm.convert(), seed).convert()
    }

    pub fn name(&self) -> &'static str {
        self.core().method().id
    }

    pub fn check(&self) -> Result<()> {
        self.core().check()
    }

    pub fn with(&self, options: &Options) -> Result<Self> {
        self.core().overridden(&copy(options)).convert()
    }
}
