//! A sheet with a header, and where each of its columns stands.

use crate::core::format::tables::prelude::*;
use propose::preview::SAMPLE_ROWS;
use report::ColumnReport;

/// What a column holds is judged by this many of its cells.
const CELLS_JUDGED: usize = 2_000;

/// Where a column stands in the ledger. No table is read while one is open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Standing {
    #[default]
    Open,
    Used(Role),
    /// Its cells show that it cannot matter.
    Harmless,
    Dismissed,
    InFormula,
    /// It has been asked about.
    Raised,
}

#[derive(Clone, Debug, Default)]
pub struct Column {
    pub header: Header,
    pub standing: Standing,
    /// The task, size or subject of a role that has one.
    pub key: String,
    /// Whether the user gave the column its role.
    pub is_told: bool,
    /// The names of the sheet that it was looked up in, if any, and whether its title then says too little.
    pub source: Vec<String>,
    pub is_joined: bool,
    /// Whether the file does not have it. If it was worked out by a formula, the next column has the working.
    pub is_added: bool,
    pub is_worked_out: bool,
    /// Whether it is what another sheet was looked up by.
    pub is_key: bool,
    /// Whether a table of another kind has the same title.
    pub is_homonym: bool,
    /// Which decimal mark it shows, and whether its bare figures under a title with % are out of 100.
    pub evidence: Evidence,
    pub is_out_of_100: bool,
    /// Whether the points in its bands are decimal.
    pub has_decimals: bool,
}

impl Column {
    pub fn new(header: Header) -> Self {
        Self { header, ..Self::default() }
    }

    pub fn role(&self) -> Option<Role> {
        if let Standing::Used(role) = self.standing { Some(role) } else { None }
    }

    /// Names the field that the column holds, such as `cost:glass`. It is empty if the column has no role.
    pub fn field(&self) -> String {
        self.role().map_or(String::new(), |role| {
            format!("{}{}", role.name(), if role.name().ends_with(':') { &self.key } else { "" })
        })
    }
}

/// A sheet together with what its header says: its kind of table, and the role of each column.
#[derive(Clone, Default)]
pub struct TitledSheet {
    pub sheet: Sheet,
    pub kind: Kind,
    pub heading: Option<Row>,
    pub columns: Vec<Column>,
    /// How many of the sheet's rows lie above the first record.
    pub first: usize,
    /// The rows of text that are not records: their numbers and their words.
    pub remarks: Vec<(usize, String)>,
    /// The titles as the sheet has them, before any reshaping.
    pub titles: Vec<String>,
    /// The titles of columns that were turned into rows.
    pub folded: Vec<String>,
    /// Those columns as they were, each with its number, and how they were read.
    pub across: Vec<(usize, ColumnReport)>,
    pub layout: Option<PriceLayout>,
    /// Whether another table of its kind has other titles, so that an answer for one must not reach the other.
    pub is_unlike: bool,
    /// By the number of a row: its first and last day, unless it holds for every order.
    pub spans: HashMap<usize, [Option<Date>; 2]>,
    /// Where the sheet has each column, counted from 0, once some were turned into rows. Until then it is empty.
    pub places: Vec<usize>,
    /// Whether it is accounted for, though it is not read as a table: as a look-up, or as remarks.
    pub is_looked_up: bool,
    pub has_remarks_applied: bool,
    /// Whether a question or a fault keeps its rows from being read.
    pub is_held: bool,
}

/// The table and the row that a record came from.
pub type Line<'a> = (&'a TitledSheet, &'a Row);

impl TitledSheet {
    /// Wraps a sheet whose header and columns have not been found yet.
    pub fn new(sheet: Sheet, kind: Kind) -> Self {
        Self { sheet, kind, ..Self::default() }
    }

    pub fn rows(&self) -> &[Row] {
        &self.sheet.rows[self.first..]
    }

    pub fn header(&self, column: usize) -> &Header {
        &self.columns[column].header
    }

    pub fn used(&self) -> impl Iterator<Item = (usize, Role)> + '_ {
        self.columns.iter().enumerate().filter_map(|(place, column)| Some((place, column.role()?)))
    }

    pub fn all(&self, roles: &[Role]) -> Vec<usize> {
        roles
            .iter()
            .flat_map(|&role| self.used().filter(move |(_, own)| *own == role))
            .map(|(column, _)| column)
            .collect()
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.columns.iter().position(|column| column.standing == Standing::Used(role))
    }

    pub fn has(&self, role: Role) -> bool {
        self.column(role).is_some()
    }

    pub fn has_any(&self, roles: &[Role]) -> bool {
        roles.iter().any(|&role| self.has(role))
    }

    pub fn is_told(&self, role: Role) -> bool {
        self.columns.iter().any(|column| column.is_told && column.role() == Some(role))
    }

    /// Lists the columns that pass a test.
    pub fn such(&self, test: impl Fn(usize) -> bool) -> Vec<usize> {
        (0..self.columns.len()).filter(|&column| test(column)).collect()
    }

    /// Lists the open columns that pass a test.
    pub fn open(&self, test: impl Fn(usize) -> bool) -> Vec<usize> {
        self.such(|column| self.columns[column].standing == Standing::Open && test(column))
    }

    pub fn stand(&mut self, columns: &[usize], standing: Standing) {
        columns.iter().for_each(|&column| self.columns[column].standing = standing);
    }

    pub fn give(&mut self, column: usize, role: Role, key: &str) {
        (self.columns[column].standing, self.columns[column].key) = (Standing::Used(role), key.into());
    }

    pub fn missing(&self) -> impl Iterator<Item = Role> + '_ {
        self.kind.required().iter().copied().filter(|&role| match role {
            Role::Cost => !self.has_any(&Role::PRICES) && !self.has_any(&[Role::BandBase, Role::TaskCost]),
            Role::Rate | Role::Floor if !self.has_any(&[Role::Rate, Role::Floor]) => !self.has(Role::Pooled),
            _ => !self.has(role),
        })
    }

    /// Adds a column, with a cell for each row.
    pub fn add(&mut self, column: Column, cell: impl Fn(&Row) -> Cell) -> usize {
        let (place, first) = (self.columns.len(), self.first);
        self.sheet.rows[first..].iter_mut().for_each(|row| row.set(place, cell(row), Mark::default()));
        self.columns.push(Column { is_added: true, ..column });
        place
    }

    /// What `#` calls a column. Reshaping does not change it, so an answer keeps its meaning.
    pub fn ordinal(&self, column: usize) -> usize {
        1 + self.places.get(column).copied().unwrap_or(column + self.folded.len())
    }

    /// Whether a name is the column's title or its number, such as `#3`. `edges.X` is only a table of edges' X, and
    /// `Rates!X` only that sheet's.
    pub fn is_called(&self, column: usize, name: &str) -> bool {
        let own = &self.columns[column];
        let is_bare = |name: &str| {
            own.header.text.eq_ignore_ascii_case(name)
                || name.strip_prefix('#').is_some_and(|number| number.parse() == Ok(self.ordinal(column)))
        };
        let is_its_sheet =
            |sheet: &str| self.sheet.answers_to(sheet) || own.source.iter().any(|source| source == sheet);
        is_bare(name)
            || name.strip_prefix(self.kind.name()).and_then(|rest| rest.strip_prefix('.')).is_some_and(is_bare)
            || name.match_indices('!').any(|(at, _)| is_bare(&name[at + 1..]) && is_its_sheet(&name[..at]))
    }

    /// The column with a name, or with each of several joined by `+`.
    pub fn columns_named(&self, names: &str) -> Option<Vec<usize>> {
        let exact = |name: &str| {
            let title = self.columns.iter().position(|column| column.header.text == name.trim());
            title.or_else(|| (0..self.columns.len()).find(|&column| self.is_called(column, name.trim())))
        };
        let bare = names.strip_prefix(self.kind.name()).and_then(|rest| rest.strip_prefix('.')).unwrap_or(names);
        let loose =
            |name: &str| self.columns.iter().position(|column| column.header.answers_to(name) && !name.contains('!'));
        exact(names)
            .map(|column| vec![column])
            .or_else(|| bare.split('+').map(|name| exact(name).or_else(|| loose(name))).collect())
    }

    /// The name that reaches this column alone, or the one that it was looked up from wherever that is used.
    pub fn full_name(&self, column: usize) -> String {
        match self.columns[column].source.first() {
            Some(source) => format!("{source}!{}", self.header(column).text),
            None => format!("{}!{}", self.sheet.short_name(), self.short_name(column)),
        }
    }

    /// The name that is enough among the tables of its kind.
    pub fn own_name(&self, column: usize) -> String {
        if self.is_unlike { self.full_name(column) } else { self.short_name(column) }
    }

    /// What the user can call a column of this table.
    pub fn short_name(&self, column: usize) -> String {
        let title = &self.header(column).text;
        let is_clear =
            !title.is_empty() && !title.contains(['+', '=']) && self.columns_named(title) == Some(vec![column]);
        if is_clear { title.clone() } else { format!("#{}", self.ordinal(column)) }
    }

    /// Gives a name for the column that is unique among all the tables, so that an answer reaches no other column.
    pub fn name_of(&self, column: usize) -> String {
        let name = self.own_name(column);
        if !self.is_unlike && (self.columns[column].is_homonym || name.starts_with('#')) {
            format!("{}.{name}", self.kind.name())
        } else {
            name
        }
    }

    pub fn names_of(&self, columns: &[usize]) -> Vec<String> {
        columns.iter().map(|&column| self.name_of(column)).collect()
    }

    /// Gives the column's cells that are not blank, up to [`CELLS_JUDGED`] of them.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &Cell> + Clone {
        self.rows().iter().map(move |row| row.cell(column)).filter(|cell| !is_blank(cell)).take(CELLS_JUDGED)
    }

    pub fn values(&self, column: usize) -> BTreeSet<String> {
        self.rows().iter().filter(|row| !is_blank(row.cell(column))).map(|row| row.name(column).into_owned()).collect()
    }

    /// Whether any of the column's cells is not blank.
    pub fn is_filled(&self, column: usize) -> bool {
        self.cells(column).next().is_some()
    }

    /// Gives the column's figures, if most of its cells are figures.
    pub fn numbers(&self, column: usize) -> Vec<f64> {
        let number = |cell: &Cell| rough_number(cell).or(is("included", &plain(&cell.text())).then_some(0.0));
        let numbers: Vec<_> = self.cells(column).filter_map(number).collect();
        if 2 * numbers.len() >= self.cells(column).count() { numbers } else { Vec::new() }
    }

    pub fn mostly(&self, column: usize, holds: impl Fn(&Cell) -> bool) -> bool {
        2 * self.cells(column).filter(|cell| holds(cell)).count() > self.cells(column).count()
    }

    pub fn holds_dates(&self, column: usize) -> bool {
        self.mostly(column, |cell| WrittenDate::parse(&cell.text()).is_some())
    }

    /// What the cells of a column say beside their figures.
    pub fn marks(&self, column: usize) -> impl Iterator<Item = Mark> + '_ {
        let is_bare =
            |text: &str| text.starts_with(|c: char| c.is_ascii_digit()) && text.ends_with(|c: char| c.is_ascii_digit());
        self.rows().iter().filter_map(move |row| match row.cell(column) {
            Cell::Empty => None,
            Cell::Number(_) => Some(row.mark(column)),
            Cell::Text(text) if is_bare(text) => Some(row.mark(column)),
            Cell::Text(text) => Some(Written::parse(text)?.mark(row.mark(column))),
        })
    }

    pub fn unit(&self, column: usize, measure: Measure) -> Option<Unit> {
        let in_cells = || self.marks(column).filter_map(|mark| mark.unit).find(|unit| unit.measure == measure);
        let beside = self.column(Role::WeightUnit).filter(|_| measure == Measure::Load);
        self.header(column)
            .unit(measure)
            .or_else(in_cells)
            .or_else(|| self.cells(beside?).find_map(|cell| Unit::named(&cell.text())))
    }

    /// What a column's prices are said to be for.
    pub fn bases(&self, column: usize) -> Vec<Basis> {
        let beside = self.column(Role::Basis).into_iter().flat_map(|basis| self.values(basis));
        let own = self.header(column).basis.into_iter().chain(self.marks(column).filter_map(|mark| mark.basis));
        let mut bases: Vec<_> = own.chain(beside.filter_map(|words| Basis::parse(&words))).collect();
        bases.dedup();
        bases
    }

    pub fn is_percent(&self, column: usize) -> bool {
        self.header(column).percent || self.marks(column).any(|mark| mark.percent.is_some())
    }

    /// Whether no row fills more than one of the columns.
    pub fn take_turns(&self, columns: &[usize]) -> bool {
        self.rows().iter().all(|row| columns.iter().filter(|&&column| !is_blank(row.cell(column))).count() < 2)
    }

    pub fn word(&self, row: &Row, role: Role) -> Option<String> {
        Some(row.name(self.column(role)?).into_owned()).filter(|word| !word.is_empty())
    }

    /// Pairs of rows that agree in some columns.
    pub fn repeats(&self, columns: Vec<usize>) -> impl Iterator<Item = (&Row, &Row)> {
        let mut latest = HashMap::new();
        self.rows().iter().filter_map(move |row| Some((latest.insert(key(row, &columns), row)?, row)))
    }

    /// Gives the columns that identify a lane: its origin, its destination and its provider.
    pub fn lane(&self) -> Vec<usize> {
        self.all(&[Role::From, Role::To, Role::Provider])
    }

    /// Gives the column's title as a planner would know it.
    fn title(&self, column: usize) -> String {
        match self.header(column).text.as_str() {
            "" => self.short_name(column),
            "band_min" | "band_max" if !self.folded.is_empty() => {
                format!("{} … {}", self.folded[0], self.folded[self.folded.len() - 1])
            }
            "price" if !self.folded.is_empty() => "Price".into(),
            title if self.columns.iter().filter(|other| other.header.text == title).count() > 1 => {
                format!("{title} (#{})", self.ordinal(column))
            }
            title => title.into(),
        }
    }

    pub fn titled(&self, columns: &[usize]) -> String {
        listed(columns.iter().map(|&column| self.title(column)))
    }

    /// The role that the column's title names, whether or not the column has it.
    pub fn titled_as(&self, column: usize) -> Option<Role> {
        Some(self.header(column).role(self.kind)?.0)
    }

    /// Whether any column's title has a word of these lists.
    pub fn mentions(&self, keys: &str) -> bool {
        self.columns.iter().any(|column| column.header.mentions(keys))
    }

    /// Describes where the header is, or one title in it, for a message.
    pub fn place(&self, column: Option<usize>) -> Text {
        self.sheet.place_of(
            self.heading.as_ref().map_or(1, |row| row.number),
            column.map(|column| self.header(column).text.as_str()),
        )
    }

    /// Describes where a cell is, or the whole row if no column is given, for a message.
    pub fn cell_place(&self, row: &Row, column: Option<usize>) -> Text {
        self.sheet.place_of(row.number, column.map(|column| self.header(column).text.as_str()))
    }

    /// Shows some columns of some rows, beside the cells that identify those rows. If no rows are given, it shows the
    /// first that have something in those columns.
    pub fn spot(&self, rows: &[&Row], columns: &[usize]) -> Spot {
        use Role::*;
        let only = if let [column] = columns { Some(*column) } else { None };
        let place = rows.first().map_or_else(|| self.place(only), |row| self.cell_place(row, only));
        let numbers = rows.iter().take(CELLS_JUDGED).map(|row| row.number).collect();
        let says = |row: &&Row| columns.iter().any(|&column| !is_blank(row.cell(column)));
        let rows =
            if rows.is_empty() { self.rows().iter().filter(says).take(SAMPLE_ROWS).collect() } else { rows.to_vec() };
        let beside = self.all(&[Id, From, To, Provider, Band, BandMin, BandMax, Cost, UnitRate]);
        let beside = beside.into_iter().filter(|&column| rows.iter().any(|row| !is_blank(row.cell(column))));
        let shown: BTreeSet<_> = beside.chain(columns.iter().copied().take(8)).collect();
        let line = |text: &dyn Fn(usize) -> String| {
            shown.iter().map(|column| (text(*column).chars().take(60).collect(), columns.contains(column))).collect()
        };
        let lines = rows.iter().take(SAMPLE_ROWS).map(|row| line(&|column| row.shown(column)));
        let at = Whereabouts {
            sheet: self.sheet.short_name().into(),
            columns: columns.iter().map(|&column| self.full_name(column)).collect(),
            rows: numbers,
        };
        Spot { place, at, cells: [line(&|column| self.title(column))].into_iter().chain(lines).collect() }
    }

    /// The reply that gives some columns a role.
    pub fn mapping(&self, label: Text, role: Role, columns: &[usize]) -> Reply {
        let names: Vec<_> = columns.iter().map(|&column| self.own_name(column)).collect();
        Reply::new(label, "map", format!("{}.{}={}", self.kind.name(), role.name(), names.join("+")))
    }

    pub fn using(&self, role: Role, column: usize) -> Reply {
        let title = self.titled(&[column]);
        self.mapping(text!("Use {title}", "使用 {title}"), role, &[column])
    }

    pub fn dismissing(&self, columns: &[usize]) -> Reply {
        Reply::each(text!("It does not matter", "与结果无关"), "ignore", self.names_of(columns))
    }

    /// The reply that keeps only the rows with this value in a column.
    pub fn keeping_only(&self, column: usize, value: &str) -> Reply {
        let shown = quoted(value);
        Reply::new(text!("Only {shown}", "只用 {shown}"), "where", format!("{}={value}", self.name_of(column)))
    }

    /// The reply that says which kind of table the sheet is, or how its prices are laid out.
    pub fn calling(&self, label: Text, what: &str) -> Reply {
        Reply::new(label, "table", format!("{}={what}", self.sheet.short_name()))
    }

    pub fn telling(&self, label: Text, column: usize, unit: &str) -> Reply {
        Reply::new(label, "unit", format!("{}={unit}", self.name_of(column)))
    }
}

/// A row's cells in some columns, as one word.
pub fn key(row: &Row, columns: &[usize]) -> String {
    columns.iter().fold(String::new(), |key, &column| key + &row.name(column) + "\0")
}

/// Every value that the tables of one kind have for a role.
pub fn values_of(tables: &[TitledSheet], kind: Kind, role: Role) -> BTreeSet<String> {
    of_kind(tables, kind).filter_map(|table| Some(table.values(table.column(role)?))).flatten().collect()
}

pub fn of_kind(tables: &[TitledSheet], kind: Kind) -> impl Iterator<Item = &TitledSheet> + Clone {
    tables.iter().filter(move |table| table.kind == kind)
}
