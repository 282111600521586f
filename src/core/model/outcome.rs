//! The result of a search, by name rather than by index.

use super::{Bill, Instance, Plan, Task, TaskBill};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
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
    #[default]
    NotFound,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Outcome {
    pub status: Status,
    pub cost: Option<f64>,
    /// No plan costs less than this.
    pub lower_bound: Option<f64>,
    pub routes: Vec<NamedRoute>,
    /// Why there is no plan, or why the one that was found is not given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    pub algorithm: String,
    /// The textbook colony, if it was one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub colony: Option<&'static str>,
    /// Giving this seed again repeats the run.
    pub seed: u64,
    /// How many steps were taken.
    pub iterations: u32,
    /// Ants that met a dead end, over the whole run.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lost_ants: Option<u64>,
    /// Combinations of routes that the enumeration tried.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub combinations: Option<u64>,
    /// If tasks are pooled with no timetable: how many of the cheapest plan found would be late for waiting. Unless
    /// that is 0, the plan is not given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub late_if_waiting: Option<usize>,
    /// Present if tasks may be left out.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "in_english")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "{ task: string; reason: string; remedy: string }[]"))]
    pub left_out: Option<Vec<LeftOut>>,
}

/// One task's route in the paper's two rows: its nodes and its edges.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct NamedRoute {
    pub task: String,
    pub nodes: Vec<String>,
    pub edges: Vec<String>,
    /// When it leaves on each edge, if the instance is dated.
    #[serde(default, skip_serializing_if = "Vec::is_empty", deserialize_with = "with_gaps")]
    pub departs: Vec<f64>,
    /// The task's share of the plan's cost.
    #[serde(default)]
    pub cost: f64,
    #[serde(default)]
    pub time: f64,
}

/// A plan from elsewhere may have null where an edge has no timetable. That becomes NaN.
fn with_gaps<'a, D: serde::Deserializer<'a>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
    let times = Option::<Vec<Option<f64>>>::deserialize(deserializer)?;
    Ok(times.into_iter().flatten().map(|time| time.unwrap_or(f64::NAN)).collect())
}

/// A task that a plan does without.
#[derive(Clone, Debug, PartialEq, Serialize, serde::Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct LeftOut {
    pub task: String,
    /// Every cause that keeps the task from travelling.
    pub reason: crate::Text,
    /// The smallest changes, any one of which would let it travel.
    pub remedy: crate::Text,
}

/// Writes the tasks that were left out with their reasons in English, as a result file has them.
pub fn in_english<S: serde::Serializer>(tasks: &Option<Vec<LeftOut>>, serializer: S) -> Result<S::Ok, S::Error> {
    let entry =
        |left: &LeftOut| serde_json::json!({ "task": left.task, "reason": left.reason.en, "remedy": left.remedy.en });
    serializer.collect_seq(tasks.iter().flatten().map(entry))
}

impl Plan {
    /// The routes of the tasks that have one.
    pub fn named(&self, instance: &Instance) -> Vec<NamedRoute> {
        let route = |(TaskBill { task, legs, cost, time, .. }, own): (TaskBill, &Task)| NamedRoute {
            nodes: [&own.from].into_iter().chain(legs.iter().map(|leg| &leg.to)).cloned().collect(),
            edges: legs.iter().map(|leg| leg.edge.clone()).collect(),
            departs: legs.iter().filter_map(|leg| leg.departs).collect(),
            task,
            cost,
            time,
        };
        let bills = Bill::new(instance, self).tasks.into_iter().zip(&instance.file().tasks);
        bills.filter(|(bill, _)| !bill.legs.is_empty()).map(route).collect()
    }
}
