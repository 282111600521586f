//! How much pheromone makes a line of full width.

use crate::core::solve::colony::figures;
use crate::core::solve::formula::Formula;
use crate::core::solve::{Settings, Solver, Update};

/// What `tau` becomes if it gets `deposit` in each of so many iterations.
pub(super) fn after(&Settings { rho, .. }: &Settings, tau: f64, deposit: f64, iterations: u32) -> f64 {
    let kept = libm::pow(rho, iterations.into());
    tau * kept + deposit * if rho < 1.0 { (1.0 - kept) / (1.0 - rho) } else { iterations.into() }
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
