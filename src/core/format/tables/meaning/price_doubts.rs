//! The questions about a table's prices: which columns they are, what they are for, and what adds to them.

use super::columns::{Needs, median};
use super::doubts::{Doubt, MOST_REPLIES};
use super::layout::{Layout, listed, rough_number};
use super::shapes;
use crate::core::format::tables::cells::sheet::Row;
use crate::core::format::tables::units::{Basis, Measure};
use crate::core::format::tables::{Kind, Reply};
use crate::core::text::{quoted, text};
use std::collections::BTreeSet;

/// A rate below the first, beside loads above the second, is hardly the price of a whole load.
const TELLTALE_RATE: [f64; 2] = [10.0, 50.0];

impl Layout<'_> {
    pub fn prices_across(&self) -> Option<Doubt> {
        if self.kind != Kind::Edges || self.is_settled("cost") || self.is_settled("unit_rate") {
            return None;
        }
        let (breaks, prices) = (shapes::breaks(self), shapes::price_columns(self));
        let shaped = |label, shape| Reply::new(label, "table", format!("{}={shape}", self.sheet.name()));
        let is_priced = |column: usize| breaks.iter().all(|(other, _)| *other != column);
        let has_price =
            self.used().any(|(column, field)| (field.starts_with("cost") || field == "unit_rate") && is_priced(column));
        if breaks.len() > 1 && !has_price {
            let columns: Vec<_> = breaks.iter().map(|(column, _)| *column).collect();
            let rates = text!("Weight bands, with a rate for each unit of weight", "重量档，按单位重量计价");
            let mut replies = vec![
                shaped(text!("Weight bands, with a price for the whole load", "重量档，按整票计价"), "breaks-across"),
                shaped(rates.clone(), "rates-across"),
            ];
            let [first, last] = [columns[0], columns[columns.len() - 1]].map(|column| median(self.numbers(column)));
            if breaks.iter().all(|(column, ends)| ends.is_signed || self.headers[*column].basis.is_some()) {
                replies = vec![shaped(rates, "breaks-across")];
            } else if last < first {
                replies.reverse();
            }
            let names = self.titles(&columns);
            return Some((text!("What are the columns {names}?", "{names} 列是什么？"), replies));
        }
        let is_money =
            |column: &usize| ["hints.price", "hints.surcharge"].iter().any(|key| self.headers[*column].mentions(key));
        let prices = if prices.iter().any(is_money) && self.has("provider") {
            prices.into_iter().filter(is_money).collect()
        } else {
            prices
        };
        if prices.len() < 2 || self.missing().all(|field| field != "cost") {
            return None;
        }
        let carriers = (!self.has("provider"))
            .then(|| shaped(text!("Each is a carrier's price", "每列是一家承运商的价格"), "providers-across"));
        let singles = prices.iter().take(MOST_REPLIES).map(|&column| self.using("cost", column));
        let replies =
            carriers.into_iter().chain(singles).chain([self.mapping(text!("Add them up", "相加"), "cost", &prices)]);
        let names = self.titles(&prices);
        Some((
            text!("No column is called a price. What are {names}?", "没有名为价格的列。{names} 是什么？"),
            replies.collect(),
        ))
    }

    /// If a price could be for a whole load, or for each unit of it.
    pub fn unclear_basis(&self, needs: &Needs) -> Option<Doubt> {
        let column = self.column("cost")?;
        let header = &self.headers[column];
        if (self.has("unit_rate") || self.has("band_base")) && !header.has_unknown_basis() {
            return None;
        }
        if (self.is_settled("cost") && !header.has_unknown_basis())
            || self.bases(column).next().is_some()
            || self.has("basis")
        {
            return None;
        }
        let (price, is_rate) = (median(self.numbers(column))?, header.is_among("rate_like"));
        let figure = |row: &Row, column| rough_number(row.cell(column));
        let below_minimum = |minimum| {
            is_rate
                || self
                    .rows
                    .iter()
                    .any(|row| figure(row, column).is_some_and(|price| Some(price) < figure(row, minimum)))
        };
        let distance = self
            .spare()
            .find(|&other| self.headers[other].field(Kind::Edges).is_some_and(|(field, _)| field == "distance"));
        let by_distance = is_rate
            && distance.and_then(|distance| median(self.numbers(distance))).is_some_and(|far| price < far / 20.0);
        let above = self
            .preamble()
            .find_map(|cell| Basis::within(&cell.text()))
            .is_some_and(|(basis, _)| basis != Basis::default());
        let by_size = self.column("minimum").is_some_and(below_minimum)
            || (self.is_banded() && (is_rate || self.falls_with_weight(column)))
            || needs.usual_demand.is_some_and(|demand| {
                header.is_called("unitprice unitcost 单价")
                    || header.unit(Measure::Load).is_some()
                    || (is_rate && price < TELLTALE_RATE[0] && demand >= TELLTALE_RATE[1])
            });
        if !(by_size || by_distance || above || header.has_unknown_basis()) {
            return None;
        }
        let mut replies = vec![
            self.mapping(text!("For each unit of the load's size", "按货物的单位数量计"), "unit_rate", &[column]),
            self.telling(text!("For the whole load", "按整票计"), column, "per load"),
            Reply::typed(
                text!("For each (such as 100 kg, t or km)", "按每（如 100 kg、t、km）"),
                "unit",
                format!("{}=per ", header.text),
            ),
        ];
        if let Some(distance) = distance.filter(|_| by_distance) {
            let unit = self.unit(distance, Measure::Distance).map_or("km", |unit| unit.symbol);
            replies.insert(0, self.telling(text!("For each {unit}", "按每 {unit} 计"), column, &format!("per {unit}")));
        }
        let (title, price) = (quoted(&header.text), crate::core::text::figure(price));
        Some((text!("What is a {title} such as {price} for?", "{title}（如 {price}）按什么计？"), replies))
    }

    /// If a row has a price and a rate, which could be two parts or one price said twice.
    pub fn price_beside_rate(&self) -> Option<Doubt> {
        let (prices, rates) = (self.whole_prices(), self.rates_by_size());
        let has_any = |row: &Row, columns: &[usize]| {
            columns.iter().any(|&column| rough_number(row.cell(column)).is_some_and(|number| number != 0.0))
        };
        if self.is_settled("cost") || !self.rows.iter().any(|row| has_any(row, &prices) && has_any(row, &rates)) {
            return None;
        }
        let (price, rate) = (self.titles(&prices), self.titles(&rates));
        let replies = vec![
            Reply { label: text!("Use {rate}", "使用 {rate}"), ..self.dismissing(&prices) },
            self.mapping(text!("Use {price}", "使用 {price}"), "cost", &prices),
            self.mapping(text!("Add them up", "相加"), "cost", &[self.columns("cost"), rates].concat()),
        ];
        Some((
            text!(
                "A lane has both {price} and {rate}. Which is paid?",
                "同一线路既有 {price} 又有 {rate}。按哪个付费？"
            ),
            replies,
        ))
    }

    /// A task has one size, so rates by weight and rates by volume cannot both apply.
    pub fn mixed_bases(&self) -> Option<Doubt> {
        let column = self.column("basis").filter(|column| !self.dismissed.contains(column))?;
        let family =
            |words: &str| Basis::parse(words)?.load_unit().filter(|unit| !unit.is_vehicle()).map(|unit| unit.family);
        let values: BTreeSet<_> = self.cells(column).map(|cell| cell.text()).collect();
        let families: BTreeSet<_> = values.iter().filter_map(|value| family(value)).collect();
        let only = |wanted: &str| {
            let kept: Vec<_> = values.iter().filter(|value| family(value).is_none_or(|own| own == wanted)).collect();
            let names = listed(kept.iter().map(|value| value.as_ref()));
            let answers =
                kept.iter().map(|value| ("where".into(), format!("{}={value}", self.name_of(column)))).collect();
            Reply { label: text!("Only {names}", "只用 {names}"), answers, typed: false }
        };
        let cause = text!(
            "The rates go by different measures, and an order has only one size. Which apply?",
            "运价的计费依据不止一种，而每个订单只有一个货量。哪些适用？"
        );
        (families.len() > 1).then(|| (cause, families.iter().map(|wanted| only(wanted)).collect()))
    }

    fn is_banded(&self) -> bool {
        ["band", "band_min", "band_max"].iter().any(|field| self.has(field))
    }

    fn falls_with_weight(&self, price: usize) -> bool {
        let Some(end) = ["band_min", "band_max", "band"].iter().find_map(|field| self.column(field)) else {
            return false;
        };
        let weight =
            |row: &Row| super::bands::Ends::parse(&row.cell(end).text()).and_then(|ends| ends.min.or(ends.max));
        let slope = |(a, b): (&Row, &Row)| {
            Some((weight(b)? - weight(a)?) * (rough_number(b.cell(price))? - rough_number(a.cell(price))?))
        };
        let slopes: Vec<_> = self.repeats().filter_map(slope).collect();
        slopes.iter().filter(|slope| **slope < 0.0).count() > slopes.iter().filter(|slope| **slope > 0.0).count()
    }

    pub fn top_or_capacity(&self) -> Option<Doubt> {
        let column = self
            .column("capacity")
            .filter(|&column| self.headers[column].is_called("maxweight") && !self.is_settled("capacity"))?;
        let agree = |a: &Row, b: &Row, column: usize| a.cell(column) == b.cell(column);
        self.repeats()
            .find(|(a, b)| !agree(a, b, column) && self.column("time").is_none_or(|time| agree(a, b, time)))?;
        let replies = vec![
            self.mapping(text!("The top of a weight band", "重量档的上限"), "band_max", &[column]),
            self.mapping(
                text!("The most that all loads together may weigh", "所有货物合计的承载上限"),
                "capacity",
                &[column],
            ),
        ];
        let title = self.titles(&[column]);
        Some((
            text!(
                "A carrier has several of {title} on one lane. What is it?",
                "同一承运商在一条线路上有多个 {title}。它是什么？"
            ),
            replies,
        ))
    }

    /// If unused columns could be part of the price.
    pub fn more_prices(&self, spare: &[usize]) -> Option<Doubt> {
        let (rebates, spare): (Vec<_>, Vec<_>) =
            spare.iter().partition(|&&column| self.headers[column].mentions("hints.rebate"));
        if self.is_settled("cost") || spare.len() + rebates.len() == 0 {
            return None;
        }
        if spare.is_empty() {
            return self.stray(rebates, &[("rebate", text!("taken off every price", "每个价格都可扣减的折扣"))]);
        }
        let is_extra = |column: &usize| {
            self.headers[*column].mentions("hints.surcharge") && !self.headers[*column].is_among("totals")
        };
        let (extras, others): (Vec<_>, Vec<_>) = spare.iter().copied().partition(is_extra);
        let (own, added) = (self.columns("cost"), if extras.is_empty() { &others } else { &extras });
        let titles = self.titles(added);
        let sum = self.mapping(
            text!("Add {titles} to the price", "将 {titles} 加到价格上"),
            "cost",
            &[&own[..], &self.rates_by_size(), added].concat(),
        );
        let instead =
            others.iter().filter(|_| !own.is_empty()).take(MOST_REPLIES).map(|&column| self.using("cost", column));
        let mut replies: Vec<_> = instead.collect();
        let has_total = others.iter().any(|&column| self.headers[column].is_among("totals"));
        replies.insert(if has_total { replies.len().min(1) } else { 0 }, sum);
        let keep = Reply { label: text!("Leave the price as it is", "保持价格不变"), ..self.dismissing(&spare) };
        replies.insert(if extras.is_empty() && !has_total { 0 } else { replies.len() }, keep);
        let names = self.titles(&[own, self.columns("unit_rate"), spare].concat());
        Some((text!("The columns {names} could each belong to \"cost\".", "{names} 列都可能属于 \"cost\"。"), replies))
    }
}
