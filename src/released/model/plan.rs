use super::{ArcId, Instance};
use crate::core::model as core;
use crate::released::convert::{Convert, both_ways, copy, from_core, same_variants};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, serde::Deserialize)]
pub struct Plan {
    pub routes: Vec<Vec<ArcId>>,
}
both_ways!(Plan = core::Plan { routes });

#[derive(Clone, Debug, PartialEq)]
pub struct PricedPlan {
    pub plan: Plan,
    pub cost: f64,
}
from_core!(PricedPlan = core::PricedPlan { plan, cost });

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Optimal,
    Feasible,
    Infeasible,
    NotFound,
}
same_variants!(Status = core::Status { Optimal, Feasible, Infeasible, NotFound });

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Outcome {
    pub status: Status,
    pub cost: Option<f64>,
    pub lower_bound: Option<f64>,
    pub routes: Vec<NamedRoute>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    pub algorithm: String,
    pub seed: u64,
    pub iterations: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lost_ants: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub combinations: Option<u64>,
}
from_core!(
    Outcome = core::Outcome {
        status,
        cost,
        lower_bound,
        routes,
        reason,
        algorithm,
        seed,
        iterations,
        lost_ants,
        combinations
    }
);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NamedRoute {
    pub task: String,
    pub nodes: Vec<String>,
    pub edges: Vec<String>,
    #[serde(default)]
    pub cost: f64,
    #[serde(default)]
    pub time: f64,
}
both_ways!(NamedRoute = core::NamedRoute { task, nodes, edges, cost, time });

#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LeftOut {
    pub task: String,
    pub reason: crate::Text,
    pub remedy: crate::Text,
}
from_core!(LeftOut = core::LeftOut { task, reason, remedy });

impl Plan {
    fn core(&self) -> core::Plan {
        copy(self)
    }

    pub fn cost(&self, instance: &Instance) -> f64 {
        self.core().cost(&instance.core)
    }

    pub fn time(&self, instance: &Instance, task: usize) -> f64 {
        instance.core.route_time(task, &self.routes[task])
    }

    pub fn lateness(&self, instance: &Instance) -> f64 {
        self.core().lateness(&instance.core)
    }

    pub fn fits(&self, instance: &Instance) -> bool {
        self.core().fits(&instance.core)
    }

    pub fn is_passable(&self, instance: &Instance) -> bool {
        self.core().is_passable(&instance.core)
    }

    pub fn priced_if_valid(self, instance: &Instance) -> Option<PricedPlan> {
        self.core().priced_if_valid(&instance.core).convert()
    }

    pub fn priced(self, instance: &Instance) -> PricedPlan {
        PricedPlan { cost: self.cost(instance), plan: self }
    }

    pub fn named(&self, instance: &Instance) -> Vec<NamedRoute> {
        self.core().named(&instance.core).convert()
    }
}

impl LeftOut {
    pub fn in_english(&self) -> serde_json::Value {
        serde_json::json!({ "task": self.task, "reason": self.reason.en, "remedy": self.remedy.en })
    }
}
