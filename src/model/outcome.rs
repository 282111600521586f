//! The result of a search, by name rather than by index.

use super::{Bill, Instance, Plan};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum Status {
    /// No cheaper plan exists.
    Optimal,
    /// The plan breaks no rule; a cheaper one may exist.
    Feasible,
    /// No plan exists.
    Infeasible,
    /// No plan was found; one may exist.
    NotFound,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Outcome {
    pub status: Status,
    pub cost: Option<f64>,
    /// No plan costs less than this.
    pub lower_bound: Option<f64>,
    pub routes: Vec<NamedRoute>,
    /// Why there is no plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    pub algorithm: String,
    /// Repeats the run.
    pub seed: u64,
    /// Steps taken.
    pub iterations: u32,
    /// Ants that met a dead end, over the whole run.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lost_ants: Option<u64>,
    /// Combinations of routes that the enumeration tried.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub combinations: Option<u64>,
}

/// One task's route in the paper's two rows: its nodes and its edges.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct NamedRoute {
    pub task: String,
    pub nodes: Vec<String>,
    pub edges: Vec<String>,
    /// The task's share of the plan's cost.
    #[serde(default)]
    pub cost: f64,
    #[serde(default)]
    pub time: f64,
}

/// A task that a plan does without.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct LeftOut {
    pub task: String,
    /// Every cause.
    pub reason: crate::Text,
    /// The smallest changes, any one of which would let it travel.
    pub remedy: crate::Text,
}

impl LeftOut {
    /// As a result has it.
    pub fn in_english(&self) -> serde_json::Value {
        serde_json::json!({ "task": self.task, "reason": self.reason.en, "remedy": self.remedy.en })
    }
}

impl Plan {
    /// The routes of the tasks that have one.
    pub fn named(&self, instance: &Instance) -> Vec<NamedRoute> {
        let document = instance.file();
        let bill = Bill::new(instance, self);
        let routes = self.routes.iter().zip(&bill.tasks).enumerate().filter(|(_, (route, _))| !route.is_empty()).map(
            |(task, (route, share))| {
                let nodes = std::iter::once(instance.origin(task)).chain(route.iter().map(|&arc| instance.head(arc)));
                NamedRoute {
                    task: document.tasks[task].id.clone(),
                    nodes: nodes.map(|node| document.nodes[node as usize].id.clone()).collect(),
                    edges: route.iter().map(|&arc| instance.edge_record(arc).id.clone()).collect(),
                    cost: share.cost,
                    time: share.time,
                }
            },
        );
        routes.collect()
    }
}
