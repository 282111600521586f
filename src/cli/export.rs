use crate::Result;
use crate::cli::{console, ending::Ending, files, output};
use crate::core::format::{lp, tables};
use crate::core::model::InstanceFile;
use crate::core::text::count;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The mixed-integer program, in CPLEX LP format
    Lp,
    /// A workbook with a sheet for each table
    Xlsx,
    /// A folder with a file for each table
    Csv,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// An instance file, or - for standard input
    file: PathBuf,
    #[arg(long)]
    format: Format,
    /// The file to write, or for csv the folder [default for lp: standard output]
    #[arg(long, short, value_name = "PATH", required_if_eq_any([("format", "xlsx"), ("format", "csv")]))]
    output: Option<PathBuf>,
    /// For lp: ask before writing a larger file than this
    #[arg(long, value_name = "MB", default_value_t = 200.0)]
    max_size: f64,
}

pub fn run(Arguments { file, format, output: path, max_size }: &Arguments) -> Result<Ending> {
    let path = path.as_deref().unwrap_or(Path::new("-"));
    output::spare_inputs(path, [file])?;
    let grids = || files::read(file, |bytes| InstanceFile::from_json(&bytes)).map(|document| tables::export(&document));
    match format {
        Format::Lp => {
            let instance = files::instance(file)?;
            lp::warnings(&instance).iter().for_each(|warning| console::note(format!("Warning: {warning}")));
            agree_to_size(lp::size(&instance), *max_size)?;
            output::stream(path, &|sink| lp::write(&instance, sink))?;
        }
        Format::Xlsx => output::write(path, &tables::write_xlsx(&grids()?)?)?,
        Format::Csv => {
            let table = |(name, rows): tables::Grid| (path.join(name + ".csv"), tables::write_csv(&rows));
            let tables: Vec<_> = grids()?.into_iter().map(table).collect();
            tables.iter().try_for_each(|(path, _)| output::spare_inputs(path, [file]))?;
            output::write_folder(path, &tables)?;
        }
    }
    Ok(Ending::Done)
}

/// Says the size, if it is a megabyte or more. Past `most` it asks, or refuses where nobody can answer.
fn agree_to_size((variables, bytes): (usize, f64), most: f64) -> Result<()> {
    let megabytes = (bytes / 1e6).round();
    let size =
        format!("The program has {} variables and takes about {} MB", count(variables), count(megabytes as usize));
    if bytes <= most * 1e6 {
        (megabytes >= 1.0).then(|| console::note(format!("Note: {size}.")));
        return Ok(());
    }
    if std::io::stdin().is_terminal() && std::io::stderr().is_terminal() {
        console::note(format!("{size}. Write it? [y/N]"));
        if std::io::stdin()
            .lines()
            .next()
            .is_some_and(|line| line.is_ok_and(|line| line.trim().starts_with(['y', 'Y'])))
        {
            return Ok(());
        }
    }
    let remedy = format!("To write it all the same, add --max-size {}.", megabytes + 1.0);
    Err(files::refusal("", format!("{size}, which is past the limit of {most} MB. Nothing was written."), &remedy))
}
