//! The flags that say who takes part in an experiment.

use crate::Result;
use crate::cli::{console, files::refusal};
use crate::core::solve::{Algorithm, Options};
use crate::core::study::{ExperimentDesign, SweptOption, shared_options};
use crate::core::text::quoted;
use clap::Parser;

#[derive(clap::Args)]
pub struct Field {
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
    /// Let each run price this many plans; fitted ants and iterations follow from that
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    evaluations: Option<u32>,
    /// First try this many settings for each contender, on other seeds, and judge it by its best
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(1..=1000))]
    tune: Option<u32>,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Parser)]
#[command(no_binary_name = true, allow_negative_numbers = true, disable_help_flag = true, args_override_self = true)]
struct Flags {
    #[command(flatten)]
    options: Options,
}

fn flags(place: &str, words: Vec<String>) -> Result<Options> {
    let first_line =
        |error: clap::Error| error.to_string().lines().next().unwrap_or_default().replace("error: ", "") + ".";
    Flags::try_parse_from(words).map(|flags| flags.options).map_err(|error| {
        refusal(place, first_line(error), "Use the flags of `antlane solve`, with a formula in quotes.")
    })
}

fn contender(given: &str, shared: &Options) -> Result<(String, Options)> {
    let (place, remedy) = (format!("--contender {}", quoted(given)), "Write it as 'mine=--algorithm aco --alpha 3'.");
    let named = given.split_once('=').filter(|(name, _)| !name.trim().is_empty() && !name.starts_with("--"));
    let (name, words) = named.ok_or_else(|| refusal(&place, "It has no name.", remedy))?;
    let own = flags(&place, shlex::split(words).ok_or_else(|| refusal(&place, "A quote is not closed.", remedy))?)?;
    let mut options = shared.and(&own);
    let unused = Options { algorithm: options.algorithm, colony: options.colony, ..own }.unused_words();
    unused.into_iter().for_each(|words| console::note(format!("Note: in {place}, {words}")));
    options.seed = options.seed.or(Some(1.0));
    options.algorithm = options.algorithm.or(options.colony.map(|_| Algorithm::Aco));
    if options.algorithm.is_none() {
        return Err(refusal(place, "It names no algorithm.", remedy));
    }
    options.settings().map_err(|error| error.in_file(&place)).map(|_| (name.trim().into(), options))
}

fn swept(given: &str) -> Result<SweptOption> {
    let (name, values) =
        given.split_once('=').ok_or_else(|| refusal("--sweep", "It has no values.", "Write it as alpha=1,3,9."))?;
    let value = |value: &str| {
        let options = flags("--sweep", vec![format!("--{}={value}", name.trim().replace('_', "-"))])?;
        options.settings().map(|_| (value.into(), options))
    };
    let values = values.split(',').map(str::trim).map(value).collect::<Result<_>>()?;
    Ok(SweptOption { option: name.trim().replace('-', "_"), values })
}

pub fn design(field: &Field) -> Result<ExperimentDesign> {
    let &Field { ref options, ref algorithms, contender: ref named, ref sweep, runs, evaluations, tune } = field;
    let usual = named.is_empty().then(|| vec![Algorithm::Ga, Algorithm::Aco, Algorithm::Daco, Algorithm::Mmas]);
    let only = options.algorithm.filter(|_| named.is_empty()).map(|only| vec![only]);
    let chosen = only.or(algorithms.clone()).or(usual).unwrap_or_default();
    let built_in = if chosen.is_empty() { Vec::new() } else { shared_options(&chosen, options)? };
    let mut all: Vec<(String, _)> = built_in.into_iter().map(|options| (options.method().id.into(), options)).collect();
    for given in named {
        let (name, own) = contender(given, options)?;
        if all.iter().any(|(other, _)| *other == name) {
            return Err(refusal(
                "--contender",
                format!("Two are called {}.", quoted(&name)),
                "Give each its own name.",
            ));
        }
        all.push((name, own));
    }
    for name in options.given().keys().filter(|name| *name != "algorithm") {
        let others = all.iter().filter(|(_, own)| !own.given().contains_key(name) || own.unused().contains(name));
        let others: Vec<_> = others.map(|(contender, _)| contender.as_str()).collect();
        if !others.is_empty() {
            console::note(format!("Note: {name} is not used by {}.", others.join(", ")));
        }
    }
    let sweeps = sweep.iter().map(|given| swept(given)).collect::<Result<_>>()?;
    let design = ExperimentDesign { contenders: all, sweeps, runs, evaluations, tuning: tune };
    design.grid().map_err(|error| error.in_file("--sweep"))?;
    Ok(design)
}
