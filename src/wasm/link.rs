use super::convert::{self, GivenInstance, GivenOptions, Thrown};
use crate::core::format::link::{self, ShareLink};
use js_sys::Array;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const LINK_CHANGE: &str =
    "/** A change in mid-run, made after an iteration. If it has no instance, the instance stays as it is. */
export type LinkChange = [iteration: number, settings: Settings, instance?: InstanceFile];";

/// The payload of a share link.
#[wasm_bindgen(js_name = writeLink)]
pub fn write_link(
    instance: &GivenInstance,
    options: &GivenOptions,
    #[wasm_bindgen(unchecked_optional_param_type = "LinkChange[]")] changes: Option<Vec<JsValue>>,
) -> Thrown<String> {
    let file = convert::document(instance)?;
    let settings = convert::settings(options, &file)?;
    let mut link = ShareLink::new(file, settings);
    for change in changes.unwrap_or_default() {
        let part = |place| js_sys::Reflect::get_u32(&change, place);
        let file = Some(part(2)?)
            .filter(|instance| !instance.is_undefined())
            .map(|instance| convert::document(&instance))
            .transpose()?;
        let latest =
            file.as_ref().or(link.changes.iter().rev().find_map(|earlier| earlier.2.as_ref())).unwrap_or(&link.file);
        let settings = convert::settings(&part(1)?, latest)?;
        link.changes.push((convert::from_js(part(0)?)?, settings, file));
    }
    Ok(link.to_payload())
}

#[wasm_bindgen(js_name = readLink, unchecked_return_type = "[instance: InstanceFile, settings: Settings, changes: LinkChange[], isMigrated: boolean]")]
pub fn read_link(payload: &str) -> Thrown<Array> {
    let ShareLink { file, settings, changes, is_migrated } = ShareLink::from_payload(payload)?;
    let changes = changes.iter().map(|(iteration, settings, file)| {
        Array::of3(
            &JsValue::from(*iteration),
            &convert::to_js(settings),
            &file.as_ref().map_or(JsValue::UNDEFINED, convert::document_to_js),
        )
    });
    Ok(Array::of4(
        &convert::document_to_js(&file),
        &convert::to_js(&settings),
        &changes.collect::<Array>(),
        &is_migrated.into(),
    ))
}

/// Gives options that were stored before colonies had parts the meaning that they had then.
#[wasm_bindgen(js_name = migrateOptions, unchecked_return_type = "Options")]
pub fn migrate_options(options: &GivenOptions) -> Thrown {
    Ok(convert::to_json_like(&convert::options(Some(options))?.migrated().given()))
}

/// Compresses any text, such as a lesson, into a link's payload.
#[wasm_bindgen(js_name = packLink)]
pub fn pack_link(version: usize, text: &str) -> String {
    link::pack(version, text)
}

/// Refuses a version above `newest`.
#[wasm_bindgen(js_name = unpackLink)]
pub fn unpack_link(payload: &str, newest: usize) -> Thrown<String> {
    Ok(String::from_utf8_lossy(&link::unpack(payload, newest)?).into_owned())
}
