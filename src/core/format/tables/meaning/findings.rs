//! What the readers of all the tables share: what they have been told, and what they have to say.

use super::calendar::Calendar;
use super::measures::Measures;
use crate::Problem;
use crate::core::error::MOST_PROBLEMS;
use crate::core::format::tables::cells::numbers::Evidence;
use crate::core::format::tables::{Answers, Import, Question, Reply};
use crate::core::text::{Text, text};
use std::collections::HashSet;

pub struct Findings<'a> {
    pub answers: &'a Answers,
    pub import: Import,
    pub questions: Vec<Question>,
    pub worked_price: Option<Text>,
    /// From the numbers of every table.
    pub evidence: Evidence,
    pub measures: Measures,
    pub calendar: Calendar,
    /// Whether these are tables that we wrote, in which every name is meant as it stands.
    pub exported: bool,
    /// The places already reported, so that a fault's consequences are not reported too; and the topics asked about.
    raised: HashSet<String>,
}

impl<'a> Findings<'a> {
    pub fn new(answers: &'a Answers) -> Self {
        Self {
            answers,
            import: Import::default(),
            questions: Vec::new(),
            worked_price: None,
            evidence: Evidence::default(),
            measures: Measures::default(),
            calendar: Calendar::default(),
            exported: false,
            raised: HashSet::new(),
        }
    }

    pub fn is_clear(&self) -> bool {
        self.import.problems.is_empty()
    }

    pub fn report(&mut self, place: Text, cause: Text, remedy: Text) {
        if self.import.problems.len() < MOST_PROBLEMS && self.raised.insert(place.en.clone()) {
            self.import.problems.push(Problem::new(place, cause, remedy));
        }
    }

    /// Once for each topic, however many cells raise it.
    pub fn ask(&mut self, topic: &str, place: Text, cause: Text, replies: Vec<Reply>) {
        if self.import.problems.len() >= MOST_PROBLEMS {
            return;
        }
        self.raised.insert(place.en.clone());
        if self.raised.insert(format!("? {topic}")) {
            let problem = Problem::new(
                place,
                cause,
                Text::join(replies.iter().map(|reply| reply.spelt_out(self.answers)), " Or: ", "或："),
            );
            self.import.problems.push(problem.clone());
            self.questions.push(Question { problem, replies });
        }
    }

    pub fn note(&mut self, note: Text) {
        if self.import.notes.len() < MOST_PROBLEMS && !self.import.notes.contains(&note) {
            self.import.notes.push(note);
        }
    }

    pub fn note_at(&mut self, place: Text, note: Text) {
        self.note(text!("{place}: {note}", "{place}：{note}", place = place, note = note));
    }
}
