//! The two rules for tasks that share an arc: whether they fit, and what they pay. Only the checker states them again.

use super::{Tariff, allowance, larger};
use crate::core::limits::HELD_MEASURES;
use serde::{Deserialize, Serialize};

/// How much an arc, or what is left of it, can take.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Capacity(f64);

impl Capacity {
    pub const UNLIMITED: Self = Self(f64::INFINITY);

    pub fn new(limit: Option<f64>) -> Self {
        Self(allowance(limit))
    }

    /// Adds no tolerance, which suits a count or a limit that already includes it.
    pub fn exactly(limit: f64) -> Self {
        Self(limit)
    }

    /// Whether tasks of this total size fit (Eq. 4).
    #[inline(always)]
    pub fn holds(self, size: f64) -> bool {
        size <= self.0
    }

    /// What is left once a task of this size is aboard.
    #[inline(always)]
    pub fn less(self, size: f64) -> Self {
        Self(self.0 - size)
    }

    /// The largest size that fits, for bounds and estimates.
    pub fn limit(self) -> f64 {
        self.0
    }
}

/// What a provider takes off when one edge carries several tasks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Discount {
    /// The share of the list price taken off for each task after the first.
    pub rate: f64,
    /// The least share of the list price that a task pays.
    pub floor: f64,
}

impl Discount {
    pub const NONE: Self = Self { rate: 0.0, floor: 1.0 };

    /// The share of its list price that each of `tasks` tasks pays on one edge (Eq. 1).
    #[inline]
    pub fn factor(self, tasks: usize) -> f64 {
        larger(1.0 - self.rate * tasks.saturating_sub(1) as f64, self.floor)
    }
}

/// Some tasks on one arc, summed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Group {
    pub tasks: usize,
    /// The sum of the tasks' list prices.
    pub prices: f64,
    pub size: f64,
    /// If the arc is pooled: what its tariff would charge for each of them apart.
    pub apart: f64,
}

impl std::ops::Add for Group {
    type Output = Self;

    #[inline]
    fn add(self, Self { tasks, prices, size, apart }: Self) -> Self {
        Self {
            tasks: self.tasks + tasks,
            prices: self.prices + prices,
            size: self.size + size,
            apart: self.apart + apart,
        }
    }
}

impl std::ops::Sub for Group {
    type Output = Self;

    fn sub(self, Self { tasks, prices, size, apart }: Self) -> Self {
        Self {
            tasks: self.tasks - tasks,
            prices: self.prices - prices,
            size: self.size - size,
            apart: self.apart - apart,
        }
    }
}

/// An amount of each measure that some edge's `holds` names.
#[derive(Clone, Copy, Debug, Default)]
pub struct Measures([f64; HELD_MEASURES]);

impl Measures {
    pub fn new(amounts: impl IntoIterator<Item = f64>) -> Self {
        let mut amounts = amounts.into_iter();
        Self(std::array::from_fn(|_| amounts.next().unwrap_or(0.0)))
    }

    /// These and so many times the others.
    #[inline]
    pub fn plus(self, times: f64, others: &Self) -> Self {
        Self(std::array::from_fn(|measure| self.0[measure] + times * others.0[measure]))
    }

    #[inline]
    pub fn are_within(&self, most: &Self) -> bool {
        self.0.iter().zip(&most.0).all(|(amount, most)| amount <= most)
    }
}

/// The tasks of one kind on one arc, which may be billed together.
#[derive(Clone, Copy, Debug, Default)]
pub struct Consignment {
    pub group: Group,
    pub measures: Measures,
}

impl Consignment {
    #[inline]
    pub fn with(self, other: &Self) -> Self {
        Self { group: self.group + other.group, measures: self.measures.plus(1.0, &other.measures) }
    }

    #[inline]
    pub fn without(self, other: &Self) -> Self {
        Self { group: self.group - other.group, measures: self.measures.plus(-1.0, &other.measures) }
    }
}

/// One arc's terms. A group pays its list prices, less what pooling saves, times the discount's factor.
#[derive(Clone, Copy)]
pub struct Pricing<'a> {
    pub discount: Discount,
    /// The tariff, if tasks that share the arc are billed together.
    pub pool: Option<&'a Tariff>,
}

impl Pricing<'_> {
    /// A task of this list price and size, as a group of one.
    #[inline]
    pub fn alone(self, price: f64, size: f64) -> Group {
        Group { tasks: 1, prices: price, size, apart: self.pool.map_or(0.0, |tariff| tariff.price(size)) }
    }

    /// Whether the tasks may be billed as one. Those that are together more than the arc holds are each billed apart.
    #[inline]
    pub fn holds(self, consignment: &Consignment) -> bool {
        self.pool.and_then(|tariff| tariff.holds.as_ref()).is_none_or(|most| consignment.measures.are_within(most))
    }

    /// What pooling takes off one consignment's list prices, before the discount.
    #[inline]
    pub fn saving_of(self, consignment: &Consignment) -> f64 {
        if self.holds(consignment) { self.saving(consignment.group) } else { 0.0 }
    }

    /// The same for a group that the arc is known to hold.
    #[inline]
    pub fn saving(self, group: Group) -> f64 {
        self.pool.map_or(0.0, |tariff| larger(group.apart - tariff.price(group.size), 0.0))
    }

    /// An amount at list prices, once the discount for this many tasks is taken off.
    #[inline]
    pub fn discounted(self, amount: f64, tasks: usize) -> f64 {
        amount * self.discount.factor(tasks)
    }

    /// What a group of one kind pays in all.
    #[inline]
    pub fn charge(self, group: Group) -> f64 {
        self.discounted(group.prices - self.saving(group), group.tasks)
    }

    /// What the charge grows by if `joining` joins `aboard`. It may be negative. `savings` are what pooling takes off,
    /// before and after.
    #[inline]
    pub fn extra(self, aboard: Group, joining: Group, savings: Option<[f64; 2]>) -> f64 {
        let (before, after) = (self.discount.factor(aboard.tasks), self.discount.factor(aboard.tasks + joining.tasks));
        let discounted = after * joining.prices - (before - after) * aboard.prices;
        savings.map_or(discounted, |[saved, then]| discounted + before * saved - after * then)
    }

    /// One member's part of the saving: in proportion to its tariff price, so that none pays more than alone.
    pub fn share_of_saving(self, member: Group, all: &Consignment) -> f64 {
        if all.group.apart > 0.0 { member.apart * (self.saving_of(all) / all.group.apart) } else { 0.0 }
    }

    /// The most that a task of this size saves in a consignment of up to `heaviest`, if savings are shared by weight.
    pub fn most_saved(self, size: f64, heaviest: f64) -> f64 {
        self.pool.map_or(0.0, |tariff| larger(tariff.price(size) - size * tariff.least_rate(heaviest), 0.0))
    }
}
