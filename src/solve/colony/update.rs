//! How each colony lays its pheromone. They all build their plans alike, and differ only here.
//!
//! The five textbook colonies follow Dorigo and Stützle, *Ant Colony Optimization* (2004), chapter 3. Their ρ is the
//! share that evaporates; ours, like the paper's, is the share kept. F is a plan's fitness.

use super::weights::PriceScale;
use super::{Colony, legs};
use crate::model::{ArcId, Plan};
use crate::solve::{Deposit, Textbook};

/// Rank-based: the best w − 1 ants deposit, and the best plan so far counts w times.
pub(super) const W: usize = 6;
/// Ant Colony System: the chance of taking the heaviest candidate, and how far a step wears its arc's τ toward τ₀.
pub(super) const Q0: f64 = 0.9;
const XI: f64 = 0.1;
/// MAX-MIN: τ is reset once this many times 1 / (1 − ρ) iterations have found nothing fitter.
const PATIENCE: f64 = 12.0;

/// A plan and its F.
pub(super) type Rated = (Plan, f64);

impl Colony {
    pub(super) fn update_pheromone(&mut self) {
        match self.memory.settings.colony {
            None => self.paper(),
            Some(Textbook::AntSystem) => self.ant_system(),
            Some(Textbook::Elitist) => self.elitist(),
            Some(Textbook::Rank) => self.rank_based(),
            Some(Textbook::MaxMin) => self.max_min(),
            Some(Textbook::Acs) => self.colony_system(),
        }
    }

    /// τ ← ρτ, and whoever the settings name adds Q/F.
    fn paper(&mut self) {
        self.evaporate();
        match self.memory.settings.deposit {
            Deposit::All => self.lay_for_every_ant(),
            _ => self.lay(self.depositor(), 1.0),
        }
    }

    /// τ ← ρτ, and every ant adds Q/F.
    fn ant_system(&mut self) {
        self.evaporate();
        self.lay_for_every_ant();
    }

    /// As Ant System, and the best plan so far adds e·Q/F. The book's e is the number of cities, which is also its
    /// number of ants.
    fn elitist(&mut self) {
        self.ant_system();
        self.lay(self.fittest.clone(), self.memory.settings.ants.into());
    }

    /// τ ← ρτ; the ant ranked r adds (w − r)·Q/F, and the best plan so far w·Q/F.
    fn rank_based(&mut self) {
        self.evaporate();
        for (r, ant) in (1..W).zip(std::mem::take(&mut self.ranked)) {
            self.lay(Some(ant), (W - r) as f64);
        }
        self.lay(self.fittest.clone(), W as f64);
    }

    /// τ ← ρτ, and one ant adds Q/F. τ starts at τmax, stays within [τmin, τmax], and starts again on stagnation.
    fn max_min(&mut self) {
        let Some((best, f)) = &self.fittest else { return self.evaporate() };
        let (q, evaporation) = (self.memory.settings.q, (1.0 - self.memory.settings.rho).max(1e-9));
        let most = (q / (evaporation * self.divisor(*f))).clamp(1e-280, 1e300);
        // The more choices a plan takes, the rarer a stray must be at each.
        let least = most / (2 * legs(&best.routes).count().max(self.network.instance.node_count())) as f64;
        if self.fresh_since.is_none_or(|since| f64::from(self.memory.iteration - since) > PATIENCE / evaporation) {
            self.memory.pheromone.fill(most);
            self.fresh_since = Some(self.memory.iteration);
        }
        self.evaporate();
        self.lay(self.depositor(), 1.0);
        self.memory.pheromone.clamp(least, most);
        self.weights.iter_mut().for_each(|weights| weights.invalidate_all());
    }

    /// Only on the best plan so far: τ ← ρτ + (1 − ρ)·Q/F.
    fn colony_system(&mut self) {
        let Some((best, f)) = self.fittest.clone() else { return };
        let (rho, amount) = (self.memory.settings.rho, self.memory.settings.q / self.divisor(f));
        for (task, arc) in legs(&best.routes) {
            self.memory.pheromone.blend(task, arc, rho, amount);
            self.note_deposit(task, arc, (1.0 - rho) / self.divisor(f));
        }
    }

    /// Ant Colony System, for each step that an ant takes: τ ← (1 − ξ)τ + ξτ₀.
    pub(super) fn wear(&mut self, task: usize, arc: ArcId) {
        self.memory.pheromone.blend(task, arc, 1.0 - XI, self.memory.settings.initial_pheromone);
        self.weights[task].invalidate(self.network.instance.tail(arc));
    }

    fn evaporate(&mut self) {
        self.memory.pheromone.evaporate(self.memory.settings.rho);
    }

    /// The one ant that deposits.
    fn depositor(&self) -> Option<Rated> {
        match self.memory.settings.deposit {
            Deposit::BestSoFar => self.fittest.clone(),
            _ => self.round.fittest.clone().zip(self.round.stats.best_fitness),
        }
    }

    /// Adds `times`·Q/F along a plan.
    fn lay(&mut self, rated: Option<Rated>, times: f64) {
        let Some((plan, f)) = rated else { return };
        let share = times / self.divisor(f);
        legs(&plan.routes).for_each(|(task, arc)| self.add(task, arc, share));
    }

    fn lay_for_every_ant(&mut self) {
        let slots = self.memory.arc_slots;
        for (entry, _) in self.round.used().collect::<Vec<_>>() {
            let share = std::mem::take(&mut self.pending[entry]);
            self.add(entry / slots, (entry % slots) as ArcId, share);
        }
    }

    /// Adds Q·`share` on one arc.
    fn add(&mut self, task: usize, arc: ArcId, share: f64) {
        self.memory.pheromone.deposit(task, arc, libm::log(self.memory.settings.q) + libm::log(share));
        self.note_deposit(task, arc, share);
    }

    fn note_deposit(&mut self, task: usize, arc: ArcId, share: f64) {
        self.largest_share = Some(self.largest_share.map_or(share, |largest| largest.max(share)));
        self.round.deposits.push((task, arc));
        self.weights[task].invalidate(self.network.instance.tail(arc));
    }

    /// What Q is divided by. A fitness of zero counts as a price of zero does, so that the deposit is finite.
    pub(super) fn divisor(&self, fitness: f64) -> f64 {
        let free = || self.memory.scales.iter().map(|scale: &PriceScale| scale.free).fold(f64::MAX, f64::min);
        (if fitness > 0.0 { fitness } else { free() }).max(1e-300)
    }
}
