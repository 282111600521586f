//! A rebate on all that is spent with a provider, once that reaches a threshold.
//!
//! A plan that earns it pays the provider's prices less the share. Pricing the provider lower still draws more loads to
//! it, and by Lagrangian relaxation of the threshold each such search also bounds what an earning plan can cost.

use super::memo::Memo;
use super::pool::Key;
use super::{Planner, Variation, and};
use crate::Result;
use crate::core::model::{ArcId, Bill, Instance, Plan, Rebate, Status, allowance, tidy};
use crate::core::study::Appraisal;

const HALVINGS: usize = 6;
/// Every plan is tried if there are no more than this. Otherwise this many are, near the best that are known.
const MOST_TRIED: usize = 20_000;
/// A list of a task's routes is given up after this many steps for each that it may hold.
const STEPS_PER_ROUTE: usize = 20;
/// How many routes, of all tasks together, are listed for the search near the best plans.
const MOST_MOVES: usize = 600;

/// For some variations and candidate plans: the best plan that was found, and whether every plan was tried.
pub(super) type Tried = Memo<(Vec<Variation>, Vec<Plan>), (Plan, bool)>;

struct Terms<'a> {
    instance: Instance,
    /// For each rebate: its provider, threshold and share, and the instance in which that provider is free.
    rebates: Vec<(&'a str, f64, f64, Instance)>,
}

fn rebate_on(spend: f64, provider: &str, threshold: f64, share: f64) -> Rebate {
    let earned = if exceeds(threshold, spend) { 0.0 } else { tidy(share * spend) };
    Rebate { provider: provider.into(), threshold, share, spend, earned }
}

/// A bill less what it earns of the rebates among `variations`.
pub(super) fn net_of_rebates(mut bill: Bill, variations: &[Variation]) -> Bill {
    for variation in variations {
        if let Variation::Rebate { provider, threshold, share } = variation {
            let rebate = rebate_on(bill.paid_to(provider), provider, *threshold, *share);
            bill.cost = tidy(bill.cost - rebate.earned);
            bill.rebates.push(rebate);
        }
    }
    bill
}

impl Terms<'_> {
    fn rebates(&self, plan: &Plan) -> (f64, Vec<Rebate>) {
        let cost = plan.cost(&self.instance);
        let rebate = |&(provider, threshold, share, ref free): &(&str, f64, f64, Instance)| {
            rebate_on(tidy(cost - plan.cost(free)), provider, threshold, share)
        };
        (cost, self.rebates.iter().map(rebate).collect())
    }

    /// Its cost net of what it earns, and how far it is from earning one of the rebates.
    fn net(&self, plan: &Plan, aim: usize) -> (f64, f64) {
        let (cost, rebates) = self.rebates(plan);
        let short = if rebates[aim].earned > 0.0 { 0.0 } else { rebates[aim].threshold - rebates[aim].spend };
        (cost - rebates.iter().map(|rebate| rebate.earned).sum::<f64>(), short.max(0.0))
    }
}

impl Planner {
    /// The best plan net of the rebates among `variations`, given the best without them.
    pub(super) fn with_rebates(&mut self, variations: &[Variation], plain: Appraisal) -> Result<Appraisal> {
        let scaled = |base: &[Variation], provider: &str, factor| {
            and(base, Variation::ScaleProvider { provider: provider.into(), factor })
        };
        let (key, mut rebates, mut all_earned) = (self.key(variations)?, Vec::new(), variations.to_vec());
        for variation in variations {
            if let Variation::Rebate { provider, threshold, share } = variation {
                variation.check(&self.document)?;
                let free = self.instance(&self.key(&scaled(variations, provider, 0.0))?)?;
                rebates.push((provider.as_str(), *threshold, *share, free));
                all_earned = scaled(&all_earned, provider, 1.0 - share);
            }
        }
        let Some(best) = plain.best.as_ref().filter(|_| !rebates.is_empty()) else { return Ok(plain) };
        let (terms, all_earned) = (Terms { instance: self.instance(&key)?, rebates }, self.key(&all_earned)?);
        let (hoped, is_glance) = (self.answer(&all_earned, false)?, self.wanted.is_some());
        let mut is_done = plain.done && (!is_glance || self.has_had_its_time(&all_earned, false));
        let mut candidates: Vec<_> = [best.plan()].into_iter().chain(hoped.best.map(|best| best.plan)).collect();
        let (mut earning, is_single) = (hoped.bound.unwrap_or(0.0), terms.rebates.len() == 1);
        for (aim, &(provider, threshold, share, _)) in terms.rebates.iter().enumerate() {
            let (mut low, mut high) = (0.0, 1.0 - share);
            let is_short = candidates.get(1).is_some_and(|plan| terms.net(plan, aim).1 > 0.0);
            for _ in (0..HALVINGS).take_while(|_| is_short) {
                let is_hopeless = is_single && plain.cost().is_some_and(|cost| earning >= cost);
                if !is_done || is_hopeless || self.must_stop() {
                    break;
                }
                let factor = tidy((low + high) / 2.0);
                let tempted = self.key(&scaled(variations, provider, factor))?;
                let found = self.answer(&tempted, true)?;
                is_done &= !is_glance || self.has_had_its_time(&tempted, true);
                earning = found
                    .bound
                    .filter(|_| is_single)
                    .map_or(earning, |bound| earning.max(bound + (1.0 - share - factor) * threshold));
                let Some(plan) = found.best.map(|best| best.plan) else { break };
                *(if terms.net(&plan, aim).1 == 0.0 { &mut low } else { &mut high }) = factor;
                candidates.push(plan);
            }
        }
        let bound = if is_single { earning.min(plain.lower_bound.unwrap_or(0.0)) } else { earning };
        candidates.sort_by(|a, b| terms.net(a, 0).0.total_cmp(&terms.net(b, 0).0));
        let meets = |plan: &Plan| !exceeds(terms.net(plan, 0).0, bound);
        let (plan, is_every_plan) = if is_done && !meets(&candidates[0]) {
            let mut tried = std::mem::take(&mut self.tried);
            let found =
                tried.get((variations.into(), candidates.clone()), || self.try_others(&key, &terms, &candidates));
            self.tried = tried;
            found?
        } else {
            (candidates.swap_remove(0), false)
        };
        let index = self.scenario(&key.limits)?;
        let (cost, is_closed) = (tidy(terms.net(&plan, 0).0), is_every_plan || meets(&plan));
        Ok(Appraisal {
            status: if is_closed && self.scenarios[index].is_choice_proven {
                Status::Optimal
            } else {
                Status::Feasible
            },
            best: Some(Bill { cost, rebates: terms.rebates(&plan).1, ..Bill::new(&terms.instance, &plan) }),
            lower_bound: Some(if is_closed { cost } else { tidy(bound).min(cost) }),
            done: is_done,
            ..plain
        })
    }

    /// The best plan of all, if they are few; otherwise the best near the candidates, the first of which is their best.
    fn try_others(&mut self, key: &Key, terms: &Terms, candidates: &[Plan]) -> Result<(Plan, bool)> {
        let index = self.scenario(&key.limits)?;
        let is_valid = |plan: &Plan| self.scenarios[index].tally(plan, &self.classes).is_some();
        let (mut best, every) = (candidates[0].clone(), every_route(&terms.instance, &candidates[0]));
        let mut offer = |plan: &Plan| {
            if exceeds(terms.net(&best, 0).0, terms.net(plan, 0).0) && is_valid(plan) {
                best = plan.clone();
            }
        };
        for mut number in 0..every.as_ref().map_or(0, |routes| routes.iter().map(Vec::len).product()) {
            let pick = |routes: &Vec<Vec<ArcId>>| {
                let route = routes[number % routes.len()].clone();
                number /= routes.len();
                route
            };
            offer(&Plan { routes: every.iter().flatten().map(pick).collect() });
        }
        for (aim, (provider, ..)) in terms.rebates.iter().enumerate().filter(|_| every.is_none()) {
            let moves = moves(&terms.instance, provider, candidates);
            let starts =
                [true, false].map(|is_short| candidates.iter().find(|plan| (terms.net(plan, aim).1 > 0.0) == is_short));
            starts
                .into_iter()
                .flatten()
                .for_each(|start| offer(&climb(start.clone(), &moves, |plan| terms.net(plan, aim), is_valid)));
        }
        Ok((best, every.is_some()))
    }
}

/// Each punctual route of the task, departure by departure, unless there are more than `most`.
fn routes_of(instance: &Instance, task: usize, most: usize) -> Option<Vec<Vec<ArcId>>> {
    (instance.arc_slots() <= MOST_TRIED).then_some(())?;
    let mut leaving = vec![Vec::new(); instance.node_count()];
    for arc in instance.arcs_for(task, |arc| instance.barred(task, arc).is_none()) {
        leaving[instance.tail(arc) as usize].push(arc);
    }
    let (mut waiting, mut whole) = (vec![Vec::new()], Vec::new());
    for _ in 0..most.saturating_mul(STEPS_PER_ROUTE).min(MOST_TRIED) {
        let Some(route) = waiting.pop() else { return (whole.len() <= most).then_some(whole) };
        let here = route.last().map_or(instance.origin(task), |&arc| instance.head(arc));
        if here == instance.destination(task) {
            whole.push(route);
            continue;
        }
        let is_new = |arc: &&ArcId| {
            instance.head(**arc) != here && route.iter().all(|&taken| instance.tail(taken) != instance.head(**arc))
        };
        let longer = leaving[here as usize].iter().filter(is_new).map(|&arc| [&route[..], &[arc]].concat());
        waiting.extend(longer.filter(|route| instance.lateness(task, instance.route_time(task, route)) == 0.0));
    }
    None
}

/// Lists every route of each task, if those make few enough plans. A task that `plan` leaves out stays out.
fn every_route(instance: &Instance, plan: &Plan) -> Option<Vec<Vec<Vec<ArcId>>>> {
    let mut plans = 1;
    let routes = |(task, planned): (usize, &Vec<ArcId>)| {
        if planned.is_empty() {
            return Some(vec![Vec::new()]);
        }
        // A list without the route that is known to be valid would prove nothing.
        let all = routes_of(instance, task, MOST_TRIED / plans).filter(|all| all.contains(planned))?;
        plans *= all.len();
        Some(all)
    };
    plan.routes.iter().enumerate().map(routes).collect()
}

/// Other routes for each task: those of the candidates, its cheapest with the provider, and all the rest if they are few.
fn moves(instance: &Instance, provider: &str, candidates: &[Plan]) -> Vec<(usize, Vec<ArcId>)> {
    let (is_its, tasks) = (|arc| instance.edge(arc).provider.as_deref() == Some(provider), instance.task_count());
    let cheapest = |task| instance.cheapest_route(task, true, is_its).unwrap_or_default();
    let with_it = Plan { routes: (0..tasks).map(cheapest).collect() };
    let with_it = &with_it.on_next_departures(instance);
    let own = |task: usize| {
        let known = candidates.iter().chain([with_it]).map(move |plan| plan.routes[task].clone());
        let all = known.chain(routes_of(instance, task, MOST_MOVES / tasks).unwrap_or_default());
        all.filter(|route| !route.is_empty()).map(move |route| (task, route))
    };
    let mut moves: Vec<_> = candidates[0].carried().flat_map(own).collect();
    moves.sort();
    moves.dedup();
    moves
}

/// Moves one task at a time: toward the threshold at the least cost for each step gained, and past it to whatever is cheaper.
fn climb(
    mut plan: Plan,
    moves: &[(usize, Vec<ArcId>)],
    net: impl Fn(&Plan) -> (f64, f64),
    is_valid: impl Fn(&Plan) -> bool,
) -> Plan {
    for _ in 0..(MOST_TRIED / moves.len().max(1)).max(1) {
        let (cost, short) = net(&plan);
        let worth = |(task, route): &(usize, Vec<ArcId>)| {
            let old = std::mem::replace(&mut plan.routes[*task], route.clone());
            let (new_cost, new_short) = net(&plan);
            let price = if short > 0.0 {
                (new_short < short).then(|| (new_cost - cost) / (short - new_short))
            } else {
                (new_short == 0.0 && exceeds(cost, new_cost)).then_some(new_cost)
            };
            let price = price.filter(|_| is_valid(&plan));
            plan.routes[*task] = old;
            Some((price?, *task, route.clone()))
        };
        let Some((_, task, route)) = moves.iter().filter_map(worth).min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
        plan.routes[task] = route;
    }
    plan
}

fn exceeds(amount: f64, limit: f64) -> bool {
    amount > allowance(Some(limit))
}
