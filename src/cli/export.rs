use crate::{Ending, console, files};
use antlane::Result;
use antlane::format::{lp, tables};
use antlane::model::InstanceFile;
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
}

pub fn run(Arguments { file, format, output }: &Arguments) -> Result<Ending> {
    let output = output.as_deref().unwrap_or(Path::new("-"));
    let grids =
        || files::read(file, |bytes| InstanceFile::from_json(&bytes)).map(|document| tables::export_file(&document));
    match format {
        Format::Lp => {
            let instance = files::instance(file)?;
            lp::warnings(&instance).iter().for_each(|warning| console::note(format!("Warning: {warning}")));
            files::stream(output, |sink| lp::write(&instance, sink))?;
        }
        Format::Xlsx => files::write(output, &tables::write_xlsx(&grids()?)?)?,
        Format::Csv => {
            let grids = grids()?;
            std::fs::create_dir_all(output).map_err(|error| {
                files::refusal(output.display(), format!("The folder cannot be made: {error}."), "Choose another path.")
            })?;
            for (name, rows) in grids {
                files::write(&output.join(name + ".csv"), &tables::write_csv(&rows))?;
            }
        }
    }
    Ok(Ending::Done)
}
