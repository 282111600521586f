//! Which table each sheet is, where its header lies, and which field each column holds.

use super::header::Header;
use super::sheet::{Row, Sheet};
use super::units::Measure;
use super::vocabulary::{Kind, PARTIAL_COSTS, SURCHARGES, has, plain};
use super::{Choices, Import, SAMPLE_ROWS, SheetReport};
use crate::Problem;
use crate::text::{Text, nearest, quoted, text};
use std::rc::Rc;

/// The header is among this many rows from the top.
const ROWS_SEARCHED: usize = 30;
const MOST_LISTED: usize = 12;

pub(super) struct Layout<'a> {
    pub sheet: &'a Sheet,
    pub kind: Kind,
    pub header_row: Option<&'a Row>,
    pub headers: Rc<[Header]>,
    /// By column.
    pub fields: Vec<Option<String>>,
    pub rows: &'a [Row],
    /// Whether its columns are clear enough for its rows to be read.
    pub readable: bool,
}

/// How many columns of the likeliest header row mean something.
pub(super) fn recognised_headers(sheet: &Sheet, choices: &Choices) -> usize {
    Layout::likeliest(sheet, &Kind::TABLES, choices).fields.iter().flatten().count()
}

pub(super) fn lay_out<'a>(sheets: &'a [Sheet], choices: &Choices, import: &mut Import) -> Vec<Layout<'a>> {
    let files_were_read = import.problems.is_empty();
    let chosen = |sheet: &Sheet| choices.tables.iter().rfind(|(name, _)| sheet.answers_to(name)).map(|&(_, kind)| kind);
    let lay = |sheet: &'a Sheet| {
        let mut layout = Layout::likeliest(
            sheet,
            &chosen(sheet).filter(|kind| *kind != Kind::Ignored).map_or(Kind::TABLES.to_vec(), |kind| vec![kind]),
            choices,
        );
        if chosen(sheet).map_or(sheet.hidden || !layout.is_plausible(), |kind| kind == Kind::Ignored) {
            layout.ignore();
        }
        layout
    };
    let mut layouts: Vec<_> = sheets.iter().map(lay).collect();
    for kind in Kind::TABLES {
        settle_rivals(&mut layouts, kind, |sheet| chosen(sheet).is_some(), import);
    }
    for (index, layout) in layouts.iter_mut().enumerate() {
        match layout.kind {
            Kind::Ignored => layout.explain_ignoring(chosen(layout.sheet).is_some(), import),
            _ => layout.settle_columns(index, choices, import),
        }
    }
    check_choices(&layouts, choices, import);
    if files_were_read && import.problems.is_empty() && !layouts.iter().any(|layout| layout.kind == Kind::Edges) {
        import.problems.push(Problem::new(
            Text::verbatim(sheets.first().map_or("", |sheet| &sheet.file)),
            text!("No table of edges was found.", "没有找到边的表格。"),
            text!(
                "Add one with the columns from, to and cost, or say which columns those are.",
                "请添加含起点、终点和费用列的表格，或指明这些列。"
            ),
        ));
    }
    layouts
}

/// Several sheets of one kind are added together only if the user says so: one may be last year's.
fn settle_rivals(layouts: &mut [Layout], kind: Kind, chosen: impl Fn(&Sheet) -> bool, import: &mut Import) {
    let mut rivals: Vec<_> = layouts.iter_mut().filter(|layout| layout.kind == kind).collect();
    let favoured =
        |layout: &Layout| layout.sheet.tab.as_deref().is_some_and(|tab| tab.trim().eq_ignore_ascii_case(kind.name()));
    if rivals.len() < 2 || rivals.iter().all(|layout| chosen(layout.sheet)) {
        return;
    }
    if rivals.iter().any(|layout| favoured(layout)) {
        rivals
            .iter_mut()
            .filter(|layout| !favoured(layout) && !chosen(layout.sheet))
            .for_each(|layout| layout.ignore());
    } else {
        let (names, table) = (listed(rivals.iter().map(|layout| layout.sheet.name())), kind.name());
        import.problems.push(Problem::new(
            Text::verbatim(&rivals[0].sheet.file),
            text!("{names} all look like tables of {table}.", "{names} 看起来都是 {table} 表。"),
            text!(
                "Say for each whether to use it (--table NAME={table}) or not (--table NAME=ignored).",
                "请逐个指明使用（--table 名称={table}）还是忽略（--table 名称=ignored）。"
            ),
        ));
        rivals.iter_mut().for_each(|layout| layout.readable = false);
    }
}

/// A choice that names nothing is a slip, and must not pass unnoticed.
fn check_choices(layouts: &[Layout], choices: &Choices, import: &mut Import) {
    let known: Vec<_> = Kind::TABLES
        .iter()
        .flat_map(|kind| kind.fields().iter().map(|field| format!("{}.{}", kind.name(), field.name)))
        .collect();
    for (target, titles) in &choices.map {
        let found =
            |layout: &Layout| mapped_field(layout.kind, target).is_some() && layout.columns_named(titles).is_some();
        let (cause, near) = if !known.iter().any(|known| Some(known.as_str()) == target.split(':').next()) {
            (text!("There is no such field.", "没有这个字段。"), nearest(target, known.iter().map(String::as_str)))
        } else if !layouts.iter().any(found) {
            let headers = layouts.iter().flat_map(|layout| layout.headers.iter());
            let missing = titles
                .split('+')
                .find(|title| !headers.clone().any(|header| header.answers_to(title)))
                .unwrap_or(titles);
            let title = quoted(missing);
            (
                text!("That table has no column {title}.", "该表没有 {title} 列。"),
                headers
                    .clone()
                    .map(|header| header.text.as_str())
                    .find(|text| plain(text).contains(&plain(missing)))
                    .or_else(|| nearest(missing, headers.map(|header| header.text.as_str()))),
            )
        } else {
            continue;
        };
        let near = quoted(near.unwrap_or_default());
        import.problems.push(Problem::new(
            Text::verbatim(format!("--map {target}")),
            cause,
            text!("Did you mean {near}?", "是否想写 {near}？"),
        ));
    }
    for (name, _) in
        choices.tables.iter().filter(|(name, _)| !layouts.iter().any(|layout| layout.sheet.answers_to(name)))
    {
        let (name, names) = (quoted(name), listed(layouts.iter().map(|layout| layout.sheet.name())));
        let cause = text!("There is no sheet or file {name}.", "没有名为 {name} 的工作表或文件。");
        import.problems.push(Problem::new(
            Text::verbatim("--table"),
            cause,
            text!("Choose among {names}.", "请从 {names} 中选择。"),
        ));
    }
}

/// The field of a target such as `edges.cost`, if it is in this kind of table.
fn mapped_field(kind: Kind, target: &str) -> Option<&str> {
    target.strip_prefix(kind.name())?.strip_prefix('.')
}

pub(super) fn listed<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let names: Vec<_> = names.take(MOST_LISTED + 1).map(quoted).collect();
    names[..names.len().min(MOST_LISTED)].join(", ") + if names.len() > MOST_LISTED { ", …" } else { "" }
}

impl Sheet {
    /// The last part of a file's path, or a sheet's name.
    fn short_name(&self) -> &str {
        self.tab.as_deref().unwrap_or_else(|| self.file.rsplit(['/', '\\']).next().unwrap_or_default())
    }

    fn answers_to(&self, name: &str) -> bool {
        [self.name(), self.short_name()].iter().any(|own| own.eq_ignore_ascii_case(name))
    }
}

impl<'a> Layout<'a> {
    /// The row and the kind of table that explain the most columns.
    fn likeliest(sheet: &'a Sheet, kinds: &[Kind], choices: &Choices) -> Self {
        let mut best = Self {
            sheet,
            kind: kinds[0],
            header_row: None,
            headers: Rc::new([]),
            fields: Vec::new(),
            rows: &[],
            readable: true,
        };
        for (index, row) in sheet.rows.iter().enumerate().take(ROWS_SEARCHED) {
            let headers: Rc<[_]> = row.cells.iter().map(|cell| Header::new(&cell.text())).collect();
            for &kind in kinds {
                let (headers, rows) = (headers.clone(), &sheet.rows[index + 1..]);
                let mut layout =
                    Self { sheet, kind, header_row: Some(row), headers, fields: Vec::new(), rows, readable: true };
                layout.assign(choices);
                if best.header_row.is_none() || layout.merit() > best.merit() {
                    best = layout;
                }
            }
            // What follows a whole header is data, however it reads.
            if best.is_plausible() && best.fields.iter().flatten().count() > 1 && best.missing().next().is_none() {
                break;
            }
        }
        best
    }

    /// For a table whose kind is known and whose first row is its header.
    pub fn headed(sheet: &'a Sheet, kind: Kind) -> Option<Self> {
        let (row, rows) = sheet.rows.split_first()?;
        let headers = row.cells.iter().map(|cell| Header::new(&cell.text())).collect();
        let mut layout = Self { sheet, kind, header_row: Some(row), headers, fields: Vec::new(), rows, readable: true };
        layout.assign(&Choices::default());
        Some(layout)
    }

    fn merit(&self) -> (usize, bool, usize) {
        let mut fields: Vec<_> = self.fields.iter().flatten().filter_map(|field| field.split(':').next()).collect();
        fields.sort_unstable();
        fields.dedup();
        let score = if fields.is_empty() { 0 } else { 2 * fields.len() + usize::from(self.is_titled()) };
        // With nothing recognised, the widest of the top rows is the best guess at a header.
        (
            score,
            score > 0 && self.missing().next().is_none(),
            self.headers.iter().filter(|header| !header.text.is_empty()).count().min(3),
        )
    }

    fn is_titled(&self) -> bool {
        let name = self.sheet.short_name().to_lowercase();
        self.kind.titles().split_whitespace().any(|word| name.contains(word))
    }

    fn is_plausible(&self) -> bool {
        let (found, has) = (self.fields.iter().flatten().count(), |field| self.has(field));
        match self.kind {
            Kind::Edges | Kind::Tasks => (has("from") && has("to")) || found >= 3,
            Kind::Nodes if !has("id") => has("latitude") || (has("x") && has("y")),
            Kind::Nodes => {
                let named = self.headers.iter().any(|header| header.is_among("node nodeid nodename 节点"));
                let bare = self.headers.iter().any(|header| header.is_among("id")) && found == self.headers.len();
                named || bare || self.is_titled() || has("x") || has("latitude")
            }
            Kind::Providers => has("provider") && (has("floor") || has("pooled") || (has("rate") && self.is_titled())),
            Kind::About => found == 2 && self.rows.iter().any(|row| row.cell(0).text() == "format"),
            Kind::Ignored => false,
        }
    }

    fn has(&self, name: &str) -> bool {
        self.fields.iter().flatten().any(|field| field.split(':').next() == Some(name))
    }

    fn missing(&self) -> impl Iterator<Item = &'static str> + '_ {
        self.kind.required().iter().copied().filter(|field| !self.has(field) && !self.has_instead_of(field))
    }

    /// Whether another column makes a required one needless.
    fn has_instead_of(&self, field: &str) -> bool {
        match field {
            "cost" => self.has("unit_rate") || self.has("band_base"),
            "rate" | "floor" => self.has("pooled") && !self.has("rate") && !self.has("floor"),
            _ => false,
        }
    }

    pub fn columns(&self, field: &str) -> Vec<usize> {
        (0..self.fields.len()).filter(|&column| self.fields[column].as_deref() == Some(field)).collect()
    }

    /// The columns with a title, or with each of several joined by `+`. `#3` is the third column.
    fn columns_named(&self, titles: &str) -> Option<Vec<usize>> {
        let exact = |title: &str| self.headers.iter().position(|header| header.text == title.trim());
        let numbered = |title: &str| {
            title.trim().strip_prefix('#')?.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < self.headers.len())
        };
        let one = |title: &str| {
            exact(title)
                .or_else(|| numbered(title))
                .or_else(|| self.headers.iter().position(|header| header.answers_to(title)))
        };
        exact(titles).map(|column| vec![column]).or_else(|| titles.split('+').map(one).collect())
    }

    /// Gives columns their fields: by their titles, and then as the user has mapped them.
    fn assign(&mut self, choices: &Choices) {
        let found: Vec<_> = self.headers.iter().map(|header| header.field(self.kind)).collect();
        let has_sure = |field: &String| found.iter().flatten().any(|(other, sure)| *sure && other == field);
        self.fields = found
            .iter()
            .map(|one| one.clone().filter(|(field, sure)| *sure || !has_sure(field)).map(|(field, _)| field))
            .collect();
        for (target, titles) in &choices.map {
            if let Some((field, columns)) = mapped_field(self.kind, target).zip(self.columns_named(titles)) {
                self.columns(field).into_iter().for_each(|column| self.fields[column] = None);
                columns.into_iter().for_each(|column| self.fields[column] = Some(field.into()));
            }
        }
    }

    fn ignore(&mut self) {
        self.kind = Kind::Ignored;
        self.fields.fill(None);
    }

    /// A sheet of a workbook may be anything; a file was given to be read.
    fn explain_ignoring(&self, chosen: bool, import: &mut Import) {
        if self.sheet.tab.is_some() || chosen {
            import.notes.push(text!("{place} was ignored.", "已忽略 {place}。", place = self.sheet.place()));
            return;
        }
        let headers = listed(self.headers.iter().map(|header| header.text.as_str()));
        import.problems.push(Problem::new(
            self.sheet.place(),
            match self.header_row {
                Some(_) => text!("No header was recognised in {headers}.", "无法从 {headers} 中识别表头。"),
                None => text!("The file is empty.", "文件为空。"),
            },
            text!(
                "Edges need the columns from, to and cost, and tasks from and to. Name them so, or map them (--map edges.from=HEADER).",
                "边需要起点、终点和费用列，任务需要起点和终点列。请这样命名，或指定对应关系（--map edges.from=表头）。"
            ),
        ));
    }

    fn settle_columns(&mut self, index: usize, choices: &Choices, import: &mut Import) {
        let mut settled: Vec<_> =
            choices.map.iter().filter_map(|(target, _)| mapped_field(self.kind, target)).collect();
        for (_, column, field) in choices.columns.iter().filter(|(sheet, ..)| *sheet == index) {
            if let Some(entry) = self.fields.get_mut(*column) {
                *entry = Some(field.clone()).filter(|field| !field.is_empty());
                settled.push(field);
            }
        }
        let mut fields: Vec<_> = self.fields.iter().flatten().collect();
        fields.sort_unstable();
        fields.dedup();
        let doubts = fields.into_iter().filter_map(|field| self.doubt(field, settled.contains(&field.as_str())));
        let table = self.kind.name();
        let lacks = self.missing().map(|field| {
            let remedy = text!(
                "Add one, or say which it is (--map {table}.{field}=HEADER).",
                "请添加该列，或指明是哪一列（--map {table}.{field}=表头）。"
            );
            (
                text!("This table of {table} has no column for \"{field}\".", "这张 {table} 表没有 \"{field}\" 列。"),
                remedy,
            )
        });
        let place = self.sheet.place_of(self.header_row.map_or(1, |row| row.number), None);
        let mut problems: Vec<_> =
            doubts.chain(lacks).map(|(cause, remedy)| Problem::new(place.clone(), cause, remedy)).collect();
        problems.extend(self.sheet.check_size().err().into_iter().flat_map(|error| error.problems));
        self.readable &= problems.is_empty();
        import.problems.extend(problems);
        let ignored = listed(self.ignored().map(|header| header.text.as_str()));
        if !ignored.is_empty() {
            import.notes.push(text!(
                "{place}: ignored columns {ignored}.",
                "{place}：已忽略 {ignored} 列。",
                place = self.sheet.place()
            ));
        }
    }

    pub fn ignored(&self) -> impl Iterator<Item = &Header> {
        self.headers
            .iter()
            .zip(&self.fields)
            .filter(|(header, field)| field.is_none() && !header.text.is_empty())
            .map(|(header, _)| header)
    }

    /// The cause and remedy, if it is not clear which columns make up the field.
    pub fn doubt(&self, field: &str, settled: bool) -> Option<(Text, Text)> {
        let mut headers: Vec<_> = self.columns(field).into_iter().map(|column| &self.headers[column]).collect();
        let (table, summable) = (self.kind.name(), Measure::of(field).is_some() || has("rate discount_rate", field));
        if !settled && field == "cost" && headers[0].is_among(PARTIAL_COSTS) {
            headers.extend(self.ignored().filter(|header| header.mentions(SURCHARGES)));
        }
        if headers.len() == 1 || (settled && summable) {
            return None;
        }
        let names = listed(headers.iter().map(|header| header.text.as_str()));
        let remedy = match summable {
            true => text!(
                "Say which to use, or which to add up (--map {table}.{field}=HEADER+HEADER).",
                "请指明使用哪一列，或将哪几列相加（--map {table}.{field}=表头+表头）。"
            ),
            false => text!(
                "Say which one to use (--map {table}.{field}=HEADER).",
                "请指明使用哪一列（--map {table}.{field}=表头）。"
            ),
        };
        Some((
            text!("The columns {names} could each belong to \"{field}\".", "{names} 列都可能属于 \"{field}\"。"),
            remedy,
        ))
    }

    pub fn report(&self) -> SheetReport {
        let shown = |row: &Row| {
            (0..self.headers.len()).map(|column| row.cell(column).text().chars().take(60).collect()).collect()
        };
        SheetReport {
            name: self.sheet.name().into(),
            kind: self.kind,
            headers: self.headers.iter().map(|header| header.text.clone()).collect(),
            fields: self.fields.iter().map(|field| field.clone().unwrap_or_default()).collect(),
            offered: self.kind.fields().iter().map(|field| field.name.into()).collect(),
            rows: self.rows.len(),
            sample: self.rows.iter().take(SAMPLE_ROWS).map(shown).collect(),
        }
    }
}
