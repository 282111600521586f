//! All that a planner takes away of a plan, as the sheets of one workbook.

use super::bill::{change_table, legs_and_providers};
use super::cells::sheet::{Cell, Grid};
use super::cells::workbook::write_dated_xlsx;
use crate::Result;
use crate::core::model::{Bill, InstanceFile, LeftOut, Story, tidy};
use crate::core::study::{Consolidation, PriceCut};
use crate::core::text::{Text, text};
use serde::Deserialize;

#[derive(Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct PlanReport {
    pub bill: Bill,
    pub proven: bool,
    pub terms: Vec<Text>,
    pub left_out: Vec<LeftOut>,
    pub story: Option<Story>,
    /// The plan that the changes start from and the one that they lead to, with the loads that both carry.
    pub compared: Option<(Bill, Bill)>,
    /// Whether the first of those is the planner's own. The saving then starts from it, and not from `story`.
    pub starts_from_own: bool,
    pub changes: Vec<Consolidation>,
    pub cases: Vec<CaseRow>,
    pub cuts: Vec<PriceCut>,
}

/// One what-if.
#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct CaseRow {
    pub words: Text,
    pub cost: Option<f64>,
    pub proven: bool,
    /// Nothing if it carries other loads than the plan as it is.
    pub saving: Option<f64>,
}

struct Writer<'a> {
    report: &'a PlanReport,
    file: &'a InstanceFile,
    in_chinese: bool,
}

impl PlanReport {
    pub fn workbook(&self, file: &InstanceFile, in_chinese: bool) -> Result<Vec<u8>> {
        let writer = Writer { report: self, file, in_chinese };
        let dates = [text!("Departs", "出发时间"), text!("Arrives", "到达时间"), text!("Ready", "就绪时间")]
            .map(|title| writer.say(title));
        write_dated_xlsx(&writer.sheets(), &dates)
    }

    /// The bill by leg, with the terms in a last column. Unless `for_planners`, it has the model's words.
    pub fn bill_table(&self, file: &InstanceFile, in_chinese: bool, for_planners: bool) -> Vec<Vec<Cell>> {
        let writer = Writer { report: self, file, in_chinese };
        let say = |words: Text| writer.say(if for_planners { words.for_planners() } else { words });
        let mut rows = legs_and_providers(&self.bill, file, self.proven, &say).swap_remove(0).1;
        let width = rows[0].len();
        let left_out = writer
            .left_out()
            .into_iter()
            .map(|(load, why)| format!("{}{load}: {why}", writer.say(text!("Left out: ", "未运送："))));
        let notes: Vec<_> =
            [writer.say(text!("Terms", "条件"))].into_iter().chain(writer.assumed()).chain(left_out).collect();
        // The last row stays the last, so whatever there is no room for shares the cell above it.
        let room = rows.len().min(notes.len()) - 1;
        let last = notes[room..].join(" ");
        for (row, note) in rows.iter_mut().zip(notes.into_iter().take(room).chain([last])) {
            row.resize(width, Cell::Empty);
            row.push(Cell::Text(note));
        }
        rows
    }
}

impl Writer<'_> {
    fn say(&self, words: Text) -> String {
        if self.in_chinese { words.zh } else { words.en }
    }

    fn word(&self, words: Text) -> Cell {
        Cell::Text(self.say(words))
    }

    fn measured(&self, words: Text, unit: &Option<String>) -> Cell {
        Cell::Text(self.say(words) + &unit.as_ref().map_or(String::new(), |unit| format!(" ({unit})")))
    }

    fn money(&self, words: Text) -> Cell {
        self.measured(words, &self.file.currency)
    }

    fn when(&self, time: Option<f64>) -> Cell {
        time.and_then(|time| self.file.date(time)).map_or(time.into(), Cell::Text)
    }

    fn assumed(&self) -> Vec<String> {
        let said = self.report.terms.iter().cloned().chain(self.report.bill.caveat()).map(|words| self.say(words));
        said.chain(self.file.notes.iter().flat_map(|notes| notes.lines().map(String::from))).collect()
    }

    fn left_out(&self) -> Vec<(String, String)> {
        let why =
            |left: &LeftOut| self.say(Text::join([left.reason.clone(), left.remedy.clone()], " ", "").for_planners());
        self.report
            .left_out
            .iter()
            .map(|left| (left.task.clone(), why(left)))
            .chain(self.file.omitted.clone())
            .collect()
    }

    fn story(&self) -> Option<&Story> {
        self.report.story.as_ref().filter(|_| !self.report.starts_from_own)
    }

    fn sheets(&self) -> Vec<Grid> {
        let (PlanReport { bill, proven, compared, changes, .. }, story) = (self.report, self.story());
        let mut sheets = vec![self.summary(), self.departures(), self.journeys()];
        let changes = compared
            .iter()
            .filter(|_| story.is_none())
            .map(|(before, after)| change_table(changes, [before, after], self.file, self.in_chinese));
        sheets.extend(
            changes.chain(legs_and_providers(bill, self.file, *proven, &|words| self.say(words.for_planners()))),
        );
        sheets.extend([self.cases(), self.cuts()].into_iter().filter(|(_, rows)| rows.len() > 1));
        sheets
    }

    fn summary(&self) -> Grid {
        let PlanReport { bill, proven, compared, starts_from_own, .. } = self.report;
        let line = |words, figure: f64| vec![self.word(words), Cell::Number(figure)];
        let cost = if *proven {
            text!("The plan, proven best", "方案费用（已证明最优）")
        } else {
            text!("The plan, not proven best", "方案费用（未证明最优）")
        };
        let mut rows = vec![
            vec![self.file.name.as_deref().unwrap_or("Antlane").into(), self.money(text!("Amount", "金额"))],
            line(cost, bill.cost),
        ];
        if let Some((own, best)) = compared.as_ref().filter(|_| *starts_from_own) {
            rows.extend([
                Vec::new(),
                line(text!("Your plan", "自定方案"), own.cost),
                line(text!("Proposed", "建议方案"), best.cost),
                line(text!("Saving", "节省"), tidy(own.cost - best.cost)),
            ]);
        }
        if let Some(story) = self.story() {
            rows.extend([
                Vec::new(),
                line(text!("Today", "目前"), story.today),
                line(text!("Proposed", "建议方案"), story.proposed),
                line(text!("Saving", "节省"), story.saving),
                line(text!("… from another carrier or route", "… 来自更换承运商或路线"), story.by_choosing),
                line(text!("… from sharing", "… 来自拼货"), story.by_sharing),
                line(text!("… from discounts and rebates", "… 来自折扣和返利"), story.by_discounts),
            ]);
            rows.extend(
                (story.uncompared != 0.0).then(|| {
                    line(text!("Loads that do not say what was paid", "没有目前运费的货物"), story.uncompared)
                }),
            );
            rows.extend([
                Vec::new(),
                [text!("Carrier", "承运商"), text!("Today", "目前"), text!("Proposed", "建议方案")]
                    .map(|title| self.word(title))
                    .into(),
            ]);
            for spend in &story.spends {
                let name =
                    spend.provider.clone().map_or(self.word(text!("Handling and others", "处理费及其他")), Cell::Text);
                rows.push(vec![name, Cell::Number(spend.today), Cell::Number(spend.proposed)]);
            }
        }
        let (left_out, planned) = (self.left_out(), bill.tasks.iter().filter(|task| !task.legs.is_empty()).count());
        rows.extend([
            Vec::new(),
            line(text!("Loads planned", "已安排的货物"), planned as f64),
            line(text!("Loads left out", "未运送的货物"), left_out.len() as f64),
        ]);
        rows.extend(left_out.into_iter().map(|(load, why)| vec![Cell::Text(load), Cell::Empty, Cell::Text(why)]));
        rows.extend([Vec::new(), vec![self.word(text!("Terms and assumptions", "条件与假设"))]]);
        rows.extend(self.assumed().into_iter().map(|words| vec![Cell::Text(words)]));
        (self.say(text!("Summary", "摘要")), rows)
    }

    fn departures(&self) -> Grid {
        let (all, file) = (self.report.bill.departures(self.file), self.file);
        let sizes: std::collections::BTreeSet<_> = all.iter().flat_map(|row| row.sizes.keys()).collect();
        let titles = [
            text!("Departs", "出发时间"),
            text!("Arrives", "到达时间"),
            text!("Carrier", "承运商"),
            text!("From", "起点"),
            text!("To", "终点"),
            text!("Orders", "订单"),
        ];
        let measures = [self.measured(text!("Weight", "重量"), &file.demand_unit)]
            .into_iter()
            .chain(sizes.iter().map(|name| name.as_str().into()));
        let ending = [self.word(text!("Trucks", "车数")), self.money(text!("Price", "价格"))];
        let mut rows =
            vec![titles.map(|title| self.word(title)).into_iter().chain(measures).chain(ending).collect::<Vec<_>>()];
        for row in &all {
            let orders: Vec<_> = row.tasks.iter().map(|&task| file.tasks[task].id.as_str()).collect();
            let names =
                [row.provider.as_deref().unwrap_or_default(), &row.from, &row.to, &orders.join(", ")].map(Cell::from);
            let figures = [Some(row.weight)]
                .into_iter()
                .chain(sizes.iter().map(|name| row.sizes.get(*name).copied()))
                .chain([row.trucks, Some(row.price)]);
            rows.push(
                [self.when(row.departs), self.when(row.arrives)]
                    .into_iter()
                    .chain(names)
                    .chain(figures.map(Cell::from))
                    .collect(),
            );
        }
        let (bill, gap) = (&self.report.bill, vec![Cell::Empty; rows[0].len() - 4]);
        let rebates = bill.rebates.iter().map(|rebate| (text!("Rebate", "返利"), -rebate.earned));
        let rest = [(text!("Handling at places", "地点的处理费"), bill.node_cost)]
            .into_iter()
            .chain(rebates)
            .filter(|(_, figure)| *figure != 0.0);
        let line = |(words, figure)| {
            [&[Cell::Empty, Cell::Empty, self.word(words)], &gap[..], &[Cell::Number(figure)]].concat()
        };
        rows.extend(rest.chain([(text!("Total", "合计"), bill.cost)]).map(line));
        let skipped = if file.is_dated() { 0 } else { 2 };
        (self.say(text!("Departures", "发运清单")), rows.into_iter().map(|row| row[skipped..].to_vec()).collect())
    }

    fn journeys(&self) -> Grid {
        let titles = [
            text!("Order", "订单"),
            text!("Journey", "行程"),
            text!("Ready", "就绪时间"),
            text!("Arrives", "到达时间"),
            text!("Carrier today", "目前承运商"),
        ];
        let prices = [text!("Paid today", "目前运费"), text!("Proposed", "建议方案"), text!("Saving", "节省")]
            .map(|title| self.money(title));
        let mut rows = vec![titles.map(|title| self.word(title)).into_iter().chain(prices).collect::<Vec<_>>()];
        for (task, own) in self.file.tasks.iter().zip(&self.report.bill.tasks) {
            let by = |leg: &crate::core::model::Leg| {
                Vec::from_iter(
                    leg.provider.clone().into_iter().chain(leg.departs.and_then(|time| self.file.date(time))),
                )
                .join(", ")
            };
            let onward: String = own
                .legs
                .iter()
                .map(|leg| format!(" → {} ({})", leg.to, by(leg)).replace(" ()", "").replace(" 00:00)", ")"))
                .collect();
            let (is_carried, ready) = (!own.legs.is_empty(), task.ready.or(self.file.is_dated().then_some(0.0)));
            let journey = if is_carried {
                Cell::Text(task.from.clone() + &onward)
            } else {
                self.word(text!("Left out", "未运送"))
            };
            let (cost, arrives) =
                (is_carried.then_some(own.cost), ready.filter(|_| is_carried).map(|ready| ready + own.time));
            let names = [
                task.id.as_str().into(),
                journey,
                self.when(ready),
                self.when(arrives),
                task.paid_to.clone().map_or(Cell::Empty, Cell::Text),
            ];
            rows.push(
                names
                    .into_iter()
                    .chain([task.paid, cost, task.paid.zip(cost).map(|(paid, cost)| tidy(paid - cost))].map(Cell::from))
                    .collect(),
            );
        }
        for order in self.file.omitted.keys() {
            let blanks = vec![Cell::Empty; rows[0].len() - 2];
            rows.push([vec![order.as_str().into(), self.word(text!("Left out", "未运送"))], blanks].concat());
        }
        let used: Vec<_> =
            (0..rows[0].len()).filter(|&column| rows[1..].iter().any(|row| row[column] != Cell::Empty)).collect();
        (
            self.say(text!("Journeys", "各订单行程")),
            rows.into_iter().map(|row| used.iter().map(|&column| row[column].clone()).collect()).collect(),
        )
    }

    fn yes_or_no(&self, yes: bool) -> Cell {
        self.word(if yes { text!("yes", "是") } else { text!("no", "否") })
    }

    fn cases(&self) -> Grid {
        let titles = vec![
            self.word(text!("What if", "假设")),
            self.money(text!("Cost", "费用")),
            self.money(text!("Saves", "节省")),
            self.word(text!("Proven best", "已证明最优")),
        ];
        let row = |case: &CaseRow| {
            vec![self.word(case.words.clone()), case.cost.into(), case.saving.into(), self.yes_or_no(case.proven)]
        };
        (
            self.say(text!("What if", "假设分析")),
            [titles].into_iter().chain(self.report.cases.iter().map(row)).collect(),
        )
    }

    fn cuts(&self) -> Grid {
        let prices = [
            text!("Paid", "实付"),
            text!("5% off saves, same routes", "降价 5% 可节省（路线不变）"),
            text!("With rerouting", "并且改道"),
        ]
        .map(|title| self.money(title));
        let titles =
            [&[self.word(text!("Carrier", "承运商"))], &prices[..], &[self.word(text!("Proven", "已证明"))]].concat();
        let row = |cut: &PriceCut| {
            let figures = [cut.paid, cut.on_same_routes, cut.rerouted.saving].map(Cell::Number);
            [&[cut.provider.as_str().into()], &figures[..], &[self.yes_or_no(cut.rerouted.least == cut.rerouted.most)]]
                .concat()
        };
        (
            self.say(text!("Where to negotiate", "向谁争取降价")),
            [titles].into_iter().chain(self.report.cuts.iter().map(row)).collect(),
        )
    }
}
