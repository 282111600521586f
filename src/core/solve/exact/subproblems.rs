//! The arcs' side of the relaxation: those arcs on which tasks affect one another, grouped by the node that they leave.

use super::arc_subproblem::{ArcSubproblem, Pool};
use super::free_link::FreeLink;
use super::item::Item;
use super::set_packing::{MOST_TASKS, SetPacking};
use super::subset_search::SubsetSearch;
use crate::core::model::{ArcId, Measures, Pricing};
use crate::core::solve::graph::TaskGraph;
use crate::core::solve::loads::Loads;
use std::ops::Range;

#[derive(Clone)]
struct SharedArc {
    arc: ArcId,
    items: Range<usize>,
    most: usize,
    /// If it is pooled: where its items begin in `apart`, the least rate that fits, and whether they are mixed.
    pool: Option<(u32, f64, bool)>,
    /// Where its items lie in `measures`. It has none there unless a consignment cannot hold them all.
    measures: Range<u32>,
}

/// The arcs out of one node, or one arc alone where those have too many tasks between them.
#[derive(Clone)]
struct Block {
    arcs: Range<usize>,
    items: Range<usize>,
    tasks: usize,
    /// Whether its multipliers may have made any set worth taking.
    active: bool,
}

#[derive(Clone, Default)]
pub(super) struct ArcSubproblems {
    blocks: Vec<Block>,
    arcs: Vec<SharedArc>,
    items: Vec<Item>,
    /// The part of each pooled item's price that comes from the tariff.
    apart: Vec<f64>,
    measures: Vec<Measures>,
    /// The block of each pair, or `u32::MAX` if its task affects no other on that arc.
    block_of: Vec<u32>,
    search: SubsetSearch,
    packing: SetPacking,
}

impl ArcSubproblems {
    /// Sets some `multipliers`: to the list price where the task affects no other, and to the price at the deepest
    /// discount where the multiplier is NaN.
    /// `starts` has each task's first pair.
    pub fn new(
        whole: &[TaskGraph],
        open: &[Vec<FreeLink>],
        starts: &[usize],
        multipliers: &mut [f64],
        loads: &Loads,
    ) -> Self {
        let mut this = Self {
            block_of: vec![u32::MAX; multipliers.len()],
            items: Vec::with_capacity(multipliers.len()),
            ..Self::default()
        };
        // Each task's links are in order of their tails, so one pass over them visits every node.
        let (mut next, mut leaving, mut skipping) = (vec![0; whole.len()], Vec::new(), Vec::new());
        for node in 0..whole.first().map_or(0, TaskGraph::node_count) as u32 {
            leaving.clear();
            for (task, graph) in whole.iter().enumerate() {
                let link_at = |index: usize| open[task].get(index).map(|open| &graph.links[open.link as usize]);
                while let Some(link) = link_at(next[task]).filter(|link| link.tail == node) {
                    let pair = (starts[task] + next[task]) as u32;
                    let item = Item { pair, bit: 0, kind: link.kind, price: link.price, size: link.size };
                    match link.arc == loads.skip_arc() {
                        true => skipping.push((item, link.task)),
                        false => leaving.push((link.arc, (item, link.task))),
                    }
                    next[task] += 1;
                }
            }
            leaving.sort_unstable_by_key(|(arc, (item, _))| (*arc, (item.size + 0.0).to_bits(), item.pair));
            let first = this.arcs.len();
            for sharing in leaving.chunk_by(|a, b| a.0 == b.0) {
                this.add_arc(sharing[0].0, sharing.iter().map(|(_, item)| *item), multipliers, loads);
            }
            if !this.add_block(first..this.arcs.len(), starts) {
                (first..this.arcs.len()).for_each(|shared| _ = this.add_block(shared..shared + 1, starts));
            }
        }
        let first = this.arcs.len();
        this.add_arc(loads.skip_arc(), skipping.into_iter(), multipliers, loads);
        this.add_block(first..this.arcs.len(), starts);
        this
    }

    fn add_arc(
        &mut self,
        arc: ArcId,
        lightest_first: impl Iterator<Item = (Item, u16)> + Clone,
        multipliers: &mut [f64],
        loads: &Loads,
    ) {
        let (start, load) = (self.items.len(), loads.on(arc));
        self.items.extend(lightest_first.clone().map(|(item, _)| item));
        let items = &self.items[start..];
        let (mut most, mut size, capacity) = (0, 0.0, load.capacity);
        while items.get(most).is_some_and(|item| capacity.holds(size + item.size)) {
            (size, most) = (size + items[most].size, most + 1);
        }
        let tariff = loads.pricing(arc).pool.filter(|_| most > 1);
        if most == items.len() && load.discount.factor(most) == 1.0 && tariff.is_none() {
            return self.items.drain(start..).for_each(|item| multipliers[item.pair as usize] = item.price);
        }
        let (first, each) = (self.measures.len() as u32, lightest_first.map(|(_, task)| loads.measures(task)));
        let all = || each.clone().fold(Measures::default(), |sum, own| sum.plus(1.0, &own));
        let is_limited = tariff.and_then(|tariff| tariff.holds.as_ref()).is_some_and(|most| !all().are_within(most));
        self.measures.extend(each.take_while(|_| is_limited));
        let pool = tariff.map(|tariff| {
            let least_rate = tariff.least_rate(capacity.limit().min(items.iter().map(|item| item.size).sum()));
            (self.apart.len() as u32, least_rate, is_limited || items.iter().any(|item| item.kind != items[0].kind))
        });
        self.apart.extend(tariff.into_iter().flat_map(|tariff| items.iter().map(|item| tariff.price(item.size))));
        let shared =
            SharedArc { arc, items: start..self.items.len(), most, pool, measures: first..self.measures.len() as u32 };
        let subproblem = shared.subproblem(&self.items, (&self.apart, &self.measures), loads);
        // The items grow heavier, so the company that fits beside each only shrinks.
        let mut company = most;
        for (index, item) in items.iter().enumerate() {
            while index >= most && company > 0 && !capacity.holds(size + item.size) {
                company -= 1;
                size -= items[company].size;
            }
            if multipliers[item.pair as usize].is_nan() {
                multipliers[item.pair as usize] =
                    subproblem.least_price(index) * load.discount.factor(most.min(company + 1));
            }
        }
        self.arcs.push(shared);
    }

    /// Returns false if the arcs have too many tasks to choose together.
    fn add_block(&mut self, arcs: Range<usize>, starts: &[usize]) -> bool {
        let Some(last) = arcs.clone().last() else { return true };
        let items = self.arcs[arcs.start].items.start..self.arcs[last].items.end;
        let mut tasks = Vec::new();
        for item in &mut self.items[items.clone()] {
            let task = starts.partition_point(|&start| start <= item.pair as usize);
            let index = tasks.iter().position(|&known| known == task).unwrap_or(tasks.len());
            if index == tasks.len() && index <= MOST_TASKS {
                tasks.push(task);
            }
            item.bit = 1 << index;
            self.block_of[item.pair as usize] = self.blocks.len() as u32;
        }
        let accepted = tasks.len() <= MOST_TASKS || arcs.len() == 1;
        if accepted {
            self.blocks.push(Block { arcs, items, tasks: tasks.len(), active: true });
        }
        accepted
    }

    /// Whether the pair's multiplier is free to move.
    pub fn is_dualised(&self, pair: usize) -> bool {
        self.block_of[pair] != u32::MAX
    }

    pub fn activate(&mut self, pair: usize) {
        self.blocks[self.block_of[pair] as usize].active = true;
    }

    pub fn activate_all(&mut self) {
        self.blocks.iter_mut().for_each(|block| block.active = true);
    }

    /// Lets each block choose, and takes 1 off `subgradient` for each pair chosen. Returns what they gain in all, and
    /// a measure of the effort. `moving` tells whether a pair's multiplier may change before the next call.
    pub fn choose(
        &mut self,
        multipliers: &[f64],
        loads: &Loads,
        subgradient: &mut [f64],
        moving: impl Fn(usize) -> bool,
    ) -> (f64, u64) {
        let (mut gain, mut work) = (0.0, 0);
        for block in self.blocks.iter_mut().filter(|block| block.active) {
            let (arcs, items) = (&self.arcs[block.arcs.clone()], &self.items[block.items.clone()]);
            let subproblem = |shared: &SharedArc| shared.subproblem(&self.items, (&self.apart, &self.measures), loads);
            let value = if block.tasks <= MOST_TASKS {
                let value = self.packing.best(arcs.iter().map(subproblem), block.tasks, multipliers);
                for (index, set) in self.packing.choices() {
                    let taken = subproblem(&arcs[index]).items.iter().filter(|item| u32::from(item.bit) & set != 0);
                    taken.for_each(|item| subgradient[item.pair as usize] -= 1.0);
                }
                value
            } else {
                let value = subproblem(&arcs[0]).best(multipliers, &mut self.search);
                self.search.best.pairs.iter().for_each(|&pair| subgradient[pair as usize] -= 1.0);
                value
            };
            let in_play = |item: &Item| subgradient[item.pair as usize] != 0.0 || moving(item.pair as usize);
            block.active = value < 0.0 || items.iter().any(in_play);
            gain -= value;
            work += items.len() as u64;
        }
        (gain, work + std::mem::take(&mut self.packing.work) + self.search.take_work())
    }

    /// Adds to each pair's weight at least how much worse its block does if it must take that pair.
    pub fn add_reduced_costs(&mut self, multipliers: &[f64], loads: &Loads, weights: &mut [f64]) {
        for block in &self.blocks {
            let subproblems = self.arcs[block.arcs.clone()]
                .iter()
                .map(|shared| shared.subproblem(&self.items, (&self.apart, &self.measures), loads));
            if block.tasks > MOST_TASKS {
                subproblems.for_each(|subproblem| subproblem.add_reduced_costs(multipliers, &mut self.search, weights));
                continue;
            }
            self.packing.best(subproblems.clone(), block.tasks, multipliers);
            subproblems.for_each(|subproblem| self.packing.add_reduced_costs(subproblem, multipliers, weights));
        }
    }
}

impl SharedArc {
    fn subproblem<'a>(
        &self,
        items: &'a [Item],
        (apart, measures): (&'a [f64], &'a [Measures]),
        loads: &'a Loads,
    ) -> ArcSubproblem<'a> {
        let pool = self.pool.map(|(start, least_rate, is_mixed)| Pool {
            apart: &apart[start as usize..],
            measures: &measures[self.measures.start as usize..self.measures.end as usize],
            least_rate,
            is_mixed,
        });
        let pricing = loads.pricing(self.arc);
        ArcSubproblem {
            items: &items[self.items.clone()],
            capacity: loads.on(self.arc).capacity,
            pricing: Pricing { pool: pool.and(pricing.pool), ..pricing },
            pool,
            most: self.most,
        }
    }
}
