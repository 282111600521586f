use antlane::core::model::{Discount, Edge, Instance, InstanceFile, Node, Outcome, PerTask, Provider, Task};
use antlane::core::solve::methods::METHODS;
use antlane::core::solve::{Algorithm, Network, Options, Settings, Solver};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn load(path: &Path) -> InstanceFile {
    InstanceFile::from_json(&std::fs::read(path).unwrap()).unwrap()
}

pub fn example(name: &str) -> InstanceFile {
    load(&project(&format!("examples/{name}.json")))
}

pub fn case(name: &str) -> InstanceFile {
    load(&project(&format!("tests/cases/{name}.json")))
}

pub fn network(document: &InstanceFile) -> Arc<Network> {
    Network::new(Instance::new(document.clone()).unwrap())
}

/// Lists every algorithm once. The textbook colonies are kinds of one of them.
pub fn algorithms() -> Vec<Algorithm> {
    METHODS.iter().filter(|method| method.colony.is_none()).map(|method| method.algorithm).collect()
}

pub fn settings(algorithm: Algorithm, seed: u64, change: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings::new(algorithm, seed);
    change(&mut settings);
    settings
}

pub fn solver(document: &InstanceFile, algorithm: Algorithm, change: impl FnOnce(&mut Settings)) -> Solver {
    Solver::new(network(document), settings(algorithm, 1, change)).unwrap()
}

pub fn fitted(document: &InstanceFile, options: serde_json::Value) -> Solver {
    let (mut options, network) = (Options::from_json(&options).unwrap(), network(document));
    options.fit = Some(true);
    Solver::new(network.clone(), options.settings_for(&network).unwrap()).unwrap()
}

/// The JSON text as data, with the format that is written today in place of its own.
pub fn in_newest_format(text: &[u8]) -> serde_json::Value {
    let mut data: serde_json::Value = serde_json::from_slice(text).unwrap();
    data["format"] = "antlane/4".into();
    data
}

pub fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.abs().max(b.abs()).max(1.0)
}

#[track_caller]
pub fn assert_sound(document: &InstanceFile, outcome: &Outcome) {
    if outcome.cost.is_some() {
        assert_eq!(document.check(&outcome.routes, &[], outcome.cost).broken, [], "{:?}", document.name);
    } else {
        assert_eq!(outcome.routes, []);
    }
}

/// Chooses the size of a sweep over seeds: a quick sample as a rule, and the full sweep if `ANTLANE_CASES` is set.
pub fn sweep<T>(quick: T, full: T) -> T {
    if std::env::var_os("ANTLANE_CASES").is_some() { full } else { quick }
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2013), failure_persistence: None, ..Config::default() }
}

fn figure() -> impl Strategy<Value = f64> {
    prop_oneof![1 => Just(0.0), 5 => (1..40u32).prop_map(f64::from), 2 => 0.0..40.0]
}

fn discount(chance: f64) -> impl Strategy<Value = Option<Discount>> {
    let share = || prop_oneof![(0..=10u32).prop_map(|tenths| f64::from(tenths) / 10.0), 0.0..1.0];
    prop::option::weighted(chance, (share(), share()).prop_map(|(rate, floor)| Discount { rate, floor }))
}

fn per_task(tasks: usize, carried: f64) -> impl Strategy<Value = PerTask> {
    let one = (figure(), 0.0..1.0).prop_map(move |(figure, draw)| (draw < carried).then_some(figure));
    let each = prop::collection::vec(one, tasks).prop_map(|figures| {
        PerTask::Each(figures.into_iter().enumerate().map(|(task, figure)| (format!("t{task}"), figure)).collect())
    });
    prop_oneof![figure().prop_map(PerTask::from), each]
}

/// Small instances with nulls, two-way edges, loops, every kind of discount, and zero and fractional figures.
pub fn small_instance() -> impl Strategy<Value = InstanceFile> {
    (2..=5usize, 1..=3usize).prop_flat_map(|(nodes, tasks)| {
        let maybe = |chance, range: std::ops::Range<u32>| prop::option::weighted(chance, range.prop_map(f64::from));
        let node = (prop::option::of(per_task(tasks, 1.0)), maybe(0.3, 0..5));
        let terms = (per_task(tasks, 0.85), per_task(tasks, 1.0), maybe(0.6, 3..14), maybe(0.4, 2..9), discount(0.15));
        let edge = (0..nodes, 0..nodes, prop::bool::weighted(0.6), prop::option::of(0..2u8), terms);
        let task =
            (0..nodes, 1..nodes, prop::bool::weighted(0.6), maybe(0.8, 1..7), maybe(0.4, 1..5), maybe(0.6, 15..80));
        let lists = (
            prop::collection::vec(node, nodes),
            prop::collection::vec(edge, nodes + 2..=11),
            prop::collection::vec(task, tasks),
        );
        (lists, discount(0.8), discount(0.5)).prop_map(move |((node_terms, edges, tasks), overall, first_provider)| {
            let name = |node: usize| format!("n{}", node % nodes);
            let node = |(index, (cost, time)): (usize, (_, Option<f64>))| Node {
                id: name(index),
                cost,
                time: time.map(PerTask::from),
                ..Node::default()
            };
            let edges = edges.into_iter().enumerate().map(|(index, (from, to, two_way, provider, terms))| {
                let (cost, time, capacity, reputation, discount) = terms;
                let (id, provider) = (format!("e{index}"), provider.map(|provider| format!("p{provider}")));
                Edge {
                    id,
                    from: name(from),
                    to: name(to),
                    two_way,
                    provider,
                    cost: Some(cost),
                    time: Some(time),
                    capacity,
                    reputation,
                    discount,
                    ..Edge::default()
                }
            });
            let tasks = tasks.into_iter().enumerate().map(
                |(index, (from, onward, usual_ends, demand, min_reputation, deadline))| {
                    let (from, to) = if usual_ends { (0, nodes - 1) } else { (from, from + onward) };
                    Task {
                        id: format!("t{index}"),
                        from: name(from),
                        to: name(to),
                        demand,
                        min_reputation,
                        deadline,
                        ..Task::default()
                    }
                },
            );
            InstanceFile {
                discount: overall,
                providers: vec![Provider { id: "p0".into(), discount: first_provider, ..Provider::default() }],
                nodes: node_terms.into_iter().enumerate().map(node).collect(),
                edges: edges.collect(),
                tasks: tasks.collect(),
                ..InstanceFile::default()
            }
        })
    })
}
