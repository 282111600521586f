//! What a column holds, where its title alone does not say: by its cells, and by what the other tables need.

use super::bands::Ends;
use super::calendar::DATE_FIELDS;
use super::findings::Findings;
use super::layout::{Layout, listed, rough_number};
use crate::core::format::tables::cells::dates::WrittenDate;
use crate::core::format::tables::cells::mark::Mark;
use crate::core::format::tables::cells::numbers::Written;
use crate::core::format::tables::cells::sheet::Cell;
use crate::core::format::tables::units::{Basis, Measure, Unit};
use crate::core::format::tables::words::{Certainty, has, is, plain};
use crate::core::format::tables::{Kind, Reply};
use crate::core::model::InstanceFile;
use crate::core::text::{quoted, text};

const ROWS_JUDGED: usize = 200;

/// What the tables ask of one another.
#[derive(Default)]
pub struct Needs {
    /// Whether loads may share a vehicle, so that it matters when each is ready.
    has_sharing: bool,
    pub has_times: bool,
    pub has_deadlines: bool,
    /// Whether there are capacities, or prices by size.
    pub has_sizes: bool,
    /// What those are in.
    pub load_unit: Option<Unit>,
    /// The tasks' middle demand, if they have any.
    pub usual_demand: Option<f64>,
}

pub fn median(mut numbers: Vec<f64>) -> Option<f64> {
    numbers.sort_by(f64::total_cmp);
    numbers.get(numbers.len() / 2).copied()
}

impl Needs {
    pub fn of(layouts: &[Layout], rates: Option<&InstanceFile>) -> Self {
        let of_kind = |kind| layouts.iter().filter(move |layout| layout.kind == kind);
        let mut needs = Self {
            has_sharing: layouts.iter().any(|layout| layout.has("pooled"))
                || rates.is_some_and(|rates| rates.is_dated() || rates.pooled_edges().contains(&true)),
            has_times: of_kind(Kind::Edges).chain(of_kind(Kind::Nodes)).any(|layout| layout.has("time")),
            has_deadlines: of_kind(Kind::Tasks).any(|layout| layout.has("deadline") || layout.has("due")),
            usual_demand: of_kind(Kind::Tasks).find_map(|layout| median(layout.numbers(layout.column("demand")?))),
            ..Self::default()
        };
        let mut vehicle = None;
        for layout in of_kind(Kind::Edges) {
            for (column, field) in layout.used() {
                let basis = layout.bases(column).find_map(|basis| basis.load).filter(|_| has("cost unit_rate", field));
                let is_size = Measure::of(field) == Some(Measure::Load) && layout.cells(column).next().is_some();
                let unit = if is_size { layout.unit(column, Measure::Load) } else { basis.and_then(|(_, unit)| unit) };
                if !is_size && unit.is_some_and(Unit::is_vehicle) {
                    vehicle = unit;
                } else if is_size || basis.is_some() || field == "unit_rate" {
                    // A rate's unit counts before a capacity's.
                    (needs.has_sizes, needs.load_unit) =
                        (true, if is_size { needs.load_unit.or(unit) } else { unit.or(needs.load_unit) });
                }
            }
        }
        needs.load_unit = needs.load_unit.or(vehicle.filter(|_| !needs.has_sizes));
        if let Some(rates) = rates {
            needs.has_times = rates.edges.iter().any(|edge| edge.time.is_some());
            needs.has_sizes = rates.edges.iter().any(|edge| edge.capacity.is_some() || edge.tariff.is_some());
            needs.load_unit = rates.demand_unit.as_deref().and_then(Unit::named);
        }
        needs
    }
}

impl Layout<'_> {
    /// What the first cells of a column say beside their figures.
    pub fn marks(&self, column: usize) -> impl Iterator<Item = Mark> + '_ {
        self.rows.iter().take(ROWS_JUDGED).filter_map(move |row| match row.cell(column) {
            Cell::Empty => None,
            Cell::Number(_) => Some(row.mark(column)),
            Cell::Text(text) => Some(Written::parse(text)?.mark(row.mark(column))),
        })
    }

    pub fn unit(&self, column: usize, measure: Measure) -> Option<Unit> {
        let in_cells = || self.marks(column).filter_map(|mark| mark.unit).find(|unit| unit.measure == measure);
        let beside = || {
            self.cells(self.column("weight_unit").filter(|_| measure == Measure::Load)?)
                .find_map(|cell| Unit::named(&cell.text()))
        };
        self.headers[column].unit(measure).or_else(in_cells).or_else(beside)
    }

    /// What a column's prices are said to be for.
    pub fn bases(&self, column: usize) -> impl Iterator<Item = Basis> + '_ {
        let beside = self.column("basis").into_iter().flat_map(|basis| self.cells(basis).take(ROWS_JUDGED));
        let own = self.headers[column].basis.into_iter().chain(self.marks(column).filter_map(|mark| mark.basis));
        own.chain(beside.filter_map(|cell| Basis::parse(&cell.text())))
    }

    pub fn is_percent(&self, column: usize) -> bool {
        self.headers[column].percent || self.marks(column).any(|mark| mark.percent.is_some())
    }

    pub fn mostly(&self, column: usize, holds: impl Fn(&Cell) -> bool) -> bool {
        let cells = self.cells(column).take(ROWS_JUDGED);
        2 * cells.clone().filter(|cell| holds(cell)).count() > cells.count()
    }

    pub fn holds_dates(&self, column: usize) -> bool {
        self.mostly(column, |cell| WrittenDate::parse(&cell.text()).is_some())
    }

    /// The prices that do not say that they are only a part.
    pub fn whole_prices(&self) -> Vec<usize> {
        self.columns("cost").into_iter().filter(|&column| !self.headers[column].is_part_of_price()).collect()
    }

    /// The rates whose titles say what they are for.
    pub fn rates_by_size(&self) -> Vec<usize> {
        self.columns("unit_rate").into_iter().filter(|&column| self.headers[column].is_by_size()).collect()
    }

    fn set(&mut self, column: usize, field: &str) {
        self.fields[column] = Some(field.into());
    }
}

pub fn judge_by_cells(layout: &mut Layout, findings: &mut Findings) {
    let used: Vec<_> = layout.used().map(|(column, field)| (column, field.to_owned())).collect();
    for (column, field) in used {
        let (header, field) = (&layout.headers[column], field.as_str());
        let is_guess = header.field(layout.kind).is_some_and(|(_, certainty)| certainty <= Certainty::Guessed);
        let has_digits = |cell: &Cell| cell.text().contains(|c: char| c.is_ascii_digit());
        let is_belied = match field {
            _ if layout.is_settled(field) => false,
            "ready" | "minimum" if findings.exported => false,
            _ if has(DATE_FIELDS, field) => !layout.mostly(column, |cell| WrittenDate::of(cell).is_some()),
            "demand" if layout.unit(column, Measure::Money).is_some() => true,
            "basis" | "weight_unit" | "time_unit" => !layout.numbers(column).is_empty(),
            "band" => !layout.mostly(column, |cell| Ends::parse(&cell.text()).is_some()),
            "from" | "to" => layout.holds_dates(column),
            _ => {
                (is_guess || has("distance minimum", field))
                    && Measure::of(field).is_some()
                    && !layout.mostly(column, has_digits)
            }
        };
        // A date that has lost its format is a count of days since 1900.
        let holds_days = || {
            (layout.has("ready") || header.mentions("hints.date"))
                && layout.unit(column, Measure::Time).is_none()
                && layout.mostly(column, |cell| WrittenDate::of(cell).is_some())
        };
        if field == "deadline" && (layout.holds_dates(column) || holds_days()) {
            layout.columns("due").into_iter().for_each(|other| layout.fields[other] = None);
            layout.set(column, "due");
        } else if field == "per"
            && layout.mostly(column, |cell| Basis::parse(&cell.text()).is_some() && rough_number(cell).is_none())
        {
            layout.set(column, "basis");
        } else if is_belied {
            layout.fields[column] = None;
        }
    }
    if layout.kind == Kind::Edges {
        judge_edges(layout, findings);
    }
}

fn judge_edges(layout: &mut Layout, findings: &mut Findings) {
    for column in layout.spare().collect::<Vec<_>>() {
        let all = |holds: &dyn Fn(&str) -> bool| {
            layout.cells(column).next().is_some()
                && layout.cells(column).take(ROWS_JUDGED).all(|cell| holds(&cell.text()))
        };
        if !layout.has("two_way") && all(&|text| is("directions", &plain(text))) {
            layout.set(column, "two_way");
        } else if !layout.has("basis")
            && all(&|text| Basis::parse(text).is_some())
            && layout.mostly(column, |cell| Basis::within(&cell.text()).is_some())
        {
            layout.set(column, "basis");
        } else if !layout.has("band")
            && layout.headers[column].mentions("hints.size")
            && all(&|text| Ends::parse(text).is_some_and(|ends| !ends.is_bare))
        {
            layout.set(column, "band");
        }
    }
    // A band's top is no capacity.
    let top = layout.column("capacity").filter(|&column| layout.headers[column].is_called("maxweight maxvolume"));
    if let Some(top) =
        top.filter(|_| layout.has("band_min") && !layout.has("band_max") && !layout.is_settled("capacity"))
    {
        layout.set(top, "band_max");
    }
    for column in layout.columns("cost") {
        if layout.headers[column].is_by_size() {
            layout.set(column, "unit_rate");
            layout.settled.extend(layout.is_settled("cost").then(|| "unit_rate".to_owned()));
        }
    }
    if !layout.is_settled("cost") {
        prefer_total(layout, findings);
    } else if !layout.is_settled("unit_rate") && !layout.whole_prices().is_empty() {
        // The user has named the whole price, so a rate beside it is that price again.
        layout.rates_by_size().into_iter().for_each(|column| layout.fields[column] = None);
    }
}

/// A total that is the sum of the columns beside it stands for them all.
fn prefer_total(layout: &mut Layout, findings: &mut Findings) {
    let is_free = |column: &usize| {
        layout.fields[*column].as_deref().is_none_or(|field| field == "cost") && !layout.dismissed.contains(column)
    };
    let is_amount = |column: &usize| {
        let header = &layout.headers[*column];
        header.task.is_none()
            && !layout.numbers(*column).is_empty()
            && (header.mentions("hints.price") || header.mentions("hints.surcharge") || header.is_among("totals"))
    };
    let amounts = (0..layout.headers.len()).filter(is_free).filter(is_amount);
    let (totals, parts): (Vec<_>, Vec<_>) = amounts.partition(|&column| layout.headers[column].is_among("totals"));
    let &[total] = &totals[..] else { return };
    let adds_up = layout.rows.iter().all(|row| {
        let sum: f64 = parts.iter().filter_map(|&part| rough_number(row.cell(part))).sum();
        rough_number(row.cell(total)).map_or(sum == 0.0, |total| (total - sum).abs() <= 0.011 * parts.len() as f64)
    });
    if adds_up && !parts.is_empty() {
        let names = listed(parts.iter().map(|&part| layout.headers[part].text.as_str()));
        findings.note_at(
            layout.place(Some(total)),
            text!("used as the price, being the sum of {names}.", "为 {names} 之和，已用作价格。"),
        );
        parts.iter().for_each(|&part| layout.fields[part] = None);
        layout.dismissed.extend(parts);
        layout.set(total, "cost");
    }
}

pub fn choose_for_needs(layout: &mut Layout, needs: &Needs, findings: &mut Findings) {
    let mut needless = Vec::new();
    if layout.kind == Kind::Tasks {
        choose_demand(layout, needs, findings);
        // With no times to compare it with, a date changes nothing.
        if !layout.is_settled("due") && (layout.has("deadline") || !needs.has_times) {
            needless.push("due");
        }
        if (needless.contains(&"due") || !layout.has("due"))
            && !needs.has_sharing
            && !findings.answers.pooled
            && !findings.exported
        {
            needless.push("ready");
        }
        let demand = layout.column("demand");
        let is_of_demand = |unit: usize| {
            demand.is_some_and(|demand| {
                unit == demand + 1 || sizes(layout).len() < 2 || layout.headers[unit].mentions("weights")
            })
        };
        if !needs.has_sizes && needs.load_unit.is_none() || !layout.column("weight_unit").is_none_or(is_of_demand) {
            needless.push("weight_unit");
        }
    }
    if !findings.exported && !layout.is_settled("departures") {
        needless.push("departures");
    }
    let prices = || ["cost", "unit_rate"].into_iter().flat_map(|field| layout.columns(field));
    if !prices().any(|column| layout.bases(column).any(|basis| basis.distance.is_some()))
        && !layout.is_settled("distance")
    {
        needless.push("distance");
    }
    for column in needless.into_iter().flat_map(|field| layout.columns(field)).collect::<Vec<_>>() {
        layout.fields[column] = None;
        layout.dismissed.extend((layout.kind == Kind::Tasks).then_some(column));
    }
}

/// The columns that could be the tasks' demand.
fn sizes(layout: &Layout) -> Vec<usize> {
    let is_size = |column: &usize| {
        let header = &layout.headers[*column];
        let is_named = header.field(Kind::Tasks).is_some_and(|(field, _)| field == "demand")
            || header.unit(Measure::Load).is_some();
        is_named
            && header.basis.is_none()
            && layout.unit(*column, Measure::Money).is_none()
            && !layout.numbers(*column).is_empty()
    };
    let is_free = |column: &usize| layout.fields[*column].as_deref().is_none_or(|field| field == "demand");
    (0..layout.headers.len())
        .filter(|column| is_free(column) && !layout.dismissed.contains(column))
        .filter(is_size)
        .collect()
}

/// Of quantity and weight, the one that the capacities or the rates are in.
fn choose_demand(layout: &mut Layout, needs: &Needs, findings: &mut Findings) {
    let mut sizes = sizes(layout);
    if layout.is_settled("demand") || (!needs.has_sizes && needs.load_unit.is_none()) || sizes.is_empty() {
        return;
    }
    let suits = |column: &usize| {
        let header = &layout.headers[*column];
        needs.load_unit.is_some_and(|needed| {
            match header.unit(Measure::Load).or_else(|| layout.marks(*column).find_map(|mark| mark.unit)) {
                Some(unit) => unit.family == needed.family,
                None => needed.family == "mass" && header.mentions("weights"),
            }
        })
    };
    let suited: Vec<_> = sizes.iter().copied().filter(suits).collect();
    let named = sizes.iter().copied().find(|&column| layout.headers[column].is_called("demand 需求 需求量"));
    let chosen = match (&suited[..], &sizes[..]) {
        ([only], _) | ([], [only]) => Some(*only),
        _ => named,
    };
    if let Some(chosen) = chosen {
        layout.columns("demand").into_iter().for_each(|column| layout.fields[column] = None);
        return layout.set(chosen, "demand");
    }
    if !needs.has_sizes {
        return;
    }
    sizes.sort_by_key(|column| (!suited.contains(column), !layout.headers[*column].mentions("weights")));
    let reply = |&column: &usize| {
        let title = quoted(&layout.headers[column].text);
        Reply::new(text!("Use {title}", "使用 {title}"), "map", format!("tasks.demand={}", layout.name_of(column)))
    };
    let names = listed(sizes.iter().map(|&column| layout.headers[column].text.as_str()));
    let cause = text!("Which of {names} do the capacities and rates count?", "承载能力和费率按 {names} 中的哪一列计？");
    findings.ask(
        &format!("{} demand", layout.sheet.name()),
        layout.place(None),
        cause,
        sizes.iter().map(reply).collect(),
    );
    layout.readable = false;
    layout.settled.push("demand".into());
}
