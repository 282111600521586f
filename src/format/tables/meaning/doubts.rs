//! The questions that a table's columns raise. A column that is left unused is one, if it could change the answer.

use super::columns::{Needs, median};
use super::findings::Findings;
use super::layout::{Layout, listed, rough_number};
use super::shapes;
use crate::Problem;
use crate::format::tables::cells::sheet::Row;
use crate::format::tables::units::{Basis, Measure};
use crate::format::tables::words::has;
use crate::format::tables::{Kind, Reply};
use crate::text::{Text, quoted, text};
use std::collections::{BTreeSet, HashMap};

const MOST_REPLIES: usize = 5;
/// A rate below the first, beside loads above the second, is hardly the price of a whole load.
const TELLTALE_RATE: [f64; 2] = [10.0, 50.0];

/// A cause, and the replies that would settle it.
pub type Doubt = (Text, Vec<Reply>);

pub fn raise(layout: &mut Layout, needs: &Needs, findings: &mut Findings) {
    let (known, place) = (findings.import.problems.len(), layout.place(None));
    let mut fields: Vec<_> = layout.used().map(|(_, field)| field).collect();
    fields.sort_unstable();
    fields.dedup();
    let mut doubts: Vec<_> = fields.into_iter().filter_map(|field| layout.rivals(field)).collect();
    let across = layout.prices_across();
    if across.is_none() {
        for field in layout.missing() {
            layout.report_lack(field, findings);
        }
    }
    doubts.extend(across);
    if doubts.is_empty() && layout.missing().next().is_none() && layout.readable {
        doubts = match layout.kind {
            Kind::Edges => layout.doubts_of_edges(needs),
            Kind::Tasks => layout.doubts_of_tasks(needs),
            _ => Vec::new(),
        };
    }
    layout.readable &= doubts.is_empty();
    for (cause, replies) in doubts {
        // Sheets that are laid out alike share a question, if they share its answer.
        let topic = format!("{cause} {:?}", replies.first().map(|reply| &reply.answers));
        findings.ask(&topic, place.clone(), cause, replies);
    }
    let damage = layout
        .sheet
        .damage
        .iter()
        .flat_map(|error| error.problems.clone())
        .map(|problem| problem.within(layout.sheet.place()));
    findings
        .import
        .problems
        .extend(damage.chain(layout.sheet.check_size().err().into_iter().flat_map(|error| error.problems)));
    layout.readable &= findings.import.problems.len() == known;
    let ignored = listed(layout.ignored().map(|header| header.text.as_str()));
    if !ignored.is_empty() {
        findings.note_at(layout.sheet.place(), text!("ignored columns {ignored}.", "已忽略 {ignored} 列。"));
    }
    if layout.sheet.lacks_formats && layout.sheet.tab.is_some() {
        let note = text!(
            "number formats and hidden rows cannot be seen in this kind of file. If they matter, save it as .xlsx.",
            "此类文件中的数字格式和隐藏行无法识别。如有影响，请另存为 .xlsx。"
        );
        findings.note_at(Text::verbatim(&layout.sheet.file), note);
    }
}

impl Layout<'_> {
    fn titles(&self, columns: &[usize]) -> String {
        listed(columns.iter().map(|&column| self.headers[column].text.as_str()))
    }

    fn mapping(&self, label: Text, field: &str, columns: &[usize]) -> Reply {
        let names: Vec<_> = columns.iter().map(|&column| self.name_of(column)).collect();
        Reply::new(label, "map", format!("{}.{field}={}", self.kind.name(), names.join("+")))
    }

    fn using(&self, field: &str, column: usize) -> Reply {
        let title = self.titles(&[column]);
        self.mapping(text!("Use {title}", "使用 {title}"), field, &[column])
    }

    fn dismissing(&self, columns: &[usize]) -> Reply {
        let names: Vec<_> = columns.iter().map(|&column| self.name_of(column)).collect();
        Reply::ignoring(names.iter().map(String::as_str))
    }

    fn telling(&self, label: Text, column: usize, unit: &str) -> Reply {
        Reply::new(label, "unit", format!("{}={unit}", self.headers[column].text))
    }

    fn report_lack(&self, field: &str, findings: &mut Findings) {
        let table = self.kind.name();
        let cause =
            text!("This table of {table} has no column for \"{field}\".", "这张 {table} 表没有 \"{field}\" 列。");
        let suits = |column: &usize| {
            self.cells(*column).next().is_some() && self.numbers(*column).is_empty() == Measure::of(field).is_none()
        };
        let replies: Vec<_> =
            self.spare().filter(suits).take(MOST_REPLIES).map(|column| self.using(field, column)).collect();
        if replies.is_empty() {
            let remedy = text!(
                "Add one, or say which it is (--map {table}.{field}=HEADER).",
                "请添加该列，或指明是哪一列（--map {table}.{field}=表头）。"
            );
            findings.import.problems.push(Problem::new(self.place(None), cause, remedy));
        } else {
            findings.ask(&format!("{} {field}", self.sheet.name()), self.place(None), cause, replies);
        }
    }

    /// If several columns could each be the field.
    pub fn rivals(&self, field: &str) -> Option<Doubt> {
        let (columns, summable) =
            (self.columns(field), Measure::of(field).is_some() || has("rate discount_rate rebate", field));
        if columns.len() < 2 || (self.is_settled(field) && summable) {
            return None;
        }
        let mut replies: Vec<_> = columns.iter().take(MOST_REPLIES).map(|&column| self.using(field, column)).collect();
        replies.extend(summable.then(|| self.mapping(text!("Add them up", "相加"), field, &columns)));
        let names = self.titles(&columns);
        Some((
            text!("The columns {names} could each belong to \"{field}\".", "{names} 列都可能属于 \"{field}\"。"),
            replies,
        ))
    }

    fn prices_across(&self) -> Option<Doubt> {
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

    fn doubts_of_edges(&self, needs: &Needs) -> Vec<Doubt> {
        let figures: Vec<_> =
            self.spare().filter(|&column| self.numbers(column).iter().any(|number| *number != 0.0)).collect();
        let mentioning = |key| figures.iter().copied().filter(move |&column| self.headers[column].mentions(key));
        let is_money = |column: &usize| {
            let header = &self.headers[*column];
            let is_named = ["hints.surcharge", "hints.price", "hints.rebate"].iter().any(|key| header.mentions(key));
            // A score may be a percentage, and so may a rate of punctuality.
            let is_score =
                self.is_percent(*column) && !header.mentions("hints.surcharge") && !header.mentions("hints.rebate");
            (is_named || header.basis.is_some() || self.unit(*column, Measure::Money).is_some())
                && !is_score
                && !header.mentions("hints.not_money")
        };
        let money: Vec<_> = figures.iter().copied().filter(is_money).collect();
        let mut doubts: Vec<_> = self.unclear_basis(needs).or_else(|| self.more_prices(&money)).into_iter().collect();
        if needs.has_deadlines && !self.has("time") {
            let timed = figures.iter().copied().filter(|&column| {
                self.headers[column].mentions("hints.time") || self.unit(column, Measure::Time).is_some()
            });
            doubts.extend(self.stray(
                timed.filter(|column| !money.contains(column)).collect(),
                &[("time", text!("the transit time", "运输时间"))],
            ));
        }
        if needs.usual_demand.is_some() {
            let sizes = mentioning("hints.size")
                .filter(|column| !money.contains(column) && !self.headers[*column].mentions("hints.time"));
            let meanings = [
                ("band_max", text!("the heaviest load that the price is for", "该价格适用的最大重量")),
                ("capacity", text!("the capacity", "承载能力")),
                ("band_min", text!("the lightest load that the price is for", "该价格适用的最小重量")),
            ];
            doubts.extend(self.stray(sizes.collect(), &meanings));
            doubts.extend(self.top_or_capacity());
        }
        let dated = self
            .spare()
            .filter(|&column| self.headers[column].mentions("hints.validity") && self.cells(column).next().is_some());
        let ends = [
            ("valid_to", text!("the last day of the rate", "运价的截止日")),
            ("valid_from", text!("its first day", "运价的生效日")),
        ];
        doubts.extend(self.stray(dated.collect(), &ends));
        doubts.extend(
            self.spare()
                .filter(|&column| self.headers[column].mentions("hints.variant"))
                .filter_map(|column| self.variants(column)),
        );
        doubts
    }

    fn doubts_of_tasks(&self, needs: &Needs) -> Vec<Doubt> {
        if !needs.has_times || self.has("deadline") || self.has("due") {
            return Vec::new();
        }
        let is_deadline = |column: &usize| {
            self.headers[*column].mentions("hints.deadline")
                && (self.holds_dates(*column)
                    || (!self.numbers(*column).is_empty() && !self.headers[*column].mentions("spots")))
        };
        self.stray(self.spare().filter(is_deadline).collect(), &[("deadline", text!("the deadline", "时限"))])
            .into_iter()
            .collect()
    }

    /// Unused columns that could be one of some fields, if the table lacks any of those.
    fn stray(&self, columns: Vec<usize>, meanings: &[(&str, Text)]) -> Option<Doubt> {
        let lacking = meanings.iter().filter(|(field, _)| !self.has(field) && !self.is_settled(field));
        let reply = |column: usize, (field, meaning): &(&str, Text)| {
            let title = self.titles(&[column]);
            self.mapping(text!("{title} is {meaning}", "{title} 是{meaning}", meaning = meaning), field, &[column])
        };
        let replies = columns.iter().flat_map(|&column| lacking.clone().map(move |meaning| reply(column, meaning)));
        let mut replies: Vec<_> = replies.take(MOST_REPLIES).collect();
        replies.first()?;
        replies.push(self.dismissing(&columns));
        let names = self.titles(&columns);
        Some((text!("{names} could change the plan. What is it?", "{names} 可能影响方案。它是什么？"), replies))
    }

    /// If a price could be for a whole load, or for each unit of it.
    fn unclear_basis(&self, needs: &Needs) -> Option<Doubt> {
        let column = self.column("cost").filter(|_| !self.has("unit_rate") && !self.has("band_base"))?;
        let header = &self.headers[column];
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
        let (title, price) = (quoted(&header.text), crate::figure(price));
        Some((text!("What is a {title} such as {price} for?", "{title}（如 {price}）按什么计？"), replies))
    }

    fn is_banded(&self) -> bool {
        ["band", "band_min", "band_max"].iter().any(|field| self.has(field))
    }

    /// Who carries from where to where.
    fn lane(&self, row: &Row) -> [String; 3] {
        ["from", "to", "provider"]
            .map(|field| self.column(field).map_or(String::new(), |column| row.cell(column).text().into_owned()))
    }

    /// Pairs of rows on one lane.
    fn repeats(&self) -> impl Iterator<Item = (&Row, &Row)> {
        let mut latest = HashMap::new();
        self.rows.iter().filter_map(move |row| Some((latest.insert(self.lane(row), row)?, row)))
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

    fn top_or_capacity(&self) -> Option<Doubt> {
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
            &[&own[..], added].concat(),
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

    /// If a lane has rows for several of something, of which only one may apply to the tasks.
    fn variants(&self, column: usize) -> Option<Doubt> {
        self.repeats().find(|(a, b)| a.cell(column) != b.cell(column))?;
        let values: BTreeSet<_> = self.cells(column).map(|cell| cell.text()).collect();
        let (name, title) = (self.name_of(column), self.titles(&[column]));
        let only = |value: &str| {
            let shown = quoted(value);
            Reply::new(text!("Only {shown}", "只用 {shown}"), "where", format!("{name}={value}"))
        };
        let any = Reply {
            label: text!("Any of them may take any load", "任何一种都可运送任何货物"),
            ..self.dismissing(&[column])
        };
        let replies = values.iter().take(MOST_REPLIES).map(|value| only(value)).chain([any]).collect();
        Some((
            text!("A lane has a price for each {title}. Which apply?", "同一线路按 {title} 有多个价格。哪些适用？"),
            replies,
        ))
    }
}
