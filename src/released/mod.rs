//! Every name that a release has had besides the documented API, as a conversion to and from the core.
//!
//! These types are frozen: programs build them from their fields and match on their variants. The core never uses them.
//! What one cannot hold, it refuses with an error that names its successor.

pub mod format;
pub mod model;
pub mod solve;
pub mod study;

#[cfg(target_arch = "wasm32")]
mod bindings;
mod convert;

pub mod limits {
    pub use crate::core::limits::{
        ANTS, CHANGES, EDGE_TASK_PAIRS, EDGES, FIGURE, FILE_BYTES, ITERATIONS, NODES, PROVIDERS, TASKS, UNPACKED_BYTES,
        check_counts, check_file_size,
    };
}

use crate::Error;
use crate::core::text::{Text, text};

fn outgrown(released: &str, successor: &str) -> Error {
    Error::new(
        Text::default(),
        text!("This needs more than `{released}` can hold.", "`{released}` 无法容纳这些内容。"),
        text!("Use `{successor}` in its place.", "请改用 `{successor}`。"),
    )
}
