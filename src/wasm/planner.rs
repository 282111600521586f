use super::convert::{self, GivenBill, GivenInstance, GivenPlan, Thrown};
use crate::core::model::{Bill, Departure, Discount, Story};
use crate::core::study::{self, Variation};
use js_sys::Function;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = "export type Variations = readonly Variation[];";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "Variations")]
    pub type Variations;
}

impl Variations {
    pub(crate) fn read(self) -> crate::Result<Vec<Variation>> {
        convert::from_js(self)
    }
}

/// A planner's questions about one instance. Each call returns when it has its answer, so a page calls from a worker.
#[wasm_bindgen]
pub struct Planner(pub(crate) study::Planner);

#[wasm_bindgen]
impl Planner {
    /// Each search may take `seconds`. With `leaveOut`, answers do without the tasks that cannot be carried.
    #[wasm_bindgen(constructor)]
    pub fn new(
        instance: &GivenInstance,
        seconds: f64,
        #[wasm_bindgen(js_name = leaveOut)] leave_out: Option<bool>,
    ) -> Thrown<Planner> {
        let planner = study::Planner::new(convert::document(instance)?, seconds);
        Ok(Self(if leave_out == Some(true) { planner.leaving_out() } else { planner }))
    }

    /// The tasks that a bill found under these changes does without, each with its reason.
    #[wasm_bindgen(js_name = leftOut, unchecked_return_type = "LeftOut[]")]
    pub fn left_out(&self, variations: Variations, bill: &GivenBill) -> Thrown {
        Ok(convert::to_js(&self.0.left_out(&variations.read()?, &convert::from_js(bill)?)?))
    }

    /// Offers a plan for later searches to start from.
    pub fn remember(&mut self, bill: &GivenBill) -> Thrown<()> {
        self.0.remember(convert::from_js::<Bill>(bill)?.plan());
        Ok(())
    }

    /// From now on every study answers from the plans found so far, at once, and `refine` does the searching: each
    /// question for up to `seconds`. Call it again before each round of questions.
    pub fn glance(&mut self, seconds: f64) {
        self.0.glance(seconds);
    }

    /// Searches for about so long. Returns how many of the questions since `glance` are done, and how many there are.
    #[wasm_bindgen(unchecked_return_type = "[done: number, total: number]")]
    pub fn refine(&mut self, seconds: f64) -> Thrown {
        Ok(convert::to_js(&self.0.refine(seconds)?))
    }

    /// Takes in a plan, and any bound that a search of the instance as it stands has proven.
    pub fn learn(&mut self, plan: &GivenPlan, bound: Option<f64>) -> Thrown<()> {
        let plan = convert::from_js(plan)?;
        match bound {
            Some(_) => self.0.learn(plan, bound)?,
            None => self.0.remember(plan),
        }
        Ok(())
    }

    /// The plans found since there were `count`, and how many there have been now.
    #[wasm_bindgen(js_name = plansSince, unchecked_return_type = "[plans: Plan[], count: number]")]
    pub fn plans_since(&self, count: usize) -> JsValue {
        convert::to_js(&self.0.plans_since(count))
    }

    /// The plan in use today, from which the best is to differ as little as it can.
    #[wasm_bindgen(js_name = startFrom)]
    pub fn start_from(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Plan | undefined")] plan: JsValue,
    ) -> Thrown<()> {
        self.0.start_from(convert::from_js(plan)?);
        Ok(())
    }

    /// Any plan's bill under these changes, whatever rules it breaks. Nothing if a leg has no price.
    #[wasm_bindgen(unchecked_return_type = "Bill | undefined")]
    pub fn bill(&mut self, variations: Variations, plan: &GivenPlan) -> Thrown {
        Ok(convert::to_js(&self.0.bill(&variations.read()?, &convert::from_js(plan)?)?))
    }

    /// A plan by its edges, on the departures that leave at these times, by task and leg, or next after them.
    #[wasm_bindgen(unchecked_return_type = "Plan")]
    pub fn departing(
        &mut self,
        plan: &GivenPlan,
        #[wasm_bindgen(unchecked_param_type = "number[][]")] departs: JsValue,
    ) -> Thrown {
        Ok(convert::to_js(&self.0.departing(convert::from_js(plan)?, &convert::from_js::<Vec<Vec<f64>>>(departs)?)?))
    }

    #[wasm_bindgen(unchecked_return_type = "Consolidation[]")]
    pub fn changes(&mut self, variations: Variations, before: &GivenBill, after: &GivenBill) -> Thrown {
        Ok(convert::to_js(&self.0.changes(
            &variations.read()?,
            &convert::from_js(before)?,
            &convert::from_js(after)?,
        )?))
    }

    #[wasm_bindgen(unchecked_return_type = "Difference | undefined")]
    pub fn difference(&mut self, before: Variations, after: Variations) -> Thrown {
        Ok(convert::to_js(&self.0.difference(&before.read()?, &after.read()?)?))
    }

    #[wasm_bindgen(unchecked_return_type = "Difference | undefined")]
    pub fn saved(&mut self, variations: Variations) -> Thrown {
        Ok(convert::to_js(&self.0.saved(&variations.read()?)?))
    }

    #[wasm_bindgen(unchecked_return_type = "Bargain[]")]
    pub fn bargains(&mut self, base: Variations) -> Thrown {
        Ok(convert::to_js(&self.0.bargains(&base.read()?, |_, _| {})?))
    }

    /// What 5% off each provider's prices would save, the most rewarding first.
    #[wasm_bindgen(js_name = priceCuts, unchecked_return_type = "PriceCut[]")]
    pub fn price_cuts(&mut self, base: Variations) -> Thrown {
        Ok(convert::to_js(&self.0.price_cuts(&base.read()?)?))
    }

    /// Both bills again, with only the tasks that both carry.
    #[wasm_bindgen(js_name = inCommon, unchecked_return_type = "[Bill, Bill] | undefined")]
    pub fn in_common(&mut self, variations: Variations, one: &GivenBill, other: &GivenBill) -> Thrown {
        Ok(convert::to_js(
            &self.0.in_common(&variations.read()?, [&convert::from_js(one)?, &convert::from_js(other)?])?,
        ))
    }

    /// Each task's way with the provider that it says carries it today.
    #[wasm_bindgen(js_name = todaysRoutes, unchecked_return_type = "Plan")]
    pub fn todays_routes(&mut self) -> Thrown {
        Ok(convert::to_js(&self.0.todays_routes()?))
    }

    /// A bill as a planner reads it. `alone` is the best plan at list prices.
    #[wasm_bindgen(unchecked_return_type = "{ bill: Bill; story?: Story; departures: Departure[] }")]
    pub fn present(&self, bill: &GivenBill, alone: &GivenBill, by_weight: bool) -> Thrown {
        #[derive(serde::Serialize)]
        struct Presented {
            story: Option<Story>,
            departures: Vec<Departure>,
            bill: Bill,
        }
        let (file, bill) = (self.0.file(), convert::from_js::<Bill>(bill)?);
        let bill = if by_weight { bill.split_by_weight(file) } else { bill };
        Ok(convert::to_js(&Presented {
            story: Story::new(file, &bill, &convert::from_js(alone)?),
            departures: bill.departures(file),
            bill,
        }))
    }

    /// In words: the terms in force under these changes, and the changes that are not of discounts.
    #[wasm_bindgen(unchecked_return_type = "[terms: Text[], changes: Text[]]")]
    pub fn words(&self, variations: Variations) -> Thrown {
        let changes = variations.read()?;
        let file = self.0.file().varied(&changes)?;
        Ok(convert::to_js(&(
            file.terms_words(&changes),
            changes.iter().filter_map(|change| change.words(&file)).collect::<Vec<_>>(),
        )))
    }

    #[wasm_bindgen(unchecked_return_type = "Appraisal")]
    pub fn solve(&mut self, variations: Variations) -> Thrown {
        Ok(convert::to_js(&self.0.solve(&variations.read()?)?))
    }

    #[wasm_bindgen(unchecked_return_type = "Savings")]
    pub fn savings(&mut self, variations: Variations) -> Thrown {
        Ok(convert::to_js(&self.0.savings(&variations.read()?)?))
    }

    #[wasm_bindgen(unchecked_return_type = "Sweep")]
    pub fn sweep(
        &mut self,
        base: Variations,
        provider: Option<String>,
        rates: Vec<f64>,
        #[wasm_bindgen(unchecked_optional_param_type = "(soFar: Sweep) => void")] progress: Option<Function>,
    ) -> Thrown {
        let sweep = self.0.sweep(&base.read()?, provider.as_deref(), &rates, |so_far| tell(&progress, so_far, 0))?;
        Ok(convert::to_js(&sweep))
    }

    #[wasm_bindgen(js_name = costAt, unchecked_return_type = "SweepPoint")]
    pub fn cost_at(&mut self, base: Variations, provider: Option<String>, rate: f64, floor: f64) -> Thrown {
        Ok(convert::to_js(&self.0.cost_at(&base.read()?, provider.as_deref(), Discount { rate, floor })?))
    }

    #[wasm_bindgen(js_name = entryPrice, unchecked_return_type = "EntryPrice")]
    pub fn entry_price(&mut self, base: Variations, edge: &str) -> Thrown {
        Ok(convert::to_js(&self.0.entry_price(&base.read()?, edge)?))
    }
}

/// A listener's own error is not the study's.
pub fn tell(listener: &Option<Function>, so_far: &impl serde::Serialize, total: usize) {
    if let Some(listener) = listener {
        let _ = listener.call2(&JsValue::NULL, &convert::to_js(so_far), &total.into());
    }
}

/// A message with loads, lanes, carriers and places for the model's words.
#[wasm_bindgen(js_name = forPlanners, unchecked_return_type = "Text")]
pub fn for_planners(#[wasm_bindgen(unchecked_param_type = "Text")] words: JsValue) -> Thrown {
    Ok(convert::to_js(&convert::from_js::<crate::Text>(words)?.for_planners()))
}

/// The instance with these changes made.
#[wasm_bindgen(unchecked_return_type = "InstanceFile")]
pub fn vary(instance: &GivenInstance, variations: Variations) -> Thrown {
    Ok(convert::document_to_js(&convert::document(instance)?.varied(&variations.read()?)?))
}

/// The share of its list price that each task pays on an edge with 1, 2, … `tasks` tasks.
#[wasm_bindgen(js_name = priceShares)]
pub fn price_shares(rate: f64, floor: f64, tasks: u8) -> Vec<f64> {
    (1..=tasks).map(|count| Discount { rate, floor }.factor(count.into())).collect()
}
