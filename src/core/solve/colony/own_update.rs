//! The pheromone update, where a formula gives what is laid or what becomes of τ.

use super::own_weight::{place, setting};
use super::{Colony, legs};
use crate::Result;
use crate::core::model::ArcId;
use crate::core::solve::formula::{Formula, Name, Term};
use crate::core::solve::{Settings, Update};
use crate::core::text::text;

/// What an iteration's ants did and laid.
#[derive(Clone, Default)]
pub(super) struct Laying {
    /// Each plan's F, and where its legs lie in `legs`.
    plans: Vec<(f64, std::ops::Range<usize>)>,
    legs: Vec<(usize, ArcId)>,
    /// By pair, while it is being added up.
    sums: Vec<f64>,
    /// The sum on each task and arc that got any in the last iteration.
    pub laid: Vec<(usize, ArcId, f64)>,
}

impl Laying {
    pub fn forget_plans(&mut self) {
        self.plans.clear();
        self.legs.clear();
    }

    pub fn keep(&mut self, routes: &[Vec<ArcId>], fitness: f64) {
        let start = self.legs.len();
        self.legs.extend(legs(routes));
        self.plans.push((fitness, start..self.legs.len()));
    }

    /// The F and the rank of each plan, in the order of the ants.
    pub fn ranks(&self) -> Vec<(f64, usize)> {
        let mut order: Vec<_> = self.plans.iter().map(|(fitness, _)| *fitness).zip(0..).collect();
        order.sort_unstable_by_key(|&(fitness, plan)| (fitness.to_bits(), plan));
        let mut ranks = vec![(0.0, 0); order.len()];
        (1..).zip(order).for_each(|(rank, (fitness, plan))| ranks[plan] = (fitness, rank));
        ranks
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
    /// The least F so far. It is infinite until there is a plan.
    pub(super) fn least_fitness(&self) -> f64 {
        self.fittest.as_ref().map_or(f64::INFINITY, |(_, fitness)| self.divisor(*fitness))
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

    pub(super) fn update_by_formulas(&mut self) -> Result<()> {
        let (formulas, steps) = (self.formulas.clone(), self.memory.settings.update());
        let [lay, update] = &*formulas;
        match lay {
            Some(lay) => self.lay_by_formula(lay)?,
            None => self.memory.settings.update().for_each(|step| self.lay_as_built_in(step)),
        }
        let (Laying { sums, laid, .. }, pairs) = (&mut self.laying, &self.memory.pairs);
        let sum = |&(task, arc): &(usize, ArcId)| (task, arc, std::mem::take(&mut sums[pairs.index(task, arc)]));
        *laid = self.round.deposits.iter().map(sum).filter(|(.., sum)| *sum != 0.0).collect();
        let laid = self.laying.laid.clone();
        self.weights.iter_mut().for_each(|weights| weights.invalidate_all());
        if let Some(update) = update {
            return self.update_by_formula(update, &laid);
        }
        let mut is_laid = false;
        for step in steps {
            match step {
                Update::Evaporate | Update::Restart | Update::Clamp => self.carry_out(step),
                _ if std::mem::replace(&mut is_laid, true) => {}
                _ => {
                    let kept = if step == Update::Blend { self.memory.settings.rho } else { 1.0 };
                    for &(task, arc, sum) in &laid {
                        // A negative deposit can wipe out a trail, and no more.
                        let (tau, share) = (
                            libm::exp(self.memory.pheromone.log(task, arc)),
                            if step == Update::Blend { 1.0 - kept } else { 1.0 },
                        );
                        self.memory.pheromone.set(task, arc, kept * tau + share * sum);
                    }
                }
            }
        }
        Ok(())
    }

    fn lay_as_built_in(&mut self, step: Update) {
        match step {
            Update::Evaporate | Update::Restart | Update::Clamp => {}
            Update::Blend => self.lay(self.fittest.clone(), 1.0),
            _ => self.carry_out(step),
        }
    }

    /// Adds to the sum that the update will see.
    pub(super) fn set_down(&mut self, task: usize, arc: ArcId, amount: f64) {
        self.laying.sums.resize(self.memory.visits.len(), 0.0);
        let sum = &mut self.laying.sums[self.memory.pairs.index(task, arc)];
        self.round.deposits.extend((*sum == 0.0).then_some((task, arc)));
        *sum += amount;
    }

    fn lay_by_formula(&mut self, lay: &Formula) -> Result<()> {
        let term = self.bound(lay);
        let figures: Vec<_> =
            self.laying.ranks().into_iter().map(|(fitness, rank)| [self.divisor(fitness), rank as f64]).collect();
        let amounts: Vec<_> =
            figures.iter().map(|own| term.value(|name| own[usize::from(name == Name::Rank)])).collect();
        if let Some(plan) = amounts.iter().position(|amount| !amount.is_finite()) {
            return Err(self.misfire(lay, None, amounts[plan], figures[plan]));
        }
        for (plan, amount) in amounts.into_iter().enumerate().filter(|(_, amount)| *amount != 0.0) {
            for leg in self.laying.plans[plan].1.clone() {
                let (task, arc) = self.laying.legs[leg];
                self.set_down(task, arc, amount);
            }
        }
        Ok(())
    }

    fn update_by_formula(&mut self, update: &Formula, laid: &[(usize, ArcId, f64)]) -> Result<()> {
        let term = self.bound(update);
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
