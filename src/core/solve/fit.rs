//! Settings that suit an instance. Those with a unit are made from its own prices and times, so that the same network
//! in another currency or unit of time gives the same run. The rest follow from its size.

use super::Network;
use super::methods::{Algorithm, Fit, Kept, Method, Update};
use super::settings::{Deposit, Options, Settings};

/// A trail that is reinforced in every iteration levels off at about this many times the initial pheromone.
const TRAIL_HEIGHT: f64 = 15.0;
/// A plan that takes a tenth longer than allowed counts as dearer by this many tenths.
const LATENESS_WEIGHT: f64 = 8.0;
/// However short the run, the colony keeps some memory of the iteration before.
const LEAST_RHO: f64 = 0.1;

impl Method {
    /// The options whose fitted values depend on the instance.
    #[cfg(target_arch = "wasm32")]
    pub fn fitted_to_instance(&self) -> &'static [&'static str] {
        match self.fit {
            Some(_) => &["ants", "iterations", "alpha", "rho", "q", "delta", "penalty"],
            None if self.algorithm == Algorithm::Enumeration => &["penalty"],
            None => &[],
        }
    }
}

/// Fits each setting that is not `given`, in an order in which each comes after those that it depends on. Without a
/// network, only what is the same for all is fitted.
pub(super) fn fitted(mut settings: Settings, given: &Options, network: Option<&Network>) -> Settings {
    let method: &Method = settings.method();
    let mut fit = |name: &str, value: &dyn Fn(&Settings) -> f64| {
        if given.number(name).is_none() {
            settings.set(name, value(&settings).min(1e100));
        }
    };
    if let Some(Fit { beta, .. }) = method.fit {
        fit("beta", &|_| beta);
        fit("initial_pheromone", &|_| Settings::default().initial_pheromone);
    }
    if let Some(network) = network.filter(|_| method.fit.is_some() || method.algorithm == Algorithm::Enumeration) {
        let (nodes, tasks) = (network.instance.node_count() as f64, network.instance.task_count() as f64);
        let cost = network.usual_cost();
        fit("penalty", &|_| LATENESS_WEIGHT * (cost / usual_time(network)));
        if let Some(Fit { ants, alpha, rho, .. }) = method.fit {
            // One fitness judges all of a plan's choices, so more choices take more iterations to tell apart.
            let longest = (600.0 + 50.0 * (tasks / 20.0).floor()).min(1000.0);
            fit("iterations", &|_| (100.0 * (tasks * nodes.sqrt()).sqrt().round()).clamp(100.0, longest));
            fit("ants", &|_| ants.map_or((10.0 * (3000.0 / tasks).round()).clamp(20.0, 600.0), f64::from));
            // Below 1 the colony keeps trying the runners-up. With many tasks it would then never settle.
            fit("alpha", &|_| alpha.unwrap_or((90.0 + 5.0 * (tasks / 30.0).floor()).min(130.0) / 100.0));
            // The brake pushes every task off its best route. With many tasks, those losses hide any one task's gain.
            fit("delta", &|_| (300.0 / tasks).round().clamp(5.0, 30.0));
            fit("rho", &|settings| share_kept(rho, settings.iterations.into()));
            fit("q", &|settings| deposit(settings, tasks) * cost);
        }
    }
    if method.fit.is_some() {
        settings.deposit = given.deposit.unwrap_or(Deposit::IterationBest);
        (settings.lookahead, settings.backtrack) = (given.lookahead.unwrap_or(true), given.backtrack.unwrap_or(true));
    }
    settings
}

fn share_kept(kept: Kept, iterations: f64) -> f64 {
    // Three decimals would round a long run's ρ up to 1.
    let scale = if iterations > 1000.0 { 1e6 } else { 1e3 };
    match kept {
        Kept::Share(rho) => rho,
        Kept::Fading(times) => (scale * (1.0 - times / iterations).max(LEAST_RHO)).round() / scale,
    }
}

/// Q / F for a good plan.
fn deposit(settings: &Settings, tasks: f64) -> f64 {
    // Where next to nothing evaporates, a trail reaches its height as the run ends.
    let evaporation = (1.0 - settings.rho).max(1.0 / f64::from(settings.iterations.max(100)));
    let start = settings.initial_pheromone;
    match settings.colony {
        None => TRAIL_HEIGHT * start * evaporation,
        // τ tends to Q/F itself.
        _ if settings.updates_by(Update::Blend) => TRAIL_HEIGHT * tasks * start,
        // τ starts at its top.
        _ if settings.updates_by(Update::Restart) => evaporation * start,
        _ => TRAIL_HEIGHT * evaporation / settings.deposits_at_most() * start,
    }
}

impl Network {
    /// The size of a good plan's cost, above 0: the sum of the tasks' cheapest routes, each alone and with no deadline.
    pub fn usual_cost(&self) -> f64 {
        let cheapest = self.graphs.iter().map(|graph| {
            let to_go = graph.distances_to_destination(|link| graph.links[link].price + graph.links[link].node_cost);
            graph.journey.origin_cost + to_go[graph.journey.origin as usize]
        });
        let prices = self.graphs.iter().flat_map(|graph| &graph.links).map(|link| link.price + link.node_cost);
        positive_sum(cheapest).or_else(|| prices.filter(|price| *price > 0.0).reduce(f64::min)).unwrap_or(1.0)
    }
}

/// The size of a plan's time, above 0: each task's deadline, or its fastest route if it has none.
fn usual_time(network: &Network) -> f64 {
    let tasks = network.instance.file().tasks.iter().zip(network.graphs.iter());
    // A deadline far beyond any sensible route says nothing of the scale.
    let times = tasks.map(|(task, graph)| task.deadline.unwrap_or(0.0).clamp(graph.fastest(), 3.0 * graph.fastest()));
    let legs = network.graphs.iter().flat_map(|graph| &graph.links).map(|link| link.time);
    positive_sum(times).or_else(|| legs.filter(|time| *time > 0.0).reduce(f64::min)).unwrap_or(1.0)
}

fn positive_sum(figures: impl Iterator<Item = f64>) -> Option<f64> {
    Some(figures.filter(|figure| figure.is_finite()).sum::<f64>().min(f64::MAX)).filter(|sum| *sum > 0.0)
}
