//! What every stage uses of the layers beneath `meaning`.

pub use crate::core::format::tables::answers::{Answers, PriceLayout};
pub use crate::core::format::tables::cells::dates::WrittenDate;
pub use crate::core::format::tables::cells::mark::Mark;
pub use crate::core::format::tables::cells::numbers::{DecimalMark, Evidence, Written};
pub use crate::core::format::tables::cells::sheet::{Cell, Row, Sheet};
pub use crate::core::format::tables::report::{Reply, Spot};
pub use crate::core::format::tables::roles::{Holds, Kind, Role};
pub use crate::core::format::tables::units::{Basis, Measure, Unit, tokens};
pub use crate::core::format::tables::words::{Certainty, has, is, list, means_none, plain, yes_or_no};
pub use crate::core::model::{InstanceFile, tidy};
pub(super) use crate::core::text::text;
pub use crate::core::text::{Text, figure, quoted};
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
