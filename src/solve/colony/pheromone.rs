//! τ for each task and arc.

use crate::model::ArcId;

/// Holds logarithms, which cannot underflow however long the run. Evaporation touches every arc alike, so it is one
/// shared offset and takes constant time.
#[derive(Clone, Debug)]
pub(super) struct Pheromone {
    arc_slots: usize,
    levels: Vec<f64>,
    evaporated: f64,
    /// The least level and the most.
    extremes: (f64, f64),
}

impl Pheromone {
    pub fn new(tasks: usize, arc_slots: usize, initial: f64) -> Self {
        let level = libm::log(initial);
        Self { arc_slots, levels: vec![level; tasks * arc_slots], evaporated: 0.0, extremes: (level, level) }
    }

    /// ln τ on an arc that never got a deposit, and on the strongest trail.
    pub fn range(&self) -> (f64, f64) {
        (self.extremes.0 + self.evaporated, self.extremes.1 + self.evaporated)
    }

    /// ln τ, plus a constant that is the same on every arc and so changes no probability.
    pub fn level(&self, task: usize, arc: ArcId) -> f64 {
        self.levels[task * self.arc_slots + arc as usize]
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
        let level = &mut self.levels[task * self.arc_slots + arc as usize];
        *level = log_sum(*level, log_amount - self.evaporated);
        self.extremes.1 = self.extremes.1.max(*level);
    }
}

/// ln(eᵃ + eᵇ).
pub(crate) fn log_sum(a: f64, b: f64) -> f64 {
    a.max(b) + libm::log1p(libm::exp(-(a - b).abs()))
}
