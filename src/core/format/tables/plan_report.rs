//! All that a planner takes away of a plan, as the sheets of one workbook.

use super::bill::{bill_tables, change_table, journey};
use super::cells::sheet::{Cell, Grid};
use super::cells::workbook::write_dated_xlsx;
use crate::Result;
use crate::core::model::{Bill, InstanceFile, Rebate, SavingBreakdown, Tier, tidy, to_the_cent};
use crate::core::study::{Appraisal, Findings, PriceCut};
use crate::core::text::{Text, text};

pub struct PlanReport<'a> {
    found: &'a Findings,
    bill: &'a Bill,
    file: &'a InstanceFile,
    in_chinese: bool,
}

impl<'a> PlanReport<'a> {
    /// Returns `None` if the study found no plan.
    pub fn new(found: &'a Findings, file: &'a InstanceFile, in_chinese: bool) -> Option<Self> {
        Some(Self { found, bill: found.optimised.best.as_ref()?, file, in_chinese })
    }

    pub fn workbook(&self) -> Result<Vec<u8>> {
        let mut sheets = vec![self.summary(), self.departures(), self.journeys()];
        if let Some((before, after)) = self.found.compared.as_ref().filter(|_| self.breakdown().is_none()) {
            sheets.push(change_table(&self.found.changes, [before, after], self.file, self.in_chinese));
        }
        sheets.extend(self.breakdown().map(|breakdown| self.changes(breakdown)));
        sheets.extend(self.bill_tables());
        sheets.extend(self.cases().into_iter().chain(Some(self.cuts()).filter(|(_, rows)| rows.len() > 1)));
        let dates = [text!("Departs", "出发时间"), text!("Arrives", "到达时间"), text!("Ready", "就绪时间")];
        write_dated_xlsx(&sheets, &dates.map(|title| self.say(title)))
    }

    /// The bill by leg, with the terms in a last column.
    pub fn bill_table(&self) -> Vec<Vec<Cell>> {
        let mut rows = self.bill_tables().swap_remove(0).1;
        let width = rows[0].len();
        let left_out = self
            .left_out()
            .into_iter()
            .map(|(load, why)| format!("{}{load}: {why}", self.say(text!("Left out: ", "未运送："))));
        let notes: Vec<_> = [self.say(text!("Terms of the whole plan", "整个方案的条件"))]
            .into_iter()
            .chain(self.assumed())
            .chain(left_out)
            .collect();
        // The notes must add no rows below the total, so those that do not fit share the last cell.
        let room = rows.len().min(notes.len()) - 1;
        let last = notes[room..].join(" ");
        for (row, note) in rows.iter_mut().zip(notes.into_iter().take(room).chain([last])) {
            row.resize(width, Cell::Empty);
            row.push(Cell::Text(note));
        }
        rows
    }

    fn bill_tables(&self) -> Vec<Grid> {
        bill_tables(self.bill, self.file, self.found.optimised.is_proven(), self.in_chinese)
    }

    fn say(&self, words: Text) -> String {
        words.in_language(self.in_chinese)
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

    fn when(&self, time: Option<f64>, place: &str) -> Cell {
        time.and_then(|time| self.file.date(self.file.local(time, place))).map_or(time.into(), Cell::Text)
    }

    fn assumed(&self) -> Vec<String> {
        let broken = |rule: &Text| text!("Your plan breaks a rule. {rule}", "自定方案违反了规则。{rule}", rule = rule);
        let said = self.found.terms.iter().cloned().chain(self.found.broken.iter().map(broken));
        let notes = self.file.notes.iter().flat_map(|notes| notes.lines().map(String::from));
        said.chain(self.found.own_timing.clone()).map(|words| self.say(words)).chain(notes).collect()
    }

    fn left_out(&self) -> Vec<(String, String)> {
        let planned = self.found.left_out.iter().cloned();
        let planned = planned.map(|left| (left.task, self.say(Text::join([left.reason, left.remedy], " ", ""))));
        planned.chain(self.file.omitted.clone()).collect()
    }

    /// A saving starts from the planner's own plan if there is one, and only otherwise from what was paid.
    fn breakdown(&self) -> Option<&SavingBreakdown> {
        self.found.breakdown.as_ref().filter(|_| !self.found.starts_from_own)
    }

    fn summary(&self) -> Grid {
        let (Findings { optimised, compared, starts_from_own, .. }, bill) = (self.found, self.bill);
        let line = |words, figure: f64| vec![self.word(words), Cell::Number(figure)];
        let cost = if optimised.is_proven() {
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
        if let Some(breakdown) = self.breakdown() {
            rows.extend([
                Vec::new(),
                line(text!("Today", "目前"), breakdown.today),
                line(text!("Proposed", "建议方案"), breakdown.proposed),
                line(text!("Saving", "节省"), to_the_cent(breakdown.saving)),
                line(
                    text!("… from another carrier or route", "… 来自更换承运商或路线"),
                    to_the_cent(breakdown.by_choosing),
                ),
                line(text!("… from sharing", "… 来自拼货"), to_the_cent(breakdown.by_sharing)),
                line(text!("… from discounts and rebates", "… 来自折扣和返利"), to_the_cent(breakdown.by_discounts)),
                line(
                    text!("… from invoices that differ from the rates", "… 来自与运价不符的账单"),
                    to_the_cent(breakdown.by_invoices),
                ),
            ]);
            let by_case = to_the_cent(breakdown.by_case);
            rows.extend((by_case != 0.0).then(|| line(text!("… from the what-if itself", "… 来自假设本身"), by_case)));
            rows.extend((breakdown.uncompared != 0.0).then(|| {
                line(text!("Loads that do not say what was paid", "没有目前运费的货物"), breakdown.uncompared)
            }));
            let titles = [text!("Carrier", "承运商"), text!("Today", "目前"), text!("Proposed", "建议方案")];
            rows.extend([Vec::new(), titles.map(|title| self.word(title)).into()]);
            for spend in &breakdown.spends {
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
        let (all, file) = (&self.found.departures, self.file);
        let sizes: std::collections::BTreeSet<_> = all.iter().flat_map(|row| row.sizes.keys()).collect();
        let titles = [
            text!("Departs", "出发时间"),
            text!("Arrives", "到达时间"),
            text!("Carrier", "承运商"),
            text!("From", "起点"),
            text!("To", "终点"),
            text!("Orders", "订单"),
        ];
        let mut titles = Vec::from(titles.map(|title| self.word(title)));
        titles.push(self.measured(text!("Weight", "重量"), &file.demand_unit));
        titles.extend(sizes.iter().map(|name| name.as_str().into()));
        titles.extend([self.word(text!("Trucks", "车数")), self.money(text!("Price", "价格"))]);
        let mut rows = vec![titles];
        for row in all {
            let orders = row.tasks.iter().map(|&task| file.tasks[task].id.as_str()).collect::<Vec<_>>().join(", ");
            let mut cells = vec![self.when(row.departs, &row.from), self.when(row.arrives, &row.to)];
            cells.extend([row.provider.as_deref().unwrap_or_default(), &row.from, &row.to, &orders].map(Cell::from));
            cells.push(Cell::Number(row.weight));
            cells.extend(sizes.iter().map(|name| Cell::from(row.sizes.get(*name).copied())));
            cells.extend([row.trucks.into(), Cell::Number(row.price)]);
            rows.push(cells);
        }
        let (bill, gap) = (self.bill, vec![Cell::Empty; rows[0].len() - 4]);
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
        for (task, own) in self.file.tasks.iter().zip(&self.bill.tasks) {
            let (is_carried, ready) = (!own.legs.is_empty(), task.ready.or(self.file.is_dated().then_some(0.0)));
            let journey = if is_carried {
                Cell::Text(journey(&own.legs, self.file))
            } else {
                self.word(text!("Left out", "未运送"))
            };
            let (cost, arrives) =
                (is_carried.then_some(own.cost), ready.filter(|_| is_carried).map(|ready| ready + own.time));
            let (paid_to, saving) = (
                task.paid_to.clone().map_or(Cell::Empty, Cell::Text),
                task.paid.zip(cost).map(|(paid, cost)| to_the_cent(paid - cost)),
            );
            let names =
                [task.id.as_str().into(), journey, self.when(ready, &task.from), self.when(arrives, &task.to), paid_to];
            rows.push([&names[..], &[task.paid, cost, saving].map(Cell::from)].concat());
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

    /// The orders that change from what is done today.
    fn changes(&self, SavingBreakdown { changes, .. }: &SavingBreakdown) -> Grid {
        let names = [text!("Order", "订单"), text!("Carrier today", "目前承运商"), text!("New journey", "新行程")];
        let prices =
            [text!("Today, by the rates", "目前（按运价）"), text!("Proposed", "建议方案"), text!("Saving", "节省")];
        let mut rows =
            vec![names.map(|name| self.word(name)).into_iter().chain(prices.map(|name| self.money(name))).collect()];
        for change in changes {
            let (task, legs) = (&self.file.tasks[change.task], &self.bill.tasks[change.task].legs);
            let names =
                [&task.id, task.paid_to.as_deref().unwrap_or_default(), &journey(legs, self.file)].map(Cell::from);
            rows.push([names, [change.today, change.proposed, to_the_cent(change.saving)].map(Cell::Number)].concat());
        }
        let total = to_the_cent(changes.iter().map(|change| change.saving).sum());
        rows.push([vec![self.word(text!("Total", "合计"))], vec![Cell::Empty; 4], vec![Cell::Number(total)]].concat());
        (self.say(text!("What to change", "如何调整")), rows)
    }

    /// The cases side by side, after the plan as it is.
    fn cases(&self) -> Option<Grid> {
        let Findings { base, cases, .. } = self.found;
        let cases: Vec<_> = cases.iter().filter(|case| !case.words.en.is_empty()).collect();
        let plans: Vec<&Appraisal> =
            [base].into_iter().chain(cases.first().and(Some(&cases))?.iter().map(|case| &case.found)).collect();
        let row = |title: Cell, cell: &dyn Fn(&Appraisal) -> Cell| {
            [title].into_iter().chain(plans.iter().map(|plan| cell(plan))).collect()
        };
        let absent = |plan: &Appraisal| {
            let tasks = plan.best.iter().flat_map(|bill| &bill.tasks).filter(|task| task.legs.is_empty());
            tasks.map(|task| task.task.clone()).collect::<Vec<_>>()
        };
        let saves = cases.iter().map(|case| match (&case.difference, &case.found.reason) {
            (Some(difference), _) => Cell::Number(difference.saving),
            (None, Some(reason)) => self.word(reason.clone()),
            _ => self.word(text!("Not comparable: it carries other loads", "运送的货物不同，无法比较")),
        });
        let names = [text!("What if", "假设"), text!("As it is", "现状")]
            .into_iter()
            .chain(cases.iter().map(|case| case.words.clone()));
        let mut rows: Vec<Vec<_>> = vec![
            names.map(|name| self.word(name)).collect(),
            row(self.money(text!("Cost", "费用")), &|plan| plan.cost().into()),
            [self.money(text!("Saves", "节省")), Cell::Empty].into_iter().chain(saves).collect(),
            row(self.word(text!("Proven best", "已证明最优")), &|plan| {
                self.yes_or_no(plan.is_proven() && plan.best.is_some())
            }),
            row(self.word(text!("Loads left out", "未运送的货物")), &|plan| {
                Cell::Number(absent(plan).len() as f64)
            }),
            row(self.word(text!("… which are", "… 分别是")), &|plan| {
                absent(plan).join(", ").chars().take(30_000).collect::<String>().as_str().into()
            }),
        ];
        rows.extend(
            self.found
                .breakdown
                .iter()
                .map(|breakdown| vec![self.money(text!("Paid today", "目前运费")), Cell::Number(breakdown.today)]),
        );
        let offers = plans.iter().flat_map(|plan| &plan.best).flat_map(|bill| &bill.rebates);
        for carrier in std::collections::BTreeSet::from_iter(offers.map(|rebate| &rebate.provider)) {
            let line = |title: Text, cell: &dyn Fn(&Rebate) -> Cell| {
                let own = |plan: &Appraisal| {
                    plan.best.iter().flat_map(|bill| &bill.rebates).find(|one| one.provider == *carrier).map(cell)
                };
                row(Cell::Text(format!("{carrier}: {}", self.say(title))), &|plan| own(plan).unwrap_or(Cell::Empty))
            };
            let tier = |&Rebate { threshold, share, by_weight, is_reached, .. }: &Rebate| {
                let words = Tier { threshold, share, by_weight }.words(self.file);
                self.word(if is_reached {
                    words
                } else {
                    text!("None. The first is {words}", "未达到。最低一档为 {words}", words = words)
                })
            };
            rows.extend([
                line(text!("tier reached", "达到的档位"), &tier),
                line(text!("margin over it", "超出门槛"), &|rebate| Cell::Number(rebate.margin)),
                line(text!("spent", "支出"), &|rebate| Cell::Number(rebate.spend)),
                line(text!("paid back", "返利"), &|rebate| Cell::Number(rebate.earned)),
            ]);
        }
        Some((self.say(text!("What if", "假设分析")), rows))
    }

    fn cuts(&self) -> Grid {
        let prices = [
            if self.bill.rebates.is_empty() {
                text!("Paid", "实付")
            } else {
                text!("Paid, before rebates", "实付（未扣返利）")
            },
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
            [titles].into_iter().chain(self.found.price_cuts.iter().flatten().map(row)).collect(),
        )
    }
}
