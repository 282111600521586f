//! Which provider's terms are worth pressing, and what an unused edge would have to charge.

use super::{Difference, Planner, Variation, and, saving};
use crate::Result;
use crate::core::model::{Bill, Instance, Offer, Plan, Table, tidy};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

/// A price cut takes this share off, and a concession adds this much to the rate.
const CONCESSION: f64 = 0.05;
/// Only this many providers get a price cut, because each needs a copy of the instance.
const MOST_CUTS: usize = 30;
const MOST_SEARCHES: usize = 30;
/// Under a rebate on spend, an edge may pay at one price and not at a lower one. The search then starts at each of these.
const STARTING_FACTORS: [f64; 6] = [0.0, 0.25, 0.5, 0.7, 0.85, 0.95];

/// What five more points of discount from one provider would save.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Bargain {
    pub provider: String,
    /// What the best plan pays it now.
    pub paid: f64,
    /// What five points more on its rate save with no change of route. No gap bears on this.
    pub on_same_routes: f64,
    /// What it saves, with rerouting, to have five points more on its rate.
    pub with_rate: Difference,
    /// The same with five points off its floor too. That matters where the floor is already reached.
    pub with_floor: Difference,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct EntryPrice {
    /// The edge enters the best plan below this share of its list prices. It is `None` if the edge would not enter for free.
    pub factor: Option<f64>,
    /// The tasks that would then take it, and its list price for each.
    pub prices: Vec<(String, f64)>,
    pub proven: bool,
}

/// What 5% off all of one provider's prices would save.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct PriceCut {
    pub provider: String,
    /// What the best plan pays it now.
    pub paid: f64,
    pub on_same_routes: f64,
    pub rerouted: Difference,
}

impl Planner {
    /// The providers that the plan uses come first, since they are the likeliest to matter.
    fn providers(&self, bill: &Bill) -> Vec<String> {
        let in_use = bill.providers.iter().map(|share| &share.provider);
        let (named, mut seen) = (in_use.chain(self.document.edges.iter().map(|edge| &edge.provider)), HashSet::new());
        named.flatten().filter(|provider| seen.insert(*provider)).cloned().collect()
    }

    /// Lists the most rewarding cut first. Under a rebate a cut may cost money, by taking the spend below the threshold.
    pub fn price_cuts(&mut self, base: &[Variation]) -> Result<Vec<PriceCut>> {
        let (Some(bill), mut cuts) = (self.solve(base)?.best, Vec::new()) else { return Ok(Vec::new()) };
        for provider in self.providers(&bill).into_iter().take(MOST_CUTS) {
            let cut = and(base, Variation::ScaleProvider { provider: provider.clone(), factor: 1.0 - CONCESSION });
            let (paid, Some(found)) = (bill.paid_to(&provider), self.difference(base, &cut)?) else { continue };
            let (on_same_routes, rerouted) = if bill.rebates.is_empty() {
                // A cut then costs nothing, and saves no more than its share of the whole.
                let most = found.most.min(CONCESSION * bill.cost).max(found.saving);
                (tidy(CONCESSION * paid), Difference { least: found.least.max(0.0), most, ..found })
            } else {
                (self.bill(&cut, &bill.plan())?.map_or(0.0, |after| saving(bill.cost, after.cost)), found)
            };
            cuts.push(PriceCut { provider, paid, on_same_routes, rerouted });
        }
        cuts.sort_by(|a, b| b.rerouted.saving.total_cmp(&a.rerouted.saving));
        Ok(cuts)
    }

    /// Ranks every provider, the most rewarding first. `progress` is told how many are done, and of how many.
    pub fn bargains(&mut self, base: &[Variation], mut progress: impl FnMut(usize, usize)) -> Result<Vec<Bargain>> {
        let Some(bill) = self.solve(base)?.best else { return Ok(Vec::new()) };
        let providers = self.providers(&bill);
        let mut ranked = Vec::new();
        for provider in &providers {
            if self.must_stop() {
                break;
            }
            ranked.extend(self.bargain(base, provider, &bill)?);
            progress(ranked.len(), providers.len());
        }
        rank(&mut ranked);
        // A later search may have bettered an earlier figure.
        if let Some(bill) = self.solve(base)?.best.filter(|_| self.wanted.is_none()) {
            for known in &mut ranked {
                self.bargain(base, &known.provider, &bill)?.into_iter().for_each(|again| *known = again);
            }
            rank(&mut ranked);
        }
        Ok(ranked)
    }

    fn bargain(&mut self, base: &[Variation], provider: &str, bill: &Bill) -> Result<Option<Bargain>> {
        let conceded = |floor| and(base, Variation::Concession { provider: provider.into(), rate: CONCESSION, floor });
        let with_rate = self.difference(base, &conceded(0.0))?;
        let with_floor = self.difference(base, &conceded(CONCESSION))?;
        let repriced = bill.plan().cost(&self.instance(&self.key(&conceded(0.0))?)?);
        Ok(with_rate.zip(with_floor).map(|(with_rate, with_floor)| Bargain {
            provider: provider.into(),
            paid: bill.paid_to(provider),
            on_same_routes: saving(bill.cost, repriced),
            with_rate,
            with_floor,
        }))
    }

    /// Makes the edge free, and then raises its price to where the plan found stops paying, until none pays.
    pub fn entry_price(&mut self, base: &[Variation], edge: &str) -> Result<EntryPrice> {
        let index = self.document.position(Table::Edges, edge)?;
        let (instance, before) = (self.instance(&self.key(base)?)?, self.solve(base)?);
        let offer = instance.rebates().on(index).map(|offer| &instance.rebates().offers[offer]);
        let is_stepped = offer.is_some_and(Offer::is_on_spend);
        let mut entry = EntryPrice { factor: None, prices: Vec::new(), proven: before.is_proven() && !is_stepped };
        let Some(best) = before.best else { return Ok(entry) };
        let enter = |entry: &mut EntryPrice, plan: &Plan, factor: f64| {
            let riders = plan.riders().into_iter().filter(|(arc, _)| instance.edge_index(*arc) == index);
            let price =
                |(arc, task): (_, usize)| (best.tasks[task].task.clone(), tidy(factor * instance.price(task, arc)));
            (entry.prices, entry.factor) = (riders.map(price).collect(), Some(factor));
        };
        if is_stepped && best.tasks.iter().flat_map(|task| &task.legs).any(|leg| leg.edge == edge) {
            enter(&mut entry, &best.plan(), 1.0);
        }
        for &start in &STARTING_FACTORS[..if is_stepped { STARTING_FACTORS.len() } else { 1 }] {
            for search in 0..=MOST_SEARCHES {
                let factor = entry.factor.unwrap_or(0.0).max(start);
                let found = self.solve(&and(base, Variation::Price { edge: edge.into(), factor }))?;
                entry.proven &= found.is_proven() && search < MOST_SEARCHES;
                let Some(bill) = found.best.filter(|bill| saving(best.cost, bill.cost) > 0.0 && factor < 1.0) else {
                    break;
                };
                let highest = highest_factor(&instance, &bill.plan(), index, best.cost);
                enter(&mut entry, &bill.plan(), highest.max(factor));
                // While glancing, a price that is still being searched is nothing to build on.
                if !found.done || highest <= factor {
                    entry.proven = false;
                    break;
                }
            }
        }
        Ok(entry)
    }
}

/// The share of the edge's list prices just below which the plan costs less than `limit`.
fn highest_factor(instance: &Instance, plan: &Plan, edge: usize, limit: f64) -> f64 {
    let (bill, rebates) = (Bill::new(instance, plan), instance.rebates());
    let legs = bill.tasks.iter().flat_map(|task| &task.legs);
    let charge: f64 = legs.filter(|leg| leg.arc as usize / 2 == edge).map(|leg| leg.paid).sum();
    let (gross, volumes) = plan.before_rebates(instance, |arc| instance.discount(arc));
    let cost = |factor: f64| {
        let (mut volumes, cut) = (volumes.clone(), (1.0 - factor) * charge);
        rebates.on(edge).into_iter().for_each(|offer| volumes[offer].spend -= cut);
        gross - cut - rebates.paid_back(&volumes)
    };
    // At each share that the provider might pay back, the cost is a line in the factor.
    let own = rebates.on(edge).map(|offer| (&rebates.offers[offer], volumes[offer]));
    let shares = own.iter().flat_map(|(offer, _)| &offer.tiers).map(|tier| tier.share).chain([0.0]);
    let crossing = |share: f64| {
        let at_list = cost(1.0) + own.map_or(0.0, |(offer, volume)| offer.paid_back(volume) - share * volume.spend);
        tidy(1.0 - (at_list - limit) / ((1.0 - share) * charge)).min(1.0)
    };
    shares.map(crossing).filter(|factor| cost(factor * (1.0 - 1e-6)) < limit).fold(0.0, f64::max)
}

fn rank(bargains: &mut [Bargain]) {
    bargains.sort_by(|a, b| {
        b.with_rate.saving.total_cmp(&a.with_rate.saving).then(b.with_floor.saving.total_cmp(&a.with_floor.saving))
    });
}
