//! A block that is pasted into one of the editor's tables. Its cells are read as an import reads them.

use super::cells::dates::WrittenDate;
use super::cells::delimited;
use super::cells::numbers::Written;
use super::cells::sheet::{Cell, Row, Sheet};
use super::meaning::findings::Findings;
use super::meaning::header::Header;
use super::meaning::layout::Layout;
use super::meaning::rows::{Figure, Table, not_a_number};
use super::units::{Basis, Measure, Unit};
use super::words::has;
use super::{Answers, Choices, DecimalMark, Kind};
use crate::core::limits;
use crate::core::model::tidy;
use crate::core::text::{Text, quoted, text};
use crate::{Problem, Result};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Columns that say what the figures beside them are in.
const QUALIFIERS: &str = "currency time_unit weight_unit basis";

/// Columns of a rate card, which only an import makes into tariffs.
const BY_SIZE: &str = "unit_rate minimum band band_min band_max band_base per";
const SHARES: &str = "rate floor discount_rate discount_floor";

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
    habit: DecimalMark,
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

#[derive(Default, Serialize)]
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
    let mut sheet = delimited::split("", text, b'\t', usize::MAX)?;
    sheet.check_size()?;
    let tariffs = take_tariffs(&mut sheet, target);
    let layout = target.layout(&sheet);
    let mut answers = Answers::from(Choices { decimal: target.decimal, ..Choices::default() });
    answers.habit = Some(target.habit);
    let mut findings = Findings::new(&answers);
    target.units.iter().filter_map(|unit| Unit::named(unit)).for_each(|unit| findings.measures.fix(unit));
    let table = Table::new(&layout, &mut findings);
    let surcharges: Vec<_> = layout
        .spare()
        .filter(|&column| layout.has("cost") && layout.headers[column].mentions("hints.surcharge"))
        .collect();
    for (cause, _) in
        table.columns.keys().filter_map(|field| layout.rivals(field)).chain(layout.more_prices(&surcharges))
    {
        let remedy = text!("Copy only the one to use, or their sum.", "请只复制要用的那一列，或它们的和。");
        findings.import.problems.push(Problem::new(Text::default(), cause, remedy));
    }
    if BY_SIZE.split(' ').any(|field| layout.has(field))
        || layout
            .columns("cost")
            .into_iter()
            .flat_map(|column| layout.bases(column))
            .any(|basis| basis != Basis::default())
    {
        findings.report(
            Text::default(),
            text!("These prices go by size or distance.", "这些价格按货量或距离计。"),
            text!(
                "Save them as a file and open that, which makes them tariffs. Or write each under Cost, as 42/t.",
                "请存为文件后打开，它们将成为运价表；或在“费用”列中写成 42/t。"
            ),
        );
    }
    let mut pasted = Pasted { headed: layout.header_row.is_some(), ..Pasted::default() };
    let in_percent = !pasted.headed
        || SHARES
            .split(' ')
            .flat_map(|field| layout.columns(field))
            .any(|column| layout.numbers(column).iter().any(|share| *share > 1.0));
    let records = if layout.header_row.is_some() { table.records(&mut findings) } else { layout.rows.iter().collect() };
    for row in records {
        if layout.header_row.is_none() && row.cells.len() > layout.fields.len() {
            findings.report(
                place(row, layout.fields.len()),
                text!("The table has no column this far to the right.", "表格右侧没有这么多列。"),
                text!("Paste further to the left.", "请粘贴到更靠左的位置。"),
            );
        }
        let present = table.columns.iter().filter(|(field, columns)| columns[0] < row.width && !has(QUALIFIERS, field));
        let values = present.map(|(field, columns)| {
            let written = tariffs.get(&row.number).filter(|_| *field == "cost").cloned().map(Value::Word);
            let cell = Spot { table: &table, row, field, column: columns[0] };
            (field.to_string(), written.or_else(|| cell.value(target, in_percent, &mut findings)))
        });
        // Blank rows keep their places, so that the rest land where they belong.
        pasted.rows.push((row.number - 1 - layout.header_row.map_or(0, |header| header.number), values.collect()));
    }
    pasted.ignored = layout.ignored().map(|header| header.text.clone()).collect();
    let Findings { import, questions, .. } = findings;
    let mut flags = questions.iter().flat_map(|question| &question.replies).flat_map(|reply| &reply.answers);
    pasted.asks_decimal = target.decimal.is_none() && flags.any(|(flag, _)| flag == "decimal");
    Ok(Pasted { notes: import.notes, problems: import.problems, ..pasted })
}

fn place(row: &Row, column: usize) -> Text {
    let (row, column) = (row.number, column + 1);
    text!("row {row}, column {column}", "第 {row} 行，第 {column} 列")
}

/// By row: each price that is written as the editor writes a tariff. Those cells are emptied, and the editor reads them.
fn take_tariffs(sheet: &mut Sheet, target: &Target) -> BTreeMap<usize, String> {
    let layout = target.layout(sheet);
    let (column, first) =
        (layout.column("cost").filter(|_| target.kind == Kind::Edges), usize::from(layout.header_row.is_some()));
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
    sheet.rows.iter_mut().skip(first).filter_map(take).collect()
}

struct Spot<'a> {
    table: &'a Table<'a>,
    row: &'a Row,
    field: &'a str,
    column: usize,
}

impl Spot<'_> {
    /// With `in_percent`, a share that has no sign is out of 100, as it is when typed.
    fn value(&self, target: &Target, in_percent: bool, findings: &mut Findings) -> Option<Value> {
        let &Self { table, row, field, column } = self;
        let (known, text) = (findings.import.problems.len(), row.cell(column).text());
        let written = Written::parse(&text);
        let is_signed = written.is_some_and(|written| written.percent) || table.layout.headers[column].percent;
        let value = match field {
            _ if has("id from to provider", field) => Some(Value::Word(table.word(row, field).unwrap_or_default())),
            // The editor has its own notation for these.
            _ if has("departures sizes needs chargeable meets", field) => table.word(row, field).map(Value::Word),
            "ready" if written.is_none() || WrittenDate::parse(&text).is_some() => table
                .date(row, field, findings)
                .map(|(day, time)| Value::Word(day.to_datetime(time.unwrap_or_default()).to_string())),
            "pooled" if text.is_empty() => None,
            "two_way" | "closed" | "pooled" => Some(Value::Flag(table.flag(row, field, findings))),
            _ => match table.figure(row, field, findings) {
                Figure::Is(share) if has(SHARES, field) && in_percent && !is_signed => {
                    Some(Value::Number(tidy(share / 100.0)))
                }
                Figure::Is(number) => Some(Value::Number(number)),
                Figure::None => Some(Value::Flag(false)),
                Figure::Blank => None,
            },
        };
        let knows =
            |measure| target.units.iter().filter_map(|unit| Unit::named(unit)).any(|unit| unit.measure == measure);
        if findings.import.problems.len() == known
            && matches!(value, Some(Value::Number(_)))
            && written
                .and_then(|written| written.unit)
                .is_some_and(|unit| unit.measure != Measure::Money && !knows(unit.measure))
        {
            let text = quoted(&text);
            findings.report(
                place(row, column),
                text!(
                    "{text} has a unit, but the instance has none to convert it to.",
                    "{text} 带有单位，但算例没有可供换算的单位。"
                ),
                text!(
                    "Enter the number alone, or set the unit under About this instance.",
                    "请只输入数字，或在“算例信息”中设置单位。"
                ),
            );
        }
        // A block may have no header to point to, and the commonest slip is to paste it a column off.
        for problem in &mut findings.import.problems[known..] {
            let (cell, title) = (row.cell(column).text(), &table.layout.headers[column].text);
            problem.place = place(row, column);
            if problem.cause == not_a_number(&cell, field).0 {
                let cell = quoted(&cell);
                problem.cause = text!("{cell} cannot be read as {title}.", "{cell} 无法作为{title}读取。");
            }
        }
        value
    }
}

impl Target {
    fn layout<'a>(&self, sheet: &'a Sheet) -> Layout<'a> {
        self.by_header(sheet).filter(|_| !self.headless).unwrap_or_else(|| self.by_position(sheet))
    }

    fn by_header<'a>(&self, sheet: &'a Sheet) -> Option<Layout<'a>> {
        let mut layout = Layout::headed(sheet, self.kind)?;
        let by_title: BTreeMap<_, _> = self.columns.iter().map(|(field, title)| (title, field)).collect();
        for (header, field) in layout.headers.iter().zip(&mut layout.fields) {
            let named = field.take().filter(|field| {
                has(QUALIFIERS, field) || has(BY_SIZE, field) || self.columns.iter().any(|(known, _)| known == field)
            });
            *field = by_title.get(&header.text).map(|field| field.to_string()).or(named);
        }
        let has_number = layout.headers.iter().any(|header| Written::parse(&header.text).is_some());
        let is_header = match &layout.fields[..] {
            // One word above a column of names may be a name itself, unless it is the title of that very column.
            [Some(field)] if has("id from to provider", field) => {
                sheet.rows.len() > 1 && self.onward.first() == Some(field)
            }
            [Some(_)] => {
                sheet.rows.len() > 1
                    && (by_title.contains_key(&layout.headers[0].text)
                        || !self.onward.first().is_some_and(|own| has("id from to provider", own)))
            }
            fields => fields.iter().flatten().count() > 1,
        };
        (is_header && !has_number).then_some(layout)
    }

    fn by_position<'a>(&self, sheet: &'a Sheet) -> Layout<'a> {
        let title =
            |field: &String| self.columns.iter().find(|(known, _)| known == field).map_or("", |(_, title)| title);
        let headers = self.onward.iter().map(|field| Header::titled(title(field))).collect();
        Layout { fields: self.onward.iter().cloned().map(Some).collect(), ..Layout::bare(sheet, self.kind, headers) }
    }
}
