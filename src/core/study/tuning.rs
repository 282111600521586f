//! The same search for better settings, for each contender of an experiment.

use super::Trial;
use crate::core::solve::{Random, Settings};

/// Each candidate is tried so often, on seeds so far from those that judge it.
pub const TUNING_RUNS: u32 = 5;
const SEEDS_APART: u64 = 1_000_000_000;

/// The settings as given, and then others drawn at random. Each prices as many plans, and leaves the `fixed` options be.
pub fn candidates(given: &Settings, count: u32, fixed: &[String]) -> Vec<Settings> {
    let (mut random, seed) = (Random::new(1), (given.seed + SEEDS_APART) % (1 << 53));
    let candidate = |number: u32| {
        let mut settings = Settings { seed, ..given.clone() };
        let mut between = |least: f64, most: f64| least * libm::pow(most / least, random.unit());
        let drawn = [
            ("alpha", between(0.5, 10.0)),
            ("beta", between(0.2, 10.0)),
            ("rho", 1.0 - between(0.01, 0.5)),
            ("q", given.q * between(0.1, 10.0)),
            ("delta", between(1.0, 300.0)),
            ("penalty", given.penalty * between(0.1, 10.0)),
        ];
        let is_open = |name: &str| number > 0 && given.method().reads(name) && fixed.iter().all(|other| other != name);
        for (name, value) in drawn.into_iter().filter(|(name, _)| is_open(name)) {
            settings.set(name, format!("{:.2e}", value.min(1e100)).parse().unwrap_or(value));
        }
        settings
    };
    (0..if given.algorithm.is_random() { count.max(1) } else { 1 }).map(candidate).collect()
}

/// The candidate whose runs most often found a plan, and then the cheapest, with the seed that it was given.
pub fn tuned(given: &Settings, tried: &[(Settings, Vec<Trial>)]) -> Settings {
    let score = |trials: &[Trial]| {
        let costs = || trials.iter().filter_map(|trial| trial.cost);
        (TUNING_RUNS as usize - costs().count().min(TUNING_RUNS as usize), costs().sum::<f64>().to_bits())
    };
    let best = tried.iter().min_by_key(|(_, trials)| score(trials));
    Settings { seed: given.seed, ..best.map_or(given, |(settings, _)| settings).clone() }
}
