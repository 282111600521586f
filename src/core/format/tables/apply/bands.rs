//! The rows of one offer, a row for each band, merged into one edge.

use super::sizes::Scale;
use crate::core::format::tables::prelude::*;
use crate::core::model::{Band, Tariff};

/// How far short of the next band one stops, where a load on the line must not get its price.
const HAIR: f64 = 1e-6;

/// One row: an edge with no tariff yet, and its band if it has one.
pub struct Offer<'a> {
    pub line: Line<'a>,
    pub edge: Edge,
    pub band: Option<Band>,
    pub is_under: bool,
    pub scale: Scale,
    /// For each load, and by order for what no band can say. An order with no fee is not carried.
    pub amount: Figure,
    pub fees: Option<Vec<Option<f64>>>,
    /// A rate that is added after the minimum.
    pub surcharge: f64,
    /// The most that is taken, and the most that is paid.
    pub limit: Option<f64>,
    pub maximum: Option<f64>,
    /// How the amount and the rate came about.
    pub workings: [String; 2],
}

impl<'a> Offer<'a> {
    pub fn new(line: Line<'a>, is_under: bool) -> Self {
        let (edge, band, scale, fees, surcharge, limit, maximum, workings) = Default::default();
        Self { line, is_under, amount: Figure::Blank, edge, band, scale, fees, surcharge, limit, maximum, workings }
    }

    /// In our own tables an id tells offers apart, and a row's cost is always the edge's own.
    fn is_as_written(&self) -> bool {
        self.line.0.has(Role::BandBase)
    }
}

/// The rows of each edge.
pub fn group(offers: Vec<Offer>) -> Vec<Vec<Offer>> {
    let (mut groups, mut by_terms) = (Vec::<Vec<_>>::new(), HashMap::new());
    for (place, offer) in offers.into_iter().enumerate() {
        let (Offer { edge, band, line: (table, row), .. }, as_written) = (&offer, offer.is_as_written());
        let terms = || {
            let id = if as_written { edge.id.clone() } else { String::new() };
            let cost = edge.cost.clone().filter(|cost| as_written || !matches!(cost, PerTask::All(Some(_))));
            let edge = serde_json::to_string(&Edge { id, cost, ..edge.clone() }).unwrap_or_default();
            (
                std::ptr::from_ref(*table),
                edge,
                key(row, &table.all(&[Role::Service, Role::Departures])),
                table.spans.get(&row.number),
            )
        };
        let is_band = band.is_some_and(|band| as_written || band.min.or(band.max).or(band.per).is_some());
        let group = if is_band { *by_terms.entry(terms()).or_insert(groups.len()) } else { groups.len() };
        groups.resize_with(groups.len().max(group + 1), Vec::new);
        groups[group].push((place, offer));
    }
    let mut groups: Vec<_> = groups.into_iter().flat_map(split).collect();
    groups.sort_by_key(|group| group[0].0);
    groups.into_iter().map(|group| group.into_iter().map(|(_, offer)| offer).collect()).collect()
}

/// Rows that agree in every role but repeat a band are several offers, told apart by a column such as a level of service.
fn split(group: Vec<(usize, Offer)>) -> Vec<Vec<(usize, Offer)>> {
    let ends = |offer: &Offer| offer.band.map(|band| [band.min, band.max].map(|end| end.map(f64::to_bits)));
    let table = group[0].1.line.0;
    if group[0].1.is_as_written()
        || group.iter().map(|(_, offer)| ends(offer)).collect::<HashSet<_>>().len() == group.len()
    {
        return vec![group];
    }
    // A column that varies with the band, such as the band's name or the row's number, does not tell offers apart.
    let tells = |&column: &usize| {
        let mut bands = HashMap::new();
        group
            .iter()
            .any(|(_, offer)| *bands.entry(offer.line.1.cell(column).text()).or_insert(ends(offer)) != ends(offer))
    };
    let is_free = |column: &usize| table.columns[*column].role().is_none_or(|role| role == Role::Id);
    let (columns, mut parts) =
        ((0..table.columns.len()).filter(is_free).filter(tells).collect::<Vec<_>>(), HashMap::<_, Vec<_>>::new());
    group.into_iter().for_each(|member| parts.entry(key(member.1.line.1, &columns)).or_default().push(member));
    parts.into_values().collect()
}

pub fn merge(rows: &[Offer], tasks: &[Task], ledger: &mut Ledger) -> Edge {
    let (first, as_written) = (&rows[0].edge, rows[0].is_as_written());
    // A cost that is the same beside every rate is a fee for each task. Any other is the band's own price.
    let is_fee = as_written
        || rows.iter().all(|row| row.edge.cost == first.cost && row.band.is_some_and(|band| band.rate.is_some()));
    let own_price =
        |row: &Offer| if let (Some(PerTask::All(price)), false) = (&row.edge.cost, is_fee) { *price } else { None };
    let band = |row: &Offer| {
        let (band, own) = (row.band?, own_price(row));
        let minimum = band.minimum.map(|least| band.rate.and(own).map_or(least, |fee| tidy(least + fee)));
        Some(Band {
            base: own.map(|own| band.base.map_or(own, |base| tidy(own + base))).or(band.base),
            minimum,
            ..band
        })
    };
    let Some(mut bands) = rows.iter().map(band).collect::<Option<Vec<_>>>() else { return first.clone() };
    if !as_written {
        complete(&mut bands, rows, tasks, ledger);
    }
    let tariff: Vec<_> = bands.into_iter().zip(rows).flat_map(|(band, row)| with_terms(band, row)).collect();
    if let Some(prices) =
        (!as_written && own_price(&rows[0]).is_some()).then(|| own_bands_prices(&tariff, first, tasks)).flatten()
    {
        return Edge { cost: Some(prices), ..first.clone() };
    }
    let cost = if tariff.is_empty() {
        Some(PerTask::All(None))
    } else {
        first.cost.clone().filter(|_| own_price(&rows[0]).is_none())
    };
    Edge { cost, tariff: Some(tariff).filter(|tariff| !tariff.is_empty()), ..first.clone() }
}

/// A tariff would bill a load in a heavier band that is cheaper. Flat prices are not meant so, and then go order by order.
fn own_bands_prices(bands: &[Band], edge: &Edge, tasks: &[Task]) -> Option<PerTask> {
    let top = |band: &&Band| band.max.unwrap_or(f64::INFINITY);
    let mut ladder: Vec<_> = bands.iter().map(|band| band.rate.is_none().then_some(band)).collect::<Option<_>>()?;
    ladder.sort_by(|a, b| top(a).total_cmp(&top(b)));
    ladder.windows(2).find(|two| two[1].base < two[0].base && top(&two[0]) < top(&two[1]))?;
    let own = |task: &Task| {
        let size = edge.size(task);
        let takers = ladder.iter().filter(|band| size <= top(band));
        takers
            .clone()
            .filter(|band| band.min.is_some_and(|min| min <= size))
            .min_by(|a, b| a.base.unwrap_or(0.0).total_cmp(&b.base.unwrap_or(0.0)))
            .or(takers.clone().next())?
            .base
    };
    let tariff = Tariff::new(bands);
    tasks.iter().find(|task| own(task).is_some_and(|price| price > tariff.price(edge.size(task))))?;
    Some(PerTask::Each(tasks.iter().map(|task| (task.id.clone(), own(task))).collect()))
}

/// A band with only a lower end stops where the next begins, and one with only a top begins where the last stops.
fn complete(bands: &mut [Band], rows: &[Offer], tasks: &[Task], ledger: &mut Ledger) {
    let given = bands.to_vec();
    let price = |band: &Band, weight: f64| Tariff::new(&[Band { max: None, ..*band }]).price(weight);
    for (band, row) in bands.iter_mut().zip(rows).filter(|(band, _)| band.per.is_none()) {
        let ladder = given.iter().filter(|other| other.per.is_none());
        let floor = band.max.map_or(band.min.map(f64::next_up), Some).unwrap_or(f64::INFINITY);
        let above = ladder
            .clone()
            .filter_map(|other| Some((other.min.filter(|next| *next >= floor)?, other)))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        // Whether a load on the line would get this band's price, where the next one's is higher.
        let is_kinder = above.is_some_and(|(next, other)| {
            band.max.is_none_or(|max| max == next) && price(band, next) < price(other, next)
        });
        if band.min.is_none() && band.rate.is_some() {
            band.min = ladder.filter_map(|other| other.max).filter(|last| Some(*last) < band.max).reduce(f64::max);
        }
        match band.max.or(above.map(|(next, _)| next)) {
            Some(top) if (is_kinder && (row.is_under || band.max.is_none())) || (row.is_under && above.is_none()) => {
                band.max = Some(tidy(top * (1.0 - HAIR)).max(band.min.unwrap_or(0.0)));
            }
            Some(top) if is_kinder => ask_of_line(row, tasks.iter().find(|task| row.edge.size(task) == top), ledger),
            top => band.max = top,
        }
    }
}

/// Asks which band takes an order that is just on the line between two, if there is such an order.
fn ask_of_line(Offer { line: (table, row), .. }: &Offer, task: Option<&Task>, ledger: &mut Ledger) {
    let (Some(task), Some(&column)) = (task, table.all(&[Role::BandMax, Role::Band]).first()) else { return };
    if !table.header(column).mentions("band.inclusive")
        && !row.cell(column).text().starts_with(|c: char| !c.is_ascii_digit())
    {
        let replies = vec![
            table.telling(text!("The lighter", "较轻的一档"), column, "inclusive"),
            table.telling(text!("The heavier", "较重的一档"), column, "under"),
        ];
        let name = quoted(&task.id);
        let cause = text!(
            "{name} is just on the line between two bands. Which takes it?",
            "{name} 恰好在两档的分界上。按哪一档计？"
        );
        ledger.ask(table.spot(&[row], &[column]), cause, replies);
    }
}

/// The band under its row's limit and maximum. With a surcharge after its minimum, it is two: flat, and then rising.
fn with_terms(band: Band, row: &Offer) -> Vec<Band> {
    let top = [band.max, row.limit].into_iter().flatten().reduce(f64::min);
    let (band, extra, rate) = (Band { max: top, ..band }, row.surcharge, band.rate.unwrap_or(0.0));
    let flat = Tariff::new(&[Band { max: None, ..band }]).price(0.0);
    let bend = if rate > 0.0 { tidy((flat - band.base.unwrap_or(0.0)) / rate) } else { 0.0 };
    let mut bands = match extra != 0.0 && band.minimum.is_some_and(|least| least > 0.0) && bend > 0.0 {
        true => {
            let light = Band {
                max: Some(top.map_or(bend, |top| top.min(bend))),
                base: Some(flat),
                rate: Some(extra),
                ..Band::default()
            };
            vec![light, Band { min: Some(bend), rate: Some(tidy(rate + extra)), minimum: None, ..band }]
        }
        false => {
            vec![Band { rate: band.rate.map(|rate| if extra == 0.0 { rate } else { tidy(rate + extra) }), ..band }]
        }
    };
    bands.extend(row.maximum.map(|most| Band {
        max: top,
        base: Some(most),
        rate: (extra != 0.0).then_some(extra),
        ..Band::default()
    }));
    bands.retain(|own| own.min <= top || top.is_none() || (row.limit.is_none() && extra == 0.0));
    bands
        .into_iter()
        .map(|own| Band { base: own.base.or((own.rate.is_none() && row.limit.is_some()).then_some(0.0)), ..own })
        .collect()
}
