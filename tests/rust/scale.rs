//! Instances with more pairs of edge and task than a colony takes.

use crate::support::*;
use antlane::core::model::{Instance, InstanceFile, Status};
use antlane::core::solve::{Algorithm, Network, Solver};
use serde_json::{Value, json};

const TASKS: usize = 300;
const EDGES: usize = 9_000;

/// Tasks of weight 2 from A to B. Edge i costs 10 + i for each unit of weight, and `lane` adds to it.
fn network(lane: impl Fn(usize) -> Value) -> std::sync::Arc<Network> {
    let edge = |place: usize| {
        let mut edge = json!({"id": format!("e{place}"), "from": "A", "to": "B", "tariff": [{"rate": 10 + place}]});
        edge.as_object_mut().unwrap().extend(lane(place).as_object().cloned().unwrap());
        edge
    };
    let task = |place| json!({"id": format!("t{place}"), "from": "A", "to": "B", "demand": 2, "deadline": 10});
    let file = json!({
        "format": "antlane/2",
        "nodes": [{"id": "A"}, {"id": "B"}],
        "edges": (0..EDGES).map(edge).collect::<Vec<_>>(),
        "tasks": (0..TASKS).map(task).collect::<Vec<_>>(),
    });
    Network::new(Instance::new(InstanceFile::from_json(file.to_string().as_bytes()).unwrap()).unwrap())
}

fn searched(network: std::sync::Arc<Network>, steps: u32) -> Solver {
    let mut solver =
        Solver::new(network, settings(Algorithm::Exact, 0, |settings| settings.time_limit = None)).unwrap();
    (0..steps).for_each(|_| solver.step());
    solver
}

#[test]
fn one_whose_tasks_can_use_few_edges_is_proven_and_the_colonies_name_their_limit() {
    let network = network(|place| json!({"time": if (5..7).contains(&place) { 10 } else { 11 }, "capacity": 400}));
    let refusal = Solver::new(network.clone(), settings(Algorithm::Daco, 1, |_| {})).err().unwrap().to_string();
    assert!(refusal.contains("2,700,000 edge-task pairs; the limit is 2,000,000") && refusal.contains("exact"));
    let outcome = searched(network, 2_000).outcome();
    assert_eq!((outcome.status, outcome.cost), (Status::Optimal, Some(2.0 * (200.0 * 15.0 + 100.0 * 16.0))));
}

#[test]
fn one_that_is_searched_in_part_has_a_bound_for_the_whole() {
    let outcome = searched(network(|place| json!({"capacity": if place == 0 { 400 } else { 600 }})), 2).outcome();
    assert_eq!((outcome.status, outcome.cost), (Status::Feasible, Some(2.0 * (200.0 * 10.0 + 100.0 * 11.0))));
    assert!(close(outcome.lower_bound.unwrap(), 2.0 * 300.0 * 10.0));
}
