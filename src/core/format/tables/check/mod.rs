//! Whatever is not used, shown not to matter, or dismissed by the user is a doubt. Each reply is an edit of the recipe.

pub mod accounts;
pub mod ledger;
pub mod outliers;
pub mod prices;
pub mod proof;
pub mod remarks;
pub mod selection;
pub mod unused;

use super::prelude::*;
use shapes::sheets;

pub fn account(tables: &mut [TitledSheet], needs: &Needs, lacks_rates: bool, ledger: &mut Ledger) {
    let named = Role::ENDS.map(|end| Kind::TABLES.into_iter().flat_map(|kind| values_of(tables, kind, end)).collect());
    let ordered = Role::ENDS.map(|end| values_of(tables, Kind::Tasks, end));
    let cards: Vec<_> = of_kind(tables, Kind::Edges).map(|table| table.sheet.short_name().to_owned()).collect();
    let served = Role::ENDS.into_iter().flat_map(|end| values_of(tables, Kind::Edges, end)).collect();
    tables.iter_mut().for_each(|table| table.survey(ledger));
    let mut days = BTreeSet::new();
    if tables.iter().any(|table| table.has_any(&[Role::ValidFrom, Role::ValidTo])) {
        let orders = of_kind(tables, Kind::Tasks).flat_map(|table| table.rows().iter().map(move |row| (table, row)));
        days = orders.map(|order| selection::day_of(order, ledger)).collect();
        ledger.is_undated |= days.is_empty();
        days.extend(days.is_empty().then(|| ledger.planning_day()));
    }
    let reach = selection::reach(tables, ledger.answers);
    for table in tables.iter_mut().filter(|table| table.kind != Kind::Ignored) {
        table.ask_of_roles(&named, ledger);
        if table.kind == Kind::Edges && !table.is_held {
            table.ask_of_other_names(&ordered, ledger);
        }
        if table.is_held {
            continue;
        }
        table.select(&days, ledger);
        match table.kind {
            Kind::Edges => table.account_for_rates(needs, ledger),
            _ => table.account_for_others(needs, &cards, ledger),
        }
        table.ask_of_titles(ledger);
        if table.kind == Kind::Edges && !table.is_held {
            table.drop_superseded(&days, ledger);
            table.drop_unpriced(&reach, ledger);
            (!ledger.exported).then(|| table.ask_of_bandless(ledger));
            (!ledger.exported && !table.is_held).then(|| table.ask_of_outliers(ledger));
        }
        (!lacks_rates).then(|| table.ask_of_unused(&served, needs, ledger));
        table.note_blanks(ledger);
    }
    for table in tables.iter().filter(|table| !table.is_looked_up) {
        remarks::account(table, ledger);
        let is_idle = |column: &Column| {
            column.role().is_none()
                && column.standing != Standing::InFormula
                && !column.is_key
                && !column.header.text.is_empty()
        };
        let ignored = table.such(|at| is_idle(&table.columns[at]));
        if table.kind == Kind::Ignored {
            table.explain_ignoring(lacks_rates, ledger);
        } else if !ignored.is_empty() && !table.is_held {
            let ignored = table.titled(&ignored);
            ledger.note_at(table.sheet.place(), text!("ignored columns {ignored}.", "已忽略 {ignored} 列。"));
        }
    }
    sheets::check_answers(tables, ledger);
}
