//! Rows to edges.

use super::bands::{self, Ends, Offer};
use super::places::Places;
use super::records::{Line, Reader, ids};
use super::rows::{Figure, not_a_number};
use crate::core::format::tables::Reply;
use crate::core::format::tables::notation::parse_list;
use crate::core::model::{Band, Edge, PerTask, tidy};
use crate::core::text::text;

impl Reader<'_, '_> {
    /// Returns each edge's rows.
    pub fn edges<'a>(&mut self, lines: &[Line<'a>], places: &Places) -> Vec<Vec<Line<'a>>> {
        let as_written = lines.iter().any(|(table, _)| table.columns.contains_key("band_base"));
        // Tables that are joined, and do not say whose prices they hold, are each one carrier's.
        let is_by_sheet = lines.iter().any(|(table, _)| !std::ptr::eq(*table, lines[0].0));
        let offers: Vec<_> = lines.iter().map(|&line| self.offer(line, places, is_by_sheet)).collect();
        let groups = bands::group(&offers, lines, as_written);
        let rows: Vec<Vec<_>> = groups.iter().map(|group| group.iter().map(|&place| lines[place]).collect()).collect();
        let ids = ids(&rows.iter().map(|rows| rows[0]).collect::<Vec<_>>(), "e", self.findings);
        for (group, id) in groups.iter().zip(ids) {
            let edge = bands::merge(&group.iter().map(|&place| &offers[place]).collect::<Vec<_>>(), as_written);
            self.document.edges.push(Edge { id, ..edge });
        }
        rows
    }

    fn offer(&mut self, line: Line, places: &Places, is_by_sheet: bool) -> Offer {
        let (table, row) = line;
        let [from, to] = ["from", "to"].map(|end| places.end(line, end, self.findings));
        let mut price = table.price(row, self.findings);
        let [min, max, mut base, per] =
            ["band_min", "band_max", "band_base", "per"].map(|field| self.number(line, field));
        let (min, max) = self.band_in_words(line).unwrap_or((min, max));
        let is_base = |column: &usize| table.layout.headers[*column].mentions("hints.base");
        if !table.columns.contains_key("band_base") && price.amount.number().is_some() {
            if per.is_some() && price.rate.is_none() {
                // Beside what a truck holds, a price is for each truck.
                price.rate = std::mem::replace(&mut price.amount, Figure::Blank).number();
            } else if price.rate.is_some()
                && table.layout.columns("cost").iter().any(is_base)
                && table.columns["cost"]
                    .iter()
                    .all(|column| is_base(column) || table.layout.headers[*column].basis.is_some())
            {
                // Unlike a fee, a base price counts toward the minimum.
                base = std::mem::replace(&mut price.amount, Figure::Blank).number();
            }
        }
        if price.rate.or(base).or(min).or(max).or(per).is_none() && !table.columns.contains_key("band_base") {
            // Beside a flat price, a minimum needs no tariff.
            if let Some((least, amount)) = price.minimum.take().zip(price.amount.number()) {
                price.amount = Figure::Is(amount.max(least));
            }
        }
        if price.rate.is_some() && price.amount == Figure::None && !self.findings.exported {
            price.amount = Figure::Blank;
        }
        let band = Some(Band::from_figures([min, max, base, price.rate, per, price.minimum]))
            .filter(|band| *band != Band::default());
        let is_priced = band.is_some_and(|band| {
            band.rate.or(band.base).is_some() || (band.minimum.is_some() && table.columns.contains_key("band_base"))
        });
        let cost = self
            .per_task(line, "cost", price.amount, |_| None)
            .or_else(|| (!is_priced).then(|| self.lack_of_price(line)));
        if cost == Some(PerTask::All(None))
            && ["cost", "unit_rate"]
                .iter()
                .filter_map(|field| table.word(row, field))
                .any(|word| word != "none" && !is_priced)
        {
            let place = table.place(row, "cost");
            self.findings.note(text!(
                "{place} has no price, so the edge carries nothing.",
                "{place} 没有价格，该边不承运任何任务。",
                place = place
            ));
        }
        let time = table.figure(row, "time", self.findings);
        let time = self
            .per_task(line, "time", time, |task| cost.as_ref().map_or(Some(0.0), |cost| cost.of(task)).map(|_| 0.0));
        let [two_way, closed] = ["two_way", "closed"].map(|field| table.flag(row, field, self.findings));
        let [capacity, reputation] = ["capacity", "reputation"].map(|field| self.number(line, field));
        let sheet =
            (is_by_sheet && !table.columns.contains_key("provider")).then(|| table.layout.sheet.stem().to_owned());
        let edge = Edge {
            id: table.word(row, "id").unwrap_or_default(),
            two_way: two_way || self.findings.answers.two_way,
            provider: table.name(row, "provider", self.findings).or(sheet),
            tariff: None,
            pooled: self.pooled(line),
            time: time.filter(|time| *time != PerTask::All(None)),
            discount: self.discount(line, ["discount_rate", "discount_floor"]),
            departures: table.timetable(row, self.findings),
            chargeable: table.measures(row, "chargeable", self.findings),
            meets: table
                .keyed("meets")
                .filter_map(|(subject, field)| Some((subject, parse_list(&table.word(row, field)?))))
                .collect(),
            from,
            to,
            cost,
            capacity,
            reputation,
            closed,
        };
        Offer { edge, band }
    }

    fn lack_of_price(&mut self, (table, row): Line) -> PerTask {
        if table.columns.keys().all(|column| !column.starts_with("cost:") || self.task_columns.contains_key(*column)) {
            let skip = Reply::new(text!("Leave out the rows with no price", "略去没有价格的行"), "unpriced", "skip");
            let cause = text!("The cost is empty.", "费用为空。");
            self.findings.ask("unpriced", table.place(row, "cost"), cause, vec![skip]);
        }
        PerTask::All(None)
    }

    /// The ends that a cell such as "100-500 kg" gives.
    fn band_in_words(&mut self, (table, row): Line) -> Option<(Option<f64>, Option<f64>)> {
        let words = table.word(row, "band")?;
        let Some(ends) = Ends::parse(&words) else {
            let remedy =
                text!("Write the band as 100-500, up to 100 or +500.", "请将重量档写成 100-500、100以下或 +500。");
            self.findings.report(table.place(row, "band"), not_a_number(&words, "band").0, remedy);
            return None;
        };
        let factor = table.factor(row, "band", table.columns["band"][0], ends.unit, true, self.findings);
        let [min, max] = [ends.min, ends.max].map(|end| end.map(|end| tidy(end * factor)));
        Some((min, max))
    }
}
