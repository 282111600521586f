//! Random draws that are the same on every platform: all come from 64-bit words, never from a `usize`.

use rand::{RngCore, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

#[derive(Clone, Debug)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// Uniform in [0, 1).
    pub fn unit(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as i64 as f64 / (1u64 << 53) as f64
    }

    /// Uniform among the whole numbers below `count`; 0 if there are none.
    pub fn below(&mut self, count: usize) -> usize {
        (self.unit() * count as f64) as usize
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// An index drawn in proportion to its weight, or nothing if all are 0.
    pub fn weighted(&mut self, weights: &[f64]) -> Option<usize> {
        let (target, mut sum) = (self.unit() * weights.iter().sum::<f64>(), 0.0);
        weights.iter().position(|weight| {
            sum += weight;
            sum > target
        })
    }
}

/// A seed short enough to read out to a class.
pub fn fresh_seed() -> u64 {
    getrandom::u64().unwrap_or_else(|_| crate::core::clock::seconds().to_bits()) % 1_000_000
}
