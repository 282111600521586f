//! What a study finds. The command, the page and the plan report all show these figures.

use super::{Bargain, Consolidation, Difference, EntryPrice, Point, PriceCut, Sacrifice, Sweep, Totals, VolumeCurve};
use crate::Text;
use crate::core::model::{Bill, Departure, LeftOut, Plan, PlanCheck, SavingBreakdown, tidy};
use crate::core::study::Appraisal;
use serde::{Deserialize, Serialize};

/// Every figure is for the terms on trial and the chosen case together, unless it says otherwise.
#[derive(Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Findings {
    pub chosen: Option<u32>,
    /// The terms in force, a sentence each.
    pub terms: Vec<Text>,
    pub optimised: Appraisal,
    pub left_out: Vec<LeftOut>,
    pub departures: Vec<Departure>,
    /// The best plan under the terms alone, with no case.
    pub base: Appraisal,
    pub cases: Vec<CaseFindings>,

    #[cfg_attr(target_arch = "wasm32", tsify(type = "SavingsTotals | undefined"))]
    pub totals: Option<Totals>,
    pub is_proven_at_list_prices: bool,
    pub saved: Option<Difference>,
    pub sacrifices: Vec<Sacrifice>,
    pub discounts_on_offer: bool,
    /// Only orders that say what was paid have a breakdown, and routes of today.
    pub breakdown: Option<SavingBreakdown>,
    pub todays_routes: Option<Plan>,

    /// What the own plan costs, and every rule that it breaks.
    pub own: Option<PlanCheck>,
    /// Which departures it was taken to use, where it does not say.
    pub own_timing: Option<Text>,
    /// The changes start from the own plan, or else from the routes that are best at list prices.
    pub start: Option<Bill>,
    pub starts_from_own: bool,
    /// The start and the best plan, each with only the loads that both carry.
    pub compared: Option<(Bill, Bill)>,
    /// The rules that the own plan breaks with those loads.
    pub broken: Vec<Text>,
    pub changes: Vec<Consolidation>,

    pub sweep: Option<Sweep>,
    pub heat_map: Vec<FloorSweep>,
    pub price_cuts: Option<Vec<PriceCut>>,
    pub bargains: Option<Vec<Bargain>>,
    pub entry_price: Option<EntryPrice>,
}

impl Findings {
    /// What the best plan saves on the own plan, for the loads that both carry.
    pub fn saved_on_own(&self) -> Option<f64> {
        self.compared.as_ref().filter(|_| self.starts_from_own).map(|(own, best)| tidy(own.cost - best.cost))
    }
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct CaseFindings {
    pub id: u32,
    /// Names the case's changes. It is empty if they change only discounts.
    pub words: Text,
    pub found: Appraisal,
    pub left_out: Vec<LeftOut>,
    /// What the case saves on the base. There is no difference if the two carry different loads.
    pub difference: Option<Difference>,
    pub curves: Vec<VolumeCurve>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct FloorSweep {
    pub floor: f64,
    #[cfg_attr(target_arch = "wasm32", tsify(type = "SweepPoint[]"))]
    pub sweep: Vec<Point>,
}
