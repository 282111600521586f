//! The instance file and the result file.

mod fields;
mod read;
mod write;

pub use read::parse;

use crate::core::limits;
use crate::core::model::NamedRoute;
use crate::core::text::fault;
use crate::{Error, Result};

/// The part of a result that the checker judges.
#[derive(Debug, serde::Deserialize)]
pub struct ClaimedPlan {
    pub cost: Option<f64>,
    pub routes: Vec<NamedRoute>,
    pub left_out: Option<Vec<Absent>>,
}

#[derive(Debug, serde::Deserialize)]
pub struct Absent {
    pub task: String,
}

/// Reads a result as `solve --json` writes it.
pub fn read_result(bytes: &[u8]) -> Result<ClaimedPlan> {
    limits::check_file_size(bytes.len() as u64)?;
    serde_json::from_str(&super::decode::unicode(bytes)?).map_err(|error| {
        Error::of(fault!(
            "This is not a result: {error}.", "这不是求解结果：{error}。";
            "A result has \"routes\", each with \"task\", \"nodes\" and \"edges\", as `antlane solve --json` writes them.",
            "结果应包含 \"routes\"，每条路线有 \"task\"、\"nodes\" 和 \"edges\"，与 `antlane solve --json` 的输出相同。"
        ))
    })
}
