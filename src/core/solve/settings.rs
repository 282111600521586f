//! Every setting of a run, declared once: its help, its default and its range.

use super::formula::{Formula, Part};
use super::methods::{Algorithm, Bonus, Deposit, Heuristic, Method, Textbook};
use crate::core::limits;
use crate::core::text::{Text, fault, quoted, text};
use crate::{Error, Problem, Result};
use serde::{Deserialize, Serialize};
use std::ops::Not;

/// The largest whole number that JavaScript holds exactly.
pub const LARGEST_SEED: f64 = 9_007_199_254_740_991.0;

/// A type that a setting is held in. It is always given as an `f64`, so that a fraction can be refused by name.
trait Number: Copy {
    const IS_WHOLE: bool;
    fn from_given(value: f64) -> Self;
    fn as_given(self) -> Option<f64>;
}

macro_rules! number {
    ($($kind:ty: $is_whole:expr),*) => {$(
        impl Number for $kind {
            const IS_WHOLE: bool = $is_whole;
            fn from_given(value: f64) -> Self { value as Self }
            fn as_given(self) -> Option<f64> { Some(self as f64) }
        }
    )*};
}
number!(u64: true, u32: true, f64: false);

impl<T: Number> Number for Option<T> {
    const IS_WHOLE: bool = T::IS_WHOLE;

    fn from_given(value: f64) -> Self {
        Some(T::from_given(value))
    }

    fn as_given(self) -> Option<f64> {
        self?.as_given()
    }
}

/// An attribute in square brackets goes on the field of `Settings`.
macro_rules! settings {
    (
        numbers { $($(#[$help:meta])* $([$held:meta])? $number:ident: $kind:ty = $default:expr, $range:expr;)* }
        switches { $($(#[$switch_help:meta])* $([$switch_held:meta])? $switch:ident = $is_on:expr;)* }
    ) => {
        /// Settings as a user gives them: each optional, none yet checked.
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
        #[cfg_attr(feature = "cli", derive(clap::Args), command(about = None, long_about = None))]
        #[serde(default)]
        pub struct Options {
            /// How to solve [default: exact]
            #[cfg_attr(feature = "cli", arg(long))]
            pub algorithm: Option<Algorithm>,
            /// With aco, this textbook colony in place of the paper's
            #[cfg_attr(feature = "cli", arg(long))]
            pub colony: Option<Textbook>,
            $($(#[$help])* #[cfg_attr(feature = "cli", arg(long))] pub $number: Option<f64>,)*
            /// Which ants lay pheromone
            #[cfg_attr(feature = "cli", arg(long))]
            pub deposit: Option<Deposit>,
            /// Where η comes from [default: regret, or with --fit=false price]
            #[cfg_attr(feature = "cli", arg(long))]
            pub heuristic: Option<Heuristic>,
            /// A formula for a candidate's weight, such as 'tau^alpha * eta^beta'
            #[cfg_attr(feature = "cli", arg(long, value_name = "FORMULA", allow_hyphen_values = true))]
            pub weight: Option<String>,
            /// A formula for what an ant adds to each of its edges, such as 'if(rank == 1, Q / F, 0)'
            #[cfg_attr(feature = "cli", arg(long, value_name = "FORMULA", allow_hyphen_values = true))]
            pub lay: Option<String>,
            /// A formula for an edge's pheromone in the next iteration, such as 'rho * tau + laid'
            #[cfg_attr(feature = "cli", arg(long, value_name = "FORMULA", allow_hyphen_values = true))]
            pub update: Option<String>,
            $(
                $(#[$switch_help])*
                #[cfg_attr(feature = "cli", arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true"))]
                pub $switch: Option<bool>,
            )*
        }

        /// Everything that decides a run. `Options` describes each field.
        #[derive(Clone, Debug, PartialEq, Serialize)]
        #[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
        pub struct Settings {
            pub algorithm: Algorithm,
            $($(#[$held])? pub $number: $kind,)*
            pub deposit: Deposit,
            pub heuristic: Heuristic,
            $($(#[$switch_held])? pub $switch: bool,)*
            #[serde(default, skip_serializing_if = "Option::is_none")]
            pub colony: Option<Textbook>,
            #[serde(default, skip_serializing_if = "Option::is_none")]
            pub weight: Option<String>,
            #[serde(default, skip_serializing_if = "Option::is_none")]
            pub lay: Option<String>,
            #[serde(default, skip_serializing_if = "Option::is_none")]
            pub update: Option<String>,
        }

        /// The first row of the paper's Table 1.
        impl Default for Settings {
            fn default() -> Self {
                let (algorithm, colony, deposit) = (Algorithm::Aco, None, Deposit::IterationBest);
                Self { algorithm, colony, deposit, heuristic: Heuristic::Price, weight: None, lay: None, update: None, $($number: $default,)* $($switch: $is_on,)* }
            }
        }

        impl Settings {
            /// These settings, with each option that is given in place of its own.
            pub fn overridden(&self, given: &Options) -> Result<Self> {
                check(given.algorithm, given.colony, |name| given.number(name))?;
                let settings = Self {
                    weight: given.weight.clone().or(self.weight.clone()),
                    lay: given.lay.clone().or(self.lay.clone()),
                    update: given.update.clone().or(self.update.clone()),
                    algorithm: given.algorithm.unwrap_or(self.algorithm),
                    colony: given.colony.or(self.colony),
                    deposit: given.deposit.unwrap_or(self.deposit),
                    heuristic: given.heuristic.unwrap_or(self.heuristic),
                    $($number: given.$number.map_or(self.$number, Number::from_given),)*
                    $($switch: given.$switch.unwrap_or(self.$switch),)*
                };
                settings.formulas().map(|_| settings)
            }

            fn own(&self, name: &str) -> Option<f64> {
                match name { $(stringify!($number) => self.$number.as_given(),)* _ => None }
            }

            pub fn set(&mut self, name: &str, value: f64) {
                match name { $(stringify!($number) => self.$number = Number::from_given(value),)* _ => {} }
            }
        }

        impl Options {
            pub fn number(&self, name: &str) -> Option<f64> {
                match name { $(stringify!($number) => self.$number,)* _ => None }
            }

            pub(super) const SWITCHES: &[&str] = &[$(stringify!($switch)),*];
        }

        const RANGES: &[(&str, std::ops::RangeInclusive<f64>, bool)] = &[$((stringify!($number), $range, <$kind>::IS_WHOLE)),*];
    };
}

settings! {
    numbers {
        /// Repeats a run; without it one is drawn and shown
        seed: u64 = 0, 0.0..=LARGEST_SEED;
        /// Plans built in each iteration
        ants: u32 = 100, 1.0..=limits::ANTS as f64;
        /// Length of the run
        iterations: u32 = 30, 1.0..=limits::ITERATIONS as f64;
        /// Trust in pheromone (α)
        alpha: f64 = 9.0, 0.0..=1000.0;
        /// Liking for cheap ways (β)
        beta: f64 = 3.0, 0.0..=1000.0;
        /// Share of the pheromone kept after each iteration (ρ); the textbook's ρ is the share that evaporates, 1 minus this
        rho: f64 = 0.9, 0.0..=1.0;
        /// An ant lays Q divided by its fitness
        q: f64 = 2.0, 0.0..=1e100;
        /// Pheromone on every edge at the start (c)
        initial_pheromone: f64 = 0.3, 1e-100..=1e100;
        /// No edge's pheromone falls below this
        least_pheromone: f64 = 0.0, 0.0..=1e100;
        /// Strength of DACO's brake on crowded edges (δ)
        delta: f64 = 30.0, 0.0..=1e12;
        /// Added to a plan's fitness for each unit of lateness
        penalty: f64 = 10.0, 0.0..=1e100;
        /// For acs: the chance that an ant takes the heaviest candidate outright (q₀)
        [serde(default, skip_serializing_if = "Option::is_none")] q0: Option<f64> = None, 0.0..=1.0;
        /// For acs: how far each step moves its edge's pheromone back to the initial value (ξ)
        [serde(default, skip_serializing_if = "Option::is_none")] xi: Option<f64> = None, 0.0..=1.0;
        /// For rank: the best w − 1 ants lay pheromone, and the best plan so far lays w times
        [serde(default, skip_serializing_if = "Option::is_none")] w: Option<u32> = None, 1.0..=1000.0;
        /// Stop after this many seconds [default: 10 for exact and enumeration, otherwise none]
        time_limit: Option<f64> = None, 0.0..=1e9;
    }
    switches {
        /// Ants avoid edges from which even the fastest way on would be late
        lookahead = false;
        /// Improves each iteration's fittest plan by rerouting tasks [default: only with mmas]
        local_search = false;
        /// An ant at a dead end steps back and chooses again
        backtrack = false;
        /// Plans as many tasks as can be carried, and lists the rest
        [serde(default, skip_serializing_if = "Not::not")] leave_out = false;
        /// Fits each setting that is not given to the instance; --fit=false gives the paper's [default: true]
        fit = false;
    }
}

impl Settings {
    pub fn new(algorithm: Algorithm, seed: u64) -> Self {
        Self::of(Method::of(algorithm, None), seed)
    }

    /// The method's defaults.
    pub(super) fn of(method: &Method, seed: u64) -> Self {
        let &Method { algorithm, colony, defaults, deposit, is_hybrid, .. } = method;
        let heuristic = if is_hybrid { Heuristic::Regret } else { Heuristic::Price };
        let [lookahead, backtrack, local_search] = [is_hybrid; 3];
        let mut settings =
            Self { algorithm, colony, seed, deposit, heuristic, lookahead, backtrack, local_search, ..Self::default() };
        defaults.iter().for_each(|(name, value)| settings.set(name, *value));
        settings
    }

    pub fn method(&self) -> &'static Method {
        Method::of(self.algorithm, self.colony)
    }

    /// The value of a setting, if the method reads it.
    pub fn number(&self, name: &str) -> Option<f64> {
        self.own(name).filter(|_| self.method().reads(name))
    }

    pub fn has_formulas(&self) -> bool {
        self.weight.is_some() || self.lay.is_some() || self.update.is_some()
    }

    /// The weight, lay and update that are given.
    pub fn formulas(&self) -> Result<[Option<Formula>; 3]> {
        if self.has_formulas() && !self.algorithm.takes_formulas() {
            let name = self.algorithm.name();
            return Err(Error::of(fault!(
                "A formula defines a colony, and {name} is not one.", "公式用于定义蚁群，而 {name} 不是蚁群。";
                "Choose the algorithm aco, daco or mmas.", "请选择算法 aco、daco 或 mmas。"
            )));
        }
        let (texts, mut problems) = ([&self.weight, &self.lay, &self.update], Vec::new());
        let parse = |part: Part| {
            Formula::parse(part, texts[part as usize].as_ref()?).map_err(|mistake| problems.push(mistake.problem)).ok()
        };
        let formulas = Part::ALL.map(parse);
        Error::check(problems).map(|()| formulas)
    }

    /// How many times Q/F the best plan so far lays as a bonus.
    pub fn bonus(&self) -> f64 {
        match self.method().bonus {
            Bonus::None => 0.0,
            // The book's e is the number of cities, which is also its number of ants.
            Bonus::Elite => self.ants.into(),
            Bonus::Ranked => self.number("w").unwrap_or(1.0),
        }
    }

    /// How many of the iteration's fittest ants lay. The last lays Q/F, and each before it Q/F more.
    pub fn ranks(&self) -> usize {
        match self.deposit {
            Deposit::All | Deposit::BestSoFar => 0,
            Deposit::IterationBest | Deposit::ByTask => self.number("w").map_or(1, |w| w as usize - 1),
        }
    }

    /// How many times Q/F an arc can get in one iteration.
    pub fn deposits_at_most(&self) -> f64 {
        let ants =
            if self.deposit == Deposit::All { self.ants as usize } else { self.ranks() * (self.ranks() + 1) / 2 };
        (ants as f64 + self.bonus()).max(1.0)
    }

    /// Refuses settings out of range, however they were made.
    pub fn check(&self) -> Result<()> {
        check(Some(self.algorithm), self.colony, |name| self.own(name)).and(self.formulas().map(drop))
    }
}

fn check(algorithm: Option<Algorithm>, colony: Option<Textbook>, number: impl Fn(&str) -> Option<f64>) -> Result<()> {
    let problems = RANGES
        .iter()
        .filter_map(|(name, range, is_whole)| Problem::unless_within(name, number(name)?, range.clone(), *is_whole));
    let misplaced =
        colony.and(algorithm).filter(|algorithm| *algorithm != Algorithm::Aco).map(Algorithm::name).map(|name| {
            Problem::new(
                Text::verbatim(quoted("colony")),
                text!("A textbook colony is a kind of aco, not of {name}.", "教科书中的蚁群属于 aco，而不是 {name}。"),
                text!("Choose the algorithm aco, or leave the colony out.", "请选择算法 aco，或不指定 colony。"),
            )
        });
    Error::check(problems.chain(misplaced).collect())
}
