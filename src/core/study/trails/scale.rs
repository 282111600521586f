//! The range of τ that a run's lines are drawn on. It is settled before the run begins, so that a width keeps its
//! meaning.

use crate::core::solve::colony::figures;
use crate::core::solve::formula::Formula;
use crate::core::solve::{Settings, Solver, Update};

/// The widest ratio of τ that the scale spends its widths on, unless the start lies further below the top.
const WIDEST_RATIO: f64 = 40.0;

/// ln τ at the two ends; nothing for an algorithm without pheromone.
pub(super) fn of(solver: &Solver) -> Option<(f64, f64)> {
    let settings = solver.settings();
    let share = || settings.q / solver.network().usual_cost();
    let (start, length) = (settings.initial_pheromone, settings.iterations);
    let (least, most) = match solver.search().as_colony().map(|_| settings.method().update)? {
        // τ starts at its top, so there is room above, lest the start blot out the network.
        Update::Bounded => {
            let top = (share() / (1.0 - settings.rho).max(1e-9)).clamp(1e-200, 1e200);
            (top * 0.05, top * 2.0)
        }
        Update::Blend => (start / 1.5, (0.2 * share()).clamp(3.0 * start, 1e300)),
        Update::Evaporate => {
            let deposit = settings.deposits_at_most() * share();
            let (unused, busiest) = (after(settings, start, 0.0, length), after(settings, start, deposit, length));
            (unused.max(busiest / WIDEST_RATIO).min(start / 3.0), busiest.max(3.0 * start).min(1e300))
        }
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
    let full = match (solver.search().as_colony().map(|_| settings.method().update)?, update) {
        (_, Some(update)) => {
            let last = |laid| {
                (1..=settings.iterations.min(1000))
                    .fold(settings.initial_pheromone, |tau, at| worked(&update, at, [tau, laid]))
            };
            last(deposit) - last(0.0)
        }
        (Update::Bounded, _) => deposit / (1.0 - settings.rho).max(1e-9),
        // Each ant's steps wear the trail down again.
        (Update::Blend, _) => 0.2 * deposit,
        (Update::Evaporate, _) => after(settings, 0.0, deposit, settings.iterations),
    };
    Some(if full > 1e-290 { full.min(1e290) } else { settings.initial_pheromone })
}
