//! The ledger. Whatever is not used, shown not to matter, or dismissed by the user is a question.

use super::measures::Measures;
use super::prelude::*;
use super::table::{Standing, TitledSheet};
use crate::core::error::MOST_PROBLEMS;
use crate::core::format::tables::report::{Question, Reading};
use crate::{Error, Problem};
use jiff::civil::Date;

pub struct Ledger<'a> {
    pub answers: &'a Answers,
    pub reading: Reading,
    /// What the numbers of all the tables show about the decimal mark.
    pub evidence: Evidence,
    pub measures: Measures,
    /// For each order of day, month and year: whether some date rules it out, and the most years that one lies from now.
    pub date_orders: [(bool, i16); 3],
    /// The time zone of the first moment that has one, in minutes.
    pub offset: Option<i32>,
    /// Whether these are tables that we wrote, in which every name is meant as it stands.
    pub exported: bool,
    /// The columns, notes and sheets that nothing has used, each with the reply that dismisses it.
    unused: Vec<(Text, Reply)>,
    /// The places already reported, so that a fault's consequences are not reported too; and the replies offered.
    raised: HashSet<String>,
}

/// Tables in which no column is open. Records are made from nothing else, and only [`Ledger::settle`] gives these.
pub struct Settled<'a>(Vec<&'a TitledSheet>, bool);

impl<'a> Settled<'a> {
    /// Whether no table is held back by a question.
    pub fn is_whole(&self) -> bool {
        self.1
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &'a TitledSheet> {
        self.0.iter().copied().filter(move |table| table.kind == kind)
    }
}

impl<'a> Ledger<'a> {
    pub fn new(answers: &'a Answers) -> Self {
        let (reading, evidence, measures, date_orders, unused, raised) = Default::default();
        Self { answers, reading, evidence, measures, date_orders, offset: None, exported: false, unused, raised }
    }

    pub fn problems(&mut self) -> &mut Vec<Problem> {
        &mut self.reading.report.problems
    }

    pub fn is_clear(&self) -> bool {
        self.reading.report.problems.is_empty()
    }

    /// Whether this is the first time that something has come up.
    pub fn is_new(&mut self, topic: String) -> bool {
        self.raised.insert(topic)
    }

    /// Reports a fault that no reply would settle.
    pub fn report(&mut self, place: Text, (cause, remedy): (Text, Text)) {
        if self.problems().len() < MOST_PROBLEMS && self.raised.insert(place.en.clone()) {
            self.problems().push(Problem::new(place, cause, remedy));
        }
    }

    /// Reports each of an error's problems as it stands.
    pub fn report_all(&mut self, error: Error) {
        self.problems().extend(error.problems);
    }

    /// Asks a question that must be answered. It is put once, however many cells raise it.
    pub fn ask(&mut self, spot: impl Into<Spot>, cause: Text, replies: Vec<Reply>) -> bool {
        self.raise(true, spot, cause, replies)
    }

    /// Asks a question if the import is strict, and otherwise gives a warning.
    pub fn doubt(&mut self, spot: impl Into<Spot>, cause: Text, replies: Vec<Reply>) -> bool {
        self.raise(false, spot, cause, replies)
    }

    fn is_accepted(&self, reply: &Reply) -> bool {
        reply.answers.iter().all(|(flag, topic)| flag == "accept" && self.answers.accepted.contains(topic))
    }

    /// Records a question or a warning. Returns whether the import must wait for an answer.
    pub fn raise(
        &mut self,
        must_be_answered: bool,
        spot: impl Into<Spot>,
        cause: Text,
        mut replies: Vec<Reply>,
    ) -> bool {
        if let Some(reply) = replies.iter().find(|reply| self.is_accepted(reply)) {
            self.dismiss(text!("{cause} {reply}.", "{cause}{reply}。", cause = cause, reply = reply.label));
            return false;
        }
        // A reply that has been given and has not helped is not offered again.
        replies.retain(|reply| !reply.answers.iter().all(|answer| self.answers.given.contains(answer)));
        let (Spot { place, cells }, holds) = (spot.into(), must_be_answered || self.answers.is_strict);
        let has_room = if holds { self.problems().len() } else { self.reading.warnings.len() } < MOST_PROBLEMS;
        self.raised.extend((holds && has_room).then(|| place.en.clone()));
        let offered: Vec<_> = replies.iter().map(|reply| &reply.answers).collect();
        if has_room && self.is_new(format!("{holds} {offered:?}")) {
            let spelt = replies.iter().map(|reply| self.answers.remedy(reply.label.clone(), &reply.flags()));
            let mend = replies.is_empty().then(|| text!("Make that clear in the file.", "请在文件中写清楚。"));
            let problem = Problem::new(place, cause, Text::join(spelt.chain(mend), " Or: ", "或："));
            if holds && !replies.is_empty() {
                self.reading.questions.push(Question { problem: problem.clone(), replies, cells, order: None });
            }
            if holds { self.problems() } else { &mut self.reading.warnings }.push(problem);
        }
        holds
    }

    /// Says what the import cannot do or see. The only reply, `label`, accepts that under the name `topic`.
    pub fn caution(&mut self, spot: impl Into<Spot>, cause: Text, topic: &str, label: Text) -> bool {
        self.doubt(spot, cause, vec![Reply::accepting(topic).saying(label)])
    }

    /// Raises a question about some of a table's columns, which is then not read until it is answered.
    pub fn query(
        &mut self,
        must_be_answered: bool,
        table: &mut TitledSheet,
        columns: &[usize],
        cause: Text,
        replies: Vec<Reply>,
    ) {
        let must_be_answered = must_be_answered && !columns.iter().all(|&column| table.columns[column].is_joined);
        table.is_held |= self.raise(must_be_answered, table.spot(&[], columns), cause, replies);
        table.stand(&table.open(|column| columns.contains(&column)), Standing::Raised);
    }

    /// Lists something that was not used and is probably harmless. All such things share one question.
    pub fn list_unused(&mut self, what: Text, reply: Reply) {
        match self.is_accepted(&reply) {
            true => self.dismiss(text!("Not used: {what}.", "未使用：{what}。", what = what)),
            false => self.unused.push((what, reply)),
        }
    }

    /// Asks about whatever is still open, and gives the tables that can be read.
    pub fn settle<'t>(&mut self, tables: &'t mut [TitledSheet], has_rates: bool) -> Settled<'t> {
        let (mut spot, mut others) = (Spot::default(), Vec::new());
        for table in tables.iter_mut().filter(|table| table.kind != Kind::Ignored) {
            let columns = |standing| table.such(|column| table.columns[column].standing == standing);
            let (open, dismissed, name) =
                (columns(Standing::Open), columns(Standing::Dismissed), table.sheet.short_name());
            let what = |titles: String| text!("{titles} in {name}", "{name} 中的 {titles}");
            if !dismissed.is_empty() {
                self.dismiss(text!("Not used: {what}.", "未使用：{what}。", what = what(table.titled(&dismissed))));
            }
            if !open.is_empty() && !table.is_held {
                self.list_unused(what(table.titled(&open)), table.dismissing(&open));
                spot = if spot.cells.is_empty() { table.spot(&[], &open) } else { spot };
                others.extend(open.iter().filter_map(|&column| table.counting(column)));
                table.is_held = self.answers.is_strict;
            }
        }
        let (all, replies): (Vec<_>, Vec<_>) = std::mem::take(&mut self.unused).into_iter().unzip();
        let more = if all.len() > 2 * MOST_REPLIES { "; …" } else { "" };
        let all = Text::join(all.into_iter().take(2 * MOST_REPLIES), "; ", "；");
        if !replies.is_empty() && has_rates {
            let answers = replies.into_iter().flat_map(|reply| reply.answers).collect();
            let none =
                Reply { answers, ..Reply::each(text!("No, leave that out", "不影响，可以略去"), "", []) };
            let cause = text!(
                "Not used yet: {all}{more}. Does any of it change a price or a plan?",
                "尚未使用：{all}{more}。它们会影响价格或方案吗？",
                all = all
            );
            self.doubt(spot, cause, [none].into_iter().chain(others.into_iter().take(MOST_REPLIES)).collect());
        }
        // Rates are worked out for the orders, and orders are measured as the rates are, so neither is read without the other.
        let is_whole = tables.iter().all(|table| !table.is_held);
        let are_rates_or_orders_held =
            tables.iter().any(|table| table.is_held && matches!(table.kind, Kind::Tasks | Kind::Edges));
        Settled(tables.iter().filter(|table| !table.is_held && !are_rates_or_orders_held).collect(), is_whole)
    }

    pub fn dismiss(&mut self, what: Text) {
        if self.reading.dismissed.len() < MOST_PROBLEMS && !self.reading.dismissed.contains(&what) {
            self.reading.dismissed.push(what);
        }
    }

    pub fn note(&mut self, note: Text) {
        let notes = &mut self.reading.report.notes;
        if notes.len() < MOST_PROBLEMS && !notes.contains(&note) {
            notes.push(note);
        }
    }

    pub fn note_at(&mut self, place: Text, note: Text) {
        self.note(text!("{place}: {note}", "{place}：{note}", place = place, note = note));
    }

    pub fn planning_day(&mut self) -> Date {
        self.answers.date.unwrap_or_else(|| {
            let day = crate::core::format::tables::cells::dates::today();
            self.note(text!("The day of planning was taken to be today, {day}.", "计划日期按今天（{day}）计。"));
            day
        })
    }

    /// Chooses the planner's word, or the model's where a program may be reading the message.
    pub fn word(&self, planners: &'static str, models: &'static str) -> &'static str {
        if self.answers.is_strict { planners } else { models }
    }
}

impl TitledSheet {
    /// The most general way for a column to count: it picks out rows, adds to the price, or multiplies the size.
    fn counting(&self, column: usize) -> Option<Reply> {
        let title = self.titled(&[column]);
        if self.numbers(column).is_empty() {
            let label = text!("Only the rows whose {title} is", "只用 {title} 为此值的行");
            return (self.values(column).len() > 1).then(|| Reply::typed(label, "where", self.name_of(column) + "="));
        }
        let (label, role) = match self.kind {
            Kind::Edges if self.header(column).mentions("hints.not_prices") => return None,
            Kind::Edges => (text!("Add {title} to the price", "将 {title} 加到价格上"), Role::Surcharge),
            Kind::Nodes if !self.has(Role::Cost) => {
                (text!("{title} is paid at the place", "{title} 是在该地点支付的费用"), Role::Cost)
            }
            Kind::Tasks if self.has(Role::Demand) => {
                (text!("{title} multiplies the order's size", "订单货量要乘以 {title}"), Role::Count)
            }
            _ => return None,
        };
        Some(self.mapping(label, role, &[column]))
    }
}
