//! Reads the fields of one table's rows, and reports what cannot be read by file, row and column.

use super::calendar::DATE_FIELDS;
use super::findings::Findings;
use super::layout::Layout;
use crate::core::format::tables::cells::mark::Mark;
use crate::core::format::tables::cells::numbers::{Evidence, Written};
use crate::core::format::tables::cells::sheet::{Cell, Row};
use crate::core::format::tables::units::{Measure, Unit};
use crate::core::format::tables::words::{Certainty, has, is, means_no_limit, means_none, yes_or_no};
use crate::core::format::tables::{DecimalMark, Kind, Reply};
use crate::core::model::tidy;
use crate::core::text::{Text, figure, quoted, text};
use std::collections::BTreeMap;

const SHARES: &str = "rate floor discount_rate discount_floor";

/// What a row says of one figure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Figure {
    Blank,
    /// A word such as "n/a".
    None,
    Is(f64),
}

impl Figure {
    pub fn number(self) -> Option<f64> {
        if let Self::Is(number) = self { Some(number) } else { None }
    }

    pub fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Is(sum), Self::Is(part)) => Self::Is(tidy(sum + part)),
            (Self::Is(_), _) | (_, Self::Blank) => self,
            _ => other,
        }
    }
}

pub struct Table<'a> {
    pub layout: &'a Layout<'a>,
    pub columns: BTreeMap<&'a str, Vec<usize>>,
    /// By column: which decimal mark it shows, and whether its bare figures under a title with % are out of 100.
    evidence: Vec<Evidence>,
    out_of_100: Vec<bool>,
}

impl<'a> Table<'a> {
    pub fn new(layout: &'a Layout<'a>, findings: &mut Findings) -> Self {
        let width = layout.fields.len();
        let mut table = Self {
            layout,
            columns: BTreeMap::new(),
            evidence: vec![Evidence::default(); width],
            out_of_100: vec![false; width],
        };
        layout.used().for_each(|(column, field)| table.columns.entry(field).or_default().push(column));
        for (column, field) in layout.used() {
            let cells = || layout.rows.iter().map(move |row| row.cell(column));
            if has(DATE_FIELDS, field) {
                findings.calendar.see(cells());
            } else if !is("wordy", field) {
                table.evidence[column] = Evidence::of(cells());
                findings.evidence = findings.evidence.and(table.evidence[column]);
            }
            if layout.headers[column].percent {
                let bare = layout.rows.iter().filter(|row| row.mark(column).percent.is_none());
                let bare =
                    bare.filter_map(|row| Written::parse(&row.cell(column).text())).filter(|written| !written.percent);
                table.out_of_100[column] =
                    bare.filter_map(|written| written.value(Some(DecimalMark::Point))).any(|share| share > 1.0);
            }
            table.expect_units(column, field, findings);
            table.note_blanks(column, field, findings);
        }
        // A rate of 1 beside a floor of 60 is 1%.
        let shares: Vec<_> = layout.used().filter(|(_, field)| has(SHARES, field)).map(|(column, _)| column).collect();
        let any = shares.iter().any(|&column| table.out_of_100[column]);
        shares.into_iter().for_each(|column| table.out_of_100[column] = any);
        table
    }

    fn expect_units(&self, column: usize, field: &str, findings: &mut Findings) {
        let (layout, Some(measure)) = (self.layout, Measure::of(field)) else { return };
        let mut expect = |unit: Unit| findings.measures.expect(unit, || layout.place(Some(column)));
        if measure == Measure::Money {
            return layout
                .bases(column)
                .filter_map(|basis| basis.load_unit())
                .filter(|unit| !unit.is_vehicle())
                .for_each(expect);
        }
        layout.headers[column].unit(measure).into_iter().for_each(&mut expect);
        for row in layout.rows.iter().filter(|row| *row.cell(column) != Cell::Empty) {
            let text = Some(row.cell(column).text()).filter(|text| text.contains(char::is_alphabetic));
            let own = text.and_then(|text| Written::parse(&text)?.unit).or(row.mark(column).unit);
            let beside = || Unit::named(&self.word(row, unit_column(measure))?);
            own.or_else(beside).filter(|unit| unit.measure == measure).into_iter().for_each(&mut expect);
        }
    }

    fn note_blanks(&self, column: usize, field: &str, findings: &mut Findings) {
        let layout = self.layout;
        let meaning = match field {
            "time" if !self.columns.keys().any(|field| field.starts_with("time:")) => text!("no time at all", "不耗时"),
            "demand" => text!("no demand", "需求量为 0"),
            _ => return,
        };
        let has_any = layout.kind != Kind::Nodes && layout.rows.iter().any(|row| *row.cell(column) != Cell::Empty);
        let blank =
            layout.rows.iter().find(|row| *row.cell(column) == Cell::Empty || means_none(&row.cell(column).text()));
        if let Some(row) = blank.filter(|_| has_any) {
            let what = match row.cell(column) {
                Cell::Empty => text!("a blank", "空白"),
                word => Text::verbatim(quoted(&word.text())),
            };
            let note = text!(
                "{what} in this column means {meaning}.",
                "该列的{what}表示{meaning}。",
                what = what,
                meaning = meaning
            );
            findings.note_at(self.cell_place(row, column), note);
        }
    }

    pub fn cell_place(&self, row: &Row, column: usize) -> Text {
        self.layout.sheet.place_of(row.number, Some(&self.layout.headers[column].text))
    }

    /// The cell of a field such as `cost:glass` or `discount.rate`, or the row if there is none.
    pub fn place(&self, row: &Row, field: &str) -> Text {
        let spellings = [
            field,
            &field.replace('.', "_"),
            field.trim_start_matches("discount."),
            field.trim_end_matches(":*"),
            match field {
                "id" => "provider",
                "cost" => "unit_rate",
                "deadline" => "due",
                _ => "",
            },
        ];
        match spellings.iter().find_map(|field| self.columns.get(field)) {
            Some(columns) => self.cell_place(row, columns[0]),
            None => self.layout.sheet.place_of(row.number, None),
        }
    }

    pub fn word(&self, row: &Row, field: &str) -> Option<String> {
        Some(row.name(self.columns.get(field)?[0]).into_owned()).filter(|word| !word.is_empty())
    }

    /// A word that must not be what a spreadsheet shows when it has failed.
    pub fn name(&self, row: &Row, field: &str, findings: &mut Findings) -> Option<String> {
        let name = self.word(row, field)?;
        if row.mark(self.columns[field][0]).is_broken
            || (!findings.exported && name.starts_with('#') && is("errors", &name))
        {
            let shown = quoted(&name);
            findings.report(
                self.place(row, field),
                text!(
                    "{shown} is an error or a formula with no value, not a name.",
                    "{shown} 是错误值或未计算的公式，不是名称。"
                ),
                text!("Mend the cell in a spreadsheet, and save it again.", "请在电子表格中修正该单元格并重新保存。"),
            );
        }
        Some(name)
    }

    pub fn required_name(&self, row: &Row, field: &str, findings: &mut Findings) -> String {
        self.name(row, field, findings).unwrap_or_else(|| {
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
        let parts = self.parts(row, field, findings);
        for (column, _, mark) in &parts {
            let is_rate = Measure::of(field) == Some(Measure::Money)
                && mark.basis.is_some_and(|basis| basis != Default::default());
            if is_rate || (mark.percent.is_some() && Measure::of(field).is_some()) {
                let (cause, remedy) = not_a_number(&row.shown(*column), field);
                findings.report(self.cell_place(row, *column), cause, remedy);
            }
        }
        parts.iter().fold(Figure::Blank, |sum, (_, part, _)| sum.plus(*part))
    }

    /// Each of the field's columns, its figure in the chosen unit, and what else is said of that.
    pub fn parts(&self, row: &Row, field: &str, findings: &mut Findings) -> Vec<(usize, Figure, Mark)> {
        let read = |&column: &usize| {
            let (figure, mark) = self.cell(row, field, column, findings);
            (column, figure, mark)
        };
        let parts: Vec<_> = self.columns.get(field).into_iter().flatten().map(read).collect();
        // A surcharge may be left blank, but not the price that it is added to.
        let is_main = |column: usize| {
            self.layout.headers[column]
                .field(self.layout.kind)
                .is_some_and(|(own, certainty)| certainty >= Certainty::Likely && own == field)
        };
        let has_figure = parts.len() > 1 && parts.iter().any(|(_, part, _)| part.number().is_some());
        match parts.iter().find(|(column, part, _)| has_figure && part.number().is_none() && is_main(*column)) {
            Some(&(column, Figure::None, mark)) => return vec![(column, Figure::None, mark)],
            Some((column, ..)) => findings.report(
                self.cell_place(row, *column),
                text!(
                    "The cell is empty, though another that is added to it is not.",
                    "单元格为空，但与它相加的单元格有数值。"
                ),
                text!("Enter a number, or 0.", "请输入数字或 0。"),
            ),
            None => {}
        }
        parts
    }

    /// A cell that cannot be read is reported, and counts as 0 so that reading can go on.
    fn cell(&self, row: &Row, field: &str, column: usize, findings: &mut Findings) -> (Figure, Mark) {
        let read = match row.cell(column) {
            Cell::Empty => return (Figure::Blank, Mark::default()),
            Cell::Number(number) => Some((*number, row.mark(column))),
            Cell::Text(text) => match Written::parse(text).or_else(|| self.longest(text, field, findings)) {
                Some(written) => Some((self.value(row, column, written, findings), written.mark(row.mark(column)))),
                None if means_none(text) => return (Figure::None, Mark::default()),
                None if means_no_limit(text) && has("capacity deadline reputation min_reputation band_max", field) => {
                    return (Figure::Blank, Mark::default());
                }
                None => None,
            },
        };
        // A format may be left over from another column, but what is typed in the cell is meant.
        let is_apt = |mark: &Mark| {
            mark.unit.is_none_or(|unit| Some(unit.measure) == Measure::of(field) || Some(unit) == row.mark(column).unit)
        };
        let Some((number, mut mark)) = read.filter(|(_, mark)| is_apt(mark)) else {
            let (cause, remedy) = not_a_number(&row.cell(column).text(), field);
            findings.report(self.cell_place(row, column), cause, remedy);
            return (Figure::Is(0.0), Mark::default());
        };
        let header = &self.layout.headers[column];
        mark.percent =
            mark.percent.or_else(|| header.percent.then(|| self.scale_of_share(row, column, number, findings)));
        mark.basis = if header.is_told { header.basis.or(mark.basis) } else { mark.basis.or(header.basis) };
        let factor = mark.percent.unwrap_or_else(|| {
            self.factor(row, field, column, mark.unit.filter(|_| number != 0.0), number != 0.0, findings)
        });
        (Figure::Is(if factor == 1.0 { number } else { tidy(number * factor) }), mark)
    }

    /// Of a time such as "2-3 days", the one that can be relied on.
    fn longest(&self, text: &str, field: &str, findings: &mut Findings) -> Option<Written> {
        let (least, most) =
            text.split_once(['-', '–', '~', '～']).or_else(|| text.split_once(" to ")).filter(|_| field == "time")?;
        let most = Written::parse(least).and(Written::parse(most.trim()))?;
        findings.note_at(
            self.layout.sheet.place(),
            text!("of a range of times, the longest was taken.", "时间为区间时，按最长的计。"),
        );
        Some(most)
    }

    /// For a bare figure under a title such as "Rate (%)".
    fn scale_of_share(&self, row: &Row, column: usize, number: f64, findings: &mut Findings) -> f64 {
        // A spreadsheet stores 30% as 0.3, but in text that might mean 0.3%.
        if !self.out_of_100[column]
            && number != 0.0
            && self.layout.sheet.delimiter.is_some()
            && !self.layout.headers[column].is_told
        {
            let (small, large) = (figure(number), figure(100.0 * number));
            let cause = text!("{small} could mean {small}% or {large}%.", "{small} 可能是 {small}% 或 {large}%。");
            findings.report(self.cell_place(row, column), cause, text!("Write it with a % sign.", "请带上 % 号。"));
        }
        if self.out_of_100[column] { 0.01 } else { 1.0 }
    }

    /// What brings a figure to the chosen unit: by its own unit, else its title's, else that of a column of units.
    pub fn factor(
        &self,
        row: &Row,
        field: &str,
        column: usize,
        own: Option<Unit>,
        matters: bool,
        findings: &mut Findings,
    ) -> f64 {
        let Some(measure) = Measure::of(field).filter(|measure| *measure != Measure::Distance) else { return 1.0 };
        let (header, own) = (&self.layout.headers[column], own.filter(|unit| unit.measure == measure));
        let beside = self
            .columns
            .get(unit_column(measure))
            .map(|columns| columns[0])
            .filter(|&beside| *row.cell(beside) != Cell::Empty);
        let named = beside
            .filter(|_| measure == Measure::Money || header.unit(measure).is_none())
            .map(|beside| (beside, row.cell(beside).text()));
        match (own, named, header.unit(measure)) {
            (Some(unit), ..) => findings.factor(unit, || self.cell_place(row, column)),
            (_, Some((beside, name)), _) => match Unit::named(&name).filter(|unit| unit.measure == measure) {
                Some(unit) => findings.factor(unit, || self.cell_place(row, beside)),
                None => self.unknown_unit(row, beside, findings),
            },
            (.., Some(unit)) => findings.factor(unit, || self.layout.place(Some(column))),
            _ => {
                if matters {
                    findings.require_unit(measure, &header.text, false, || self.cell_place(row, column));
                }
                1.0
            }
        }
    }

    /// One that we do not know does no harm, if it is the only one.
    fn unknown_unit(&self, row: &Row, column: usize, findings: &mut Findings) -> f64 {
        let (own, title) = (row.cell(column).text(), &self.layout.headers[column].text);
        if let Some(other) =
            self.layout.cells(column).map(Cell::text).find(|other| !other.eq_ignore_ascii_case(&own) && other != title)
        {
            let (own, other) = (quoted(&own), quoted(&other));
            let cause = text!("This is in {own}, but others are in {other}.", "此处单位是 {own}，而其他是 {other}。");
            findings.report(
                self.cell_place(row, column),
                cause,
                text!("Convert them to one unit.", "请换算成同一单位。"),
            );
        }
        1.0
    }

    pub fn value(&self, row: &Row, column: usize, written: Written, findings: &mut Findings) -> f64 {
        if let Some(number) = written.value(None) {
            return number;
        }
        // The nearest numbers that show their mark decide: the column's, the table's, then all the tables'.
        let (sheet, told, text) = (self.layout.sheet, findings.answers.choices.decimal, row.cell(column).text());
        let in_table = self.evidence.iter().copied().fold(Evidence::default(), Evidence::and);
        let continental = findings.answers.habit == Some(DecimalMark::Comma) && sheet.delimiter != Some(b',');
        let usual = written.usual_mark(if continental { Some(b';') } else { sheet.delimiter });
        let shown = [self.evidence[column], in_table].into_iter().find(|evidence| !evidence.is_empty());
        let mark = told.or(shown.map_or(usual.or(findings.evidence.mark()), Evidence::mark));
        let is_plain = mark == Some(DecimalMark::Point) && !text.contains(',');
        findings.import.decimal_matters |= !is_plain || told.is_some();
        let Some(number) = written.value(mark) else {
            let [point, comma] = [DecimalMark::Point, DecimalMark::Comma]
                .map(|mark| written.value(Some(mark)).map(figure).unwrap_or_default());
            let text = quoted(&text);
            let cause = text!(
                "{text} is ambiguous: it could be {point} or {comma}.",
                "{text} 有歧义：可能是 {point} 或 {comma}。"
            );
            let replies = vec![
                Reply::new(text!("It is {comma}", "是 {comma}"), "decimal", "comma"),
                Reply::new(text!("It is {point}", "是 {point}"), "decimal", "point"),
            ];
            findings.ask("decimal", self.cell_place(row, column), cause, replies);
            return 0.0;
        };
        if shown.is_none() && told.is_none() && !is_plain {
            let sample = if mark == Some(DecimalMark::Point) { "1,234" } else { "1.234" };
            findings.note_at(
                sheet.place(),
                text!("numbers such as {sample} were read as 1234.", "{sample} 这类数字按 1234 读取。"),
            );
        }
        number
    }
}

/// The field that gives each row's unit.
fn unit_column(measure: Measure) -> &'static str {
    match measure {
        Measure::Money => "currency",
        Measure::Time => "time_unit",
        Measure::Load => "weight_unit",
        Measure::Distance => "",
    }
}

pub fn not_a_number(text: &str, field: &str) -> (Text, Text) {
    let remedy = match Measure::of(field) {
        Some(Measure::Money) => text!("Enter the price for one task, such as 12.", "请输入一个任务的价格，例如 12。"),
        Some(Measure::Time) => text!("Enter a length of time as a number, such as 36.", "请用数字表示时长，例如 36。"),
        _ if has(SHARES, field) => text!("Enter a share, such as 0.3 or 30%.", "请输入比例，例如 0.3 或 30%。"),
        _ => text!("Enter a number such as 12.", "请输入数字，例如 12。"),
    };
    let text = quoted(text);
    (text!("{text} is not a number.", "{text} 不是数字。"), remedy)
}
