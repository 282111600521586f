use crate::support::project;
use serde_json::Value;
use std::io::Write;
use std::process::{Command, Stdio};

/// The exit status, standard output and standard error.
pub fn antlane(arguments: &str, input: &str) -> (i32, String, String) {
    antlane_with(arguments.split(' ').collect(), input)
}

pub fn antlane_with(arguments: Vec<&str>, input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_antlane"));
    command.args(arguments).current_dir(project("")).stdin(Stdio::piped());
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

pub fn json(arguments: &str) -> Value {
    serde_json::from_str(&antlane(&format!("{arguments} --json"), "").1).unwrap()
}

#[test]
fn a_drawn_seed_is_shown_and_repeats_the_run() {
    let first = json("solve examples/staged-7.json --algorithm daco");
    assert_eq!(json(&format!("solve examples/staged-7.json --algorithm daco --seed {}", first["seed"])), first);
}

#[test]
fn check_accepts_a_solved_plan_and_refuses_a_false_cost() {
    let mut result = json("solve examples/staged-7.json --algorithm aco --seed 1 --lookahead --deposit best-so-far");
    assert_eq!(antlane("check examples/staged-7.json -", &result.to_string()).0, 0);
    result["cost"] = 1.into();
    let (status, out, _) = antlane("check examples/staged-7.json -", &result.to_string());
    assert_eq!((status, out.contains("claims to cost 1;")), (1, true));
}

#[test]
fn the_table_shows_each_route() {
    let (status, out, _) = antlane("solve tests/cases/end-nodes-count.json --algorithm aco --seed 1", "");
    assert!(status == 0 && out.contains("Cost 23") && out.contains("s -[e2]-> t"), "{out}");
}

#[test]
fn no_plan_exits_with_1_and_has_a_null_cost() {
    let (status, out, _) = antlane("solve tests/cases/infeasible-together.json --algorithm daco --json", "");
    let result: Value = serde_json::from_str(&out).unwrap();
    assert_eq!((status, &result["status"], result.get("cost")), (1, &"not_found".into(), Some(&Value::Null)));
}

#[test]
fn bad_input_exits_with_2_and_names_the_cause() {
    let refusals = [
        ("solve nowhere.json --json", "nowhere.json: It cannot be read"),
        ("solve Cargo.toml --json", "Cargo.toml, line 1"),
        ("solve examples/staged-7.json --rho 1.5", "rho: 1.5 is out of range"),
        ("solve examples/staged-7.json --alpha -1", "alpha: -1 is out of range"),
        ("solve examples/staged-7.json --beta NaN", "beta: NaN is out of range"),
        ("solve examples/staged-7.json --ants 10001", "limit of 10000"),
        ("solve examples/staged-7.json --algorithm bees", "daco"),
        ("check examples/staged-7.json examples/staged-7.json", "not a result"),
    ];
    for (arguments, expected) in refusals {
        let (status, out, error) = antlane(arguments, "");
        assert!(status == 2 && out.is_empty() && error.contains(expected), "{arguments}: {error}");
    }
}

#[test]
fn generate_export_and_import_come_full_circle() {
    let (_, instance, _) = antlane("generate --nodes 12 --tasks 2 --seed 5", "");
    for (format, name) in [("csv", "circle"), ("xlsx", "circle.xlsx")] {
        let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
        let run = |arguments: &[&str], input| antlane_with([arguments, &[&path]].concat(), input);
        assert_eq!(run(&["export", "-", "--format", format, "--output"], &instance).0, 0);
        assert_eq!(run(&["import"], ""), (0, instance.clone(), String::new()));
    }
    let (status, _, errors) = antlane("import tests/samples/tables-v1/edges.csv --map edges.cost=Freight", "");
    assert_eq!((status, errors.contains("no column \"Freight\"")), (2, true));
}

#[test]
fn compare_gives_the_same_table_on_any_number_of_threads() {
    let means = |threads| {
        let table = json(&format!("compare examples/staged-7.json --runs 5 --threads {threads}"));
        assert_eq!(table["optimum"], 187.0);
        table["rows"]
            .as_array()
            .unwrap()
            .iter()
            .map(|row| (row["algorithm"].clone(), row["mean"].as_f64().unwrap()))
            .collect::<Vec<_>>()
    };
    assert_eq!(means(1), means(3));
    assert_eq!(means(1)[3], ("mmas".into(), 187.0));
}

#[test]
fn a_sweep_enters_each_value_and_tuning_leaves_it_as_given() {
    let flags = "--algorithms daco,ga,exact --sweep delta=2,40,2 --tune 3 --runs 2 --evaluations 200";
    let table = json(&format!("compare examples/staged-7.json {flags}"));
    let rows = table["rows"].as_array().unwrap();
    let entered: Vec<_> =
        rows.iter().map(|row| (row["contender"].as_str().unwrap(), row["runs"].as_u64().unwrap())).collect();
    assert_eq!(entered, [("daco delta=2", 2), ("daco delta=40", 2), ("ga", 2), ("exact", 1)]);
    assert_eq!([&rows[0]["settings"]["delta"], &rows[1]["settings"]["delta"]], [2.0, 40.0]);
    assert_eq!(rows[0]["settings"]["seed"], 1);
    let (status, _, error) = antlane("compare examples/staged-7.json --algorithms ga --sweep delta=1,2", "");
    assert!(status == 2 && error.contains("--sweep: No contender reads \"delta\""), "{error}");
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_answers_without_waiting_for_a_long_step() {
    use serde_json::json;
    // One iteration is two thousand million ant steps.
    let nodes: Vec<_> = (0..5_000).map(|node| json!({"id": node.to_string()})).collect();
    let edge = |to: usize| json!({"id": to.to_string(), "from": nodes[to - 1]["id"], "to": nodes[to]["id"], "cost": 1});
    let edges: Vec<_> = (1..nodes.len()).map(edge).collect();
    let tasks: Vec<_> = (0..40).map(|task| json!({"id": task.to_string(), "from": "0", "to": "4999"})).collect();
    let instance = json!({"format": "antlane/1", "nodes": nodes, "edges": edges, "tasks": tasks}).to_string();
    let mut command = Command::new(env!("CARGO_BIN_EXE_antlane"));
    command.args("solve - --json --algorithm daco --ants 10000".split(' '));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(instance.as_bytes()).unwrap();
    // The handler has a thread of its own.
    let listening = || std::fs::read_dir(format!("/proc/{}/task", child.id())).is_ok_and(|threads| threads.count() > 1);
    while !listening() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    let outcome: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), &outcome["iterations"]), (Some(1), &Value::from(0)));
}

#[test]
fn a_price_move_and_a_rebate_are_priced_as_by_hand() {
    let edges = r#"[{"id": "a", "from": "s", "to": "t", "provider": "A", "cost": 100}, {"id": "b", "from": "s", "to": "t", "provider": "B", "cost": {"x": 104, "*": 90}}]"#;
    let tasks = r#"[{"id": "x", "from": "s", "to": "t"}, {"id": "y", "from": "s", "to": "t"}]"#;
    let file = format!(
        r#"{{"format": "antlane/1", "nodes": [{{"id": "s"}}, {{"id": "t"}}], "edges": {edges}, "tasks": {tasks}}}"#
    );
    let cases = [
        ("--scale-provider B=1.06", 195.4),
        ("--scale-provider B=2", 200.0),
        // Moving x to B costs 4 and earns 19.4.
        ("--rebate B=194:0.1", 174.6),
        ("--rebate B=195:0.1", 190.0),
        // Moving y to A costs 10 and earns only 8.
        ("--rebate A=200:0.04", 190.0),
        ("--rebate A=200:0.2 --rebate B=50:0.1", 160.0),
        ("--scale-provider B=0.5 --rebate B=97:0.1", 87.3),
    ];
    for (flags, cost) in cases {
        let found: Value =
            serde_json::from_str(&antlane(&format!("discount - --rates 0 --json {flags}"), &file).1).unwrap();
        assert_eq!((found["optimised"].as_f64(), &found["proven"]), (Some(cost), &true.into()), "{flags}");
    }
}
