//! Set packing: the arcs out of one node, choosing their tasks together: each task may be taken by one of them at most.
//!
//! Arcs that chose alone could serve three tasks as three half pairs, and give each a discount that no plan does.

use super::arc_subproblem::ArcSubproblem;
use crate::core::model::smaller;

/// The work grows as 3 to this power, so arcs with more tasks between them choose alone.
pub(super) const MOST_TASKS: usize = 8;

/// Sets of tasks are bit masks. Working memory, reused from one node to the next.
#[derive(Clone, Default)]
pub(super) struct SetPacking {
    /// The best value that the arcs so far can reach with each set of tasks.
    least: Vec<f64>,
    before: Vec<f64>,
    /// The tasks that each arc that can gain takes from each set.
    takes: Vec<u8>,
    gainers: Vec<usize>,
    gainful: Vec<(usize, f64)>,
    pub work: u64,
}

impl SetPacking {
    /// The least sum of the arcs' values, `cost(S) − Σ π over S`, over sets S that share no task.
    pub fn best<'a>(
        &mut self,
        subproblems: impl Iterator<Item = ArcSubproblem<'a>>,
        tasks: usize,
        multipliers: &[f64],
    ) -> f64 {
        let sets = 1 << tasks;
        self.least.clear();
        self.least.resize(sets, 0.0);
        self.takes.clear();
        self.gainers.clear();
        for (index, subproblem) in subproblems.enumerate().filter(|(_, subproblem)| subproblem.can_gain(multipliers)) {
            self.gainful.clear();
            self.work +=
                subproblem.each_gainful_set(multipliers, |set, value| self.gainful.push((set as usize, value)));
            if self.gainful.is_empty() {
                continue;
            }
            self.gainers.push(index);
            self.before.clone_from(&self.least);
            let start = self.takes.len();
            self.takes.resize(start + sets, 0);
            for &(set, value) in &self.gainful {
                let others = (sets - 1) & !set;
                self.work += 1 << others.count_ones() >> 2;
                for rest in std::iter::successors(Some(others), |&rest| rest.checked_sub(1).map(|less| less & others)) {
                    if self.before[rest] + value < self.least[rest | set] {
                        self.least[rest | set] = self.before[rest] + value;
                        self.takes[start + (rest | set)] = set as u8;
                    }
                }
            }
        }
        self.least[sets - 1]
    }

    /// Lists each arc that took any tasks in [`Self::best`]: its index, and their set.
    pub fn choices(&self) -> impl Iterator<Item = (usize, u32)> + '_ {
        let mut left = self.least.len() - 1;
        self.gainers.iter().zip(self.takes.chunks(self.least.len())).rev().filter_map(move |(&index, takes)| {
            let set = takes[left];
            left &= !usize::from(set);
            (set != 0).then_some((index, set.into()))
        })
    }

    /// After [`Self::best`]: adds to each item's entry of `weights` at least how much worse the node does if this arc
    /// must take that item.
    pub fn add_reduced_costs(&self, subproblem: ArcSubproblem, multipliers: &[f64], weights: &mut [f64]) {
        let (all, mut least_with) = (self.least.len() - 1, [f64::INFINITY; MOST_TASKS]);
        subproblem.each_set(multipliers, |mut set, value| {
            let total = value + self.least[all & !(set as usize)];
            while set != 0 {
                let entry = &mut least_with[set.trailing_zeros() as usize];
                *entry = smaller(total, *entry);
                set &= set - 1;
            }
        });
        for item in subproblem.items {
            weights[item.pair as usize] += (least_with[item.bit.trailing_zeros() as usize] - self.least[all]).max(0.0);
        }
    }
}
