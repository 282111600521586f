//! Tariffs, pooling and leaving tasks out, against a brute force that prices plans by the definition.

use crate::exact::simple_routes;
use crate::support::*;
use antlane::core::format::link::ShareLink;
use antlane::core::format::lp;
use antlane::core::format::tables::{Answers, Grid, Reading, Source, export, import, write_csv, write_xlsx};
use antlane::core::model::{ArcId, Band, Bill, Instance, InstanceFile, Plan, Status};
use antlane::core::solve::{Algorithm, Network, Settings, Solver};
use antlane::core::study::{Planner, Variation};
use proptest::prelude::*;
use serde_json::{Value, json};

fn file(value: &Value) -> InstanceFile {
    InstanceFile::from_json(value.to_string().as_bytes()).unwrap()
}

fn sample() -> InstanceFile {
    InstanceFile::from_json(&std::fs::read(project("tests/samples/instance-v2.json")).unwrap()).unwrap()
}

/// Tasks of these weights, all from s to t.
fn lanes(edges: Value, weights: &[f64]) -> Value {
    let mut edges = edges;
    for (index, edge) in edges.as_array_mut().unwrap().iter_mut().enumerate() {
        (edge["id"], edge["from"], edge["to"]) = (format!("e{index}").into(), "s".into(), "t".into());
    }
    let task = |(id, weight)| json!({"id": format!("t{id}"), "from": "s", "to": "t", "demand": weight});
    let tasks: Vec<_> = weights.iter().enumerate().map(task).collect();
    json!({"format": "antlane/2", "nodes": [{"id": "s"}, {"id": "t"}], "edges": edges, "tasks": tasks})
}

fn solved(file: &InstanceFile, algorithm: Algorithm, leave_out: bool) -> Solver {
    let settings = settings(algorithm, 1, |settings| {
        (settings.time_limit, settings.leave_out, settings.ants, settings.iterations) = (None, leave_out, 20, 12);
    });
    let mut solver = Solver::new(Network::new(Instance::new(file.clone()).unwrap()), settings).unwrap();
    let outcome = solver.run();
    if outcome.cost.is_some() {
        let left_out: Vec<_> = solver.left_out().into_iter().map(|each| each.task).collect();
        assert_eq!(file.check(&outcome.routes, &left_out, outcome.cost).broken, []);
    }
    solver
}

fn tariff_price(bands: &[Band], weight: f64) -> f64 {
    let price = |band: &Band| {
        let billed = weight.max(band.min.unwrap_or(0.0));
        let billed = band.per.map_or(billed, |per| (billed / per - 1e-9).ceil().max(1.0));
        (band.base.unwrap_or(0.0) + band.rate.unwrap_or(0.0) * billed).max(band.minimum.unwrap_or(0.0))
    };
    let has_room = |band: &&Band| band.max.is_none_or(|max| weight <= max + 1e-9);
    bands.iter().filter(has_room).map(price).fold(f64::INFINITY, f64::min)
}

fn cost_by_definition(instance: &Instance, routes: &[Vec<ArcId>]) -> f64 {
    let file = instance.file();
    let charge = |arc: ArcId| {
        let (edge, aboard) = (instance.edge(arc), (0..routes.len()).filter(|&task| routes[task].contains(&arc)));
        let provider = file.providers.iter().find(|provider| edge.provider.as_ref() == Some(&provider.id));
        let pooled = edge.pooled.or(provider.and_then(|provider| provider.pooled)).or(file.pooled) == Some(true);
        let price = |weight| edge.tariff.as_ref().map_or(0.0, |bands| tariff_price(bands, weight));
        let fee = |task: usize| edge.cost.as_ref().map_or(0.0, |cost| cost.of(&file.tasks[task].id).unwrap());
        let weights = || aboard.clone().map(|task| file.tasks[task].demand.unwrap_or(0.0));
        let apart: f64 = weights().map(price).sum();
        let carriage = if pooled { apart.min(price(weights().sum())) } else { apart };
        let tolls: f64 = aboard.clone().map(|task| instance.node_cost(task, instance.head(arc))).sum();
        (aboard.clone().map(fee).sum::<f64>() + carriage) * instance.discount(arc).factor(aboard.count().max(1)) + tolls
    };
    let carried = (0..routes.len()).filter(|&task| !routes[task].is_empty());
    instance.arcs().map(charge).sum::<f64>()
        + carried.map(|task| instance.node_cost(task, instance.origin(task))).sum::<f64>()
}

/// How many the best plan leaves out, and its cost.
fn brute_force(file: &InstanceFile) -> (usize, f64) {
    let instance = Instance::new(file.clone()).unwrap();
    let mut plans = vec![Plan::default()];
    for task in 0..instance.task_count() {
        let mut all = simple_routes(&instance, task);
        all.push(Vec::new());
        let with =
            |plan: &Plan, route: &Vec<_>| Plan { routes: [&plan.routes[..], std::slice::from_ref(route)].concat() };
        let in_time =
            |plan: &Plan| plan.routes[task].is_empty() || instance.lateness(task, plan.time(&instance, task)) == 0.0;
        let extended = plans.iter().flat_map(|plan| all.iter().map(|route| with(plan, route)));
        plans = extended.filter(|plan| plan.fits(&instance) && in_time(plan)).collect();
    }
    let rank = |plan: &Plan| {
        (plan.routes.iter().filter(|route| route.is_empty()).count(), cost_by_definition(&instance, &plan.routes))
    };
    plans.iter().map(rank).min_by(|a, b| a.partial_cmp(b).unwrap()).unwrap()
}

fn assert_exact(file: &InstanceFile) {
    let (fewest, least) = brute_force(file);
    let (whole, partial) = (solved(file, Algorithm::Exact, false), solved(file, Algorithm::Exact, true));
    if partial.status() == Status::NotFound {
        // The brute force does not have pooled loads wait for each other.
        return assert!(partial.reason().is_some_and(|reason| reason.en.contains("wait for each other")));
    }
    assert_eq!(whole.status(), if fewest == 0 { Status::Optimal } else { Status::Infeasible });
    assert!(whole.best_cost().is_none_or(|cost| close(cost, least)), "{:?} is not {least}", whole.best_cost());
    assert_eq!((partial.status(), partial.left_out().len()), (Status::Optimal, fewest));
    assert!(close(partial.best_cost().unwrap(), least), "{:?} is not {least}", partial.best_cost());
}

fn tariff() -> impl Strategy<Value = Value> {
    let maybe = |chance, range: std::ops::Range<u32>| {
        prop::option::weighted(chance, range.prop_map(|halves| f64::from(halves) / 2.0))
    };
    let band =
        (maybe(0.4, 0..20), maybe(0.4, 0..30), maybe(0.4, 0..40), 0..24u32, maybe(0.35, 1..24), maybe(0.3, 0..60));
    let band = band.prop_map(|(min, span, base, rate, per, minimum)| {
        let max = span.map(|span| min.unwrap_or(0.0) + span);
        let mut band = json!({"min": min, "max": max, "base": base, "rate": rate, "per": per, "minimum": minimum});
        band.as_object_mut().unwrap().retain(|_, figure| !figure.is_null());
        band
    });
    prop::collection::vec(band, 1..=3).prop_map(Value::from)
}

fn with_tariffs() -> impl Strategy<Value = InstanceFile> {
    let edge = (prop::option::weighted(0.8, tariff()), any::<bool>(), prop::option::weighted(0.2, any::<bool>()));
    let pooled = (prop::option::weighted(0.9, prop::bool::weighted(0.85)), any::<Option<bool>>());
    (small_instance(), prop::collection::vec(edge, 11), pooled).prop_map(|(mut file, terms, pooled)| {
        (file.pooled, file.providers[0].pooled) = pooled;
        for (edge, (tariff, has_fee, pooled)) in file.edges.iter_mut().zip(terms) {
            if let Some(tariff) = tariff {
                (edge.tariff, edge.pooled) = (Some(serde_json::from_value(tariff).unwrap()), pooled);
                edge.cost = edge.cost.take().filter(|_| has_fee);
            }
        }
        file
    })
}

/// Too many tasks for the arcs of a node to choose together, and often too many for the edges.
fn crowded() -> impl Strategy<Value = InstanceFile> {
    let edges = prop::collection::vec((tariff(), 4..40u32), 2);
    (edges, prop::collection::vec(0..16u32, 9), 0..4u32).prop_map(|(edges, halves, rate)| {
        let edges = edges.into_iter().map(|(tariff, capacity)| json!({"tariff": tariff, "capacity": capacity}));
        let weights: Vec<_> = halves.into_iter().map(|halves| f64::from(halves) / 2.0).collect();
        let mut instance = lanes(edges.collect(), &weights);
        (instance["pooled"], instance["discount"]) =
            (true.into(), json!({"rate": f64::from(rate) / 20.0, "floor": 0.5}));
        file(&instance)
    })
}

fn read_back(files: &[Vec<u8>]) -> Option<InstanceFile> {
    let sources: Vec<_> = files.iter().map(|bytes| Source { name: "x", bytes }).collect();
    let Reading { report, file, .. } = import(&sources, &Answers::default());
    assert_eq!(report.problems, []);
    file
}

fn assert_round_trips(file: &InstanceFile) {
    assert_eq!(&InstanceFile::from_json(file.to_json().as_bytes()).unwrap(), file);
    let link = ShareLink::new(file.clone(), Settings::new(Algorithm::Exact, 1)).to_payload();
    assert_eq!(&ShareLink::from_payload(&link).unwrap().file, file);
    let grids: Vec<Grid> = export(file);
    assert_eq!(read_back(&grids.iter().map(|(_, rows)| write_csv(rows)).collect::<Vec<_>>()).as_ref(), Some(file));
    assert_eq!(read_back(&[write_xlsx(&grids).unwrap()]).as_ref(), Some(file));
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn exact_equals_brute_force_with_and_without_leaving_out(file in with_tariffs()) {
        assert_exact(&file);
    }

    #[test]
    fn pooling_never_raises_a_price_and_the_shares_add_up(file in with_tariffs(), picks: [prop::sample::Index; 3]) {
        let instance = Instance::new(file.clone()).unwrap();
        let pick = |(task, pick): (usize, prop::sample::Index)| match simple_routes(&instance, task) {
            routes if routes.is_empty() => Vec::new(),
            routes => pick.get(&routes).clone(),
        };
        let plan = Plan { routes: (0..instance.task_count()).zip(picks).map(pick).collect() };
        let (bill, mut apart) = (Bill::new(&instance, &plan), file.clone());
        apart.edges.iter_mut().for_each(|edge| edge.pooled = Some(false));
        let apart = Bill::new(&Instance::new(apart).unwrap(), &plan);
        let legs = |bill: &Bill| bill.tasks.iter().flat_map(|task| task.legs.clone()).collect::<Vec<_>>();
        prop_assert!(close(bill.cost, cost_by_definition(&instance, &plan.routes)));
        prop_assert!(close(bill.cost, bill.node_cost + legs(&bill).iter().map(|leg| leg.paid).sum::<f64>()));
        for (leg, alone) in legs(&bill).iter().zip(legs(&apart)) {
            prop_assert!(leg.paid <= alone.paid + 1e-9 && alone.paid <= leg.list_price + 1e-9);
            let saved = leg.tariff.as_ref().map_or(0.0, |tariff| tariff.pooling_saved);
            prop_assert!(close(leg.paid, (leg.list_price - saved) * instance.discount(leg.arc).factor(leg.sharing)));
        }
    }
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn exact_equals_brute_force_with_many_tasks(file in crowded()) {
        assert_exact(&file);
    }

    #[test]
    fn every_algorithm_prices_by_the_rule(file in with_tariffs(), leave_out: bool) {
        let (fewest, least) = brute_force(&file);
        for algorithm in algorithms() {
            let solver = solved(&file, algorithm, leave_out);
            let found = solver.best_cost().map(|cost| (solver.left_out().len(), cost + 1e-9 * (1.0 + cost)));
            prop_assert!(found.is_none_or(|found| found >= (fewest, least)), "{algorithm:?}");
        }
    }

    #[test]
    fn every_format_holds_a_tariff(file in with_tariffs()) {
        assert_round_trips(&file);
    }
}

#[test]
fn prices_worked_by_hand() {
    let bands = json!([{"max": 8, "rate": 30, "minimum": 70}, {"min": 8, "max": 20, "rate": 22}]);
    let truck = json!([{"rate": 600, "per": 24}]);
    let cases: [(Value, &[f64], f64); 7] = [
        (json!([{"tariff": bands}]), &[1.0], 70.0),
        (json!([{"tariff": bands}]), &[7.0], 8.0 * 22.0),
        (json!([{"tariff": bands}, {"cost": 999}]), &[21.0], 999.0),
        (json!([{"tariff": bands, "pooled": true}]), &[15.0, 15.0], 30.0 * 22.0),
        (json!([{"tariff": truck}]), &[0.0, 25.0], 1800.0),
        (json!([{"tariff": truck, "pooled": true, "cost": 5}]), &[7.9, 8.0, 8.1], 615.0),
        (json!([{"tariff": truck, "pooled": true}, {"cost": 250}]), &[8.0, 8.0, 8.0, 8.0], 850.0),
    ];
    for (edges, weights, cost) in cases {
        for algorithm in [Algorithm::Exact, Algorithm::Mmas] {
            assert_eq!(
                solved(&file(&lanes(edges.clone(), weights)), algorithm, false).best_cost(),
                Some(cost),
                "{edges}"
            );
        }
    }
}

#[test]
fn a_leg_says_how_it_was_billed() {
    let bill = Planner::new(sample(), 10.0).solve(&[]).unwrap().best.unwrap();
    let tariffs: Vec<_> = bill.tasks[0].legs.iter().map(|leg| &leg.tariff).collect();
    let [Some(truck), Some(rail)] = tariffs[..] else { panic!("{bill:?}") };
    assert_eq!((truck.trucks, truck.weight, truck.billed_weight, truck.pooling_saved), (Some(1.0), 19.0, 24.0, 400.0));
    assert_eq!((rail.band, rail.billed_weight, rail.pooled), (2, 20.0, true));
    assert!(close(bill.cost, (645.0 + 340.0) * 0.8));
}

#[test]
fn the_samples_of_format_2_open_whole() {
    let read = |name: &str| std::fs::read(project(&format!("tests/samples/{name}"))).unwrap();
    assert_eq!(
        serde_json::from_str::<Value>(&sample().to_json()).unwrap(),
        in_newest_format(&read("instance-v2.json"))
    );
    assert_eq!(read_back(&[read("tables-v2.xlsx")]), Some(sample()));
    let link = String::from_utf8(read("link-v2-tariffs.txt")).unwrap();
    assert_eq!(ShareLink::from_payload(link.trim()).unwrap().file, sample());
    assert_round_trips(&sample());
}

#[test]
fn the_newest_format_is_written_whatever_the_instance_needs() {
    for file in [file(&lanes(json!([{"cost": 1}]), &[1.0])), sample()] {
        assert_eq!(serde_json::from_str::<Value>(&file.to_json()).unwrap()["format"], "antlane/4");
        let (_, about) = export(&file).pop().unwrap();
        assert_eq!(about[1], ["format".into(), "antlane/4".into()]);
    }
}

#[test]
fn a_bad_tariff_is_named_with_its_place_and_remedy() {
    let faults = [
        (json!([]), "no bands"),
        (json!([{"rate": 1}, {"min": 9, "max": 8, "rate": 1}]), "above"),
        (json!([{"rate": 1, "per": 0}]), "per"),
        (json!([{"rate": -1}]), "negative"),
        (json!([{"rat": 1}]), "Did you mean \"rate\"?"),
        (json!({"rate": 1}), "not a list"),
    ];
    for (tariff, expected) in faults {
        let text = lanes(json!([{"tariff": tariff}]), &[1.0]).to_string();
        let error = InstanceFile::from_json(text.as_bytes()).and_then(Instance::new).unwrap_err().to_string();
        assert!(error.contains("edge \"e0\", tariff") && error.contains(expected), "{expected}\n{error}");
    }
}

#[test]
fn the_lp_export_is_a_program_to_minimise() {
    assert!(lp::text(&Instance::new(sample()).unwrap()).unwrap().contains("Minimize"));
}

#[test]
fn the_lp_export_warns_of_figures_that_solvers_misread() {
    let warnings = |cost: f64| lp::warnings(&Instance::new(file(&lanes(json!([{"cost": cost}]), &[1.0]))).unwrap());
    for (cost, fault) in [(1e30, "too large"), (1e16, "too large"), (1e-7, "too small")] {
        assert!(matches!(&warnings(cost)[..], [only] if only.en.contains(fault) && only.en.contains("\"e0\"")));
    }
    assert_eq!(warnings(1234.5), []);
}

#[test]
fn a_reason_names_every_cause_and_the_least_change() {
    let mut instance = lanes(json!([{"cost": 1, "time": 9}, {"cost": 5, "time": 2, "reputation": 3}]), &[1.0, 1.0]);
    (instance["tasks"][1]["deadline"], instance["tasks"][1]["min_reputation"]) = (4.into(), 5.into());
    for algorithm in algorithms() {
        let solver = solved(&file(&instance), algorithm, true);
        let [left] = &solver.left_out()[..] else { panic!("{algorithm:?}") };
        assert!(left.reason.en.contains("5 too short") && left.reason.en.contains("reputation"), "{left:?}");
        assert!(left.remedy.en.contains("deadline of 9") && left.remedy.en.contains("reputation"), "{left:?}");
        assert_eq!((left.task.as_str(), solver.best_cost()), ("t1", Some(1.0)));
    }
}

#[test]
fn a_planner_leaves_out_the_same_tasks_at_any_prices() {
    let instance = file(&lanes(json!([{"tariff": [{"rate": 10}], "capacity": 10}]), &[6.0, 5.0, 4.0]));
    let mut planner = Planner::new(instance, 10.0).leaving_out();
    let terms = [Variation::Terms { provider: None, rate: Some(0.5), floor: Some(0.0) }];
    let totals = planner.savings(&terms).unwrap().totals.unwrap();
    assert_eq!((totals.without_discount, totals.optimised, totals.proven), (90.0, 45.0, true));
    let bill = planner.solve(&[]).unwrap().best.unwrap();
    let [left] = &planner.left_out(&[], &bill).unwrap()[..] else { panic!() };
    assert!(left.task == "t0" && left.remedy.en.contains("5 more capacity"), "{left:?}");
}
