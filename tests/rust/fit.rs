//! Fitted settings and backtracking.

use crate::support::*;
use antlane::core::format::json;
use antlane::core::model::{InstanceFile, PerTask, Status};
use antlane::core::solve::Algorithm::{Aco, Daco, Exact, Ga};
use antlane::core::solve::{Algorithm, Solver, Walk};
use antlane::core::study::Timeline;
use proptest::prelude::*;
use serde_json::json;

fn scale(value: &mut PerTask, by: f64) {
    match value {
        PerTask::All(figure) => figure.iter_mut().for_each(|figure| *figure *= by),
        PerTask::Each(figures) => figures.values_mut().flatten().for_each(|figure| *figure *= by),
    }
}

fn in_other_units(document: &InstanceFile, money: f64, time: f64) -> InstanceFile {
    let mut document = document.clone();
    for edge in &mut document.edges {
        edge.cost.iter_mut().for_each(|value| scale(value, money));
        edge.time.iter_mut().for_each(|value| scale(value, time));
    }
    for node in &mut document.nodes {
        node.cost.iter_mut().for_each(|value| scale(value, money));
        node.time.iter_mut().for_each(|value| scale(value, time));
    }
    document.tasks.iter_mut().flat_map(|task| &mut task.deadline).for_each(|deadline| *deadline *= time);
    document
}

/// The best plan's edges, and the last iteration's walks.
fn course(document: &InstanceFile, algorithm: Algorithm, iterations: u32) -> (Vec<Vec<String>>, Vec<Walk>) {
    let mut solver = fitted(document, json!({"algorithm": algorithm, "seed": 3, "ants": 20, "iterations": iterations}));
    let routes: Vec<_> = solver.run().routes.into_iter().map(|route| route.edges).collect();
    (routes, solver.search().round().unwrap().sample.clone())
}

#[test]
fn another_currency_or_unit_of_time_gives_the_same_run() {
    for document in [example("six-loads"), example("staged-15"), case("free-edges")] {
        for algorithm in [Aco, Daco, Ga] {
            for (money, time) in [(1024.0, 1.0), (1.0, 1024.0)] {
                let other = in_other_units(&document, money, time);
                assert_eq!(course(&document, algorithm, 60), course(&other, algorithm, 60), "{algorithm:?}");
            }
        }
    }
}

#[test]
fn a_setting_that_is_given_wins() {
    let document = example("six-loads");
    let plain = fitted(&document, json!({"algorithm": "daco", "seed": 1})).settings().clone();
    assert!(plain.lookahead && plain.backtrack && plain.q > 300.0);
    let given = fitted(&document, json!({"algorithm": "daco", "seed": 1, "q": 2, "backtrack": false}));
    let mut expected = plain;
    (expected.q, expected.backtrack) = (2.0, false);
    assert_eq!(given.settings(), &expected);
}

#[test]
fn a_fitted_colony_learns() {
    let document = example("six-loads");
    let optimum = solver(&document, Exact, |settings| settings.time_limit = None).run().cost.unwrap();
    let gap = |options| fitted(&document, options).run().cost.unwrap() / optimum - 1.0;
    let (learning, blind) =
        (gap(json!({"algorithm": "daco", "seed": 1})), gap(json!({"algorithm": "daco", "seed": 1, "alpha": 0})));
    assert!(learning < 0.1 && learning < 0.4 * blind, "{learning} against {blind}");
}

#[test]
fn each_textbook_colony_beats_its_own_run_without_pheromone() {
    let document = example("six-loads");
    let optimum = solver(&document, Exact, |settings| settings.time_limit = None).run().cost.unwrap();
    // With η from regret the ants do much better without pheromone, so less is left for it to gain.
    for (heuristic, share) in [("price", 0.5), ("regret", 0.75)] {
        for colony in ["ant-system", "elitist", "rank", "max-min", "acs"] {
            let mut options = json!({"algorithm": "aco", "colony": colony, "seed": 1, "heuristic": heuristic});
            let learning = fitted(&document, options.clone()).run().cost.unwrap() / optimum - 1.0;
            options["alpha"] = json!(0);
            let blind = fitted(&document, options).run().cost.unwrap() / optimum - 1.0;
            assert!(learning < share * blind, "{colony}, {heuristic}: {learning} against {blind}");
        }
    }
}

#[test]
fn the_genetic_algorithm_gets_a_penalty_in_scale() {
    let dear = in_other_units(&example("staged-30"), 100.0, 1.0);
    for seed in 1..=10 {
        let options = json!({"algorithm": "ga", "seed": seed, "ants": 100, "iterations": 30});
        assert_eq!(fitted(&dear, options).run().status, Status::Feasible);
    }
}

#[test]
fn an_ant_steps_back_out_of_a_dead_end_and_its_trace_shows_that() {
    let document = case("dead-end-lure");
    assert_eq!(solver(&document, Aco, |_| {}).run().status, Status::NotFound);
    let mut solver = solver(&document, Aco, |settings| settings.backtrack = true);
    let trace = solver.search().as_colony().unwrap().trace(0);
    let back = trace.decisions.iter().position(|decision| decision.chosen.is_none()).unwrap();
    let (before, after) = (&trace.decisions[back - 1], &trace.decisions[back + 1]);
    assert_eq!((before.node, before.time), (after.node, after.time));
    let ruled_out = after.prospects.iter().find(|prospect| Some(prospect.arc) == before.chosen).unwrap();
    assert_eq!((ruled_out.bar.is_some(), ruled_out.probability), (true, 0.0));
    solver.step();
    assert_eq!(trace.bill.unwrap().plan().routes, solver.search().round().unwrap().sample[0].routes);
    let outcome = solver.run();
    assert_eq!((outcome.cost, outcome.lost_ants), (Some(1400.0), Some(0)));
}

#[test]
fn a_node_reached_too_late_is_tried_again_by_a_faster_edge() {
    // `first` fills the quick way on, so `second` must reach m early enough for the slow one.
    let document = json::parse(
        r#"{"format": "antlane/1", "nodes": [{"id": "s"}, {"id": "m"}, {"id": "t"}],
            "edges": [{"id": "crawl", "from": "s", "to": "m", "cost": 1, "time": 8},
                      {"id": "dash", "from": "s", "to": "m", "cost": 1000, "time": 1},
                      {"id": "quick", "from": "m", "to": "t", "cost": 1, "time": 1, "capacity": 1},
                      {"id": "slow", "from": "m", "to": "t", "cost": {"first": null, "second": 1}, "time": 8}],
            "tasks": [{"id": "first", "from": "m", "to": "t", "demand": 1},
                      {"id": "second", "from": "s", "to": "t", "demand": 1, "deadline": 10}]}"#,
    );
    let outcome =
        solver(&document.unwrap(), Aco, |settings| (settings.lookahead, settings.backtrack) = (true, true)).run();
    assert_eq!((outcome.cost, outcome.lost_ants), (Some(1002.0), Some(0)));
}

#[test]
fn a_fitted_run_rewinds_to_the_same_ants() {
    let options = json!({"algorithm": "daco", "seed": 2, "ants": 30});
    let mut timeline = Timeline::new(fitted(&example("six-loads"), options), 0);
    let walks = |solver: &Solver| solver.search().round().unwrap().sample.clone();
    (0..11).for_each(|_| timeline.step());
    let first = walks(timeline.solver());
    (0..20).for_each(|_| timeline.step());
    while !timeline.seek(11) {}
    assert_eq!(walks(timeline.solver()), first);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn fitted_plans_are_sound_and_a_lone_task_is_never_lost(mut document in small_instance(), alone: bool) {
        if alone {
            // The others weigh nothing, and so are in nobody's way.
            document.tasks.iter_mut().for_each(|task| task.demand = None);
        }
        let outcome = fitted(&document, json!({"algorithm": "daco", "seed": 1, "ants": 8, "iterations": 4})).run();
        assert_sound(&document, &outcome);
        prop_assert!(!alone || outcome.status == Status::Infeasible || outcome.lost_ants == Some(0));
        prop_assert_eq!(course(&document, Daco, 4), course(&in_other_units(&document, 1024.0, 1024.0), Daco, 4));
    }
}
