//! One arc's side of the relaxation: it is paid π by each task that it takes, and picks the set that pays it best.

use super::knapsack::{Candidate, Choice, Knapsack, Piece};
use crate::model::{Discount, Tariff, larger, smaller};

/// A search among sets of one size that takes longer than this ignores capacity instead, which is still a bound.
const MOST_VISITS: u32 = 400;

/// A task that may use the arc.
#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    /// Its place in the arrays that hold a figure for each task and link.
    pub pair: u32,
    /// Its task, as a set of one among those that leave the node.
    pub bit: u32,
    pub price: f64,
    pub demand: f64,
}

#[derive(Clone, Copy)]
pub(super) struct ArcSubproblem<'a> {
    /// The lightest first.
    pub items: &'a [Item],
    pub room: f64,
    pub discount: Discount,
    pub pool: Option<Pool<'a>>,
    /// No more than this many fit together.
    pub most: usize,
}

/// A pooled arc's tariff.
#[derive(Clone, Copy)]
pub(super) struct Pool<'a> {
    pub tariff: &'a Tariff,
    /// By item: the part of its price that is the tariff's.
    pub apart: &'a [f64],
    /// No consignment that fits pays less for each unit of weight.
    pub least_rate: f64,
}

#[derive(Clone, Copy)]
struct Term {
    value: f64,
    demand: f64,
    pair: u32,
}

/// Working memory for [`ArcSubproblem::best`].
#[derive(Clone, Default)]
pub(super) struct SubsetSearch {
    pub best: Choice,
    work: u64,
    knapsack: Knapsack,
    terms: Vec<Term>,
    trial: Vec<u32>,
    visits: u32,
}

impl ArcSubproblem<'_> {
    /// The least `cost(S) − Σ π over S` of any set S that fits, or a bound on it. The empty set gives 0.
    pub fn best(&self, multipliers: &[f64], search: &mut SubsetSearch) -> f64 {
        search.best.pairs.clear();
        search.best.value = 0.0;
        if !self.can_gain(multipliers) {
            return 0.0;
        }
        let deepest = self.discount.factor(self.most);
        let candidate = |item: &Item, price: f64| Candidate {
            profit: multipliers[item.pair as usize] - deepest * price,
            weight: item.demand,
            pair: item.pair,
        };
        if let Some(pool) = self.pool {
            // Every consignment is granted the deepest discount, which only lowers the bound.
            search
                .knapsack
                .offer(self.items.iter().zip(pool.apart).map(|(item, apart)| candidate(item, item.price - apart)));
            search.knapsack.pack_tariff(pool.tariff, deepest, self.room, &mut search.best);
        }
        if deepest == 1.0 {
            search.knapsack.offer(self.items.iter().map(|item| candidate(item, item.price)));
            search.knapsack.pack(Piece::free(self.room), &mut search.best);
            return search.best.value;
        }
        for size in 1..=self.most {
            let factor = self.discount.factor(size);
            let term = |&Item { pair, price, demand, .. }| Term {
                value: factor * price - multipliers[pair as usize],
                demand,
                pair,
            };
            search.terms.clear();
            search.terms.extend(self.items.iter().map(term));
            search.terms.sort_unstable_by(|a, b| a.value.total_cmp(&b.value).then(a.pair.cmp(&b.pair)));
            // Once the discount is as deep as it gets, one search covers all the larger sizes.
            let last = factor == deepest;
            search.pick(size, if last { self.most } else { size }, self.room);
            if last {
                break;
            }
        }
        search.best.value
    }

    /// Whether any task pays more than its price at the deepest discount and the best pooling.
    pub fn can_gain(&self, multipliers: &[f64]) -> bool {
        let deepest = self.discount.factor(self.most);
        self.items
            .iter()
            .enumerate()
            .any(|(place, item)| deepest * self.least_price(place) < multipliers[item.pair as usize])
    }

    /// The least that an item adds to any set before the discount, if a consignment's price is shared by weight.
    #[inline]
    pub fn least_price(&self, place: usize) -> f64 {
        let Item { price, demand, .. } = self.items[place];
        self.pool.map_or(price, |pool| price - larger(pool.apart[place] - demand * pool.least_rate, 0.0))
    }

    /// Visits each set that fits, with its value and the least value of some smaller sets within it.
    pub fn each_set(&self, multipliers: &[f64], visit: &mut impl FnMut(u32, f64, f64)) {
        self.extend(multipliers, self.items, 0, [0.0; 5], visit);
    }

    fn extend(
        &self,
        multipliers: &[f64],
        later: &[Item],
        set: u32,
        sums: [f64; 5],
        visit: &mut impl FnMut(u32, f64, f64),
    ) {
        let factor = self.discount.factor(set.count_ones() as usize + 1);
        for (place, item) in later.iter().enumerate() {
            let [demand, prices, paid, within] =
                [sums[0] + item.demand, sums[1] + item.price, sums[2] + multipliers[item.pair as usize], sums[3]];
            if demand > self.room {
                break;
            }
            let apart = sums[4] + self.pool.map_or(0.0, |pool| pool.apart[self.items.len() - later.len() + place]);
            let value = factor * (prices - self.pool.map_or(0.0, |pool| pool.tariff.saving(apart, demand))) - paid;
            visit(set | item.bit, value, within);
            if place + 1 < later.len() {
                self.extend(
                    multipliers,
                    &later[place + 1..],
                    set | item.bit,
                    [demand, prices, paid, smaller(within, value), apart],
                    visit,
                );
            }
        }
    }
}

impl SubsetSearch {
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work) + std::mem::take(&mut self.knapsack.work)
    }

    /// The terms from `from` on that are best taken if capacity is no object: at least `needed`, at most `allowed`.
    fn ideal(&self, from: usize, needed: usize, allowed: usize) -> &[Term] {
        let terms = &self.terms[from..];
        let gainful = terms.iter().take(allowed).take_while(|term| term.value < 0.0).count();
        &terms[..gainful.max(needed)]
    }

    fn pick(&mut self, needed: usize, allowed: usize, room: f64) {
        self.visits = 0;
        self.search(0, needed, allowed, 0.0, room);
        self.work += 3 * u64::from(self.visits) + 2 * self.terms.len() as u64;
        if self.visits > MOST_VISITS {
            let ideal = self.ideal(0, needed, allowed);
            if ideal.iter().map(|term| term.value).sum::<f64>() < self.best.value {
                self.take(0, ideal.len(), 0.0);
            }
        }
    }

    fn search(&mut self, from: usize, needed: usize, allowed: usize, value: f64, room: f64) {
        self.visits += 1;
        if from + needed > self.terms.len() || self.visits > MOST_VISITS {
            return;
        }
        let ideal = self.ideal(from, needed, allowed);
        let (gain, demand) = ideal.iter().fold((0.0, 0.0), |sums, term| (sums.0 + term.value, sums.1 + term.demand));
        if value + gain >= self.best.value {
            return;
        }
        if ideal.is_empty() || demand <= room {
            return self.take(from, ideal.len(), value);
        }
        let term = self.terms[from];
        if term.demand <= room {
            self.trial.push(term.pair);
            self.search(from + 1, needed.saturating_sub(1), allowed - 1, value + term.value, room - term.demand);
            self.trial.pop();
        }
        self.search(from + 1, needed, allowed, value, room);
    }

    /// Makes the best set those on trial, worth `value`, and `count` terms from `from` on.
    fn take(&mut self, from: usize, count: usize, value: f64) {
        let terms = &self.terms[from..from + count];
        self.best.value = value + terms.iter().map(|term| term.value).sum::<f64>();
        self.best.pairs.clone_from(&self.trial);
        self.best.pairs.extend(terms.iter().map(|term| term.pair));
    }
}
