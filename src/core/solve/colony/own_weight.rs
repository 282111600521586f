//! A candidate's weight, where a formula gives it.

use super::regret::{Way, ways_on};
use super::weights::Rule;
use super::wheel::Candidate;
use crate::Problem;
use crate::core::model::{ArcId, Instance};
use crate::core::solve::formula::{Formula, Name, Term, Unary};
use crate::core::solve::graph::TaskGraph;
use crate::core::solve::{Heuristic, Link, Loads, Network, Settings};
use crate::core::text::{Text, quoted, text};
use std::sync::Arc;

/// How many candidates are weighed at once.
const LANES: usize = 8;
/// An infinite weight counts as this, so that weights can be added up.
const HEAVIEST: f64 = 1e295;
/// The slack of a task with no deadline. It is finite, so that a formula can divide it by itself.
const MOST_SLACK: f64 = 1e9;

/// Where an ant stands, and all that it knows there.
#[derive(Clone, Copy)]
pub(super) struct Situation<'a> {
    pub task: usize,
    pub graph: &'a TaskGraph,
    pub node: u32,
    pub time: f64,
    /// Its earlier tasks, if it has any and they are looked at.
    pub loads: Option<&'a Loads>,
    /// One for each link from the node, if regret is looked at. It is infinite for a link that is barred.
    pub regrets: &'a [f64],
}

impl<'a> Situation<'a> {
    /// That of an ant which has routed no task yet.
    pub fn at_first(task: usize, graph: &'a TaskGraph, node: u32) -> Self {
        Self { task, graph, node, time: graph.journey.origin_time, loads: None, regrets: &[] }
    }

    #[inline(always)]
    pub fn links(&self) -> &'a [Link] {
        &self.graph.links[self.graph.leaving(self.node)]
    }

    pub fn regret(&self, index: usize) -> f64 {
        self.regrets.get(index).copied().unwrap_or(0.0)
    }
}

/// The names that every formula knows.
pub fn setting(settings: &Settings, iteration: u32, name: Name) -> Option<f64> {
    Some(match name {
        Name::Alpha => settings.alpha,
        Name::Beta => settings.beta,
        Name::Rho => settings.rho,
        Name::Q => settings.q,
        Name::C => settings.initial_pheromone,
        Name::Delta => settings.delta,
        Name::Ants => settings.ants.into(),
        Name::Iteration => iteration.into(),
        _ => return None,
    })
}

/// Such as `iteration 3, task "glass", edge "e4" (Jinan → Nanjing)`.
pub(super) fn place(instance: &Instance, iteration: u32, task: usize, arc: ArcId) -> Text {
    let (task, edge) = (quoted(&instance.file().tasks[task].id), quoted(&instance.edge(arc).id));
    let [from, to] = [instance.tail(arc), instance.head(arc)].map(|node| &instance.file().nodes[node as usize].id);
    text!(
        "iteration {iteration}, task {task}, edge {edge} ({from} → {to})",
        "第 {iteration} 代，任务 {task}，边 {edge}（{from} → {to}）"
    )
}

#[derive(Clone)]
pub(super) struct OwnWeight {
    pub formula: Formula,
    /// The same, with what holds for a whole iteration put in.
    term: Term,
    iteration: u32,
    network: Arc<Network>,
    /// By task and node: the least that is still to pay on leaving it. Empty unless the formula asks.
    to_go: Arc<[Vec<f64>]>,
    /// By task and link: the earliest arrival at the destination that way. Empty unless the formula asks.
    arrivals: Arc<[Vec<Way>]>,
}

impl OwnWeight {
    pub fn new(formula: Formula, network: &Arc<Network>) -> Self {
        let graphs = network.graphs.iter().filter(|_| formula.uses(Name::Onward));
        let to_go =
            graphs.map(|graph| graph.distances_to_destination(|at| graph.links[at].price + graph.links[at].node_cost));
        let timed = network.graphs.iter().filter(|_| formula.uses(Name::Slack));
        let arrivals = timed.map(|graph| ways_on(graph, |arrival| arrival, |_| (0.0, 0.0))).collect();
        Self {
            to_go: to_go.collect(),
            arrivals,
            term: formula.term.clone(),
            iteration: 0,
            network: network.clone(),
            formula,
        }
    }

    pub fn prepare(&mut self, settings: &Settings, iteration: u32) {
        let known = |name| match name {
            Name::Tau => Some(Term::unary(Unary::Exp, Term::Name(Name::LogTau))),
            _ => setting(settings, iteration, name).map(Term::Number),
        };
        (self.term, self.iteration) = (self.formula.term.bound(&known), iteration);
    }

    /// Whether it depends on where the ant has sent its earlier tasks.
    pub fn sees_sharing(&self) -> bool {
        self.formula.uses(Name::Added) || self.formula.uses(Name::Sharing)
    }

    /// Whether it must be worked out afresh at each step, with the candidates' regrets.
    pub fn sees_regret(&self, heuristic: Heuristic) -> bool {
        let uses = |name| self.formula.uses(name);
        uses(Name::Regret) || uses(Name::Slack) || (heuristic == Heuristic::Regret && uses(Name::Eta))
    }

    /// The figure of a name for the links with these indices among the node's.
    #[inline(always)]
    fn figures<const N: usize>(&self, rule: &Rule, situation: &Situation, indices: [usize; N], name: Name) -> [f64; N] {
        let (&Situation { task, graph, node, time, loads, .. }, all) = (situation, situation.links());
        let links = indices.map(|index| &all[index]);
        let slack = |index: usize| {
            let with_no_waiting = graph.after(&all[index], time) + graph.time_to_go[all[index].head as usize];
            let with_waiting = Some(self.arrivals[task][graph.leaving(node).start + index].weight)
                .filter(|arrival| arrival.is_finite());
            let slack = graph.journey.time_allowed - with_no_waiting.max(with_waiting.unwrap_or(0.0));
            if slack.is_nan() { -MOST_SLACK } else { slack.clamp(-MOST_SLACK, MOST_SLACK) }
        };
        match (name, loads) {
            (Name::LogTau, _) => links.map(|link| rule.pheromone.log(task, link.arc)),
            (Name::Tau, _) => links.map(|link| libm::exp(rule.pheromone.log(task, link.arc))),
            (Name::Price, _) | (Name::Added, None) => links.map(|link| link.price),
            (Name::Eta, _) => indices.map(|index| rule.eta(task, &all[index], situation.regret(index)).0),
            (Name::MaxEta, _) if rule.settings.heuristic == Heuristic::Regret => [1.0; N],
            (Name::MaxEta, _) => [1.0 / rule.scales[task].least; N],
            (Name::Time, _) => links.map(|link| link.time - self.network.instance.node_time(task, link.head)),
            (Name::Visits, _) => links.map(|link| rule.visits(task, link.arc)),
            (Name::Onward, _) => links.map(|link| link.node_cost + self.to_go[task][link.head as usize]),
            (Name::Added, Some(loads)) => links.map(|link| loads.marginal(&Link { node_cost: 0.0, ..*link })),
            (Name::Sharing, Some(loads)) => links.map(|link| loads.on(link.arc).aboard.tasks as f64),
            (Name::Regret, _) => indices.map(|index| situation.regret(index)),
            (Name::Slack, _) => indices.map(slack),
            _ => [0.0; N],
        }
    }

    /// Weighs the links with these indices. A weight that cannot be used is written as NaN.
    pub fn weigh(
        &self,
        rule: &Rule,
        situation: &Situation,
        mut indices: impl Iterator<Item = usize>,
        candidates: &mut [Candidate],
    ) {
        let usable = |weight: f64| if weight >= 0.0 { weight.min(HEAVIEST) + 0.0 } else { f64::NAN };
        while let Some(first) = indices.next() {
            let mut last = first;
            let batch: [usize; LANES] = std::array::from_fn(|lane| {
                last = if lane == 0 { first } else { indices.next().unwrap_or(last) };
                last
            });
            if batch[1] == first {
                candidates[first].weight =
                    usable(self.term.values(&|name| self.figures(rule, situation, [first], name))[0]);
                continue;
            }
            let weights = self.term.values(&|name| self.figures(rule, situation, batch, name));
            batch.iter().zip(weights).for_each(|(&index, weight)| candidates[index].weight = usable(weight));
        }
    }

    /// One link's weight, and the figure of each name there.
    pub fn explain<'a>(
        &'a self,
        rule: &'a Rule,
        situation: &'a Situation,
        index: usize,
    ) -> (f64, impl Fn(Name) -> f64 + 'a) {
        let figure = move |name| {
            setting(rule.settings, self.iteration, name)
                .unwrap_or_else(|| self.figures(rule, situation, [index], name)[0])
        };
        (self.term.value(figure), figure)
    }

    pub fn misfire(&self, rule: &Rule, situation: &Situation, index: usize) -> Problem {
        let (weight, figure) = self.explain(rule, situation, index);
        let place = place(&self.network.instance, self.iteration, situation.task, situation.links()[index].arc);
        self.formula.misfire(place, weight, figure)
    }
}
