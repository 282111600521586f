use super::convert::{self, GivenLayer, GivenOptions, Thrown};
use crate::core::solve::{self, Layer};
use wasm_bindgen::prelude::*;

fn warn_of_unused(options: solve::Options) {
    options.unused_words().into_iter().for_each(|words| web_sys::console::warn_1(&format!("Antlane: {words}").into()));
}

/// One run of one algorithm on one instance.
#[wasm_bindgen]
pub struct Solver(solve::Solver);

#[wasm_bindgen]
impl Solver {
    /// Takes an instance as an object, as JSON text or as a file's bytes. Throws an `Error` that names the cause if the
    /// instance or an option is bad.
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "InstanceFile | object | string | Uint8Array | ArrayBuffer")]
        instance: &JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "Options")] options: Option<JsValue>,
    ) -> Thrown<Solver> {
        let solver = convert::solver(instance, options.as_ref())?;
        warn_of_unused(convert::options(options.as_ref())?);
        Ok(Self(solver))
    }

    /// One iteration, or one bounded slice of an exact search. Does nothing once the run is done. Throws if a formula
    /// gives a figure that cannot be used; the run is then done.
    pub fn step(&mut self) -> Thrown<()> {
        self.0.step();
        Ok(self.0.check_formulas()?)
    }

    #[wasm_bindgen(getter)]
    pub fn done(&self) -> bool {
        self.0.done()
    }

    /// Steps taken.
    #[wasm_bindgen(getter)]
    pub fn iteration(&self) -> u32 {
        self.0.iteration()
    }

    /// The seed given, or the one that was drawn.
    #[wasm_bindgen(getter)]
    pub fn seed(&self) -> f64 {
        self.0.settings().seed as f64
    }

    /// The result so far.
    #[wasm_bindgen(unchecked_return_type = "Outcome")]
    pub fn result(&self) -> JsValue {
        convert::to_json_like(&self.0.outcome())
    }

    /// Steps for up to `seconds`, and says where the search stands, with its best plan itemised.
    #[wasm_bindgen(unchecked_return_type = "Appraisal")]
    pub fn appraise(&mut self, seconds: f64) -> JsValue {
        let until = self.0.seconds() + seconds;
        while !self.0.done() && self.0.seconds() < until {
            self.0.step();
        }
        convert::to_js(&crate::core::study::Appraisal::of(&self.0))
    }

    /// Changes the given options in mid-run. More `iterations` or a longer `time_limit` continues a run that is done.
    pub fn set(&mut self, options: &GivenOptions) -> Thrown<()> {
        let options = convert::options(Some(options))?;
        let settings = options.applied_to(self.0.settings(), Some(self.0.network()))?;
        warn_of_unused(solve::Options {
            algorithm: Some(settings.algorithm),
            colony: settings.colony,
            weight: settings.weight.clone(),
            ..options
        });
        Ok(self.0.retune(settings)?)
    }

    /// One figure per arc, for the task with this index or for all. Arc `2 * i` is edge `i` and `2 * i + 1` its way
    /// back; NaN marks an arc that may not be used. Pheromone comes as its natural logarithm.
    pub fn layer(&self, layer: &GivenLayer, task: Option<usize>) -> Thrown<Option<Vec<f64>>> {
        Ok(self.0.layer(convert::from_js::<Layer>(layer)?, task))
    }
}
