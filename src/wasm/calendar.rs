//! Dates and timetables. The page calls these while it draws, so they take a start and a unit of time, not an instance.

use super::convert::{self, GivenInstance, Thrown};
use crate::core::model::calendar::{date_text, not_a_start, parse_start};
use crate::core::model::{Calendar, Timetable};
use wasm_bindgen::prelude::*;

/// The day and the clock of a time, and the text that reads back to exactly that time, if there is one.
#[wasm_bindgen(js_name = momentAt, unchecked_return_type = "[day: string, clock?: string, exact?: string] | undefined")]
pub fn moment_at(time: f64, start: &str, unit: &str) -> JsValue {
    convert::to_js(&Calendar::new(start, unit).and_then(|calendar| {
        let moment = calendar.moment(time)?;
        let exact = ((calendar.time_of(moment) - time).abs() < 1e-9).then(|| date_text(moment));
        Some((moment.date().to_string(), calendar.clock(moment.time()), exact))
    }))
}

/// The time of a moment that is written as an instance's start is. Throws if it is before the start.
#[wasm_bindgen(js_name = timeAt)]
pub fn time_at(moment: &str, start: &str, unit: &str) -> Thrown<f64> {
    let moment = parse_start(moment).ok_or_else(|| crate::Error::of(not_a_start(moment)))?;
    Ok(Calendar::required(Calendar::new(start, unit).as_ref())?.time_from_start(moment)?)
}

#[wasm_bindgen(js_name = writeTimetable, unchecked_return_type = "Text")]
pub fn write_timetable(
    #[wasm_bindgen(unchecked_param_type = "Timetable")] timetable: JsValue,
    start: &str,
    unit: &str,
) -> Thrown {
    Ok(convert::to_js(&convert::from_js::<Timetable>(timetable)?.text(Calendar::new(start, unit).as_ref())))
}

#[wasm_bindgen(js_name = readTimetable, unchecked_return_type = "Timetable")]
pub fn read_timetable(text: &str, start: &str, unit: &str) -> Thrown {
    Ok(convert::to_js(&Timetable::parse(text, Calendar::new(start, unit).as_ref())?))
}

/// Gives the timetable to each pooled lane that needs one and has none, in place of any that was given for pooling
/// before. Also returns whether there is such a lane, and a daily timetable that would suit the loads.
#[wasm_bindgen(js_name = departForPooling, unchecked_return_type = "[instance: InstanceFile, isWanted: boolean, daily: Timetable]")]
pub fn depart_for_pooling(
    instance: &GivenInstance,
    #[wasm_bindgen(unchecked_optional_param_type = "Timetable")] timetable: Option<JsValue>,
) -> Thrown<js_sys::Array> {
    let mut file = convert::document(instance)?;
    let is_wanted = file.depart_for_pooling(timetable.map(convert::from_js).transpose()?);
    file.settle_horizon();
    Ok(js_sys::Array::of3(
        &convert::document_to_js(&file),
        &is_wanted.into(),
        &convert::to_js(&file.daily_departures()),
    ))
}
