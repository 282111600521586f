use crate::Result;
use crate::core::format::json as core;
use crate::released::model::{Document, InstanceFile, NamedRoute};

#[derive(Debug, serde::Deserialize)]
pub struct ClaimedPlan {
    pub cost: Option<f64>,
    pub routes: Vec<NamedRoute>,
}

pub fn read(bytes: &[u8]) -> Result<Document> {
    InstanceFile::from_json(bytes)?.try_into()
}

pub fn read_str(text: &str) -> Result<Document> {
    InstanceFile::whole(core::parse(text)?)?.try_into()
}

pub fn write(document: &Document) -> String {
    core::record_per_line(document)
}

pub fn read_result(bytes: &[u8]) -> Result<ClaimedPlan> {
    #[derive(serde::Deserialize)]
    struct Part {
        cost: Option<f64>,
        routes: Vec<NamedRoute>,
    }
    core::read_result(bytes).map(|Part { cost, routes }| ClaimedPlan { cost, routes })
}

pub fn read_left_out(bytes: &[u8]) -> Result<Vec<String>> {
    #[derive(serde::Deserialize)]
    struct Part {
        left_out: Option<Vec<core::Absent>>,
    }
    Ok(core::read_result::<Part>(bytes)?.left_out.into_iter().flatten().map(|absent| absent.task).collect())
}
