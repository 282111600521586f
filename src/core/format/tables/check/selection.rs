//! Which rows count: not one that is hidden, filtered out, inactive, out of date or without a price.

use crate::core::format::tables::prelude::*;
use words::means_no_limit;

/// Names some rows, as in "row 3" or "12 rows (3, 4, 9, 10, 11, …)".
fn rows_words(rows: &[&Row]) -> Text {
    let mut numbers: Vec<_> = rows.iter().map(|row| row.number.to_string()).collect();
    numbers.dedup();
    let count = numbers.len();
    let named = numbers[..count.min(MOST_REPLIES)].join(", ") + if count > MOST_REPLIES { ", …" } else { "" };
    if count == 1 {
        text!("row {named}", "第 {named} 行")
    } else {
        text!("{count} rows ({named})", "{count} 行（{named}）")
    }
}

pub fn holds_on([first, last]: &[Option<Date>; 2], day: Date) -> bool {
    first.is_none_or(|first| first <= day) && last.is_none_or(|last| day <= last)
}

/// The day by which an order's rates are chosen.
pub fn day_of((table, row): (&TitledSheet, &Row), ledger: &mut Ledger) -> Date {
    let is_dated = table.column(Role::Ready).is_some_and(|ready| WrittenDate::of(row.cell(ready)).is_some());
    let ready = is_dated.then(|| table.date(row, Role::Ready, ledger)).flatten();
    ledger.is_undated |= ready.is_none();
    ready.map_or_else(|| ledger.planning_day(), |(day, ..)| day)
}

/// The places that some order can get to, and those from which some order's destination can be reached.
pub fn reach(tables: &[TitledSheet], answers: &Answers) -> [HashSet<String>; 2] {
    let ends = |kind| {
        of_kind(tables, kind).flat_map(|table| {
            table.rows().iter().map(|row| Role::ENDS.map(|end| table.word(row, end).unwrap_or_default()))
        })
    };
    let is_two_way =
        answers.two_way || !answers.renames.is_empty() || tables.iter().any(|table| table.has(Role::TwoWay));
    [0, 1].map(|side| {
        let mut next = HashMap::<_, HashSet<_>>::new();
        for lane in ends(Kind::Edges).chain(answers.renames.iter().cloned().map(Into::into)) {
            next.entry(lane[1 - side].clone()).or_default().extend(is_two_way.then(|| lane[side].clone()));
            next.entry(lane[side].clone()).or_default().insert(lane[1 - side].clone());
        }
        let (mut waiting, mut reached) =
            (ends(Kind::Tasks).map(|order| order[side].clone()).collect::<Vec<_>>(), HashSet::new());
        while let Some(place) = waiting.pop() {
            waiting.extend(next.remove(&place).into_iter().flatten());
            reached.insert(place);
        }
        reached
    })
}

impl TitledSheet {
    pub fn select(&mut self, days: &BTreeSet<Date>, ledger: &mut Ledger) {
        self.drop_skipped(ledger);
        self.drop_filtered(ledger);
        self.drop_hidden(ledger);
        self.drop_inactive(ledger);
        self.drop_expired(days, ledger);
        self.ask_of_looks(ledger);
    }

    pub fn note_left_out(&self, rows: &[&Row], why: Text, ledger: &mut Ledger) {
        for row in rows.iter().filter(|_| self.kind == Kind::Tasks) {
            let (id, [from, to]) = (
                self.word(row, Role::Id).unwrap_or_default(),
                Role::ENDS.map(|end| self.word(row, end).unwrap_or_default()),
            );
            let name = format!("{id} ({}:{})", self.sheet.short_name(), row.number);
            ledger
                .reading
                .omitted
                .push((name.trim().into(), text!("{from} to {to}: {why}.", "{from} 至 {to}：{why}。", why = why)));
        }
        if !rows.is_empty() {
            let note = text!("left out {rows}: {why}.", "已略去{rows}：{why}。", rows = rows_words(rows), why = why);
            ledger.note_at(self.sheet.place(), note);
        }
    }

    /// Keeps the rows that count, and says why the others do not.
    fn keep(&mut self, counts: Vec<bool>, why: Text, ledger: &mut Ledger) {
        let dropped: Vec<_> =
            self.rows().iter().zip(&counts).filter(|(_, counts)| !**counts).map(|(row, _)| row).collect();
        self.note_left_out(&dropped, why, ledger);
        let mut counts = counts.into_iter();
        self.sheet.rows.retain(|_| counts.next().unwrap_or(true));
    }

    fn each<T>(&self, of_row: impl FnMut(&Row) -> T) -> Vec<T> {
        self.rows().iter().map(of_row).collect()
    }

    fn drop_skipped(&mut self, ledger: &mut Ledger) {
        let skipped: HashSet<_> = ledger.answers.skipped_rows.iter().collect();
        if skipped.is_empty() {
            return;
        }
        let is_named = |row: &Row| (0..row.cells.len()).any(|at| skipped.contains(&cell_name(&self.sheet, row, at)));
        // A row of the file may have become several, one for each zone or band.
        let named: Vec<_> = self.rows().iter().filter(|row| is_named(row)).collect();
        let numbers: HashSet<_> = named.iter().map(|row| row.number).collect();
        if !named.is_empty() {
            let (rows, name) = (rows_words(&named), self.sheet.short_name());
            ledger.dismiss(text!("Not used: {rows} of {name}.", "未使用：{name} 的{rows}。", rows = rows));
        }
        self.keep(self.each(|row| !numbers.contains(&row.number)), text!("as you said", "按您的要求"), ledger);
    }

    /// Among rows with bands, one whose band is blank or is no weight would be a price for any load.
    pub fn ask_of_bandless(&mut self, ledger: &mut Ledger) {
        let (bands, offer) = (self.all(&Role::BANDS), [self.lane(), self.all(&[Role::Service, Role::Meets])].concat());
        let is_end = |row: &Row, end: usize| {
            let text = row.cell(end).text();
            rough_number(row.cell(end)).is_some() || Ends::parse(&text).is_some() || means_no_limit(&text)
        };
        let is_banded = |row: &&Row| bands.iter().any(|&end| is_end(row, end));
        let banded: HashSet<_> = self.rows().iter().filter(is_banded).map(|row| key(row, &offer)).collect();
        let is_odd = |row: &&Row| !is_banded(row) && banded.contains(&key(row, &offer));
        let odd: Vec<_> = self.rows().iter().filter(is_odd).filter(|_| !self.has(Role::Charge)).collect();
        let Some(&price) = self.all(&Role::PRICES).first().filter(|_| !odd.is_empty()) else { return };
        let is_worded = |row: &&Row| bands.iter().any(|&end| !is_blank(row.cell(end)));
        let name = |row: &&Row| {
            let said = bands.iter().copied().chain(self.all(&Role::PRICES)).find(|&at| !is_blank(row.cell(at)));
            cell_name(&self.sheet, row, said.unwrap_or(price))
        };
        let names: BTreeSet<_> = odd.iter().map(name).collect();
        let any = Reply::accepting(name(&odd[0])).saying(text!("It is a price for any weight", "它是不论重量的价格"));
        let replies = [Reply::each(text!("Leave out such rows", "略去这类行"), "skip-row", names)];
        let replies = replies.into_iter().chain((!odd.iter().any(is_worded)).then_some(any)).collect();
        let cause = text!(
            "The lane's other prices each have a weight band, but not the price in {rows}.",
            "该线路的其他价格都有重量档，{rows}的价格却没有。",
            rows = rows_words(&odd)
        );
        self.is_held |= ledger.ask(self.spot(&odd, &bands), cause, replies);
    }

    /// Keeps the rows that `--where` asks for. If it gives several values for one column, a row may have any of them.
    fn drop_filtered(&mut self, ledger: &mut Ledger) {
        let only = ledger
            .answers
            .only
            .iter()
            .filter_map(|(title, value)| Some((self.columns_named(title)?[0], value.to_lowercase())));
        let only: HashSet<_> = only.collect();
        for column in only.iter().map(|(column, _)| *column).collect::<BTreeSet<_>>() {
            let (title, counts) =
                (self.titled(&[column]), self.each(|row| only.contains(&(column, row.shown(column).to_lowercase()))));
            if !counts.is_empty() && !counts.contains(&true) {
                let place = self.place(Some(column));
                ledger.report(place, fault!("No row has the value that was asked for.", "没有哪一行含有所要求的值。"; "Check its spelling.", "请检查拼写。"));
            }
            let values =
                listed(only.iter().filter(|(own, _)| *own == column).map(|(_, value)| value).collect::<BTreeSet<_>>());
            ledger.dismiss(text!(
                "Not used: rows whose {title} is not {values}.",
                "未使用：{title} 不是 {values} 的行。"
            ));
            self.keep(counts, text!("another {title}", "{title} 不符"), ledger);
        }
    }

    fn drop_hidden(&mut self, ledger: &mut Ledger) {
        let is_hidden = |row: &Row| self.sheet.hidden_rows.binary_search(&row.number).is_ok();
        let hidden: Vec<_> = self.rows().iter().filter(|row| is_hidden(row)).collect();
        match ledger.answers.keeps_hidden {
            _ if hidden.is_empty() || !matches!(self.kind, Kind::Edges | Kind::Tasks) => {}
            Some(true) => {}
            Some(false) => {
                ledger.dismiss(text!("Not used: the hidden rows.", "未使用：隐藏的行。"));
                self.keep(self.each(|row| !is_hidden(row)), text!("hidden", "已隐藏"), ledger);
            }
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
                ledger.ask(Spot { place: self.sheet.place(), ..self.spot(&hidden, &[]) }, cause, replies);
            }
        }
    }

    fn drop_inactive(&mut self, ledger: &mut Ledger) {
        let is_filtered = |column: usize| {
            ledger.answers.only.iter().any(|(title, _)| self.columns_named(title) == Some(vec![column]))
        };
        let Some(column) = self.column(Role::Status).filter(|&column| !is_filtered(column)) else { return };
        let verdict = |word: &str| match plain(word) {
            bare if bare.is_empty() || is("status.on", &bare) => Some(true),
            bare if is("status.off", &bare) => Some(false),
            _ => yes_or_no(word),
        };
        let words: BTreeSet<_> = self.rows().iter().map(|row| row.cell(column).text().into_owned()).collect();
        let title = self.titled(&[column]);
        if words.len() > 1 && words.iter().any(|word| verdict(word).is_none()) {
            let mut likely: Vec<_> = words.iter().filter(|word| verdict(word) != Some(false)).collect();
            likely.sort_by_key(|word| verdict(word).is_none());
            let mut replies: Vec<_> =
                likely.iter().take(MOST_REPLIES).map(|word| self.keeping_only(column, word)).collect();
            replies.push(self.dismissing(&[column]).saying(text!("All of them", "全部计入")));
            let cause = text!("Rows differ in their {title}. Which count?", "各行的 {title} 不同。哪些计入？");
            ledger.ask(self.spot(&[], &[column]), cause, replies);
            return;
        }
        let counts = self.each(|row| verdict(&row.cell(column).text()) != Some(false));
        self.keep(counts, text!("not active, by {title}", "{title} 显示为无效"), ledger);
    }

    /// Keeps the rates that hold on any of the `days` on which orders are ready.
    fn keep_valid(&mut self, spans: Vec<[Option<Date>; 2]>, days: &BTreeSet<Date>, why: Text, ledger: &mut Ledger) {
        let partial = self.rows().iter().zip(&spans).filter(|(_, span)| !days.iter().all(|day| holds_on(span, *day)));
        self.spans = partial.map(|(row, span)| (row.number, *span)).collect();
        self.keep(spans.iter().map(|span| days.iter().any(|day| holds_on(span, *day))).collect(), why, ledger);
    }

    fn drop_expired(&mut self, days: &BTreeSet<Date>, ledger: &mut Ledger) {
        let columns = self.all(&[Role::ValidFrom, Role::ValidTo]);
        if columns.is_empty() || self.rows().is_empty() {
            return;
        }
        let spans = self.each(|row| [Role::ValidFrom, Role::ValidTo].map(|end| Some(self.date(row, end, ledger)?.0)));
        if let Some(day) = days.iter().find(|day| !spans.iter().any(|span| holds_on(span, **day))) {
            let latest = spans.iter().filter_map(|[first, last]| first.or(*last)).max().unwrap_or(*day);
            let plan = Reply::new(text!("Plan for {latest}", "按 {latest} 计划"), "date", latest.to_string());
            let any = self.dismissing(&columns).saying(text!("Use every rate anyway", "仍然使用全部运价"));
            let none = Reply::accepting(format!("{} on {day}", self.sheet.short_name()))
                .saying(text!("Those orders go without these rates", "这些订单不使用此表的运价"));
            let replies = if ledger.is_undated { vec![plan, any] } else { vec![any, none] };
            if ledger.ask(
                self.spot(&[], &columns),
                text!("No rate is valid on {day}.", "{day} 没有有效的运价。"),
                replies,
            ) {
                return;
            }
        }
        let days_words = Text::verbatim(
            days.iter().take(3).map(Date::to_string).collect::<Vec<_>>().join(", ")
                + if days.len() > 3 { ", …" } else { "" },
        );
        self.keep_valid(spans, days, text!("not valid on {days}", "在 {days} 无效", days = days_words), ledger);
    }

    /// With no end to say otherwise, a rate holds until the next for its lane and its service begins.
    pub fn drop_superseded(&mut self, days: &BTreeSet<Date>, ledger: &mut Ledger) {
        use Role::*;
        if !self.has(ValidFrom) || self.has(ValidTo) {
            return;
        }
        let is_service = |column: usize| {
            self.columns[column].standing == Standing::Raised
                && self.header(column).mentions("hints.service hints.variant hints.charge")
        };
        let mut offer = self.all(&[From, To, Provider, Band, BandMin, BandMax, Service, Charge, Meets]);
        offer.extend(self.such(is_service));
        let firsts = self.each(|row| (key(row, &offer), self.date(row, ValidFrom, ledger).map(|(day, ..)| day)));
        let all: BTreeSet<_> = firsts.iter().collect();
        let span = |own: &(String, Option<Date>)| {
            let next = all.range::<&(String, Option<Date>), _>(own..).nth(1).filter(|next| next.0 == own.0);
            [own.1, next.and_then(|next| next.1?.yesterday().ok())]
        };
        self.keep_valid(
            firsts.iter().map(span).collect(),
            days,
            text!("a newer rate has begun", "已有更新的运价"),
            ledger,
        );
    }

    /// A row with words where a figure should be stops nothing, unless an order could use it.
    pub fn drop_unpriced(&mut self, [from, to]: &[HashSet<String>; 2], ledger: &mut Ledger) {
        use Role::*;
        let (prices, figures) = (
            self.all(&[UnitRate, Cost, First, BandBase, TaskCost]),
            self.all(&[UnitRate, Cost, First, Surcharge, Minimum, Time, Distance]),
        );
        let is_stray = |row: &Row, column: usize| {
            let text = row.cell(column).text();
            let is_word =
                !is_blank(row.cell(column)) && !is("included", &plain(&text)) && !text.contains(char::is_numeric);
            is_word || row.mark(column).is_broken || is("errors", &text)
        };
        let (answers, is_banded) = (ledger.answers, self.has_any(&Role::BANDS) || self.has(Charge));
        let counts = self.each(|row| {
            let is_empty = prices.iter().all(|&column| *row.cell(column) == Cell::Empty);
            let Some(&stray) =
                figures.iter().find(|&&column| is_stray(row, column)).or(prices.first().filter(|_| is_empty))
            else {
                return !is_banded || ledger.exported || prices.iter().any(|&column| !is_blank(row.cell(column)));
            };
            let reaches =
                |places: &HashSet<String>, end| self.word(row, end).is_none_or(|place| places.contains(&place));
            let is_needed = from.is_empty() || (reaches(from, From) && reaches(to, To));
            let is_price = self.columns[stray].role().and_then(Role::measure) == Some(Measure::Money);
            // A formula that was never worked out does have a price, so it is a fault to mend and no row to leave out.
            let is_formula = row.shown(stray).starts_with('=');
            if is_needed && is_price && !is_empty && !is_formula && !answers.skips_unpriced {
                let shown = quoted(&row.shown(stray));
                let typed =
                    Reply::typed(text!("The price is", "价格是"), "cell", cell_name(&self.sheet, row, stray) + "=");
                if ledger.is_new("unpriced".into()) {
                    let cause = text!(
                        "{shown} is not a number, and an order could use this lane.",
                        "{shown} 不是数字，而有订单可能用到这条线路。"
                    );
                    ledger.ask(self.spot(&[row], &[stray]), cause, vec![Reply::skipping_unpriced(), typed]);
                }
                return false;
            }
            is_needed && !(is_price && answers.skips_unpriced)
        });
        if answers.skips_unpriced && counts.contains(&false) {
            ledger.dismiss(text!("Not used: the rates with no price.", "未使用：没有价格的运价。"));
        }
        self.keep(counts, text!("no price", "没有价格"), ledger);
    }
}
