//! Recipes: what one says is what is read, in any order of files, rows and columns.

use crate::support::{project, seeded, sweep};
use antlane::core::format::tables::{Answers, Reading, Recipe, Source, import};
use antlane::core::model::InstanceFile;
use antlane::{Instance, Options, Solver};
use proptest::prelude::*;
use rand::{SeedableRng, seq::SliceRandom};
use serde_json::{Value, json};

type Files = Vec<(String, Vec<u8>)>;

fn read(files: &Files, recipe: Option<&str>, edits: &[(&str, &str)]) -> antlane::Result<Reading> {
    let sources: Vec<_> = files.iter().map(|(name, bytes)| Source { name, bytes }).collect();
    let kept = recipe.map(|recipe| Recipe::from_json(recipe.as_bytes())?.answers(&sources));
    let mut answers: Answers = kept.transpose()?.unwrap_or_default();
    edits.iter().try_for_each(|(flag, value)| answers.give(flag, value))?;
    Ok(import(&sources, &answers).finish(&sources, &answers, true))
}

fn optimum(file: InstanceFile) -> Option<f64> {
    Solver::new(&Instance::from_json(file.to_json()).unwrap(), &Options::new().with("algorithm", "exact"))
        .unwrap()
        .run()
        .cost()
}

#[track_caller]
fn cost(reading: antlane::Result<Reading>) -> Option<f64> {
    let Reading { file, report, .. } = reading.unwrap();
    optimum(file.unwrap_or_else(|| panic!("{}", antlane::Error { problems: report.problems })))
}

fn texts(files: [(&str, &str); 2]) -> Files {
    files.map(|(name, text)| (name.into(), text.into())).into()
}

const TRUCKS: &str = "From,To,Miles,Each,Least,Fuel\nArvo,Belm,100,2,650,0.4\nArvo,Cole,1000,2,650,0.4";
const FORMULA: &str = "rates.csv!cost==MAX([Least]; [Miles]*[Each]) + [Miles]*[Fuel]";
const ORDERS: &str = "Order,From,To\nmalt,Arvo,Belm\nhops,Arvo,Cole";

#[test]
fn a_price_is_arithmetic_on_columns() {
    let files = texts([("rates.csv", TRUCKS), ("orders.csv", ORDERS)]);
    assert_eq!(cost(read(&files, None, &[("formula", FORMULA)])), Some(690.0 + 2400.0));
    for (wrong, said) in
        [("[Mils]*2", "no column \"Mils\""), ("Miles*2", "square brackets"), ("[Miles]/0", "no number")]
    {
        let problems = read(&files, None, &[("formula", &format!("rates.csv!cost={wrong}"))]).unwrap().report.problems;
        assert!(antlane::Error { problems }.to_string().contains(said), "{wrong}");
    }
}

#[test]
fn a_stored_recipe_reads_next_weeks_files_under_other_names() {
    let stored = std::fs::read_to_string(project("tests/samples/recipe-v1.json")).unwrap();
    let files = texts([("week 2.csv", "To,From,Order\nCole,Arvo,rye"), ("new.csv", &TRUCKS.replace(",2,", ",3,"))]);
    assert_eq!(cost(read(&files, Some(&stored), &[])), Some(3400.0));
    let with_toll = TRUCKS.replace("Fuel", "Fuel,Toll").replace("0.4", "0.4,30");
    let asked =
        read(&texts([("rates.csv", &with_toll), ("orders.csv", ORDERS)]), Some(&stored), &[]).unwrap().questions;
    assert!(matches!(&asked[..], [only] if only.problem.cause.en.contains("\"Toll\"")));
}

#[test]
fn figures_for_last_weeks_orders_are_not_used_for_this_weeks() {
    let rates = "From,To,Rate per kg,Handling per pallet\nA,B,2,10";
    let orders = |pallets| format!("Order,From,To,Weight (kg),Pallets\nmalt,A,B,400,{pallets}");
    let edits = [("map", "edges.surcharge=Handling per pallet")];
    let week = read(&texts([("rates.csv", rates), ("orders.csv", &orders(3))]), None, &edits).unwrap().file.unwrap();
    let next = read(&texts([("week.json", &week.to_json()), ("orders.csv", &orders(7))]), None, &[]).unwrap();
    assert_eq!((optimum(week), next.file), (Some(830.0), None));
}

#[test]
fn missing_rates_are_asked_for_before_anything_else() {
    let orders = vec![("orders.csv".into(), "From,To,Weight (kg),Pallets\nA,B,400,3".into())];
    let problems = read(&orders, None, &[]).unwrap().report.problems;
    assert!(matches!(&problems[..], [only] if only.cause.en == "No table of rates was found."));
}

#[test]
fn a_recipe_past_its_limits_is_refused() {
    let long = json!({"format": "antlane-recipe/1", "edits": vec![["accept", "x"]; 2001]}).to_string();
    assert!(read(&Vec::new(), Some(&long), &[]).unwrap_err().to_string().contains("limit of 2000 edits"));
    assert!(
        read(&Vec::new(), Some("{\"format\": \"antlane-recipe/9\"}"), &[]).unwrap_err().to_string().contains("newer")
    );
}

#[test]
fn keystone_goes_in_unchanged() {
    let Some(folder) = std::env::var_os("ANTLANE_REFERENCE_DIR").map(std::path::PathBuf::from) else {
        return eprintln!("skipped: ANTLANE_REFERENCE_DIR is not set");
    };
    let files = vec![("keystone.xlsx".into(), std::fs::read(folder.join("workbooks/keystone.xlsx")).unwrap())];
    let (mut edits, mut replies) = (vec![("pooled".to_owned(), String::new())], 0);
    let reading = loop {
        let reading =
            read(&files, None, &edits.iter().map(|(a, b)| (a.as_str(), b.as_str())).collect::<Vec<_>>()).unwrap();
        let Some(question) = reading.questions.first() else { break reading };
        edits.extend(question.replies[0].answers.clone());
        replies += 1;
        assert!(replies <= 20);
    };
    assert_eq!((reading.proof.unwrap().en.as_str(), reading.cases.len()), ("96 of 96 match what you paid.", 2));
    assert_eq!(read(&files, Some(&reading.recipe.to_json()), &[]).unwrap().file, reading.file);
}

const PLACES: [&str; 4] = ["Arvo", "Belm", "Cole", "Dunn"];
const LANES: [(usize, usize); 6] = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)];

/// A column's role, its unit and its cells.
type Column = (&'static str, Option<&'static str>, Vec<String>);

/// Titles that say nothing, in a random order, and the part of a recipe that explains them.
fn sheet(name: &str, kind: &str, mut columns: Vec<Column>, random: &mut impl rand::Rng) -> ((String, Vec<u8>), Value) {
    columns.shuffle(random);
    let titles: Vec<_> = columns.iter().zip('a'..).map(|(_, letter)| format!("Xq{letter}")).collect();
    let line = |row: usize| columns.iter().map(|(.., cells)| cells[row].as_str()).collect::<Vec<_>>().join(",");
    let mut lines: Vec<_> = (0..columns[0].2.len()).map(line).collect();
    lines.shuffle(random);
    let said: Vec<_> = columns
        .iter()
        .zip(&titles)
        .map(|((role, unit, _), title)| json!({"title": title, "role": role, "unit": unit}))
        .collect();
    (
        (name.into(), format!("{}\n{}", titles.join(","), lines.join("\n")).into()),
        json!({"name": name, "kind": kind, "columns": said}),
    )
}

proptest! {
    #![proptest_config(seeded(sweep(40, 400)))]

    #[test]
    fn the_recipe_that_describes_some_sheets_gives_their_instance_back(
        cards in prop::collection::vec((0..3usize, prop::collection::vec((100..300u32, 1..9u32), 6)), 1..4),
        orders in prop::collection::vec((0..6usize, 1..9u32, 9..20u32), 1..5),
        seed: u64,
    ) {
        let (mut sheets, mut edges, random) = (Vec::new(), Vec::new(), &mut rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(seed));
        for (card, (basis, lanes)) in cards.iter().enumerate() {
            let provider = ["Heron", "Ibis", "Crane"][card];
            let of = |cell: &dyn Fn(usize) -> String| (0..6).map(cell).collect::<Vec<_>>();
            let (role, unit) = [("cost", "per load"), ("unit_rate", "per t"), ("unit_rate", "per 100 kg")][*basis];
            sheets.push(sheet(&format!("{card}.csv"), "edges", vec![
                ("from", None, of(&|at| PLACES[LANES[at].0].into())),
                ("to", None, of(&|at| PLACES[LANES[at].1].into())),
                ("provider", None, of(&|_| provider.into())),
                (role, Some(unit), of(&|at| (f64::from(lanes[at].0) / [1.0, 1.0, 10.0][*basis]).to_string())),
                ("time", Some("h"), of(&|at| lanes[at].1.to_string())),
                ("ignored", None, of(&|at| (7 * at + 3).to_string())),
            ], random));
            edges.extend(LANES.iter().zip(lanes).map(|(&(from, to), &(price, time))| {
                let mut edge = json!({"id": format!("{card}{from}{to}"), "from": PLACES[from], "to": PLACES[to], "provider": provider, "time": time});
                edge[if *basis == 0 { "cost" } else { "tariff" }] = if *basis == 0 { json!(price) } else { json!([{"rate": price}]) };
                edge
            }));
        }
        let of = |cell: &dyn Fn(usize) -> String| (0..orders.len()).map(cell).collect::<Vec<_>>();
        sheets.push(sheet("9.csv", "tasks", vec![
            ("id", None, of(&|at| format!("o{at}"))),
            ("from", None, of(&|at| PLACES[LANES[orders[at].0].0].into())),
            ("to", None, of(&|at| PLACES[LANES[orders[at].0].1].into())),
            ("demand", Some("kg"), of(&|at| (orders[at].1 * 1000).to_string())),
            ("deadline", Some("h"), of(&|at| orders[at].2.to_string())),
        ], random));
        sheets.shuffle(random);
        let (files, described): (Files, Vec<_>) = sheets.into_iter().unzip();
        let recipe = json!({"format": "antlane-recipe/1", "sheets": described}).to_string();
        let tasks: Vec<_> = (0..).zip(&orders).map(|(at, &(lane, demand, deadline))| {
            json!({"id": format!("o{at}"), "from": PLACES[LANES[lane].0], "to": PLACES[LANES[lane].1], "demand": demand, "deadline": deadline})
        }).collect();
        let meant = json!({"format": "antlane/4", "nodes": PLACES.map(|id| json!({"id": id})), "edges": edges, "tasks": tasks});
        let meant = optimum(InstanceFile::from_json(meant.to_string().as_bytes()).unwrap()).unwrap();
        let reading = read(&files, Some(&recipe), &[]);
        let written = reading.as_ref().unwrap().recipe.to_json();
        prop_assert!((cost(reading).unwrap() - meant).abs() < 1e-6);
        prop_assert!((cost(read(&files, Some(&written), &[])).unwrap() - meant).abs() < 1e-6);
    }
}
