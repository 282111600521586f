//! A table as the user is shown it: its own first rows, and what each column is taken for.

use crate::core::format::tables::prelude::*;
use report::{ColumnReport, SheetReport, Standing};
use shapes::table::{self};

pub const SAMPLE_ROWS: usize = 4;

impl TitledSheet {
    /// The first row of each of the first few numbers, since a row of the file may have become several.
    pub fn sample(&self) -> Vec<&Row> {
        self.rows().chunk_by(|a, b| a.number == b.number).map(|rows| &rows[0]).take(SAMPLE_ROWS).collect()
    }

    /// What a column's figures are in, as `--unit` takes it.
    fn unit_words(&self, column: usize) -> Option<String> {
        let role = self.columns[column].role().unwrap_or(Role::Cost);
        if self.is_percent(column) {
            return Some("%".into());
        }
        let unit = self.unit(column, role.measure()?).map(|unit| unit.name().replace('_', " "));
        let basis = if let [basis] = self.bases(column)[..] { Some(basis.words()) } else { None };
        unit.into_iter()
            .chain(basis.filter(|_| role.measure() == Some(Measure::Money)))
            .reduce(|unit, basis| unit + " " + &basis)
    }

    pub fn column_report(&self, column: usize) -> ColumnReport {
        let own = &self.columns[column];
        ColumnReport {
            title: own.header.text.clone(),
            name: self.full_name(column),
            field: own.field(),
            unit: own.role().and_then(|_| self.unit_words(column)),
            has_unit: own.role().is_some_and(|role| role.measure().is_some() || role == Role::Rebate),
            source: own.source.first().cloned(),
            is_added: own.is_added,
            standing: match own.standing {
                table::Standing::Used(_) => Standing::Used,
                table::Standing::Harmless => Standing::Harmless,
                table::Standing::Dismissed => Standing::Dismissed,
                table::Standing::InFormula => Standing::InFormula,
                table::Standing::Open | table::Standing::Raised => Standing::Open,
            },
            cells: self.sample().iter().map(|row| row.shown(column).chars().take(60).collect()).collect(),
        }
    }

    /// `subjects` are what the orders might need of a rate.
    pub fn report(&self, subjects: &[String]) -> SheetReport {
        // What unfolding made of the prices across is shown as the columns that it came from.
        let is_made = |column: usize| {
            !self.across.is_empty() && column >= self.places.len() && self.columns[column].source.is_empty()
        };
        let is_shown = |column: usize| match self.columns[column].is_added {
            true => !self.header(column).text.is_empty(),
            false => !is_made(column),
        };
        let price = self.all(&Role::PRICES).into_iter().find(|&column| is_made(column));
        let unit = price.and_then(|price| self.unit_words(price));
        let across = self.across.iter().map(|(at, own)| {
            (*at, ColumnReport { unit: unit.clone(), has_unit: true, standing: Standing::Folded, ..own.clone() })
        });
        let own = self.such(is_shown).into_iter().map(|column| (self.ordinal(column), self.column_report(column)));
        let mut columns: Vec<_> = own.chain(across).collect();
        columns.sort_by_key(|(at, _)| *at);
        let keyed = match self.kind {
            Kind::Edges => subjects.iter().map(|subject| format!("meets:{subject}")).collect(),
            Kind::Tasks => vec!["sizes:".into()],
            _ => Vec::new(),
        };
        SheetReport {
            name: self.sheet.short_name().into(),
            known_as: self.sheet.known_as.clone(),
            kind: self.kind,
            layout: self.layout.map(|layout| layout.name().into()),
            is_looked_up: self.is_looked_up,
            offered: self.kind.roles().iter().map(|role| role.name().into()).chain(keyed).collect(),
            rows: self.rows().chunk_by(|a, b| a.number == b.number).count(),
            numbers: self.sample().iter().map(|row| row.number).collect(),
            columns: columns.into_iter().map(|(_, column)| column).collect(),
            worked_price: None,
        }
    }
}
