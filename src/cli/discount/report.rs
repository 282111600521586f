//! The discount study, for people.

use super::Extras;
use crate::cli::console;
use crate::core::model::{InstanceFile, Rebate};
use crate::core::study::{Difference, Savings, Sweep};
use crate::core::text::figure;

fn marked(cost: Option<f64>, proven: bool) -> String {
    console::cell(cost) + if proven { "" } else { " (not proven)" }
}

/// As a range, if the open gaps could explain it.
fn amount(found: Difference) -> String {
    match found.is_in_doubt() {
        true => format!("{} to {}", figure(found.least), figure(found.most)),
        false => marked(Some(found.saving), found.least == found.most),
    }
}

fn print_changes(savings: &Savings, extras: &Extras, document: &InstanceFile) {
    let Some(best) = &savings.optimised.best else { return };
    if let Some(own) = &extras.own_plan {
        let (cost, saved) = (figure(own.cost), own.saved.unwrap_or(0.0));
        let (amount, common) =
            (figure(saved.abs()), if own.same_tasks { "" } else { ", for the loads that both carry" });
        console::say(match saved < 0.0 {
            false => format!("Your plan costs {cost}. The best plan saves {amount} on it{common}."),
            true => format!(
                "Your plan costs {cost}. The best plan found that keeps every rule costs {amount} more{common}."
            ),
        });
        own.broken.iter().for_each(|rule| console::say(format!("Your plan breaks a rule: {rule}")));
    }
    let rows = extras.changes.iter().map(|change| {
        let tasks = || change.tasks.iter().map(|&task| &best.tasks[task]);
        let leg = tasks().flat_map(|task| &task.legs).find(|leg| leg.planned_arc() == change.arc);
        let onto = leg.map(|leg| leg.from.clone() + &console::leg(leg, document));
        vec![
            tasks().map(|task| task.task.as_str()).collect::<Vec<_>>().join(", "),
            onto.unwrap_or_default(),
            figure(change.saving),
        ]
    });
    if !extras.changes.is_empty() {
        console::say("");
        console::table(&["Move", "Onto", "Saves"], 2, rows);
    }
}

pub fn print(savings: &Savings, sweep: &Sweep, extras: &Extras, document: &InstanceFile) {
    let Some(totals) = savings.totals else {
        return console::say(match &savings.optimised.reason {
            Some(reason) => format!("No plan exists. {reason} --leave-out plans the rest."),
            None => "No plan was found, though one may exist. Try a longer --time-limit.".into(),
        });
    };
    console::emit(&console::left_out(extras.left_out.as_deref().unwrap_or_default()));
    if let Some(story) = &extras.today {
        let [today, proposed, saving, choosing, sharing, discounts] =
            [story.today, story.proposed, story.saving, story.by_choosing, story.by_sharing, story.by_discounts]
                .map(figure);
        console::say(format!("Today {today}, proposed {proposed}, saving {saving}, for {} loads.", story.loads));
        console::say(format!(
            "Of that, {choosing} is from another carrier or route, {sharing} from sharing and {discounts} from discounts.\n"
        ));
    }
    for Rebate { provider, threshold, spend, earned, .. } in
        savings.optimised.best.iter().flat_map(|bill| &bill.rebates)
    {
        console::say(match *earned > 0.0 {
            true => format!("The plan spends {} with {provider}, and earns {} back.", figure(*spend), figure(*earned)),
            false => format!(
                "The plan is {} short of {provider}'s rebate. No plan was found that gains by earning it.",
                figure(threshold - spend)
            ),
        });
    }
    let cost = document.currency.as_ref().map_or("Cost".into(), |currency| format!("Cost ({currency})"));
    let [saved, free, rerouting] = [totals.saved, totals.saved_for_free, totals.saved_by_rerouting].map(figure);
    let range = extras.saved.filter(|_| !totals.proven).map(|saved| [saved.least, saved.most].map(figure));
    let doubt = range
        .map_or(String::new(), |[least, most]| format!(" This is not proven: the saving is from {least} to {most}."));
    let cause = if document.pooled_edges().contains(&true) { "Pooling and discounts save" } else { "Discounts save" };
    console::say(match (document.tasks.len(), savings.discounts_on_offer) {
        (1, _) => "There is one task, and a discount needs two on one edge. Add another.".into(),
        (_, false) => "No provider gives a discount. The sweep shows what one would save.".into(),
        _ => format!("{cause} {saved}: {free} on the same routes, and {rerouting} more by rerouting.{doubt}"),
    });
    savings.optimised.best.iter().for_each(|bill| console::emit(&console::waiting_caveat(bill)));
    let rows = [
        ("Best at list prices", totals.without_discount, savings.at_list_prices.is_proven()),
        ("The same routes, discounted", totals.same_routes_discounted, savings.at_list_prices.is_proven()),
        ("Best with discounts in mind", totals.optimised, savings.optimised.is_proven()),
    ];
    let rows = rows.map(|(plan, cost, proven)| vec![plan.into(), marked(Some(cost), proven)]);
    let unchanged = extras.unchanged.iter().map(|base| {
        let unlike = if base.same_tasks == Some(false) { " (carries other tasks, so not comparable)" } else { "" };
        vec![format!("Best without your changes{unlike}"), marked(base.cost, base.proven)]
    });
    console::table(&["Plan", &cost], 1, rows.into_iter().chain(unchanged));
    if let Some(found) = extras.unchanged.as_ref().and_then(|base| base.difference).filter(Difference::is_in_doubt) {
        console::say(format!("The difference is too close to call: your changes save {}.", amount(found)));
    }
    print_changes(savings, extras, document);
    for sacrifice in &savings.sacrifices {
        console::say(format!("{} pays {} more so that the whole costs less.", sacrifice.task, figure(sacrifice.extra)));
    }
    console::say("");
    print_sweep(sweep, extras, &cost);
    print_negotiation(extras);
}

fn print_sweep(sweep: &Sweep, extras: &Extras, cost: &str) {
    let floors: Vec<_> = extras.heat_map.iter().map(|row| format!("Floor {}", figure(row.floor))).collect();
    let header: Vec<_> = ["Rate", cost].into_iter().chain(floors.iter().map(String::as_str)).collect();
    let rows = sweep.points.iter().enumerate().map(|(index, point)| {
        let points = [point].into_iter().chain(extras.heat_map.iter().map(|row| &row.sweep[index]));
        [figure(point.rate)].into_iter().chain(points.map(|point| marked(point.cost, point.proven))).collect()
    });
    console::table(&header, 1, rows);
    let changes: Vec<_> =
        sweep.stretches.iter().skip(1).filter(|stretch| stretch.proven).map(|stretch| figure(stretch.from)).collect();
    if !changes.is_empty() {
        let rates = if changes.len() == 1 { "rate" } else { "rates" };
        console::say(format!("The best routes change at the {rates} {}.", changes.join(", ")));
    }
}

fn print_negotiation(Extras { price_cuts, entry_price, .. }: &Extras) {
    if !price_cuts.is_empty() {
        let rows = price_cuts
            .iter()
            .map(|cut| vec![cut.provider.clone(), figure(cut.paid), figure(cut.on_same_routes), amount(cut.rerouted)]);
        console::say("");
        console::table(&["Carrier", "Paid", "5% off saves", "With rerouting"], 1, rows);
    }
    let Some(entry) = entry_price else { return };
    let prices: Vec<_> = entry.prices.iter().map(|(task, price)| format!("{} for {task}", figure(*price))).collect();
    let doubt = if entry.proven { "" } else { " This is not proven." };
    console::say(match entry.factor {
        None => format!("\nThe edge would save nothing even if it were free.{doubt}"),
        Some(1.0) => format!("\nThe edge is in a best plan at its list price.{doubt}"),
        Some(factor) => format!(
            "\nThe edge enters the plan below {}% of its list price: {}.{doubt}",
            figure(100.0 * factor),
            prices.join(", ")
        ),
    });
}
