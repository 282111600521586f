//! A planner's questions, all answered from one pool of plans that exact searches fill.

mod changes;
mod difference;
mod findings;
mod leaving;
mod memo;
mod negotiation;
mod own;
mod pool;
mod request;
mod savings;
mod scenario;
mod searching;
mod study;
mod sweep;
mod terms;
mod variation;
mod volume;
mod wording;

pub use changes::Consolidation;
pub use difference::Difference;
pub use findings::{CaseFindings, Findings, FloorSweep};
pub use negotiation::{Bargain, EntryPrice, PriceCut};
pub use request::{OwnPlan, StudyRequest, SweepRequest, WhatIfCase};
pub use savings::{Sacrifice, Savings, Totals};
pub use sweep::{Point, Stretch, Sweep};
pub use variation::Variation;
pub use volume::VolumeCurve;

use super::Appraisal;
use crate::Result;
use crate::core::model::{Bill, InstanceFile, Plan, Status};
use crate::core::solve::{Network, Solver};
use pool::{Answer, Key};
use scenario::Scenario;
use std::sync::Arc;
use terms::Classes;

/// Each question is searched once, from the best plan of any before it. Asked again, it is answered at once with the
/// best plan that any search has found since, so answers that are not proven still agree with each other.
#[derive(Default)]
pub struct Planner {
    document: InstanceFile,
    classes: Classes,
    seconds: f64,
    leaves_out: bool,
    stop: Option<fn() -> bool>,
    /// The pool, oldest first.
    plans: Vec<Plan>,
    /// How many plans have joined the pool since the page last took the new ones.
    new_plans: usize,
    /// The plan in use today.
    usual: Option<Plan>,
    scenarios: Vec<Scenario>,
    /// The network that was searched last, and the limits that it was built for.
    network: Option<(Vec<Variation>, Arc<Network>)>,
    /// The searches that are not finished, the latest last.
    searches: Vec<(Key, Solver)>,
    /// The questions to refine, and whether each is minor. It is `None` unless the planner is glancing.
    wanted: Option<Vec<(Key, bool)>>,
    memos: study::Memos,
}

impl Planner {
    /// Each search may take `seconds`.
    pub fn new(document: InstanceFile, seconds: f64) -> Self {
        Self { classes: Classes::of(&document), document, seconds, ..Self::default() }
    }

    /// Once `stop` returns true, each search ends after its first step.
    pub fn stopping_when(self, stop: fn() -> bool) -> Self {
        Self { stop: Some(stop), ..self }
    }

    fn must_stop(&self) -> bool {
        self.stop.is_some_and(|stop| stop())
    }

    /// The best plan with these changes made. Of several that cost the same, it is the nearest to the best plan with
    /// only the changes of terms.
    pub fn solve(&mut self, variations: &[Variation]) -> Result<Appraisal> {
        let key = self.key(variations)?;
        let mut answer = self.answer(&key, false)?;
        let has_base = !key.limits.is_empty() && self.scenarios.iter().any(|scenario| scenario.limits.is_empty());
        let usual = if has_base { self.settled_plan(&Key { limits: Vec::new(), ..key.clone() })? } else { None };
        self.settle(&key, &mut answer, usual.as_ref())?;
        self.appraisal(&key, answer)
    }

    fn appraisal(&mut self, key: &Key, Answer { best, bound, status, reason }: Answer) -> Result<Appraisal> {
        let instance = self.instance(key)?;
        Ok(Appraisal {
            status,
            best: best.map(|best| Bill::new(&instance, &best.plan)),
            lower_bound: bound,
            reason,
            done: self.wanted.is_none() || self.has_had_its_time(key, false),
            seconds: self.seconds_spent(key).unwrap_or(0.0),
        })
    }
}

impl Appraisal {
    pub fn cost(&self) -> Option<f64> {
        self.best.as_ref().map(|bill| bill.cost)
    }

    /// Whether the best plan carries the same tasks as the other. It is `None` unless there are both.
    pub fn carries_same_as(&self, other: Option<&Bill>) -> Option<bool> {
        Some(self.best.as_ref()?.plan().left_out() == other?.plan().left_out())
    }

    /// Whether the best plan, or that there is none, is proven.
    pub fn is_proven(&self) -> bool {
        matches!(self.status, Status::Optimal | Status::Infeasible)
    }
}

fn and(variations: &[Variation], last: Variation) -> Vec<Variation> {
    variations.iter().cloned().chain([last]).collect()
}

/// How much less `after` is than `before`; 0 if they differ by rounding alone.
fn saving(before: f64, after: f64) -> f64 {
    let (difference, scale) = (before - after, before.max(after));
    if difference.abs() <= 1e-10 * scale {
        return 0.0;
    }
    // Rounded at the scale of the totals, since that is where their noise lies.
    let digits = 12.0 - (libm::log10(scale).floor() - libm::log10(difference.abs()).floor());
    format!("{difference:.*e}", digits.max(0.0) as usize).parse().unwrap_or(difference)
}
