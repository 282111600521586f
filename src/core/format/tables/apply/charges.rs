//! A price is a sum of charges. Each is an amount, and what it is for: the load, a size, a truck, or a share of the others.

use super::sizes::{Scale, Sizes};
use crate::core::format::tables::prelude::*;

#[derive(Clone, Debug, Default)]
pub struct Charge {
    pub column: usize,
    /// For each unit of the first size of `scale`, or if that is empty for the whole load or for each truck.
    pub amount: f64,
    pub scale: Scale,
    pub is_by_truck: bool,
    /// The minimum of this charge alone.
    pub least: Option<f64>,
    /// Whether it is added after the minimum of the carriage.
    pub is_surcharge: bool,
    /// How the amount came about, such as "900 × 1.2 + 30%".
    pub working: String,
}

#[derive(Default)]
pub struct Price {
    /// The first of these charges is the carriage.
    pub charges: Vec<Charge>,
    /// Whether the row says that there is no price for the whole load.
    pub says_none: bool,
    /// What the shares multiply the carriage by, and so its minimum too.
    pub raised: f64,
}

/// The charges of a row, and those of `others`, which are further rows of the same offer.
pub fn price((table, row): Line, others: &[&Row], sizes: &Sizes, ledger: &mut Ledger) -> Price {
    let (mut price, mut shares) = (Price::default(), Vec::new());
    let mut columns = table.all(&[Role::UnitRate, Role::Cost, Role::First, Role::Surcharge, Role::Rebate]);
    columns.sort_by_key(|&column| table.is_extra(column));
    let is_rebate = |column: usize| table.columns[column].role() == Some(Role::Rebate);
    for (place, &line) in [row].iter().chain(others).enumerate() {
        let mut is_first = true;
        for &column in &columns {
            let (is_extra, (figure, mark)) =
                (table.is_extra(column) || is_rebate(column), table.figure(line, column, ledger));
            let Figure::Is(given) = figure else {
                price.says_none |= figure == Figure::None && !is_extra && place == 0;
                continue;
            };
            let is_own = !is_extra && std::mem::take(&mut is_first);
            let stated = table.word(line, Role::Basis).filter(|_| is_own);
            let (given, is_whole) =
                (if is_rebate(column) { -given } else { given }, table.header(column).mentions("hints.whole"));
            if mark.percent.is_some()
                || stated.as_ref().is_some_and(|basis| basis.contains('%') || has("percent percentage pct", basis))
            {
                shares.push((column, given * if mark.percent.is_some() { 1.0 } else { 0.01 }, is_whole));
                continue;
            }
            let usual =
                if table.columns[column].role() == Some(Role::UnitRate) { Basis::EACH_UNIT } else { Basis::default() };
            let basis = mark.basis.or_else(|| table.stated_basis(line, &stated?, ledger)).unwrap_or(usual);
            if is_extra && given != 0.0 && basis == Basis::default() && mark.unit.is_none() {
                table.ask_if_share(line, column, is_rebate(column), ledger);
            }
            let is_surcharge = place > 0 || is_rebate(column) || table.columns[column].role() == Some(Role::Surcharge);
            let least = (place > 0 && is_own)
                .then(|| table.number(line, Role::Minimum, ledger))
                .flatten()
                .filter(|least| *least > 0.0);
            price.charges.push(Charge {
                least,
                is_surcharge,
                ..table.charge(line, column, given, basis, sizes, ledger)
            });
        }
        if place == 0 && is_first {
            let is_added_to = price.charges.iter().any(|charge| !is_rebate(charge.column) && charge.amount != 0.0);
            if is_added_to && !price.says_none {
                ledger.report(table.cell_place(row, columns.first().copied()), fault!(
                    "The cell is empty, though another that is added to it is not.", "单元格为空，但与它相加的单元格有数值。";
                    "Enter a number, or 0.", "请输入数字或 0。"
                ));
            }
            return Price { charges: Vec::new(), raised: 1.0, ..price };
        }
    }
    if let (Some((column, ..)), true) = (shares.first(), price.charges.is_empty()) {
        let shown = quoted(&row.shown(*column));
        let place = table.cell_place(row, Some(*column));
        ledger.report(place, fault!("{shown} is a percentage, not an amount.", "{shown} 是百分比，不是金额。"; "Add it to a column of prices.", "请将它与价格列相加。"));
    }
    table.take_greater(row, &mut price.charges, sizes, ledger);
    shares.retain(|(_, share, _)| *share != 0.0);
    if price.charges.iter().filter(|charge| charge.amount != 0.0).count() > 1 {
        for (column, ..) in shares.iter().filter(|(.., is_whole)| !is_whole) {
            table.ask_share_of_what(row, *column, &price.charges, ledger);
        }
    }
    // Surcharges are each of the list price. Each discount is of what is left.
    let applied = |is_carriage: bool| {
        shares.iter().filter(move |(.., is_whole)| is_carriage || *is_whole).map(|(_, share, _)| *share)
    };
    let factor = |is_carriage| {
        let raised = 1.0 + applied(is_carriage).filter(|share| *share > 0.0).sum::<f64>();
        applied(is_carriage).filter(|share| *share < 0.0).fold(raised, |factor, off| factor * (1.0 + off))
    };
    for (place, charge) in price.charges.iter_mut().enumerate().filter(|(place, _)| factor(*place == 0) != 1.0) {
        let signed =
            |share: f64| format!(" {} {}%", if share < 0.0 { '−' } else { '+' }, figure(tidy(100.0 * share.abs())));
        (charge.amount, charge.least) =
            (tidy(charge.amount * factor(place == 0)), charge.least.map(|least| least * factor(place == 0)));
        charge.working.extend(applied(place == 0).map(signed));
    }
    Price { raised: factor(true), ..price }
}

impl TitledSheet {
    fn charge(&self, row: &Row, column: usize, given: f64, basis: Basis, sizes: &Sizes, ledger: &mut Ledger) -> Charge {
        let mut charge = Charge { column, amount: given, working: figure(given), ..Charge::default() };
        if self.columns[column].is_worked_out {
            charge.working = format!("({})", row.cell(column + 1).text());
        }
        // Beside what a truck holds, a price by the mile is for the truck.
        charge.is_by_truck = basis.distance.is_some() && basis.load.is_none() && self.has(Role::Limit);
        if let Some(distance) = basis.distance.map(|per| self.distance(row, column, per, ledger)) {
            (charge.amount, charge.working) =
                (tidy(given * distance), format!("{} × {}", figure(distance), charge.working));
        }
        if !self.columns[column].key.is_empty() {
            // Only some orders pay it: they count as 1 in the size of this name, and the others as 0.
            return Charge { scale: vec![(self.columns[column].key.clone(), 1.0)], ..charge };
        }
        let Some((count, unit)) = basis.load.filter(|_| self.columns[column].role() != Some(Role::First)) else {
            return charge;
        };
        let spot = || self.spot(&[row], &[column]);
        // Weight or measure is by the tonne or by the cubic metre, whichever is more.
        let either =
            ["t", "m³"].into_iter().filter_map(Unit::named).filter(|_| unit.is_some_and(|unit| unit.family == "w/m"));
        let mut scale: Scale =
            either.filter_map(|unit| Some((sizes.named(unit, ledger)?, 1.0 / ledger.factor(unit, spot)))).collect();
        if unit.is_none() && !self.has(Role::Per) {
            self.require_unit(column, Measure::Load, "per ", ledger);
        }
        if scale.is_empty() {
            let holds_trucks =
                unit.is_some_and(Unit::is_vehicle) && (self.word(row, Role::Per).is_some() || self.has(Role::Limit));
            let Some(name) = (!holds_trucks).then(|| sizes.require(unit, (self, row), column, ledger)).flatten() else {
                return Charge { amount: tidy(charge.amount / count), is_by_truck: true, ..charge };
            };
            scale.push((name, 1.0 / unit.map_or(1.0, |unit| ledger.factor(unit, spot))));
        }
        let (first, units) = (scale[0].1, tidy(count / scale[0].1));
        charge.scale = scale.into_iter().map(|(name, each)| (name, tidy(each / first))).collect();
        if units != 1.0 {
            (charge.amount, charge.working) =
                (tidy(charge.amount / units), format!("{} / {}", charge.working, figure(units)));
        }
        self.add_volume(row, &mut charge.scale, sizes, ledger);
        charge
    }

    /// With a divisor, a weight is at least what the load's volume counts as.
    pub fn add_volume(&self, row: &Row, scale: &mut Scale, sizes: &Sizes, ledger: &mut Ledger) {
        let (Some(column), Some(kilo), Some(cube)) = (self.column(Role::Divisor), Unit::named("kg"), Unit::named("m³"))
        else {
            return;
        };
        let written = row.cell(column).text();
        let given = written.rsplit(':').next().and_then(|divisor| rough_number(&divisor.into()));
        let is_weight = scale.len() == 1 && sizes.named(kilo, ledger).as_ref() == Some(&scale[0].0);
        let Some(divisor) = given.filter(|divisor| *divisor > 0.0 && is_weight) else { return };
        let spot = || self.spot(&[row], &[column]);
        let Some(volume) = sizes.named(cube, ledger) else {
            let cause = text!(
                "The rates bill volume as weight, but the orders give no volume.",
                "运价按体积重计费，但订单没有给出体积。"
            );
            ledger.caution(spot(), cause, "volume", text!("Price by weight alone", "只按重量计价"));
            return;
        };
        // A divisor is in cubic centimetres a kilogram or cubic inches a pound. A small one is otherwise kilograms a cubic metre.
        let density = if divisor >= 1000.0 {
            1e6 / divisor
        } else if ledger.measures.is_american() {
            27_679.904_7 / divisor
        } else {
            divisor
        };
        scale.push((volume, tidy(density * ledger.factor(kilo, spot) / ledger.factor(cube, spot))));
    }

    /// Of the carriage and its alternatives, the one that comes to most is paid.
    fn take_greater(&self, row: &Row, charges: &mut [Charge], sizes: &Sizes, ledger: &mut Ledger) {
        for column in self.all(&[Role::Alternative]) {
            let ((Figure::Is(given), mark), Some(main)) = (self.figure(row, column, ledger), charges.first_mut())
            else {
                continue;
            };
            let other = self.charge(row, column, given, mark.basis.unwrap_or(Basis::EACH_UNIT), sizes, ledger);
            match main.scale.is_empty() || main.amount == 0.0 {
                true => *main = Charge { least: Some(main.amount), ..other },
                false => main
                    .scale
                    .extend(other.scale.into_iter().map(|(name, each)| (name, each * other.amount / main.amount))),
            }
        }
    }

    /// A discount, or a surcharge that is always below a half, may be a share that lost its % sign.
    fn ask_if_share(&self, row: &Row, column: usize, is_rebate: bool, ledger: &mut Ledger) {
        let header = self.header(column);
        if header.is_told
            || header.unit(Measure::Money).is_some()
            || !ledger.is_new(format!("share {} {column}", self.sheet.name()))
        {
            return;
        }
        if is_rebate || self.numbers(column).iter().all(|number| *number < 0.5) {
            let (name, shown) = (self.titled(&[column]), row.shown(column));
            let share = self.telling(text!("A share of the price", "价格的比例"), column, "%");
            let replies = vec![share, self.telling(text!("An amount for each load", "每票的金额"), column, "per load")];
            ledger.ask(
                self.spot(&[row], &[column]),
                text!("What is a {name} of {shown}?", "{name} 为 {shown} 是什么意思？"),
                replies,
            );
        }
    }

    fn ask_share_of_what(&self, row: &Row, column: usize, charges: &[Charge], ledger: &mut Ledger) {
        if !self.header(column).mentions("hints.carriage")
            && ledger.is_new(format!("share of {} {column}", self.sheet.name()))
        {
            let (name, percent) = (self.titled(&[column]), if self.is_percent(column) { "% " } else { "" });
            let replies = [
                (text!("Of the carriage alone", "只按运费计"), "of carriage"),
                (text!("Of all the charges", "按全部费用计"), "of total"),
            ];
            let replies = replies.map(|(label, what)| self.telling(label, column, &format!("{percent}{what}")));
            let columns: Vec<_> = charges.iter().map(|charge| charge.column).chain([column]).collect();
            ledger.ask(
                self.spot(&[row], &columns),
                text!("What is {name} a percentage of?", "{name} 是按什么计的百分比？"),
                replies.into(),
            );
        }
    }

    /// What the row's own cell says that its price is for.
    fn stated_basis(&self, row: &Row, words: &str, ledger: &mut Ledger) -> Option<Basis> {
        Basis::parse(words).or_else(|| {
            let (column, shown) = (self.column(Role::Basis)?, quoted(words));
            let cause = text!(
                "A price for each {shown} cannot be worked out. Weights, volumes, pallets, trucks, distances and whole loads can.",
                "无法按 {shown} 计算价格。可按重量、体积、托盘、整车、距离或整票计。"
            );
            let known = self.values(column).into_iter().filter(|value| Basis::parse(value).is_some());
            let only = Reply::each(text!("Leave out such rows", "略去这类行"), "where", known.map(|value| format!("{}={value}", self.name_of(column))));
            let reply = if only.answers.is_empty() { self.dismissing(&[column]).saying(text!("Each load pays it once", "每票只收一次")) } else { only };
            ledger.is_new(format!("basis {words}")).then(|| ledger.ask(self.spot(&[row], &[column]), cause, vec![reply]));
            None
        })
    }

    /// Gives the lane's length, in the unit of distance that the rate is for.
    fn distance(&self, row: &Row, price: usize, (count, per): (f64, Unit), ledger: &mut Ledger) -> f64 {
        let column = self.column(Role::Distance);
        let Some((Figure::Is(far), mark)) = column.map(|column| self.figure(row, column, ledger)) else {
            let (title, unit) = (self.titled(&[price]), per.symbol);
            let cause = text!(
                "{title} is for each {unit}, but no distance is given.",
                "{title} 按每 {unit} 计，但没有给出距离。"
            );
            let remedy = ledger.answers.remedy(
                text!("Add a column of distances, or say which it is", "请添加距离列，或指明是哪一列"),
                "--map edges.distance=HEADER",
            );
            ledger.report(
                if column.is_some() { self.cell_place(row, column) } else { self.place(Some(price)) },
                (cause, remedy),
            );
            return 0.0;
        };
        tidy(far * mark.unit.unwrap_or(per).size / per.size / count)
    }
}
