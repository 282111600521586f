//! The plan that a planner uses today, put on departures.

use super::pool::Key;
use super::{OwnPlan, Planner, Variation};
use crate::Result;
use crate::core::model::Plan;
use crate::core::solve::{Algorithm, Settings, Solver};
use crate::core::text::{Text, text};

/// The lanes are fixed, so the search for the best times is short.
const MOST_STEPS: u32 = 150;

impl Planner {
    /// Each leg takes the departure that the plan names. Those that name none get the times that cost least under these
    /// terms, so that no saving is made up of poor timing. Also says so, if there are such legs.
    pub(super) fn timed(&mut self, terms: &[Variation], own: &OwnPlan) -> Result<(Plan, Option<Text>)> {
        let key = Key { limits: Vec::new(), ..self.key(terms)? };
        let instance = self.instance(&key)?;
        if !own.plan.has_shape_of(&instance) {
            return Ok((own.plan.clone(), None));
        }
        let first = own.plan.clone().waiting_for(&instance, &own.departs);
        let is_open = |task: usize, leg: usize| {
            let is_named = own.departs.get(task).and_then(|legs| *legs.get(leg)?).is_some();
            instance.needs_departure(own.plan.routes[task][leg]) && !is_named
        };
        let open =
            (0..first.routes.len()).map(|task| (0..first.routes[task].len()).filter(|&leg| is_open(task, leg)).count());
        let legs: usize = open.sum();
        if legs == 0 {
            return Ok((first, None));
        }
        let network = self.network(&key)?.keeping(|link| {
            let (task, lane) = (usize::from(link.task), instance.edge_arc(link.arc));
            let mut legs = first.routes[task].iter().enumerate();
            legs.any(|(leg, &arc)| arc == link.arc || (is_open(task, leg) && instance.edge_arc(arc) == lane))
        });
        let mut solver = Solver::new(network, Settings::new(Algorithm::Exact, 0))?;
        while !solver.search().finished() && solver.iteration() < MOST_STEPS {
            solver.step_past_limits();
        }
        let Some(mut kindest) = solver.search().best().map(|best| best.plan.clone()) else {
            let words = text!(
                "Your plan gives no departure for {legs} of its legs, so each takes the first that it can catch.",
                "自定方案中有 {legs} 个路段没有出发时间，各按能赶上的第一个班次计。"
            );
            return Ok((first, Some(words)));
        };
        // A load that is late at any time has been left out of that search.
        kindest.left_out().into_iter().for_each(|task| kindest.routes[task].clone_from(&first.routes[task]));
        let words = text!(
            "Your plan gives no departure for {legs} of its legs, so they were given the times that cost least.",
            "自定方案中有 {legs} 个路段没有出发时间，已按费用最低的班次计。"
        );
        Ok((kindest, Some(words)))
    }
}
