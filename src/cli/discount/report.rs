//! The discount study, for people.

use crate::cli::console;
use crate::core::model::{InstanceFile, Rebate, Status, Tier, to_the_cent};
use crate::core::study::{Difference, Findings};
use crate::core::text::figure;

fn marked(cost: Option<f64>, proven: bool) -> String {
    console::cell(cost) + if proven { "" } else { " (not proven)" }
}

/// Shows a saving as a range if the open gaps could explain it.
fn amount(found: Difference) -> String {
    match found.is_in_doubt() {
        true => format!("{} to {}", figure(found.least), figure(found.most)),
        false => marked(Some(found.saving), found.least == found.most),
    }
}

fn print_changes(found: &Findings, document: &InstanceFile) {
    let Some(best) = &found.optimised.best else { return };
    if let Some((own, saved)) = found.own.as_ref().zip(found.saved_on_own()) {
        let is_alike = found.optimised.carries_same_as(found.start.as_ref()) == Some(true);
        let common = if is_alike { "" } else { ", for the loads that both carry" };
        let (cost, amount) = (figure(own.cost), figure(saved.abs()));
        console::say(match saved < 0.0 {
            false => format!("Your plan costs {cost}. The best plan saves {amount} on it{common}."),
            true => format!(
                "Your plan costs {cost}. The best plan found that keeps every rule costs {amount} more{common}."
            ),
        });
        found.own_timing.iter().for_each(console::say);
        own.broken.iter().for_each(|rule| console::say(format!("Your plan breaks a rule: {rule}")));
    }
    let rows = found.changes.iter().map(|change| {
        let tasks = || change.tasks.iter().map(|&task| &best.tasks[task]);
        let leg = tasks().flat_map(|task| &task.legs).find(|leg| leg.planned_arc() == change.arc);
        let onto = leg.map(|leg| leg.from.clone() + &console::leg(leg, document));
        let (joining, others): (Vec<_>, Vec<_>) =
            tasks().partition(|task| task.legs.iter().any(|leg| leg.planned_arc() == change.arc));
        let [joining, others] =
            [joining, others].map(|some| some.iter().map(|task| task.task.as_str()).collect::<Vec<_>>().join(", "));
        let rest = if others.is_empty() { others } else { format!(", and reroute {others}") };
        vec![joining, onto.unwrap_or_default() + &rest, figure(change.saving)]
    });
    if !found.changes.is_empty() {
        console::say("");
        console::table(&["Move", "Onto", "Saves"], 2, rows);
    }
}

pub fn print(found: &Findings, document: &InstanceFile) {
    let Some(totals) = found.totals else {
        return console::say(match &found.optimised.reason {
            Some(reason) if found.optimised.status == Status::NotFound => format!("No plan is given. {reason}"),
            Some(reason) => format!("No plan exists. {reason} --leave-out plans the rest."),
            None => "No plan was found, though one may exist. Try a longer --time-limit.".into(),
        });
    };
    console::emit(&console::left_out(&found.left_out));
    if let Some(parts) = &found.breakdown {
        let sources = [parts.by_choosing, parts.by_sharing, parts.by_discounts, parts.by_invoices];
        let [choosing, sharing, discounts, invoices] = sources.map(to_the_cent).map(figure);
        let [today, proposed, saving] = [parts.today, parts.proposed, parts.saving].map(to_the_cent).map(figure);
        console::say(format!("Today {today}, proposed {proposed}, saving {saving}, for {} loads.", parts.loads));
        console::say(format!(
            "Of that, {choosing} is from another carrier or route, {sharing} from sharing, {discounts} from discounts and {invoices} from invoices that differ from the rates."
        ));
        if parts.by_case != 0.0 {
            console::say(format!("Your changes themselves save {}.", figure(to_the_cent(parts.by_case))));
        }
        for invoice in &parts.invoices {
            let [paid, card] = [invoice.today, invoice.proposed].map(to_the_cent).map(figure);
            console::say(format!("{} was invoiced {paid}; the rates give {card}.", document.tasks[invoice.task].id));
        }
        console::say("");
    }
    for rebate in found.optimised.best.iter().flat_map(|bill| &bill.rebates) {
        let &Rebate { ref provider, threshold, share, by_weight, spend, margin, earned, .. } = rebate;
        let (tier, [spend, margin, earned]) =
            (Tier { threshold, share, by_weight }.words(document), [spend, margin.abs(), earned].map(figure));
        console::say(match rebate.is_reached {
            true => format!(
                "The plan spends {spend} with {provider}, and earns {earned} back: {tier}, which it passes by {margin}."
            ),
            false => format!(
                "The plan is {margin} short of {provider}'s {tier}. No plan was found that gains by earning it."
            ),
        });
    }
    let cost = document.currency.as_ref().map_or("Cost".into(), |currency| format!("Cost ({currency})"));
    let [saved, free, rerouting] = [totals.saved, totals.saved_for_free, totals.saved_by_rerouting].map(figure);
    let range = found.saved.filter(|_| !totals.proven).map(|saved| [saved.least, saved.most].map(figure));
    let doubt = range
        .map_or(String::new(), |[least, most]| format!(" This is not proven: the saving is from {least} to {most}."));
    let cause = if document.pooled_edges().contains(&true) { "Pooling and discounts save" } else { "Discounts save" };
    console::say(match (document.tasks.len(), found.discounts_on_offer) {
        (1, _) => "There is one load, and a discount needs two on one lane. Add another.".into(),
        (_, false) => "No carrier gives a discount. The sweep shows what one would save.".into(),
        _ => format!("{cause} {saved}: {free} on the same routes, and {rerouting} more by rerouting.{doubt}"),
    });
    let rows = [
        ("Best at list prices", totals.without_discount, found.is_proven_at_list_prices),
        ("The same routes, discounted", totals.same_routes_discounted, found.is_proven_at_list_prices),
        ("Best with discounts in mind", totals.optimised, found.optimised.is_proven()),
    ];
    let rows = rows.map(|(plan, cost, proven)| vec![plan.into(), marked(Some(cost), proven)]);
    let unchanged = found.cases.first().map(|_| {
        let is_unlike = found.optimised.carries_same_as(found.base.best.as_ref()) == Some(false);
        let unlike = if is_unlike { " (carries other loads, so not comparable)" } else { "" };
        vec![format!("Best without your changes{unlike}"), marked(found.base.cost(), found.base.is_proven())]
    });
    console::table(&["Plan", &cost], 1, rows.into_iter().chain(unchanged));
    if let Some(saved) = found.cases.first().and_then(|case| case.difference).filter(Difference::is_in_doubt) {
        console::say(format!("The difference is too close to call: your changes save {}.", amount(saved)));
    }
    print_changes(found, document);
    for sacrifice in &found.sacrifices {
        console::say(format!("{} pays {} more so that the whole costs less.", sacrifice.task, figure(sacrifice.extra)));
    }
    console::say("");
    print_sweep(found, &cost);
    print_negotiation(found);
}

fn print_sweep(found: &Findings, cost: &str) {
    let Some(sweep) = &found.sweep else { return };
    let floors: Vec<_> = found.heat_map.iter().map(|row| format!("Floor {}", figure(row.floor))).collect();
    let header: Vec<_> = ["Rate", cost].into_iter().chain(floors.iter().map(String::as_str)).collect();
    let rows = sweep.points.iter().enumerate().map(|(index, point)| {
        let points = [point].into_iter().chain(found.heat_map.iter().map(|row| &row.sweep[index]));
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

fn print_negotiation(Findings { price_cuts, entry_price, .. }: &Findings) {
    if let Some(price_cuts) = price_cuts.as_ref().filter(|cuts| !cuts.is_empty()) {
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
        None => format!("\nThe lane would save nothing even if it were free.{doubt}"),
        Some(1.0) => format!("\nThe lane is in a best plan at its list price.{doubt}"),
        Some(factor) => format!(
            "\nThe lane enters the plan below {}% of its list price: {}.{doubt}",
            figure(100.0 * factor),
            prices.join(", ")
        ),
    });
}
