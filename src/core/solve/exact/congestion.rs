//! Prices on capacity that show how many tasks must stay behind, found by multiplicative weights (Garg and Könemann, 2007).
//!
//! Charge a price for each unit of size on an arc, and 1 for leaving a task out. What the tasks pay at least, less what
//! all the capacity is worth, bounds the number left out from below.

use crate::core::model::ArcId;
use crate::core::solve::graph::TaskGraph;
use crate::core::solve::link::{Link, Route};
use crate::core::solve::loads::Loads;
use crate::core::solve::router::Router;

const ROUNDS: u32 = 160;
/// How far a price moves in the first round and in the last.
const PACE: [f64; 2] = [0.6, 0.05];
/// An arc that has long had room keeps this share of the highest price, so that it can come back.
const LEAST_PRICE: f64 = 1e-7;

#[derive(Clone)]
pub(super) struct Congestion {
    /// The price of capacity on each arc, in no particular scale. It is 0 where there is no limit.
    prices: Vec<f64>,
    /// The prices that gave `bound`, in its scale.
    best: Vec<f64>,
    pub bound: f64,
    pub routes: Vec<Route>,
    pub router: Router,
    pub rounds: u32,
}

impl Congestion {
    pub fn new(graphs: &[TaskGraph], loads: &Loads) -> Self {
        let mut wanted = vec![0.0; loads.skip_arc() as usize + 1];
        for graph in graphs {
            graph.links.iter().for_each(|link| wanted[link.arc as usize] += link.size);
        }
        let price = |(arc, &wanted): (ArcId, &f64)| match loads.on(arc).capacity {
            capacity if capacity.limit() > 0.0 && !capacity.holds(wanted) => 1.0 / capacity.limit(),
            _ => 0.0,
        };
        let prices: Vec<_> = (0..).zip(&wanted).map(price).collect();
        let (best, routes) = (vec![0.0; prices.len()], vec![Vec::new(); graphs.len()]);
        Self { prices, best, bound: 0.0, routes, router: Router::default(), rounds: 0 }
    }

    pub fn finished(&self) -> bool {
        self.rounds >= ROUNDS
    }

    /// What the best prices charge the task for the link.
    pub fn charge(&self, link: &Link) -> f64 {
        self.best[link.arc as usize] * link.size
    }

    /// Routes every task at the present prices, then raises those of overfull arcs and lowers the others.
    pub fn round(&mut self, graphs: &[TaskGraph], loads: &Loads) {
        let (skip, mut weights) = (loads.skip_arc(), Vec::new());
        let mut pay = |(graph, route): (&TaskGraph, &mut Route)| {
            let weight = |link: &Link| match link.arc {
                arc if arc == skip => f64::INFINITY,
                arc => self.prices[arc as usize] * link.size,
            };
            weights.clear();
            weights.extend(graph.links.iter().map(weight));
            self.router.cheapest(graph, &weights, route).unwrap_or(f64::INFINITY)
        };
        let paid: Vec<_> = graphs.iter().zip(&mut self.routes).map(&mut pay).collect();
        let limited = || (0..).zip(&self.prices).filter(|(_, price)| **price > 0.0);
        let worth: f64 = limited().map(|(arc, price)| price * loads.on(arc).capacity.limit()).sum();
        let (bound, fine) = best_fine(&paid, worth);
        if bound > self.bound {
            self.bound = bound;
            self.best.iter_mut().zip(&self.prices).for_each(|(best, price)| *best = price / fine);
        }
        let mut carried = vec![0.0; self.prices.len()];
        for ((graph, route), _) in graphs.iter().zip(&self.routes).zip(&paid).filter(|(_, paid)| **paid < fine) {
            graph.along(route).for_each(|link| carried[link.arc as usize] += link.size);
        }
        let pace = PACE[0] + (PACE[1] - PACE[0]) * f64::from(self.rounds) / f64::from(ROUNDS);
        let highest = self.prices.iter().copied().fold(0.0, f64::max);
        for (arc, price) in (0..).zip(&mut self.prices).filter(|(_, price)| **price > 0.0) {
            let excess = (carried[arc as usize] / loads.on(arc).capacity.limit() - 1.0).min(2.0);
            *price = (*price / highest * (1.0 + pace * excess)).max(LEAST_PRICE);
        }
        self.router.work += self.prices.len() as u64;
        self.rounds += 1;
    }
}

/// The best bound that the prices give in any scale, and the charge for staying behind that gives it.
fn best_fine(paid: &[f64], worth: f64) -> (f64, f64) {
    let mut sorted = paid.to_vec();
    sorted.sort_by(f64::total_cmp);
    let (mut best, mut cheaper) = ((0.0, f64::INFINITY), 0.0);
    for (index, &fine) in sorted.iter().enumerate().filter(|(_, fine)| **fine > 0.0 && fine.is_finite()) {
        // The margin covers rounding.
        let bound = (sorted.len() - index) as f64 + (cheaper * (1.0 - 1e-12) - worth * (1.0 + 1e-12)) / fine;
        if bound > best.0 {
            best = (bound, fine);
        }
        cheaper += fine;
    }
    best
}
