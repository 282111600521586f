//! Joins a table to those that it looks things up in: lanes, zones, carriers, products.

use crate::core::format::tables::prelude::*;
use apply::places::ask_if_several;

/// A zone of more places than this has only those that orders name.
const MOST_IN_ZONES: usize = 500;

/// Reduces a zone's name to its code, so that "Zone 01" and "1" compare equal.
fn code(text: &str) -> String {
    let bare = plain(text);
    let bare =
        list("hints.zone").iter().fold(&*bare, |bare, zone| bare.trim_start_matches(zone).trim_end_matches(zone));
    Some(bare.trim_start_matches('0')).filter(|bare| !bare.is_empty()).map_or(plain(text), String::from)
}

fn codes(row: &Row, columns: &[usize]) -> Vec<String> {
    columns.iter().map(|&column| code(&row.name(column))).collect()
}

/// Pairs of columns, the main table's and the side's, that name the same things.
fn keys(main: &TitledSheet, side: &TitledSheet) -> Vec<(usize, usize)> {
    let is_key = |&(own, other): &(usize, usize)| {
        let (one, two) = (main.header(own), side.header(other));
        let role = |header: &Header| header.role(main.kind).map(|(role, _)| role);
        let is_alike = plain(&one.text) == plain(&two.text) || (role(one).is_some() && role(one) == role(two));
        let is_name = role(one).is_none_or(|role| {
            matches!(role, Role::Id | Role::From | Role::To | Role::Provider | Role::Zone | Role::ToRegion)
        });
        let known = || side.values(other).iter().map(|value| code(value)).collect::<HashSet<_>>();
        is_alike
            && is_name
            && !one.text.is_empty()
            && !known().is_disjoint(&main.values(own).iter().map(|value| code(value)).collect())
    };
    let pairs =
        (0..main.columns.len().min(60)).flat_map(|own| (0..side.columns.len().min(60)).map(move |other| (own, other)));
    pairs.filter(is_key).collect()
}

impl TitledSheet {
    /// Whether its from and to are the first and last postcodes of zones.
    pub fn is_of_postcodes(&self) -> bool {
        let [first, last] = self.such(|column| self.header(column).mentions("hints.postcode"))[..] else {
            return false;
        };
        let rises =
            |row: &Row| rough_number(row.cell(first)).is_some_and(|first| Some(first) <= rough_number(row.cell(last)));
        self.kind != Kind::Edges
            && self.columns.len() < 6
            && self.mentions("hints.zone")
            && self.rows().iter().all(rises)
    }
}

pub fn join_all(tables: &mut [TitledSheet], ledger: &mut Ledger) {
    let mut pairs: Vec<_> =
        (0..tables.len()).flat_map(|main| (0..tables.len()).map(move |side| (main, side))).collect();
    // The rates come first whatever the order of the files, and look in the orders last.
    pairs.sort_by_key(|&(main, side)| (tables[main].kind != Kind::Edges, tables[side].kind == Kind::Tasks));
    for (main, side) in pairs {
        let is_only_orders = tables[side].kind == Kind::Tasks && of_kind(tables, Kind::Tasks).count() == 1;
        let Ok([main, side]) = tables.get_disjoint_mut([main, side]) else { continue };
        let gives = |end: Role| {
            !main.has(end)
                && side.columns.iter().any(|column| column.header.role(main.kind).is_some_and(|(role, _)| role == end))
        };
        // A list of the places in each zone is not joined, as it may serve both ends.
        let gives_ends = main.kind == Kind::Edges
            && !side.is_of_postcodes()
            && gives(Role::To)
            && (gives(Role::From) || is_only_orders || !main.has(Role::Zone));
        let is_free = side.chosen(ledger.answers).is_none() && !side.sheet.hidden && !side.mentions("hints.threshold");
        let may_join = match side.kind {
            Kind::Tasks => gives_ends && (is_free || is_only_orders),
            Kind::Edges => gives_ends && is_free && !side.has_any(&Role::PRICES),
            kind => kind == Kind::Ignored && is_free && matches!(main.kind, Kind::Edges | Kind::Tasks),
        };
        let mut keys = if may_join { keys(main, side) } else { Vec::new() };
        // The orders say where a zone or a lane is, but not where any word that they share with the rates is.
        let role = |&(own, _): &(usize, usize)| main.header(own).role(Kind::Edges).map(|(role, _)| role);
        keys.retain(|key| !is_only_orders || role(key).is_some_and(|role| role != Role::Provider));
        // An origin alone does not say where a rate goes.
        if gives_ends && keys.iter().all(|key| role(key) == Some(Role::From)) {
            continue;
        }
        // A list of lanes says nothing of an order, which may take several of them.
        if main.kind == Kind::Tasks
            && keys.iter().any(|key| role(key).is_some_and(|role| Role::ENDS.contains(&role)))
            && side.is_looked_up
        {
            continue;
        }
        let is_of_carriers = main.kind == Kind::Edges && keys.iter().all(|key| role(key) == Some(Role::Provider));
        let (main_keys, side_keys): (Vec<_>, Vec<_>) = keys.into_iter().unzip();
        let brought = side.such(|column| {
            !side_keys.contains(&column) && (!is_only_orders || side.all(&Role::ENDS).contains(&column))
        });
        let (mut index, mut seen) = (HashMap::<_, Vec<_>>::new(), HashSet::new());
        for row in side.rows().iter().filter(|_| !side_keys.is_empty()) {
            let codes = codes(row, &side_keys);
            if seen.insert((codes.clone(), key(row, &brought))) {
                index.entry(codes).or_default().push(row);
            }
        }
        let is_zone_list = !gives_ends && side.mentions("hints.zone");
        if index.is_empty() || is_zone_list || (!gives_ends && index.values().any(|rows| rows.len() > 1)) {
            continue;
        }
        let (width, mut joined, mut strays) = (main.columns.len(), Sheet::default(), Vec::new());
        for row in main.rows() {
            let found = index.get(&codes(row, &main_keys));
            if found.is_none() && !gives_ends {
                joined.push(row.clone());
            } else if found.is_none() && !is_only_orders {
                strays.push(row);
            }
            for other in found.into_iter().flatten() {
                let mut row = row.clone();
                (width..).zip(&brought).for_each(|(at, &column)| row.copy(at, other, column));
                joined.push(row);
            }
        }
        let (name, by) = (side.sheet.short_name(), main.titled(&main_keys));
        main.note_left_out(&strays, text!("not in {name}", "不在 {name} 中"), ledger);
        ledger.note_at(main.sheet.place(), text!("{by} was looked up in {name}.", "已在 {name} 中查找 {by}。"));
        // Only a list of lanes or of carriers is trusted by its titles, and never for money or for a carrier's names.
        let is_trusted = |column: usize| {
            side.header(column).role(main.kind).is_some_and(|(role, _)| {
                let is_name = matches!(
                    role,
                    Role::Id | Role::Provider | Role::From | Role::To | Role::FromRegion | Role::ToRegion
                );
                role.measure() != Some(Measure::Money) && (gives_ends || (is_of_carriers && !is_name))
            })
        };
        for (at, column) in (width..).zip(brought) {
            let is_filled = joined.rows.iter().any(|row| !is_blank(row.cell(at)));
            let source = side.sheet.names().map(String::from).collect();
            let is_joined = !is_trusted(column) || !is_filled;
            main.columns.push(Column { is_joined, source, ..Column::new(side.header(column).clone()) });
        }
        main_keys.iter().for_each(|&key| main.columns[key].is_key = true);
        (main.sheet.rows, main.sheet.full_rows, main.sheet.cut_short) =
            (joined.rows, joined.full_rows, main.sheet.cut_short || joined.cut_short);
        main.assign(main.kind, ledger.answers);
        if is_only_orders {
            side_keys.iter().for_each(|&key| side.columns[key].is_key = true);
        } else {
            side.ignore();
            side.is_looked_up = true;
        }
    }
}

/// Whether a postcode falls under one such as "10", "10xxx", "10*" or "10000-19999".
fn covers(pattern: &str, place: &str) -> bool {
    let bare = |text: &str| plain(text.trim_end_matches(['x', 'X', '*', '.', '…']));
    let (place, is_code) = (plain(place), |text: &str| text.contains(|c: char| c.is_ascii_digit()));
    let (low, high) = match pattern.split_once(['-', '–', '~']).map(|(low, high)| (bare(low), bare(high))) {
        Some((low, high)) if low.len() == high.len() && is_code(&low) => (low, high),
        _ => (bare(pattern), bare(pattern)),
    };
    is_code(&low) && low.len() > 1 && place.get(..low.len()).is_some_and(|start| (&*low..=&*high).contains(&start))
}

/// The places that a cell stands for: those that it lists, and those of `wanted` that a postcode in it covers.
fn members(cell: &str, wanted: &BTreeSet<String>) -> Vec<String> {
    let parts = cell.split(['/', ',', ';', '&', '、', '，', '；', '\n']).map(str::trim).filter(|part| !part.is_empty());
    let of_part = |part: &str| {
        let is_pattern = !wanted.contains(part) && part.contains(|c: char| c.is_ascii_digit());
        let covered: Vec<_> =
            if is_pattern { wanted.iter().filter(|place| covers(part, place)).cloned().collect() } else { Vec::new() };
        if covered.is_empty() { vec![part.to_owned()] } else { covered }
    };
    parts.flat_map(of_part).collect()
}

/// Gives a rate a row for each place that its origin or destination stands for.
pub fn spread_places(tables: &mut [TitledSheet], ledger: &mut Ledger) {
    let ends = Role::ENDS.map(|end| values_of(tables, Kind::Tasks, end));
    let served = &values_of(tables, Kind::Edges, Role::From) | &values_of(tables, Kind::Edges, Role::To);
    let (wanted, zoned) = (&ends[0] | &ends[1], served.iter().map(|name| code(name)).collect::<HashSet<_>>());
    // A place with rates of its own falls under another name only if that is plainly a pattern.
    let unserved = &wanted - &served;
    let mut zones = HashMap::<_, Vec<_>>::new();
    for side in tables.iter_mut().filter(|side| {
        matches!(side.kind, Kind::Nodes | Kind::Edges)
            || (side.kind == Kind::Ignored && side.chosen(ledger.answers).is_none())
    }) {
        let is_served = |cell: &Cell| zoned.contains(&code(&cell.text()));
        let is_zone = |&column: &usize| side.header(column).mentions("hints.zone") && side.cells(column).any(is_served);
        // A carrier's chart may title its zones by the service that they are for.
        let is_chart = |&column: &usize| {
            side.kind == Kind::Ignored && ends[1].is_disjoint(&served) && side.mostly(column, is_served)
        };
        let charts: Vec<_> = (0..side.columns.len()).filter(is_chart).collect();
        let Some(zone) =
            (0..side.columns.len()).find(is_zone).or(charts.first().copied().filter(|_| charts.len() == 1))
        else {
            continue;
        };
        // The next column may hold the last postcode of a range.
        let is_last = |next: &Column| next.header.is_among("highest") || next.header.mentions("ends");
        let places = |row: &Row, column: usize| match side.columns.get(column + 1) {
            Some(next) if is_last(next) && column + 1 != zone && rough_number(row.cell(column)).is_some() => {
                members(&format!("{}-{}", row.name(column), row.name(column + 1)), &wanted)
            }
            _ => members(&row.name(column), &wanted),
        };
        let is_free = |column: &usize| {
            *column != zone && (side.kind != Kind::Edges || side.columns[*column].standing == Standing::Open)
        };
        let hits = |column: &usize| {
            side.rows().iter().filter(|row| places(row, *column).iter().any(|place| wanted.contains(place))).count()
        };
        let Some(column) =
            (0..side.columns.len().min(20)).rev().filter(is_free).max_by_key(hits).filter(|column| hits(column) > 0)
        else {
            continue;
        };
        for row in side.rows() {
            let kept = places(row, column)
                .into_iter()
                .filter(|place| side.rows().len() <= MOST_IN_ZONES || wanted.contains(place));
            zones.entry(code(&row.name(zone))).or_default().extend(kept);
        }
        let (name, by) = (side.sheet.place(), side.titled(&[zone]));
        ledger.note_at(name, text!("{by} gives the zone of each place.", "{by} 给出各地点所在的分区。"));
        side.is_looked_up = side.kind == Kind::Ignored;
        side.stand(&[if side.kind == Kind::Edges { column } else { zone }], Standing::Harmless);
    }
    for table in tables.iter_mut().filter(|table| table.kind == Kind::Edges) {
        for (end, own) in Role::ENDS.into_iter().zip(&ends) {
            let Some(column) = table.column(end) else { continue };
            let mut areas = HashMap::new();
            for name in table.values(column).into_iter().filter(|name| !wanted.contains(name)) {
                let is_pattern = name.contains(['*', '-', '–', '~']) || name.to_lowercase().contains("xx");
                let listed = members(&name, if is_pattern { &wanted } else { &unserved });
                let is_list = listed != [name.clone()]
                    && listed.iter().any(|place| wanted.contains(place) || served.contains(place));
                let places = match zones.get(&code(&name)) {
                    Some(places) => places.clone(),
                    None if name == "*" => own.iter().cloned().collect(),
                    None if is_list && ask_if_several(table, column, &name, &listed, ledger) => listed,
                    None => continue,
                };
                areas.insert(name, places);
            }
            if areas.is_empty() {
                continue;
            }
            // A star is for the places that the carrier does not name.
            let (mut spread, lane, has_star) = (Sheet::default(), table.lane(), areas.contains_key("*"));
            let named: HashSet<_> = table.rows().iter().filter(|_| has_star).map(|row| key(row, &lane)).collect();
            for row in std::mem::take(&mut table.sheet.rows) {
                let Some(places) = areas.get(&*row.name(column)) else {
                    spread.push(row);
                    continue;
                };
                for place in places {
                    let mut one = row.clone();
                    one.set(column, place.as_str().into(), Mark::default());
                    if row.name(column) != "*" || !named.contains(&key(&one, &lane)) {
                        spread.push(one);
                    }
                }
            }
            (table.sheet.rows, table.sheet.full_rows) = (spread.rows, spread.full_rows);
            table.sheet.cut_short |= spread.cut_short;
        }
    }
}
