//! Instances as text tables and workbooks, read as people really save them.
//!
//! An import goes through `cells`, `shapes`, `propose`, `check` and `apply`. The `recipe` holds what the user has said.

mod apply;
mod bill;
pub mod cells;
mod check;
mod export;
mod import;
mod notation;
mod prelude;
mod propose;
mod shapes;
// Only the page is pasted into.
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code))]
pub mod paste;
mod plan;
mod plan_report;
mod recipe;
mod report;
mod roles;
mod units;
pub mod words;

pub use bill::bill_tables;
pub use cells::delimited::write_csv;
pub use cells::numbers::DecimalMark;
pub use cells::sheet::{Cell, Grid};
pub use cells::workbook::write_xlsx;
pub use export::export;
pub use import::import;
pub use plan::read_plan;
pub use plan_report::PlanReport;
pub use recipe::Recipe;
pub use recipe::answers::Answers;
pub use report::{Import, Question, Reading, Reply, SheetReport, Source};
pub use roles::Kind;
