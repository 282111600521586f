//! The instance under one set of bans, limits and prices: which of the pool's plans are valid there, and what has been
//! asked of it.

use super::Variation;
use super::terms::{Classes, Terms};
use crate::Text;
use crate::core::model::{Instance, Plan, Volume, allowance};
use std::collections::BTreeMap;

/// Costs that differ by less than this share are the same.
pub(super) const SAME: f64 = 1e-12;

/// A plan's cost, summed as far as it can be before the terms are known.
pub(super) struct Tally {
    at_nodes: f64,
    /// By class and by how many tasks share an arc: the charge with each billed apart, the charge pooled, and the demand.
    charges: Vec<((u32, usize), [f64; 3])>,
    /// How many tasks would be late for waiting, if they are pooled.
    late_if_waiting: usize,
}

impl Tally {
    fn of(plan: &Plan, instance: &Instance, classes: &Classes) -> Self {
        let mut at_nodes: f64 = plan.carried().map(|task| instance.node_cost(task, instance.origin(task))).sum();
        let mut charges: BTreeMap<_, [f64; 3]> = BTreeMap::new();
        for (arc, tasks) in plan.shared_arcs() {
            at_nodes += tasks.iter().map(|&task| instance.node_cost(task, instance.head(arc))).sum::<f64>();
            let group = instance.group(arc, tasks.iter().copied());
            let [apart, pooled, demand] =
                charges.entry((classes.class(instance.edge_index(arc)), group.tasks)).or_default();
            *demand += tasks.iter().map(|&task| instance.demand(task)).sum::<f64>();
            (*apart, *pooled) = (*apart + group.prices, *pooled + group.prices - instance.saving(arc, tasks));
        }
        Self {
            at_nodes,
            charges: charges.into_iter().collect(),
            late_if_waiting: plan.late_if_waiting(instance).unwrap_or(0),
        }
    }

    fn cost(&self, terms: &Terms) -> f64 {
        let (mut gross, mut volumes) = (self.at_nodes, vec![Volume::default(); terms.rebates.offers.len()]);
        for &((class, tasks), charge) in &self.charges {
            let paid = terms.discounts[class as usize].factor(tasks) * charge[usize::from(terms.pooled)];
            gross += paid;
            if let Some(volume) = terms.rebates.on(class as usize).map(|offer| &mut volumes[offer]) {
                (volume.spend, volume.weight) = (volume.spend + paid, volume.weight + charge[2]);
            }
        }
        gross - terms.rebates.paid_back(&volumes).min(gross)
    }

    /// How many tasks would be late for waiting under these terms. Unless that is 0, it is no plan.
    pub fn late(&self, terms: &Terms) -> usize {
        if terms.pooled { self.late_if_waiting } else { 0 }
    }
}

/// What searching has learnt under one set of terms.
#[derive(Default)]
pub(super) struct Question {
    pub terms: Terms,
    pub bound: Option<f64>,
    /// How long it has been searched. This is `None` before the first step.
    pub seconds: Option<f64>,
    pub is_finished: bool,
    /// The best plan of its own search, which wins a tie.
    pub own: Option<Plan>,
}

pub(super) struct Scenario {
    pub limits: Vec<Variation>,
    pub instance: Instance,
    /// The tasks that its plans do without, and whether that choice is proven best.
    pub left_out: Vec<usize>,
    pub is_choice_proven: bool,
    /// Why it has no plan, once that is proven.
    pub reason: Option<Text>,
    /// A tally for each plan of the pool, or `None` for one that breaks a rule here.
    pub tallies: Vec<Option<Tally>>,
    pub questions: Vec<Question>,
}

impl Scenario {
    pub fn new(limits: Vec<Variation>, instance: Instance) -> Self {
        let (left_out, tallies, questions) = Default::default();
        Self { limits, instance, left_out, is_choice_proven: true, reason: None, tallies, questions }
    }

    pub fn tally(&self, plan: &Plan, classes: &Classes) -> Option<Tally> {
        let instance = &self.instance;
        let is_valid = plan.left_out() == self.left_out
            && plan.is_passable(instance)
            && plan.carried().all(|task| plan.is_path(instance, task))
            && plan.lateness(instance) == 0.0;
        is_valid.then(|| Tally::of(plan, instance, classes))
    }

    /// The indices in the pool of the cheapest plans, oldest first.
    pub fn cheapest(&self, terms: &Terms) -> Vec<usize> {
        let costs =
            self.tallies.iter().enumerate().filter_map(|(index, tally)| Some((index, tally.as_ref()?.cost(terms))));
        let costs: Vec<_> = costs.collect();
        let least = costs.iter().map(|(_, cost)| *cost).fold(f64::INFINITY, f64::min);
        costs.into_iter().filter(|(_, cost)| *cost <= least * (1.0 + SAME)).map(|(index, _)| index).collect()
    }

    /// Those of the cheapest plans in which waiting makes no task late.
    pub fn best(&self, terms: &Terms) -> Vec<usize> {
        self.cheapest(terms).into_iter().filter(|&plan| self.late(plan, terms) == 0).collect()
    }

    pub fn late(&self, plan: usize, terms: &Terms) -> usize {
        self.tallies[plan].as_ref().map_or(0, |tally| tally.late(terms))
    }

    pub fn least_cost(&self, terms: &Terms) -> Option<f64> {
        self.tallies.iter().flatten().map(|tally| tally.cost(terms)).reduce(f64::min)
    }

    /// The index of the question, which is added if it is new.
    pub fn ask(&mut self, terms: &Terms) -> usize {
        self.questions.iter().position(|question| question.terms == *terms).unwrap_or_else(|| {
            self.questions.push(Question { terms: terms.clone(), ..Question::default() });
            self.questions.len() - 1
        })
    }

    /// Whether every plan here is one there too, at the same prices.
    pub fn is_within(&self, other: &Self) -> bool {
        let prices = |scenario: &Self| -> Vec<_> {
            scenario.limits.iter().filter(|limit| limit.is_of_prices()).cloned().collect()
        };
        let (own, others) = (self.instance.file(), other.instance.file());
        let (mut edges, mut tasks) = (own.edges.iter().zip(&others.edges), own.tasks.iter().zip(&others.tasks));
        std::ptr::eq(self, other)
            || (self.left_out == other.left_out
                && prices(self) == prices(other)
                && (self.instance.schedule().is_none() || own.last_repeat() <= others.last_repeat())
                && edges.all(|(a, b)| a.closed || (!b.closed && allowance(a.capacity) <= allowance(b.capacity)))
                && tasks.all(|(a, b)| allowance(a.deadline) <= allowance(b.deadline)))
    }
}
