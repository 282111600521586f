//! The import: it asks, or its result is right.

use crate::support::{project, seeded, sweep};
use antlane::{Instance, Options, Solver};
use proptest::prelude::*;
use serde::Deserialize;

type Files = Vec<(String, Vec<u8>)>;
type Flags = Vec<String>;

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
struct Reading {
    questions: Vec<Question>,
    /// Nothing if it asks or refuses, and NaN if there is no plan.
    cost: Option<f64>,
    said: String,
}

#[derive(Debug, Deserialize)]
struct Question {
    text: String,
    replies: Vec<Reply>,
}

#[derive(Debug, Deserialize)]
struct Reply {
    label: String,
    flags: Flags,
}

fn read(files: &Files, flags: &[String], is_strict: bool) -> Reading {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_antlane"));
    command.current_dir(folder.path()).args(["import", "--json"]).args(files.iter().map(|(name, _)| name));
    let output = command.args(flags).args(is_strict.then_some("--strict")).output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    if !output.status.success() {
        assert_eq!(output.status.code(), Some(2), "{said}");
        return Reading { said, ..serde_json::from_slice(&output.stdout).unwrap() };
    }
    let solution =
        Solver::new(&Instance::from_json(output.stdout).unwrap(), &Options::new().with("algorithm", "exact"))
            .unwrap()
            .run();
    Reading { said, cost: Some(solution.cost().unwrap_or(f64::NAN)), questions: Vec::new() }
}

fn texts(rates: &str, orders: &str) -> Files {
    vec![("rates.csv".into(), rates.into()), ("orders.csv".into(), orders.into())]
}

fn is_right(found: Option<f64>, right: f64) -> bool {
    found.is_some_and(|found| (found - right).abs() <= 1e-4 * right)
}

/// Answers one question at a time, with the reply that has `pick` in its label or else the first.
fn answered(files: &Files, mut given: Flags, pick: &str) -> (Reading, usize) {
    for replies in 0..9 {
        let reading = read(files, &given, true);
        let Some(question) = reading.questions.first() else { return (reading, replies) };
        let is_picked = |reply: &&Reply| !pick.is_empty() && reply.label.contains(pick);
        given.extend(question.replies.iter().find(is_picked).unwrap_or(&question.replies[0]).flags.clone());
    }
    panic!("The questions never end: {given:?}");
}

/// Whether some replies, at most `depth` of them, lead to the goal.
fn leads_to(files: &Files, given: &Flags, is_goal: &dyn Fn(&Reading) -> bool, depth: usize) -> bool {
    let reading = read(files, given, false);
    let mut replies = reading.questions.iter().take(1).flat_map(|question| &question.replies);
    is_goal(&reading)
        || (depth > 0 && replies.any(|reply| leads_to(files, &[&given[..], &reply.flags].concat(), is_goal, depth - 1)))
}

/// Whether the text has one of the words of a pattern such as `(?i)via|route`.
fn matches(pattern: &str, text: &str) -> bool {
    pattern.trim_start_matches("(?i)").to_lowercase().split('|').any(|word| text.to_lowercase().contains(word))
}

#[test]
fn each_card_is_asked_about_or_right() {
    let cases: serde_json::Map<_, _> =
        serde_json::from_slice(&std::fs::read(project("tests/cards/answers.json")).unwrap()).unwrap();
    let mut by_first_replies = 0;
    for (name, case) in &cases {
        let paths =
            std::fs::read_dir(project(&format!("tests/cards/{name}"))).unwrap().map(|entry| entry.unwrap().path());
        let mut files: Files = paths
            .map(|path| (path.file_name().unwrap().to_str().unwrap().into(), std::fs::read(&path).unwrap()))
            .collect();
        files.sort();
        let [given, needed] =
            ["flags", "needs"].map(|key| serde_json::from_value::<Flags>(case[key].clone()).unwrap_or_default());
        let right = case["cost"].as_f64().unwrap_or(f64::NAN);
        for files in [files.clone(), files.iter().rev().cloned().collect()] {
            let cost = read(&files, &given, false).cost;
            assert!(cost.is_none() || (needed.is_empty() && is_right(cost, right)), "{name} is misread");
        }
        let (given, asks) = ([given, needed].concat(), case["asks"].as_str());
        let is_goal = |reading: &Reading| match asks {
            Some(words) => reading.questions.iter().any(|question| matches(words, &question.text)),
            None => is_right(reading.cost, right),
        };
        assert!(leads_to(&files, &given, &is_goal, 5), "{name}");
        by_first_replies += usize::from(asks.is_some() || is_right(answered(&files, given, "").0.cost, right));
    }
    assert!(cases.len() >= 76 && by_first_replies + 4 >= cases.len(), "{by_first_replies}");
}

#[test]
fn each_kind_is_read_in_other_forms_too() {
    let mut wrong = String::new();
    for card in std::fs::read_to_string(project("tests/cards/kinds.txt")).unwrap().split("\n= ").skip(1) {
        let mut lines = card.trim().lines();
        let heading: Vec<_> = lines.next().unwrap().split('|').map(str::trim).chain(["", ""]).collect();
        let files = lines
            .filter_map(|line| line.split_once(": "))
            .map(|(name, rows)| (name.into(), rows.replace(" / ", "\n").into()))
            .collect();
        let (reading, _) = answered(
            &files,
            heading[3].split_once('=').map_or(Vec::new(), |(flag, value)| vec![format!("--{flag}"), value.into()]),
            heading[2],
        );
        if !is_right(reading.cost, heading[1].parse().unwrap()) {
            wrong += &format!("{}: {:?} {}\n", heading[0], reading.cost, reading.said);
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn the_orders_that_differ_from_what_was_paid_are_a_question() {
    let orders = "Order,From,To,Weight (kg),Current carrier,Current cost\nmalt,A,B,100,Heron,200\nhops,A,B,50,Ibis,150\nrye,A,B,10,Heron,35";
    let files = texts("From,To,Carrier,Rate per kg\nA,B,Heron,2\nA,B,Ibis,3", orders);
    let question = &read(&files, &[], true).questions[0];
    assert!(question.text.starts_with("2 of 3 match what you paid. These differ: rye (35 paid, 20 by the rates)"));
    assert_eq!(read(&files, &question.replies[0].flags, true).cost, Some(320.0));
}

#[test]
fn an_answer_for_one_table_leaves_the_other_its_question() {
    let files = texts("From,To,Price,Extra\nA,B,100,20", "From,To,Extra\nA,B,7");
    let first = read(&files, &[], true).questions.remove(0);
    let dismissal = first.replies.iter().find(|reply| reply.flags[0] == "--ignore").unwrap();
    assert_eq!(dismissal.flags, ["--ignore", "edges.Extra"]);
    assert!(read(&files, &dismissal.flags, true).questions[0].text.contains("\"Extra\" in orders.csv"));
}

#[test]
fn a_limit_is_named_with_the_true_count() {
    let card = |rows: usize, lane: &dyn Fn(usize) -> String| {
        let rates: String = (0..rows).map(|row| lane(row) + ",5\n").collect();
        read(&texts(&format!("From,To,Price\n{rates}"), "From,To\nA,P5999"), &[], true).said
    };
    assert!(card(6_000, &|row| format!("A,P{row}")).contains("6,001 nodes"));
    assert!(card(260_000, &|_| "A,B".into()).contains("260,001 rows, and the limit is 250,000"));
}

#[test]
fn a_hundred_thousand_rates_are_read() {
    let row = |row: usize| format!("P{},Q{},{},{}\n", row / 1000, row / 10 % 100, 10 * (1 + row % 10), 20 + row % 10);
    let rates = "From,To,Up to kg,Price per load\n".to_owned() + &(0..100_000).map(row).collect::<String>();
    assert_eq!(read(&texts(&rates, "From,To,Weight (kg)\nP99,Q99,95"), &[], true).cost, Some(29.0));
}

/// Heron costs 400 × 2 = 800, and Ibis 1,200.
const HEADER: [&str; 4] = ["From", "To", "Carrier", "Rate per kg"];
const ROWS: [&str; 2] = ["Arvo,Belm,Heron,2", "Arvo,Belm,Ibis,3"];
const MALT: &str = "Order,From,To,Weight (kg)\nmalt,Arvo,Belm,400";

/// Words that mean nothing, and words that the reader knows to mean something else.
fn word() -> impl Strategy<Value = String> {
    let known = [
        "Peak", "Code", "No", "Score", "CO2", "Days", "Ref", "Km", "Zone", "Year", "Pallets", "旺季", "编号", "Total",
        "Note",
    ];
    prop_oneof!["[A-Z][a-z]{4,8}", "[一-龥]{2,3}", prop::sample::select(known.to_vec()).prop_map(String::from)]
}

proptest! {
    #![proptest_config(seeded(sweep(30, 120)))]

    #[test]
    fn a_column_of_numbers_is_asked_about(title in word(), figures in [1..900u32, 0..900u32], is_in_orders: bool) {
        let rates = format!("{},{title}\n{},{}\n{},{}", HEADER.join(","), ROWS[0], figures[0], ROWS[1], figures[1]);
        let orders = MALT.replace('\n', &format!(",{title}\n")) + &format!(",{}", figures[0]);
        let clean = [&HEADER.join(","), ROWS[0], ROWS[1]].join("\n");
        let reading = read(&if is_in_orders { texts(&clean, &orders) } else { texts(&rates, MALT) }, &[], true);
        // It may go unasked only if it has a role, such as the lane's id, and then the cost stands.
        let has_role = ["Code", "Ref", "编号", "Days"].contains(&title.as_str());
        prop_assert!(!reading.questions.is_empty() || (has_role && reading.cost == Some(800.0)), "{:?}", reading.said);
    }

    #[test]
    fn a_word_in_a_header_is_understood_or_asked_about(
        (word, times) in prop_oneof![word().prop_map(|word| (word, None)), Just(("cents".to_owned(), Some(0.01))), Just(("thousands".to_owned(), Some(1e3)))],
        form in prop::sample::select(vec!["Rate per kg (@)", "Rate per kg @", "@ rate per kg", "Rate (@ per kg)", "Rate (@/kg)"]),
    ) {
        prop_assume!(word != "Total" && word != "No");
        let rates = [&HEADER.join(",").replace(HEADER[3], &form.replace('@', &word)), ROWS[0], ROWS[1]].join("\n");
        let found = read(&texts(&rates, MALT), &[], true).cost;
        prop_assert!(found.is_none() || times.is_some_and(|times| is_right(found, 800.0 * times)), "{found:?}");
    }

    #[test]
    fn a_note_is_asked_about(words in prop::collection::vec(prop_oneof![word(), "[1-9][0-9]?%?"], 1..6), at in 0..4usize) {
        let (mut lines, note) = (vec![HEADER.join(","), ROWS[0].into(), ROWS[1].into()], words.join(" "));
        lines.insert(at, note);
        prop_assert!(!read(&texts(&lines.join("\n"), MALT), &[], true).questions.is_empty());
    }

    #[test]
    fn a_row_is_asked_about_or_competes(carrier in prop::sample::select(vec!["Heron", "Crane"]), rate in 0..600u32, at in 1..4usize) {
        let (mut lines, rate) = (vec![HEADER.join(","), ROWS[0].into(), ROWS[1].into()], f64::from(rate) / 100.0);
        lines.insert(at, format!("Arvo,Belm,{carrier},{rate}"));
        let found = read(&texts(&lines.join("\n"), MALT), &[], true).cost;
        let is_clear = (carrier == "Crane" && rate >= 0.25) || rate == 2.0;
        prop_assert!(if is_clear { is_right(found, 400.0 * rate.min(2.0)) } else { found.is_none() }, "{found:?}");
    }
}
