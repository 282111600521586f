//! A block that is pasted into one of the editor's tables. Its cells are read as an import reads them.

use super::apply::figures::{Figure, not_a_number};
use super::apply::sizes::require_demand_unit;
use super::cells::dates::WrittenDate;
use super::cells::delimited;
use super::cells::numbers::{DecimalMark, Written};
use super::cells::sheet::{Cell, Row, Sheet};
use super::check::ledger::Ledger;
use super::propose::header::Header;
use super::recipe::answers::Answers;
use super::report::Reading;
use super::roles::{Holds, Kind, Role};
use super::shapes::table::{Column, Standing, TitledSheet};
use super::units::{Basis, Measure, Unit};
use crate::core::limits;
use crate::core::model::tidy;
use crate::core::text::{Text, fault, quoted, text};
use crate::{Problem, Result};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// Columns that say what the figures beside them are in.
const QUALIFIERS: [Role; 4] = [Role::Currency, Role::TimeUnit, Role::WeightUnit, Role::Basis];
const NAMES: [Role; 4] = [Role::Id, Role::From, Role::To, Role::Provider];

/// Columns of a rate card, which only an import makes into tariffs.
const BY_SIZE: [Role; 8] =
    [Role::UnitRate, Role::Minimum, Role::Band, Role::BandMin, Role::BandMax, Role::BandBase, Role::Per, Role::First];

/// Where a block is pasted.
#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "PasteTarget"))]
pub struct Target {
    kind: Kind,
    /// Each field that a header may name, and its title on the page.
    columns: Vec<(String, String)>,
    /// The fields from the cursor rightwards, for a block with no header.
    onward: Vec<String>,
    /// The instance's currency and unit of time, which the block's must agree with.
    units: Vec<String>,
    /// The decimal mark of the user's language.
    locale_decimal: DecimalMark,
    /// The user's answer, once asked.
    #[serde(default)]
    decimal: Option<DecimalMark>,
    /// Whether the first row is known to be a record, or what was typed into one cell.
    #[serde(default)]
    headless: bool,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "PastedValue"))]
#[serde(untagged)]
enum Value {
    Word(String),
    Number(f64),
    Flag(bool),
}

type Fields = Vec<(String, Option<Value>)>;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Pasted {
    /// How far below the cursor each row lands, and its fields. One with no value is blank; `false` is "none".
    #[cfg_attr(target_arch = "wasm32", tsify(type = "[number, [string, PastedValue | undefined][]][]"))]
    rows: Vec<(usize, Fields)>,
    /// Whether a header row chose the columns.
    headed: bool,
    /// The titles of the columns that name no field.
    ignored: Vec<String>,
    notes: Vec<Text>,
    problems: Vec<Problem>,
    /// Whether naming the decimal mark would settle a problem.
    asks_decimal: bool,
}

pub fn read(text: &str, target: &Target) -> Result<Pasted> {
    limits::check_file_size(text.len() as u64)?;
    let sheet = delimited::split("", text, b'\t', usize::MAX)?;
    sheet.check_size()?;
    let answers =
        Answers { decimal: target.decimal, locale_decimal: Some(target.locale_decimal), ..Answers::default() };
    let (mut table, mut ledger) = (target.table(sheet), Ledger::new(&answers));
    target.units.iter().filter_map(|unit| Unit::named(unit)).for_each(|unit| ledger.measures.fix(unit));
    let (tariffs, is_headed) = (take_tariffs(&mut table), table.heading.is_some());
    if is_headed {
        table.drop_non_records(&mut ledger);
    }
    table.survey(&mut ledger);
    table.expect_units(&mut ledger);
    table.note_blanks(&mut ledger);
    let surcharges = table.open(|column| table.has(Role::Cost) && table.header(column).mentions("hints.surcharge"));
    let roles: BTreeSet<_> = table.used().map(|(_, role)| role).filter(|role| *role != Role::Value).collect();
    for (cause, _) in roles.iter().filter_map(|&role| table.rivals(role)).chain(table.more_prices(&surcharges)) {
        let remedy = text!("Copy only the one to use, or their sum.", "请只复制要用的那一列，或它们的和。");
        ledger.problems().push(Problem::new(Text::default(), cause, remedy));
    }
    let mut bases = table.all(&[Role::Cost]).into_iter().flat_map(|column| table.bases(column));
    if table.has_any(&BY_SIZE) || bases.any(|basis| basis != Basis::default()) {
        ledger.report(Text::default(), fault!(
            "These prices go by size or distance.", "这些价格按货量或距离计。";
            "Save them as a file and open that, which makes them tariffs. Or write each under Cost, as 42/t.", "请存为文件后打开，它们将成为运价表；或在“费用”列中写成 42/t。"
        ));
    }
    let mut shares = table.used().filter(|(_, role)| role.holds() == Holds::Shares);
    let in_percent = !is_headed || shares.any(|(column, _)| table.numbers(column).iter().any(|share| *share > 1.0));
    // The editor has fields that an import has not, and they are known by their key alone.
    let field = |column: &Column| if column.role() == Some(Role::Value) { column.key.clone() } else { column.field() };
    let present = table.used().filter(|(_, role)| !QUALIFIERS.contains(role));
    let (present, mut rows): (BTreeMap<_, _>, _) =
        (present.map(|(at, role)| (field(&table.columns[at]), (at, role))).collect(), Vec::new());
    for row in table.rows() {
        if !is_headed && row.cells.len() > table.columns.len() {
            ledger.report(
                place(row, table.columns.len()),
                fault!(
                    "The table has no column this far to the right.", "表格右侧没有这么多列。";
                    "Paste further to the left.", "请粘贴到更靠左的位置。"
                ),
            );
        }
        let values = present.iter().filter(|(_, (column, _))| *column < row.width).map(|(field, &(column, role))| {
            let written = tariffs.get(&row.number).filter(|_| role == Role::Cost).cloned().map(Value::Word);
            (
                field.clone(),
                written.or_else(|| Spot { table: &table, row, role, column }.value(target, in_percent, &mut ledger)),
            )
        });
        // Blank rows keep their places, so that the rest land where they belong.
        rows.push((row.number - 1 - table.heading.as_ref().map_or(0, |heading| heading.number), values.collect()));
    }
    let ignored = table.columns.iter().filter(|column| column.role().is_none() && !column.header.text.is_empty());
    let Reading { report, questions, .. } = ledger.reading;
    let mut flags = questions.iter().flat_map(|question| &question.replies).flat_map(|reply| &reply.answers);
    Ok(Pasted {
        rows,
        headed: is_headed,
        ignored: ignored.map(|column| column.header.text.clone()).collect(),
        asks_decimal: target.decimal.is_none() && flags.any(|(flag, _)| flag == "decimal"),
        notes: report.notes,
        problems: report.problems,
    })
}

fn place(row: &Row, column: usize) -> Text {
    let (row, column) = (row.number, column + 1);
    text!("row {row}, column {column}", "第 {row} 行，第 {column} 列")
}

/// Takes out, by row, each price that is written as the editor writes a tariff. The editor reads those itself.
fn take_tariffs(table: &mut TitledSheet) -> BTreeMap<usize, String> {
    let (column, first) = (table.column(Role::Cost).filter(|_| table.kind == Kind::Edges), table.first);
    let take = |row: &mut Row| {
        let cell = row.cells.get_mut(column?)?;
        let text = cell.text().into_owned();
        let is_tariff =
            text.contains(['/', ';']) && text.contains(|c: char| c.is_ascii_digit()) || text.contains("base ");
        is_tariff.then(|| {
            *cell = Cell::Empty;
            (row.number, text)
        })
    };
    table.sheet.rows.iter_mut().skip(first).filter_map(take).collect()
}

struct Spot<'a> {
    table: &'a TitledSheet,
    row: &'a Row,
    role: Role,
    column: usize,
}

impl Spot<'_> {
    fn figure(&self, ledger: &mut Ledger) -> Figure {
        let (figure, unit) = self.table.sum(self.row, &[self.column], ledger);
        require_demand_unit(unit, place(self.row, self.column), ledger);
        figure
    }

    /// With `in_percent`, a share that has no sign is out of 100, as it is when typed.
    fn value(&self, target: &Target, in_percent: bool, ledger: &mut Ledger) -> Option<Value> {
        let &Self { table, row, role, column } = self;
        let (known, text) = (ledger.problems().len(), row.cell(column).text());
        let written = Written::parse(&text);
        let is_signed = written.is_some_and(|written| written.percent) || table.header(column).percent;
        let value = match role {
            _ if NAMES.contains(&role) => Some(Value::Word(row.name(column).into())),
            // The editor has its own notation for these.
            Role::Departures | Role::Value | Role::PaidTo => (!text.is_empty()).then(|| Value::Word(text.to_string())),
            Role::Ready if written.is_none() || WrittenDate::parse(&text).is_some() => table
                .date(row, role, ledger)
                .map(|(day, time, _)| Value::Word(day.to_datetime(time.unwrap_or_default()).to_string())),
            Role::Pooled if text.is_empty() => None,
            Role::TwoWay | Role::Closed | Role::Pooled => {
                Some(Value::Flag(table.flag(row, role, ledger) == Some(true)))
            }
            _ => match self.figure(ledger) {
                Figure::Is(share) if role.holds() == Holds::Shares && in_percent && !is_signed => {
                    Some(Value::Number(tidy(share / 100.0)))
                }
                Figure::Is(number) => Some(Value::Number(number)),
                Figure::None => Some(Value::Flag(false)),
                Figure::Blank => None,
            },
        };
        let knows =
            |measure| target.units.iter().filter_map(|unit| Unit::named(unit)).any(|unit| unit.measure == measure);
        if ledger.problems().len() == known
            && matches!(value, Some(Value::Number(_)))
            && written
                .and_then(|written| written.unit)
                .is_some_and(|unit| unit.measure != Measure::Money && !knows(unit.measure))
        {
            let text = quoted(&text);
            ledger.report(place(row, column), fault!(
                "{text} has a unit, but the instance has none to convert it to.", "{text} 带有单位，但算例没有可供换算的单位。";
                "Enter the number alone, or set the unit under About this instance.", "请只输入数字，或在“算例信息”中设置单位。"
            ));
        }
        // A block may have no header to point to, and the commonest slip is to paste it a column off.
        for problem in &mut ledger.problems()[known..] {
            let (cell, title) = (row.cell(column).text(), &table.header(column).text);
            problem.place = place(row, column);
            if problem.cause == not_a_number(&cell, role).0 {
                let cell = quoted(&cell);
                problem.cause = text!("{cell} cannot be read as {title}.", "{cell} 无法作为{title}读取。");
            }
        }
        value
    }
}

impl Target {
    /// Names the block's columns by its header if it has one, and otherwise by where the cursor is.
    fn table(&self, sheet: Sheet) -> TitledSheet {
        let mut table = TitledSheet::new(sheet, self.kind);
        if self.headless || !self.take_header(&mut table) {
            let title =
                |field: &String| self.columns.iter().find(|(known, _)| known == field).map_or("", |(_, title)| title);
            table.columns = self.onward.iter().map(|field| Column::new(Header::titled(title(field)))).collect();
            (table.heading, table.first) = (None, 0);
            self.onward.iter().enumerate().for_each(|(column, field)| give(&mut table, column, field));
        }
        table
    }

    /// Returns whether the first row is a header.
    fn take_header(&self, table: &mut TitledSheet) -> bool {
        if table.sheet.rows.is_empty() {
            return false;
        }
        table.head(0);
        table.assign(self.kind, &Answers::default());
        let by_title: BTreeMap<_, _> = self.columns.iter().map(|(field, title)| (title.as_str(), field)).collect();
        for at in 0..table.columns.len() {
            let column = &table.columns[at];
            let is_known = column.role().is_some_and(|role| QUALIFIERS.contains(&role) || BY_SIZE.contains(&role));
            match by_title.get(column.header.text.as_str()) {
                Some(field) => give(table, at, field),
                None if is_known || self.columns.iter().any(|(known, _)| *known == column.field()) => {}
                None => table.stand(&[at], Standing::Open),
            }
        }
        let cursor = self.onward.first().and_then(|field| Role::parse(field)).map(|(role, _)| role);
        let is_header = match (&table.columns[..], table.rows().is_empty()) {
            // One word above a column of names may be a name itself, unless it is the title of that very column.
            ([column], false) => column.role().is_some_and(|role| match NAMES.contains(&role) {
                true => cursor == Some(role),
                false => {
                    by_title.contains_key(column.header.text.as_str())
                        || !cursor.is_some_and(|own| NAMES.contains(&own))
                }
            }),
            _ => table.used().count() > 1,
        };
        is_header && table.columns.iter().all(|column| Written::parse(&column.header.text).is_none())
    }
}

fn give(table: &mut TitledSheet, column: usize, field: &str) {
    let (role, key) = Role::parse(field).unwrap_or((Role::Value, field));
    table.give(column, role, key);
}
