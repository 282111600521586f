use super::fields::{Fields, Items, Members, Source};
use crate::core::format::decode;
use crate::core::limits;
use crate::core::model::{Edge, FORMAT, FORMATS, InstanceFile, Location, Node, Provider, Table, Task, faults};
use crate::core::text::{Text, fault, quoted, text};
use crate::{Error, Result};
use serde_json::value::RawValue;

impl InstanceFile {
    /// Reads and validates an instance file, in UTF-8, or in UTF-16 with a byte-order mark.
    pub fn from_json(bytes: &[u8]) -> Result<Self> {
        limits::check_file_size(bytes.len() as u64)?;
        parse(&decode::unicode(bytes)?)
    }
}

/// Reads and validates an instance that is already text.
pub fn parse(text: &str) -> Result<InstanceFile> {
    let text = text.trim_start_matches('\u{feff}');
    let whole: &RawValue = serde_json::from_str(text).map_err(|error| malformed(text, &error))?;
    let source = Source { text, problems: Default::default() };
    let top = Fields::new(&source, whole, None);
    Error::check(source.problems.take())?;
    check_format(&top, whole);
    Error::check(source.problems.take())?;

    let settings = [
        "name",
        "description",
        "notes",
        "omitted",
        "currency",
        "time_unit",
        "demand_unit",
        "pooled",
        "discount",
        "start",
        "horizon",
        "departures",
    ];
    top.expect(&["format"], &[&settings[..], &Table::ALL.map(Table::key)].concat());
    let lists = Table::ALL.map(|table| top.list(table.key()));
    let [edges, tasks, nodes, providers] = &lists;
    limits::check_counts(nodes.count, edges.count, tasks.count, providers.count)?;
    let document = InstanceFile {
        name: top.text("name"),
        description: top.text("description"),
        notes: top.text("notes"),
        omitted: top.texts("omitted", r#"{"malt": "cancelled"}"#),
        currency: top.text("currency"),
        time_unit: top.text("time_unit"),
        demand_unit: top.text("demand_unit"),
        start: top.text("start"),
        horizon: top.number("horizon"),
        departures: top.timetable(),
        pooled: top.flag("pooled"),
        discount: top.discount(),
        providers: records(&source, Table::Providers, providers, provider),
        nodes: records(&source, Table::Nodes, nodes, node),
        edges: records(&source, Table::Edges, edges, edge),
        tasks: records(&source, Table::Tasks, tasks, task),
    };
    Error::check(source.problems.take())?;

    let with_lines = faults(&document).into_iter().map(|problem| {
        let line = problem.location.as_ref().map(|location| source.line(locate(location, whole, &lists)));
        problem.within(line.unwrap_or_default())
    });
    Error::check(with_lines.collect())?;
    Ok(document)
}

fn malformed(text: &str, error: &serde_json::Error) -> Error {
    if text.trim().is_empty() {
        let remedy = text!("Open an instance file, which is JSON.", "请打开 JSON 格式的算例文件。");
        return Error::new(Text::default(), text!("The file is empty.", "文件是空的。"), remedy);
    }
    // UTF-32, and UTF-16 with no mark, come out as text that is full of zero characters.
    if text.contains('\0') {
        return decode::not_unicode(Text::default());
    }
    let (line, column, message) = (error.line(), error.column(), error.to_string());
    let detail = message.split(" at line ").next().unwrap_or_default();
    let remedy = if error.is_eof() {
        text!("The file seems cut off: save or download it again.", "文件似乎不完整：请重新保存或下载。")
    } else {
        text!(
            "Look there for a missing or extra comma, quote or bracket.",
            "请检查此处是否缺少或多出逗号、引号或括号。"
        )
    };
    Error::new(
        text!("line {line}, column {column}", "第 {line} 行，第 {column} 列"),
        text!("This is not valid JSON ({detail}).", "这不是有效的 JSON。"),
        remedy,
    )
}

/// Checks the format before anything else, since a newer file may well have keys that this release does not know.
fn check_format(top: &Fields, whole: &RawValue) {
    let Some(value) = top.raw("format") else {
        let cause = text!(
            "\"format\" is missing, so this may not be an instance file.",
            "缺少 \"format\"，这可能不是算例文件。"
        );
        return top.report("", whole, || {
            (cause, text!("Add \"format\": \"{FORMAT}\".", "请加上 \"format\": \"{FORMAT}\"。"))
        });
    };
    let format: String = serde_json::from_str(value.get()).unwrap_or_else(|_| value.get().into());
    if FORMATS.contains(&format.as_str()) {
        return;
    }
    let is_newer = format
        .strip_prefix("antlane/")
        .and_then(|version| version.parse::<f64>().ok())
        .is_some_and(|version| version > FORMATS.len() as f64);
    let format = quoted(&format);
    top.report("format", value, || match is_newer {
        true => fault!(
            "{format} is newer than this release, which reads up to \"{FORMAT}\".",
            "{format} 比本版本更新，本版本最高只能读取 \"{FORMAT}\"。";
            "Update Antlane to open it.", "请升级 Antlane 后再打开。"
        ),
        false => fault!(
            "{format} is not an Antlane format.", "{format} 不是 Antlane 的格式。";
            "Write \"{FORMAT}\".", "请写 \"{FORMAT}\"。"
        ),
    });
}

fn records<'a, T>(source: &Source<'a>, table: Table, list: &Items<'a>, read: fn(&Fields) -> T) -> Vec<T> {
    let items = list.items.iter().enumerate().take_while(|_| !source.is_full());
    items.map(|(index, item)| read(&Fields::new(source, item, Some((table, index))))).collect()
}

fn provider(fields: &Fields) -> Provider {
    fields.expect(&["id"], &["discount", "pooled", "departures"]);
    Provider {
        id: fields.name("id"),
        pooled: fields.flag("pooled"),
        discount: fields.discount(),
        departures: fields.timetable(),
    }
}

fn node(fields: &Fields) -> Node {
    fields.expect(&["id"], &["x", "y", "lat", "lon", "cost", "time", "offset"]);
    Node {
        id: fields.name("id"),
        x: fields.number("x"),
        y: fields.number("y"),
        lat: fields.number("lat"),
        lon: fields.number("lon"),
        cost: fields.per_task("cost"),
        time: fields.per_task("time"),
        offset: fields.number("offset"),
    }
}

fn edge(fields: &Fields) -> Edge {
    let tariff = fields.tariff();
    fields.expect(
        &["id", "from", "to", "cost"][..if tariff.is_some() { 3 } else { 4 }],
        &[
            "cost",
            "tariff",
            "pooled",
            "two_way",
            "provider",
            "time",
            "capacity",
            "reputation",
            "discount",
            "closed",
            "departures",
            "chargeable",
            "holds",
            "meets",
        ],
    );
    Edge {
        id: fields.name("id"),
        from: fields.name("from"),
        to: fields.name("to"),
        two_way: fields.flag("two_way").unwrap_or(false),
        provider: fields.text("provider").filter(|provider| !provider.is_empty()),
        cost: fields.raw("cost").map(|_| fields.per_task("cost").unwrap_or_default()),
        tariff,
        pooled: fields.flag("pooled"),
        time: fields.per_task("time"),
        capacity: fields.number("capacity"),
        reputation: fields.number("reputation"),
        discount: fields.discount(),
        departures: fields.timetable(),
        chargeable: fields.measures("chargeable"),
        holds: fields.measures("holds"),
        meets: fields.meets(),
        closed: fields.flag("closed").unwrap_or(false),
    }
}

fn task(fields: &Fields) -> Task {
    fields.expect(
        &["id", "from", "to"],
        &["demand", "min_reputation", "deadline", "ready", "sizes", "needs", "paid", "paid_to"],
    );
    Task {
        id: fields.name("id"),
        from: fields.name("from"),
        to: fields.name("to"),
        demand: fields.number("demand"),
        min_reputation: fields.number("min_reputation"),
        deadline: fields.number("deadline"),
        ready: fields.number("ready"),
        sizes: fields.measures("sizes"),
        needs: fields.texts("needs", r#"{"Goods": "dry"}"#),
        paid: fields.number("paid"),
        paid_to: fields.text("paid_to"),
    }
}

/// The source of the field at `location`, or of its record if the field is not there.
fn locate<'a>(location: &Location, whole: &'a RawValue, lists: &[Items<'a>; 4]) -> &'a RawValue {
    let record = location.table.map_or(whole, |table| lists[table as usize].items[location.index]);
    let key = location.field.split([':', '.']).next().unwrap_or_default();
    Members::of(record).and_then(|members| members.get(key)).unwrap_or(record)
}
