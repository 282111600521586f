//! Prices by size: so much a tonne, less from a break on, a minimum charge, so much a truck.

use super::{EdgeRecord, TOLERANCE, Task, allowance, larger, smaller};
use serde::{Deserialize, Serialize};

/// One way for a tariff to bill a weight. The cheapest band that has room applies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Band {
    /// Anything lighter is billed as this much.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min: Option<f64>,
    /// The heaviest consignment that the band takes. It is not the edge's capacity.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max: Option<f64>,
    /// Paid once for a consignment.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub base: Option<f64>,
    /// Paid for each unit of weight, or with `per` for each truck.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rate: Option<f64>,
    /// What one truck or container holds. Whole ones are billed, and at least one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub per: Option<f64>,
    /// The least that is paid.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub minimum: Option<f64>,
}

impl Band {
    pub(crate) const FIELDS: [&str; 6] = ["min", "max", "base", "rate", "per", "minimum"];

    /// In the order of [`Self::FIELDS`].
    pub(crate) fn figures(&self) -> [Option<f64>; 6] {
        [self.min, self.max, self.base, self.rate, self.per, self.minimum]
    }

    pub(crate) fn from_figures([min, max, base, rate, per, minimum]: [Option<f64>; 6]) -> Self {
        Self { min, max, base, rate, per, minimum }
    }
}

/// A band with its defaults filled in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Terms {
    pub min: f64,
    /// `max`, tolerance included.
    pub room: f64,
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
pub(crate) struct Tariff(pub Box<[Terms]>);

impl Tariff {
    pub fn new(bands: &[Band]) -> Self {
        let terms = |band: &Band| {
            let [min, _, base, rate, _, minimum] = band.figures().map(Option::unwrap_or_default);
            Terms { min, room: allowance(band.max), base, rate, per: band.per, minimum }
        };
        Self(bands.iter().map(terms).collect())
    }

    /// The price of one consignment; infinite if it is too heavy for every band.
    pub fn price(&self, weight: f64) -> f64 {
        self.0
            .iter()
            .filter(|band| weight <= band.room)
            .fold(f64::INFINITY, |least, band| smaller(least, band.price(weight)))
    }

    /// The place of the band that applies. Of those that tie, one that bills the true weight.
    pub fn band(&self, weight: f64) -> Option<usize> {
        let rank = |place: &usize| (self.0[*place].price(weight).to_bits(), self.0[*place].min > weight);
        (0..self.0.len()).filter(|&place| weight <= self.0[place].room).min_by_key(rank)
    }

    /// What tasks whose tariff prices sum to `apart` save by being billed as one consignment of `weight`.
    pub fn saving(&self, apart: f64, weight: f64) -> f64 {
        larger(apart - self.price(weight), 0.0)
    }

    /// One task's part of that: in proportion to its tariff price, so that none pays more than it would alone.
    pub fn share_of_saving(&self, demand: f64, apart: f64, weight: f64) -> f64 {
        if apart > 0.0 { self.price(demand) * (self.saving(apart, weight) / apart) } else { 0.0 }
    }

    /// At most what a task of this demand saves in a consignment of up to `heaviest`, if that is shared by weight.
    pub fn most_saved(&self, demand: f64, heaviest: f64) -> f64 {
        larger(self.price(demand) - demand * self.least_rate(heaviest), 0.0)
    }

    /// No consignment of up to `heaviest` pays less than this for each unit of its weight.
    pub fn least_rate(&self, heaviest: f64) -> f64 {
        let of_band = |band: &Terms| {
            let most = larger(smaller(heaviest, band.room), f64::MIN_POSITIVE);
            larger(band.minimum / most, band.base / most + band.rate / band.per.unwrap_or(1.0))
                * (1.0 - 2.0 * TOLERANCE)
        };
        self.0.iter().map(of_band).fold(f64::MAX, smaller)
    }
}

impl EdgeRecord {
    /// What each task pays alone on the edge: its cost plus the tariff's price. Nothing if the task is not carried.
    pub(crate) fn list_prices<'a>(&'a self, tasks: &'a [Task]) -> impl Iterator<Item = Option<f64>> + 'a {
        let tariff = self.tariff.as_deref().map(Tariff::new);
        tasks.iter().map(move |task| self.list_price(tariff.as_ref(), task))
    }

    /// The same for one task. `tariff` is this edge's.
    pub(crate) fn list_price(&self, tariff: Option<&Tariff>, task: &Task) -> Option<f64> {
        let weight = task.demand.unwrap_or(0.0);
        let has_band = |tariff: &Tariff| tariff.0.iter().any(|band| weight <= band.room);
        let rated = tariff.map_or(Some(0.0), |tariff| has_band(tariff).then(|| tariff.price(weight)));
        Some(self.fee(&task.id)? + rated?)
    }
}
