//! Settled tables to an instance.

use super::bands::Offer;
use super::dispatch;
use super::offers::{self, Orders};
use super::orders;
use super::places::Places;
use super::sizes::{self, Sizes};
use super::worked;
use super::working_days;
use super::zones::Zones;
use crate::core::format::tables::prelude::*;
use crate::core::limits;
use crate::core::model::{self, Band, FORMAT, FORMATS, Node, Provider};
use check::ledger::Settled;
use check::selection;

/// Settles the units that figures are brought to. Orders are converted to those of the rates that they are loaded against.
pub fn choose_units(tables: &mut [TitledSheet], needs: &Needs, rates: Option<&InstanceFile>, ledger: &mut Ledger) {
    ledger.measures.has_dates =
        tables.iter().any(|table| table.column(Role::Due).is_some_and(|due| !table.holds_counts(due)));
    tables.iter().filter(|table| !table.is_held).for_each(|table| table.expect_units(ledger));
    let is_working = rates.map_or(tables.iter().any(|table| !working_days::columns(table).is_empty()), |rates| {
        rates.time_unit.as_ref().is_some_and(|unit| Header::new(unit).mentions("working"))
    });
    if let Some(day) =
        Unit::named("d").filter(|_| is_working && (needs.has_ready || ledger.measures.has_dates || rates.is_some()))
    {
        ledger.measures.some_rest =
            tables.iter().any(|table| table.kind == Kind::Edges && working_days::any_runs_on(table));
        ledger.measures.skips_weekends = !ledger.measures.some_rest;
        ledger.measures.skips_weekends.then(|| ledger.measures.fix(day));
    }
    for rates in rates.into_iter() {
        needs.units.iter().for_each(|unit| ledger.measures.fix(*unit));
        let measures = [
            (Measure::Time, &rates.time_unit, needs.has_times && !is_working, text!("times", "时间"), ["h", "d"]),
            (
                Measure::Load,
                &rates.demand_unit,
                needs.has_sizes,
                text!("capacities and weights", "承载能力和重量"),
                ["kg", "t"],
            ),
        ];
        for (measure, label, matters, what, usual) in measures {
            let told = ledger.answers.rates_in.iter().copied().rfind(|unit| unit.measure == measure);
            let of_orders = ledger
                .measures
                .of(measure)
                .or(Unit::named("d").filter(|day| day.measure == measure && ledger.measures.has_dates));
            match (told.or(label.as_deref().and_then(Unit::named)), of_orders) {
                (Some(unit), _) => ledger.measures.fix(unit),
                (None, Some(own)) if matters => {
                    let units = [own.symbol].into_iter().chain(usual.into_iter().filter(|unit| *unit != own.symbol));
                    let replies =
                        units.map(|unit| Reply::new(text!("In {unit}", "单位是 {unit}"), "rates-in", unit)).collect();
                    ledger.ask(
                        Text::default(),
                        text!("What unit are the rates' {what} in?", "现有运价的{what}是什么单位？", what = what),
                        replies,
                    );
                }
                _ => {}
            }
        }
    }
    sizes::settle_units(tables, needs, ledger);
}

/// With `rates`, the tables give only the tasks. Unless `is_whole`, some table is missing, so no name is called unknown.
pub fn read(settled: &Settled, rates: Option<InstanceFile>, is_whole: bool, ledger: &mut Ledger) -> InstanceFile {
    let is_wanted = |kind| rates.is_none() || kind == Kind::Tasks;
    let lines = |kind| {
        settled
            .of_kind(kind)
            .filter(|_| is_wanted(kind))
            .flat_map(|table| table.rows().iter().map(move |row| (table, row)))
            .collect::<Vec<Line>>()
    };
    let [edges, tasks, nodes, providers, about] = Kind::TABLES.map(lines);
    let places = Places::new(edges.iter().chain(&tasks).chain(&nodes), ledger);
    let named = |lines: &[Line], ends: &[Role]| {
        let of_line = |&line: &Line| ends.iter().filter_map(|&end| places.named(line, end)).collect::<Vec<_>>();
        lines.iter().flat_map(of_line).collect::<Vec<_>>()
    };
    let mut file = InstanceFile { omitted: BTreeMap::new(), ..rates.unwrap_or_default() };
    let listed: Vec<_> = file.nodes.iter().map(|node| node.id.clone()).chain(named(&nodes, &[Role::Id])).collect();
    let known: HashSet<_> = listed.iter().cloned().chain(named(&edges, &Role::ENDS)).collect();
    let has_bands = settled
        .of_kind(Kind::Edges)
        .any(|table| table.has_any(&Role::BANDS) || table.has_any(&[Role::Per, Role::Charge]));
    // Rows of bands are merged later, so their number is not that of the edges.
    let edge_count = if has_bands { 0 } else { edges.len() };
    if let Err(error) = limits::check_counts(known.len().max(nodes.len()), edge_count, tasks.len(), providers.len()) {
        ledger.report_all(error);
        return file;
    }
    let keeps_degrees = about.iter().filter(|line| setting(&mut file, **line, ledger)).count() > 0;
    let unlisted = places.unlisted(&listed, &edges, &named(&tasks, &Role::ENDS).into_iter().collect(), ledger);
    let tasks = orders::select(tasks, &places, is_whole.then_some(&known), ledger);
    let ids = ids(&tasks, "T", ledger);
    let own: Vec<_> = tasks.iter().zip(ids).map(|(&line, id)| orders::task(line, id, &places, ledger)).collect();
    forget_other_tasks(&mut file, &own, ledger);
    let is_by_day = settled.of_kind(Kind::Edges).any(|table| !table.spans.is_empty());
    let orders = Orders {
        tasks: &own,
        sizes: Sizes::new(&tasks, &own, ledger),
        days: tasks.iter().filter(|_| is_by_day).map(|&line| selection::day_of(line, ledger)).collect(),
        keys: task_keys(settled, &own, is_whole, ledger),
    };
    let listed = read_nodes(&nodes, &places, &orders, keeps_degrees, ledger);
    let sites: Vec<_> = listed.iter().map(|node| node.id.clone()).zip(nodes.iter().copied()).collect();
    let (listed, nodes): (Vec<_>, Vec<_>) = merged(listed, &nodes).into_iter().unzip();
    file.nodes.extend(listed.into_iter().chain(unlisted));
    let ends = tasks.iter().chain(&edges).flat_map(|&line| Role::ENDS.map(|end| places.town(line, end)));
    let towns: BTreeMap<_, _> =
        ends.chain(sites.iter().map(|(_, line)| places.town(*line, Role::Id))).flatten().collect();
    ledger.reading.towns = towns.into_iter().collect();
    let (made, offers): (Vec<_>, Vec<Vec<Offer>>) = offers::read(&edges, &places, &orders, ledger).into_iter().unzip();
    let edges: Vec<_> = offers.iter().map(|rows| rows[0].line).collect();
    file.edges.extend(made.into_iter().zip(self::ids(&edges, "e", ledger)).map(|(edge, id)| Edge { id, ..edge }));
    let is_by_demand = |edge: &Edge| {
        edge.tariff.is_some() && (edge.chargeable.is_empty() || edge.chargeable.contains_key(Task::DEMAND))
    };
    if !ledger.exported && file.edges.iter().any(is_by_demand) {
        orders::require_demands(&tasks, &own, ledger);
    }
    file.tasks = own;
    let (overall, providers): (Vec<_>, Vec<_>) =
        providers.iter().partition(|(table, row)| table.word(row, Role::Provider).as_deref() == Some(PerTask::OTHERS));
    read_providers(&mut file, &providers, &overall, ledger);
    if about.is_empty() {
        check_provider_spellings(&file, &edges, ledger);
    }
    let symbol = |ledger: &Ledger, measure| ledger.measures.of(measure).map(|unit| unit.symbol.to_owned());
    let [currency, demand_unit] = [Measure::Money, Measure::Load].map(|measure| symbol(ledger, measure));
    let has_tariffs = file.edges.iter().any(|edge| edge.tariff.is_some());
    if has_tariffs {
        (file.demand_unit, file.pooled) =
            (file.demand_unit.or(demand_unit.clone()), ledger.answers.pooled.then_some(true).or(file.pooled));
    } else if ledger.answers.pooled {
        ledger.note(text!("No price goes by size, so there is nothing to pool.", "没有按货量计的价格，无可拼货。"));
    }
    let zones = Zones::new(&file, &sites, &tasks, ledger);
    dispatch::read(&mut file, &tasks, [&edges, &providers, &overall], &zones, ledger);
    validate(&file, [&edges, &tasks, &nodes, &providers], &offers, overall.first().copied(), is_whole, ledger);
    let workings = |edge: usize, band: usize| {
        offers
            .get(edge)
            .filter(|rows| rows.len() == file.edges[edge].tariff.as_ref().map_or(1, Vec::len))
            .map(|rows| rows[band].workings.clone())
    };
    if ledger.is_clear() {
        let price = |is_among: &dyn Fn(usize) -> bool| worked::price(&file, demand_unit.as_deref(), is_among, workings);
        ledger.reading.worked_price = price(&|_| true);
        for sheet in ledger
            .reading
            .report
            .sheets
            .iter_mut()
            .filter(|sheet| sheet.kind == Kind::Edges && ledger.answers.is_for_page)
        {
            sheet.worked_price =
                price(&|edge| edges.get(edge).is_some_and(|(table, _)| table.sheet.short_name() == sheet.name));
        }
    }
    (ledger.reading.report.currency, ledger.reading.report.time_unit, ledger.reading.demand_unit) =
        (currency, dispatch::time_unit(ledger), demand_unit);
    file
}

/// Gives each row's id, or makes one such as `e7` that no other row has. An id that repeats is numbered, unless the whole
/// row repeats.
fn ids(lines: &[Line], prefix: &str, ledger: &mut Ledger) -> Vec<String> {
    let given: Vec<_> = lines.iter().map(|(table, row)| table.name(row, Role::Id, ledger)).collect();
    let (mut taken, mut number, mut uses) =
        (given.iter().flatten().cloned().collect::<HashSet<_>>(), 0, HashMap::new());
    let name = |(place, id): (usize, Option<String>)| {
        let (table, row) = lines[place];
        let Some(id) = id else {
            number =
                (number.max(place) + 1..).find(|number| taken.insert(format!("{prefix}{number}"))).unwrap_or_default();
            return format!("{prefix}{number}");
        };
        let (first, count) = uses.entry(id.clone()).or_insert((place, 1));
        let is_key = || {
            table
                .column(Role::Id)
                .and_then(|at| table.header(at).role(table.kind))
                .is_some_and(|(_, certainty)| certainty == Certainty::Sure)
        };
        if *first == place || ledger.exported || (is_key() && lines[*first].1.cells == row.cells) {
            return id;
        }
        ledger.note_at(
            table.sheet.place(),
            text!(
                "rows that share a name were numbered, and each is taken on its own.",
                "同名的行已加上编号，并分别处理。"
            ),
        );
        *count = (*count + 1..).find(|count| taken.insert(format!("{id} ({count})"))).unwrap_or_default();
        format!("{id} ({count})")
    };
    given.into_iter().enumerate().map(name).collect()
}

/// Drops the figures that an instance's rates hold for tasks which the new orders have replaced. Figures that were worked
/// out for each of the earlier orders hold for no others.
fn forget_other_tasks(file: &mut InstanceFile, tasks: &[Task], ledger: &mut Ledger) {
    let earlier: HashMap<_, _> = file.tasks.iter().map(|task| (&task.id, task)).collect();
    let is_same =
        |task: &Task| earlier.get(&task.id).is_some_and(|old| (old.demand, &old.sizes) == (task.demand, &task.sizes));
    let (ids, are_same): (HashSet<_>, _) =
        (tasks.iter().map(|task| task.id.as_str()).chain([PerTask::OTHERS]).collect(), tasks.iter().all(is_same));
    let (nodes, edges) = (
        file.nodes.iter_mut().map(|node| [&mut node.cost, &mut node.time]),
        file.edges.iter_mut().map(|edge| [&mut edge.cost, &mut edge.time]),
    );
    for figures in nodes.chain(edges).flatten() {
        let Some(PerTask::Each(figures)) = figures else { continue };
        figures.retain(|task, _| ids.contains(task.as_str()));
        if !are_same && !figures.contains_key(PerTask::OTHERS) {
            figures.insert(PerTask::OTHERS.into(), Some(0.0));
            ledger.report(Text::default(), fault!(
                "Some of the instance's figures were worked out for each of its own orders, and hold for no others.", "该算例中有些数值是按它自己的各个订单算出的，不适用于其他订单。";
                "Import these orders with the rate sheets themselves.", "请连同运价表本身一起导入这些订单。"
            ));
        }
    }
}

/// Makes one place of those that several sheets describe.
fn merged<'a>(nodes: Vec<Node>, lines: &[Line<'a>]) -> Vec<(Node, Line<'a>)> {
    let (mut all, mut places) = (Vec::<(Node, Line)>::new(), HashMap::new());
    for (node, &line) in nodes.into_iter().zip(lines) {
        let place = *places.entry(node.id.clone()).or_insert(all.len());
        match all.get_mut(place).filter(|(_, first)| !std::ptr::eq(first.0, line.0)) {
            Some((own, _)) => {
                (own.x, own.y, own.lat, own.lon) =
                    (own.x.or(node.x), own.y.or(node.y), own.lat.or(node.lat), own.lon.or(node.lon));
                (own.cost, own.time) = (own.cost.take().or(node.cost), own.time.take().or(node.time));
            }
            None => all.push((node, line)),
        }
    }
    all
}

/// Reads one row of the table `about`. Returns whether it names a format, which shows that the tables were exported and
/// so that their degrees need no x and y beside them.
fn setting(file: &mut InstanceFile, (table, row): Line, ledger: &mut Ledger) -> bool {
    let value = table.word(row, Role::Value);
    match table.word(row, Role::Setting).unwrap_or_default().as_str() {
        "name" => file.name = value,
        "description" => file.description = value,
        "notes" => file.notes = value,
        key if key.starts_with("omitted:") => {
            drop(file.omitted.insert(key["omitted:".len()..].into(), value.unwrap_or_default()))
        }
        "start" => file.start = value,
        "horizon" => file.horizon = table.number(row, Role::Value, ledger),
        "currency" => file.currency = value,
        "time_unit" => file.time_unit = value,
        "demand_unit" => file.demand_unit = value,
        "format" if value.as_deref().is_some_and(|format| FORMATS.contains(&format)) => return true,
        "format" => {
            let format = quoted(&value.unwrap_or_default());
            ledger.report(table.cell_place(row, table.column(Role::Value)), fault!(
                "This release reads up to {FORMAT}, not {format}.", "本版本最高只能读取 {FORMAT}，不能读取 {format}。";
                "Open it in a newer Antlane.", "请用更新版本的 Antlane 打开。"
            ));
        }
        _ => ledger.note(text!("{place} was ignored.", "已忽略 {place}。", place = table.cell_place(row, None))),
    }
    false
}

fn task_keys(settled: &Settled, tasks: &[Task], is_whole: bool, ledger: &mut Ledger) -> HashMap<String, String> {
    let (mut keys, ids) = (HashMap::new(), || tasks.iter().map(|task| task.id.as_str()));
    for table in settled.of_kind(Kind::Edges).chain(settled.of_kind(Kind::Nodes)) {
        for column in table.all(&[Role::TaskCost, Role::TaskTime]) {
            let name = table.columns[column].key.as_str();
            let names = [name, name.rsplit_once(['(', '[', '（']).map_or(name, |(bare, _)| bare.trim_end())];
            let exact = names.into_iter().find(|&name| name == PerTask::OTHERS || ids().any(|id| id == name));
            let alike = || {
                ids().filter(|id| names.iter().any(|name| id.to_lowercase() == name.to_lowercase())).collect::<Vec<_>>()
            };
            if let Some(task) = exact.or_else(|| if let [task] = alike()[..] { Some(task) } else { None }) {
                keys.insert(name.into(), task.into());
            } else if is_whole || !tasks.is_empty() {
                let (name, known) = (quoted(name), listed(ids()));
                ledger.report(
                    table.place(Some(column)),
                    fault!(
                        "Unknown order {name}.", "未知的订单 {name}。";
                        "Add it, or name one of these: {known}.", "请添加该订单，或改为已有的订单：{known}。"
                    ),
                );
            }
        }
    }
    keys
}

fn read_nodes(lines: &[Line], places: &Places, orders: &Orders, keeps_degrees: bool, ledger: &mut Ledger) -> Vec<Node> {
    let degrees = |&(table, row): &Line| {
        let (role, most) = match [Role::Latitude, Role::Longitude].map(|role| table.number(row, role, ledger)) {
            [None, None] => return None,
            [Some(latitude @ -90.0..=90.0), Some(longitude @ -360.0..=360.0)] => return Some((latitude, longitude)),
            [Some(-90.0..=90.0), _] => (Role::Longitude, 180),
            _ => (Role::Latitude, 90),
        };
        let (name, place) = (role.name(), table.cell_place(row, table.column(role)));
        ledger.report(place, fault!("This is not a {name}.", "这不是有效的经纬度。"; "Enter degrees from -{most} to {most}.", "请输入 -{most} 到 {most} 之间的度数。"));
        None
    };
    let globe: Vec<_> = lines.iter().map(degrees).collect();
    let mut projected = model::project(&globe.iter().flatten().copied().collect::<Vec<_>>()).into_iter();
    let node = |(&line @ (table, row), globe): (&Line, Option<(f64, f64)>)| {
        let given = [Role::X, Role::Y].map(|role| table.number(row, role, ledger)).into();
        let flat = globe.and_then(|_| projected.next());
        let (x, y) = if given == (None, None) && !keeps_degrees { flat.unzip() } else { given };
        let (time, (lat, lon)) = (table.sum(row, &table.all(&[Role::Time]), ledger).0, globe.unzip());
        let cost = offers::handling(line, orders, ledger);
        let time = offers::per_task(line, Role::TaskTime, time, |_| Some(0.0), orders, ledger);
        let offset = table.number(row, Role::Offset, ledger);
        Node { id: places.end(line, Role::Id, ledger), x, y, lat, lon, cost, time, offset }
    };
    lines.iter().zip(globe).map(node).collect()
}

fn read_providers(file: &mut InstanceFile, named: &[Line], overall: &[Line], ledger: &mut Ledger) {
    let mut provider = |&line @ (table, row): &Line| Provider {
        id: table.required_name(row, Role::Provider, ledger),
        discount: offers::discount(line, [Role::Rate, Role::Floor], ledger),
        pooled: table.flag(row, Role::Pooled, ledger),
        departures: None,
    };
    if let Some(Provider { pooled, discount, .. }) = overall.first().map(&mut provider) {
        (file.pooled, file.discount) = (pooled, discount);
    }
    let named: Vec<_> = named.iter().map(provider).collect();
    let used: HashSet<_> = file.edges.iter().filter_map(|edge| edge.provider.as_ref()).collect();
    for id in named.iter().filter(|provider| !used.contains(&provider.id)).map(|provider| quoted(&provider.id)) {
        ledger.note(text!("No lane belongs to the carrier {id}.", "没有属于承运商 {id} 的线路。"));
    }
    file.providers.extend(named);
    for (table, row) in overall.iter().skip(1) {
        let place = table.cell_place(row, table.column(Role::Provider));
        ledger.report(place, fault!("The discount for \"*\" is given twice.", "\"*\" 的折扣重复给出。"; "Keep one row.", "请只保留一行。"));
    }
}

/// Checks that each provider is spelt one way, since terms for "Rail" would miss "RAIL".
fn check_provider_spellings(file: &InstanceFile, edges: &[Line], ledger: &mut Ledger) {
    let listed: HashSet<_> = file.providers.iter().map(|provider| &provider.id).collect();
    let mut spellings: HashMap<_, _> =
        file.providers.iter().map(|provider| (provider.id.to_lowercase(), &provider.id)).collect();
    for (edge, (table, row)) in file.edges.iter().zip(edges) {
        let Some(name) = edge.provider.as_ref().filter(|name| !listed.contains(name)) else { continue };
        let other = *spellings.entry(name.to_lowercase()).or_insert(name);
        if other != name {
            let (name, other) = (quoted(name), quoted(other));
            ledger.report(table.cell_place(row, table.column(Role::Provider)), fault!(
                "{name} and {other} may be one carrier or two.", "{name} 和 {other} 可能是同一个承运商，也可能不是。";
                "Spell them alike, or list both in a table of carriers.", "请统一写法，或在承运商表中同时列出两者。"
            ));
        }
    }
}

/// Applies the instance's rules, naming cells rather than records. `lines` are in the order of [`model::Table::ALL`].
fn validate(
    file: &InstanceFile,
    lines: [&[Line]; 4],
    offers: &[Vec<Offer>],
    overall: Option<Line>,
    is_whole: bool,
    ledger: &mut Ledger,
) {
    let was_clear = ledger.is_clear() && is_whole;
    let cell = |(table, row): Line, field: &str| {
        let spellings =
            [field, &field.replace('.', "_"), field.trim_start_matches("discount."), field.trim_end_matches(":*")];
        let others = [(Role::Id, Role::Provider), (Role::Cost, Role::UnitRate), (Role::Deadline, Role::Due)];
        let other =
            others.into_iter().find(|(role, _)| role.name() == field).and_then(|(_, other)| table.column(other));
        let own = spellings.iter().find_map(|field| table.columns.iter().position(|column| column.field() == *field));
        table.cell_place(row, own.or(other))
    };
    // Names have been asked about already, or cannot be judged until a table is read.
    let is_told = |field: &str| {
        !was_clear
            && (matches!(field, "from" | "to" | "deadline")
                || field.starts_with("sizes:")
                || field.starts_with("needs:"))
    };
    let is_new = |problem: &crate::Problem| problem.location.as_ref().is_none_or(|at| !is_told(&at.field));
    for problem in model::faults(file).into_iter().filter(is_new) {
        let place = problem.location.and_then(|at| {
            let in_band = at.field.strip_prefix("tariff.").and_then(|rest| {
                let (number, name) = rest.split_once('.')?;
                let role = Role::OF_BAND[Band::FIELDS.iter().position(|field| *field == name)?];
                Some(cell(offers.get(at.index)?.get(number.parse::<usize>().ok()? - 1)?.line, role.name()))
            });
            let line = at.table.map_or(overall, |table| lines[table as usize].get(at.index).copied());
            in_band.or(line.map(|line| cell(line, &at.field)))
        });
        ledger.report(place.unwrap_or(problem.place), (problem.cause, problem.remedy));
    }
}
