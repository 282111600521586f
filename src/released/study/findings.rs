//! What a planner's questions are answered with.

use crate::Text;
use crate::core::study as core;
use crate::released::convert::{Convert, both_ways, from_core};
use crate::released::model::{ArcId, Bill, Plan, Status};
use crate::released::solve::Solver;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Appraisal {
    pub status: Status,
    pub best: Option<Bill>,
    pub lower_bound: Option<f64>,
    pub reason: Option<Text>,
    pub done: bool,
    pub seconds: f64,
}
from_core!(Appraisal = core::Appraisal { status, best, lower_bound, reason, done, seconds });

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Consolidation {
    pub arc: ArcId,
    pub tasks: Vec<usize>,
    pub saving: f64,
}
both_ways!(Consolidation = core::Consolidation { arc, tasks, saving });

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    pub saving: f64,
    pub least: f64,
    pub most: f64,
}
from_core!(Difference = core::Difference { saving, least, most });

#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Bargain {
    pub provider: String,
    pub paid: f64,
    pub on_same_routes: f64,
    pub with_rate: Difference,
    pub with_floor: Difference,
}
from_core!(Bargain = core::Bargain { provider, paid, on_same_routes, with_rate, with_floor });

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct EntryPrice {
    pub factor: Option<f64>,
    pub prices: Vec<(String, f64)>,
    pub proven: bool,
}
from_core!(EntryPrice = core::EntryPrice { factor, prices, proven });

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Lever {
    pub provider: String,
    pub saving: f64,
    pub saving_with_floor: f64,
    pub proven: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Savings {
    pub at_list_prices: Appraisal,
    pub same_routes: Option<Bill>,
    pub optimised: Appraisal,
    pub totals: Option<Totals>,
    pub sacrifices: Vec<Sacrifice>,
    pub discounts_on_offer: bool,
}
from_core!(Savings = core::Savings { at_list_prices, same_routes, optimised, totals, sacrifices, discounts_on_offer });

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Totals {
    pub without_discount: f64,
    pub same_routes_discounted: f64,
    pub optimised: f64,
    pub saved: f64,
    pub saved_for_free: f64,
    pub saved_by_rerouting: f64,
    pub proven: bool,
}
from_core!(
    Totals = core::Totals {
        without_discount,
        same_routes_discounted,
        optimised,
        saved,
        saved_for_free,
        saved_by_rerouting,
        proven
    }
);

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Sacrifice {
    pub task: String,
    pub extra: f64,
}
from_core!(Sacrifice = core::Sacrifice { task, extra });

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Sweep {
    pub points: Vec<Point>,
    pub curve: Vec<Point>,
    pub stretches: Vec<Stretch>,
}
from_core!(Sweep = core::Sweep { points, curve, stretches });

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Point {
    pub rate: f64,
    pub cost: Option<f64>,
    pub lower_bound: Option<f64>,
    pub proven: bool,
}
from_core!(Point = core::Point { rate, cost, lower_bound, proven });

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Stretch {
    pub from: f64,
    pub to: f64,
    pub proven: bool,
    #[serde(skip)]
    pub plan: Plan,
}
from_core!(Stretch = core::Stretch { from, to, proven, plan });

impl Convert<Lever> for core::Bargain {
    fn convert(self) -> Lever {
        let (saving, saving_with_floor, proven) = (self.with_rate.saving, self.with_floor.saving, self.is_proven());
        Lever { provider: self.provider, saving, saving_with_floor, proven }
    }
}

impl Appraisal {
    pub fn of(solver: &Solver) -> Self {
        core::Appraisal::of(&solver.search.solver).convert()
    }

    pub fn cost(&self) -> Option<f64> {
        self.best.as_ref().map(|bill| bill.cost)
    }

    pub fn is_proven(&self) -> bool {
        matches!(self.status, Status::Optimal | Status::Infeasible)
    }
}

impl Difference {
    pub fn is_in_doubt(&self) -> bool {
        core::Difference { saving: self.saving, least: self.least, most: self.most }.is_in_doubt()
    }
}
