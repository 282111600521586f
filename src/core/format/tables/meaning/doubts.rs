//! The questions that a table's columns raise. A column that is left unused is one, if it could change the answer.

use super::columns::Needs;
use super::findings::Findings;
use super::layout::{Layout, listed};
use crate::Problem;
use crate::core::format::tables::cells::sheet::Row;
use crate::core::format::tables::units::Measure;
use crate::core::format::tables::words::has;
use crate::core::format::tables::{Kind, Reply};
use crate::core::text::{Text, quoted, text};
use std::collections::{BTreeSet, HashMap};

pub const MOST_REPLIES: usize = 5;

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
    pub fn titles(&self, columns: &[usize]) -> String {
        listed(columns.iter().map(|&column| self.headers[column].text.as_str()))
    }

    pub fn mapping(&self, label: Text, field: &str, columns: &[usize]) -> Reply {
        let names: Vec<_> = columns.iter().map(|&column| self.name_of(column)).collect();
        Reply::new(label, "map", format!("{}.{field}={}", self.kind.name(), names.join("+")))
    }

    pub fn using(&self, field: &str, column: usize) -> Reply {
        let title = self.titles(&[column]);
        self.mapping(text!("Use {title}", "使用 {title}"), field, &[column])
    }

    pub fn dismissing(&self, columns: &[usize]) -> Reply {
        let names: Vec<_> = columns.iter().map(|&column| self.name_of(column)).collect();
        Reply::ignoring(names.iter().map(String::as_str))
    }

    pub fn telling(&self, label: Text, column: usize, unit: &str) -> Reply {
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
            let remedy = findings.answers.remedy(
                text!("Add one, or say which it is", "请添加该列，或指明是哪一列"),
                &format!("--map {table}.{field}=HEADER"),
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
                && (!header.is_duration()
                    || header.mentions("hints.price")
                    || self.unit(*column, Measure::Money).is_some())
                && !header.mentions("hints.not_money")
        };
        let money: Vec<_> = figures.iter().copied().filter(is_money).collect();
        let mut doubts: Vec<_> = self
            .unclear_basis(needs)
            .or_else(|| self.price_beside_rate())
            .or_else(|| self.more_prices(&money))
            .into_iter()
            .collect();
        doubts.extend(self.mixed_bases());
        if needs.has_deadlines && !self.is_settled("time") {
            let timed = figures.iter().copied().filter(|&column| {
                self.headers[column].mentions("hints.time") || self.unit(column, Measure::Time).is_some()
            });
            let timed: Vec<_> = timed.filter(|column| !money.contains(column) && !self.holds_dates(*column)).collect();
            doubts.extend(match self.has("time") {
                true => self.more_times(&timed),
                false => self.stray(timed, &[("time", text!("the transit time", "运输时间"))]),
            });
        }
        if needs.usual_demand.is_some() {
            let sizes = mentioning("hints.size")
                .filter(|column| !money.contains(column) && !self.headers[*column].mentions("hints.time"));
            let meanings = [
                ("band_max", text!("the heaviest load that the price is for", "该价格适用的最大重量")),
                ("capacity", text!("the capacity", "承载能力")),
                ("per", text!("what one truck holds, and each is paid for", "每车载重，按车计费")),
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
    pub fn stray(&self, columns: Vec<usize>, meanings: &[(&str, Text)]) -> Option<Doubt> {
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

    /// Who carries from where to where.
    fn lane(&self, row: &Row) -> [String; 3] {
        ["from", "to", "provider"]
            .map(|field| self.column(field).map_or(String::new(), |column| row.cell(column).text().into_owned()))
    }

    /// Pairs of rows on one lane.
    pub fn repeats(&self) -> impl Iterator<Item = (&Row, &Row)> {
        let mut latest = HashMap::new();
        self.rows.iter().filter_map(move |row| Some((latest.insert(self.lane(row), row)?, row)))
    }

    /// If unused columns could add to the transit time, as customs clearance does.
    fn more_times(&self, spare: &[usize]) -> Option<Doubt> {
        let spare: Vec<_> = spare.iter().copied().filter(|&column| !self.is_percent(column)).collect();
        let titles = Some(self.titles(&spare)).filter(|titles| !titles.is_empty())?;
        let sum = self.mapping(text!("Add it", "计入"), "time", &[self.columns("time"), spare.clone()].concat());
        let cause = text!("Does {titles} add to the transit time?", "{titles} 是否计入运输时间？");
        Some((cause, vec![sum, self.dismissing(&spare)]))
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
