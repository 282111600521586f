use crate::support::*;
use antlane::core::model::Status;
use antlane::core::solve::{Algorithm, Options};
use antlane::core::study::{Recipe, Summary, Topology, Trial, generate, shared_options};
use proptest::prelude::*;

#[test]
fn a_summary_is_over_the_runs_with_a_plan() {
    let trial = |early, cost| Trial { seed: 0, cost, seconds: 2.0, curve: vec![(1, None), (2, early), (3, cost)] };
    let trials = [
        trial(Some(14.0), Some(10.0)),
        trial(None, None),
        trial(Some(20.0), Some(12.0)),
        trial(Some(14.0), Some(14.0)),
    ];
    let row = Summary::new(Algorithm::Aco, &trials, Some(10.0));
    assert_eq!([row.best, row.worst, row.mean, row.std_dev, row.gap], [10.0, 14.0, 12.0, 2.0, 0.2].map(Some));
    assert_eq!((row.runs, row.runs_with_plan, row.runs_at_optimum, row.seconds), (4, 3, Some(1), 2.0));
    assert_eq!(row.curve, [(2, 16.0), (3, 12.0)]);
    assert_eq!(Summary::new(Algorithm::Aco, &trials[1..2], Some(10.0)).mean, None);
}

#[test]
fn the_papers_settings_reach_mmas_only_when_it_runs_alone() {
    let options = Options { alpha: Some(7.0), ..Options::default() };
    let alphas = |algorithms| {
        shared_options(algorithms, &options)
            .unwrap()
            .iter()
            .map(|own| own.settings().unwrap().alpha)
            .collect::<Vec<_>>()
    };
    assert_eq!(alphas(&[Algorithm::Daco, Algorithm::Mmas]), [7.0, 1.0]);
    assert_eq!(alphas(&[Algorithm::Mmas]), [7.0]);
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn a_generated_instance_has_a_plan(nodes in 2..40u32, tasks in 1..7u32, providers in 1..4u32, staged: bool, spread: bool, tight: bool, seed: u32) {
        let (shape, slack) = (if staged { Topology::Staged } else { Topology::Map }, if tight { 0.0 } else { 0.4 });
        let recipe = Recipe { shape, nodes: nodes.into(), tasks: tasks.into(), providers: providers.into(), slack, spread, seed: Some(seed.into()) };
        let document = generate(&recipe).unwrap();
        prop_assert_eq!((document.nodes.len(), document.tasks.len()), (nodes as usize, tasks as usize));
        prop_assert_eq!(&document, &generate(&recipe).unwrap());
        let mut solver = solver(&document, Algorithm::Exact, |settings| settings.time_limit = None);
        while solver.status() == Status::NotFound {
            solver.step();
        }
        prop_assert!(solver.best_cost().is_some());
    }
}

#[test]
fn a_recipe_past_a_limit_is_refused() {
    let refusal = |nodes, tasks| generate(&Recipe { nodes, tasks, ..Recipe::default() }).unwrap_err().to_string();
    assert!(refusal(5001.0, 3.0).contains("nodes: 5001 is out of range"));
    assert!(refusal(5000.0, 200.0).contains("the limit is 2,000,000"));
}
