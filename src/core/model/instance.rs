//! A valid, complete instance, indexed for solving.

use super::{
    Capacity, Consignment, Discount, Edge, Group, InstanceFile, Measures, Offer, Pairs, PerTask, Pricing, Rebates,
    Schedule, Tariff, Task, allowance, faults, leaving,
};
use crate::{Error, Result};
use serde::Serialize;
use std::collections::HashMap;
use std::sync::Arc;

/// One direction of one edge: twice the edge's index, plus one for the way back along a two-way edge. Where there are
/// timetables, each departure has two more, numbered after those of the edges.
#[cfg_attr(target_arch = "wasm32", tsify::declare)]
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
    /// Each task's kind of goods. Tasks with the same needs have the same number.
    kinds: Arc<[u32]>,
    schedule: Option<Arc<Schedule>>,
    pairs: Pairs,
    /// The pooled tariff, if any, of each edge and then of each departure. It is empty if nothing is pooled.
    pools: Arc<[Option<Tariff>]>,
    /// Each task's amounts of the measures that edges limit. It is empty if none does.
    measures: Arc<[Measures]>,
    rebates: Arc<Rebates>,
    prices: Prices,
    /// What each edge's prices are multiplied by. It is empty if they are as written.
    factors: Arc<[f64]>,
    edge_times: Figures,
    node_costs: Figures,
    node_times: Figures,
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
    /// The distance from one task's figures to the next task's. It is 0 where all tasks have the same figures.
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
    pub fn new(document: InstanceFile) -> Result<Self> {
        Error::check(faults(&document))?;
        Error::check(document.gaps())?;
        let InstanceFile { nodes, edges, tasks, .. } = &document;
        let node_index: HashMap<&str, u32> = nodes.iter().map(|node| node.id.as_str()).zip(0..).collect();
        let ends = |from: &str, to: &str| [node_index[from], node_index[to]];
        let pooled = document.pooled_edges();
        let held = document.held_measures();
        let pool = |(edge, pooled): (&Edge, &bool)| {
            let most = || Measures::new(held.iter().map(|name| allowance(edge.holds.get(*name).copied())));
            let holds = (!edge.holds.is_empty()).then(|| Arc::new(most()));
            Some(Tariff { holds, ..Tariff::new(edge.tariff.as_deref().filter(|_| *pooled)?) })
        };
        let measures = |task: &Task| Measures::new(held.iter().map(|name| task.measure(name)));
        let schedule = Schedule::of(&document)?.map(Arc::new);
        let mut pools: Vec<_> =
            if pooled.contains(&true) { edges.iter().zip(&pooled).map(pool).collect() } else { Vec::new() };
        if let Some(schedule) = schedule.as_ref().filter(|_| !pools.is_empty()) {
            let departures = edges.len()..edges.len() + schedule.len();
            departures.for_each(|slot| pools.push(pools[schedule.edge_arc(2 * slot as ArcId) as usize / 2].clone()));
        }
        let mut kinds = HashMap::new();
        let kind = |needs| {
            let fresh = kinds.len() as u32;
            *kinds.entry(needs).or_insert(fresh)
        };
        let instance = Self {
            pools: pools.into(),
            kinds: tasks.iter().map(|task| &task.needs).map(kind).collect(),
            schedule,
            pairs: Pairs::default(),
            measures: tasks.iter().filter(|_| !held.is_empty()).map(measures).collect(),
            rebates: Arc::default(),
            factors: Arc::default(),
            edge_ends: edges.iter().map(|edge| ends(&edge.from, &edge.to)).collect(),
            task_ends: tasks.iter().map(|task| ends(&task.from, &task.to)).collect(),
            discounts: document.discounts().map(|discount| discount.unwrap_or(Discount::NONE)).collect(),
            prices: match document.is_large() {
                true => Prices::Rated(edges.iter().map(|edge| edge.tariff.as_deref().map(Tariff::new)).collect()),
                false => Prices::Listed(Figures::list_prices(&document)),
            },
            edge_times: Figures::new(&document, edges.iter().map(|edge| edge.time.as_ref())),
            node_costs: Figures::new(&document, nodes.iter().map(|node| node.cost.as_ref())),
            node_times: Figures::new(&document, nodes.iter().map(|node| node.time.as_ref())),
            document: Arc::new(document),
        };
        Ok(Self { pairs: Pairs::of(&instance)?, ..instance })
    }

    /// Copies the instance with another discount for each edge, with or without pooling, and with these rebates. Its
    /// file keeps the old terms.
    pub fn repriced(&self, discounts: Vec<Discount>, pooled: bool, offers: Vec<Offer>) -> Self {
        let (pools, edges) = (if pooled { self.pools.clone() } else { Arc::new([]) }, &self.document.edges);
        Self { discounts, pools, rebates: Arc::new(Rebates::new(offers, edges)), ..self.clone() }
    }

    /// Copies the instance with no rebates, and with the prices of each provider that offered one multiplied instead.
    pub fn scaled(&self, by_offer: &[f64]) -> Self {
        let factor = |slot: usize| self.offer_on(2 * slot as ArcId).map_or(1.0, |offer| by_offer[offer]);
        let factors: Arc<[_]> = (0..self.edge_ends.len()).map(factor).collect();
        let of_edges: Vec<_> =
            self.pools.iter().zip(&*factors).map(|(pool, by)| Some(pool.as_ref()?.scaled(*by))).collect();
        let pools = (0..self.pools.len()).map(|slot| of_edges[self.edge_index(2 * slot as ArcId)].clone()).collect();
        Self { pools, factors, rebates: Arc::default(), ..self.clone() }
    }

    pub fn rebates(&self) -> &Rebates {
        &self.rebates
    }

    /// The index of the rebate that the arc counts toward.
    pub fn offer_on(&self, arc: ArcId) -> Option<usize> {
        self.rebates.on(self.edge_index(arc))
    }

    pub fn demand(&self, task: usize) -> f64 {
        self.document.tasks[task].demand.unwrap_or(0.0)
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
        self.edge_arcs() + self.schedule.as_ref().map_or(0, |schedule| 2 * schedule.len())
    }

    /// How many arc numbers the edges take, without the departures. Only these arcs are drawn.
    pub fn edge_arcs(&self) -> usize {
        2 * self.edge_ends.len()
    }

    /// The edges' own arcs that exist, in file order.
    pub fn arcs(&self) -> impl Iterator<Item = ArcId> + '_ {
        (0..self.edge_arcs() as ArcId).filter(|arc| arc % 2 == 0 || self.edge(*arc).two_way)
    }

    /// The open arcs, where an edge with a timetable gives each departure that the task could take in time.
    pub fn arcs_for(&self, task: usize, is_open: impl Fn(ArcId) -> bool) -> impl Iterator<Item = ArcId> {
        self.arcs().filter(move |&arc| is_open(arc)).flat_map(move |arc| self.pairs.arcs(task, arc))
    }

    /// Lists for each node the open arcs that leave it, and those that enter it. Departures are not included.
    pub fn arcs_by_node(&self, is_open: impl Fn(ArcId) -> bool) -> [Vec<Vec<ArcId>>; 2] {
        let [mut leaving, mut entering] = [(); 2].map(|()| vec![Vec::new(); self.node_count()]);
        for arc in self.arcs().filter(|&arc| is_open(arc)) {
            leaving[self.tail(arc) as usize].push(arc);
            entering[self.head(arc) as usize].push(arc);
        }
        [leaving, entering]
    }

    pub fn pairs(&self) -> &Pairs {
        &self.pairs
    }

    pub fn schedule(&self) -> Option<&Arc<Schedule>> {
        self.schedule.as_ref()
    }

    /// When the arc leaves, if it is a departure.
    pub fn departs(&self, arc: ArcId) -> Option<f64> {
        self.schedule.as_ref()?.departs(arc)
    }

    /// Maps a departure to its edge's arc in the same direction, and any other arc to itself.
    #[inline]
    pub fn edge_arc(&self, arc: ArcId) -> ArcId {
        self.schedule.as_ref().map_or(arc, |schedule| schedule.edge_arc(arc))
    }

    #[inline]
    pub fn edge_index(&self, arc: ArcId) -> usize {
        self.edge_arc(arc) as usize / 2
    }

    pub fn edge(&self, arc: ArcId) -> &Edge {
        &self.document.edges[self.edge_index(arc)]
    }

    pub fn tail(&self, arc: ArcId) -> u32 {
        self.edge_ends[self.edge_index(arc)][arc as usize % 2]
    }

    pub fn head(&self, arc: ArcId) -> u32 {
        self.tail(arc ^ 1)
    }

    /// Whether the arc leads from the task's origin straight to its destination.
    pub fn is_direct(&self, task: usize, arc: ArcId) -> bool {
        [self.tail(arc), self.head(arc)] == self.task_ends[task]
    }

    pub fn origin(&self, task: usize) -> u32 {
        self.task_ends[task][0]
    }

    pub fn destination(&self, task: usize) -> u32 {
        self.task_ends[task][1]
    }

    /// What the task counts as on the arc, in its tariff and against its capacity.
    pub fn size(&self, task: usize, arc: ArcId) -> f64 {
        self.edge(arc).size(&self.document.tasks[task])
    }

    /// The list price; NaN where the edge does not carry the task.
    pub fn price(&self, task: usize, arc: ArcId) -> f64 {
        let edge = self.edge_index(arc);
        let written = match &self.prices {
            Prices::Listed(prices) => prices.get(task, edge as u32),
            Prices::Rated(tariffs) => {
                let tariff = tariffs[edge].as_ref();
                self.edge(arc).list_price(tariff, &self.document.tasks[task]).unwrap_or(f64::NAN)
            }
        };
        self.factors.get(edge).map_or(written, |factor| factor * written)
    }

    /// For an edge whose departures each have a time of their own, it is the least of those.
    pub fn edge_time(&self, task: usize, arc: ArcId) -> f64 {
        let own = self.schedule.as_ref().and_then(|schedule| schedule.takes(arc));
        own.unwrap_or_else(|| self.edge_times.get(task, self.edge_index(arc) as u32))
    }

    pub fn node_cost(&self, task: usize, node: u32) -> f64 {
        self.node_costs.get(task, node)
    }

    pub fn node_time(&self, task: usize, node: u32) -> f64 {
        self.node_times.get(task, node)
    }

    /// The edge's own discount, else its provider's, else the instance's.
    pub fn discount(&self, arc: ArcId) -> Discount {
        self.discounts[self.edge_index(arc)]
    }

    pub fn pricing(&self, arc: ArcId) -> Pricing<'_> {
        Pricing { discount: self.discount(arc), pool: self.pool(arc) }
    }

    /// The arc's tariff, if tasks that share it are billed together.
    pub fn pool(&self, arc: ArcId) -> Option<&Tariff> {
        self.pools.get(arc as usize / 2)?.as_ref()
    }

    /// The pooled tariffs, indexed by half of an arc's number. It is empty if nothing is pooled.
    pub fn pools(&self) -> &Arc<[Option<Tariff>]> {
        &self.pools
    }

    /// Only tasks of one kind are pooled together.
    pub fn kind(&self, task: usize) -> u32 {
        self.kinds[task]
    }

    /// Whether any pooled arc may carry several consignments.
    pub fn pools_kinds_apart(&self) -> bool {
        !self.pools.is_empty() && self.kinds.iter().any(|kind| *kind > 0)
    }

    /// Each task's amounts of the measures that edges limit. It is empty if none does.
    pub fn measures(&self) -> &Arc<[Measures]> {
        &self.measures
    }

    /// The tasks, grouped by kind.
    pub fn consignments(&self, mut tasks: Vec<usize>) -> Vec<Vec<usize>> {
        tasks.sort_by_key(|&task| self.kind(task));
        tasks.chunk_by(|a, b| self.kind(*a) == self.kind(*b)).map(Vec::from).collect()
    }

    /// What pooling takes off the list prices of these tasks on the arc.
    pub fn saving(&self, arc: ArcId, tasks: Vec<usize>) -> f64 {
        self.consignments(tasks)
            .into_iter()
            .map(|tasks| self.pricing(arc).saving_of(&self.consignment(arc, &tasks)))
            .sum()
    }

    /// These tasks, which are of one kind, together on the arc.
    pub fn consignment(&self, arc: ArcId, tasks: &[usize]) -> Consignment {
        let each = tasks.iter().filter_map(|&task| self.measures.get(task));
        let measures = each.fold(Measures::default(), |sum, own| sum.plus(1.0, own));
        Consignment { group: self.group(arc, tasks.iter().copied()), measures }
    }

    /// These tasks together on the arc.
    pub fn group(&self, arc: ArcId, tasks: impl IntoIterator<Item = usize>) -> Group {
        let alone = |task| self.pricing(arc).alone(self.price(task, arc), self.size(task, arc));
        tasks.into_iter().map(alone).fold(Group::default(), |group, member| group + member)
    }

    pub fn capacity(&self, arc: ArcId) -> Capacity {
        Capacity::new(self.edge(arc).capacity)
    }

    pub fn ready(&self, task: usize) -> f64 {
        self.document.tasks[task].ready.unwrap_or(0.0)
    }

    /// The edge's time, plus the node time at the head.
    pub fn leg_time(&self, task: usize, arc: ArcId) -> f64 {
        self.edge_time(task, arc) + self.node_time(task, self.head(arc))
    }

    /// When a task that is at the arc's tail at `time` can go on from its head, both counted from its `ready`. It is
    /// infinite if the departure has left, or if the arc is that of an edge which needs one.
    pub fn arrival(&self, task: usize, arc: ArcId, time: f64) -> f64 {
        match self.needs_departure(arc) {
            true => f64::INFINITY,
            false => leaving(time, self.departs(arc), self.ready(task)) + self.leg_time(task, arc),
        }
    }

    /// Whether the arc is that of an edge with a timetable, and so names no departure yet.
    pub fn needs_departure(&self, arc: ArcId) -> bool {
        self.schedule.as_ref().is_some_and(|schedule| schedule.along(arc).is_some())
    }

    /// The arc itself or, for an edge with a timetable, its first departure that the task catches, and failing that its last.
    pub fn next_departure(&self, task: usize, arc: ArcId, time: f64) -> ArcId {
        let departures = self.schedule.as_ref().and_then(|schedule| schedule.along(arc)).unwrap_or_default();
        let next = departures.iter().find(|(at, _)| leaving(time, Some(*at), self.ready(task)).is_finite());
        next.or(departures.last()).map_or(arc, |(_, forward)| forward + arc % 2)
    }

    /// The task's edge times, node times and waiting along these arcs, its two ends included (Eq. 3).
    pub fn route_time(&self, task: usize, route: &[ArcId]) -> f64 {
        route.iter().fold(self.node_time(task, self.origin(task)), |time, &arc| self.arrival(task, arc, time))
    }

    /// The longest that the task may take, tolerance included.
    pub fn time_allowed(&self, task: usize) -> f64 {
        allowance(self.document.tasks[task].deadline)
    }

    /// By how much a journey of `time` misses the task's deadline.
    pub fn lateness(&self, task: usize, time: f64) -> f64 {
        match self.document.tasks[task].deadline {
            Some(deadline) if time > self.time_allowed(task) => time - deadline,
            None if time.is_infinite() => time,
            _ => 0.0,
        }
    }

    /// Why the task may not use the arc even alone, if it may not.
    pub fn barred(&self, task: usize, arc: ArcId) -> Option<Barred> {
        self.edge(arc).bars(&self.document.tasks[task], !self.price(task, arc).is_nan())
    }
}

impl InstanceFile {
    /// Refuses what only the exact search can take.
    pub fn check_size_for_any_algorithm(&self) -> Result<()> {
        crate::core::limits::check_counts_for(self.nodes.len(), self.edges.len(), self.tasks.len(), 0, false)
    }

    pub fn is_large(&self) -> bool {
        self.check_size_for_any_algorithm().is_err()
    }
}

impl Edge {
    /// Why the task may not use this edge even alone, if it may not. `carried` is whether the edge has a price for it.
    pub fn bars(&self, task: &Task, carried: bool) -> Option<Barred> {
        self.all_bars(task, carried).next()
    }

    /// Lists every reason why the task may not use this edge even alone.
    pub fn all_bars(&self, task: &Task, carried: bool) -> impl Iterator<Item = Barred> {
        let tests = [
            (Barred::Closed, self.closed),
            (Barred::NotCarried, !carried),
            (Barred::Reputation, self.reputation.is_some_and(|has| has < task.min_reputation.unwrap_or(0.0))),
            (Barred::Capacity, !Capacity::new(self.capacity).holds(self.size(task))),
        ];
        tests.into_iter().filter_map(|(bar, holds)| holds.then_some(bar))
    }
}
