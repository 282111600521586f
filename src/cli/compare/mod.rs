mod field;

use crate::Result;
use crate::cli::{console, ending::Ending, files, interrupt, output, ranking};
use crate::core::model::{Outcome, Status};
use crate::core::solve::{Algorithm, Network, Options, Settings, Solver};
use crate::core::study::standings::{self, Standing};
use crate::core::study::{Entrant, ExperimentDesign, Trial, records};
use crate::core::text::figure;
use rayon::prelude::*;
use serde_json::{Value, json};
use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true, mut_arg("algorithm", |arg| arg.hide(true)))]
pub struct Arguments {
    /// Instance files, folders of them, or - for standard input
    #[arg(required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    field: field::Field,
    /// [default: one for each core]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Also write the table to this file
    #[arg(long, value_name = "PATH")]
    csv: Option<PathBuf>,
    /// Also write a row for each run, which `antlane report` reads
    #[arg(long, value_name = "PATH")]
    runs_csv: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, json: bool) -> Result<Ending> {
    let (design, instances) = (field::design(&arguments.field)?, instances(&arguments.files)?);
    let paths = || instances.iter().map(|(_, path)| path);
    arguments.csv.iter().chain(&arguments.runs_csv).try_for_each(|csv| output::spare_inputs(csv, paths()))?;
    // A bad file must not come to light after hours of work on the others.
    paths().skip(1).filter(|path| path.is_file()).try_for_each(|path| files::instance(path).map(drop))?;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.map_or(0, usize::from)).build();
    let pool = pool.map_err(|error| files::refusal("--threads", format!("{error}."), "Ask for fewer."))?;
    let (mut all, mut runs, mut optima, mut used) = (Vec::new(), vec![records::run_titles()], Vec::new(), Vec::new());
    for (instance, path) in instances.iter().take_while(|_| !interrupt::asked()) {
        let network = Network::new(files::instance(path)?);
        interrupt::listen();
        let (exact, entrants) =
            pool.join(|| yardstick(&network, &arguments.field.options), || contest(&network, &design));
        let exact = exact?.outcome();
        for entrant in entrants.map_err(|error| error.in_file(instance))? {
            runs.extend(records::run_records(instance, &entrant, proven(&exact)));
            all.push(Standing::new(instance, &entrant, proven(&exact)));
            used.push(entrant);
        }
        optima.push((instance.as_str(), exact));
    }
    if json {
        console::json(&as_json(&all, &used, &optima));
    } else {
        let of = |name: &str| optima.iter().find(|(own, _)| *own == name);
        let tuned = |name: &str| -> String {
            all.iter().zip(&used).filter(|(row, _)| row.instance == name).map(|(_, one)| tuned_words(one)).collect()
        };
        console::emit(&ranking::text(&all, |name| Some(optimum_words(&of(name)?.1) + &tuned(name))));
    }
    arguments.runs_csv.iter().try_for_each(|path| output::write(path, &output::csv(&runs)))?;
    arguments.csv.iter().try_for_each(|path| output::write(path, &output::csv(&standings::records(&all))))?;
    Ok(Ending::done_if(
        optima.iter().any(|(_, exact)| exact.cost.is_some()) || all.iter().any(|row| row.summary.runs_with_plan > 0),
    ))
}

/// Lists the instance files, each with its name. In a folder, JSON files that are not instances are passed over.
fn instances(given: &[PathBuf]) -> Result<Vec<(String, PathBuf)>> {
    let mut paths = Vec::new();
    for path in given {
        let Ok(entries) = std::fs::read_dir(path) else {
            paths.push(path.clone());
            continue;
        };
        let is_instance = |path: &PathBuf| {
            path.extension().is_some_and(|ending| ending == "json")
                && files::read(path, |bytes| {
                    Ok(String::from_utf8_lossy(&bytes).replace('\0', "").contains("\"antlane/"))
                })
                .unwrap_or(true)
        };
        let mut found: Vec<_> = entries.flatten().map(|entry| entry.path()).filter(is_instance).collect();
        if found.is_empty() {
            return Err(files::refusal(path.display(), "The folder holds no instance file.", "Check the path."));
        }
        found.sort();
        paths.extend(found);
    }
    let mut seen = HashSet::new();
    paths.retain(|path| seen.insert(path.clone()));
    let name = |path: &PathBuf| match paths.iter().filter(|other| files::name(other) == files::name(path)).count() {
        1 => files::name(path),
        _ => path.display().to_string(),
    };
    Ok(paths.iter().map(|path| (name(path), path.clone())).collect())
}

fn contest(network: &Arc<Network>, design: &ExperimentDesign) -> Result<Vec<Entrant>> {
    let mut entrants = Vec::new();
    for (mut entrant, candidates) in design.enter(network)? {
        entrant.tune(&race(network, candidates)?);
        entrants.push(entrant);
    }
    race(network, entrants)
}

fn proven(exact: &Outcome) -> Option<f64> {
    exact.cost.filter(|_| exact.status == Status::Optimal)
}

fn as_json(all: &[Standing], used: &[Entrant], optima: &[(&str, Outcome)]) -> Value {
    let about = |(instance, exact): &(&str, Outcome)| json!({ "instance": instance, "optimum": proven(exact), "status": exact.status, "lower_bound": exact.lower_bound, "best_known": exact.cost });
    let mut whole = if let [only] = optima { about(only) } else { json!({ "optimum": null }) };
    whole["instances"] = optima.iter().map(about).collect();
    (whole["rows"], whole["verdicts"]) = (json!(all), json!(standings::judged(all)));
    used.iter().enumerate().for_each(|(row, entrant)| whole["rows"][row]["settings"] = json!(entrant.settings));
    whole
}

fn optimum_words(exact: &Outcome) -> String {
    match (proven(exact), exact.cost, &exact.reason) {
        (Some(optimum), ..) => format!("The optimum is {}.", figure(optimum)),
        (_, Some(cost), _) => format!(
            "The optimum is not proven: it lies between {} and {}.",
            console::cell(exact.lower_bound),
            figure(cost)
        ),
        (.., Some(reason)) => format!("No plan exists. {reason}"),
        _ => "The exact search found no plan in its time.".into(),
    }
}

fn tuned_words(Entrant { name, settings, tuned, .. }: &Entrant) -> String {
    let flag = |option: &String| Some(format!(" --{option} {}", figure(settings.number(option)?)));
    let flags: String = tuned.iter().filter_map(flag).collect();
    if flags.is_empty() { flags } else { format!("\nTuned, {name} has{flags}") }
}

fn yardstick(network: &Arc<Network>, options: &Options) -> Result<Solver> {
    let mut settings = Settings::new(Algorithm::Exact, 0);
    settings.time_limit = options.time_limit.or(settings.time_limit);
    let mut solver = Solver::new(network.clone(), settings)?;
    while !solver.done() && !interrupt::asked() {
        solver.step();
    }
    Ok(solver)
}

/// Makes every entrant's runs. The entrants take turns, so that an interrupted experiment has some runs of each.
fn race(network: &Arc<Network>, mut entrants: Vec<Entrant>) -> Result<Vec<Entrant>> {
    let mut turns: Vec<_> =
        entrants.iter().enumerate().flat_map(|(at, one)| (0..one.runs).map(move |run| (run, at))).collect();
    turns.sort_unstable();
    let progress = console::progress(turns.len() as u64);
    let results = turns.into_iter().par_bridge().filter(|_| !interrupt::asked()).map(|(run, at)| {
        let trial = Trial::run(network, &entrants[at].settings, run, interrupt::asked)?;
        progress.inc(1);
        Ok((run, at, trial))
    });
    let mut results = results.collect::<Result<Vec<_>>>()?;
    progress.finish_and_clear();
    results.sort_by_key(|&(run, ..)| run);
    results.into_iter().for_each(|(_, at, trial)| entrants[at].trials.extend(trial));
    Ok(entrants)
}
