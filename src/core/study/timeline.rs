//! A run that can be rewound.
//!
//! A run is decided by its seed and by what was changed when. So the timeline keeps those changes and a few copies of
//! the solver, and reaches any iteration by replaying from the copy before it.

use super::history::{History, Moment};
use crate::core::limits;
use crate::core::solve::{Network, Settings, Solver};
use crate::core::text::fault;
use crate::{Error, Result};
use std::sync::Arc;

/// The memory that copies of the solver may take, and again that earlier networks may.
const BUDGET_BYTES: usize = 64 << 20;
/// A generous estimate, for a solver or a network.
const BYTES_PER_ARC_AND_TASK: usize = 64;

/// What holds from one iteration on.
#[derive(Clone)]
struct Change {
    iteration: u32,
    network: Arc<Network>,
    settings: Settings,
    edition: u32,
}

#[derive(Clone)]
pub struct Timeline {
    error: Option<Error>,
    /// Shared with a checkpoint until it next changes.
    solver: Arc<Solver>,
    /// In order; the first is where the timeline begins.
    changes: Vec<Change>,
    /// In order; the first is where the timeline begins.
    checkpoints: Vec<Arc<Solver>>,
    spacing: u32,
    history: History,
    furthest: u32,
    /// The limits on iterations and time. They belong to the whole timeline, not to a stretch of it.
    limits: (u32, Option<f64>),
}

impl Timeline {
    /// `edition` is the caller's name for this network; [`Self::edition`] tells which one holds after a rewind.
    pub fn new(solver: Solver, edition: u32) -> Self {
        let (settings, solver) = (solver.settings().clone(), Arc::new(solver));
        Self {
            limits: (settings.iterations, settings.time_limit),
            changes: vec![Change { iteration: 0, network: solver.network().clone(), settings, edition }],
            checkpoints: vec![solver.clone()],
            error: None,
            spacing: 8,
            history: History::default(),
            furthest: 0,
            solver,
        }
    }

    pub fn solver(&self) -> &Arc<Solver> {
        &self.solver
    }

    pub fn history(&self) -> &[Moment] {
        &self.history.moments
    }

    /// The iterations that [`Self::seek`] can reach.
    pub fn reach(&self) -> (u32, u32) {
        (self.checkpoints[0].iteration(), self.furthest)
    }

    /// The iterations after which something was changed.
    pub fn changed_at(&self) -> impl Iterator<Item = u32> + '_ {
        self.changes.iter().map(|change| change.iteration).skip(1)
    }

    /// The iteration from which the latest edition holds, as far back as the timeline reaches.
    pub fn edited_at(&self) -> u32 {
        self.changes.chunk_by(|a, b| a.edition == b.edition).next_back().map_or(0, |since| since[0].iteration)
    }

    /// Each iteration from which other settings or figures hold, with them and their edition. The first is where the
    /// timeline begins.
    pub fn stages(&self) -> impl Iterator<Item = (u32, &Settings, u32)> {
        self.changes.iter().map(|change| (change.iteration, &change.settings, change.edition))
    }

    pub fn edition(&self) -> u32 {
        self.in_force().edition
    }

    /// The network of the latest change, which may lie ahead after a rewind.
    pub fn latest_network(&self) -> &Arc<Network> {
        &self.changes[self.changes.len() - 1].network
    }

    pub fn done(&self) -> bool {
        self.solver.iteration() >= self.furthest && (self.solver.done() || self.error.is_some())
    }

    /// Why the run can go no further than it has, until something is changed.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// Shows `visit` the run after each iteration that can be reached, and leaves this timeline as it is.
    #[cfg(target_arch = "wasm32")]
    pub fn replay(&self, mut visit: impl FnMut(&Solver)) {
        let (mut copy, (earliest, furthest)) = (self.clone(), self.reach());
        copy.replay_to(earliest);
        for _ in earliest..furthest {
            Arc::make_mut(&mut copy.solver).step_past_limits();
            visit(&copy.solver);
            copy.replay_changes();
        }
    }

    fn replay_to(&mut self, iteration: u32) {
        self.restore(iteration);
        while !self.seek(iteration) {}
    }

    /// Goes to the last checkpoint that is not after `iteration`.
    fn restore(&mut self, iteration: u32) {
        self.solver = self.checkpoint_before(iteration).clone();
        self.retune(self.solver.network().clone(), self.solver.settings().clone());
        self.replay_changes();
    }

    fn checkpoint_before(&self, iteration: u32) -> &Arc<Solver> {
        &self.checkpoints[self.checkpoints.partition_point(|copy| copy.iteration() <= iteration) - 1]
    }

    pub fn step(&mut self) {
        if self.done() {
            return;
        }
        Arc::make_mut(&mut self.solver).step_past_limits();
        let iteration = self.solver.iteration();
        if let Some(error) = self.solver.search().error().cloned() {
            // The iteration that failed is undone, so that the run can be mended and still replays as it went.
            self.replay_to(iteration);
            self.error = Some(error);
            return;
        }
        if iteration > self.furthest {
            self.furthest = iteration;
            self.history.push(Moment::of(&self.solver));
            // A search with no iterations grows as it goes, so its copies would not be bounded: it replays instead.
            if iteration.is_multiple_of(self.spacing) && self.solver.settings().algorithm.is_random() {
                self.checkpoint();
            }
        }
        if self.in_force().iteration == iteration {
            self.replay_changes();
        }
    }

    /// Moves toward `iteration`, by a jump to a checkpoint or by one step. Returns whether it has arrived.
    pub fn seek(&mut self, iteration: u32) -> bool {
        let (earliest, furthest) = self.reach();
        let goal = iteration.clamp(earliest, furthest);
        if !(self.checkpoint_before(goal).iteration()..=goal).contains(&self.solver.iteration()) {
            self.restore(goal);
        } else if self.solver.iteration() < goal {
            self.step();
        }
        self.solver.iteration() == goal
    }

    /// Goes on from here under other figures or settings. Whatever lay ahead is forgotten.
    pub fn change(&mut self, network: Arc<Network>, settings: Settings, edition: u32) -> Result<()> {
        let iteration = self.solver.iteration();
        Arc::make_mut(&mut self.solver).adapt(network.clone(), settings.clone())?;
        self.limits = (settings.iterations, settings.time_limit);
        (self.furthest, self.error) = (iteration, None);
        self.history.forget_after(iteration);
        self.changes.retain(|change| change.iteration <= iteration);
        self.checkpoints.retain(|copy| copy.iteration() <= iteration);
        self.changes.push(Change { iteration, network, settings, edition });
        let networks = self.changes.chunk_by(|a, b| Arc::ptr_eq(&a.network, &b.network)).count();
        if iteration == self.reach().0 || networks > self.affordable() || self.changes.len() > limits::CHANGES {
            // The past no longer fits: the timeline begins here.
            self.changes.drain(..self.changes.len() - 1);
            self.checkpoints = vec![self.solver.clone()];
        }
        Ok(())
    }

    /// Has the run make a change when it gets to `iteration`, which must lie ahead and after any other scheduled.
    pub fn schedule(&mut self, iteration: u32, network: Arc<Network>, settings: Settings, edition: u32) -> Result<()> {
        self.solver.check_change(&network, &settings)?;
        if iteration <= self.furthest || self.changed_at().any(|other| other > iteration) {
            return Err(Error::of(fault!(
                "The change at iteration {iteration} comes too late.", "第 {iteration} 代的修改已来不及进行。";
                "Schedule changes in order, before the run gets there.", "请在运行到达之前按顺序安排修改。"
            )));
        }
        self.changes.push(Change { iteration, network, settings, edition });
        Ok(())
    }

    /// Lets a run that is done go on for `iterations` more, or for `seconds` more if time is what stopped it.
    pub fn extend(&mut self, iterations: u32, seconds: f64) {
        let time_limit = self.limits.1.map(|limit| limit.max(self.solver.seconds() + seconds));
        self.limits = (self.furthest.saturating_add(iterations).max(self.limits.0).min(limits::ITERATIONS), time_limit);
        self.retune(self.solver.network().clone(), self.solver.settings().clone());
    }

    fn in_force(&self) -> &Change {
        &self.changes[self.changes.partition_point(|change| change.iteration <= self.solver.iteration()) - 1]
    }

    /// Repeats every change that was made at this iteration. Even one that was undone may have discarded the best plan.
    fn replay_changes(&mut self) {
        let now: Vec<_> =
            self.changes.iter().filter(|change| change.iteration == self.solver.iteration()).cloned().collect();
        for Change { network, settings, .. } in now {
            self.retune(network, settings);
        }
    }

    fn retune(&mut self, network: Arc<Network>, mut settings: Settings) {
        (settings.iterations, settings.time_limit) = self.limits;
        Arc::make_mut(&mut self.solver).adapt(network, settings).expect("this change was accepted when it was made");
    }

    fn affordable(&self) -> usize {
        let instance = self.solver.network().instance();
        (BUDGET_BYTES / (1 + instance.pairs().count().max(instance.arc_slots()) * BYTES_PER_ARC_AND_TASK)).clamp(2, 64)
    }

    fn checkpoint(&mut self) {
        if self.checkpoints.len() >= self.affordable() {
            self.spacing = self.spacing.saturating_mul(2);
            let earliest = self.reach().0;
            self.checkpoints
                .retain(|copy| copy.iteration() == earliest || copy.iteration().is_multiple_of(self.spacing));
        }
        if self.checkpoints.len() < self.affordable() {
            self.checkpoints.push(self.solver.clone());
        }
    }
}
