//! The paper's experiment: many seeds of each algorithm on one instance.

use crate::Result;
use crate::core::model::tidy;
use crate::core::solve::{Algorithm, Network, Options, Settings, Solver};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

const MOST_CURVE_POINTS: u32 = 100;

/// The options of each algorithm's first run; run `n` adds `n` to the seed.
///
/// The paper's algorithms share `options`, so each prices the same number of plans. The hybrid is a yardstick, and
/// keeps its own settings unless it runs alone.
pub fn shared_options(algorithms: &[Algorithm], options: &Options) -> Result<Vec<Options>> {
    let seed = Some(options.seed.unwrap_or(1.0));
    let settings = |&algorithm: &Algorithm| {
        let Options { local_search, time_limit, .. } = *options;
        let untuned = Options { local_search, time_limit, ..Options::default() };
        let given = if algorithm == Algorithm::Mmas && algorithms.len() > 1 { untuned } else { options.clone() };
        let colony = options.colony.filter(|_| algorithm == Algorithm::Aco);
        let given =
            if algorithm.takes_formulas() { given } else { Options { weight: None, lay: None, update: None, ..given } };
        Options { algorithm: Some(algorithm), colony, seed, ..given }
    };
    let colony = algorithms.iter().copied().find(|algorithm| algorithm.takes_formulas());
    let has_formulas = options.weight.is_some() || options.lay.is_some() || options.update.is_some();
    let algorithm = options.algorithm.or(colony.filter(|_| has_formulas && options.colony.is_none()));
    let algorithm = algorithm.or(options.colony.map(|_| Algorithm::Aco));
    Options { algorithm, ..options.clone() }.settings().map(|_| algorithms.iter().map(settings).collect())
}

/// One run's result.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Trial {
    pub seed: u64,
    pub cost: Option<f64>,
    pub seconds: f64,
    /// The best cost so far at evenly spaced iterations; empty for an algorithm that has none.
    pub curve: Vec<(u32, Option<f64>)>,
}

impl Trial {
    /// Makes run number `run` of a contender. Gives nothing if `stop` says so first.
    pub fn run(network: &Arc<Network>, first: &Settings, run: u32, stop: impl Fn() -> bool) -> Result<Option<Self>> {
        let seed = (first.seed + u64::from(run)) % (1 << 53);
        let mut solver = Solver::new(network.clone(), Settings { seed, ..first.clone() })?;
        let (spacing, mut curve) = (first.iterations.div_ceil(MOST_CURVE_POINTS), Vec::new());
        while !solver.done() {
            if stop() {
                return Ok(None);
            }
            solver.step();
            if first.algorithm.is_random() && ((solver.iteration() - 1).is_multiple_of(spacing) || solver.done()) {
                curve.push((solver.iteration(), solver.best_cost()));
            }
        }
        solver.check_formulas()?;
        Ok(Some(Self { seed, cost: solver.best_cost(), seconds: solver.seconds(), curve }))
    }
}

/// One line of the paper's table. Costs are over the runs that found a plan.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Summary {
    pub algorithm: Algorithm,
    pub runs: usize,
    pub runs_with_plan: usize,
    pub best: Option<f64>,
    pub worst: Option<f64>,
    pub mean: Option<f64>,
    /// The sample standard deviation, which is 0 for one run.
    pub std_dev: Option<f64>,
    /// The mean time of one run.
    pub seconds: f64,
    /// By what share the mean exceeds the proven optimum.
    pub gap: Option<f64>,
    pub runs_at_optimum: Option<usize>,
    /// The mean of the best cost so far. It begins once all those runs have a plan, so that it never rises.
    pub curve: Vec<(u32, f64)>,
}

impl Summary {
    pub fn new(algorithm: Algorithm, trials: &[Trial], optimum: Option<f64>) -> Self {
        let planned: Vec<_> = trials.iter().filter(|trial| trial.cost.is_some()).collect();
        let costs = || planned.iter().filter_map(|trial| trial.cost);
        let count = planned.len() as f64;
        let mean = costs().map(|cost| cost / count).reduce(|a, b| a + b).map(tidy);
        // `hypot` sums squares without overflow.
        let spread =
            |mean: f64| costs().fold(0.0, |sum, cost| libm::hypot(sum, cost - mean)) / (count - 1.0).max(1.0).sqrt();
        let mean_at = |(point, &(iteration, _)): (usize, &(u32, _))| {
            let shares =
                planned.iter().map(|trial| Some(trial.curve.get(point).map_or(trial.cost, |at| at.1)? / count));
            Some((iteration, tidy(shares.sum::<Option<f64>>()?)))
        };
        let longest = planned.iter().map(|trial| &trial.curve[..]).max_by_key(|curve| curve.len()).unwrap_or_default();
        Self {
            algorithm,
            runs: trials.len(),
            runs_with_plan: planned.len(),
            best: costs().reduce(f64::min),
            worst: costs().reduce(f64::max),
            mean,
            std_dev: mean.map(spread).map(tidy),
            seconds: trials.iter().map(|trial| trial.seconds).sum::<f64>() / trials.len().max(1) as f64,
            gap: mean.zip(optimum).and_then(|(mean, optimum)| gap(mean, optimum)),
            runs_at_optimum: optimum.map(|optimum| costs().filter(|&cost| gap(cost, optimum) == Some(0.0)).count()),
            curve: longest.iter().enumerate().filter_map(mean_at).collect(),
        }
    }
}

/// The share by which `cost` exceeds `optimum`, or `None` if that is infinite.
pub fn gap(cost: f64, optimum: f64) -> Option<f64> {
    if cost <= optimum * (1.0 + 1e-10) { Some(0.0) } else { (optimum > 0.0).then(|| tidy(cost / optimum - 1.0)) }
}
