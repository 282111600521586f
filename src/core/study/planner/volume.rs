//! The cost against the volume given to a provider that offers a rebate, which shows the step at each tier.

use super::{Planner, Variation};
use crate::Result;
use crate::core::model::{Plan, Tier, tidy};
use crate::core::solve::Shift;
use serde::{Deserialize, Serialize};

/// The curve goes this many times as far as the highest tier.
const REACH: f64 = 1.2;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct VolumeCurve {
    pub provider: String,
    /// Whether the volume is a weight, and not a spend.
    pub by_weight: bool,
    /// The tiers whose thresholds are of that.
    pub tiers: Vec<Tier>,
    /// The volume and the net cost of the best plan.
    pub best: (f64, f64),
    /// The same for each plan that comes of moving one load after another, in order of volume.
    pub points: Vec<(f64, f64)>,
}

impl Planner {
    /// One curve for each rebate among the variations, through this plan. The cheapest plan on them joins the pool.
    pub(super) fn volume_curves(&mut self, variations: &[Variation], plan: &Plan) -> Result<Vec<VolumeCurve>> {
        let (network, mut curves) = (self.network(&self.key(variations)?)?, Vec::new());
        let mut cheapest = plan.clone().priced(&network.instance);
        for (index, offer) in network.instance.rebates().offers.iter().enumerate() {
            let by_weight = offer.tiers[0].by_weight;
            let tiers: Vec<_> = offer.tiers.iter().copied().filter(|tier| tier.by_weight == by_weight).collect();
            let point = |shift: &Shift| (tidy(shift.account.volumes[index].of(by_weight)), tidy(shift.account.cost()));
            let best = point(&Shift::new(&network, plan.clone()));
            let (mut points, top) = (vec![best], tiers.iter().map(|tier| tier.threshold).fold(best.0, f64::max));
            for goal in [0.0, REACH * top] {
                Shift::new(&network, plan.clone()).toward(index, by_weight, goal, |shift| {
                    if !shift.plan.waits_too_long(&network.instance) {
                        points.push(point(shift));
                    }
                    if shift.account.cost() < cheapest.cost {
                        cheapest = shift.plan.clone().priced(&network.instance);
                    }
                });
            }
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            curves.push(VolumeCurve { provider: offer.provider.clone(), by_weight, tiers, best, points });
        }
        self.remember(cheapest.plan);
        Ok(curves)
    }
}
