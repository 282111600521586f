//! The discounts and rebates of a question, in one form however they were asked for.

use super::Variation;
use crate::core::limits::TIER_CHOICES;
use crate::core::model::{Discount, Edge, Instance, InstanceFile, Offer, Rebates, Tier};
use crate::core::text::fault;
use crate::{Error, Result};
use std::collections::{BTreeMap, HashMap};

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Terms {
    /// The discount of each class of edges.
    pub discounts: Vec<Discount>,
    pub pooled: bool,
    /// Its edges are the classes.
    pub rebates: Rebates,
}

impl Terms {
    pub fn are_list_prices(&self) -> bool {
        !self.pooled
            && self.rebates.offers.is_empty()
            && self.discounts.iter().all(|discount| *discount == Discount::NONE)
    }

    /// No plan of up to `tasks` tasks costs less under these than this share of its cost under `other`.
    pub fn least_share_of(&self, other: &Self, tasks: usize) -> f64 {
        if self == other {
            return 1.0;
        } else if self.pooled && !other.pooled {
            return 0.0;
        }
        // Between the counts at which either reaches its floor, the ratio moves one way.
        let least = |(own, other): (&Discount, &Discount)| {
            let floored = |discount: &Discount| (((1.0 - discount.floor) / discount.rate) as usize).min(tasks);
            let counts = [floored(own) + 1, floored(own) + 2, floored(other) + 1, floored(other) + 2, tasks];
            counts
                .map(|count| own.factor(count.min(tasks)) / other.factor(count.min(tasks)))
                .into_iter()
                .fold(1.0, f64::min)
        };
        let shares = self.rebates.offers.iter().flat_map(|offer| &offer.tiers).map(|tier| tier.share);
        (1.0 - shares.fold(0.0, f64::max)) * self.discounts.iter().zip(&other.discounts).map(least).fold(1.0, f64::min)
    }
}

/// Edges of one provider and one discount of their own are a class: no change of terms can tell them apart.
#[derive(Default)]
pub(super) struct Classes {
    /// The instance's discounts, with one bare edge for each class.
    outline: InstanceFile,
    by_edge: Vec<u32>,
    any_pooled: bool,
}

impl Classes {
    pub fn of(file: &InstanceFile) -> Self {
        let (mut edges, mut known) = (Vec::new(), HashMap::new());
        let class = |edge: &Edge| {
            let own = edge.discount.map(|Discount { rate, floor }| [rate, floor].map(f64::to_bits));
            *known.entry((edge.provider.clone(), own)).or_insert_with(|| {
                edges.push(Edge { cost: None, time: None, tariff: None, ..edge.clone() });
                edges.len() as u32 - 1
            })
        };
        let by_edge = file.edges.iter().map(class).collect();
        let outline = InstanceFile { edges, nodes: Vec::new(), tasks: Vec::new(), ..file.clone() };
        Self { outline, by_edge, any_pooled: file.pooled_edges().contains(&true) }
    }

    pub fn class(&self, edge: usize) -> u32 {
        self.by_edge[edge]
    }

    /// Gives the terms that these changes lead to, or `None` if a rate or a floor is out of range.
    pub fn terms(&self, variations: &[Variation]) -> Result<Option<Terms>> {
        let mut outline = self.outline.clone();
        variations
            .iter()
            .filter(|variation| variation.is_of_terms())
            .try_for_each(|terms| terms.apply(&mut outline))?;
        let plain = |given: Discount| {
            let is_valid = [given.rate, given.floor].iter().all(|share| (0.0..=1.0).contains(share));
            is_valid.then_some(if given.factor(2) == 1.0 { Discount::NONE } else { given })
        };
        let discounts: Option<_> = outline.discounts().map(|given| plain(given.unwrap_or(Discount::NONE))).collect();
        let rebates = Rebates::new(self.offers(variations)?, &self.outline.edges);
        Ok(discounts.map(|discounts| Terms { discounts, pooled: self.any_pooled, rebates }))
    }

    /// Several rebates of one provider are its tiers.
    fn offers(&self, variations: &[Variation]) -> Result<Vec<Offer>> {
        let mut all = BTreeMap::<_, Vec<_>>::new();
        for variation in variations {
            if let &Variation::Rebate { ref provider, threshold, share, by_weight } = variation {
                variation.check(&self.outline)?;
                all.entry(provider.clone()).or_default().push(Tier { threshold, share, by_weight });
            }
        }
        if all.values().map(|tiers| 1.0 + tiers.len() as f64).product::<f64>() > TIER_CHOICES as f64 {
            return Err(Error::of(fault!(
                "The rebates' tiers can be combined in more than the limit of {TIER_CHOICES} ways.", "各返利档位的组合超过了 {TIER_CHOICES} 种的上限。";
                "Try fewer carriers at once, or leave out the tiers that are far out of reach.", "请减少同时试算的承运商，或去掉明显达不到的档位。"
            )));
        }
        let offer = |(provider, mut tiers): (String, Vec<Tier>)| {
            tiers.sort_by_key(|tier| {
                (tier.share.to_bits(), tier.by_weight, std::cmp::Reverse(tier.threshold.to_bits()))
            });
            tiers.dedup();
            Offer { provider, tiers }
        };
        Ok(all.into_iter().map(offer).collect())
    }

    pub fn list_prices(&self) -> Terms {
        Terms { discounts: vec![Discount::NONE; self.outline.edges.len()], ..Terms::default() }
    }

    pub fn priced(&self, instance: &Instance, terms: &Terms) -> Instance {
        let discounts = self.by_edge.iter().map(|&class| terms.discounts[class as usize]).collect();
        instance.repriced(discounts, terms.pooled, terms.rebates.offers.clone())
    }
}
