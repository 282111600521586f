use super::convert;
use crate::core::solve::Network;
use crate::core::study::{Summary, Trial};
use std::sync::Arc;
use wasm_bindgen::prelude::*;

/// Many runs on one instance, which is read only once.
#[wasm_bindgen]
pub struct Experiment(Arc<Network>);

#[wasm_bindgen]
impl Experiment {
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "InstanceFile | string")] instance: &JsValue,
    ) -> Result<Experiment, JsValue> {
        Ok(Self(convert::network(instance)?))
    }

    /// A whole run, with `run` added to the seed.
    #[wasm_bindgen(unchecked_return_type = "Trial")]
    pub fn trial(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Options")] options: &JsValue,
        run: u32,
    ) -> Result<JsValue, JsValue> {
        Ok(convert::to_js(&Trial::run(&self.0, &convert::options(Some(options))?.settings_for(&self.0)?, run, || {
            false
        })?))
    }
}

/// One line of the paper's table.
#[wasm_bindgen(unchecked_return_type = "Summary")]
pub fn summarise(
    #[wasm_bindgen(unchecked_param_type = "Algorithm")] algorithm: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Trial[]")] trials: JsValue,
    optimum: Option<f64>,
) -> Result<JsValue, JsValue> {
    let trials: Vec<Trial> = convert::from_js(trials)?;
    Ok(convert::to_js(&Summary::new(convert::from_js(algorithm)?, &trials, optimum)))
}
