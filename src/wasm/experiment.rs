use super::convert::{self, GivenInstance, GivenOptions, Thrown};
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
    pub fn new(instance: &GivenInstance) -> Thrown<Experiment> {
        Ok(Self(convert::network(instance)?))
    }

    /// A whole run, with `run` added to the seed.
    #[wasm_bindgen(unchecked_return_type = "Trial")]
    pub fn trial(&self, options: &GivenOptions, run: u32) -> Thrown {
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
) -> Thrown {
    let trials: Vec<Trial> = convert::from_js(trials)?;
    Ok(convert::to_js(&Summary::new(convert::from_js(algorithm)?, &trials, optimum)))
}
