//! Several tasks cross a network in which each link has competing providers, and a provider that carries more tasks
//! gives a discount. This crate finds cheap plans for that problem, one step at a time, natively and in WebAssembly.
//!
//! | Module | Job |
//! |---|---|
//! | [`model`] | The instance, a plan and its cost, and the checker |
//! | [`mod@format`] | Files to and from the model |
//! | [`solve`] | The algorithms, behind one stepping interface: [`solve::Solver`] |
//! | [`study`] | Work made of many steps or many runs |
//! | [`limits`] | The largest input accepted |
//!
//! Bad input gives an [`Error`], which lists each fault's place, cause and remedy.

mod clock;
mod error;
pub mod format;
pub mod limits;
pub mod model;
mod released;
pub mod solve;
pub mod study;
mod text;
#[cfg(target_arch = "wasm32")]
mod wasm;

pub use error::{Error, Problem, Result};
pub use text::{Text, figure};
