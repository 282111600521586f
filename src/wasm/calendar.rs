//! Dates and timetables. The page calls these while it draws, so they take a start and a unit of time, not an instance.

use super::convert::{self, GivenInstance, Thrown};
use crate::core::model::calendar::{date_text, length_of_day, not_a_start, parse_start};
use crate::core::model::{Calendar, Timetable};
use jiff::civil::{Weekday, date};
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
pub fn write_timetable(at: Vec<f64>, every: Option<f64>, start: &str, unit: &str) -> JsValue {
    convert::to_js(&Timetable { at, every }.text(Calendar::new(start, unit).as_ref()))
}

#[wasm_bindgen(js_name = readTimetable, unchecked_return_type = "Timetable")]
pub fn read_timetable(text: &str, start: &str, unit: &str) -> Thrown {
    Ok(convert::to_js(&Timetable::parse(text, Calendar::new(start, unit).as_ref())?))
}

/// Has each `wanted` edge that lacks a timetable leave once a day. An instance with no start begins next Monday.
#[wasm_bindgen(js_name = addDailyDepartures, unchecked_return_type = "InstanceFile | undefined")]
pub fn add_daily_departures(
    instance: &GivenInstance,
    #[wasm_bindgen(unchecked_param_type = "boolean[]")] wanted: JsValue,
) -> Thrown {
    let mut file = convert::document(instance)?;
    if !file.add_daily_departures(&convert::from_js::<Vec<_>>(wanted)?) {
        return Ok(JsValue::UNDEFINED);
    }
    file.settle_horizon();
    if file.start.is_none() && file.time_unit.as_deref().and_then(length_of_day).is_some() {
        let now = js_sys::Date::new_0();
        let today = date(now.get_full_year() as i16, now.get_month() as i8 + 1, now.get_date() as i8);
        file.start = today.nth_weekday(1, Weekday::Monday).ok().map(|monday| format!("{monday}T00:00"));
    }
    Ok(convert::document_to_js(&file))
}
