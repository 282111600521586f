//! Rate cards as carriers write them, each with a cost worked out by hand. `tests/imports` has more, as files.

use crate::support::*;
use antlane::core::format::tables::{Answers, Reading, Source, import};
use antlane::core::model::Instance;
use antlane::core::solve::{Algorithm, Network, Settings, Solver};

const MALT: &str = "Order,From,To,Weight (kg)\nmalt,A,B,400";

fn read_files(files: &[(&str, &[u8])], flags: &[(String, String)]) -> Reading {
    let mut answers = Answers::default();
    answers.give("date", "2027-01-04").unwrap();
    flags.iter().for_each(|(flag, value)| answers.give(flag, value).unwrap());
    import(&files.iter().map(|&(name, bytes)| Source { name, bytes }).collect::<Vec<_>>(), &answers)
}

fn read(rates: &str, orders: &str, flags: &[(String, String)]) -> Reading {
    read_files(&[("rates.csv", rates.as_bytes()), ("orders.csv", orders.as_bytes())], flags)
}

#[track_caller]
fn cost(reading: Reading) -> f64 {
    let file = reading.file.unwrap_or_else(|| panic!("{:#?}", reading.report.problems));
    let network = Network::new(Instance::new(file).unwrap());
    Solver::new(network, Settings::new(Algorithm::Exact, 1)).unwrap().run().cost.unwrap()
}

/// What is wrong with a reading, so that one run lists every case that fails.
fn fault(rates: &str, reading: Reading, expected: f64) -> String {
    match reading.file.is_some().then(|| cost(reading.clone())) {
        Some(found) if close(found, expected) => String::new(),
        found => format!("{rates}: {found:?}, not {expected}. {:?}\n", reading.report.problems),
    }
}

#[test]
fn what_is_clear_is_read_with_no_question() {
    let in_a_week = "From,To,Ready,Due\nA,B,04.01.2027,11 Jan 2027";
    let by_days = "From,To,Price,Transit (days)\nA,B,100,8\nA,B,200,7\nA,B,300,1";
    let cases = [
        ("From,To,EUR/t\nA,B,50", MALT, 20.0),
        ("From,To,Price per 100 kg,Min charge\nA,B,12,30", MALT, 48.0),
        ("From,To,Rate per cwt\nA,B,10", "From,To,Weight (lb)\nA,B,250", 25.0),
        ("From,To,Price\nA,B,0.5 €/kg\nA,B,250 €", MALT, 200.0),
        ("起点,终点,运价(元/吨公里),里程\nA,B,0.5,300", "起点,终点,重量(吨)\nA,B,4", 600.0),
        ("From,To,Rate per mile,Distance (km)\nA,B,2,160.9344", MALT, 200.0),
        ("From,To,Price per container\nA,B,900", "From,To,Containers\nA,B,3", 2700.0),
        ("From,To,Price per truck,per\nA,B,900,24", "From,To,Demand\nA,B,25", 1800.0),
        ("From,To,Base rate,Rate per kg,Minimum\nA,B,10,0.1,45", MALT, 50.0),
        ("From,To,From (kg),Price\nA,B,0,60\nA,B,400,150\nA,B,900,200", MALT, 150.0),
        ("From,To,Up to kg,Rate per kg\nA,B,500,2\nA,B,5000,1.9", MALT, 800.0),
        ("From,To,Min weight (kg),Max weight (kg),Price\nA,B,0,399,60\nA,B,401,900,150", MALT, 150.0),
        ("From,To,Weight band,Price\nA,B,0-100 kg,60\nA,B,101-500 kg,150\nA,B,over 500 kg,400", MALT, 150.0),
        ("起点,终点,重量区间,每公斤运价\nA,B,100以下,3\nA,B,100以上,2", MALT, 800.0),
        ("From,To,Freight,BAF,Total\nA,B,100,20,120", MALT, 120.0),
        ("From,To,Price,Capacity (t)\nA,B,100,0.3\nA,B,200,1", MALT, 200.0),
        ("From,To,Rate per kg\nA,B,2", "From,To,Amount (EUR),Qty,Gross weight (kg)\nA,B,9000,3,400", 800.0),
        ("From,To,Price,Transit\nA,B,100,2-3 days\nA,B,200,1-2 days", "From,To,Deadline (h)\nA,B,48", 200.0),
        (by_days, in_a_week, 200.0),
        (by_days, "From,To,Ready,Due\nA,B,46391,46398", 200.0),
        (by_days, "From,To,Due date\nA,B,20270111", 200.0),
        (by_days, "起点,终点,发货日期,交货日期\nA,B,2027年1月4日,2027年1月12日", 100.0),
        (by_days, "From,To,Ship date,Delivery date\nA,B,1/6/27,1/13/27", 200.0),
        ("From,To,Price,Effective\nA,B,100,2025-01-01\nA,B,120,2026-01-01\nA,B,90,2028-01-01", MALT, 120.0),
        ("From,To,Price,Status\nA,B,100,Expired\nA,B,120,Active", MALT, 120.0),
        ("起点,终点,运费,状态\nA,B,100,停用\nA,B,120,启用", MALT, 120.0),
        ("From,To,Price\nA,B,100", "Product,From,To\nmalt,A,B\nmalt,A,B", 200.0),
        ("From,To,Price\nA,C,10\n\",D,11\n\",B,50\nC,B,20", MALT, 30.0),
        ("To \\ From,A,C\nB,70,20\nC,30,", MALT, 50.0),
        (
            "Origin,Origin state,Destination,Price\nSalem,OR,B,100\nSalem,MA,B,40",
            "Origin,Origin state,Destination\nSalem,OR,B",
            100.0,
        ),
    ];
    let wrong = cases.map(|(rates, orders, expected)| fault(rates, read(rates, orders, &[]), expected));
    assert_eq!(wrong.concat(), "");
}

#[test]
fn what_is_not_is_asked_once_with_the_likely_answer_first() {
    let cases = [
        ("From,To,Rate\nA,B,0.05", MALT, "What is a \"Rate\"", 20.0),
        ("From,To,Distance,Rate\nA,B,300,1.5", "From,To\nA,B", "What is a \"Rate\"", 450.0),
        ("All rates per kg\nFrom,To,Price\nA,B,12", MALT, "Does it apply", 4800.0),
        ("From,To,Rate per kg,BAF,THC\nA,B,2,80,30", MALT, "count in the price", 910.0),
        ("起点,终点,运费,燃油附加费\nA,B,100,15%", MALT, "燃油附加费", 115.0),
        ("From,To,Price,Price per kg\nA,B,700,2", MALT, "Which is paid", 800.0),
        ("From,To,Price per container\nA,B,1100", "From,To,Pallets\nA,B,100", "What does one hold?", 1100.0),
        ("From,To,Price,Discount %\nA,B,100,20", MALT, "Discount", 80.0),
        ("From,To,Rate per tonne\nA,B,50", "From,To,Weight\nA,B,4000", "What unit", 200.0),
        ("From,To,Price,Capacity\nA,B,6,5\nA,B,9,500", "From,To,Quantity,Weight\nA,B,2,400", "Which of", 9.0),
        ("From,To,Price,Lead\nA,B,6,5\nA,B,9,2", "From,To,Due\nA,B,2027-01-07", "What unit", 9.0),
        ("From,To,Price,TPT days\nA,B,6,5\nA,B,9,2", "From,To,Deadline (days)\nA,B,3", "TPT", 9.0),
        ("From,To,Price,Hours,Customs time\nA,B,6,2,2\nA,B,9,3,0", "From,To,Deadline (h)\nA,B,3", "Customs", 9.0),
        ("From,To,Price,Days\nA,B,6,20\nA,B,9,2", "From,To,Ready,Due\nA,B,01/02/2027,05/02/2027", "Which day", 9.0),
        ("From,To,Equipment,Price\nA,B,20ft,900\nA,B,40ft,700", MALT, "Equipment", 900.0),
        ("From,To,Price,Valid to\nA,B,500,2019-12-31", MALT, "No rate is valid", 500.0),
        ("From,To,Price\nA,B,\nA,B,700", MALT, "empty", 700.0),
        ("From,To,100 kg,500 kg\nA,B,2,1.5", MALT, "What are", 600.0),
        ("From,To,N,Q45,Q500\nA,B,3,2,1.9", MALT, "What are", 800.0),
        ("From,To,Price\nZürich,B,1\nMünchen,B,9", "From,To\nMunich,B", "Did you mean \"München\"", 9.0),
        ("From,To,Price\nA,01067,100\n1067,B,200\nA,B,500", MALT, "one place or two", 300.0),
        ("From,To,Price\nA,Bremen,100\nBremen,A,100\nBreman,B,200\nA,B,500", MALT, "one place or two", 300.0),
    ];
    let wrong = cases.map(|(rates, orders, asked, expected)| {
        let reading = read(rates, orders, &[]);
        match (&reading.questions[..], &reading.report.problems[..]) {
            ([question], [_]) if question.problem.cause.en.contains(asked) => {
                fault(rates, read(rates, orders, &question.replies[0].answers), expected)
            }
            (_, problems) => format!("{rates}: asks {problems:?}\n"),
        }
    });
    assert_eq!(wrong.concat(), "");
}

#[test]
fn a_price_beside_a_rate_is_added_only_if_the_user_says_so() {
    let with = |columns: &str| {
        let others = ["Price", "Price per kg"].into_iter().filter(|title| columns.split('+').all(|own| own != *title));
        let flags = others
            .map(|title| ("ignore".into(), title.into()))
            .chain([("map".into(), format!("edges.cost={columns}"))]);
        cost(read("From,To,Price,Price per kg\nA,B,700,2", MALT, &flags.collect::<Vec<_>>()))
    };
    assert_eq!(["Price", "Price per kg", "Price+Price per kg"].map(with), [700.0, 800.0, 1500.0]);
}

#[test]
fn two_currencies_are_answered_by_an_exchange_rate() {
    let rates = "From,To,Price,Currency\nA,B,100,EUR\nA,B,90,GBP\nA,B,95,GBP";
    assert_eq!(read(rates, MALT, &[]).questions.len(), 1);
    assert_eq!(
        ["GBP=1.2", "£=1.1"].map(|rate| cost(read(rates, MALT, &[("exchange".into(), rate.into())]))),
        [100.0, 99.0]
    );
}

#[test]
fn what_cannot_be_priced_is_refused() {
    let cases = [
        ("From,To,Price\nA,B,2 €/kg", "From,To\nA,B", "has no demand"),
        ("From,To,Rate per kg\nA,B,2", "From,To,Weight\nA,B,n/a\nA,B,4", "has no demand"),
        ("From,To,Price per pallet\nA,B,2", MALT, "cannot be converted"),
        ("From,To,Rate per km\nA,B,2", MALT, "no distance"),
        ("From,To,Rate per hour,Price per kg\nA,B,2,1", MALT, "Rate per hour"),
        ("From,To,Carrier,Price\nA,B,\"Big,1\nA,C,x,1\nA,B,Small\",9", MALT, "never closed"),
    ];
    for (rates, orders, expected) in cases {
        let problems = read(rates, orders, &[]).report.problems;
        assert!(problems.iter().any(|problem| problem.to_string().contains(expected)), "{rates}\n{problems:#?}");
    }
}

#[test]
fn a_price_is_worked_out_in_full() {
    let worked = |rates, flags: &[_]| read(rates, MALT, flags).worked_price.unwrap().en;
    assert_eq!(
        worked("From,To,Carrier,Rate per kg\nA,B,Heron,2", &[]),
        "malt, 400 kg, A to B by Heron: 400 × 2.00 = 800"
    );
    let fuel = [("map".into(), "edges.cost=Rate per km+Fuel".into())];
    assert!(worked("From,To,km,Rate per km,Fuel\nA,B,100,1.5,10%", &fuel).ends_with(": 100 × 1.5 + 10% = 165"));
    assert!(
        worked("From,To,Rate per kg,Minimum\nA,B,0.1,45", &[]).ends_with(": 45 (the minimum, as 400 × 0.10 is less)")
    );
}

#[test]
fn new_orders_are_loaded_against_an_instance_in_its_units() {
    let rates = std::fs::read(project("tests/samples/instance-v2.json")).unwrap();
    let reading = read_files(&[("week.json", &rates), ("new.csv", b"From,To,Weight (kg)\nTurin,Milan,4000")], &[]);
    assert_eq!(reading.file.as_ref().map(|file| (file.tasks.len(), file.edges.len())), Some((1, 4)));
    assert_eq!(cost(reading), 4.0 * 30.0);
}

#[test]
fn rows_are_filtered_and_lanes_made_two_way_and_pooled() {
    let flags =
        [("where", "Service=eco"), ("two-way", ""), ("pooled", "")].map(|(flag, value)| (flag.into(), value.into()));
    let rates = "From,To,Service,Rate per kg,Minimum\nB,A,Eco,1,100\nB,A,Promo,0.1,0";
    assert_eq!(cost(read(rates, "From,To,Weight (kg)\nA,B,30\nA,B,40", &flags)), 100.0);
}
