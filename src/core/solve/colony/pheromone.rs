//! τ for each task and arc.

use crate::core::model::{ArcId, Pairs, larger};

/// Holds logarithms, which cannot underflow however long the run. Evaporation touches every arc alike, so it is one
/// shared offset and takes constant time. So does raising every arc to a least τ.
#[derive(Clone, Debug)]
pub(super) struct Pheromone {
    pairs: Pairs,
    levels: Vec<f64>,
    evaporated: f64,
    /// An arc whose own level is below this has this one.
    floor: f64,
    /// The level of an arc that never got a deposit, and the most that any has had.
    extremes: (f64, f64),
}

impl Pheromone {
    pub fn new(pairs: &Pairs, initial: f64) -> Self {
        let (level, floor) = (libm::log(initial), f64::NEG_INFINITY);
        Self {
            pairs: pairs.clone(),
            levels: vec![level; pairs.count()],
            evaporated: 0.0,
            floor,
            extremes: (level, level),
        }
    }

    /// ln τ on an arc that never got a deposit, and on the strongest trail.
    pub fn range(&self) -> (f64, f64) {
        (self.unmarked(), larger(self.extremes.1, self.floor) + self.evaporated)
    }

    /// ln τ, plus a constant that is the same on every arc and so changes no probability.
    #[inline(always)]
    pub fn level(&self, task: usize, arc: ArcId) -> f64 {
        larger(self.levels[self.pairs.index(task, arc)], self.floor)
    }

    /// ln τ.
    pub fn log(&self, task: usize, arc: ArcId) -> f64 {
        self.level(task, arc) + self.evaporated
    }

    /// Keeps the share `rho` everywhere. Keeping nothing is taken as its limit, so that a node with no fresh deposit
    /// still has probabilities.
    pub fn evaporate(&mut self, rho: f64) {
        self.evaporated += libm::log(rho.max(1e-300));
    }

    /// Adds the amount whose logarithm is `log_amount`.
    pub fn deposit(&mut self, task: usize, arc: ArcId, log_amount: f64) {
        self.put(task, arc, log_sum(self.level(task, arc), log_amount - self.evaporated));
    }

    /// τ ← `kept`·τ + (1 − `kept`)·`toward`, on one arc.
    pub fn blend(&mut self, task: usize, arc: ArcId, kept: f64, toward: f64) {
        self.set(task, arc, kept * libm::exp(self.log(task, arc)) + (1.0 - kept) * toward);
    }

    pub fn set(&mut self, task: usize, arc: ArcId, tau: f64) {
        self.put(task, arc, held(tau) - self.evaporated);
    }

    /// ln τ on an arc that never got a deposit.
    pub fn unmarked(&self) -> f64 {
        larger(self.extremes.0, self.floor) + self.evaporated
    }

    pub fn unmark(&mut self, task: usize, arc: ArcId) {
        self.levels[self.pairs.index(task, arc)] = self.extremes.0;
    }

    /// Gives every arc the τ that `next` makes of its own.
    pub fn replace_each<E>(&mut self, next: impl Fn(f64) -> Result<f64, E>) -> Result<(), E> {
        let (floor, evaporated, unmarked) = (self.floor, self.evaporated, self.extremes.0);
        let replaced = |level: f64| next(libm::exp(larger(level, floor) + evaporated)).map(held);
        let usual = replaced(unmarked)?;
        self.extremes = (usual, usual);
        for level in &mut self.levels {
            *level = if *level == unmarked { usual } else { replaced(*level)? };
            self.extremes.1 = larger(self.extremes.1, *level);
        }
        (self.evaporated, self.floor) = (0.0, f64::NEG_INFINITY);
        Ok(())
    }

    /// Gives every arc this τ.
    pub fn fill(&mut self, tau: f64) {
        let level = libm::log(tau);
        self.levels.fill(level);
        (self.evaporated, self.floor, self.extremes) = (0.0, f64::NEG_INFINITY, (level, level));
    }

    /// Brings every τ within these bounds.
    pub fn clamp(&mut self, least: f64, most: f64) {
        let [least, most] = [least, most].map(|tau| libm::log(tau) - self.evaporated);
        if self.extremes.1 > most {
            self.levels.iter_mut().for_each(|level| *level = level.min(most));
            self.extremes.1 = most;
        }
        self.floor = self.floor.max(least).min(most);
    }

    fn put(&mut self, task: usize, arc: ArcId, level: f64) {
        self.levels[self.pairs.index(task, arc)] = level;
        self.extremes.1 = self.extremes.1.max(level);
    }
}

fn held(tau: f64) -> f64 {
    libm::log(if tau.is_nan() { 1e300 } else { tau.clamp(1e-300, 1e300) })
}

/// ln(eᵃ + eᵇ).
pub fn log_sum(a: f64, b: f64) -> f64 {
    a.max(b) + libm::log1p(libm::exp(-(a - b).abs()))
}
