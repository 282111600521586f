//! Output and progress.

use crate::core::model::{InstanceFile, Leg};
use crate::core::text::figure;
use comfy_table::{CellAlignment, Table};
use indicatif::{ProgressBar, ProgressStyle};
use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::sync::OnceLock;

/// A user's names must not reach the terminal as escape sequences.
fn harmless(text: impl Display) -> String {
    text.to_string().replace(|c: char| c.is_control() && c != '\n', " ")
}

static FAILURE: OnceLock<std::io::Error> = OnceLock::new();

/// Writes to standard output. A reader that has gone, as in `| head`, is no error.
pub fn emit(text: &str) {
    let mut out = std::io::stdout();
    if let Err(error) = out.write_all(text.as_bytes()).and_then(|()| out.flush())
        && error.kind() != ErrorKind::BrokenPipe
    {
        FAILURE.get_or_init(|| error);
    }
}

pub fn all_printed() -> crate::Result<()> {
    FAILURE.get().map_or(Ok(()), |error| Err(super::files::cut_short("Standard output", error)))
}

pub fn line(words: impl Display) -> String {
    harmless(words) + "\n"
}

pub fn say(words: impl Display) {
    emit(&line(words));
}

/// Writes to standard error.
pub fn note(line: impl Display) {
    let _ = writeln!(std::io::stderr(), "{}", harmless(line));
}

pub fn as_json(value: &impl serde::Serialize) -> String {
    serde_json::to_string_pretty(value).expect("results have only text keys") + "\n"
}

pub fn json(value: &impl serde::Serialize) {
    emit(&as_json(value));
}

pub fn table(header: &[&str], words: usize, rows: impl IntoIterator<Item = Vec<String>>) {
    emit(&as_table(header, words, rows));
}

/// A table whose first `words` columns are words and the rest figures.
pub fn as_table(header: &[&str], words: usize, rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut table = Table::new();
    table.load_style(comfy_table::presets::NOTHING).set_header(header);
    table.add_rows(rows.into_iter().map(|row| row.into_iter().map(harmless)));
    table.column_iter_mut().skip(words).for_each(|column| column.set_cell_alignment(CellAlignment::Right));
    line(table.trim_fmt())
}

/// A figure, or a dash where there is none.
pub fn cell(value: Option<f64>) -> String {
    value.map_or_else(|| "-".into(), figure)
}

/// A progress bar on a terminal's standard error.
pub fn progress(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {percent}% {msg}").expect("the template is well formed");
    ProgressBar::new(length).with_style(style)
}

/// The tasks that a plan does without, and why.
pub fn left_out(tasks: &[crate::core::model::LeftOut]) -> String {
    let lines = tasks.iter().map(|left| line(format!("Left out: {} {}", left.reason, left.remedy)));
    lines.collect()
}

/// Writes a leg in the form " -[Rail 2027-01-05 22:00]-> Turin".
pub fn leg(leg: &Leg, file: &InstanceFile) -> String {
    let when = leg.departs.map(|time| {
        file.date(file.local(time, &leg.from)).map_or(format!(" at {}", figure(time)), |date| format!(" {date}"))
    });
    format!(" -[{}{}]-> {}", leg.provider.as_ref().unwrap_or(&leg.edge), when.unwrap_or_default(), leg.to)
}
