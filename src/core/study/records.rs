//! Runs as rows of a table. The page and the command both write these.

use super::{Entrant, Moment, Trial};
use crate::core::model::{ArcId, tidy};
use crate::core::solve::{Layer, Settings, Solver};
use serde_json::{Value, json};

pub type Record = Vec<Value>;

pub const SETTINGS: [&str; 24] = [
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
    "heuristic",
    "least_pheromone",
];
const RUN: [&str; 7] = ["instance", "contender", "seed", "cost", "evaluations", "seconds", "optimum"];
const HISTORY: [&str; 10] =
    ["iteration", "best", "iteration_best", "mean", "lower_bound", "diversity", "late", "lost", "instance", "seed"];
const TRACE: [&str; 7] = ["iteration", "task", "edge", "from", "to", "tau", "ants"];

fn titles(groups: &[&[&str]]) -> Record {
    groups.concat().into_iter().map(Value::from).collect()
}

/// The settings that the method does not read are left empty.
fn settings_record(settings: &Settings) -> Record {
    let all = json!(settings);
    let is_read = |name: &str| {
        settings.method().reads(name)
            || ["algorithm", "colony", "time_limit"].contains(&name)
            || (name == "delta" && settings.has_formulas())
    };
    let value = |name: &str| settings.number(name).map_or_else(|| all[name].clone(), Value::from);
    SETTINGS.map(|name| if is_read(name) { value(name) } else { Value::Null }).into()
}

pub fn run_titles() -> Record {
    titles(&[&RUN, &SETTINGS])
}

/// Makes a row for each of the entrant's runs. `optimum` is given only if it is proven.
pub fn run_records(instance: &str, entrant: &Entrant, optimum: Option<f64>) -> Vec<Record> {
    let Entrant { name, settings, trials, .. } = entrant;
    let record = |Trial { seed, cost, seconds, curve }: &Trial| {
        let evaluations = curve.last().map(|(iterations, _)| u64::from(*iterations) * u64::from(settings.ants));
        let own = [json!(instance), json!(name), json!(seed), json!(cost), json!(evaluations), json!(seconds)];
        [&own[..], &[json!(optimum)], &settings_record(settings)].concat()
    };
    trials.iter().map(record).collect()
}

pub fn history_titles() -> Record {
    titles(&[&HISTORY, &SETTINGS])
}

/// Makes the row of the iteration that the solver has just made.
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

/// Makes a row for each task and each arc that it may use, with τ after the latest update and the ants that took it.
pub fn trace_records(solver: &Solver, is_wanted: impl Fn(usize, ArcId) -> bool) -> Vec<Record> {
    let (instance, mut records) = (solver.network().instance(), Vec::new());
    let name = |node: u32| json!(instance.file().nodes[node as usize].id);
    for (task, own) in instance.file().tasks.iter().enumerate() {
        let [pheromone, traffic] = [Layer::Pheromone, Layer::Traffic].map(|layer| solver.layer(layer, Some(task)));
        for (arc, ants) in
            (0..).zip(traffic.unwrap_or_default()).filter(|&(arc, ants)| !ants.is_nan() && is_wanted(task, arc))
        {
            let tau = pheromone.as_ref().map(|logs| libm::exp(logs[arc as usize]));
            let ([from, to], edge) = ([instance.tail(arc), instance.head(arc)].map(name), json!(instance.edge(arc).id));
            records.push(vec![json!(solver.iteration()), json!(own.id), edge, from, to, json!(tau), json!(ants)]);
        }
    }
    records
}
