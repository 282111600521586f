//! The second wasm module, `antlane/tables`. It is apart so that a page loads it only when it is needed.

use super::convert::{self, GivenInstance, Thrown};
use crate::core::format::tables::{self, Cell, Grid, Source};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = "
export type Cell = string | number | null | undefined;
export type Grid = [name: string, rows: Cell[][]];";

/// Reads workbooks or CSV files. `instance` is the text of an instance file, if there are no problems.
/// `recipe` is that of an earlier reading. `locale_decimal` is the decimal mark of the user's language, and `answers` are flags of `antlane import` with their values.
#[wasm_bindgen(js_name = importTables, unchecked_return_type = "ImportReading & { instance?: string }")]
pub fn import_tables(
    names: Vec<String>,
    contents: Vec<js_sys::Uint8Array>,
    #[wasm_bindgen(unchecked_optional_param_type = "Recipe")] recipe: Option<JsValue>,
    #[wasm_bindgen(unchecked_optional_param_type = "DecimalMark")] locale_decimal: Option<JsValue>,
    #[wasm_bindgen(unchecked_optional_param_type = "[flag: string, value: string][]")] answers: Option<JsValue>,
) -> Thrown {
    contents.iter().try_for_each(|bytes| crate::core::limits::check_file_size(bytes.length().into()))?;
    let contents: Vec<_> = contents.iter().map(js_sys::Uint8Array::to_vec).collect();
    let sources: Vec<_> = names.iter().zip(&contents).map(|(name, bytes)| Source { name, bytes }).collect();
    let mut given =
        recipe.map(convert::from_js::<tables::Recipe>).transpose()?.unwrap_or_default().answers(&sources)?;
    given.locale_decimal = locale_decimal.map(convert::from_js).transpose()?;
    for (flag, value) in answers.map(convert::from_js::<Vec<(String, String)>>).transpose()?.unwrap_or_default() {
        given.give(&flag, &value)?;
    }
    let reading = tables::import(&sources, &given).finish(&sources, &given, false);
    let found = convert::to_js(&reading);
    js_sys::Reflect::set(&found, &"instance".into(), &reading.file.map(|file| file.to_json()).into())?;
    Ok(found)
}

/// The instance as tables that `importTables` reads back.
#[wasm_bindgen(js_name = exportTables, unchecked_return_type = "Grid[]")]
pub fn export_tables(instance: &GivenInstance) -> Thrown {
    Ok(convert::to_js(&tables::export(&convert::document(instance)?)))
}

#[wasm_bindgen(js_name = writeXlsx)]
pub fn write_xlsx(#[wasm_bindgen(unchecked_param_type = "Grid[]")] grids: JsValue) -> Thrown<Vec<u8>> {
    Ok(tables::write_xlsx(&convert::from_js::<Vec<Grid>>(grids)?)?)
}

#[wasm_bindgen(js_name = writeCsv)]
pub fn write_csv(#[wasm_bindgen(unchecked_param_type = "Cell[][]")] rows: JsValue) -> Thrown<Vec<u8>> {
    Ok(tables::write_csv(&convert::from_js::<Vec<Vec<Cell>>>(rows)?))
}

/// Reads a block of cells that was copied from a spreadsheet as the fields of a table, with the checks of an import.
#[wasm_bindgen(js_name = readPaste, unchecked_return_type = "Pasted")]
pub fn read_paste(text: &str, #[wasm_bindgen(unchecked_param_type = "PasteTarget")] target: JsValue) -> Thrown {
    Ok(convert::to_js(&tables::paste::read(text, &convert::from_js(target)?)?))
}

/// Writes what `Planner.study` found as a workbook, or with `as_csv` the bill alone.
#[wasm_bindgen(js_name = writePlanReport)]
pub fn write_plan_report(
    #[wasm_bindgen(unchecked_param_type = "Findings")] findings: JsValue,
    instance: &GivenInstance,
    in_chinese: bool,
    as_csv: bool,
) -> Thrown<Vec<u8>> {
    let (findings, file) = (convert::from_js(findings)?, convert::document(instance)?);
    let report = tables::PlanReport::new(&findings, &file, in_chinese).ok_or_else(|| {
        crate::Error::of(crate::core::text::fault!(
            "The study found no plan.", "该分析没有找到方案。";
            "Write a report only where `optimised.best` is set.", "请仅在 `optimised.best` 存在时生成报告。"
        ))
    })?;
    Ok(if as_csv { tables::write_csv(&report.bill_table()) } else { report.workbook()? })
}

/// Reads the plan in use today: a carrier for each order, or a row for each leg, and any times of departure.
#[wasm_bindgen(js_name = readPlan, unchecked_return_type = "Plan & Pick<OwnPlan, 'departs'>")]
pub fn read_plan(name: &str, bytes: &[u8], instance: &GivenInstance) -> Thrown {
    let instance = crate::core::model::Instance::new(convert::document(instance)?)?;
    let own = tables::read_plan(&Source { name, bytes }, &instance)?;
    let read = convert::to_js(&own.plan);
    js_sys::Reflect::set(&read, &"departs".into(), &convert::to_js(&own.departs))?;
    Ok(read)
}
