//! What is paid today against what a plan would cost, and where the difference comes from.

use super::{Bill, InstanceFile, TaskBill, tidy};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// The figures cover the loads that the plan carries and that say what was paid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct SavingBreakdown {
    pub today: f64,
    pub proposed: f64,
    pub saving: f64,
    pub loads: usize,
    /// The three add up to the saving. The first is what the best carrier and route save each load sent alone.
    pub by_choosing: f64,
    pub by_sharing: f64,
    pub by_discounts: f64,
    /// The best paid carrier comes first. A spend with no provider is paid at places, or to no one named.
    pub spends: Vec<Spend>,
    /// What the plan costs for the loads that do not say what was paid.
    pub uncompared: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Spend {
    pub provider: Option<String>,
    pub today: f64,
    pub proposed: f64,
}

impl SavingBreakdown {
    /// `alone` is the best plan at list prices. Returns `None` if no load that is carried says what was paid.
    pub fn new(file: &InstanceFile, plan: &Bill, alone: &Bill) -> Option<Self> {
        let loads = file.tasks.iter().zip(&plan.tasks).zip(&alone.tasks).filter(|((_, own), _)| !own.legs.is_empty());
        let loads: Vec<_> =
            loads.filter_map(|((task, own), alone)| Some((task, task.paid?, own, alone.cost))).collect();
        let names: BTreeSet<_> = file.edges.iter().filter_map(|edge| edge.provider.as_ref()).collect();
        let (mut spends, mut rebated) = (BTreeMap::<Option<String>, [f64; 2]>::new(), 0.0);
        for (task, paid, own, _) in &loads {
            let known = |name: &String| {
                names.iter().copied().find(|known| known.eq_ignore_ascii_case(name)).unwrap_or(name).clone()
            };
            spends.entry(task.paid_to.as_ref().map(known)).or_default()[0] += paid;
            spends.entry(None).or_default()[1] += own.node_cost;
            for leg in &own.legs {
                let earned = plan
                    .rebates
                    .iter()
                    .filter(|rebate| Some(&rebate.provider) == leg.provider.as_ref() && rebate.earned > 0.0);
                let back = leg.paid * earned.map(|rebate| rebate.share).sum::<f64>();
                spends.entry(leg.provider.clone()).or_default()[1] += leg.paid - back;
                rebated += back;
            }
        }
        let total = |figure: &dyn Fn(f64, &TaskBill, f64) -> f64| {
            tidy(loads.iter().map(|(_, paid, own, alone)| figure(*paid, own, *alone)).sum())
        };
        let (today, gross, apart) =
            (total(&|paid, _, _| paid), total(&|_, own, _| own.cost), total(&|_, _, alone| alone));
        let pooling =
            |own: &TaskBill| own.legs.iter().filter_map(|leg| Some(leg.tariff.as_ref()?.pooling_saved)).sum::<f64>();
        // Loads go out of their way to share, so each source counts only what it saves on sending them alone.
        let discounted =
            total(&|_, own, _| own.list_cost - pooling(own) - own.cost).clamp(0.0, (apart - gross).max(0.0));
        let discounted = if total(&|_, own, _| pooling(own)) > 0.0 { discounted } else { apart - gross };
        let exact = |figure: f64| tidy((figure * 1e6).round() / 1e6) + 0.0;
        let spends = spends.into_iter().filter(|(_, both)| *both != [0.0; 2]);
        let mut spends: Vec<_> = spends
            .map(|(provider, [today, proposed])| Spend { provider, today: tidy(today), proposed: tidy(proposed) })
            .collect();
        spends.sort_by(|a, b| (b.today + b.proposed).total_cmp(&(a.today + a.proposed)));
        (!loads.is_empty()).then(|| Self {
            today,
            proposed: tidy(gross - rebated),
            saving: exact(today - gross + rebated),
            loads: loads.len(),
            by_choosing: exact(today - apart),
            by_sharing: exact(apart - gross - discounted),
            by_discounts: exact(discounted + rebated),
            uncompared: exact(plan.cost - gross + rebated),
            spends,
        })
    }
}
