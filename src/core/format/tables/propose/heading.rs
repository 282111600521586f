//! Where a sheet's header lies, which table it is, and which role each title names.

use crate::core::format::tables::prelude::*;

/// The header is among this many rows from the top.
pub const ROWS_SEARCHED: usize = 30;

/// How many columns of the likeliest header row mean something.
pub fn recognised_headers(sheet: &Sheet, answers: &Answers) -> usize {
    let mut table = TitledSheet::new(sheet.clone(), Kind::Edges);
    table.lay(&Kind::TABLES, answers);
    table.main_roles().count()
}

impl TitledSheet {
    /// The kind that the user has said it is.
    pub fn chosen(&self, answers: &Answers) -> Option<Kind> {
        answers.tables.iter().rfind(|(name, _)| self.sheet.answers_to(name)).map(|&(_, kind)| kind)
    }

    /// Finds its header and its kind, or leaves it ignored.
    pub fn classify(&mut self, answers: &Answers) {
        let chosen = self.chosen(answers);
        let told = chosen.filter(|kind| *kind != Kind::Ignored);
        self.lay(if told.is_some() { told.as_slice() } else { &Kind::TABLES }, answers);
        if chosen.map_or(self.sheet.hidden || !self.is_plausible(), |kind| kind == Kind::Ignored) {
            self.ignore();
        }
        self.titles = self.columns.iter().map(|column| column.header.text.clone()).collect();
    }

    pub fn ignore(&mut self) {
        self.kind = Kind::Ignored;
        self.columns.iter_mut().for_each(|column| column.standing = Standing::Open);
    }

    /// Takes the row and the kind of table that explain the most columns.
    pub fn lay(&mut self, kinds: &[Kind], answers: &Answers) {
        let mut best: Option<(_, usize, Kind, bool)> = None;
        for index in 0..self.sheet.rows.len().min(ROWS_SEARCHED) {
            self.head(index);
            for &kind in kinds {
                self.assign(kind, answers);
                let is_whole = self.is_plausible() && self.main_roles().count() > 1 && self.missing().next().is_none();
                if best.is_none_or(|(merit, ..)| self.merit() > merit) {
                    best = Some((self.merit(), index, kind, is_whole));
                }
            }
            // What follows a whole header is data, however it reads.
            if best.is_some_and(|(.., is_whole)| is_whole) {
                break;
            }
        }
        let Some((_, index, kind, _)) = best else { return self.kind = kinds[0] };
        self.head(index);
        self.assign(kind, answers);
        if self.has_false_header() {
            (self.heading, self.first) = (None, index);
            for (number, column) in (1..).zip(&mut self.columns) {
                column.header = Header::titled(&format!("#{number}"));
            }
            self.tell_units(answers);
        }
    }

    pub fn head(&mut self, index: usize) {
        let row = &self.sheet.rows[index];
        self.columns = row.cells.iter().map(|cell| Column::new(Header::new(&cell.text()))).collect();
        (self.heading, self.first) = (Some(row.clone()), index + 1);
    }

    /// Columns that were named by number may have no titles at all.
    fn has_false_header(&self) -> bool {
        let Some(row) = self.heading.as_ref().filter(|_| self.columns.iter().any(|column| column.is_told)) else {
            return false;
        };
        let is_data = |(column, role): (usize, Role)| match role.measure() {
            Some(_) => rough_number(row.cell(column)).is_some(),
            None => {
                Role::ENDS.contains(&role) && self.rows().iter().any(|below| below.cells.contains(row.cell(column)))
            }
        };
        self.columns.iter().all(|column| column.header.role(self.kind).is_none()) && self.used().any(is_data)
    }

    fn main_roles(&self) -> impl Iterator<Item = &str> {
        self.used().map(|(_, role)| role.name().trim_end_matches(':')).filter(|name| !is("auxiliary", name))
    }

    fn merit(&self) -> (usize, bool, usize, bool) {
        let found = self.main_roles().collect::<BTreeSet<_>>().len();
        let score = if found == 0 { 0 } else { 2 * found + usize::from(self.is_titled()) };
        // With nothing recognised, the widest of the top rows is the best guess at a header.
        let width = self.columns.iter().filter(|column| !column.header.text.is_empty()).count().min(3);
        let has_figures = |row: &Row| row.cells.iter().any(|cell| rough_number(cell).is_some());
        let heads_figures = !self.heading.iter().any(has_figures) && self.rows().first().is_some_and(has_figures);
        (score, score > 0 && self.missing().next().is_none(), width, heads_figures)
    }

    pub fn is_titled(&self) -> bool {
        let name = self.sheet.short_name().to_lowercase();
        list(&format!("title.{}", self.kind.name())).iter().any(|word| name.contains(word))
    }

    fn is_plausible(&self) -> bool {
        let (found, has) = (self.main_roles().count(), |role| self.has(role));
        let is_called = |words| self.columns.iter().any(|column| column.header.is_called(words));
        match self.kind {
            Kind::Edges | Kind::Tasks => (has(Role::From) && has(Role::To)) || found >= 3,
            Kind::Nodes if !has(Role::Id) => has(Role::Latitude) || (has(Role::X) && has(Role::Y)),
            Kind::Nodes => {
                let is_named =
                    is_called("node nodeid nodename 节点") || (is_called("id") && found == self.columns.len());
                is_named || self.is_titled() || has(Role::X) || has(Role::Latitude)
            }
            Kind::Providers => {
                has(Role::Provider) && (has(Role::Floor) || has(Role::Pooled) || (has(Role::Rate) && self.is_titled()))
            }
            Kind::About => found == 2 && self.rows().iter().any(|row| row.cell(0).text() == "format"),
            Kind::Ignored => false,
        }
    }

    fn tell_units(&mut self, answers: &Answers) {
        for (name, unit) in &answers.units {
            self.such(|column| self.is_called(column, name))
                .into_iter()
                .for_each(|column| self.columns[column].header.tell(unit));
        }
    }

    /// Gives columns their roles: by their titles, and then as the user has said.
    pub fn assign(&mut self, kind: Kind, answers: &Answers) {
        self.kind = kind;
        self.tell_units(answers);
        let is_by_title = |(target, titles): &&(String, String)| {
            target.is_empty()
                || (target.starts_with(kind.name()) && !target.contains("meets:") && !titles.starts_with('#'))
        };
        let own = answers.map.iter().filter(is_by_title);
        let mapped: Vec<_> = own.filter_map(|(_, titles)| self.columns_named(titles)).flatten().collect();
        let role = |(place, column): (usize, &Column)| {
            column.header.role(kind).filter(|_| !mapped.contains(&place) && !column.is_joined)
        };
        let found: Vec<_> = self.columns.iter().enumerate().map(role).collect();
        let surest: BTreeMap<_, _> = found.iter().flatten().copied().collect::<BTreeSet<_>>().into_iter().collect();
        for (column, found) in self.columns.iter_mut().zip(found) {
            let kept = found.filter(|(role, certainty)| surest[role] == *certainty);
            (column.standing, column.is_told) = (kept.map_or(Standing::Open, |(role, _)| Standing::Used(role)), false);
            column.key = column.header.keyed.as_ref().map_or(String::new(), |(_, key)| key.clone());
        }
        // A hub is where a lane ends if it follows the origin, and where it starts if the destination follows.
        let hubs = self
            .such(|at| self.columns[at].role().is_none() && self.header(at).is_among("hubs") && !mapped.contains(&at));
        match (kind, &hubs[..], Role::ENDS.map(|end| self.column(end))) {
            (Kind::Edges, &[hub], [Some(from), None]) if from < hub => self.give(hub, Role::To, ""),
            (Kind::Edges, &[hub], [None, Some(to)]) if hub < to => self.give(hub, Role::From, ""),
            _ => {}
        }
        let maps = answers.map.iter().filter_map(|(target, titles)| {
            let field = match target.as_str() {
                "" => None,
                _ => Some(Role::parse(target.strip_prefix(kind.name())?.strip_prefix('.')?)?),
            };
            Some((field, self.columns_named(titles)?, titles.starts_with('#')))
        });
        let maps: Vec<_> = maps.collect();
        // A number names a column of any table. It is not meant for one that has words where the figures should be.
        let is_another_table = maps.iter().any(|(field, columns, numbered)| {
            *numbered
                && field.is_some_and(|(role, _)| role.measure().is_some())
                && self.is_filled(columns[0])
                && self.numbers(columns[0]).is_empty()
        });
        for (field, columns, numbered) in maps {
            let Some((role, key)) = field.filter(|_| !(numbered && is_another_table)) else {
                self.stand(if field.is_none() { &columns } else { &[] }, Standing::Dismissed);
                continue;
            };
            if !role.accumulates() {
                self.stand(&self.all(&[role]), Standing::Open);
            }
            for column in columns {
                // A carrier or a place that orders must match keeps its own role too.
                if role == Role::Meets && self.lane().contains(&column) {
                    continue;
                }
                self.give(column, role, key);
                self.columns[column].is_told = true;
            }
        }
    }
}
