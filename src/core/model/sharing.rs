//! The two rules for tasks that share an arc: whether they fit, and what they pay. Only the checker states them again.

use super::{Tariff, allowance, larger};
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

    /// What pooling takes off one consignment's list prices, before the discount.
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

    /// What the charge grows by if `joining` joins `aboard`, whose saving is known. It may be negative. `alike` are those
    /// aboard that it can be pooled with, if that is not all.
    #[inline]
    pub fn extra(self, aboard: Group, saving: f64, alike: Option<Group>, joining: Group) -> f64 {
        let (before, after) = (self.discount.factor(aboard.tasks), self.discount.factor(aboard.tasks + joining.tasks));
        let discounted = after * joining.prices - (before - after) * aboard.prices;
        let saving_after = match (self.pool, alike) {
            (None, _) => return discounted,
            (_, None) => self.saving(aboard + joining),
            (_, Some(alike)) => saving - self.saving(alike) + self.saving(alike + joining),
        };
        discounted + before * saving - after * saving_after
    }

    /// One member's part of the group's saving: in proportion to its tariff price, so that none pays more than alone.
    pub fn share_of_saving(self, member: Group, group: Group) -> f64 {
        if group.apart > 0.0 { member.apart * (self.saving(group) / group.apart) } else { 0.0 }
    }

    /// The most that a task of this size saves in a consignment of up to `heaviest`, if savings are shared by weight.
    pub fn most_saved(self, size: f64, heaviest: f64) -> f64 {
        self.pool.map_or(0.0, |tariff| larger(tariff.price(size) - size * tariff.least_rate(heaviest), 0.0))
    }
}
