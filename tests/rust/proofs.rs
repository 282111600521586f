//! What is called proven is true. `ANTLANE_CASES=100000` tries that many random cases in place of the usual share.

use crate::cli::json;
use crate::oracle::Case;
use antlane::{Instance, Options, Solver};

pub fn cases() -> std::ops::Range<u64> {
    0..std::env::var("ANTLANE_CASES").map_or(1_000, |count| count.parse().unwrap())
}

/// To one part in a billion, however small the unit of money.
pub fn is_same(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.max(b)
}

fn fault(seed: u64, case: Case, leave_out: bool) -> Option<String> {
    let (file, (fewest, least)) = (case.to_json().to_string(), case.optimum());
    let options = Options::new().with("leave_out", leave_out).with("time_limit", 1e6);
    let mut solver = Solver::new(&Instance::from_json(&file).unwrap(), &options).unwrap();
    let mut is_right = true;
    for _ in 0..2_000 {
        solver.step();
        let bound = solver.solution().lower_bound().filter(|_| leave_out || fewest == 0);
        is_right &= bound.is_none_or(|bound| bound <= least || is_same(bound, least));
        if solver.is_done() {
            break;
        }
    }
    let found = solver.solution();
    is_right &= match leave_out || fewest == 0 {
        true if found.to_json().contains("late_if_waiting") && found.cost().is_none() => case.may_wait(),
        true => found.is_optimal() && found.left_out().count() == fewest && is_same(found.cost().unwrap(), least),
        false => found.why_infeasible().is_some(),
    };
    (!is_right).then(|| format!("case {seed} leaves out {fewest} and costs {least}: {file}\n{}", found.to_json()))
}

fn assert_no_fault(kind: fn(u64) -> Case, leave_out: bool) {
    let faults: Vec<_> = cases().filter_map(|seed| fault(seed, kind(seed), leave_out)).collect();
    assert!(faults.is_empty(), "{} faults, the first: {}", faults.len(), faults[0]);
}

#[test]
fn exact_equals_brute_force_on_every_mix_of_features() {
    assert_no_fault(Case::new, false);
}

#[test]
fn and_so_it_does_when_leaving_out() {
    assert_no_fault(Case::new, true);
}

#[test]
fn and_with_timetables_sizes_and_needs() {
    assert_no_fault(Case::dispatched, false);
}

#[test]
fn and_with_those_when_leaving_out() {
    assert_no_fault(Case::dispatched, true);
}

#[test]
fn a_very_dear_lane_hides_no_better_plan() {
    let solved = json("solve tests/proofs/dear-lane.json --leave-out");
    assert_eq!((&solved["status"], &solved["cost"]), (&"optimal".into(), &31.0.into()));
    let studied = json("discount tests/proofs/dear-lane-in-a-study.json --leave-out");
    assert_eq!((&studied["proven"], &studied["optimised"]), (&true.into(), &22.0.into()));
}
