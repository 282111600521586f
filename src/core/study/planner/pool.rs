//! Every plan found, priced under every question. An answer is the cheapest plan of the whole pool, so at any moment
//! the same terms have one figure, a restriction saves nothing, and a deeper discount costs no more, unless it loses a
//! rebate.

use super::scenario::{SAME, Scenario};
use super::terms::Terms;
use super::{Planner, Variation};
use crate::core::model::{Instance, Plan, PricedPlan, Status, tidy, would_be_late};
use crate::{Error, Result, Text};

/// Past this many, the plans that answer no question are let go.
const MOST_PLANS: usize = 400;
/// Past this many, the one that was asked about longest ago is let go, though never the first.
const MOST_SCENARIOS: usize = 48;
/// A bound from one question also bounds others. Only this many of a scenario's first questions are tried for that.
const MOST_LENDERS: usize = 32;

/// A question, in one form however it was put.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Key {
    pub limits: Vec<Variation>,
    pub terms: Terms,
}

/// What is known of a question.
pub(super) struct Answer {
    pub best: Option<PricedPlan>,
    pub bound: Option<f64>,
    pub status: Status,
    pub reason: Option<Text>,
}

impl Answer {
    pub fn cost(&self) -> Option<f64> {
        self.best.as_ref().map(|best| best.cost)
    }

    pub fn is_proven(&self) -> bool {
        matches!(self.status, Status::Optimal | Status::Infeasible)
    }
}

impl Planner {
    /// Offers a plan for later answers and searches. It need not be valid.
    pub fn remember(&mut self, plan: Plan) {
        if !self.is_plan(&plan) || self.plans.contains(&plan) {
            return;
        }
        if self.plans.len() >= MOST_PLANS {
            self.prune();
        }
        for scenario in &mut self.scenarios {
            scenario.tallies.push(scenario.tally(&plan, &self.classes));
        }
        self.plans.push(plan);
        self.new_plans += 1;
    }

    fn prune(&mut self) {
        let mut keep = vec![false; self.plans.len()];
        for scenario in &self.scenarios {
            let answers =
                scenario.questions.iter().flat_map(|question| scenario.cheapest(&question.terms).into_iter().take(2));
            answers.for_each(|index| keep[index] = true);
        }
        fn retain<T>(items: &mut Vec<T>, keep: &[bool]) {
            let mut kept = keep.iter();
            items.retain(|_| kept.next() == Some(&true));
        }
        retain(&mut self.plans, &keep);
        self.scenarios.iter_mut().for_each(|scenario| retain(&mut scenario.tallies, &keep));
    }

    /// Whether it has the instance's shape. It may have come from anywhere. How many departures there are depends on the
    /// scenario, so that is left to each.
    pub(super) fn is_plan(&self, plan: &Plan) -> bool {
        let slots = if self.document.is_dated() { u32::MAX } else { 2 * self.document.edges.len() as u32 };
        plan.routes.len() == self.document.tasks.len() && plan.routes.iter().flatten().all(|&arc| arc < slots)
    }

    pub(super) fn key(&self, variations: &[Variation]) -> Result<Key> {
        let Some(terms) = self.classes.terms(variations)? else {
            // The instance's own checks have the words for it.
            return Err(self.document.varied(variations).err().unwrap_or(Error { problems: Vec::new() }));
        };
        let is_limit =
            |variation: &&Variation| !variation.is_of_terms() && !matches!(variation, Variation::Rebate { .. });
        Ok(Key { limits: variations.iter().filter(is_limit).cloned().collect(), terms })
    }

    /// The index of the scenario, which is made if it is new. Making one may move the others.
    pub(super) fn scenario(&mut self, limits: &[Variation]) -> Result<usize> {
        if let Some(index) = self.scenarios.iter().position(|scenario| scenario.limits == limits) {
            return Ok(index);
        }
        let mut scenario = Scenario::new(limits.to_vec(), Instance::new(self.document.varied(limits)?)?);
        self.choose_tasks(&mut scenario)?;
        scenario.tallies = self.plans.iter().map(|plan| scenario.tally(plan, &self.classes)).collect();
        let is_idle = |scenario: &Scenario| self.wanted.iter().flatten().all(|(key, _)| key.limits != scenario.limits);
        if let Some(idle) =
            self.scenarios.iter().skip(1).position(is_idle).filter(|_| self.scenarios.len() >= MOST_SCENARIOS)
        {
            self.scenarios.remove(idle + 1);
        }
        self.scenarios.push(scenario);
        Ok(self.scenarios.len() - 1)
    }

    /// The instance as the question has it.
    pub(super) fn instance(&mut self, key: &Key) -> Result<Instance> {
        let index = self.scenario(&key.limits)?;
        Ok(self.classes.priced(&self.scenarios[index].instance, &key.terms))
    }

    /// The best bound from the question's own search, and from any question that is no harder.
    fn bound(&self, scenario: &Scenario, terms: &Terms) -> Option<f64> {
        let looser = self.scenarios.iter().filter(|other| scenario.is_within(other));
        let questions = looser.flat_map(|other| other.questions.iter().enumerate());
        let lenders = questions.filter(|(index, question)| *index < MOST_LENDERS || question.terms == *terms);
        let tasks = self.document.tasks.len();
        lenders.filter_map(|(_, other)| Some(other.bound? * terms.least_share_of(&other.terms, tasks))).reduce(f64::max)
    }

    /// Whether nothing is left to find out.
    pub(super) fn is_closed(&self, scenario: &Scenario, terms: &Terms) -> bool {
        let meets = |(cost, bound): (f64, f64)| bound >= cost * (1.0 - SAME);
        scenario.questions.iter().any(|question| question.is_finished && question.terms == *terms)
            || scenario.least_cost(terms).zip(self.bound(scenario, terms)).is_some_and(meets)
    }

    /// Answers the question from the pool, with no search.
    pub(super) fn known(&mut self, key: &Key) -> Result<Answer> {
        let index = self.scenario(&key.limits)?;
        let asked = self.scenarios[index].ask(&key.terms);
        let scenario = &self.scenarios[index];
        let tied: Vec<_> = scenario.best(&key.terms).into_iter().map(|plan| &self.plans[plan]).collect();
        let plan = scenario.questions[asked].own.as_ref().filter(|own| tied.contains(own)).or(tied.first().copied());
        let Some(plan) = plan.cloned() else {
            let status = if scenario.reason.is_some() { Status::Infeasible } else { Status::NotFound };
            let late = scenario.cheapest(&key.terms).first().map(|&plan| scenario.late(plan, &key.terms));
            let reason = scenario.reason.clone().or(late.map(would_be_late));
            let bound = self.bound(scenario, &key.terms).filter(|_| reason.is_none());
            return Ok(Answer { best: None, bound: bound.map(tidy), status, reason });
        };
        let cost = tidy(plan.cost(&self.classes.priced(&scenario.instance, &key.terms)));
        let is_closed = self.is_closed(scenario, &key.terms);
        let bound =
            if is_closed { Some(cost) } else { self.bound(scenario, &key.terms).map(|bound| tidy(bound).min(cost)) };
        let status = if is_closed && scenario.is_choice_proven { Status::Optimal } else { Status::Feasible };
        Ok(Answer { best: Some(PricedPlan { plan, cost }), bound, status, reason: None })
    }
}
