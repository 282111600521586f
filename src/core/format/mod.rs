//! Bytes to and from the model.

mod decode;
pub mod json;
pub mod link;
pub mod lp;
#[cfg(feature = "tables")]
pub mod tables;
