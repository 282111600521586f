//! One ant's decisions, with the numbers behind them.

use super::ant::Decision;
use super::own_weight::Situation;
use super::weights::Rule;
use super::{Colony, legs, pseudocode};
use crate::core::clock::Deadline;
use crate::core::model::{ArcId, Barred, Bill, Plan};
use crate::core::solve::round::fitness;
use crate::core::solve::{Network, Update};
use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet};

/// Why an arc is not a candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum Bar {
    Closed,
    NotCarried,
    Reputation,
    /// It leads to a node of the route, or to a dead end that the ant has stepped back from.
    Visited,
    Capacity,
    TooLate,
    /// The departure has left.
    Missed,
}

/// One arc out of the ant's node.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Prospect {
    pub arc: ArcId,
    /// The time of this departure along the edge's arc, if it has a timetable.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub departs: Option<f64>,
    pub bar: Option<Bar>,
    /// ln τ.
    pub log_tau: f64,
    pub eta: f64,
    pub gamma: f64,
    /// DACO's q.
    pub visits: f64,
    /// How much dearer the route looks this way than by the best candidate, if a weight depends on that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub regret: Option<f64>,
    /// η / max η.
    pub relative_eta: f64,
    /// ln(τ^α · η^β · γ).
    pub log_weight: f64,
    /// This arc's share of the wheel that the draw was made on.
    pub probability: f64,
    /// If a formula gives the weight: that formula, with its figures put in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub worked: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct TracedDecision {
    pub task: usize,
    pub node: u32,
    /// The task's time so far.
    pub time: f64,
    pub prospects: Vec<Prospect>,
    /// The regret at which η is one half, if a weight depends on regret.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub regret_scale: Option<f64>,
    /// ln of the candidates' total weight.
    pub log_total: Option<f64>,
    /// Uniform in [0, 1); the wheel is laid out in the order of `prospects`.
    pub draw: Option<f64>,
    /// Nothing at a dead end. The ant then steps back if another decision follows, and is otherwise lost.
    pub chosen: Option<u32>,
    /// The time of the departure that was chosen, if the edge has a timetable.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub departs: Option<f64>,
}

/// ln τ on one arc: before the update, after evaporation, and after the deposit.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Change {
    pub task: usize,
    pub arc: ArcId,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub departs: Option<f64>,
    pub before: f64,
    pub evaporated: f64,
    pub after: f64,
    pub gets_deposit: bool,
    /// If a formula gives the update: that formula, with its figures put in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub worked: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Trace {
    /// Counted from 1.
    pub iteration: u32,
    /// Counted from 0.
    pub ant: u32,
    pub decisions: Vec<TracedDecision>,
    /// Nothing if the ant was lost.
    pub bill: Option<Bill>,
    pub lateness: f64,
    pub fitness: Option<f64>,
    /// The fitness of the iteration's fittest ant.
    pub best_fitness: Option<f64>,
    /// If a formula says what this ant lays: that formula with its figures put in, and its value. Where ants
    /// deposit by task, there is one for each task.
    pub lays: Vec<(String, f64)>,
    /// The arcs of this ant's routes, and those that get a deposit.
    pub changes: Vec<Change>,
    #[cfg_attr(target_arch = "wasm32", tsify(type = "PseudocodeLine[]"))]
    pub pseudocode: Vec<pseudocode::Line>,
}

impl Colony {
    /// Follows one ant of the next iteration. It runs that iteration on a copy, so the draws are those that the colony
    /// will make, and the colony is not disturbed.
    pub fn trace(&self, ant: u32) -> Trace {
        let (instance, settings) = (&self.network.instance, &self.memory.settings);
        let ant = ant.min(settings.ants - 1);
        let (mut copy, mut decisions) = (self.clone(), Vec::new());
        let mut plan = Plan { routes: vec![Vec::new(); instance.task_count()] };
        let is_whole = copy.forage::<true>(Deadline(None), |number, rule, decision| {
            if number == ant {
                decisions.push(describe(&self.network, rule, &decision, settings.lookahead));
                let route = &mut plan.routes[decision.situation.task];
                match decision.choice {
                    Some((_, index)) => route.push(decision.situation.links()[index].arc),
                    None if settings.backtrack => drop(route.pop()),
                    None => {}
                }
            }
        });
        // A local update has already happened, and counts as evaporation.
        let mut evaporated = copy.memory.pheromone.clone();
        if settings.method().update != Update::Blend && settings.update.is_none() {
            evaporated.evaporate(settings.rho);
        }
        if is_whole {
            copy.learn();
        }
        let (iteration, [lay, update]) = (self.memory.iteration + 1, &*self.formulas);
        let figures = |own| super::figures(settings, iteration, copy.least_fitness(), own);
        let complete = decisions.last().is_some_and(|decision| decision.chosen.is_some());
        let lateness = if complete { plan.lateness(instance) } else { 0.0 };
        let deposits: BTreeSet<_> = copy.round.deposits.iter().copied().collect();
        let shown: BTreeSet<_> = legs(&plan.routes).chain(deposits.iter().copied()).collect();
        let laid: BTreeMap<_, _> = copy.laying.laid.iter().map(|&(task, arc, sum)| ((task, arc), sum)).collect();
        let changes = shown.into_iter().map(|(task, arc)| Change {
            task,
            arc: instance.edge_arc(arc),
            departs: instance.departs(arc),
            before: self.memory.pheromone.log(task, arc),
            evaporated: evaporated.log(task, arc),
            after: copy.memory.pheromone.log(task, arc),
            gets_deposit: deposits.contains(&(task, arc)),
            worked: update.as_ref().map(|update| {
                update.worked(figures([
                    libm::exp(evaporated.log(task, arc)),
                    laid.get(&(task, arc)).copied().unwrap_or(0.0),
                ]))
            }),
        });
        let own = copy.ranking.entries().filter(|(_, entry, _)| entry.ant == ant);
        let own = own.map(|(rank, entry, _)| [self.divisor(entry.fitness), rank as f64]);
        Trace {
            iteration,
            lays: own
                .filter_map(|own| lay.as_ref().map(|lay| (lay.worked(figures(own)), lay.term.value(figures(own)))))
                .collect(),
            ant,
            decisions,
            bill: complete.then(|| Bill::new(instance, &plan)),
            lateness,
            fitness: complete.then(|| fitness(plan.cost(instance), lateness, settings.penalty)),
            best_fitness: copy.round.stats.best_fitness,
            changes: changes.collect(),
            pseudocode: pseudocode::of(settings),
        }
    }
}

fn describe(network: &Network, rule: &Rule, decision: &Decision, lookahead: bool) -> TracedDecision {
    let Decision { ant, situation, choice } = decision;
    let (instance, links, &Situation { task, graph, node, time, .. }) =
        (&network.instance, situation.links(), situation);
    let wheel = ant.cumulative(links.len());
    let prospect = |arc: ArcId| {
        let (log_tau, edge_arc, departs) =
            (rule.pheromone.log(task, arc), instance.edge_arc(arc), instance.departs(arc));
        let barred =
            |bar| Prospect { arc: edge_arc, departs, bar: Some(bar), log_tau, gamma: 1.0, ..Prospect::default() };
        let Some(index) = links.iter().position(|link| link.arc == arc) else {
            return barred(match instance.barred(task, arc) {
                Some(Barred::Closed) => Bar::Closed,
                Some(Barred::NotCarried) => Bar::NotCarried,
                Some(Barred::Reputation) => Bar::Reputation,
                Some(Barred::Capacity) => Bar::Capacity,
                None if departs.is_some() => Bar::TooLate,
                // A loop back to this very node.
                None => Bar::Visited,
            });
        };
        let link = &links[index];
        if graph.after(link, time).is_infinite() {
            return barred(Bar::Missed);
        } else if ant.rules_out(graph, link, time) {
            return barred(Bar::Visited);
        } else if !ant.fits(link) {
            return barred(Bar::Capacity);
        } else if lookahead && !graph.in_time(link, time) {
            return barred(Bar::TooLate);
        }
        let (eta, relative_eta) = rule.eta(task, link, situation.regret(index));
        let gamma = rule.gamma(task, link, relative_eta);
        let own = rule.own.map(|own| (own, own.explain(rule, situation, index)));
        let usual = rule.alpha * log_tau + rule.beta * libm::log(eta) + libm::log(gamma);
        let before = index.checked_sub(1).map_or(0.0, |earlier| wheel[earlier]);
        Prospect {
            arc: edge_arc,
            departs,
            bar: None,
            log_tau,
            eta,
            gamma,
            visits: rule.visits(task, arc),
            regret: situation.regrets.get(index).copied(),
            relative_eta,
            log_weight: own.as_ref().map_or(usual, |(_, (weight, _))| libm::log(weight.min(f64::MAX))),
            worked: own.map(|(own, (_, figure))| own.formula.worked(figure)),
            probability: (wheel[index] - before) / wheel[links.len() - 1],
        }
    };
    let prospects: Vec<_> = instance.arcs_for(task, |arc| instance.tail(arc) == node).map(prospect).collect();
    let candidates = prospects.iter().filter(|prospect| prospect.bar.is_none());
    TracedDecision {
        task,
        node,
        time,
        log_total: candidates
            .map(|prospect| prospect.log_weight)
            .reduce(|a, b| if a == f64::NEG_INFINITY { b } else { super::log_sum(a, b) }),
        prospects,
        regret_scale: rule.outlooks.get(task).map(|outlook| outlook.scale),
        draw: choice.map(|(draw, _)| draw),
        chosen: choice.map(|(_, index)| instance.edge_arc(links[index].arc)),
        departs: choice.and_then(|(_, index)| instance.departs(links[index].arc)),
    }
}
