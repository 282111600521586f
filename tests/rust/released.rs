//! The released names, beside their successors.

use antlane::solve::{Options, RunOptions};
use serde_json::json;

#[test]
fn released_options_refuse_what_they_cannot_hold_and_name_their_successor() {
    let error = Options::from_json(&json!({"algorithm": "daco", "fit": true})).unwrap_err();
    assert!(error.to_string().contains("RunOptions"), "{error}");
    let all = json!({"algorithm": "aco", "seed": 1.0, "ants": 2.0, "iterations": 3.0, "alpha": 4.0, "beta": 5.0, "rho": 0.5,
        "q": 6.0, "initial_pheromone": 7.0, "delta": 8.0, "penalty": 9.0, "deposit": "all", "lookahead": true,
        "local_search": false, "time_limit": 10.0});
    let released = Options::from_json(&all).unwrap();
    assert_eq!(serde_json::to_value(&released).unwrap(), all);
    assert_eq!(RunOptions::from(&released), RunOptions::from_json(&all).unwrap());
}
