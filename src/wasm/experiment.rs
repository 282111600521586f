use super::convert::{self, GivenInstance, GivenOptions, Thrown};
use crate::core::solve::Network;
use crate::core::solve::formula::{Formula, NAMES};
use crate::core::study::standings::{self, Standing};
use crate::core::study::{self, Entrant, ExperimentDesign, Sample, Summary, Trial, records};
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

    /// Returns each entrant of the design, with the candidates that `tuned` chooses among.
    #[wasm_bindgen(unchecked_return_type = "[entrant: Entrant, candidates: Entrant[]][]")]
    pub fn enter(&self, #[wasm_bindgen(unchecked_param_type = "ExperimentDesign")] design: JsValue) -> Thrown {
        Ok(convert::to_js(&convert::from_js::<ExperimentDesign>(design)?.enter(&self.0)?))
    }

    /// Makes a whole run, with `run` added to the seed.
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

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "Entrant[]")]
    pub type Entrants;
}

/// The table of a comparison for people: its titles, and each entrant's row with the summary that it shows.
#[wasm_bindgen(
    unchecked_return_type = "[titles: Text[], rows: [cells: (string | number | undefined)[], summary: Summary][]]"
)]
pub fn standings(entrants: Entrants, optimum: Option<f64>) -> Thrown {
    let rows = standings_of("", entrants, optimum)?.into_iter().map(|row| (row.cells(), row.summary));
    Ok(convert::to_js(&(standings::titles(), rows.collect::<Vec<_>>())))
}

fn standings_of(instance: &str, entrants: Entrants, optimum: Option<f64>) -> crate::Result<Vec<Standing>> {
    Ok(convert::from_js::<Vec<Entrant>>(entrants)?.iter().map(|one| Standing::new(instance, one, optimum)).collect())
}

/// The rows that `antlane compare --csv` writes.
#[wasm_bindgen(js_name = standingsTable, unchecked_return_type = "Records")]
pub fn standings_table(instance: &str, entrants: Entrants, optimum: Option<f64>) -> Thrown {
    Ok(convert::to_js(&standings::records(&standings_of(instance, entrants, optimum)?)))
}

/// The rows that `antlane compare --runs-csv` writes.
#[wasm_bindgen(js_name = runsTable, unchecked_return_type = "Records")]
pub fn runs_table(instance: &str, entrants: Entrants, optimum: Option<f64>) -> Thrown {
    let entrants: Vec<Entrant> = convert::from_js(entrants)?;
    let rows = entrants.iter().flat_map(|entrant| records::run_records(instance, entrant, optimum));
    Ok(convert::to_js(&[records::run_titles()].into_iter().chain(rows).collect::<Vec<_>>()))
}

/// Compares each pair of contenders.
#[wasm_bindgen(unchecked_return_type = "Verdict[]")]
pub fn verdicts(#[wasm_bindgen(unchecked_param_type = "ContenderCosts[]")] samples: JsValue) -> Thrown {
    Ok(convert::to_js(&study::verdicts(&convert::from_js::<Vec<Sample>>(samples)?)))
}

/// Returns the entrant with the settings of its best candidate. The candidates must have been run.
#[wasm_bindgen(unchecked_return_type = "Entrant")]
pub fn tuned(#[wasm_bindgen(unchecked_param_type = "Entrant")] entrant: JsValue, candidates: Entrants) -> Thrown {
    let mut entrant: Entrant = convert::from_js(entrant)?;
    entrant.tune(&convert::from_js::<Vec<_>>(candidates)?);
    Ok(convert::to_js(&entrant))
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
