//! Whatever is accepted must be written back unchanged, and every algorithm's plan for it must be sound.
//!
//! Random bytes seldom spell a tariff or a timetable. So the input is also used to change the figures of the samples
//! that have them, which are then solved in the same way.
#![no_main]

use antlane::core::format::json;
use antlane::core::model::{Instance, InstanceFile};
use antlane::core::solve::methods::METHODS;
use antlane::core::solve::{Network, Settings, Solver};
use serde_json::Value;

/// The first has tariffs and pooling. The second also has timetables, sizes and needs.
const SAMPLES: [&str; 2] =
    [include_str!("../../tests/samples/instance-v2.json"), include_str!("../../tests/samples/instance-v3.json")];

fn numbers(value: &mut Value) -> Vec<&mut Value> {
    match value {
        Value::Number(_) => vec![value],
        Value::Array(items) => items.iter_mut().flat_map(numbers).collect(),
        Value::Object(members) => members.values_mut().flat_map(numbers).collect(),
        _ => Vec::new(),
    }
}

/// Each pair of bytes picks one of the sample's numbers and multiplies it by a factor from 0 to nearly 4.
fn with_other_figures(sample: &str, bytes: &[u8]) -> String {
    let mut sample: Value = serde_json::from_str(sample).unwrap();
    let mut figures = numbers(&mut sample);
    for pair in bytes.chunks_exact(2).take(8) {
        let place = usize::from(pair[0]) % figures.len();
        *figures[place] = (figures[place].as_f64().unwrap() * f64::from(pair[1]) / 64.0).into();
    }
    sample.to_string()
}

fn read_and_solve(bytes: &[u8]) {
    let Ok(file) = InstanceFile::from_json(bytes) else { return };
    assert_eq!(json::parse(&file.to_json()).as_ref(), Ok(&file));
    let Ok(network) = Instance::new(file.clone()).map(Network::new) else { return };
    for algorithm in METHODS.iter().filter(|method| method.colony.is_none()).map(|method| method.algorithm) {
        let mut solver = Solver::new(network.clone(), Settings { ants: 3, ..Settings::new(algorithm, 1) }).unwrap();
        (0..2).for_each(|_| solver.step());
        let outcome = solver.outcome();
        if outcome.cost.is_some() {
            assert_eq!(file.check(&outcome.routes, &[], outcome.cost).broken, [], "{algorithm:?}");
        }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = json::read_result(bytes);
    read_and_solve(bytes);
    // JSON text is left to the line above, which keeps the runs that explore the reader fast.
    if let Some((&first, rest)) = bytes.split_first().filter(|(first, _)| **first != b'{') {
        read_and_solve(with_other_figures(SAMPLES[usize::from(first) % SAMPLES.len()], rest).as_bytes());
    }
});
