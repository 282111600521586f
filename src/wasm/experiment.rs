use super::convert::{self, GivenInstance, GivenOptions, Thrown};
use crate::core::solve::Network;
use crate::core::solve::formula::{Formula, NAMES};
use crate::core::study::{self, Sample, Summary, Trial, records, tuning};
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

    /// The settings that these options come to. With `evaluations`, they price at most so many plans.
    #[wasm_bindgen(unchecked_return_type = "Settings")]
    pub fn settings(&self, options: &GivenOptions, evaluations: Option<u32>) -> Thrown {
        let options = convert::options(Some(options))?;
        Ok(convert::to_js(
            &evaluations
                .map_or_else(|| options.settings_for(&self.0), |most| options.settings_within(&self.0, most))?,
        ))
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

#[wasm_bindgen(typescript_custom_section)]
const RECORDS: &str = "/** A row of titles, and rows of figures. */
export type Records = (string | number | boolean | undefined)[][];";

/// The rows that `antlane compare --runs-csv` writes.
#[wasm_bindgen(js_name = runsTable, unchecked_return_type = "Records")]
pub fn runs_table(
    instance: &str,
    #[wasm_bindgen(unchecked_param_type = "[name: string, settings: Options, trials: Trial[]][]")] contenders: Vec<
        JsValue,
    >,
    optimum: Option<f64>,
) -> Thrown {
    let mut rows = vec![records::run_titles()];
    for contender in contenders {
        let part = |place| js_sys::Reflect::get_u32(&contender, place);
        let (name, settings) =
            (part(0)?.as_string().unwrap_or_default(), convert::options(Some(&part(1)?))?.settings()?);
        let trials: Vec<Trial> = convert::from_js(part(2)?)?;
        rows.extend(trials.iter().map(|trial| records::run_record(instance, &name, &settings, trial, optimum)));
    }
    Ok(convert::to_js(&rows))
}

/// Compares each pair of contenders.
#[wasm_bindgen(unchecked_return_type = "Comparison[]")]
pub fn verdicts(#[wasm_bindgen(unchecked_param_type = "ContenderCosts[]")] samples: JsValue) -> Thrown {
    Ok(convert::to_js(&study::verdicts(&convert::from_js::<Vec<Sample>>(samples)?)))
}

/// The settings that tuning tries, and how many runs each gets.
#[wasm_bindgen(js_name = tuningCandidates, unchecked_return_type = "[Settings[], runs: number]")]
pub fn tuning_candidates(given: &GivenOptions, count: u32, fixed: Vec<String>) -> Thrown {
    let candidates = tuning::candidates(&convert::options(Some(given))?.settings()?, count.min(1000), &fixed);
    Ok(convert::to_js(&(candidates, tuning::TUNING_RUNS)))
}

/// The best of those candidates, given each one's trials.
#[wasm_bindgen(unchecked_return_type = "Settings")]
pub fn tuned(
    given: &GivenOptions,
    fixed: Vec<String>,
    #[wasm_bindgen(unchecked_param_type = "Trial[][]")] trials: JsValue,
) -> Thrown {
    let (given, trials): (_, Vec<Vec<Trial>>) = (convert::options(Some(given))?.settings()?, convert::from_js(trials)?);
    let tried: Vec<_> = tuning::candidates(&given, trials.len() as u32, &fixed).into_iter().zip(trials).collect();
    Ok(convert::to_js(&tuning::tuned(&given, &tried)))
}

/// What is wrong with one of a colony's formulas, if anything is.
#[wasm_bindgen(js_name = checkFormula, unchecked_return_type = "FormulaMistake | undefined")]
pub fn check_formula(#[wasm_bindgen(unchecked_param_type = "FormulaPart")] part: JsValue, text: &str) -> Thrown {
    Ok(convert::to_js(&Formula::parse(convert::from_js(part)?, text).err()))
}

#[wasm_bindgen(js_name = describeFormulaNames, unchecked_return_type = "FormulaName[]")]
pub fn describe_formula_names() -> JsValue {
    convert::to_js(&&NAMES[..])
}
