//! Raises the bound by moving the multipliers: the volume algorithm of Barahona and Anbil (2000).
//!
//! It steps from the best multipliers so far along an average of past subgradients. The same average of the tasks' routes
//! estimates the fractional solution, which is where to branch.

use super::relaxation::Relaxation;
use crate::solve::graph::TaskGraph;
use crate::solve::loads::Loads;
use crate::solve::router::Router;

/// The least and most weight that the newest subgradient gets in the average.
const NEWEST_WEIGHT: [f64; 2] = [0.035, 0.2];
/// After this many steps in a row that gain nothing, steps get shorter.
const PATIENCE: u32 = 4;

#[derive(Clone)]
pub(super) struct Volume {
    pub relaxation: Relaxation,
    /// The best bound so far.
    pub bound: f64,
    /// By pair: the share of recent routes that took the link.
    pub flow: Vec<f64>,
    /// The multipliers that gave `bound`.
    centre: Vec<f64>,
    direction: Vec<f64>,
    step_size: f64,
    failures: u32,
    steps: u32,
}

impl Volume {
    pub fn new(relaxation: Relaxation, step_size: f64) -> Self {
        let pairs = relaxation.multipliers.len();
        let (flow, direction, centre) = (vec![0.0; pairs], vec![0.0; pairs], relaxation.multipliers.clone());
        Self { relaxation, bound: f64::NEG_INFINITY, flow, centre, direction, step_size, failures: 0, steps: 0 }
    }

    /// Tries new multipliers, aiming to gain `gap`. Returns whether tasks and arcs agree at them.
    pub fn step(&mut self, gap: f64, router: &mut Router, loads: &Loads) -> bool {
        let length = dot(&self.direction, &self.direction);
        if length > 0.0 && self.bound.is_finite() {
            let step = self.step_size * gap / length;
            let Relaxation { multipliers, tolls, .. } = &mut self.relaxation;
            for (((multiplier, centre), direction), toll) in
                multipliers.iter_mut().zip(&self.centre).zip(&self.direction).zip(tolls)
            {
                *multiplier = (centre + step * direction).clamp(-*toll, f64::MAX / 1e7);
            }
        }
        let bound = self.relaxation.evaluate(router, loads, |pair| self.direction[pair] != 0.0);
        let newest = &self.relaxation.subgradient;
        let (size, overlap) = (dot(newest, newest), dot(newest, &self.direction));
        if bound > self.bound {
            if overlap >= 0.0 {
                self.step_size = (self.step_size * 1.3).min(1.0);
            }
            (self.bound, self.failures) = (bound, 0);
            self.centre.copy_from_slice(&self.relaxation.multipliers);
        } else {
            self.failures += 1;
            if self.failures.is_multiple_of(PATIENCE) {
                self.step_size *= 0.6;
            }
        }
        self.steps += 1;
        // The weight that makes the average shortest, but never less than a plain mean's.
        let shortest = (length - overlap) / (length + size - 2.0 * overlap).max(1e-12);
        let weight = shortest.clamp(NEWEST_WEIGHT[0], NEWEST_WEIGHT[1]).max(1.0 / f64::from(self.steps));
        self.direction.iter_mut().zip(newest).for_each(|(mean, newest)| *mean += weight * (newest - *mean));
        self.flow.iter_mut().for_each(|flow| *flow *= 1.0 - weight);
        for (task, route) in self.relaxation.routes.iter().enumerate() {
            let start = self.relaxation.pairs(task).start;
            route.iter().for_each(|&link| self.flow[start + link as usize] += weight);
        }
        size == 0.0
    }

    /// Puts the relaxation back at the best multipliers, and returns the bound there.
    pub fn recentre(&mut self, router: &mut Router, loads: &Loads) -> f64 {
        self.relaxation.multipliers.copy_from_slice(&self.centre);
        self.relaxation.arcs.activate_all();
        self.relaxation.evaluate(router, loads, |pair| self.direction[pair] != 0.0)
    }

    /// Goes on with only the pairs in `keep`, from the present multipliers.
    pub fn narrow(&mut self, whole: &[TaskGraph], keep: &[bool], loads: &Loads) {
        // The old relaxation goes before the new one is made.
        let open = std::mem::take(&mut self.relaxation).into_free_links(|pair| keep[pair]);
        self.relaxation = Relaxation::new(whole, &open, loads);
        for by_pair in [&mut self.flow, &mut self.direction] {
            let mut kept = keep.iter();
            by_pair.retain(|_| kept.next() == Some(&true));
        }
        for (pair, direction) in self.direction.iter_mut().enumerate() {
            if !self.relaxation.arcs.is_dualised(pair) {
                *direction = 0.0;
            }
        }
        self.centre.clone_from(&self.relaxation.multipliers);
        self.bound = f64::NEG_INFINITY;
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Four running sums, so that the additions need not wait for one another.
    let mut sums = [0.0; 4];
    let ((a_fours, a_rest), (b_fours, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    for (a, b) in a_fours.iter().zip(b_fours) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}
