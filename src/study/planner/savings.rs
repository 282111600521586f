//! What discounts save, and how much of that takes rerouting.

use super::{Planner, Variation, and, saving};
use crate::Result;
use crate::model::{Bill, Instance};
use crate::study::Appraisal;
use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Savings {
    pub at_list_prices: Appraisal,
    /// The routes that are best at list prices, once discounts and pooling apply.
    pub same_routes: Option<Bill>,
    pub optimised: Appraisal,
    /// Present if there is a plan.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "SavingsTotals | undefined"))]
    pub totals: Option<Totals>,
    pub sacrifices: Vec<Sacrifice>,
    /// Whether any open edge is pooled, or gives a discount to as many tasks as there are.
    pub discounts_on_offer: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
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
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Sacrifice {
    pub task: String,
    pub extra: f64,
}

impl Planner {
    pub fn savings(&mut self, variations: &[Variation]) -> Result<Savings> {
        let instance = self.instance(variations)?;
        let at_list_prices = self.at_list_prices(variations)?;
        let same_routes = at_list_prices.best.as_ref().map(|bill| Bill::new(&instance, &bill.plan()));
        // If rerouting saves nothing, the routes stay as they are.
        same_routes.iter().for_each(|bill| self.remember(bill.plan()));
        let mut optimised = self.solve(variations)?;
        let (mut totals, mut sacrifices) = (None, Vec::new());
        if let (Some(list), Some(same), Some(best)) = (at_list_prices.cost(), &same_routes, &mut optimised.best) {
            if saving(same.cost, best.cost) <= 0.0 {
                best.clone_from(same);
            }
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
        let rewards = |arc| instance.discount(arc).factor(instance.task_count()) < 1.0 || instance.pool(arc).is_some();
        let discounts_on_offer = instance.arcs().any(|arc| !instance.edge_record(arc).closed && rewards(arc));
        Ok(Savings { at_list_prices, same_routes, optimised, totals, sacrifices, discounts_on_offer })
    }

    /// Terms make no difference to it, so it is solved once however they change.
    fn at_list_prices(&mut self, variations: &[Variation]) -> Result<Appraisal> {
        let others = variations
            .iter()
            .filter(|variation| !matches!(variation, Variation::Terms { .. } | Variation::Concession { .. }));
        let others: Vec<_> = others.cloned().collect();
        if let Some((_, known)) = self.at_list_prices.as_ref().filter(|(asked, _)| *asked == others) {
            return Ok(known.clone());
        }
        // Where plans tie, the one found must not depend on what was asked before, or the split of the saving would.
        let remembered = std::mem::take(&mut self.plans);
        let undiscounted =
            self.document.varied(&and(&others, Variation::Terms { provider: None, rate: Some(0.0), floor: None }));
        let undiscounted = undiscounted.and_then(|mut file| {
            file.edges.iter_mut().for_each(|edge| edge.pooled = Some(false));
            Instance::of(file)
        })?;
        let found = self.solve_as(&others, undiscounted.clone());
        self.plans.extend(remembered);
        let found = match found? {
            found if found.status == crate::model::Status::NotFound && !self.plans.is_empty() => {
                self.solve_as(&others, undiscounted)?
            }
            found => found,
        };
        self.at_list_prices = Some((others, found.clone()));
        Ok(found)
    }
}
