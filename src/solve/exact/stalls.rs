//! The arcs' side of the relaxation: those arcs on which tasks affect one another, grouped by the node that they leave.

use super::junction::{Junction, MOST_TASKS};
use super::market::{Market, Picker, Rider};
use super::open::Open;
use crate::model::ArcId;
use crate::solve::graph::TaskGraph;
use crate::solve::loads::Loads;
use std::ops::Range;

#[derive(Clone)]
struct Offer {
    arc: ArcId,
    riders: Range<usize>,
    most: usize,
}

/// The offers out of one node, or one offer alone where those have too many tasks between them.
#[derive(Clone)]
struct Stall {
    offers: Range<usize>,
    riders: Range<usize>,
    tasks: usize,
    /// Whether its charges may have made any set worth taking.
    awake: bool,
}

#[derive(Clone, Default)]
pub(super) struct Stalls {
    stalls: Vec<Stall>,
    offers: Vec<Offer>,
    riders: Vec<Rider>,
    /// By pair.
    stall_of: Vec<u32>,
    picker: Picker,
    junction: Junction,
}

impl Stalls {
    /// Charges a task that affects no other its list price, and one whose charge is NaN the deepest discount.
    /// `starts` has each task's first pair.
    pub fn new(whole: &[TaskGraph], open: &[Vec<Open>], starts: &[usize], charges: &mut [f64], loads: &Loads) -> Self {
        let mut this = Self {
            stall_of: vec![u32::MAX; charges.len()],
            riders: Vec::with_capacity(charges.len()),
            ..Self::default()
        };
        // Each task's links are in order of their tails, so one pass over them visits every node.
        let (mut next, mut leaving) = (vec![0; whole.len()], Vec::new());
        for node in 0..whole[0].node_count() as u32 {
            leaving.clear();
            for (task, graph) in whole.iter().enumerate() {
                let link_at = |place: usize| open[task].get(place).map(|open| &graph.links[open.link as usize]);
                while let Some(link) = link_at(next[task]).filter(|link| link.tail == node) {
                    let pair = (starts[task] + next[task]) as u32;
                    leaving.push((link.arc, Rider { pair, bit: 0, price: link.price, demand: graph.journey.demand }));
                    next[task] += 1;
                }
            }
            leaving.sort_unstable_by_key(|(arc, rider)| (*arc, (rider.demand + 0.0).to_bits(), rider.pair));
            let first = this.offers.len();
            for sharing in leaving.chunk_by(|a, b| a.0 == b.0) {
                this.add_offer(sharing[0].0, sharing.iter().map(|(_, rider)| *rider), charges, loads);
            }
            if !this.add_stall(first..this.offers.len(), starts) {
                (first..this.offers.len()).for_each(|offer| _ = this.add_stall(offer..offer + 1, starts));
            }
        }
        this
    }

    fn add_offer(
        &mut self,
        arc: ArcId,
        lightest_first: impl Iterator<Item = Rider>,
        charges: &mut [f64],
        loads: &Loads,
    ) {
        let (start, load) = (self.riders.len(), loads.on(arc));
        self.riders.extend(lightest_first);
        let riders = &self.riders[start..];
        let (mut most, mut demand) = (0, 0.0);
        while riders.get(most).is_some_and(|rider| demand + rider.demand <= load.room) {
            (demand, most) = (demand + riders[most].demand, most + 1);
        }
        if most == riders.len() && load.discount.factor(most) == 1.0 {
            return self.riders.drain(start..).for_each(|rider| charges[rider.pair as usize] = rider.price);
        }
        // The riders grow heavier, so the company that fits beside each only shrinks.
        let mut company = most;
        for (place, rider) in riders.iter().enumerate() {
            while place >= most && company > 0 && demand + rider.demand > load.room {
                company -= 1;
                demand -= riders[company].demand;
            }
            if charges[rider.pair as usize].is_nan() {
                charges[rider.pair as usize] = rider.price * load.discount.factor(most.min(company + 1));
            }
        }
        self.offers.push(Offer { arc, riders: start..self.riders.len(), most });
    }

    /// Returns false if the offers have too many tasks to choose together.
    fn add_stall(&mut self, offers: Range<usize>, starts: &[usize]) -> bool {
        let Some(last) = offers.clone().last() else { return true };
        let riders = self.offers[offers.start].riders.start..self.offers[last].riders.end;
        let mut tasks = Vec::new();
        for rider in &mut self.riders[riders.clone()] {
            let task = starts.partition_point(|&start| start <= rider.pair as usize);
            let place = tasks.iter().position(|&known| known == task).unwrap_or(tasks.len());
            if place == tasks.len() && place <= MOST_TASKS {
                tasks.push(task);
            }
            rider.bit = 1 << place;
            self.stall_of[rider.pair as usize] = self.stalls.len() as u32;
        }
        let accepted = tasks.len() <= MOST_TASKS || offers.len() == 1;
        if accepted {
            self.stalls.push(Stall { offers, riders, tasks: tasks.len(), awake: true });
        }
        accepted
    }

    /// Whether the pair's charge is free to move.
    pub fn is_contested(&self, pair: usize) -> bool {
        self.stall_of[pair] != u32::MAX
    }

    pub fn wake(&mut self, pair: usize) {
        self.stalls[self.stall_of[pair] as usize].awake = true;
    }

    pub fn wake_all(&mut self) {
        self.stalls.iter_mut().for_each(|stall| stall.awake = true);
    }

    /// Lets each stall choose, and takes 1 off `disagreement` for each pair chosen. Returns what they gain in all, and
    /// a measure of the effort. `moving` tells whether a pair's charge may change before the next call.
    pub fn choose(
        &mut self,
        charges: &[f64],
        loads: &Loads,
        disagreement: &mut [f64],
        moving: impl Fn(usize) -> bool,
    ) -> (f64, u64) {
        let (mut gain, mut work) = (0.0, 0);
        for stall in self.stalls.iter_mut().filter(|stall| stall.awake) {
            let (offers, riders) = (&self.offers[stall.offers.clone()], &self.riders[stall.riders.clone()]);
            let market = |offer: &Offer| offer.market(&self.riders, loads);
            let value = if stall.tasks <= MOST_TASKS {
                let value = self.junction.best(offers.iter().map(market), stall.tasks, charges);
                for (place, set) in self.junction.choices() {
                    let taken = market(&offers[place]).riders.iter().filter(|rider| rider.bit & set != 0);
                    taken.for_each(|rider| disagreement[rider.pair as usize] -= 1.0);
                }
                value
            } else {
                let value = market(&offers[0]).best(charges, &mut self.picker);
                self.picker.chosen.iter().for_each(|&pair| disagreement[pair as usize] -= 1.0);
                value
            };
            let in_play = |rider: &Rider| disagreement[rider.pair as usize] != 0.0 || moving(rider.pair as usize);
            stall.awake = value < 0.0 || riders.iter().any(in_play);
            gain -= value;
            work += riders.len() as u64;
        }
        (gain, work + std::mem::take(&mut self.junction.work) + std::mem::take(&mut self.picker.work))
    }

    /// Adds to each pair's weight at least how much worse its stall does if it must take that pair.
    pub fn add_regrets(&mut self, charges: &[f64], loads: &Loads, weights: &mut [f64]) {
        for stall in self.stalls.iter().filter(|stall| stall.tasks <= MOST_TASKS) {
            let markets = self.offers[stall.offers.clone()].iter().map(|offer| offer.market(&self.riders, loads));
            self.junction.best(markets.clone(), stall.tasks, charges);
            markets.for_each(|market| self.junction.add_regrets(market, charges, weights));
        }
    }
}

impl Offer {
    fn market<'a>(&self, riders: &'a [Rider], loads: &Loads) -> Market<'a> {
        let load = loads.on(self.arc);
        Market { riders: &riders[self.riders.clone()], room: load.room, discount: load.discount, most: self.most }
    }
}
