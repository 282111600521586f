//! Every set of an arc's tasks, where they are few.

use super::arc_subproblem::ArcSubproblem;
use super::set_packing::MOST_TASKS;
use crate::model::smaller;

impl ArcSubproblem<'_> {
    /// Visits each set that fits, with its value.
    pub fn each_set(&self, multipliers: &[f64], mut visit: impl FnMut(u32, f64)) {
        self.extend(&self.hopes(multipliers), 0, 0, Sums::default(), &mut |set, value, _, _| {
            visit(set, value);
            true
        });
    }

    /// The same for those sets that gain, and gain more than some smaller ones within them. Returns how many it tried.
    pub fn each_gainful_set(&self, multipliers: &[f64], mut visit: impl FnMut(u32, f64)) -> u64 {
        let mut tried = 0;
        self.extend(&self.hopes(multipliers), 0, 0, Sums::default(), &mut |set, value, within, hope| {
            tried += 1;
            if value < within {
                visit(set, value);
            }
            hope < smaller(within, value)
        });
        tried
    }

    fn hopes(&self, multipliers: &[f64]) -> [Hope; MOST_TASKS] {
        let (deepest, mut hopes, mut later) = (self.discount.factor(self.most), [Hope::default(); MOST_TASKS], 0.0);
        for (place, item) in self.items.iter().enumerate().rev() {
            let paid = multipliers[item.pair as usize];
            hopes[place] = Hope { paid, own: deepest * self.least_price(place) - paid, later };
            later += smaller(hopes[place].own, 0.0);
        }
        hopes
    }

    /// `visit` gets a set, its value, the least of some smaller sets within it and a bound on the larger ones still to
    /// come, and says whether it wants those.
    fn extend(
        &self,
        hopes: &[Hope; MOST_TASKS],
        from: usize,
        set: u32,
        before: Sums,
        visit: &mut impl FnMut(u32, f64, f64, f64) -> bool,
    ) {
        let factor = self.discount.factor(before.tasks + 1);
        for place in from..self.items.len() {
            let (item, hope) = (&self.items[place], &hopes[place]);
            let mut sums = Sums {
                tasks: before.tasks + 1,
                demand: before.demand + item.demand,
                prices: before.prices + item.price,
                paid: before.paid + hope.paid,
                apart: before.apart + self.pool.map_or(0.0, |pool| pool.apart[place]),
                hope: before.hope + hope.own,
                within: before.within,
            };
            if sums.demand > self.room {
                break;
            }
            let saving = self.pool.map_or(0.0, |pool| pool.tariff.saving(sums.apart, sums.demand));
            let value = factor * (sums.prices - saving) - sums.paid;
            if visit(set | item.bit, value, sums.within, sums.hope + hope.later) && place + 1 < self.items.len() {
                sums.within = smaller(sums.within, value);
                self.extend(hopes, place + 1, set | item.bit, sums, visit);
            }
        }
    }
}

/// The least that an item, and any of those after it, can add to a set's value.
#[derive(Clone, Copy, Default)]
struct Hope {
    paid: f64,
    own: f64,
    later: f64,
}

#[derive(Clone, Copy, Default)]
struct Sums {
    tasks: usize,
    demand: f64,
    prices: f64,
    paid: f64,
    apart: f64,
    hope: f64,
    within: f64,
}
