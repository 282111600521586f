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
    /// The same for the cheapest plans found that give it more, or less, than the best plan with no rebate does.
    pub points: Vec<(f64, f64)>,
}

impl Planner {
    /// One curve for each rebate among the variations. Loads are moved one after another from the best plan without the
    /// rebates, and from the best with them. The cheapest plan on the way joins the pool.
    pub(super) fn volume_curves(&mut self, variations: &[Variation], plans: &[Plan; 2]) -> Result<Vec<VolumeCurve>> {
        let (network, mut curves) = (self.network(&self.key(variations)?)?, Vec::new());
        let mut cheapest = plans[1].clone().priced(&network.instance);
        for (index, offer) in network.instance.rebates().offers.iter().enumerate() {
            let by_weight = offer.tiers[0].by_weight;
            let tiers: Vec<_> = offer.tiers.iter().copied().filter(|tier| tier.by_weight == by_weight).collect();
            let point = |Shift { account, .. }: &Shift| {
                [account.volumes[index].of(by_weight), account.cost(), account.gross()].map(tidy)
            };
            let [plain, best] = plans.each_ref().map(|plan| point(&Shift::new(&network, plan.clone())));
            let (mut found, top) = (vec![plain, best], tiers.iter().map(|tier| tier.threshold).fold(best[0], f64::max));
            for (plan, goal) in plans.iter().flat_map(|plan| [(plan, 0.0), (plan, REACH * top)]) {
                Shift::new(&network, plan.clone()).toward(index, by_weight, goal, |shift| {
                    if !shift.plan.waits_too_long(&network.instance) {
                        found.push(point(shift));
                    }
                    if shift.account.cost() < cheapest.cost && shift.plan.left_out() == cheapest.plan.left_out() {
                        cheapest = shift.plan.clone().priced(&network.instance);
                    }
                });
            }
            // A plan says nothing of the curve if another goes further for less, before the rebate.
            let is_beaten = |own: &[f64; 3]| {
                let goes_as_far =
                    |other: &[f64; 3]| (other[0] - own[0]) * (own[0] - plain[0]) > 0.0 || other[0] == own[0];
                *own != best && found.iter().any(|other| goes_as_far(other) && other[2] < own[2])
            };
            let mut points: Vec<_> = found.iter().filter(|own| !is_beaten(own)).map(|own| (own[0], own[1])).collect();
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            points.dedup();
            let best = (best[0], best[1]);
            curves.push(VolumeCurve { provider: offer.provider.clone(), by_weight, tiers, best, points });
        }
        self.remember(cheapest.plan);
        Ok(curves)
    }
}
