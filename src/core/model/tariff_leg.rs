//! How a tariff billed each leg of a bill.

use super::{Consignment, Edge, Group, Pricing, Tariff, tidy};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct TariffLeg {
    /// The band that applied, counted from 0.
    pub band: usize,
    /// Whether the task was billed together with the others on its arc.
    pub pooled: bool,
    /// How many those are, this one included.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tasks: Option<usize>,
    /// The consignment's true weight: the task's own, or if pooled that of them all.
    pub weight: f64,
    /// What that was billed as: at least the band's `min`, and in whole trucks if it has `per`.
    pub billed_weight: f64,
    pub trucks: Option<f64>,
    /// The share of those trucks that is filled, unless a limit on another measure may fill them first.
    pub fill: Option<f64>,
    /// How much more weight would reach the next band's `min`.
    pub to_next_break: Option<f64>,
    /// The task's share of what pooling took off, before any discount.
    pub pooling_saved: f64,
}

impl TariffLeg {
    /// Describes how the task `own` is billed among `all`. Returns `None` if the edge has no tariff.
    pub(super) fn new(edge: &Edge, pricing: Pricing, own: Group, all: &Consignment) -> Option<Self> {
        let (tariff, group) = (Tariff::new(edge.tariff.as_deref()?), all.group);
        // Where pooling makes no difference they still travel as one, and that is what another task would join.
        let pooled = pricing.pool.is_some()
            && pricing.holds(all)
            && group.tasks > 1
            && tariff.price(group.size) <= group.apart * (1.0 + 1e-12);
        let weight = if pooled { group.size } else { own.size };
        let band = tariff.band(weight)?;
        let (terms, billed) = (tariff.bands[band], tariff.bands[band].billed(weight));
        let billed_weight = billed * terms.per.unwrap_or(1.0);
        let breaks = tariff.bands.iter().map(|band| band.min).filter(|min| *min > weight.max(terms.min));
        let saved = pricing.share_of_saving(own, all);
        Some(Self {
            band,
            pooled,
            tasks: pooled.then_some(group.tasks),
            weight: tidy(weight),
            billed_weight: tidy(billed_weight),
            trucks: terms.per.map(|_| billed),
            fill: terms.per.filter(|_| edge.holds.is_empty()).map(|_| tidy(weight / billed_weight)),
            to_next_break: breaks.reduce(f64::min).map(|min| tidy(min - tidy(weight))),
            pooling_saved: if saved > 1e-12 * group.apart { tidy(saved) } else { 0.0 },
        })
    }
}
