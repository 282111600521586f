//! Accounts for each column: a role with no column or with two, a word of a title, a column with no role.

use super::remarks;
use crate::core::format::tables::prelude::*;

impl TitledSheet {
    /// Asks until each role that it needs has one column. `named` are the origins and destinations of the other tables.
    pub fn ask_of_roles(&mut self, named: &[BTreeSet<String>; 2], ledger: &mut Ledger) {
        for role in self.used().map(|(_, role)| role).collect::<BTreeSet<_>>() {
            if let Some((cause, replies)) = self.rivals(role) {
                ledger.query(self, &self.all(&[role]), cause, replies);
            }
        }
        if self.kind != Kind::Edges || !self.ask_of_prices_across(ledger) {
            let mut missing: Vec<_> = self.missing().collect();
            // A card that names one end names the far one.
            missing.sort_by_key(|&role| role == Role::From);
            missing.into_iter().for_each(|role| self.ask_for(role, named, ledger));
        }
        let damage = self.sheet.damage.clone().map(|error| error.within(&self.sheet.place()));
        for error in damage.into_iter().chain(self.sheet.check_size().err()) {
            self.is_held = true;
            ledger.report_all(error);
        }
        if self.sheet.lacks_formats {
            let cause = text!(
                "Number formats, merged cells and hidden rows cannot be seen in this kind of file. If it has any, save it as .xlsx.",
                "此类文件中的数字格式、合并单元格和隐藏行无法识别。如有，请另存为 .xlsx。"
            );
            let label = text!("It has none that matter", "没有会影响结果的");
            ledger.caution(Text::verbatim(&self.sheet.file), cause, "formats", label);
        }
    }

    /// A card may give its places twice, by code and by name. `ordered` are the origins and destinations of the orders.
    pub fn ask_of_other_names(&mut self, ordered: &[BTreeSet<String>; 2], ledger: &mut Ledger) {
        let served: BTreeSet<_> = self.all(&Role::ENDS).into_iter().flat_map(|end| self.values(end)).collect();
        for ((end, hints), places) in Role::ENDS.into_iter().zip(["starts", "ends"]).zip(ordered) {
            let Some(used) = self.column(end).filter(|_| !self.is_told(end) && served.is_disjoint(places)) else {
                continue;
            };
            let has_them = |at: usize| self.header(at).mentions(hints) && !self.values(at).is_disjoint(places);
            let Some(&other) = self.open(has_them).first() else { continue };
            let (found, title) = (self.titled(&[other]), self.titled(&[used]));
            let cause = text!(
                "The orders' places are under {found}, and not under {title}. Which names the place?",
                "订单中的地点出现在 {found} 列，而不在 {title} 列。用哪一列表示地点？"
            );
            let replies = vec![self.using(end, other).and("ignore", [self.name_of(used)]), self.using(end, used)];
            ledger.query(self, &[other], cause, replies);
        }
    }

    fn ask_for(&mut self, role: Role, [origins, ends]: &[BTreeSet<String>; 2], ledger: &mut Ledger) {
        let (table, field) = (self.kind.name(), role.name());
        let suits =
            |column: usize| self.is_filled(column) && self.numbers(column).is_empty() == role.measure().is_none();
        let mut columns = self.open(suits);
        let hints = match role {
            Role::From => "starts",
            Role::To => "ends",
            _ => "hints.price",
        };
        let is_known = |column: usize| !self.values(column).is_disjoint(if role == Role::To { ends } else { origins });
        columns.sort_by_key(|&column| (!is_known(column), !self.header(column).mentions(hints)));
        let mut replies: Vec<_> = columns.iter().take(MOST_REPLIES).map(|&column| self.using(role, column)).collect();
        if role == Role::From {
            let from =
                |label, origin: &str| Reply::new(label, "fill", format!("{}=from:{origin}", self.sheet.short_name()));
            let any = (origins.len() > 1 && self.kind == Kind::Edges)
                .then(|| from(text!("From every origin", "适用于所有起点"), "*"));
            let known = origins
                .iter()
                .take(MOST_REPLIES)
                .map(|origin| from(text!("From {origin}", "从 {origin} 出发"), origin));
            let is_named = columns.first().is_some_and(|&column| {
                self.header(column).mentions("starts") || !self.values(column).is_disjoint(origins)
            });
            let at = usize::from(is_named);
            replies
                .splice(at..at, known.chain(any).chain([Reply { typed: true, ..from(text!("From", "起点是"), "") }]));
        }
        if role == Role::To && self.kind == Kind::Edges {
            let to = |label, end: &str| Reply::new(label, "fill", format!("{}=to:{end}", self.sheet.short_name()));
            replies.extend(match Vec::from_iter(ends)[..] {
                [] => None,
                [end] => Some(to(text!("The card is for {end}", "该运价适用于 {end}"), end)),
                _ => Some(to(text!("The card is for every destination", "该运价适用于所有终点"), "*")),
            });
        }
        let cause = match role {
            Role::From => {
                text!("No column is called an origin. Where do these start?", "没有名为起点的列。它们从哪里出发？")
            }
            Role::To => text!("No column is called a destination. Which is it?", "没有名为终点的列。是哪一列？"),
            Role::Cost => text!("No column is called a price. Which is it?", "没有名为价格的列。是哪一列？"),
            _ => text!("No column is called \"{field}\". Which is it?", "没有名为 \"{field}\" 的列。是哪一列？"),
        };
        if replies.is_empty() {
            let remedy = text!("Add one, or say which it is", "请添加该列，或指明是哪一列");
            let remedy = ledger.answers.remedy(remedy, &format!("--map {table}.{field}=HEADER"));
            ledger.problems().push(Problem::new(self.place(None), cause, remedy));
        } else {
            ledger.ask(Spot { place: self.place(None), ..self.spot(&[], &columns) }, cause, replies);
        }
        self.is_held = true;
    }

    /// Gives the question to ask if several columns could each have the role.
    pub fn rivals(&self, role: Role) -> Option<(Text, Vec<Reply>)> {
        let (columns, is_summable) = (
            self.all(&[role]),
            role.measure().is_some() || matches!(role, Role::Rate | Role::DiscountRate | Role::Rebate),
        );
        let is_price = Role::PRICES.contains(&role) && self.kind == Kind::Edges;
        if columns.len() < 2
            || role.accumulates()
            || (self.is_told(role) && is_summable)
            || (is_price && self.take_turns(&columns))
        {
            return None;
        }
        let others =
            |column: usize| columns.iter().filter(move |other| **other != column).map(|&other| self.name_of(other));
        let mut replies: Vec<_> = columns
            .iter()
            .take(MOST_REPLIES)
            .map(|&column| self.using(role, column).and("ignore", others(column)))
            .collect();
        let loads = columns.iter().filter_map(|&column| Some(self.unit(column, Measure::Load)?.family));
        let is_summable = is_summable && (role != Role::Demand || loads.collect::<HashSet<_>>().len() < 2);
        replies.extend(is_summable.then(|| self.mapping(text!("Add them up", "相加"), role, &columns)));
        let families: HashSet<_> =
            columns.iter().filter_map(|&column| Some(self.header(column).basis?.load_unit()?.family)).collect();
        if families.len() == columns.len() {
            let greater = self.mapping(
                text!("Whichever comes to more is paid", "按较高者收费"),
                Role::Alternative,
                &columns[1..],
            );
            replies.insert(0, greater);
        }
        let names = self.titled(&columns);
        let cause = match role == Role::UnitRate {
            true => text!(
                "A row has a figure under each of {names}. Which is paid?",
                "同一行的 {names} 都有数值。按哪个付费？"
            ),
            false => {
                text!("{names} seem to give the same thing. Which counts?", "{names} 似乎是同一项内容。用哪一列？")
            }
        };
        Some((cause, replies))
    }

    /// Asks about each word after a title that may change what its figures mean.
    pub fn ask_of_titles(&mut self, ledger: &mut Ledger) {
        for (column, role) in self.used().filter(|(_, role)| role.measure().is_some()).collect::<Vec<_>>() {
            let (words, title, name) =
                (phrase(&self.header(column).unexplained(role)), self.titled(&[column]), self.name_of(column));
            if !words.is_empty() && self.header(column).keyed.is_none() {
                let unit = Reply::typed(
                    text!("Its figures are in (such as EUR per 100 kg)", "其数值的单位是（如 元/100 kg）"),
                    "unit",
                    format!("{name}="),
                );
                let cause = text!("What does \"{words}\" in {title} mean?", "{title} 中的 \"{words}\" 是什么意思？");
                ledger.query(self, &[column], cause, vec![Reply::accepting(&self.header(column).text), unit]);
            }
        }
    }

    /// Asks about the open columns that look like prices, notes or kinds of service.
    pub fn account_for_rates(&mut self, needs: &Needs, ledger: &mut Ledger) {
        self.ask_of_prices(needs, ledger);
        if self.is_held {
            return;
        }
        let is_wordy =
            |at: usize| self.numbers(at).is_empty() || self.header(at).mentions("hints.variant hints.charge");
        for column in self.open(|at| is_wordy(at) && !self.header(at).mentions("hints.validity hints.time")) {
            let has_figure = |row: &&Row| {
                row.cell(column).text().contains(|c: char| c.is_ascii_digit())
                    && WrittenDate::of(row.cell(column)).is_none()
            };
            let notes: BTreeMap<_, _> =
                self.rows().iter().filter(has_figure).take(2_000).map(|row| (row.shown(column), row)).collect();
            let asked = notes
                .iter()
                .filter(|(words, row)| remarks::ask_of_figures(self.spot(&[row], &[column]), words, ledger))
                .take(MOST_REPLIES)
                .count();
            match asked > 0 && asked == self.values(column).len() {
                true => self.stand(&[column], Standing::Raised),
                false => self.ask_of_variants(column, ledger),
            }
        }
    }

    /// Asks how an order's dimensions count.
    pub fn account_for_others(&mut self, needs: &Needs, rates: &[String], ledger: &mut Ledger) {
        let is_orders = self.kind == Kind::Tasks;
        let is_bulk = |column: usize| {
            self.titled_as(column) == Some(Role::Dimension)
                || self.unit(column, Measure::Load).is_some_and(|unit| unit.family == "volume")
        };
        let bulk = self.open(|column| is_orders && !needs.has_divisor && needs.is_by_weight && is_bulk(column));
        if !bulk.is_empty() {
            let by = |label, divisor: &str| {
                Reply::each(label, "fill", rates.iter().map(|sheet| format!("{sheet}=divisor:{divisor}")))
            };
            let mut replies = vec![self.dismissing(&bulk).saying(text!("No, only weight counts", "否，只按重量计"))];
            for divisor in ["6000", "5000"] {
                replies.push(by(
                    text!("Yes: cm³ ÷ {divisor} is billed as kg", "是：立方厘米 ÷ {divisor} 折为公斤"),
                    divisor,
                ));
            }
            if rates.len() == 1 {
                replies
                    .push(Reply { typed: true, ..by(text!("Yes: cm³ divided by", "是：立方厘米除以"), "") });
            }
            let cause = text!(
                "The rates go by weight. Does a bulky order pay for its volume?",
                "运价按重量计。轻泡货是否按体积重计费？"
            );
            ledger.query(self, &bulk, cause, replies);
        }
        if self.has(Role::Dimension) && !self.has(Role::Count) {
            for count in self.open(|column| self.header(column).is_among("counts")) {
                let title = self.titled(&[count]);
                let yes = self.mapping(text!("Of each one", "是单件的"), Role::Count, &[count]);
                let replies = vec![yes, self.dismissing(&[count]).saying(text!("Of the whole order", "是整票的"))];
                ledger.query(
                    self,
                    &[count],
                    text!("Are the dimensions those of each of the {title}?", "尺寸是 {title} 中每一件的吗？"),
                    replies,
                );
            }
        }
    }

    /// Says what a blank means where others have a figure.
    pub fn note_blanks(&self, ledger: &mut Ledger) {
        for (role, meaning) in
            [(Role::Time, text!("no time at all", "不耗时")), (Role::Demand, text!("no demand", "需求量为 0"))]
        {
            let has_any = |&column: &usize| {
                self.kind != Kind::Nodes
                    && !self.has(Role::TaskTime)
                    && self.rows().iter().any(|row| *row.cell(column) != Cell::Empty)
            };
            let Some(column) = self.column(role).filter(has_any) else { continue };
            let Some(row) = self.rows().iter().find(|row| is_blank(row.cell(column))) else { continue };
            let what = if *row.cell(column) == Cell::Empty {
                text!("a blank", "空白")
            } else {
                Text::verbatim(quoted(&row.shown(column)))
            };
            let note = text!(
                "{what} in this column means {meaning}.",
                "该列的{what}表示{meaning}。",
                what = what,
                meaning = meaning
            );
            ledger.note_at(self.cell_place(row, Some(column)), note);
        }
    }

    /// Columns that are blank, or 0 throughout, cannot matter.
    pub fn clear_empty(&mut self) {
        let is_empty = |column: usize| {
            self.rows().iter().all(|row| is_blank(row.cell(column)) || rough_number(row.cell(column)) == Some(0.0))
        };
        self.stand(&self.open(is_empty), Standing::Harmless);
    }
}

/// Joins words with a space between them, except in Chinese.
fn phrase(words: &[&str]) -> String {
    words.iter().fold(String::new(), |phrase, word| {
        let is_apart = phrase.ends_with(|c: char| c.is_ascii()) || (!phrase.is_empty() && word.is_ascii());
        phrase + if is_apart { " " } else { "" } + word
    })
}
