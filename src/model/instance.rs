//! A valid, complete instance, indexed for solving.

use super::{Discount, InstanceFile, PerTask, Tariff, allowance, faults};
use crate::{Error, Result};
use serde::Serialize;
use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

/// One direction of one edge: twice the edge's index, plus one for the way back along a two-way edge.
pub type ArcId = u32;

/// Why a task may never use an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum Barred {
    Closed,
    NotCarried,
    Reputation,
    Capacity,
}

#[derive(Clone, Debug)]
pub struct Instance {
    document: Arc<InstanceFile>,
    edge_ends: Vec<[u32; 2]>,
    task_ends: Vec<[u32; 2]>,
    discounts: Vec<Discount>,
    /// By edge: its tariff, if it is pooled. Empty if none is.
    pools: Arc<[Option<Tariff>]>,
    prices: Prices,
    edge_times: Figures,
    node_costs: Figures,
    node_times: Figures,
    /// The same in the first release's type, made if it is asked for.
    pub(crate) released: OnceLock<Arc<super::Document>>,
}

#[derive(Clone, Debug)]
enum Prices {
    /// NaN where the edge does not carry the task.
    Listed(Figures),
    /// Too many to list: each edge's tariff.
    Rated(Arc<[Option<Tariff>]>),
}

/// One figure per task and record, a task's figures side by side.
#[derive(Clone, Debug)]
struct Figures {
    /// From one task's figures to the next's; 0 where all tasks have the same.
    stride: usize,
    values: Arc<[f64]>,
}

impl Figures {
    fn new<'a>(document: &InstanceFile, records: impl Iterator<Item = Option<&'a PerTask>>) -> Self {
        let records: Vec<_> = records.collect();
        let differs = records.iter().any(|given| matches!(given, Some(PerTask::Each(_))));
        let tasks = &document.tasks[..if differs { document.tasks.len() } else { document.tasks.len().min(1) }];
        // Adding zero turns −0 into 0.
        let of = |record: usize| {
            let given = records[record];
            tasks.iter().map(move |task| given.and_then(|given| given.of(&task.id)).unwrap_or(0.0) + 0.0)
        };
        Self::by_record(records.len(), tasks.len(), of)
    }

    fn list_prices(InstanceFile { edges, tasks, .. }: &InstanceFile) -> Self {
        let of = |edge: usize| edges[edge].list_prices(tasks).map(|price| price.unwrap_or(f64::NAN));
        Self::by_record(edges.len(), tasks.len(), of)
    }

    fn by_record<Row: Iterator<Item = f64>>(records: usize, tasks: usize, of: impl Fn(usize) -> Row) -> Self {
        let mut values: Arc<[f64]> = std::iter::repeat_n(0.0, records * tasks).collect();
        let all = Arc::make_mut(&mut values);
        for record in 0..records {
            of(record).enumerate().for_each(|(task, figure)| all[task * records + record] = figure);
        }
        Self { stride: if tasks > 1 { records } else { 0 }, values }
    }

    fn get(&self, task: usize, record: u32) -> f64 {
        self.values[task * self.stride + record as usize]
    }
}

impl Instance {
    /// Validates and indexes `document`.
    pub fn of(document: InstanceFile) -> Result<Self> {
        Error::check(faults(&document))?;
        Error::check(document.gaps())?;
        let InstanceFile { nodes, edges, tasks, .. } = &document;
        let node_index: HashMap<&str, u32> = nodes.iter().map(|node| node.id.as_str()).zip(0..).collect();
        let ends = |from: &str, to: &str| [node_index[from], node_index[to]];
        let pooled = document.pooled_edges();
        let pool =
            |(edge, pooled): (&super::EdgeRecord, &bool)| edge.tariff.as_deref().filter(|_| *pooled).map(Tariff::new);
        Ok(Self {
            pools: if pooled.contains(&true) { edges.iter().zip(&pooled).map(pool).collect() } else { Arc::new([]) },
            released: OnceLock::new(),
            edge_ends: edges.iter().map(|edge| ends(&edge.from, &edge.to)).collect(),
            task_ends: tasks.iter().map(|task| ends(&task.from, &task.to)).collect(),
            discounts: document.discounts(),
            prices: match document.is_large() {
                true => Prices::Rated(edges.iter().map(|edge| edge.tariff.as_deref().map(Tariff::new)).collect()),
                false => Prices::Listed(Figures::list_prices(&document)),
            },
            edge_times: Figures::new(&document, edges.iter().map(|edge| edge.time.as_ref())),
            node_costs: Figures::new(&document, nodes.iter().map(|node| node.cost.as_ref())),
            node_times: Figures::new(&document, nodes.iter().map(|node| node.time.as_ref())),
            document: Arc::new(document),
        })
    }

    /// The same under other discounts, by edge, and with or without pooling. Its file still has the old ones.
    pub(crate) fn repriced(&self, discounts: Vec<Discount>, pooled: bool) -> Self {
        Self { discounts, pools: if pooled { self.pools.clone() } else { Arc::new([]) }, ..self.clone() }
    }

    pub fn file(&self) -> &InstanceFile {
        &self.document
    }

    pub fn node_count(&self) -> usize {
        self.document.nodes.len()
    }

    pub fn task_count(&self) -> usize {
        self.task_ends.len()
    }

    /// One more than the largest [`ArcId`]. The way back along a one-way edge has a number but does not exist.
    pub fn arc_slots(&self) -> usize {
        2 * self.edge_ends.len()
    }

    /// The arcs that exist, in file order.
    pub fn arcs(&self) -> impl Iterator<Item = ArcId> + '_ {
        (0..self.arc_slots() as ArcId).filter(|arc| arc % 2 == 0 || self.edge_record(*arc).two_way)
    }

    pub fn edge_record(&self, arc: ArcId) -> &super::EdgeRecord {
        &self.document.edges[arc as usize / 2]
    }

    pub fn tail(&self, arc: ArcId) -> u32 {
        self.edge_ends[arc as usize / 2][arc as usize % 2]
    }

    pub fn head(&self, arc: ArcId) -> u32 {
        self.tail(arc ^ 1)
    }

    pub fn origin(&self, task: usize) -> u32 {
        self.task_ends[task][0]
    }

    pub fn destination(&self, task: usize) -> u32 {
        self.task_ends[task][1]
    }

    pub fn demand(&self, task: usize) -> f64 {
        self.document.tasks[task].demand.unwrap_or(0.0)
    }

    /// The list price; NaN where the edge does not carry the task.
    pub fn price(&self, task: usize, arc: ArcId) -> f64 {
        match &self.prices {
            Prices::Listed(prices) => prices.get(task, arc / 2),
            Prices::Rated(tariffs) => {
                let tariff = tariffs[arc as usize / 2].as_ref();
                self.edge_record(arc).list_price(tariff, &self.document.tasks[task]).unwrap_or(f64::NAN)
            }
        }
    }

    pub fn edge_time(&self, task: usize, arc: ArcId) -> f64 {
        self.edge_times.get(task, arc / 2)
    }

    pub fn node_cost(&self, task: usize, node: u32) -> f64 {
        self.node_costs.get(task, node)
    }

    pub fn node_time(&self, task: usize, node: u32) -> f64 {
        self.node_times.get(task, node)
    }

    /// The edge's own discount, else its provider's, else the instance's.
    pub fn discount(&self, arc: ArcId) -> Discount {
        self.discounts[arc as usize / 2]
    }

    /// The arc's tariff, if tasks that share it are billed together.
    pub(crate) fn pool(&self, arc: ArcId) -> Option<&Tariff> {
        self.pools.get(arc as usize / 2)?.as_ref()
    }

    /// The same by edge; empty if nothing is pooled.
    pub(crate) fn pools(&self) -> &Arc<[Option<Tariff>]> {
        &self.pools
    }

    /// What pooling takes off the list prices of these tasks on the arc, before any discount.
    pub(crate) fn pooling_saves(&self, arc: ArcId, tasks: impl Iterator<Item = usize>) -> f64 {
        let Some(tariff) = self.pool(arc) else { return 0.0 };
        let add = |(apart, weight), demand| (apart + tariff.price(demand), weight + demand);
        let (apart, weight) = tasks.map(|task| self.demand(task)).fold((0.0, 0.0), add);
        tariff.saving(apart, weight)
    }

    /// The most demand that fits on the arc, tolerance included.
    pub fn room(&self, arc: ArcId) -> f64 {
        allowance(self.edge_record(arc).capacity)
    }

    /// The longest that the task may take, tolerance included.
    pub fn time_allowed(&self, task: usize) -> f64 {
        allowance(self.document.tasks[task].deadline)
    }

    /// By how much a journey of `time` misses the task's deadline.
    pub fn lateness(&self, task: usize, time: f64) -> f64 {
        match self.document.tasks[task].deadline {
            Some(deadline) if time > self.time_allowed(task) => time - deadline,
            _ => 0.0,
        }
    }

    /// Why the task may not use the arc even alone, if it may not.
    pub fn barred(&self, task: usize, arc: ArcId) -> Option<Barred> {
        self.edge_record(arc).bars(&self.document.tasks[task], !self.price(task, arc).is_nan())
    }
}

impl InstanceFile {
    /// Refuses what only the exact search can take.
    pub(crate) fn check_size_for_any_algorithm(&self) -> Result<()> {
        crate::limits::check_counts_for(self.nodes.len(), self.edges.len(), self.tasks.len(), 0, false)
    }

    pub(crate) fn is_large(&self) -> bool {
        self.check_size_for_any_algorithm().is_err()
    }
    /// By edge: its own discount, else its provider's, else the instance's.
    pub(crate) fn discounts(&self) -> Vec<Discount> {
        let by_provider: HashMap<&str, Discount> =
            self.providers.iter().filter_map(|provider| Some((provider.id.as_str(), provider.discount?))).collect();
        let of = |edge: &super::EdgeRecord| {
            let providers = edge.provider.as_deref().and_then(|provider| by_provider.get(provider).copied());
            edge.discount.or(providers).or(self.discount).unwrap_or(Discount::NONE)
        };
        self.edges.iter().map(of).collect()
    }
}

impl super::EdgeRecord {
    /// Why the task may not use this edge even alone, if it may not. `carried` is whether the edge has a price for it.
    pub(crate) fn bars(&self, task: &super::Task, carried: bool) -> Option<Barred> {
        self.all_bars(task, carried).next()
    }

    /// Every such reason.
    pub(crate) fn all_bars(&self, task: &super::Task, carried: bool) -> impl Iterator<Item = Barred> {
        let tests = [
            (Barred::Closed, self.closed),
            (Barred::NotCarried, !carried),
            (Barred::Reputation, self.reputation.is_some_and(|has| has < task.min_reputation.unwrap_or(0.0))),
            (Barred::Capacity, task.demand.unwrap_or(0.0) > allowance(self.capacity)),
        ];
        tests.into_iter().filter_map(|(bar, holds)| holds.then_some(bar))
    }
}
