//! Reading the user's files, and the errors that name a file or a flag.

use crate::core::limits;
use crate::core::model::{Instance, InstanceFile};
use crate::{Error, Result, Text};
use std::io::Read;
use std::path::Path;

pub fn refusal(place: impl ToString, cause: impl Into<String>, remedy: &str) -> Error {
    Error::new(Text::verbatim(place.to_string()), Text::verbatim(cause), Text::verbatim(remedy))
}

pub fn cut_short(place: impl ToString, error: &std::io::Error) -> Error {
    refusal(place, format!("It could not be written whole: {error}."), "Discard what it got, and try again elsewhere.")
}

/// Reads a file, or standard input for `-`, and names it in any error of `parse`.
pub fn read<T>(path: &Path, parse: impl FnOnce(Vec<u8>) -> Result<T>) -> Result<T> {
    let mut bytes = Vec::new();
    let mut fill = |source: &mut dyn Read| source.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes);
    let filled = match path.to_str() {
        Some("-") => fill(&mut std::io::stdin()),
        _ => std::fs::File::open(path).and_then(|mut file| fill(&mut file)),
    };
    filled.map_err(|error| refusal(path.display(), format!("It cannot be read: {error}."), "Check the path."))?;
    limits::check_file_size(bytes.len() as u64)
        .and_then(|()| parse(bytes))
        .map_err(|error| error.in_file(&path.to_string_lossy()))
}

pub fn instance(path: &Path) -> Result<Instance> {
    let is_table = path
        .extension()
        .is_some_and(|ending| ["csv", "tsv", "xlsx"].iter().any(|table| ending.eq_ignore_ascii_case(table)));
    read(path, |bytes| match InstanceFile::from_json(&bytes) {
        Err(_) if is_table => {
            Err(refusal("", "This is a table, not an instance file.", "Turn it into one with `antlane import`."))
        }
        document => Instance::new(document?),
    })
}

pub fn summary(document: &InstanceFile) -> String {
    let counted = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let InstanceFile { nodes, edges, tasks, .. } = document;
    [counted(nodes.len(), "node"), counted(edges.len(), "edge"), counted(tasks.len(), "task")].join(", ")
}

/// What a table calls the instance in this file.
pub fn name(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
