//! Rows to records.

use super::findings::Findings;
use super::layout::{Layout, listed};
use super::places::Places;
use super::rows::{Figure, Table};
use super::{bands, dispatch, orders, worked};
use crate::core::format::tables::cells::sheet::Row;
use crate::core::format::tables::units::{Measure, Unit};
use crate::core::format::tables::words::Certainty;
use crate::core::format::tables::{Kind, Reply};
use crate::core::model::{self, Band, Discount, FORMAT, FORMATS, InstanceFile, NEWEST_FORMAT, Node, PerTask, Provider};
use crate::core::text::{Text, quoted, text};
use std::collections::{BTreeMap, HashMap, HashSet};

/// Where a record came from.
pub type Line<'a> = (&'a Table<'a>, &'a Row);

/// With `rates`, the tables give only the tasks.
pub fn read(layouts: &[Layout], rates: Option<InstanceFile>, findings: &mut Findings) -> InstanceFile {
    let whole = findings.is_clear();
    let is_wanted = |layout: &&Layout| {
        layout.readable && layout.kind != Kind::Ignored && (rates.is_none() || layout.kind == Kind::Tasks)
    };
    findings.measures.has_dates = layouts.iter().any(|layout| layout.has("due"));
    let tables: Vec<_> = layouts.iter().filter(is_wanted).map(|layout| Table::new(layout, findings)).collect();
    rates.iter().for_each(|rates| adopt_units(rates, findings));
    let mut rows: Vec<_> = tables.iter().map(|table| table.records(findings)).collect();
    let lines_of = |rows: &[Vec<_>], kind| -> Vec<Line> {
        let of_kind = tables.iter().zip(rows).filter(|(table, _)| table.layout.kind == kind);
        of_kind.flat_map(|(table, rows)| rows.iter().map(move |&row| (table, row))).collect()
    };
    let [edges, tasks, nodes, providers, about] = Kind::TABLES.map(|kind| lines_of(&rows, kind));
    let document = InstanceFile { tasks: Vec::new(), ..rates.unwrap_or_default() };
    let mut reader = Reader { findings, document, task_columns: HashMap::new(), keeps_degrees: false };
    let has_bands =
        tables.iter().any(|table| table.columns.keys().any(|field| field.starts_with("band") || *field == "per"));
    if let Err(error) = crate::core::limits::check_counts(
        nodes.len(),
        if has_bands { 0 } else { edges.len() },
        tasks.len(),
        providers.len(),
    ) {
        reader.findings.import.problems.extend(error.problems);
        return reader.document;
    }
    about.iter().for_each(|&line| reader.setting(line));

    let places = Places::new(edges.iter().chain(&tasks).chain(&nodes), reader.findings);
    let name = |line: &Line, end| Some(places.resolve(*line, end, line.0.word(line.1, end)?));
    let listed = reader
        .document
        .nodes
        .iter()
        .map(|node| node.id.clone())
        .chain(nodes.iter().filter_map(|line| name(line, "id")));
    let listed: Vec<_> = listed.collect();
    let wanted = tasks.iter().flat_map(|line| ["from", "to"].map(|end| name(line, end))).flatten().collect();
    let unlisted = places.unlisted(&listed, &edges, &wanted, reader.findings);
    // A table that could not be read would make every name in it look unknown.
    let known = whole.then(|| listed.into_iter().chain(unlisted.iter().map(|node| node.id.clone())).collect());
    for (table, rows) in tables.iter().zip(&mut rows).filter(|(table, _)| table.layout.kind == Kind::Tasks) {
        orders::select(table, rows, &places, known.as_ref(), reader.findings);
    }
    let tasks = lines_of(&rows, Kind::Tasks);

    reader.document.tasks = orders::read(&tasks, &places, reader.findings);
    reader.forget_other_tasks();
    reader.match_task_columns(&tables, whole);
    reader.nodes(&nodes, &places);
    reader.document.nodes.extend(unlisted);
    let bands = reader.edges(&edges, &places);
    if !reader.findings.exported && reader.document.edges.iter().any(|edge| edge.tariff.is_some()) {
        orders::require_demands(&tasks, &reader.document.tasks, reader.findings);
    }
    let edges: Vec<_> = bands.iter().map(|rows| rows[0]).collect();
    let (overall, providers): (Vec<_>, Vec<_>) =
        providers.iter().partition(|(table, row)| table.word(row, "provider").as_deref() == Some(PerTask::OTHERS));
    reader.providers(&providers, &overall);
    if about.is_empty() {
        reader.check_provider_spellings(&edges);
    }
    reader.validate([&edges, &tasks, &nodes, &providers], &bands, overall.first().copied());
    reader.finish(&bands, &tasks)
}

/// Orders are converted to the units of the rates that they are loaded against.
fn adopt_units(rates: &InstanceFile, findings: &mut Findings) {
    let has_times = rates.edges.iter().any(|edge| edge.time.is_some());
    let has_sizes = rates.edges.iter().any(|edge| edge.capacity.is_some() || edge.tariff.is_some());
    let measures = [
        (Measure::Time, &rates.time_unit, has_times, text!("times", "时间"), ["h", "d"]),
        (Measure::Load, &rates.demand_unit, has_sizes, text!("capacities and weights", "承载能力和重量"), ["kg", "t"]),
    ];
    for (measure, label, matters, what, usual) in measures {
        let told = findings.answers.rates_in.iter().copied().rfind(|unit| unit.measure == measure);
        let of_orders = findings
            .measures
            .of(measure)
            .or(Unit::named("d").filter(|day| day.measure == measure && findings.measures.has_dates));
        match (told.or(label.as_deref().and_then(Unit::named)), of_orders) {
            (Some(unit), _) => findings.measures.fix(unit),
            (None, Some(own)) if matters => {
                let units = [own.symbol].into_iter().chain(usual.into_iter().filter(|unit| *unit != own.symbol));
                let replies =
                    units.map(|unit| Reply::new(text!("In {unit}", "单位是 {unit}"), "rates-in", unit)).collect();
                let cause = text!("What unit are the rates' {what} in?", "现有运价的{what}是什么单位？", what = what);
                findings.ask(&what.en, Text::default(), cause, replies);
            }
            _ => {}
        }
    }
}

pub struct Reader<'a, 'b> {
    pub findings: &'a mut Findings<'b>,
    pub document: InstanceFile,
    /// The task that each field such as `cost:Glass (EUR)` is for.
    pub task_columns: HashMap<String, String>,
    /// Whether these are exported tables in which degrees need no x and y beside them.
    keeps_degrees: bool,
}

/// Each row's id, or one such as `e7` that no other row has. One that repeats is numbered, unless its whole row does.
pub fn ids(lines: &[Line], prefix: &str, findings: &mut Findings) -> Vec<String> {
    let given: Vec<_> = lines.iter().map(|(table, row)| table.name(row, "id", findings)).collect();
    let mut taken: HashSet<_> = given.iter().flatten().cloned().collect();
    let (mut number, mut uses) = (0, HashMap::new());
    let mut name = |place: usize, id: Option<String>| {
        let (table, row) = lines[place];
        let Some(id) = id else {
            loop {
                number = number.max(place) + 1;
                if taken.insert(format!("{prefix}{number}")) {
                    return format!("{prefix}{number}");
                }
            }
        };
        let (first, count) = uses.entry(id.clone()).or_insert((place, 1));
        let is_key = table.layout.headers[table.columns["id"][0]]
            .field(table.layout.kind)
            .is_some_and(|(_, certainty)| certainty == Certainty::Sure);
        if *first == place || findings.exported || (is_key && lines[*first].1.cells == row.cells) {
            return id;
        }
        let note = text!(
            "rows that share a name were numbered, and each is taken on its own.",
            "同名的行已加上编号，并分别处理。"
        );
        findings.note_at(table.layout.sheet.place(), note);
        loop {
            *count += 1;
            if taken.insert(format!("{id} ({count})")) {
                return format!("{id} ({count})");
            }
        }
    };
    given.into_iter().enumerate().map(|(place, id)| name(place, id)).collect()
}

impl Reader<'_, '_> {
    pub fn number(&mut self, (table, row): Line, field: &str) -> Option<f64> {
        table.figure(row, field, self.findings).number()
    }

    fn finish(self, bands: &[Vec<Line>], orders: &[Line]) -> InstanceFile {
        let Self { findings, mut document, .. } = self;
        let symbol = |findings: &Findings, measure| findings.measures.of(measure).map(|unit| unit.symbol.to_owned());
        let [currency, demand_unit] = [Measure::Money, Measure::Load].map(|measure| symbol(findings, measure));
        if document.edges.iter().any(|edge| edge.tariff.is_some()) {
            document.demand_unit = document.demand_unit.or(demand_unit.clone());
            document.pooled = findings.answers.pooled.then_some(true).or(document.pooled);
        } else if findings.answers.pooled {
            findings
                .note(text!("No price goes by size, so there is nothing to pool.", "没有按货量计的价格，无可拼货。"));
        }
        dispatch::date_tasks(&mut document, orders, findings);
        if findings.is_clear() {
            let workings = |edge: usize, band: usize| {
                let line = bands.get(edge).and_then(|rows| rows.get(band));
                line.map(|(table, row)| table.price(row, findings).workings).unwrap_or_default()
            };
            findings.worked_price = worked::price(&document, demand_unit.as_deref(), workings);
        }
        (findings.import.currency, findings.import.time_unit) = (currency, symbol(findings, Measure::Time));
        document
    }

    /// Rates that were open may have figures for the tasks that they had then.
    fn forget_other_tasks(&mut self) {
        let InstanceFile { nodes, edges, tasks, .. } = &mut self.document;
        let ids: HashSet<_> = tasks.iter().map(|task| task.id.as_str()).chain([PerTask::OTHERS]).collect();
        let figures = nodes
            .iter_mut()
            .map(|node| [&mut node.cost, &mut node.time])
            .chain(edges.iter_mut().map(|edge| [&mut edge.cost, &mut edge.time]));
        for figures in figures.flatten() {
            if let Some(PerTask::Each(figures)) = figures {
                figures.retain(|task, _| ids.contains(task.as_str()));
            }
        }
    }

    fn setting(&mut self, (table, row): Line) {
        let (value, document) = (table.word(row, "value"), &mut self.document);
        match table.word(row, "setting").as_deref() {
            Some("name") => document.name = value,
            Some("description") => document.description = value,
            Some("start") => document.start = value,
            Some("horizon") => document.horizon = table.figure(row, "value", self.findings).number(),
            Some("currency") => document.currency = value,
            Some("time_unit") => document.time_unit = value,
            Some("demand_unit") => document.demand_unit = value,
            Some("format") if value.as_deref() == Some(FORMAT) => {}
            Some("format") if value.as_deref().is_some_and(|format| FORMATS.contains(&format)) => {
                self.keeps_degrees = true
            }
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

    fn match_task_columns(&mut self, tables: &[Table], whole: bool) {
        let tasks = &self.document.tasks;
        for (table, field) in tables.iter().flat_map(|table| table.columns.keys().map(move |field| (table, *field))) {
            let Some(("cost" | "time", name)) = field.split_once(':') else { continue };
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
    pub fn per_task(
        &mut self,
        (table, row): Line,
        field: &str,
        default: Figure,
        lacking: impl Fn(&str) -> Option<f64>,
    ) -> Option<PerTask> {
        let mut figures = BTreeMap::new();
        for &column in
            table.columns.keys().filter(|column| column.strip_prefix(field).is_some_and(|rest| rest.starts_with(':')))
        {
            match (table.figure(row, column, self.findings), self.task_columns.get(column)) {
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

    fn nodes(&mut self, lines: &[Line], places: &Places) {
        let globe: Vec<_> = lines.iter().map(|&line| self.latitude_and_longitude(line)).collect();
        let mut projected = model::project(&globe.iter().flatten().copied().collect::<Vec<_>>()).into_iter();
        for (&line, globe) in lines.iter().zip(&globe) {
            let (x, y) = match (self.number(line, "x"), self.number(line, "y"), globe.and_then(|_| projected.next())) {
                (None, None, Some((x, y))) if !self.keeps_degrees => (Some(x), Some(y)),
                (x, y, _) => (x, y),
            };
            let [cost, time] = ["cost", "time"].map(|field| {
                let default = line.0.figure(line.1, field, self.findings);
                self.per_task(line, field, default, |_| Some(0.0))
            });
            self.document.nodes.push(Node {
                id: places.end(line, "id", self.findings),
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
    pub fn pooled(&mut self, (table, row): Line) -> Option<bool> {
        table.word(row, "pooled").map(|_| table.flag(row, "pooled", self.findings))
    }

    pub fn discount(&mut self, line: Line, fields: [&str; 2]) -> Option<Discount> {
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
            let id = line.0.required_name(line.1, "provider", self.findings);
            let discount = self.discount(line, ["rate", "floor"]);
            if !self.document.edges.iter().any(|edge| edge.provider.as_ref() == Some(&id)) {
                let id = quoted(&id);
                self.findings.note(text!("No edge belongs to the provider {id}.", "没有属于供应商 {id} 的边。"));
            }
            let pooled = self.pooled(line);
            let departures = line.0.timetable(line.1, self.findings);
            self.document.providers.push(Provider { id, pooled, discount, departures });
        }
        if let Some(&line) = overall.first() {
            self.document.departures = line.0.timetable(line.1, self.findings);
            (self.document.discount, self.document.pooled) =
                (self.discount(line, ["rate", "floor"]), self.pooled(line));
        }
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

    /// Applies the instance's rules, naming cells rather than records. `lines` are in the order of [`model::Table::ALL`].
    fn validate(&mut self, lines: [&[Line]; 4], bands: &[Vec<Line>], overall: Option<Line>) {
        let was_clear = self.findings.is_clear();
        for problem in model::faults(&self.document) {
            let Some(location) = problem.location else {
                self.findings.report(problem.place, problem.cause, problem.remedy);
                continue;
            };
            // Names have been asked about already, or cannot be judged until a table is read.
            if !was_clear && matches!(location.field.as_str(), "from" | "to") {
                continue;
            }
            let line = location.table.map_or(overall, |table| lines[table as usize].get(location.index).copied());
            let in_band = location.field.strip_prefix("tariff.").and_then(|rest| {
                let (number, name) = rest.split_once('.')?;
                let (table, row) = bands.get(location.index)?.get(number.parse::<usize>().ok()? - 1)?;
                Some(table.place(row, bands::COLUMNS[Band::FIELDS.iter().position(|field| *field == name)?]))
            });
            let place = in_band.or(line.map(|(table, row)| table.place(row, &location.field))).unwrap_or(problem.place);
            self.findings.report(place, problem.cause, problem.remedy);
        }
    }
}
