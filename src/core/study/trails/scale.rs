//! The range of τ that a run's lines are drawn on. It is settled before the run begins, so that a width keeps its
//! meaning.

use crate::core::solve::colony::figures;
use crate::core::solve::formula::Formula;
use crate::core::solve::{Algorithm, Settings, Solver, Update};

/// The widest ratio of τ that the scale spends its widths on, unless the start lies further below the top.
const WIDEST_RATIO: f64 = 40.0;
/// The bounds of τ in MAX-MIN, with room above so that its start does not blot out the network.
const MAX_MIN: (f64, f64) = (0.05, 3.0);

/// ln τ at the two ends; nothing for an algorithm without pheromone.
pub(super) fn of(solver: &Solver) -> Option<(f64, f64)> {
    let settings = solver.settings();
    let share = || settings.q / solver.network().usual_cost();
    let (least, most) = match settings.algorithm {
        // It starts at its top, so there is room above.
        _ if settings.updates_by(Update::Clamp) => {
            let top = (share() / (1.0 - settings.rho).max(1e-9)).clamp(1e-200, 1e200);
            (top * MAX_MIN.0, top * 2.0)
        }
        _ if settings.updates_by(Update::Blend) => {
            (settings.initial_pheromone / 1.5, (0.2 * share()).clamp(3.0 * settings.initial_pheromone, 1e300))
        }
        Algorithm::Aco | Algorithm::Daco => {
            let deposit = settings.deposits_at_most() * share();
            let (start, length) = (settings.initial_pheromone, settings.iterations);
            let (unused, busiest) = (after(settings, start, 0.0, length), after(settings, start, deposit, length));
            (unused.max(busiest / WIDEST_RATIO).min(start / 3.0), busiest.max(3.0 * start).min(1e300))
        }
        Algorithm::Mmas => MAX_MIN,
        Algorithm::Ga | Algorithm::Enumeration | Algorithm::Exact => return None,
    };
    Some((libm::log(round(least.max(1e-300), f64::floor)), libm::log(round(most, f64::ceil))))
}

/// What `tau` becomes if it gets `deposit` in each of so many iterations.
pub(super) fn after(&Settings { rho, .. }: &Settings, tau: f64, deposit: f64, iterations: u32) -> f64 {
    let kept = libm::pow(rho, iterations.into());
    tau * kept + deposit * if rho < 1.0 { (1.0 - kept) / (1.0 - rho) } else { iterations.into() }
}

/// To one significant digit.
fn round(value: f64, direction: fn(f64) -> f64) -> f64 {
    let unit = libm::pow(10.0, libm::floor(libm::log10(value)));
    // 0.6 / 0.1 is not quite 6.
    direction((value / unit * 1e6).round() / 1e6) * unit
}

/// About how much has been laid on a task's trail once all its ants agree on a plan of that cost, or of a usual one.
pub(super) fn full_trail(solver: &Solver, cost: Option<f64>) -> Option<f64> {
    let cost = cost.filter(|&cost| cost > 0.0).unwrap_or_else(|| solver.network().usual_cost());
    let settings = solver.settings();
    let [_, lay, update] = settings.formulas().ok()?;
    let worked = |formula: &Formula, iteration, own| formula.term.value(figures(settings, iteration, cost, own));
    let by_rank = |lay: &Formula| (1..=settings.ants).map(|rank| worked(lay, 1, [cost, rank.into()]).max(0.0)).sum();
    let deposit = lay.as_ref().map_or(settings.deposits_at_most() * settings.q / cost, by_rank);
    let full = match (settings.algorithm, update) {
        (_, Some(update)) => {
            let last = |laid| {
                (1..=settings.iterations.min(1000))
                    .fold(settings.initial_pheromone, |tau, at| worked(&update, at, [tau, laid]))
            };
            last(deposit) - last(0.0)
        }
        _ if settings.updates_by(Update::Clamp) => deposit / (1.0 - settings.rho).max(1e-9),
        // Each ant's steps wear the trail down again.
        _ if settings.updates_by(Update::Blend) => 0.2 * deposit,
        (Algorithm::Aco | Algorithm::Daco, _) => after(settings, 0.0, deposit, settings.iterations),
        (Algorithm::Mmas, _) => 1.0,
        _ => return None,
    };
    Some(if full > 1e-290 { full.min(1e290) } else { settings.initial_pheromone })
}
