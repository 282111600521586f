//! Reads a cell as a name, a flag, a figure or a date, and reports what cannot be read by file, row and column.

use crate::core::format::tables::prelude::*;
use cells::dates::today;
use jiff::civil::Time;
use recipe::answers::DATE_ORDERS;
use words::means_no_limit;

/// What a row says of one figure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Figure {
    Blank,
    /// A word such as "n/a".
    None,
    Is(f64),
}

impl Figure {
    pub fn number(self) -> Option<f64> {
        if let Self::Is(number) = self { Some(number) } else { None }
    }

    pub fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Is(sum), Self::Is(part)) => Self::Is(tidy(sum + part)),
            (Self::Is(_), _) | (_, Self::Blank) => self,
            _ => other,
        }
    }
}

impl TitledSheet {
    /// Notes what its cells show of decimal marks, percentages and the order of dates.
    pub fn survey(&mut self, ledger: &mut Ledger) {
        for (column, role) in self.used().collect::<Vec<_>>() {
            let cells = || self.rows().iter().map(|row| row.cell(column));
            let now = today().year();
            for date in cells().filter(|_| role.holds() == Holds::Dates).filter_map(WrittenDate::of) {
                for ((is_ruled_out, years), day) in ledger.date_orders.iter_mut().zip(date.days) {
                    (*is_ruled_out, *years) =
                        (*is_ruled_out || day.is_none(), day.map_or(0, |day| (day.year() - now).abs()).max(*years));
                }
            }
            let evidence = Evidence::of(cells().filter(|_| !matches!(role.holds(), Holds::Words | Holds::Dates)));
            let bare = self
                .rows()
                .iter()
                .filter(|row| row.mark(column).percent.is_none() && !row.cell(column).text().contains('%'));
            let is_out_of_100 = self.header(column).percent
                && bare.filter_map(|row| rough_number(row.cell(column))).any(|share| share > 1.0);
            self.columns[column].has_decimals =
                Role::BANDS.contains(&role) && self.cells(column).any(|cell| Ends::has_decimals(&cell.text()));
            (self.columns[column].evidence, self.columns[column].is_out_of_100) = (evidence, is_out_of_100);
            ledger.evidence = ledger.evidence.and(evidence);
        }
        // A rate of 1 beside a floor of 60 is 1%.
        let shares: Vec<_> =
            self.used().filter(|(_, role)| role.holds() == Holds::Shares).map(|(column, _)| column).collect();
        let any = shares.iter().any(|&column| self.columns[column].is_out_of_100);
        shares.into_iter().for_each(|column| self.columns[column].is_out_of_100 = any);
    }

    /// Reads a cell as a name, and reports it if it is a spreadsheet's error.
    pub fn name(&self, row: &Row, role: Role, ledger: &mut Ledger) -> Option<String> {
        let (name, column) = (self.word(row, role)?, self.column(role));
        if row.mark(column?).is_broken || (!ledger.exported && name.starts_with('#') && is("errors", &name)) {
            let shown = quoted(&name);
            ledger.report(self.cell_place(row, column), fault!(
                "{shown} is an error or a formula with no value, not a name.", "{shown} 是错误值或未计算的公式，不是名称。";
                "Mend the cell in a spreadsheet, and save it again.", "请在电子表格中修正该单元格并重新保存。"
            ));
        }
        Some(name)
    }

    pub fn required_name(&self, row: &Row, role: Role, ledger: &mut Ledger) -> String {
        self.name(row, role, ledger).unwrap_or_else(|| {
            let place = self.cell_place(row, self.column(role));
            ledger.report(place, fault!("The cell is empty.", "单元格为空。"; "Enter a name.", "请填写名称。"));
            String::new()
        })
    }

    /// Reads a cell as yes or no. A blank cell gives `None`.
    pub fn flag(&self, row: &Row, role: Role, ledger: &mut Ledger) -> Option<bool> {
        let word = self.word(row, role)?;
        yes_or_no(&word).or_else(|| {
            let (word, place) = (quoted(&word), self.cell_place(row, self.column(role)));
            ledger.report(place, fault!("{word} is neither yes nor no.", "{word} 既不是“是”也不是“否”。"; "Enter yes or no.", "请填写“是”或“否”。"));
            None
        })
    }

    pub fn number(&self, row: &Row, role: Role, ledger: &mut Ledger) -> Option<f64> {
        self.sum(row, &self.all(&[role]), ledger).0.number()
    }

    /// The sum of some columns, none of them a rate or a share of something else, and its unit.
    pub fn sum(&self, row: &Row, columns: &[usize], ledger: &mut Ledger) -> (Figure, Option<Unit>) {
        columns.iter().fold((Figure::Blank, None), |(sum, unit), &column| {
            let ((part, mark), role) =
                (self.figure(row, column, ledger), self.columns[column].role().unwrap_or(Role::Value));
            let is_rate =
                role.measure() == Some(Measure::Money) && mark.basis.is_some_and(|basis| basis != Basis::default());
            if is_rate || (mark.percent.is_some() && role.measure().is_some()) {
                ledger.report(self.cell_place(row, Some(column)), not_a_number(&row.shown(column), role));
            }
            (sum.plus(part), unit.or(mark.unit))
        })
    }

    /// A cell's figure in the chosen unit, and what else is said of it. One that cannot be read is reported, and counts as 0.
    pub fn figure(&self, row: &Row, column: usize, ledger: &mut Ledger) -> (Figure, Mark) {
        use Role::*;
        let (role, header) = (self.columns[column].role().unwrap_or(Value), self.header(column));
        let read = match row.cell(column) {
            Cell::Empty => return (Figure::Blank, Mark::default()),
            Cell::Number(number) => Some((*number, row.mark(column))),
            Cell::Text(text) => match Written::parse(text).or_else(|| self.longest(text, role, ledger)) {
                Some(written) => Some((self.value(row, column, written, ledger), written.mark(row.mark(column)))),
                None if means_none(text) => return (Figure::None, Mark::default()),
                None if self.is_extra(column) && is("included", &plain(text)) => {
                    return (Figure::Is(0.0), Mark::default());
                }
                None if means_no_limit(text)
                    && matches!(role, Capacity | Deadline | Reputation | MinReputation | BandMax | Limit | Maximum) =>
                {
                    return (Figure::Blank, Mark::default());
                }
                None => None,
            },
        };
        // A format may be left over from another column, but what is typed in the cell is meant.
        let is_apt = |unit: Unit| {
            Some(unit.measure) == role.measure()
                || Some(unit) == row.mark(column).unit
                || matches!(role, Count | Rebate)
        };
        let Some((number, mut mark)) = read.filter(|(_, mark)| mark.unit.is_none_or(is_apt)) else {
            ledger.report(self.cell_place(row, Some(column)), not_a_number(&row.cell(column).text(), role));
            return (Figure::Is(0.0), Mark::default());
        };
        let is_amount = mark.unit.is_some_and(|unit| unit.measure == Measure::Money)
            && !matches!(row.cell(column), Cell::Number(_));
        mark.percent = mark
            .percent
            .or_else(|| (header.percent && !is_amount).then(|| self.scale_of_share(row, column, number, ledger)));
        mark.basis = if header.is_told { header.basis.or(mark.basis) } else { mark.basis.or(header.basis) };
        let scale = mark
            .scale
            .or(header.scale.filter(|_| mark.unit.is_none() || mark.unit == header.units.first().copied()))
            .unwrap_or(1.0);
        let (factor, unit) = match mark.percent {
            Some(share) => (share, None),
            None => self.convert(row, column, mark.unit, number != 0.0, ledger),
        };
        let factor = factor * if mark.percent.is_some() { 1.0 } else { scale };
        (Figure::Is(if factor == 1.0 { number } else { tidy(number * factor) }), Mark { unit, ..mark })
    }

    /// Whether a column adds to the price of carriage, and is not that price.
    pub fn is_extra(&self, column: usize) -> bool {
        let header = self.header(column);
        match self.columns[column].role() {
            Some(Role::Cost | Role::UnitRate) if self.columns[column].is_told => {
                self.all(&Role::PRICES).len() > 1
                    && header.role(self.kind).is_none()
                    && header.mentions("hints.surcharge")
            }
            role => role == Some(Role::Surcharge),
        }
    }

    /// Reads a range of times such as "2-3 days" as its longer end, which is the one that can be relied on.
    fn longest(&self, text: &str, role: Role, ledger: &mut Ledger) -> Option<Written> {
        let (least, most) = text
            .split_once(['-', '–', '~', '～'])
            .or_else(|| text.split_once(" to "))
            .filter(|_| role == Role::Time)?;
        let most = Written::parse(least).and(Written::parse(most.trim()))?;
        ledger.note_at(
            self.sheet.place(),
            text!("of a range of times, the longest was taken.", "时间为区间时，按最长的计。"),
        );
        Some(most)
    }

    /// Gives the factor that turns a bare figure under a title such as "Rate (%)" into a share.
    fn scale_of_share(&self, row: &Row, column: usize, number: f64, ledger: &mut Ledger) -> f64 {
        let (header, is_out_of_100) = (self.header(column), self.columns[column].is_out_of_100);
        // A spreadsheet stores 30% as 0.3, but with no format that might mean 0.3%.
        if !is_out_of_100 && number != 0.0 && !header.is_told {
            let (small, large) = (figure(number), figure(tidy(100.0 * number)));
            let replies = vec![
                self.telling(text!("A fraction: 0.1 is 10%", "是比例：0.1 即 10%"), column, "%"),
                self.telling(text!("Out of 100: 0.1 is 0.1%", "是百分数：0.1 即 0.1%"), column, "% hundredths"),
            ];
            let cause = text!("{small} could mean {small}% or {large}%.", "{small} 可能是 {small}% 或 {large}%。");
            ledger.ask(self.spot(&[row], &[column]), cause, replies);
        }
        if is_out_of_100 { 0.01 } else { header.scale.unwrap_or(1.0) }
    }

    /// Returns the factor that brings a figure to the chosen unit, and the figure's own unit. That comes from its cell, or
    /// else from its title, or else from a column of units.
    pub fn convert(
        &self,
        row: &Row,
        column: usize,
        own: Option<Unit>,
        matters: bool,
        ledger: &mut Ledger,
    ) -> (f64, Option<Unit>) {
        let Some(measure) = self.columns[column].role().and_then(Role::measure) else { return (1.0, own) };
        let (titled, own) = (self.header(column).unit(measure), own.filter(|unit| unit.measure == measure));
        let beside = unit_column(self, measure)
            .filter(|&beside| *row.cell(beside) != Cell::Empty && (measure == Measure::Money || titled.is_none()));
        // A column of currencies says which dollar a "$" is.
        let (unit, place) = match (own.filter(|own| !own.is_vague || beside.is_none()), beside) {
            (Some(own), _) => {
                (Some(titled.filter(|titled| own.is_sign_of(*titled)).unwrap_or(own)), (Some(row), column))
            }
            (_, Some(beside)) => match Unit::named(&row.cell(beside).text()).filter(|unit| unit.measure == measure) {
                None => return (self.unknown_unit(row, beside, ledger), None),
                unit => (unit, (Some(row), beside)),
            },
            _ => (titled, (None, column)),
        };
        let spot = || self.spot(place.0.as_slice(), &[place.1]);
        match unit {
            Some(unit) if measure != Measure::Distance && matters => (ledger.factor(unit, spot), Some(unit)),
            None if matters => {
                self.require_unit(column, measure, "", ledger);
                (1.0, None)
            }
            _ => (1.0, unit),
        }
    }

    /// Handles a unit that we do not know. It does no harm if the whole column has the same one.
    fn unknown_unit(&self, row: &Row, column: usize, ledger: &mut Ledger) -> f64 {
        let own = row.cell(column).text();
        if let Some(other) = self.cells(column).map(Cell::text).find(|other| !other.eq_ignore_ascii_case(&own)) {
            let (own, other) = (quoted(&own), quoted(&other));
            ledger.report(
                self.cell_place(row, Some(column)),
                fault!(
                    "This is in {own}, but others are in {other}.", "此处单位是 {own}，而其他是 {other}。";
                    "Convert them to one unit.", "请换算成同一单位。"
                ),
            );
        }
        1.0
    }

    pub fn value(&self, row: &Row, column: usize, written: Written, ledger: &mut Ledger) -> f64 {
        if let Some(number) = written.value(None) {
            return number;
        }
        // The nearest numbers that show their mark decide: the column's, the table's, then all the tables'.
        let (sheet, told, text) = (&self.sheet, ledger.answers.decimal, row.cell(column).text());
        let in_table = self.columns.iter().map(|column| column.evidence).fold(Evidence::default(), Evidence::and);
        let continental = ledger.answers.locale_decimal == Some(DecimalMark::Comma) && sheet.delimiter != Some(b',');
        let usual = written.usual_mark(if continental { Some(b';') } else { sheet.delimiter });
        let shown = [self.columns[column].evidence, in_table].into_iter().find(|evidence| !evidence.is_empty());
        let mark = told.or(shown.map_or(usual.or(ledger.evidence.mark()), Evidence::mark));
        let is_plain = mark == Some(DecimalMark::Point) && !text.contains(',');
        ledger.reading.report.decimal_matters |= !is_plain || told.is_some();
        let Some(number) = written.value(mark) else {
            let [point, comma] = [DecimalMark::Point, DecimalMark::Comma]
                .map(|mark| written.value(Some(mark)).map(figure).unwrap_or_default());
            let text = quoted(&text);
            let cause = text!(
                "{text} is ambiguous: it could be {point} or {comma}.",
                "{text} 有歧义：可能是 {point} 或 {comma}。"
            );
            let replies = [(comma, "comma"), (point, "point")]
                .map(|(it, mark)| Reply::new(text!("It is {it}", "是 {it}"), "decimal", mark));
            ledger.ask(self.spot(&[row], &[column]), cause, replies.into());
            return 0.0;
        };
        if shown.is_none() && told.is_none() && !is_plain {
            let sample = if mark == Some(DecimalMark::Point) { "1,234" } else { "1.234" };
            ledger.note_at(
                sheet.place(),
                text!("numbers such as {sample} were read as 1234.", "{sample} 这类数字按 1234 读取。"),
            );
        }
        number
    }

    /// Asks for a column's missing unit if the tables use several, or only another table gives one. `per` begins a rate's
    /// unit.
    pub fn require_unit(&self, column: usize, measure: Measure, per: &str, ledger: &mut Ledger) {
        let rivals = if ledger.exported { Vec::new() } else { ledger.measures.rivals(measure) };
        let is_own = ledger.measures.seen.iter().any(|(unit, kind)| *kind == self.kind && rivals.contains(unit));
        if rivals.is_empty()
            || (rivals.len() == 1 && (is_own || self.header(column).text == Role::Deadline.name()))
            || !ledger.is_new(format!("unit {} {column}", self.sheet.name()))
        {
            return;
        }
        let usual = list(&format!("usual.{}", rivals[0].family)).iter().filter_map(|word| Unit::named(word));
        let others = usual.filter(|unit| rivals.len() == 1 && unit.symbol != rivals[0].symbol);
        // The reply for one end of a band holds for its other ends that have no unit.
        let bands = self.all(&Role::BANDS);
        let is_bare = |other: usize| other != column && per.is_empty() && self.unit(other, measure).is_none();
        let alike = bands.iter().filter(|&&other| bands.contains(&column) && is_bare(other));
        for other in alike.clone() {
            ledger.is_new(format!("unit {} {other}", self.sheet.name()));
        }
        let alike: Vec<_> = alike.map(|&other| self.name_of(other)).collect();
        let reply = |unit: Unit| {
            let unit = unit.symbol;
            let label = if per.is_empty() {
                text!("In {unit}", "单位是 {unit}")
            } else {
                text!("For each {unit}", "每 {unit}")
            };
            self.telling(label, column, &format!("{per}{unit}"))
                .and("unit", alike.iter().map(|name| format!("{name}={unit}")))
        };
        let name = self.titled(&[column]);
        let cause = text!(
            "What unit is {name} in? It is compared with figures that have one.",
            "{name} 的单位是什么？它要与带单位的数值比较。"
        );
        let mut units: Vec<_> = rivals.iter().copied().chain(others).collect();
        // No load weighs thousands of tonnes.
        let is_large = per.is_empty() && self.numbers(column).iter().any(|figure| *figure > 500.0);
        units.sort_by_key(|unit| is_large && unit.family == "mass" && unit.size > 100.0);
        ledger.ask(self.spot(&[], &[column]), cause, units.into_iter().map(reply).collect());
    }

    /// Reads a date, or the end of a span that the role calls for. Its time is local, and may say how far ahead of Greenwich.
    pub fn date(&self, row: &Row, role: Role, ledger: &mut Ledger) -> Option<(Date, Option<Time>, Option<i32>)> {
        let (is_last, twin) = (matches!(role, Role::Due | Role::ValidTo), [Role::ValidFrom, Role::ValidTo]);
        let twin = twin.contains(&role).then(|| self.column(twin[usize::from(!is_last)])).flatten();
        let column = self.column(role).or(twin)?;
        let word = Some(row.cell(column).text()).filter(|word| !is_blank(row.cell(column)) && !means_no_limit(word))?;
        let single = WrittenDate::of(row.cell(column));
        let Some(written) =
            single.filter(|_| self.has(role)).or_else(|| Some(WrittenDate::span(&word)?[usize::from(is_last)]))
        else {
            let (word, place) = (quoted(&word), self.cell_place(row, Some(column)));
            if single.is_none() {
                ledger.report(place, fault!("{word} is not a date.", "{word} 不是日期。"; "Write it as 2027-01-04.", "请写成 2027-01-04。"));
            }
            return None;
        };
        let day = self.choose_day(written, || self.spot(&[row], &[column]), &word, ledger)?;
        let clock = match role {
            Role::Due => self.word(row, Role::DueTime),
            Role::Ready => self.word(row, Role::ReadyTime),
            _ => self.word(row, Role::DepartureTime).filter(|_| role == Role::Departures),
        };
        let WrittenDate { time, until, offset, .. } =
            clock.and_then(|time| WrittenDate::parse(&format!("{day} {time}"))).unwrap_or(written);
        // A load is ready when its window opens, and due when it closes.
        Some((day, until.filter(|_| is_last).or(time), offset))
    }

    /// All the dates of all the tables are taken to be in one order.
    fn choose_day(
        &self,
        written: WrittenDate,
        spot: impl Fn() -> Spot,
        word: &str,
        ledger: &mut Ledger,
    ) -> Option<Date> {
        let mut readings: Vec<_> = (0..3).filter_map(|order| Some((order, written.days[order]?))).collect();
        let (told, orders) = (ledger.answers.date_order, ledger.date_orders);
        let nearest = readings.iter().map(|(order, _)| orders[*order].1).min()?;
        let tests: [&dyn Fn(usize) -> bool; 3] =
            [&|order| Some(order) == told, &|order| !orders[order].0, &|order| order < 2 || orders[2].1 <= nearest + 1];
        for test in tests {
            let kept: Vec<_> = readings.iter().copied().filter(|(order, _)| test(*order)).collect();
            readings = if kept.is_empty() { readings } else { kept };
        }
        readings.sort_by_key(|(order, _)| orders[*order].1 > nearest + 1);
        readings.dedup_by_key(|(_, day)| *day);
        let reply = |(order, day): &(usize, Date)| {
            let (name, month) = (day.strftime("%-d %B %Y"), day.strftime("%Y年%-m月%-d日"));
            Reply::new(text!("{name}", "{month}"), "dates", DATE_ORDERS[*order])
        };
        let (word, is_open) = (quoted(word), !matches!(readings[..], [_] | [_, (2, _)]));
        let is_asked = readings.len() > 1
            && is_open
            && ledger.ask(
                spot(),
                text!("Which day is {word}?", "{word} 是哪一天？"),
                readings.iter().map(reply).collect(),
            );
        (!is_asked).then(|| readings[0].1)
    }
}

impl Ledger<'_> {
    /// What the user has said that a vague unit is. Beside pounds, a ton is taken for an American one.
    pub fn meant(&self, unit: Unit) -> Unit {
        let told = self.answers.units.iter().rfind(|(word, _)| unit.is_vague && Unit::named(word) == Some(unit));
        let is_american = Some(unit) == Unit::named("ton") && self.measures.is_american();
        let meaning = told.map(|(_, meaning)| meaning.as_str()).or(is_american.then_some("short ton"));
        meaning.and_then(Unit::named).filter(|meant| meant.measure == unit.measure).unwrap_or(unit)
    }

    /// What a figure in this unit is multiplied by.
    pub fn factor(&mut self, written: Unit, spot: impl Fn() -> Spot) -> f64 {
        let (unit, exchange) = (self.meant(written), &self.answers.exchange);
        let is_usual = |sign: Unit, code: Unit| {
            sign.is_vague && list(&format!("sign.{}", sign.family)).first() == Some(&code.family)
        };
        let is_given = |given: Unit| {
            given.family == unit.family || given == written || is_usual(given, unit) || is_usual(unit, given)
        };
        let here = unit.name();
        if let Some((given, rate)) = exchange.iter().rfind(|(given, _)| is_given(*given)) {
            let shown = figure(*rate);
            if self.is_new(format!("exchange {here}")) {
                self.note(text!("Prices in {here} were multiplied by {shown}.", "以 {here} 计的价格已乘以 {shown}。"));
            }
            return rate * unit.size / given.size;
        }
        let Some(at) = self.measures.counterpart(unit) else {
            self.measures.chosen.push((unit, spot().place));
            return 1.0;
        };
        let (chosen, elsewhere) = &self.measures.chosen[at];
        let (chosen, there) = (self.meant(*chosen), chosen.name());
        if chosen == unit {
            return 1.0;
        }
        let cause = text!(
            "This is in {here}, but {elsewhere} is in {there}.",
            "此处单位为 {here}，而 {elsewhere} 为 {there}。",
            elsewhere = elsewhere
        );
        let signed = [(unit, chosen), (chosen, unit)].into_iter().find(|(sign, code)| sign.is_sign_of(*code));
        if self.is_new(format!("convert {here} {there}")) {
            let meaning = |word: &str, meant: &str| {
                Reply::new(text!("{word} is {meant}", "{word} 是 {meant}"), "unit", format!("{word}={meant}"))
            };
            if signed.is_some() && self.measures.is_fixed(chosen) {
            } else if let Some((sign, code)) = signed {
                let others = list(&format!("sign.{}", sign.family))
                    .iter()
                    .copied()
                    .filter(|other| *other != code.family)
                    .take(3);
                self.ask(
                    spot(),
                    cause,
                    [code.family].into_iter().chain(others).map(|code| meaning(sign.family, code)).collect(),
                );
            } else if chosen.family != unit.family {
                let label =
                    text!("The currency's exchange rate: 1 {here} in {there}", "汇率：1 {here} 折合多少 {there}");
                self.ask(spot(), cause, vec![Reply::typed(label, "exchange", format!("{here}="))]);
            } else if here != there {
                self.note(text!(
                    "Figures in {here} were converted to {there}.",
                    "以 {here} 计的数值已换算为 {there}。"
                ));
            }
        }
        if signed.is_some() && chosen.is_vague {
            // The sign now stands for this currency, so that a second currency with the same sign cannot pass for it too.
            self.measures.chosen[at].0 = Unit { symbol: chosen.symbol, size: 1.0, ..unit };
        }
        unit.size / chosen.size
    }
}

/// The column that gives each row's unit.
pub fn unit_column(table: &TitledSheet, measure: Measure) -> Option<usize> {
    table.column(match measure {
        Measure::Money => Role::Currency,
        Measure::Time => Role::TimeUnit,
        Measure::Load => Role::WeightUnit,
        Measure::Distance => return None,
    })
}

pub fn not_a_number(text: &str, role: Role) -> (Text, Text) {
    let remedy = match role.measure() {
        Some(Measure::Money) => text!("Enter the price for one load, such as 12.", "请输入一票货物的价格，例如 12。"),
        Some(Measure::Time) => text!("Enter a length of time as a number, such as 36.", "请用数字表示时长，例如 36。"),
        _ if role.holds() == Holds::Shares => {
            text!("Enter a share, such as 0.3 or 30%.", "请输入比例，例如 0.3 或 30%。")
        }
        _ => text!("Enter a number such as 12.", "请输入数字，例如 12。"),
    };
    let text = quoted(text);
    (text!("{text} is not a number.", "{text} 不是数字。"), remedy)
}
