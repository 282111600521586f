//! Tables with many prices to a row, rewritten with one. Each new row keeps the number of the row that it came from.

use crate::core::format::tables::prelude::*;
use propose::heading::ROWS_SEARCHED;

/// The unit and the basis that titles above a table give its prices.
fn context(titles: impl Iterator<Item = String>) -> Mark {
    // A title with a price of its own, such as a fee, says nothing of the others.
    let is_general = |title: &Header| !title.mentions("hints.surcharge") && !title.percent;
    let titles: Vec<_> =
        titles.take(ROWS_SEARCHED).map(|title| Header::new(&title.replace(':', " "))).filter(is_general).collect();
    let (unit, basis) =
        (titles.iter().find_map(|one| one.unit(Measure::Money)), titles.iter().find_map(|one| one.basis));
    Mark { unit, basis, ..Mark::default() }
}

fn marked(own: Mark, usual: Mark) -> Mark {
    Mark { unit: own.unit.or(usual.unit), basis: own.basis.or(usual.basis), scale: own.scale.or(usual.scale), ..own }
}

/// A grid of prices, with origins down the side and destinations along the top.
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
            let cells =
                below.iter().take(ROWS_SEARCHED).flat_map(|row| row.cells.iter().skip(side + 1).take(ROWS_SEARCHED));
            let (figures, words): (Vec<_>, Vec<_>) = cells
                .filter(|cell| !is_blank(cell))
                .partition(|cell| cell.text() == "x" || rough_number(cell).is_some());
            let is_grid = titles.cells.len() > side + 2
                && titles.cells[side + 1..].iter().all(|cell| *cell != Cell::Empty)
                && figures.len() > 4 * words.len()
                && !Header::new(&titles.cell(side).text()).mentions("sizes");
            is_grid.then_some(Self { sheet, top, side })
        })
    }

    fn titles(&self) -> impl Iterator<Item = String> + use<'a> {
        let (above, corner) = (&self.sheet.rows[..self.top], self.sheet.rows[self.top].cell(self.side));
        above.iter().flat_map(|row| &row.cells).chain([corner]).map(|cell| cell.text().into_owned())
    }

    /// The ends that the words of the corner name.
    fn corner(&self) -> Vec<Role> {
        let corner = self.sheet.rows[self.top].cell(self.side).text();
        let names = corner.split(['\\', '/', '|', '／']).map(plain).chain(tokens(&corner));
        names
            .filter_map(|name| Some(Kind::Edges.role_called(&name)?.0))
            .filter(|role| Role::ENDS.contains(role))
            .collect()
    }

    pub fn is_of_prices(&self) -> bool {
        let rows = &self.sheet.rows;
        let down: HashSet<_> = rows[self.top + 1..].iter().map(|row| row.shown(self.side)).collect();
        let along = self.side + 1..rows[self.top].cells.len();
        let shared = along.clone().filter(|&column| down.contains(&rows[self.top].shown(column))).count();
        let mut names = self.titles().chain([self.sheet.short_name().to_owned()]).map(|name| Header::new(&name));
        let is_other = names.any(|name| name.mentions("hints.not_prices") && !name.mentions("hints.price"));
        !is_other && (2 * shared >= along.len() || Role::ENDS.iter().all(|end| self.corner().contains(end)))
    }

    pub fn unfold(&self, ledger: &mut Ledger) -> Sheet {
        let (top, usual, place) = (&self.sheet.rows[self.top], context(self.titles()), self.sheet.place());
        let ends = if self.corner().first() == Some(&Role::To) { ["to", "from"] } else { ["from", "to"] };
        let titles =
            Row { cells: [ends[0], ends[1], "price", "two_way"].map(Cell::from).into(), width: 4, ..top.picked(&[]) };
        let mut sheet =
            Sheet { rows: [&self.sheet.rows[..self.top], &[titles]].concat(), cells: 0, ..self.sheet.clone() };
        let mut lanes = HashSet::new();
        for row in &self.sheet.rows[self.top + 1..] {
            if row.cells.len() == self.side + 1 && row.shown(self.side).chars().count() > 20 {
                sheet.push(row.picked(&[self.side]));
            }
            for column in (self.side + 1..top.cells.len()).filter(|&column| row.shown(self.side) != top.shown(column)) {
                if rough_number(row.cell(column)) == Some(0.0) {
                    ledger.note_at(
                        place.clone(),
                        text!("a 0 was taken to mean that there is no lane.", "0 视为没有该线路。"),
                    );
                } else if !is_blank(row.cell(column)) && row.cell(column).text() != "x" {
                    let mut lane = row.picked(&[self.side]);
                    lane.copy(1, top, column);
                    lane.set(2, row.cell(column).clone(), marked(row.mark(column), usual));
                    lanes.extend(sheet.push(lane).then(|| (row.shown(self.side), top.shown(column))));
                }
            }
        }
        let places: HashSet<_> = lanes.iter().flat_map(|(from, to)| [from, to]).collect();
        let is_one_way = lanes.iter().all(|(from, to)| !lanes.contains(&(to.clone(), from.clone())));
        if is_one_way && places.len() > 2 && 2 * lanes.len() == places.len() * (places.len() - 1) {
            ledger
                .note_at(place.clone(), text!("half a matrix was taken to hold both ways.", "半个矩阵视为双向适用。"));
            sheet.rows[self.top + 1..]
                .iter_mut()
                .filter(|row| row.cells.len() == 3)
                .for_each(|row| row.cells.push("yes".into()));
        }
        ledger.note_at(place, text!("read as a matrix of prices.", "已按价格矩阵读取。"));
        sheet
    }
}

/// What may stand between the two ends of a lane, the surest first.
const BETWEEN_ENDS: [&str; 11] = ["→", "->", "=>", " to ", " - ", "–", "—", ">", "至", "-", "/"];

impl TitledSheet {
    /// If it has no ends, takes them from a column that names both. `known` are places, which may have hyphens of their own.
    pub fn split_lanes(&mut self, known: &HashSet<String>) {
        let ends = |name: &str| {
            let gap = BETWEEN_ENDS.into_iter().find(|gap| name.contains(gap))?;
            let all = name
                .match_indices(gap)
                .map(|(at, _)| [name[..at].trim(), name[at + gap.len()..].trim()].map(String::from));
            let all: Vec<_> = all.filter(|ends| ends.iter().all(|end| !end.is_empty())).collect();
            let is_known = |ends: &&[String; 2]| all.len() == 1 || ends.iter().any(|end| known.contains(&plain(end)));
            all.iter()
                .filter(is_known)
                .max_by_key(|ends| ends.iter().filter(|end| known.contains(&plain(end))).count())
                .cloned()
        };
        let has_lanes = |&column: &usize| {
            let is_free = self.columns[column].role().is_none_or(|role| role == Role::Id)
                && self.header(column).mentions("hints.lane");
            is_free
                && self.mostly(column, |cell| {
                    ends(&cell.text()).is_some_and(|ends| ends.iter().all(|end| end.parse::<f64>().is_err()))
                })
        };
        let Some(lane) = (0..self.columns.len()).find(has_lanes).filter(|_| !self.has_any(&Role::ENDS)) else { return };
        for (place, end) in Role::ENDS.into_iter().enumerate() {
            let column = Column { standing: Standing::Used(end), ..Column::new(Header::titled(end.name())) };
            self.add(column, |row| ends(&row.name(lane)).map_or(Cell::Empty, |ends| Cell::typed(&ends[place])));
        }
        self.stand(&[lane], Standing::Harmless);
    }

    /// Lists the open columns of figures that pass a test.
    pub fn open_figures(&self, test: impl Fn(usize) -> bool) -> Vec<usize> {
        self.open(|column| !self.numbers(column).is_empty() && test(column))
    }

    /// Lists the open columns of figures that have a title.
    pub fn price_columns(&self) -> Vec<usize> {
        self.open_figures(|column| !self.header(column).text.is_empty())
    }

    /// Whether the column's title is a size of container or truck, such as 40' or 9.6米.
    pub fn is_kind(&self, column: usize) -> bool {
        let header = self.header(column);
        header.text.contains(|c: char| c.is_ascii_digit())
            && (header.text.contains(['\'', '’', '′']) || header.mentions("hints.kind"))
    }

    /// The columns whose titles are weight bands.
    pub fn breaks(&self) -> Vec<(usize, Ends)> {
        let may_be = |column: &usize| match self.columns[*column].standing {
            Standing::Used(role) => Role::BANDS.contains(&role) || matches!(role, Role::Cost | Role::UnitRate),
            standing => standing == Standing::Open && !self.is_kind(*column),
        };
        let has_decimals = self.columns.iter().any(|column| Ends::has_decimals(&column.header.text));
        let ends = |column: usize| Some((column, Ends::read(&self.header(column).text, has_decimals)?));
        let mut breaks: Vec<_> = (0..self.columns.len()).filter(may_be).filter_map(ends).collect();
        let lightest = self.open(|column| is("band.lightest", &plain(&self.header(column).text))).first().copied();
        // Beside "-45" or "N", a bare 100 is "+100" that a spreadsheet took the sign from.
        if lightest.is_some() || breaks.iter().any(|(_, ends)| ends.is_signed) {
            for (_, ends) in breaks.iter_mut().filter(|(_, ends)| ends.is_bare) {
                *ends = Ends { min: ends.max, max: None, is_signed: true, ..*ends };
            }
        }
        // No truck takes a thousand hundredweight, so such breaks are in pounds and their rates by the hundredweight.
        if breaks.iter().any(|(_, ends)| ends.unit == Unit::named("cwt") && ends.max.or(ends.min) >= Some(999.0)) {
            breaks
                .iter_mut()
                .for_each(|(_, ends)| *ends = Ends { unit: Unit::named("lb"), is_by_hundredweight: true, ..*ends });
        }
        let mins: Option<Vec<_>> = breaks.iter().map(|(_, ends)| ends.min).collect();
        if let Some((column, max)) = lightest.zip(mins.into_iter().flatten().reduce(f64::min)) {
            breaks.push((column, Ends { max: Some(max), is_signed: true, ..Ends::default() }));
        }
        breaks
    }

    /// Gives the layout of the prices, if the titles leave no doubt of it. `names` are those of the places and zones in other tables.
    pub fn evident_shape(&self, names: &HashSet<String>) -> Option<PriceLayout> {
        let (breaks, prices) = (self.breaks(), self.price_columns());
        let is_named = |&column: &usize| {
            self.header(column).mentions("hints.zone") || names.contains(&plain(&self.header(column).text))
        };
        let is_zoned =
            !self.has_any(&[Role::To, Role::Zone]) && !self.has_any(&Role::PRICES) && prices.iter().any(is_named);
        let is_rated = breaks.len() > 1
            && breaks.iter().all(|(column, ends)| ends.is_by_hundredweight || self.header(*column).basis.is_some());
        is_zoned.then_some(PriceLayout::ZonesAcross).or(is_rated.then_some(PriceLayout::BreaksAcross))
    }

    pub fn unfold(&mut self, shape: PriceLayout, answers: &Answers) {
        let usual = context(self.remarks.iter().map(|(_, words)| words.clone()));
        let of_title = |column: usize| {
            let title = self.header(column);
            marked(
                Mark { unit: title.unit(Measure::Money), basis: title.basis, scale: title.scale, ..Mark::default() },
                usual,
            )
        };
        let named = |column: usize| {
            let name = self.header(column).text.split(['(', '[', '（']).next().unwrap_or_default().trim();
            (column, vec![(Cell::from(name), Mark::default())], of_title(column))
        };
        let breaks = self.breaks();
        let band = |&(column, ends): &(usize, Ends)| {
            let weight = Mark { unit: ends.unit.or(breaks.iter().find_map(|(_, ends)| ends.unit)), ..Mark::default() };
            let weight = Mark { unit: weight.unit.or(of_title(column).basis.and_then(Basis::load_unit)), ..weight };
            let by_weight =
                Basis { load: Some((if ends.is_by_hundredweight { 100.0 } else { 1.0 }, weight.unit)), distance: None };
            let implied = if ends.is_signed || ends.is_by_hundredweight || shape == PriceLayout::RatesAcross {
                by_weight
            } else {
                Basis::default()
            };
            let top =
                ends.max.filter(|_| ends.is_under).map_or(Cell::from(ends.max), |max| Cell::Text(format!("<{max}")));
            let basis = of_title(column).basis.or((!self.has(Role::Basis)).then_some(implied));
            (column, vec![(Cell::from(ends.min), weight), (top, weight)], Mark { basis, ..of_title(column) })
        };
        let is_price = |column: &usize| !self.header(*column).mentions("hints.surcharge hints.time sizes");
        let prices = self.price_columns().into_iter().filter(is_price);
        let (titles, across): (&[&str], Vec<_>) = match shape {
            PriceLayout::ProvidersAcross => (&["provider", "price"], prices.map(named).collect()),
            PriceLayout::ZonesAcross => (&["zone", "price"], prices.map(named).collect()),
            PriceLayout::KindsAcross => {
                (&["equipment", "price"], prices.filter(|&column| self.is_kind(column)).map(named).collect())
            }
            _ => (&["band_min", "band_max", "price"], breaks.iter().map(band).collect()),
        };
        let (Some(heading), false) = (&self.heading, across.is_empty()) else { return };
        let kept = self.such(|column| across.iter().all(|(other, ..)| *other != column));
        let mut heading = heading.picked(&kept);
        heading.cells.extend(titles.iter().map(|&title| Cell::from(title)));
        let other_prices =
            self.all(&Role::PRICES).into_iter().filter(|column| kept.contains(column)).collect::<Vec<_>>();
        let (rows, mut unfolded) = (self.rows(), Sheet { rows: vec![heading], ..Sheet::default() });
        for row in rows {
            let filled: Vec<_> = across.iter().filter(|(column, ..)| !is_blank(row.cell(*column))).collect();
            if filled.is_empty() && other_prices.iter().any(|&column| !is_blank(row.cell(column))) {
                unfolded.push(row.picked(&kept));
            }
            for (column, added, usual) in filled {
                let (mut one, price) =
                    (row.picked(&kept), (row.cell(*column).clone(), marked(row.mark(*column), *usual)));
                (kept.len()..)
                    .zip(added.iter().cloned().chain([price]))
                    .for_each(|(at, (cell, mark))| one.set(at, cell, mark));
                unfolded.push(one);
            }
        }
        self.across = across.iter().map(|(column, ..)| (self.ordinal(*column), self.column_report(*column))).collect();
        self.layout = Some(shape);
        self.folded.extend(across.iter().map(|(column, ..)| self.columns[*column].header.text.clone()));
        (self.sheet.rows, self.sheet.full_rows) = (unfolded.rows, self.sheet.full_rows.max(unfolded.full_rows));
        self.sheet.cut_short |= unfolded.cut_short;
        self.places = kept;
        self.retitle(answers);
    }
}
