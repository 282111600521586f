//! Every set of an arc's tasks, where they are few.

use super::arc_subproblem::ArcSubproblem;
use super::set_packing::MOST_TASKS;
use crate::core::model::{Group, smaller};

impl ArcSubproblem<'_> {
    /// Visits each set that fits, with its value.
    pub fn each_set(&self, multipliers: &[f64], mut visit: impl FnMut(u32, f64)) {
        self.extend(&self.bounds(multipliers), 0, 0, Sums::default(), &mut |set, value, _, _| {
            visit(set, value);
            true
        });
    }

    /// The same for the sets that gain more than every set that they were grown from. Returns how many it tried.
    pub fn each_gainful_set(&self, multipliers: &[f64], mut visit: impl FnMut(u32, f64)) -> u64 {
        let mut tried = 0;
        self.extend(&self.bounds(multipliers), 0, 0, Sums::default(), &mut |set, value, within, optimistic| {
            tried += 1;
            if value < within {
                visit(set, value);
            }
            optimistic < smaller(within, value)
        });
        tried
    }

    fn bounds(&self, multipliers: &[f64]) -> [OptimisticBound; MOST_TASKS] {
        let (deepest, mut bounds, mut later) =
            (self.pricing.discount.factor(self.most), [OptimisticBound::default(); MOST_TASKS], 0.0);
        for (index, item) in self.items.iter().enumerate().rev() {
            let paid = multipliers[item.pair as usize];
            bounds[index] = OptimisticBound { paid, own: deepest * self.least_price(index) - paid, later };
            later += smaller(bounds[index].own, 0.0);
        }
        bounds
    }

    /// `visit` gets a set, its value, the least value of the sets that it was grown from, and a bound on the sets that
    /// can be grown from it. It returns whether to grow those.
    fn extend(
        &self,
        bounds: &[OptimisticBound; MOST_TASKS],
        from: usize,
        set: u32,
        before: Sums,
        visit: &mut impl FnMut(u32, f64, f64, f64) -> bool,
    ) {
        for index in from..self.items.len() {
            let (item, optimistic) = (&self.items[index], &bounds[index]);
            let apart = self.pool.map_or(0.0, |pool| pool.apart[index]);
            let mut sums = Sums {
                group: before.group + Group { tasks: 1, prices: item.price, size: item.size, apart },
                paid: before.paid + optimistic.paid,
                optimistic: before.optimistic + optimistic.own,
                within: before.within,
            };
            if !self.capacity.holds(sums.group.size) {
                break;
            }
            let value = self.pricing.charge(sums.group) - sums.paid;
            if visit(set | item.bit, value, sums.within, sums.optimistic + optimistic.later)
                && index + 1 < self.items.len()
            {
                sums.within = smaller(sums.within, value);
                self.extend(bounds, index + 1, set | item.bit, sums, visit);
            }
        }
    }
}

/// The least that an item, and any of those after it, can add to a set's value.
#[derive(Clone, Copy, Default)]
struct OptimisticBound {
    paid: f64,
    own: f64,
    later: f64,
}

#[derive(Clone, Copy, Default)]
struct Sums {
    group: Group,
    paid: f64,
    optimistic: f64,
    within: f64,
}
