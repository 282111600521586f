//! A row's price: its amounts, rates and percentages, brought to one sum for a task and one rate for each unit of demand.

use super::findings::Findings;
use super::rows::{Figure, Table};
use crate::core::format::tables::Reply;
use crate::core::format::tables::cells::sheet::Row;
use crate::core::format::tables::units::{Basis, Measure, Unit};
use crate::core::model::tidy;
use crate::core::text::{figure, quoted, text};

/// In kilograms: more than a truck or a container takes.
const TRUCKLOAD: f64 = 30_000.0;

pub struct Price {
    /// For the whole task.
    pub amount: Figure,
    pub rate: Option<f64>,
    pub minimum: Option<f64>,
    /// How `amount` came about, such as "900 × 1.2 + 30%", and how `rate` did.
    pub workings: [String; 2],
}

impl Table<'_> {
    pub fn price(&self, row: &Row, findings: &mut Findings) -> Price {
        let rates = self.parts(row, "unit_rate", findings).into_iter().map(|part| (part, Basis::EACH_UNIT));
        let parts: Vec<_> =
            rates.chain(self.parts(row, "cost", findings).into_iter().map(|part| (part, Basis::default()))).collect();
        let (shares, parts): (Vec<_>, Vec<_>) = parts.into_iter().partition(|((.., mark), _)| mark.percent.is_some());
        let rebates = self
            .parts(row, "rebate", findings)
            .into_iter()
            .map(|(column, part, mark)| (column, part.number().map(|off| -off), mark));
        let (rebates, off): (Vec<_>, Vec<_>) = rebates.partition(|(.., mark)| mark.percent.is_some());
        let shares: Vec<_> = shares
            .iter()
            .map(|((column, share, _), _)| (*column, share.number()))
            .chain(rebates.iter().map(|(column, off, _)| (*column, *off)))
            .collect();
        let lone_share = shares.first().filter(|_| parts.is_empty());
        if let Some(&(column, _)) = lone_share {
            let shown = quoted(&row.shown(column));
            findings.report(
                self.layout.sheet.place_of(row.number, Some(&self.layout.headers[column].text)),
                text!("{shown} is a percentage, not an amount.", "{shown} 是百分比，不是金额。"),
                text!("Add it to a column of prices.", "请将它与价格列相加。"),
            );
        }
        let percentages = || shares.iter().filter_map(|(_, share)| *share).filter(|share| *share != 0.0);
        // Percentages are of the carriage itself, which is the first price given, and so of its minimum too.
        let raised = percentages().filter(|share| *share > 0.0).sum::<f64>() + 1.0;
        let scale = percentages().filter(|share| *share < 0.0).fold(raised, |scale, off| scale * (1.0 + off));
        let minimum = self
            .figure(row, "minimum", findings)
            .number()
            .map(|least| if scale == 1.0 { least } else { tidy(least * scale) });
        let mut price = Price {
            amount: lone_share.map_or(Figure::Blank, |_| Figure::Is(0.0)),
            rate: None,
            minimum,
            workings: Default::default(),
        };
        let main =
            parts.iter().position(|((column, part, _), _)| part.number().is_some() && !self.is_surcharge(*column));
        for (place, ((column, part, mark), usual)) in parts.into_iter().enumerate() {
            let Figure::Is(given) = part else {
                price.amount = price.amount.plus(part);
                continue;
            };
            let is_main = place == main.unwrap_or(0);
            let basis = mark.basis.or_else(|| self.stated_basis(row, findings).filter(|_| is_main)).unwrap_or(usual);
            let (mut value, mut working) = (given, figure(given));
            if !is_main && basis == Basis::default() && mark.unit.is_none() {
                self.query_fraction(row, column, findings);
            }
            if let Some(distance) = basis.distance.map(|per| self.distance(row, column, per, findings)) {
                (value, working) = (tidy(value * distance), format!("{} × {working}", figure(distance)));
            }
            if is_main && scale != 1.0 {
                let signed = |share: f64| {
                    format!(" {} {}%", if share < 0.0 { '−' } else { '+' }, figure(tidy(100.0 * share.abs())))
                };
                (value, working) = (tidy(value * scale), working + &percentages().map(signed).collect::<String>());
            }
            let units = basis.load.and_then(|per| self.units_of_demand(row, column, per, findings));
            match units {
                Some(units) if units != 1.0 => {
                    price.rate = Some(tidy(price.rate.unwrap_or(0.0) + value / units));
                    working = format!("{working} / {}", figure(tidy(units)));
                }
                Some(_) => price.rate = Figure::Is(value).plus(price.rate.map_or(Figure::Blank, Figure::Is)).number(),
                None => price.amount = price.amount.plus(Figure::Is(value)),
            }
            let so_far = &mut price.workings[usize::from(units.is_some())];
            if value != 0.0 {
                *so_far += &format!("{}{working}", if so_far.is_empty() { "" } else { " + " });
            }
        }
        for (column, off) in off.iter().filter_map(|(column, off, _)| Some((*column, off.filter(|off| *off != 0.0)?))) {
            self.ask_share_or_amount(row, column, findings);
            price.amount = price.amount.plus(Figure::Is(off));
            price.workings[0] += &format!(" − {}", figure(-off));
        }
        price
    }

    fn is_surcharge(&self, column: usize) -> bool {
        let header = &self.layout.headers[column];
        self.columns.get("cost").map_or(0, Vec::len) + self.columns.get("unit_rate").map_or(0, Vec::len) > 1
            && header.field(self.layout.kind).is_none()
            && header.mentions("hints.surcharge")
    }

    /// A surcharge that is always below a half may be a share that lost its % sign.
    fn query_fraction(&self, row: &Row, column: usize, findings: &mut Findings) {
        let first = self.layout.rows.iter().find(|row| super::layout::rough_number(row.cell(column)).is_some());
        if first.is_some_and(|first| std::ptr::eq(first, row)) && self.is_surcharge(column) {
            let numbers = self.layout.numbers(column);
            if numbers.iter().all(|number| *number < 0.5) && numbers.iter().any(|number| *number > 0.0) {
                self.ask_share_or_amount(row, column, findings);
            }
        }
    }

    fn ask_share_or_amount(&self, row: &Row, column: usize, findings: &mut Findings) {
        let header = &self.layout.headers[column];
        if header.is_told || header.unit(Measure::Money).is_some() {
            return;
        }
        let (title, name, shown) = (&header.text, quoted(&header.text), row.shown(column));
        let replies = vec![
            Reply::new(text!("A share of the price", "价格的比例"), "unit", format!("{title}=%")),
            Reply::new(text!("An amount for each load", "每票的金额"), "unit", format!("{title}=per load")),
        ];
        let cause = text!("What is a {name} of {shown}?", "{name} 为 {shown} 是什么意思？");
        findings.ask(&format!("share {title}"), self.cell_place(row, column), cause, replies);
    }

    /// What the row's own cell says that its price is for.
    fn stated_basis(&self, row: &Row, findings: &mut Findings) -> Option<Basis> {
        let words = self.word(row, "basis")?;
        let basis = Basis::parse(&words);
        if basis.is_none() {
            let (name, shown) = (self.layout.name_of(self.columns["basis"][0]), quoted(&words));
            let cause = text!(
                "A price for each {shown} cannot be worked out. Weights, volumes, pallets, trucks, distances and whole loads can.",
                "无法按 {shown} 计算价格。可按重量、体积、托盘、整车、距离或整票计。"
            );
            findings.ask(
                &format!("basis {words}"),
                self.place(row, "basis"),
                cause,
                vec![Reply::ignoring([name.as_str()])],
            );
        }
        basis
    }

    /// The lane's length, in what the rate is for.
    fn distance(&self, row: &Row, price: usize, (count, per): (f64, Unit), findings: &mut Findings) -> f64 {
        let Some(&(column, Figure::Is(far), mark)) = self.parts(row, "distance", findings).first() else {
            let (title, unit) = (quoted(&self.layout.headers[price].text), per.symbol);
            findings.report(
                if self.columns.contains_key("distance") {
                    self.place(row, "distance")
                } else {
                    self.layout.place(Some(price))
                },
                text!(
                    "{title} is for each {unit}, but no distance is given.",
                    "{title} 按每 {unit} 计，但没有给出距离。"
                ),
                findings.answers.remedy(
                    text!("Add a column of distances, or say which it is", "请添加距离列，或指明是哪一列"),
                    "--map edges.distance=HEADER",
                ),
            );
            return 0.0;
        };
        let own = mark.unit.or(self.layout.headers[column].unit(Measure::Distance)).unwrap_or(per);
        tidy(far * own.size / per.size / count)
    }

    /// How much demand a rate is for. Nothing if it is for a truck, and each load is taken to fill one.
    fn units_of_demand(
        &self,
        row: &Row,
        column: usize,
        (count, unit): (f64, Option<Unit>),
        findings: &mut Findings,
    ) -> Option<f64> {
        let (title, place) = (&self.layout.headers[column].text, || self.cell_place(row, column));
        let Some(unit) = unit else {
            if !self.columns.contains_key("per") {
                findings.require_unit(Measure::Load, title, true, place);
            }
            return Some(count);
        };
        let (name, symbol) = (quoted(title), unit.symbol);
        let whole = Reply::new(text!("Each load pays it once", "每票只收一次"), "unit", format!("{title}=per load"));
        match findings.measures.demand.clone() {
            _ if unit.is_vehicle() && self.word(row, "per").is_some() => return Some(count),
            Some((demand, None, heaviest)) if !suits(&demand, unit, heaviest) => {
                let shown = quoted(&demand);
                let told = |unit: &str| {
                    Reply::new(
                        text!("{shown} is in {unit}", "{shown} 的单位是 {unit}"),
                        "unit",
                        format!("{demand}={unit}"),
                    )
                };
                let replies = match unit.family {
                    "mass" if symbol != "kg" => vec![told("kg"), told(symbol)],
                    _ if unit.is_vehicle() => vec![whole, told(symbol)],
                    _ => vec![told(symbol)],
                };
                let cause = text!(
                    "{name} is priced by {symbol}. What unit is the orders' {shown} in?",
                    "{name} 按 {symbol} 计价。订单的 {shown} 是什么单位？"
                );
                findings.ask("demand's unit", place(), cause, replies);
            }
            Some((_, Some(own), _)) if own.family == unit.family => {}
            demand if unit.is_vehicle() => {
                let is_heavy = |(_, own, heaviest): (_, Option<Unit>, f64)| {
                    own.is_some_and(|own| own.family == "mass" && heaviest * own.size > TRUCKLOAD)
                };
                if demand.is_some_and(is_heavy) && !self.columns.contains_key("capacity") {
                    let cause = text!(
                        "{name} is for one of the {symbol}, and some loads need several. To count them, add a column \"per\" with what one holds.",
                        "{name} 按 {symbol} 计价，而有的货物需要多个。如需计数，请添加 \"per\" 列填写单个的载重。"
                    );
                    findings.ask("trucks", place(), cause, vec![whole]);
                }
                let note = text!(
                    "where a price is by {symbol}, each load pays for one.",
                    "按 {symbol} 计价时，每票按一个计。"
                );
                findings.note_at(self.layout.sheet.place(), note);
                return None;
            }
            _ => {}
        }
        Some(count * findings.factor(unit, place))
    }
}

/// Whether a demand with no unit can be taken to be in that of the rates.
fn suits(title: &str, unit: Unit, heaviest: f64) -> bool {
    let header = super::header::Header::new(title);
    match (header.mentions("weights"), header.is_among("counts")) {
        (true, _) if unit.is_vehicle() => true,
        (true, _) => unit.family == "mass" && (unit.size < 1000.0 || heaviest * unit.size < 10.0 * TRUCKLOAD),
        (_, true) => unit.family == "pieces",
        _ => !unit.is_vehicle(),
    }
}
