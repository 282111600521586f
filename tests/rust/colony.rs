use crate::support::*;
use antlane::core::model::{InstanceFile, PerTask, Status};
use antlane::core::solve::Algorithm::{Aco, Daco};
use antlane::core::solve::{Deposit, Layer, Settings, Solver};
use proptest::prelude::*;

fn pheromone(solver: &Solver, task: usize) -> Vec<f64> {
    solver.layer(Layer::Pheromone, Some(task)).unwrap().into_iter().map(f64::exp).collect()
}

#[track_caller]
fn assert_probabilities_hold(solver: &Solver) {
    for ant in 0..5 {
        for decision in solver.search().as_colony().unwrap().trace(ant).decisions {
            let chances: Vec<_> = decision.prospects.iter().map(|prospect| prospect.probability).collect();
            let has_candidate = decision.prospects.iter().any(|prospect| prospect.bar.is_none());
            assert_eq!(decision.chosen.is_some(), has_candidate);
            assert!(chances.iter().all(|chance| (0.0..=1.0).contains(chance)), "{chances:?}");
            assert!(!has_candidate || close(chances.iter().sum(), 1.0), "{chances:?}");
            for prospect in decision.prospects.iter().filter(|prospect| prospect.bar.is_none()) {
                let by_formula = (prospect.log_weight - decision.log_total.unwrap()).exp();
                assert!((prospect.probability - by_formula).abs() < 1e-7, "{decision:?}");
            }
        }
    }
}

#[test]
fn daco_with_no_brake_is_aco_draw_for_draw() {
    let document = example("staged-15");
    let (mut aco, mut daco) =
        (solver(&document, Aco, |_| {}), solver(&document, Daco, |settings| settings.delta = 0.0));
    let mut braked = solver(&document, Daco, |_| {});
    while !aco.done() {
        [&mut aco, &mut daco, &mut braked].into_iter().for_each(Solver::step);
        let (ours, theirs) = (aco.search().round().unwrap(), daco.search().round().unwrap());
        assert_eq!((ours.stats, &ours.sample), (theirs.stats, &theirs.sample));
    }
    assert_ne!(aco.totals(), braked.totals());
}

#[test]
fn pheromone_evaporates_everywhere_and_the_fittest_ant_deposits() {
    let mut solver = solver(&example("staged-7"), Aco, |_| {});
    let mut expected = pheromone(&solver, 1);
    for _ in 0..5 {
        solver.step();
        let round = solver.search().round().unwrap();
        expected.iter_mut().for_each(|tau| *tau *= 0.9);
        for &arc in &round.fittest.as_ref().unwrap().routes[1] {
            expected[arc as usize] += 2.0 / round.stats.best_fitness.unwrap();
        }
    }
    let found = pheromone(&solver, 1);
    assert!(found.iter().zip(&expected).all(|(found, expected)| found.is_nan() || close(*found, *expected)));
    assert!(found.iter().filter(|tau| close(**tau, 0.3 * 0.9_f64.powi(5))).count() > 10, "unused edges evaporate too");
}

#[test]
fn the_deposit_option_says_who_lays_pheromone() {
    // One edge and one plan, of fitness 200.
    let after_one_iteration = |deposit| {
        let mut solver = solver(&case("discount-floor"), Aco, |settings| settings.deposit = deposit);
        solver.step();
        pheromone(&solver, 0)[0]
    };
    assert!(close(after_one_iteration(Deposit::IterationBest), 0.27 + 0.01));
    assert!(close(after_one_iteration(Deposit::BestSoFar), 0.27 + 0.01));
    assert!(close(after_one_iteration(Deposit::All), 0.27 + 100.0 * 0.01));
}

#[test]
fn probabilities_survive_awkward_figures_and_long_runs() {
    let extremes: [fn(&mut Settings); 5] = [
        |_| {},
        |settings| settings.beta = 10.0,
        |settings| (settings.alpha, settings.beta) = (1000.0, 1000.0),
        |settings| (settings.rho, settings.deposit) = (0.0, Deposit::All),
        |settings| (settings.alpha, settings.beta, settings.q, settings.rho) = (0.0, 0.0, 0.0, 1.0),
    ];
    for document in [case("free-edges"), case("huge-prices"), case("dead-end-lure"), example("staged-7")] {
        for extreme in extremes {
            let mut solver = solver(&document, Daco, extreme);
            assert_probabilities_hold(&solver);
            assert_sound(&document, &solver.run());
            assert_probabilities_hold(&solver);
        }
        let mut solver =
            solver(&document, Daco, |settings| (settings.iterations, settings.ants, settings.beta) = (20_000, 5, 10.0));
        assert_sound(&document, &solver.run());
        assert_probabilities_hold(&solver);
    }
}

#[test]
fn an_ant_takes_a_faint_edge_when_the_bright_one_is_full() {
    let mut document = case("capacity-splits-tasks");
    document.edges[1].cost = Some(1e200.into());
    assert_eq!(solver(&document, Aco, |_| {}).run().lost_ants, Some(0));
}

#[test]
fn lost_ants_are_counted_and_look_ahead_saves_them() {
    let blind = solver(&case("dead-end-lure"), Aco, |_| {}).run();
    assert_eq!((blind.status, blind.lost_ants), (Status::NotFound, Some(3000)));
    let careful = solver(&case("dead-end-lure"), Aco, |settings| settings.lookahead = true).run();
    assert_eq!((careful.cost, careful.lost_ants), (Some(1400.0), Some(0)));
}

#[test]
fn a_late_plan_has_a_penalty_and_is_never_the_result() {
    let mut solver = solver(&case("infeasible-deadline"), Daco, |_| {});
    assert_eq!(solver.run().cost, None);
    assert_eq!(solver.search().round().unwrap().stats.best_fitness, Some(10.0 + 10.0 * 1.0));
}

#[test]
fn a_deadline_met_exactly_is_met() {
    let mut document = case("deadline-met-exactly");
    document.edges.pop();
    assert_eq!(solver(&document, Aco, |settings| settings.lookahead = true).run().cost, Some(2.0));
}

#[test]
fn mean_costs_are_within_two_percent_of_a_plain_implementation() {
    type Row = (&'static str, u64, fn(&mut Settings), [f64; 2]);
    let rows: [Row; 3] = [
        ("staged-7", sweep(50, 200), |_| {}, [198.4, 198.0]),
        ("staged-15", sweep(40, 200), |settings| (settings.ants, settings.iterations) = (200, 50), [301.5, 292.3]),
        (
            "staged-30",
            sweep(20, 100),
            |s| (s.ants, s.iterations, s.initial_pheromone, s.rho, s.q, s.beta) = (300, 75, 0.9, 0.95, 1.0, 10.0),
            [598.4, 556.7],
        ),
    ];
    for (name, runs, row, means) in rows {
        let network = network(&example(name));
        for (algorithm, expected) in [Aco, Daco].into_iter().zip(means) {
            let run = |seed| Solver::new(network.clone(), settings(algorithm, seed, row)).unwrap().run().cost;
            let costs: Vec<_> = (1..=runs).filter_map(run).collect();
            let mean = costs.iter().sum::<f64>() / costs.len() as f64;
            println!("{name} {algorithm:?}: {mean:.1} over {} runs with a plan", costs.len());
            assert!((mean / expected - 1.0).abs() < 0.02, "{name} {algorithm:?}: {mean}");
        }
    }
}

#[test]
fn a_change_of_settings_takes_effect_in_mid_run() {
    let changes: [fn(&mut Settings); 4] = [|s| s.alpha = 1.0, |s| s.beta = 0.5, |s| s.rho = 0.2, |s| s.delta = 500.0];
    for change in changes {
        let mut steady = solver(&example("staged-7"), Daco, |settings| settings.iterations = 8);
        (0..5).for_each(|_| steady.step());
        let (mut changed, mut settings) = (steady.clone(), steady.settings().clone());
        change(&mut settings);
        changed.retune(settings).unwrap();
        assert_eq!(format!("{:?}", pheromone(&changed, 0)), format!("{:?}", pheromone(&steady, 0)));
        steady.run();
        changed.run();
        assert_ne!(changed.search().round().unwrap().stats, steady.search().round().unwrap().stats);
    }
}

#[test]
fn changing_an_edge_keeps_the_pheromone_and_checks_the_best_plan_again() {
    let document = example("staged-7");
    let mut solver = solver(&document, Daco, |_| {});
    let before = solver.run();
    let used = document.edges.iter().position(|edge| edge.id == before.routes[0].edges[0]).unwrap();
    let adapted = |change: &dyn Fn(&mut InstanceFile)| {
        let (mut document, mut copy) = (document.clone(), solver.clone());
        change(&mut document);
        copy.adapt(network(&document), settings(Daco, 1, |settings| settings.iterations = 60)).unwrap();
        (document, copy)
    };

    let (dearer, repriced) = adapted(&|document| document.edges[used].cost = Some(PerTask::from(500.0)));
    assert!(repriced.best_cost() > before.cost);
    assert_sound(&dearer, &repriced.outcome());
    assert_eq!(pheromone(&repriced, 0)[2 * used], pheromone(&solver, 0)[2 * used]);

    let (closed, mut rerouted) = adapted(&|document| document.edges[used].closed = true);
    assert_eq!(rerouted.best_cost(), None);
    assert!(rerouted.run().cost.is_some());
    assert_sound(&closed, &rerouted.outcome());
}

#[test]
fn traced_probabilities_match_the_frequencies_of_real_draws() {
    let mut solver = solver(&example("staged-7"), Daco, |settings| (settings.ants, settings.alpha) = (10_000, 2.0));
    (0..3).for_each(|_| solver.step());
    let first = solver.search().as_colony().unwrap().trace(0).decisions.remove(0);
    solver.step();
    assert_eq!(solver.search().round().unwrap().stats.lost, 0, "traffic counts only finished plans");
    let traffic = solver.layer(Layer::Traffic, Some(0)).unwrap();
    for prospect in first.prospects.iter().filter(|prospect| prospect.bar.is_none()) {
        let (chance, seen) = (prospect.probability, traffic[prospect.arc as usize] / 10_000.0);
        assert!((chance - seen).abs() <= 4.0 * (chance * (1.0 - chance) / 10_000.0).sqrt(), "{chance} against {seen}");
    }
}

#[test]
fn a_traced_run_equals_an_untraced_one_and_shows_the_real_ant() {
    let [mut traced, mut plain] = [(); 2].map(|()| solver(&example("staged-15"), Daco, |_| {}));
    while !traced.done() {
        let trace = traced.search().as_colony().unwrap().trace(7);
        traced.step();
        let taken: Vec<_> = trace.decisions.iter().filter_map(|decision| decision.chosen).collect();
        assert_eq!(taken, traced.search().round().unwrap().sample[7].routes.concat());
        let layer = |task| traced.layer(Layer::Pheromone, Some(task)).unwrap();
        assert!(trace.changes.iter().all(|change| layer(change.task)[change.arc as usize] == change.after));
    }
    assert_eq!(traced.outcome(), plain.run());
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_plan_passes_the_checker(document in small_instance(), lookahead: bool, deposit in 0..3usize) {
        let deposit = [Deposit::IterationBest, Deposit::BestSoFar, Deposit::All][deposit];
        let mut solver = solver(&document, Daco, |s| (s.ants, s.iterations, s.lookahead, s.deposit) = (10, 5, lookahead, deposit));
        assert_sound(&document, &solver.run());
        assert_probabilities_hold(&solver);
        prop_assert!(!lookahead || solver.totals().late == 0);
    }
}
