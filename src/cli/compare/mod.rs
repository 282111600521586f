mod field;

use crate::Result;
use crate::cli::standings::{self, Standing};
use crate::cli::{Ending, console, files, interrupt, output};
use crate::core::model::{Outcome, Status};
use crate::core::solve::{Algorithm, Network, Options, Settings, Solver};
use crate::core::study::{Summary, Trial, records, tuning};
use crate::core::text::figure;
use rayon::prelude::*;
use serde_json::{Value, json};
use std::path::PathBuf;
use std::sync::Arc;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true, mut_arg("algorithm", |arg| arg.hide(true)))]
pub struct Arguments {
    /// Instance files, folders of them, or - for standard input
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Runs of each contender, with seeds counted from --seed or from 1
    #[arg(long, default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    runs: u32,
    /// The algorithms to compare; enumeration and exact run once [default: ga,aco,daco,mmas, unless there are contenders]
    #[arg(long, value_delimiter = ',')]
    algorithms: Option<Vec<Algorithm>>,
    /// A named set of a run's options, such as 'mine=--algorithm aco --alpha 3'; repeat it for each
    #[arg(long, value_name = "NAME=FLAGS", allow_hyphen_values = true)]
    contender: Vec<String>,
    /// Enter each contender once for each value of an option, such as alpha=1,3,9; repeat it for a grid
    #[arg(long, value_name = "OPTION=VALUES")]
    sweep: Vec<String>,
    /// Let each run price this many plans; with --fit, ants and iterations are fitted to that
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    evaluations: Option<u32>,
    /// First try this many settings for each contender, on other seeds, and judge it by its best
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(1..=1000))]
    tune: Option<u32>,
    /// [default: one for each core]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Also write the table to this file
    #[arg(long, value_name = "PATH")]
    csv: Option<PathBuf>,
    /// Also write a row for each run, which `antlane report` reads
    #[arg(long, value_name = "PATH")]
    runs_csv: Option<PathBuf>,
    #[command(flatten)]
    options: Options,
}

pub fn run(arguments: &Arguments, json: bool) -> Result<Ending> {
    let (entered, instances) = (field::entered(arguments)?, instances(&arguments.files)?);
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
        let contest =
            || settings(&network, &entered, arguments).and_then(|all| Ok((race(&network, &all, arguments.runs)?, all)));
        let (exact, contest) = pool.join(|| yardstick(&network, &arguments.options), contest);
        let (exact, (trials, contenders)) = (exact?.outcome(), contest.map_err(|error| error.in_file(instance))?);
        for (((contender, _), settings), trials) in entered.iter().zip(contenders).zip(trials) {
            runs.extend(
                trials.iter().map(|trial| records::run_record(instance, contender, &settings, trial, proven(&exact))),
            );
            let counted = |count| settings.algorithm.is_random().then_some(count);
            all.push(Standing {
                instance: instance.clone(),
                contender: contender.clone(),
                ants: counted(settings.ants),
                iterations: counted(settings.iterations),
                has_local_search: settings.algorithm == Algorithm::Mmas && settings.local_search,
                summary: Summary::new(settings.algorithm, &trials, proven(&exact)),
                trials,
            });
            used.push(settings);
        }
        optima.push((instance.as_str(), exact));
    }
    if json {
        console::json(&as_json(&all, &used, &optima, arguments));
    } else {
        let of = |name: &str| optima.iter().find(|(own, _)| *own == name);
        let tuned = |name: &str| {
            all.iter()
                .zip(&used)
                .filter(|(row, _)| row.instance == name && arguments.tune.is_some())
                .map(tuned_words)
                .collect::<String>()
        };
        console::emit(&standings::text(&all, |name| Some(optimum_words(&of(name)?.1) + &tuned(name))));
    }
    arguments.runs_csv.iter().try_for_each(|path| output::write(path, &output::csv(&runs)))?;
    arguments.csv.iter().try_for_each(|path| output::write(path, &standings::csv(&all)))?;
    Ok(Ending::done_if(
        optima.iter().any(|(_, exact)| exact.cost.is_some()) || all.iter().any(|row| row.summary.runs_with_plan > 0),
    ))
}

/// Each with its name. Of a folder's JSON files, those that do not say that they are instances are passed over.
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
    let paths: Vec<_> =
        paths.iter().enumerate().filter(|(at, path)| !paths[..*at].contains(path)).map(|(_, path)| path).collect();
    let is_unique = |path: &PathBuf| paths.iter().filter(|other| files::name(other) == files::name(path)).count() == 1;
    Ok(paths
        .iter()
        .map(|&path| (if is_unique(path) { files::name(path) } else { path.display().to_string() }, path.clone()))
        .collect())
}

/// The settings of each contender's first run.
fn settings(network: &Arc<Network>, entered: &[(String, Options)], arguments: &Arguments) -> Result<Vec<Settings>> {
    let fixed = arguments.sweep.iter().map(|sweep| Ok(field::swept(sweep)?.0)).collect::<Result<Vec<_>>>()?;
    let settings = |(_, options): &(String, Options)| {
        let given = arguments
            .evaluations
            .map_or_else(|| options.settings_for(network), |most| options.settings_within(network, most))?;
        let Some(count) = arguments.tune.filter(|_| given.algorithm.is_random()) else { return Ok(given) };
        let candidates = tuning::candidates(&given, count, &fixed);
        let trials = race(network, &candidates, tuning::TUNING_RUNS)?;
        Ok(tuning::tuned(&given, &candidates.into_iter().zip(trials).collect::<Vec<_>>()))
    };
    entered.iter().map(settings).collect()
}

fn proven(exact: &Outcome) -> Option<f64> {
    exact.cost.filter(|_| exact.status == Status::Optimal)
}

fn as_json(all: &[Standing], used: &[Settings], optima: &[(&str, Outcome)], arguments: &Arguments) -> Value {
    let about = |(instance, exact): &(&str, Outcome)| json!({ "instance": instance, "optimum": proven(exact), "status": exact.status, "lower_bound": exact.lower_bound, "best_known": exact.cost });
    let mut whole = if let [only] = optima { about(only) } else { json!({ "optimum": null }) };
    whole["instances"] = optima.iter().map(about).collect();
    (whole["first_seed"], whole["colony"]) =
        (json!(used.first().map(|first| first.seed)), json!(arguments.options.colony));
    (whole["rows"], whole["verdicts"]) = (json!(all), json!(standings::judged(all)));
    used.iter().enumerate().for_each(|(row, settings)| whole["rows"][row]["settings"] = json!(settings));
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

fn tuned_words((row, settings): (&Standing, &Settings)) -> String {
    let flag = |name| Some(format!(" --{name} {}", figure(settings.number(name)?)));
    let flags: String = ["alpha", "beta", "rho", "q", "delta", "penalty"].into_iter().filter_map(flag).collect();
    if settings.algorithm.is_random() { format!("\nTuned, {} has{flags}", row.contender) } else { String::new() }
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

/// Each contender's trials. They take turns, so that an interrupted experiment has some of each.
fn race(network: &Arc<Network>, contenders: &[Settings], runs: u32) -> Result<Vec<Vec<Trial>>> {
    let turns = (0..runs).flat_map(|run| (0..contenders.len()).map(move |contender| (run, contender)));
    let turns: Vec<_> =
        turns.filter(|&(run, contender)| run == 0 || contenders[contender].algorithm.is_random()).collect();
    let progress = console::progress(turns.len() as u64);
    let results = turns.into_iter().par_bridge().filter(|_| !interrupt::asked()).map(|(run, contender)| {
        let trial = Trial::run(network, &contenders[contender], run, interrupt::asked)?;
        progress.inc(1);
        Ok((contender, run, trial))
    });
    let mut results = results.collect::<Result<Vec<_>>>()?;
    progress.finish_and_clear();
    results.sort_by_key(|&(_, run, _)| run);
    let mut trials = vec![Vec::new(); contenders.len()];
    results.into_iter().for_each(|(contender, _, trial)| trials[contender].extend(trial));
    Ok(trials)
}
