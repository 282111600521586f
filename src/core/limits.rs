//! The largest input that Antlane accepts.

use crate::core::text::{Text, count, text};
use crate::{Error, Result};

pub const FILE_BYTES: usize = 32 << 20;
pub const UNPACKED_BYTES: usize = 256 << 20;
pub const NODES: usize = 5_000;
pub const EDGES: usize = 50_000;
pub const TASKS: usize = 10_000;
/// Each edge may have a provider of its own.
pub const PROVIDERS: usize = EDGES;
/// These two limits hold for every algorithm but `exact`, and for everything in WebAssembly.
pub const EDGE_TASK_PAIRS: usize = 2_000_000;
pub const NODE_TASK_PAIRS: usize = 4_000_000;
/// The same two limits are higher for `exact`, the checker and the studies.
const NATIVE_PAIRS: [usize; 2] = [20_000_000, 10_000_000];
/// The most edits in a recipe for an import, and the most columns that it describes.
pub const RECIPE_EDITS: usize = 2_000;
pub const RECIPE_COLUMNS: usize = 20_000;
/// The most bands in one tariff.
pub const BANDS: usize = 1_000;
/// The most measures, such as demand and pallets, that the edges' `holds` may name between them.
pub const HELD_MEASURES: usize = 6;
/// The most ways to choose one tier, or none, of each provider's rebate.
pub const TIER_CHOICES: usize = 256;
/// The most times in one timetable.
pub const TIMES: usize = 10_000;
/// The most departures over all edges, from the first task's `ready` to the horizon.
pub const DEPARTURES: usize = 500_000;
/// The most pairs of a task and a departure that it could take in time.
pub const DEPARTURE_TASK_PAIRS: usize = 4_000_000;
pub const ANTS: u32 = 10_000;
pub const ITERATIONS: u32 = 1_000_000;
/// Characters in a colony's formula, and brackets within brackets.
pub const FORMULA_LENGTH: usize = 500;
pub const FORMULA_DEPTH: usize = 20;
/// Ants times tasks, if a formula says what they lay: each plan is then kept until the iteration ends.
pub const ROUTES_KEPT: usize = 5_000_000;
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
    let cause = text!("The file is larger than the limit of {limit} MB.", "文件超过了 {limit} MB 的上限。");
    Err(Error::of((cause, remedy_for_size())))
}

/// What to do about input that is too large.
pub fn remedy_for_size() -> Text {
    text!("Split the problem, or remove what the tasks cannot use.", "请拆分问题，或删去任务用不到的部分。")
}

/// Refuses an instance with too many of anything.
pub fn check_counts(nodes: usize, edges: usize, tasks: usize, providers: usize) -> Result<()> {
    check_counts_for(nodes, edges, tasks, providers, !cfg!(target_arch = "wasm32"))
}

/// The same with the lower limits on pairs, unless `is_native_exact`.
pub fn check_counts_for(
    nodes: usize,
    edges: usize,
    tasks: usize,
    providers: usize,
    is_native_exact: bool,
) -> Result<()> {
    let pairs = [edges, nodes].map(|records| records.saturating_mul(tasks));
    let [edge_pairs, node_pairs] = if is_native_exact { NATIVE_PAIRS } else { [EDGE_TASK_PAIRS, NODE_TASK_PAIRS] };
    let counts = [
        (nodes, NODES, text!("nodes", "个节点")),
        (edges, EDGES, text!("edges", "条边")),
        (tasks, TASKS, text!("tasks", "个任务")),
        (providers, PROVIDERS, text!("providers", "个供应商")),
        (pairs[0], edge_pairs, text!("edge-task pairs", "个边与任务的组合")),
        (pairs[1], node_pairs, text!("node-task pairs", "个节点与任务的组合")),
    ];
    let Some((found, limit, what)) = counts.into_iter().find(|(found, limit, _)| found > limit) else { return Ok(()) };
    let (found, limit, most) = (count(found), count(limit), count(NATIVE_PAIRS[0]));
    if !is_native_exact && check_counts_for(nodes, edges, tasks, providers, true).is_ok() {
        let cause = text!(
            "There are {found} {what}; the limit is {limit} for the page and for every algorithm but exact.",
            "共有 {found} {what}；网页和除 exact 之外的算法的上限为 {limit}。",
            what = what
        );
        let remedy = text!(
            "Split the problem, or use the antlane command with exact, which takes {most} edge-task pairs.",
            "请拆分问题，或在命令行中使用 exact，它可处理 {most} 个边与任务的组合。"
        );
        return Err(Error::of((cause, remedy)));
    }
    let cause =
        text!("There are {found} {what}; the limit is {limit}.", "共有 {found} {what}，上限为 {limit}。", what = what);
    Err(Error::of((cause, remedy_for_size())))
}
