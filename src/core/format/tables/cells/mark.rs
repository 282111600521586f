//! What is said of a number beside its digits, in its cell or by its format.

use crate::core::format::tables::units::{Basis, Unit, is_marker, tokens};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Mark {
    pub unit: Option<Unit>,
    pub basis: Option<Basis>,
    /// What the number is multiplied by to give a share, if it is shown as a percentage.
    pub percent: Option<f64>,
    /// How many digits it is padded to with zeros, as a postcode is.
    pub digits: usize,
    /// The cell holds an error, or a formula that was never worked out.
    pub is_broken: bool,
}

impl Mark {
    /// Of words such as "EUR/kg" or "days".
    pub fn of_words(words: &str) -> Self {
        let before_basis = tokens(words).into_iter().take_while(|word| !is_marker(word));
        let unit = Unit::named(words.trim()).or_else(|| before_basis.filter_map(|word| Unit::named(&word)).next());
        let (basis, percent) = (Basis::within(words).map(|(basis, _)| basis), words.contains('%').then_some(0.01));
        Self { unit, basis, percent, ..Self::default() }
    }

    /// Of a spreadsheet's number format, such as `#,##0.00 [$€-407]` or `0 "days"`.
    pub fn of_format(code: &str) -> Self {
        let (mut words, mut pattern, mut rest) = (String::new(), String::new(), code.chars());
        while let Some(c) = rest.next() {
            match c {
                ';' => break,
                '"' => words.extend(rest.by_ref().take_while(|&c| c != '"')),
                '\\' => words.extend(rest.next()),
                '_' | '*' => drop(rest.next()),
                '[' => {
                    let inside: String = rest.by_ref().take_while(|&c| c != ']').collect();
                    words.extend(inside.strip_prefix('$').and_then(|currency| currency.split('-').next()));
                }
                _ if c == '$' || !c.is_ascii() => words.push(c),
                _ => pattern.push(c),
            }
        }
        let mark = Self::of_words(&words);
        let is_padded = pattern.len() > 1 && words.is_empty() && pattern.bytes().all(|byte| byte == b'0');
        Self {
            percent: if pattern.contains('%') { Some(1.0) } else { mark.percent },
            digits: if is_padded { pattern.len().min(20) } else { 0 },
            ..mark
        }
    }
}
