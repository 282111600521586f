//! Tariffs in a table of edges: a row for each band, and the rows of one offer merged into one edge.

use super::records::Line;
use crate::core::format::tables::units::{Basis, Measure, Unit, tokens};
use crate::core::format::tables::words::{is, narrow};
use crate::core::model::{Band, Edge, PerTask, Tariff, tidy};
use std::collections::HashMap;

/// The columns of a band's figures, in the order of [`Band::FIELDS`].
pub const COLUMNS: [&str; 6] = ["band_min", "band_max", "band_base", "unit_rate", "per", "minimum"];
/// How far short of the next band one stops, where a load on the line must not get its price.
const HAIR: f64 = 1e-6;

/// A band's ends as a title or a cell gives them: "+45", "up to 30 kg", "31-50", "100以上".
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Ends {
    pub min: Option<f64>,
    pub max: Option<f64>,
    pub unit: Option<Unit>,
    /// Written as air freight's breaks are, whose prices are for each unit of weight.
    pub is_signed: bool,
    /// A number and nothing to say which end it is. It is taken for the top.
    pub is_bare: bool,
}

impl Ends {
    pub fn parse(text: &str) -> Option<Self> {
        let text: String = text.chars().take(60).map(narrow).collect();
        let words = Basis::within(&text).map_or_else(|| tokens(&text), |(_, rest)| rest);
        let words = words.into_iter().flat_map(|word| {
            match word.strip_prefix('q').filter(|rest| rest.parse::<u32>().is_ok()) {
                Some(number) => vec!["q".into(), number.into()],
                None => vec![word],
            }
        });
        let (mut numbers, mut unit, mut said) = (Vec::new(), None, String::new());
        for word in words {
            match Unit::named(&word) {
                Some(named) if named.measure == Measure::Load => unit = Some(named),
                Some(named) if named.measure == Measure::Money => {}
                _ if word.starts_with(|c: char| c.is_ascii_digit()) => numbers.push(grouped(&word)?),
                _ if is("prices", &word) || is("weights", &word) || word == "and" => {}
                _ => said += &word,
            }
        }
        let (trimmed, signed) = (text.trim(), |signs: &[char]| text.contains(signs));
        let is_signed = trimmed.starts_with(['+', '-']) || said == "q";
        let (min, max) = match numbers[..] {
            [min, max] if min <= max && ["", "to", "fromto", "至", "到"].contains(&said.as_str()) => {
                (Some(min), Some(max))
            }
            [min] if is("band.from", &said) || (said.is_empty() && signed(&['+', '>', '≥'])) => (Some(min), None),
            [max] if is("band.up_to", &said) || said.is_empty() => (None, Some(max)),
            _ => return None,
        };
        let is_bare = min.is_none() && said.is_empty() && !signed(&['-', '<', '≤']);
        Some(Self { min, max, unit, is_signed, is_bare })
    }
}

/// Weights have three decimals less often than a mark between thousands.
fn grouped(number: &str) -> Option<f64> {
    let is_grouped = !number.starts_with('0') && number.split(['.', ',']).skip(1).all(|group| group.len() == 3);
    if is_grouped { number.replace(['.', ','], "") } else { number.replace(',', ".") }.parse().ok()
}

/// One row: an edge with no tariff yet, and its band if it has one.
pub struct Offer {
    pub edge: Edge,
    pub band: Option<Band>,
}

/// The rows of each edge, by their places. With `as_written`, the tables are ours: an id tells offers apart, and a
/// row's cost is always the edge's own.
pub fn group(offers: &[Offer], lines: &[Line], as_written: bool) -> Vec<Vec<usize>> {
    let (mut groups, mut by_terms) = (Vec::<Vec<usize>>::new(), HashMap::new());
    for (place, Offer { edge, band }) in offers.iter().enumerate() {
        let terms = || {
            let id = if as_written { edge.id.clone() } else { String::new() };
            let cost = edge.cost.clone().filter(|cost| as_written || !matches!(cost, PerTask::All(Some(_))));
            (
                std::ptr::from_ref(lines[place].0),
                serde_json::to_string(&Edge { id, cost, ..edge.clone() }).unwrap_or_default(),
            )
        };
        let is_band = band.is_some_and(|band| as_written || band.min.or(band.max).or(band.per).is_some());
        let group = if is_band { *by_terms.entry(terms()).or_insert(groups.len()) } else { groups.len() };
        groups.resize(groups.len().max(group + 1), Vec::new());
        groups[group].push(place);
    }
    if !as_written {
        groups = groups.into_iter().flat_map(|group| split(group, offers, lines)).collect();
        groups.sort_by_key(|group| group[0]);
    }
    groups
}

/// Rows that agree in every field but repeat a band are several offers, told apart by a column such as a level of service.
fn split(group: Vec<usize>, offers: &[Offer], lines: &[Line]) -> Vec<Vec<usize>> {
    let ends = |place: usize| offers[place].band.map(|band| [band.min, band.max].map(|end| end.map(f64::to_bits)));
    if group.iter().map(|&place| ends(place)).collect::<std::collections::HashSet<_>>().len() == group.len() {
        return vec![group];
    }
    let (layout, word) = (lines[group[0]].0.layout, |place: usize, column: usize| lines[place].1.cell(column).text());
    // One that goes with the band, such as its name or the row's number, tells nothing.
    let tells = |column: &usize| {
        let mut bands = HashMap::new();
        group.iter().any(|&place| *bands.entry(word(place, *column)).or_insert(ends(place)) != ends(place))
    };
    let is_free = |column: &usize| layout.fields[*column].as_deref().is_none_or(|field| field == "id");
    let columns: Vec<_> = (0..layout.fields.len()).filter(is_free).filter(tells).collect();
    let mut parts = HashMap::<Vec<_>, Vec<_>>::new();
    for &place in &group {
        parts.entry(columns.iter().map(|&column| word(place, column)).collect()).or_default().push(place);
    }
    parts.into_values().collect()
}

pub fn merge(rows: &[&Offer], as_written: bool) -> Edge {
    let first = &rows[0].edge;
    // A cost that is the same beside every rate is a fee for each task. Any other is the band's own price.
    let is_fee = as_written
        || rows.iter().all(|row| row.edge.cost == first.cost && row.band.is_some_and(|band| band.rate.is_some()));
    let own_price = |row: &Offer| match row.edge.cost {
        Some(PerTask::All(price)) if !is_fee => price,
        _ => None,
    };
    let band = |row: &&Offer| {
        let (band, own) = (row.band?, own_price(row));
        let minimum = band.minimum.map(|least| band.rate.and(own).map_or(least, |fee| tidy(least + fee)));
        Some(Band { base: own.or(band.base), minimum, ..band })
    };
    let mut tariff: Option<Vec<_>> = rows.iter().map(band).collect();
    tariff.iter_mut().filter(|_| !as_written).for_each(|bands| complete(bands));
    let cost = first.cost.clone().filter(|_| tariff.is_none() || own_price(rows[0]).is_none());
    Edge { cost, tariff, ..first.clone() }
}

/// A band with only a lower end stops where the next begins, and one with only a top begins where the last stops.
fn complete(bands: &mut [Band]) {
    let given = bands.to_vec();
    let price = |band: &Band, weight: f64| Tariff::new(&[Band { max: None, ..*band }]).price(weight);
    for band in bands.iter_mut().filter(|band| band.per.is_none()) {
        let ladder = given.iter().filter(|other| other.per.is_none());
        match (band.min, band.max) {
            (Some(min), None) => {
                let above = ladder.filter_map(|other| Some((other.min.filter(|next| *next > min)?, other)));
                if let Some((next, other)) = above.min_by(|a, b| a.0.total_cmp(&b.0)) {
                    band.max = Some(if price(band, next) < price(other, next) {
                        tidy(next * (1.0 - HAIR)).max(min)
                    } else {
                        next
                    });
                }
            }
            (None, Some(max)) if band.rate.is_some() => {
                band.min = ladder.filter_map(|other| other.max).filter(|last| *last < max).reduce(f64::max);
            }
            _ => {}
        }
    }
}
