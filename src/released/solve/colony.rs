//! `antlane::solve::colony`.

use super::{Layer, Network, Round, Search, Settings};
use crate::Text;
use crate::core::solve::{Solver, colony as core};
use crate::released::convert::{Convert, copy, from_core};
use crate::released::model::{ArcId, Bill, Plan, PricedPlan};
use serde::Serialize;
use std::sync::{Arc, OnceLock};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Bar {
    Closed,
    NotCarried,
    Reputation,
    Visited,
    Capacity,
    TooLate,
}

impl Convert<Bar> for core::Bar {
    fn convert(self) -> Bar {
        match self {
            Self::Closed => Bar::Closed,
            Self::NotCarried => Bar::NotCarried,
            Self::Reputation => Bar::Reputation,
            Self::Visited => Bar::Visited,
            Self::Capacity => Bar::Capacity,
            Self::TooLate | Self::Missed => Bar::TooLate,
        }
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Prospect {
    pub arc: ArcId,
    pub bar: Option<Bar>,
    pub log_tau: f64,
    pub eta: f64,
    pub gamma: f64,
    pub visits: f64,
    pub relative_eta: f64,
    pub log_weight: f64,
    pub probability: f64,
}
from_core!(Prospect = core::Prospect { arc, bar, log_tau, eta, gamma, visits, relative_eta, log_weight, probability });

#[derive(Clone, Debug, Serialize)]
pub struct TracedDecision {
    pub task: usize,
    pub node: u32,
    pub time: f64,
    pub prospects: Vec<Prospect>,
    pub log_total: Option<f64>,
    pub draw: Option<f64>,
    pub chosen: Option<u32>,
}
from_core!(TracedDecision = core::TracedDecision { task, node, time, prospects, log_total, draw, chosen });

#[derive(Clone, Debug, Serialize)]
pub struct Change {
    pub task: usize,
    pub arc: ArcId,
    pub before: f64,
    pub evaporated: f64,
    pub after: f64,
    pub gets_deposit: bool,
}
from_core!(Change = core::Change { task, arc, before, evaporated, after, gets_deposit });

#[derive(Clone, Debug, Serialize)]
pub struct Trace {
    pub iteration: u32,
    pub ant: u32,
    pub decisions: Vec<TracedDecision>,
    pub bill: Option<Bill>,
    pub lateness: f64,
    pub fitness: Option<f64>,
    pub best_fitness: Option<f64>,
    pub changes: Vec<Change>,
}
from_core!(Trace = core::Trace { iteration, ant, decisions, bill, lateness, fitness, best_fitness, changes });

/// Any algorithm's search is held in one of these, but only a colony's is handed out under this name.
#[derive(Clone)]
pub struct Colony {
    pub(in crate::released) solver: Arc<Solver>,
    /// Converted when first asked for, and forgotten at each change.
    best: OnceLock<Option<PricedPlan>>,
    round: OnceLock<Option<Round>>,
}

impl Colony {
    pub(super) fn of(solver: Arc<Solver>) -> Self {
        Self { solver, best: OnceLock::new(), round: OnceLock::new() }
    }

    pub(super) fn solver_mut(&mut self) -> &mut Solver {
        (self.best, self.round) = Default::default();
        Arc::make_mut(&mut self.solver)
    }

    pub fn trace(&self, ant: u32) -> Trace {
        self.solver.search().as_colony().expect("only a colony is handed out").trace(ant).convert()
    }
}

impl Search for Colony {
    fn step(&mut self) {
        self.solver_mut().step_past_limits();
    }

    fn best(&self) -> Option<&PricedPlan> {
        self.best.get_or_init(|| self.solver.search().best().map(copy)).as_ref()
    }

    fn finished(&self) -> bool {
        self.solver.search().finished()
    }

    fn lower_bound(&self) -> Option<f64> {
        self.solver.search().lower_bound()
    }

    fn refutation(&self) -> Option<Text> {
        self.solver.search().refutation()
    }

    fn round(&self) -> Option<&Round> {
        self.round.get_or_init(|| self.solver.search().round().map(Round::of)).as_ref()
    }

    fn combinations(&self) -> Option<u64> {
        self.solver.search().combinations()
    }

    fn layer(&self, layer: Layer, task: usize) -> Option<Vec<f64>> {
        self.solver.search().layer(layer.convert(), task)
    }

    fn adapt(&mut self, network: &Arc<Network>, settings: &Settings) -> bool {
        settings.algorithm.is_random() && self.solver_mut().adapt(network.core.clone(), settings.core()).is_ok()
    }

    fn suggest(&mut self, plan: &Plan) {
        self.solver_mut().suggest(&copy(plan));
    }

    fn as_colony(&self) -> Option<&Colony> {
        self.solver.search().as_colony().map(|_| self)
    }
}
