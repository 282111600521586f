//! What it takes to go from one plan to another: as few moves as may be, grouped by the sharing that pays for them.

use super::pool::{Answer, Key};
use super::{Planner, Variation, saving, scenario::SAME};
use crate::Result;
use crate::core::model::{ArcId, Bill, Instance, Plan};
use crate::core::solve::Account;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// With more arcs to choose among than this, several are taken from one ranking.
const ARCS_PER_CHOICE: usize = 100;

/// Tasks that change their routes to travel on one arc.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Consolidation {
    /// If the edge has a timetable, this is the departure's arc.
    pub arc: ArcId,
    /// The indices of the tasks. Some may move only to make room for the others, or to make their move pay.
    pub tasks: Vec<usize>,
    /// What the whole plan saves by it, the gains and losses of tasks that stay where they are included. The
    /// consolidations are made one after another, so their savings add up to the whole.
    pub saving: f64,
}

/// A plan on its way to becoming another.
struct Transition<'a> {
    account: Account<'a>,
    plans: [&'a Plan; 2],
    /// Which of the two plans each task follows now.
    side: Vec<usize>,
}

impl<'a> Transition<'a> {
    fn new(instance: &'a Instance, plans: [&'a Plan; 2]) -> Self {
        Self { account: Account::new(instance, plans[0]), plans, side: vec![0; instance.task_count()] }
    }

    /// Puts each task on its other route. Returns what that saves.
    fn switch(&mut self, tasks: &[usize]) -> f64 {
        let before = self.account.cost();
        for &task in tasks {
            let side = self.side[task];
            self.account.switch(task, &self.plans[side].routes[task], &self.plans[1 - side].routes[task]);
            self.side[task] = 1 - side;
        }
        before - self.account.cost()
    }

    /// The arcs that the task takes only on this side.
    fn only_on(&self, side: usize, task: usize) -> impl Iterator<Item = ArcId> + use<'a> {
        let [own, other] = [side, 1 - side].map(|side| &self.plans[side].routes[task]);
        own.iter().copied().filter(move |arc| !other.contains(arc))
    }

    /// Lists the tasks under each arc that they take only on this side.
    fn by_arc(&self, side: usize, tasks: &[usize]) -> BTreeMap<ArcId, Vec<usize>> {
        let mut by_arc = BTreeMap::<_, Vec<_>>::new();
        for &task in tasks {
            self.only_on(side, task).for_each(|arc| by_arc.entry(arc).or_default().push(task));
        }
        by_arc
    }

    /// Moves those of the tasks that have not moved yet, and then any that must make room. Returns them, and the saving.
    fn advance(&mut self, tasks: &[usize], leaving: &BTreeMap<ArcId, Vec<usize>>) -> (Vec<usize>, f64) {
        let mut moved: Vec<_> = tasks.iter().copied().filter(|&task| self.side[task] == 0).collect();
        let (mut saved, mut next) = (self.switch(&moved), 0);
        while let Some(&task) = moved.get(next) {
            for arc in self.only_on(1, task) {
                for &other in leaving.get(&arc).into_iter().flatten() {
                    if self.side[other] == 0 && !self.account.fits(&[arc]) {
                        saved += self.switch(&[other]);
                        moved.push(other);
                    }
                }
            }
            next += 1;
        }
        (moved, saved)
    }
}

/// Lists the most rewarding change first. The plans must carry the same tasks.
fn consolidations(instance: &Instance, before: &Plan, after: &Plan) -> Vec<Consolidation> {
    let (mut transition, scale) = (Transition::new(instance, [before, after]), before.cost(instance));
    let moved: Vec<_> = before.moved(after).collect();
    let [leaving, mut joining] = [0, 1].map(|side| transition.by_arc(side, &moved));
    // If the whole saves, a change that saves nothing by itself is merged with a later one that shares an arc or a rebate with it.
    let saves = saving(scale, after.cost(instance)) > 0.0;
    let mut all: Vec<Consolidation> = Vec::new();
    while !joining.is_empty() {
        let trial = |(&arc, tasks): (&ArcId, &Vec<usize>)| {
            let (moved, saved) = transition.advance(tasks, &leaving);
            transition.switch(&moved);
            // Of the arcs that the same tasks join, the dearest names the change.
            (arc, saving(scale, scale - saved), tasks.iter().map(|&task| instance.price(task, arc)).sum::<f64>())
        };
        let mut ranked: Vec<_> = joining.iter().map(trial).collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1).then(b.2.total_cmp(&a.2)));
        for &(arc, ..) in &ranked[..ranked.len().div_ceil(ARCS_PER_CHOICE)] {
            let (mut tasks, mut saved) = transition.advance(&joining[&arc], &leaving);
            if tasks.is_empty() {
                continue;
            }
            let arcs = |tasks: &[usize]| -> BTreeSet<_> {
                let arcs =
                    tasks.iter().flat_map(|&task| transition.only_on(0, task).chain(transition.only_on(1, task)));
                arcs.map(|arc| instance.offer_on(arc).ok_or(arc)).collect()
            };
            let touched = arcs(&tasks);
            let leads_here = |earlier: &mut Consolidation| {
                saves && earlier.saving <= 0.0 && !arcs(&earlier.tasks).is_disjoint(&touched)
            };
            for earlier in all.extract_if(.., leads_here) {
                tasks.extend(earlier.tasks);
                saved += earlier.saving;
            }
            all.push(Consolidation { arc, tasks, saving: saving(scale, scale - saved) });
        }
        joining.values_mut().for_each(|tasks| tasks.retain(|&task| transition.side[task] == 0));
        joining.retain(|_, tasks| !tasks.is_empty());
    }
    all.sort_by(|a, b| b.saving.total_cmp(&a.saving));
    all
}

/// `plan`, with each task put back on its route of `usual` where that costs the same.
fn reverted(instance: &Instance, plan: &Plan, usual: &Plan) -> Plan {
    let (mut transition, mut nearer, cost) =
        (Transition::new(instance, [plan, usual]), plan.clone(), plan.cost(instance));
    let is_open = |&task: &usize| {
        let route = &usual.routes[task];
        !route.is_empty()
            && !plan.routes[task].is_empty()
            && route.iter().all(|&arc| (arc as usize) < instance.arc_slots())
            && route.iter().all(|&arc| instance.barred(task, arc).is_none())
            && instance.lateness(task, usual.time(instance, task)) == 0.0
    };
    let moved: Vec<_> = plan.moved(usual).filter(is_open).collect();
    // Tasks that left an arc together may cost the same only if they go back together.
    for mut tasks in transition.by_arc(1, &moved).into_values().chain(moved.iter().map(|&task| vec![task])) {
        tasks.retain(|&task| transition.side[task] == 0);
        let is_same = transition.switch(&tasks).abs() <= 0.1 * SAME * cost;
        if is_same && tasks.iter().all(|&task| transition.account.fits(&usual.routes[task])) {
            tasks.iter().for_each(|&task| nearer.routes[task].clone_from(&usual.routes[task]));
        } else {
            transition.switch(&tasks);
        }
    }
    nearer
}

impl Planner {
    /// Any plan's bill under these variations, whatever rules it breaks. It is `None` if a leg has no price.
    pub fn bill(&mut self, variations: &[Variation], plan: &Plan) -> Result<Option<Bill>> {
        let instance = self.instance(&self.key(variations)?)?;
        let plan = plan.has_shape_of(&instance).then(|| plan.clone().on_next_departures(&instance));
        Ok(plan.filter(|plan| plan.cost(&instance).is_finite()).map(|plan| Bill::new(&instance, &plan)))
    }

    /// Prices both plans again with only the tasks that both carry. Returns `None` if a leg has no price.
    pub fn in_common(&mut self, variations: &[Variation], bills: [&Bill; 2]) -> Result<Option<(Bill, Bill)>> {
        let mut plans = bills.map(Bill::plan);
        if plans[0].left_out() == plans[1].left_out() {
            return Ok(Some((bills[0].clone(), bills[1].clone())));
        }
        for task in [plans[0].left_out(), plans[1].left_out()].concat() {
            plans.iter_mut().filter_map(|plan| plan.routes.get_mut(task)).for_each(Vec::clear);
        }
        Ok(self.bill(variations, &plans[0])?.zip(self.bill(variations, &plans[1])?))
    }

    /// What to change to go from one bill's plan to the other's, at the prices of these variations. Nothing if they
    /// carry different tasks, or if either has a leg with no price.
    pub fn changes(&mut self, variations: &[Variation], before: &Bill, after: &Bill) -> Result<Vec<Consolidation>> {
        let (billed, instance, before, after) =
            (before.cost, self.instance(&self.key(variations)?)?, before.plan(), after.plan());
        let is_priced = |plan: &Plan| plan.has_shape_of(&instance) && plan.cost(&instance).is_finite();
        let are_alike = is_priced(&before) && is_priced(&after) && before.left_out() == after.left_out();
        let mut all = if are_alike { consolidations(&instance, &before, &after) } else { Vec::new() };
        // Such a plan is billed apart, and it is the first change that lets its loads be pooled.
        if let Some(first) = all.first_mut().filter(|_| before.waits_too_long(&instance)) {
            first.saving += saving(billed, before.cost(&instance));
        }
        Ok(all)
    }

    /// Has `usual` be the plan from which the best is to differ as little as it can, if it has the instance's shape.
    /// Otherwise that is the best plan at list prices.
    pub fn start_from(&mut self, usual: Option<Plan>) {
        self.usual = usual.and_then(|plan| {
            let instance = self.instance(&self.key(&[]).ok()?).ok()?;
            plan.has_shape_of(&instance).then(|| plan.on_next_departures(&instance))
        });
        self.usual.clone().into_iter().for_each(|plan| self.remember(plan));
    }

    /// The plan that the question shows: of the cheapest, the nearest to the usual one.
    pub(super) fn settled_plan(&mut self, key: &Key) -> Result<Option<Plan>> {
        let list = Key { terms: self.classes.list_prices(), ..key.clone() };
        let (mut at_list_prices, mut answer) = (self.known(&list)?, self.known(key)?);
        self.settle(&list, &mut at_list_prices, None)?;
        self.settle(key, &mut answer, self.usual.clone().or(at_list_prices.best.map(|best| best.plan)).as_ref())?;
        Ok(answer.best.map(|best| best.plan))
    }

    /// Makes the answer's plan, of those that cost the same, the nearest to the usual one. The rest of it leaves as soon
    /// as it can.
    pub(super) fn settle(&mut self, key: &Key, answer: &mut Answer, usual: Option<&Plan>) -> Result<()> {
        let Some(best) = &mut answer.best else { return Ok(()) };
        let (instance, index) = (self.instance(key)?, self.scenario(&key.limits)?);
        let (scenario, usual) =
            (&self.scenarios[index], usual.filter(|usual| usual.routes.len() == best.plan.routes.len()));
        let tied = scenario.best(&key.terms).into_iter().map(|plan| &self.plans[plan]);
        let nearest =
            [&best.plan].into_iter().chain(tied).min_by_key(|plan| usual.map(|usual| plan.moved(usual).count()));
        let nearest = nearest.unwrap_or(&best.plan);
        if Some(nearest) == usual {
            best.plan = nearest.clone();
            return Ok(());
        }
        let soonest = nearest.leaving_sooner(&instance);
        let is_valid =
            |plan: &Plan| scenario.tally(plan, &self.classes).is_some_and(|tally| tally.late(&key.terms) == 0);
        best.plan = usual.map(|usual| reverted(&instance, &soonest, usual)).filter(is_valid).unwrap_or(soonest);
        Ok(())
    }
}
