//! An instance as its author wrote it: names rather than indices, and defaults left out.

use super::{Band, Discount};
use serde::Serialize;
use std::collections::BTreeMap;

/// The version of an instance file that needs no tariffs, pooling, degrees or unit of demand.
pub const FORMAT: &str = "antlane/1";
/// The version of one that does.
pub const NEWEST_FORMAT: &str = "antlane/2";

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "InstanceFields"))]
pub struct InstanceFile {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub currency: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_unit: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub demand_unit: Option<String>,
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
        [FORMAT, NEWEST_FORMAT][self.version() - 1]
    }

    /// That format's number.
    pub fn version(&self) -> usize {
        let is_plain = self.demand_unit.is_none()
            && self.pooled.is_none()
            && self.providers.iter().all(|provider| provider.pooled.is_none())
            && self.nodes.iter().all(|node| node.lat.or(node.lon).is_none())
            && self.edges.iter().all(|edge| edge.tariff.is_none() && edge.pooled.is_none());
        if is_plain { 1 } else { 2 }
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
    pub deadline: Option<f64>,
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
