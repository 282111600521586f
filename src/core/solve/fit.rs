//! Settings that suit an instance. Those with a unit are made from its own prices and times, so that the same network
//! in another currency or unit of time gives the same run. The rest follow from its size.

use super::Network;
use super::methods::{Algorithm, Deposit, Heuristic, Kept, Method, Update};
use super::settings::{Options, Settings};

/// With η from price, a trail that is reinforced in every iteration levels off at about this many times its start.
const TRAIL_HEIGHT: f64 = 15.0;
/// A plan that takes a tenth longer than allowed counts as dearer by this many tenths.
const LATENESS_WEIGHT: f64 = 8.0;
/// However short the run, the colony keeps some memory of the iteration before.
const LEAST_RHO: f64 = 0.1;
/// With more tasks, one fitness says too little about each route, and with η from regret the ants deposit by task.
const MOST_TASKS_JUDGED_TOGETHER: f64 = 60.0;

impl Method {
    /// The options whose defaults depend on the instance.
    #[cfg(target_arch = "wasm32")]
    pub fn fitted_to_instance(&self, is_fitted: bool) -> &'static [&'static str] {
        match self.fit {
            _ if !is_fitted && self.update == Update::Blend => &["initial_pheromone"],
            _ if !is_fitted => &[],
            Some(_) => &["ants", "iterations", "alpha", "beta", "rho", "q", "delta", "penalty", "deposit"],
            None if self.algorithm == Algorithm::Enumeration => &["penalty"],
            None => &[],
        }
    }
}

/// The book starts the Ant Colony System's τ at 1 / (n · C), for n nodes and a greedy plan's cost C. From the paper's c,
/// which is far above any deposit, its update would lower the trail of the best plan.
pub(super) fn unfitted(mut settings: Settings, given: &Options, network: Option<&Network>) -> Settings {
    let is_open =
        settings.method().update == Update::Blend && given.fit == Some(false) && given.initial_pheromone.is_none();
    if let Some(network) = network.filter(|_| is_open) {
        settings.initial_pheromone =
            (settings.q / (network.instance.node_count() as f64 * network.usual_cost())).clamp(1e-100, 1e100);
    }
    settings
}

/// Fits each setting that is not `given`, in an order in which each comes after those that it depends on. Without a
/// network, only what is the same for all is fitted.
pub(super) fn fitted(mut settings: Settings, given: &Options, network: Option<&Network>) -> Settings {
    let method: &Method = settings.method();
    if method.reads("heuristic") {
        settings.heuristic = given.heuristic.unwrap_or(Heuristic::Regret);
        (settings.lookahead, settings.backtrack) = (given.lookahead.unwrap_or(true), given.backtrack.unwrap_or(true));
    }
    let (is_regret, tasks) =
        (settings.heuristic == Heuristic::Regret, network.map_or(0.0, |network| network.graphs.len() as f64));
    let is_by_task = is_regret && tasks > MOST_TASKS_JUDGED_TOGETHER && method.deposit == Deposit::IterationBest;
    settings.deposit = given.deposit.unwrap_or(if is_by_task { Deposit::ByTask } else { method.deposit });
    let mut fit = |name: &str, value: &dyn Fn(&Settings) -> f64| {
        if given.number(name).is_none() {
            settings.set(name, value(&settings).min(1e100));
        }
    };
    if method.fit.is_some() {
        // The other updates have a floor of their own.
        fit("least_pheromone", &|settings| {
            f64::from(is_regret && method.update == Update::Evaporate) * settings.initial_pheromone / 1e3
        });
    }
    if let Some(network) = network.filter(|_| method.fit.is_some() || method.algorithm == Algorithm::Enumeration) {
        let (nodes, cost) = (network.instance.node_count() as f64, network.usual_cost());
        fit("penalty", &|_| LATENESS_WEIGHT * (cost / usual_time(network)));
        if let Some(own) = method.fit {
            let Effort { iterations, ants, alpha, beta, delta } =
                if is_regret { by_regret(nodes, tasks) } else { by_price(nodes, tasks) };
            // A colony that must have few ants makes up for them in iterations.
            let stretch = own.ants.filter(|_| is_regret).map_or(1.0, |few| (ants / f64::from(few)).max(1.0));
            fit("iterations", &|_| (iterations * stretch).round());
            fit("ants", &|_| own.ants.map_or(ants, f64::from));
            fit("alpha", &|_| own.alpha.unwrap_or(alpha));
            fit("beta", &|_| own.beta.map_or(beta, |own| own[usize::from(is_regret)]));
            fit("delta", &|_| delta);
            fit("rho", &|settings| share_kept(own.rho, settings.iterations.into()));
            fit("q", &|settings| deposit(settings, tasks) * cost);
        }
    }
    settings
}

/// The settings that follow from an instance's size.
struct Effort {
    iterations: f64,
    ants: f64,
    alpha: f64,
    beta: f64,
    delta: f64,
}

fn by_regret(nodes: f64, tasks: f64) -> Effort {
    // With α below 1 the colony keeps trying the runners-up. With many tasks it must lean harder on η to settle in time.
    if tasks > MOST_TASKS_JUDGED_TOGETHER {
        Effort { iterations: 250.0, ants: 15.0, alpha: 1.0, beta: 4.0, delta: 2.0 }
    } else if tasks > 30.0 {
        Effort { iterations: 250.0, ants: 25.0, alpha: 0.8, beta: 4.0, delta: 10.0 }
    } else {
        // A larger network has more routes to tell apart, and a plan has more legs.
        let iterations = 10.0 * (2.0 * nodes.sqrt()).round().clamp(6.0, 30.0);
        let ants = 10.0 * (tasks * nodes.sqrt() / 8.0).round().clamp(2.0, 4.0);
        Effort { iterations, ants, alpha: 0.8, beta: 2.0, delta: 2.0 }
    }
}

/// Ants that see one edge need many times as long.
fn by_price(nodes: f64, tasks: f64) -> Effort {
    let longest = (600.0 + 50.0 * (tasks / 20.0).floor()).min(1000.0);
    Effort {
        // One fitness judges all of a plan's choices, so more choices take more iterations to tell apart.
        iterations: (100.0 * (tasks * nodes.sqrt()).sqrt().round()).clamp(100.0, longest),
        ants: (10.0 * (3000.0 / tasks).round()).clamp(20.0, 600.0),
        // Below 1 the colony keeps trying the runners-up. With many tasks it would then never settle.
        alpha: (90.0 + 5.0 * (tasks / 30.0).floor()).min(130.0) / 100.0,
        beta: 0.5,
        // The brake pushes every task off its best route. With many tasks, those losses hide any one task's gain.
        delta: (300.0 / tasks).round().clamp(5.0, 30.0),
    }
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
    // With η from regret, a trail keeps its start while the other edges fade.
    let height = if settings.heuristic == Heuristic::Regret { 1.0 } else { TRAIL_HEIGHT };
    match settings.method().update {
        Update::Evaporate if settings.colony.is_none() && height > 1.0 => height * start * evaporation,
        Update::Evaporate => height * evaporation / settings.deposits_at_most() * start,
        // τ starts at its top.
        Update::Bounded => evaporation * start,
        // τ tends to Q/F itself.
        Update::Blend => TRAIL_HEIGHT * tasks * start,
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
