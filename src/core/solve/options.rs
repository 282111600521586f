//! From the options that a user gives to the settings of a run.

use super::formula::{Formula, Name, Part};
use super::methods::{Algorithm, Deposit, Heuristic, METHODS, Method, Update};
use super::settings::{Options, Settings};
use super::{Network, fit};
use crate::core::limits;
use crate::core::text::{Text, fault, nearest, quoted, text};
use crate::{Error, Problem, Result};
use serde::Deserialize;
use serde_json::Value;

const FEWEST_ANTS: u32 = 20;

impl Options {
    /// Fills in what is not given: fitted to the network or, with `fit` off, the method's defaults.
    /// Draws a seed if there is none.
    pub fn settings_for(&self, network: &Network) -> Result<Settings> {
        self.resolved(Some(network))
    }

    /// The same with no network: for options that are complete, or not to be fitted.
    pub fn settings(&self) -> Result<Settings> {
        self.resolved(None)
    }

    pub fn resolved(&self, network: Option<&Network>) -> Result<Settings> {
        let options = Self { fit: self.fit.or(Some(true)), ..self.clone() };
        let settings = options.applied_to(&Settings::of(self.method(), super::fresh_seed()), network)?;
        Ok(fit::unfitted(settings, self, network))
    }

    /// Puts these options in place of some of `settings`. The rest are fitted again only if these ask for it.
    pub fn applied_to(&self, settings: &Settings, network: Option<&Network>) -> Result<Settings> {
        let settings = settings.overridden(self)?;
        Ok(if self.fit == Some(true) { fit::fitted(settings, self, network) } else { settings })
    }

    /// These options, with each of `others` that is given in place of its own.
    pub fn and(&self, others: &Self) -> Self {
        Self::deserialize(Value::Object(self.given().into_iter().chain(others.given()).collect())).unwrap_or_default()
    }

    /// Settings that price at most so many plans. If they are fitted, the ants and all else are fitted to that.
    pub fn settings_within(&self, network: &Network, evaluations: u32) -> Result<Settings> {
        let free = Self { iterations: None, ..self.clone() }.settings_for(network)?;
        let is_open = free.fit && self.ants.is_none() && free.method().fit.is_some_and(|fit| fit.ants.is_none());
        // A colony learns by iterations, so ants are the first thing to do without.
        let fewest = FEWEST_ANTS.min(evaluations.isqrt());
        let ants = if is_open {
            (evaluations / free.iterations).clamp(fewest, limits::ANTS)
        } else {
            free.ants.min(evaluations)
        };
        // There are fewer ants where whole iterations would otherwise leave over a fiftieth of the budget unspent.
        let ants = (1..=ants).rev().find(|ants| evaluations % ants <= evaluations / 50).unwrap_or(1);
        let iterations = (evaluations / ants).clamp(1, limits::ITERATIONS);
        Self { ants: Some(ants.into()), iterations: Some(iterations.into()), ..self.clone() }.settings_for(network)
    }

    /// The options that are given, and that neither the method nor the formulas that replace its parts have a use for.
    pub fn unused(&self) -> Vec<String> {
        let texts = [&self.weight, &self.lay, &self.update];
        let formulas = Part::ALL.map(|part| Formula::parse(part, texts[part as usize].as_ref()?).ok());
        let is_named = |name| formulas.iter().flatten().any(|formula| formula.uses(name));
        let [weighs, lays, updates] = texts.map(Option::is_none);
        let is_used = |name: &str| match (name, self.method().reads(name)) {
            ("algorithm" | "colony" | "time_limit" | "leave_out" | "fit", _) => true,
            ("alpha", true) => weighs || is_named(Name::Alpha),
            ("beta", true) => weighs || is_named(Name::Beta),
            ("delta", reads) => (reads && weighs) || is_named(Name::Delta),
            ("rho", true) => updates || is_named(Name::Rho),
            ("q", true) => lays || is_named(Name::Q) || self.method().update != Update::Evaporate,
            ("w", true) => lays,
            ("deposit", true) => lays || self.deposit == Some(Deposit::ByTask),
            (_, reads) => reads,
        };
        self.given().into_iter().map(|(name, _)| name).filter(|name| !is_used(name)).collect()
    }

    /// A sentence that names the unused options, if there are any.
    pub fn unused_words(&self) -> Option<String> {
        let unused = self.unused();
        let how = if self.weight.is_some() || self.lay.is_some() || self.update.is_some() {
            " with these formulas"
        } else {
            ""
        };
        (!unused.is_empty()).then(|| format!("{}{how} has no use for {}.", self.method().id, unused.join(", ")))
    }

    /// The options that are set, by name.
    pub fn given(&self) -> serde_json::Map<String, Value> {
        let Value::Object(all) = serde_json::json!(self) else { unreachable!("options are a struct") };
        all.into_iter().filter(|(_, value)| !value.is_null()).collect()
    }

    /// Gives options that were stored before colonies had parts the meaning that they had then. Links, saved work and
    /// lessons all come through here.
    pub fn migrated(self) -> Self {
        let Self { algorithm, seed, ants, iterations, alpha, beta, rho, time_limit, local_search, leave_out, .. } =
            self;
        let fit = self.fit.or(Some(false));
        if self.method().is_hybrid {
            // It read no other option.
            return Self {
                algorithm,
                seed,
                ants,
                iterations,
                alpha,
                beta,
                rho,
                time_limit,
                local_search,
                leave_out,
                fit,
                ..Self::default()
            };
        }
        // A textbook colony chose for itself who deposits, except that MAX-MIN could use the best plan so far.
        let is_read = |deposit: &Deposit| {
            self.colony.is_none_or(|colony| colony == super::Textbook::MaxMin && *deposit != Deposit::All)
        };
        Self {
            fit,
            heuristic: Some(Heuristic::Price),
            local_search: Some(false),
            deposit: self.deposit.filter(is_read),
            ..self
        }
    }

    pub fn method(&self) -> &'static Method {
        Method::of(self.algorithm.unwrap_or(Algorithm::Exact), self.colony)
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
                fault!(
                    "There is no such option.", "没有这个选项。";
                    "Did you mean \"{near}\"?", "是否想写 \"{near}\"？"
                )
            };
            Some(Problem::new(Text::verbatim(quoted(key)), cause, remedy))
        });
        Error::check(problems.collect())?;
        Ok(Self::deserialize(value).unwrap_or_default())
    }

    fn allowed(key: &str) -> Text {
        let methods = METHODS.iter().filter(|method| method.colony.is_some() == (key == "colony"));
        let names = methods.map(|method| method.id).collect::<Vec<_>>().join(", ");
        match key {
            "algorithm" | "colony" => text!("Choose one of {names}.", "请从 {names} 中选择。"),
            "deposit" => text!(
                "Choose iteration-best, best-so-far, all or by-task.",
                "请选择 iteration-best、best-so-far、all 或 by-task。"
            ),
            "heuristic" => text!("Choose price or regret.", "请选择 price 或 regret。"),
            "weight" | "lay" | "update" => {
                text!("Give a formula as text, such as \"tau * eta\".", "请以文本给出公式，如 \"tau * eta\"。")
            }
            _ if Self::SWITCHES.contains(&key) => text!("Give true or false.", "请给出 true 或 false。"),
            _ => text!("Give a finite number.", "请给出有限的数字。"),
        }
    }
}
