use crate::{Ending, console, files, interrupt};
use antlane::model::{Bill, Status};
use antlane::solve::{Algorithm, RunOptions, Settings, Solver};
use antlane::{Result, figure};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// An instance file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    options: RunOptions,
}

pub fn run(arguments: &Arguments, json: bool) -> Result<Ending> {
    let network = files::network(&arguments.file)?;
    let settings = arguments.options.settings_for(&network)?;
    let mut solver = Solver::new(network, settings)?;
    let progress = console::progress(1000);
    let mut standing = None;
    interrupt::listen();
    while !solver.done() && !interrupt::asked() {
        let now = Some((solver.best_cost(), solver.seconds() as u64));
        if std::mem::replace(&mut standing, now) != now {
            interrupt::stand_by(Some(answer(&solver, json)));
        }
        solver.step();
        if !progress.is_hidden() {
            progress.set_position((1000.0 * solver.progress()) as u64);
            progress.set_message(format!("best {}", console::cell(solver.best_cost())));
        }
    }
    progress.finish_and_clear();
    interrupt::stand_by(None);
    let (output, ending) = answer(&solver, json);
    console::emit(&output);
    Ok(ending)
}

fn answer(solver: &Solver, json: bool) -> (String, Ending) {
    #[derive(serde::Serialize)]
    struct Answer<'a, T> {
        #[serde(flatten)]
        result: T,
        #[serde(skip_serializing_if = "Option::is_none")]
        settings: Option<&'a Settings>,
    }
    let settings = Some(solver.settings()).filter(|settings| settings.fit);
    let output = if json { console::as_json(&Answer { result: solver.result(), settings }) } else { report(solver) };
    (output, Ending::done_if(solver.best_cost().is_some()))
}

fn report(solver: &Solver) -> String {
    let (outcome, totals) = (solver.outcome(), solver.totals());
    let cost = console::cell(outcome.cost);
    let mut output = console::line(match (outcome.status, outcome.lower_bound) {
        (Status::Optimal, _) => format!("Cost {cost}, proven optimal."),
        (Status::Feasible, Some(bound)) => {
            format!("Cost {cost}, not proven optimal: no plan costs less than {}.", figure(bound))
        }
        (Status::Feasible, None) => format!("Cost {cost}, not proven optimal."),
        (Status::Infeasible, _) => {
            format!("No plan exists. {} --leave-out plans the rest.", outcome.reason.unwrap_or_default())
        }
        (Status::NotFound, _) if can_be_fitted(solver.settings()) => {
            "No punctual plan was found with these settings. Try --fit.".into()
        }
        (Status::NotFound, _) => "No plan was found, though one may exist. Try a longer run.".into(),
    });
    if let Some(best) = solver.search().best() {
        let rows = Bill::new(solver.network().instance(), &best.plan)
            .tasks
            .into_iter()
            .filter(|task| !task.legs.is_empty())
            .map(|task| {
                let legs = task
                    .legs
                    .iter()
                    .map(|leg| format!(" -[{}]-> {}", leg.provider.as_ref().unwrap_or(&leg.edge), leg.to));
                let route = task.legs[0].from.clone() + &legs.collect::<String>();
                vec![task.task, route, figure(task.cost), figure(task.time), console::cell(task.deadline)]
            });
        output += &console::as_table(&["Task", "Route", "Cost", "Time", "Deadline"], 2, rows);
    }
    output += &console::left_out(&solver.left_out());
    let mut facts = vec![solver.settings().name().to_owned()];
    if solver.settings().algorithm.is_random() {
        facts.push(format!("seed {}, {} iterations", outcome.seed, outcome.iterations));
        facts.push(format!("{} of {} plans lost and {} late", totals.lost, totals.ants, totals.late));
    }
    facts.extend(outcome.combinations.map(|tried| format!("{tried} combinations tried")));
    output += &console::line(format!("{}, {:.3} s", facts.join(", "), solver.seconds()));
    output + &fitted_figures(solver.settings()).map(console::line).unwrap_or_default()
}

fn can_be_fitted(settings: &Settings) -> bool {
    !settings.fit && matches!(settings.algorithm, Algorithm::Aco | Algorithm::Daco | Algorithm::Ga)
}

/// The figures that a fitted run used, rounded for reading.
fn fitted_figures(settings: &Settings) -> Option<String> {
    let &Settings { algorithm, ants, alpha, beta, rho, q, initial_pheromone, delta, penalty, .. } = settings;
    let colony = [("α", alpha), ("β", beta), ("ρ", rho), ("Q", q), ("c", initial_pheromone), ("δ", delta)];
    let (ants, penalty) = (("ants", ants.into()), ("penalty", penalty));
    let used = match algorithm {
        Algorithm::Daco => [&[ants], &colony[..], &[penalty]].concat(),
        Algorithm::Aco => [&[ants], &colony[..5], &[penalty]].concat(),
        Algorithm::Ga => vec![ants, penalty],
        Algorithm::Enumeration => vec![penalty],
        Algorithm::Mmas | Algorithm::Exact => return None,
    };
    let words = |(name, value)| match name {
        "ρ" => format!("ρ {} kept ({} evaporates)", figure(value), figure(1.0 - value)),
        _ => format!("{name} {}", figure(value)),
    };
    let figures: Vec<_> = used.into_iter().map(words).collect();
    settings.fit.then(|| format!("Fitted settings: {}", figures.join(", ")))
}
