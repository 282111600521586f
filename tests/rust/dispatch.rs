//! Dates, timetables, sizes and needs.

use crate::cli::{antlane, json};
use crate::oracle::{Case, Dice};
use crate::support::{close, project, sweep};
use antlane::core::model::InstanceFile;
use antlane::{Instance, Options, Solution, Solver};
use serde_json::{Value, json};

const SAMPLE: &str = "tests/samples/instance-v3.json";
const NEWEST: &str = "tests/samples/instance-v4.json";

fn sample() -> Value {
    serde_json::from_slice(&std::fs::read(project(SAMPLE)).unwrap()).unwrap()
}

fn as_written_today(path: &str) -> String {
    std::fs::read_to_string(project(path)).unwrap().replace("antlane/3", "antlane/4")
}

fn solve(file: &Value, options: Options) -> Solution {
    Solver::new(&Instance::from_json(file.to_string()).unwrap(), &options).unwrap().run()
}

/// The fewest left out, and the cost.
fn best(case: &Case) -> (usize, f64) {
    let found = solve(&case.to_json(), Options::new().with("leave_out", true));
    (found.left_out().count(), found.cost().unwrap())
}

fn in_a_file(name: &str, text: &str, then: impl FnOnce(&str)) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), text).unwrap();
    then(folder.path().join(name).to_str().unwrap());
}

#[test]
fn the_sample_is_planned_as_worked_out_by_hand() {
    // Malt waits a day for the hops: one truck for 10.5 + 7.5, and 24 pallets by rail. The milk has a truck and the van.
    let result = json(&format!("solve {SAMPLE}"));
    assert_eq!(result["cost"], 600.0 + 240.0 + 600.0 + 250.0);
    assert_eq!((&result["routes"][0]["departs"], &result["routes"][0]["time"]), (&json!([30.0, 70.0]), &json!(69.0)));
    let written = Instance::from_json(sample().to_string()).unwrap().to_json();
    assert_eq!(written, as_written_today(SAMPLE));
}

#[test]
fn a_limit_in_pallets_a_longer_trip_and_local_time_are_heeded() {
    // Together the two are over 12 pallets, so they cannot share the van. Friday's truck takes too long for the hops.
    let result = json(&format!("solve {NEWEST}"));
    assert_eq!((&result["cost"], &result["routes"][1]["departs"]), (&json!(1400.0), &json!([100.0])));
    let said = antlane(&format!("solve {NEWEST}"), "").1;
    assert!(said.contains("2027-01-08 05:00"), "{said}");
}

#[test]
fn the_checker_wants_a_departure_that_exists_and_is_caught() {
    let changes = [
        (json!([30, 70]), "breaks no rule"),
        (json!([31, 70]), "has no departure on Tuesday 5 January at 07:00"),
        (json!([30, 22]), "misses lane \"rail\", which leaves on Monday 4 January at 22:00"),
        (json!([30, 190]), "it is late"),
        (json!(null), "does not say when it departs"),
    ];
    for (departs, verdict) in changes {
        let mut result = json(&format!("solve {SAMPLE}"));
        result["routes"][0]["departs"] = departs;
        let said = antlane(&format!("check {SAMPLE} -"), &result.to_string()).1;
        assert!(said.contains(verdict), "{said}");
    }
}

#[test]
fn every_algorithm_plans_with_timetables_and_passes_the_checker() {
    let methods = [
        "aco --fit",
        "daco --fit",
        "daco",
        "aco --colony acs --fit",
        "aco --colony ant-system --fit",
        "mmas",
        "ga",
        "enumeration",
    ];
    for method in methods {
        let result = json(&format!("solve {SAMPLE} --seed 1 --algorithm {method}"));
        assert_eq!(result["cost"], 1690.0, "{method}");
        let week = json(&format!(
            "solve examples/dated-week.json --seed 1 --ants 20 --iterations 3 --time-limit 0.5 --algorithm {method}"
        ));
        assert!(week["cost"].is_number() || ["daco", "enumeration"].contains(&method), "{method}");
        let (status, said, _) = antlane("check examples/dated-week.json -", &week.to_string());
        assert!(status == 0 || week["cost"].is_null(), "{method}: {said}");
    }
}

#[test]
fn no_heuristic_reports_a_plan_below_the_optimum() {
    for seed in 0..sweep(100, 300) {
        let case = Case::dispatched(seed);
        let (fewest, least) = case.optimum();
        for (algorithm, fit) in [("daco", true), ("aco", false), ("mmas", false), ("ga", false), ("enumeration", false)]
        {
            let options = Options::new()
                .with("algorithm", algorithm)
                .with("fit", fit)
                .with("seed", 1)
                .with("ants", 10)
                .with("iterations", 5);
            let cost = solve(&case.to_json(), options).cost();
            assert!(cost.is_none_or(|cost| fewest == 0 && cost >= least * (1.0 - 1e-9)), "{algorithm} on {seed}");
        }
    }
}

#[test]
fn one_more_departure_never_costs_more_and_a_week_later_is_the_same() {
    for seed in 0..sweep(100, 400) {
        if Case::dispatched(seed).may_wait() {
            continue;
        }
        let (left_out, cost) = best(&Case::dispatched(seed));
        let more = best(&Case::dispatched(seed).with_one_more_departure(&mut Dice(seed)));
        assert!(more <= (left_out, cost * (1.0 + 1e-9)), "{seed}");
        let later = best(&Case::dispatched(seed).shifted(168.0));
        assert!(later.0 == left_out && close(later.1, cost), "{seed}");
    }
}

#[test]
fn bad_input_names_the_place_and_the_remedy() {
    let changes = [
        ("/departures/every", json!(0), "departures.every: Departures cannot repeat every 0."),
        ("/providers/0/departures/at", json!([]), "provider \"Rail\", departures.at: The timetable has no departure."),
        ("/tasks/1/sizes", json!({"palets": 3}), "task \"hops\", sizes:pallets: The task has no size \"pallets\""),
        ("/departures", json!(null), "edge \"truck\", departures: The edge is pooled but has no departures"),
        ("/horizon", json!(null), "task \"hops\", deadline: The task has no deadline"),
        ("/start", json!("next Monday"), "start: \"next Monday\" is not a local date"),
        ("/edges/1/meets/Goods", json!("dry"), "meets:Goods: \"dry\" is not a list"),
        ("/tasks/2/needs", json!({"goods": "chilled"}), "is called \"goods\", and the edges call it \"Goods\""),
        ("/tasks/0/ready", json!(-1), "ready: -1 is negative"),
        ("/departures/every", json!(1e-9), "pass the limit of 500,000 departures"),
    ];
    for (pointer, value, words) in changes {
        let mut file = sample();
        *file.pointer_mut(pointer).unwrap() = value;
        let error = Instance::from_json(file.to_string()).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn a_reason_speaks_of_time_and_goods() {
    let reason = |change: fn(&mut Value)| {
        let mut file = sample();
        change(&mut file);
        let found = solve(&file, Options::new().with("leave_out", true));
        found.left_out().map(|(_, reason)| reason).collect::<String>()
    };
    let late = reason(|file| file["tasks"][2]["ready"] = 40.into());
    assert!(late.starts_with("The last departure of lane van from Turin to Milan is on Tuesday 5 January at 06:00, and milk can leave Turin no sooner than on Tuesday 5 January at 23:00."), "{late}");
    let hurried = reason(|file| file["tasks"][2]["deadline"] = 10.into());
    assert!(hurried.contains("due on Monday 4 January at 10:00, but the quickest connection only gets it to Milan on Monday 4 January at 14:30"), "{hurried}");
    let chilled = reason(|file| (file["edges"][2]["closed"], file["tasks"][2]["deadline"]) = (true.into(), 90.into()));
    assert!(chilled.contains("which does not carry chilled (Goods), only \"dry\", \"a; b\"."), "{chilled}");
    let early = reason(|file| file["horizon"] = 3.into());
    assert!(early.contains("malt needs Road from Lyon to Turin (truck), whose first departure comes after the horizon, which is on Monday 4 January at 03:00."), "{early}");
}

#[test]
fn a_larger_capacity_must_hold_the_others_too() {
    let file = |capacity: f64| {
        json!({"format": "antlane/3", "nodes": [{"id": "A"}, {"id": "B"}],
"edges": [{"id": "ferry", "from": "A", "to": "B", "cost": 1, "capacity": capacity, "departures": {"at": [6]}}],
"tasks": [{"id": "small", "from": "A", "to": "B", "demand": 5}, {"id": "large", "from": "A", "to": "B", "demand": 30}]})
    };
    in_a_file("ferry.json", &file(24.0).to_string(), |path| {
        let result = json(&format!("solve {path} --leave-out")).to_string();
        assert!(result.contains("It could travel with a capacity of 35 on"), "{result}");
    });
    assert_eq!(solve(&file(35.0), Options::new()).cost(), Some(2.0));
}

#[test]
fn exported_tables_read_back_whole() {
    let folder = tempfile::tempdir().unwrap();
    for (source, format) in
        [(SAMPLE, "xlsx"), (SAMPLE, "csv"), (NEWEST, "xlsx"), (NEWEST, "csv"), ("examples/dated-week.json", "xlsx")]
    {
        let path = folder.path().join(format!("{}.{format}", source.replace('/', "-")).replace(".csv", ""));
        assert_eq!(antlane(&format!("export {source} --format {format} -o {}", path.display()), "").0, 0);
        let original = Instance::from_json(std::fs::read(project(source)).unwrap()).unwrap().to_json();
        assert_eq!(antlane(&format!("import {}", path.display()), "").1, original);
    }
    assert_eq!(antlane("import tests/samples/tables-v3.xlsx", "").1, as_written_today(SAMPLE));
    assert_eq!(antlane("import tests/samples/tables-v4.xlsx", "").1, as_written_today(NEWEST));
}

#[test]
fn orders_a_week_apart_share_no_truck() {
    let orders = |days: [u8; 2]| {
        format!("Order,From,To,Weight (t),Ready\na,A,B,8,2027-01-{:02}\nb,A,B,8,2027-01-{:02}", days[0], days[1])
    };
    let with_due = "Order,From,To,Weight (t),Ready,Due\na,A,B,8,2027-01-04,2027-01-05\nb,A,B,8,2027-01-11,2027-01-12";
    in_a_file(
        "rates.csv",
        "From,To,Carrier,Rate per truck,Per,Transit (days),Pooled\nA,B,Heron,900,24,1,yes",
        |rates| {
            // With no due date, the first load may wait for the second.
            for (orders, cost, is_dated) in
                [(with_due.into(), 1800.0, true), (orders([4, 11]), 900.0, true), (orders([4, 4]), 900.0, false)]
            {
                in_a_file("orders.csv", &orders, |orders| {
                    let file: Value =
                        serde_json::from_str(&antlane(&format!("import {rates} {orders} --unit Per=t"), "").1).unwrap();
                    assert_eq!(solve(&file, Options::new()).cost(), Some(cost));
                    let read = InstanceFile::from_json(file.to_string().as_bytes()).unwrap();
                    assert_eq!((read.is_dated(), read.start.is_some()), (is_dated, is_dated));
                });
            }
        },
    );
}

#[test]
fn pooling_with_no_timetable_gives_no_cost_for_a_plan_that_would_be_late() {
    let truck = |id, from, to, time| json!({"id": id, "from": from, "to": to, "time": time, "tariff": [{"per": 24, "rate": 100}]});
    let file = json!({"format": "antlane/2", "pooled": true, "nodes": [{"id": "A"}, {"id": "B"}, {"id": "C"}],
"edges": [truck("ab", "A", "B", 9), truck("bc", "B", "C", 2)],
"tasks": [{"id": "far", "from": "A", "to": "C", "demand": 1}, {"id": "near", "from": "B", "to": "C", "demand": 1, "deadline": 5}]});
    for command in ["solve", "discount"] {
        let (status, said, _) = antlane(&format!("{command} -"), &file.to_string());
        assert!(status == 1 && said.contains("makes 1 of them late. Give those lanes departures"), "{said}");
        assert!(!said.contains("200"), "{said}");
    }
    assert_eq!(json(&format!("solve {SAMPLE}")).get("late_if_waiting"), None);
    let undated =
        antlane("solve -", &file.to_string().replace(r#","deadline":5"#, "").replace(r#""deadline":5,"#, "")).1;
    assert!(undated.contains("Cost 200") && !undated.contains("late"), "{undated}");
}

#[test]
fn a_study_keeps_its_plans_when_a_deadline_moves_the_horizon() {
    let mut file = sample();
    (file["horizon"], file["tasks"][1]["deadline"]) = (Value::Null, 25.into());
    file["edges"][2]["departures"]["every"] = 24.into();
    let study = |flags: &str| -> Value {
        serde_json::from_str(&antlane(&format!("discount - --json{flags}"), &file.to_string()).1).unwrap()
    };
    let (before, after) = (study(""), study(" --deadline hops=400"));
    file["tasks"][1]["deadline"] = 400.into();
    assert!(after["optimised"].as_f64() < before["optimised"].as_f64());
    assert_eq!(after["optimised"].as_f64(), solve(&file, Options::new()).cost());
}
