use crate::Result;
use crate::model::{
    ArcId, Discount, EdgeRecord, FORMAT, Instance, InstanceFile, NamedRoute, NodeRecord, PerTask, ProviderRecord, Task,
    Verdict,
};
use crate::study::{Planner, Recipe, Variation};
use crate::{Error, Problem};
use serde::Serialize;
use std::sync::Arc;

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
        if file.format() == FORMAT {
            Ok(Self::at_list_prices(file))
        } else {
            Err(Error::outgrown("Document", "InstanceFile"))
        }
    }
}

impl Document {
    /// Each tariff becomes its list prices, and what else `antlane/2` adds is dropped.
    pub(super) fn at_list_prices(file: InstanceFile) -> Self {
        let InstanceFile { name, description, currency, time_unit, discount, providers, nodes, edges, tasks, .. } =
            file;
        let provider = |ProviderRecord { id, discount, .. }| Provider { id, discount };
        let node = |NodeRecord { id, x, y, cost, time, .. }| Node { id, x, y, cost, time };
        let edge = |edge: EdgeRecord| {
            let by_task = || tasks.iter().map(|task| task.id.clone()).zip(edge.list_prices(&tasks)).collect();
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

    pub(super) fn file(&self) -> InstanceFile {
        self.clone().into()
    }
}

impl Instance {
    /// Validates and indexes `document`.
    pub fn new(document: Document) -> Result<Self> {
        Self::of(document.into())
    }

    /// For an instance made by [`Self::new`]. Any other is shown at its list prices; [`Self::file`] has all of it.
    pub fn document(&self) -> &Document {
        self.released.get_or_init(|| Arc::new(Document::at_list_prices(self.file().clone())))
    }

    /// The arc's edge in [`Self::document`].
    pub fn edge(&self, arc: ArcId) -> &Edge {
        &self.document().edges[arc as usize / 2]
    }
}

impl Planner {
    /// Each search may take `seconds`.
    pub fn new(document: Document, seconds: f64) -> Self {
        Self::of(document.into(), seconds)
    }
}

/// As [`InstanceFile::check`], with no task left out.
pub fn check(document: &Document, routes: &[NamedRoute], claimed_cost: Option<f64>) -> Verdict {
    document.file().check(routes, &[], claimed_cost)
}

/// As [`InstanceFile::gaps`].
pub fn gaps(document: &Document) -> Vec<Problem> {
    document.file().gaps()
}

/// As [`InstanceFile::varied`].
pub fn vary(document: &Document, variations: &[Variation]) -> Result<Document> {
    document.file().varied(variations)?.try_into()
}

/// ```
/// use antlane::study::{Recipe, generate};
///
/// let document = generate(&Recipe { nodes: 40.0, seed: Some(7.0), ..Recipe::default() })?;
/// assert_eq!((document.nodes.len(), document.tasks.len()), (40, 3));
/// # Ok::<(), antlane::Error>(())
/// ```
pub fn generate(recipe: &Recipe) -> Result<Document> {
    recipe.make()?.try_into()
}
