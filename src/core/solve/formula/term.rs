//! A formula as a tree, and its arithmetic. That goes through `libm`, so a seed gives one run everywhere.

use super::Name;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unary {
    Negate,
    Abs,
    Sqrt,
    Exp,
    Ln,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    Less,
    AtMost,
    Equal,
    Unequal,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Number(f64),
    Name(Name),
    Unary(Unary, Box<Term>),
    Binary(Binary, Box<[Term; 2]>),
    If(Box<[Term; 3]>),
}

/// Whole powers up to this are multiplied out, which is many times as fast.
const LARGEST_MULTIPLIED: f64 = 32.0;

impl Term {
    pub fn unary(operator: Unary, inner: Self) -> Self {
        Self::Unary(operator, Box::new(inner))
    }

    pub fn binary(operator: Binary, left: Self, right: Self) -> Self {
        Self::Binary(operator, Box::new([left, right]))
    }

    /// With some names replaced, and all that is then known worked out.
    pub fn bound(&self, known: &dyn Fn(Name) -> Option<Self>) -> Self {
        let folded = |term: Self| Self::Number(term.value(|_| f64::NAN));
        match self {
            Self::Number(_) => self.clone(),
            Self::Name(name) => known(*name).unwrap_or_else(|| self.clone()),
            Self::Unary(operator, inner) => match inner.bound(known) {
                inner @ Self::Number(_) => folded(Self::unary(*operator, inner)),
                inner => Self::unary(*operator, inner),
            },
            Self::Binary(operator, both) => match (*operator, both.each_ref().map(|term| term.bound(known))) {
                (_, [left @ Self::Number(_), right @ Self::Number(_)]) => folded(Self::binary(*operator, left, right)),
                (Binary::Power, [Self::Unary(Unary::Exp, log), power @ Self::Number(_)]) => {
                    Self::unary(Unary::Exp, Self::binary(Binary::Multiply, *log, power))
                }
                (_, [left, right]) => Self::binary(*operator, left, right),
            },
            Self::If(all) => match all.each_ref().map(|term| term.bound(known)) {
                [Self::Number(0.0), _, chosen] | [Self::Number(_), chosen, _] => chosen,
                all => Self::If(Box::new(all)),
            },
        }
    }

    /// k, if this is plainly k·τ.
    pub fn slope(&self) -> Option<f64> {
        match self {
            Self::Number(0.0) => Some(0.0),
            Self::Name(Name::Tau) => Some(1.0),
            Self::Binary(operator, both) => match (operator, &**both) {
                (Binary::Add, [left, right]) => Some(left.slope()? + right.slope()?),
                (Binary::Subtract, [left, right]) => Some(left.slope()? - right.slope()?),
                (Binary::Multiply, [Self::Number(times), other] | [other, Self::Number(times)]) => {
                    Some(times * other.slope()?)
                }
                (Binary::Divide, [other, Self::Number(by)]) => Some(other.slope()? / by),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn value(&self, figure: impl Fn(Name) -> f64) -> f64 {
        self.values(&|name| [figure(name)])[0]
    }

    /// Its value for several sets of figures at once, which shares the cost of walking the tree.
    pub fn values<const N: usize>(&self, figures: &impl Fn(Name) -> [f64; N]) -> [f64; N] {
        match self {
            Self::Number(number) => [*number; N],
            Self::Name(name) => figures(*name),
            Self::Unary(operator, inner) => unary(*operator, inner.values(figures)),
            Self::Binary(operator, both) => match (operator, &both[1]) {
                (Binary::Power, Self::Number(power)) => raised(both[0].values(figures), *power),
                (_, right) => binary(*operator, both[0].values(figures), right.values(figures)),
            },
            Self::If(all) => {
                let (test, yes, no) = (all[0].values(figures), all[1].values(figures), all[2].values(figures));
                std::array::from_fn(|at| if test[at] != 0.0 { yes[at] } else { no[at] })
            }
        }
    }
}

/// For a slow function. Neighbours are often equal, since every edge that no ant has marked has the same τ.
fn sparingly<const N: usize>(values: [f64; N], function: impl Fn(f64) -> f64) -> [f64; N] {
    let mut results = values;
    for at in 0..N {
        let is_repeated = at > 0 && values[at].to_bits() == values[at - 1].to_bits();
        results[at] = if is_repeated { results[at - 1] } else { function(values[at]) };
    }
    results
}

fn unary<const N: usize>(operator: Unary, values: [f64; N]) -> [f64; N] {
    match operator {
        Unary::Negate => values.map(|value| -value),
        Unary::Abs => values.map(f64::abs),
        Unary::Sqrt => values.map(f64::sqrt),
        Unary::Exp => sparingly(values, libm::exp),
        Unary::Ln => sparingly(values, libm::log),
    }
}

#[inline(always)]
fn pairwise<const N: usize>(left: [f64; N], right: [f64; N], function: impl Fn(f64, f64) -> f64) -> [f64; N] {
    std::array::from_fn(|at| function(left[at], right[at]))
}

fn binary<const N: usize>(operator: Binary, left: [f64; N], right: [f64; N]) -> [f64; N] {
    match operator {
        Binary::Add => pairwise(left, right, |a, b| a + b),
        Binary::Subtract => pairwise(left, right, |a, b| a - b),
        Binary::Multiply => pairwise(left, right, |a, b| a * b),
        Binary::Divide => pairwise(left, right, |a, b| a / b),
        Binary::Power => pairwise(left, right, |a, b| raised([a], b)[0]),
        // Neither hides what is not a number.
        Binary::Min => pairwise(left, right, |a, b| if a < b || a.is_nan() { a } else { b }),
        Binary::Max => pairwise(left, right, |a, b| if a > b || a.is_nan() { a } else { b }),
        Binary::Less => pairwise(left, right, |a, b| (a < b).into()),
        Binary::AtMost => pairwise(left, right, |a, b| (a <= b).into()),
        Binary::Equal => pairwise(left, right, |a, b| (a == b).into()),
        Binary::Unequal => pairwise(left, right, |a, b| (a != b).into()),
    }
}

fn raised<const N: usize>(mut bases: [f64; N], power: f64) -> [f64; N] {
    if power == 0.5 {
        return bases.map(f64::sqrt);
    } else if power.fract() != 0.0 || power.abs() > LARGEST_MULTIPLIED {
        return sparingly(bases, |base| libm::pow(base, power));
    }
    let (mut product, mut left) = ([1.0; N], power.abs() as u32);
    while left > 0 {
        if left % 2 == 1 {
            product = pairwise(product, bases, |a, b| a * b);
        }
        (bases, left) = (bases.map(|base| base * base), left / 2);
    }
    if power < 0.0 { product.map(f64::recip) } else { product }
}
