use super::convert;
use crate::format::link::{self, Change, SharedRun};
use crate::model::Document;
use js_sys::Array;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const LINK_CHANGE: &str =
    "/** A change in mid-run, made after an iteration. Without an instance, that stays as it is. */
export type LinkChange = [iteration: number, settings: Settings, instance?: InstanceFile];";

/// The payload of a share link.
#[wasm_bindgen(js_name = writeLink)]
pub fn write_link(
    #[wasm_bindgen(unchecked_param_type = "InstanceFile | string")] instance: &JsValue,
    #[wasm_bindgen(unchecked_param_type = "Options")] options: &JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "LinkChange[]")] changes: Option<Vec<JsValue>>,
) -> Result<String, JsValue> {
    let document = convert::document(instance)?;
    let mut run = SharedRun { settings: convert::settings(options, &document)?, document, changes: Vec::new() };
    for change in changes.unwrap_or_default() {
        let latest = run.changes.iter().rev().find_map(|earlier| earlier.document.as_ref());
        run.changes.push(change_from_js(&change, latest.unwrap_or(&run.document))?);
    }
    Ok(link::write(&run))
}

#[wasm_bindgen(js_name = readLink, unchecked_return_type = "[InstanceFile, Settings, LinkChange[]]")]
pub fn read_link(payload: &str) -> Result<Array, JsValue> {
    let SharedRun { document, settings, changes } = link::read(payload)?;
    let changes: Array = changes.iter().map(change_to_js).collect();
    Ok(Array::of3(&convert::document_to_js(&document), &convert::to_js(&settings), &changes))
}

fn change_from_js(change: &JsValue, latest: &Document) -> Result<Change, JsValue> {
    let part = |place| js_sys::Reflect::get_u32(change, place);
    let instance = part(2)?;
    let document = (!instance.is_undefined()).then(|| convert::document(&instance)).transpose()?;
    let settings = convert::settings(&part(1)?, document.as_ref().unwrap_or(latest))?;
    Ok(Change { iteration: convert::from_js(part(0)?)?, settings, document })
}

fn change_to_js(Change { iteration, settings, document }: &Change) -> Array {
    let instance = document.as_ref().map_or(JsValue::UNDEFINED, convert::document_to_js);
    Array::of3(&JsValue::from(*iteration), &convert::to_js(settings), &instance)
}
