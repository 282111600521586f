//! An instance file of `antlane/1` or `antlane/2`.

use super::NamedRoute;
use crate::core::model as core;
use crate::released::convert::{Convert, both_ways, copy, copy_all, from_core};
use crate::released::outgrown;
use crate::{Problem, Result, Text};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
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
    pub providers: Vec<ProviderRecord>,
    pub nodes: Vec<NodeRecord>,
    pub edges: Vec<EdgeRecord>,
    pub tasks: Vec<Task>,
}
both_ways!(
    InstanceFile = core::InstanceFile {
        name,
        description,
        currency,
        time_unit,
        demand_unit,
        pooled,
        discount,
        providers,
        nodes,
        edges,
        tasks
    }
);

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ProviderRecord {
    pub id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pooled: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub discount: Option<Discount>,
}
both_ways!(ProviderRecord = core::Provider { id, pooled, discount });

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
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
both_ways!(NodeRecord = core::Node { id, x, y, lat, lon, cost, time });

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct EdgeRecord {
    pub id: String,
    pub from: String,
    pub to: String,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub two_way: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub provider: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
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
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub closed: bool,
}
both_ways!(
    EdgeRecord = core::Edge {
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
        closed
    }
);

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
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
both_ways!(Task = core::Task { id, from, to, demand, min_reputation, deadline });

#[derive(Clone, Debug, PartialEq, Serialize, serde::Deserialize)]
#[serde(untagged)]
pub enum PerTask {
    All(Option<f64>),
    Each(BTreeMap<String, Option<f64>>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Band {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub base: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rate: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub per: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub minimum: Option<f64>,
}
both_ways!(Band = core::Band { min, max, base, rate, per, minimum });

#[derive(Clone, Copy, Debug, PartialEq, Serialize, serde::Deserialize)]
pub struct Discount {
    pub rate: f64,
    pub floor: f64,
}
both_ways!(Discount = core::Discount { rate, floor });

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Verdict {
    pub cost: f64,
    pub broken: Vec<Text>,
}
from_core!(Verdict = core::Verdict { cost, broken });

impl Convert<PerTask> for core::PerTask {
    fn convert(self) -> PerTask {
        match self {
            Self::All(figure) => PerTask::All(figure),
            Self::Each(figures) => PerTask::Each(figures),
        }
    }
}

impl Convert<core::PerTask> for PerTask {
    fn convert(self) -> core::PerTask {
        match self {
            Self::All(figure) => core::PerTask::All(figure),
            Self::Each(figures) => core::PerTask::Each(figures),
        }
    }
}

impl InstanceFile {
    pub(in crate::released) fn core(&self) -> core::InstanceFile {
        copy(self)
    }

    /// Refuses a later format.
    pub(in crate::released) fn whole(file: core::InstanceFile) -> Result<Self> {
        if file.version() <= 2 { Ok(file.convert()) } else { Err(outgrown("InstanceFile", "antlane::Instance")) }
    }

    pub fn from_json(bytes: &[u8]) -> Result<Self> {
        Self::whole(core::InstanceFile::from_json(bytes)?)
    }

    pub fn to_json(&self) -> String {
        self.core().to_json()
    }

    pub fn format(&self) -> &'static str {
        self.core().format()
    }

    pub fn gaps(&self) -> Vec<Problem> {
        self.core().gaps()
    }

    pub fn check(&self, routes: &[NamedRoute], left_out: &[String], claimed_cost: Option<f64>) -> Verdict {
        self.core().check(&copy_all(routes), left_out, claimed_cost).convert()
    }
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
    pub const OTHERS: &str = core::PerTask::OTHERS;

    pub fn of(&self, task: &str) -> Option<f64> {
        match self {
            Self::All(figure) => *figure,
            Self::Each(figures) => figures.get(task).or_else(|| figures.get(Self::OTHERS)).copied().flatten(),
        }
    }
}

impl Discount {
    pub const NONE: Self = Self { rate: 0.0, floor: 1.0 };

    pub fn factor(self, tasks: usize) -> f64 {
        core::Discount::factor(self.convert(), tasks)
    }
}
