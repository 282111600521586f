//! An instance file of `antlane/1`.

use super::{
    Discount, EdgeRecord, FORMAT, InstanceFile, NamedRoute, NodeRecord, PerTask, ProviderRecord, Task, Verdict,
};
use crate::core::model as core;
use crate::released::convert::{copy, copy_all};
use crate::released::outgrown;
use crate::{Error, Problem, Result};
use serde::Serialize;

/// An instance in the format `antlane/1`. [`InstanceFile`] can hold tariffs too.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Document {
    pub format: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub currency: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_unit: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub discount: Option<Discount>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub providers: Vec<Provider>,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub tasks: Vec<Task>,
}

impl Default for Document {
    fn default() -> Self {
        Self {
            format: FORMAT.into(),
            name: None,
            description: None,
            currency: None,
            time_unit: None,
            discount: None,
            providers: Vec::new(),
            nodes: Vec::new(),
            edges: Vec::new(),
            tasks: Vec::new(),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Provider {
    pub id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub discount: Option<Discount>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Node {
    pub id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<PerTask>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<PerTask>,
}

/// One provider's offer on one link.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Edge {
    pub id: String,
    pub from: String,
    pub to: String,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub two_way: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub provider: Option<String>,
    pub cost: PerTask,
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

impl From<Document> for InstanceFile {
    fn from(document: Document) -> Self {
        let Document { name, description, currency, time_unit, discount, providers, nodes, edges, tasks, .. } =
            document;
        let provider = |Provider { id, discount }| ProviderRecord { id, discount, pooled: None };
        let node = |Node { id, x, y, cost, time }| NodeRecord { id, x, y, cost, time, lat: None, lon: None };
        let edge = |Edge { id, from, to, two_way, provider, cost, time, capacity, reputation, discount, closed }| {
            let (cost, tariff, pooled) = (Some(cost), None, None);
            EdgeRecord {
                id,
                from,
                to,
                two_way,
                provider,
                cost,
                tariff,
                pooled,
                time,
                capacity,
                reputation,
                discount,
                closed,
            }
        };
        let providers = providers.into_iter().map(provider).collect();
        let (nodes, edges) = (nodes.into_iter().map(node).collect(), edges.into_iter().map(edge).collect());
        Self {
            name,
            description,
            currency,
            time_unit,
            demand_unit: None,
            pooled: None,
            discount,
            providers,
            nodes,
            edges,
            tasks,
        }
    }
}

impl TryFrom<InstanceFile> for Document {
    type Error = Error;

    fn try_from(file: InstanceFile) -> Result<Self> {
        if file.format() == FORMAT { Ok(Self::at_list_prices(file)) } else { Err(outgrown("Document", "InstanceFile")) }
    }
}

impl Document {
    /// Each tariff becomes its list prices, and what else `antlane/2` adds is dropped.
    pub(super) fn at_list_prices(file: InstanceFile) -> Self {
        let core_tasks: Vec<core::Task> = copy_all(&file.tasks);
        let InstanceFile { name, description, currency, time_unit, discount, providers, nodes, edges, tasks, .. } =
            file;
        let provider = |ProviderRecord { id, discount, .. }| Provider { id, discount };
        let node = |NodeRecord { id, x, y, cost, time, .. }| Node { id, x, y, cost, time };
        let edge = |edge: EdgeRecord| {
            let by_task = || {
                let priced: core::Edge = copy(&edge);
                tasks.iter().map(|task| task.id.clone()).zip(priced.list_prices(&core_tasks)).collect()
            };
            let rated = edge.tariff.as_ref().map(|_| PerTask::Each(by_task()));
            let EdgeRecord {
                id, from, to, two_way, provider, cost, time, capacity, reputation, discount, closed, ..
            } = edge;
            let cost = rated.or(cost).unwrap_or_default();
            Edge { id, from, to, two_way, provider, cost, time, capacity, reputation, discount, closed }
        };
        let providers = providers.into_iter().map(provider).collect();
        let (nodes, edges) = (nodes.into_iter().map(node).collect(), edges.into_iter().map(edge).collect());
        Self { format: FORMAT.into(), name, description, currency, time_unit, discount, providers, nodes, edges, tasks }
    }

    pub(in crate::released) fn file(&self) -> InstanceFile {
        self.clone().into()
    }
}

pub fn check(document: &Document, routes: &[NamedRoute], claimed_cost: Option<f64>) -> Verdict {
    document.file().check(routes, &[], claimed_cost)
}

pub fn gaps(document: &Document) -> Vec<Problem> {
    document.file().gaps()
}
