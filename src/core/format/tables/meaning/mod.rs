//! Sheets of cells to an instance. Whatever is not used, shown not to matter, or dismissed by the user is a question.
//!
//! | Stage | Modules |
//! |---|---|
//! | Shapes: blocks, matrices, columns across and look-ups become plain tables | `sheets`, `heading`, `tidy`, `shapes`, `lookups` |
//! | Roles: by each title, then by the cells and the other tables | `header`, `columns`, `sizes`, `matches` |
//! | The ledger: rows, columns, words and remarks are accounted for | `selection`, `accounts`, `prices`, `remarks`, `outliers`, `ledger` |
//! | Charges: cells to figures in one set of units, and figures to tariffs | `figures`, `measures`, `charges`, `offers`, `bands` |
//! | The instance, and proof that it is right | `records`, `orders`, `places`, `dispatch`, `working_days`, `proof`, `worked` |

mod accounts;
mod bands;
mod charges;
mod columns;
mod dispatch;
mod ends;
pub mod figures;
pub mod header;
pub mod heading;
pub mod ledger;
mod lookups;
mod matches;
mod measures;
mod offers;
mod orders;
mod outliers;
mod places;
mod prelude;
mod prices;
mod proof;
mod records;
mod remarks;
mod selection;
mod shapes;
mod sheets;
pub mod sizes;
pub mod table;
mod tidy;
mod worked;
mod working_days;

use super::cells;
use super::report::{Reading, Source};
use crate::Error;
use columns::Needs;
use ledger::Ledger;
use prelude::*;
use table::{Column, TitledSheet, of_kind, values_of};

/// Replies are priced by reading the tables again, so only if they have no more cells than this.
const MOST_CELLS_PRICED: usize = 40_000;
/// How many further questions are given their likeliest reply, to reach a price.
const MOST_GUESSES: usize = 4;

/// Reads workbooks and text files as one instance. Every fault is reported, not just the first. If an instance file is
/// among them and no table of edges is, the tasks are loaded against its rates.
pub fn import(sources: &[Source], answers: &Answers) -> Reading {
    let (mut ledger, mut sheets, mut rates) = (Ledger::new(answers), Vec::new(), None);
    let sense = |sheet: &Sheet| heading::recognised_headers(sheet, answers);
    for source in sources {
        let read = match source.is_instance() {
            true => InstanceFile::from_json(source.bytes).map(|file| rates = Some(file)),
            false => cells::read(source, answers.choices.encoding.as_deref(), &sense, &mut ledger.reading.report)
                .map(|found| sheets.extend(found)),
        };
        read.unwrap_or_else(|error| ledger.report_all(error.in_file(source.name)));
    }
    let is_priced = answers.is_for_page && sheets.iter().map(|sheet| sheet.cells).sum::<usize>() <= MOST_CELLS_PRICED;
    let again = is_priced.then(|| (sheets.clone(), rates.clone()));
    let mut reading = read(sheets, rates, ledger);
    if let (Some((sheets, rates)), Some(question)) = (again, reading.questions.first_mut()) {
        let outcome = |first: &Reply| {
            let (mut answers, mut reply) = (Answers { is_strict: false, ..answers.clone() }, first.clone());
            for _ in 0..MOST_GUESSES {
                reply
                    .answers
                    .iter()
                    .try_for_each(|(flag, value)| answers.give(flag, value).ok().filter(|_| !reply.typed))?;
                let reading = read(sheets.clone(), rates.clone(), Ledger::new(&answers));
                match reading.questions.into_iter().next() {
                    Some(question) => reply = question.replies.into_iter().next()?,
                    None => return reading.file.map(|file| (file, reading.report.currency)),
                }
            }
            None
        };
        let (files, currencies): (Vec<_>, Vec<_>) = question.replies.iter().map(|reply| outcome(reply).unzip()).unzip();
        proof::price_replies(question, &files, currencies.iter().flatten().flatten().next().map(String::as_str));
    }
    reading
}

fn read(sheets: Vec<Sheet>, rates: Option<InstanceFile>, mut ledger: Ledger) -> Reading {
    let (were_files_read, ledger) = (ledger.is_clear(), &mut ledger);
    let mut tables = sheets::lay_out(sheets, rates.is_some(), ledger);
    let has_edges = of_kind(&tables, Kind::Edges).next().is_some();
    let (lacks_rates, rates) = (!has_edges && rates.is_none(), rates.filter(|_| !has_edges));
    let needs = give_roles(&mut tables, rates.as_ref(), ledger);
    account(&mut tables, &needs, lacks_rates, ledger);
    if were_files_read && ledger.is_clear() && lacks_rates {
        sheets::ask_for_rates(&tables, ledger);
    }
    let is_whole = ledger.is_clear();
    ledger.reading.report.sheets = tables.iter().map(TitledSheet::report).collect();
    ledger.reading.exported = of_kind(&tables, Kind::About).any(|table| table.rows().len() > 1);
    ledger.reading.titles = tables.iter().map(|table| table.titles.clone()).collect();
    records::choose_units(&mut tables, &needs, rates.as_ref(), ledger);
    let settled = ledger.settle(&mut tables, !lacks_rates);
    let file = records::read(&settled, rates, is_whole && settled.is_whole(), ledger);
    if let Some(orders) =
        settled.of_kind(Kind::Tasks).find(|orders| orders.has(Role::Paid) && ledger.is_clear() && !ledger.exported)
    {
        proof::check_paid(&file, orders, ledger);
    }
    let mut reading = std::mem::take(&mut ledger.reading);
    reading.report.problems =
        Error::check(reading.report.problems).err().map(|error| error.problems).unwrap_or_default();
    Reading { file: reading.report.problems.is_empty().then_some(file), ..reading }
}

fn give_roles(tables: &mut [TitledSheet], rates: Option<&InstanceFile>, ledger: &mut Ledger) -> Needs {
    remarks::fill(tables, ledger);
    for (index, table) in tables.iter_mut().enumerate().filter(|(_, table)| table.kind != Kind::Ignored) {
        table.take_choices(index, ledger.answers);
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

fn account(tables: &mut [TitledSheet], needs: &Needs, lacks_rates: bool, ledger: &mut Ledger) {
    let named = Role::ENDS.map(|end| Kind::TABLES.into_iter().flat_map(|kind| values_of(tables, kind, end)).collect());
    let ordered = Role::ENDS.map(|end| values_of(tables, Kind::Tasks, end));
    let cards: Vec<_> = of_kind(tables, Kind::Edges).map(|table| table.sheet.name().to_owned()).collect();
    let readies = of_kind(tables, Kind::Tasks).flat_map(|table| {
        table.such(|at| table.titled_as(at) == Some(Role::Ready)).into_iter().flat_map(|column| table.cells(column))
    });
    let first_ready =
        readies.filter_map(|cell| WrittenDate::of(cell).filter(|date| date.days[0] == date.days[1])?.days[0]).min();
    tables.iter_mut().for_each(|table| table.survey(ledger));
    let reach = selection::reach(tables, ledger.answers);
    for table in tables.iter_mut().filter(|table| table.kind != Kind::Ignored) {
        table.ask_of_roles(&named, ledger);
        if table.kind == Kind::Edges && !table.is_held {
            table.ask_of_other_names(&ordered, ledger);
        }
        if table.is_held {
            continue;
        }
        table.select(first_ready, ledger);
        match table.kind {
            Kind::Edges => table.account_for_rates(needs, ledger),
            _ => table.account_for_others(needs, &cards, ledger),
        }
        table.ask_of_titles(ledger);
        if table.kind == Kind::Edges && !table.is_held {
            table.drop_superseded(ledger);
            table.drop_unpriced(&reach, ledger);
            (!ledger.exported).then(|| table.ask_of_bandless(ledger));
            (!ledger.exported && !table.is_held).then(|| table.ask_of_outliers(ledger));
        }
        table.note_blanks(ledger);
    }
    for table in tables.iter().filter(|table| !table.is_looked_up) {
        remarks::account(table, ledger);
        let is_idle = |column: &Column| column.role().is_none() && !column.is_key && !column.header.text.is_empty();
        let ignored = table.such(|at| is_idle(&table.columns[at]));
        if table.kind == Kind::Ignored {
            table.explain_ignoring(lacks_rates, ledger);
        } else if !ignored.is_empty() {
            let ignored = table.titled(&ignored);
            ledger.note_at(table.sheet.place(), text!("ignored columns {ignored}.", "已忽略 {ignored} 列。"));
        }
    }
    sheets::check_answers(tables, ledger);
}
