//! Which table each sheet is.

use super::columns::{self, Needs};
use super::findings::Findings;
use super::layout::{Layout, listed, mapped_field, rough_number};
use super::{doubts, shapes};
use crate::Problem;
use crate::core::format::tables::cells::sheet::Sheet;
use crate::core::format::tables::words::plain;
use crate::core::format::tables::{Answers, Kind, Reply};
use crate::core::model::InstanceFile;
use crate::core::text::{Text, nearest, quoted, text};

const MOST_REPLIES: usize = 6;

pub fn chosen(sheet: &Sheet, answers: &Answers) -> Option<Kind> {
    answers.choices.tables.iter().rfind(|(name, _)| sheet.answers_to(name)).map(|&(_, kind)| kind)
}

pub fn lay<'a>(sheet: &'a Sheet, answers: &Answers) -> Layout<'a> {
    let chosen = chosen(sheet, answers);
    let kinds = chosen.filter(|kind| *kind != Kind::Ignored).map_or(Kind::TABLES.to_vec(), |kind| vec![kind]);
    let mut layout = Layout::likeliest(sheet, &kinds, answers);
    if chosen.map_or(sheet.hidden || !layout.is_plausible(), |kind| kind == Kind::Ignored) {
        layout.ignore();
    }
    layout
}

/// Gives `rates` back if they are to be used.
pub fn lay_out<'a>(
    sheets: &'a [Sheet],
    rates: Option<InstanceFile>,
    findings: &mut Findings,
) -> (Vec<Layout<'a>>, Option<InstanceFile>) {
    let (answers, files_were_read) = (findings.answers, findings.is_clear());
    let mut layouts: Vec<_> = sheets.iter().map(|sheet| lay(sheet, answers)).collect();
    let has_edges = |layouts: &[Layout]| layouts.iter().any(|layout| layout.kind == Kind::Edges);
    if !has_edges(&layouts) && rates.is_none() {
        find_prices_across(&mut layouts, answers);
    }
    let rates = rates.filter(|_| !has_edges(&layouts));
    for kind in Kind::TABLES {
        settle_rivals(&mut layouts, kind, findings);
    }
    findings.exported = layouts.iter().any(|layout| layout.kind == Kind::About);
    for (index, layout) in layouts.iter_mut().enumerate().filter(|(_, layout)| layout.kind != Kind::Ignored) {
        layout.take_choices(index, answers);
        columns::judge_by_cells(layout, findings);
    }
    let needs = Needs::of(&layouts, rates.as_ref());
    let lacks_rates = !has_edges(&layouts) && rates.is_none();
    for layout in &mut layouts {
        match layout.kind {
            Kind::Ignored => layout.explain_ignoring(lacks_rates, findings),
            _ => {
                columns::choose_for_needs(layout, &needs, findings);
                doubts::raise(layout, &needs, findings);
            }
        }
    }
    check_answers(&layouts, findings);
    if files_were_read && findings.is_clear() && lacks_rates {
        findings.report(
            Text::verbatim(sheets.first().map_or("", |sheet| &sheet.file)),
            text!("No table of edges was found.", "没有找到边的表格。"),
            text!(
                "Add one with the columns from, to and cost, or say which columns those are.",
                "请添加含起点、终点和费用列的表格，或指明这些列。"
            ),
        );
    }
    (layouts, rates)
}

/// With no column called a price, a table of rates passes for one of tasks.
fn find_prices_across(layouts: &mut [Layout], answers: &Answers) {
    let several = layouts.iter().filter(|layout| layout.kind == Kind::Tasks).count() > 1;
    for layout in
        layouts.iter_mut().filter(|layout| layout.kind == Kind::Tasks && chosen(layout.sheet, answers).is_none())
    {
        let as_edges = Layout::likeliest(layout.sheet, &[Kind::Edges], answers);
        let may_be_tasks = layout.is_titled() || layout.has("demand") || !several;
        if shapes::breaks(&as_edges).len() > 1 || (!may_be_tasks && !shapes::price_columns(&as_edges).is_empty()) {
            *layout = as_edges;
        }
    }
}

/// Several sheets of one kind are added together only if the user says so: one may be last year's.
fn settle_rivals(layouts: &mut [Layout], kind: Kind, findings: &mut Findings) {
    let is_chosen = |layout: &Layout| chosen(layout.sheet, findings.answers).is_some();
    let mut rivals: Vec<_> = layouts.iter_mut().filter(|layout| layout.kind == kind).collect();
    let favoured =
        |layout: &Layout| layout.sheet.tab.as_deref().is_some_and(|tab| tab.trim().eq_ignore_ascii_case(kind.name()));
    if rivals.len() < 2 || rivals.iter().all(|layout| is_chosen(layout)) {
        return;
    }
    if rivals.iter().any(|layout| favoured(layout)) {
        return rivals
            .iter_mut()
            .filter(|layout| !favoured(layout) && !is_chosen(layout))
            .for_each(|layout| layout.ignore());
    }
    let (names, table) = (listed(rivals.iter().map(|layout| layout.sheet.name())), kind.name());
    let reply = |label, only: Option<usize>| {
        let role = |place| if only.is_none_or(|only| only == place) { table } else { "ignored" };
        let answer = |(place, layout): (usize, &&mut Layout)| {
            ("table".into(), format!("{}={}", layout.sheet.name(), role(place)))
        };
        Reply { label, answers: rivals.iter().enumerate().map(answer).collect(), typed: false }
    };
    let all = match kind == Kind::Edges && !rivals.iter().any(|layout| layout.has("provider")) {
        true => text!("Use them all: each is one carrier's", "全部使用：每张表是一家承运商"),
        false => text!("Use them all", "全部使用"),
    };
    let one = |(place, layout): (usize, &&mut Layout)| {
        let name = quoted(layout.sheet.short_name());
        reply(text!("Use only {name}", "只用 {name}"), Some(place))
    };
    let singles = rivals.iter().enumerate().map(one).filter(|_| rivals.len() <= MOST_REPLIES);
    let replies = [reply(all, None)].into_iter().chain(singles).collect();
    let cause = text!("{names} all look like tables of {table}.", "{names} 看起来都是 {table} 表。");
    findings.ask(table, Text::verbatim(&rivals[0].sheet.file), cause, replies);
    rivals.iter_mut().for_each(|layout| layout.readable = false);
}

/// An answer that names nothing is a slip, and must not pass unnoticed.
fn check_answers(layouts: &[Layout], findings: &mut Findings) {
    let answers = findings.answers;
    let known: Vec<_> = Kind::TABLES
        .iter()
        .flat_map(|kind| kind.fields().iter().map(|field| format!("{}.{field}", kind.name())))
        .collect();
    let titles = || {
        layouts.iter().flat_map(|layout| layout.headers.iter().map(|header| &header.text).chain(&layout.sheet.folded))
    };
    let is_somewhere = |title: &str| {
        layouts.iter().any(|layout| layout.columns_named(title).is_some())
            || titles().any(|own| own.eq_ignore_ascii_case(title))
    };
    let likeliest = |title: &str| {
        let containing = titles().find(|text| plain(text).contains(&plain(title)));
        containing.map(String::as_str).or_else(|| nearest(title, titles().map(String::as_str)))
    };
    let mut slip = |place: String, cause, near: Option<&str>| {
        let near = quoted(near.unwrap_or_default());
        let remedy = text!("Did you mean {near}?", "是否想写 {near}？");
        findings.import.problems.push(Problem::new(Text::verbatim(place), cause, remedy));
    };
    for (target, titles) in &answers.choices.map {
        let found =
            |layout: &Layout| mapped_field(layout.kind, target).is_some() && layout.columns_named(titles).is_some();
        if !known.iter().any(|known| Some(known.as_str()) == target.split(':').next()) {
            let near = nearest(target, known.iter().map(String::as_str));
            slip(format!("--map {target}"), text!("There is no such field.", "没有这个字段。"), near);
        } else if !layouts.iter().any(found) {
            let missing = titles.split('+').find(|title| !is_somewhere(title)).unwrap_or(titles);
            let title = quoted(missing);
            slip(
                format!("--map {target}"),
                text!("That table has no column {title}.", "该表没有 {title} 列。"),
                likeliest(missing),
            );
        }
    }
    let named = answers.ignored.iter().map(|title| ("ignore", title));
    let named = named.chain(answers.only.iter().map(|(title, _)| ("where", title)));
    for (flag, title) in named.chain(answers.units.iter().map(|(title, _)| ("unit", title))) {
        if !is_somewhere(title) || (flag == "unit" && !titles().any(|own| own.eq_ignore_ascii_case(title))) {
            let name = quoted(title);
            slip(
                format!("--{flag}"),
                text!("No table has a column {name}.", "没有哪张表含有 {name} 列。"),
                likeliest(title),
            );
        }
    }
    for (name, _) in &answers.choices.tables {
        if !layouts.iter().any(|layout| layout.sheet.answers_to(name)) {
            let (name, names) = (quoted(name), listed(layouts.iter().map(|layout| layout.sheet.name())));
            let cause = text!("There is no sheet or file {name}.", "没有名为 {name} 的工作表或文件。");
            let remedy = text!("Choose among {names}.", "请从 {names} 中选择。");
            findings.import.problems.push(Problem::new(Text::verbatim("--table"), cause, remedy));
        }
    }
}

impl Layout<'_> {
    fn ignore(&mut self) {
        self.kind = Kind::Ignored;
        self.fields.fill(None);
    }

    fn take_choices(&mut self, index: usize, answers: &Answers) {
        for (_, column, field) in answers.choices.columns.iter().filter(|(sheet, ..)| *sheet == index) {
            if let Some(entry) = self.fields.get_mut(*column) {
                *entry = Some(field.clone()).filter(|field| !field.is_empty());
                if field.is_empty() { self.dismissed.push(*column) } else { self.settled.push(field.clone()) }
            }
        }
        let filters = answers.only.iter().filter_map(|(title, _)| self.columns_named(title));
        self.dismissed.extend(filters.flatten().collect::<Vec<_>>());
    }

    /// A sheet of a workbook may be anything; a file was given to be read.
    fn explain_ignoring(&self, lacks_rates: bool, findings: &mut Findings) {
        let (sheet, is_chosen) = (self.sheet, chosen(self.sheet, findings.answers).is_some());
        let may_be_rates = lacks_rates && !is_chosen && !sheet.hidden;
        let is_lane = |cells: &[_]| matches!(cells, [_, _, price] if rough_number(price).is_some());
        if let Some(damage) = sheet.damage.as_ref().filter(|_| may_be_rates) {
            findings
                .import
                .problems
                .extend(damage.problems.iter().map(|problem| problem.clone().within(sheet.place())));
        } else if may_be_rates && !sheet.rows.is_empty() && sheet.rows.iter().all(|row| is_lane(&row.cells)) {
            let answers =
                ["edges.from=#1", "edges.to=#2", "edges.cost=#3"].map(|map| ("map".into(), map.into())).into();
            let label = text!("Yes: from, to and price", "是：起点、终点、价格");
            let cause = text!("The table has no header. Is each row a lane?", "该表没有表头。每行是一条线路吗？");
            findings.ask("header", sheet.place(), cause, vec![Reply { label, answers, typed: false }]);
        } else if may_be_rates && shapes::Matrix::of(sheet).is_some() {
            let reply =
                Reply::new(text!("Yes, they are prices", "是价格"), "table", format!("{}=matrix", sheet.name()));
            let cause = text!(
                "Are these prices, from the place at the left to the one on top?",
                "这些是从左侧地点到顶部地点的价格吗？"
            );
            findings.ask(sheet.name(), sheet.place(), cause, vec![reply]);
        } else if sheet.tab.is_some() || is_chosen {
            findings.note(text!("{place} was ignored.", "已忽略 {place}。", place = sheet.place()));
        } else {
            let headers = listed(self.headers.iter().map(|header| header.text.as_str()));
            let cause = match self.header_row {
                Some(_) => text!("No header was recognised in {headers}.", "无法从 {headers} 中识别表头。"),
                None => text!("The file is empty.", "文件为空。"),
            };
            let remedy = findings.answers.remedy(
                text!(
                    "Edges need the columns from, to and cost, and tasks from and to. Name them so, or map them",
                    "边需要起点、终点和费用列，任务需要起点和终点列。请这样命名，或指定对应关系"
                ),
                "--map edges.from=HEADER",
            );
            findings.report(sheet.place(), cause, remedy);
        }
    }
}
