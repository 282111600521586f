use crate::cli::{console, ending::Ending, files, output};
use crate::core::format::tables::{Answers, Question, Reading, Recipe, Reply, Source, import};
use crate::core::study::Variation;
use crate::{Error, Result};
use serde_json::{Value, json};
use std::path::PathBuf;

const ENDINGS: [&str; 7] = ["csv", "tsv", "xlsx", "xlsm", "xlsb", "xls", "ods"];

// Each field that serde does not skip is passed to `Answers::give` under the name of its flag.
#[derive(clap::Args, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub struct Arguments {
    /// Workbooks, CSV or TSV files, or a folder of them; or orders, and an instance file whose rates they use
    #[arg(required = true)]
    #[serde(skip)]
    files: Vec<PathBuf>,
    /// Ask also about what its cells show to be harmless, such as a column of remarks
    #[arg(long)]
    strict: bool,
    /// The columns of a field such as edges.cost; several are added up
    #[arg(long, value_name = "FIELD=HEADER[+HEADER...]", allow_hyphen_values = true)]
    map: Vec<String>,
    /// A field that is worked out from other columns, such as 'Rates!cost=MAX([Minimum], [Miles]*[Rate]) per truck'
    #[arg(long, value_name = "SHEET!FIELD=FORMULA")]
    formula: Vec<String>,
    /// What a sheet or file is: edges, tasks, nodes, providers, ignored, matrix, providers-across, breaks-across, rates-across, zones-across or kinds-across
    #[arg(long, value_name = "NAME=TABLE", allow_hyphen_values = true)]
    table: Vec<String>,
    /// A column that does not matter
    #[arg(long, value_name = "HEADER", allow_hyphen_values = true)]
    ignore: Vec<String>,
    /// A note, a title or a price that is right as it was read
    #[arg(long, value_name = "TOPIC", allow_hyphen_values = true)]
    accept: Vec<String>,
    /// Add a column to a sheet, or to the rows that a note covers
    #[arg(long, value_name = "NAME=FIELD:VALUE", allow_hyphen_values = true)]
    fill: Vec<String>,
    /// Read one cell as something else
    #[arg(long, value_name = "SHEET:ROW:TEXT=VALUE", allow_hyphen_values = true)]
    cell: Vec<String>,
    /// Leave out the row of rates that has this cell
    #[arg(long, value_name = "SHEET:ROW:TEXT", allow_hyphen_values = true)]
    skip_row: Vec<String>,
    /// Keep only such rows, in each table that has the column
    #[arg(long, value_name = "HEADER=VALUE", allow_hyphen_values = true)]
    r#where: Vec<String>,
    /// What a column is in, such as kg, days, % or "per 100 kg"
    #[arg(long, value_name = "HEADER=UNIT", allow_hyphen_values = true)]
    unit: Vec<String>,
    /// What one unit of a currency is worth in that of the other prices
    #[arg(long, value_name = "CURRENCY=RATE")]
    exchange: Vec<String>,
    /// A unit of the instance file's rates, where it gives none
    #[arg(long, value_name = "UNIT")]
    rates_in: Vec<String>,
    /// Read one place's name as another's
    #[arg(long, value_name = "NAME=NAME", allow_hyphen_values = true)]
    rename: Vec<String>,
    /// Leave out the orders of a place that no lane serves; * is every such place
    #[arg(long, value_name = "NAME")]
    skip_place: Vec<String>,
    /// When the orders that have no date are ready [default: today]
    #[arg(long, value_name = "YYYY-MM-DD")]
    date: Option<String>,
    /// How to read a date such as 01/04/2027
    #[arg(long, value_parser = ["day-first", "month-first", "year-first"])]
    dates: Option<String>,
    /// When on its due date an order must arrive
    #[arg(long, value_parser = ["end-of-day", "start-of-day"])]
    due: Option<String>,
    /// Whether a rate for a list of places, or for the start of a postcode, holds for each of them
    #[arg(long, value_parser = ["split", "whole"])]
    places: Option<String>,
    /// What to do with a workbook's hidden or filtered rows
    #[arg(long, value_parser = ["skip", "keep"])]
    hidden: Option<String>,
    /// What to do with rows that have no price
    #[arg(long, value_parser = ["skip", "ask"])]
    unpriced: Option<String>,
    /// Every lane runs both ways
    #[arg(long)]
    two_way: bool,
    /// Every tariff is pooled
    #[arg(long)]
    pooled: bool,
    /// The decimal mark, where a number such as 1,234 could be read either way
    #[arg(long, value_parser = ["point", "comma"])]
    decimal: Option<String>,
    /// The encoding of text files, such as gbk or windows-1252 [default: detected]
    #[arg(long)]
    encoding: Option<String>,
    /// Give the instance a name
    #[arg(long)]
    name: Option<String>,
    /// Label the instance with the units found in the tables, as the page does
    #[arg(long)]
    keep_units: bool,
    /// Read the tables as this recipe says, and ask only about what is new
    #[arg(long, value_name = "PATH")]
    #[serde(skip)]
    recipe: Option<PathBuf>,
    /// Write how the tables were read, to be edited or used again
    #[arg(long, value_name = "PATH")]
    #[serde(skip)]
    write_recipe: Option<PathBuf>,
    /// Where to write the instance
    #[arg(long, short, value_name = "PATH", default_value = "-")]
    #[serde(skip)]
    output: PathBuf,
}

impl Arguments {
    fn answers(&self, sources: &[Source]) -> Result<Answers> {
        let kept = |path: &PathBuf| files::read(path, |bytes| Recipe::from_json(&bytes)?.answers(sources));
        let mut answers = self.recipe.as_ref().map(kept).transpose()?.unwrap_or_default();
        for (flag, given) in json!(self).as_object().into_iter().flatten() {
            for value in given.as_array().map_or(std::slice::from_ref(given), Vec::as_slice) {
                if !matches!(value, Value::Null | Value::Bool(false)) {
                    answers.give(flag, value.as_str().unwrap_or_default())?;
                }
            }
        }
        Ok(answers)
    }
}

/// The path itself, or the tables in it if it is a folder.
fn tables_at(path: &PathBuf) -> Vec<PathBuf> {
    let is_table = |path: &PathBuf| {
        // A spreadsheet leaves such a file beside a workbook that is open.
        let is_lock = path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(['~', '.']));
        !is_lock
            && path.extension().is_some_and(|ending| ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known)))
    };
    let mut found: Vec<_> =
        std::fs::read_dir(path).into_iter().flatten().flatten().map(|entry| entry.path()).filter(is_table).collect();
    found.sort();
    if found.is_empty() { vec![path.clone()] } else { found }
}

/// A reply that must be completed is listed apart, since its flags alone answer nothing.
fn as_json(question: &Question) -> Value {
    let replies = |typed: bool| -> Vec<_> {
        let flags = |reply: &Reply| {
            reply.answers.iter().flat_map(|(flag, value)| [format!("--{flag}"), value.clone()]).collect::<Vec<_>>()
        };
        question
            .replies
            .iter()
            .filter(|reply| reply.typed == typed)
            .map(|reply| json!({"label": reply.label.en, "flags": flags(reply)}))
            .collect()
    };
    json!({"text": question.problem.cause.en, "place": question.problem.place.en, "replies": replies(false), "to_complete": replies(true)})
}

pub fn run(arguments: Arguments, in_json: bool) -> Result<Ending> {
    let Arguments { files, output, write_recipe, .. } = &arguments;
    let read = |path: PathBuf| Ok((path.to_string_lossy().into_owned(), files::read(&path, Ok)?));
    let paths: Vec<_> = files.iter().flat_map(tables_at).collect();
    // An instance file may be brought up to date in place, but a table would be lost.
    write_recipe.iter().try_for_each(|recipe| output::spare_inputs(recipe, paths.iter()))?;
    output::spare_inputs(output, paths.iter().filter(|path| path.extension().is_none_or(|ending| ending != "json")))?;
    let files = paths.into_iter().map(read).collect::<Result<Vec<_>>>()?;
    let sources: Vec<_> = files.iter().map(|(name, bytes)| Source { name, bytes }).collect();
    let answers = arguments.answers(&sources)?;
    let Reading { report: found, file, worked_price, questions, proof, recipe, cases, .. } =
        import(&sources, &answers).finish(&sources, &answers, true);
    found.notes.iter().chain(&proof).for_each(|note| console::note(format!("Note: {note}")));
    write_recipe.iter().try_for_each(|path| output::write(path, recipe.to_json().as_bytes()))?;
    for tiers in &cases {
        let flag = |tier: &Variation| match tier {
            Variation::Rebate { provider, threshold, share, by_weight } => {
                let value = format!("{provider}={threshold}:{share}");
                format!(
                    " --rebate{} {}",
                    if *by_weight { "-by-weight" } else { "" },
                    shlex::try_quote(&value).unwrap_or_default()
                )
            }
            _ => String::new(),
        };
        console::note(format!(
            "Note: to try an offer of the tender, give `antlane discount`{}",
            tiers.iter().map(flag).collect::<String>()
        ));
    }
    if in_json && file.is_none() {
        console::json(&json!({"questions": questions.iter().map(as_json).collect::<Vec<_>>()}));
    }
    let document = file.ok_or(Error { problems: found.problems })?;
    let is_rated = document.edges.iter().any(|edge| edge.tariff.is_some());
    worked_price
        .filter(|worked| is_rated || worked.en.contains(" = "))
        .into_iter()
        .for_each(|worked| console::note(format!("Note: for example, {worked}")));
    output::write(output, document.to_json().as_bytes())?;
    Ok(Ending::Done)
}
