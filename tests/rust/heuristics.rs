//! MMAS, the genetic algorithm and the enumeration.

use crate::exact::brute_force;
use crate::support::*;
use antlane::core::model::{InstanceFile, PerTask, Status};
use antlane::core::solve::{Algorithm, Layer, Settings, Solver};
use antlane::core::study::{Recipe, generate};

fn mean_cost(document: &InstanceFile, algorithm: Algorithm, change: impl Fn(&mut Settings) + Copy) -> f64 {
    let cost = |seed| Solver::new(network(document), settings(algorithm, seed, change)).unwrap().run().cost.unwrap();
    (1..=5).map(cost).sum::<f64>() / 5.0
}

#[test]
fn mmas_finds_the_optimum_of_every_case() {
    for entry in std::fs::read_dir(project("tests/cases")).unwrap() {
        let document = load(&entry.unwrap().path());
        let (found, optimum) = (solver(&document, Algorithm::Mmas, |_| {}).run().cost, brute_force(&document));
        assert!(found.zip(optimum).map_or(found == optimum, |(a, b)| close(a, b)), "{:?}: {found:?}", document.name);
    }
}

#[test]
fn mmas_does_not_depend_on_the_unit_of_money() {
    let scaled = |by: f64| {
        let mut document = example("staged-30");
        let costs = document
            .edges
            .iter_mut()
            .flat_map(|edge| &mut edge.cost)
            .chain(document.nodes.iter_mut().flat_map(|node| &mut node.cost));
        for cost in costs {
            match cost {
                PerTask::All(figure) => *figure = figure.map(|figure| figure * by),
                PerTask::Each(figures) => figures.values_mut().flatten().for_each(|figure| *figure *= by),
            }
        }
        let outcome =
            solver(&document, Algorithm::Mmas, |settings| (settings.iterations, settings.local_search) = (5, false))
                .run();
        outcome.routes.into_iter().map(|route| route.edges).collect::<Vec<_>>()
    };
    assert_eq!(scaled(1.0), scaled(1048576.0));
    assert_eq!(scaled(1.0), scaled(1.0 / 1048576.0));
}

#[test]
fn local_search_and_pheromone_each_help_mmas() {
    let document = generate(&Recipe { nodes: 80.0, tasks: 5.0, seed: Some(3.0), ..Recipe::default() }).unwrap();
    let mean = |local_search, alpha| {
        mean_cost(&document, Algorithm::Mmas, |s| (s.local_search, s.alpha, s.iterations) = (local_search, alpha, 40))
    };
    let (whole, ants_alone, no_pheromone) = (mean(true, 1.0), mean(false, 1.0), mean(false, 0.0));
    assert!(whole < ants_alone && ants_alone < no_pheromone, "{whole} {ants_alone} {no_pheromone}");
}

#[test]
fn mmas_keeps_its_pheromone_between_bounds() {
    let mut solver = solver(&example("staged-15"), Algorithm::Mmas, |settings| settings.iterations = 19);
    solver.run();
    let levels: Vec<_> = solver
        .layer(Layer::Pheromone, Some(0))
        .unwrap()
        .into_iter()
        .filter(|log| !log.is_nan())
        .map(f64::exp)
        .collect();
    // τmax is Q / ((1 − ρ)·F), and τmin is that over twice the 15 nodes.
    let most = solver.settings().q / (0.2 * solver.best_cost().unwrap());
    let ends = [f64::min, f64::max].map(|end| levels.iter().copied().reduce(end).unwrap());
    assert!(close(ends[0], most / 30.0) && ends[1] <= most * 1.000_001 && ends[1] > most / 2.0, "{ends:?}");
}

#[test]
fn the_genetic_algorithm_prices_as_many_plans_as_a_colony_and_improves() {
    let document = example("staged-15");
    let mut solver = solver(&document, Algorithm::Ga, |_| {});
    assert_sound(&document, &solver.run());
    assert_eq!(solver.totals().ants, 100 * 30);
    let sampled = mean_cost(&document, Algorithm::Ga, |settings| (settings.ants, settings.iterations) = (3000, 1));
    assert!(mean_cost(&document, Algorithm::Ga, |_| {}) < 0.9 * sampled);
}

#[test]
fn the_enumeration_can_stop_short_and_claims_no_proof() {
    let outcome = solver(&case("shared-edge-ranks-low"), Algorithm::Enumeration, |_| {}).run();
    // Two tasks, and two rounds of 10 and 20 routes.
    assert_eq!(
        (outcome.status, outcome.cost, outcome.lower_bound, outcome.combinations),
        (Status::Feasible, Some(200.0), None, Some(400))
    );
}

#[test]
fn the_enumeration_stops_at_its_time_limit() {
    let document = generate(&Recipe { nodes: 200.0, tasks: 12.0, seed: Some(1.0), ..Recipe::default() }).unwrap();
    let mut solver = solver(&document, Algorithm::Enumeration, |settings| settings.time_limit = Some(0.05));
    assert_sound(&document, &solver.run());
    assert!(!solver.search().finished());
}
