use crate::exact::brute_force;
use crate::support::*;
use antlane::core::format::tables::{Cell, bill_tables};
use antlane::core::model::InstanceFile;
use antlane::core::study::{Findings, Planner, Variation};
use proptest::prelude::*;
use serde_json::json;

const TENTHS: [f64; 6] = [0.0, 0.1, 0.2, 0.3, 0.4, 0.5];

fn planner(document: &InstanceFile) -> Planner {
    Planner::new(document.clone(), 1e6)
}

fn optimum(document: &InstanceFile, variations: &[Variation]) -> Option<f64> {
    brute_force(&document.varied(variations).unwrap())
}

fn at_rate(rate: f64) -> Variation {
    Variation::Terms { provider: None, rate: Some(rate), floor: None }
}

#[test]
fn the_sweep_gives_the_costs_that_highs_proved() {
    for (name, costs) in [
        ("staged-7", [247.0, 232.4, 203.8, 187.0, 182.0, 177.0]),
        ("staged-15", [377.0, 348.2, 282.4, 249.5, 249.5, 249.5]),
    ] {
        let sweep = planner(&example(name)).sweep(&[], None, &TENTHS, |_| {}).unwrap();
        assert_eq!(
            sweep.points.iter().map(|point| (point.cost, point.proven)).collect::<Vec<_>>(),
            costs.map(|cost| (Some(cost), true))
        );
        assert!(sweep.stretches.len() > 1 && sweep.stretches.iter().all(|stretch| stretch.proven));
    }
}

#[test]
fn the_command_gives_the_totals_the_sweep_and_what_ifs() {
    let found = crate::cli::json("discount examples/staged-7.json --negotiate --floors 0.5,0.9");
    assert_eq!(
        [&found["without_discount"], &found["optimised"], &found["sweep"][2]["cost"], &found["sweep"][10]["rate"]],
        [247.0, 187.0, 232.4, 0.5]
    );
    assert_eq!(found["heat_map"][0]["sweep"], found["sweep"]);
    let provider = found["bill"]["providers"][0]["provider"].as_str().unwrap();
    let banned = crate::cli::json(&format!("discount examples/staged-7.json --rates 0.3 --ban-provider {provider}"));
    assert!(banned["unchanged"]["cost"] == 187.0 && banned["optimised"].as_f64().is_none_or(|cost| cost > 187.0));
    assert!(
        crate::cli::antlane("discount examples/staged-7.json --ban-edge e99", "").2.contains("Unknown edge \"e99\"")
    );
    assert_eq!(crate::cli::antlane("discount tests/cases/infeasible-deadline.json", "").0, 1);
}

#[test]
fn a_ban_closes_the_providers_edges_and_the_loads_pay_the_other() {
    let file = antlane::core::format::json::parse(
        r#"{"format": "antlane/1", "nodes": [{"id": "A"}, {"id": "B"}],
            "providers": [{"id": "Rail", "discount": {"rate": 0.3, "floor": 0.5}}],
            "edges": [{"id": "e1", "from": "A", "to": "B", "provider": "Rail", "cost": 10},
                      {"id": "e2", "from": "A", "to": "B", "cost": 9}],
            "tasks": [{"id": "food", "from": "A", "to": "B"}, {"id": "glass", "from": "A", "to": "B"}]}"#,
    )
    .unwrap();
    let ban = [Variation::BanProvider { provider: "Rail".into() }];
    assert_eq!(file.varied(&ban).unwrap().edges.iter().map(|edge| edge.closed).collect::<Vec<_>>(), [true, false]);
    assert_eq!([&[][..], &ban].map(|asked| planner(&file).solve(asked).unwrap().cost()), [Some(14.0), Some(18.0)]);
}

#[test]
fn a_glance_refined_to_the_end_finds_what_the_command_does() {
    let document = example("staged-7");
    let usual = planner(&document).savings(&[]).unwrap().same_routes.unwrap();
    let request = |rate| {
        let ban = json!({"kind": "ban_provider", "provider": usual.providers[0].provider});
        let own = json!({"plan": usual.plan(), "departs": [], "is_start": true});
        let cases = json!([{"id": 3, "changes": [ban]}]);
        serde_json::from_value(json!({"terms": [at_rate(rate)], "cases": cases, "own": own, "price_cuts": true}))
            .unwrap()
    };
    let figures = |found: Findings| {
        let (case, own) = (&found.cases[0], found.own.as_ref().unwrap());
        assert!(own.broken.is_empty() && close(own.cost, found.start.as_ref().unwrap().cost));
        assert!(close(found.changes.iter().map(|change| change.saving).sum(), found.saved_on_own().unwrap()));
        (found.optimised.cost(), found.terms, own.cost, case.found.cost(), case.difference, found.saved)
    };
    // One planner follows the slider there and back, so a result that it kept from other terms would show.
    let mut page = planner(&document);
    for rate in [0.3, 0.1, 0.3] {
        page.glance(1e6);
        page.study(&request(rate), &mut |_, _, _| {}).unwrap();
        page.refine(1e6).unwrap();
        let found =
            [&mut page, &mut planner(&document)].map(|one| one.study(&request(rate), &mut |_, _, _| {}).unwrap());
        let [glanced, searched] = found.map(figures);
        assert_eq!(glanced, searched);
    }
}

#[test]
fn a_task_that_pays_more_for_the_whole_is_named() {
    let savings = planner(&case("detour-earns-discount")).savings(&[]).unwrap();
    let (before, after) = (savings.same_routes.unwrap(), savings.optimised.best.unwrap());
    let dearer: Vec<_> = after
        .tasks
        .iter()
        .zip(&before.tasks)
        .filter(|(after, before)| after.cost > before.cost)
        .map(|(task, _)| &task.task)
        .collect();
    assert!(!dearer.is_empty() && after.cost < before.cost);
    assert_eq!(savings.sacrifices.iter().map(|sacrifice| &sacrifice.task).collect::<Vec<_>>(), dearer);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_totals_are_in_order_and_the_bill_adds_up(document in small_instance()) {
        let savings = planner(&document).savings(&[]).unwrap();
        prop_assert_eq!(savings.totals.is_some(), brute_force(&document).is_some());
        let Some((totals, bill)) = savings.totals.zip(savings.optimised.best) else { return Ok(()) };
        prop_assert!(totals.optimised <= totals.same_routes_discounted && totals.same_routes_discounted <= totals.without_discount);
        prop_assert!(close(totals.without_discount, optimum(&document, &[at_rate(0.0)]).unwrap()) && close(totals.optimised, brute_force(&document).unwrap()));
        prop_assert!(close(totals.saved_for_free + totals.saved_by_rerouting, totals.saved));
        for ((_, rows), paid) in bill_tables(&bill, &document, true, false).into_iter().zip([8, 3]) {
            let column: Vec<_> = rows[1..].iter().map(|row| if let Cell::Number(number) = row[paid] { number } else { f64::NAN }).collect();
            prop_assert!(close(column.iter().rev().skip(1).sum(), bill.cost) && column.last() == Some(&totals.optimised));
        }
    }

    #[test]
    fn cost_never_rises_with_the_rate_and_each_stretch_is_best_throughout(document in small_instance(), within in 0.0..1.0) {
        let sweep = planner(&document).sweep(&[], None, &[0.0, 1.0], |_| {}).unwrap();
        prop_assert!(sweep.curve.is_sorted_by(|a, b| a.cost.zip(b.cost).is_none_or(|(a, b)| b <= a * (1.0 + 1e-12))));
        for stretch in sweep.stretches {
            let varied = document.varied(&[at_rate(stretch.from + within * (stretch.to - stretch.from))]).unwrap();
            prop_assert!(stretch.proven && close(stretch.plan.cost(&network(&varied).instance), brute_force(&varied).unwrap()));
        }
    }

    #[test]
    fn a_ban_never_lowers_the_cost_and_a_concession_never_raises_it(document in small_instance()) {
        let (mut planner, base) = (planner(&document), brute_force(&document));
        for bargain in planner.bargains(&[], |_, _| {}).unwrap() {
            let conceded = optimum(&document, &[Variation::Concession { provider: bargain.provider.clone(), rate: 0.05, floor: 0.0 }]);
            prop_assert!(close(base.unwrap() - bargain.with_rate.saving, conceded.unwrap()) && bargain.with_rate.saving <= bargain.with_floor.saving);
            let banned = planner.solve(&[Variation::BanProvider { provider: bargain.provider }]).unwrap();
            prop_assert!(banned.cost().is_none_or(|cost| cost >= base.unwrap() - 1e-9));
        }
    }

    #[test]
    fn an_edge_pays_just_below_its_entry_price_and_not_at_it(document in small_instance(), edge: prop::sample::Index) {
        let (edge, Some(base)) = (edge.get(&document.edges).id.clone(), brute_force(&document)) else { return Ok(()) };
        let entry = planner(&document).entry_price(&[], &edge).unwrap();
        let cost = |factor| optimum(&document, &[Variation::Price { edge: edge.clone(), factor }]).unwrap();
        prop_assert!(close(cost(entry.factor.unwrap_or(0.0)), base));
        prop_assert!(entry.factor.is_none_or(|factor| cost(0.99 * factor) < base));
    }
}
