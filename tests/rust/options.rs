//! Fitting to what is given, the colonies' own options, and time limits.

use crate::cli::{antlane, json};
use crate::support::{close, project};
use antlane::{Instance, Options, Solver};

fn fitted(flags: &str) -> impl Fn(&str) -> f64 + use<> {
    let settings =
        json(&format!("solve examples/staged-7.json --heuristic price --time-limit 0 {flags}"))["settings"].clone();
    move |name| settings[name].as_f64().unwrap()
}

#[test]
fn what_is_not_given_is_fitted_to_what_is() {
    let usual = fitted("--algorithm daco");
    let cheapest_routes = usual("q") / (15.0 * 0.3 * (1.0 - usual("rho")));
    let cases = [
        ("--algorithm daco --iterations 30", 0.333, 15.0 * 0.3 * 0.667),
        ("--algorithm daco --iterations 5", 0.1, 15.0 * 0.3 * 0.9),
        ("--algorithm daco --iterations 1000000", 0.99998, 15.0 * 0.3 * 0.00002),
        ("--algorithm aco --rho 0.5 --initial-pheromone 2", 0.5, 15.0 * 2.0 * 0.5),
        ("--algorithm aco --rho 1 --iterations 200", 1.0, 15.0 * 0.3 / 200.0),
        ("--colony ant-system --ants 20", 0.5, 15.0 * 0.3 * 0.5 / 20.0),
        ("--colony elitist --ants 20 --iterations 300", 0.95, 15.0 * 0.3 * 0.05 / 40.0),
        ("--colony rank --w 3 --iterations 150", 0.9, 15.0 * 0.3 * 0.1 / 6.0),
        ("--colony max-min --iterations 50", 0.6, 0.3 * 0.4),
    ];
    for (flags, rho, share) in cases {
        let found = fitted(flags);
        assert!(close(found("rho"), rho) && close(found("q"), share * cheapest_routes), "{flags}");
    }
    assert_eq!(fitted("--algorithm daco --iterations 30 --q 7")("q"), 7.0);
}

#[test]
fn a_result_names_its_colony() {
    let result = json("solve examples/staged-7.json --colony acs");
    assert_eq!((&result["algorithm"], &result["colony"]), (&"aco".into(), &"acs".into()));
    assert!(json("solve examples/staged-7.json --algorithm aco").get("colony").is_none());
}

#[test]
fn the_books_constants_are_the_defaults_of_three_options() {
    let run = |flags: &str| json(&format!("solve examples/staged-30.json --lookahead --seed 1 --colony {flags}"));
    for (colony, usual, other) in
        [("acs", "--q0 0.9", "--q0 0.2"), ("acs", "--xi 0.1", "--xi 0.9"), ("rank", "--w 6", "--w 2")]
    {
        assert_eq!(run(colony), run(&format!("{colony} {usual}")));
        assert_ne!(run(colony)["routes"], run(&format!("{colony} {other}"))["routes"], "{other}");
    }
    let greedy = |seed| json(&format!("solve examples/staged-15.json --lookahead --colony acs --q0 1 --seed {seed}"));
    assert!(greedy(1)["cost"].is_number() && greedy(1)["routes"] == greedy(2)["routes"]);
    assert!(antlane("solve examples/staged-7.json --colony rank --w 2.5", "").2.contains("w: 2.5 is out of range"));
}

#[test]
fn options_read_from_json_keep_every_value() {
    let all = serde_json::json!({"algorithm": "aco", "seed": 1.0, "ants": 2.0, "iterations": 3.0, "alpha": 4.0, "beta": 5.0,
        "rho": 0.5, "q": 6.0, "initial_pheromone": 7.0, "delta": 8.0, "penalty": 9.0, "deposit": "all", "lookahead": true,
        "local_search": false, "time_limit": 10.0});
    let mut kept = serde_json::to_value(antlane::core::solve::Options::from_json(&all).unwrap()).unwrap();
    kept.as_object_mut().unwrap().retain(|_, value| !value.is_null());
    assert_eq!(kept, all);
}

#[test]
fn the_api_names_a_bad_option() {
    let instance = Instance::from_json(std::fs::read(project("examples/staged-7.json")).unwrap()).unwrap();
    let refusal = |options| Solver::new(&instance, &options).err().unwrap().to_string();
    assert!(refusal(Options::new().with("alfa", 1)).contains(r#"Did you mean "alpha"?"#));
    assert!(refusal(Options::new().with("rho", f64::NAN)).contains("finite number"));
}
