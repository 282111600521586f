//! What is paid today against what a plan would cost, and where the difference comes from.

use super::{ArcId, Bill, InstanceFile, TaskBill, tidy};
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
    /// The five add up to the saving. The first is what was paid above the rate card of today's carrier. The second is
    /// what the best carrier and route save on that, with each load sent alone. The third is what a what-if does to that.
    pub by_invoices: f64,
    pub by_choosing: f64,
    pub by_case: f64,
    pub by_sharing: f64,
    pub by_discounts: f64,
    /// The best paid carrier comes first. A spend with no provider is paid at places, or to no one named.
    pub spends: Vec<Spend>,
    /// What the plan costs for the loads that do not say what was paid.
    pub uncompared: f64,
    /// The loads that go another way or at another price, the largest saving first.
    pub changes: Vec<OrderChange>,
    /// The loads whose invoice (`today`) differs from the rate card (`proposed`), the largest difference first.
    pub invoices: Vec<OrderChange>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct OrderChange {
    pub task: usize,
    /// By the rate card of today's carrier or, if that has no price for it, as paid.
    pub today: f64,
    pub proposed: f64,
    pub saving: f64,
}

/// How today's carrier takes a task, and what its rate card charges for that.
#[derive(Clone, Debug)]
pub struct TodaysRoute {
    pub arcs: Vec<ArcId>,
    pub price: f64,
}

/// What was paid is real money, so a difference from it is shown to the cent.
pub fn to_the_cent(amount: f64) -> f64 {
    (amount * 100.0).round() / 100.0 + 0.0
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Spend {
    pub provider: Option<String>,
    pub today: f64,
    pub proposed: f64,
}

impl SavingBreakdown {
    /// `alone` is the best plan at list prices, and `usual` the same with no what-if.
    /// Returns `None` if no load that is carried says what was paid.
    pub fn new(
        file: &InstanceFile,
        plan: &Bill,
        [alone, usual]: [&Bill; 2],
        routes: &[Option<TodaysRoute>],
    ) -> Option<Self> {
        let (mut changes, mut invoices, mut by_card, mut by_case) = (Vec::new(), Vec::new(), 0.0, 0.0);
        for (task, ((spec, own), route)) in file.tasks.iter().zip(&plan.tasks).zip(routes).enumerate() {
            let Some(paid) = spec.paid.filter(|_| !own.legs.is_empty()) else { continue };
            // An invoice is rounded to the cent, which is no difference from the rate card.
            let today =
                route.as_ref().map(|route| route.price).filter(|price| (price - paid).abs() > 0.0101).unwrap_or(paid);
            let stays = |route: &TodaysRoute| own.legs.iter().map(|leg| &leg.arc).eq(&route.arcs);
            let saving = if (today - own.cost).abs() <= 0.0101 { 0.0 } else { tidy(today - own.cost) };
            let is_changed = saving != 0.0 || route.as_ref().map_or(spec.paid_to.is_some(), |route| !stays(route));
            changes.extend(is_changed.then_some(OrderChange { task, today: tidy(today), proposed: own.cost, saving }));
            let over = OrderChange { task, today: paid, proposed: tidy(today), saving: tidy(paid - today) };
            invoices.extend((paid != today).then_some(over));
            by_card += today;
            by_case +=
                if usual.tasks[task].legs.is_empty() { 0.0 } else { usual.tasks[task].cost - alone.tasks[task].cost };
        }
        changes.sort_by(|a, b| b.saving.total_cmp(&a.saving));
        invoices.sort_by(|a, b| b.saving.abs().total_cmp(&a.saving.abs()));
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
            by_invoices: exact(today - by_card),
            by_choosing: exact(by_card - apart - by_case),
            by_case: exact(by_case),
            by_sharing: exact(apart - gross - discounted),
            by_discounts: exact(discounted + rebated),
            uncompared: exact(plan.cost - gross + rebated),
            spends,
            changes,
            invoices,
        })
    }
}
