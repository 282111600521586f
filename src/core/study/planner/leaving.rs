//! Which tasks a planner's answers do without.

use super::scenario::Scenario;
use super::{Planner, Variation};
use crate::Result;
use crate::core::clock;
use crate::core::model::{Bill, Instance, LeftOut};
use crate::core::solve::{self, Network};

impl Planner {
    /// Has each answer leave out what cannot be carried. That is chosen once, at the instance's own prices, so
    /// answers that differ only in prices cover the same tasks. Those under other bans or limits may not.
    pub fn leaving_out(self) -> Self {
        Self { leaves_out: true, scenarios: Vec::new(), network: None, searches: Vec::new(), ..self }
    }

    /// The tasks that a bill found under these changes does without, each with its reason.
    pub fn left_out(&self, variations: &[Variation], bill: &Bill) -> Result<Vec<LeftOut>> {
        let plan = bill.plan();
        if plan.left_out().is_empty() || !self.is_plan(&plan) {
            return Ok(Vec::new());
        }
        let network = Network::new(Instance::new(self.document.varied(variations)?)?);
        Ok(if plan.has_shape_of(&network.instance) { solve::left_out(&network, &plan) } else { Vec::new() })
    }

    pub(super) fn choose_tasks(&mut self, scenario: &mut Scenario) -> Result<()> {
        if !self.leaves_out || self.plans.iter().any(|plan| scenario.tally(plan, &self.classes).is_some()) {
            return Ok(());
        }
        let limits = scenario.limits.iter().filter(|variation| !variation.is_of_prices());
        let limits: Vec<_> = limits.cloned().collect();
        if limits.len() < scenario.limits.len() {
            let index = self.scenario(&limits)?;
            let Scenario { left_out, is_choice_proven, .. } = &self.scenarios[index];
            (scenario.left_out, scenario.is_choice_proven) = (left_out.clone(), *is_choice_proven);
            return Ok(());
        }
        let (network, until) = (Network::new(scenario.instance.clone()), clock::seconds() + self.seconds);
        scenario.left_out = network.stranded();
        if self.plans.iter().any(|plan| scenario.tally(plan, &self.classes).is_some()) {
            return Ok(());
        }
        if let Some((plan, is_proven)) = solve::choose_tasks(&network, || clock::seconds() < until && !self.must_stop())
        {
            (scenario.left_out, scenario.is_choice_proven) = (plan.left_out(), is_proven);
            self.remember(plan);
        }
        Ok(())
    }
}
