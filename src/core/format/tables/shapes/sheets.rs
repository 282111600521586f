//! Which table each sheet is, and the questions about whole sheets.

use super::across::Matrix;
use super::lookups;
use super::tidy;
use crate::core::format::tables::prelude::*;
use crate::core::text::nearest;

/// Plain tables, each with one row to a record.
pub fn lay_out(sheets: Vec<Sheet>, has_rates: bool, ledger: &mut Ledger) -> Vec<TitledSheet> {
    let answers = ledger.answers;
    let is_ours = sheets.iter().any(|sheet| sheet.rows.first().is_some_and(|row| row.cell(0).text() == "setting"));
    // Two workbooks may each have a Sheet1.
    let tabs: Vec<_> = sheets.iter().filter_map(|sheet| sheet.tab.clone()).collect();
    let classified = |sheet| {
        let mut table = TitledSheet::new(sheet, Kind::Ignored);
        table.classify(answers);
        table
    };
    let prepare = |mut sheet: Sheet| {
        if !is_ours {
            sheet.fill_dittos();
        }
        let file = sheet.file.rsplit(['/', '\\']).next().unwrap_or_default();
        sheet.alias = sheet
            .tab
            .as_ref()
            .filter(|tab| tabs.iter().filter(|other| other == tab).count() > 1)
            .map(|tab| format!("{file} {tab}"));
        tidy::correct_cells(&mut sheet, ledger);
        classified(sheet)
    };
    let mut tables: Vec<_> = sheets.into_iter().map(prepare).collect();
    let told = |table: &TitledSheet| {
        answers.shapes.iter().rfind(|(name, _)| table.sheet.answers_to(name)).map(|(_, shape)| *shape)
    };
    let lacks_rates = |tables: &[TitledSheet]| !has_rates && of_kind(tables, Kind::Edges).next().is_none();
    // Beside a table of rates, a matrix is more likely to hold distances.
    let seeks_matrix = lacks_rates(&tables);
    for table in &mut tables {
        let is_unread = match table.chosen(answers) {
            None => seeks_matrix && table.kind == Kind::Ignored && !table.sheet.hidden,
            chosen => {
                chosen == Some(Kind::Edges) && told(table).is_none() && !Role::ENDS.iter().all(|&end| table.has(end))
            }
        };
        let is_wanted =
            |matrix: &Matrix| told(table) == Some(PriceLayout::Matrix) || (is_unread && matrix.is_of_prices());
        if let Some(sheet) = Matrix::of(&table.sheet).filter(is_wanted).map(|matrix| matrix.unfold(ledger)) {
            *table = TitledSheet { layout: Some(PriceLayout::Matrix), ..classified(sheet) };
        }
    }
    let names = |table: &TitledSheet| -> Vec<_> {
        let is_of_places =
            |at: usize| table.columns[at].role() == Some(Role::To) || table.header(at).mentions("hints.zone");
        table.such(is_of_places).into_iter().flat_map(|at| table.values(at)).map(|name| plain(&name)).collect()
    };
    let names: HashSet<_> = tables.iter().filter(|table| table.kind != Kind::Edges).flat_map(names).collect();
    // A card with no origin, or with no column called a price, passes for nothing at first, or for orders.
    let has_more_orders = of_kind(&tables, Kind::Tasks).count() > 1;
    let has_price = |table: &TitledSheet| {
        table.has_any(&Role::PRICES) && table.has_any(&[Role::From, Role::To, Role::Zone, Role::Id])
    };
    let is_card =
        |table: &TitledSheet| has_price(table) || table.breaks().len() > 1 || table.evident_shape(&names).is_some();
    for kind in [Kind::Ignored, Kind::Tasks] {
        let is_sought = lacks_rates(&tables);
        for table in tables.iter_mut().filter(|table| is_sought && table.kind == kind) {
            let may_be_orders = table.is_titled() || table.has(Role::Demand) || !has_more_orders;
            table.try_as(Kind::Edges, answers, |card| match kind {
                Kind::Tasks if has_more_orders && card.is_titled() => !card.price_columns().is_empty(),
                Kind::Tasks => card.breaks().len() > 1 || (!may_be_orders && !card.price_columns().is_empty()),
                _ => is_card(card),
            });
        }
    }
    let (lacks_orders, has_more_cards) =
        (of_kind(&tables, Kind::Tasks).next().is_none(), of_kind(&tables, Kind::Edges).count() > 1);
    // Orders with no origin pass for nothing too, and those with a carrier and a cost for rates.
    for table in tables.iter_mut().filter(|table| {
        lacks_orders
            && (table.kind == Kind::Ignored || (table.kind == Kind::Edges && has_more_cards && !table.is_titled()))
    }) {
        table.try_as(Kind::Tasks, answers, |orders| {
            orders.has(Role::To) && (orders.is_titled() || orders.has(Role::Demand))
        });
    }
    tables
        .iter_mut()
        .filter(|table| {
            // A sheet that names carriers and no lane has their terms.
            let is_of_terms = table.kind == Kind::Edges
                && has_more_cards
                && table.has(Role::Provider)
                && !table.has_any(&[Role::From, Role::To, Role::Zone, Role::Id])
                && !table.has_any(&Role::PRICES)
                && table.breaks().len() < 2;
            (table.is_of_postcodes() || is_of_terms) && table.chosen(answers).is_none()
        })
        .for_each(TitledSheet::ignore);
    ledger.exported = of_kind(&tables, Kind::About).next().is_some();
    for table in tables.iter_mut().filter(|table| table.kind != Kind::Ignored) {
        table.tidy(ledger);
        let evident = || table.evident_shape(&names).filter(|_| table.kind == Kind::Edges && !ledger.exported);
        if let Some(shape) = told(table).filter(|shape| *shape != PriceLayout::Matrix).or_else(evident) {
            table.unfold(shape, answers);
        }
    }
    for table in tables.iter_mut().filter(|table| table.kind == Kind::Ignored && table.chosen(answers).is_none()) {
        table.is_looked_up = !table.sheet.hidden && table.tender_columns().is_some();
    }
    // With no rates in sight, what looks like a look-up may be the rates.
    if !ledger.exported && !lacks_rates(&tables) {
        lookups::join_all(&mut tables, ledger);
    }
    let places = Role::ENDS
        .map(|end| values_of(&tables, Kind::Tasks, end))
        .into_iter()
        .flatten()
        .map(|name| plain(&name))
        .collect();
    for table in tables.iter_mut().filter(|table| matches!(table.kind, Kind::Edges | Kind::Tasks)) {
        table.split_lanes(&places);
        table.take_comments();
    }
    let layouts: HashSet<_> = tables.iter().map(|table| (table.kind.name(), table.titles.clone())).collect();
    for table in &mut tables {
        table.is_unlike = layouts.iter().filter(|(kind, _)| *kind == table.kind.name()).count() > 1;
    }
    Kind::TABLES.into_iter().for_each(|kind| ask_of_rivals(&mut tables, kind, ledger));
    let titles = |table: &TitledSheet| {
        table.columns.iter().map(|column| (plain(&column.header.text), table.kind.name())).collect::<Vec<_>>()
    };
    let titles: HashSet<_> = tables.iter().filter(|table| table.kind != Kind::Ignored).flat_map(titles).collect();
    for table in &mut tables {
        let others = Kind::TABLES.into_iter().filter(|kind| *kind != table.kind);
        for column in &mut table.columns {
            column.is_homonym = others.clone().any(|kind| titles.contains(&(plain(&column.header.text), kind.name())));
        }
    }
    tables
}

impl TitledSheet {
    /// Reads it as another kind if it then passes a test, unless the user has said what it is.
    fn try_as(&mut self, kind: Kind, answers: &Answers, test: impl Fn(&Self) -> bool) {
        if self.chosen(answers).is_none() && !self.sheet.hidden {
            self.lay(&[kind], answers);
            if !test(self) {
                self.classify(answers);
            }
        }
    }

    /// Accounts for a sheet that is not read. One in a workbook may be anything; a file was given to be read.
    pub fn explain_ignoring(&self, lacks_rates: bool, ledger: &mut Ledger) {
        let (sheet, is_chosen, name) =
            (&self.sheet, self.chosen(ledger.answers).is_some(), quoted(self.sheet.short_name()));
        let may_be_rates = lacks_rates && !is_chosen && !sheet.hidden;
        let is_lane = |cells: &[_]| matches!(cells, [_, _, price] if rough_number(price).is_some());
        let skip = self.calling(text!("Leave the sheet out", "略去该表"), "ignored");
        let all = Vec::from_iter(0..self.columns.len());
        let mut others = vec![
            self.calling(text!("It holds rates", "这是运价表"), "edges"),
            self.calling(text!("It holds orders", "这是订单表"), "tasks"),
            skip.clone(),
        ];
        others.swap(0, usize::from(!lacks_rates));
        if let Some(damage) = sheet.damage.as_ref().filter(|_| may_be_rates) {
            ledger.report_all(damage.clone().within(&sheet.place()));
        } else if may_be_rates && !sheet.rows.is_empty() && sheet.rows.iter().all(|row| is_lane(&row.cells)) {
            let maps = ["edges.from=#1", "edges.to=#2", "edges.cost=#3"].map(String::from);
            let reply = Reply::each(text!("Yes: from, to and price", "是：起点、终点、价格"), "map", maps);
            ledger.ask(
                sheet.place(),
                text!("The table has no header. Is each row a lane?", "该表没有表头。每行是一条线路吗？"),
                vec![reply],
            );
        } else if may_be_rates && Matrix::of(sheet).is_some() {
            let cause = text!(
                "Are these prices, from the place at the left to the one on top?",
                "这些是从左侧地点到顶部地点的价格吗？"
            );
            others.insert(0, self.calling(text!("Yes, they are prices", "是价格"), "matrix"));
            ledger.ask(self.spot(&[], &all), cause, others);
        } else if is_chosen {
            ledger.dismiss(text!("Not used: the sheet {name}.", "未使用：工作表 {name}。"));
        } else if self.heading.is_some() && (sheet.tab.is_none() || may_be_rates) {
            ledger.ask(self.spot(&[], &all), text!("What does {name} hold?", "{name} 是什么表？"), others);
            return;
        } else if sheet.tab.is_none() {
            let headers = listed(&self.titles);
            let cause = match self.heading {
                Some(_) => text!("No header was recognised in {headers}.", "无法从 {headers} 中识别表头。"),
                None => text!("The file is empty.", "文件为空。"),
            };
            let remedy = text!(
                "Rates need the columns from, to and cost, and orders from and to. Name them so, or map them",
                "运价需要起点、终点和价格列，订单需要起点和终点列。请这样命名，或指定对应关系"
            );
            return ledger.report(sheet.place(), (cause, ledger.answers.remedy(remedy, "--map edges.from=HEADER")));
        } else if sheet.rows.iter().any(|row| row.cells.iter().skip(1).any(|cell| rough_number(cell).is_some()))
            && !self.has_remarks_applied
        {
            others.rotate_right(1);
            ledger.ask(
                self.spot(&[], &all),
                text!("What does the sheet {name} hold?", "工作表 {name} 是什么表？"),
                others,
            );
        } else if !sheet.rows.is_empty() && !self.has_remarks_applied {
            ledger.list_unused(text!("the sheet {name}", "工作表 {name}"), skip);
        }
        if !may_be_rates || ledger.is_clear() {
            ledger.note(text!("{place} was ignored.", "已忽略 {place}。", place = sheet.place()));
        }
    }
}

/// Asks which sheet holds the rates when none was recognised. Any sheet with figures is offered.
pub fn ask_for_rates(tables: &[TitledSheet], ledger: &mut Ledger) {
    let place = tables.first().map_or("", |table| &table.sheet.file);
    let cause = text!("No table of rates was found.", "没有找到运价表。");
    let may_be = |table: &&TitledSheet| {
        let has_figures = (0..table.columns.len()).any(|column| !table.numbers(column).is_empty());
        table.kind != Kind::Tasks && table.chosen(ledger.answers).is_none() && has_figures
    };
    let reply = |table: &TitledSheet| {
        let name = quoted(table.sheet.short_name());
        table.calling(text!("{name} holds them", "{name} 是运价表"), "edges")
    };
    let replies: Vec<_> = tables.iter().filter(may_be).take(MOST_REPLIES).map(reply).collect();
    if replies.is_empty() {
        let remedy = text!(
            "Add one with the columns from, to and cost, or say which columns those are.",
            "请添加含起点、终点和费用列的表格，或指明这些列。"
        );
        ledger.report(Text::verbatim(place), (cause, remedy));
    } else {
        ledger.ask(Text::verbatim(place), cause, replies);
    }
}

/// Several sheets of one kind are added together only if the user says so: one may be last year's.
fn ask_of_rivals(tables: &mut [TitledSheet], kind: Kind, ledger: &mut Ledger) {
    let is_chosen = |table: &TitledSheet| table.chosen(ledger.answers).is_some();
    let mut rivals: Vec<_> = tables.iter_mut().filter(|table| table.kind == kind).collect();
    let favoured = |table: &TitledSheet| {
        table.sheet.tab.as_deref().is_some_and(|tab| tab.trim().eq_ignore_ascii_case(kind.name()))
    };
    // Sheets of places that say different things of them are one table.
    let mut said: Vec<_> =
        rivals.iter().flat_map(|table| table.used().map(|(_, role)| role)).filter(|role| *role != Role::Id).collect();
    said.sort();
    if (kind == Kind::Nodes && said.windows(2).all(|two| two[0] != two[1]))
        || rivals.len() < 2
        || rivals.iter().all(|table| is_chosen(table))
    {
        return;
    }
    if rivals.iter().any(|table| favoured(table)) {
        return rivals
            .iter_mut()
            .filter(|table| !favoured(table) && !is_chosen(table))
            .for_each(|table| table.ignore());
    }
    let names = listed(rivals.iter().map(|table| table.sheet.name()));
    let reply = |label, only: Option<usize>| {
        let role = |place| if only.is_none_or(|only| only == place) { kind.name() } else { "ignored" };
        Reply::each(
            label,
            "table",
            rivals.iter().enumerate().map(|(place, table)| format!("{}={}", table.sheet.short_name(), role(place))),
        )
    };
    let all = match kind == Kind::Edges && !rivals.iter().any(|table| table.has(Role::Provider)) {
        true => text!("Use them all: each is one carrier's", "全部使用：每张表是一家承运商"),
        false => text!("Use them all", "全部使用"),
    };
    let one = |place: usize| {
        let name = quoted(rivals[place].sheet.short_name());
        reply(text!("Use only {name}", "只用 {name}"), Some(place))
    };
    let replies = [reply(all, None)]
        .into_iter()
        .chain((0..rivals.len()).map(one).filter(|_| rivals.len() <= MOST_REPLIES + 1))
        .collect();
    let (place, what) = (kind as usize, ["运价", "订单", "地点", "承运商", "设置"][kind as usize]);
    let tables = ["rates", "orders", "places", "carriers", "settings"][place];
    ledger.ask(
        Text::verbatim(&rivals[0].sheet.file),
        text!("{names} all look like tables of {tables}.", "{names} 看起来都是{what}表。"),
        replies,
    );
    rivals.iter_mut().for_each(|table| table.is_held = true);
}

/// An answer that names nothing is a slip, and must not pass unnoticed.
pub fn check_answers(tables: &[TitledSheet], ledger: &mut Ledger) {
    // A recipe may speak of what only earlier files had.
    let mut answers = Answers::default();
    ledger.answers.given[ledger.answers.from_recipe..].iter().for_each(|(flag, value)| drop(answers.give(flag, value)));
    let fields =
        |kind: &Kind| kind.roles().iter().map(|role| format!("{}.{}", kind.name(), role.name())).collect::<Vec<_>>();
    let known: Vec<_> = Kind::TABLES.iter().flat_map(fields).collect();
    let titles = || {
        tables
            .iter()
            .flat_map(|table| table.columns.iter().map(|column| &column.header.text).chain(&table.folded))
            .map(String::as_str)
    };
    let is_somewhere = |title: &str| {
        tables.iter().any(|table| table.columns_named(title).is_some())
            || titles().any(|own| own.eq_ignore_ascii_case(title.rsplit('!').next().unwrap_or(title)))
    };
    let likeliest =
        |title: &str| titles().find(|text| plain(text).contains(&plain(title))).or_else(|| nearest(title, titles()));
    let mut slip = |flag: &str, cause, near: Option<&str>| {
        let near = quoted(near.unwrap_or_default());
        let remedy = text!("Did you mean {near}?", "是否想写 {near}？");
        ledger.problems().push(Problem::new(Text::verbatim(format!("--{flag}")), cause, remedy));
    };
    for (target, titles) in answers.map.iter().filter(|(target, _)| !target.is_empty()) {
        let (flag, (kind, field)) = (format!("map {target}"), target.split_once('.').unwrap_or_default());
        if !known.contains(target) && Role::parse(field).is_none_or(|(_, key)| key.is_empty()) {
            let near = nearest(target, known.iter().map(String::as_str));
            slip(&flag, text!("There is no such field.", "没有这个字段。"), near);
        } else if !tables.iter().any(|table| table.kind.name() == kind && table.columns_named(titles).is_some()) {
            let missing = titles.split('+').find(|title| !is_somewhere(title)).unwrap_or(titles);
            let title = quoted(missing);
            slip(&flag, text!("That table has no column {title}.", "该表没有 {title} 列。"), likeliest(missing));
        }
    }
    let is_told = |title: &str| {
        let is_it =
            |table: &TitledSheet| table.columns_named(title).is_some_and(|columns| table.header(columns[0]).is_told);
        tables.iter().any(is_it)
            || Unit::named(title).is_some_and(|unit| unit.is_vague)
            || titles().any(|own| own.eq_ignore_ascii_case(title.rsplit('!').next().unwrap_or(title)))
    };
    let filters = answers.only.iter().map(|(title, _)| ("where", title));
    let unknown = answers
        .map
        .iter()
        .filter(|(target, _)| target.is_empty())
        .map(|(_, title)| ("ignore", title))
        .chain(filters)
        .filter(|(_, title)| !is_somewhere(title));
    for (flag, title) in
        unknown.chain(answers.units.iter().map(|(title, _)| ("unit", title)).filter(|(_, title)| !is_told(title)))
    {
        let name = quoted(title);
        slip(flag, text!("No table has a column {name}.", "没有哪张表含有 {name} 列。"), likeliest(title));
    }
    let named = answers.tables.iter().map(|(name, _)| name).chain(answers.formulas.iter().map(|(name, ..)| name));
    for name in named.filter(|name| !tables.iter().any(|table| table.sheet.answers_to(name))) {
        let (name, names) = (quoted(name), listed(tables.iter().map(|table| table.sheet.name())));
        let (cause, remedy) = fault!("There is no sheet or file {name}.", "没有名为 {name} 的工作表或文件。"; "Choose among {names}.", "请从 {names} 中选择。");
        ledger.problems().push(Problem::new(Text::verbatim("--table"), cause, remedy));
    }
}
