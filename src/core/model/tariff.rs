//! Prices by size: so much a tonne, less from a break on, a minimum charge, so much a truck.

use super::{Edge, Measures, TOLERANCE, Task, allowance, larger, smaller};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// One way for a tariff to bill a weight. The cheapest band that has room applies.
#[serde_with::skip_serializing_none]
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Band {
    /// Anything lighter is billed as this much.
    pub min: Option<f64>,
    /// The heaviest consignment that the band takes. It is not the edge's capacity.
    pub max: Option<f64>,
    /// Paid once for a consignment.
    pub base: Option<f64>,
    /// Paid for each unit of weight, or with `per` for each truck.
    pub rate: Option<f64>,
    /// What one truck or container holds. Whole ones are billed, and at least one.
    pub per: Option<f64>,
    /// The least that is paid.
    pub minimum: Option<f64>,
}

impl Band {
    pub const FIELDS: [&str; 6] = ["min", "max", "base", "rate", "per", "minimum"];

    /// Lists the figures in the order of [`Self::FIELDS`].
    pub fn figures(&self) -> [Option<f64>; 6] {
        [self.min, self.max, self.base, self.rate, self.per, self.minimum]
    }

    pub fn from_figures([min, max, base, rate, per, minimum]: [Option<f64>; 6]) -> Self {
        Self { min, max, base, rate, per, minimum }
    }
}

/// A band with its defaults filled in.
#[derive(Clone, Copy, Debug)]
pub struct Terms {
    pub min: f64,
    /// The heaviest consignment that the band takes, tolerance included.
    pub max: f64,
    pub base: f64,
    pub rate: f64,
    pub per: Option<f64>,
    pub minimum: f64,
}

impl Terms {
    /// What the rate is multiplied by: a weight, or a number of trucks.
    pub fn billed(&self, weight: f64) -> f64 {
        let weight = larger(weight, self.min);
        self.per.map_or(weight, |per| larger(1.0, smaller((weight / per * (1.0 - TOLERANCE)).ceil(), f64::MAX)))
    }

    pub fn price(&self, weight: f64) -> f64 {
        larger(self.minimum, self.base + self.rate * self.billed(weight))
    }
}

#[derive(Clone, Debug)]
pub struct Tariff {
    pub bands: Arc<[Terms]>,
    /// The most that one pooled consignment may hold, if there is a limit.
    pub holds: Option<Arc<Measures>>,
}

impl Tariff {
    pub fn new(bands: &[Band]) -> Self {
        let terms = |band: &Band| {
            let [min, _, base, rate, _, minimum] = band.figures().map(Option::unwrap_or_default);
            Terms { min, max: allowance(band.max), base, rate, per: band.per, minimum }
        };
        Self { bands: bands.iter().map(terms).collect(), holds: None }
    }

    /// The same with every price multiplied.
    pub fn scaled(&self, by: f64) -> Self {
        let scaled =
            |&band: &Terms| Terms { base: by * band.base, rate: by * band.rate, minimum: by * band.minimum, ..band };
        Self { bands: self.bands.iter().map(scaled).collect(), holds: self.holds.clone() }
    }

    /// The price of one consignment; infinite if it is too heavy for every band.
    pub fn price(&self, weight: f64) -> f64 {
        self.bands
            .iter()
            .filter(|band| weight <= band.max)
            .fold(f64::INFINITY, |least, band| smaller(least, band.price(weight)))
    }

    /// The index of the band that applies. Of those that tie, one that bills the true weight.
    pub fn band(&self, weight: f64) -> Option<usize> {
        let rank = |index: &usize| (self.bands[*index].price(weight).to_bits(), self.bands[*index].min > weight);
        (0..self.bands.len()).filter(|&index| weight <= self.bands[index].max).min_by_key(rank)
    }

    /// No consignment of up to `heaviest` pays less than this for each unit of its weight.
    pub fn least_rate(&self, heaviest: f64) -> f64 {
        let of_band = |band: &Terms| {
            let most = larger(smaller(heaviest, band.max), f64::MIN_POSITIVE);
            larger(band.minimum / most, band.base / most + band.rate / band.per.unwrap_or(1.0))
                * (1.0 - 2.0 * TOLERANCE)
        };
        self.bands.iter().map(of_band).fold(f64::MAX, smaller)
    }
}

impl Edge {
    /// What the task counts as here, in the tariff and against the capacity.
    pub fn size(&self, task: &Task) -> f64 {
        let counted = self.chargeable.iter().map(|(name, each)| each * task.measure(name));
        if self.chargeable.is_empty() { task.demand.unwrap_or(0.0) } else { counted.fold(0.0, larger) }
    }

    /// The measures in which the task alone is more than one consignment may hold.
    pub fn overfilled_by<'a>(&'a self, task: &'a Task) -> impl Iterator<Item = &'a String> {
        self.holds.iter().filter(|(name, most)| task.measure(name) > allowance(Some(**most))).map(|(name, _)| name)
    }

    /// The subjects on which the edge does not meet the task's need.
    pub fn unmet_needs<'a>(&'a self, task: &'a Task) -> impl Iterator<Item = &'a String> {
        let is_unmet =
            |(subject, need): &(&String, &String)| self.meets.get(*subject).is_some_and(|met| !met.contains(*need));
        task.needs.iter().filter(is_unmet).map(|(subject, _)| subject)
    }

    /// What each task pays alone on the edge: its cost plus the tariff's price. Nothing if the task is not carried.
    pub fn list_prices<'a>(&'a self, tasks: &'a [Task]) -> impl Iterator<Item = Option<f64>> + 'a {
        let tariff = self.tariff.as_deref().map(Tariff::new);
        tasks.iter().map(move |task| self.list_price(tariff.as_ref(), task))
    }

    /// What one task pays alone on the edge, if it is carried. `tariff` is this edge's.
    pub fn list_price(&self, tariff: Option<&Tariff>, task: &Task) -> Option<f64> {
        let weight = self.size(task);
        let has_band = |tariff: &Tariff| tariff.bands.iter().any(|band| weight <= band.max);
        let rated = tariff.map_or(Some(0.0), |tariff| has_band(tariff).then(|| tariff.price(weight)));
        let is_refused = self.unmet_needs(task).chain(self.overfilled_by(task)).next().is_some();
        Some(self.fee(&task.id)? + rated?).filter(|_| !is_refused)
    }
}
