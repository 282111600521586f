use crate::Result;
use crate::core::format::link as core;
use crate::released::convert::{Convert, copy};
use crate::released::model::{Document, InstanceFile};
use crate::released::outgrown;
use crate::released::solve::Settings;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    pub file: InstanceFile,
    pub settings: Settings,
    pub changes: Vec<(u32, Settings, Option<InstanceFile>)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SharedRun {
    pub document: Document,
    pub settings: Settings,
    pub changes: Vec<Change>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub iteration: u32,
    pub settings: Settings,
    pub document: Option<Document>,
}

impl Link {
    pub fn new(file: InstanceFile, settings: Settings) -> Self {
        Self { file, settings, changes: Vec::new() }
    }

    pub fn to_payload(&self) -> String {
        core::Link { file: self.file.core(), settings: self.settings.core(), changes: copy(&self.changes) }.to_payload()
    }

    pub fn from_payload(payload: &str) -> Result<Self> {
        if let Some(version @ 3..) = payload.split_once('.').and_then(|(version, _)| version.parse::<u32>().ok()) {
            return Err(outgrown("Link", "antlane::Instance").in_file(&format!("A link of version {version}")));
        }
        let core::Link { file, settings, changes } = core::Link::from_payload(payload)?;
        Ok(Self { file: file.convert(), settings: settings.convert(), changes: changes.convert() })
    }
}

pub fn write(run: &SharedRun) -> String {
    let change =
        |change: &Change| (change.iteration, change.settings.clone(), change.document.as_ref().map(Document::file));
    let changes = run.changes.iter().map(change).collect();
    Link { file: run.document.file(), settings: run.settings.clone(), changes }.to_payload()
}

pub fn read(payload: &str) -> Result<SharedRun> {
    let Link { file, settings, changes } = Link::from_payload(payload)?;
    let held = |file| Document::try_from(file).map_err(|_| outgrown("SharedRun", "Link"));
    let changes = changes
        .into_iter()
        .map(|(iteration, settings, file)| Ok(Change { iteration, settings, document: file.map(held).transpose()? }));
    Ok(SharedRun { document: held(file)?, settings, changes: changes.collect::<Result<_>>()? })
}
