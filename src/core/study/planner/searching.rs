//! Gives the exact search its turns at the questions, each time from the best plan of the pool.

use super::Planner;
use super::pool::{Answer, Key};
use crate::Result;
use crate::core::clock;
use crate::core::model::Plan;
use crate::core::solve::{Algorithm, Network, Settings, Solver};
use std::sync::Arc;

/// Searches are kept, to be taken up again, while they have no more links than this between them.
const MOST_LINKS_KEPT: usize = 1_500_000;
/// The first turn that each question gets, and what that grows to for each edge and task. Later turns grow fourfold.
const FIRST_TURN: [f64; 2] = [0.12, 2e-6];
const STEPS_ALONE: i64 = 20;
/// A minor question gets this share of the time, and its turns come later.
const MINOR_SHARE: f64 = 0.125;

impl Planner {
    /// Searches until the question has had its time. While glancing, it only notes the question for [`Self::refine`].
    pub(super) fn answer(&mut self, key: &Key, is_minor: bool) -> Result<Answer> {
        let index = self.scenario(&key.limits)?;
        let scenario = &mut self.scenarios[index];
        let asked = scenario.ask(&key.terms);
        let is_new = scenario.questions[asked].seconds.is_none();
        let Some(wanted) = &mut self.wanted else {
            let is_due = !self.has_had_its_time(key, false) && (is_new || !self.must_stop());
            if is_due || (is_new && key.terms.are_list_prices()) {
                self.search(key, self.seconds, f64::INFINITY)?;
                self.searches.clear();
            }
            return self.known(key);
        };
        match wanted.iter_mut().find(|(other, _)| other == key) {
            Some((_, was_minor)) => *was_minor &= is_minor,
            None => wanted.push((key.clone(), is_minor)),
        }
        // A plan that a ban has broken is soon mended.
        if is_new && scenario.reason.is_none() && scenario.tallies.iter().all(Option::is_none) {
            self.search(key, 0.0, 0.0)?;
        }
        self.known(key)
    }

    pub(super) fn seconds_spent(&self, key: &Key) -> Option<f64> {
        let scenario = self.scenarios.iter().find(|scenario| scenario.limits == key.limits)?;
        scenario.questions.iter().find(|question| question.terms == key.terms)?.seconds
    }

    fn allowance(&self, is_minor: bool) -> f64 {
        self.seconds * if is_minor { MINOR_SHARE } else { 1.0 }
    }

    pub(super) fn has_had_its_time(&self, key: &Key, is_minor: bool) -> bool {
        let scenario = self.scenarios.iter().find(|scenario| scenario.limits == key.limits);
        self.seconds_spent(key).is_some_and(|spent| spent >= self.allowance(is_minor))
            || scenario.is_none_or(|scenario| self.is_closed(scenario, &key.terms))
    }

    /// Reuses the network of the last search, if that was of the same scenario.
    pub(super) fn network(&mut self, key: &Key) -> Result<Arc<Network>> {
        let (instance, index) = (self.instance(key)?, self.scenario(&key.limits)?);
        let network = match self.network.take().filter(|(limits, _)| *limits == key.limits) {
            Some((_, network)) => network.repriced(instance),
            None => Network::new(instance).without(&self.scenarios[index].left_out),
        };
        self.network = Some((key.limits.clone(), network.clone()));
        Ok(network)
    }

    fn take_up(&mut self, key: &Key) -> Result<Solver> {
        if let Some(index) = self.searches.iter().position(|(other, _)| other == key) {
            return Ok(self.searches.remove(index).1);
        }
        let links = |searches: &[(Key, Solver)]| -> usize {
            searches.iter().map(|(_, kept)| kept.network().link_count()).sum()
        };
        while self.searches.len() > 1 && links(&self.searches) > MOST_LINKS_KEPT {
            self.searches.remove(0);
        }
        let settings = Settings { time_limit: Some(self.seconds), ..Settings::new(Algorithm::Exact, 0) };
        Solver::new(self.network(key)?, settings)
    }

    /// Takes one step, and more until the question has had `allowed` seconds in all or the clock reads `until`.
    fn search(&mut self, key: &Key, allowed: f64, until: f64) -> Result<()> {
        let (began, spent) = (clock::seconds(), self.seconds_spent(key));
        let (mut solver, index) = (self.take_up(key)?, self.scenario(&key.limits)?);
        let asked = self.scenarios[index].ask(&key.terms);
        // A plan that is valid only elsewhere is still a good start.
        let scenarios = [&self.scenarios[index], &self.scenarios[0]];
        let start = scenarios.iter().find_map(|scenario| scenario.cheapest(&key.terms).first().copied());
        let to_beat = self.scenarios[index].least_cost(&key.terms);
        // Where plans tie at list prices, the one found must not depend on what was asked before, or the split of the
        // saving would. A search that is soon over is left to itself.
        let mut steps_alone = if key.terms.are_list_prices() && spent.is_none() { STEPS_ALONE } else { 0 };
        let until = until.min(began + allowed - spent.unwrap_or(0.0));
        loop {
            let is_news = |solver: &Solver| {
                solver.search().best().is_none_or(|own| to_beat.is_some_and(|cost| super::saving(own.cost, cost) > 0.0))
            };
            if let Some(start) = start.filter(|_| steps_alone == 0 && is_news(&solver)) {
                solver.suggest(&self.plans[start]);
            }
            steps_alone -= 1;
            solver.step_past_limits();
            if solver.search().finished() || clock::seconds() >= until || self.must_stop() {
                break;
            }
        }
        let own = solver.search().best().map(|best| best.plan.clone());
        let scenario = &mut self.scenarios[index];
        let question = &mut scenario.questions[asked];
        question.seconds = Some(spent.unwrap_or(0.0) + clock::seconds() - began);
        question.bound = [question.bound, solver.search().lower_bound()].into_iter().flatten().reduce(f64::max);
        (question.is_finished, question.own) =
            (solver.search().finished() && !solver.network().is_partial, own.clone());
        scenario.reason = solver.refutation().or(scenario.reason.take());
        own.into_iter().for_each(|plan| self.remember(plan));
        if !solver.search().finished() {
            self.searches.push((key.clone(), solver));
        }
        Ok(())
    }

    /// From now on every study answers from the pool at once. Forgets which questions were wanted before.
    pub fn glance(&mut self, seconds: f64) {
        (self.wanted, self.seconds) = (Some(Vec::new()), seconds);
    }

    /// Works for about so long on the questions since [`Self::glance`], those that have had least first. Returns how
    /// many have had all their time, and how many there are.
    pub fn refine(&mut self, seconds: f64) -> Result<[usize; 2]> {
        let (until, wanted) = (clock::seconds() + seconds, self.wanted.clone().unwrap_or_default());
        let first = FIRST_TURN[0].max(FIRST_TURN[1] * (self.document.edges.len() * self.document.tasks.len()) as f64);
        loop {
            let open: Vec<_> = wanted.iter().filter(|(key, is_minor)| !self.has_had_its_time(key, *is_minor)).collect();
            let turn = |(key, is_minor): &&(Key, bool)| {
                let spent = self.seconds_spent(key).unwrap_or(0.0);
                let turn = (0..32).find(|&turn| spent < first * 4f64.powi(turn)).unwrap_or(32);
                (turn + 2 * i32::from(*is_minor), first * 4f64.powi(turn))
            };
            let next = open.iter().min_by_key(|question| turn(question).0).filter(|_| clock::seconds() < until);
            let Some(next) = next else { return Ok([wanted.len() - open.len(), wanted.len()]) };
            self.search(&next.0, turn(next).1.min(self.allowance(next.1)), until)?;
        }
    }

    /// Takes in a plan and its bound from another search of the instance as it stands.
    pub fn learn(&mut self, plan: Plan, bound: Option<f64>) -> Result<()> {
        let left_out = plan.left_out();
        self.remember(plan);
        let Some(bound) = bound else { return Ok(()) };
        let (key, index) = (self.key(&[])?, self.scenario(&[])?);
        let scenario = &mut self.scenarios[index];
        let asked = scenario.ask(&key.terms);
        let known = &mut scenario.questions[asked].bound;
        *known = known.iter().copied().chain((left_out == scenario.left_out).then_some(bound)).reduce(f64::max);
        Ok(())
    }

    /// Returns the plans that have joined the pool since the last call.
    pub fn take_new_plans(&mut self) -> &[Plan] {
        &self.plans[self.plans.len().saturating_sub(std::mem::take(&mut self.new_plans))..]
    }
}
