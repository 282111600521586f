//! The best set of an arc's tasks at one discount. Capacity seldom binds, so the search first tries without it.

use super::item::Item;
use super::knapsack::{Candidate, Choice, Knapsack, Piece};
use crate::core::model::{Capacity, smaller};

/// A search among sets of one size that takes longer than this ignores capacity instead, which is still a bound.
const MOST_VISITS: u32 = 400;

#[derive(Clone, Copy)]
struct Term {
    value: f64,
    size: f64,
    pair: u32,
}

/// Working memory, reused from one arc to the next.
#[derive(Clone, Default)]
pub(super) struct SubsetSearch {
    pub best: Choice,
    pub work: u64,
    pub knapsack: Knapsack,
    /// Each item's price and multiplier.
    offers: Vec<[f64; 2]>,
    capacity: Capacity,
    terms: Vec<Term>,
    trial: Vec<u32>,
    packed: Choice,
    visits: u32,
}

impl SubsetSearch {
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work) + std::mem::take(&mut self.knapsack.work)
    }

    pub fn prepare(&mut self, items: &[Item], multipliers: &[f64], capacity: Capacity) {
        self.offers.clear();
        self.offers.extend(items.iter().map(|item| [item.price, multipliers[item.pair as usize]]));
        self.capacity = capacity;
    }

    /// Tries the sets of `needed` to `allowed` items, who pay `factor` of their prices. Returns a bound on the value of
    /// every smaller set.
    pub fn try_counts(&mut self, items: &[Item], needed: usize, allowed: usize, factor: f64) -> f64 {
        self.terms.clear();
        if allowed > needed {
            self.gather(items, factor, 0.0);
        }
        if self.terms.len() < needed {
            self.gather_least(items, factor, needed);
        }
        self.work += (items.len() / 6 + needed) as u64;
        let [value, size, gain] = self.terms.iter().fold([0.0; 3], |[value, size, gain], term| {
            [value + term.value, size + term.size, gain + smaller(term.value, 0.0)]
        });
        if value < self.best.value && self.capacity.holds(size) {
            self.take(0, self.terms.len(), 0.0);
        } else if value < self.best.value && !(self.terms.len() > needed + 2 && self.pack(needed)) {
            self.terms.clear();
            self.gather(items, factor, f64::INFINITY);
            self.terms.sort_unstable_by(|a, b| a.value.total_cmp(&b.value).then(a.pair.cmp(&b.pair)));
            self.pick(needed, allowed, self.capacity);
        }
        gain
    }

    /// Adds to the terms each item whose value is below `limit`.
    fn gather(&mut self, items: &[Item], factor: f64, limit: f64) {
        for ([price, paid], &Item { size, pair, .. }) in self.offers.iter().zip(items) {
            if factor * price - paid < limit {
                self.terms.push(Term { value: factor * price - paid, size, pair });
            }
        }
    }

    /// Sets the terms to the `count` items of least value, in order.
    fn gather_least(&mut self, items: &[Item], factor: f64, count: usize) {
        let (terms, mut worst) = (&mut self.terms, f64::INFINITY);
        terms.clear();
        terms.resize(count, Term { value: worst, size: 0.0, pair: 0 });
        for ([price, paid], item) in self.offers.iter().zip(items) {
            let value = factor * price - paid;
            if value < worst {
                let mut at = count - 1;
                while at > 0 && terms[at - 1].value > value {
                    (terms[at], at) = (terms[at - 1], at - 1);
                }
                terms[at] = Term { value, size: item.size, pair: item.pair };
                worst = terms[count - 1].value;
            }
        }
    }

    /// Packs the gainful terms, however few fit. Returns false if that gains, but with too few to earn the discount.
    fn pack(&mut self, needed: usize) -> bool {
        let candidate = |term: &Term| Candidate { profit: -term.value, weight: term.size, pair: term.pair, item: 0 };
        self.knapsack.offer(self.terms.iter().map(candidate));
        self.packed.value = self.best.value;
        self.packed.pairs.clear();
        self.knapsack.pack(Piece::free(self.capacity), &mut self.packed);
        let (gains, is_enough) = (self.packed.value < self.best.value, self.packed.pairs.len() >= needed);
        if gains && is_enough {
            std::mem::swap(&mut self.best, &mut self.packed);
        }
        is_enough || !gains
    }

    /// The terms from `from` on that are best taken if capacity is no object: at least `needed`, at most `allowed`.
    fn ideal(&self, from: usize, needed: usize, allowed: usize) -> &[Term] {
        let terms = &self.terms[from..];
        let gainful = terms.iter().take(allowed).take_while(|term| term.value < 0.0).count();
        &terms[..gainful.max(needed)]
    }

    fn pick(&mut self, needed: usize, allowed: usize, capacity: Capacity) {
        self.visits = 0;
        self.search(0, needed, allowed, 0.0, capacity);
        self.work += 3 * u64::from(self.visits) + 2 * self.terms.len() as u64;
        if self.visits > MOST_VISITS {
            let ideal = self.ideal(0, needed, allowed);
            if ideal.iter().map(|term| term.value).sum::<f64>() < self.best.value {
                self.take(0, ideal.len(), 0.0);
            }
        }
    }

    fn search(&mut self, from: usize, needed: usize, allowed: usize, value: f64, capacity: Capacity) {
        self.visits += 1;
        if from + needed > self.terms.len() || self.visits > MOST_VISITS {
            return;
        }
        let ideal = self.ideal(from, needed, allowed);
        let (gain, size) = ideal.iter().fold((0.0, 0.0), |sums, term| (sums.0 + term.value, sums.1 + term.size));
        if value + gain >= self.best.value {
            return;
        }
        if ideal.is_empty() || capacity.holds(size) {
            return self.take(from, ideal.len(), value);
        }
        let term = self.terms[from];
        if capacity.holds(term.size) {
            self.trial.push(term.pair);
            self.search(from + 1, needed.saturating_sub(1), allowed - 1, value + term.value, capacity.less(term.size));
            self.trial.pop();
        }
        self.search(from + 1, needed, allowed, value, capacity);
    }

    /// Makes the best set those on trial, worth `value`, and `count` terms from `from` on.
    fn take(&mut self, from: usize, count: usize, value: f64) {
        let terms = &self.terms[from..from + count];
        self.best.value = value + terms.iter().map(|term| term.value).sum::<f64>();
        self.best.pairs.clone_from(&self.trial);
        self.best.pairs.extend(terms.iter().map(|term| term.pair));
    }
}
