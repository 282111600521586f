//! Several tasks cross a network in which each link has competing providers, and a provider that carries more tasks
//! gives a discount. This crate finds cheap plans for that problem, natively and in WebAssembly.
//!
//! Read an [`Instance`], give it to a [`Solver`] with some [`Options`], and read the [`Solution`].
//!
//! ```
//! use antlane::{Instance, Options, Solver};
//!
//! let instance = Instance::from_json(include_bytes!("../examples/staged-7.json"))?;
//! let solution = Solver::new(&instance, &Options::new())?.run();
//! assert_eq!((solution.cost(), solution.is_optimal()), (Some(187.0), true));
//! # Ok::<(), antlane::Error>(())
//! ```
//!
//! Bad input gives an [`Error`], which lists each fault's place, cause and remedy.

// Each build has a use for only part of the core: the page has no command line, and the command draws nothing.
#![cfg_attr(any(target_arch = "wasm32", not(feature = "cli")), allow(dead_code, unused_imports))]

mod api;
#[cfg(feature = "cli")]
mod cli;
/// Public only for this project's tests and fuzzers. It changes in any release.
#[doc(hidden)]
pub mod core;
#[cfg(target_arch = "wasm32")]
mod wasm;

pub use crate::core::error::{Error, Problem, Result};
pub use crate::core::text::Text;
pub use api::{Instance, Options, Route, Solution, Solver};

/// The `antlane` command, for `main.rs` alone.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as run_command;
