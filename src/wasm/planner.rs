use super::convert;
use crate::model::{Bill, Discount};
use crate::study::{self, Variation};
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
    fn read(self) -> crate::Result<Vec<Variation>> {
        convert::from_js(self.into())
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
        #[wasm_bindgen(unchecked_param_type = "InstanceFile | string")] instance: &JsValue,
        seconds: f64,
        #[wasm_bindgen(js_name = leaveOut)] leave_out: Option<bool>,
    ) -> Result<Planner, JsValue> {
        let planner = study::Planner::of(convert::document(instance)?, seconds);
        Ok(Self(if leave_out == Some(true) { planner.leaving_out() } else { planner }))
    }

    /// The tasks that a bill found under these changes does without, each with its reason.
    #[wasm_bindgen(js_name = leftOut, unchecked_return_type = "LeftOut[]")]
    pub fn left_out(
        &self,
        variations: Variations,
        #[wasm_bindgen(unchecked_param_type = "Bill")] bill: JsValue,
    ) -> Result<JsValue, JsValue> {
        Ok(convert::to_js(&self.0.left_out(&variations.read()?, &convert::from_js(bill)?)?))
    }

    /// Offers a plan for later searches to start from.
    pub fn remember(&mut self, #[wasm_bindgen(unchecked_param_type = "Bill")] bill: JsValue) -> Result<(), JsValue> {
        self.0.remember(convert::from_js::<Bill>(bill)?.plan());
        Ok(())
    }

    #[wasm_bindgen(unchecked_return_type = "Appraisal")]
    pub fn solve(&mut self, variations: Variations) -> Result<JsValue, JsValue> {
        Ok(convert::to_js(&self.0.solve(&variations.read()?)?))
    }

    #[wasm_bindgen(unchecked_return_type = "Savings")]
    pub fn savings(&mut self, variations: Variations) -> Result<JsValue, JsValue> {
        Ok(convert::to_js(&self.0.savings(&variations.read()?)?))
    }

    #[wasm_bindgen(unchecked_return_type = "Sweep")]
    pub fn sweep(
        &mut self,
        base: Variations,
        provider: Option<String>,
        rates: Vec<f64>,
        #[wasm_bindgen(unchecked_optional_param_type = "(soFar: Sweep) => void")] progress: Option<Function>,
    ) -> Result<JsValue, JsValue> {
        let sweep = self.0.sweep(&base.read()?, provider.as_deref(), &rates, |so_far| tell(&progress, so_far, 0))?;
        Ok(convert::to_js(&sweep))
    }

    #[wasm_bindgen(js_name = costAt, unchecked_return_type = "SweepPoint")]
    pub fn cost_at(
        &mut self,
        base: Variations,
        provider: Option<String>,
        rate: f64,
        floor: f64,
    ) -> Result<JsValue, JsValue> {
        Ok(convert::to_js(&self.0.cost_at(&base.read()?, provider.as_deref(), Discount { rate, floor })?))
    }

    #[wasm_bindgen(unchecked_return_type = "Lever[]")]
    pub fn levers(
        &mut self,
        base: Variations,
        #[wasm_bindgen(unchecked_optional_param_type = "(soFar: Lever[], providers: number) => void")] progress: Option<
            Function,
        >,
    ) -> Result<JsValue, JsValue> {
        Ok(convert::to_js(&self.0.levers(&base.read()?, |so_far, all| tell(&progress, &so_far, all))?))
    }

    #[wasm_bindgen(js_name = entryPrice, unchecked_return_type = "EntryPrice")]
    pub fn entry_price(&mut self, base: Variations, edge: &str) -> Result<JsValue, JsValue> {
        Ok(convert::to_js(&self.0.entry_price(&base.read()?, edge)?))
    }
}

/// A listener's own error is not the study's.
fn tell(listener: &Option<Function>, so_far: &impl serde::Serialize, total: usize) {
    if let Some(listener) = listener {
        let _ = listener.call2(&JsValue::NULL, &convert::to_js(so_far), &total.into());
    }
}

/// The instance with these changes made.
#[wasm_bindgen(unchecked_return_type = "InstanceFile")]
pub fn vary(
    #[wasm_bindgen(unchecked_param_type = "InstanceFile | string")] instance: &JsValue,
    variations: Variations,
) -> Result<JsValue, JsValue> {
    Ok(convert::document_to_js(&convert::document(instance)?.varied(&variations.read()?)?))
}

/// The share of its list price that each task pays on an edge with 1, 2, … `tasks` tasks.
#[wasm_bindgen(js_name = priceShares)]
pub fn price_shares(rate: f64, floor: f64, tasks: u8) -> Vec<f64> {
    (1..=tasks).map(|count| Discount { rate, floor }.factor(count.into())).collect()
}
