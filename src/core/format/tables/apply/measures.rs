//! The units that figures are brought to: one of money, one of time, and one for each way to measure a load.

use crate::core::format::tables::prelude::*;

#[derive(Default)]
pub struct Measures {
    /// Each unit, and where it was seen. The first of a load is that of the demand.
    pub chosen: Vec<(Unit, Text)>,
    /// The units that must stay, such as an existing instance's.
    fixed: Vec<Unit>,
    /// The units that tables give for time and for load, and the kinds of those tables.
    pub seen: Vec<(Unit, Kind)>,
    /// Whether deadlines come from dates, so that a time must have a unit to be compared with them.
    pub has_dates: bool,
    /// Whether the clock stops at weekends.
    pub skips_weekends: bool,
    /// Whether some lanes stop at weekends while the clock runs on.
    pub some_rest: bool,
}

impl Measures {
    pub fn of(&self, measure: Measure) -> Option<Unit> {
        self.chosen.iter().map(|(unit, _)| *unit).find(|unit| unit.measure == measure)
    }

    /// Whether any table gives a weight in pounds.
    pub fn is_american(&self) -> bool {
        self.seen.iter().any(|(unit, _)| unit.symbol == "lb")
    }

    /// The index in `chosen` of the unit that this one is converted to.
    pub fn counterpart(&self, unit: Unit) -> Option<usize> {
        let is_it =
            |own: &Unit| own.measure == unit.measure && (unit.measure != Measure::Load || own.family == unit.family);
        self.chosen.iter().position(|(own, _)| is_it(own))
    }

    pub fn is_fixed(&self, unit: Unit) -> bool {
        self.fixed.contains(&unit)
    }

    pub fn fix(&mut self, unit: Unit) {
        self.counterpart(unit).into_iter().for_each(|at| drop(self.chosen.remove(at)));
        self.chosen.insert(0, (unit, text!("the instance", "算例")));
        self.fixed.push(unit);
    }

    /// Makes this the way in which demand is measured, unless one is fixed.
    pub fn prefer(&mut self, unit: Unit) {
        if self.fixed.iter().all(|fixed| fixed.measure != Measure::Load) {
            self.chosen.sort_by_key(|(own, _)| own.family != unit.family);
        }
    }

    /// Of several units the smallest is chosen, so that whole numbers stay whole.
    pub fn expect(&mut self, unit: Unit, kind: Kind, place: impl FnOnce() -> Text) {
        if matches!(unit.measure, Measure::Money | Measure::Distance) || self.seen.contains(&(unit, kind)) {
            return;
        }
        self.seen.push((unit, kind));
        match self.counterpart(unit).map(|at| &mut self.chosen[at]) {
            None => self.chosen.push((unit, place())),
            Some(chosen) if !self.fixed.contains(&chosen.0) && unit.size < chosen.0.size => *chosen = (unit, place()),
            Some(_) => {}
        }
    }

    /// The units that a figure with none of its own could be in.
    pub fn rivals(&self, measure: Measure) -> Vec<Unit> {
        let usual = ["d", "h"].into_iter().filter(|_| self.has_dates).filter_map(Unit::named);
        let family = self.of(measure).map(|unit| unit.family);
        let mut units = Vec::<Unit>::new();
        for unit in self.seen.iter().map(|(unit, _)| *unit).chain(usual).filter(|unit| unit.measure == measure) {
            let is_new = units.iter().all(|own| own.symbol != unit.symbol);
            units.extend((is_new && family.is_none_or(|family| family == unit.family)).then_some(unit));
        }
        units
    }
}
