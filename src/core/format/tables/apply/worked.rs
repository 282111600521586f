//! One price worked out in full, by which a planner can see that the tables were understood.

use crate::core::model::{Edge, InstanceFile, PerTask, Tariff, Task, tidy, to_the_cent};
use crate::core::text::{Text, figure, text};

/// Enough to find a task with a lane of its own.
const MOST_TRIED: usize = 200;

/// The price is by one of the edges that `is_among` picks. `workings` gives those of an edge's amount and rate, by its place and that of a band.
pub fn price(
    file: &InstanceFile,
    unit: Option<&str>,
    is_among: &dyn Fn(usize) -> bool,
    workings: impl FnOnce(usize, usize) -> Option<[String; 2]>,
) -> Option<Text> {
    let price = |edge: &Edge, task: &Task| edge.list_prices(std::slice::from_ref(task)).next().flatten();
    // An order's own lane is best, and then one that shares an end with it.
    let cheapest = |task: &'_ Task, ends: usize| {
        let shared = |edge: &Edge| usize::from(edge.from == task.from) + usize::from(edge.to == task.to);
        let edges = file.edges.iter().enumerate().filter(|(place, edge)| shared(edge) == ends && is_among(*place));
        edges.filter_map(|(place, edge)| Some((place, price(edge, task)?))).min_by(|a, b| a.1.total_cmp(&b.1))
    };
    let find = |ends| file.tasks.iter().take(MOST_TRIED).find_map(|task| Some((task, cheapest(task, ends)?)));
    let (task, (place, total)) = [2, 1, 0].into_iter().find_map(find)?;
    let (edge, weight, total) = (
        &file.edges[place],
        file.edges[place].size(task),
        figure(if total < 1.0 { tidy(total) } else { to_the_cent(total) }),
    );
    let tariff = edge.tariff.as_deref().map(Tariff::new);
    let band = tariff.as_ref().and_then(|tariff| tariff.band(weight));
    let [mut amount, rate] = workings(place, band.unwrap_or(0)).unwrap_or_default();
    let base = band.zip(tariff.as_ref()).map_or(0.0, |(band, tariff)| tariff.bands[band].base);
    if matches!(edge.cost, Some(PerTask::Each(_))) || (amount.is_empty() && tariff.is_some()) || base != 0.0 {
        let once = tidy(base + edge.fee(&task.id).unwrap_or(0.0));
        amount = if once == 0.0 {
            String::new()
        } else if amount.contains(['%', '(']) {
            amount
        } else {
            figure(once)
        };
    }
    let mut sum = Text::verbatim(&amount);
    if let Some(terms) = tariff
        .zip(band)
        .map(|(tariff, band)| tariff.bands[band])
        .filter(|terms| terms.rate > 0.0 || terms.minimum > 0.0)
    {
        let billed = terms.billed(weight);
        let rate = match (rate.contains(' '), format!("{:.2}", terms.rate)) {
            (true, _) => format!("({rate})"),
            (_, cents) if cents.parse() == Ok(terms.rate) => cents,
            _ => figure(terms.rate),
        };
        let (carriage, least) = (format!("{} × {rate}", figure(billed)), figure(terms.minimum));
        let carriage = match terms.minimum > terms.base + terms.rate * billed {
            true => {
                text!("{least} (the minimum, as {carriage} is less)", "{least}（最低收费，因 {carriage} 不足此数）")
            }
            false => Text::verbatim(carriage),
        };
        sum = Text::join([carriage, sum], " + ", " + ");
    }
    let sum = if sum.en.starts_with(&format!("{total} (")) {
        sum
    } else if sum.en.contains(' ') {
        Text::join([sum, Text::verbatim(&total)], " = ", " = ")
    } else {
        Text::verbatim(total)
    };
    let size =
        task.demand.map(|demand| Text::verbatim(format!("{} {}", figure(demand), unit.unwrap_or_default()).trim()));
    let (from, to) = (&edge.from, &edge.to);
    let lane = match &edge.provider {
        Some(provider) => text!("{from} to {to} by {provider}", "{from} 至 {to}，由 {provider} 承运"),
        None => text!("{from} to {to}", "{from} 至 {to}"),
    };
    let subject = Text::join([Text::verbatim(&task.id), size.unwrap_or_default(), lane], ", ", "，");
    Some(Text::join([subject, sum], ": ", "："))
}
