//! The JavaScript bindings. They convert and delegate; no rule of the problem lives here.
//!
//! A build with the `tables` feature is the second module, and exports only what reads and writes tables.

#[cfg(not(feature = "tables"))]
mod calendar;
pub mod convert;
#[cfg(not(feature = "tables"))]
mod experiment;
#[cfg(not(feature = "tables"))]
mod instance;
#[cfg(not(feature = "tables"))]
mod link;
#[cfg(not(feature = "tables"))]
pub mod planner;
#[cfg(not(feature = "tables"))]
mod run;
#[cfg(not(feature = "tables"))]
mod solver;
#[cfg(feature = "tables")]
mod tables;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}
