//! Who takes part in an experiment: the grid of a sweep, the budget, and tuning. The caller makes the runs.

use super::Trial;
use crate::core::solve::{Network, Options, Random, Settings};
use crate::core::text::{fault, quoted};
use crate::{Error, Result};
use serde::{Deserialize, Deserializer, Serialize};

const MOST_CONTENDERS: usize = 1_000;
const MOST_CANDIDATES: u32 = 1_000;
/// Tuning runs each candidate this many times.
const TUNING_RUNS: u32 = 5;
/// Tuning adds this to the seed, so that it shares no seed with the runs that are judged.
const SEEDS_APART: u64 = 1_000_000_000;

#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ExperimentDesign {
    /// Each contender's name and options.
    pub contenders: Vec<(String, Options)>,
    pub sweeps: Vec<SweptOption>,
    pub runs: u32,
    /// How many plans each run may price, if that is to be the same for all.
    pub evaluations: Option<u32>,
    /// How many settings each entrant may try before it is judged.
    pub tuning: Option<u32>,
}

#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct SweptOption {
    pub option: String,
    /// Each value as it was written, and the options that set it.
    pub values: Vec<(String, Options)>,
}

/// One contender at one point of the grid.
#[derive(Clone, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Entrant {
    /// The contender's name in the design. `name` adds the values that are swept.
    pub contender: String,
    pub name: String,
    /// The settings of the first run. Run `n` adds `n` to the seed.
    #[serde(deserialize_with = "read_settings")]
    pub settings: Settings,
    /// The options that tuning chooses.
    pub tuned: Vec<String>,
    /// How many runs are to be made. An algorithm that draws nothing runs once.
    pub runs: u32,
    pub trials: Vec<Trial>,
}

/// Reads settings as options, so that they are checked.
fn read_settings<'a, D: Deserializer<'a>>(deserializer: D) -> Result<Settings, D::Error> {
    Options::deserialize(deserializer)?.settings().map_err(serde::de::Error::custom)
}

impl ExperimentDesign {
    /// Lists each entrant's contender, name and options. A contender that does not read a swept option is listed once.
    pub fn grid(&self) -> Result<Vec<(&str, String, Options)>> {
        let mut all: Vec<_> = self.contenders.iter().map(|(name, own)| (&**name, name.clone(), own.clone())).collect();
        for SweptOption { option, values } in &self.sweeps {
            if !all.iter().any(|(.., options)| options.method().reads(option)) {
                let option = quoted(option);
                return Err(Error::of(fault!(
                    "No contender reads {option}.", "没有参赛者使用 {option}。";
                    "Sweep another option.", "请扫描其他选项。"
                )));
            }
            for (contender, name, options) in std::mem::take(&mut all) {
                let vary =
                    |(value, change): &(_, _)| (contender, format!("{name} {option}={value}"), options.and(change));
                match options.method().reads(option) {
                    true => all.extend(values.iter().map(vary)),
                    false => all.push((contender, name, options)),
                }
            }
            if all.len() > MOST_CONTENDERS {
                return Err(Error::of(fault!(
                    "That is past the limit of {MOST_CONTENDERS} contenders.", "超出了 {MOST_CONTENDERS} 个参赛者的上限。";
                    "Give fewer values.", "请减少取值。"
                )));
            }
        }
        // An algorithm or a value that is listed twice must not be judged against itself.
        let mut seen = std::collections::HashSet::new();
        all.retain(|(_, name, _)| seen.insert(name.clone()));
        Ok(all)
    }

    /// Returns each entrant with its candidates for tuning. Run those first, and give them to [`Entrant::tune`].
    pub fn enter(&self, network: &Network) -> Result<Vec<(Entrant, Vec<Entrant>)>> {
        let enter = |(contender, name, options): (&str, String, Options)| {
            let within = |most| options.settings_within(network, most);
            let settings = self.evaluations.map_or_else(|| options.settings_for(network), within)?;
            let (runs, tuning) = if settings.algorithm.is_random() { (self.runs, self.tuning) } else { (1, None) };
            let is_open = |name: &&str| {
                tuning.is_some() && settings.method().reads(name) && self.sweeps.iter().all(|one| one.option != *name)
            };
            let tuned =
                tuning_ranges(&settings).map(|(name, _)| name).into_iter().filter(is_open).map(Into::into).collect();
            let entrant = Entrant { contender: contender.into(), name, settings, tuned, runs, trials: Vec::new() };
            let candidates = entrant.candidates(tuning.unwrap_or(0).min(MOST_CANDIDATES));
            Ok((entrant, candidates))
        };
        self.grid()?.into_iter().map(enter).collect()
    }
}

/// Each option that tuning may choose, with the least and the most that it draws. For ρ, it draws what evaporates.
fn tuning_ranges(given: &Settings) -> [(&'static str, [f64; 2]); 6] {
    [
        ("alpha", [0.5, 10.0]),
        ("beta", [0.2, 10.0]),
        ("rho", [0.01, 0.5]),
        ("q", [0.1 * given.q, 10.0 * given.q]),
        ("delta", [1.0, 300.0]),
        ("penalty", [0.1 * given.penalty, 10.0 * given.penalty]),
    ]
}

impl Entrant {
    /// The first candidate has the entrant's own settings, and the others are drawn. All price as many plans.
    fn candidates(&self, count: u32) -> Vec<Self> {
        let (mut random, seed) = (Random::new(1), (self.settings.seed + SEEDS_APART) % (1 << 53));
        let candidate = |number: u32| {
            let mut settings = Settings { seed, ..self.settings.clone() };
            for (name, [least, most]) in tuning_ranges(&self.settings) {
                let drawn = least * libm::pow(most / least.max(f64::MIN_POSITIVE), random.unit());
                let value = if name == "rho" { 1.0 - drawn } else { drawn.min(1e100) };
                if number > 0 && self.tuned.iter().any(|open| open == name) {
                    settings.set(name, format!("{value:.2e}").parse().unwrap_or(value));
                }
            }
            Self { settings, runs: TUNING_RUNS, ..self.clone() }
        };
        (0..count).map(candidate).collect()
    }

    /// Takes the settings of the candidate that found a plan most often, or of the cheapest among those.
    pub fn tune(&mut self, candidates: &[Self]) {
        let score = |candidate: &&Self| {
            let mut costs: Vec<_> = candidate.trials.iter().filter_map(|trial| trial.cost).collect();
            // Runs end in any order, and the order of a sum could break a tie.
            costs.sort_by(f64::total_cmp);
            (std::cmp::Reverse(costs.len()), costs.iter().sum::<f64>().to_bits())
        };
        if let Some(best) = candidates.iter().min_by_key(score) {
            self.settings = Settings { seed: self.settings.seed, ..best.settings.clone() };
        }
    }
}
