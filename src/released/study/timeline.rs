use crate::core::study as core;
use crate::released::convert::{Convert, copy, copy_all, from_core};
use crate::released::model::{Bill, Status};
use crate::released::solve::{Network, RoundStats, Settings, Solver, Totals, Walk};
use crate::{Result, Text};
use serde::Serialize;
use std::cell::OnceCell;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Moment {
    pub iteration: u32,
    pub best_cost: Option<f64>,
    pub lower_bound: Option<f64>,
    pub round: Option<RoundStats>,
}
from_core!(Moment = core::Moment { iteration, best_cost, lower_bound, round });

#[derive(Clone, Debug, Serialize)]
pub struct Snapshot {
    pub iteration: u32,
    pub earliest: u32,
    pub furthest: u32,
    pub done: bool,
    pub exhausted: bool,
    pub edition: u32,
    pub settings: Settings,
    pub status: Status,
    pub lower_bound: Option<f64>,
    pub reason: Option<Text>,
    pub best: Option<Bill>,
    pub fittest: Option<Bill>,
    pub round: Option<RoundStats>,
    pub totals: Totals,
    pub combinations: Option<u64>,
    pub seconds: f64,
    pub walks: Vec<Walk>,
    pub history: Vec<Moment>,
    pub changed_at: Vec<u32>,
    pub edited_at: u32,
}
from_core!(
    Snapshot = core::Snapshot {
        iteration,
        earliest,
        furthest,
        done,
        exhausted,
        edition,
        settings,
        status,
        lower_bound,
        reason,
        best,
        fittest,
        round,
        totals,
        combinations,
        seconds,
        walks,
        history,
        changed_at,
        edited_at
    }
);

pub struct Timeline {
    core: core::Timeline,
    /// Those that the core still has a use for.
    networks: Vec<Arc<Network>>,
    /// Converted when first asked for, and forgotten at each change.
    solver: OnceCell<Solver>,
    history: OnceCell<Vec<Moment>>,
    stages: OnceCell<Vec<(u32, Settings, u32)>>,
}

impl Timeline {
    pub fn new(solver: Solver, edition: u32) -> Self {
        let networks = vec![solver.network().clone()];
        let core = core::Timeline::new(Arc::unwrap_or_clone(solver.search.solver), edition);
        Self { core, networks, solver: OnceCell::new(), history: OnceCell::new(), stages: OnceCell::new() }
    }

    fn core_mut(&mut self) -> &mut core::Timeline {
        (self.solver, self.history, self.stages) = Default::default();
        &mut self.core
    }

    fn keep(&mut self, network: Arc<Network>) {
        self.networks.retain(|kept| Arc::strong_count(&kept.core) > 1 && !Arc::ptr_eq(kept, &network));
        self.networks.push(network);
    }

    fn network(&self, core: &Arc<crate::core::solve::Network>) -> &Arc<Network> {
        self.networks.iter().find(|kept| Arc::ptr_eq(&kept.core, core)).expect("each network that is in use is kept")
    }

    pub fn solver(&self) -> &Solver {
        let solver = self.core.solver();
        self.solver.get_or_init(|| Solver::of(solver.clone(), self.network(solver.network()).clone()))
    }

    pub fn history(&self) -> &[Moment] {
        self.history.get_or_init(|| copy_all(self.core.history()))
    }

    pub fn stages(&self) -> impl Iterator<Item = (u32, &Settings, u32)> {
        let convert = || self.core.stages().map(|(iteration, settings, edition)| (iteration, copy(settings), edition));
        let stages = self.stages.get_or_init(|| convert().collect());
        stages.iter().map(|(iteration, settings, edition)| (*iteration, settings, *edition))
    }

    pub fn latest_network(&self) -> &Arc<Network> {
        self.network(self.core.latest_network())
    }

    pub fn reach(&self) -> (u32, u32) {
        self.core.reach()
    }

    pub fn changed_at(&self) -> impl Iterator<Item = u32> + '_ {
        self.core.changed_at()
    }

    pub fn edited_at(&self) -> u32 {
        self.core.edited_at()
    }

    pub fn edition(&self) -> u32 {
        self.core.edition()
    }

    pub fn done(&self) -> bool {
        self.core.done()
    }

    pub fn snapshot(&self) -> Snapshot {
        self.core.snapshot().convert()
    }

    pub fn step(&mut self) {
        self.core_mut().step();
    }

    pub fn seek(&mut self, iteration: u32) -> bool {
        self.core_mut().seek(iteration)
    }

    pub fn extend(&mut self, iterations: u32, seconds: f64) {
        self.core_mut().extend(iterations, seconds);
    }

    pub fn change(&mut self, network: Arc<Network>, settings: Settings, edition: u32) -> Result<()> {
        self.core_mut().change(network.core.clone(), settings.convert(), edition)?;
        self.keep(network);
        Ok(())
    }

    pub fn schedule(&mut self, iteration: u32, network: Arc<Network>, settings: Settings, edition: u32) -> Result<()> {
        self.core_mut().schedule(iteration, network.core.clone(), settings.convert(), edition)?;
        self.keep(network);
        Ok(())
    }
}
