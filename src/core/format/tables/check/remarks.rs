//! Titles, footnotes and notes. One with a figure in it may change every price that it covers.

use crate::core::format::tables::prelude::*;
use shapes::tidy::remark;
use units::is_marker;

/// The rows of an unread sheet are taken for remarks, if it has no more than this.
const MOST_REMARKS: usize = 30;

/// What an answer calls a remark.
fn topic(words: &str) -> String {
    words.chars().take(100).map(|c| if c == '=' || c.is_control() { ' ' } else { c }).collect::<String>().trim().into()
}

/// A clause without the figures that are no amounts: its number in a list, and any ratio or time such as 1:250.
fn without_counts(clause: &str) -> String {
    let is_digit = |c: char| c.is_ascii_digit();
    let clause = clause.trim_start_matches([' ', '(', '（']);
    let rest = clause.trim_start_matches(is_digit);
    let item = rest.strip_prefix(['、', ')', '）', '.', '．']).filter(|item| !item.starts_with(is_digit));
    let mut parts = item.unwrap_or(clause).split([':', '：']);
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |before, part| match before.ends_with(is_digit) && part.starts_with(is_digit) {
        true => format!("{} {}", before.trim_end_matches(is_digit), part.trim_start_matches(is_digit)),
        false => format!("{before} {part}"),
    })
}

/// The figures in a remark that could bear on a price: the role of each, and how a cell would give it.
fn figures(words: &str) -> Vec<(Role, String)> {
    let of_clause = |clause: &str| {
        let hints = Header::new(&clause.replace([':', '：'], " "));
        let amounts = if hints.mentions("hints.volumetric") { clause.into() } else { without_counts(clause) };
        let words = tokens(&amounts.replace(['%', '％'], " pct "));
        let is_money = |at: Option<usize>| {
            words.get(at?).and_then(|word| Unit::named(word)).filter(|unit| unit.measure == Measure::Money)
        };
        let of_figure = |at: usize| {
            let number = Some(words[at].trim_end_matches(['.', ',']))
                .filter(|word| rough_number(&Cell::from(*word)).is_some())?;
            let role = if hints.mentions("hints.rebate") { Role::Rebate } else { Role::Surcharge };
            if words.get(at + 1).is_some_and(|next| has("pct percent", next)) {
                return Some((role, format!("{number}%")));
            }
            if hints.mentions("hints.volumetric") {
                return has("139 166 167 250 333 3000 4000 5000 6000 8000", number)
                    .then(|| (Role::Divisor, number.into()));
            }
            // A sign between two figures belongs to the first.
            let is_taken = at > 1 && rough_number(&Cell::from(words[at - 2].as_str())).is_some();
            let currency = is_money(at.checked_sub(1)).filter(|_| !is_taken).or(is_money(Some(at + 1)));
            let is_count = at.checked_sub(1).is_some_and(|before| is_marker(&words[before]))
                || words.get(at + 1).is_some_and(|next| Unit::named(next).is_some());
            let is_fee = hints.mentions("hints.surcharge hints.rebate hints.least hints.added")
                && !is_count
                && WrittenDate::parse(clause).is_none();
            let rest = words[at + 1..].iter().skip_while(|word| Unit::named(word).is_some() && currency.is_some());
            let after: Vec<_> = rest.take(4).map(String::as_str).collect();
            let is_rated = after.first().is_some_and(|word| is_marker(word));
            let basis = (2..=after.len())
                .rev()
                .map(|end| after[1..end].join(" "))
                .find(|basis| is_rated && Basis::parse(basis).is_some());
            let amount = format!("{number} {}", currency.map_or("", Unit::name)).trim().to_owned()
                + &basis.as_ref().map_or(String::new(), |basis| format!(" per {basis}"));
            // A fee for each hour or each stop cannot be worked out.
            ((currency.is_some() || is_fee) && is_rated == basis.is_some())
                .then_some((if hints.mentions("hints.least") { Role::Minimum } else { role }, amount))
        };
        (0..words.len()).filter_map(of_figure).collect::<Vec<_>>()
    };
    words.replace(", ", ";").replace(". ", ";").split([';', '；', '，', '。', '\n']).flat_map(of_clause).collect()
}

/// Whether a remark has a figure that is no part of a date, a week or a version.
pub fn has_figure(remark: &str) -> bool {
    let words: Vec<_> =
        remark.split([' ', '(', ')', ',', ';']).filter(|word| !word.is_empty()).map(str::to_lowercase).collect();
    let is_of_time = |at: Option<usize>| {
        at.and_then(|at| words.get(at))
            .is_some_and(|word| is("numbered", &plain(word)) || word.get(..3).is_some_and(|month| is("months", month)))
    };
    let is_figure = |(at, word): (usize, &String)| {
        let is_year = word.split(|c: char| !c.is_ascii_digit()).any(|digits| matches!(digits.parse(), Ok(2000..2100)));
        let is_code = word.starts_with(char::is_alphabetic) && word.is_ascii();
        let is_time = is_year
            || WrittenDate::parse(word).is_some()
            || is_of_time(at.checked_sub(1))
            || is_of_time(Some(at + 1).filter(|_| word.len() < 3));
        word.contains(|c: char| c.is_ascii_digit()) && !is_time && !is_code
    };
    words.iter().enumerate().any(is_figure)
}

impl TitledSheet {
    fn unread_rows(&self) -> Vec<(usize, String)> {
        let is_read = self.kind != Kind::Ignored
            || self.is_looked_up
            || self.sheet.rows.len() > MOST_REMARKS
            || self.sheet.hidden;
        self.sheet.rows.iter().filter(|_| !is_read).map(remark).collect()
    }
}

/// Adds the columns that the user has made of remarks, or given to a whole sheet.
pub fn fill(tables: &mut [TitledSheet], ledger: &mut Ledger) {
    for (name, role, filling) in &ledger.answers.fills {
        let says = |remarks: &[(usize, String)]| remarks.iter().any(|(_, words)| topic(words) == *name);
        let unread = tables.iter_mut().find(|table| says(&table.unread_rows()));
        let is_general = unread.map(|table| table.has_remarks_applied = true).is_some();
        let mut is_found =
            is_general || tables.iter().any(|table| table.sheet.answers_to(name) || says(&table.remarks));
        // A remark that names a carrier is for that carrier.
        let carriers = values_of(tables, Kind::Edges, Role::Provider).into_iter();
        let carriers: HashSet<_> = carriers.filter(|carrier| carrier.len() > 2 && name.contains(carrier)).collect();
        for table in tables.iter_mut().filter(|table| table.kind.roles().contains(role)) {
            let (is_named, carrier) = (table.sheet.answers_to(name), table.column(Role::Provider));
            let is_whole = is_named || is_general || says(&table.remarks);
            let is_meant = |row: &Row| {
                is_named || carriers.is_empty() || carrier.is_some_and(|at| carriers.contains(&*row.name(at)))
            };
            let covers = |row: &Row| {
                if is_whole { is_meant(row) } else { row.cells.iter().any(|cell| topic(&cell.text()) == *name) }
            };
            if table.rows().iter().any(covers) {
                is_found = true;
                let mut header = Header::titled(if is_named { role.name() } else { name });
                (header.is_told, header.words) = (true, vec!["carriage".into()]);
                header.words.extend(tokens(name).into_iter().filter(|word| is("hints.whole", word)));
                let column = Column { standing: Standing::Used(*role), is_told: true, ..Column::new(header) };
                table.add(column, |row| if covers(row) { Cell::typed(filling) } else { Cell::Empty });
            }
        }
        // A recipe is kept for next week's files, whose notes may differ.
        let is_fresh =
            ledger.answers.given[ledger.answers.from_recipe..].iter().any(|(_, value)| value.starts_with(name));
        if !is_found && is_fresh {
            let shown = quoted(name);
            let cause = text!(
                "No sheet or note is called {shown}, so it adds nothing.",
                "没有名为 {shown} 的工作表或说明，因此未添加任何内容。"
            );
            ledger.ask(Text::verbatim("--fill"), cause, vec![Reply::accepting(name)]);
        }
    }
}

/// Asks about a remark if it has a price in it. Returns whether that accounts for it.
pub fn ask_of_figures(spot: Spot, words: &str, ledger: &mut Ledger) -> bool {
    let (name, found) = (topic(words), figures(words));
    if found.is_empty() || ledger.answers.fills.iter().any(|(filled, ..)| *filled == name) {
        return !found.is_empty();
    }
    let label = |(role, amount): &(Role, String)| match role {
        Role::Rebate => text!("take {amount} off", "减去 {amount}"),
        Role::Minimum => text!("charge at least {amount}", "最低收取 {amount}"),
        Role::Divisor => text!("bill volume divided by {amount}", "体积除以 {amount} 计重"),
        _ => text!("add {amount}", "加上 {amount}"),
    };
    let reply = |some: &[(Role, String)]| {
        let all = Text::join(some.iter().map(label), ", ", "，");
        Reply::each(
            text!("Yes: {all}", "是：{all}", all = all),
            "fill",
            some.iter().map(|(role, amount)| format!("{name}={}:{amount}", role.name())),
        )
    };
    let singles = found.chunks(1).filter(|_| found.len() > 1).take(MOST_REPLIES);
    let replies = [&found[..]].into_iter().chain(singles).map(reply).chain([Reply::accepting(&name)]).collect();
    ledger.ask(spot, whether_it_applies(words), replies);
    true
}

fn whether_it_applies(remark: &str) -> Text {
    let shown = quoted(remark);
    text!("A note or comment says {shown}. Does it apply to the prices?", "有一条说明：{shown}。它适用于这些价格吗？")
}

pub fn account(table: &TitledSheet, ledger: &mut Ledger) {
    let spot = |number| Spot {
        place: table.sheet.place_of(number, None),
        cells: Vec::new(),
        at: Whereabouts { sheet: table.sheet.short_name().into(), ..Whereabouts::default() },
    };
    let is_left_out = table.chosen(ledger.answers).is_some();
    for (number, words) in table.unread_rows().into_iter().filter(|_| !is_left_out) {
        ask_of_figures(spot(number), &words, ledger);
    }
    let prices = table.all(&Role::PRICES);
    for (number, words) in table.remarks.iter().filter(|_| !table.is_held) {
        if table.kind == Kind::Edges && ask_of_figures(spot(*number), words, ledger) {
            continue;
        }
        // A remark may give the prices' units, as in "All prices in cents per kg".
        let said = words.split([':', '：', '(', ')']).collect::<Vec<_>>().join(" ");
        let (header, shown) = (Header::new(&format!("x ({said})")), quoted(words));
        let is_news = |&column: &usize| {
            let lacks_basis = header.basis.is_some_and(|basis| !table.bases(column).contains(&basis));
            let lacks_currency = header.unit(Measure::Money).is_some()
                && table.unit(column, Measure::Money).is_none()
                && !table.has(Role::Currency);
            !table.header(column).is_told && (lacks_basis || lacks_currency || header.scale.is_some())
        };
        let tell = |column: usize| format!("{}={}", table.name_of(column), topic(&said));
        let told: Vec<_> = prices.iter().copied().filter(is_news).map(tell).collect();
        let is_dated = Header::new(&said).mentions("hints.validity") && words.contains(|c: char| c.is_ascii_digit());
        let bears = if table.kind == Kind::Edges { has_figure(words) || is_dated } else { !figures(words).is_empty() };
        if told.is_empty() && bears {
            ledger.ask(spot(*number), whether_it_applies(words), vec![Reply::accepting(topic(words))]);
        } else if told.is_empty() {
            ledger.list_unused(text!("the note {shown}", "说明 {shown}"), Reply::accepting(topic(words)));
        } else {
            let yes = Reply::each(text!("Yes, that is what they are in", "是，价格按此计"), "unit", told)
                .and("accept", [topic(words)]);
            ledger.ask(spot(*number), whether_it_applies(words), vec![yes, Reply::accepting(topic(words))]);
        }
    }
}
