//! Sheets of cells to an instance. Where they could mean two things, it asks.
//!
//! | Step | Module |
//! |---|---|
//! | A matrix, or prices across columns, becomes one row to an offer | `shapes` |
//! | Which table each sheet is, and which field each column holds | `tables`, `layout`, `header`, then `columns` by their cells |
//! | Columns left over that could change the answer | `doubts` |
//! | Which rows count | `selection` |
//! | Cells to figures, in one set of units | `rows`, `measures`, `calendar`, `prices`, `bands` |
//! | Rows to records | `records`, `offers`, `orders`, `places`, `dispatch` |

pub mod bands;
mod calendar;
mod columns;
mod dispatch;
mod doubts;
pub mod findings;
pub mod header;
pub mod layout;
mod measures;
mod offers;
mod orders;
mod places;
mod price_doubts;
mod prices;
mod records;
pub mod rows;
mod selection;
mod shapes;
mod tables;
mod worked;

use super::cells::sheet::Sheet;
use crate::core::model::InstanceFile;
use findings::Findings;

/// `rates` is an instance whose network serves if the sheets have none.
pub(super) fn read(mut sheets: Vec<Sheet>, rates: Option<InstanceFile>, findings: &mut Findings) -> InstanceFile {
    let is_ours = |sheet: &Sheet| sheet.rows.first().is_some_and(|row| row.cell(0).text() == "setting");
    if !sheets.iter().any(is_ours) {
        sheets.iter_mut().for_each(Sheet::fill_dittos);
    }
    shapes::reshape(&mut sheets, rates.is_some(), findings);
    let (layouts, rates) = tables::lay_out(&sheets, rates, findings);
    findings.import.sheets = layouts.iter().map(layout::Layout::report).collect();
    records::read(&layouts, rates, findings)
}
