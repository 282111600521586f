//! Where a sheet's header lies, and which field each column holds by its title.

use super::header::Header;
use crate::core::format::tables::cells::numbers::Written;
use crate::core::format::tables::cells::sheet::{Cell, Row, Sheet};
use crate::core::format::tables::units::Measure;
use crate::core::format::tables::words::{Certainty, is, list, means_none};
use crate::core::format::tables::{Answers, DecimalMark, Kind, SheetReport};
use crate::core::text::{Text, quoted};
use std::rc::Rc;

/// The header is among this many rows from the top.
pub const ROWS_SEARCHED: usize = 30;
/// What a column holds is judged by this many of its cells.
const CELLS_JUDGED: usize = 2_000;
const SAMPLE_ROWS: usize = 4;
const MOST_LISTED: usize = 12;

pub struct Layout<'a> {
    pub sheet: &'a Sheet,
    pub kind: Kind,
    pub header_row: Option<&'a Row>,
    pub headers: Rc<[Header]>,
    /// By column.
    pub fields: Vec<Option<String>>,
    pub rows: &'a [Row],
    /// Whether its columns are clear enough for its rows to be read.
    pub readable: bool,
    /// The fields whose columns the user has named.
    pub settled: Vec<String>,
    /// The columns that are known not to matter.
    pub dismissed: Vec<usize>,
}

/// How many columns of the likeliest header row mean something.
pub fn recognised_headers(sheet: &Sheet, answers: &Answers) -> usize {
    Layout::likeliest(sheet, &Kind::TABLES, answers).main_fields().count()
}

/// The field of a target such as `edges.cost`, if it is in this kind of table.
pub fn mapped_field(kind: Kind, target: &str) -> Option<&str> {
    target.strip_prefix(kind.name())?.strip_prefix('.')
}

pub fn listed<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let names: Vec<_> = names.take(MOST_LISTED + 1).map(quoted).collect();
    names[..names.len().min(MOST_LISTED)].join(", ") + if names.len() > MOST_LISTED { ", …" } else { "" }
}

/// Near enough for judging a column.
pub fn rough_number(cell: &Cell) -> Option<f64> {
    match cell {
        Cell::Number(number) => Some(*number),
        _ => Written::parse(&cell.text())?.value(Some(DecimalMark::Point)),
    }
}

fn headers_of(row: &Row, answers: &Answers) -> Rc<[Header]> {
    let header = |cell: &Cell| {
        let mut header = Header::new(&cell.text());
        for (_, unit) in answers.units.iter().filter(|(title, _)| title.eq_ignore_ascii_case(&cell.text())) {
            header.tell(unit);
        }
        header
    };
    row.cells.iter().map(header).collect()
}

impl<'a> Layout<'a> {
    /// With no header, and no fields yet.
    pub fn bare(sheet: &'a Sheet, kind: Kind, headers: Rc<[Header]>) -> Self {
        let (fields, rows) = (vec![None; headers.len()], &sheet.rows[..]);
        Self {
            sheet,
            kind,
            header_row: None,
            headers,
            fields,
            rows,
            readable: true,
            settled: Vec::new(),
            dismissed: Vec::new(),
        }
    }

    fn under(sheet: &'a Sheet, kind: Kind, index: usize, headers: Rc<[Header]>, answers: &Answers) -> Self {
        let (header_row, rows) = (sheet.rows.get(index), &sheet.rows[index + 1..]);
        let mut layout = Self { header_row, rows, ..Self::bare(sheet, kind, headers) };
        layout.assign(answers);
        layout
    }

    /// The row and the kind of table that explain the most columns.
    pub fn likeliest(sheet: &'a Sheet, kinds: &[Kind], answers: &Answers) -> Self {
        let mut best = Self::bare(sheet, kinds[0], Rc::new([]));
        for (index, row) in sheet.rows.iter().enumerate().take(ROWS_SEARCHED) {
            let headers = headers_of(row, answers);
            for &kind in kinds {
                let layout = Self::under(sheet, kind, index, headers.clone(), answers);
                if best.header_row.is_none() || layout.merit() > best.merit() {
                    best = layout;
                }
            }
            // What follows a whole header is data, however it reads.
            if best.is_plausible() && best.main_fields().count() > 1 && best.missing().next().is_none() {
                break;
            }
        }
        best.without_false_header()
    }

    /// For a table whose kind is known and whose first row is its header.
    pub fn headed(sheet: &'a Sheet, kind: Kind) -> Option<Self> {
        let answers = Answers::default();
        Some(Self::under(sheet, kind, 0, headers_of(sheet.rows.first()?, &answers), &answers))
    }

    /// Columns that were named by number may have no titles at all.
    fn without_false_header(self) -> Self {
        let Some(row) = self.header_row.filter(|_| !self.settled.is_empty()) else { return self };
        let is_data = |field: &str, column: usize| match Measure::of(field) {
            Some(_) => rough_number(row.cell(column)).is_some(),
            None => {
                ["from", "to"].contains(&field) && self.rows.iter().any(|below| below.cells.contains(row.cell(column)))
            }
        };
        if self.headers.iter().any(|header| header.field(self.kind).is_some())
            || !self.used().any(|(column, field)| is_data(field, column))
        {
            return self;
        }
        let headers = (1..=self.headers.len()).map(|number| Header::titled(&format!("#{number}"))).collect();
        Self {
            header_row: None,
            headers,
            rows: &self.sheet.rows[self.sheet.rows.len() - self.rows.len() - 1..],
            ..self
        }
    }

    /// Each column that holds a field.
    pub fn used(&self) -> impl Iterator<Item = (usize, &str)> {
        self.fields.iter().enumerate().filter_map(|(column, field)| Some((column, field.as_deref()?)))
    }

    fn main_fields(&self) -> impl Iterator<Item = &str> {
        self.used().map(|(_, field)| field).filter(|field| !is("auxiliary", field))
    }

    fn merit(&self) -> (usize, bool, usize) {
        let mut fields: Vec<_> = self.main_fields().filter_map(|field| field.split(':').next()).collect();
        fields.sort_unstable();
        fields.dedup();
        let score = if fields.is_empty() { 0 } else { 2 * fields.len() + usize::from(self.is_titled()) };
        // With nothing recognised, the widest of the top rows is the best guess at a header.
        (
            score,
            score > 0 && self.missing().next().is_none(),
            self.headers.iter().filter(|header| !header.text.is_empty()).count().min(3),
        )
    }

    pub fn is_titled(&self) -> bool {
        let name = self.sheet.short_name().to_lowercase();
        list(&format!("title.{}", self.kind.name())).iter().any(|word| name.contains(word))
    }

    pub fn is_plausible(&self) -> bool {
        let (found, has) = (self.main_fields().count(), |field| self.has(field));
        match self.kind {
            Kind::Edges | Kind::Tasks => (has("from") && has("to")) || found >= 3,
            Kind::Nodes if !has("id") => has("latitude") || (has("x") && has("y")),
            Kind::Nodes => {
                let named = self.headers.iter().any(|header| header.is_called("node nodeid nodename 节点"));
                let bare = self.headers.iter().any(|header| header.is_called("id")) && found == self.headers.len();
                named || bare || self.is_titled() || has("x") || has("latitude")
            }
            Kind::Providers => has("provider") && (has("floor") || has("pooled") || (has("rate") && self.is_titled())),
            Kind::About => found == 2 && self.rows.iter().any(|row| row.cell(0).text() == "format"),
            Kind::Ignored => false,
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.used().any(|(_, field)| field.split(':').next() == Some(name))
    }

    pub fn is_settled(&self, field: &str) -> bool {
        self.settled.iter().any(|settled| settled == field)
    }

    pub fn missing(&self) -> impl Iterator<Item = &'static str> + '_ {
        self.kind.required().iter().copied().filter(|field| !self.has(field) && !self.has_instead_of(field))
    }

    /// Whether another column makes a required one needless.
    fn has_instead_of(&self, field: &str) -> bool {
        match field {
            "cost" => self.has("unit_rate") || self.has("band_base"),
            "rate" | "floor" => self.has("pooled") && !self.has("rate") && !self.has("floor"),
            _ => false,
        }
    }

    pub fn columns(&self, field: &str) -> Vec<usize> {
        self.used().filter(|(_, own)| *own == field).map(|(column, _)| column).collect()
    }

    pub fn column(&self, field: &str) -> Option<usize> {
        self.used().find(|(_, own)| *own == field).map(|(column, _)| column)
    }

    /// The columns with a title, or with each of several joined by `+`. `#3` is the third column.
    pub fn columns_named(&self, titles: &str) -> Option<Vec<usize>> {
        let exact = |title: &str| self.headers.iter().position(|header| header.text == title.trim());
        let numbered = |title: &str| {
            title.trim().strip_prefix('#')?.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < self.headers.len())
        };
        let one = |title: &str| {
            exact(title)
                .or_else(|| numbered(title))
                .or_else(|| self.headers.iter().position(|header| header.answers_to(title)))
        };
        exact(titles).map(|column| vec![column]).or_else(|| titles.split('+').map(one).collect())
    }

    /// What the user can call a column in an answer.
    pub fn name_of(&self, column: usize) -> String {
        let title = &self.headers[column].text;
        let is_clear = !title.is_empty() && !title.contains('+') && self.columns_named(title) == Some(vec![column]);
        if is_clear { title.clone() } else { format!("#{}", column + 1) }
    }

    /// Gives columns their fields: by their titles, and then as the user has mapped them.
    fn assign(&mut self, answers: &Answers) {
        self.dismissed = answers.ignored.iter().filter_map(|title| self.columns_named(title)).flatten().collect();
        let field =
            |(column, header): (usize, &Header)| header.field(self.kind).filter(|_| !self.dismissed.contains(&column));
        let found: Vec<_> = self.headers.iter().enumerate().map(field).collect();
        let is_outdone = |field: &String, certainty: Certainty| {
            certainty < Certainty::Sure
                && found.iter().flatten().any(|(other, surer)| other == field && *surer > certainty)
        };
        let kept =
            |one: &Option<(String, Certainty)>| one.clone().filter(|(field, certainty)| !is_outdone(field, *certainty));
        self.fields = found.iter().map(|one| kept(one).map(|(field, _)| field)).collect();
        let maps = answers.choices.map.iter().filter_map(|(target, titles)| {
            Some((mapped_field(self.kind, target)?, self.columns_named(titles)?, titles.starts_with('#')))
        });
        let maps: Vec<_> = maps.collect();
        // A number names a column of any table. It is not meant for one that has words where the figures should be.
        let is_foreign = |(field, columns, numbered): &(&str, Vec<usize>, bool)| {
            *numbered && Measure::of(field).is_some() && !self.rows.is_empty() && self.numbers(columns[0]).is_empty()
        };
        let is_another_table = maps.iter().any(is_foreign);
        for (field, columns, _) in maps.into_iter().filter(|(.., numbered)| !(*numbered && is_another_table)) {
            self.columns(field).into_iter().for_each(|column| self.fields[column] = None);
            columns.into_iter().for_each(|column| self.fields[column] = Some(field.into()));
            self.settled.push(field.into());
        }
    }

    /// The first of a column's cells that say something.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'a Cell> + Clone + use<'a> {
        let cells = self.rows.iter().map(move |row| row.cell(column));
        cells.filter(|cell| **cell != Cell::Empty && !means_none(&cell.text())).take(CELLS_JUDGED)
    }

    /// Its figures, if it is mostly figures.
    pub fn numbers(&self, column: usize) -> Vec<f64> {
        let numbers: Vec<_> = self.cells(column).filter_map(rough_number).collect();
        if 2 * numbers.len() >= self.cells(column).count() { numbers } else { Vec::new() }
    }

    /// The columns that hold no field, and that the user has not dismissed.
    pub fn spare(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.fields.len()).filter(|column| self.fields[*column].is_none() && !self.dismissed.contains(column))
    }

    pub fn ignored(&self) -> impl Iterator<Item = &Header> {
        let unused =
            self.headers.iter().zip(&self.fields).filter(|(header, field)| field.is_none() && !header.text.is_empty());
        unused.map(|(header, _)| header)
    }

    /// What is written above the header.
    pub fn preamble(&self) -> impl Iterator<Item = &'a Cell> + use<'a> {
        let above = self.sheet.rows.len() - self.rows.len() - usize::from(self.header_row.is_some());
        self.sheet.rows[..above].iter().flat_map(|row| &row.cells)
    }

    /// Of the header, or of one title in it.
    pub fn place(&self, column: Option<usize>) -> Text {
        let title = column.map(|column| self.headers[column].text.as_str());
        self.sheet.place_of(self.header_row.map_or(1, |row| row.number), title)
    }

    pub fn report(&self) -> SheetReport {
        let shown =
            |row: &Row| (0..self.headers.len()).map(|column| row.shown(column).chars().take(60).collect()).collect();
        SheetReport {
            name: self.sheet.name().into(),
            kind: self.kind,
            headers: self.headers.iter().map(|header| header.text.clone()).collect(),
            fields: self.fields.iter().map(|field| field.clone().unwrap_or_default()).collect(),
            offered: self.kind.fields().iter().map(|&field| field.into()).collect(),
            rows: self.rows.len(),
            sample: self.rows.iter().take(SAMPLE_ROWS).map(shown).collect(),
        }
    }
}
