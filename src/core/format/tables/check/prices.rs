//! The questions about a table's prices: which columns they are, what they are for, and what adds to them.

use crate::core::format::tables::prelude::*;

/// A rate below the first, beside loads above the second, is hardly the price of a whole load.
const TELLTALE_RATE: [f64; 2] = [10.0, 50.0];

impl TitledSheet {
    /// Asks what the columns mean if a row seems to hold several prices. Returns whether it asked.
    pub fn ask_of_prices_across(&mut self, ledger: &mut Ledger) -> bool {
        let (breaks, mut prices) = (self.breaks(), self.price_columns());
        let shaped = |label, shape| self.calling(label, shape);
        let zones =
            (!self.has(Role::To)).then(|| shaped(text!("Zones or destinations", "分区或目的地"), "zones-across"));
        let is_own = |column: &usize| self.columns[*column].is_told || breaks.iter().all(|(other, _)| other != column);
        let has_own = self.all(&Role::PRICES).iter().any(is_own);
        let has_ladder = self.open(|at| breaks.iter().any(|(own, _)| *own == at)).len() > 2;
        if (has_own && !has_ladder) || self.has_any(&[Role::TaskCost, Role::BandBase]) {
            return false;
        }
        let is_money = |column: &usize| self.header(*column).mentions("hints.price hints.surcharge");
        let (cause, replies) = if breaks.len() > 1 {
            prices = breaks.iter().map(|(column, _)| *column).collect();
            let rates = text!("Weight bands, with a rate for each unit of weight", "重量档，按单位重量计价");
            let whole = text!("Weight bands, with a price for the whole load", "重量档，按整票计价");
            let mut replies = vec![shaped(whole, "breaks-across"), shaped(rates.clone(), "rates-across")];
            let [first, last] = [prices[0], prices[prices.len() - 1]].map(|column| median(self.numbers(column)));
            if breaks.iter().all(|(column, ends)| ends.is_signed || self.header(*column).basis.is_some()) {
                replies = vec![shaped(rates, "breaks-across")];
            } else if last < first {
                replies.reverse();
            }
            replies.extend(zones);
            replies.extend(has_own.then(|| self.dismissing(&prices)));
            let names = self.titled(&prices);
            (text!("What are the columns {names}?", "{names} 列是什么？"), replies)
        } else {
            if prices.iter().any(is_money) && self.has(Role::Provider) {
                prices.retain(is_money);
            }
            if prices.len() < 2 {
                return false;
            }
            prices.sort_by_key(|&column| self.header(column).mentions("hints.surcharge"));
            let kinds =
                shaped(text!("Each is for a kind of container or truck", "每列是一种箱型或车型"), "kinds-across");
            let carriers = shaped(text!("Each is a carrier's price", "每列是一家承运商的价格"), "providers-across");
            let across = prices.iter().any(|&column| self.is_kind(column)).then_some(kinds);
            let mut replies = Vec::from_iter(across.or(zones).or((!self.has(Role::Provider)).then_some(carriers)));
            replies.extend(prices.iter().take(MOST_REPLIES).map(|&column| self.using(Role::Cost, column)));
            replies.push(self.mapping(text!("Add them up", "相加"), Role::Cost, &prices));
            let names = self.titled(&prices);
            (text!("No column is called a price. What are {names}?", "没有名为价格的列。{names} 是什么？"), replies)
        };
        ledger.query(self, &prices, cause, replies);
        true
    }

    pub fn ask_of_prices(&mut self, needs: &Needs, ledger: &mut Ledger) {
        self.ask_of_basis(needs, ledger);
        self.ask_of_price_beside_rate(ledger);
        let is_money = |column: usize| {
            let (header, has_currency) = (self.header(column), self.unit(column, Measure::Money).is_some());
            let is_named =
                header.mentions("hints.surcharge hints.price hints.rebate") || header.basis.is_some() || has_currency;
            // A score may be a percentage, and so may a rate of punctuality.
            let is_score = self.is_percent(column) && !header.mentions("hints.surcharge hints.rebate");
            let is_time = header.is_duration() && !header.mentions("hints.price") && !has_currency;
            is_named
                && !is_score
                && !is_time
                && !header.mentions("hints.not_money")
                && self.cells(column).any(|cell| rough_number(cell).is_some())
        };
        let (rebates, fees): (Vec<_>, Vec<_>) =
            self.open(is_money).into_iter().partition(|&column| self.header(column).mentions("hints.rebate"));
        if !self.is_held {
            if let Some((cause, replies)) = self.more_prices(&fees) {
                ledger.query(self, &fees, cause, replies);
            }
            for column in rebates {
                let (title, all) = (self.titled(&[column]), [self.all(&[Role::Rebate]), vec![column]].concat());
                let yes = self.mapping(text!("Yes, take it off", "是，予以扣减"), Role::Rebate, &all);
                let cause = text!("Is {title} taken off every price?", "每个价格都要扣减 {title} 吗？");
                ledger.query(self, &[column], cause, vec![yes, self.dismissing(&[column])]);
            }
        }
        self.ask_of_capacity(needs, ledger);
        self.ask_of_vehicles(needs, ledger);
    }

    /// Asks how often a price is paid by a load that needs several trucks or containers.
    fn ask_of_vehicles(&mut self, needs: &Needs, ledger: &mut Ledger) {
        let (prices, name) = (self.all(&[Role::Cost, Role::UnitRate]), self.sheet.short_name().to_owned());
        let Some(&price) = prices.first().filter(|_| !self.is_held) else { return };
        let once = Reply::accepting(format!("once {name}")).saying(text!("Each load pays it once", "每票只收一次"));
        let (title, vehicle) = (self.titled(&[price]), needs.counted_in.filter(|unit| unit.is_vehicle()));
        let is_unsized = !self.has_any(&[Role::Per, Role::Limit, Role::Capacity]);
        match (vehicle, &self.bases(price)[..]) {
            (Some(Unit { symbol, .. }), &[basis]) if basis.load.is_none() && basis.distance.is_some() => {
                let each = self.telling(
                    text!("Each of them pays it", "每个都要支付"),
                    price,
                    &format!("per {symbol} {}", basis.words()),
                );
                let cause = text!(
                    "Some orders are several {symbol}. Does each pay {title}?",
                    "有的订单有多个 {symbol}。每个都要支付 {title} 吗？"
                );
                ledger.query(self, &[price], cause, vec![each, once]);
            }
            (None, _) if needs.has_oversize && is_unsized && self.is_by_truck() => {
                let holds = Reply::typed(
                    text!("One holds (such as 24 t or 33 pallets)", "单个可装（如 24 t、33 托）"),
                    "fill",
                    format!("{name}=limit:"),
                );
                let cause = text!(
                    "{title} is for one truck or container, and some loads need several. What does one hold?",
                    "{title} 按车或箱计价，而有的货物需要多个。单个能装多少？"
                );
                ledger.query(self, &[price], cause, vec![once, holds]);
            }
            _ => {}
        }
    }

    /// Asks what a price is for, if it could be for a whole load or for each unit of it.
    fn ask_of_basis(&mut self, needs: &Needs, ledger: &mut Ledger) {
        for column in self.all(&[Role::Cost, Role::Surcharge]) {
            let (header, is_unknown) = (self.header(column), self.header(column).has_unknown_basis());
            let is_extra = self.is_extra(column) || self.has_any(&[Role::UnitRate, Role::BandBase, Role::Per]);
            let Some(price) = median(self.numbers(column))
                .filter(|_| self.bases(column).is_empty() && !self.has(Role::Basis) && (is_unknown || !is_extra))
            else {
                continue;
            };
            let (is_rate, is_banded) = (header.is_among("rate_like"), self.has_any(&Role::BANDS));
            let below = |minimum| {
                is_rate
                    || self.rows().iter().any(|row| {
                        rough_number(row.cell(column))
                            .is_some_and(|price| Some(price) < rough_number(row.cell(minimum)))
                    })
            };
            let distance = self
                .called(&[Role::Distance])
                .into_iter()
                .find(|&far| is_rate && median(self.numbers(far)).is_some_and(|far| price < far / 20.0));
            let is_size_idle = !needs.has_sizes && needs.demand_unit.is_some();
            let by_size = self.column(Role::Minimum).is_some_and(below)
                || (is_banded && (is_rate || self.falls_with_weight(column)))
                || needs.usual_demand.is_some_and(|demand| {
                    header.is_called("unitprice unitcost 单价")
                        || header.unit(Measure::Load).is_some_and(|unit| !unit.is_vehicle())
                        || ((is_rate || is_size_idle) && price < TELLTALE_RATE[0] && demand >= TELLTALE_RATE[1])
                });
            let is_likely = is_unknown || by_size || distance.is_some();
            let is_of_truck = header.unit(Measure::Load).is_some_and(Unit::is_vehicle);
            let counted = needs
                .counted_in
                .filter(|unit| !is_banded && (unit.is_vehicle() || !is_of_truck))
                .map(|unit| unit.symbol);
            // A title that we do not know does not say that a small figure is the price of a whole load.
            let is_unnamed = self.titled_as(column) != Some(Role::Cost) && price < 100.0;
            let is_vague = (is_rate || is_unnamed) && needs.usual_demand.is_some();
            // Bulk goods are priced by the tonne as often as by the load.
            let is_bulk = |unit: Unit| (unit.family == "mass" && unit.size > 100.0) || unit.family == "volume";
            let is_vague = is_vague || (is_size_idle && needs.demand_unit.is_some_and(is_bulk));
            if (!is_likely && counted.is_none() && !is_vague)
                || (!is_unknown && header.words.iter().any(|word| word == "flat"))
            {
                continue;
            }
            let label = text!("For each unit of the load's size", "按货物的单位数量计");
            let each = match (self.is_extra(column), needs.demand_unit.filter(|_| is_size_idle)) {
                (_, Some(Unit { symbol, .. })) if !needs.demand_unit.is_some_and(Unit::is_vehicle) => {
                    let symbol = symbol.strip_suffix('s').unwrap_or(symbol);
                    self.telling(text!("For each {symbol}", "按每 {symbol} 计"), column, &format!("per {symbol}"))
                }
                (true, _) => self.telling(label, column, "per unit"),
                _ => self.mapping(label, Role::UnitRate, &[column]),
            };
            let whole = self.telling(text!("For the whole load", "按整票计"), column, "per load");
            let mut replies = if is_likely { vec![each, whole] } else { vec![whole, each] };
            let per = |unit: &str| {
                let one = unit.trim_end_matches('s');
                self.telling(text!("For each {one}", "按每 {one} 计"), column, &format!("per {unit}"))
            };
            if let Some(unit) = counted.filter(|_| !is_likely) {
                replies[1] = per(unit);
                replies.rotate_left(usize::from(needs.counted_in.is_some_and(Unit::is_vehicle)));
            }
            if let Some(far) = distance {
                replies.insert(0, per(self.unit(far, Measure::Distance).map_or("km", |unit| unit.symbol)));
            }
            replies.push(Reply::typed(
                text!("For each (such as 100 kg, t or km)", "按每（如 100 kg、t、km）"),
                "unit",
                format!("{}=per ", self.name_of(column)),
            ));
            replies.extend(is_extra.then(|| self.dismissing(&[column])));
            let (title, price) = (self.titled(&[column]), figure(price));
            ledger.query(
                self,
                &[column],
                text!("What is a {title} such as {price} for?", "{title}（如 {price}）按什么计？"),
                replies,
            );
        }
    }

    /// Asks which is paid if a row has both a price and a rate. They could be two parts, or one price said twice.
    fn ask_of_price_beside_rate(&mut self, ledger: &mut Ledger) {
        let (prices, rates) = (self.whole_prices(), self.rates_by_size());
        let has_any = |row: &Row, columns: &[usize]| {
            columns.iter().any(|&column| rough_number(row.cell(column)).is_some_and(|number| number != 0.0))
        };
        if self.is_held
            || self.is_told(Role::Cost)
            || !self.rows().iter().any(|row| has_any(row, &prices) && has_any(row, &rates))
        {
            return;
        }
        let (price, rate, all) = (self.titled(&prices), self.titled(&rates), [self.all(&[Role::Cost]), rates].concat());
        let replies = vec![
            self.dismissing(&prices).saying(text!("Use {rate}", "使用 {rate}")),
            self.mapping(text!("Use {price}", "使用 {price}"), Role::Cost, &prices),
            self.mapping(text!("Add them up", "相加"), Role::Cost, &all),
            self.mapping(text!("Whichever is cheaper", "按较低者收费"), Role::Maximum, &prices),
        ];
        ledger.query(
            self,
            &all,
            text!(
                "A lane has both {price} and {rate}. Which is paid?",
                "同一线路既有 {price} 又有 {rate}。按哪个付费？"
            ),
            replies,
        );
    }

    fn falls_with_weight(&self, price: usize) -> bool {
        let Some(&end) = self.all(&Role::BANDS).first() else { return false };
        let weight = |row: &Row| Ends::weight(row.cell(end));
        let slope = |(a, b): (&Row, &Row)| {
            Some((weight(b)? - weight(a)?) * (rough_number(b.cell(price))? - rough_number(a.cell(price))?))
        };
        self.repeats(self.lane()).filter_map(slope).filter(|slope| *slope != 0.0).map(f64::signum).sum::<f64>() < 0.0
    }

    /// A "Max weight" may be a band's top, a limit for each load, or a limit for all of them together.
    fn ask_of_capacity(&mut self, needs: &Needs, ledger: &mut Ledger) {
        let is_unclear = |&column: &usize| {
            let may_be_a_trucks = self.is_by_truck() && !self.has_any(&[Role::Per, Role::Limit]);
            (self.header(column).mentions("hints.limit hints.vehicle") || may_be_a_trucks)
                && !self.columns[column].is_told
                && needs.usual_demand.is_some()
                && !self.unit(column, Measure::Load).is_some_and(Unit::is_vehicle)
        };
        let Some(column) = self.column(Role::Capacity).filter(is_unclear) else { return };
        let is_banded = self
            .repeats([self.lane(), self.all(&[Role::Time])].concat())
            .any(|(a, b)| a.cell(column) != b.cell(column));
        let is_banded = is_banded && self.header(column).is_called("maxweight");
        let (label, role) = match is_banded {
            true => (text!("The top of a weight band", "重量档的上限"), Role::BandMax),
            false => (text!("The most for each load, or for each truck", "每票或每车的上限"), Role::Limit),
        };
        let together = self.mapping(
            text!("The most that all loads together may weigh", "所有货物合计的承载上限"),
            Role::Capacity,
            &[column],
        );
        let (title, mut replies) = (self.titled(&[column]), vec![self.mapping(label, role, &[column]), together]);
        if self.header(column).mentions("hints.vehicle")
            && !self.is_by_truck()
            && !self.has_any(&[Role::UnitRate, Role::Per])
        {
            let label = text!("What one truck holds, and each is paid for", "每车载重，按车计费");
            replies.insert(0, self.mapping(label, Role::Per, &[column]));
        }
        ledger.query(self, &[column], text!("What does {title} limit?", "{title} 限制的是什么？"), replies);
    }

    /// One reply adds some columns as they stand. Beside a rate, another adds a bare one for each unit too.
    pub fn ways_to_add(&self, columns: &[usize]) -> Vec<Reply> {
        let titles = self.titled(columns);
        let add = |label| self.mapping(label, Role::Surcharge, columns);
        let mut replies = vec![add(text!("Add {titles} to the price", "将 {titles} 加到价格上"))];
        let mut bare = columns.to_vec();
        bare.retain(|&column| self.header(column).basis.is_none() && !self.is_percent(column));
        let mut bases = self.all(&Role::PRICES).into_iter().flat_map(|column| self.bases(column));
        if let Some((count, unit)) = bases.find_map(|basis| basis.load).filter(|_| !bare.is_empty()) {
            let (some, unit) = (self.titled(&bare), unit.map_or("unit", |unit| unit.symbol));
            let unit = if count == 1.0 { unit.into() } else { format!("{} {unit}", figure(count)) };
            let rest = if bare == columns {
                Text::default()
            } else {
                text!(", and the others as they stand", "，其余照表相加")
            };
            let each = add(text!("Add {some} for each {unit}{rest}", "按每 {unit} 加上 {some}{rest}", rest = rest));
            replies.push(each.and("unit", self.names_of(&bare).iter().map(|name| format!("{name}=per {unit}"))));
        }
        replies
    }

    /// Gives the question to ask if open columns could be part of the price.
    pub fn more_prices(&self, spare: &[usize]) -> Option<(Text, Vec<Reply>)> {
        let is_extra = |column: &usize| {
            self.header(*column).mentions("hints.surcharge") && !self.header(*column).is_among("totals")
        };
        let (extras, others): (Vec<_>, Vec<_>) = spare.iter().copied().partition(is_extra);
        let (own, added) = (
            self.all(&[Role::Cost]),
            Some(if extras.is_empty() { &others } else { &extras }).filter(|added| !added.is_empty())?,
        );
        let instead = |&column: &usize| {
            let parts = if self.header(column).is_among("totals") { spare } else { &[] };
            self.using(Role::Cost, column).and(
                "ignore",
                own.iter().chain(parts).filter(|other| **other != column).map(|&other| self.name_of(other)),
            )
        };
        let mut replies: Vec<_> = others.iter().filter(|_| !own.is_empty()).take(MOST_REPLIES).map(instead).collect();
        let has_total = others.iter().any(|&column| self.header(column).is_among("totals"));
        let singles = added
            .chunks(1)
            .filter(|_| added.len() > 1)
            .take(MOST_REPLIES)
            .map(|one| self.ways_to_add(one).swap_remove(0));
        let at = if has_total { replies.len().min(1) } else { 0 };
        replies.splice(at..at, self.ways_to_add(added).into_iter().chain(singles));
        if own.len() == 1 && !self.has(Role::UnitRate) && others.iter().any(|&column| self.header(column).is_by_size())
        {
            let (titles, whole) = (self.titled(&others), self.titled(&own));
            let either = self.mapping(
                text!("{titles} or {whole}, whichever is cheaper", "{titles} 或 {whole}，按较低者收费"),
                Role::Cost,
                &others,
            );
            replies.insert(0, either.and("map", [format!("edges.maximum={}", self.own_name(own[0]))]));
        }
        let keep = self.dismissing(spare).saying(text!("Leave the price as it is", "保持价格不变"));
        let is_optional =
            (extras.is_empty() && !has_total && !others.iter().any(|&column| self.header(column).basis.is_some()))
                || added.iter().all(|&column| self.header(column).has_unknown_basis());
        replies.insert(if is_optional { 0 } else { replies.len() }, keep);
        let titles = self.titled(spare);
        Some((text!("How should {titles} count in the price?", "{titles} 对价格有什么影响？"), replies))
    }
}
