//! A planner's questions, each answered by solving a varied instance exactly.

mod leaving;
mod negotiation;
mod savings;
mod sweep;
mod variation;

pub use negotiation::{EntryPrice, Lever};
pub use savings::{Sacrifice, Savings, Totals};
pub use sweep::{Point, Stretch, Sweep};
pub use variation::Variation;

use super::Appraisal;
use crate::model::{Instance, InstanceFile, Plan, Status};
use crate::solve::{Algorithm, Network, Settings, Solver};
use crate::{Result, clock};
use leaving::Chosen;

const MOST_PLANS_KEPT: usize = 64;

/// Each search starts from the best plan of any before it, so answers that are not proven still agree with each other.
///
/// ```
/// use antlane::{format::json, study::Planner};
///
/// let mut planner = Planner::new(json::read(include_bytes!("../../../examples/staged-7.json"))?, 10.0);
/// let totals = planner.savings(&[])?.totals.expect("there is a plan");
/// assert_eq!((totals.without_discount, totals.optimised), (247.0, 187.0));
/// # Ok::<(), antlane::Error>(())
/// ```
pub struct Planner {
    document: InstanceFile,
    seconds: f64,
    plans: Vec<Plan>,
    /// The answer at list prices, and the changes other than of terms that it was for.
    at_list_prices: Option<(Vec<Variation>, Appraisal)>,
    /// If tasks may be left out: which were, under each set of bans and limits.
    chosen: Option<Vec<(Vec<Variation>, Chosen)>>,
    stop: fn() -> bool,
}

impl Planner {
    /// Each search may take `seconds`.
    pub fn of(document: InstanceFile, seconds: f64) -> Self {
        Self { document, seconds, plans: Vec::new(), at_list_prices: None, chosen: None, stop: || false }
    }

    /// Once `stop` returns true, each search ends after its first step.
    pub fn stopping_when(self, stop: fn() -> bool) -> Self {
        Self { stop, ..self }
    }

    /// Offers a plan for later searches to start from.
    pub fn remember(&mut self, plan: Plan) {
        if self.is_plan(&plan) {
            self.plans.retain(|known| *known != plan);
            self.plans.insert(0, plan);
            self.plans.truncate(MOST_PLANS_KEPT);
        }
    }

    /// The best plan with these changes made.
    pub fn solve(&mut self, variations: &[Variation]) -> Result<Appraisal> {
        self.solve_as(variations, self.instance(variations)?)
    }

    /// The same, at the prices of `instance`.
    fn solve_as(&mut self, variations: &[Variation], instance: Instance) -> Result<Appraisal> {
        let (began, network) = (clock::seconds(), Network::new(instance));
        let chosen = self.choose(variations)?;
        let network = network.without(&chosen.left_out);
        let valid = self.plans.iter().filter_map(|plan| network.priced_if_valid(plan.clone()));
        let start = valid.min_by(|a, b| a.cost.total_cmp(&b.cost)).map(|priced| priced.plan);
        let settings = Settings { time_limit: Some(self.seconds), ..Settings::new(Algorithm::Exact, 0) };
        let mut solver = Solver::new(network.clone(), settings)?;
        start.iter().chain(self.plans.first()).take(1).for_each(|plan| solver.suggest(plan));
        solver.step();
        while !solver.done() && !(self.stop)() {
            solver.step();
        }
        solver.search().best().into_iter().for_each(|best| self.remember(best.plan.clone()));
        let status =
            if solver.status() == Status::Optimal && !chosen.is_proven { Status::Feasible } else { solver.status() };
        Ok(Appraisal { status, done: true, seconds: clock::seconds() - began, ..Appraisal::of(&solver) })
    }

    /// Whether it has the instance's shape. It may have come from anywhere.
    fn is_plan(&self, plan: &Plan) -> bool {
        let slots = 2 * self.document.edges.len() as u32;
        plan.routes.len() == self.document.tasks.len() && plan.routes.iter().flatten().all(|&arc| arc < slots)
    }

    fn instance(&self, variations: &[Variation]) -> Result<Instance> {
        Instance::of(self.document.varied(variations)?)
    }
}

impl Appraisal {
    pub fn cost(&self) -> Option<f64> {
        self.best.as_ref().map(|bill| bill.cost)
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
