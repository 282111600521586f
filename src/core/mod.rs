//! The problem, its files, its solvers and the studies built on them.

pub mod clock;
pub mod error;
pub mod format;
pub mod limits;
pub mod model;
pub mod paths;
pub mod solve;
pub mod study;
pub mod text;
