//! The parts of the one colony: η from regret, depositing by task and local search, under every colony.

use crate::support::*;
use antlane::core::format::json;
use antlane::core::model::{InstanceFile, Plan};
use antlane::core::solve::methods::METHODS;
use antlane::core::solve::{Heuristic, Layer, Link, Loads, Options, Solver};
use proptest::prelude::*;
use serde_json::{Value, json};

/// The options that choose each colony.
fn colonies() -> impl Iterator<Item = Value> {
    let colonies = METHODS.iter().filter(|method| method.reads("heuristic"));
    colonies.map(|method| json!({"algorithm": method.algorithm, "colony": method.colony, "seed": 1}))
}

fn with(mut options: Value, more: Value) -> Value {
    options.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    options
}

fn by_default(document: &InstanceFile, options: Value) -> Solver {
    let network = network(document);
    Solver::new(network.clone(), Options::from_json(&options).unwrap().settings_for(&network).unwrap()).unwrap()
}

/// The mean fitness of each iteration, which differs as soon as one draw does.
fn means(mut solver: Solver) -> Vec<f64> {
    let mean = |_| {
        solver.step();
        solver.search().round().unwrap().stats.mean_fitness.unwrap_or(0.0)
    };
    (0..25).map(mean).collect()
}

/// The bait costs 1 and then 29. The other way costs 10 and then 10, and is quicker.
fn bait() -> InstanceFile {
    let text = r#"{"format": "antlane/1", "nodes": [{"id": "s"}, {"id": "a"}, {"id": "b"}, {"id": "t"}],
        "edges": [{"id": "bait", "from": "s", "to": "a", "cost": 1, "time": 3}, {"id": "fair", "from": "s", "to": "b", "cost": 10, "time": 1},
                  {"id": "dear", "from": "a", "to": "t", "cost": 29, "time": 4}, {"id": "on", "from": "b", "to": "t", "cost": 10, "time": 2}],
        "tasks": [{"id": "load", "from": "s", "to": "t", "deadline": 10}]}"#;
    json::parse(text).unwrap()
}

#[test]
fn regret_sees_the_whole_route() {
    let solver = by_default(&bait(), json!({"algorithm": "aco", "beta": 1}));
    let first = solver.search().as_colony().unwrap().trace(0).decisions.remove(0);
    // K is half a leg of the route that costs 20, so η is 5 / (5 + 10) for the bait.
    assert_eq!(first.regret_scale, Some(5.0));
    let found: Vec<_> = first.prospects.iter().map(|one| (one.regret.unwrap(), one.eta, one.probability)).collect();
    assert_eq!(found, [(10.0, 1.0 / 3.0, 0.25), (0.0, 1.0, 0.75)]);
    assert!(close(solver.layer(Layer::Probability, Some(0)).unwrap()[0], 0.25));
}

#[test]
fn a_formula_knows_regret_and_slack_whatever_eta_is() {
    for (heuristic, (weight, expected)) in
        ["price", "regret"].into_iter().zip([("1 + regret", [11.0, 1.0]), ("slack", [3.0, 7.0])])
    {
        let solver = by_default(&bait(), json!({"algorithm": "aco", "heuristic": heuristic, "weight": weight}));
        let first = solver.search().as_colony().unwrap().trace(0).decisions.remove(0);
        assert!(
            first.prospects.iter().zip(expected).all(|(one, weight)| (one.log_weight.exp() - weight).abs() < 1e-6),
            "{weight}"
        );
    }
}

#[test]
fn every_colony_is_fitted_by_default_and_finds_a_plan_for_our_examples() {
    for document in [example("six-loads"), example("staged-30"), example("dated-week")] {
        for colony in colonies() {
            let mut solver = by_default(&document, with(colony.clone(), json!({"iterations": 3})));
            assert!(solver.settings().fit && solver.settings().heuristic == Heuristic::Regret);
            let outcome = solver.run();
            assert!(outcome.cost.is_some(), "{colony}");
            assert_sound(&document, &outcome);
        }
    }
}

#[test]
fn default_daco_plans_the_dated_week_well_and_owes_that_to_pheromone() {
    let gap = |more| {
        let mut solver = by_default(&example("dated-week"), with(json!({"algorithm": "daco", "seed": 1}), more));
        solver.run().cost.unwrap() / 17_611.63 - 1.0
    };
    let (learning, blind) = (gap(json!({})), gap(json!({"alpha": 0})));
    assert!(learning < 0.04 && blind > 3.0 * learning, "{learning} against {blind}");
}

#[test]
fn every_part_changes_the_run_of_every_colony() {
    let document = example("six-loads");
    let parts = [
        json!({"heuristic": "price"}),
        json!({"deposit": "by-task"}),
        json!({"local_search": true}),
        json!({"lay": "Q / F / rank"}),
    ];
    for colony in colonies().map(|colony| with(colony, json!({"ants": 10, "local_search": false}))) {
        let plain = means(by_default(&document, colony.clone()));
        for part in &parts {
            assert_ne!(means(by_default(&document, with(colony.clone(), part.clone()))), plain, "{colony} {part}");
        }
    }
}

#[test]
fn daco_written_as_formulas_is_daco_with_any_parts() {
    let formulas = json!({
        "weight": "tau^alpha * eta^beta * ants * iteration / (ants * iteration + delta * visits * eta / max_eta)",
        "lay": "if(rank == 1, Q / F, 0)", "update": "rho * tau + laid",
    });
    for parts in [json!({}), json!({"deposit": "by-task"}), json!({"local_search": true})] {
        let options = with(json!({"algorithm": "daco", "seed": 2, "ants": 10}), parts);
        let run = |options| means(by_default(&example("six-loads"), options));
        assert_eq!(run(with(options.clone(), formulas.clone())), run(options));
    }
}

#[test]
fn a_move_of_the_local_search_says_what_it_saved() {
    let options = json!({"algorithm": "aco", "fit": false, "seed": 1, "ants": 1, "beta": 100, "local_search": true});
    let mut solver = by_default(&bait(), options);
    solver.step();
    let improvement = json!(solver.search().as_colony().unwrap().improvement());
    assert_eq!(improvement, json!({"iteration": 1, "before": [[0, 4]], "after": [[2, 6]], "saved": 10.0}));
    assert_eq!(solver.best_cost(), Some(20.0));
}

#[test]
fn the_unfitted_ant_colony_system_raises_its_best_trail_and_finds_a_plan() {
    for (name, seed) in ["staged-7", "staged-15", "staged-30"].into_iter().zip(1..) {
        let mut solver =
            by_default(&example(name), json!({"algorithm": "aco", "colony": "acs", "fit": false, "seed": seed}));
        assert!(solver.run().cost.is_some(), "{name}");
        let (unused, strongest) = solver.search().as_colony().unwrap().pheromone_range();
        assert!(strongest > unused + 0.3, "{name}");
    }
}

#[test]
fn an_option_that_a_method_cannot_use_is_named() {
    let unused = |options| Options::from_json(&options).unwrap().unused();
    assert_eq!(
        unused(json!({"algorithm": "ga", "local_search": true, "alpha": 2, "ants": 5})),
        ["alpha", "local_search"]
    );
    assert_eq!(unused(json!({"algorithm": "aco", "delta": 3, "q0": 0.5})), ["delta", "q0"]);
    assert_eq!(unused(json!({"algorithm": "aco", "delta": 3, "weight": "delta * tau"})), [""; 0]);
    assert_eq!(
        unused(json!({"algorithm": "daco", "alpha": 2, "beta": 9, "delta": 1, "weight": "τ^α"})),
        ["beta", "delta"]
    );
    assert_eq!(
        unused(
            json!({"algorithm": "aco", "rho": 0.2, "q": 9, "deposit": "all", "lay": "Q / F", "update": "tau + laid"})
        ),
        ["deposit", "rho"]
    );
}

/// Each line has the sum of a run's mean fitnesses as the release of link version 3 played it, and its settings.
#[test]
fn stored_settings_play_the_run_that_they_did() {
    for line in std::fs::read_to_string(project("tests/samples/runs-v3.txt")).unwrap().lines() {
        let (sum, stored) = line.split_once(' ').unwrap();
        let settings =
            Options::from_json(&serde_json::from_str(stored).unwrap()).unwrap().migrated().settings().unwrap();
        let found = means(Solver::new(network(&example("three-loads")), settings).unwrap());
        assert!(close(found.iter().sum(), sum.parse().unwrap()), "{stored}");
    }
}

#[test]
fn what_a_task_adds_is_what_the_plan_would_save_without_it() {
    for document in [example("dated-week"), example("six-loads"), load(&project("tests/samples/instance-v3.json"))] {
        let mut solver = by_default(&document, json!({"algorithm": "daco", "seed": 1, "iterations": 5}));
        solver.run();
        let (plan, instance) = (&solver.search().best().unwrap().plan, solver.network().instance());
        let loads = Loads::carrying(instance, plan);
        for (task, route) in plan.routes.iter().enumerate() {
            let added: f64 = route.iter().map(|&arc| loads.added_by(&Link::of(instance, task, arc))).sum();
            let mut without = Plan::clone(plan);
            without.routes[task].clear();
            let origin = instance.node_cost(task, instance.origin(task));
            assert!(close(without.cost(instance) + added + origin, plan.cost(instance)));
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_mix_of_parts_is_sound_in_mid_run_and_is_followed_truly(document in small_instance(), colony in 0..8usize, mixes: [[u8; 6]; 2]) {
        let parts = |[eta, deposit, search, formula, lookahead, backtrack]: [u8; 6]| json!({
            "heuristic": (["price", "regret"][usize::from(eta % 2)]),
            "deposit": (["iteration-best", "best-so-far", "all", "by-task"][usize::from(deposit % 4)]),
            "local_search": search % 2 == 0, "lookahead": lookahead % 2 == 0, "backtrack": backtrack % 2 == 0,
            "weight": ([None, None, Some("tau * eta"), Some("tau / (1 + regret) * (1 + abs(slack) + sharing)")][usize::from(formula % 4)]),
        });
        let first = with(colonies().nth(colony).unwrap(), with(parts(mixes[0]), json!({"ants": 4, "iterations": 6})));
        let mut solver = by_default(&document, first);
        (0..3).for_each(|_| solver.step());
        solver.retune(Options::from_json(&parts(mixes[1])).unwrap().applied_to(solver.settings(), None).unwrap()).unwrap();
        let trace = solver.search().as_colony().unwrap().trace(0);
        for decision in trace.decisions.iter().filter(|decision| decision.chosen.is_some()) {
            prop_assert!(close(decision.prospects.iter().map(|one| one.probability).sum(), 1.0));
        }
        solver.step();
        let walk = &solver.search().round().unwrap().sample[0];
        prop_assert_eq!(trace.bill.map(|bill| bill.plan().routes), (!walk.lost).then(|| walk.routes.clone()));
        assert_sound(&document, &solver.run());
        prop_assert!(solver.check_formulas().is_ok());
    }
}
