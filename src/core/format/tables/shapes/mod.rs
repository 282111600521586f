//! Blocks, matrices, columns across and look-ups become plain tables, with a record to a row.

pub mod across;
pub mod lookups;
pub mod sheets;
pub mod table;
pub mod tidy;
