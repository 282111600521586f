//! One arc's side of the relaxation: it is paid π by each task that it takes, and picks the set that pays it best.

use super::item::Item;
use super::knapsack::{Candidate, Choice, Piece};
use super::subset_search::SubsetSearch;
use crate::core::model::{Capacity, Measures, Pricing, larger, smaller};

#[derive(Clone, Copy)]
pub(super) struct ArcSubproblem<'a> {
    /// The tasks that may use the arc, the lightest first.
    pub items: &'a [Item],
    pub capacity: Capacity,
    pub pricing: Pricing<'a>,
    pub pool: Option<Pool<'a>>,
    /// The most items that fit together.
    pub most: usize,
}

/// What is worked out in advance for a pooled arc.
#[derive(Clone, Copy)]
pub(super) struct Pool<'a> {
    /// The part of each item's price that comes from the tariff.
    pub apart: &'a [f64],
    /// No consignment that fits pays less for each unit of weight.
    pub least_rate: f64,
    /// Each item's measures, if together they are more than a consignment holds. Otherwise it is empty.
    pub measures: &'a [Measures],
    /// Whether the items are of several kinds, each of which is a consignment, or have such measures.
    pub is_mixed: bool,
}

impl ArcSubproblem<'_> {
    /// The least `cost(S) − Σ π over S` of any set S that fits, or a bound on it. The empty set gives 0.
    pub fn best(&self, multipliers: &[f64], search: &mut SubsetSearch) -> f64 {
        search.best.pairs.clear();
        search.best.value = 0.0;
        if !self.can_gain(multipliers) {
            return 0.0;
        }
        let deepest = self.pricing.discount.factor(self.most);
        let candidate = |item: &Item, price: f64| Candidate {
            profit: multipliers[item.pair as usize] - deepest * price,
            weight: item.size,
            pair: item.pair,
            item: 0,
        };
        if let Some((pool, tariff)) = self.pool.zip(self.pricing.pool).filter(|(pool, _)| pool.is_mixed) {
            // Each kind is granted all the capacity and the deepest discount, which only lowers the bound.
            let mut kinds: Vec<_> = self.items.iter().map(|item| item.kind).collect();
            kinds.sort_unstable();
            kinds.dedup();
            for kind in kinds {
                let alike = || (0..).zip(self.items).zip(pool.apart).filter(|((_, item), _)| item.kind == kind);
                let pooled = |((place, item), apart): ((u32, &Item), &f64)| Candidate {
                    item: place,
                    ..candidate(item, item.price - apart)
                };
                let mut own = Choice::default();
                search.knapsack.offer(alike().map(pooled));
                search.knapsack.limit(pool.measures, tariff);
                search.knapsack.pack_tariff(tariff, deepest, self.capacity, &mut own);
                search.knapsack.offer(alike().map(|((_, item), _)| candidate(item, item.price)));
                search.knapsack.pack(Piece::free(self.capacity), &mut own);
                search.best.value += own.value;
                search.best.pairs.extend(own.pairs);
            }
            return search.best.value;
        }
        if let Some((pool, tariff)) = self.pool.zip(self.pricing.pool) {
            // Every consignment is granted the deepest discount, which only lowers the bound.
            search
                .knapsack
                .offer(self.items.iter().zip(pool.apart).map(|(item, apart)| candidate(item, item.price - apart)));
            search.knapsack.pack_tariff(tariff, deepest, self.capacity, &mut search.best);
        }
        if deepest == 1.0 {
            search.knapsack.offer(self.items.iter().map(|item| candidate(item, item.price)));
            search.knapsack.pack(Piece::free(self.capacity), &mut search.best);
            return search.best.value;
        }
        search.prepare(self.items, multipliers, self.capacity);
        // Once the discount is as deep as it gets, one search covers all the larger sizes.
        let deep = self.deep_count();
        let mut optimistic = search.try_counts(self.items, deep, self.most, deepest);
        for count in (1..deep).rev() {
            if optimistic >= search.best.value {
                break;
            }
            optimistic = search.try_counts(self.items, count, count, self.pricing.discount.factor(count));
        }
        search.best.value
    }

    /// Adds to each item's entry of `weights` at least how much worse the arc does if it must take that item.
    pub fn add_reduced_costs(&self, multipliers: &[f64], search: &mut SubsetSearch, weights: &mut [f64]) {
        let best = self.best(multipliers, search);
        let (deep, mut least_with) = (self.deep_count(), vec![f64::INFINITY; self.items.len()]);
        for count in 1..=deep {
            let factor = self.pricing.discount.factor(count);
            let value =
                |(index, item): (usize, &Item)| factor * self.least_price(index) - multipliers[item.pair as usize];
            let values: Vec<_> = self.items.iter().enumerate().map(value).collect();
            let mut sorted = values.clone();
            let (company, &mut next, _) = sorted.select_nth_unstable_by(count - 1, f64::total_cmp);
            company.sort_unstable_by(f64::total_cmp);
            let company: f64 = company.iter().sum();
            let all_gains = || values.iter().map(|&value| smaller(value, 0.0)).sum::<f64>();

            for (least, &value) in least_with.iter_mut().zip(&values) {
                // If the item is itself among the best, the next best takes its place in the company.
                *least = smaller(*least, company + larger(value, next));
            }
            if count == deep && next < 0.0 {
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
    fn deep_count(&self) -> usize {
        let deepest = self.pricing.discount.factor(self.most);
        (1..self.most).find(|&count| self.pricing.discount.factor(count) == deepest).unwrap_or(self.most).max(1)
    }

    /// Whether any task pays more than its price at the deepest discount and the best pooling.
    pub fn can_gain(&self, multipliers: &[f64]) -> bool {
        let deepest = self.pricing.discount.factor(self.most);
        self.items
            .iter()
            .enumerate()
            .any(|(index, item)| deepest * self.least_price(index) < multipliers[item.pair as usize])
    }

    /// The least that an item adds to any set before the discount, if a consignment's price is shared by weight.
    #[inline]
    pub fn least_price(&self, index: usize) -> f64 {
        let Item { price, size, .. } = self.items[index];
        self.pool.map_or(price, |pool| price - larger(pool.apart[index] - size * pool.least_rate, 0.0))
    }
}
