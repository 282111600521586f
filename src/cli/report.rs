use crate::Result;
use crate::cli::{console, ending::Ending, files, output, ranking};
use crate::core::solve::Algorithm;
use crate::core::study::records::SETTINGS;
use crate::core::study::standings::{self, Standing};
use crate::core::study::{Summary, Trial};
use crate::core::text::quoted;
use serde_json::json;
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// Files that `compare --runs-csv` or the page wrote
    #[arg(required = true)]
    files: Vec<PathBuf>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Csv,
    /// A LaTeX table
    Booktabs,
}

/// One contender's runs on one instance, from every file.
#[derive(Default)]
struct Runs {
    order: usize,
    settings: BTreeMap<&'static str, String>,
    by_seed: BTreeMap<u64, Trial>,
}

type Study = HashMap<[String; 2], Runs>;

pub fn run(arguments: &Arguments, json: bool) -> Result<Ending> {
    let (mut study, mut optima) = (Study::new(), HashMap::new());
    arguments.files.iter().try_for_each(|path| read(path, &mut study, &mut optima))?;
    let mut study: Vec<_> = study.into_iter().collect();
    study.sort_by_key(|(_, runs)| runs.order);
    // The rows of one instance come together, where it first appeared.
    let first: HashMap<_, _> = study.iter().rev().map(|([instance, _], runs)| (instance.clone(), runs.order)).collect();
    study.sort_by_key(|([instance, _], _)| first[instance]);
    let standing = |([instance, contender], Runs { settings, by_seed, .. }): ([String; 2], Runs)| {
        let algorithm = serde_json::from_value(json!(settings["algorithm"])).unwrap_or(Algorithm::Aco);
        let trials: Vec<_> = by_seed.into_values().collect();
        Standing {
            summary: Summary::new(algorithm, &trials, optima.get(&instance).copied()),
            ants: settings["ants"].parse().ok(),
            iterations: settings["iterations"].parse().ok(),
            has_local_search: settings["local_search"] == "true",
            instance,
            contender,
            trials,
        }
    };
    let all: Vec<_> = study.into_iter().map(standing).collect();
    match arguments.format {
        _ if json => console::json(&json!({ "rows": all, "verdicts": standings::judged(&all) })),
        Format::Text => console::emit(&ranking::text(&all, |_| None)),
        Format::Csv => console::emit(&String::from_utf8_lossy(&output::csv(&standings::records(&all)))),
        Format::Booktabs => console::emit(&ranking::booktabs(&all)),
    }
    Ok(Ending::done_if(all.iter().any(|row| row.summary.runs_with_plan > 0)))
}

fn read(path: &Path, study: &mut Study, optima: &mut HashMap<String, f64>) -> Result<()> {
    const REMEDY: &str = "Give a file that `antlane compare --runs-csv` wrote.";
    files::read(path, |bytes| {
        let damaged = |error: csv::Error| files::refusal("", format!("It is not a whole CSV file: {error}."), REMEDY);
        // A spreadsheet may have saved it again, with another separator and a decimal comma.
        let delimiter = bytes.iter().copied().find(|byte| b",;\t".contains(byte)).unwrap_or(b',');
        let mut reader =
            csv::ReaderBuilder::new().delimiter(delimiter).flexible(true).trim(csv::Trim::All).from_reader(&bytes[..]);
        let titles = reader.headers().map_err(damaged)?.clone();
        let column = |title: &str| titles.iter().position(|own| own.eq_ignore_ascii_case(title));
        if let Some(title) = ["instance", "contender", "seed", "cost"].into_iter().find(|title| column(title).is_none())
        {
            return Err(files::refusal("", format!("It has no column \"{title}\"."), REMEDY));
        }
        for (number, record) in (2..).zip(reader.records()) {
            let record = record.map_err(damaged)?;
            let (cell, place) =
                (|title: &str| column(title).and_then(|at| record.get(at)).unwrap_or(""), format!("row {number}"));
            // Files that were joined end to end repeat their titles.
            if cell("seed").eq_ignore_ascii_case("seed") || record.iter().all(str::is_empty) {
                continue;
            }
            let refuse = |cause: String, remedy| Err(files::refusal(&place, cause, remedy));
            if record.len() != titles.len() || cell("contender").is_empty() {
                return refuse("The row is cut off, or names no contender.".into(), "Remove it.");
            }
            let wrong = |title: &str| {
                let cause = format!("{} is not a figure that it can have.", quoted(cell(title)));
                files::refusal(format!("{place}, {title}"), cause, REMEDY)
            };
            let figure = |title: &str| match cell(title).replace(',', if delimiter == b';' { "." } else { "," }).parse()
            {
                Ok(figure @ 0.0..=f64::MAX) => Ok(Some(figure)),
                _ if cell(title).is_empty() => Ok(None),
                _ => Err(wrong(title)),
            };
            let (seed, cost) = (cell("seed").parse().map_err(|_| wrong("seed"))?, figure("cost")?);
            let settings: BTreeMap<_, _> = SETTINGS.into_iter().map(|name| (name, cell(name).to_owned())).collect();
            let (order, who) = (study.len(), format!("{} on {}", quoted(cell("contender")), quoted(cell("instance"))));
            let runs = study
                .entry(["instance", "contender"].map(|title| cell(title).to_owned()))
                .or_insert_with(|| Runs { order, settings: settings.clone(), ..Runs::default() });
            let is_same =
                |a: &str, b: &str| a.eq_ignore_ascii_case(b) || a.parse::<f64>().is_ok_and(|a| b.parse() == Ok(a));
            if let Some(name) = SETTINGS.into_iter().find(|name| !is_same(&runs.settings[name], &settings[name])) {
                let cause = format!("{who} had a different value of {name} in an earlier row.");
                return refuse(cause, "Give contenders that differ different names.");
            }
            let trial = Trial { seed, cost, seconds: figure("seconds")?.unwrap_or(0.0), curve: Vec::new() };
            if runs.by_seed.insert(seed, trial).is_some_and(|earlier| earlier.cost != cost) {
                let cause = format!("{who} has another cost for seed {seed} in an earlier row.");
                return refuse(cause, "Remove one of the two.");
            }
            let (optimum, name) = (figure("optimum")?, cell("instance"));
            let known = optimum.map(|optimum| *optima.entry(name.into()).or_insert(optimum));
            // A spreadsheet may have rounded it.
            if known.zip(optimum).is_some_and(|(known, own)| (known - own).abs() > 1e-6 * known) {
                let name = quoted(name);
                let cause = format!("{name} had another optimum in an earlier row, so two instances share that name.");
                return refuse(cause, "Rename one of them in the column \"instance\".");
            }
        }
        Ok(())
    })
}
