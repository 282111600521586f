//! Rows that do not compete: those for one kind of order, and those that are charges of one offer.

use crate::core::format::tables::prelude::*;

/// The values that a cell lists, as they are compared.
pub fn listed_values(text: &str) -> Vec<String> {
    let parts = text.split(['/', ',', ';', '、', '，', '；']).map(str::trim);
    let mut values: Vec<_> = parts.chain([text]).filter(|part| !part.is_empty()).map(comparable).collect();
    values.dedup();
    values
}

/// Normalises a value, so that "20 ft" equals "20'" and "20GP", and "Y" equals "yes".
pub fn comparable(text: &str) -> String {
    match yes_or_no(text).filter(|_| !text.starts_with(|c: char| c.is_ascii_digit())) {
        Some(yes) => if yes { "yes" } else { "no" }.into(),
        None if text.starts_with(|c: char| c.is_ascii_digit()) => {
            ["gp", "dv", "dc", "ft"].iter().fold(plain(text), |size, word| size.trim_end_matches(word).into())
        }
        None => text.to_lowercase(),
    }
}

impl TitledSheet {
    fn comparables(&self, column: usize) -> BTreeSet<String> {
        self.values(column).iter().flat_map(|value| listed_values(value)).collect()
    }

    pub fn is_yes_or_no(&self, column: usize) -> bool {
        self.is_filled(column) && self.cells(column).all(|cell| yes_or_no(&cell.text()).is_some())
    }

    /// Asks what it means that a lane has rows for several of something.
    pub fn ask_of_variants(&mut self, column: usize, ledger: &mut Ledger) {
        let (header, title) = (self.header(column), self.titled(&[column]));
        let (is_charge, is_variant) = (header.mentions("hints.charge"), header.mentions("hints.variant"));
        // Rows that follow one another in time are no variants, unless it is only their start that tells.
        let ends = if self.has(Role::ValidTo) { vec![Role::ValidFrom, Role::ValidTo] } else { Vec::new() };
        let terms = self.all(&[&Role::BANDS[..], &[Role::Meets, Role::Departures], &ends].concat());
        let terms = if is_charge || is_variant { Vec::new() } else { terms };
        if !self.repeats([self.lane(), terms].concat()).any(|(a, b)| a.cell(column) != b.cell(column)) {
            return;
        }
        let only = |value: &String| self.keeping_only(column, value);
        let mut replies: Vec<_> = self.values(column).iter().take(MOST_REPLIES).map(only).collect();
        let any =
            self.mapping(text!("Any of them may take any order", "任何一种都可运送任何订单"), Role::Service, &[column]);
        replies.insert(if is_variant { replies.len() } else { 0 }, any);
        let sum =
            self.mapping(text!("They are charges that add up", "它们是要相加的各项费用"), Role::Charge, &[column]);
        replies.insert(if is_charge { 0 } else { replies.len() }, sum);
        if self.has(Role::ValidFrom) && ends.is_empty() && !is_variant {
            let newest = self.dismissing(&[column]).saying(text!("Only the newest", "只用最新的"));
            replies.insert(usize::from(is_charge || header.mentions("hints.service")), newest);
        }
        let cause =
            text!("A lane has a price for each {title}. Which apply?", "同一线路按 {title} 有多个价格。哪些适用？");
        ledger.query(self, &[column], cause, replies);
    }
}

/// A fee that is named after a column of yes and no in the orders is paid by those that say yes.
pub fn match_fees(rates: &mut TitledSheet, orders: &mut TitledSheet, ledger: &mut Ledger) {
    for flag in orders.such(|flag| orders.is_yes_or_no(flag)) {
        let (subject, words) = (orders.header(flag).text.clone(), orders.header(flag).words.clone());
        let is_its_fee = |fee: usize| {
            let (header, standing) = (rates.header(fee), rates.columns[fee].standing);
            matches!(standing, Standing::Open | Standing::Used(Role::Surcharge))
                && words.iter().any(|word| word.len() > 3 && plain(&header.text).contains(word))
                && header.mentions("hints.surcharge hints.price")
                && header.basis.is_none_or(|basis| basis == Basis::default())
                && !rates.is_percent(fee)
                && !rates.numbers(fee).is_empty()
        };
        for fee in rates.such(is_its_fee) {
            rates.give(fee, Role::Surcharge, &subject);
            if orders.all(&[Role::Sizes]).iter().all(|&size| orders.columns[size].key != subject) {
                let count = |row: &Row| Cell::Number((yes_or_no(&row.cell(flag).text()) == Some(true)).into());
                let size = orders.add(Default::default(), count);
                orders.give(size, Role::Sizes, &subject);
                orders.stand(&orders.open(|column| column == flag), Standing::Harmless);
                orders.columns[flag].is_key = true;
            }
            let (fee, flag) = (rates.titled(&[fee]), quoted(&subject));
            ledger.note(text!(
                "{fee} is paid only by the orders whose {flag} is yes.",
                "只有 {flag} 为“是”的订单支付 {fee}。"
            ));
        }
    }
}

/// Finds what the orders need and the rates offer. Where the titles agree too, it goes without asking.
pub fn match_orders(rates: &mut TitledSheet, orders: &mut TitledSheet, ledger: &mut Ledger) {
    let is_free = |table: &TitledSheet, column: usize, roles: &[Role]| {
        let own = &table.columns[column];
        (own.standing == Standing::Open
            || own.role().is_some_and(|role| roles.contains(&role) && own.header.keyed.is_none()))
            && table.is_filled(column)
            && !table.holds_dates(column)
    };
    for need in orders.such(|need| is_free(orders, need, &[Role::Needs, Role::Id])) {
        // Goods may name the orders, and then still do.
        let is_id = orders.columns[need].role() == Some(Role::Id);
        let (wanted, title) = (orders.comparables(need), plain(&orders.header(need).text));
        let is_number =
            is_id && orders.header(need).role(Kind::Tasks).is_none_or(|(_, certainty)| certainty == Certainty::Sure);
        if orders.header(need).mentions("hints.history") && orders.columns[need].role().is_none() {
            continue;
        }
        let subject =
            Some(orders.columns[need].key.clone()).filter(|key| !key.is_empty()).unwrap_or(orders.short_name(need));
        for offer in
            rates.such(|offer| is_free(rates, offer, &[Role::Provider, Role::Service, Role::Accepts, Role::Meets]))
        {
            let (offered, own) = (rates.comparables(offer), comparable(&rates.header(offer).text));
            let is_same = [plain(&own), plain(&rates.header(offer).text)]
                .iter()
                .any(|own| own.strip_prefix(&title).is_some_and(|rest| rest.is_empty() || is("permitted", rest)));
            let is_flag = rates.is_yes_or_no(offer);
            let is_matched = matches!(rates.columns[offer].role(), Some(Role::Accepts | Role::Meets));
            // An order's number matters only to a quote that is for that order.
            let is_quoted = is_same || rates.header(offer).role(Kind::Tasks) == Some((Role::Id, Certainty::Sure));
            if (is_number && (!is_quoted || wanted.is_disjoint(&offered)))
                || (is_matched && rates.columns[offer].key != subject)
            {
                continue;
            }
            let is_wordy =
                rates.numbers(offer).is_empty() || rates.header(offer).mentions("hints.variant hints.service");
            let is_carrier = rates.columns[offer].role() == Some(Role::Provider);
            let shares_values = !wanted.is_disjoint(&offered) && is_wordy && !is_flag;
            let agreeing = |label| {
                let meets = format!("edges.meets:{subject}={}", rates.own_name(offer));
                Reply::each(label, "map", [meets, format!("tasks.needs:{subject}={}", orders.short_name(need))])
            };
            if is_matched {
            } else if is_number {
                rates.give(offer, Role::Meets, &subject);
            } else if is_flag && wanted.contains(&own) {
                rates.give(offer, Role::Accepts, &subject);
            } else if is_carrier && rates.column_of_need(&subject, ledger.answers).is_some() {
                rates.columns[offer].key = subject.clone();
            } else if is_same
                && !is_carrier
                && (is_flag && orders.is_yes_or_no(need) || shares_values && wanted.is_subset(&offered))
            {
                // What every rate offers and every order takes decides nothing.
                let is_moot = rates.rows().iter().all(|row| {
                    wanted.iter().all(|value| value == "no" || listed_values(&row.name(offer)).contains(value))
                });
                if is_moot && orders.columns[need].role() != Some(Role::Needs) {
                    rates.stand(&[offer], Standing::Harmless);
                    continue;
                }
                rates.give(offer, Role::Meets, &subject);
            } else if is_same
                && !is_flag
                && !is_wordy
                && !rates.has_any(&Role::BANDS)
                && !orders.numbers(need).is_empty()
                && rates.repeats(rates.lane()).next().is_some()
            {
                let (name, demand) = (rates.titled(&[offer]), format!("tasks.demand={}", orders.short_name(need)));
                let banded = |label, end| rates.mapping(label, end, &[offer]).and("map", [demand.clone()]);
                let mut replies = vec![
                    banded(text!("Yes, from that figure up", "是，从该数值起"), Role::BandMin),
                    banded(text!("Yes, up to that figure", "是，至该数值止"), Role::BandMax),
                    rates.dismissing(&[offer]),
                ];
                if wanted.is_subset(&offered) {
                    let is_named = offered.iter().any(|value| value.parse::<f64>().is_err());
                    let same =
                        text!("No, the order takes the rate with its own {name}", "否，订单使用 {name} 与其一致的运价");
                    replies.insert(if is_named { 0 } else { 2 }, agreeing(same));
                }
                ledger.query(
                    rates,
                    &[offer],
                    text!("Do the prices go in bands of the order's {name}?", "价格是否按订单的 {name} 分档？"),
                    replies,
                );
                continue;
            } else if (is_same && is_wordy) || shares_values {
                let (one, other) = (orders.titled(&[need]), rates.titled(&[offer]));
                let mut replies = vec![
                    agreeing(text!("Yes, they must agree", "是，必须一致")),
                    orders.dismissing(&[need]).saying(text!("No", "否")),
                ];
                if is_carrier {
                    let label = text!("No, that is who carries it today", "否，那是目前的承运商");
                    let at = usize::from(orders.header(need).mentions("hints.variant hints.service"));
                    replies.insert(at, orders.mapping(label, Role::PaidTo, &[need]));
                }
                let cause = text!(
                    "May an order go only at a rate whose {other} is the order's {one}?",
                    "订单是否只能使用 {other} 与其 {one} 一致的运价？"
                );
                ledger.query(orders, &[need], cause, replies);
                rates.is_held |= orders.is_held;
                continue;
            } else {
                continue;
            }
            if is_id && orders.columns[need].role() == Some(Role::Id) {
                orders.add(orders.columns[need].clone(), |row| row.cell(need).clone());
            }
            orders.give(need, Role::Needs, &subject);
            let name = quoted(&subject);
            ledger.note(text!(
                "Each order goes only at a rate that takes its {name}.",
                "每个订单只使用接受其 {name} 的运价。"
            ));
        }
    }
}

impl TitledSheet {
    /// Finds the orders' columns for the needs that an instance's rates know of.
    pub fn match_subjects(&mut self, rates: &InstanceFile) {
        for subject in rates.edges.iter().flat_map(|edge| edge.meets.keys()).collect::<BTreeSet<_>>() {
            for column in self.open(|column| plain(&self.header(column).text) == plain(subject)) {
                self.give(column, Role::Needs, subject);
            }
        }
    }

    /// The carrier's column, if the user has said that it must meet this need.
    fn column_of_need(&self, subject: &str, answers: &Answers) -> Option<usize> {
        let (_, title) = answers.map.iter().find(|(target, _)| *target == format!("edges.meets:{subject}"))?;
        self.column(Role::Provider).filter(|column| self.columns_named(title) == Some(vec![*column]))
    }
}
