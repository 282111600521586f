mod arguments;
mod report;

use crate::Result;
use crate::cli::{console, ending::Ending, files, interrupt, output};
use crate::core::format::tables::{PlanReport, Source, read_plan, write_csv};
use crate::core::model::in_english;
use crate::core::study::{Findings, Planner};
pub use arguments::Arguments;
use serde_json::{Value, json, value::Serializer};
use std::path::PathBuf;

pub fn run(arguments: &Arguments, json: bool) -> Result<Ending> {
    let Arguments { file, plan, bill, leave_out, time_limit, .. } = arguments;
    bill.iter().try_for_each(|bill| output::spare_inputs(bill, plan.iter().chain([file])))?;
    let instance = files::instance(file)?;
    let read = |path: &PathBuf| {
        read_plan(&Source { name: &path.to_string_lossy(), bytes: &files::read(path, Ok)? }, &instance)
    };
    let (document, request) = (instance.file().clone(), arguments.request(plan.as_ref().map(read).transpose()?, json));
    drop(instance);
    let planner = Planner::new(document.clone(), *time_limit).stopping_when(interrupt::asked);
    let mut planner = if *leave_out { planner.leaving_out() } else { planner };
    interrupt::listen();
    let progress = console::progress(1);
    let found = planner.study(&request, &mut |stage, done, all| {
        progress.set_message(stage.to_owned());
        progress.set_length(all as u64);
        progress.set_position(done as u64);
    })?;
    progress.finish_and_clear();
    match json {
        true => console::json(&as_json(&found, *leave_out)),
        false => report::print(&found, &document),
    }
    if let Some((path, report)) = bill.as_ref().zip(PlanReport::new(&found, &document, false)) {
        let is_workbook = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("xlsx"));
        output::write(path, &if is_workbook { report.workbook()? } else { write_csv(&report.bill_table()) })?;
    }
    Ok(Ending::done_if(found.optimised.best.is_some()))
}

fn as_json(found: &Findings, leaves_out: bool) -> Value {
    let Findings { optimised, base, totals, sweep, .. } = found;
    let mut answer = json!({
        "without_discount": totals.map(|totals| totals.without_discount),
        "same_routes_discounted": totals.map(|totals| totals.same_routes_discounted),
        "optimised": optimised.cost(),
        "proven": found.is_proven_at_list_prices && optimised.is_proven(),
        "status": optimised.status,
        "lower_bound": optimised.lower_bound,
        "reason": optimised.reason.as_ref().map(|reason| &reason.en),
        "sweep": sweep.as_ref().map(|sweep| &sweep.points),
        "stretches": sweep.as_ref().map(|sweep| &sweep.stretches),
        "pays_more": found.sacrifices,
        "bill": optimised.best,
        "saved": found.saved,
        "changes": found.changes,
    });
    let unchanged = found.cases.first().map(|case| {
        let same_tasks = optimised.carries_same_as(base.best.as_ref());
        json!({ "cost": base.cost(), "proven": base.is_proven(), "same_tasks": same_tasks, "difference": case.difference })
    });
    let own_plan = found.own.as_ref().zip(found.saved_on_own()).map(|(own, saved)| {
        let broken: Vec<_> = own.broken.iter().map(|rule| &rule.en).collect();
        let same_tasks = optimised.carries_same_as(found.start.as_ref());
        json!({ "cost": own.cost, "same_tasks": same_tasks, "broken": broken, "saved": saved, "timing": found.own_timing.as_ref().map(|words| &words.en) })
    });
    let left_out = (leaves_out && optimised.best.is_some()).then(|| found.left_out.clone());
    let asked_for = [
        ("unchanged", json!(unchanged)),
        ("own_plan", json!(own_plan)),
        ("left_out", json!(left_out.is_some().then(|| in_english(&left_out, Serializer).ok()))),
        ("today", json!(found.breakdown)),
        ("heat_map", json!((!found.heat_map.is_empty()).then_some(&found.heat_map))),
        ("price_cuts", json!(found.price_cuts)),
        ("negotiation", json!(found.bargains)),
        ("entry_price", json!(found.entry_price)),
    ];
    asked_for.into_iter().filter(|(_, value)| !value.is_null()).for_each(|(name, value)| answer[name] = value);
    answer
}
