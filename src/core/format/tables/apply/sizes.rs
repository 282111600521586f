//! How large each order is, in each of the ways that the rates measure it.

use super::figures::unit_column;
use crate::core::format::tables::prelude::*;

/// This many kilograms are more than a truck or a container takes.
pub const TRUCKLOAD: f64 = 30_000.0;
/// The names of each unit of length, and its size in metres.
const LENGTHS: [(&str, f64); 5] =
    [("cm 厘米 厘", 0.01), ("mm 毫", 0.001), ("in inch inches", 0.0254), ("m 米", 1.0), ("ft feet", 0.3048)];

impl TitledSheet {
    /// Whether a size is that of one item among several.
    fn is_for_each(&self, column: usize) -> bool {
        let header = self.header(column);
        let is_by_piece =
            header.basis.and_then(Basis::load_unit).is_some_and(|unit| matches!(unit.family, "pallets" | "pieces"));
        (header.mentions("hints.each") || is_by_piece)
            && header.mentions("hints.size")
            && !header.is_among("counts")
            && !header.mentions("hints.whole")
    }

    fn load_unit(&self, column: usize) -> Option<Unit> {
        self.header(column).unit(Measure::Load).or_else(|| self.marks(column).find_map(|mark| mark.unit))
    }

    /// Gives the orders' sizes their roles: the demand is the one that the capacities or the rates are in.
    pub fn choose_sizes(&mut self, needs: &Needs, ledger: &mut Ledger) {
        let is_size = |&column: &usize| {
            let header = self.header(column);
            let is_named = header.role(Kind::Tasks).is_some_and(|(role, _)| role == Role::Demand)
                || header.unit(Measure::Load).is_some();
            matches!(self.columns[column].standing, Standing::Open | Standing::Used(Role::Demand))
                && (if self.is_for_each(column) {
                    header.mentions("sizes")
                } else {
                    is_named && header.basis.is_none()
                })
                && self.unit(column, Measure::Money).is_none()
                && !self.numbers(column).is_empty()
        };
        let mut sizes: Vec<_> = (0..self.columns.len()).filter(is_size).collect();
        let suited = |table: &Self, sizes: &[usize], needed: &Unit| {
            let suits = |&column: &usize| {
                table
                    .load_unit(column)
                    .map_or(needed.family == "mass" && table.header(column).mentions("weights"), |unit| {
                        unit.family == needed.family
                    })
            };
            let (each, whole): (Vec<_>, Vec<_>) =
                sizes.iter().copied().filter(suits).partition(|&column| table.is_for_each(column));
            if whole.is_empty() { each } else { whole }
        };
        let mut units = needs.units.clone();
        units.sort_by_key(|unit| (suited(self, &sizes, unit).is_empty(), unit.family != "mass"));
        let best = units.first().map_or(Vec::new(), |unit| suited(self, &sizes, unit));
        let named = sizes.iter().copied().find(|&column| self.header(column).is_called("demand 需求 需求量"));
        let is_sought = !self.is_told(Role::Demand) && (needs.has_sizes || !units.is_empty()) && !sizes.is_empty();
        match (&best[..], &sizes[..], named) {
            _ if !is_sought => {}
            (&[chosen], ..) | ([], &[chosen], _) | (.., Some(chosen)) => {
                self.stand(&self.all(&[Role::Demand]), Standing::Open);
                self.give(chosen, Role::Demand, "");
            }
            _ if needs.has_sizes => {
                sizes.sort_by_key(|column| (!best.contains(column), !self.header(*column).mentions("weights")));
                let (names, replies) =
                    (self.titled(&sizes), sizes.iter().map(|&column| self.using(Role::Demand, column)).collect());
                let cause = text!(
                    "Which of {names} do the capacities and rates count?",
                    "承载能力和费率按 {names} 中的哪一列计？"
                );
                return ledger.query(self, &sizes, cause, replies);
            }
            _ => {}
        }
        let volume = Unit::named("m³").filter(|_| needs.has_divisor);
        for unit in units.iter().chain(&volume) {
            let is_had = |table: &Self| !suited(table, &table.all(&[Role::Demand, Role::Sizes]), unit).is_empty();
            if let (&[column], false) =
                (&suited(self, &self.open(|column| sizes.contains(&column)), unit)[..], is_had(self))
            {
                self.give(column, Role::Sizes, "");
            }
        }
        let by_volume = |table: &Self| Unit::named("m³").map_or(Vec::new(), |unit| suited(table, &sizes, &unit));
        if !(needs.has_divisor || units.iter().any(|unit| unit.family == "volume")) || !by_volume(self).is_empty() {
            self.stand(&self.all(&[Role::Dimension]), Standing::Open);
        }
        let each = self.all(&[Role::Demand, Role::Sizes]).into_iter().find(|&size| self.is_for_each(size));
        let piece = each.and_then(|each| self.header(each).basis?.load_unit()).map(|unit| unit.family);
        let is_count = |&column: &usize| match piece {
            Some(_) => Some(column) != each && self.load_unit(column).map(|unit| unit.family) == piece,
            None => self.header(column).is_among("counts") && self.columns[column].standing == Standing::Open,
        };
        if let (&[count], true) =
            (&Vec::from_iter(sizes.iter().copied().filter(is_count))[..], each.is_some() && !self.has(Role::Count))
        {
            // Pallets may be a size too.
            let is_free = self.columns[count].standing == Standing::Open;
            let count =
                if is_free { count } else { self.add(self.columns[count].clone(), |row| row.cell(count).clone()) };
            self.give(count, Role::Count, "");
        }
        let is_of_demand = |unit: usize| {
            self.column(Role::Demand)
                .is_some_and(|demand| unit == demand + 1 || sizes.len() < 2 || self.header(unit).mentions("weights"))
        };
        let unit =
            self.column(Role::WeightUnit).filter(|&unit| !is_of_demand(unit) || (!needs.has_sizes && units.is_empty()));
        self.stand(unit.as_slice(), Standing::Harmless);
    }

    /// Says which units its figures are in, before any is converted.
    pub fn expect_units(&self, ledger: &mut Ledger) {
        for (column, role) in self.used() {
            let (Some(measure), header) = (role.measure(), self.header(column)) else { continue };
            let beside = unit_column(self, measure)
                .into_iter()
                .flat_map(|beside| self.values(beside))
                .filter_map(|name| Unit::named(&name));
            let own =
                header.unit(measure).into_iter().chain(self.marks(column).filter_map(|mark| mark.unit)).chain(beside);
            let mut units: Vec<_> = match measure {
                Measure::Money if matches!(role, Role::First | Role::Further) => {
                    header.step().map(|(_, unit)| unit).or(Unit::named("kg")).into_iter().collect()
                }
                Measure::Money => self
                    .bases(column)
                    .into_iter()
                    .filter_map(Basis::load_unit)
                    .filter(|unit| !unit.is_vehicle() && unit.family != "w/m")
                    .collect(),
                _ => own.filter(|unit| unit.measure == measure).collect(),
            };
            units.dedup();
            for unit in units {
                ledger.measures.expect(ledger.meant(unit), self.kind, || self.place(Some(column)));
            }
        }
    }
}

/// Asks about "ton" or "gallon" where it is converted, and names each of the orders' other sizes by its unit.
pub fn settle_units(tables: &mut [TitledSheet], needs: &Needs, ledger: &mut Ledger) {
    let seen: Vec<_> = ledger.measures.seen.iter().map(|(unit, _)| *unit).collect();
    for (word, meanings) in [("ton", ["tonne", "short ton", "long ton"].as_slice()), ("gal", &["gal", "imperial gal"])]
    {
        let Some(vague) = Unit::named(word).filter(|vague| seen.contains(vague)) else { continue };
        let is_told = ledger.answers.units.iter().any(|(told, _)| Unit::named(told) == Some(vague));
        if !is_told && seen.iter().any(|other| other.family == vague.family && other.size != vague.size) {
            let unit = |meaning: &str| Unit::named(meaning).unwrap_or(vague);
            let reply = |meaning: &str| {
                let label = match (word, unit(meaning).size) {
                    ("ton", kilograms) => format!("{} kg", figure(kilograms.round())),
                    (_, cubic_metres) => format!("{} L", figure(tidy(cubic_metres * 1e5).round() / 100.0)),
                };
                Reply::new(Text::verbatim(label), "unit", format!("{word}={meaning}"))
            };
            let mut meanings = meanings.to_vec();
            meanings.sort_by_key(|meaning| unit(meaning) != ledger.meant(vague));
            let cause = text!("How much is a \"{word}\" here?", "这里的一个 \"{word}\" 是多少？");
            ledger.ask(Text::default(), cause, meanings.into_iter().map(reply).collect());
        }
    }
    let of_demand =
        of_kind(tables, Kind::Tasks).find_map(|table| table.unit(table.column(Role::Demand)?, Measure::Load));
    let weight = needs.units.iter().find(|unit| unit.family == "mass").or(needs.units.first());
    of_demand.or(weight.copied()).into_iter().for_each(|unit| ledger.measures.prefer(unit));
    for table in tables {
        for column in table.all(&[Role::Sizes]) {
            let unit = table.load_unit(column).or(Unit::named("kg")).filter(|_| table.columns[column].key.is_empty());
            unit.into_iter().for_each(|unit| table.columns[column].key = name_of(unit, ledger));
        }
    }
}

fn name_of(unit: Unit, ledger: &Ledger) -> String {
    ledger.measures.counterpart(unit).map_or(unit, |at| ledger.measures.chosen[at].0).symbol.into()
}

/// Reports a size that is not measured as the demand is.
pub fn require_demand_unit(unit: Option<Unit>, place: Text, ledger: &mut Ledger) {
    let is_other = |unit: &Unit| {
        unit.measure == Measure::Load && ledger.measures.of(Measure::Load).is_some_and(|own| own.family != unit.family)
    };
    unit.filter(is_other).into_iter().for_each(|unit| ledger.report(place.clone(), cannot_convert(unit, ledger)));
}

fn cannot_convert(unit: Unit, ledger: &Ledger) -> (Text, Text) {
    let (here, there) = (unit.symbol, ledger.measures.of(Measure::Load).map_or("", |unit| unit.symbol));
    fault!(
        "This goes by {here}, but the orders are in {there}.", "此处按 {here} 计，而订单以 {there} 计。";
        "One cannot be converted to the other. Give the orders a column for each.", "两者无法换算。请在订单中为每种单位各设一列。"
    )
}

/// An order's demand and its other sizes.
pub fn read((table, row): Line, ledger: &mut Ledger) -> (Option<f64>, BTreeMap<String, f64>) {
    let count = table.number(row, Role::Count, ledger);
    let has_each = table.has(Role::Dimension)
        || table.all(&[Role::Demand, Role::Sizes]).iter().any(|&column| table.is_for_each(column));
    let mut size = |columns: &[usize], is_demand: bool| {
        let (sum, unit) = table.sum(row, columns, ledger);
        require_demand_unit(unit.filter(|_| is_demand), table.cell_place(row, columns.first().copied()), ledger);
        let (sum, count) = (sum.number()?, count.filter(|_| !has_each || table.is_for_each(columns[0])));
        Some(count.map_or(sum, |count| tidy(count * sum)))
    };
    let demand =
        Some(table.all(&[Role::Demand])).filter(|columns| !columns.is_empty()).and_then(|columns| size(&columns, true));
    let others = table
        .all(&[Role::Sizes])
        .into_iter()
        .filter_map(|column| Some((table.columns[column].key.clone(), size(&[column], false)?)));
    let mut others: BTreeMap<_, _> = others.collect();
    let lengths = |column: usize| {
        let (header, text) = (table.header(column), row.cell(column).text().to_lowercase());
        let words: Vec<_> = tokens(&text.replace(['x', '×', '*'], " "));
        let unit = LENGTHS
            .iter()
            .find(|(names, _)| words.iter().chain(header.words.iter().rev().take(2)).any(|word| has(names, word)));
        if unit.is_none() {
            let all = table.all(&[Role::Dimension]);
            let reply = |unit: &str| {
                let told = table.names_of(&all).into_iter().map(|name| format!("{name}={unit}"));
                Reply::each(text!("In {unit}", "单位是 {unit}"), "unit", told)
            };
            let names = table.titled(&all);
            ledger.ask(
                table.spot(&[], &all),
                text!("What unit is {names} in?", "{names} 的单位是什么？"),
                ["cm", "mm", "inch", "m"].map(reply).into(),
            );
        }
        words
            .iter()
            .filter_map(|word| word.replace(',', ".").parse::<f64>().ok())
            .map(|length| length * unit.map_or(1.0, |(_, metres)| *metres))
            .collect::<Vec<_>>()
    };
    let lengths: Vec<_> = table.all(&[Role::Dimension]).into_iter().flat_map(lengths).collect();
    if let Some(unit) = Unit::named("m³").filter(|_| lengths.len() == 3) {
        let volume =
            lengths.iter().product::<f64>() * count.unwrap_or(1.0) * ledger.factor(unit, || table.spot(&[row], &[]));
        others.insert(name_of(unit, ledger), tidy(volume));
    }
    (demand, others)
}

/// What one of each size counts as. A load counts as the most that any of them gives.
pub type Scale = Vec<(String, f64)>;

pub fn size_on(scale: &Scale, task: &Task) -> f64 {
    scale.iter().map(|(name, each)| each * task.measure(name)).fold(0.0, f64::max)
}

/// The sizes that the orders have.
pub struct Sizes<'a> {
    /// The table and column of the orders' demand, its unit, and the largest demand.
    demand: Option<(&'a TitledSheet, usize, Option<Unit>, f64)>,
    others: BTreeSet<String>,
}

impl<'a> Sizes<'a> {
    pub fn new(orders: &[Line<'a>], tasks: &[Task], ledger: &Ledger) -> Self {
        let heaviest = tasks.iter().filter_map(|task| task.demand).fold(0.0, f64::max);
        let demand = orders.iter().find_map(|&(table, _)| Some((table, table.column(Role::Demand)?)));
        let demand = demand.map(|(table, at)| {
            (table, at, table.unit(at, Measure::Load).and(ledger.measures.of(Measure::Load)), heaviest)
        });
        Self { demand, others: tasks.iter().flat_map(|task| task.sizes.keys().cloned()).collect() }
    }

    /// The name of the size that is measured so, if the orders have it.
    pub fn named(&self, unit: Unit, ledger: &Ledger) -> Option<String> {
        let is_demand = self.demand.is_some_and(|(.., own, _)| {
            own.or(ledger.measures.of(Measure::Load)).is_some_and(|own| own.family == unit.family)
        });
        self.others.get(&name_of(unit, ledger)).cloned().or(is_demand.then(|| Task::DEMAND.into()))
    }

    /// Names the size that a cell's unit measures, and asks or reports if the orders lack it. A vehicle that each load
    /// fills has none.
    pub fn require(
        &self,
        unit: Option<Unit>,
        (table, row): Line,
        column: usize,
        ledger: &mut Ledger,
    ) -> Option<String> {
        let Some(unit) = unit else { return Some(Task::DEMAND.into()) };
        let (found, symbol) = (self.named(unit, ledger), unit.symbol);
        let is_new = |ledger: &mut Ledger| ledger.is_new(format!("size {symbol} {} {column}", table.sheet.name()));
        let once = || table.telling(text!("Each load pays it once", "每票只收一次"), column, "per load");
        let is_priced = table.columns[column].role().and_then(Role::measure) == Some(Measure::Money);
        match self.demand {
            _ if found.as_ref().is_some_and(|name| name != Task::DEMAND) => found,
            Some((orders, demand, None, heaviest)) if is_priced && !suits(orders.header(demand), unit, heaviest) => {
                let (name, shown) = (table.titled(&[column]), orders.titled(&[demand]));
                let told =
                    |unit: &str| orders.telling(text!("{shown} is in {unit}", "{shown} 的单位是 {unit}"), demand, unit);
                let replies = match unit.family {
                    "mass" if symbol != "kg" => vec![told("kg"), told(symbol)],
                    _ if unit.is_vehicle() && heaviest <= 30.0 => vec![told(symbol), once()],
                    _ if unit.is_vehicle() => vec![once(), told(symbol)],
                    _ => vec![told(symbol)],
                };
                let cause = text!(
                    "{name} is priced by {symbol}. What unit is the orders' {shown} in?",
                    "{name} 按 {symbol} 计价。订单的 {shown} 是什么单位？"
                );
                if ledger.is_new(format!("unit {} {demand}", orders.sheet.name())) {
                    ledger.ask(table.spot(&[row], &[column]), cause, replies);
                }
                Some(Task::DEMAND.into())
            }
            _ if unit.is_vehicle()
                && (is_priced || table.columns[column].role() == Some(Role::Capacity))
                && !self.demand.is_some_and(|(.., own, _)| own.is_some() && found.is_some()) =>
            {
                None
            }
            _ if found.is_some()
                || (self.demand.is_none()
                    && ledger.measures.of(Measure::Load).is_none_or(|own| own.family == unit.family)) =>
            {
                Some(Task::DEMAND.into())
            }
            _ => {
                if is_new(ledger) {
                    ledger.report(table.cell_place(row, Some(column)), cannot_convert(unit, ledger));
                }
                Some(Task::DEMAND.into())
            }
        }
    }
}

/// Whether a demand with no unit can be taken to be in that of the rates.
fn suits(demand: &Header, unit: Unit, heaviest: f64) -> bool {
    match (demand.mentions("weights"), demand.is_among("counts")) {
        (true, _) if unit.is_vehicle() => true,
        (true, _) => unit.family == "mass" && (unit.size < 1000.0 || heaviest * unit.size < 10.0 * TRUCKLOAD),
        (_, true) => unit.family == "pieces",
        _ => !unit.is_vehicle(),
    }
}
