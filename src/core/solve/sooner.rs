//! Of equally cheap plans, the one that leaves sooner.

use super::Account;
use crate::core::model::{ArcId, Instance, Plan};

/// Each pass may make room for the next. This many leave next to nothing.
const MOST_PASSES: usize = 6;

impl Plan {
    /// Moves whole departures, and then single tasks, to earlier departures between the same places, wherever that keeps
    /// every rule and costs the same.
    pub fn leaving_sooner(&self, instance: &Instance) -> Self {
        let mut plan = self.clone();
        if instance.schedule().is_none() {
            return plan;
        }
        let (mut account, [leaving, _]) = (Account::new(instance, self), instance.arcs_by_node(|_| true));
        let (cost, when) = (account.cost(), |arc| instance.departs(arc).unwrap_or(f64::INFINITY));
        for _ in 0..MOST_PASSES {
            let (before, mut shared) = (plan.clone(), plan.shared_arcs());
            shared.retain(|(arc, _)| when(*arc).is_finite());
            shared.sort_by(|a, b| when(a.0).total_cmp(&when(b.0)));
            for (arc, tasks) in shared {
                let singles = tasks.iter().filter(|_| tasks.len() > 1).map(std::slice::from_ref);
                for group in [&tasks[..]].into_iter().chain(singles) {
                    let lanes = leaving[instance.tail(arc) as usize].iter();
                    let lanes = lanes.filter(|&&lane| instance.head(lane) == instance.head(arc));
                    let departures = lanes.flat_map(|&lane| instance.pairs().arcs(group[0], lane));
                    let mut earlier: Vec<_> = departures.filter(|&other| when(other) < when(arc)).collect();
                    earlier.sort_by(|a, b| when(*a).total_cmp(&when(*b)));
                    if earlier.into_iter().any(|to| moves(&mut plan, &mut account, group, [arc, to], cost))
                        && group.len() == tasks.len()
                    {
                        break;
                    }
                }
            }
            if plan == before {
                break;
            }
        }
        if plan.waits_too_long(instance) { self.clone() } else { plan }
    }
}

/// Moves the tasks from one arc to the other, if the plan is then valid and still has this cost.
fn moves(plan: &mut Plan, account: &mut Account, tasks: &[usize], [from, to]: [ArcId; 2], cost: f64) -> bool {
    let instance = account.instance;
    let moved = |&task: &usize| {
        let route: Vec<_> = plan.routes[task].iter().map(|&arc| if arc == from { to } else { arc }).collect();
        let is_open = instance.barred(task, to).is_none();
        (is_open && instance.lateness(task, instance.route_time(task, &route)) == 0.0).then_some(route)
    };
    let Some(routes) = tasks.iter().map(moved).collect::<Option<Vec<_>>>() else { return false };
    tasks.iter().for_each(|&task| account.switch(task, &[from], &[to]));
    let is_as_good = account.fits(&[to]) && (account.cost() - cost).abs() <= 1e-13 * cost;
    match is_as_good {
        true => tasks.iter().zip(routes).for_each(|(&task, route)| plan.routes[task] = route),
        false => tasks.iter().for_each(|&task| account.switch(task, &[to], &[from])),
    }
    is_as_good
}
