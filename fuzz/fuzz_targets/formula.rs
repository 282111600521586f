//! Any text as each of a colony's formulas. One that is accepted must run to its end, or stop with an error.
#![no_main]

use antlane::{Instance, Options, Solver};
use std::sync::LazyLock;

static INSTANCE: LazyLock<Instance> =
    LazyLock::new(|| Instance::from_json(include_bytes!("../../examples/three-loads.json")).unwrap());

libfuzzer_sys::fuzz_target!(|text: &str| {
    for part in ["weight", "lay", "update"] {
        let options = Options::new().with("algorithm", "aco").with("seed", 1).with("ants", 3).with("iterations", 3);
        let options = options.with("backtrack", text.len() % 2 == 0).with(part, text);
        if let Ok(mut solver) = Solver::new(&INSTANCE, &options) {
            assert!(solver.run().cost().is_none_or(f64::is_finite));
        }
    }
});
