//! A run as it is watched: the scale of its trails, their past, the ants' steps, and why it is not learning.

mod footprints;
mod record;
mod scale;
mod trouble;

use super::Timeline;
use crate::core::model::ArcId;
use crate::core::solve::{Layer, Solver};
use footprints::Footprints;
use record::{Record, Sample};
use serde::Serialize;
use trouble::Trouble;

/// What a canvas shows of a colony at one moment.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Trails {
    /// About how much has been laid on a task's trail once all its ants agree on it. It holds for the whole run.
    full_trail: Option<f64>,
    /// The same at the best cost so far. Trails that are summed are counted in these, so that a width says how many tasks.
    settled_trail: Option<f64>,
    /// The arcs that got pheromone in the last iteration.
    deposits: Vec<ArcId>,
    footprints: Vec<Footprints>,
    trouble: Option<Trouble>,
}

pub struct Watch {
    pub timeline: Timeline,
    full_trail: Option<f64>,
    record: Record,
}

impl Watch {
    pub fn new(timeline: Timeline) -> Self {
        let solver = timeline.solver();
        Self { full_trail: scale::full_trail(solver, None), record: Record::new(solver), timeline }
    }

    pub fn step(&mut self) {
        self.timeline.step();
        self.record.note(self.timeline.solver());
    }

    /// Call it after the timeline has been changed.
    pub fn changed(&mut self) {
        let solver = self.timeline.solver();
        match solver.iteration() {
            0 => (self.full_trail, self.record) = (scale::full_trail(solver, None), Record::new(solver)),
            iteration => self.record.forget_after(iteration),
        }
    }

    /// For one task, or for all.
    pub fn trails(&self, task: Option<usize>) -> Trails {
        let solver = self.timeline.solver();
        let laid = solver.search().round().map_or(&[][..], |round| &round.deposits);
        let mut deposits: Vec<_> = laid
            .iter()
            .filter(|(whose, _)| task.is_none_or(|task| task == *whose))
            .map(|&(_, arc)| solver.network().instance().edge_arc(arc))
            .collect();
        deposits.sort_unstable();
        deposits.dedup();
        Trails {
            full_trail: self.full_trail,
            settled_trail: scale::full_trail(solver, solver.best_cost()),
            deposits,
            footprints: footprints::sample(solver, task),
            trouble: trouble::of(&self.timeline),
        }
    }

    /// ln τ on these arcs from the start of the run, for one task or the most of any.
    pub fn history(&self, arcs: &[ArcId], task: Option<usize>) -> Vec<Sample> {
        self.record.samples(self.timeline.solver(), arcs, task)
    }
}

/// By arc, the most ln τ that any task has: a mean over forty tasks would hide each one's trail.
pub fn strongest(solver: &Solver) -> Option<Vec<f64>> {
    let mut most = vec![f64::NAN; solver.network().instance().edge_arcs()];
    for task in 0..solver.network().instance().task_count() {
        for (most, value) in most.iter_mut().zip(solver.layer(Layer::Pheromone, Some(task))?) {
            *most = most.max(value);
        }
    }
    Some(most)
}

/// By arc: the pheromone that ants have laid there and that is still there, for one task or summed over all.
pub fn laid(solver: &Solver, only: Option<usize>) -> Option<Vec<f64>> {
    let instance = solver.network().instance();
    let (mut sums, least) = (vec![f64::NAN; instance.edge_arcs()], solver.search().as_colony()?.unmarked_pheromone());
    for task in (0..instance.task_count()).filter(|task| only.is_none_or(|only| only == *task)) {
        let logs = solver.layer(Layer::Pheromone, Some(task))?;
        let below = libm::exp(least);
        for (sum, log) in sums.iter_mut().zip(logs).filter(|(_, log)| !log.is_nan()) {
            *sum = sum.max(0.0) + if log > least { libm::exp(log) - below } else { 0.0 };
        }
    }
    Some(sums)
}
