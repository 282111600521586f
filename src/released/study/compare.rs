use crate::Result;
use crate::core::study as core;
use crate::released::convert::{Convert, both_ways, copy, copy_all, from_core};
use crate::released::solve::{Algorithm, Network, Options, RunOptions, Settings};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

pub use core::gap;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub seed: u64,
    pub cost: Option<f64>,
    pub seconds: f64,
    pub curve: Vec<(u32, Option<f64>)>,
}
both_ways!(Trial = core::Trial { seed, cost, seconds, curve });

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Summary {
    pub algorithm: Algorithm,
    pub runs: usize,
    pub runs_with_plan: usize,
    pub best: Option<f64>,
    pub worst: Option<f64>,
    pub mean: Option<f64>,
    pub std_dev: Option<f64>,
    pub seconds: f64,
    pub gap: Option<f64>,
    pub runs_at_optimum: Option<usize>,
    pub curve: Vec<(u32, f64)>,
}
from_core!(
    Summary = core::Summary {
        algorithm,
        runs,
        runs_with_plan,
        best,
        worst,
        mean,
        std_dev,
        seconds,
        gap,
        runs_at_optimum,
        curve
    }
);

pub fn contenders_for(network: &Network, algorithms: &[Algorithm], options: &RunOptions) -> Result<Vec<Settings>> {
    core::contenders(Some(&network.core), &copy_all(algorithms), &copy(options)).convert()
}

pub fn contenders(algorithms: &[Algorithm], options: &Options) -> Result<Vec<Settings>> {
    core::contenders(None, &copy_all(algorithms), &copy(options)).convert()
}

impl Trial {
    pub fn run(network: &Arc<Network>, first: &Settings, run: u32, stop: impl Fn() -> bool) -> Result<Option<Self>> {
        core::Trial::run(&network.core, &first.core(), run, stop).convert()
    }
}

impl Summary {
    pub fn new(algorithm: Algorithm, trials: &[Trial], optimum: Option<f64>) -> Self {
        core::Summary::new(algorithm.convert(), &copy_all(trials), optimum).convert()
    }
}
