use super::colony::Colony;
use super::{Layer, Search, Settings};
use crate::core::solve as core;
use crate::released::convert::{Convert, copy, from_core};
use crate::released::model::{Instance, LeftOut, Outcome, Plan, Status};
use crate::{Result, Text};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize)]
pub struct Totals {
    pub ants: u64,
    pub lost: u64,
    pub late: u64,
}
from_core!(Totals = core::Totals { ants, lost, late });

#[derive(Debug)]
pub struct Network {
    pub(in crate::released) core: Arc<core::Network>,
    instance: Instance,
}

impl Network {
    pub fn new(instance: Instance) -> Arc<Self> {
        Arc::new(Self { core: core::Network::new(instance.core.clone()), instance })
    }

    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    pub fn has_shape_of(&self, other: &Self) -> bool {
        self.core.has_shape_of(&other.core)
    }
}

#[derive(Clone)]
pub struct Solver {
    pub(in crate::released) search: Colony,
    network: Arc<Network>,
    settings: Settings,
}

impl Solver {
    /// `network` is the one that `solver` is on.
    pub(in crate::released) fn of(solver: Arc<core::Solver>, network: Arc<Network>) -> Self {
        Self { settings: copy(solver.settings()), search: Colony::of(solver), network }
    }

    pub fn new(network: Arc<Network>, settings: Settings) -> Result<Self> {
        Ok(Self::of(Arc::new(core::Solver::new(network.core.clone(), settings.core())?), network))
    }

    pub fn step(&mut self) {
        self.search.solver_mut().step();
    }

    pub fn suggest(&mut self, plan: &Plan) {
        self.search.suggest(plan);
    }

    pub fn run(&mut self) -> Outcome {
        self.search.solver_mut().run().convert()
    }

    pub fn retune(&mut self, settings: Settings) -> Result<()> {
        self.adapt(self.network.clone(), settings)
    }

    pub fn adapt(&mut self, network: Arc<Network>, settings: Settings) -> Result<()> {
        self.search.solver_mut().adapt(network.core.clone(), settings.core())?;
        (self.network, self.settings) = (network, settings);
        Ok(())
    }

    pub fn network(&self) -> &Arc<Network> {
        &self.network
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn search(&self) -> &dyn Search {
        &self.search
    }

    pub fn result(&self) -> impl serde::Serialize + use<> {
        self.search.solver.outcome()
    }

    pub fn layer(&self, layer: Layer, task: Option<usize>) -> Option<Vec<f64>> {
        self.search.solver.layer(layer.convert(), task)
    }
}

macro_rules! as_the_core_has_it {
    ($($name:ident -> $result:ty;)*) => {
        impl Solver {$(
            pub fn $name(&self) -> $result {
                self.search.solver.$name().convert()
            }
        )*}
    };
}

as_the_core_has_it! {
    done -> bool;
    progress -> f64;
    left_out -> Vec<LeftOut>;
    iteration -> u32;
    seconds -> f64;
    totals -> Totals;
    best_cost -> Option<f64>;
    lower_bound -> Option<f64>;
    reason -> Option<Text>;
    status -> Status;
    outcome -> Outcome;
}
