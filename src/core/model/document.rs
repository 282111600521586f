//! An instance as its author wrote it: names rather than indices, and defaults left out.

use super::{Band, Discount, Table, Timetable};
use serde::Serialize;
use serde_with::skip_serializing_none;
use std::collections::{BTreeMap, BTreeSet};

/// The formats that are read. Each only added fields, so an older file is read as it stands and needs no migration.
pub const FORMATS: [&str; 4] = ["antlane/1", "antlane/2", "antlane/3", "antlane/4"];
/// The format that is written, which is always the newest.
pub const FORMAT: &str = FORMATS[FORMATS.len() - 1];

#[skip_serializing_none]
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "InstanceFields"))]
pub struct InstanceFile {
    pub name: Option<String>,
    pub description: Option<String>,
    /// The things that the user told the import to disregard, one to a line.
    pub notes: Option<String>,
    /// The orders that its import left out, each with the reason.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, string>"))]
    pub omitted: BTreeMap<String, String>,
    pub currency: Option<String>,
    pub time_unit: Option<String>,
    pub demand_unit: Option<String>,
    /// The local date and time of time 0.
    pub start: Option<String>,
    /// The last time at which departures repeat.
    pub horizon: Option<f64>,
    pub departures: Option<Timetable>,
    pub pooled: Option<bool>,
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
    /// The ids of a table's records, in order. For providers, it gives the name on each edge that has one.
    pub fn names(&self, table: Table) -> Vec<&str> {
        match table {
            Table::Edges => self.edges.iter().map(|edge| edge.id.as_str()).collect(),
            Table::Tasks => self.tasks.iter().map(|task| task.id.as_str()).collect(),
            Table::Nodes => self.nodes.iter().map(|node| node.id.as_str()).collect(),
            Table::Providers => self.edges.iter().filter_map(|edge| edge.provider.as_deref()).collect(),
        }
    }

    /// A copy of all that bears on a plan but the edges, which are most of a large instance.
    pub fn without_edges(&self) -> Self {
        let Self { horizon, pooled, discount, .. } = *self;
        let (providers, nodes, tasks) = (self.providers.clone(), self.nodes.clone(), self.tasks.clone());
        Self {
            horizon,
            pooled,
            discount,
            departures: self.departures.clone(),
            providers,
            nodes,
            tasks,
            ..Self::default()
        }
    }

    /// Gives each edge's own setting, or else its provider's, or else the instance's.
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

    /// The discount that applies to those of the provider's edges that have no discount of their own.
    pub fn discount_of(&self, provider: &Provider) -> Option<Discount> {
        provider.discount.or(self.discount)
    }

    /// Gives the discount that applies to each edge.
    pub fn discounts(&self) -> impl Iterator<Item = Option<Discount>> {
        self.nearest(|edge| edge.discount, |provider| provider.discount, self.discount)
    }

    /// Gives the timetable that applies to each edge. An edge with none leaves whenever a task is there.
    pub fn timetables(&self) -> impl Iterator<Item = Option<&Timetable>> {
        self.nearest(|edge| edge.departures.as_ref(), |provider| provider.departures.as_ref(), self.departures.as_ref())
    }

    /// Whether any task has a ready time or any edge has a timetable.
    pub fn is_dated(&self) -> bool {
        self.tasks.iter().any(|task| task.ready.is_some()) || self.timetables().any(|timetable| timetable.is_some())
    }

    /// The last time at which departures repeat: as given, or else when the last task is due.
    pub fn last_repeat(&self) -> f64 {
        let due = |task: &Task| task.ready.unwrap_or(0.0) + task.deadline.unwrap_or(0.0);
        self.horizon.unwrap_or_else(|| self.tasks.iter().map(due).fold(0.0, f64::max))
    }

    /// The measures that any edge's `holds` names.
    pub fn held_measures(&self) -> BTreeSet<&str> {
        self.edges.iter().flat_map(|edge| edge.holds.keys()).map(String::as_str).collect()
    }

    /// Says for each edge whether it has a tariff and is pooled.
    pub fn pooled_edges(&self) -> Vec<bool> {
        let settings = self.nearest(|edge| edge.pooled, |provider| provider.pooled, self.pooled);
        settings.zip(&self.edges).map(|(pooled, edge)| pooled == Some(true) && edge.tariff.is_some()).collect()
    }
}

#[skip_serializing_none]
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Provider {
    pub id: String,
    pub pooled: Option<bool>,
    pub discount: Option<Discount>,
    pub departures: Option<Timetable>,
}

#[skip_serializing_none]
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "NetworkNode"))]
pub struct Node {
    pub id: String,
    pub x: Option<f64>,
    pub y: Option<f64>,
    pub lat: Option<f64>,
    pub lon: Option<f64>,
    pub cost: Option<PerTask>,
    pub time: Option<PerTask>,
    /// How far its local time is ahead of the instance's clock. It is for display, and changes no plan.
    pub offset: Option<f64>,
}

/// One provider's offer on one link.
#[skip_serializing_none]
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Edge {
    pub id: String,
    pub from: String,
    pub to: String,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub two_way: bool,
    pub provider: Option<String>,
    /// Only an edge with a tariff may have no cost.
    pub cost: Option<PerTask>,
    pub tariff: Option<Vec<Band>>,
    pub pooled: Option<bool>,
    pub time: Option<PerTask>,
    pub capacity: Option<f64>,
    pub reputation: Option<f64>,
    pub discount: Option<Discount>,
    pub departures: Option<Timetable>,
    /// The chargeable weight of one unit of each size. If this is empty, a task counts as its demand.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, number>"))]
    pub chargeable: BTreeMap<String, f64>,
    /// The most of each measure in one consignment.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, number>"))]
    pub holds: BTreeMap<String, f64>,
    /// The needs that the edge serves, by subject. On a subject that is not listed, it serves every need.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, string[]>"))]
    pub meets: BTreeMap<String, Vec<String>>,
    /// A closed edge keeps its figures but carries nothing.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub closed: bool,
}

impl Edge {
    /// Whether its provider has this name, in any case of letters.
    pub fn is_run_by(&self, carrier: &str) -> bool {
        self.provider.as_deref().is_some_and(|own| own.eq_ignore_ascii_case(carrier))
    }

    /// The part of the task's list price that is not the tariff's. It is `None` if the edge does not carry the task.
    pub fn fee(&self, task: &str) -> Option<f64> {
        self.cost.as_ref().map_or(self.tariff.as_ref().map(|_| 0.0), |cost| cost.of(task))
    }
}

/// A load to move. In a half-built instance an end may still be the empty string.
#[skip_serializing_none]
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Task {
    pub id: String,
    pub from: String,
    pub to: String,
    pub demand: Option<f64>,
    pub min_reputation: Option<f64>,
    /// A length of time, counted from `ready`.
    pub deadline: Option<f64>,
    pub ready: Option<f64>,
    /// The task's measures besides its demand, such as pallets.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, number>"))]
    pub sizes: BTreeMap<String, f64>,
    /// What the task asks of an edge, by subject.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, string>"))]
    pub needs: BTreeMap<String, String>,
    /// What is paid for the task today, and to which provider. Neither bears on a plan.
    pub paid: Option<f64>,
    pub paid_to: Option<String>,
}

impl Task {
    /// The name of a task's demand among its sizes.
    pub const DEMAND: &str = "demand";

    /// Its demand, or one of its other sizes.
    pub fn measure(&self, name: &str) -> f64 {
        if name == Self::DEMAND { self.demand } else { self.sizes.get(name).copied() }.unwrap_or(0.0)
    }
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
