//! An instance as its author wrote it: names rather than indices, and defaults left out.

use super::{Band, Discount};
use crate::text::{Text, quoted, text};
use serde::Serialize;
use std::collections::BTreeMap;

/// The version of an instance file that needs no tariffs, pooling, degrees or unit of demand.
pub const FORMAT: &str = "antlane/1";
/// The version of one that does.
pub(crate) const NEWEST_FORMAT: &str = "antlane/2";

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "InstanceFields"))]
#[non_exhaustive]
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
    pub providers: Vec<ProviderRecord>,
    #[cfg_attr(target_arch = "wasm32", tsify(type = "NetworkNode[]"))]
    pub nodes: Vec<NodeRecord>,
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Edge[]"))]
    pub edges: Vec<EdgeRecord>,
    pub tasks: Vec<Task>,
}

impl InstanceFile {
    /// The oldest version that can hold it.
    pub fn format(&self) -> &'static str {
        let is_plain = self.demand_unit.is_none()
            && self.pooled.is_none()
            && self.providers.iter().all(|provider| provider.pooled.is_none())
            && self.nodes.iter().all(|node| node.lat.or(node.lon).is_none())
            && self.edges.iter().all(|edge| edge.tariff.is_none() && edge.pooled.is_none());
        if is_plain { FORMAT } else { NEWEST_FORMAT }
    }

    /// By edge: whether it has a tariff and is pooled, by its own setting, else its provider's, else the instance's.
    pub(crate) fn pooled_edges(&self) -> Vec<bool> {
        let by_provider: BTreeMap<&str, bool> =
            self.providers.iter().filter_map(|provider| Some((provider.id.as_str(), provider.pooled?))).collect();
        let is_pooled = |edge: &EdgeRecord| {
            let providers = edge.provider.as_deref().and_then(|provider| by_provider.get(provider).copied());
            edge.tariff.is_some() && edge.pooled.or(providers).or(self.pooled).unwrap_or(false)
        };
        self.edges.iter().map(is_pooled).collect()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "Provider"))]
#[non_exhaustive]
pub struct ProviderRecord {
    pub id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pooled: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub discount: Option<Discount>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "NetworkNode"))]
#[non_exhaustive]
pub struct NodeRecord {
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
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "Edge"))]
#[non_exhaustive]
pub struct EdgeRecord {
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

impl EdgeRecord {
    /// The part of the task's list price that is not the tariff's. Nothing if it is not carried.
    pub(crate) fn fee(&self, task: &str) -> Option<f64> {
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, serde::Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum Table {
    Edges,
    Tasks,
    Nodes,
    Providers,
}

impl Table {
    pub const ALL: [Self; 4] = [Self::Edges, Self::Tasks, Self::Nodes, Self::Providers];

    /// Its key in the instance file.
    pub fn key(self) -> &'static str {
        ["edges", "tasks", "nodes", "providers"][self as usize]
    }

    /// What one of its records is called.
    pub fn noun(self) -> Text {
        match self {
            Self::Edges => text!("edge", "边"),
            Self::Tasks => text!("task", "任务"),
            Self::Nodes => text!("node", "节点"),
            Self::Providers => text!("provider", "供应商"),
        }
    }
}

/// One field of one record. Without a table it is a field of the instance itself.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "FieldLocation"))]
pub struct Location {
    pub table: Option<Table>,
    pub index: usize,
    /// Such as `deadline`, `discount.rate` or `cost:glass`.
    pub field: String,
}

impl Location {
    /// Such as `edge "e4", cost`; a record with no id goes by its position.
    pub(crate) fn describe(&self, id: &str) -> Text {
        let record = self.table.map_or_else(Text::default, |table| {
            let name = if id.is_empty() { format!("#{}", self.index + 1) } else { quoted(id) };
            text!("{noun} {name}", "{noun} {name}", noun = table.noun())
        });
        Text::join([record, Text::verbatim(self.field.chars().take(80).collect::<String>())], ", ", "，")
    }
}
