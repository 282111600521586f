//! The `antlane` command: arguments and printing only.

mod check;
mod compare;
mod console;
mod discount;
mod ending;
mod export;
mod files;
mod generate;
mod import;
mod interrupt;
mod output;
mod ranking;
mod report;
mod solve;

use clap::{Parser, Subcommand};
use std::process::ExitCode;

/// Plans routes for several tasks across a network whose providers give discounts for sharing.
#[derive(Parser)]
#[command(
    name = "antlane",
    version,
    after_help = "Exit status: 0 done, 1 no plan or a broken rule, 2 bad input or usage."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print only JSON on standard output
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Find a plan for an instance
    Solve(Box<solve::Arguments>),
    /// Validate an instance, and a plan against it
    Check(check::Arguments),
    /// Run many seeds of each algorithm, as in the paper's experiment
    Compare(Box<compare::Arguments>),
    /// Make the tables and verdicts of an experiment from its rows
    Report(report::Arguments),
    /// Show what discounts save, and how that changes with their rate
    Discount(Box<discount::Arguments>),
    /// Turn a workbook or CSV files into an instance
    Import(Box<import::Arguments>),
    /// Write an instance as tables, or as a program for a MILP solver
    Export(export::Arguments),
    /// Make a random instance that has a plan
    Generate(generate::Arguments),
}

pub fn main() -> ExitCode {
    let Arguments { command, json } = Arguments::parse();
    output::survive_file_size_limit();
    let ending = match command {
        Command::Solve(arguments) => solve::run(&arguments, json),
        Command::Check(arguments) => check::run(&arguments, json),
        Command::Compare(arguments) => compare::run(&arguments, json),
        Command::Report(arguments) => report::run(&arguments, json),
        Command::Discount(arguments) => discount::run(&arguments, json),
        Command::Import(arguments) => import::run(*arguments, json),
        Command::Export(arguments) => export::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
    };
    ExitCode::from(ending::exit_status(ending))
}
