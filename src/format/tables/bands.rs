//! Tariffs in a table of edges: a row for each band, and the rows of one offer merged into one edge.

use crate::model::{Band, EdgeRecord, PerTask};
use std::collections::HashMap;

/// The columns of a band's figures, in the order of [`Band::FIELDS`].
pub(super) const COLUMNS: [&str; 6] = ["band_min", "band_max", "band_base", "unit_rate", "per", "minimum"];

/// One row: an edge with no tariff yet, its band if it has one, and whether the row gave its id.
pub(super) struct Offer {
    pub edge: EdgeRecord,
    pub band: Option<Band>,
    pub named: bool,
}

/// The edges, and for each the places of its rows. With `bases_apart` the table has a column for a band's base, so a
/// row's cost is always the edge's own.
pub(super) fn merge(rows: Vec<Offer>, bases_apart: bool) -> (Vec<EdgeRecord>, Vec<Vec<usize>>) {
    let (mut groups, mut by_terms) = (Vec::<Vec<usize>>::new(), HashMap::new());
    for (place, Offer { edge, band, named }) in rows.iter().enumerate() {
        let terms = || {
            let (id, cost) = (if *named { edge.id.clone() } else { String::new() }, edge.cost.clone());
            let cost = cost.filter(|cost| bases_apart || !matches!(cost, PerTask::All(Some(_))));
            serde_json::to_string(&EdgeRecord { id, cost, ..edge.clone() }).unwrap_or_default()
        };
        let group = band.map_or(groups.len(), |_| *by_terms.entry(terms()).or_insert(groups.len()));
        groups.resize(groups.len().max(group + 1), Vec::new());
        groups[group].push(place);
    }
    let edge = |group: &Vec<usize>| {
        let (first, offers) = (&rows[group[0]], || group.iter().map(|&place| &rows[place]));
        // A cost that is the same beside every rate is a fee for each task. Any other is the band's own price.
        let is_fee = bases_apart
            || offers().all(|row| row.edge.cost == first.edge.cost && row.band.is_some_and(|band| band.rate.is_some()));
        let own_price = |row: &Offer| match row.edge.cost {
            Some(PerTask::All(price)) if !is_fee => price,
            _ => None,
        };
        let band = |row: &Offer| row.band.map(|band| Band { base: own_price(row).or(band.base), ..band });
        let tariff: Option<Vec<_>> = offers().map(band).collect();
        let cost = first.edge.cost.clone().filter(|_| tariff.is_none() || own_price(first).is_none());
        EdgeRecord { cost, tariff, ..first.edge.clone() }
    };
    (groups.iter().map(edge).collect(), groups)
}
