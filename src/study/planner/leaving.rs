//! Which tasks a planner's answers do without.

use super::{Planner, Variation};
use crate::model::{Bill, LeftOut};
use crate::solve::{self, Network};
use crate::{Result, clock};

#[derive(Clone)]
pub(super) struct Chosen {
    pub left_out: Vec<usize>,
    pub is_proven: bool,
}

impl Planner {
    /// Has each answer leave out what cannot be carried. That is chosen once, at the instance's own prices, so
    /// answers that differ only in prices cover the same tasks. Those under other bans or limits may not.
    pub fn leaving_out(self) -> Self {
        Self { chosen: Some(Vec::new()), ..self }
    }

    /// The tasks that a bill found under these changes does without, each with its reason.
    pub fn left_out(&self, variations: &[Variation], bill: &Bill) -> Result<Vec<LeftOut>> {
        let plan = bill.plan();
        if plan.left_out().is_empty() || !self.is_plan(&plan) {
            return Ok(Vec::new());
        }
        Ok(solve::left_out(&Network::new(self.instance(variations)?), &plan))
    }

    pub(super) fn choose(&mut self, variations: &[Variation]) -> Result<Chosen> {
        let Some(known) = &self.chosen else { return Ok(Chosen { left_out: Vec::new(), is_proven: true }) };
        let is_of_prices = |variation: &&Variation| {
            matches!(variation, Variation::Terms { .. } | Variation::Concession { .. } | Variation::Price { .. })
        };
        let limits: Vec<_> = variations.iter().filter(|variation| !is_of_prices(variation)).cloned().collect();
        if let Some((_, chosen)) = known.iter().find(|(asked, _)| *asked == limits) {
            return Ok(chosen.clone());
        }
        let (network, until) = (Network::new(self.instance(&limits)?), clock::seconds() + self.seconds);
        let found = solve::choose_tasks(&network, || clock::seconds() < until && !(self.stop)());
        let left_out = found.as_ref().map_or_else(|| network.stranded(), |(plan, _)| plan.left_out());
        let chosen = Chosen { left_out, is_proven: found.as_ref().is_none_or(|(_, is_proven)| *is_proven) };
        // Where there was no choice to make, the plan is only a first guess.
        found.filter(|_| chosen.left_out != network.stranded()).into_iter().for_each(|(plan, _)| self.remember(plan));
        self.chosen.get_or_insert_default().push((limits, chosen.clone()));
        Ok(chosen)
    }
}
