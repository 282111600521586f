use super::*;
use crate::core::format::json;
use crate::core::model::Instance;
use crate::core::solve::{Algorithm, Method, Textbook};

/// Two candidates with τ = (0.4, 0.2), prices (20, 10) and q = (2, 18), in iteration 3 of 10 ants.
fn worked_example(algorithm: Algorithm) -> Colony {
    let document = json::parse(
        r#"{"format": "antlane/1", "nodes": [{"id": "s"}, {"id": "t"}], "tasks": [{"id": "a", "from": "s", "to": "t"}],
            "edges": [{"id": "dear", "from": "s", "to": "t", "cost": 20}, {"id": "cheap", "from": "s", "to": "t", "cost": 10}]}"#,
    );
    let settings = Settings { alpha: 1.0, beta: 2.0, ants: 10, initial_pheromone: 0.2, ..Settings::new(algorithm, 1) };
    let mut colony = Colony::new(Network::new(Instance::new(document.unwrap()).unwrap()), settings);
    colony.memory.pheromone.deposit(0, 0, 0.2_f64.ln());
    colony.memory.visits = vec![2.0, 0.0, 18.0, 0.0];
    colony.memory.iteration = 2;
    colony
}

fn assert_prospects(colony: &Colony, figure: fn(&Prospect) -> f64, expected: [f64; 2]) {
    let found: Vec<_> = colony.trace(0).decisions[0].prospects.iter().map(figure).collect();
    assert!(found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-12), "{found:?}");
}

#[test]
fn aco_gives_the_worked_example() {
    assert_prospects(&worked_example(Algorithm::Aco), |prospect| prospect.probability, [1.0 / 3.0, 2.0 / 3.0]);
}

#[test]
fn daco_gives_the_worked_example() {
    let colony = worked_example(Algorithm::Daco);
    assert_prospects(&colony, |prospect| prospect.gamma, [1.0 / 2.0, 1.0 / 19.0]);
    assert_prospects(&colony, |prospect| prospect.probability, [19.0 / 23.0, 4.0 / 23.0]);
    assert!((colony.probabilities(0, 0)[0] - 19.0 / 23.0).abs() < 1e-12);
}

/// One task, and edges that cost 10, 20 and 40. Q is 40, so a plan's Q/F is 4, 2 or 1. τ starts at 1, and half is kept.
fn textbook(colony: Textbook, ants: u32) -> Colony {
    let edges =
        [10, 20, 40].map(|cost| format!(r#"{{"id": "e{cost}", "from": "s", "to": "t", "cost": {cost}}}"#)).join(",");
    let document = json::parse(&format!(
        r#"{{"format": "antlane/1", "nodes": [{{"id": "s"}}, {{"id": "t"}}], "tasks": [{{"id": "a", "from": "s", "to": "t"}}], "edges": [{edges}]}}"#
    ));
    let book = Settings::of(Method::of(Algorithm::Aco, Some(colony)), 1);
    let settings = Settings { ants, q: 40.0, initial_pheromone: 1.0, rho: 0.5, beta: 1.0, ..book };
    Colony::new(Network::new(Instance::new(document.unwrap()).unwrap()), settings)
}

/// An iteration whose ants take these edges. Gives each edge's τ after it.
fn after(colony: &mut Colony, edges: &[u32]) -> [f64; 3] {
    colony.round.begin();
    colony.ranking.clear();
    for &edge in edges {
        let cost = f64::from(10 << edge);
        colony.ant.routes = vec![vec![2 * edge]];
        colony.record(Score { cost, lateness: 0.0 }, cost);
    }
    colony.round.end();
    colony.learn();
    [0, 2, 4].map(|arc| (colony.memory.pheromone.log(0, arc).exp() * 1e9).round() / 1e9)
}

#[test]
fn in_ant_system_every_ant_deposits() {
    assert_eq!(after(&mut textbook(Textbook::AntSystem, 3), &[0, 1, 1]), [0.5 + 4.0, 0.5 + 2.0 + 2.0, 0.5]);
}

#[test]
fn in_the_elitist_colony_the_best_plan_so_far_counts_once_more_for_each_ant() {
    let mut colony = textbook(Textbook::Elitist, 2);
    assert_eq!(after(&mut colony, &[0, 1]), [0.5 + 4.0 + 2.0 * 4.0, 0.5 + 2.0, 0.5]);
    assert_eq!(after(&mut colony, &[2, 2]), [6.25 + 2.0 * 4.0, 1.25, 0.25 + 1.0 + 1.0]);
}

#[test]
fn in_the_rank_based_colony_five_ants_deposit_by_rank() {
    let tau = after(&mut textbook(Textbook::Rank, 7), &[2, 1, 2, 0, 1, 2, 2]);
    assert_eq!(tau, [0.5 + (5.0 + 6.0) * 4.0, 0.5 + (4.0 + 3.0) * 2.0, 0.5 + (2.0 + 1.0) * 1.0]);
}

#[test]
fn max_min_starts_at_the_top_stays_in_bounds_and_starts_again() {
    // τmax = 40 / (0.5 · 10) = 8, and with two nodes τmin is a quarter of that.
    let mut colony = textbook(Textbook::MaxMin, 2);
    assert_eq!(after(&mut colony, &[0, 1]), [8.0, 4.0, 4.0]);
    assert_eq!(after(&mut colony, &[1, 2]), [4.0, 2.0 + 2.0, 2.0]);
    assert_eq!(after(&mut colony, &[2, 2]), [2.0, 2.0, 2.0]);
    let later: Vec<_> = (0..23).map(|_| after(&mut colony, &[0, 0])[2]).collect();
    assert_eq!(later, [&[2.0; 22][..], &[4.0]].concat());
}

#[test]
fn ant_colony_system_is_greedy_wears_each_step_and_rewards_only_the_best_plan() {
    let mut colony = textbook(Textbook::Acs, 1);
    let chances = [0.9 + 0.1 * 4.0 / 7.0, 0.1 * 2.0 / 7.0, 0.1 / 7.0];
    let traced: Vec<_> = colony.trace(0).decisions[0].prospects.iter().map(|prospect| prospect.probability).collect();
    for found in [traced, colony.probabilities(0, 0)] {
        assert!(found.iter().zip(chances).all(|(found, chance)| (found - chance).abs() < 1e-12), "{found:?}");
    }
    assert_eq!(after(&mut colony, &[0]), [0.5 + 0.5 * 4.0, 1.0, 1.0]);
    colony.forage::<false>(Deadline(None), |_, _, _| {});
    assert_eq!(colony.ant.routes, [[0]]);
    // Worn to 0.9 · 2.5 + 0.1 · 1 = 2.35.
    assert_eq!(after(&mut colony, &[]), [3.175, 1.0, 1.0]);
}
