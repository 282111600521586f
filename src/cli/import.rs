use crate::{Ending, console, files};
use antlane::format::tables::{Choices, DecimalMark, Kind, Source, import_file};
use antlane::{Error, Result};
use clap::ValueEnum;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// An .xlsx workbook, CSV or TSV files, or a folder of them
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// The columns of a field such as edges.cost; several are added up
    #[arg(long, value_name = "FIELD=HEADER[+HEADER...]", value_parser = assignment)]
    map: Vec<(String, String)>,
    /// What a sheet or file is: edges, tasks, nodes, providers or ignored
    #[arg(long, value_name = "NAME=TABLE", value_parser = table)]
    table: Vec<(String, Kind)>,
    /// The decimal mark, where a number such as 1,234 could be read either way
    #[arg(long)]
    decimal: Option<DecimalMark>,
    /// The encoding of text that is not Unicode, such as gbk or windows-1252 [default: detected]
    #[arg(long)]
    encoding: Option<String>,
    /// Give the instance a name
    #[arg(long)]
    name: Option<String>,
    /// Label the instance with the currency and time unit found in the tables, as the page does
    #[arg(long)]
    keep_units: bool,
    /// Where to write the instance
    #[arg(long, short, value_name = "PATH", default_value = "-")]
    output: PathBuf,
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (field, headers) = text.split_once('=').ok_or("write it as edges.cost=Freight+Fuel")?;
    Ok((field.trim().into(), headers.into()))
}

fn table(text: &str) -> Result<(String, Kind), &'static str> {
    const USAGE: &str = "write it as NAME=edges, tasks, nodes, providers or ignored";
    let (name, kind) = text.rsplit_once('=').ok_or(USAGE)?;
    Ok((name.into(), Kind::from_str(kind, true).or(Err(USAGE))?))
}

/// The path itself, or the tables in it if it is a folder.
fn tables_at(path: &PathBuf) -> Vec<PathBuf> {
    let is_table = |path: &PathBuf| {
        path.extension().is_some_and(|ending| ["csv", "tsv"].iter().any(|known| ending.eq_ignore_ascii_case(known)))
    };
    let mut found: Vec<_> =
        std::fs::read_dir(path).into_iter().flatten().flatten().map(|entry| entry.path()).filter(is_table).collect();
    found.sort();
    if found.is_empty() { vec![path.clone()] } else { found }
}

pub fn run(arguments: Arguments) -> Result<Ending> {
    let Arguments { files, map, table: tables, decimal, encoding, name, keep_units, output } = arguments;
    let read = |path: PathBuf| Ok((path.to_string_lossy().into_owned(), files::read(&path, Ok)?));
    let files = files.iter().flat_map(tables_at).map(read).collect::<Result<Vec<_>>>()?;
    let sources: Vec<_> = files.iter().map(|(name, bytes)| Source { name, bytes }).collect();
    let (found, file) = import_file(&sources, &Choices { map, tables, decimal, encoding, columns: Vec::new() });
    found.notes.iter().for_each(|note| console::note(format!("Note: {note}")));
    let has_tasks = found.sheets.iter().any(|sheet| sheet.kind == Kind::Tasks);
    let (currency, time_unit) =
        if keep_units { (found.currency.clone(), found.time_unit.clone()) } else { (None, None) };
    let mut document = file.ok_or(Error { problems: found.problems })?;
    document.name = name.or(document.name);
    (document.currency, document.time_unit) = (document.currency.or(currency), document.time_unit.or(time_unit));
    if !has_tasks {
        return Err(files::refusal(
            &files[0].0,
            "No table of tasks was found.",
            "Add one with the columns from and to.",
        ));
    }
    files::write(&output, document.to_json().as_bytes())?;
    Ok(Ending::Done)
}
