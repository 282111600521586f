//! Which rows count: not a total or a footnote, nor one that is hidden, filtered out, inactive or out of date.

use super::findings::Findings;
use super::rows::Table;
use crate::core::format::tables::cells::sheet::{Cell, Row};
use crate::core::format::tables::words::{has, is, plain, yes_or_no};
use crate::core::format::tables::{Kind, Reply};
use crate::core::text::{Text, quoted, text};
use std::collections::BTreeSet;

const MOST_ROWS_NAMED: usize = 5;

/// Such as "row 3" or "12 rows (3, 4, 9, 10, 11, …)".
pub fn rows_words(rows: &[&Row]) -> Text {
    let mut numbers: Vec<_> = rows.iter().map(|row| row.number.to_string()).collect();
    numbers.dedup();
    let count = numbers.len();
    let named = numbers[..count.min(MOST_ROWS_NAMED)].join(", ") + if count > MOST_ROWS_NAMED { ", …" } else { "" };
    if count == 1 {
        text!("row {named}", "第 {named} 行")
    } else {
        text!("{count} rows ({named})", "{count} 行（{named}）")
    }
}

impl<'a> Table<'a> {
    pub fn records(&self, findings: &mut Findings) -> Vec<&'a Row> {
        let mut rows: Vec<_> = self.layout.rows.iter().filter(|row| self.is_record(row, findings)).collect();
        self.drop_filtered(&mut rows, findings);
        self.drop_hidden(&mut rows, findings);
        self.drop_inactive(&mut rows, findings);
        self.drop_expired(&mut rows, findings);
        if findings.answers.skips_unpriced && self.layout.kind == Kind::Edges {
            let prices = || {
                self.layout.used().filter(|(_, field)| field.starts_with("cost") || has("unit_rate band_base", field))
            };
            let is_priced = |row: &Row, _: &mut Findings| prices().any(|(column, _)| *row.cell(column) != Cell::Empty);
            self.keep(&mut rows, text!("no price", "没有价格"), findings, is_priced);
        }
        rows
    }

    /// Keeps the rows that count, and says why the others do not.
    pub fn keep(
        &self,
        rows: &mut Vec<&'a Row>,
        why: Text,
        findings: &mut Findings,
        mut counts: impl FnMut(&Row, &mut Findings) -> bool,
    ) {
        let dropped;
        (*rows, dropped) = rows.iter().partition::<Vec<&Row>, _>(|row| counts(row, findings));
        if !dropped.is_empty() {
            let note =
                text!("left out {rows}: {why}.", "已略去{rows}：{why}。", rows = rows_words(&dropped), why = why);
            findings.note_at(self.layout.sheet.place(), note);
        }
    }

    fn is_record(&self, row: &Row, findings: &mut Findings) -> bool {
        let (sheet, header) = (self.layout.sheet, self.layout.header_row);
        let mut filled = row.cells.iter().filter(|cell| **cell != Cell::Empty).map(Cell::text);
        let (first, alone) = (filled.next().unwrap_or_default(), filled.next().is_none());
        let lacks_ends =
            self.columns.contains_key("to") && (self.word(row, "from").is_none() || self.word(row, "to").is_none());
        let is_total = lacks_ends && is("sums", &plain(&first));
        let is_remark = alone
            && self.columns.len() > 2
            && (lacks_ends || first.starts_with("# "))
            && (first.starts_with(['#', '*', '注']) || first.split(' ').count() > 2);
        if is_total || is_remark || header.is_some_and(|header| header.cells == row.cells) {
            let place = sheet.place_of(row.number, None);
            findings.note(text!(
                "{place} is not a record and was skipped.",
                "{place} 不是数据，已跳过。",
                place = place
            ));
            return false;
        }
        let is_too_wide = sheet.delimiter.is_some() && header.is_some_and(|header| row.cells.len() > header.width);
        if is_too_wide {
            findings.report(
                sheet.place_of(row.number, None),
                text!("The row has more cells than the header.", "该行的单元格比表头多。"),
                text!(
                    "Put quotes around any name or number with a delimiter in it.",
                    "含有分隔符的名称或数字请加上引号。"
                ),
            );
        }
        !is_too_wide
    }

    /// Several values for one column are alternatives.
    fn drop_filtered(&self, rows: &mut Vec<&'a Row>, findings: &mut Findings) {
        let only = findings
            .answers
            .only
            .iter()
            .filter_map(|(title, value)| Some((self.layout.columns_named(title)?[0], value)));
        let only: Vec<_> = only.collect();
        for column in only.iter().map(|(column, _)| *column).collect::<BTreeSet<_>>() {
            let (had_rows, title) = (!rows.is_empty(), quoted(&self.layout.headers[column].text));
            let matches = |row: &Row, _: &mut Findings| {
                only.iter()
                    .any(|(own, value)| *own == column && row.shown(column).to_lowercase() == value.to_lowercase())
            };
            self.keep(rows, text!("another {title}", "{title} 不符"), findings, matches);
            if had_rows && rows.is_empty() {
                let cause = text!("No row has the value that was asked for.", "没有哪一行含有所要求的值。");
                findings.report(self.layout.place(Some(column)), cause, text!("Check its spelling.", "请检查拼写。"));
            }
        }
    }

    fn drop_hidden(&self, rows: &mut Vec<&'a Row>, findings: &mut Findings) {
        let is_hidden = |row: &Row| self.layout.sheet.hidden_rows.binary_search(&row.number).is_ok();
        let hidden: Vec<_> = rows.iter().copied().filter(|row| is_hidden(row)).collect();
        match findings.answers.keeps_hidden {
            _ if hidden.is_empty() || !matches!(self.layout.kind, Kind::Edges | Kind::Tasks) => {}
            Some(true) => {}
            Some(false) => self.keep(rows, text!("hidden", "已隐藏"), findings, |row, _| !is_hidden(row)),
            None => {
                let cause = text!(
                    "Do hidden or filtered rows count? Here: {rows}.",
                    "隐藏或被筛掉的行是否计入？有{rows}。",
                    rows = rows_words(&hidden)
                );
                let replies = vec![
                    Reply::new(text!("Leave them out", "不计入"), "hidden", "skip"),
                    Reply::new(text!("They count", "计入"), "hidden", "keep"),
                ];
                findings.ask("hidden", self.layout.sheet.place(), cause, replies);
            }
        }
    }

    fn drop_inactive(&self, rows: &mut Vec<&'a Row>, findings: &mut Findings) {
        let Some(column) = self.layout.column("status").filter(|column| !self.layout.dismissed.contains(column)) else {
            return;
        };
        let verdict = |word: &str| match plain(word) {
            bare if bare.is_empty() || is("status.on", &bare) => Some(true),
            bare if is("status.off", &bare) => Some(false),
            _ => yes_or_no(word),
        };
        let words: BTreeSet<_> = rows.iter().map(|row| row.cell(column).text()).collect();
        let (name, title) = (self.layout.name_of(column), quoted(&self.layout.headers[column].text));
        if words.len() > 1 && words.iter().any(|word| verdict(word).is_none()) {
            let only = |word: &str| {
                let shown = quoted(word);
                Reply::new(text!("Only {shown}", "只用 {shown}"), "where", format!("{name}={word}"))
            };
            let mut likely: Vec<_> = words.iter().filter(|word| verdict(word) != Some(false)).collect();
            likely.sort_by_key(|word| verdict(word).is_none());
            let all = Reply { label: text!("All of them", "全部计入"), ..Reply::ignoring([name.as_str()]) };
            let replies = likely.iter().take(MOST_ROWS_NAMED).map(|word| only(word)).chain([all]).collect();
            let cause = text!("Rows differ in their {title}. Which count?", "各行的 {title} 不同。哪些计入？");
            return findings.ask(&format!("status {name}"), self.layout.place(Some(column)), cause, replies);
        }
        let why = text!("not active, by {title}", "{title} 显示为无效");
        self.keep(rows, why, findings, |row, _| verdict(&row.cell(column).text()) != Some(false));
    }

    fn drop_expired(&self, rows: &mut Vec<&'a Row>, findings: &mut Findings) {
        const ENDS: [&str; 2] = ["valid_from", "valid_to"];
        let columns: Vec<_> = ENDS.iter().filter_map(|field| self.layout.column(field)).collect();
        if columns.is_empty() || rows.is_empty() {
            return;
        }
        let day = findings.planning_day();
        let spans: Vec<_> =
            rows.iter().map(|row| ENDS.map(|end| self.date(row, end, findings).map(|(day, _)| day))).collect();
        let holds = |[first, last]: &[Option<_>; 2]| {
            first.is_none_or(|first| first <= day) && last.is_none_or(|last| day <= last)
        };
        if !spans.iter().any(holds) {
            let latest = spans.iter().filter_map(|[first, last]| first.or(*last)).max().unwrap_or(day);
            let names: Vec<_> = columns.iter().map(|&column| self.layout.name_of(column)).collect();
            let replies = vec![
                Reply::new(text!("Plan for {latest}", "按 {latest} 计划"), "date", latest.to_string()),
                Reply {
                    label: text!("Use every rate anyway", "仍然使用全部运价"),
                    ..Reply::ignoring(names.iter().map(String::as_str))
                },
            ];
            let cause = text!("No rate is valid on {day}.", "{day} 没有有效的运价。");
            return findings.ask("validity", self.layout.place(Some(columns[0])), cause, replies);
        }
        // With no end to say otherwise, a rate holds until the next for its lane begins.
        let offer =
            |row: &Row| ["from", "to", "provider", "band", "band_min", "band_max"].map(|field| self.word(row, field));
        let mut newest = std::collections::HashMap::new();
        for (row, span) in
            rows.iter().zip(&spans).filter(|(_, span)| holds(span) && self.layout.column("valid_to").is_none())
        {
            let first = newest.entry(offer(row)).or_insert(span[0]);
            *first = span[0].max(*first);
        }
        let mut spans = spans.iter();
        let counts = |row: &Row, _: &mut Findings| {
            spans
                .next()
                .is_some_and(|span| holds(span) && newest.get(&offer(row)).is_none_or(|first| *first == span[0]))
        };
        self.keep(rows, text!("not valid on {day}", "在 {day} 无效"), findings, counts);
    }
}
