//! The first release's types that can no longer hold all that the core does.
//!
//! Their fields are public and they are exhaustive, so a new field would break a user's struct literal. The core has
//! `#[non_exhaustive]` types of its own and never uses these. Each keeps its released path, converts to its successor,
//! and refuses what it cannot hold with an error that names that successor.

mod document;
pub mod json;
pub mod link;
mod options;
#[cfg(feature = "tables")]
pub mod tables;

pub use document::{Document, Edge, Node, Provider, check, gaps, generate, vary};
pub use options::{Options, contenders};

use crate::Error;
use crate::text::{Text, text};

impl Error {
    fn outgrown(released: &str, successor: &str) -> Self {
        Self::new(
            Text::default(),
            text!("This needs more than `{released}` can hold.", "`{released}` 无法容纳这些内容。"),
            text!("Use `{successor}` in its place.", "请改用 `{successor}`。"),
        )
    }
}
