//! τ over a run's iterations, in bounded memory.

use crate::core::model::ArcId;
use crate::core::solve::{Layer, Solver};
use serde::Serialize;

const BUDGET_BYTES: usize = 16 << 20;
const MOST_KEPT: usize = 200;

/// ln τ on some arcs after one iteration. NaN where no such task may go.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "PheromoneSample"))]
pub struct Sample {
    iteration: u32,
    values: Vec<f64>,
}

/// Keeps all of τ at evenly spaced iterations, and doubles the spacing when it is full.
pub(super) struct Record {
    /// Each iteration, and its ln τ by `task * edge_arcs + arc`.
    kept: Vec<(u32, Vec<f32>)>,
    room: usize,
    spacing: u32,
}

impl Record {
    pub fn new(solver: &Solver) -> Self {
        let instance = solver.network().instance();
        let bytes = size_of::<f32>() * instance.edge_arcs() * instance.task_count();
        let mut record = Self { kept: Vec::new(), room: (BUDGET_BYTES / bytes.max(1)).min(MOST_KEPT), spacing: 1 };
        record.note(solver);
        record
    }

    /// An iteration that is being replayed is not noted again.
    pub fn note(&mut self, solver: &Solver) {
        let iteration = solver.iteration();
        if self.room == 0 || self.kept.last().is_some_and(|(latest, _)| *latest >= iteration) {
            return;
        }
        if self.kept.len() >= self.room && iteration.is_multiple_of(self.spacing) {
            self.spacing = self.spacing.saturating_mul(2);
            self.kept.retain(|(iteration, _)| iteration.is_multiple_of(self.spacing));
        }
        if self.kept.len() < self.room && iteration.is_multiple_of(self.spacing) {
            self.kept.extend(all_pheromone(solver).map(|values| (iteration, values)));
        }
    }

    pub fn forget_after(&mut self, iteration: u32) {
        self.kept.retain(|(kept, _)| *kept <= iteration);
    }

    /// What was kept, and the solver's present figures.
    pub fn samples(&self, solver: &Solver, arcs: &[ArcId], task: Option<usize>) -> Vec<Sample> {
        let slots = solver.network().instance().edge_arcs();
        let sample = |iteration: u32, all: &[f32]| {
            let shown =
                || all.chunks(slots.max(1)).enumerate().filter(|(whose, _)| task.is_none_or(|task| task == *whose));
            let most = |&arc: &ArcId| {
                shown().filter_map(|(_, by_arc)| by_arc.get(arc as usize)).fold(f32::NAN, |a, b| a.max(*b))
            };
            Sample { iteration, values: arcs.iter().map(most).map(f64::from).collect() }
        };
        let mut samples: Vec<_> = self.kept.iter().map(|(iteration, all)| sample(*iteration, all)).collect();
        if let Err(index) = samples.binary_search_by_key(&solver.iteration(), |sample| sample.iteration)
            && let Some(now) = all_pheromone(solver)
        {
            samples.insert(index, sample(solver.iteration(), &now));
        }
        samples
    }
}

fn all_pheromone(solver: &Solver) -> Option<Vec<f32>> {
    let instance = solver.network().instance();
    let mut all = Vec::new();
    for task in 0..instance.task_count() {
        let by_arc = solver.layer(Layer::Pheromone, Some(task))?;
        all.reserve_exact(instance.task_count() * instance.edge_arcs() - all.len());
        all.extend(by_arc.into_iter().map(|value| value as f32));
    }
    Some(all)
}
