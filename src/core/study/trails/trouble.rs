//! Why a colony is not learning.

use super::scale::after;
use crate::core::model::Plan;
use crate::core::solve::{Link, Loads, Solver, Update, Walk};
use crate::core::study::Timeline;
use serde::Serialize;

/// Lost ants are counted over this many of the latest iterations, so that one unlucky round raises no alarm.
const ROUNDS_COUNTED: usize = 5;
/// Pheromone has no effect if, half way through the run, even the busiest trail tilts a choice by less than this.
const LEAST_TILT: f64 = 1.5;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Trouble {
    /// Most ants walk into a dead end, though a way was open to them.
    DeadEnds { lost: f64 },
    /// Most ants fill edges with their earlier tasks that a later one, such as `task`, cannot do without.
    Crowded { lost: f64, task: usize },
    /// α is too low for any trail to matter.
    Ignored,
    /// A deposit is too small beside the τ that every edge began with.
    Faint { deposit: f64 },
}

pub(super) fn of(timeline: &Timeline) -> Option<Trouble> {
    timeline.solver().search().as_colony()?;
    lost(timeline).or_else(|| without_effect(timeline.solver()))
}

fn lost(timeline: &Timeline) -> Option<Trouble> {
    let solver = timeline.solver();
    let past = timeline.history().iter().rev().filter(|moment| moment.iteration <= solver.iteration());
    let rounds = past.filter_map(|moment| moment.round).take(ROUNDS_COUNTED);
    let (lost, ants) = rounds.fold((0, 0), |(lost, ants), round| (lost + round.lost, ants + round.ants));
    // While a quarter of the ants get home, the colony is given time to learn the way.
    let is_young = (solver.iteration() as usize) < 2 * ROUNDS_COUNTED && !solver.done();
    if 2 * lost <= ants || (is_young && 4 * lost <= 3 * ants) {
        return None;
    }
    let lost = f64::from(lost) / f64::from(ants);
    let walks = solver.search().round()?.sample.iter().filter(|walk| walk.lost).take(ROUNDS_COUNTED);
    let causes: Vec<_> = walks.map(|walk| crowded_out(solver, walk)).collect();
    let crowded: Vec<_> = causes.iter().flatten().collect();
    Some(match crowded.first().filter(|_| 2 * crowded.len() > causes.len()) {
        Some(&&task) => Trouble::Crowded { lost, task },
        None => Trouble::DeadEnds { lost },
    })
}

/// The task that the ant was lost on, if its earlier tasks had left that one no punctual route.
fn crowded_out(solver: &Solver, walk: &Walk) -> Option<usize> {
    let (network, task) = (solver.network(), walk.stuck?);
    let instance = network.instance();
    let mut earlier = Plan { routes: walk.routes.clone() };
    earlier.routes[task].clear();
    let loads = Loads::carrying(instance, &earlier);
    let delay = |arc| if loads.fits(&Link::of(instance, task, arc)) { 0.0 } else { f64::INFINITY };
    network.fastest_route(task, delay).is_none().then_some(task)
}

fn without_effect(solver: &Solver) -> Option<Trouble> {
    let (settings, search) = (solver.settings(), solver.search());
    let deposit = search.as_colony()?.largest_deposit().filter(|_| !settings.has_formulas())?;
    let (unused, busiest) = search.as_colony()?.pheromone_range();
    let ahead = (settings.iterations / 2).saturating_sub(solver.iteration());
    // As multiples of an unused edge's τ, which may itself be too small for a number.
    let [busiest, added] = [busiest, libm::log(deposit)].map(|log| libm::exp(log - unused));
    let ratio = after(settings, busiest, added, ahead) / after(settings, 1.0, 0.0, ahead);
    match settings.alpha {
        0.0 => Some(Trouble::Ignored),
        // The forecast above is of evaporation and deposit alone.
        _ if settings.method().update != Update::Evaporate => None,
        alpha if libm::pow(ratio, alpha) < LEAST_TILT => {
            Some(if ratio < LEAST_TILT { Trouble::Faint { deposit } } else { Trouble::Ignored })
        }
        _ => None,
    }
}
