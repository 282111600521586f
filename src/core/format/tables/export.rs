//! An instance as tables that read back to it.

use super::cells::sheet::{Cell, Grid, guarded};
use super::notation::list_text;
use super::roles::{Kind, Role};
use crate::core::model::{Band, Calendar, Edge, FORMAT, InstanceFile, PerTask, Provider, Timetable};
use std::collections::{BTreeMap, BTreeSet};

/// One column: its title, and a cell for each record.
type Column = (String, Vec<Cell>);

/// The edges, tasks, nodes, providers, and what else there is to say about the instance.
pub fn export(document: &InstanceFile) -> Vec<Grid> {
    let tables = [edges(document), tasks(document), nodes(document), providers(document), about(document)];
    Kind::TABLES.into_iter().zip(tables).map(|(kind, columns)| (kind.name().into(), rows(columns))).collect()
}

fn rows(columns: Vec<Column>) -> Vec<Vec<Cell>> {
    let mut rows = vec![Vec::new(); 1 + columns[0].1.len()];
    for (title, cells) in columns {
        rows.iter_mut().zip([Cell::Text(title)].into_iter().chain(cells)).for_each(|(row, cell)| row.push(cell));
    }
    rows
}

fn column<T, C: Into<Cell>>(title: &str, records: &[T], cell: impl Fn(&T) -> C) -> Column {
    (title.into(), records.iter().map(|record| cell(record).into()).collect())
}

fn word(word: Option<&str>) -> Cell {
    word.map_or(Cell::Empty, Cell::from)
}

fn flag(set: bool) -> Cell {
    word(set.then_some("yes"))
}

fn switch(set: Option<bool>) -> Cell {
    word(set.map(|on| if on { "yes" } else { "no" }))
}

fn timetable(timetable: &Option<Timetable>, document: &InstanceFile) -> Cell {
    word(timetable.as_ref().map(|timetable| timetable.cell_text(Calendar::of(document).as_ref())).as_deref())
}

/// Gives a column for each key that any record has, such as `sizes:pallets`.
fn by_key<T, V>(
    title: &str,
    records: &[T],
    map: impl Fn(&T) -> &BTreeMap<String, V>,
    cell: impl Fn(&V) -> Cell,
) -> Vec<Column> {
    let keys: BTreeSet<_> = records.iter().flat_map(|record| map(record).keys()).collect();
    let of_key = |key: &String| {
        column(&format!("{title}:{}", guarded(key)), records, |record| map(record).get(key).map_or(Cell::Empty, &cell))
    };
    keys.into_iter().map(of_key).collect()
}

/// Gives a band for each row that the edge is written as. A band with no price gets a base of 0, or its row would read as having none.
fn bands_of(edge: &Edge) -> Vec<Band> {
    let priced =
        |band: &Band| Band { base: band.base.or(band.rate.or(band.minimum).is_none().then_some(0.0)), ..*band };
    edge.tariff.as_ref().map_or(vec![Band::default()], |bands| bands.iter().map(priced).collect())
}

fn is_used((_, cells): &Column) -> bool {
    cells.iter().any(|cell| *cell != Cell::Empty)
}

/// Gives a column for the default figure, then one for each task that has figures of its own.
fn per_task<T>(
    title: &str,
    document: &InstanceFile,
    records: &[T],
    figures: impl Fn(&T) -> Option<&PerTask>,
) -> Vec<Column> {
    let cell = |record: &T, task: &str| {
        let given = match figures(record) {
            Some(PerTask::All(figure)) if task == PerTask::OTHERS => Some(figure),
            Some(PerTask::Each(figures)) if figures.is_empty() && task == PerTask::OTHERS => Some(&None),
            Some(PerTask::Each(figures)) => figures.get(task),
            _ => None,
        };
        given.map_or(Cell::Empty, |figure| figure.map_or("none".into(), Cell::Number))
    };
    let own = document
        .tasks
        .iter()
        .map(|task| column(&format!("{title}:{}", guarded(&task.id)), records, |record| cell(record, &task.id)));
    [column(title, records, |record| cell(record, PerTask::OTHERS))].into_iter().chain(own.filter(is_used)).collect()
}

fn edges(document: &InstanceFile) -> Vec<Column> {
    let band_rows = |edge| bands_of(edge).into_iter().map(move |band| (edge, band));
    let (edges, bands): (Vec<_>, Vec<_>) = document.edges.iter().flat_map(band_rows).unzip();
    let edges = &edges;
    let tariff =
        Role::OF_BAND.iter().enumerate().map(|(place, role)| column(role.name(), &bands, |band| band.figures()[place]));
    let mut columns = vec![
        column("id", edges, |edge| word(Some(&edge.id))),
        column("from", edges, |edge| word(Some(&edge.from))),
        column("to", edges, |edge| word(Some(&edge.to))),
        column("provider", edges, |edge| word(edge.provider.as_deref())),
    ];
    columns.extend(per_task("cost", document, edges, |edge| edge.cost.as_ref()));
    columns.extend(tariff.filter(|_| document.edges.iter().any(|edge| edge.tariff.is_some())));
    columns.extend(per_task("time", document, edges, |edge| edge.time.as_ref()));
    columns.push(column("capacity", edges, |edge| edge.capacity));
    columns.push(column("reputation", edges, |edge| edge.reputation));
    columns.push(column("two_way", edges, |edge| flag(edge.two_way)));
    let rare = [
        column("discount_rate", edges, |edge| edge.discount.map(|discount| discount.rate)),
        column("discount_floor", edges, |edge| edge.discount.map(|discount| discount.floor)),
        column("closed", edges, |edge| flag(edge.closed)),
        column("pooled", edges, |edge| switch(edge.pooled)),
        column("departures", edges, |edge| timetable(&edge.departures, document)),
    ];
    columns.extend(rare.into_iter().filter(is_used));
    columns.extend(by_key("chargeable", edges, |edge| &edge.chargeable, |each| Cell::Number(*each)));
    columns.extend(by_key("holds", edges, |edge| &edge.holds, |most| Cell::Number(*most)));
    columns.extend(by_key("meets", edges, |edge| &edge.meets, |met| list_text(met).as_str().into()));
    columns
}

fn tasks(InstanceFile { tasks, .. }: &InstanceFile) -> Vec<Column> {
    let usual = [
        column("id", tasks, |task| word(Some(&task.id))),
        column("from", tasks, |task| word(Some(&task.from))),
        column("to", tasks, |task| word(Some(&task.to))),
        column("demand", tasks, |task| task.demand),
        column("min_reputation", tasks, |task| task.min_reputation),
        column("deadline", tasks, |task| task.deadline),
    ];
    let rare = [
        column("ready", tasks, |task| task.ready),
        column("paid", tasks, |task| task.paid),
        column("paid_to", tasks, |task| word(task.paid_to.as_deref())),
    ];
    let sizes = by_key("sizes", tasks, |task| &task.sizes, |size| Cell::Number(*size));
    let needs = by_key("needs", tasks, |task| &task.needs, |need| need.as_str().into());
    usual.into_iter().chain(rare.into_iter().filter(is_used)).chain(sizes).chain(needs).collect()
}

fn nodes(document: &InstanceFile) -> Vec<Column> {
    let nodes = &document.nodes;
    let mut columns = vec![
        column("id", nodes, |node| word(Some(&node.id))),
        column("x", nodes, |node| node.x),
        column("y", nodes, |node| node.y),
    ];
    let degrees = [column("lat", nodes, |node| node.lat), column("lon", nodes, |node| node.lon)];
    columns.extend(degrees.into_iter().filter(is_used));
    columns.extend(per_task("cost", document, nodes, |node| node.cost.as_ref()));
    columns.extend(per_task("time", document, nodes, |node| node.time.as_ref()));
    columns.extend(Some(column("offset", nodes, |node| node.offset)).filter(is_used));
    columns
}

fn providers(document: &InstanceFile) -> Vec<Column> {
    let overall = Provider {
        id: PerTask::OTHERS.into(),
        discount: document.discount,
        pooled: document.pooled,
        departures: document.departures.clone(),
    };
    let overall = Some(&overall)
        .filter(|overall| overall.discount.is_some() || overall.pooled.is_some() || overall.departures.is_some());
    let all: Vec<_> = overall.into_iter().chain(&document.providers).collect();
    let terms = [
        column("provider", &all, |provider| word(Some(&provider.id))),
        column("rate", &all, |provider| provider.discount.map(|discount| discount.rate)),
        column("floor", &all, |provider| provider.discount.map(|discount| discount.floor)),
    ];
    let rare = [
        column("pooled", &all, |provider| switch(provider.pooled)),
        column("departures", &all, |provider| timetable(&provider.departures, document)),
    ];
    terms.into_iter().chain(rare.into_iter().filter(is_used)).collect()
}

fn about(document: &InstanceFile) -> Vec<Column> {
    let settings = [
        ("format", Some(FORMAT)),
        ("name", document.name.as_deref()),
        ("description", document.description.as_deref()),
        ("currency", document.currency.as_deref()),
        ("time_unit", document.time_unit.as_deref()),
    ];
    let horizon = document.horizon.map(|horizon| horizon.to_string());
    let rare = [
        ("demand_unit", &document.demand_unit),
        ("start", &document.start),
        ("horizon", &horizon),
        ("notes", &document.notes),
    ];
    let rare = rare.into_iter().filter_map(|(key, value)| Some((key, Some(value.as_deref()?))));
    let omitted: Vec<_> = document.omitted.iter().map(|(order, why)| (format!("omitted:{order}"), why)).collect();
    let omitted = omitted.iter().map(|(key, why)| (key.as_str(), Some(why.as_str())));
    let settings: Vec<_> = settings.into_iter().chain(rare).chain(omitted).collect();
    vec![
        column("setting", &settings, |(key, _)| word(Some(key))),
        column("value", &settings, |(_, value)| word(*value)),
    ]
}
