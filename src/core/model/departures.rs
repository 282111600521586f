//! A plan as a dispatcher reads it: a row for each departure.

use super::{Bill, InstanceFile, Leg, tidy};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The loads that leave together on one lane.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Departure {
    /// This is the edge's own arc, whichever departure is taken.
    pub arc: u32,
    /// Only a dated instance has times of departure and arrival.
    pub departs: Option<f64>,
    pub arrives: Option<f64>,
    pub provider: Option<String>,
    pub from: String,
    pub to: String,
    /// The indices of the tasks aboard.
    pub tasks: Vec<usize>,
    pub weight: f64,
    /// The loads' other sizes, such as pallets.
    pub sizes: BTreeMap<String, f64>,
    /// If the lane is paid by the truck: how many, and the share of them that each load fills.
    pub trucks: Option<f64>,
    pub fills: Vec<f64>,
    pub price: f64,
}

impl Bill {
    fn legs(&self) -> impl Iterator<Item = (usize, &Leg)> {
        self.tasks.iter().enumerate().flat_map(|(task, bill)| bill.legs.iter().map(move |leg| (task, leg)))
    }

    /// The earliest first. The bill is of this instance.
    pub fn departures(&self, file: &InstanceFile) -> Vec<Departure> {
        let mut all = BTreeMap::<_, Departure>::new();
        for (task, leg) in self.legs() {
            let (Leg { arc, departs, provider, from, to, .. }, Some(load)) = (leg.clone(), file.tasks.get(task)) else {
                continue;
            };
            let key = (departs.map(f64::to_bits), provider.clone(), from.clone(), to.clone(), leg.planned_arc());
            let row = all.entry(key).or_insert(Departure { arc, departs, provider, from, to, ..Departure::default() });
            row.tasks.push(task);
            row.arrives = departs.map(|departs| tidy(departs + leg.time).max(row.arrives.unwrap_or(0.0)));
            (row.weight, row.price) = (tidy(row.weight + load.demand.unwrap_or(0.0)), tidy(row.price + leg.paid));
            load.sizes.iter().for_each(|(name, size)| *row.sizes.entry(name.clone()).or_default() += size);
            // Each load of a consignment reports the trucks of them all.
            if let Some((tariff, trucks)) = leg.tariff.as_ref().and_then(|tariff| Some((tariff, tariff.trucks?))) {
                row.trucks = Some(row.trucks.unwrap_or(0.0) + trucks / tariff.tasks.unwrap_or(1) as f64);
                row.fills.push(
                    file.edges.get(arc as usize / 2).map_or(0.0, |edge| edge.size(load)) * trucks
                        / tariff.billed_weight,
                );
            }
        }
        let whole = |mut row: Departure| {
            row.trucks = row.trucks.map(f64::round);
            // A truck may be full of pallets long before it is full by weight.
            let amount = |name: &str| row.tasks.iter().map(|&task| file.tasks[task].measure(name)).sum::<f64>();
            let holds = file.edges.get(row.arc as usize / 2).into_iter().flat_map(|edge| &edge.holds);
            let (trucks, by_weight) = (row.trucks.unwrap_or(1.0), row.fills.iter().sum::<f64>());
            let filled = holds.map(|(name, most)| (amount(name) / most).min(trucks)).fold(by_weight, f64::max);
            let scale = if by_weight > 0.0 { filled / by_weight / trucks } else { 0.0 };
            row.fills.iter_mut().for_each(|fill| *fill = tidy(*fill * scale));
            row
        };
        all.into_values().map(whole).collect()
    }

    /// Splits the price of each pooled consignment by its loads' weights, and not by their list prices.
    pub fn split_by_weight(mut self, file: &InstanceFile) -> Self {
        let consignment = |task: usize, leg: &Leg| {
            let load = file.tasks.get(task).filter(|_| leg.tariff.as_ref().is_some_and(|tariff| tariff.pooled))?;
            Some(((leg.planned_arc(), &load.needs), load.demand.unwrap_or(0.0)))
        };
        let mut sums = BTreeMap::<_, (f64, f64)>::new();
        for (leg, (key, weight)) in self.legs().filter_map(|(task, leg)| Some((leg, consignment(task, leg)?))) {
            let sum = sums.entry(key).or_default();
            *sum = (sum.0 + leg.paid, sum.1 + weight);
        }
        for (task, bill) in self.tasks.iter_mut().enumerate() {
            for leg in &mut bill.legs {
                let Some((key, weight)) = consignment(task, leg).filter(|(key, _)| sums[key].1 > 0.0) else { continue };
                let before = std::mem::replace(&mut leg.paid, tidy(sums[&key].0 * weight / sums[&key].1));
                // What is left of the list price after pooling grows as what is paid does.
                if let Some(tariff) = leg.tariff.as_mut().filter(|_| before > 0.0) {
                    let left = (leg.list_price - tariff.pooling_saved) * leg.paid / before;
                    tariff.pooling_saved = tidy(leg.list_price - left);
                }
                leg.discount = if leg.list_price > 0.0 { tidy(1.0 - leg.paid / leg.list_price) } else { 0.0 };
            }
            bill.cost = tidy(bill.node_cost + bill.legs.iter().map(|leg| leg.paid).sum::<f64>());
        }
        self
    }
}
