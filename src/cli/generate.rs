use crate::Result;
use crate::cli::{ending::Ending, output};
use crate::core::study::{Recipe, generate};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    #[command(flatten)]
    recipe: Recipe,
    /// Where to write the instance
    #[arg(long, short, value_name = "PATH", default_value = "-")]
    output: PathBuf,
}

pub fn run(arguments: &Arguments) -> Result<Ending> {
    output::write(&arguments.output, generate(&arguments.recipe)?.to_json().as_bytes())?;
    Ok(Ending::Done)
}
