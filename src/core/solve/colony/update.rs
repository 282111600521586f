//! The steps that pheromone updates are made of. F is a plan's fitness.

use super::weights::PriceScale;
use super::{Colony, legs};
use crate::core::model::{ArcId, Plan};
use crate::core::solve::{Deposit, Update};

/// τ is reset once this many times 1 / (1 − ρ) iterations have found nothing fitter.
const PATIENCE: f64 = 12.0;

/// A plan and its F.
pub(super) type Rated = (Plan, f64);

impl Colony {
    pub(super) fn update_pheromone(&mut self) -> crate::Result<()> {
        if self.has_own_update() {
            return self.update_by_formulas();
        }
        self.memory.settings.update().for_each(|step| self.carry_out(step));
        Ok(())
    }

    fn has_own_update(&self) -> bool {
        self.formulas.iter().any(Option::is_some)
    }

    pub(super) fn carry_out(&mut self, step: Update) {
        match step {
            Update::Evaporate => self.memory.pheromone.evaporate(self.memory.settings.rho),
            Update::OneAnt | Update::AsChosen => self.lay(self.depositor(), 1.0),
            Update::EveryAnt => self.lay_for_every_ant(),
            // The book's e is the number of cities, which is also its number of ants.
            Update::Elite => self.lay(self.fittest.clone(), self.memory.settings.ants.into()),
            Update::ByRank => self.lay_by_rank(),
            Update::Restart => self.restart_if_stagnant(),
            Update::Clamp => self.clamp(),
            Update::Blend => self.blend(),
        }
    }

    fn lay_by_rank(&mut self) {
        let w = self.memory.variant.ranks + 1;
        for (r, ant) in (1..w).zip(std::mem::take(&mut self.ranked)) {
            self.lay(Some(ant), (w - r) as f64);
        }
        self.lay(self.fittest.clone(), w as f64);
    }

    fn evaporation(&self) -> f64 {
        (1.0 - self.memory.settings.rho).max(1e-9)
    }

    /// τmin and τmax, once there is a plan.
    fn bounds(&self) -> Option<(f64, f64)> {
        let (best, f) = self.fittest.as_ref()?;
        let most = (self.memory.settings.q / (self.evaporation() * self.divisor(*f))).clamp(1e-280, 1e300);
        // A plan with more legs has more chances to leave the trail, so each chance must be smaller.
        Some((most / (2 * legs(&best.routes).count().max(self.network.instance.node_count())) as f64, most))
    }

    fn restart_if_stagnant(&mut self) {
        let Some((_, most)) = self.bounds() else { return };
        if self.fresh_since.is_none_or(|since| f64::from(self.memory.iteration - since) > PATIENCE / self.evaporation())
        {
            self.memory.pheromone.fill(most);
            self.fresh_since = Some(self.memory.iteration);
        }
    }

    fn clamp(&mut self) {
        let Some((least, most)) = self.bounds() else { return };
        self.memory.pheromone.clamp(least, most);
        self.weights.iter_mut().for_each(|weights| weights.invalidate_all());
    }

    fn blend(&mut self) {
        let Some((best, f)) = self.fittest.clone() else { return };
        let (rho, amount) = (self.memory.settings.rho, self.memory.settings.q / self.divisor(f));
        for (task, arc) in legs(&best.routes) {
            self.memory.pheromone.blend(task, arc, rho, amount);
            self.note_deposit(task, arc, (1.0 - rho) / self.divisor(f));
        }
    }

    /// The local pheromone update, for each step that an ant takes: τ ← (1 − ξ)τ + ξτ₀.
    pub(super) fn update_locally(&mut self, task: usize, arc: ArcId, xi: f64) {
        self.memory.pheromone.blend(task, arc, 1.0 - xi, self.memory.settings.initial_pheromone);
        self.weights[task].invalidate(self.network.instance.tail(arc));
    }

    /// The one ant that deposits.
    fn depositor(&self) -> Option<Rated> {
        match self.memory.settings.deposit {
            Deposit::BestSoFar => self.fittest.clone(),
            _ => self.round.fittest.clone().zip(self.round.stats.best_fitness),
        }
    }

    /// Adds `times`·Q/F along a plan.
    pub(super) fn lay(&mut self, rated: Option<Rated>, times: f64) {
        let Some((plan, f)) = rated else { return };
        let share = times / self.divisor(f);
        legs(&plan.routes).for_each(|(task, arc)| self.add(task, arc, share));
    }

    fn lay_for_every_ant(&mut self) {
        for (task, arc, _) in self.round.used().collect::<Vec<_>>() {
            let share = std::mem::take(&mut self.pending[self.memory.pairs.index(task, arc)]);
            self.add(task, arc, share);
        }
    }

    /// Adds Q·`share` on one arc.
    fn add(&mut self, task: usize, arc: ArcId, share: f64) {
        if self.has_own_update() {
            return self.set_down(task, arc, (self.memory.settings.q * share).min(1e290));
        }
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
