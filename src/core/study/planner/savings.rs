//! What discounts save, and how much of that takes rerouting.

use super::pool::Key;
use super::terms::Terms;
use super::{Difference, Planner, Variation, saving};
use crate::Result;
use crate::core::model::{Bill, Plan};
use crate::core::study::Appraisal;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Savings {
    pub at_list_prices: Appraisal,
    /// The routes that are best at list prices, once discounts and pooling apply. If waiting to be pooled would make a
    /// task late, each is billed apart.
    pub same_routes: Option<Bill>,
    pub optimised: Appraisal,
    /// There are totals only if there is a plan.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "SavingsTotals | undefined"))]
    pub totals: Option<Totals>,
    pub sacrifices: Vec<Sacrifice>,
    /// Whether any open edge is pooled, counts toward a rebate, or gives a discount to as many tasks as there are.
    pub discounts_on_offer: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "SavingsTotals"))]
pub struct Totals {
    pub without_discount: f64,
    pub same_routes_discounted: f64,
    pub optimised: f64,
    pub saved: f64,
    pub saved_for_free: f64,
    pub saved_by_rerouting: f64,
    pub proven: bool,
}

/// A task that pays more after rerouting, so that the whole costs less.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Sacrifice {
    pub task: String,
    pub extra: f64,
}

impl Planner {
    pub fn savings(&mut self, variations: &[Variation]) -> Result<Savings> {
        let [list, key] = self.with_and_without_discounts(variations)?;
        [&list, &key].into_iter().try_for_each(|key| self.answer(key, false).map(drop))?;
        let (instance, mut at_list_prices, mut best) = (self.instance(&key)?, self.known(&list)?, self.known(&key)?);
        self.settle(&list, &mut at_list_prices, None)?;
        let apart = self.instance(&Key { terms: Terms { pooled: false, ..key.terms.clone() }, ..key.clone() })?;
        let bill = |plan: &Plan| Bill::new(if plan.waits_too_long(&instance) { &apart } else { &instance }, plan);
        let same_routes = at_list_prices.best.as_ref().map(|best| bill(&best.plan));
        best.best.iter_mut().zip(self.settled_plan(&key)?).for_each(|(best, plan)| best.plan = plan);
        let (at_list_prices, optimised) = (self.appraisal(&list, at_list_prices)?, self.appraisal(&key, best)?);
        let (mut totals, mut sacrifices) = (None, Vec::new());
        if let (Some(list), Some(same), Some(best)) = (at_list_prices.cost(), &same_routes, &optimised.best) {
            let extras = best
                .tasks
                .iter()
                .zip(&same.tasks)
                .map(|(after, before)| Sacrifice { task: after.task.clone(), extra: saving(after.cost, before.cost) });
            sacrifices.extend(extras.filter(|sacrifice| sacrifice.extra > 0.0));
            totals = Some(Totals {
                without_discount: list,
                same_routes_discounted: same.cost,
                optimised: best.cost,
                saved: saving(list, best.cost),
                saved_for_free: saving(list, same.cost),
                saved_by_rerouting: saving(same.cost, best.cost),
                proven: at_list_prices.is_proven() && optimised.is_proven(),
            });
        }
        let rewards = |arc| {
            instance.discount(arc).factor(instance.task_count()) < 1.0
                || instance.pool(arc).is_some()
                || instance.offer_on(arc).is_some()
        };
        let discounts_on_offer = instance.arcs().any(|arc| !instance.edge(arc).closed && rewards(arc));
        Ok(Savings { at_list_prices, same_routes, optimised, totals, sacrifices, discounts_on_offer })
    }

    /// What discounts and pooling save, with the doubt that the open gaps leave.
    pub fn saved(&mut self, variations: &[Variation]) -> Result<Option<Difference>> {
        let [list, key] = self.with_and_without_discounts(variations)?;
        self.difference_of([&list, &key])
    }

    fn with_and_without_discounts(&self, variations: &[Variation]) -> Result<[Key; 2]> {
        let key = self.key(variations)?;
        Ok([Key { terms: self.classes.list_prices(), ..key.clone() }, key])
    }
}
