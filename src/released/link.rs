use super::Document;
use crate::format::link::Link;
use crate::solve::Settings;
use crate::{Error, Result};

/// How a run begins, and what is changed on the way. [`Link`] can hold tariffs too.
#[derive(Clone, Debug, PartialEq)]
pub struct SharedRun {
    pub document: Document,
    pub settings: Settings,
    pub changes: Vec<Change>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    /// The iteration after which it is made.
    pub iteration: u32,
    pub settings: Settings,
    /// Nothing if the instance stays as it is.
    pub document: Option<Document>,
}

pub fn write(run: &SharedRun) -> String {
    let change =
        |change: &Change| (change.iteration, change.settings.clone(), change.document.as_ref().map(Document::file));
    let changes = run.changes.iter().map(change).collect();
    Link { file: run.document.file(), settings: run.settings.clone(), changes }.to_payload()
}

pub fn read(payload: &str) -> Result<SharedRun> {
    let Link { file, settings, changes } = Link::from_payload(payload)?;
    let held = |file| Document::try_from(file).map_err(|_| Error::outgrown("SharedRun", "Link"));
    let changes = changes
        .into_iter()
        .map(|(iteration, settings, file)| Ok(Change { iteration, settings, document: file.map(held).transpose()? }));
    Ok(SharedRun { document: held(file)?, settings, changes: changes.collect::<Result<_>>()? })
}
