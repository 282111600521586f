use super::{Appraisal, Bargain, Consolidation, Difference, EntryPrice, Lever, Point, Savings, Sweep};
use crate::Result;
use crate::core::study as core;
use crate::released::convert::{Convert, copy, copy_all};
use crate::released::model::{Bill, Discount, Document, InstanceFile, LeftOut, Plan};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Variation {
    Terms { provider: Option<String>, rate: Option<f64>, floor: Option<f64> },
    Concession { provider: String, rate: f64, floor: f64 },
    BanProvider { provider: String },
    BanEdge { edge: String },
    Deadline { task: String, limit: Option<f64> },
    Capacity { edge: String, limit: Option<f64> },
    Price { edge: String, factor: f64 },
}

impl Convert<core::Variation> for Variation {
    fn convert(self) -> core::Variation {
        match self {
            Self::Terms { provider, rate, floor } => core::Variation::Terms { provider, rate, floor },
            Self::Concession { provider, rate, floor } => core::Variation::Concession { provider, rate, floor },
            Self::BanProvider { provider } => core::Variation::BanProvider { provider },
            Self::BanEdge { edge } => core::Variation::BanEdge { edge },
            Self::Deadline { task, limit } => core::Variation::Deadline { task, limit },
            Self::Capacity { edge, limit } => core::Variation::Capacity { edge, limit },
            Self::Price { edge, factor } => core::Variation::Price { edge, factor },
        }
    }
}

impl InstanceFile {
    pub fn varied(&self, variations: &[Variation]) -> Result<Self> {
        self.core().varied(&copy_all(variations)).convert()
    }
}

pub fn vary(document: &Document, variations: &[Variation]) -> Result<Document> {
    document.file().varied(variations)?.try_into()
}

pub struct Planner(core::Planner);

impl Planner {
    pub fn of(document: InstanceFile, seconds: f64) -> Self {
        Self(core::Planner::new(document.convert(), seconds))
    }

    pub fn new(document: Document, seconds: f64) -> Self {
        Self::of(document.into(), seconds)
    }

    pub fn stopping_when(self, stop: fn() -> bool) -> Self {
        Self(self.0.stopping_when(stop))
    }

    pub fn leaving_out(self) -> Self {
        Self(self.0.leaving_out())
    }

    pub fn remember(&mut self, plan: Plan) {
        self.0.remember(plan.convert());
    }

    pub fn start_from(&mut self, usual: Option<Plan>) {
        self.0.start_from(usual.convert());
    }

    pub fn solve(&mut self, variations: &[Variation]) -> Result<Appraisal> {
        self.0.solve(&copy_all(variations)).convert()
    }

    pub fn left_out(&self, variations: &[Variation], bill: &Bill) -> Result<Vec<LeftOut>> {
        self.0.left_out(&copy_all(variations), &copy(bill)).convert()
    }

    pub fn bill(&mut self, variations: &[Variation], plan: &Plan) -> Result<Option<Bill>> {
        self.0.bill(&copy_all(variations), &copy(plan)).convert()
    }

    pub fn changes(&mut self, variations: &[Variation], before: &Bill, after: &Bill) -> Result<Vec<Consolidation>> {
        self.0.changes(&copy_all(variations), &copy(before), &copy(after)).convert()
    }

    pub fn difference(&mut self, before: &[Variation], after: &[Variation]) -> Result<Option<Difference>> {
        self.0.difference(&copy_all(before), &copy_all(after)).convert()
    }

    pub fn savings(&mut self, variations: &[Variation]) -> Result<Savings> {
        self.0.savings(&copy_all(variations)).convert()
    }

    pub fn saved(&mut self, variations: &[Variation]) -> Result<Option<Difference>> {
        self.0.saved(&copy_all(variations)).convert()
    }

    pub fn levers(&mut self, base: &[Variation], mut progress: impl FnMut(&[Lever], usize)) -> Result<Vec<Lever>> {
        self.0.bargains(&copy_all(base), |so_far, all| progress(&copy_all(so_far), all)).convert()
    }

    pub fn bargains(
        &mut self,
        base: &[Variation],
        mut progress: impl FnMut(&[Bargain], usize),
    ) -> Result<Vec<Bargain>> {
        self.0.bargains(&copy_all(base), |so_far, all| progress(&copy_all(so_far), all)).convert()
    }

    pub fn entry_price(&mut self, base: &[Variation], edge: &str) -> Result<EntryPrice> {
        self.0.entry_price(&copy_all(base), edge).convert()
    }

    pub fn sweep(
        &mut self,
        base: &[Variation],
        provider: Option<&str>,
        rates: &[f64],
        mut progress: impl FnMut(&Sweep),
    ) -> Result<Sweep> {
        self.0.sweep(&copy_all(base), provider, rates, |so_far| progress(&copy(so_far))).convert()
    }

    pub fn cost_at(&mut self, base: &[Variation], provider: Option<&str>, discount: Discount) -> Result<Point> {
        self.0.cost_at(&copy_all(base), provider, discount.convert()).convert()
    }
}
