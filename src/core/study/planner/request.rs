//! What a planner asks of a study.

use super::Variation;
use crate::core::model::Plan;
use serde::Deserialize;

#[derive(Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
pub struct StudyRequest {
    /// The terms on trial, which hold in every case.
    pub terms: Vec<Variation>,
    pub cases: Vec<WhatIfCase>,
    /// The id of the case that all the findings are for, if any.
    pub chosen: Option<u32>,
    pub own: Option<OwnPlan>,
    pub sweep: Option<SweepRequest>,
    /// The id of an edge, to find the price at which it would enter the plan.
    pub entry_price: Option<String>,
    pub price_cuts: bool,
    pub bargains: bool,
    pub todays_routes: bool,
    /// Gives each case that has a rebate its cost against the volume.
    pub volume_curves: bool,
    /// Splits a pooled price by the loads' weights, and not by their list prices.
    pub split_by_weight: bool,
}

/// Changes that are tried together, on top of the terms.
#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct WhatIfCase {
    pub id: u32,
    pub changes: Vec<Variation>,
}

/// The plan in use today. It may be unfinished, and it may break rules.
#[derive(Clone, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct OwnPlan {
    pub plan: Plan,
    /// When each task leaves on each leg. The legs with no time take the departures that cost least.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "(number | null | undefined)[][]"))]
    pub departs: Vec<Vec<Option<f64>>>,
    /// Whether the changes are counted from this plan.
    pub is_start: bool,
}

/// The best cost at each rate, and at each rate with each floor.
#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct SweepRequest {
    /// The terms that each rate and floor is applied to.
    pub base: Vec<Variation>,
    /// With no provider, the rate of every provider is swept.
    pub provider: Option<String>,
    pub rates: Vec<f64>,
    pub floors: Vec<f64>,
}
