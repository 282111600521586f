//! Tests on the reference data in `ANTLANE_REFERENCE_DIR`, which is not part of the project.

#[allow(dead_code)]
#[path = "../rust/support.rs"]
mod support;

use antlane::core::model::{Instance, InstanceFile, Outcome, Status};
use antlane::core::solve::{Algorithm, Network, Settings, Solver};
use libtest_mimic::{Arguments, Trial};
use serde_json::{Map, Value};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::Arc;
use support::*;

struct Reference {
    name: String,
    document: InstanceFile,
    answer: Value,
}

fn folder() -> Option<PathBuf> {
    std::env::var_os("ANTLANE_REFERENCE_DIR").map(PathBuf::from)
}

macro_rules! named {
($($test:ident),* $(,)?) => { [$((stringify!($test), $test as fn())),*] };
}

/// The usual harness cannot decide at run time that a test is skipped.
fn main() {
    let tests = named![
        every_colony_plan_passes_the_independent_checker,
        fitted_colonies_find_a_plan_at_once_on_the_maps_and_the_published_data,
        exact_gives_every_known_answer,
        mmas_is_at_or_near_the_optimum_over_many_seeds,
        exact_gives_every_answer_with_tariffs,
        no_bound_on_an_open_week_passes_a_known_plan,
        an_overfull_week_is_proven_so_and_loses_fewest_loads,
        exact_gives_every_answer_with_timetables,
        fitted_daco_learns_on_dated_weeks,
    ];
    let trial = |(name, test): (&str, fn())| {
        let run = move || {
            test();
            Ok(())
        };
        Trial::test(name, run).with_ignored_flag(folder().is_none())
    };
    libtest_mimic::run(&Arguments::from_args(), tests.map(trial).into()).exit()
}

fn references() -> Vec<Reference> {
    let folder = folder().unwrap();
    let optima: Map<String, Value> =
        serde_json::from_slice(&std::fs::read(folder.join("optima.json")).unwrap()).unwrap();
    optima.into_iter().map(|(name, answer)| Reference { document: load(&folder.join(&name)), name, answer }).collect()
}

impl Reference {
    /// Checks the plan with our checker and with the reference's own.
    fn assert_sound(&self, outcome: &Outcome) {
        assert_sound(&self.document, outcome);
        let Some(cost) = outcome.cost else { return };
        assert_ne!(self.answer["status"], "infeasible", "{}", self.name);
        assert!(self.answer["cost"].as_f64().is_none_or(|optimum| cost >= optimum - 1e-6), "{}", self.name);
        assert_checked(&self.name, &serde_json::to_string(outcome).unwrap());
    }
}

/// By the reference's own checker.
fn assert_checked(name: &str, result: &str) {
    let mut python = Command::new(if cfg!(windows) { "python" } else { "python3" });
    python
        .current_dir(folder().unwrap())
        .args(["check_plan.py", name, "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    let mut child = python.spawn().unwrap();
    std::io::Write::write_all(&mut child.stdin.take().unwrap(), result.as_bytes()).unwrap();
    let verdict = child.wait_with_output().unwrap();
    assert!(verdict.status.success(), "{name}: {}", String::from_utf8_lossy(&verdict.stdout));
}

fn every_colony_plan_passes_the_independent_checker() {
    for reference in references() {
        for (algorithm, lookahead) in [(Algorithm::Aco, false), (Algorithm::Daco, false), (Algorithm::Daco, true)] {
            let outcome = solver(&reference.document, algorithm, |settings| settings.lookahead = lookahead).run();
            reference.assert_sound(&outcome);
            if lookahead && reference.name.starts_with("orlib/") {
                assert!(outcome.cost.is_some(), "no punctual plan on {}", reference.name);
            }
        }
    }
}

fn fitted_colonies_find_a_plan_at_once_on_the_maps_and_the_published_data() {
    for reference in
        references().iter().filter(|each| ["instances/map", "orlib/"].iter().any(|kind| each.name.starts_with(kind)))
    {
        for algorithm in ["aco", "daco"] {
            let options = serde_json::json!({"algorithm": algorithm, "seed": 1, "iterations": 5});
            let mut solver = fitted(&reference.document, options);
            let outcome = solver.run();
            reference.assert_sound(&outcome);
            assert!(outcome.cost.is_some() && 2 * solver.totals().lost < solver.totals().ants, "{}", reference.name);
        }
    }
}

fn exact_gives_every_known_answer() {
    for reference in references() {
        let (answer, name) = (&reference.answer, &reference.name);
        let mut solver = solver(&reference.document, Algorithm::Exact, |settings| settings.time_limit = None);
        let good_enough = |solver: &Solver| match (solver.best_cost(), answer["best_known"].as_f64()) {
            (Some(cost), Some(known)) => cost <= known && cost <= 1.05 * solver.lower_bound().unwrap(),
            _ => false,
        };
        // Counted in steps, so that a slow machine passes too. These take about a minute.
        while !solver.done() && !good_enough(&solver) {
            assert!(solver.iteration() < 12_000, "{name}: {:?}", solver.outcome());
            solver.step();
        }
        let outcome = solver.outcome();
        reference.assert_sound(&outcome);
        if answer["status"] != "open" {
            assert_eq!(serde_json::to_value(outcome.status).unwrap(), answer["status"], "{name}");
            assert!(close(outcome.cost.unwrap_or(0.0), answer["cost"].as_f64().unwrap_or(0.0)), "{name}: {outcome:?}");
        }
    }
}

fn mmas_is_at_or_near_the_optimum_over_many_seeds() {
    for reference in references() {
        let Some(best) = reference.answer["cost"].as_f64().or(reference.answer["best_known"].as_f64()) else {
            continue;
        };
        let (network, document) = (network(&reference.document), &reference.document);
        let small = document.tasks.len() <= 3 && document.nodes.len() <= 30;
        let cost = |seed| {
            let mut solver = Solver::new(network.clone(), Settings::new(Algorithm::Mmas, seed)).unwrap();
            // Going on could only do better.
            while !solver.done()
                && solver.best_cost().is_none_or(|cost| cost > best * if small { 1.0 + 1e-9 } else { 1.008 })
            {
                solver.step();
            }
            assert_sound(document, &solver.outcome());
            solver.best_cost().unwrap()
        };
        let costs: Vec<_> = (1..=sweep(5, 20)).map(cost).collect();
        let (hits, mean) =
            (costs.iter().filter(|cost| close(**cost, best)).count(), costs.iter().sum::<f64>() / costs.len() as f64);
        assert!(if small { hits + 1 >= costs.len() } else { mean <= 1.01 * best }, "{}: {costs:?}", reference.name);
    }
}

/// The instances of a folder that has an `answers.json`, as networks.
fn answered(name: &str) -> Vec<(String, Arc<Network>, Value)> {
    let folder = folder().unwrap().join(name);
    let read = |name: &str| std::fs::read(folder.join(name)).unwrap();
    let answers: Map<String, Value> = serde_json::from_slice(&read("answers.json")).unwrap();
    let network = |name: &str| Network::new(Instance::new(InstanceFile::from_json(&read(name)).unwrap()).unwrap());
    answers.into_iter().map(|(name, answer)| (name.clone(), network(&name), answer)).collect()
}

/// Steps until the search ends or `enough` holds. Counted in steps, so that a slow machine passes too.
fn search(network: &Arc<Network>, leave_out: bool, enough: impl Fn(&Solver) -> bool) -> Solver {
    let settings =
        settings(Algorithm::Exact, 1, |settings| (settings.time_limit, settings.leave_out) = (None, leave_out));
    let mut solver = Solver::new(network.clone(), settings).unwrap();
    while !solver.done() && !enough(&solver) {
        assert!(solver.iteration() < 6_000, "{:?}", solver.status());
        solver.step();
    }
    solver
}

fn exact_gives_every_answer_with_tariffs() {
    let weeks = answered("weeks").into_iter().filter(|(.., answer)| answer["status"] == "optimal");
    for (name, network, answer) in answered("tariffs").into_iter().chain(weeks) {
        let outcome = search(&network, false, |_| false).outcome();
        assert!(
            outcome.status == Status::Optimal && close(outcome.cost.unwrap(), answer["cost"].as_f64().unwrap()),
            "{name}"
        );
    }
}

fn no_bound_on_an_open_week_passes_a_known_plan() {
    for (name, network, answer) in answered("weeks") {
        let Some(known) = answer["best_known"].as_f64() else { continue };
        let solver = search(&network, false, |solver| solver.iteration() == 150);
        // The answers are rounded to hundredths.
        assert!(solver.lower_bound().unwrap() <= known + 0.01, "{name}");
        assert!(solver.best_cost().unwrap() >= answer["bound"].as_f64().unwrap_or(0.0), "{name}");
    }
}

fn an_overfull_week_is_proven_so_and_loses_fewest_loads() {
    for (name, network, answer) in answered("weeks").iter().filter(|(.., answer)| answer["status"] == "infeasible") {
        assert_eq!(search(network, false, |solver| solver.status() == Status::Infeasible).status(), Status::Infeasible);
        let solver = search(network, true, |solver| solver.lower_bound().is_some());
        assert_eq!(solver.left_out().len(), answer["fewest_left_out"], "{name}");
    }
}

fn dated(name: &str) -> antlane::Instance {
    antlane::Instance::from_json(std::fs::read(folder().unwrap().join(name)).unwrap()).unwrap()
}

fn exact_gives_every_answer_with_timetables() {
    for group in ["dispatch", "dated", "ctsnd", "consignments"] {
        let answers = std::fs::read(folder().unwrap().join(group).join("answers.json")).unwrap();
        for (name, answer) in serde_json::from_slice::<Map<String, Value>>(&answers).unwrap() {
            let name = format!("{group}/{name}");
            let mut solver =
                antlane::Solver::new(&dated(&name), &antlane::Options::new().with("time_limit", 1e6)).unwrap();
            // Counted in steps, so that a slow machine passes too.
            (0..if answer["status"] == "open" { 60 } else { 3_000 }).for_each(|_| solver.step());
            let found = solver.solution();
            let Some(known) = answer["cost"].as_f64().or(answer["best_known"].as_f64()) else {
                assert!(found.why_infeasible().is_some(), "{name}");
                continue;
            };
            assert_checked(&name, &found.to_json());
            assert!(found.lower_bound().unwrap() <= known + 0.01, "{name}");
            assert!(
                answer["status"] == "open" || (found.is_optimal() && close(found.cost().unwrap(), known)),
                "{name}"
            );
        }
    }
}

fn fitted_daco_learns_on_dated_weeks() {
    for name in ["dated/dated-n12-m15.json", "dated/dated-n25-m40.json", "dated/fortnight.json"] {
        let options =
            antlane::Options::new().with("algorithm", "daco").with("fit", true).with("seed", 1).with("iterations", 100);
        let [fitted, blind] = [options.clone(), options.with("alpha", 0)]
            .map(|options| antlane::Solver::new(&dated(name), &options).unwrap().run());
        assert_checked(name, &fitted.to_json());
        assert!(fitted.cost() < blind.cost(), "{name}");
    }
}
