//! Every figure of a study, with and without tiers, against brute force.

use crate::cli::{antlane, json};
use crate::oracle::{Case, Dice, PROVIDERS};
use crate::proofs::{cases, is_same};
use crate::support::example;
use antlane::core::model::InstanceFile;
use antlane::core::study::{Planner, Variation};
use serde_json::{Value, json};

/// A case that has a plan, with up to three tiers that lie on both sides of what that plan gives each provider.
fn tendered(seed: u64) -> Option<(Case, Planner, Vec<Variation>)> {
    let (mut case, dice) =
        (if seed.is_multiple_of(4) { Case::new(seed) } else { Case::dispatched(seed) }, &mut Dice(3 * seed));
    let (left_out, plain) = case.optimum();
    if left_out > 0 || plain == 0.0 || case.may_wait() {
        return None;
    }
    for _ in 0..dice.below(4) {
        let by_weight = dice.below(3) == 0;
        let threshold = [0.213, 0.513, 0.871, 1.093][dice.below(4)] * if by_weight { case.demand() } else { plain };
        case.tiers.push((dice.below(4) / 3, threshold, [0.08, 0.14, 0.4, 0.6][dice.below(4)], by_weight));
    }
    let tiers = case.tiers.iter().map(|&(provider, threshold, share, by_weight)| Variation::Rebate {
        provider: PROVIDERS[provider].into(),
        threshold,
        share,
        by_weight,
    });
    let planner = Planner::new(InstanceFile::from_json(case.to_json().to_string().as_bytes()).unwrap(), 1e6);
    Some((case.clone(), planner, tiers.collect()))
}

/// Calls `check` on each case. It says whether its figure was proven, which nearly all must be.
fn for_each_tender(one_in: u64, check: impl Fn(u64, &Case, &mut Planner, &[Variation]) -> bool) {
    let each = |seed| tendered(seed).map(|(case, mut planner, tiers)| check(seed, &case, &mut planner, &tiers));
    let proven: Vec<_> = (0..cases().end / one_in).filter_map(each).collect();
    let count = proven.iter().filter(|is_proven| **is_proven).count();
    assert!(proven.len() > 20 && 10 * count > 8 * proven.len(), "{count} of {}", proven.len());
}

#[track_caller]
fn assert_true(seed: u64, least: f64, cost: Option<f64>, bound: Option<f64>, is_proven: bool) {
    let cost = cost.unwrap_or_else(|| panic!("case {seed} has no plan"));
    assert!(is_same(cost, least) || (cost > least && !is_proven), "case {seed}: {cost}, not {least}");
    assert!(bound.is_none_or(|bound| bound < least || is_same(bound, least)), "case {seed}: {bound:?} passes {least}");
}

#[test]
fn totals_and_bounds_are_true_and_the_changes_add_up() {
    for_each_tender(1, |seed, case, planner, tiers| {
        let savings = planner.savings(tiers).unwrap();
        let found = &savings.optimised;
        assert_true(seed, case.optimum().1, found.cost(), found.lower_bound, found.is_proven());
        let (before, after) = (savings.same_routes.as_ref().unwrap(), found.best.as_ref().unwrap());
        let saved: f64 = planner.changes(tiers, before, after).unwrap().iter().map(|change| change.saving).sum();
        assert!(saved >= 0.0 && (after.cost + saved - before.cost).abs() <= 1e-8 * before.cost, "case {seed}");
        found.is_proven()
    });
}

#[test]
fn so_is_each_point_of_a_sweep() {
    for_each_tender(3, |seed, case, planner, tiers| {
        let base = [tiers, &[Variation::Terms { provider: None, rate: None, floor: Some(0.4) }]].concat();
        let points = planner.sweep(&base, None, &[0.0, 0.1, 0.35], |_| {}).unwrap().points;
        for point in &points {
            let least = case.clone().at_terms(point.rate, 0.4).optimum().1;
            assert_true(seed, least, point.cost, point.lower_bound, point.proven);
        }
        points.iter().all(|point| point.proven)
    });
}

#[test]
fn so_is_what_a_price_cut_saves_and_what_fuel_costs() {
    for_each_tender(3, |seed, case, planner, tiers| {
        let least = case.optimum().1;
        for cut in planner.price_cuts(tiers).unwrap() {
            let factor = |edge: usize| if PROVIDERS[edge % 2] == cut.provider { 0.95 } else { 1.0 };
            let (saved, slack) = (least - case.clone().scaled(factor).optimum().1, 1e-8 * least);
            assert!((cut.rerouted.least - slack..=cut.rerouted.most + slack).contains(&saved), "case {seed}: {cut:?}");
        }
        let found = planner.solve(&[tiers, &[Variation::ScalePrices { factor: 1.25 }]].concat()).unwrap();
        assert_true(
            seed,
            case.clone().scaled(|_| 1.25).optimum().1,
            found.cost(),
            found.lower_bound,
            found.is_proven(),
        );
        found.is_proven()
    });
}

#[test]
fn an_edge_pays_just_below_its_entry_price_and_not_above() {
    for_each_tender(2, |seed, case, planner, tiers| {
        let (least, best) = (case.optimum().1, planner.solve(tiers).unwrap().best.unwrap());
        let is_unused =
            |edge: &usize| best.tasks.iter().flat_map(|task| &task.legs).all(|leg| leg.arc as usize / 2 != *edge);
        let Some(edge) = (0..case.to_json()["edges"].as_array().unwrap().len()).find(is_unused) else { return true };
        let entry = planner.entry_price(tiers, &format!("e{edge}")).unwrap();
        let at = |factor: f64| case.clone().scaled(|index| if index == edge { factor } else { 1.0 }).optimum().1;
        let factor = entry.factor.unwrap_or(0.0);
        assert!(factor < 1e-6 || at(factor * 0.9999) < least, "case {seed}: {entry:?}");
        assert!(
            !entry.proven || at((factor * 1.001 + 1e-6).min(1.0)) >= least * (1.0 - 1e-9),
            "case {seed}: {entry:?}"
        );
        // A lower price can lose a tier on spend, and no proof is claimed then.
        entry.proven || case.tiers.iter().any(|&(provider, .., by_weight)| provider == edge % 2 && !by_weight)
    });
}

#[test]
fn the_best_tier_applies_alone() {
    let file = json!({"format": "antlane/4", "nodes": [{"id": "A"}, {"id": "B"}],
        "edges": [{"id": "e", "from": "A", "to": "B", "provider": "P", "cost": 1000}],
        "tasks": [{"id": "a", "from": "A", "to": "B", "demand": 3}, {"id": "b", "from": "A", "to": "B", "demand": 4}]});
    for (tiers, cost, margin) in [
        ("--rebate P=1000:0.08 --rebate P=1800:0.14", 1720.0, 200.0),
        ("--rebate P=1000:0.6 --rebate P=1500:0.6", 800.0, 1000.0),
        ("--rebate-by-weight P=7:0.1 --rebate-by-weight P=8:0.5", 1800.0, 0.0),
        ("--rebate P=2500:0.1", 2000.0, -500.0),
    ] {
        let found: Value =
            serde_json::from_str(&antlane(&format!("discount - --json --rates 0 {tiers}"), &file.to_string()).1)
                .unwrap();
        let figures = [&found["optimised"], &found["sweep"][0]["cost"], &found["bill"]["rebates"][0]["margin"]];
        assert_eq!(figures, [cost, cost, margin], "{tiers}");
    }
}

#[test]
fn the_saving_names_invoices_and_the_what_if_apart_and_a_truck_can_be_full_of_pallets() {
    let file = json!({"format": "antlane/4", "nodes": [{"id": "A"}, {"id": "B"}],
        "edges": [{"id": "e", "from": "A", "to": "B", "provider": "P", "tariff": [{"per": 20, "rate": 100}], "holds": {"pallets": 26}}],
        "tasks": [{"id": "a", "from": "A", "to": "B", "demand": 2, "sizes": {"pallets": 13}, "paid": 1000, "paid_to": "P"}]});
    let mut planner = Planner::new(InstanceFile::from_json(file.to_string().as_bytes()).unwrap(), 1e6);
    let request = json!({"chosen": 1, "cases": [{"id": 1, "changes": [{"kind": "scale_prices", "factor": 1.08}]}]});
    let found = planner.study(&serde_json::from_value(request).unwrap(), &mut |_, _, _| {}).unwrap();
    let parts = found.breakdown.unwrap();
    assert_eq!([parts.by_invoices, parts.by_choosing, parts.by_case, parts.saving], [900.0, 0.0, -8.0, 892.0]);
    assert_eq!((parts.invoices[0].proposed, &found.departures[0].fills[..]), (100.0, &[0.5][..]));
}

#[test]
fn the_curve_of_a_tender_passes_through_the_best_plans_with_it_and_without() {
    for_each_tender(4, |seed, case, planner, tiers| {
        let request = json!({"volume_curves": true, "cases": [{"id": 1, "changes": tiers}]});
        let found = planner.study(&serde_json::from_value(request).unwrap(), &mut |_, _, _| {}).unwrap();
        let (least, plain) = (case.optimum().1, found.base.cost().unwrap());
        for curve in &found.cases[0].curves {
            assert!(curve.points.contains(&curve.best) && curve.best.1 <= plain * (1.0 + 1e-9), "case {seed}");
            assert!(curve.points.iter().all(|(_, cost)| *cost >= least * (1.0 - 1e-9)), "case {seed}");
        }
        found.cases[0].found.is_proven()
    });
}

#[test]
fn a_search_under_a_rebate_out_of_reach_can_be_stopped() {
    let rebate = Variation::Rebate { provider: "Rail".into(), threshold: 1e9, share: 0.2, by_weight: false };
    let found = Planner::new(example("dated-week"), 1e6).stopping_when(|| true).solve(&[rebate]).unwrap();
    assert!(!found.is_proven() && found.best.is_some_and(|bill| !bill.rebates[0].is_reached));
}

#[test]
fn an_exported_plan_read_back_saves_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut compared) = (|name: &str| folder.path().join(name).display().to_string(), 0);
    for seed in (0..120).filter(|&seed| tendered(seed).is_some()) {
        let mut file = Case::dispatched(seed).to_json();
        if seed % 2 == 0 {
            (file["start"], file["time_unit"], file["nodes"][0]["offset"]) =
                ("2027-03-01T00:00".into(), "h".into(), 2.into());
        }
        std::fs::write(path("case.json"), file.to_string()).unwrap();
        let (study, bill) =
            (format!("discount {} --rates 0", path("case.json")), path(["a.csv", "a.xlsx"][seed as usize % 3 / 2]));
        if json(&format!("{study} --bill {bill}"))["optimised"].is_number() {
            let found = json(&format!("{study} --plan {bill}"));
            assert_eq!(
                (&found["own_plan"]["cost"], &found["changes"]),
                (&found["optimised"], &json!([])),
                "case {seed}"
            );
            compared += 1;
        }
    }
    assert!(compared > 20);
}
