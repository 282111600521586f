//! Tables with many prices to a row, rewritten with one. Each new row keeps the number of the row that it came from.

use super::bands::Ends;
use super::findings::Findings;
use super::header::Header;
use super::layout::{Layout, ROWS_SEARCHED, rough_number};
use super::tables::{chosen, lay};
use crate::core::format::tables::Kind;
use crate::core::format::tables::answers::Shape;
use crate::core::format::tables::cells::mark::Mark;
use crate::core::format::tables::cells::sheet::{Cell, Row, Sheet};
use crate::core::format::tables::units::{Basis, Measure, tokens};
use crate::core::format::tables::words::{is, means_none, plain};
use crate::core::text::text;
use std::collections::HashSet;
use std::rc::Rc;

pub fn reshape(sheets: &mut [Sheet], has_rates: bool, findings: &mut Findings) {
    let answers = findings.answers;
    // Beside a table of rates, a matrix is more likely to hold distances.
    let mut kinds = sheets.iter().map(|sheet| lay(sheet, answers).kind);
    let seeks_matrix =
        !has_rates && sheets.iter().any(|sheet| Matrix::of(sheet).is_some()) && !kinds.any(|kind| kind == Kind::Edges);
    for sheet in sheets {
        let told = answers.shapes.iter().rfind(|(name, _)| sheet.answers_to(name)).map(|(_, shape)| *shape);
        let may_be_edges = !sheet.hidden && chosen(sheet, answers).is_none_or(|kind| kind == Kind::Edges);
        let is_unread = || may_be_edges && !Layout::likeliest(sheet, &Kind::TABLES, answers).is_plausible();
        let reshaped = match told {
            None if seeks_matrix || chosen(sheet, answers).is_some() => Matrix::of(sheet)
                .filter(|matrix| matrix.is_of_prices() && is_unread())
                .map(|matrix| matrix.unfold(findings)),
            None => None,
            Some(Shape::Matrix) => Matrix::of(sheet).map(|matrix| matrix.unfold(findings)),
            Some(shape) => across(&Layout::likeliest(sheet, &[Kind::Edges], answers), shape),
        };
        if let Some(reshaped) = reshaped {
            *sheet = reshaped;
        }
    }
}

fn is_blank(cell: &Cell) -> bool {
    *cell == Cell::Empty || means_none(&cell.text())
}

/// The unit and the basis that titles above a table give its prices.
fn context<'a>(cells: impl Iterator<Item = &'a Cell>) -> Mark {
    let headers: Vec<_> = cells.take(ROWS_SEARCHED).map(|cell| Header::new(&cell.text().replace(':', " "))).collect();
    let (unit, basis) =
        (headers.iter().find_map(|one| one.unit(Measure::Money)), headers.iter().find_map(|one| one.basis));
    Mark { unit, basis, ..Mark::default() }
}

fn begun(old: &Sheet, number: usize, titles: Vec<Cell>, folded: Vec<String>) -> Sheet {
    let (rows, hidden_rows) =
        (vec![Row { number, width: titles.len(), cells: titles, marks: Vec::new() }], old.hidden_rows.clone());
    let (file, tab, damage) = (old.file.clone(), old.tab.clone(), old.damage.clone());
    Sheet { file, tab, rows, hidden_rows, folded, damage, cells: 0, ..*old }
}

/// A row of cells, each with the mark that it had or is given.
fn row_of(number: usize, cells: impl Iterator<Item = (Cell, Mark)>) -> Row {
    let (cells, marks): (Vec<_>, Vec<_>) = cells.unzip();
    let marks = marks.into_iter().enumerate().filter(|(_, mark)| *mark != Mark::default());
    Row { number, width: cells.len(), cells, marks: marks.map(|(column, mark)| (column, Rc::new(mark))).collect() }
}

fn marked(row: &Row, column: usize, usual: Mark) -> (Cell, Mark) {
    let own = row.mark(column);
    (row.cell(column).clone(), Mark { unit: own.unit.or(usual.unit), basis: own.basis.or(usual.basis), ..own })
}

/// Origins down the side and destinations along the top.
pub struct Matrix<'a> {
    sheet: &'a Sheet,
    /// The place of the top row among the sheet's, and the column of the side.
    top: usize,
    side: usize,
}

impl<'a> Matrix<'a> {
    pub fn of(sheet: &'a Sheet) -> Option<Self> {
        (0..sheet.rows.len().saturating_sub(1).min(ROWS_SEARCHED)).find_map(|top| {
            let (titles, below) = (&sheet.rows[top], &sheet.rows[top + 1..]);
            let side = below[0].cells.iter().position(|cell| *cell != Cell::Empty)?;
            let figures =
                || below.iter().take(ROWS_SEARCHED).flat_map(|row| row.cells.iter().skip(side + 1).take(ROWS_SEARCHED));
            let is_grid = titles.cells.len() > side + 2
                && titles.cells[side + 1..].iter().all(|cell| *cell != Cell::Empty)
                && figures().any(|cell| !is_blank(cell))
                && figures().all(|cell| is_blank(cell) || cell.text() == "x" || rough_number(cell).is_some());
            is_grid.then_some(Self { sheet, top, side })
        })
    }

    fn titles(&self) -> impl Iterator<Item = &'a Cell> + use<'a> {
        let (above, corner) = (&self.sheet.rows[..self.top], self.sheet.rows[self.top].cell(self.side));
        above.iter().flat_map(|row| &row.cells).chain([corner])
    }

    /// Whether each word of the corner that names an end names the origin.
    fn corner(&self) -> Vec<bool> {
        let corner = self.sheet.rows[self.top].cell(self.side).text().into_owned();
        let names = corner.split(['\\', '/', '|', '／']).map(plain).chain(tokens(&corner));
        let end = |name: String| {
            Kind::Edges.field_called(&name).map(|(field, _)| field).filter(|field| ["from", "to"].contains(field))
        };
        names.filter_map(end).map(|end| end == "from").collect()
    }

    fn is_of_prices(&self) -> bool {
        let rows = &self.sheet.rows;
        let down: HashSet<_> = rows[self.top + 1..].iter().map(|row| row.shown(self.side)).collect();
        let along = self.side + 1..rows[self.top].cells.len();
        let shared = along.clone().filter(|&column| down.contains(&rows[self.top].shown(column))).count();
        let names = self.titles().map(|cell| cell.text().into_owned()).chain([self.sheet.short_name().to_owned()]);
        let is_other = names
            .map(|name| Header::new(&name))
            .any(|name| name.mentions("hints.not_prices") && !name.mentions("hints.price"));
        !is_other && (2 * shared >= along.len() || (self.corner().contains(&true) && self.corner().contains(&false)))
    }

    fn unfold(&self, findings: &mut Findings) -> Sheet {
        let (top, usual) = (&self.sheet.rows[self.top], context(self.titles()));
        let ends = if self.corner().first() == Some(&false) { ["to", "from"] } else { ["from", "to"] };
        let mut sheet =
            begun(self.sheet, top.number, [ends[0], ends[1], "price", "two_way"].map(Cell::from).into(), Vec::new());
        let mut lanes = HashSet::new();
        for row in &self.sheet.rows[self.top + 1..] {
            for column in (self.side + 1..top.cells.len()).filter(|&column| row.shown(self.side) != top.shown(column)) {
                if rough_number(row.cell(column)) == Some(0.0) {
                    findings.note_at(
                        self.sheet.place(),
                        text!("a 0 was taken to mean that there is no lane.", "0 视为没有该线路。"),
                    );
                } else if !is_blank(row.cell(column)) && row.cell(column).text() != "x" {
                    let cells = [
                        marked(row, self.side, Mark::default()),
                        marked(top, column, Mark::default()),
                        marked(row, column, usual),
                    ];
                    if sheet.push(row_of(row.number, cells.into_iter())) {
                        lanes.insert((row.shown(self.side), top.shown(column)));
                    }
                }
            }
        }
        let places: HashSet<_> = lanes.iter().flat_map(|(from, to)| [from, to]).collect();
        let is_one_way = lanes.iter().all(|(from, to)| !lanes.contains(&(to.clone(), from.clone())));
        if is_one_way && places.len() > 2 && 2 * lanes.len() == places.len() * (places.len() - 1) {
            findings.note_at(
                self.sheet.place(),
                text!("half a matrix was taken to hold both ways.", "半个矩阵视为双向适用。"),
            );
            sheet.rows[1..].iter_mut().for_each(|row| row.cells.push("yes".into()));
        }
        findings.note_at(self.sheet.place(), text!("read as a matrix of prices.", "已按价格矩阵读取。"));
        sheet
    }
}

/// The columns of figures that hold no field.
pub fn price_columns(layout: &Layout) -> Vec<usize> {
    layout
        .spare()
        .filter(|&column| !layout.headers[column].text.is_empty() && !layout.numbers(column).is_empty())
        .collect()
}

/// The columns whose titles are weight bands.
pub fn breaks(layout: &Layout) -> Vec<(usize, Ends)> {
    let may_be = |column: &usize| {
        layout.fields[*column].as_deref().is_none_or(|field| field.starts_with("band") || field == "cost")
    };
    let columns = (0..layout.headers.len()).filter(may_be).filter(|column| !layout.dismissed.contains(column));
    let ends = |column: usize| Some((column, Ends::parse(&layout.headers[column].text)?));
    let mut breaks: Vec<_> = columns.filter_map(ends).collect();
    let lightest = layout.spare().find(|&column| is("band.lightest", &plain(&layout.headers[column].text)));
    // Beside "-45" or "N", a bare 100 is "+100" that a spreadsheet took the sign from.
    if lightest.is_some() || breaks.iter().any(|(_, ends)| ends.is_signed) {
        for (_, ends) in breaks.iter_mut().filter(|(_, ends)| ends.is_bare) {
            *ends = Ends { min: ends.max, max: None, is_signed: true, ..*ends };
        }
    }
    let first = breaks
        .iter()
        .filter_map(|(_, ends)| ends.min)
        .reduce(f64::min)
        .filter(|_| breaks.iter().all(|(_, ends)| ends.min.is_some()));
    breaks.extend(
        lightest.zip(first).map(|(column, max)| (column, Ends { max: Some(max), is_signed: true, ..Ends::default() })),
    );
    breaks
}

fn across(layout: &Layout, shape: Shape) -> Option<Sheet> {
    let (header, usual) = (layout.header_row?, context(layout.preamble()));
    let of_title = |column: usize| {
        let title = &layout.headers[column];
        Mark { unit: title.unit(Measure::Money).or(usual.unit), basis: title.basis.or(usual.basis), ..Mark::default() }
    };
    let (titles, columns): (&[&str], Vec<_>) = if shape == Shape::ProvidersAcross {
        let is_price =
            |column: &usize| ["hints.surcharge", "hints.time"].iter().all(|key| !layout.headers[*column].mentions(key));
        let named = |column: usize| {
            let name = layout.headers[column].text.split(['(', '[', '（']).next().unwrap_or_default().trim();
            (column, vec![(Cell::from(name), Mark::default())], of_title(column))
        };
        (&["provider", "price"], price_columns(layout).into_iter().filter(is_price).map(named).collect())
    } else {
        let breaks = breaks(layout);
        let unit = breaks.iter().find_map(|(_, ends)| ends.unit);
        let band = |(column, ends): (usize, Ends)| {
            let weight = Mark { unit: ends.unit.or(unit), ..Mark::default() };
            let by_weight = Basis { load: Some((1.0, weight.unit)), distance: None };
            let implied = if ends.is_signed || shape == Shape::RatesAcross { by_weight } else { Basis::default() };
            let basis = of_title(column).basis.or((!layout.has("basis")).then_some(implied));
            (
                column,
                [ends.min, ends.max].map(|end| (Cell::from(end), weight)).into(),
                Mark { basis, ..of_title(column) },
            )
        };
        (&["band_min", "band_max", "price"], breaks.into_iter().map(band).collect())
    };
    let kept: Vec<_> =
        (0..header.cells.len()).filter(|column| columns.iter().all(|(other, ..)| other != column)).collect();
    let titles = kept.iter().map(|&column| header.cell(column).clone()).chain(titles.iter().map(|&title| title.into()));
    let folded = columns.iter().map(|(column, ..)| layout.headers[*column].text.clone()).collect();
    let mut sheet = begun(layout.sheet, header.number, titles.collect(), folded);
    for row in layout.rows.iter().filter(|row| row.cells != header.cells) {
        for (column, added, usual) in columns.iter().filter(|(column, ..)| !is_blank(row.cell(*column))) {
            let cells = kept.iter().map(|&kept| marked(row, kept, Mark::default())).chain(added.iter().cloned());
            if !sheet.push(row_of(row.number, cells.chain([marked(row, *column, *usual)]))) {
                return Some(sheet);
            }
        }
    }
    (!columns.is_empty()).then_some(sheet)
}
