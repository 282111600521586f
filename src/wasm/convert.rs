//! Values and errors across the boundary.

use crate::core::format::json;
use crate::core::limits;
use crate::core::model::{Instance, InstanceFile};
use crate::core::solve::{Network, Options, Settings, Solver};
use crate::core::text::{Text, fault, quoted, text};
use crate::{Error, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::sync::Arc;
use wasm_bindgen::prelude::*;

/// A value for JavaScript, or what is thrown there.
pub type Thrown<T = JsValue> = std::result::Result<T, JsValue>;

// Any value, under the name of the type that TypeScript is told. Each is checked when it is read.
#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "InstanceFile | string")]
    pub type GivenInstance;
    #[wasm_bindgen(typescript_type = "Options")]
    pub type GivenOptions;
    #[wasm_bindgen(typescript_type = "Bill")]
    pub type GivenBill;
    #[wasm_bindgen(typescript_type = "Plan")]
    pub type GivenPlan;
    #[wasm_bindgen(typescript_type = "Layer")]
    pub type GivenLayer;
    #[wasm_bindgen(typescript_type = "InstanceFile | string | undefined")]
    pub type MaybeInstance;
}

/// An `Error` whose message lists the problems, and whose `problems` holds them as data.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let thrown = js_sys::Error::new(&error.to_string());
        // Setting a property of a fresh Error cannot fail.
        let _ = js_sys::Reflect::set(&thrown, &"problems".into(), &to_js(&error.problems));
        thrown.into()
    }
}

/// A plain object, with `undefined` for what is absent.
pub fn to_js(value: &impl Serialize) -> JsValue {
    serde_wasm_bindgen::to_value(value).expect("every count fits a JavaScript number")
}

/// A plain object, with `null` for what is absent, just as the command line prints it.
pub fn to_json_like(value: &impl Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).expect("every count fits a JavaScript number")
}

/// Goes through JSON text, which keeps a task called `__proto__` as an ordinary key.
pub fn document_to_js(document: &InstanceFile) -> JsValue {
    js_sys::JSON::parse(&document.to_json()).expect("the writer writes JSON")
}

pub fn from_js<T: DeserializeOwned>(value: impl Into<JsValue>) -> Result<T> {
    serde_wasm_bindgen::from_value(value.into()).map_err(|error| unreadable(&error.to_string()))
}

/// An instance from an object, JSON text, or the bytes of a file.
pub fn document(value: &JsValue) -> Result<InstanceFile> {
    if let Some(bytes) = bytes(value) {
        limits::check_file_size(bytes.length().into())?;
        InstanceFile::from_json(&bytes.to_vec())
    } else if let Some(text) = value.dyn_ref::<js_sys::JsString>() {
        limits::check_file_size(text.length().into())?;
        json::parse(&String::from(text))
    } else {
        // The text is our own, so its line numbers would mean nothing to the caller.
        json::parse(&stringify(value)?).map_err(Error::without_lines)
    }
}

pub fn network(value: &JsValue) -> Result<Arc<Network>> {
    Ok(Network::new(Instance::new(document(value)?)?))
}

pub fn options(value: Option<&JsValue>) -> Result<Options> {
    let Some(value) = value.filter(|value| !value.is_null_or_undefined()) else { return Ok(Options::default()) };
    // JSON has no form for a function or a symbol, so without this warning one would vanish in silence.
    for entry in value.dyn_ref().map(js_sys::Object::entries).unwrap_or_default() {
        let entry = js_sys::Array::from(&entry);
        if entry.get(1).is_function() || entry.get(1).is_symbol() {
            let name = quoted(&entry.get(0).as_string().unwrap_or_default());
            let remedy = "An option is a number, a switch or text. To watch a run, call step() in a loop; to change its rule, give weight, lay or update as a formula.";
            web_sys::console::warn_1(&format!("Antlane ignores the option {name}. {remedy}").into());
        }
    }

    Options::from_json(&serde_json::from_str(&stringify(value)?).map_err(|error| unreadable(&error.to_string()))?)
}

pub fn solver(instance: &JsValue, given: Option<&JsValue>) -> Result<Solver> {
    let (options, network) = (options(given)?, network(instance)?);
    let settings = options.settings_for(&network)?;
    Solver::new(network, settings)
}

/// For an instance that may be half-built. There is then nothing to fit to, and the defaults stand in.
pub fn settings(given: &JsValue, document: &InstanceFile) -> Result<Settings> {
    Ok(each_settings(std::slice::from_ref(given), document)?.remove(0))
}

pub fn each_settings(list: &[JsValue], document: &InstanceFile) -> Result<Vec<Settings>> {
    let network = Instance::new(document.clone()).ok().map(Network::new);
    list.iter().map(|given| options(Some(given))?.resolved(network.as_deref())).collect()
}

fn bytes(value: &JsValue) -> Option<js_sys::Uint8Array> {
    let from_buffer = || value.is_instance_of::<js_sys::ArrayBuffer>().then(|| js_sys::Uint8Array::new(value));
    value.dyn_ref().cloned().or_else(from_buffer)
}

/// `JSON.stringify` writes NaN and Infinity as null, which would silently mean "does not carry". Here they become
/// text, which the readers refuse by name.
fn stringify(value: &JsValue) -> Result<String> {
    let text = |outcome: std::result::Result<js_sys::JsString, JsValue>| outcome.ok().and_then(|text| text.as_string());
    if let Some(plain) = text(js_sys::JSON::stringify(value)).filter(|plain| !plain.contains("null")) {
        return Ok(plain);
    }
    let replacer = Closure::<dyn Fn(JsValue, JsValue) -> JsValue>::new(|_key, value: JsValue| match value.as_f64() {
        Some(number) if !number.is_finite() => number.to_string().replace("inf", "Infinity").into(),
        None if value.is_bigint() => i64::try_from(value).map_or(f64::MAX, |number| number as f64).into(),
        _ => value,
    });
    text(js_sys::JSON::stringify_with_replacer(value, replacer.as_ref()))
        .ok_or_else(|| unreadable("it has no JSON form"))
}

fn unreadable(detail: &str) -> Error {
    Error::of(fault!(
        "The argument cannot be read: {detail}.", "无法读取参数：{detail}。";
        "Pass plain data of the documented shape.", "请传入符合文档说明的普通数据。"
    ))
}
