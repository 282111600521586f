//! An instance as its author wrote it: names rather than indices, and defaults left out.

use super::{Band, Discount, Timetable};
use serde::Serialize;
use std::collections::BTreeMap;

/// Version 2 adds tariffs, pooling, degrees and a unit of demand. Version 3 adds dates, timetables, sizes and needs.
pub const FORMATS: [&str; 3] = ["antlane/1", "antlane/2", "antlane/3"];
pub const FORMAT: &str = FORMATS[0];
pub const NEWEST_FORMAT: &str = FORMATS[FORMATS.len() - 1];

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "InstanceFields"))]
pub struct InstanceFile {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    /// What its import was told does not matter, a line for each.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub notes: Option<String>,
    /// The orders that its import left out, each with the reason.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, string>"))]
    pub omitted: BTreeMap<String, String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub currency: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_unit: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub demand_unit: Option<String>,
    /// The local date and time of time 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<String>,
    /// The last time at which departures repeat.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub horizon: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub departures: Option<Timetable>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pooled: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub discount: Option<Discount>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Provider[]"))]
    pub providers: Vec<Provider>,
    #[cfg_attr(target_arch = "wasm32", tsify(type = "NetworkNode[]"))]
    pub nodes: Vec<Node>,
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Edge[]"))]
    pub edges: Vec<Edge>,
    pub tasks: Vec<Task>,
}

impl InstanceFile {
    /// The oldest format that can hold it.
    pub fn format(&self) -> &'static str {
        FORMATS[self.version() - 1]
    }

    /// That format's number.
    pub fn version(&self) -> usize {
        let is_third = self.start.is_some()
            || self.notes.is_some()
            || !self.omitted.is_empty()
            || self.tasks.iter().any(|task| task.paid.is_some() || task.paid_to.is_some())
            || self.horizon.is_some()
            || self.departures.is_some()
            || self.providers.iter().any(|provider| provider.departures.is_some())
            || self.edges.iter().any(|edge| edge.departures.is_some() || edge.chargeable.len() + edge.meets.len() > 0)
            || self.tasks.iter().any(|task| task.ready.is_some() || task.sizes.len() + task.needs.len() > 0);
        let is_plain = self.demand_unit.is_none()
            && self.pooled.is_none()
            && self.providers.iter().all(|provider| provider.pooled.is_none())
            && self.nodes.iter().all(|node| node.lat.or(node.lon).is_none())
            && self.edges.iter().all(|edge| edge.tariff.is_none() && edge.pooled.is_none());
        if is_third { 3 } else { 2 - usize::from(is_plain) }
    }

    /// By edge: its own setting, else its provider's, else the instance's.
    fn nearest<'a, T: Copy>(
        &'a self,
        of_edge: impl Fn(&'a Edge) -> Option<T>,
        of_provider: impl Fn(&'a Provider) -> Option<T>,
        of_instance: Option<T>,
    ) -> impl Iterator<Item = Option<T>> {
        let by_provider: BTreeMap<&str, T> =
            self.providers.iter().filter_map(|provider| Some((provider.id.as_str(), of_provider(provider)?))).collect();
        let providers = move |edge: &Edge| by_provider.get(edge.provider.as_deref()?).copied();
        self.edges.iter().map(move |edge| of_edge(edge).or_else(|| providers(edge)).or(of_instance))
    }

    /// What applies to those of the provider's edges that have no discount of their own.
    pub fn discount_of(&self, provider: &Provider) -> Option<Discount> {
        provider.discount.or(self.discount)
    }

    /// By edge.
    pub fn discounts(&self) -> impl Iterator<Item = Option<Discount>> {
        self.nearest(|edge| edge.discount, |provider| provider.discount, self.discount)
    }

    /// By edge. One with none leaves whenever a task is there.
    pub fn timetables(&self) -> impl Iterator<Item = Option<&Timetable>> {
        self.nearest(|edge| edge.departures.as_ref(), |provider| provider.departures.as_ref(), self.departures.as_ref())
    }

    /// Whether it matters when a task is anywhere.
    pub fn is_dated(&self) -> bool {
        self.tasks.iter().any(|task| task.ready.is_some()) || self.timetables().any(|timetable| timetable.is_some())
    }

    /// The last time at which departures repeat: as given, or else when the last task is due.
    pub fn last_repeat(&self) -> f64 {
        let due = |task: &Task| task.ready.unwrap_or(0.0) + task.deadline.unwrap_or(0.0);
        self.horizon.unwrap_or_else(|| self.tasks.iter().map(due).fold(0.0, f64::max))
    }

    /// By edge: whether it has a tariff and is pooled.
    pub fn pooled_edges(&self) -> Vec<bool> {
        let settings = self.nearest(|edge| edge.pooled, |provider| provider.pooled, self.pooled);
        settings.zip(&self.edges).map(|(pooled, edge)| pooled == Some(true) && edge.tariff.is_some()).collect()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Provider {
    pub id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pooled: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub discount: Option<Discount>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub departures: Option<Timetable>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "NetworkNode"))]
pub struct Node {
    pub id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lat: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lon: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<PerTask>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<PerTask>,
}

/// One provider's offer on one link.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Edge {
    pub id: String,
    pub from: String,
    pub to: String,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub two_way: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub provider: Option<String>,
    /// Only an edge with a tariff may have none.
    #[serde(skip_serializing_if = "is_absent")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "PerTask"))]
    pub cost: Option<PerTask>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tariff: Option<Vec<Band>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pooled: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<PerTask>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capacity: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reputation: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub discount: Option<Discount>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub departures: Option<Timetable>,
    /// What one of each size counts as. With none, a task counts as its demand.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, number>"))]
    pub chargeable: BTreeMap<String, f64>,
    /// The needs that it serves, by subject. On any other subject it serves all.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, string[]>"))]
    pub meets: BTreeMap<String, Vec<String>>,
    /// A closed edge keeps its figures but carries nothing.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub closed: bool,
}

/// `Option::is_none` by another name, so that `cost` stays in the type that released TypeScript programs read.
fn is_absent(cost: &Option<PerTask>) -> bool {
    cost.is_none()
}

impl Edge {
    /// The part of the task's list price that is not the tariff's. Nothing if it is not carried.
    pub fn fee(&self, task: &str) -> Option<f64> {
        self.cost.as_ref().map_or(self.tariff.as_ref().map(|_| 0.0), |cost| cost.of(task))
    }
}

/// A load to move. In a half-built instance an end may still be the empty string.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Task {
    pub id: String,
    pub from: String,
    pub to: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub demand: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_reputation: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    /// A length of time, counted from `ready`.
    pub deadline: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ready: Option<f64>,
    /// Its measures besides demand.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, number>"))]
    pub sizes: BTreeMap<String, f64>,
    /// What it asks of an edge, by subject.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, string>"))]
    pub needs: BTreeMap<String, String>,
    /// What is paid for it today, and to which provider. Neither bears on a plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub paid: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub paid_to: Option<String>,
}

impl Task {
    /// The name of a task's demand among its sizes.
    pub const DEMAND: &str = "demand";
}

/// A cost or a time: one figure for all tasks, or one each with `*` as the default.
/// An edge whose cost is null does not carry the task.
#[derive(Clone, Debug, PartialEq, Serialize, serde::Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(untagged)]
pub enum PerTask {
    All(#[cfg_attr(target_arch = "wasm32", tsify(type = "number | null"))] Option<f64>),
    Each(
        #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, number | null>"))]
        BTreeMap<String, Option<f64>>,
    ),
}

impl Default for PerTask {
    fn default() -> Self {
        Self::All(None)
    }
}

impl From<f64> for PerTask {
    fn from(figure: f64) -> Self {
        Self::All(Some(figure))
    }
}

impl PerTask {
    /// The key of the figure for every task that has none of its own.
    pub const OTHERS: &str = "*";

    pub fn of(&self, task: &str) -> Option<f64> {
        match self {
            Self::All(figure) => *figure,
            Self::Each(figures) => figures.get(task).or_else(|| figures.get(Self::OTHERS)).copied().flatten(),
        }
    }
}
