use super::convert::{self, GivenBill, GivenInstance, GivenPlan, Thrown};
use crate::core::model::Discount;
use crate::core::study::{self, Variation};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "readonly Variation[]")]
    pub type Variations;
}

impl Variations {
    fn read(self) -> crate::Result<Vec<Variation>> {
        convert::from_js(self)
    }
}

/// A planner's questions about one instance. Each call returns when it has its answer, so a page calls from a worker.
#[wasm_bindgen]
pub struct Planner(study::Planner);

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

    /// Answers all that the `discount` command and the page's Discounts tab show.
    #[wasm_bindgen(unchecked_return_type = "Findings")]
    pub fn study(&mut self, #[wasm_bindgen(unchecked_param_type = "StudyRequest")] request: JsValue) -> Thrown {
        Ok(convert::to_js(&self.0.study(&convert::from_js(request)?, &mut |_, _, _| {})?))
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
        Ok(self.0.learn(convert::from_js(plan)?, bound)?)
    }

    /// Returns the plans that have joined the pool since the last call.
    #[wasm_bindgen(js_name = takeNewPlans, unchecked_return_type = "Plan[]")]
    pub fn take_new_plans(&mut self) -> JsValue {
        convert::to_js(&self.0.take_new_plans())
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

    #[wasm_bindgen(unchecked_return_type = "Bargain[]")]
    pub fn bargains(&mut self, base: Variations) -> Thrown {
        Ok(convert::to_js(&self.0.bargains(&base.read()?, |_, _| {})?))
    }

    /// What 5% off each provider's prices would save, the most rewarding first.
    #[wasm_bindgen(js_name = priceCuts, unchecked_return_type = "PriceCut[]")]
    pub fn price_cuts(&mut self, base: Variations) -> Thrown {
        Ok(convert::to_js(&self.0.price_cuts(&base.read()?)?))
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
    pub fn sweep(&mut self, base: Variations, provider: Option<String>, rates: Vec<f64>) -> Thrown {
        Ok(convert::to_js(&self.0.sweep(&base.read()?, provider.as_deref(), &rates, |_| {})?))
    }

    #[wasm_bindgen(js_name = entryPrice, unchecked_return_type = "EntryPrice")]
    pub fn entry_price(&mut self, base: Variations, edge: &str) -> Thrown {
        Ok(convert::to_js(&self.0.entry_price(&base.read()?, edge)?))
    }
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
