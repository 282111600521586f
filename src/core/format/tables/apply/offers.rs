//! Rows to edges.

use super::bands::{self, Offer};
use super::charges::{self, Charge, Price};
use super::figures::not_a_number;
use super::places::Places;
use super::sizes::{Scale, Sizes, size_on};
use crate::core::format::tables::prelude::*;
use crate::core::model::{Band, Discount};
use check::selection::holds_on;
use notation::parse_list;
use propose::matches::{comparable, listed_values};

/// The orders that the edges and nodes are priced for.
pub struct Orders<'a> {
    pub tasks: &'a [Task],
    pub sizes: Sizes<'a>,
    /// The day by which each one's rates are chosen, if some rate does not hold for all.
    pub days: Vec<Date>,
    /// The task that each key such as that of `cost:Glass (EUR)` stands for.
    pub keys: HashMap<String, String>,
}

/// Each offer's first row, and its rows that are further charges.
fn with_charges<'a>(lines: &[Line<'a>]) -> Vec<(Line<'a>, Vec<&'a Row>)> {
    use Role::*;
    let offer = |&(table, row): &Line| {
        (table.sheet.name().to_owned(), key(row, &table.all(&[From, To, Provider, Service, Meets])))
    };
    let name = |&(table, row): &Line| table.column(Charge).map(|column| row.name(column).into_owned());
    let mut offers = HashMap::<_, Vec<Line>>::new();
    lines
        .iter()
        .filter(|line| name(line).is_some())
        .for_each(|line| offers.entry(offer(line)).or_default().push(*line));
    // The carriage is the charge that has bands, or is called freight, or comes to most.
    let rank = |line: &&Line| {
        let ((table, row), is_freight) =
            (**line, Header::new(&name(line).unwrap_or_default()).mentions("hints.carriage"));
        let amount = table.all(&Role::PRICES).iter().find_map(|&column| rough_number(row.cell(column))).unwrap_or(0.0);
        (table.all(&Role::BANDS).iter().any(|&end| !is_blank(row.cell(end))), is_freight, amount as i64)
    };
    let with_others = |line: &Line<'a>| {
        let Some(all) = name(line).map(|_| &offers[&offer(line)]) else { return Some((*line, Vec::new())) };
        let (carriage, bands) = (name(all.iter().rev().max_by_key(rank)?), line.0.all(&Role::BANDS));
        let applies =
            |row: &Row| bands.iter().all(|&end| is_blank(row.cell(end))) || key(row, &bands) == key(line.1, &bands);
        let others = all.iter().filter(|other| name(other) != carriage && applies(other.1)).map(|(_, row)| *row);
        (name(line) == carriage).then(|| (*line, others.collect()))
    };
    lines.iter().filter_map(with_others).collect()
}

/// Gives each edge with the offers that it was made of. An edge has an id only if its row gave one.
pub fn read<'a>(
    lines: &[Line<'a>],
    places: &Places,
    orders: &Orders,
    ledger: &mut Ledger,
) -> Vec<(Edge, Vec<Offer<'a>>)> {
    // Tables that are joined, and do not say whose prices they hold, are each one carrier's.
    let is_by_sheet = lines.iter().any(|(table, _)| !std::ptr::eq(*table, lines[0].0));
    let (mut offers, mut figures) = (Vec::new(), 0);
    for (line @ (table, _), others) in with_charges(lines) {
        let mut offer = offer(line, &others, orders, ledger);
        [offer.edge.from, offer.edge.to] = Role::ENDS.map(|end| places.end(line, end, ledger));
        offer.edge.provider =
            offer.edge.provider.or((is_by_sheet && !table.has(Role::Provider)).then(|| table.sheet.stem().into()));
        figures += usize::from(matches!(offer.edge.cost, Some(PerTask::Each(_))) && !table.has(Role::TaskCost));
        offers.push(offer);
        if let Err(error) = crate::core::limits::check_counts_for(0, figures, orders.tasks.len(), 0, false) {
            ledger.report_all(error);
            return Vec::new();
        }
    }
    let edge = |rows: Vec<Offer<'a>>| {
        let (mut edge, (table, row)) = (bands::merge(&rows, orders.tasks, ledger), rows[0].line);
        if let Some(span) = table.spans.get(&row.number) {
            let cost =
                |(task, day): (&Task, &Date)| (task.id.clone(), edge.fee(&task.id).filter(|_| holds_on(span, *day)));
            edge.cost = Some(PerTask::Each(orders.tasks.iter().zip(&orders.days).map(cost).collect()));
        }
        (edge, rows)
    };
    bands::group(offers).into_iter().map(edge).collect()
}

fn offer<'a>(line @ (table, row): Line<'a>, others: &[&Row], orders: &Orders, ledger: &mut Ledger) -> Offer<'a> {
    let known = ledger.problems().len();
    let price = charges::price(line, others, &orders.sizes, ledger);
    let is_faulted = ledger.problems().len() > known;
    let [capacity, per] = [Role::Capacity, Role::Per].map(|role| sized(line, &table.all(&[role]), orders, ledger));
    let mut offer = tariff(line, price, per, capacity.as_ref().map(|(name, _)| name), orders, ledger);
    // A capacity in trucks or containers is so many times what one holds.
    let vehicles = table
        .column(Role::Capacity)
        .filter(|&at| capacity.is_none() && table.unit(at, Measure::Load).is_some_and(Unit::is_vehicle));
    let room = vehicles.and_then(|column| {
        let count = table.figure(row, column, ledger).0.number()?;
        offer.band.and_then(|band| band.per).map(|per| tidy(count * per)).or_else(|| {
            let title = table.titled(&[column]);
            let cause = text!(
                "{title} counts vehicles, but it is not said what one holds.",
                "{title} 按车数计，但没有说明单车的载重。"
            );
            let holds = Reply::typed(
                text!("One holds (such as 24 t)", "单车载重（如 24 t）"),
                "fill",
                format!("{}=per:", table.sheet.short_name()),
            );
            ledger.ask(table.spot(&[], &[column]), cause, vec![holds, table.dismissing(&[column])]);
            None
        })
    });
    let is_priced = offer
        .band
        .is_some_and(|band| band.rate.or(band.base).is_some() || (band.minimum.is_some() && table.has(Role::BandBase)));
    let own = per_task(line, Role::TaskCost, offer.amount, |_| None, orders, ledger);
    if own.is_none()
        && !is_faulted
        && !is_priced
        && table.all(&[Role::TaskCost]).iter().all(|&column| orders.keys.contains_key(&table.columns[column].key))
    {
        let spot = table.spot(&[row], &table.all(&[Role::Cost, Role::UnitRate]));
        ledger.ask(spot, text!("The cost is empty.", "费用为空。"), vec![Reply::skipping_unpriced()]);
    } else if offer.amount == Figure::None && !is_priced && !ledger.exported {
        let place = table.cell_place(row, table.column(Role::Cost));
        ledger.note(text!(
            "{place} has no price, so the lane carries nothing.",
            "{place} 没有价格，该线路不承运任何货物。",
            place = place
        ));
    }
    let mut cost = own.or((!is_priced).then_some(PerTask::All(None)));
    if let Some(fees) = offer.fees.take() {
        let fee = |(task, fee): (&Task, Option<f64>)| {
            (
                task.id.clone(),
                fee.zip(cost.as_ref().map_or(Some(0.0), |cost| cost.of(&task.id))).map(|(fee, own)| tidy(fee + own)),
            )
        };
        cost = Some(PerTask::Each(orders.tasks.iter().zip(fees).map(fee).collect()));
    }
    let time = table.sum(row, &table.all(&[Role::Time]), ledger).0;
    let time = per_task(
        line,
        Role::TaskTime,
        time,
        |task| cost.as_ref().map_or(Some(0.0), |cost| cost.of(task)).map(|_| 0.0),
        orders,
        ledger,
    );
    let mut written = |role| {
        let figure = |at: usize| Some((table.columns[at].key.clone(), table.figure(row, at, ledger).0.number()?));
        table.all(&[role]).into_iter().filter_map(figure).collect::<Vec<_>>()
    };
    let (chargeable, holds) = (written(Role::Chargeable), written(Role::Held));
    let is_by_demand = offer.scale.iter().all(|(name, _)| name == Task::DEMAND);
    let counted = if is_by_demand { Scale::new() } else { offer.scale.clone() };
    offer.edge = Edge {
        chargeable: chargeable.into_iter().chain(counted).collect(),
        holds: holds.into_iter().chain(std::mem::take(&mut offer.edge.holds)).collect(),
        id: table.word(row, Role::Id).unwrap_or_default(),
        two_way: table.flag(row, Role::TwoWay, ledger) == Some(true) || ledger.answers.two_way,
        closed: table.flag(row, Role::Closed, ledger) == Some(true),
        provider: table.name(row, Role::Provider, ledger),
        pooled: table.flag(row, Role::Pooled, ledger),
        time: time.filter(|time| *time != PerTask::All(None)),
        discount: discount(line, [Role::DiscountRate, Role::DiscountFloor], ledger),
        reputation: table.number(row, Role::Reputation, ledger),
        capacity: capacity.map(|(_, capacity)| capacity).or(room),
        meets: meets(line, orders.tasks),
        cost,
        ..Edge::default()
    };
    offer
}

/// The sum of some columns of sizes, and the name of the orders' size that it is in.
fn sized(line @ (table, row): Line, columns: &[usize], orders: &Orders, ledger: &mut Ledger) -> Option<(String, f64)> {
    let (sum, unit) = table.sum(row, columns, ledger);
    let size = sum.number()?;
    Some((orders.sizes.require(unit.filter(|_| size != 0.0), line, columns[0], ledger)?, size))
}

/// The row's band, as figures or as words such as "100-500 kg" or "<2".
fn ends((table, row): Line, ledger: &mut Ledger) -> Ends {
    let mut ends = Ends::default();
    for (column, role) in
        table.used().filter(|(column, role)| Role::BANDS.contains(role) && !is_blank(row.cell(*column)))
    {
        let text = row.cell(column).text();
        ends.is_under |= role != Role::BandMin && table.header(column).mentions("band.under");
        if role != Role::Band && !text.starts_with(['<', '>', '≤', '≥']) && !text.ends_with('+') {
            let (end, unit) = table.sum(row, &[column], ledger);
            *(if role == Role::BandMin { &mut ends.min } else { &mut ends.max }) = end.number();
            ends.unit = ends.unit.or(unit);
        } else if let Some(own) = Ends::read(&text, table.columns[column].has_decimals) {
            let (factor, unit) = table.convert(row, column, own.unit.or(row.mark(column).unit), true, ledger);
            let [min, max] = [own.min, own.max]
                .map(|end| end.map(|end| tidy(end * factor * table.header(column).scale.unwrap_or(1.0))));
            ends = Ends {
                min: min.or(ends.min),
                max: max.or(ends.max),
                unit,
                is_under: ends.is_under || own.is_under,
                ..ends
            };
        } else {
            let remedy =
                text!("Write the band as 100-500, up to 100 or +500.", "请将重量档写成 100-500、100以下或 +500。");
            ledger.report(table.cell_place(row, Some(column)), (not_a_number(&text, role).0, remedy));
        }
    }
    ends
}

/// Makes one band of the charges that go by one size. The others are worked out for each order.
fn tariff<'a>(
    line @ (table, row): Line<'a>,
    price: Price,
    per: Option<(String, f64)>,
    capacity: Option<&String>,
    orders: &Orders,
    ledger: &mut Ledger,
) -> Offer<'a> {
    let (Price { mut charges, says_none, raised }, ends) = (price, ends(line, ledger));
    let [minimum, maximum] = [Role::Minimum, Role::Maximum].map(|role| table.number(row, role, ledger));
    let further = table.column(Role::Further).and_then(|at| table.figure(row, at, ledger).0.number());
    let raise = |figure: f64| if raised == 1.0 { figure } else { tidy(figure * raised) };
    let [mut minimum, maximum, further] = [minimum, maximum, further].map(|figure| figure.map(raise));
    let mut limits: Vec<_> = table
        .all(&[Role::Limit])
        .into_iter()
        .filter_map(|column| sized(line, &[column], orders, ledger))
        .filter(|(_, most)| *most > 0.0)
        .collect();
    limits.sort_by_key(|(name, _)| name != Task::DEMAND);
    let (is_as_written, main) = (table.has(Role::BandBase), charges.first().cloned().unwrap_or_default());
    let banded =
        ends.min.or(ends.max).and_then(|_| orders.sizes.require(ends.unit, line, table.all(&Role::BANDS)[0], ledger));
    // Beside what a truck holds, a price is for each truck.
    let is_by_truck = !charges.is_empty()
        && !is_as_written
        && if per.is_some() {
            charges.iter().all(|charge| charge.scale.is_empty())
        } else {
            main.is_by_truck && !limits.is_empty()
        };
    let holds = if per.is_none() && is_by_truck { std::mem::take(&mut limits) } else { per.into_iter().collect() };
    let kilo =
        Unit::named("kg").filter(|_| table.columns[main.column].role() == Some(Role::First) && !charges.is_empty());
    let weighed = kilo.and_then(|kilo| orders.sizes.require(Some(kilo), line, main.column, ledger));
    let sized = charges.iter().find_map(|charge| charge.scale.first()).map(|(name, _)| name);
    let name = [
        banded.as_ref(),
        holds.first().map(|(name, _)| name),
        weighed.as_ref(),
        capacity,
        sized,
        limits.first().map(|(name, _)| name),
    ];
    let name = name.into_iter().flatten().next().cloned().unwrap_or(Task::DEMAND.into());
    let mut scale = charges
        .iter()
        .map(|charge| charge.scale.clone())
        .find(|scale| scale.first().is_some_and(|(own, _)| *own == name))
        .unwrap_or(vec![(name.clone(), 1.0)]);
    scale.extend(holds.iter().skip(1).map(|(other, most)| (other.clone(), holds[0].1 / most)));
    if banded.is_some() || weighed.is_some() {
        table.add_volume(row, &mut scale, &orders.sizes, ledger);
    }
    if capacity.is_some_and(|own| *own != name) || (banded.is_some() && !main.scale.is_empty() && main.scale != scale) {
        let columns = table.all(&[&Role::BANDS[..], &[Role::Capacity]].concat());
        let (names, tops) = (table.titled(&columns), table.all(&[Role::BandMax]));
        let cause = text!(
            "{names} and this price go by different measures, which cannot be expressed as bands or a capacity.",
            "{names} 与该价格按不同的量计，无法表示为重量档或承载能力。"
        );
        let as_limit = (!tops.is_empty()).then(|| {
            let label = text!("It only limits how much is taken at once", "它只是单次承运的上限");
            table.mapping(label, Role::Limit, &tops).and("ignore", table.names_of(&table.all(&[Role::BandMin])))
        });
        ledger.ask(
            table.spot(&[row], &columns),
            cause,
            as_limit.into_iter().chain([table.dismissing(&columns)]).collect(),
        );
    }
    let mut band = Band {
        min: ends.min,
        max: ends.max,
        base: table.number(row, Role::BandBase, ledger),
        per: holds.first().map(|(_, most)| *most),
        ..Band::default()
    };
    let mut offer = Offer::new(line, ends.is_under);
    let mut add_fee = |fee: &dyn Fn(&Task) -> Option<f64>| {
        let fees = offer.fees.get_or_insert_with(|| vec![Some(0.0); orders.tasks.len()]);
        fees.iter_mut().zip(orders.tasks).for_each(|(sum, task)| *sum = sum.zip(fee(task)).map(|(sum, fee)| sum + fee));
    };
    if let Some(kilo) = kilo {
        let mut step = |column: Option<usize>| {
            let titled = column.and_then(|column| table.header(column).step());
            let (count, unit) = titled.unwrap_or((1.0, kilo));
            let step = count * ledger.factor(unit, || table.spot(&[row], column.as_slice()));
            band.per.filter(|_| titled.is_none()).unwrap_or(step)
        };
        let (first, each, rate) = (step(Some(main.column)), step(table.column(Role::Further)), further);
        let base = tidy(charges.remove(0).amount - rate.unwrap_or(0.0) * first / each);
        match rate {
            None => (band.base, band.max) = (Some(base), Some(first)),
            Some(rate) if base >= 0.0 && (first / each).fract() == 0.0 => {
                band =
                    Band { min: band.min.or(Some(first)), base: Some(base), rate: Some(rate), per: Some(each), ..band }
            }
            Some(rate) => add_fee(&|task| {
                Some(main.amount + rate * ((size_on(&scale, task) - first) / each - 1e-9).ceil().max(0.0))
            }),
        }
    }
    let (has_rate, mut amount, mut surcharge) =
        (charges.iter().any(|charge| !charge.scale.is_empty() && !charge.is_surcharge), Figure::Blank, 0.0);
    let mut workings: [Vec<String>; 2] = Default::default();
    for (place, Charge { column, amount: given, scale: own, is_by_truck: has_truck, least, is_surcharge, working }) in
        charges.into_iter().enumerate()
    {
        let is_carriage = place == 0 && kilo.is_none();
        // A truck's minimum is for its carriage, before what is added.
        let (given, working) = match minimum.take_if(|_| is_by_truck && is_carriage) {
            Some(least) if least > given => (least, format!("max({}, {working})", figure(least))),
            _ => (given, working),
        };
        let is_rate = if is_by_truck {
            is_carriage || has_truck || (!is_surcharge && own.is_empty())
        } else {
            own == scale && kilo.is_none() && (least.is_none() || is_carriage)
        };
        workings[usize::from(is_rate)].extend((given != 0.0 && (is_rate || own.is_empty())).then_some(working));
        if is_rate && is_surcharge && !is_by_truck {
            surcharge += given;
        } else if is_rate {
            (band.rate, minimum) = (
                Some(band.rate.map_or(given, |rate| tidy(rate + given))),
                [minimum, least].into_iter().flatten().reduce(f64::max),
            );
        } else if !own.is_empty() {
            let least = if is_carriage { minimum.take() } else { least };
            add_fee(&|task| Some((given * size_on(&own, task)).max(least.unwrap_or(f64::MIN))));
        } else if has_rate && !is_as_written && !is_surcharge && table.header(column).mentions("hints.base") {
            // Unlike a fee, a base price counts toward the minimum.
            band.base = Some(tidy(band.base.unwrap_or(0.0) + given));
        } else {
            // Beside a flat price, a minimum needs no tariff.
            let is_flat = is_carriage && !has_rate && !is_as_written && banded.is_none();
            let given = if is_flat {
                given.max(minimum.take().unwrap_or(given)).min(maximum.unwrap_or(f64::MAX))
            } else {
                given
            };
            amount = amount.plus(Figure::Is(given.max(least.unwrap_or(given))));
        }
    }
    for (own, most) in limits {
        match scale == [(own.clone(), 1.0)] {
            true => offer.limit = Some(most),
            false => drop(offer.edge.holds.insert(own, most)),
        }
    }
    if surcharge != 0.0 && band.rate.is_none() {
        (band.rate, surcharge) = (Some(tidy(surcharge)), 0.0);
    }
    let is_whole = band.rate.or(band.base).is_none() && offer.fees.is_some() && amount == Figure::Blank;
    offer.amount = if is_whole {
        Figure::Is(0.0)
    } else if says_none && amount == Figure::Blank && (ledger.exported || band.rate.is_none()) {
        Figure::None
    } else {
        amount
    };
    let band = Band { minimum, ..band };
    offer.band = Some(band)
        .filter(|band| *band != Band::default() || (offer.limit.is_some() && offer.amount.number().is_some()));
    Offer {
        scale: if offer.band.is_some() || capacity.is_some() { scale } else { Scale::new() },
        surcharge,
        maximum,
        workings: workings.map(|parts| parts.join(" + ")),
        ..offer
    }
}

/// The needs that a row serves, by subject.
fn meets((table, row): Line, tasks: &[Task]) -> BTreeMap<String, Vec<String>> {
    let mut meets = BTreeMap::new();
    for (column, role) in table.used().filter(|(column, _)| !table.columns[*column].key.is_empty()) {
        let (subject, header, word) = (&table.columns[column].key, table.header(column), row.name(column));
        let met = match role {
            Role::Meets if header.keyed.is_some() => Some(parse_list(&word)).filter(|_| !word.is_empty()),
            Role::Meets if word.is_empty() => table.is_yes_or_no(column).then(|| vec!["no".into()]),
            Role::Meets | Role::Provider if !is("any", &word) => Some(listed_values(&word)),
            Role::Accepts if yes_or_no(&word) == Some(false) => {
                let all = || BTreeSet::from_iter(tasks.iter().filter_map(|task| task.needs.get(subject).cloned()));
                let met = meets.remove(subject).unwrap_or_else(|| Vec::from_iter(all()));
                Some(met.into_iter().filter(|need| *need != comparable(&header.text)).collect())
            }
            _ => None,
        };
        meets.extend(met.map(|met| (subject.clone(), met)));
    }
    meets
}

/// Reads a cost or a time that may differ by task. `lacking` gives the figure of a task whose cell, like the default, holds none.
pub fn per_task(
    (table, row): Line,
    role: Role,
    default: Figure,
    lacking: impl Fn(&str) -> Option<f64>,
    orders: &Orders,
    ledger: &mut Ledger,
) -> Option<PerTask> {
    let mut figures = BTreeMap::new();
    for column in table.all(&[role]) {
        match (table.sum(row, &[column], ledger).0, orders.keys.get(&table.columns[column].key)) {
            (Figure::Blank, _) | (_, None) => {}
            (figure, Some(task)) => drop(figures.insert(task.clone(), figure.number().or_else(|| lacking(task)))),
        }
    }
    match default {
        Figure::Blank if figures.is_empty() => return None,
        _ if figures.is_empty() => return Some(PerTask::All(default.number().or_else(|| lacking(PerTask::OTHERS)))),
        Figure::Is(figure) => drop(figures.insert(PerTask::OTHERS.into(), Some(figure))),
        Figure::Blank if figures.contains_key(PerTask::OTHERS) => {}
        Figure::None if lacking(PerTask::OTHERS).is_none() => drop(figures.insert(PerTask::OTHERS.into(), None)),
        _ => {
            for task in orders.tasks.iter().filter(|task| !figures.contains_key(&task.id)).collect::<Vec<_>>() {
                if figures.entry(task.id.clone()).or_insert(lacking(&task.id)).is_none() && role == Role::TaskCost {
                    ledger.note_at(
                        table.sheet.place(),
                        text!(
                            "where a load has no price, the lane does not carry it.",
                            "某货物没有价格的线路，视为不承运该货物。"
                        ),
                    );
                }
            }
        }
    }
    Some(PerTask::Each(figures))
}

/// What each order pays at a place.
pub fn handling(line @ (table, row): Line, orders: &Orders, ledger: &mut Ledger) -> Option<PerTask> {
    let Price { charges, says_none, .. } = charges::price(line, &[], &orders.sizes, ledger);
    let fee = |task: &Task| {
        charges
            .iter()
            .map(|charge| charge.amount * if charge.scale.is_empty() { 1.0 } else { size_on(&charge.scale, task) })
            .sum()
    };
    if charges.iter().any(|charge| !charge.scale.is_empty()) {
        return Some(PerTask::Each(orders.tasks.iter().map(|task| (task.id.clone(), Some(tidy(fee(task))))).collect()));
    }
    let usual = charges
        .iter()
        .fold(if says_none { Figure::None } else { Figure::Blank }, |sum, charge| sum.plus(Figure::Is(charge.amount)));
    per_task((table, row), Role::TaskCost, usual, |_| Some(0.0), orders, ledger)
}

pub fn discount((table, row): (&TitledSheet, &Row), roles: [Role; 2], ledger: &mut Ledger) -> Option<Discount> {
    let [rate, floor] = roles.map(|role| table.number(row, role, ledger));
    if rate.is_some() != floor.is_some() {
        let place = table.cell_place(row, table.column(roles[usize::from(rate.is_some())]));
        ledger.report(place, fault!("A discount needs both a rate and a floor.", "折扣需要同时给出折扣率和下限。"; "Fill in both, or neither.", "请都填写，或都不填。"));
    }
    Some(Discount { rate: rate?, floor: floor? })
}
