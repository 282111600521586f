//! Reads the fields of one table's rows, and reports what cannot be read by file, row and column.

use super::Import;
use super::layout::Layout;
use super::numbers::{DecimalMark, Evidence, Written};
use super::sheet::{Cell, Row};
use super::units::{Measure, Unit};
use super::vocabulary::{Kind, has, means_no_limit, means_none, plain, yes_or_no};
use crate::Problem;
use crate::error::MOST_PROBLEMS;
use crate::text::{Text, figure, quoted, text};
use std::collections::{BTreeMap, HashSet};

const SHARES: &str = "rate floor discount_rate discount_floor";
const WORDS: &str = "id from to provider two_way closed pooled setting value";

/// What a row says of one figure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Figure {
    Blank,
    /// A word such as "n/a".
    None,
    Is(f64),
}

impl Figure {
    pub fn number(self) -> Option<f64> {
        if let Self::Is(number) = self { Some(number) } else { None }
    }
}

/// What the readers of all the tables share.
pub(super) struct Findings<'a> {
    pub import: &'a mut Import,
    pub decimal: Option<DecimalMark>,
    /// Where the user writes decimals with a comma, 1.200 does not go without saying.
    habit: DecimalMark,
    /// From the numbers of every table.
    pub evidence: Evidence,
    /// The first unit of each measure, and where it was seen.
    pub units: Vec<(Unit, Text)>,
    /// The places already reported, so that a fault's consequences are not reported too.
    pub faulty: HashSet<String>,
}

impl<'a> Findings<'a> {
    pub fn new(import: &'a mut Import, decimal: Option<DecimalMark>, habit: DecimalMark) -> Self {
        Self { import, decimal, habit, evidence: Evidence::default(), units: Vec::new(), faulty: HashSet::new() }
    }

    pub fn report(&mut self, place: Text, cause: Text, remedy: Text) {
        if self.import.problems.len() < MOST_PROBLEMS && self.faulty.insert(place.en.clone()) {
            self.import.problems.push(Problem::new(place, cause, remedy));
        }
    }

    pub fn note(&mut self, note: Text) {
        if self.import.notes.len() < MOST_PROBLEMS && !self.import.notes.contains(&note) {
            self.import.notes.push(note);
        }
    }

    fn see(&mut self, unit: Unit, place: impl FnOnce() -> Text) {
        match self.units.iter().find(|(seen, _)| seen.measure == unit.measure).cloned() {
            None => self.units.push((unit, place())),
            Some((seen, elsewhere)) if !seen.agrees_with(unit) => {
                let (here, there) = (unit.symbol, seen.symbol);
                let cause = text!(
                    "This is in {here}, but {elsewhere} is in {there}.",
                    "此处单位为 {here}，而 {elsewhere} 为 {there}。",
                    elsewhere = elsewhere
                );
                self.report(place(), cause, text!("Convert them to one unit.", "请换算成同一单位。"));
            }
            Some(_) => {}
        }
    }
}

pub(super) struct Table<'a> {
    pub layout: &'a Layout<'a>,
    pub columns: BTreeMap<&'a str, Vec<usize>>,
    /// By column.
    evidence: Vec<Evidence>,
    /// Whether a share under a title such as "Rate (%)" is counted out of 100.
    out_of_100: bool,
}

impl<'a> Table<'a> {
    pub fn new(layout: &'a Layout<'a>, findings: &mut Findings) -> Self {
        let mut table = Self {
            layout,
            columns: BTreeMap::new(),
            evidence: vec![Evidence::default(); layout.fields.len()],
            out_of_100: false,
        };
        for (column, field) in
            layout.fields.iter().enumerate().filter_map(|(column, field)| Some((column, field.as_deref()?)))
        {
            let (header, cells) = (&layout.headers[column], || layout.rows.iter().map(move |row| row.cell(column)));
            table.columns.entry(field).or_default().push(column);
            if !has(WORDS, field) {
                table.evidence[column] = Evidence::of(cells());
                findings.evidence = findings.evidence.and(table.evidence[column]);
            }
            if has(SHARES, field) && header.percent {
                let bare = cells().filter_map(|cell| Written::parse(&cell.text())).filter(|written| !written.percent);
                table.out_of_100 |=
                    bare.filter_map(|written| written.value(Some(DecimalMark::Point))).any(|share| share > 1.0);
            }
            let place = || layout.sheet.place_of(layout.header_row.map_or(1, |row| row.number), Some(&header.text));
            if let Some(unit) = Measure::of(field).and_then(|measure| header.unit(measure)) {
                findings.see(unit, place);
            }
            if header.percent && Measure::of(field).is_some() {
                let cause = text!("This column holds percentages, not amounts.", "该列是百分比，不是数量。");
                findings.report(
                    place(),
                    cause,
                    text!("Work out the amounts in a column of their own.", "请另用一列算出具体数额。"),
                );
            }
            let blank = layout.rows.iter().find(|row| *row.cell(column) == Cell::Empty);
            let meaning = match field {
                "time" if !table.has_figures_by_task() => Some(text!("no time at all", "不耗时")),
                "demand" => Some(text!("no demand", "需求量为 0")),
                _ => None,
            };
            if let Some((row, meaning)) =
                blank.zip(meaning).filter(|_| layout.kind != Kind::Nodes && cells().any(|cell| *cell != Cell::Empty))
            {
                let place = layout.sheet.place_of(row.number, Some(&header.text));
                findings.note(text!(
                    "{place}: a blank in this column means {meaning}.",
                    "{place}：该列的空白表示{meaning}。",
                    place = place,
                    meaning = meaning
                ));
            }
            if field.starts_with("cost") && header.unit(Measure::Load).is_some() {
                findings.note(text!(
                    "{place} was read as the price for a whole task; it was not multiplied by the demand.",
                    "{place} 按整个任务的价格读取，未乘以需求量。",
                    place = place()
                ));
            }
        }
        table.check_currency_column(findings);
        table
    }

    fn has_figures_by_task(&self) -> bool {
        self.layout.fields.iter().flatten().any(|field| field.starts_with("time:"))
    }

    /// Such a column is not imported, but prices cannot be compared unless it says one thing.
    fn check_currency_column(&self, findings: &mut Findings) {
        let Layout { sheet, headers, rows, .. } = self.layout;
        let Some(column) = headers.iter().position(|header| header.is_among("currency ccy 货币 币种")) else {
            return;
        };
        let named = rows
            .iter()
            .map(|row| (row, row.cell(column).text()))
            .filter(|(_, name)| !name.is_empty() && *name != headers[column].text);
        let mut named = named.filter(|_| self.columns.keys().any(|field| field.starts_with("cost")));
        let identity = |name: &str| Unit::named(name).map_or(name.to_lowercase(), |unit| unit.symbol.into());
        let Some((_, first)) = named.next() else { return };
        if let Some((row, other)) = named.find(|(_, name)| identity(name) != identity(&first)) {
            let (first, other) = (quoted(&first), quoted(&other));
            let cause = text!(
                "This price is in {other}, but others are in {first}.",
                "该价格的货币是 {other}，而其他是 {first}。"
            );
            findings.report(
                sheet.place_of(row.number, Some(&headers[column].text)),
                cause,
                text!("Convert them to one currency.", "请换算成同一货币。"),
            );
        }
    }

    /// The rows that hold records: not a repeated header, a total or a footnote.
    pub fn records(&self, findings: &mut Findings) -> Vec<&'a Row> {
        let (sheet, header) = (self.layout.sheet, self.layout.header_row);
        let is_record = |row: &&Row| {
            let mut filled = row.cells.iter().filter(|cell| **cell != Cell::Empty).map(Cell::text);
            let (first, alone) = (filled.next().unwrap_or_default(), filled.next().is_none());
            let lacks_ends =
                self.columns.contains_key("to") && (self.word(row, "from").is_none() || self.word(row, "to").is_none());
            let is_total =
                lacks_ends && has("total totals sum subtotal grandtotal average 合计 总计 小计", &plain(&first));
            let is_remark = alone
                && self.columns.len() > 2
                && (lacks_ends || first.starts_with("# "))
                && (first.starts_with(['#', '*', '注']) || first.split(' ').count() > 2);
            if is_total || is_remark || header.is_some_and(|header| header.cells == row.cells) {
                findings.note(text!(
                    "{place} is not a record and was skipped.",
                    "{place} 不是数据，已跳过。",
                    place = sheet.place_of(row.number, None)
                ));
                return false;
            }
            if sheet.delimiter.is_some() && header.is_some_and(|header| row.cells.len() > header.width) {
                findings.report(
                    sheet.place_of(row.number, None),
                    text!("The row has more cells than the header.", "该行的单元格比表头多。"),
                    text!(
                        "Put quotes around any name or number with a delimiter in it.",
                        "含有分隔符的名称或数字请加上引号。"
                    ),
                );
                return false;
            }
            true
        };
        self.layout.rows.iter().filter(is_record).collect()
    }

    /// The cell of a field such as `cost:glass` or `discount.rate`, or the row if there is none.
    pub fn place(&self, row: &Row, field: &str) -> Text {
        let spellings = [
            field,
            &field.replace('.', "_"),
            field.trim_start_matches("discount."),
            field.trim_end_matches(":*"),
            if field == "id" { "provider" } else { "" },
        ];
        let column = spellings.iter().find_map(|field| self.columns.get(field)).map(|columns| columns[0]);
        self.layout.sheet.place_of(row.number, column.map(|column| self.layout.headers[column].text.as_str()))
    }

    pub fn word(&self, row: &Row, field: &str) -> Option<String> {
        Some(row.cell(self.columns.get(field)?[0]).text().into_owned()).filter(|word| !word.is_empty())
    }

    pub fn required_word(&self, row: &Row, field: &str, findings: &mut Findings) -> String {
        self.word(row, field).unwrap_or_else(|| {
            findings.report(
                self.place(row, field),
                text!("The cell is empty.", "单元格为空。"),
                text!("Enter a name.", "请填写名称。"),
            );
            String::new()
        })
    }

    pub fn flag(&self, row: &Row, field: &str, findings: &mut Findings) -> bool {
        let word = self.word(row, field).unwrap_or_default();
        yes_or_no(&word).unwrap_or_else(|| {
            let word = quoted(&word);
            findings.report(
                self.place(row, field),
                text!("{word} is neither yes nor no.", "{word} 既不是“是”也不是“否”。"),
                text!("Enter yes or no.", "请填写“是”或“否”。"),
            );
            false
        })
    }

    /// The sum of the field's columns.
    pub fn figure(&self, row: &Row, field: &str, findings: &mut Findings) -> Figure {
        let columns = self.columns.get(field).map_or(&[][..], Vec::as_slice);
        let (mut sum, mut lacking) = (Figure::Blank, None);
        for &column in columns {
            let (part, header) = (self.cell(row, field, column, findings), &self.layout.headers[column]);
            // A surcharge may be left blank, but not the price that it is added to.
            if columns.len() > 1
                && part.number().is_none()
                && header.field(self.layout.kind).is_some_and(|(own, sure)| sure && own == field)
            {
                lacking = Some((part, header));
            }
            sum = match (sum, part) {
                (Figure::Is(sum), Figure::Is(part)) => Figure::Is(crate::model::tidy(sum + part)),
                (Figure::Is(_), _) | (_, Figure::Blank) => sum,
                _ => part,
            };
        }
        match (sum, lacking) {
            (Figure::Is(_), Some((Figure::None, _))) => return Figure::None,
            (Figure::Is(_), Some((_, header))) => findings.report(
                self.layout.sheet.place_of(row.number, Some(&header.text)),
                text!(
                    "The cell is empty, though another that is added to it is not.",
                    "单元格为空，但与它相加的单元格有数值。"
                ),
                text!("Enter a number, or 0.", "请输入数字或 0。"),
            ),
            _ => {}
        }
        sum
    }

    /// A cell that cannot be read is reported, and counts as 0 so that reading can go on.
    fn cell(&self, row: &Row, field: &str, column: usize, findings: &mut Findings) -> Figure {
        let (sheet, header) = (self.layout.sheet, &self.layout.headers[column]);
        let place = || sheet.place_of(row.number, Some(&header.text));
        let read = match row.cell(column) {
            Cell::Empty => return Figure::Blank,
            Cell::Number(number) => Ok((*number, false)),
            Cell::Text(text) => match Written::parse(text) {
                Some(written) => self.value(text, written, field, column, findings, place),
                None if means_none(text) => return Figure::None,
                None if means_no_limit(text) && has("capacity deadline reputation min_reputation", field) => {
                    return Figure::Blank;
                }
                None => Err(not_a_number(text, field)),
            },
        };
        let scaled = read.and_then(|(number, marked)| match header.percent && !marked && has(SHARES, field) {
            true if self.out_of_100 => Ok(crate::model::tidy(number / 100.0)),
            // A spreadsheet stores 30% as 0.3, but in text that might mean 0.3%.
            true if number != 0.0 && sheet.delimiter.is_some() => {
                let (small, large) = (figure(number), figure(100.0 * number));
                Err((
                    text!("{small} could mean {small}% or {large}%.", "{small} 可能是 {small}% 或 {large}%。"),
                    text!("Write it with a % sign.", "请带上 % 号。"),
                ))
            }
            _ => Ok(number),
        });
        Figure::Is(scaled.unwrap_or_else(|(cause, remedy)| {
            findings.report(place(), cause, remedy);
            0.0
        }))
    }

    /// The number, and whether it had a % sign; or a cause and a remedy.
    fn value(
        &self,
        text: &str,
        written: Written,
        field: &str,
        column: usize,
        findings: &mut Findings,
        place: impl Fn() -> Text,
    ) -> Result<(f64, bool), (Text, Text)> {
        let measure = Measure::of(field);
        if written.unit.is_some_and(|unit| Some(unit.measure) != measure) || (written.percent && measure.is_some()) {
            return Err(not_a_number(text, field));
        }
        written.unit.into_iter().for_each(|unit| findings.see(unit, &place));
        if let Some(number) = written.value(None) {
            return Ok((number, written.percent));
        }
        // The nearest numbers that show their mark decide: the column's, the table's, then all the tables'.
        let (sheet, in_table) =
            (self.layout.sheet, self.evidence.iter().copied().fold(Evidence::default(), Evidence::and));
        let continental = findings.habit == DecimalMark::Comma && sheet.delimiter != Some(b',');
        let usual = written.usual_mark(if continental { Some(b';') } else { sheet.delimiter });
        let shown = [self.evidence[column], in_table].into_iter().find(|evidence| !evidence.is_empty());
        let mark = findings.decimal.or(shown.map_or(usual.or(findings.evidence.mark()), Evidence::mark));
        let [small, large] = [DecimalMark::Point, DecimalMark::Comma]
            .map(|mark| written.value(Some(mark)).map(figure).unwrap_or_default());
        let (is_plain, text) = (mark == Some(DecimalMark::Point) && !text.contains(','), quoted(text));
        findings.import.decimal_matters |= !is_plain || findings.decimal.is_some();
        let Some(number) = written.value(mark) else {
            return Err((
                text!(
                    "{text} is ambiguous: it could be {small} or {large}.",
                    "{text} 有歧义：可能是 {small} 或 {large}。"
                ),
                text!(
                    "Say which is the decimal mark (--decimal point or --decimal comma).",
                    "请指明小数点符号（--decimal point 或 --decimal comma）。"
                ),
            ));
        };
        if shown.is_none() && findings.decimal.is_none() && !is_plain {
            let sample = if mark == Some(DecimalMark::Point) { "1,234" } else { "1.234" };
            findings.note(text!(
                "{place}: numbers such as {sample} were read as 1234.",
                "{place}：{sample} 这类数字按 1234 读取。",
                place = sheet.place()
            ));
        }
        Ok((number, written.percent))
    }
}

pub(super) fn not_a_number(text: &str, field: &str) -> (Text, Text) {
    let remedy = match Measure::of(field) {
        Some(Measure::Money) => text!("Enter the price for one task, such as 12.", "请输入一个任务的价格，例如 12。"),
        Some(Measure::Time) => text!("Enter a length of time as a number, such as 36.", "请用数字表示时长，例如 36。"),
        _ if has(SHARES, field) => text!("Enter a share, such as 0.3 or 30%.", "请输入比例，例如 0.3 或 30%。"),
        _ => text!("Enter one such as 12.", "请输入数字，例如 12。"),
    };
    let text = quoted(text);
    (text!("{text} is not a number.", "{text} 不是数字。"), remedy)
}
