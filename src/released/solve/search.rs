use super::colony::Colony;
use super::{Network, Settings};
use crate::Text;
use crate::core::solve as core;
use crate::released::convert::{Convert, copy, from_core, same_variants};
use crate::released::model::{ArcId, Plan, PricedPlan};
use serde::Serialize;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Layer {
    Pheromone,
    Probability,
    Traffic,
    Gamma,
}
same_variants!(Layer = core::Layer { Pheromone, Probability, Traffic, Gamma });

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct RoundStats {
    pub ants: u32,
    pub lost: u32,
    pub late: u32,
    pub best_fitness: Option<f64>,
    pub mean_fitness: Option<f64>,
    pub diversity: Option<f64>,
}
from_core!(RoundStats = core::RoundStats { ants, lost, late, best_fitness, mean_fitness, diversity });

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Walk {
    pub routes: Vec<Vec<ArcId>>,
    pub lost: bool,
}
from_core!(Walk = core::Walk { routes, lost });

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Round {
    pub stats: RoundStats,
    pub fittest: Option<Plan>,
    pub sample: Vec<Walk>,
}

impl Round {
    pub(super) fn of(round: &core::Round) -> Self {
        Self { stats: round.stats.convert(), fittest: copy(&round.fittest), sample: copy(&round.sample) }
    }
}

pub trait Search: dyn_clone::DynClone + Send {
    fn step(&mut self);

    fn best(&self) -> Option<&PricedPlan>;

    fn finished(&self) -> bool {
        false
    }

    fn lower_bound(&self) -> Option<f64> {
        None
    }

    fn refutation(&self) -> Option<Text> {
        None
    }

    fn round(&self) -> Option<&Round> {
        None
    }

    fn combinations(&self) -> Option<u64> {
        None
    }

    fn layer(&self, _layer: Layer, _task: usize) -> Option<Vec<f64>> {
        None
    }

    fn adapt(&mut self, _network: &Arc<Network>, _settings: &Settings) -> bool {
        false
    }

    fn suggest(&mut self, _plan: &Plan) {}

    fn as_colony(&self) -> Option<&Colony> {
        None
    }
}

dyn_clone::clone_trait_object!(Search);
