mod report;

use crate::cli::{Ending, console, files, interrupt, output};
use crate::core::format::tables::{CaseRow, PlanReport, Source, read_plan, write_csv};
use crate::core::model::{Bill, Discount, Instance, InstanceFile, LeftOut, Plan, Story, in_english};
use crate::core::study::{
    Bargain, Consolidation, Difference, EntryPrice, Planner, Point, PriceCut, Savings, Sweep, Variation,
};
use crate::{Result, Text};
use serde::Serialize;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// An instance file, or - for standard input
    file: PathBuf,
    /// The rates to sweep [default: 0 to 0.5 by 0.05]
    #[arg(long, value_delimiter = ',')]
    rates: Vec<f64>,
    /// Use this rate rather than the instance's for the totals
    #[arg(long)]
    rate: Option<f64>,
    /// Use this floor rather than the instance's
    #[arg(long)]
    floor: Option<f64>,
    /// Vary only this provider's rate and floor
    #[arg(long)]
    provider: Option<String>,
    /// Also solve each rate at each of these floors
    #[arg(long, value_delimiter = ',')]
    floors: Vec<f64>,
    /// Rank providers by what 5% off their prices would save
    #[arg(long)]
    negotiate: bool,
    /// Find the price at which this edge would enter the plan
    #[arg(long, value_name = "EDGE")]
    entry_price: Option<String>,
    /// What if this provider were not used
    #[arg(long, value_name = "PROVIDER")]
    ban_provider: Vec<String>,
    /// What if this edge were not used
    #[arg(long, value_name = "EDGE")]
    ban_edge: Vec<String>,
    /// What if a provider's prices were multiplied so
    #[arg(long, value_name = "PROVIDER=FACTOR", value_parser = limit)]
    scale_provider: Vec<(String, f64)>,
    /// What if a provider paid back a share of all that is spent with it, once that reaches a threshold
    #[arg(long, value_name = "PROVIDER=THRESHOLD:SHARE", value_parser = rebate)]
    rebate: Vec<Variation>,
    /// What if nothing could enter or leave this node
    #[arg(long, value_name = "NODE")]
    close_place: Vec<String>,
    /// What if a task had another deadline
    #[arg(long, value_name = "TASK=TIME", value_parser = limit)]
    deadline: Vec<(String, f64)>,
    /// What if an edge had another capacity
    #[arg(long, value_name = "EDGE=CAPACITY", value_parser = limit)]
    capacity: Vec<(String, f64)>,
    /// Plan as many tasks as can be carried, and list the rest
    #[arg(long)]
    leave_out: bool,
    /// The plan in use today, as a table with a carrier for each order or a row for each leg
    #[arg(long, value_name = "FILE")]
    plan: Option<PathBuf>,
    /// Write the bill to a .csv or .xlsx file
    #[arg(long, value_name = "PATH", value_parser = table_path)]
    bill: Option<PathBuf>,
    /// Split the price of a pooled consignment by its loads' weights, not by their list prices
    #[arg(long)]
    split_by_weight: bool,
    /// Seconds for each search
    #[arg(long, value_name = "SECONDS", default_value_t = 10.0)]
    time_limit: f64,
}

fn limit(text: &str) -> Result<(String, f64), &'static str> {
    text.rsplit_once('=')
        .and_then(|(id, limit)| Some((id.into(), limit.parse().ok()?)))
        .ok_or("write it as NAME=NUMBER")
}

fn rebate(text: &str) -> Result<Variation, &'static str> {
    let parts = text.rsplit_once('=').and_then(|(provider, terms)| Some((provider, terms.split_once(':')?)));
    let read = |(provider, (threshold, share)): (&str, (&str, &str))| {
        Some(Variation::Rebate {
            provider: provider.into(),
            threshold: threshold.parse().ok()?,
            share: share.parse().ok()?,
        })
    };
    parts.and_then(read).ok_or("write it as NAME=12000:0.04")
}

fn table_path(text: &str) -> Result<PathBuf, &'static str> {
    let known = [".csv", ".xlsx"].iter().any(|ending| text.to_lowercase().ends_with(ending));
    known.then(|| text.into()).ok_or("the name must end in .csv or .xlsx")
}

impl Arguments {
    fn variations(&self) -> Vec<Variation> {
        let &Self { rate, floor, .. } = self;
        let terms = rate.or(floor).map(|_| Variation::Terms { provider: self.provider.clone(), rate, floor });
        let providers = self.ban_provider.iter().cloned().map(|provider| Variation::BanProvider { provider });
        let edges = self.ban_edge.iter().cloned().map(|edge| Variation::BanEdge { edge });
        let deadlines =
            self.deadline.iter().cloned().map(|(task, limit)| Variation::Deadline { task, limit: Some(limit) });
        let capacities =
            self.capacity.iter().cloned().map(|(edge, limit)| Variation::Capacity { edge, limit: Some(limit) });
        let scales =
            self.scale_provider.iter().cloned().map(|(provider, factor)| Variation::ScaleProvider { provider, factor });
        let places = self.close_place.iter().cloned().map(|node| Variation::ClosePlace { node });
        let limits = providers.chain(edges).chain(places).chain(deadlines).chain(capacities);
        terms.into_iter().chain(limits).chain(scales).chain(self.rebate.clone()).collect()
    }
}

/// All that was asked for beyond the totals.
#[derive(Default, Serialize)]
struct Extras {
    /// The optimum with none of the changes, if there were any.
    #[serde(skip_serializing_if = "Option::is_none")]
    unchanged: Option<Unchanged>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    heat_map: Vec<Floor>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    negotiation: Vec<Negotiation>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    price_cuts: Vec<PriceCut>,
    /// If the tasks say what is paid for them.
    #[serde(skip_serializing_if = "Option::is_none")]
    today: Option<Story>,
    #[serde(skip_serializing_if = "Option::is_none")]
    entry_price: Option<EntryPrice>,
    saved: Option<Difference>,
    #[serde(skip_serializing_if = "Option::is_none")]
    own_plan: Option<OwnPlan>,
    /// From the plan in use if there is one, and otherwise from the best at list prices.
    changes: Vec<Consolidation>,
    #[serde(skip)]
    compared: Option<(Bill, Bill)>,
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "in_english")]
    left_out: Option<Vec<LeftOut>>,
}

#[derive(Serialize)]
struct Negotiation {
    saving: f64,
    saving_with_floor: f64,
    proven: bool,
    #[serde(flatten)]
    bargain: Bargain,
}

#[derive(Serialize)]
struct OwnPlan {
    cost: f64,
    /// Whether it carries the same tasks as the best plan.
    same_tasks: bool,
    broken: Vec<String>,
    /// What the best plan saves on it, for the tasks that both carry.
    saved: Option<f64>,
}

#[derive(Serialize)]
struct Unchanged {
    cost: Option<f64>,
    proven: bool,
    /// If tasks may be left out: whether it covers the same ones as the plan with the changes.
    #[serde(skip_serializing_if = "Option::is_none")]
    same_tasks: Option<bool>,
    /// What the changes save.
    difference: Option<Difference>,
}

#[derive(Serialize)]
struct Floor {
    floor: f64,
    sweep: Vec<Point>,
}

pub fn run(arguments: &Arguments, json: bool) -> Result<Ending> {
    arguments
        .bill
        .iter()
        .try_for_each(|bill| output::spare_inputs(bill, arguments.plan.iter().chain([&arguments.file])))?;
    let instance = files::instance(&arguments.file)?;
    let (document, own) =
        (instance.file().clone(), arguments.plan.as_ref().map(|path| own_plan(path, &instance)).transpose()?);
    drop(instance);
    let planner = Planner::new(document.clone(), arguments.time_limit).stopping_when(interrupt::asked);
    let mut planner = if arguments.leave_out { planner.leaving_out() } else { planner };
    planner.start_from(own.clone());
    interrupt::listen();
    // The first round searches. The second is immediate, and gives every figure the best plan that any search found.
    let first = study(arguments, &mut planner, json)?;
    let (mut savings, sweep, mut extras) =
        if interrupt::asked() { first } else { study(arguments, &mut planner, json)? };
    savings.optimised.best = savings
        .optimised
        .best
        .map(|bill| if arguments.split_by_weight { bill.split_by_weight(&document) } else { bill });
    if let Some(best) = &savings.optimised.best {
        let base = arguments.variations();
        extras.left_out = arguments.leave_out.then(|| planner.left_out(&base, best)).transpose()?;
        let own_bill = own.as_ref().map(|plan| planner.bill(&base, plan)).transpose()?.flatten();
        let start = own_bill.as_ref().or(savings.same_routes.as_ref());
        extras.compared = start.map(|start| planner.in_common(&base, [start, best])).transpose()?.flatten();
        if let Some((plan, bill)) = own.as_ref().zip(own_bill.as_ref()) {
            let saved =
                extras.compared.as_ref().map(|(before, after)| crate::core::model::tidy(before.cost - after.cost));
            extras.own_plan =
                Some(OwnPlan { saved, ..judge(plan, bill, best, Instance::new(document.varied(&base)?)?) });
        }
        let changes = extras.compared.as_ref().map(|(before, after)| planner.changes(&base, before, after));
        extras.changes = changes.transpose()?.unwrap_or_default();
        extras.today = savings.at_list_prices.best.as_ref().and_then(|alone| Story::new(&document, best, alone));
    }
    match json {
        true => print_json(&savings, &sweep, &extras),
        false => report::print(&savings, &sweep, &extras, &document),
    }
    if let Some((path, best)) = arguments.bill.as_ref().zip(savings.optimised.best.as_ref()) {
        write_bill(path, best, extras, &document, &arguments.variations(), savings.optimised.is_proven())?;
    }
    Ok(Ending::done_if(savings.optimised.best.is_some()))
}

fn study(arguments: &Arguments, planner: &mut Planner, json: bool) -> Result<(Savings, Sweep, Extras)> {
    let (base, provider) = (arguments.variations(), arguments.provider.as_deref());
    let rates = if arguments.rates.is_empty() {
        (0..=10).map(|step| f64::from(step) / 20.0).collect()
    } else {
        arguments.rates.clone()
    };
    let progress = console::progress(rates.len() as u64);
    let savings = planner.savings(&base)?;
    let sweep = planner.sweep(&base, provider, &rates, |sweep| progress.set_position(sweep.points.len() as u64))?;
    let mut extras = Extras { saved: planner.saved(&base)?, ..Extras::default() };
    if !base.is_empty() {
        let (found, difference) = (planner.solve(&[])?, planner.difference(&[], &base)?);
        let same_tasks =
            found.best.as_ref().zip(savings.optimised.best.as_ref()).map(|(a, b)| carried(a).eq(carried(b)));
        let same_tasks = same_tasks.filter(|_| arguments.leave_out);
        extras.unchanged = Some(Unchanged { cost: found.cost(), proven: found.is_proven(), same_tasks, difference });
    }
    for &floor in &arguments.floors {
        progress.set_message(format!("floor {floor}"));
        let sweep = rates
            .iter()
            .map(|&rate| planner.cost_at(&base, provider, Discount { rate, floor }))
            .collect::<Result<_>>()?;
        extras.heat_map.push(Floor { floor, sweep });
    }
    if arguments.negotiate {
        extras.price_cuts = planner.price_cuts(&base)?;
    }
    // Programs that read the JSON still find five more points of discount there.
    if arguments.negotiate && json {
        let tell = |ranked: &[Bargain], all| progress.set_message(format!("provider {} of {all}", ranked.len()));
        let row = |bargain: Bargain| Negotiation {
            saving: bargain.with_rate.saving,
            saving_with_floor: bargain.with_floor.saving,
            proven: bargain.is_proven(),
            bargain,
        };
        extras.negotiation = planner.bargains(&base, tell)?.into_iter().map(row).collect();
    }
    extras.entry_price = arguments.entry_price.as_ref().map(|edge| planner.entry_price(&base, edge)).transpose()?;
    progress.finish_and_clear();
    Ok((savings, sweep, extras))
}

fn own_plan(path: &Path, instance: &Instance) -> Result<Plan> {
    read_plan(&Source { name: &path.display().to_string(), bytes: &files::read(path, Ok)? }, instance)
}

fn judge(plan: &Plan, bill: &Bill, best: &Bill, instance: Instance) -> OwnPlan {
    let absent: Vec<_> = bill.tasks.iter().filter(|task| task.legs.is_empty()).map(|task| task.task.clone()).collect();
    let broken = instance.file().check(&plan.named(&instance), &absent, None).broken;
    OwnPlan {
        cost: bill.cost,
        same_tasks: carried(bill).eq(carried(best)),
        broken: broken.into_iter().map(|rule| rule.en).collect(),
        saved: None,
    }
}

fn carried(bill: &Bill) -> impl Iterator<Item = bool> {
    bill.tasks.iter().map(|task| !task.legs.is_empty())
}

fn write_bill(
    path: &Path,
    bill: &Bill,
    extras: Extras,
    document: &InstanceFile,
    changes: &[Variation],
    proven: bool,
) -> Result<()> {
    let words = Text::join(changes.iter().filter_map(|change| change.words(document)), "; ", "；");
    let case = |base: Unchanged| CaseRow {
        words: words.clone(),
        cost: Some(bill.cost),
        proven,
        saving: base.difference.map(|found| found.saving),
    };
    let (cases, file) =
        (extras.unchanged.filter(|_| !words.en.is_empty()).map(case).into_iter().collect(), document.varied(changes)?);
    let starts_from_own = extras.own_plan.is_some();
    let Extras { left_out, today: story, compared, changes: moves, price_cuts: cuts, .. } = extras;
    let (terms, left_out) = (file.terms_words(changes), left_out.unwrap_or_default());
    let report = PlanReport {
        bill: bill.clone(),
        proven,
        terms,
        left_out,
        story,
        compared,
        starts_from_own,
        changes: moves,
        cases,
        cuts,
    };
    let is_workbook = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("xlsx"));
    output::write(
        path,
        &if is_workbook { report.workbook(&file, false)? } else { write_csv(&report.bill_table(&file, false, false)) },
    )
}

fn print_json(savings: &Savings, sweep: &Sweep, extras: &Extras) {
    let Savings { at_list_prices, same_routes, optimised, sacrifices, .. } = savings;
    let mut answer = serde_json::json!({
        "without_discount": at_list_prices.cost(),
        "same_routes_discounted": same_routes.as_ref().map(|bill| bill.cost),
        "optimised": optimised.cost(),
        "proven": at_list_prices.is_proven() && optimised.is_proven(),
        "status": optimised.status,
        "lower_bound": optimised.lower_bound,
        "reason": optimised.reason.as_ref().map(|reason| &reason.en),
        "sweep": sweep.points,
        "stretches": sweep.stretches,
        "pays_more": sacrifices,
        "bill": optimised.best,
    });

    if let (Some(answer), Ok(serde_json::Value::Object(extras))) =
        (answer.as_object_mut(), serde_json::to_value(extras))
    {
        answer.extend(extras);
    }
    console::json(&answer);
}
