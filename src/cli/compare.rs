use crate::Result;
use crate::cli::{Ending, console, files, interrupt, output};
use crate::core::format::tables::{Cell, write_csv};
use crate::core::model::Status;
use crate::core::solve::{Algorithm, Network, Options, Settings, Solver};
use crate::core::study::{Summary, Trial, contenders};
use crate::core::text::figure;
use rayon::prelude::*;
use serde_json::json;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true, mut_arg("algorithm", |arg| arg.hide(true)))]
pub struct Arguments {
    /// An instance file, or - for standard input
    file: PathBuf,
    /// Runs of each algorithm, with seeds counted from --seed or from 1
    #[arg(long, default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    runs: u32,
    /// The algorithms to compare; enumeration and exact run once
    #[arg(long, value_delimiter = ',', default_value = "ga,aco,daco,mmas")]
    algorithms: Vec<Algorithm>,
    /// [default: one for each core]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Also write the table to this file
    #[arg(long, value_name = "PATH")]
    csv: Option<PathBuf>,
    #[command(flatten)]
    options: Options,
}

const HEADER: [&str; 8] = ["Algorithm", "With a plan", "Best", "Worst", "Mean", "Std dev", "Gap %", "Seconds a run"];

pub fn run(arguments: &Arguments, json: bool) -> Result<Ending> {
    let chosen = arguments.options.algorithm.map_or_else(|| arguments.algorithms.clone(), |only| vec![only]);
    arguments.csv.iter().try_for_each(|csv| output::spare_inputs(csv, [&arguments.file]))?;
    let network = Network::new(files::instance(&arguments.file)?);
    let contenders = contenders(Some(&network), &chosen, &arguments.options)?;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.map_or(0, usize::from)).build();
    let pool = pool.map_err(|error| files::refusal("--threads", format!("{error}."), "Ask for fewer."))?;
    interrupt::listen();
    let (exact, trials) =
        pool.join(|| yardstick(&network, &arguments.options), || race(&network, &contenders, arguments.runs));
    let (exact, trials) = (exact?.outcome(), trials?);
    let optimum = exact.cost.filter(|_| exact.status == Status::Optimal);
    let summary = |(settings, trials): (&Settings, &Vec<Trial>)| Summary::new(settings.algorithm, trials, optimum);
    let rows: Vec<_> = contenders.iter().zip(&trials).map(summary).collect();
    let named = || contenders.iter().map(|settings| settings.method().id).zip(&rows);

    if json {
        let (status, lower_bound, best_known) = (exact.status, exact.lower_bound, exact.cost);
        console::json(&json!({
            "optimum": optimum, "status": status, "lower_bound": lower_bound, "best_known": best_known,
            "first_seed": contenders[0].seed, "colony": arguments.options.colony, "rows": rows,
        }));
    } else {
        console::table(&HEADER, 1, named().map(cells));
        console::say(match (optimum, exact.cost, exact.reason) {
            (Some(optimum), ..) => format!("The optimum is {}.", figure(optimum)),
            (_, Some(cost), _) => {
                format!(
                    "The optimum is not proven: it lies between {} and {}.",
                    console::cell(exact.lower_bound),
                    figure(cost)
                )
            }
            (.., Some(reason)) => format!("No plan exists. {reason}"),
            _ => "The exact search found no plan in its time.".into(),
        });
    }
    arguments.csv.iter().try_for_each(|path| output::write(path, &write_csv(&sheet(named()))))?;
    Ok(Ending::done_if(exact.cost.is_some() || rows.iter().any(|row| row.runs_with_plan > 0)))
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

fn figures(row: &Summary) -> [Option<f64>; 6] {
    [row.best, row.worst, row.mean, row.std_dev, row.gap.map(|gap| 100.0 * gap), Some(row.seconds)]
}

fn cells((name, row): (&str, &Summary)) -> Vec<String> {
    let rounded =
        figures(row).map(|value| value.map(|value| if value < 1.0 { value } else { (value * 100.0).round() / 100.0 }));
    let words = [name.into(), format!("{} of {}", row.runs_with_plan, row.runs)];
    words.into_iter().chain(rounded.map(console::cell)).collect()
}

fn sheet<'a>(rows: impl Iterator<Item = (&'static str, &'a Summary)>) -> Vec<Vec<Cell>> {
    let header = HEADER.into_iter().chain(["Runs"]).map(Into::into).collect();
    let line = |(name, row): (&str, &Summary)| {
        let figures = [Some(row.runs_with_plan as f64)].into_iter().chain(figures(row)).chain([Some(row.runs as f64)]);
        [name.into()].into_iter().chain(figures.map(Into::into)).collect()
    };
    [header].into_iter().chain(rows.map(line)).collect()
}
