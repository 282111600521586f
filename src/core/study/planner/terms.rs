//! The discounts of a question, in one form however they were asked for.

use super::Variation;
use crate::Result;
use crate::core::model::{Discount, Edge, Instance, InstanceFile};
use std::collections::HashMap;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Terms {
    /// The discount of each class of edges.
    pub discounts: Vec<Discount>,
    pub pooled: bool,
}

impl Terms {
    pub fn are_list_prices(&self) -> bool {
        !self.pooled && self.discounts.iter().all(|discount| *discount == Discount::NONE)
    }

    /// No plan of up to `tasks` tasks costs less under these than this share of its cost under `other`.
    pub fn least_share_of(&self, other: &Self, tasks: usize) -> f64 {
        if self.pooled && !other.pooled {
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
        self.discounts.iter().zip(&other.discounts).map(least).fold(1.0, f64::min)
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
        Ok(discounts.map(|discounts| Terms { discounts, pooled: self.any_pooled }))
    }

    pub fn list_prices(&self) -> Terms {
        Terms { discounts: vec![Discount::NONE; self.outline.edges.len()], pooled: false }
    }

    pub fn priced(&self, instance: &Instance, terms: &Terms) -> Instance {
        instance.repriced(self.by_edge.iter().map(|&class| terms.discounts[class as usize]).collect(), terms.pooled)
    }
}
