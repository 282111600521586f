//! A planner's answers agree with each other even when none is proven, and say what to change.

use crate::support::*;
use antlane::core::format::tables::{Source, read_plan};
use antlane::core::model::{Bill, Instance, InstanceFile, Plan};
use antlane::core::study::{Planner, Variation};
use proptest::prelude::*;

fn week() -> InstanceFile {
    InstanceFile::from_json(&std::fs::read(project("examples/pooled-week.json")).unwrap()).unwrap()
}

/// Each search takes one step, so that hardly any is proven.
fn hasty(file: InstanceFile) -> Planner {
    Planner::new(file, 1e6).stopping_when(|| true)
}

fn terms(rate: f64) -> Variation {
    Variation::Terms { provider: None, rate: Some(rate), floor: Some(0.5) }
}

fn cost(planner: &mut Planner, variations: &[Variation]) -> f64 {
    planner.solve(variations).unwrap().cost().unwrap_or(f64::INFINITY)
}

fn restriction() -> impl Strategy<Value = Variation> {
    prop_oneof![
        prop::sample::select(&["Rail", "Express", "Full truck"][..])
            .prop_map(|name| Variation::BanProvider { provider: name.into() }),
        (1..80).prop_map(|edge| Variation::BanEdge { edge: format!("e{edge}") }),
        (1..80).prop_map(|edge| Variation::Capacity { edge: format!("e{edge}"), limit: Some(10.0) }),
    ]
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn whatever_is_asked_in_whatever_order_the_figures_agree(
        asked in prop::collection::vec((0..6, prop::option::of(restriction())), 4..9)
    ) {
        let mut planner = hasty(week());
        let questions = |(step, limit): &(i32, Option<Variation>)| {
            let (rate, limit) = (f64::from(*step) / 20.0, limit.iter().cloned());
            [vec![terms(rate)], [terms(rate)].into_iter().chain(limit.clone()).collect(), limit.chain([terms(rate + 0.05)]).collect()]
        };
        asked.iter().flat_map(questions).for_each(|question| _ = cost(&mut planner, &question));
        for [plain, restricted, deeper] in asked.iter().map(questions) {
            let [usual, with_limit, with_more] = [&plain, &restricted, &deeper].map(|question| cost(&mut planner, question));
            prop_assert!(with_limit >= usual * (1.0 - 1e-11), "a restriction saves money");
            prop_assert!(with_more <= with_limit * (1.0 + 1e-11), "a deeper discount costs more");
            let Variation::Terms { rate: Some(rate), .. } = plain[0] else { unreachable!() };
            prop_assert_eq!(cost(&mut planner, &[terms(0.4), Variation::Terms { provider: None, rate: Some(rate), floor: None }]), usual);
            if let Some(found) = planner.difference(&plain, &restricted).unwrap() {
                prop_assert!(found.least <= found.saving && found.saving <= found.most && found.most <= 0.0);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_bound_that_is_lent_to_another_question_holds(document in small_instance(), rates in prop::collection::vec(0.0..1.0, 3), floor in 0.0..1.0) {
        let mut planner = Planner::new(document.clone(), 1e6).stopping_when(|| true);
        for rate in rates {
            let asked = [Variation::Terms { provider: None, rate: Some(rate), floor: Some(floor * rate) }];
            let (found, truth) = (planner.solve(&asked).unwrap(), crate::exact::brute_force(&document.varied(&asked).unwrap()));
            prop_assert!(found.lower_bound.zip(truth).is_none_or(|(bound, truth)| bound <= truth + 1e-9 * truth.max(1.0)));
        }
    }

    #[test]
    fn the_changes_cover_every_move_once_and_add_up(document in small_instance()) {
        let mut planner = Planner::new(document, 1e6);
        let savings = planner.savings(&[]).unwrap();
        if let Some((before, after)) = savings.same_routes.zip(savings.optimised.best) {
            check_changes(&mut planner, &before, &after);
            prop_assert!(before.cost > after.cost || before.plan() == after.plan(), "routes change for nothing");
        }
    }
}

fn check_changes(planner: &mut Planner, before: &Bill, after: &Bill) {
    let (changes, routes) =
        (planner.changes(&[], before, after).unwrap(), [before, after].map(|bill| bill.plan().routes));
    let mut listed: Vec<_> = changes.iter().flat_map(|change| change.tasks.clone()).collect();
    listed.sort_unstable();
    assert_eq!(listed, (0..routes[0].len()).filter(|&task| routes[0][task] != routes[1][task]).collect::<Vec<_>>());
    assert!(close(after.cost + changes.iter().map(|change| change.saving).sum::<f64>(), before.cost));
    assert!(changes.iter().all(|change| change.tasks.iter().any(|&task| routes[1][task].contains(&change.arc))));
}

#[test]
fn a_weeks_changes_add_up() {
    let mut planner = hasty(week());
    let savings = planner.savings(&[]).unwrap();
    assert!(savings.totals.unwrap().saved_by_rerouting > 0.0);
    check_changes(&mut planner, &savings.same_routes.unwrap(), &savings.optimised.best.unwrap());
}

const TWINS: &str = r#"{"format": "antlane/1", "nodes": [{"id": "A"}, {"id": "B"}, {"id": "C"}], "edges": [
    {"id": "e1", "from": "A", "to": "B", "provider": "Heron", "cost": 10}, {"id": "e2", "from": "A", "to": "B", "provider": "Kite", "cost": 10},
    {"id": "e3", "from": "B", "to": "C", "provider": "Heron", "cost": 7}, {"id": "e4", "from": "A", "to": "C", "provider": "Kite", "cost": 30}],
    "tasks": [{"id": "malt", "from": "A", "to": "B"}, {"id": "hops", "from": "A", "to": "C"}]}"#;

fn own_plan(table: &str) -> Result<Vec<Vec<u32>>, String> {
    let instance = Instance::new(InstanceFile::from_json(TWINS.as_bytes()).unwrap()).unwrap();
    let read = read_plan(&Source { name: "today.csv", bytes: table.as_bytes() }, &instance);
    read.map(|own| own.plan.routes).map_err(|error| error.to_string())
}

#[test]
fn a_plan_is_read_by_order_or_by_leg() {
    assert_eq!(own_plan("Order;Carrier\nmalt;kite\nhops;Heron\nTotal;"), Ok(vec![vec![2], vec![0, 4]]));
    assert_eq!(
        own_plan("Week 3\n\n订单号,起点,终点,承运商\nhops,B,C,Heron\nhops,A,B,Kite"),
        Ok(vec![vec![], vec![2, 4]])
    );
    for (table, words) in [
        ("Order,Carrier\nmalt,Kite\nhopps,Kite", "Did you mean \"hops\""),
        ("Order,From,To,Carrier\nhops,A,B,Kite", "do not make one way"),
        ("Order,From,To,Carrier\nhops,B,C,Kite", "has no rate from"),
        ("Order,Weight\nmalt,3", "No table names"),
    ] {
        assert!(own_plan(table).is_err_and(|error| error.contains(words)), "{:?}", own_plan(table));
    }
}

#[test]
fn among_equal_plans_the_one_in_use_is_kept() {
    let mut planner = Planner::new(InstanceFile::from_json(TWINS.as_bytes()).unwrap(), 1e6);
    planner.start_from(Some(Plan { routes: vec![vec![2], vec![6]] }));
    assert_eq!(planner.savings(&[]).unwrap().optimised.best.unwrap().plan().routes[0], [2]);
}
