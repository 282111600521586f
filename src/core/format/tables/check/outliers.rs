//! Prices that look like slips: one far out of line with its neighbours, and two for the same thing.

use crate::core::format::tables::prelude::*;

/// How many times less or more than the next a price must be: among all of a column's, and among a lane's.
const IN_COLUMN: f64 = 5.0;
const ON_LANE: f64 = 8.0;
/// A heavier band is suspect if its whole price is below this share of a lighter one's.
const DIP: f64 = 0.6;

impl TitledSheet {
    pub fn ask_of_outliers(&mut self, ledger: &mut Ledger) {
        use Role::*;
        let (terms, bands) = (self.all(&[Basis, Currency, Charge, WeightUnit]), self.all(&Role::BANDS));
        for column in
            self.all(&[UnitRate, Cost]).into_iter().filter(|&column| !self.is_extra(column)).collect::<Vec<_>>()
        {
            let is_nines = |row: &&Row| {
                let price = row.cell(column).text();
                let is_power = price.len() > 6 && price.trim_end_matches('0') == "1";
                is_power || (price.len() > 3 && price.bytes().all(|digit| digit == b'9'))
            };
            if let Some(row) = self.rows().iter().find(is_nines) {
                let price = row.cell(column).text();
                let name = format!("{}:*:{price}", self.sheet.short_name());
                let replies = vec![
                    Reply::new(text!("There is no such lane", "没有该线路"), "cell", format!("{name}=none")),
                    Reply::accepting(name).saying(text!("It is the price", "就是价格")),
                ];
                let cause = text!("What does a price of {price} mean?", "价格 {price} 是什么意思？");
                if ledger.ask(self.spot(&[row], &[column]), cause, replies) {
                    self.is_held = true;
                    continue;
                }
            }
            let groups = |columns: Vec<usize>| {
                let mut groups = BTreeMap::<_, Vec<_>>::new();
                for (price, row) in self.rows().iter().filter_map(|row| Some((rough_number(row.cell(column))?, row))) {
                    let said = row.cell(column).text().replace(|c: char| c.is_ascii_digit() || ".,".contains(c), "");
                    let mark = Some(row.mark(column))
                        .filter(|mark| *mark != Mark::default())
                        .map(|mark| (mark.unit.map(|unit| unit.family), mark.basis.map(|basis| basis.load.is_some())));
                    groups.entry((key(row, &columns), said, mark)).or_default().push((price, row));
                }
                groups.into_values()
            };
            let apart = |mut prices: Vec<(f64, &'_ Row)>, fewest: usize, times: f64| {
                prices.sort_by(|a, b| a.0.total_cmp(&b.0));
                let last = Some(prices.len()).filter(|count| *count >= fewest)? - 1;
                let pair = if times * prices[0].0 < prices[1].0 {
                    [0, 1]
                } else if last > 2 && prices[last].0 > times * prices[last - 1].0 {
                    [last, last - 1]
                } else {
                    return None;
                };
                Some(pair.map(|at| prices[at].1.clone()))
            };
            let is_flat = self.columns[column].role() == Some(Cost)
                && self.bases(column).iter().all(|basis| basis.load.is_none());
            let dip = |mut ladder: Vec<(f64, &Row)>| {
                let weight = |row: &Row| bands.iter().find_map(|&end| Ends::weight(row.cell(end))).unwrap_or(0.0);
                ladder.sort_by(|a, b| weight(a.1).total_cmp(&weight(b.1)));
                let two =
                    ladder.windows(2).find(|two| weight(two[0].1) < weight(two[1].1) && two[1].0 < DIP * two[0].0)?;
                Some([two[1].1.clone(), two[0].1.clone()])
            };
            let is_alone = |row: &Row| {
                self.all(&[UnitRate, Cost, Minimum, BandBase])
                    .iter()
                    .all(|&other| rough_number(row.cell(other)).is_none_or(|price| price == 0.0))
            };
            let is_free =
                |row: &&Row| rough_number(row.cell(column)) == Some(0.0) && !self.has(Charge) && is_alone(row);
            let mut found: Vec<_> = self.rows().iter().filter(is_free).map(|row| [row.clone(), row.clone()]).collect();
            let services = self.all(&[Service, Meets]);
            let is_ladder = is_flat && !bands.is_empty();
            if is_ladder {
                found.extend(groups([self.lane(), terms.clone(), services.clone()].concat()).filter_map(dip));
            }
            let lanes = groups([self.all(&Role::ENDS), terms.clone(), bands.clone(), services].concat());
            found.extend(lanes.filter_map(|lane| apart(lane, 2, ON_LANE)));
            if !is_ladder {
                found.extend(groups(terms.clone()).filter_map(|all| apart(all, 4, IN_COLUMN)));
            }
            let is_settled = |row: &Row| ledger.answers.accepted.contains(&cell_name(&self.sheet, row, column));
            let Some([odd, usual]) = found.iter().find(|[odd, _]| !is_settled(odd)) else { continue };
            let (name, price, other) = (cell_name(&self.sheet, odd, column), odd.shown(column), usual.shown(column));
            let mut replies = vec![
                Reply::new(text!("Leave that price out", "略去该价格"), "cell", format!("{name}=none")),
                Reply::typed(text!("It should be", "应为"), "cell", format!("{name}=")),
                Reply::accepting(name).saying(text!("It is right", "无误")),
            ];
            if found.len() > 2 {
                replies.push(Reply::accepting("prices").saying(text!("Every price is right", "所有价格都无误")));
            }
            let (cause, rows) = match odd.number == usual.number && price == other {
                true => (text!("Is this lane really free?", "这条线路真的免费吗？"), vec![odd]),
                false => (
                    text!(
                        "A price of {price} is far out of line with {other} beside it.",
                        "价格 {price} 与相邻的 {other} 相差悬殊。"
                    ),
                    vec![odd, usual],
                ),
            };
            self.is_held |= ledger.ask(self.spot(&rows, &[column]), cause, replies);
        }
        self.ask_of_twins(ledger);
    }

    /// Asks about two rows of one carrier that differ in nothing but their price.
    fn ask_of_twins(&mut self, ledger: &mut Ledger) {
        let is_price = |role: Role| {
            role.measure() == Some(Measure::Money) || matches!(role, Role::Id | Role::Basis | Role::Currency)
        };
        let tells_apart = |&column: &usize| {
            self.columns[column]
                .role()
                .map_or(self.columns[column].standing != Standing::Harmless, |role| !is_price(role))
        };
        let (prices, mut twins) =
            (self.all(&Role::PRICES), self.repeats((0..self.columns.len()).filter(tells_apart).collect()));
        let Some((one, other)) =
            twins.find(|(one, other)| self.has(Role::Provider) && key(one, &prices) != key(other, &prices))
        else {
            return;
        };
        let Some(&price) = prices.iter().find(|&&price| !is_blank(one.cell(price)) && !is_blank(other.cell(price)))
        else {
            return;
        };
        let only = |kept: &Row, dropped: &Row| {
            let shown = kept.shown(price);
            Reply::new(text!("Only {shown}", "只用 {shown}"), "cell", cell_name(&self.sheet, dropped, price) + "=none")
        };
        let any = Reply::accepting("twins").saying(text!("Either, here and on every lane", "任选其一，各线路均如此"));
        let sum = self.column(Role::Id).map(|id| {
            self.mapping(text!("They are charges that add up", "它们是要相加的各项费用"), Role::Charge, &[id])
        });
        let replies = [any, only(other, one), only(one, other)].into_iter().chain(sum).collect();
        let cause = text!(
            "A carrier has two prices for one lane. Which applies?",
            "同一承运商在一条线路上有两个价格。用哪个？"
        );
        let is_asked = ledger.ask(self.spot(&[one, other], &[price]), cause, replies);
        drop(twins);
        self.is_held |= is_asked;
    }
}
