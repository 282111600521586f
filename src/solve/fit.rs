//! Settings that suit an instance. Those with a unit are made from its own prices and times, so that the same network
//! in another currency or unit of time gives the same run. The rest follow from its size.

use super::{Algorithm, Deposit, Network, Settings, Textbook};

/// A trail that is reinforced in every iteration levels off at about this many times the initial pheromone.
const TRAIL_HEIGHT: f64 = 15.0;
const INITIAL_PHEROMONE: f64 = 0.3;
/// An unused edge ends with e to minus this of its pheromone: slow enough for the luck of single ants to even out, and
/// fast enough for the colony to settle.
const FADING: f64 = 20.0;
/// A plan that takes a tenth longer than allowed counts as dearer by this many tenths.
const LATENESS_WEIGHT: f64 = 8.0;

/// The options whose fitted figures depend on the instance.
#[cfg(all(target_arch = "wasm32", not(feature = "tables")))]
pub(super) fn from_instance(algorithm: Algorithm) -> &'static [&'static str] {
    match algorithm {
        Algorithm::Aco | Algorithm::Daco | Algorithm::Ga => {
            &["ants", "iterations", "alpha", "rho", "q", "delta", "penalty"]
        }
        Algorithm::Enumeration => &["penalty"],
        Algorithm::Mmas | Algorithm::Exact => &[],
    }
}

/// Without a network, only what is the same for all is fitted.
pub(super) fn fitted(settings: &Settings, network: Option<&Network>) -> Settings {
    let settings = Settings { fit: true, ..settings.clone() };
    match (settings.algorithm, network) {
        (Algorithm::Aco | Algorithm::Daco | Algorithm::Ga, _) => {
            let settings = Settings {
                // A cheap edge is mostly a short one, which says little of where it leads.
                beta: 0.5,
                initial_pheromone: INITIAL_PHEROMONE,
                deposit: Deposit::IterationBest,
                lookahead: true,
                backtrack: true,
                ..settings
            };
            network.map_or(settings.clone(), |network| by_the_book(sized(settings, network), network))
        }
        (Algorithm::Enumeration, Some(network)) => {
            Settings { penalty: penalty(network, network.usual_cost()), ..settings }
        }
        _ => settings,
    }
}

fn penalty(network: &Network, cost: f64) -> f64 {
    (LATENESS_WEIGHT * (cost / usual_time(network))).min(1e100)
}

fn sized(settings: Settings, network: &Network) -> Settings {
    let cost = network.usual_cost();
    let (nodes, tasks) = (network.instance.node_count() as f64, network.instance.task_count() as f64);
    // One fitness judges every choice of a plan, so the more choices, the more iterations it takes to tell them apart.
    let longest = (600.0 + 50.0 * (tasks / 20.0).floor()).min(1000.0);
    let iterations = (100.0 * (tasks * nodes.sqrt()).sqrt().round()).clamp(100.0, longest);
    let rho = (1000.0 * (1.0 - FADING / iterations)).round() / 1000.0;
    Settings {
        ants: (10.0 * (3000.0 / tasks).round()).clamp(20.0, 600.0) as u32,
        iterations: iterations as u32,
        // Below 1 the colony keeps trying the runners-up. With many tasks it would then never settle.
        alpha: (90.0 + 5.0 * (tasks / 30.0).floor()).min(130.0) / 100.0,
        rho,
        q: (TRAIL_HEIGHT * INITIAL_PHEROMONE * (1.0 - rho) * cost).min(1e100),
        // The brake makes every task stray. With many, their straying drowns what any one of them finds.
        delta: (300.0 / tasks).round().clamp(5.0, 30.0),
        penalty: penalty(network, cost),
        ..settings
    }
}

/// Each textbook colony lays its pheromone differently, and so needs other figures to learn at the same pace.
fn by_the_book(paper: Settings, network: &Network) -> Settings {
    let Some(colony) = paper.colony else { return paper };
    let (length, tasks) = (f64::from(paper.iterations), network.instance.task_count() as f64);
    let fading = |times: f64| (1000.0 * (1.0 - times / length).max(0.5)).round() / 1000.0;
    let (alpha, beta, rho) = match colony {
        // All its ants deposit nearly alike, so any liking for cheap edges would compound and swamp what they learn.
        Textbook::AntSystem => (1.0, 0.0, 0.5),
        Textbook::Elitist => (1.0, 0.0, fading(15.0)),
        Textbook::Rank => (1.0, 0.2, fading(15.0)),
        Textbook::MaxMin => (1.0, paper.beta, fading(FADING)),
        Textbook::Acs => (1.0, paper.beta, 0.9),
    };
    let settings = Settings { alpha, beta, rho, ..paper };
    let (ants, height) = match colony {
        // Each ant wears the best trail, so there must be few. τ then tends to Q/F itself.
        Textbook::Acs => (10, TRAIL_HEIGHT * tasks),
        // It starts at its top.
        Textbook::MaxMin => (settings.ants, 1.0 - rho),
        _ => (settings.ants, TRAIL_HEIGHT * (1.0 - rho) / settings.deposits_at_most()),
    };
    Settings { ants, q: (height * INITIAL_PHEROMONE * network.usual_cost()).min(1e100), ..settings }
}

impl Network {
    /// The size of a good plan's cost, above 0: the sum of the tasks' cheapest routes, each alone and with no deadline.
    pub(crate) fn usual_cost(&self) -> f64 {
        let cheapest = self.graphs.iter().map(|graph| {
            let to_go = graph.distances_to_destination(|link| graph.links[link].price + graph.links[link].toll);
            graph.journey.origin_cost + to_go[graph.journey.origin as usize]
        });
        let prices = self.graphs.iter().flat_map(|graph| &graph.links).map(|link| link.price + link.toll);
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
