//! Who takes part in an experiment.

use super::Arguments;
use crate::Result;
use crate::cli::files::refusal;
use crate::core::solve::{Algorithm, Options};
use crate::core::study::shared_options;
use crate::core::text::quoted;
use clap::Parser;

const MOST_CONTENDERS: usize = 1_000;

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
    options.seed = options.seed.or(Some(1.0));
    options.algorithm = options.algorithm.or(options.colony.map(|_| Algorithm::Aco));
    if options.algorithm.is_none() {
        return Err(refusal(place, "It names no algorithm.", remedy));
    }
    options.settings().map_err(|error| error.in_file(&place)).map(|_| (name.trim().into(), options))
}

/// The option that a sweep varies, and its values.
pub fn swept(given: &str) -> Result<(String, Vec<&str>)> {
    let (name, values) =
        given.split_once('=').ok_or_else(|| refusal("--sweep", "It has no values.", "Write it as alpha=1,3,9."))?;
    Ok((name.trim().replace('-', "_"), values.split(',').map(str::trim).collect()))
}

/// Each contender's name and options. In a sweep, one that does not read the option takes part once.
pub fn entered(arguments: &Arguments) -> Result<Vec<(String, Options)>> {
    let Arguments { options, algorithms, contender: named, sweep, .. } = arguments;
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
    for given in sweep {
        let ((option, values), mut varied) = (swept(given)?, Vec::new());
        let changes =
            values.iter().map(|value| flags("--sweep", vec![format!("--{}={value}", option.replace('_', "-"))]));
        let changes = changes.collect::<Result<Vec<_>>>()?;
        changes.iter().try_for_each(|change| change.settings().map(drop))?;
        if !all.iter().any(|(_, options)| options.method().reads(&option)) {
            return Err(refusal(
                "--sweep",
                format!("No contender reads {}.", quoted(&option)),
                "Sweep another option.",
            ));
        }
        for (name, options) in all {
            let each = values
                .iter()
                .zip(&changes)
                .map(|(value, change)| (format!("{name} {option}={value}"), options.and(change)));
            varied.extend(if options.method().reads(&option) {
                each.collect()
            } else {
                vec![(name.clone(), options.clone())]
            });
        }
        if varied.len() > MOST_CONTENDERS {
            return Err(refusal(
                "--sweep",
                format!("That is past the limit of {MOST_CONTENDERS} contenders."),
                "Give fewer values.",
            ));
        }
        all = varied;
    }
    // An algorithm or a value that is listed twice must not be judged against itself.
    let mut seen = std::collections::HashSet::new();
    all.retain(|(name, _)| seen.insert(name.clone()));
    Ok(all)
}
