//! Runs as rows of a table. The page and the command both write these.

use super::{Moment, Trial};
use crate::core::model::{ArcId, tidy};
use crate::core::solve::{Layer, Settings, Solver};
use serde_json::{Value, json};

pub type Record = Vec<Value>;

pub const SETTINGS: [&str; 22] = [
    "algorithm",
    "colony",
    "ants",
    "iterations",
    "alpha",
    "beta",
    "rho",
    "q",
    "initial_pheromone",
    "delta",
    "penalty",
    "q0",
    "xi",
    "w",
    "deposit",
    "lookahead",
    "backtrack",
    "local_search",
    "time_limit",
    "weight",
    "lay",
    "update",
];
const RUN: [&str; 7] = ["instance", "contender", "seed", "cost", "evaluations", "seconds", "optimum"];
const HISTORY: [&str; 10] =
    ["iteration", "best", "iteration_best", "mean", "lower_bound", "diversity", "late", "lost", "instance", "seed"];
const TRACE: [&str; 7] = ["iteration", "task", "edge", "from", "to", "tau", "ants"];

fn titles(groups: &[&[&str]]) -> Record {
    groups.concat().into_iter().map(Value::from).collect()
}

/// Those that the method does not read are left empty.
fn settings_record(settings: &Settings) -> Record {
    let all = json!(settings);
    let is_read = |name: &str| {
        settings.method().reads(name)
            || ["algorithm", "colony", "time_limit", "weight", "lay", "update"].contains(&name)
            || (name == "delta" && settings.has_formulas())
    };
    let value = |name: &str| settings.number(name).map_or_else(|| all[name].clone(), Value::from);
    SETTINGS.map(|name| if is_read(name) { value(name) } else { Value::Null }).into()
}

pub fn run_titles() -> Record {
    titles(&[&RUN, &SETTINGS])
}

/// `optimum` is given only if it is proven.
pub fn run_record(instance: &str, contender: &str, settings: &Settings, trial: &Trial, optimum: Option<f64>) -> Record {
    let evaluations = trial.curve.last().map(|(iterations, _)| u64::from(*iterations) * u64::from(settings.ants));
    let own = [
        json!(instance),
        json!(contender),
        json!(trial.seed),
        json!(trial.cost),
        json!(evaluations),
        json!(trial.seconds),
        json!(optimum),
    ];
    [own.into(), settings_record(settings)].concat()
}

pub fn history_titles() -> Record {
    titles(&[&HISTORY, &SETTINGS])
}

/// The iteration that the solver has just made.
pub fn history_record(instance: &str, solver: &Solver) -> Record {
    let Moment { iteration, best_cost, lower_bound, round } = Moment::of(solver);
    let stats = round.unwrap_or_default();
    let figures = [best_cost, stats.best_fitness.map(tidy), stats.mean_fitness.map(tidy), lower_bound, stats.diversity];
    let counts = [round.map(|round| round.late), round.map(|round| round.lost)];
    let (first, last) = (vec![json!(iteration)], vec![json!(instance), json!(solver.settings().seed)]);
    [first, figures.map(Value::from).into(), counts.map(Value::from).into(), last, settings_record(solver.settings())]
        .concat()
}

pub fn trace_titles() -> Record {
    titles(&[&TRACE])
}

/// For that iteration, each task and each direction of an edge that it may use: τ after the update, and the ants on it.
pub fn trace_records(solver: &Solver, is_wanted: impl Fn(usize, ArcId) -> bool) -> Vec<Record> {
    let (instance, mut records) = (solver.network().instance(), Vec::new());
    let name = |node: u32| json!(instance.file().nodes[node as usize].id);
    for (task, own) in instance.file().tasks.iter().enumerate() {
        let [pheromone, traffic] = [Layer::Pheromone, Layer::Traffic].map(|layer| solver.layer(layer, Some(task)));
        for (arc, ants) in
            (0..).zip(traffic.unwrap_or_default()).filter(|&(arc, ants)| !ants.is_nan() && is_wanted(task, arc))
        {
            let tau = pheromone.as_ref().map(|logs| libm::exp(logs[arc as usize]));
            let ends = [name(instance.tail(arc)), name(instance.head(arc))];
            records.push(
                [
                    &[json!(solver.iteration()), json!(own.id), json!(instance.edge(arc).id)],
                    &ends[..],
                    &[json!(tau), json!(ants)],
                ]
                .concat(),
            );
        }
    }
    records
}
