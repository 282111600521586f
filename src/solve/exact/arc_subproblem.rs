//! One arc's side of the relaxation: it is paid π by each task that it takes, and picks the set that pays it best.

use super::knapsack::{Candidate, Piece};
use super::subset_search::SubsetSearch;
use crate::model::{Discount, Tariff, larger, smaller};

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
        search.prepare(self.items, multipliers, self.room);
        // Once the discount is as deep as it gets, one search covers all the larger sizes.
        let deep = self.deep_size();
        let mut hope = search.try_sizes(self.items, deep, self.most, deepest);
        for size in (1..deep).rev() {
            if hope >= search.best.value {
                break;
            }
            hope = search.try_sizes(self.items, size, size, self.discount.factor(size));
        }
        search.best.value
    }

    /// Adds to each item's entry of `weights` at least how much worse the arc does if it must take that item.
    pub fn add_reduced_costs(&self, multipliers: &[f64], search: &mut SubsetSearch, weights: &mut [f64]) {
        let best = self.best(multipliers, search);
        let (deep, mut least_with) = (self.deep_size(), vec![f64::INFINITY; self.items.len()]);
        for size in 1..=deep {
            let factor = self.discount.factor(size);
            let value =
                |(place, item): (usize, &Item)| factor * self.least_price(place) - multipliers[item.pair as usize];
            let values: Vec<_> = self.items.iter().enumerate().map(value).collect();
            let mut sorted = values.clone();
            let (company, &mut next, _) = sorted.select_nth_unstable_by(size - 1, f64::total_cmp);
            company.sort_unstable_by(f64::total_cmp);
            let company: f64 = company.iter().sum();
            let all_gains = || values.iter().map(|&value| smaller(value, 0.0)).sum::<f64>();

            for (least, &value) in least_with.iter_mut().zip(&values) {
                // An item that is among the best already has the next best for company.
                *least = smaller(*least, company + larger(value, next));
            }
            if size == deep && next < 0.0 {
                let gains = all_gains();
                least_with
                    .iter_mut()
                    .zip(&values)
                    .for_each(|(least, &value)| *least = smaller(*least, gains + larger(value, 0.0)));
            }
        }
        search.work += (deep * self.items.len()) as u64;
        for (item, least) in self.items.iter().zip(least_with) {
            weights[item.pair as usize] += larger(least - best, 0.0);
        }
    }

    /// The fewest tasks that earn the deepest discount that there is room for.
    fn deep_size(&self) -> usize {
        let deepest = self.discount.factor(self.most);
        (1..self.most).find(|&size| self.discount.factor(size) == deepest).unwrap_or(self.most).max(1)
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
}
