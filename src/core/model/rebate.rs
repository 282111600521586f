//! A share of all that is spent with a provider, paid back once a threshold is reached.

use super::{Edge, allowance, tidy};
use serde::{Deserialize, Serialize};

/// What a plan gives one provider: what it spends there, and the demand carried, summed over legs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Volume {
    pub spend: f64,
    pub weight: f64,
}

impl Volume {
    pub fn of(self, by_weight: bool) -> f64 {
        if by_weight { self.weight } else { self.spend }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Tier {
    pub threshold: f64,
    pub share: f64,
    /// Whether the threshold is of weight, and not of spend.
    pub by_weight: bool,
}

impl Tier {
    pub fn is_reached(&self, volume: Volume) -> bool {
        self.threshold <= allowance(Some(volume.of(self.by_weight)))
    }
}

/// One provider's tiers, the least share first.
#[derive(Clone, Debug, PartialEq)]
pub struct Offer {
    pub provider: String,
    pub tiers: Vec<Tier>,
}

impl Offer {
    /// The best tier reached applies, alone.
    fn reached(&self, volume: Volume) -> Option<&Tier> {
        self.tiers.iter().rfind(|tier| tier.is_reached(volume))
    }

    /// Whether a lower price could lose a tier.
    pub fn is_on_spend(&self) -> bool {
        self.tiers.iter().any(|tier| !tier.by_weight)
    }

    pub fn paid_back(&self, volume: Volume) -> f64 {
        self.reached(volume).map_or(0.0, |tier| tier.share * volume.spend)
    }

    pub fn statement(&self, volume: Volume) -> Rebate {
        let reached = self.reached(volume);
        let tier = *reached.unwrap_or(&self.tiers[0]);
        Rebate {
            provider: self.provider.clone(),
            threshold: tier.threshold,
            share: tier.share,
            by_weight: tier.by_weight,
            is_reached: reached.is_some(),
            margin: tidy(tidy(volume.of(tier.by_weight)) - tier.threshold),
            spend: tidy(volume.spend),
            weight: tidy(volume.weight),
            earned: tidy(self.paid_back(volume)),
        }
    }
}

/// Every offer on trial.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rebates {
    pub offers: Vec<Offer>,
    by_edge: Vec<Option<usize>>,
}

impl Rebates {
    pub fn new(offers: Vec<Offer>, edges: &[Edge]) -> Self {
        let of_edge = |edge: &Edge| offers.iter().position(|offer| Some(&offer.provider) == edge.provider.as_ref());
        Self { by_edge: edges.iter().take_while(|_| !offers.is_empty()).map(of_edge).collect(), offers }
    }

    /// The index of the offer that the edge counts toward.
    pub fn on(&self, edge: usize) -> Option<usize> {
        *self.by_edge.get(edge)?
    }

    /// `volumes` has one for each offer.
    pub fn paid_back(&self, volumes: &[Volume]) -> f64 {
        self.offers.iter().zip(volumes).map(|(offer, volume)| offer.paid_back(*volume)).sum()
    }
}

/// Where a plan stands with one provider. The tier is the best that it reaches or, if there is none, the lowest.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Rebate {
    pub provider: String,
    pub threshold: f64,
    pub share: f64,
    pub by_weight: bool,
    pub is_reached: bool,
    /// How far the plan is past the threshold. It is negative if the plan falls short.
    pub margin: f64,
    pub spend: f64,
    pub weight: f64,
    pub earned: f64,
}
