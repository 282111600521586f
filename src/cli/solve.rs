use crate::Result;
use crate::cli::{console, ending::Ending, files, interrupt, output};
use crate::core::model::{Bill, Status};
use crate::core::solve::{Deposit, Heuristic, Network, Options, Settings, Solver};
use crate::core::study::records;
use crate::core::text::figure;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// An instance file, or - for standard input
    file: PathBuf,
    /// Write a CSV row for each iteration: the best cost so far, the iteration's best and mean, and the settings
    #[arg(long, value_name = "PATH")]
    history: Option<PathBuf>,
    /// Write a CSV row for each iteration, task and edge: its pheromone, and the ants that took it
    #[arg(long, value_name = "PATH")]
    trace: Option<PathBuf>,
    #[command(flatten)]
    options: Options,
}

pub fn run(arguments: &Arguments, json: bool) -> Result<Ending> {
    let (instance, unfitted) = (files::instance(&arguments.file)?, arguments.options.settings()?);
    let (name, is_recorded) = (files::name(&arguments.file), arguments.history.is_some() || arguments.trace.is_some());
    if arguments.trace.is_some() && !unfitted.algorithm.is_random() {
        return Err(files::refusal("--trace", "This algorithm has no ants.", "Choose a colony with --algorithm."));
    }
    arguments.options.unused_words().into_iter().for_each(|words| console::note(format!("Note: {words}")));
    let is_ascii = || instance.file().to_json().is_ascii() && name.is_ascii();
    let mut spools = Vec::new();
    for (path, titles) in [(&arguments.history, records::history_titles()), (&arguments.trace, records::trace_titles())]
    {
        path.iter().try_for_each(|path| output::spare_inputs(path, [&arguments.file]))?;
        spools.push(path.as_ref().map(|path| output::Spool::new(path, titles, is_ascii())).transpose()?);
    }
    // On a large instance, getting ready takes seconds.
    let too_soon = console::line("No plan was found: the search was stopped before it had one. Give it more time.");
    let too_soon = if json { console::as_json(&unfitted.outcome_before_starting()) } else { too_soon };
    interrupt::stand_by(Some((too_soon, Ending::NoPlan)));
    interrupt::listen();
    arguments.options.time_limit.filter(|_| !is_recorded).into_iter().for_each(interrupt::limit_time);
    let network = Network::new(instance);
    let settings = Settings { seed: unfitted.seed, ..arguments.options.settings_for(&network)? };
    let mut solver = Solver::new(network, settings)?;
    let progress = console::progress(1000);
    let mut standing = None;
    while !solver.done() && !interrupt::asked() {
        let now = Some((solver.best_cost(), solver.seconds() as u64));
        if std::mem::replace(&mut standing, now) != now {
            interrupt::stand_by(Some(answer(&solver, json)));
        }
        let before = solver.iteration();
        solver.step();
        if let ([history, trace], true) = (&mut spools[..], solver.iteration() > before) {
            history.iter_mut().try_for_each(|spool| spool.add(&[records::history_record(&name, &solver)]))?;
            trace.iter_mut().try_for_each(|spool| spool.add(&records::trace_records(&solver, |_, _| true)))?;
        }

        if !progress.is_hidden() {
            progress.set_position((1000.0 * solver.progress()) as u64);
            progress.set_message(format!("best {}", console::cell(solver.best_cost())));
        }
    }
    progress.finish_and_clear();
    interrupt::stand_by(None);
    let (output, ending) = answer(&solver, json);
    solver
        .check_formulas()
        .map(|()| console::emit(&output))
        .and(spools.into_iter().flatten().try_for_each(output::Spool::finish))
        .map(|()| ending)
}

fn answer(solver: &Solver, json: bool) -> (String, Ending) {
    #[derive(serde::Serialize)]
    struct Answer<'a, T> {
        #[serde(flatten)]
        result: T,
        #[serde(skip_serializing_if = "Option::is_none")]
        settings: Option<&'a Settings>,
    }
    let settings = Some(solver.settings()).filter(|settings| settings.fit && settings.method().reads("penalty"));
    let output = if json { console::as_json(&Answer { result: solver.outcome(), settings }) } else { report(solver) };
    (output, Ending::done_if(solver.best_cost().is_some()))
}

fn report(solver: &Solver) -> String {
    let (outcome, totals, settings) = (solver.outcome(), solver.totals(), solver.settings());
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
        (Status::NotFound, _) if outcome.reason.is_some() => {
            format!("No plan is given. {}", outcome.reason.unwrap_or_default())
        }
        (Status::NotFound, _) if !settings.fit && settings.method().fit.is_some() && outcome.iterations > 0 => {
            "No punctual plan was found with these settings. Try it without --fit=false.".into()
        }
        (Status::NotFound, _) => "No plan was found, though one may exist. Try a longer run.".into(),
    });
    if let Some(plan) = solver.plan() {
        let (file, bill) = (solver.network().instance().file(), Bill::new(solver.network().instance(), &plan));
        let rows = bill.tasks.iter().filter(|task| !task.legs.is_empty()).map(|task| {
            let route =
                task.legs[0].from.clone() + &task.legs.iter().map(|leg| console::leg(leg, file)).collect::<String>();
            vec![task.task.clone(), route, figure(task.cost), figure(task.time), console::cell(task.deadline)]
        });
        output += &console::as_table(&["Task", "Route", "Cost", "Time", "Deadline"], 2, rows);
    }
    output += &console::left_out(&outcome.left_out.unwrap_or_default());
    let mut facts = vec![settings.method().id.to_owned()];
    facts
        .extend((settings.method().reads("local_search") && settings.local_search).then(|| "with local search".into()));
    let eta = if settings.heuristic == Heuristic::Regret { "η from regret" } else { "η from price" };
    facts.extend(settings.method().reads("heuristic").then(|| eta.into()));
    facts.extend(
        (settings.method().reads("deposit") && settings.deposit == Deposit::ByTask)
            .then(|| "depositing by task".into()),
    );
    facts.extend(settings.has_formulas().then(|| "by formula".into()));
    if settings.algorithm.is_random() {
        facts.push(format!("seed {}, {} iterations", outcome.seed, outcome.iterations));
        facts.push(format!("{} of {} plans lost and {} late", totals.lost, totals.ants, totals.late));
    }
    facts.extend(outcome.combinations.map(|tried| format!("{tried} combinations tried")));
    output += &console::line(format!("{}, {:.3} s", facts.join(", "), solver.seconds()));
    output + &fitted_figures(settings).map(console::line).unwrap_or_default()
}

/// The figures that a fitted run used, rounded for reading.
fn fitted_figures(settings: &Settings) -> Option<String> {
    const NAMES: [&str; 11] =
        ["ants", "alpha", "beta", "rho", "q", "initial_pheromone", "delta", "q0", "xi", "w", "penalty"];
    const SYMBOLS: [&str; 11] = ["ants", "α", "β", "ρ", "Q", "c", "δ", "q₀", "ξ", "w", "penalty"];
    let words = |(name, symbol)| match (symbol, settings.number(name)?) {
        ("ρ", kept) => Some(format!("ρ {} kept ({} evaporates)", figure(kept), figure(1.0 - kept))),
        (_, value) => Some(format!("{symbol} {}", figure(value))),
    };
    let figures: Vec<_> = NAMES.into_iter().zip(SYMBOLS).filter_map(words).collect();
    (settings.fit && settings.method().reads("penalty")).then(|| format!("Fitted settings: {}", figures.join(", ")))
}
