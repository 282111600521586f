//! Rows to records.

use super::bands::{self, Offer};
use super::layout::{Layout, listed};
use super::rows::{Figure, Findings, Table};
use super::sheet::Row;
use super::units::Measure;
use super::vocabulary::{Kind, plain};
use crate::model::{
    self, Band, Discount, EdgeRecord, FORMAT, InstanceFile, NEWEST_FORMAT, NodeRecord, PerTask, ProviderRecord, Task,
};
use crate::text::{quoted, text};
use std::collections::{BTreeMap, HashMap, HashSet};

const KILOMETRES_PER_DEGREE: f64 = 111.2;

/// Where a record came from.
type Line<'a> = (&'a Table<'a>, &'a Row);

pub(super) fn read(layouts: &[Layout], mut findings: Findings) -> InstanceFile {
    let whole = findings.import.problems.is_empty();
    let readable = layouts.iter().filter(|layout| layout.readable && layout.kind != Kind::Ignored);
    let tables: Vec<_> = readable.map(|layout| Table::new(layout, &mut findings)).collect();
    let [edges, tasks, nodes, providers, about] = Kind::TABLES.map(|kind| {
        let of_kind = tables.iter().filter(|table| table.layout.kind == kind);
        of_kind
            .flat_map(|table| table.records(&mut findings).into_iter().map(move |row| (table, row)))
            .collect::<Vec<Line>>()
    });
    let mut reader =
        Reader { findings, document: InstanceFile::default(), task_columns: HashMap::new(), keeps_degrees: false };
    let has_bands = tables.iter().any(|table| bands::COLUMNS.iter().any(|column| table.columns.contains_key(column)));
    if let Err(error) =
        crate::limits::check_counts(nodes.len(), if has_bands { 0 } else { edges.len() }, tasks.len(), providers.len())
    {
        reader.findings.import.problems.extend(error.problems);
        return reader.document;
    }
    about.iter().for_each(|&line| reader.setting(line));
    reader.tasks(&tasks, !about.is_empty());
    reader.match_task_columns(&tables, whole);
    reader.nodes(&nodes);
    let bands = reader.edges(&edges);
    let edges: Vec<_> = bands.iter().map(|rows| rows[0]).collect();
    let (overall, providers): (Vec<_>, Vec<_>) =
        providers.iter().partition(|(table, row)| table.word(row, "provider").as_deref() == Some(PerTask::OTHERS));
    reader.providers(&providers, &overall);
    if about.is_empty() {
        reader.check_provider_spellings(&edges);
    }
    reader.add_unlisted_nodes(&edges);
    reader.validate([&edges, &tasks, &nodes, &providers], &bands, overall.first().copied(), whole);
    let Reader { findings, document, .. } = reader;
    let symbol = |measure| {
        findings.units.iter().find(|(unit, _)| unit.measure == measure).map(|(unit, _)| unit.symbol.to_owned())
    };
    (findings.import.currency, findings.import.time_unit) = (symbol(Measure::Money), symbol(Measure::Time));
    document
}

struct Reader<'a> {
    findings: Findings<'a>,
    document: InstanceFile,
    /// The task that each field such as `cost:Glass (EUR)` is for.
    task_columns: HashMap<String, String>,
    /// Whether these are exported tables in which degrees need no x and y beside them.
    keeps_degrees: bool,
}

/// Each row's id, or one such as `e7` that no other row has.
fn ids(lines: &[Line], prefix: &str) -> Vec<String> {
    let given: Vec<_> = lines.iter().map(|(table, row)| table.word(row, "id")).collect();
    let mut taken: HashSet<_> = given.iter().flatten().cloned().collect();
    let mut number = 0;
    let mut invent = |place: usize| loop {
        number = number.max(place) + 1;
        if taken.insert(format!("{prefix}{number}")) {
            return format!("{prefix}{number}");
        }
    };
    given.into_iter().enumerate().map(|(place, id)| id.unwrap_or_else(|| invent(place))).collect()
}

impl Reader<'_> {
    fn number(&mut self, (table, row): Line, field: &str) -> Option<f64> {
        table.figure(row, field, &mut self.findings).number()
    }

    fn setting(&mut self, (table, row): Line) {
        let (value, document) = (table.word(row, "value"), &mut self.document);
        match table.word(row, "setting").as_deref() {
            Some("name") => document.name = value,
            Some("description") => document.description = value,
            Some("currency") => document.currency = value,
            Some("time_unit") => document.time_unit = value,
            Some("demand_unit") => document.demand_unit = value,
            Some("format") if value.as_deref() == Some(FORMAT) => {}
            Some("format") if value.as_deref() == Some(NEWEST_FORMAT) => self.keeps_degrees = true,
            Some("format") => {
                let format = quoted(&value.unwrap_or_default());
                let cause = text!(
                    "This release reads up to {NEWEST_FORMAT}, not {format}.",
                    "本版本最高只能读取 {NEWEST_FORMAT}，不能读取 {format}。"
                );
                self.findings.report(
                    table.place(row, "value"),
                    cause,
                    text!("Open it in a newer Antlane.", "请用更新版本的 Antlane 打开。"),
                );
            }
            _ => self.findings.note(text!("{place} was ignored.", "已忽略 {place}。", place = table.place(row, ""))),
        }
    }

    /// An instance that was exported half built may have tasks with no ends yet.
    fn tasks(&mut self, lines: &[Line], exported: bool) {
        for (&(table, row), id) in lines.iter().zip(ids(lines, "T")) {
            let [from, to] = ["from", "to"].map(|end| match exported {
                true => table.word(row, end).unwrap_or_default(),
                false => table.required_word(row, end, &mut self.findings),
            });
            let [demand, min_reputation, deadline] =
                ["demand", "min_reputation", "deadline"].map(|field| self.number((table, row), field));
            self.document.tasks.push(Task { id, from, to, demand, min_reputation, deadline });
        }
    }

    fn match_task_columns(&mut self, tables: &[Table], whole: bool) {
        let tasks = &self.document.tasks;
        for (table, field) in tables.iter().flat_map(|table| table.columns.keys().map(move |field| (table, *field))) {
            let Some((_, name)) = field.split_once(':') else { continue };
            let bare = name.rsplit_once(['(', '[', '（']).map_or(name, |(bare, _)| bare.trim_end());
            let exact = [name, bare]
                .into_iter()
                .find(|&name| name == PerTask::OTHERS || tasks.iter().any(|task| task.id == name));
            let alike: Vec<_> = tasks
                .iter()
                .map(|task| task.id.as_str())
                .filter(|id| [name, bare].iter().any(|name| id.to_lowercase() == name.to_lowercase()))
                .collect();
            match (exact, &alike[..], table.layout.header_row) {
                (Some(task), ..) | (None, &[task], _) => drop(self.task_columns.insert(field.into(), task.into())),
                (.., Some(row)) if whole || !tasks.is_empty() => {
                    let (name, known) = (quoted(name), listed(tasks.iter().map(|task| task.id.as_str())));
                    let remedy = text!(
                        "Add it to the tasks, or name one of them: {known}.",
                        "请添加该任务，或改为已有的任务：{known}。"
                    );
                    self.findings.report(
                        table.place(row, field),
                        text!("Unknown task {name}.", "未知的任务 {name}。"),
                        remedy,
                    );
                }
                _ => {}
            }
        }
    }

    /// A cost or a time. `lacking` gives the figure of a task whose cell, like the default, holds none.
    fn per_task(&mut self, (table, row): Line, field: &str, lacking: impl Fn(&str) -> Option<f64>) -> Option<PerTask> {
        let default = table.figure(row, field, &mut self.findings);
        let mut figures = BTreeMap::new();
        for &column in
            table.columns.keys().filter(|column| column.strip_prefix(field).is_some_and(|rest| rest.starts_with(':')))
        {
            match (table.figure(row, column, &mut self.findings), self.task_columns.get(column)) {
                (Figure::Blank, _) | (_, None) => {}
                (figure, Some(task)) => drop(figures.insert(task.clone(), figure.number().or_else(|| lacking(task)))),
            }
        }
        match default {
            Figure::Blank if figures.is_empty() => return None,
            _ if figures.is_empty() => {
                return Some(PerTask::All(default.number().or_else(|| lacking(PerTask::OTHERS))));
            }
            Figure::Is(figure) => drop(figures.insert(PerTask::OTHERS.into(), Some(figure))),
            Figure::Blank if figures.contains_key(PerTask::OTHERS) => {}
            Figure::None if lacking(PerTask::OTHERS).is_none() => drop(figures.insert(PerTask::OTHERS.into(), None)),
            _ => {
                for task in
                    self.document.tasks.iter().filter(|task| !figures.contains_key(&task.id)).collect::<Vec<_>>()
                {
                    if figures.entry(task.id.clone()).or_insert(lacking(&task.id)).is_none() && field == "cost" {
                        self.findings.note(text!(
                            "{place}: where a task has no price, the edge does not carry it.",
                            "{place}：某任务没有价格的边，视为不承运该任务。",
                            place = table.layout.sheet.place()
                        ));
                    }
                }
            }
        }
        Some(PerTask::Each(figures))
    }

    fn nodes(&mut self, lines: &[Line]) {
        let globe: Vec<_> = lines.iter().map(|&line| self.latitude_and_longitude(line)).collect();
        let latitudes: Vec<_> = globe.iter().flatten().map(|(latitude, _)| latitude).collect();
        let squeeze = libm::cos((latitudes.iter().copied().sum::<f64>() / latitudes.len() as f64).to_radians());
        let kilometres = |degrees: f64| Some((degrees * KILOMETRES_PER_DEGREE * 1e3).round() / 1e3);
        for (&line, globe) in lines.iter().zip(&globe) {
            let (x, y) = match (self.number(line, "x"), self.number(line, "y"), globe) {
                (None, None, Some((latitude, longitude))) if !self.keeps_degrees => {
                    (kilometres(longitude * squeeze), kilometres(-latitude))
                }
                (x, y, _) => (x, y),
            };
            let [cost, time] = ["cost", "time"].map(|field| self.per_task(line, field, |_| Some(0.0)));
            self.document.nodes.push(NodeRecord {
                id: line.0.required_word(line.1, "id", &mut self.findings),
                x,
                y,
                lat: globe.map(|(latitude, _)| latitude),
                lon: globe.map(|(_, longitude)| longitude),
                cost,
                time,
            });
        }
    }

    fn latitude_and_longitude(&mut self, line: Line) -> Option<(f64, f64)> {
        let (field, most) = match (self.number(line, "latitude"), self.number(line, "longitude")) {
            (None, None) => return None,
            (Some(latitude @ -90.0..=90.0), Some(longitude @ -360.0..=360.0)) => return Some((latitude, longitude)),
            (Some(-90.0..=90.0), _) => ("longitude", 180),
            _ => ("latitude", 90),
        };
        self.findings.report(
            line.0.place(line.1, field),
            text!("This is not a {field}.", "这不是有效的经纬度。"),
            text!("Enter degrees from -{most} to {most}.", "请输入 -{most} 到 {most} 之间的度数。"),
        );
        None
    }

    /// Blank leaves it to the provider or the instance.
    fn pooled(&mut self, (table, row): Line) -> Option<bool> {
        table.word(row, "pooled").map(|_| table.flag(row, "pooled", &mut self.findings))
    }

    /// Returns each edge's rows.
    fn edges<'a>(&mut self, lines: &[Line<'a>]) -> Vec<Vec<Line<'a>>> {
        let mut offers = Vec::new();
        for (&line, id) in lines.iter().zip(ids(lines, "e")) {
            let (table, row) = line;
            let [from, to] = ["from", "to"].map(|end| table.required_word(row, end, &mut self.findings));
            let band = Some(Band::from_figures(bands::COLUMNS.map(|field| self.number(line, field))));
            let band = band.filter(|band| *band != Band::default());
            let is_priced = band.is_some_and(|band| band.rate.or(band.base).or(band.minimum).is_some());
            let cost = self.per_task(line, "cost", |_| None).or_else(|| {
                if is_priced {
                    return None;
                }
                if table
                    .columns
                    .keys()
                    .all(|column| !column.starts_with("cost:") || self.task_columns.contains_key(*column))
                {
                    let remedy = text!(
                        "Enter a price, or \"none\" if the edge carries nothing.",
                        "请填写价格；若该边不承运，请填“无”。"
                    );
                    self.findings.report(table.place(row, "cost"), text!("The cost is empty.", "费用为空。"), remedy);
                }
                Some(PerTask::All(None))
            });
            if cost == Some(PerTask::All(None)) && table.word(row, "cost").is_some_and(|word| word != "none") {
                self.findings.note(text!(
                    "{place} has no price, so the edge carries nothing.",
                    "{place} 没有价格，该边不承运任何任务。",
                    place = table.place(row, "cost")
                ));
            }
            let time =
                self.per_task(line, "time", |task| cost.as_ref().map_or(Some(0.0), |cost| cost.of(task)).map(|_| 0.0));
            let [two_way, closed] = ["two_way", "closed"].map(|field| table.flag(row, field, &mut self.findings));
            let [capacity, reputation] = ["capacity", "reputation"].map(|field| self.number(line, field));
            let (provider, discount) =
                (table.word(row, "provider"), self.discount(line, ["discount_rate", "discount_floor"]));
            let time = time.filter(|time| *time != PerTask::All(None));
            let edge = EdgeRecord {
                tariff: None,
                pooled: self.pooled(line),
                id,
                from,
                to,
                two_way,
                provider,
                cost,
                time,
                capacity,
                reputation,
                discount,
                closed,
            };
            offers.push(Offer { edge, band, named: table.word(row, "id").is_some() });
        }
        let (edges, rows) =
            bands::merge(offers, lines.iter().any(|(table, _)| table.columns.contains_key("band_base")));
        self.document.edges = edges;
        rows.iter().map(|rows| rows.iter().map(|&place| lines[place]).collect()).collect()
    }

    fn discount(&mut self, line: Line, fields: [&str; 2]) -> Option<Discount> {
        match fields.map(|field| self.number(line, field)) {
            [Some(rate), Some(floor)] => Some(Discount { rate, floor }),
            [None, None] => None,
            [rate, _] => {
                let cause = text!("A discount needs both a rate and a floor.", "折扣需要同时给出折扣率和下限。");
                self.findings.report(
                    line.0.place(line.1, fields[usize::from(rate.is_some())]),
                    cause,
                    text!("Fill in both, or neither.", "请都填写，或都不填。"),
                );
                None
            }
        }
    }

    fn providers(&mut self, named: &[Line], overall: &[Line]) {
        for &line in named {
            let id = line.0.required_word(line.1, "provider", &mut self.findings);
            let discount = self.discount(line, ["rate", "floor"]);
            if !self.document.edges.iter().any(|edge| edge.provider.as_ref() == Some(&id)) {
                let id = quoted(&id);
                self.findings.note(text!("No edge belongs to the provider {id}.", "没有属于供应商 {id} 的边。"));
            }
            let pooled = self.pooled(line);
            self.document.providers.push(ProviderRecord { id, pooled, discount });
        }
        self.document.discount = overall.first().and_then(|&line| self.discount(line, ["rate", "floor"]));
        self.document.pooled = overall.first().and_then(|&line| self.pooled(line));
        for (table, row) in overall.iter().skip(1) {
            let cause = text!("The discount for \"*\" is given twice.", "\"*\" 的折扣重复给出。");
            self.findings.report(table.place(row, "provider"), cause, text!("Keep one row.", "请只保留一行。"));
        }
    }

    /// Terms for "Rail" would miss "RAIL".
    fn check_provider_spellings(&mut self, edges: &[Line]) {
        let listed: HashSet<_> = self.document.providers.iter().map(|provider| &provider.id).collect();
        let mut spellings: HashMap<_, _> =
            self.document.providers.iter().map(|provider| (provider.id.to_lowercase(), &provider.id)).collect();
        for (edge, (table, row)) in self.document.edges.iter().zip(edges) {
            let Some(name) = edge.provider.as_ref().filter(|name| !listed.contains(name)) else { continue };
            let other = *spellings.entry(name.to_lowercase()).or_insert(name);
            if other != name {
                let (name, other) = (quoted(name), quoted(other));
                self.findings.report(
                    table.place(row, "provider"),
                    text!(
                        "{name} and {other} may be one provider or two.",
                        "{name} 和 {other} 可能是同一个供应商，也可能不是。"
                    ),
                    text!(
                        "Spell them alike, or list both in a table of providers.",
                        "请统一写法，或在供应商表中同时列出两者。"
                    ),
                );
            }
        }
    }

    /// The edges' ends need not be listed. One that is very like a listed node is left for the validator to query.
    fn add_unlisted_nodes(&mut self, edges: &[Line]) {
        let nodes = &mut self.document.nodes;
        let (listed_count, mut seen) = (nodes.len(), nodes.iter().map(|node| node.id.clone()).collect::<HashSet<_>>());
        let mut spellings: HashMap<_, _> = nodes.iter().map(|node| (plain(&node.id), node.id.clone())).collect();
        let known: Vec<_> = spellings
            .keys()
            .filter(|name| name.len() < 60 && !name.contains(|c: char| c.is_ascii_digit()))
            .cloned()
            .collect();
        for (edge, (table, row)) in self.document.edges.iter().zip(edges) {
            for (field, end) in [("from", &edge.from), ("to", &edge.to)] {
                if end.is_empty() || nodes.len() > crate::limits::NODES || !seen.insert(end.clone()) {
                    continue;
                }
                let name = plain(end);
                let is_slip =
                    |known: &String| known.len().abs_diff(name.len()) < 2 && strsim::osa_distance(known, &name) < 2;
                if name.chars().count() > 3 && seen.len() < listed_count + 200 && known.iter().any(is_slip) {
                    continue;
                }
                let is_word = !name.is_empty() && !name.contains(|c: char| c.is_ascii_digit());
                if let Some(other) = spellings.insert(name, end.clone()).filter(|_| is_word) {
                    let (end, other) = (quoted(end), quoted(&other));
                    self.findings.report(
                        table.place(row, field),
                        text!(
                            "{end} and {other} may be one node or two.",
                            "{end} 和 {other} 可能是同一个节点，也可能不是。"
                        ),
                        text!(
                            "Spell them alike, or list both in a table of nodes.",
                            "请统一写法，或在节点表中同时列出两者。"
                        ),
                    );
                }
                nodes.push(NodeRecord { id: end.clone(), ..NodeRecord::default() });
            }
        }
        if listed_count > 0 && nodes.len() > listed_count {
            let added = listed(nodes[listed_count..].iter().map(|node| node.id.as_str()));
            self.findings
                .note(text!("Added nodes that only the edges name: {added}.", "已添加仅在边中出现的节点：{added}。"));
        }
    }

    /// Applies the instance's rules, naming cells rather than records. `lines` are in the order of [`model::Table::ALL`].
    fn validate(&mut self, lines: [&[Line]; 4], bands: &[Vec<Line>], overall: Option<Line>, whole: bool) {
        for problem in model::faults(&self.document) {
            let Some(location) = problem.location else {
                self.findings.report(problem.place, problem.cause, problem.remedy);
                continue;
            };
            // A table that could not be read would make every name in it look unknown.
            if !whole && matches!(location.field.as_str(), "from" | "to") {
                continue;
            }
            let line = location.table.map_or(overall, |table| lines[table as usize].get(location.index).copied());
            let in_band = location.field.strip_prefix("tariff.").and_then(|rest| {
                let (number, name) = rest.split_once('.')?;
                let (table, row) = bands[location.index].get(number.parse::<usize>().ok()? - 1)?;
                Some(table.place(row, bands::COLUMNS[Band::FIELDS.iter().position(|field| *field == name)?]))
            });
            let place = in_band.or(line.map(|(table, row)| table.place(row, &location.field))).unwrap_or(problem.place);
            self.findings.report(place, problem.cause, problem.remedy);
        }
    }
}
