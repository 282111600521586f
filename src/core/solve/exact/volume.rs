//! Raises the bound by moving the multipliers: the volume algorithm of Barahona and Anbil (2000).
//!
//! It steps from the best multipliers so far along an average of past subgradients. The same average of the tasks' routes
//! estimates the fractional solution, which is where to branch.

use super::relaxation::Relaxation;
use super::shortlist::Shortlist;
use crate::core::model::{larger, smaller};
use crate::core::solve::graph::TaskGraph;
use crate::core::solve::loads::Loads;
use crate::core::solve::router::Router;

/// The least and most weight that the newest subgradient gets in the average.
const NEWEST_WEIGHT: [f64; 2] = [0.035, 0.2];
/// After this many steps in a row that gain nothing, steps get shorter.
const PATIENCE: u32 = 4;
/// A thorough run begins impatient, since its first steps overshoot, and waits one more step for each so many made.
const STEPS_PER_PATIENCE: u32 = 80;
/// A thorough run averages over this share of its steps, but gives the newest at least the weight below.
const THOROUGH_MEMORY: f64 = 0.25;
const LEAST_THOROUGH_WEIGHT: f64 = 0.003;
/// A thorough run is over after this many steps, or once its steps are as short as the size below.
const MOST_THOROUGH_STEPS: u32 = 2_500;
const LEAST_STEP_SIZE: f64 = 2e-5;
/// A task's shortlist has this many of its cheapest links, and each that this share of recent routes took.
pub(super) const SHORTLISTED: usize = 70;
const LEAST_SHORTLISTED_FLOW: f64 = 0.002;

#[derive(Clone)]
pub(super) struct Volume {
    pub relaxation: Relaxation,
    /// The best bound so far.
    pub bound: f64,
    /// The share of recent routes that took each pair's link.
    pub flow: Vec<f64>,
    /// The multipliers that gave `bound`.
    centre: Vec<f64>,
    direction: Vec<f64>,
    /// The scale of each multiplier's steps. A dear link's multiplier has further to go.
    step_scaling: Vec<f32>,
    /// The direction's length, squared.
    length: f64,
    step_size: f64,
    failures: u32,
    steps: u32,
    /// Whether it is to bring the bound to its limit, and not only near it.
    is_thorough: bool,
}

impl Volume {
    pub fn new(relaxation: Relaxation, step_size: f64, is_thorough: bool) -> Self {
        let pairs = relaxation.multipliers.len();
        let (flow, direction, centre) = (vec![0.0; pairs], vec![0.0; pairs], relaxation.multipliers.clone());
        let prices = || relaxation.graphs.iter().flat_map(|graph| &graph.links).map(|link| link.price);
        let mean = prices().sum::<f64>() / pairs as f64;
        let step_scaling = prices().map(|price| larger(price / mean, 0.01).sqrt() as f32).collect();
        Self {
            step_scaling,
            length: 0.0,
            relaxation,
            bound: f64::NEG_INFINITY,
            flow,
            centre,
            direction,
            step_size,
            failures: 0,
            steps: 0,
            is_thorough,
        }
    }

    /// Tries new multipliers, aiming to gain `gap`. Returns whether tasks and arcs agree at them.
    pub fn step(&mut self, gap: f64, router: &mut Router, loads: &Loads) -> bool {
        let length = self.length;
        if length > 0.0 && self.bound.is_finite() {
            let step = self.step_size * gap / length;
            let Relaxation { multipliers, node_costs, .. } = &mut self.relaxation;
            let moves = self
                .direction
                .iter()
                .zip(&self.step_scaling)
                .map(|(direction, &step_scaling)| direction * f64::from(step_scaling));
            for (((multiplier, centre), moves), node_cost) in
                multipliers.iter_mut().zip(&self.centre).zip(moves).zip(node_costs)
            {
                *multiplier = smaller(larger(centre + step * moves, -*node_cost), f64::MAX / 1e7);
            }
        }
        let bound = self.relaxation.evaluate(router, loads, |pair| self.direction[pair] != 0.0);
        if length <= 0.0 && self.steps > 0 {
            // These multipliers may not be the centre's, so an arc that gains nothing here may gain at the next step.
            self.relaxation.arcs.activate_all();
        }
        router.work += self.direction.len() as u64 / 3;
        let newest = &self.relaxation.subgradient;
        let (size, overlap) =
            (dot(newest, newest, &self.step_scaling), dot(newest, &self.direction, &self.step_scaling));
        if bound > self.bound {
            if overlap >= 0.0 {
                self.step_size = (self.step_size * 1.3).min(1.0);
            }
            (self.bound, self.failures) = (bound, 0);
            self.centre.copy_from_slice(&self.relaxation.multipliers);
        } else {
            self.failures += 1;
            let patience = if self.is_thorough { PATIENCE / 2 + self.steps / STEPS_PER_PATIENCE } else { PATIENCE };
            if self.failures.is_multiple_of(patience) {
                self.step_size *= 0.6;
            }
        }
        self.steps += 1;
        // The weight that makes the average shortest, but never less than a plain mean's.
        let shortest = (length - overlap) / (length + size - 2.0 * overlap).max(1e-12);
        let least = match self.is_thorough {
            true => (1.0 / (THOROUGH_MEMORY * f64::from(self.steps))).clamp(LEAST_THOROUGH_WEIGHT, NEWEST_WEIGHT[0]),
            false => NEWEST_WEIGHT[0],
        };
        let weight = shortest.clamp(least, NEWEST_WEIGHT[1]).max(1.0 / f64::from(self.steps));
        self.direction.iter_mut().zip(newest).for_each(|(mean, newest)| *mean += weight * (newest - *mean));
        let rest = 1.0 - weight;
        self.length = rest * rest * length + 2.0 * rest * weight * overlap + weight * weight * size;
        self.flow.iter_mut().for_each(|flow| *flow *= rest);
        for (task, route) in self.relaxation.routes.iter().enumerate() {
            let start = self.relaxation.pairs(task).start;
            route.iter().for_each(|&link| self.flow[start + link as usize] += weight);
        }
        size == 0.0
    }

    /// Whether a thorough run has yet to end.
    pub fn is_converging(&self) -> bool {
        self.is_thorough && self.steps < MOST_THOROUGH_STEPS && self.step_size > LEAST_STEP_SIZE
    }

    /// The links that recent routes took, and those on each task's cheapest ways at the present multipliers.
    pub fn shortlist(&self, router: &mut Router) -> Shortlist {
        let (relaxation, weights) = (&self.relaxation, self.relaxation.weights());
        router.work += 2 * weights.len() as u64;
        let of_task = |(task, graph): (usize, &TaskGraph)| {
            let pairs = relaxation.pairs(task);
            let through = graph.through(&weights[pairs.clone()]);
            let limit = match through.len() > SHORTLISTED {
                true => *through.clone().select_nth_unstable_by(SHORTLISTED, f64::total_cmp).1,
                false => f64::INFINITY,
            };
            let is_listed =
                |(pair, through): &(usize, f64)| *through < limit || self.flow[*pair] > LEAST_SHORTLISTED_FLOW;
            pairs.zip(through).filter(is_listed).map(|(pair, _)| relaxation.whole[pair]).collect()
        };
        relaxation.graphs.iter().enumerate().map(of_task).collect()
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
        retain(&mut self.flow, keep);
        retain(&mut self.direction, keep);
        retain(&mut self.step_scaling, keep);
        for (pair, direction) in self.direction.iter_mut().enumerate() {
            if !self.relaxation.arcs.is_dualised(pair) {
                *direction = 0.0;
            }
        }
        self.length = dot(&self.direction, &self.direction, &self.step_scaling);
        self.centre.clone_from(&self.relaxation.multipliers);
        self.bound = f64::NEG_INFINITY;
    }
}

fn retain<T>(by_pair: &mut Vec<T>, keep: &[bool]) {
    let mut kept = keep.iter();
    by_pair.retain(|_| kept.next() == Some(&true));
}

fn dot(a: &[f64], b: &[f64], weights: &[f32]) -> f64 {
    // Four running sums, so that the additions need not wait for one another.
    let mut sums = [0.0; 4];
    for ((a, b), weights) in a.as_chunks::<4>().0.iter().zip(b.as_chunks::<4>().0).zip(weights.as_chunks::<4>().0) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane] * f64::from(weights[lane]));
    }
    let rest = (a.len() / 4 * 4..a.len()).map(|pair| a[pair] * b[pair] * f64::from(weights[pair]));
    sums.into_iter().chain(rest).sum()
}
