//! What each column is likely to hold: by its title, by its cells, and by what the other tables need.

pub mod columns;
pub mod ends;
pub mod header;
pub mod heading;
pub mod matches;
pub mod preview;

use super::prelude::*;
use check::remarks;
use shapes::lookups;

pub fn give_roles(tables: &mut [TitledSheet], rates: Option<&InstanceFile>, ledger: &mut Ledger) -> Needs {
    remarks::fill(tables, ledger);
    let [in_rates, in_orders] = [Kind::Edges, Kind::Tasks].map(|kind| {
        let names = |table: &TitledSheet| {
            table.all(&Role::ENDS).into_iter().flat_map(|end| table.values(end)).collect::<Vec<_>>()
        };
        let open = rates.iter().flat_map(|rates| &rates.nodes).map(|node| node.id.clone());
        of_kind(tables, kind).flat_map(names).chain(open).collect::<BTreeSet<_>>()
    });
    for table in tables.iter_mut().filter(|table| table.kind != Kind::Ignored) {
        table.take_edits(ledger);
        table.choose_ends(if table.kind == Kind::Edges { &in_orders } else { &in_rates });
        table.judge_by_cells(ledger);
        table.clear_empty();
    }
    if !ledger.exported {
        lookups::spread_places(tables, ledger);
    }
    let needs = Needs::of(tables, rates);
    for table in tables.iter_mut().filter(|table| table.kind == Kind::Tasks) {
        table.choose_sizes(&needs, ledger);
        rates.into_iter().for_each(|rates| table.match_subjects(rates));
    }
    let (mut cards, mut others): (Vec<_>, Vec<_>) = tables.iter_mut().partition(|table| table.kind == Kind::Edges);
    for orders in others.iter_mut().filter(|table| table.kind == Kind::Tasks) {
        orders.drop_needless(&needs, ledger);
        for card in if ledger.exported { &mut [] } else { &mut cards[..] } {
            matches::match_orders(card, orders, ledger);
            matches::match_fees(card, orders, ledger);
        }
    }
    cards.into_iter().for_each(|card| card.drop_needless(&needs, ledger));
    needs
}
