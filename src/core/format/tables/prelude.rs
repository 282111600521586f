//! What every stage uses.

pub use super::apply::figures::Figure;
pub use super::cells::dates::WrittenDate;
pub use super::cells::mark::Mark;
pub use super::cells::numbers::{DecimalMark, Evidence, Written};
pub use super::cells::sheet::{Cell, Row, Sheet};
pub use super::check::ledger::Ledger;
pub use super::propose::{columns::Needs, ends::Ends, header::Header};
pub use super::recipe::answers::{Answers, PriceLayout};
pub use super::report::{Reply, Spot, Whereabouts};
pub use super::roles::{Holds, Kind, Role};
pub use super::shapes::table::{Column, Line, Standing, TitledSheet, key, of_kind, values_of};
pub use super::shapes::tidy::cell_name;
pub use super::units::{Basis, Measure, Unit, tokens};
pub use super::words::{Certainty, has, is, list, means_none, plain, yes_or_no};
pub(super) use super::{apply, cells, check, notation, prelude, propose, recipe, report, shapes, units, words};
pub use crate::Problem;
pub use crate::core::model::{Edge, InstanceFile, PerTask, Task, tidy};
pub use crate::core::text::{Text, figure, quoted};
pub(super) use crate::core::text::{fault, text};
pub use jiff::civil::Date;
pub use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// A question offers at most this many replies of one kind.
pub const MOST_REPLIES: usize = 5;
const MOST_LISTED: usize = 12;

pub fn listed(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let names: Vec<_> = names.into_iter().take(MOST_LISTED + 1).map(|name| quoted(name.as_ref())).collect();
    names[..names.len().min(MOST_LISTED)].join(", ") + if names.len() > MOST_LISTED { ", …" } else { "" }
}

/// Reads a number with a decimal point assumed, which is near enough for judging what a column holds.
pub fn rough_number(cell: &Cell) -> Option<f64> {
    match cell {
        Cell::Number(number) => Some(*number),
        _ => Written::parse(&cell.text())?.value(Some(DecimalMark::Point)),
    }
}

pub fn is_blank(cell: &Cell) -> bool {
    *cell == Cell::Empty || matches!(cell, Cell::Text(text) if means_none(text))
}

pub fn median(mut numbers: Vec<f64>) -> Option<f64> {
    numbers.sort_by(f64::total_cmp);
    numbers.get(numbers.len() / 2).copied()
}
