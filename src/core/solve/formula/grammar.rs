//! Text to a tree. From the loosest: a comparison, sums, products, signs, powers, and then numbers, names and calls.

use super::names::{NAMES, spelt};
use super::term::{Binary, Term, Unary};
use super::{Name, Part};
use crate::core::text::{Text, fault, nearest, quoted, text};
use std::ops::Range;
use winnow::ascii::multispace0;
use winnow::combinator::{alt, cut_err, delimited, eof, fail, opt, preceded, separated, separated_foldl1, terminated};
use winnow::stream::Location;
use winnow::token::{one_of, take_while};
use winnow::{LocatingSlice, ModalResult, Parser, Stateful};

const FUNCTIONS: [&str; 7] = ["min", "max", "abs", "sqrt", "exp", "ln", "if"];

/// Where each name stands, in bytes.
pub type Names = Vec<(Range<usize>, Name)>;
/// Where a formula is wrong, in bytes, with the cause and the remedy.
pub type Mistake = (Range<usize>, (Text, Text));

#[derive(Debug)]
struct Notes {
    part: Part,
    names: Names,
    mistake: Option<Mistake>,
}

type Input<'a> = Stateful<LocatingSlice<&'a str>, Notes>;

pub fn parse(part: Part, source: &str) -> Result<(Term, Names), Mistake> {
    let mut input =
        Input { input: LocatingSlice::new(source), state: Notes { part, names: Vec::new(), mistake: None } };
    let parsed = terminated(comparison, eof).parse_next(&mut input);
    let at = input.current_token_start();
    match (parsed, input.state.mistake) {
        (Ok(term), _) => Ok((term, input.state.names)),
        (_, Some(mistake)) => Err(mistake),
        _ => Err(out_of_place(source, at)),
    }
}

fn out_of_place(source: &str, at: usize) -> Mistake {
    let Some(found) = source[at..].chars().next() else {
        return (
            at..at,
            fault!("The formula ends too soon.", "公式不完整。"; "Add a number or a name.", "请补上数字或名称。"),
        );
    };
    let shown = quoted(&found.to_string());
    let remedy = match found {
        '=' => text!("To compare, write ==.", "比较请写作 ==。"),
        ',' => text!("A decimal is written with a point, as in 0.5.", "小数请用小数点，如 0.5。"),
        _ if found.is_alphanumeric() || found == '(' => {
            text!("Put * or another sign before it.", "请在它前面加上 * 或其他运算符。")
        }
        _ => text!(
            "A formula has numbers, names, + - * / ^, comparisons and brackets.",
            "公式由数字、名称、+ - * / ^、比较和括号组成。"
        ),
    };
    (at..at + found.len_utf8(), (text!("{shown} cannot stand here.", "此处不能是 {shown}。"), remedy))
}

fn refuse(input: &mut Input, mistake: Mistake) -> ModalResult<Term> {
    input.state.mistake = Some(mistake);
    cut_err(fail).parse_next(input)
}

fn comparison(input: &mut Input) -> ModalResult<Term> {
    let (left, rest) = (sum, opt((alt(("<=", ">=", "==", "!=", "<", ">")), sum))).parse_next(input)?;
    Ok(match rest {
        None => left,
        Some(("<", right)) => Term::binary(Binary::Less, left, right),
        Some((">", right)) => Term::binary(Binary::Less, right, left),
        Some(("<=", right)) => Term::binary(Binary::AtMost, left, right),
        Some((">=", right)) => Term::binary(Binary::AtMost, right, left),
        Some(("==", right)) => Term::binary(Binary::Equal, left, right),
        Some((_, right)) => Term::binary(Binary::Unequal, left, right),
    })
}

fn sum(input: &mut Input) -> ModalResult<Term> {
    let sign = alt(('+'.value(Binary::Add), '-'.value(Binary::Subtract)));
    separated_foldl1(product, sign, |left, operator, right| Term::binary(operator, left, right)).parse_next(input)
}

fn product(input: &mut Input) -> ModalResult<Term> {
    let sign = alt(('*'.value(Binary::Multiply), '/'.value(Binary::Divide)));
    separated_foldl1(signed, sign, |left, operator, right| Term::binary(operator, left, right)).parse_next(input)
}

fn signed(input: &mut Input) -> ModalResult<Term> {
    let signs = take_while(0.., (' ', '-', '+')).parse_next(input)?;
    let base = delimited(multispace0, cut_err(operand), multispace0).parse_next(input)?;
    let term = match opt(preceded(alt(("^", "**")), signed)).parse_next(input)? {
        Some(power) => Term::binary(Binary::Power, base, power),
        None => base,
    };
    Ok(if signs.matches('-').count() % 2 == 1 { Term::unary(Unary::Negate, term) } else { term })
}

fn operand(input: &mut Input) -> ModalResult<Term> {
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), take_while(1.., '0'..='9'));
    let number = (take_while(1.., ('0'..='9', '.')), opt(exponent)).take().parse_to().map(Term::Number);
    alt((number, delimited('(', comparison, cut_err(')')), named)).parse_next(input)
}

fn named(input: &mut Input) -> ModalResult<Term> {
    let (word, span) = take_while(1.., |c: char| c.is_alphanumeric() || c == '_').with_span().parse_next(input)?;
    let (part, shown) = (input.state.part, quoted(word));
    if FUNCTIONS.contains(&word) {
        let given =
            opt(delimited((multispace0, '('), separated(1.., comparison, ','), cut_err(')'))).parse_next(input)?;
        return call(word, given.unwrap_or_default()).map_or_else(|| refuse(input, (span, misused(word))), Ok);
    }
    let (known, name) = (NAMES.iter().filter(|meaning| meaning.parts.contains(&part)), part.name());
    if let Some(meaning) = known.clone().find(|meaning| meaning.word == spelt(word)) {
        input.state.names.push((span, meaning.name));
        return Ok(Term::Name(meaning.name));
    }
    let words = match NAMES.iter().find(|meaning| meaning.word == spelt(word)).map(|meaning| meaning.parts[0].name()) {
        Some(other) => {
            fault!("{shown} is not known in {name}.", "{name} 中不能使用 {shown}。"; "It belongs to {other}.", "它属于 {other}。")
        }
        None => {
            let near = nearest(word, known.map(|meaning| meaning.word).chain(FUNCTIONS)).unwrap_or_default();
            let near = if word == "log" { "ln" } else { near };
            fault!("There is no name {shown}.", "没有名称 {shown}。"; "Did you mean \"{near}\"?", "是否想写 \"{near}\"？")
        }
    };
    refuse(input, (span, words))
}

/// Nothing if it is given too few values or too many.
fn call(function: &str, mut given: Vec<Term>) -> Option<Term> {
    let operator = match function {
        "if" => return Some(Term::If(Box::new(given.try_into().ok()?))),
        "min" | "max" => {
            let (operator, is_enough) = (if function == "min" { Binary::Min } else { Binary::Max }, given.len() > 1);
            return given.into_iter().reduce(|left, right| Term::binary(operator, left, right)).filter(|_| is_enough);
        }
        "abs" => Unary::Abs,
        "sqrt" => Unary::Sqrt,
        "exp" => Unary::Exp,
        _ => Unary::Ln,
    };
    given.pop().filter(|_| given.is_empty()).map(|inner| Term::unary(operator, inner))
}

fn misused(function: &str) -> (Text, Text) {
    let example = match function {
        "if" => "a < b, yes, no",
        "min" | "max" => "a, b",
        _ => "a",
    };
    fault!("{function} is given the wrong number of values.", "{function} 的参数个数不对。"; "Write {function}({example}).", "请写作 {function}({example})。")
}
