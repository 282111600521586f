//! Every set of an arc's tasks, where they are few.

use super::arc_subproblem::{ArcSubproblem, Pool};
use super::item::Item;
use super::set_packing::MOST_TASKS;
use crate::core::model::{Consignment, Group, smaller};

impl ArcSubproblem<'_> {
    /// Visits each set that fits, with its value.
    pub fn each_set(&self, multipliers: &[f64], mut visit: impl FnMut(u32, f64)) {
        self.extend(&self.bounds(multipliers), 0, 0, Sums::default(), &mut |set, value, _, _| {
            visit(set, value);
            true
        });
    }

    /// Visits each set that gains more than every set that it was grown from. Returns how many sets it tried.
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

    /// `group` is the set's items, summed.
    #[inline(always)]
    fn charge(&self, set: u32, group: Group) -> f64 {
        match &self.pool {
            Some(pool) if pool.is_mixed => self.charge_by_kind(set, group, pool),
            _ => self.pricing.charge(group),
        }
    }

    #[inline(never)]
    fn charge_by_kind(&self, set: u32, group: Group, pool: &Pool) -> f64 {
        let (mut left, mut saving) = (set, 0.0);
        while let Some(first) = self.items.iter().find(|item| left & u32::from(item.bit) != 0) {
            let (mut consignment, alike) = (Consignment::default(), left);
            let is_in = |(_, item): &(usize, &Item)| item.kind == first.kind && alike & u32::from(item.bit) != 0;
            for (index, item) in self.items.iter().enumerate().filter(is_in) {
                let group = Group { tasks: 1, prices: item.price, size: item.size, apart: pool.apart[index] };
                let measures = pool.measures.get(index).copied().unwrap_or_default();
                (consignment, left) = (consignment.with(&Consignment { group, measures }), left & !u32::from(item.bit));
            }
            saving += self.pricing.saving_of(&consignment);
        }
        self.pricing.discounted(group.prices - saving, group.tasks)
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
            let set = set | u32::from(item.bit);
            let value = self.charge(set, sums.group) - sums.paid;
            if visit(set, value, sums.within, sums.optimistic + optimistic.later) && index + 1 < self.items.len() {
                sums.within = smaller(sums.within, value);
                self.extend(bounds, index + 1, set, sums, visit);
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
