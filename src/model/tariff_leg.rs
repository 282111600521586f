//! How a tariff billed each leg of a bill.

use super::{ArcId, Bill, InstanceFile, Leg, Tariff, tidy};
use serde::Serialize;
use std::collections::HashMap;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct TariffLeg {
    /// The band that applied, counted from 0.
    pub band: usize,
    /// Whether the task was billed together with the others on its arc.
    pub pooled: bool,
    /// The consignment's true weight: the task's own, or if pooled that of them all.
    pub weight: f64,
    /// What that was billed as: at least the band's `min`, and in whole trucks if it has `per`.
    pub billed_weight: f64,
    pub trucks: Option<f64>,
    /// The share of those trucks that is filled.
    pub fill: Option<f64>,
    /// How much more weight would reach the next band's `min`.
    pub to_next_break: Option<f64>,
    /// The task's share of what pooling took off, before any discount.
    pub pooling_saved: f64,
}

impl Bill {
    /// By task and leg; nothing for a leg on an edge with no tariff. `file` is the instance that was billed.
    pub fn tariff_legs(&self, file: &InstanceFile) -> Vec<Vec<Option<TariffLeg>>> {
        let tariffs: Vec<_> = file.edges.iter().map(|edge| edge.tariff.as_deref().map(Tariff::new)).collect();
        let (pooled, tariff_of) = (file.pooled_edges(), |leg: &Leg| tariffs.get(leg.arc as usize / 2)?.as_ref());
        let tasks = || self.tasks.iter().zip(&file.tasks).map(|(bill, task)| (&bill.legs, task.demand.unwrap_or(0.0)));
        let mut sums: HashMap<ArcId, (f64, f64)> = HashMap::new();
        for (leg, demand) in tasks().flat_map(|(legs, demand)| legs.iter().map(move |leg| (leg, demand))) {
            let (apart, load) = sums.entry(leg.arc).or_default();
            (*apart, *load) = (*apart + tariff_of(leg).map_or(0.0, |tariff| tariff.price(demand)), *load + demand);
        }
        let itemise = |leg: &Leg, demand: f64| {
            let (tariff, (apart, load)) = (tariff_of(leg)?, sums[&leg.arc]);
            // Where it makes no difference they still travel as one, and that is what another task would join.
            let pooled = pooled[leg.arc as usize / 2] && leg.sharing > 1 && tariff.price(load) <= apart * (1.0 + 1e-12);
            let weight = if pooled { load } else { demand };
            let band = tariff.band(weight)?;
            let (terms, billed) = (tariff.0[band], tariff.0[band].billed(weight));
            let billed_weight = billed * terms.per.unwrap_or(1.0);
            let breaks = tariff.0.iter().map(|band| band.min).filter(|min| *min > weight.max(terms.min));
            let saved = if pooled { tariff.share_of_saving(demand, apart, load) } else { 0.0 };
            Some(TariffLeg {
                band,
                pooled,
                weight: tidy(weight),
                billed_weight: tidy(billed_weight),
                trucks: terms.per.map(|_| billed),
                fill: terms.per.map(|_| tidy(weight / billed_weight)),
                to_next_break: breaks.reduce(f64::min).map(|min| tidy(min - tidy(weight))),
                pooling_saved: if saved > 1e-12 * apart { tidy(saved) } else { 0.0 },
            })
        };
        tasks().map(|(legs, demand)| legs.iter().map(|leg| itemise(leg, demand)).collect()).collect()
    }
}
