//! The largest input that Antlane accepts.

use crate::text::{Text, count, text};
use crate::{Error, Result};

pub const FILE_BYTES: usize = 32 << 20;
pub const UNPACKED_BYTES: usize = 256 << 20;
pub const NODES: usize = 5_000;
pub const EDGES: usize = 50_000;
pub const TASKS: usize = 10_000;
/// One for each edge.
pub const PROVIDERS: usize = EDGES;
pub const EDGE_TASK_PAIRS: usize = 2_000_000;
pub(crate) const NODE_TASK_PAIRS: usize = 4_000_000;
/// In one tariff.
pub(crate) const BANDS: usize = 1_000;
pub const ANTS: u32 = 10_000;
pub const ITERATIONS: u32 = 1_000_000;
/// Changes in mid-run that a timeline or a link keeps.
pub const CHANGES: usize = 4_096;
/// The longest plan of figures this large still has a finite total.
pub const FIGURE: f64 = 1e300;

/// Refuses a file of more than [`FILE_BYTES`].
pub fn check_file_size(bytes: u64) -> Result<()> {
    if bytes <= FILE_BYTES as u64 {
        return Ok(());
    }
    let limit = FILE_BYTES >> 20;
    Err(Error::new(
        Text::default(),
        text!("The file is larger than the limit of {limit} MB.", "文件超过了 {limit} MB 的上限。"),
        text!("Split the problem, or remove what the tasks cannot use.", "请拆分问题，或删去任务用不到的部分。"),
    ))
}

/// Refuses an instance with too many of anything.
pub fn check_counts(nodes: usize, edges: usize, tasks: usize, providers: usize) -> Result<()> {
    let counts = [
        (nodes, NODES, text!("nodes", "个节点")),
        (edges, EDGES, text!("edges", "条边")),
        (tasks, TASKS, text!("tasks", "个任务")),
        (providers, PROVIDERS, text!("providers", "个供应商")),
        (edges.saturating_mul(tasks), EDGE_TASK_PAIRS, text!("edge-task pairs", "个边与任务的组合")),
        (nodes.saturating_mul(tasks), NODE_TASK_PAIRS, text!("node-task pairs", "个节点与任务的组合")),
    ];
    let Some((found, limit, what)) = counts.into_iter().find(|(found, limit, _)| found > limit) else { return Ok(()) };
    let (found, limit) = (count(found), count(limit));
    Err(Error::new(
        Text::default(),
        text!("There are {found} {what}; the limit is {limit}.", "共有 {found} {what}，上限为 {limit}。", what = what),
        text!("Split the problem, or remove what the tasks cannot use.", "请拆分问题，或删去任务用不到的部分。"),
    ))
}
