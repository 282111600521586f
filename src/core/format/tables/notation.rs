//! A timetable, and a list of values, each in one cell.

use crate::core::model::Timetable;

/// Such as "at 6; 18 every 24".
pub fn timetable_text(Timetable { at, every }: &Timetable) -> String {
    let times: Vec<_> = at.iter().map(f64::to_string).collect();
    format!("at {}{}", times.join("; "), every.map_or(String::new(), |every| format!(" every {every}")))
}

pub fn parse_timetable(text: &str) -> Option<Timetable> {
    let text = text.trim().trim_start_matches("at");
    let (at, every) = text.split_once("every").map_or((text, None), |(at, every)| (at, Some(every)));
    let number = |word: &str| word.trim().parse::<f64>().ok().filter(|number| number.is_finite());
    Some(Timetable {
        at: at.split(';').map(number).collect::<Option<_>>()?,
        every: every.map_or(Some(None), |every| number(every).map(Some))?,
    })
}

/// Such as "dry; chilled". A list that would not read back so is written as JSON.
pub fn list_text(values: &[String]) -> String {
    Some(values.join("; "))
        .filter(|text| !text.is_empty() && parse_list(text) == values)
        .unwrap_or_else(|| serde_json::json!(values).to_string())
}

pub fn parse_list(text: &str) -> Vec<String> {
    serde_json::from_str(text).unwrap_or_else(|_| text.split(';').map(|value| value.trim().into()).collect())
}
