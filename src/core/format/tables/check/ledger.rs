//! The ledger. Whatever is not used, shown not to matter, or dismissed by the user is a question.

use crate::Error;
use crate::core::error::MOST_PROBLEMS;
use crate::core::format::tables::prelude::*;
use apply::measures::Measures;
use report::{Question, Reading};

pub struct Ledger<'a> {
    pub answers: &'a Answers,
    pub reading: Reading,
    /// What the numbers of all the tables show about the decimal mark.
    pub evidence: Evidence,
    pub measures: Measures,
    /// For each order of day, month and year: whether some date rules it out, and the most years that one lies from now.
    pub date_orders: [(bool, i16); 3],
    /// Whether some order takes the rates of the day of planning, having no date of its own.
    pub is_undated: bool,
    /// Whether these are tables that we wrote, in which every name is meant as it stands.
    pub exported: bool,
    /// The columns, notes and sheets that were shown to be harmless, each with the reply that dismisses it.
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
        Self { answers, reading, evidence, measures, date_orders, is_undated: false, exported: false, unused, raised }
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

    fn is_accepted(&self, reply: &Reply) -> bool {
        reply.answers.iter().all(|(flag, topic)| flag == "accept" && self.answers.accepted.contains(topic))
    }

    /// Asks a question, once however many cells raise it. Returns whether the import must wait for an answer.
    pub fn ask(&mut self, spot: impl Into<Spot>, cause: Text, mut replies: Vec<Reply>) -> bool {
        if let Some(reply) = replies.iter().find(|reply| self.is_accepted(reply)) {
            self.dismiss(text!("{cause} {reply}.", "{cause}{reply}。", cause = cause, reply = reply.label));
            return false;
        }
        // A reply that has been given and has not helped is not offered again.
        replies.retain(|reply| !reply.answers.iter().all(|answer| self.answers.given.contains(answer)));
        let (Spot { place, cells, at }, has_room) = (spot.into(), self.problems().len() < MOST_PROBLEMS);
        self.raised.extend(has_room.then(|| place.en.clone()));
        let offered: Vec<_> = replies.iter().map(|reply| &reply.answers).collect();
        if has_room && self.is_new(format!("{offered:?}")) {
            let spelt = replies.iter().map(|reply| self.answers.remedy(reply.label.clone(), &reply.flags()));
            let mend = replies.is_empty().then(|| text!("Make that clear in the file.", "请在文件中写清楚。"));
            let problem = Problem::new(place, cause, Text::join(spelt.chain(mend), " Or: ", "或："));
            self.reading.questions.extend((!replies.is_empty()).then(|| Question {
                problem: problem.clone(),
                replies,
                cells,
                at,
            }));
            self.problems().push(problem);
        }
        true
    }

    /// Says what the import cannot do or see. The only reply, `label`, accepts that under the name `topic`.
    pub fn caution(&mut self, spot: impl Into<Spot>, cause: Text, topic: &str, label: Text) -> bool {
        self.ask(spot, cause, vec![Reply::accepting(topic).saying(label)])
    }

    /// Raises a question about some of a table's columns, which is then not read until it is answered.
    pub fn query(&mut self, table: &mut TitledSheet, columns: &[usize], cause: Text, replies: Vec<Reply>) {
        table.is_held |= self.ask(table.spot(&[], columns), cause, replies);
        table.stand(&table.open(|column| columns.contains(&column)), Standing::Raised);
    }

    /// Lists something that its cells show to be harmless. Only a strict import asks about those, and all at once.
    pub fn list_unused(&mut self, what: Text, reply: Reply) {
        match self.is_accepted(&reply) {
            true => self.dismiss(text!("Not used: {what}.", "未使用：{what}。", what = what)),
            false => self.unused.extend(self.answers.is_strict.then_some((what, reply))),
        }
    }

    /// Gives the tables that can be read.
    pub fn settle<'t>(&mut self, tables: &'t [TitledSheet], has_rates: bool) -> Settled<'t> {
        for table in tables.iter().filter(|table| table.kind != Kind::Ignored) {
            let (dismissed, name) =
                (table.such(|column| table.columns[column].standing == Standing::Dismissed), table.sheet.short_name());
            let titles = table.titled(&dismissed);
            if !dismissed.is_empty() {
                self.dismiss(text!("Not used: {titles} in {name}.", "未使用：{name} 中的 {titles}。"));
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
            self.ask(Text::default(), cause, vec![none]);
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
}
