//! Takes sheets of cells through the stages, to an instance or to doubts.

use super::prelude::*;
use crate::Error;
use apply::{records, tenders};
use check::{account, proof};
use propose::{give_roles, heading};
use report::{Import, Reading, SheetReport, Source};
use shapes::sheets;

/// While doubts are open an order is priced by reading the tables again, so only if they have no more cells than this.
const MOST_CELLS_PRICED: usize = 40_000;
/// How many rounds of questions are given their likeliest reply, to reach that price.
const MOST_GUESSES: usize = 5;

/// Reads workbooks and text files as one instance. Every fault is reported, not just the first. If an instance file is
/// among them and no table of edges is, the tasks are loaded against its rates.
pub fn import(sources: &[Source], answers: &Answers) -> Reading {
    let (mut report, mut sheets, mut rates) = (Import::default(), Vec::new(), None);
    let sense = |sheet: &Sheet| heading::recognised_headers(sheet, answers);
    let had_orders =
        |sheet: &Sheet| answers.recipe.iter().any(|old| old.kind == Kind::Tasks && sheet.answers_to(&old.name));
    for (place, source) in sources.iter().enumerate() {
        let is_kept = place + answers.kept_files >= sources.len();
        let read = match source.is_instance() {
            true => InstanceFile::from_json(source.bytes).map(|file| rates = Some(file)),
            false => cells::read(source, answers.encoding.as_deref(), &sense, &mut report)
                .map(|found| sheets.extend(found.into_iter().filter(|sheet| !(is_kept && had_orders(sheet))))),
        };
        read.unwrap_or_else(|error| report.problems.extend(error.in_file(source.name).problems));
    }
    let answers = follow_recipe(answers, &mut sheets, rates.as_ref(), &mut report);
    let is_priced = answers.is_for_page && sheets.iter().map(|sheet| sheet.cells).sum::<usize>() <= MOST_CELLS_PRICED;
    let again = is_priced.then(|| (sheets.clone(), rates.clone()));
    let mut ledger = Ledger::new(&answers);
    ledger.reading.report = report;
    let mut reading = read(sheets, rates, ledger);
    if let Some((sheets, rates)) = again {
        price_by_likeliest_replies(&mut reading, answers.clone(), &sheets, &rates);
    }
    Reading { answers, ..reading }
}

/// Adds the edits that make the proposal into what the recipe says, wherever the two differ.
fn follow_recipe(
    answers: &Answers,
    sheets: &mut [Sheet],
    rates: Option<&InstanceFile>,
    report: &mut Import,
) -> Answers {
    let (recipe, mut answers) = (&answers.recipe, answers.clone());
    recipe.iter().for_each(|sheet| sheet.find_renamed(recipe, sheets));
    // A sheet's kind comes first, then its roles, and then their units.
    for _ in
        0..if recipe.iter().any(|sheet| sheet.columns.iter().any(|column| !column.role.is_empty())) { 3 } else { 0 }
    {
        let kept = answers.of_recipe();
        let ledger = &mut Ledger::new(&kept);
        let mut tables = sheets::lay_out(sheets.to_vec(), rates.is_some(), ledger);
        give_roles(&mut tables, rates, ledger);
        let edits = tables.iter().flat_map(|table| {
            let own = recipe.iter().find(|own| table.sheet.answers_to(&own.name));
            own.map(|own| own.edits_of(&table.report(&[]))).unwrap_or_default()
        });
        let edits: Vec<_> =
            edits.filter(|(flag, value)| !answers.given.contains(&((*flag).into(), value.clone()))).collect();
        match answers.with_recipe_edits(&edits) {
            Ok(edited) if !edits.is_empty() => answers = edited,
            Ok(_) => break,
            Err(error) => report.problems.extend(error.problems),
        }
    }
    answers
}

/// Gives each sheet of rates the worked price that it would have if the first reply to each question were right.
fn price_by_likeliest_replies(
    reading: &mut Reading,
    mut answers: Answers,
    sheets: &[Sheet],
    rates: &Option<InstanceFile>,
) {
    let mut questions = reading.questions.clone();
    for _ in 0..MOST_GUESSES {
        let likeliest = questions.iter().filter_map(|question| question.replies.iter().find(|reply| !reply.typed));
        let given =
            likeliest.flat_map(|reply| &reply.answers).filter(|(flag, value)| answers.give(flag, value).is_ok());
        if given.count() == 0 || reading.worked_price.is_some() {
            return;
        }
        let guessed = read(sheets.to_vec(), rates.clone(), Ledger::new(&answers));
        for (sheet, priced) in reading.report.sheets.iter_mut().zip(guessed.report.sheets) {
            sheet.worked_price = priced.worked_price;
        }
        (reading.worked_price, questions) = (guessed.worked_price, guessed.questions);
    }
}

fn reports(tables: &[TitledSheet]) -> Vec<SheetReport> {
    let wordy = |table: &TitledSheet| {
        let may_be_need =
            |at: usize| table.numbers(at).is_empty() && table.columns[at].role().is_none_or(|role| role == Role::Needs);
        table.such(may_be_need).into_iter().map(|at| table.short_name(at)).collect::<Vec<_>>()
    };
    let subjects: Vec<_> = of_kind(tables, Kind::Tasks).flat_map(wordy).collect();
    tables.iter().map(|table| table.report(&subjects)).collect()
}

fn read(sheets: Vec<Sheet>, rates: Option<InstanceFile>, mut ledger: Ledger) -> Reading {
    let (were_files_read, ledger) = (ledger.is_clear(), &mut ledger);
    let mut tables = sheets::lay_out(sheets, rates.is_some(), ledger);
    let has_edges = of_kind(&tables, Kind::Edges).next().is_some();
    let (lacks_rates, rates) = (!has_edges && rates.is_none(), rates.filter(|_| !has_edges));
    let needs = give_roles(&mut tables, rates.as_ref(), ledger);
    // What the rates' columns mean depends on the orders, so the page asks for those first.
    if ledger.answers.is_for_page
        && has_edges
        && !ledger.exported
        && of_kind(&tables, Kind::Tasks).next().is_none()
        && were_files_read
    {
        let cause = text!(
            "No table of orders was found. Add its file, or say which sheet it is.",
            "没有找到订单表。请添加该文件，或指明是哪张表。"
        );
        let mut first = Ledger::new(ledger.answers);
        if first.caution(Text::default(), cause, "no orders", text!("Go on without orders", "不导入订单，继续"))
        {
            first.reading.report.sheets = reports(&tables);
            return first.reading;
        }
    }
    // Nor can orders be judged without their rates.
    if !(lacks_rates && ledger.is_clear() && tables.iter().all(|table| table.kind == Kind::Tasks)) {
        account(&mut tables, &needs, lacks_rates, ledger);
    } else {
        tables.iter_mut().for_each(|table| table.is_held = true);
    }
    if were_files_read && ledger.is_clear() && lacks_rates {
        sheets::ask_for_rates(&tables, ledger);
    }
    let is_whole = ledger.is_clear();
    ledger.reading.exported = of_kind(&tables, Kind::About).any(|table| table.rows().len() > 1);
    records::choose_units(&mut tables, &needs, rates.as_ref(), ledger);
    ledger.reading.report.sheets = reports(&tables);
    let settled = ledger.settle(&tables, !lacks_rates);
    let file = records::read(&settled, rates, is_whole && settled.is_whole(), ledger);
    if let Some(orders) =
        settled.of_kind(Kind::Tasks).find(|orders| orders.has(Role::Paid) && ledger.is_clear() && !ledger.exported)
    {
        proof::check_paid(&file, orders, ledger);
    }
    if ledger.is_clear() && !ledger.exported {
        ledger.reading.cases = tenders::read(&tables, &file, ledger);
        proof::check_direction(&file, ledger);
    }
    let mut reading = std::mem::take(&mut ledger.reading);
    reading.report.problems =
        Error::check(reading.report.problems).err().map(|error| error.problems).unwrap_or_default();
    Reading { file: reading.report.problems.is_empty().then_some(file), ..reading }
}
