//! Brings figures to one unit of money, one of time and one of load.

use super::findings::Findings;
use crate::core::format::tables::Reply;
use crate::core::format::tables::units::{Measure, Unit};
use crate::core::text::{Text, figure, quoted, text};

#[derive(Default)]
pub struct Measures {
    /// The unit of each measure, and where it was seen.
    chosen: Vec<(Unit, Text)>,
    /// How many of those, from the first, are an existing instance's and so must stay.
    fixed: usize,
    /// The units that tables give for time and for load.
    seen: Vec<Unit>,
    /// Whether deadlines come from dates, so that a time must have a unit to be compared with them.
    pub has_dates: bool,
    /// The title of the tasks' demand, its unit, and the heaviest.
    pub demand: Option<(String, Option<Unit>, f64)>,
}

impl Measures {
    pub fn of(&self, measure: Measure) -> Option<Unit> {
        self.chosen.iter().map(|(unit, _)| *unit).find(|unit| unit.measure == measure)
    }

    pub fn fix(&mut self, unit: Unit) {
        self.chosen.retain(|(chosen, _)| chosen.measure != unit.measure);
        self.chosen.insert(0, (unit, text!("the instance", "算例")));
        self.fixed += 1;
    }

    /// Of several units the smallest is chosen, so that whole numbers stay whole.
    pub fn expect(&mut self, unit: Unit, place: impl FnOnce() -> Text) {
        if matches!(unit.measure, Measure::Money | Measure::Distance) || self.seen.contains(&unit) {
            return;
        }
        self.seen.push(unit);
        match self.chosen.iter().position(|(chosen, _)| chosen.measure == unit.measure) {
            None => self.chosen.push((unit, place())),
            Some(at)
                if at >= self.fixed
                    && self.chosen[at].0.family == unit.family
                    && unit.size < self.chosen[at].0.size =>
            {
                self.chosen[at] = (unit, place());
            }
            Some(_) => {}
        }
    }

    /// The units that a figure with none of its own could be in, if there are several.
    pub fn rivals(&self, measure: Measure) -> Vec<Unit> {
        let mut units: Vec<_> = self.seen.iter().copied().filter(|unit| unit.measure == measure).collect();
        if measure == Measure::Time && self.has_dates {
            units.extend(["d", "h"].map(Unit::named).into_iter().flatten().filter(|unit| !self.seen.contains(unit)));
        }
        if units.len() > 1 { units } else { Vec::new() }
    }
}

impl Findings<'_> {
    /// What a figure in this unit is multiplied by.
    pub fn factor(&mut self, unit: Unit, place: impl Fn() -> Text) -> f64 {
        let here = unit.symbol;
        if let Some((given, rate)) = self.answers.exchange.iter().rfind(|(given, _)| given.family == unit.family) {
            let shown = figure(*rate);
            self.note(text!("Prices in {here} were multiplied by {shown}.", "以 {here} 计的价格已乘以 {shown}。"));
            return rate * unit.size / given.size;
        }
        let Some((chosen, elsewhere)) = self.measures.chosen.iter().find(|(chosen, _)| chosen.measure == unit.measure)
        else {
            self.measures.chosen.push((unit, place()));
            return 1.0;
        };
        if chosen.agrees_with(unit) {
            return 1.0;
        }
        let (there, factor) = (chosen.symbol, unit.size / chosen.size);
        if chosen.family == unit.family {
            self.note(text!("Figures in {here} were converted to {there}.", "以 {here} 计的数值已换算为 {there}。"));
            return factor;
        }
        let cause = text!(
            "This is in {here}, but {elsewhere} is in {there}.",
            "此处单位为 {here}，而 {elsewhere} 为 {there}。",
            elsewhere = elsewhere
        );
        if unit.measure == Measure::Money {
            let label = text!("The currency's exchange rate: 1 {here} in {there}", "汇率：1 {here} 折合多少 {there}");
            self.ask(here, place(), cause, vec![Reply::typed(label, "exchange", format!("{here}="))]);
        } else if !self.import.problems.iter().any(|problem| problem.cause == cause) {
            let remedy = text!(
                "One cannot be converted to the other. Give the orders, the capacities and the rates in one of them.",
                "两者无法换算。请让订单、承载能力和费率使用同一种单位。"
            );
            self.report(place(), cause, remedy);
        }
        1.0
    }

    /// For a column with no unit: asks, if the tables use several. `per` is for a column of rates.
    pub fn require_unit(&mut self, measure: Measure, title: &str, per: bool, place: impl Fn() -> Text) {
        let rivals = self.measures.rivals(measure);
        if rivals.is_empty() {
            return;
        }
        let reply = |unit: Unit| match unit.symbol {
            unit if per => Reply::new(text!("For each {unit}", "每 {unit}"), "unit", format!("{title}=per {unit}")),
            unit => Reply::new(text!("In {unit}", "单位是 {unit}"), "unit", format!("{title}={unit}")),
        };
        let name = quoted(title);
        let cause = text!(
            "What unit is {name} in? It is compared with figures in others.",
            "{name} 的单位是什么？它要与其他单位的数值比较。"
        );
        self.ask(&format!("unit {title}"), place(), cause, rivals.into_iter().map(reply).collect());
    }
}
