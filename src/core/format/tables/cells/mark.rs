//! What is said of a number beside its digits, in its cell or by its format.

use crate::core::format::tables::units::{Basis, Measure, Unit, is_marker, tokens};
use crate::core::format::tables::words::look_up;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Mark {
    pub unit: Option<Unit>,
    pub basis: Option<Basis>,
    /// What the number is multiplied by to give a share, if it is shown as a percentage.
    pub percent: Option<f64>,
    /// How many digits it is padded to with zeros, as a postcode is.
    pub digits: usize,
    /// What the number is multiplied by to be in its unit, if that is not 1.
    pub scale: Option<f64>,
    /// The cell holds an error, or a formula that was never worked out.
    pub is_broken: bool,
    pub is_struck: bool,
}

impl Mark {
    /// Reads the mark in words such as "EUR/kg" or "days".
    pub fn of_words(words: &str) -> Self {
        let before_basis = tokens(words).into_iter().take_while(|word| !is_marker(word));
        let unit = Unit::named(words.trim()).or_else(|| before_basis.filter_map(|word| Unit::named(&word)).next());
        let (basis, percent) = (Basis::within(words).map(|(basis, _)| basis), words.contains('%').then_some(0.01));
        Self { unit, basis, percent, ..Self::default() }
    }

    /// Reads the mark of one of Excel's formats, if it has one. Formats below 164 show whatever currency the computer has.
    pub fn of_numbered(code: &str, number: Option<u32>) -> Option<Self> {
        let mut mark = Self::of_format(code);
        mark.unit = mark.unit.filter(|unit| unit.symbol != "$" || number.is_none_or(|number| number >= 164));
        (mark != Self::default()).then_some(mark)
    }

    /// Reads the mark of a spreadsheet's number format, such as `#,##0.00 [$€-407]` or `0 "days"`.
    pub fn of_format(code: &str) -> Self {
        let (mut words, mut pattern, mut rest, mut foreign) = (String::new(), String::new(), code.chars(), None);
        while let Some(c) = rest.next() {
            match c {
                ';' => break,
                '"' => words.extend(rest.by_ref().take_while(|&c| c != '"')),
                '\\' => words.extend(rest.next()),
                '_' | '*' => drop(rest.next()),
                '[' => {
                    let inside: String = rest.by_ref().take_while(|&c| c != ']').collect();
                    let Some(currency) = inside.strip_prefix('$') else { continue };
                    let (sign, locale) = currency.split_once('-').unwrap_or((currency, ""));
                    let is_shared = Unit::named(sign.trim_end_matches('.')).is_some_and(|unit| unit.is_vague);
                    let code = look_up("locales", locale.to_lowercase().trim_start_matches('0')).filter(|_| is_shared);
                    words += code.unwrap_or(sign);
                    foreign = Some(sign.to_owned());
                }
                _ if c == '$' || !c.is_ascii() => words.push(c),
                _ => pattern.push(c),
            }
        }
        let mark = Self::of_words(&words);
        let is_padded = pattern.len() > 1 && words.is_empty() && pattern.bytes().all(|byte| byte == b'0');
        // Each comma after the digits shows the number in thousands. Money so shown is still money.
        let commas = pattern.trim_end().bytes().rev().take_while(|&byte| byte == b',').count() as i32;
        let is_scaled = commas > 0 && mark.unit.is_some_and(|unit| unit.measure != Measure::Money);
        Self {
            unit: mark.unit.or_else(|| Unit::foreign(&foreign?)),
            scale: is_scaled.then(|| 1000f64.powi(-commas)),
            percent: if pattern.contains('%') { Some(1.0) } else { mark.percent },
            digits: if is_padded { pattern.len().min(20) } else { 0 },
            ..mark
        }
    }
}
