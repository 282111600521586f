//! A list of values in one cell.

/// Such as "dry; chilled". A list that would not read back so is written as JSON.
pub fn list_text(values: &[String]) -> String {
    Some(values.join("; "))
        .filter(|text| !text.is_empty() && parse_list(text) == values)
        .unwrap_or_else(|| serde_json::json!(values).to_string())
}

pub fn parse_list(text: &str) -> Vec<String> {
    serde_json::from_str(text).unwrap_or_else(|_| text.split(';').map(|value| value.trim().into()).collect())
}
