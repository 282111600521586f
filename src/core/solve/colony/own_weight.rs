//! A candidate's weight, where a formula gives it.

use super::weights::Rule;
use super::wheel::Candidate;
use crate::Problem;
use crate::core::model::{ArcId, Instance};
use crate::core::solve::formula::{Formula, Name, Term, Unary};
use crate::core::solve::{Link, Loads, Network, Settings};
use crate::core::text::{Text, quoted, text};
use std::sync::Arc;

/// How many candidates are weighed at once.
const LANES: usize = 8;
/// An infinite weight counts as this, so that weights can be added up.
const HEAVIEST: f64 = 1e295;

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
}

impl OwnWeight {
    pub fn new(formula: Formula, network: &Arc<Network>) -> Self {
        let graphs = network.graphs.iter().filter(|_| formula.uses(Name::Onward));
        let to_go =
            graphs.map(|graph| graph.distances_to_destination(|at| graph.links[at].price + graph.links[at].node_cost));
        Self { to_go: to_go.collect(), term: formula.term.clone(), iteration: 0, network: network.clone(), formula }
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

    /// With no `loads`, the ant has routed no task yet.
    #[inline(always)]
    fn figures<const N: usize>(
        &self,
        rule: &Rule,
        task: usize,
        links: [&Link; N],
        loads: Option<&Loads>,
        name: Name,
    ) -> [f64; N] {
        match (name, loads) {
            (Name::LogTau, _) => links.map(|link| rule.pheromone.log(task, link.arc)),
            (Name::Tau, _) => links.map(|link| libm::exp(rule.pheromone.log(task, link.arc))),
            (Name::Price, _) | (Name::Added, None) => links.map(|link| link.price),
            (Name::Eta, _) => links.map(|link| 1.0 / rule.scales[task].counted(link.price)),
            (Name::MaxEta, _) => [1.0 / rule.scales[task].least; N],
            (Name::Time, _) => links.map(|link| link.time - self.network.instance.node_time(task, link.head)),
            (Name::Visits, _) => links.map(|link| rule.visits(task, link.arc)),
            (Name::Onward, _) => links.map(|link| link.node_cost + self.to_go[task][link.head as usize]),
            (Name::Added, Some(loads)) => links.map(|link| loads.marginal(&Link { node_cost: 0.0, ..*link })),
            (Name::Sharing, Some(loads)) => links.map(|link| loads.on(link.arc).aboard.tasks as f64),
            _ => [0.0; N],
        }
    }

    /// Weighs the links with these indices. A weight that cannot be used is written as NaN.
    pub fn weigh(
        &self,
        rule: &Rule,
        task: usize,
        links: &[Link],
        loads: Option<&Loads>,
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
                    usable(self.term.values(&|name| self.figures(rule, task, [&links[first]], loads, name))[0]);
                continue;
            }
            let some = batch.map(|index| &links[index]);
            let weights = self.term.values(&|name| self.figures(rule, task, some, loads, name));
            batch.iter().zip(weights).for_each(|(&index, weight)| candidates[index].weight = usable(weight));
        }
    }

    /// One link's weight, and the figure of each name there.
    pub fn explain<'a>(
        &'a self,
        rule: &'a Rule,
        task: usize,
        link: &'a Link,
        loads: Option<&'a Loads>,
    ) -> (f64, impl Fn(Name) -> f64 + 'a) {
        let figure = move |name| {
            setting(rule.settings, self.iteration, name)
                .unwrap_or_else(|| self.figures(rule, task, [link], loads, name)[0])
        };
        (self.term.value(figure), figure)
    }

    pub fn misfire(&self, rule: &Rule, task: usize, link: &Link, loads: Option<&Loads>) -> Problem {
        let (weight, figure) = self.explain(rule, task, link, loads);
        self.formula.misfire(place(&self.network.instance, self.iteration, task, link.arc), weight, figure)
    }
}

/// The tasks that an ant has routed so far, for a weight that looks at them.
#[derive(Clone)]
pub(super) struct RoutedTasks {
    pub loads: Loads,
    aboard: Vec<Link>,
    /// How many of those are in `loads`. The rest are legs of the route under way.
    boarded: usize,
    candidates: Vec<Candidate>,
}

impl RoutedTasks {
    pub fn new(instance: &Instance) -> Self {
        Self { loads: Loads::new(instance), aboard: Vec::new(), boarded: 0, candidates: Vec::new() }
    }

    pub fn empty(&mut self) {
        self.aboard.drain(..).take(std::mem::take(&mut self.boarded)).for_each(|link| self.loads.leave_link(&link));
    }

    pub fn step(&mut self, link: &Link) {
        self.aboard.push(*link);
    }

    pub fn step_back(&mut self) {
        self.aboard.pop();
    }

    pub fn end_route(&mut self) {
        self.aboard[self.boarded..].iter().for_each(|link| self.loads.board_link(link));
        self.boarded = self.aboard.len();
    }

    /// The same candidates, with those weighed again on which `is_shared` says that an earlier task travels.
    #[inline(never)]
    pub fn reweigh<'a>(
        &'a mut self,
        rule: &Rule,
        task: usize,
        links: &[Link],
        candidates: &[Candidate],
        is_shared: impl Fn(&Candidate) -> bool,
    ) -> &'a [Candidate] {
        candidates.clone_into(&mut self.candidates);
        let shared = (0..candidates.len()).filter(|&index| is_shared(&candidates[index]));
        rule.own.expect("only a formula looks at sharing").weigh(
            rule,
            task,
            links,
            Some(&self.loads),
            shared,
            &mut self.candidates,
        );
        &self.candidates
    }
}
