//! The pheromone update, in two steps: what the ants lay, and what then becomes of τ. A formula can replace either.
//! F is a plan's fitness.

use super::own_weight::{place, setting};
use super::{Colony, legs};
use crate::Result;
use crate::core::model::{ArcId, Pairs};
use crate::core::solve::formula::{Formula, Name, Term};
use crate::core::solve::{Bonus, Deposit, Settings, Update};
use crate::core::text::text;

/// τ is reset once this many times 1 / (1 − ρ) iterations have found nothing fitter.
const PATIENCE: f64 = 12.0;

/// What an iteration's ants lay, added up for each task and arc.
#[derive(Clone, Default)]
pub(super) struct Laying {
    /// The sums so far, by pair, and the pairs that have one.
    sums: Vec<f64>,
    marked: Vec<(usize, ArcId)>,
    /// The sum on each task and arc that got any in the last iteration.
    pub laid: Vec<(usize, ArcId, f64)>,
}

impl Laying {
    pub fn add(&mut self, pairs: &Pairs, legs: impl Iterator<Item = (usize, ArcId)>, amount: f64) {
        self.sums.resize(pairs.count(), 0.0);
        for (task, arc) in legs.filter(|_| amount != 0.0) {
            let sum = &mut self.sums[pairs.index(task, arc)];
            self.marked.extend((*sum == 0.0).then_some((task, arc)));
            *sum += amount;
        }
    }

    fn finish(&mut self, pairs: &Pairs) {
        let sum = |(task, arc)| (task, arc, std::mem::take(&mut self.sums[pairs.index(task, arc)]));
        self.laid = self.marked.drain(..).map(sum).filter(|(.., sum)| *sum != 0.0).collect();
    }
}

/// The figure of each name in `lay` or `update`. `own` is F and the rank, or τ and what was laid.
pub fn figures(settings: &Settings, iteration: u32, best: f64, own: [f64; 2]) -> impl Fn(Name) -> f64 + '_ {
    move |name| match name {
        Name::Fitness | Name::Tau => own[0],
        Name::Rank | Name::Laid => own[1],
        _ => setting(settings, iteration, name).unwrap_or(best),
    }
}

impl Colony {
    pub(super) fn update_pheromone(&mut self) -> Result<()> {
        let [lay, update] = &*self.formulas.clone();
        self.ranking.finish();
        let outcome = lay.as_ref().map_or(Ok(()), |lay| self.lay_by_formula(lay));
        if lay.is_none() {
            self.lay();
        }
        self.laying.finish(&self.memory.pairs);
        outcome?;
        self.round.deposits.extend(self.laying.laid.iter().map(|&(task, arc, _)| (task, arc)));
        match update {
            Some(update) => self.update_by_formula(update)?,
            None => self.update(),
        }
        let Settings { least_pheromone, .. } = self.memory.settings;
        if least_pheromone > 0.0 {
            self.memory.pheromone.clamp(least_pheromone, f64::INFINITY);
        }
        // Evaporation alone changes no chance, so most weights outlast it.
        if least_pheromone > 0.0
            || self.memory.settings.has_formulas()
            || self.memory.settings.method().update == Update::Bounded
        {
            self.weights.iter_mut().for_each(|weights| weights.invalidate_all());
        }
        self.laying
            .laid
            .iter()
            .for_each(|&(task, arc, _)| self.weights[task].invalidate(self.network.instance.tail(arc)));
        Ok(())
    }

    /// Q / F.
    pub(super) fn deposit(&self, fitness: f64) -> f64 {
        (self.memory.settings.q / self.divisor(fitness)).min(1e290)
    }

    /// What Q is divided by. A fitness of zero counts as a price of zero does, so that the deposit is finite.
    pub(super) fn divisor(&self, fitness: f64) -> f64 {
        let free = || self.memory.scales.iter().map(|scale| scale.free).fold(f64::MAX, f64::min);
        (if fitness > 0.0 { fitness } else { free() }).max(1e-300)
    }

    /// The least F so far. It is infinite until there is a plan.
    pub(super) fn least_fitness(&self) -> f64 {
        self.fittest.as_ref().map_or(f64::INFINITY, |(_, fitness)| self.divisor(*fitness))
    }

    /// The ants that have a place in the ranking lay, and the best plan so far. If all ants lay, they have done so.
    fn lay(&mut self) {
        let (settings, pairs) = (&self.memory.settings, &self.memory.pairs);
        for (rank, entry, legs) in self.ranking.entries() {
            let amount = (self.ranking.places + 1).saturating_sub(rank) as f64 * self.deposit(entry.fitness);
            self.laying.add(pairs, legs.iter().copied(), amount);
        }
        let times = settings.bonus()
            + f64::from(settings.deposit == Deposit::BestSoFar && settings.method().bonus == Bonus::None);
        if let Some((plan, fitness)) = self.fittest.as_ref().filter(|_| times > 0.0) {
            let amount = times * self.deposit(*fitness);
            self.laying.add(pairs, legs(&plan.routes), amount);
        }
    }

    fn update(&mut self) {
        let (rho, rule) = (self.memory.settings.rho, self.memory.settings.method().update);
        let bounds = self.bounds().filter(|_| rule == Update::Bounded);
        let (pheromone, iteration) = (&mut self.memory.pheromone, self.memory.iteration);
        let is_stagnant =
            self.fresh_since.is_none_or(|since| f64::from(iteration - since) > PATIENCE / (1.0 - rho).max(1e-9));
        if let Some((_, most)) = bounds.filter(|_| is_stagnant) {
            pheromone.fill(most);
            self.fresh_since = Some(iteration);
        }
        if rule != Update::Blend {
            pheromone.evaporate(rho);
        }
        for &(task, arc, sum) in &self.laying.laid {
            match rule {
                Update::Blend => pheromone.blend(task, arc, rho, sum),
                _ if sum > 0.0 => pheromone.deposit(task, arc, libm::log(sum.min(f64::MAX))),
                // A negative deposit can wipe out a trail, and no more.
                _ => pheromone.set(task, arc, libm::exp(pheromone.log(task, arc)) + sum),
            }
        }
        bounds.into_iter().for_each(|(least, most)| pheromone.clamp(least, most));
    }

    /// MAX-MIN's τmin and τmax, once there is a plan.
    fn bounds(&self) -> Option<(f64, f64)> {
        let (best, fitness) = self.fittest.as_ref()?;
        let most = (self.deposit(*fitness) / (1.0 - self.memory.settings.rho).max(1e-9)).clamp(1e-280, 1e300);
        // A plan with more legs has more chances to leave the trail, so each chance must be smaller.
        Some((most / (2 * legs(&best.routes).count().max(self.network.instance.node_count())) as f64, most))
    }

    /// The local pheromone update, for each step that an ant takes: τ ← (1 − ξ)τ + ξτ₀.
    pub(super) fn update_locally(&mut self, task: usize, arc: ArcId, xi: f64) {
        self.memory.pheromone.blend(task, arc, 1.0 - xi, self.memory.settings.initial_pheromone);
        self.weights[task].invalidate(self.network.instance.tail(arc));
    }

    /// A formula with all that holds for this iteration put in.
    fn bound(&self, formula: &Formula) -> Term {
        let (settings, iteration, best) = (&self.memory.settings, self.memory.iteration + 1, self.least_fitness());
        let known = |name| if name == Name::Best { Some(best) } else { setting(settings, iteration, name) };
        formula.term.bound(&|name| known(name).map(Term::Number))
    }

    fn misfire(&self, formula: &Formula, pair: Option<(usize, ArcId)>, value: f64, own: [f64; 2]) -> crate::Error {
        let iteration = self.memory.iteration + 1;
        let place = pair.map_or(text!("iteration {iteration}", "第 {iteration} 代"), |(task, arc)| {
            place(&self.network.instance, iteration, task, arc)
        });
        formula.misfire(place, value, figures(&self.memory.settings, iteration, self.least_fitness(), own)).into()
    }

    fn lay_by_formula(&mut self, lay: &Formula) -> Result<()> {
        let term = self.bound(lay);
        for (rank, entry, legs) in self.ranking.entries() {
            let own = [self.divisor(entry.fitness), rank as f64];
            match term.value(|name| own[usize::from(name == Name::Rank)]) {
                amount if amount.is_finite() => self.laying.add(&self.memory.pairs, legs.iter().copied(), amount),
                amount => return Err(self.misfire(lay, None, amount, own)),
            }
        }
        Ok(())
    }

    fn update_by_formula(&mut self, update: &Formula) -> Result<()> {
        let (term, laid) = (self.bound(update), &self.laying.laid);
        let next = |pair, own: [f64; 2]| match term.value(|name| own[usize::from(name == Name::Laid)]) {
            tau if tau >= 0.0 => Ok(tau),
            tau => Err(self.misfire(update, pair, tau, own)),
        };
        let marked = laid
            .iter()
            .map(|&(task, arc, sum)| next(Some((task, arc)), [libm::exp(self.memory.pheromone.log(task, arc)), sum]));
        let marked = marked.collect::<Result<Vec<_>>>()?;
        // Where the rest only evaporates, that takes no time at all.
        match term
            .bound(&|name| (name == Name::Laid).then_some(Term::Number(0.0)))
            .slope()
            .filter(|kept| (0.0..=1.0).contains(kept))
        {
            Some(kept) => self.memory.pheromone.evaporate(kept),
            None => {
                let mut pheromone = self.memory.pheromone.clone();
                // These have their τ already, and must not be judged as if they had got nothing.
                laid.iter().for_each(|&(task, arc, _)| pheromone.unmark(task, arc));
                pheromone.replace_each(|tau| next(None, [tau, 0.0]))?;
                self.memory.pheromone = pheromone;
            }
        }
        laid.iter().zip(marked).for_each(|(&(task, arc, _), tau)| self.memory.pheromone.set(task, arc, tau));
        Ok(())
    }
}
