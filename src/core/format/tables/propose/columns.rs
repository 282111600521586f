//! What a column holds, where its title alone does not say: by its cells, and by what the other tables need.

use crate::core::format::tables::prelude::*;
use crate::core::format::timetable::Departures as WrittenDepartures;
use cells::dates::split_off_time;

/// What each table requires of the others, such as sizes on the orders if the rates go by size.
#[derive(Default)]
pub struct Needs {
    /// Whether it matters when each load is ready, as it does if loads may share a vehicle.
    has_dates: bool,
    pub has_ready: bool,
    pub has_times: bool,
    pub has_deadlines: bool,
    /// Whether there are capacities, or prices by size.
    pub has_sizes: bool,
    /// The units of those capacities and prices. Units of rates come first, then those of limits, and vehicles last.
    pub units: Vec<Unit>,
    pub has_divisor: bool,
    /// Whether some price goes by weight.
    pub is_by_weight: bool,
    /// The orders' median demand, if they have any.
    pub usual_demand: Option<f64>,
    /// The unit of that.
    pub demand_unit: Option<Unit>,
    /// What the orders are counted in, if some have several of it: pallets, pieces or containers.
    pub counted_in: Option<Unit>,
    /// Whether some order is more than any truck holds.
    pub has_oversize: bool,
}

impl Needs {
    pub fn of(tables: &[TitledSheet], rates: Option<&InstanceFile>) -> Self {
        let any = |kinds: &[Kind], roles: &[Role]| {
            tables.iter().any(|table| kinds.contains(&table.kind) && table.has_any(roles))
        };
        let counts = |table: &TitledSheet| {
            let is_counted = |unit: &Unit| unit.is_vehicle() || matches!(unit.family, "pallets" | "pieces");
            let has_several = |column: &usize| table.numbers(*column).iter().any(|count| *count > 1.0);
            (0..table.columns.len())
                .filter(has_several)
                .find_map(|column| table.header(column).unit(Measure::Load).filter(is_counted))
        };
        let is_oversize = |table: &TitledSheet, column: usize| {
            let Some(unit) = table.unit(column, Measure::Load) else { return false };
            let most = [("mass", apply::sizes::TRUCKLOAD), ("pallets", 34.0), ("volume", 100.0)];
            let is_over =
                |most: f64| table.rows().iter().any(|row| rough_number(row.cell(column)) > Some(most / unit.size));
            table.header(column).basis.is_none()
                && most.iter().any(|&(family, most)| family == unit.family && is_over(most))
        };
        // Orders with no column called a size may have one figure, which may be that.
        let sized = || {
            let only =
                |table: &TitledSheet| if let [only] = table.open_figures(|_| true)[..] { Some(only) } else { None };
            of_kind(tables, Kind::Tasks)
                .find_map(|table| Some((table, table.column(Role::Demand).or_else(|| only(table))?)))
        };
        let mut needs = Self {
            has_dates: any(&Kind::TABLES, &[Role::Pooled, Role::Departures, Role::ValidFrom, Role::ValidTo]),
            has_ready: any(&[Kind::Tasks], &[Role::Ready]),
            has_times: any(&[Kind::Edges, Kind::Nodes], &[Role::Time, Role::TaskTime, Role::Arrives]),
            has_deadlines: any(&[Kind::Tasks], &[Role::Deadline, Role::Due]),
            has_divisor: any(&[Kind::Edges], &[Role::Divisor]),
            usual_demand: sized().and_then(|(table, column)| median(table.numbers(column))),
            demand_unit: sized().and_then(|(table, column)| table.unit(column, Measure::Load)),
            counted_in: of_kind(tables, Kind::Tasks).find_map(counts),
            has_oversize: of_kind(tables, Kind::Tasks).any(|table| !table.such(|at| is_oversize(table, at)).is_empty()),
            ..Self::default()
        };
        let mut ranked = Vec::new();
        for table in of_kind(tables, Kind::Edges).chain(of_kind(tables, Kind::Nodes)) {
            for (column, role) in table.used().filter(|(column, _)| table.is_filled(*column)) {
                let loads = || table.bases(column).into_iter().filter_map(|basis| Some(basis.load?.1));
                let (rank, units) = match role {
                    Role::First => (0, vec![table.header(column).step().map(|(_, unit)| unit).or(Unit::named("kg"))]),
                    Role::UnitRate if loads().next().is_none() => (0, vec![None]),
                    Role::Cost | Role::UnitRate | Role::Surcharge | Role::Alternative => (0, loads().collect()),
                    _ if role.measure() == Some(Measure::Load) => (1, vec![table.unit(column, Measure::Load)]),
                    _ => continue,
                };
                for unit in units {
                    ranked.push((if rank == 0 && unit.is_some_and(Unit::is_vehicle) { 2 } else { rank }, unit));
                }
            }
        }
        ranked.sort_by_key(|(rank, _)| *rank);
        let is_mass = |(rank, unit): &(u8, Option<Unit>)| {
            (*rank == 0 || any(&[Kind::Edges], &Role::BANDS)) && unit.is_none_or(|unit| unit.family == "mass")
        };
        needs.is_by_weight = ranked.iter().any(is_mass);
        needs.has_sizes = ranked.first().is_some_and(|(rank, _)| *rank < 2);
        let parts = |unit: Unit| {
            if unit.family == "w/m" { ["t", "m³"].into_iter().filter_map(Unit::named).collect() } else { vec![unit] }
        };
        needs.units = ranked.into_iter().filter_map(|(_, unit)| unit).flat_map(parts).collect();
        if let Some(rates) = rates {
            needs.has_dates = rates.is_dated() || rates.pooled_edges().contains(&true);
            needs.has_times = rates.edges.iter().any(|edge| edge.time.is_some());
            needs.has_sizes = rates.edges.iter().any(|edge| edge.capacity.is_some() || edge.tariff.is_some());
            let sizes: BTreeSet<_> =
                rates.edges.iter().flat_map(|edge| edge.chargeable.keys().chain(edge.holds.keys())).collect();
            needs.units = rates.demand_unit.iter().chain(sizes).filter_map(|name| Unit::named(name)).collect();
        }
        needs
    }
}

impl TitledSheet {
    /// The open columns whose titles name one of some roles.
    pub fn called(&self, roles: &[Role]) -> Vec<usize> {
        self.open(|column| self.titled_as(column).is_some_and(|role| roles.contains(&role)))
    }

    /// The prices that do not say that they are only a part.
    pub fn whole_prices(&self) -> Vec<usize> {
        let is_part = |column: usize| self.header(column).mentions("hints.base hints.surcharge");
        self.such(|column| self.columns[column].role() == Some(Role::Cost) && !is_part(column))
    }

    /// The rates whose titles say what they are for.
    pub fn rates_by_size(&self) -> Vec<usize> {
        self.all(&[Role::UnitRate]).into_iter().filter(|&column| self.header(column).is_by_size()).collect()
    }

    /// Whether some price is for a truck or a container.
    pub fn is_by_truck(&self) -> bool {
        let mut bases = self.all(&[Role::Cost, Role::UnitRate]).into_iter().flat_map(|column| self.bases(column));
        bases.any(|basis| basis.load_unit().is_some_and(Unit::is_vehicle))
    }

    /// Works out the formulas that it has been given, and sets aside the columns that pick or find its rows.
    pub fn take_edits(&mut self, ledger: &mut Ledger) {
        let answers = ledger.answers;
        for (sheet, field, written) in &answers.formulas {
            if let Some(field) = Role::parse(field).filter(|_| self.sheet.answers_to(sheet)) {
                self.work_out(field, written, ledger);
            }
        }
        let filters: Vec<_> =
            answers.only.iter().filter_map(|(title, _)| self.columns_named(title)).flatten().collect();
        let keys = self.open(|column| filters.contains(&column) || self.columns[column].is_key);
        self.stand(&keys, Standing::Harmless);
    }

    pub fn judge_by_cells(&mut self, ledger: &mut Ledger) {
        use Role::*;
        for (column, role) in self.used().collect::<Vec<_>>() {
            let (header, mostly) =
                (self.header(column), |test: &dyn Fn(&str) -> bool| self.mostly(column, |cell| test(&cell.text())));
            let is_guess = header.role(self.kind).is_some_and(|(_, certainty)| certainty <= Certainty::Guessed);
            let has_digits = mostly(&|text| text.contains(|c: char| c.is_ascii_digit()));
            let heir = self
                .called(&[role])
                .into_iter()
                .find(|&other| self.holds_dates(other) == (role.holds() == Holds::Dates));
            let is_date = |text: &str| WrittenDate::of(&text.into()).is_some() || WrittenDate::span(text).is_some();
            let is_belied = match role {
                _ if self.columns[column].is_told => false,
                Ready | Minimum | Departures | PaidTo if ledger.exported => false,
                Ready if self.holds_counts(column) && header.unit(Measure::Time).is_some() => false,
                _ if role.holds() == Holds::Dates => !mostly(&is_date),
                Demand if self.unit(column, Measure::Money).is_some() => true,
                Basis | WeightUnit | TimeUnit => !self.numbers(column).is_empty(),
                Band => !mostly(&|text| Ends::parse(text).is_some()),
                Departures => {
                    !mostly(&|text| WrittenDepartures::parse(text).is_ok() || WrittenDate::parse(text).is_some())
                }
                DepartureTime => !self.holds_clock(column),
                Time if self.holds_weekdays(column) => true,
                From | To => self.holds_dates(column) && (heir.is_some() || self.all(&[role]).len() > 1),
                Cost if (heir.is_some() || !self.folded.is_empty() || self.breaks().len() > 2)
                    && self.is_filled(column) =>
                {
                    !has_digits
                }
                _ => {
                    (is_guess || matches!(role, Distance | Minimum | Paid | Dimension | Divisor))
                        && !has_digits
                        && (role.measure().is_some() || !is_guess)
                }
            };
            // A date that has lost its format is a count of days since 1900.
            let holds_days = (self.has(Ready) || header.mentions("hints.date"))
                && self.unit(column, Measure::Time).is_none()
                && mostly(&is_date);
            if role == Deadline && (self.holds_dates(column) || holds_days) {
                self.stand(&self.all(&[Due]), Standing::Open);
                self.give(column, Due, "");
            } else if role == Per
                && mostly(&|text| prelude::Basis::parse(text).is_some())
                && self.numbers(column).is_empty()
            {
                self.give(column, Basis, "");
            } else if is_belied || (role == Deadline && self.holds_clock(column) && self.has(Due)) {
                self.stand(&[column], Standing::Open);
                if let Some(heir) = heir.filter(|_| matches!(role, Cost | From | To) && !self.has(role)) {
                    self.give(heir, role, "");
                }
            }
        }
        for (date, time, titles) in [(Ready, ReadyTime, [Ready, Ready]), (Due, DueTime, [Due, Deadline])] {
            let clock = self.called(&titles).into_iter().find(|&column| self.has(date) && self.holds_clock(column));
            clock.into_iter().for_each(|column| self.give(column, time, ""));
        }
        if self.column(Ready).is_some_and(|ready| self.holds_counts(ready)) {
            let due = self
                .column(Deadline)
                .filter(|&due| self.header(due).mentions("hints.due") && !self.columns[due].is_told);
            due.into_iter().for_each(|due| self.give(due, Due, ""));
        }
        // Which of several codes names a row changes nothing.
        let ids = self.all(&[Id]);
        let id = ids.iter().copied().rev().max_by_key(|&column| self.values(column).len());
        self.stand(&ids.into_iter().filter(|column| Some(*column) != id).collect::<Vec<_>>(), Standing::Open);
        for (end, region) in [(From, FromRegion), (To, ToRegion)] {
            if let Some(column) = self.column(region).filter(|_| !self.has(end) && !self.has(Zone)) {
                self.give(column, end, "");
            }
        }
        if !self.has(First) {
            self.stand(&self.all(&[Further]), Standing::Open);
        }
        if self.kind == Kind::Edges {
            self.judge_departures();
            self.judge_sizes();
            self.judge_prices(ledger);
        }
    }

    /// Whether it counts days or hours from some start, and so holds no dates.
    pub fn holds_counts(&self, column: usize) -> bool {
        self.mostly(column, |cell| rough_number(cell).is_some() && WrittenDate::of(cell).is_none())
    }

    /// A timetable may have its days and its time in two columns, and a sailing has a row of its own.
    fn judge_departures(&mut self) {
        let free = self.such(|column| match self.columns[column].standing {
            Standing::Used(role) => role == Role::Departures && !self.columns[column].is_told,
            standing => standing == Standing::Open,
        });
        let among =
            |test: &dyn Fn(usize) -> bool| free.iter().copied().filter(|&column| test(column)).collect::<Vec<_>>();
        let timed =
            |hints| among(&|at| self.header(at).mentions(hints) && (self.holds_dates(at) || self.holds_counts(at)));
        let clocks = among(&|at| self.header(at).mentions("hints.leaves") && self.holds_clock(at));
        let days = among(&|at| self.holds_weekdays(at));
        let roles = match (&timed("hints.leaves")[..], &timed("hints.arrives")[..], &days[..], &clocks[..]) {
            (&[leaves], &[arrives], ..) => vec![(leaves, Role::Departures), (arrives, Role::Arrives)],
            (.., &[days], &[clock]) => vec![(days, Role::Departures), (clock, Role::DepartureTime)],
            _ => Vec::new(),
        };
        if !self.is_told(Role::Departures) {
            roles.into_iter().for_each(|(column, role)| self.give(column, role, ""));
        }
    }

    pub fn holds_clock(&self, column: usize) -> bool {
        self.mostly(column, |cell| {
            split_off_time(&cell.text().to_lowercase()).is_some_and(|(day, time)| day.is_empty() && time.is_some())
        })
    }

    fn judge_sizes(&mut self) {
        for column in self.open(|column| !self.columns[column].is_joined && self.is_filled(column)) {
            let all = |holds: &dyn Fn(&str) -> bool| self.cells(column).all(|cell| holds(&cell.text()));
            if !self.has(Role::TwoWay) && all(&|text| is("directions", &plain(text))) {
                self.give(column, Role::TwoWay, "");
            } else if !self.has(Role::Basis)
                && all(&|text| Basis::parse(text).is_some())
                && self.mostly(column, |cell| Basis::within(&cell.text()).is_some())
            {
                self.give(column, Role::Basis, "");
            } else if !self.has(Role::WeightUnit)
                && all(&|text| Unit::named(text).is_some_and(|unit| unit.family == "mass"))
                && self.header(column).mentions("weights")
            {
                self.give(column, Role::WeightUnit, "");
            } else if !self.has(Role::Band)
                && self.header(column).mentions("hints.size")
                && all(&|text| Ends::parse(text).is_some_and(|ends| !ends.is_bare))
            {
                self.give(column, Role::Band, "");
            }
        }
        let zone = self.column(Role::Zone).map(|zone| (zone, self.has(Role::To), self.columns[zone].is_key));
        match zone {
            Some((zone, false, _)) => self.give(zone, Role::To, ""),
            Some((zone, true, is_key)) => self.stand(&[zone], if is_key { Standing::Harmless } else { Standing::Open }),
            None => {}
        }
        // A band's top is no capacity.
        let top = self
            .column(Role::Capacity)
            .filter(|&column| self.header(column).is_called("maxweight maxvolume") && !self.columns[column].is_told);
        if let Some(top) = top.filter(|_| self.has(Role::BandMin) && !self.has(Role::BandMax)) {
            self.give(top, Role::BandMax, "");
        }
        // A carrier's own maximum is for each consignment, and so is a weight beside a maximum in another measure.
        let most = self
            .column(Role::Capacity)
            .filter(|&column| self.header(column).mentions("hints.limit") && !self.columns[column].is_told);
        let tops: Vec<_> = self.all(&[Role::BandMax]).into_iter().chain(most).collect();
        let family = |column: usize| Some(self.unit(column, Measure::Load)?.family);
        let is_mixed = most.is_some() && tops.iter().filter_map(|&top| family(top)).collect::<HashSet<_>>().len() > 1;
        for top in tops {
            let is_own_band =
                top >= self.places.len() && !self.folded.is_empty() && self.columns[top].source.is_empty();
            if !self.columns[top].is_told && !is_own_band && (is_mixed || !self.columns[top].source.is_empty()) {
                self.give(top, Role::Limit, "");
            }
        }
        // So many containers to a departure is a capacity, whatever each of them holds.
        let are_vehicles = |at: usize| {
            self.titled_as(at) == Some(Role::Capacity) && self.unit(at, Measure::Load).is_some_and(Unit::is_vehicle)
        };
        if let [vehicles] = self.open(|at| are_vehicles(at) && !self.is_told(Role::Capacity))[..] {
            self.all(&[Role::Capacity]).into_iter().for_each(|most| self.give(most, Role::Limit, ""));
            self.give(vehicles, Role::Capacity, "");
        }
        // Tops beside the bands' own, in several measures, or of a truck, limit what is taken at once.
        let tops = self.all(&[Role::BandMax]);
        for &top in tops.iter().filter(|_| tops.len() > 1) {
            if self.header(top).mentions("hints.vehicle") && !self.columns[top].is_told {
                self.give(top, Role::Limit, "");
            }
        }
        let (tops, spare) = (self.all(&[Role::BandMax]), self.called(&[Role::BandMax]));
        let families: HashSet<_> =
            tops.iter().filter_map(|&column| Some(self.unit(column, Measure::Load)?.family)).collect();
        let is_plain = !self.has_any(&[Role::BandMin, Role::Per]) && !self.is_told(Role::BandMax);
        if is_plain && (families.len() > 1 || self.is_by_truck()) {
            tops.into_iter().for_each(|column| self.give(column, Role::Limit, ""));
        }
        if !self.folded.is_empty() || self.has(Role::Limit) {
            spare.into_iter().for_each(|column| self.give(column, Role::Limit, ""));
        }
    }

    fn judge_prices(&mut self, ledger: &mut Ledger) {
        // A price that no row has beside another is that row's only one.
        for column in self.called(&[Role::Cost, Role::UnitRate]) {
            let is_own = self.header(column).basis.is_some() && !self.columns[column].is_joined;
            if is_own && self.take_turns(&[self.all(&Role::PRICES), vec![column]].concat()) {
                self.give(column, Role::Cost, "");
            }
        }
        let is_named = self.is_told(Role::Cost) && !self.is_told(Role::UnitRate);
        for column in self.all(&[Role::Cost]) {
            if self.header(column).is_by_size() {
                self.give(column, Role::UnitRate, "");
            }
        }
        let prices = self.all(&Role::PRICES);
        if is_named && !self.is_told(Role::UnitRate) && !self.whole_prices().is_empty() && !self.take_turns(&prices) {
            // The user has named the whole price, so a rate beside it is that price again.
            self.stand(&self.rates_by_size(), Standing::Dismissed);
        }
        // A total that is the sum of the columns beside it stands for them all.
        let is_amount = |&column: &usize| {
            let (header, standing) = (self.header(column), self.columns[column].standing);
            matches!(standing, Standing::Open | Standing::Used(Role::Cost))
                && !is_named
                && !self.numbers(column).is_empty()
                && (header.mentions("hints.price hints.surcharge") || header.is_among("totals"))
        };
        let (totals, parts): (Vec<_>, Vec<_>) =
            (0..self.columns.len()).filter(is_amount).partition(|&column| self.header(column).is_among("totals"));
        let &[total] = &totals[..] else { return };
        let adds_up = self.rows().iter().all(|row| {
            let sum: f64 = parts.iter().filter_map(|&part| rough_number(row.cell(part))).sum();
            rough_number(row.cell(total)).map_or(sum == 0.0, |total| (total - sum).abs() <= 0.011 * parts.len() as f64)
        });
        if adds_up && !parts.is_empty() {
            let names = self.titled(&parts);
            ledger.note_at(
                self.place(Some(total)),
                text!("used as the price, being the sum of {names}.", "为 {names} 之和，已用作价格。"),
            );
            self.stand(&parts, Standing::Harmless);
            self.give(total, Role::Cost, "");
        }
    }

    /// Of several columns for one end, such as a site and its town, keeps the one whose names the other tables use.
    pub fn choose_ends(&mut self, known: &BTreeSet<String>) {
        for end in Role::ENDS {
            let share = |column: usize| self.cells(column).filter(|cell| known.contains(&*cell.text())).count();
            let all = self.all(&[end]);
            let most = all.iter().map(|&column| share(column)).max().unwrap_or(0);
            let others: Vec<_> =
                all.into_iter().filter(|&column| 2 * share(column) < most && !self.columns[column].is_told).collect();
            self.stand(&others, Standing::Harmless);
        }
    }

    /// Sets aside the columns that nothing calls for.
    pub fn drop_needless(&mut self, needs: &Needs, ledger: &Ledger) {
        let (answers, is_free) = (ledger.answers, |table: &Self, role| !table.is_told(role) && !ledger.exported);
        let set_aside = |table: &mut Self, roles: &[Role], standing| table.stand(&table.all(roles), standing);
        if !self.is_told(Role::Due) && (self.has(Role::Deadline) || !needs.has_times) {
            // With no times to compare it with, a date changes nothing.
            set_aside(
                self,
                &[Role::Due, Role::DueTime],
                if needs.has_times { Standing::Open } else { Standing::Harmless },
            );
        }
        if !self.has(Role::Due) && !needs.has_dates && !answers.pooled && !answers.is_for_page && !ledger.exported {
            set_aside(self, &[Role::Ready, Role::ReadyTime], Standing::Harmless);
        }
        if !self.has(Role::Paid)
            && self.column(Role::PaidTo).is_some_and(|column| self.header(column).is_among("provider"))
            && is_free(self, Role::PaidTo)
        {
            set_aside(self, &[Role::PaidTo], Standing::Open);
        }
        if !needs.has_ready && !self.has(Role::Arrives) && is_free(self, Role::Departures) {
            set_aside(self, &[Role::Departures, Role::DepartureTime], Standing::Harmless);
        }
        let prices = self.all(&[Role::Cost, Role::UnitRate, Role::Surcharge]);
        if !prices.into_iter().flat_map(|column| self.bases(column)).any(|basis| basis.distance.is_some())
            && !self.is_told(Role::Distance)
        {
            set_aside(self, &[Role::Distance], Standing::Open);
        }
    }
}
