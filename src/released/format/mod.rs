//! `antlane::format`.

#[cfg(feature = "tables")]
mod block;
pub mod json;
pub mod link;
pub mod lp;
#[cfg(feature = "tables")]
pub mod tables;
