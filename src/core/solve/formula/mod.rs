//! The formulas that a colony can be defined by. They travel in links, and can do nothing but arithmetic.

mod grammar;
mod names;
mod term;

pub use names::{NAMES, Name, Part};
pub use term::{Term, Unary};

use crate::Problem;
use crate::core::limits::{FORMULA_DEPTH, FORMULA_LENGTH};
use crate::core::text::{Text, fault, figure, text};
use serde::Serialize;

#[derive(Clone, Debug)]
pub struct Formula {
    pub part: Part,
    pub term: Term,
    source: String,
    names: grammar::Names,
}

/// What is wrong with a formula, and between which of its characters.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "FormulaMistake"))]
pub struct Mistake {
    start: usize,
    end: usize,
    pub problem: Problem,
}

/// What other keyboards and typeset pages have for our signs.
fn plain(c: char) -> char {
    match c {
        '×' | '·' | '⋅' => '*',
        '−' | '–' => '-',
        '÷' => '/',
        '！'..='～' => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

fn check_size(source: &str) -> Result<(), grammar::Mistake> {
    if let Some((at, _)) = source.char_indices().nth(FORMULA_LENGTH) {
        let words = fault!("It is longer than the limit of {FORMULA_LENGTH} characters.", "公式超过了 {FORMULA_LENGTH} 个字符的上限。"; "Shorten it.", "请缩短。");
        return Err((at..source.len(), words));
    }
    let mut open = Vec::new();
    for (at, c) in source.char_indices() {
        open.extend((c == '(').then_some(at));
        if open.len() > FORMULA_DEPTH {
            let words = fault!("Its brackets nest past the limit of {FORMULA_DEPTH}.", "括号嵌套超过了 {FORMULA_DEPTH} 层的上限。"; "Simplify it.", "请简化。");
            return Err((at..at + 1, words));
        } else if c == ')' && open.pop().is_none() {
            return Err((
                at..at + 1,
                fault!("This bracket was never opened.", "这个括号没有对应的左括号。"; "Remove it, or add a (.", "请删除它，或补上 (。"),
            ));
        }
    }
    let unclosed =
        |at| Err((at..at + 1, fault!("This bracket is never closed.", "这个括号没有闭合。"; "Add a ).", "请补上 )。")));
    open.pop().map_or(Ok(()), unclosed)
}

impl Formula {
    pub fn parse(part: Part, text: &str) -> Result<Self, Box<Mistake>> {
        let source: String = text.chars().take(2 * FORMULA_LENGTH).map(plain).collect();
        match check_size(&source).and_then(|()| grammar::parse(part, &source)) {
            Ok((term, names)) => Ok(Self { part, term, source, names }),
            Err((span, (cause, remedy))) => {
                let [start, end] = [span.start, span.end].map(|at| source[..at].chars().count());
                let (name, at) = (part.name(), start + 1);
                let problem = Problem::new(text!("{name}, character {at}", "{name}，第 {at} 个字符"), cause, remedy);
                Err(Box::new(Mistake { start, end, problem }))
            }
        }
    }

    pub fn uses(&self, name: Name) -> bool {
        self.names.iter().any(|(_, own)| *own == name)
    }

    /// Its own text, with each name's figure in the name's place.
    pub fn worked(&self, of: impl Fn(Name) -> f64) -> String {
        let mut worked = self.source.clone();
        for (span, name) in self.names.iter().rev() {
            let shown = figure(of(*name));
            worked.replace_range(span.clone(), &if shown.starts_with('-') { format!("({shown})") } else { shown });
        }
        worked
    }

    /// Says that it gave a `value` which cannot be used, and from which figures.
    pub fn misfire(&self, place: Text, value: f64, of: impl Fn(Name) -> f64) -> Problem {
        let used = NAMES.iter().filter(|meaning| self.uses(meaning.name));
        let figures =
            used.map(|meaning| format!("{} = {}", meaning.word, figure(of(meaning.name)))).collect::<Vec<_>>();
        let (name, figures) =
            (self.part.name(), if figures.is_empty() { self.source.clone() } else { figures.join(", ") });
        let (what, remedy) = match value < 0.0 && value.is_finite() {
            true => (
                Text::verbatim(figure(value)),
                text!(
                    "It cannot be negative. Keep it at 0 or above, as with max(…, 0).",
                    "它不能为负。可用 max(…, 0) 使它不小于 0。"
                ),
            ),
            false => (
                text!("not a number", "非数值"),
                text!(
                    "Look for a division by 0, or a root, power or logarithm of a negative figure.",
                    "请检查是否除以 0，或对负数开方、求幂、取对数。"
                ),
            ),
        };
        Problem::new(
            place,
            text!("{name} is {what} where {figures}.", "当 {figures} 时，{name} 为{what}。", what = what),
            remedy,
        )
    }
}
