//! The best cost at every discount rate, and the rates at which the best routes change.
//!
//! A plan's cost is linear in the rate, except where one of its edges reaches the floor. Between such rates the best
//! cost is therefore concave: if the best plans at two rates differ, solving where their lines cross either confirms
//! the crossing or finds another plan between them (Eisner and Severance, 1976). A rebate on spend breaks this, since a
//! deeper discount may lose it, and then only the rates that were asked for are solved.

use super::pool::Answer;
use super::{Planner, Variation, and, saving};
use crate::core::model::{Discount, Instance, Offer, Plan, tidy};
use crate::{Problem, Result};
use serde::{Deserialize, Serialize};

/// Past this many rates at which a floor is reached, or this many crossings, the changes are no longer all proven.
const MOST_KINKS: usize = 60;
const MOST_CROSSINGS: usize = 200;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Sweep {
    /// One for each rate asked for, in order.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "SweepPoint[]"))]
    pub points: Vec<Point>,
    /// Every rate solved, so that straight lines between them are the true curve.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "SweepPoint[]"))]
    pub curve: Vec<Point>,
    pub stretches: Vec<Stretch>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "SweepPoint"))]
pub struct Point {
    pub rate: f64,
    pub cost: Option<f64>,
    pub lower_bound: Option<f64>,
    pub proven: bool,
}

/// A range of rates over which one plan is best.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Stretch {
    pub from: f64,
    pub to: f64,
    pub proven: bool,
    #[serde(skip)]
    pub plan: Plan,
}

struct RateSweep<'a> {
    base: &'a [Variation],
    provider: Option<&'a str>,
    /// Has the floors that hold throughout.
    instance: Instance,
    plans: Vec<Plan>,
    /// In order of rate.
    solved: Vec<Point>,
}

impl Planner {
    /// The best cost at each of `rates`, for one provider or all. `progress` is told how many of them are done.
    pub fn sweep(
        &mut self,
        base: &[Variation],
        provider: Option<&str>,
        rates: &[f64],
        mut progress: impl FnMut(usize),
    ) -> Result<Sweep> {
        crate::Error::check(
            rates.iter().filter_map(|&rate| Problem::unless_within("rate", rate, 0.0..=1.0, false)).collect(),
        )?;
        let instance = self.instance(&self.key(&and(base, terms(provider, 1.0)))?)?;
        let mut sweep = RateSweep { base, provider, instance, plans: Vec::new(), solved: Vec::new() };
        let (is_glance, mut next) = (self.wanted.is_some(), rates.to_vec());
        for round in 0..=MOST_CROSSINGS {
            for rate in next {
                sweep.solve(self, rate)?;
                if !is_glance {
                    progress(sweep.solved.len().min(rates.len()));
                    if round > 0 && !sweep.is_proven() {
                        break;
                    }
                }
            }
            sweep.look_again(self)?;
            let kinks = if round == 0 { sweep.kinks() } else { Vec::new() };
            let is_endless = kinks.len() > MOST_KINKS || sweep.solved.len() > rates.len() + MOST_KINKS + MOST_CROSSINGS;
            next = if kinks.is_empty() { sweep.crossings() } else { kinks };
            // Refining what is not proven would take long and prove nothing.
            let is_provable = sweep.is_proven() && !sweep.instance.rebates().offers.iter().any(Offer::is_on_spend);
            if next.is_empty() || is_endless || !is_provable {
                return Ok(sweep.report(rates, next.is_empty() && is_provable));
            }
        }
        Ok(sweep.report(rates, false))
    }

    /// The best cost at one rate and floor.
    pub fn cost_at(
        &mut self,
        base: &[Variation],
        provider: Option<&str>,
        Discount { rate, floor }: Discount,
    ) -> Result<Point> {
        let terms = Variation::Terms { provider: provider.map(Into::into), rate: Some(rate), floor: Some(floor) };
        Ok(Point::of(rate, &self.answer(&self.key(&and(base, terms))?, true)?))
    }
}

impl Point {
    fn of(rate: f64, found: &Answer) -> Self {
        Self { rate, cost: found.cost(), lower_bound: found.bound, proven: found.is_proven() }
    }
}

fn terms(provider: Option<&str>, rate: f64) -> Variation {
    Variation::Terms { provider: provider.map(Into::into), rate: Some(rate), floor: None }
}

impl RateSweep<'_> {
    fn solve(&mut self, planner: &mut Planner, rate: f64) -> Result<()> {
        let Err(index) = self.solved.binary_search_by(|point| point.rate.total_cmp(&rate)) else { return Ok(()) };
        let found = planner.answer(&planner.key(&and(self.base, terms(self.provider, rate)))?, false)?;
        self.solved.insert(index, Point::of(rate, &found));
        self.plans.extend(found.best.map(|best| best.plan).filter(|plan| !self.plans.contains(plan)));
        Ok(())
    }

    /// A later search may have bettered what an earlier one found.
    fn look_again(&mut self, planner: &mut Planner) -> Result<()> {
        if !self.is_proven() && planner.wanted.is_none() {
            self.plans.clear();
            std::mem::take(&mut self.solved).iter().try_for_each(|point| self.solve(planner, point.rate))?;
        }
        Ok(())
    }

    fn is_proven(&self) -> bool {
        self.solved.iter().all(|point| point.proven)
    }

    fn is_swept(&self, arc: u32) -> bool {
        self.provider.is_none() || self.instance.edge(arc).provider.as_deref() == self.provider
    }

    fn cost(&self, plan: &Plan, rate: f64) -> f64 {
        plan.cost_with(&self.instance, |arc| {
            let own = self.instance.discount(arc);
            if self.is_swept(arc) { Discount { rate, ..own } } else { own }
        })
    }

    /// The rates within the sweep at which some number of tasks reaches some floor.
    fn kinks(&self) -> Vec<f64> {
        let mut floors: Vec<_> = self
            .instance
            .arcs()
            .filter(|&arc| self.is_swept(arc))
            .map(|arc| self.instance.discount(arc).floor)
            .collect();
        floors.sort_by(f64::total_cmp);
        floors.dedup();
        let rates = floors
            .iter()
            .take(MOST_KINKS + 2)
            .flat_map(|floor| (1..self.instance.task_count()).map(move |others| tidy((1.0 - floor) / others as f64)));
        let within = |rate: &f64| {
            self.solved.first().is_some_and(|first| first.rate < *rate)
                && self.solved.last().is_some_and(|last| *rate < last.rate)
        };
        rates.filter(within).collect()
    }

    /// The cheapest known plan at `rate`; of those that tie, the cheapest at `toward`.
    fn best(&self, rate: f64, toward: f64) -> Option<&Plan> {
        let least = self.plans.iter().map(|plan| self.cost(plan, rate)).reduce(f64::min)?;
        let tied = self.plans.iter().filter(|plan| saving(self.cost(plan, rate), least) == 0.0);
        tied.reduce(
            |best, plan| if saving(self.cost(best, toward), self.cost(plan, toward)) > 0.0 { plan } else { best },
        )
    }

    /// The plans that are best just inside each end of a range, and where their lines cross if they do.
    fn contest(&self, from: f64, to: f64) -> Option<([&Plan; 2], Option<f64>)> {
        let (left, right) = (self.best(from, to)?, self.best(to, from)?);
        let (lead, lag) =
            (saving(self.cost(right, from), self.cost(left, from)), saving(self.cost(left, to), self.cost(right, to)));
        let crossing = tidy(from + (to - from) * lead / (lead + lag));
        Some(([left, right], (lead > 0.0 && lag > 0.0 && from < crossing && crossing < to).then_some(crossing)))
    }

    fn crossings(&self) -> Vec<f64> {
        self.solved.windows(2).filter_map(|pair| self.contest(pair[0].rate, pair[1].rate)?.1).collect()
    }

    fn report(&self, rates: &[f64], proven: bool) -> Sweep {
        // A plan found at one rate may better what a search that ran out of time found at another.
        let improved = |point: &Point| match self.best(point.rate, point.rate) {
            Some(plan) if !point.proven => Point { cost: Some(tidy(self.cost(plan, point.rate))), ..*point },
            _ => *point,
        };
        let curve: Vec<_> = self.solved.iter().map(improved).collect();
        let mut stretches: Vec<Stretch> = Vec::new();
        for pair in curve.windows(2) {
            let (from, to) = (pair[0].rate, pair[1].rate);
            let Some(([left, right], crossing)) = self.contest(from, to) else { continue };
            let middle = crossing.unwrap_or(to);
            for (from, to, plan) in
                [(from, middle, left), (middle, to, right)].into_iter().filter(|(from, to, _)| from < to)
            {
                match stretches.last_mut() {
                    Some(last)
                        if [from, to]
                            .iter()
                            .all(|&rate| saving(self.cost(&last.plan, rate), self.cost(plan, rate)) <= 0.0) =>
                    {
                        last.to = to
                    }
                    _ => stretches.push(Stretch { from, to, proven, plan: plan.clone() }),
                }
            }
        }
        let points = rates.iter().filter_map(|rate| curve.iter().find(|point| point.rate == *rate)).copied().collect();
        Sweep { points, curve, stretches }
    }
}
