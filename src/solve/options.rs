//! What a user may set, and within what ranges.

use super::{Algorithm, Deposit, LARGEST_SEED, Network, Settings, Textbook, fit};
use crate::text::{Text, nearest, quoted, text};
use crate::{Error, Problem, Result, limits};
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// Settings as a user gives them: each optional, none yet checked.
///
/// ```
/// use antlane::solve::{Algorithm, Network, RunOptions, Solver};
/// use antlane::{format::json, model::Instance};
///
/// let network = Network::new(Instance::new(json::read(include_bytes!("../../examples/staged-7.json"))?)?);
/// let mut options = RunOptions::default();
/// (options.algorithm, options.fit) = (Some(Algorithm::Daco), Some(true));
/// let settings = options.settings_for(&network)?;
/// assert!(Solver::new(network, settings)?.run().cost.is_some());
/// # Ok::<(), antlane::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "Options"))]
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

impl RunOptions {
    /// Fills in what is not given: fitted to the network if `fit` is on, and otherwise the algorithm's defaults.
    /// Draws a seed if there is none.
    pub fn settings_for(&self, network: &Network) -> Result<Settings> {
        self.applied_to(&self.defaults(), Some(network))
    }

    /// The same, starting from other settings.
    pub(crate) fn applied_to(&self, settings: &Settings, network: Option<&Network>) -> Result<Settings> {
        match self.fit {
            Some(true) => fit::fitted(settings, network).overridden(self),
            _ => settings.overridden(self),
        }
    }

    /// The same with no network: for options that are complete, or not to be fitted.
    pub(crate) fn settings(&self) -> Result<Settings> {
        self.applied_to(&self.defaults(), None)
    }

    /// The names of the options that are to be fitted, and cannot be without an instance.
    #[cfg(all(target_arch = "wasm32", not(feature = "tables")))]
    pub(crate) fn awaiting_instance(&self) -> impl Iterator<Item = &'static str> {
        let given = serde_json::to_value(self).unwrap_or_default();
        let fitted = if self.fit == Some(true) { fit::from_instance(self.defaults().algorithm) } else { &[] };
        fitted.iter().copied().filter(move |name| given[name].is_null())
    }

    fn defaults(&self) -> Settings {
        let usual = if self.colony.is_some() { Algorithm::Aco } else { Algorithm::Exact };
        let settings = Settings::new(self.algorithm.unwrap_or(usual), super::fresh_seed());
        self.colony.map_or(settings.clone(), |colony| colony.defaults(settings))
    }

    /// Reads options from a JSON object, naming any key that is unknown or mistyped.
    pub fn from_json(value: &Value) -> Result<Self> {
        let known = serde_json::to_value(Self::default()).unwrap_or_default();
        let (Value::Object(known), Value::Object(given)) = (&known, value) else {
            let remedy =
                text!("Write them as {{\"algorithm\": \"daco\"}}.", "请写成 {{\"algorithm\": \"daco\"}} 的形式。");
            return Err(Error::new(Text::default(), text!("The options are not an object.", "选项不是对象。"), remedy));
        };
        let problems = given.iter().filter_map(|(key, value)| {
            let (cause, remedy) = if known.contains_key(key) {
                Self::deserialize(&serde_json::json!({ key: value })).err()?;
                (text!("{value} is not allowed.", "不能为 {value}。"), Self::allowed(key))
            } else {
                let near = nearest(key, known.keys().map(String::as_str)).unwrap_or_default();
                (
                    text!("There is no such option.", "没有这个选项。"),
                    text!("Did you mean \"{near}\"?", "是否想写 \"{near}\"？"),
                )
            };
            Some(Problem::new(Text::verbatim(quoted(key)), cause, remedy))
        });
        Error::check(problems.collect())?;
        Ok(Self::deserialize(value).unwrap_or_default())
    }

    fn allowed(key: &str) -> Text {
        let algorithms = Algorithm::ALL.map(Algorithm::name).join(", ");
        match key {
            "algorithm" => text!("Choose one of {algorithms}.", "请从 {algorithms} 中选择。"),
            "colony" => text!(
                "Choose ant-system, elitist, rank, max-min or acs.",
                "请选择 ant-system、elitist、rank、max-min 或 acs。"
            ),
            "deposit" => {
                text!("Choose iteration-best, best-so-far or all.", "请选择 iteration-best、best-so-far 或 all。")
            }
            "lookahead" | "backtrack" | "fit" | "leave_out" | "local_search" => {
                text!("Give true or false.", "请给出 true 或 false。")
            }
            _ => text!("Give a finite number.", "请给出有限的数字。"),
        }
    }

    pub(super) fn check(&self) -> Result<()> {
        const WHOLE: bool = true;
        let ranges = [
            ("seed", self.seed, 0.0, LARGEST_SEED, WHOLE),
            ("ants", self.ants, 1.0, limits::ANTS.into(), WHOLE),
            ("iterations", self.iterations, 1.0, limits::ITERATIONS.into(), WHOLE),
            ("alpha", self.alpha, 0.0, 1000.0, !WHOLE),
            ("beta", self.beta, 0.0, 1000.0, !WHOLE),
            ("rho", self.rho, 0.0, 1.0, !WHOLE),
            ("q", self.q, 0.0, 1e100, !WHOLE),
            ("initial_pheromone", self.initial_pheromone, 1e-100, 1e100, !WHOLE),
            ("delta", self.delta, 0.0, 1e12, !WHOLE),
            ("penalty", self.penalty, 0.0, 1e100, !WHOLE),
            ("time_limit", self.time_limit, 0.0, 1e9, !WHOLE),
        ];
        let problems = ranges
            .into_iter()
            .filter_map(|(name, value, least, most, whole)| Problem::unless_within(name, value?, least..=most, whole));
        let misplaced =
            self.colony.and(self.algorithm).filter(|algorithm| *algorithm != Algorithm::Aco).map(|algorithm| {
                let name = algorithm.name();
                Problem::new(
                    Text::verbatim(quoted("colony")),
                    text!(
                        "A textbook colony is a kind of aco, not of {name}.",
                        "教科书中的蚁群属于 aco，而不是 {name}。"
                    ),
                    text!("Choose the algorithm aco, or leave the colony out.", "请选择算法 aco，或不指定 colony。"),
                )
            });
        Error::check(problems.chain(misplaced).collect())
    }
}
