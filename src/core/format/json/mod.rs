//! The instance file and the result file.

mod fields;
mod read;
mod write;

pub use read::parse;
pub use write::record_per_line;

use crate::core::limits;
use crate::core::model::NamedRoute;
use crate::core::text::{Text, text};
use crate::{Error, Result};

/// The part of a result that the checker judges.
#[derive(Debug, serde::Deserialize)]
pub struct ClaimedPlan {
    pub cost: Option<f64>,
    pub routes: Vec<NamedRoute>,
}

/// Reads a result, as `solve --json` writes it.
pub fn read_result(bytes: &[u8]) -> Result<ClaimedPlan> {
    part_of_result(bytes)
}

/// The ids of the tasks that a result leaves out.
pub fn read_left_out(bytes: &[u8]) -> Result<Vec<String>> {
    #[derive(serde::Deserialize)]
    struct Entry {
        task: String,
    }
    #[derive(serde::Deserialize)]
    struct Part {
        left_out: Option<Vec<Entry>>,
    }
    Ok(part_of_result::<Part>(bytes)?.left_out.into_iter().flatten().map(|entry| entry.task).collect())
}

fn part_of_result<T: serde::de::DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    limits::check_file_size(bytes.len() as u64)?;
    serde_json::from_str(&super::decode::unicode(bytes)?).map_err(|error| {
        Error::new(
            Text::default(),
            text!("This is not a result: {error}.", "这不是求解结果：{error}。"),
            text!(
                "A result has \"routes\", each with \"task\", \"nodes\" and \"edges\", as `antlane solve --json` writes them.",
                "结果应包含 \"routes\"，每条路线有 \"task\"、\"nodes\" 和 \"edges\"，与 `antlane solve --json` 的输出相同。"
            ),
        )
    })
}
