//! Words for people, in each language that the page speaks.

use serde::{Deserialize, Serialize};
use std::fmt;

/// One message in English and Simplified Chinese. It prints as English.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Text {
    pub en: String,
    pub zh: String,
}

/// Formats a [`Text`]. Both languages are required, so a missing translation does not compile.
/// Arguments named after the two templates are themselves texts, and each is given in the template's language.
macro_rules! text {
    ($en:literal, $zh:literal $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::Text { en: format!($en $(, $name = $value.en)*), zh: format!($zh $(, $name = $value.zh)*) }
    };
}
pub(crate) use text;

/// A fault's cause and its remedy, each in both languages.
macro_rules! fault {
    ($en:literal, $zh:literal; $remedy_en:literal, $remedy_zh:literal) => {
        ($crate::core::text::text!($en, $zh), $crate::core::text::text!($remedy_en, $remedy_zh))
    };
}
pub(crate) use fault;

impl Text {
    /// Words that are the same in every language, such as a file name.
    pub fn verbatim(words: impl Into<String>) -> Self {
        let words = words.into();
        Self { en: words.clone(), zh: words }
    }

    pub fn in_language(self, is_chinese: bool) -> String {
        if is_chinese { self.zh } else { self.en }
    }

    /// Joins the texts that are not empty, with one separator per language.
    pub fn join(parts: impl IntoIterator<Item = Text>, en: &str, zh: &str) -> Self {
        let (english, chinese): (Vec<_>, Vec<_>) =
            parts.into_iter().filter(|part| !part.en.is_empty()).map(|part| (part.en, part.zh)).unzip();
        Self { en: english.join(en), zh: chinese.join(zh) }
    }
}

impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.en)
    }
}

/// A user's words in quotes, cut short and free of control characters.
pub fn quoted(words: &str) -> String {
    const LONGEST: usize = 60;
    let mut shown: String = words.chars().take(LONGEST).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if words.chars().nth(LONGEST).is_some() {
        shown.push('…');
    }
    format!("\"{shown}\"")
}

/// A figure rounded for reading.
pub fn figure(value: f64) -> String {
    if value != 0.0 && !(1e-6..1e18).contains(&value.abs()) {
        return format!("{value:.3e}");
    }
    let rounded: f64 =
        if value.abs() < 1.0 { format!("{value:.3e}") } else { format!("{value:.4}") }.parse().unwrap_or(value);
    format!("{}", rounded + 0.0)
}

/// A count with its thousands marked.
pub fn count(value: usize) -> String {
    let digits = value.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// The known word that `word` was most likely meant to be.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Edit distance is quadratic, so long names are compared by their beginnings.
    let beginning = |name: &str| name.chars().take(40).collect::<String>().to_lowercase();
    let word = beginning(word);
    // Past a slip or two, a shared beginning says more than a count of edits.
    let unlikeness = |name: String| {
        (strsim::osa_distance(&word, &name).min(3), (1e6 * (1.0 - strsim::jaro_winkler(&word, &name))) as u32)
    };
    known.into_iter().min_by_key(|candidate| unlikeness(beginning(candidate)))
}
