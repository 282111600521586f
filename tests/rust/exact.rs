use crate::support::*;
use antlane::core::model::{ArcId, Discount, Edge, Instance, InstanceFile, PerTask, Plan, Status, Task};
use antlane::core::solve::Algorithm;
use antlane::core::study::{Recipe, Topology, generate};
use proptest::prelude::*;

fn routes(instance: &Instance, task: usize, route: &mut Vec<ArcId>, found: &mut Vec<Vec<ArcId>>) {
    let node = route.last().map_or(instance.origin(task), |&arc| instance.head(arc));
    if node == instance.destination(task) {
        return found.push(route.clone());
    }
    for arc in instance.arcs().filter(|&arc| instance.tail(arc) == node && instance.barred(task, arc).is_none()) {
        route.push(arc);
        if route.iter().all(|&earlier| instance.tail(earlier) != instance.head(arc)) {
            routes(instance, task, route, found);
        }
        route.pop();
    }
}

pub fn simple_routes(instance: &Instance, task: usize) -> Vec<Vec<ArcId>> {
    let mut all = Vec::new();
    routes(instance, task, &mut Vec::new(), &mut all);
    all
}

/// The least cost over every combination of simple routes.
pub fn brute_force(document: &InstanceFile) -> Option<f64> {
    let instance = Instance::new(document.clone()).unwrap();
    let mut plans = vec![Plan::default()];
    for task in 0..instance.task_count() {
        let all = simple_routes(&instance, task);
        let extended = plans.iter().flat_map(|plan| {
            all.iter().map(|route| Plan { routes: [&plan.routes[..], std::slice::from_ref(route)].concat() })
        });
        plans = extended
            .filter(|plan| plan.fits(&instance) && instance.lateness(task, plan.time(&instance, task)) == 0.0)
            .collect();
    }
    plans.iter().map(|plan| plan.cost(&instance)).reduce(f64::min)
}

fn assert_exact(document: &InstanceFile, optimum: Option<f64>) {
    let outcome = solver(document, Algorithm::Exact, |settings| settings.time_limit = None).run();
    assert_sound(document, &outcome);
    match optimum {
        Some(optimum) => {
            assert_eq!((outcome.status, outcome.lower_bound), (Status::Optimal, outcome.cost));
            assert!(close(outcome.cost.unwrap(), optimum), "{outcome:?} is not {optimum}");
        }
        None => assert!(outcome.status == Status::Infeasible && outcome.reason.is_some(), "{outcome:?}"),
    }
}

/// Many tasks on three parallel edges and a way round: too many for the arcs of a node to choose together.
fn crowded_instance() -> impl Strategy<Value = InstanceFile> {
    let edge = (prop::collection::vec(0..30u32, 9), 6..40u32);
    (prop::collection::vec(edge, 3), prop::collection::vec(0..9u32, 9), 0..6u32).prop_map(|(edges, demands, rate)| {
        let mut document = case("discount-floor");
        let (edge, task) = (document.edges[0].clone(), document.tasks[0].clone());
        document.discount = Some(Discount { rate: f64::from(rate) / 20.0, floor: 0.3 });
        document.tasks =
            (0..9).map(|id| Task { id: id.to_string(), demand: Some(demands[id].into()), ..task.clone() }).collect();
        let edges = edges.into_iter().enumerate().map(|(id, (prices, capacity))| Edge {
            id: id.to_string(),
            cost: Some(PerTask::Each(
                prices.into_iter().enumerate().map(|(task, price)| (task.to_string(), Some(price.into()))).collect(),
            )),
            capacity: Some(capacity.into()),
            ..edge.clone()
        });
        InstanceFile { edges: edges.collect(), ..document }
    })
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn exact_equals_brute_force(document in small_instance()) {
        assert_exact(&document, brute_force(&document));
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn exact_equals_brute_force_with_many_tasks(document in crowded_instance()) {
        assert_exact(&document, brute_force(&document));
    }

    #[test]
    fn exact_equals_brute_force_where_it_must_branch(seed in 0..1000u32, slack in 0.0..0.6, rate in 0.1..1.0, floor in 0.0..0.6) {
        let recipe = Recipe { nodes: 5.0, tasks: 4.0, providers: 2.0, shape: Topology::Staged, slack, seed: Some(seed.into()), ..Recipe::default() };
        let document = InstanceFile { discount: Some(Discount { rate, floor }), ..generate(&recipe).unwrap() };
        assert_exact(&document, brute_force(&document));
    }

    #[test]
    fn no_algorithm_beats_the_optimum(document in small_instance()) {
        let optimum = brute_force(&document);
        for algorithm in algorithms() {
            let outcome = solver(&document, algorithm, |settings| (settings.ants, settings.iterations) = (10, 10)).run();
            assert_sound(&document, &outcome);
            prop_assert!(outcome.cost.is_none_or(|cost| cost >= optimum.unwrap() * (1.0 - 1e-9)), "{outcome:?}");
            prop_assert!(algorithm == Algorithm::Exact || outcome.status != Status::Optimal);
            prop_assert!(optimum.is_none() || outcome.status != Status::Infeasible);
        }
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    /// With a steep penalty, the enumeration's first route for a lone task is its cheapest punctual one.
    #[test]
    fn a_lone_task_on_a_large_network_gets_its_cheapest_punctual_route(seed in 0..1000u32, slack in 0.02..0.3) {
        let document = generate(&Recipe { nodes: 60.0, tasks: 1.0, slack, seed: Some(seed.into()), ..Recipe::default() }).unwrap();
        let ranked = solver(&document, Algorithm::Enumeration, |settings| (settings.penalty, settings.time_limit) = (40.0, None)).run();
        assert_exact(&document, ranked.cost);
    }

    #[test]
    fn every_bound_on_the_way_is_valid(seed in 0..1000u32, spread: bool) {
        let document = generate(&Recipe { nodes: 24.0, tasks: 5.0, spread, seed: Some(seed.into()), ..Recipe::default() }).unwrap();
        let (mut solver, mut bounds) = (solver(&document, Algorithm::Exact, |settings| settings.time_limit = None), Vec::new());
        while !solver.done() {
            bounds.push(solver.lower_bound().unwrap());
            assert_sound(&document, &solver.outcome());
            prop_assert_ne!(solver.status(), Status::Infeasible);
            solver.step();
        }
        let heuristic = crate::support::solver(&document, Algorithm::Mmas, |settings| settings.iterations = 30).run();
        let optimum = solver.best_cost().unwrap();
        prop_assert!(bounds.is_sorted() && bounds[bounds.len() - 1] <= optimum, "{bounds:?} against {optimum}");
        prop_assert!(heuristic.cost.unwrap() >= optimum - 1e-9);
    }
}

#[test]
fn the_examples_have_their_known_optima() {
    for (name, optimum) in [("staged-7", 187.0), ("staged-15", 249.5), ("staged-30", 427.0)] {
        assert_exact(&example(name), Some(optimum));
    }
}

#[test]
fn a_time_limit_leaves_a_plan_and_a_bound() {
    let document = generate(&Recipe { nodes: 150.0, tasks: 8.0, seed: Some(1.0), ..Recipe::default() }).unwrap();
    let outcome = solver(&document, Algorithm::Exact, |settings| settings.time_limit = Some(0.0)).run();
    assert_sound(&document, &outcome);
    assert!(
        outcome.status == Status::Feasible && outcome.lower_bound > Some(0.0) && outcome.lower_bound < outcome.cost
    );
}

#[test]
fn only_the_tasks_that_compete_are_blamed() {
    let mut document = case("infeasible-together");
    document.tasks.insert(0, Task { id: "letter".into(), demand: None, ..document.tasks[0].clone() });
    let reason = solver(&document, Algorithm::Exact, |_| {}).run().reason.unwrap();
    assert!(reason.starts_with("a, b and c compete for capacity") && reason.contains("2 too little"), "{reason}");
}

#[test]
fn a_suggested_plan_may_be_anything() {
    for routes in [vec![], vec![vec![]; 3], vec![vec![9999]; 3], vec![vec![0, 0]; 3]] {
        let mut solver = solver(&example("staged-7"), Algorithm::Exact, |_| {});
        solver.suggest(&Plan { routes });
        assert_eq!(solver.run().cost, Some(187.0));
    }
}
