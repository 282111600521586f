//! A band's ends as a title or a cell gives them: "+45", "up to 30 kg", "31-50", "100以上".

use crate::core::format::tables::prelude::*;
use units::grouped;
use words::narrow;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Ends {
    pub min: Option<f64>,
    pub max: Option<f64>,
    pub unit: Option<Unit>,
    /// Written as air freight's breaks are, whose prices are for each unit of weight.
    pub is_signed: bool,
    /// A number and nothing to say which end it is. It is taken for the top.
    pub is_bare: bool,
    /// Whether a load of just its top is too heavy for it.
    pub is_under: bool,
    /// Whether its prices are for each hundred pounds.
    pub is_by_hundredweight: bool,
}

impl Ends {
    /// Whether a band shows that its points are decimal, as 0.5 does and 1.000 does not.
    pub fn has_decimals(text: &str) -> bool {
        tokens(text)
            .iter()
            .any(|word| word.contains('.') && word.parse().ok() == grouped(word) && grouped(word).is_some())
    }

    pub fn parse(text: &str) -> Option<Self> {
        Self::read(text, Self::has_decimals(text))
    }

    /// A weight by which the band in a cell is put in order: its lower end, or else its top.
    pub fn weight(cell: &Cell) -> Option<f64> {
        Self::parse(&cell.text()).and_then(|ends| ends.min.or(ends.max))
    }

    pub fn read(text: &str, has_decimals: bool) -> Option<Self> {
        let text: String = text.chars().take(60).map(narrow).collect();
        if let Some(ends) = Self::of_american_break(&text.trim().to_lowercase()) {
            return Some(ends);
        }
        let words = Basis::within(&text).map_or_else(|| tokens(&text), |(_, rest)| rest);
        let words = words.into_iter().flat_map(|word| {
            match word.strip_prefix('q').filter(|rest| rest.parse::<u32>().is_ok()) {
                Some(number) => vec!["q".into(), number.into()],
                None => vec![word],
            }
        });
        let (mut numbers, mut unit, mut said) = (Vec::new(), None, String::new());
        for word in words {
            match Unit::named(&word) {
                Some(named) if named.measure == Measure::Load => unit = Some(named),
                Some(named) if named.measure == Measure::Money => {}
                _ if word.starts_with(|c: char| c.is_ascii_digit()) => {
                    numbers.push(word.parse().ok().filter(|_| has_decimals).or_else(|| grouped(&word))?)
                }
                _ if is("prices", &word) || is("weights", &word) || has("and or", &word) => {}
                _ => said += &word,
            }
        }
        // Air freight's quantity rates are in kilograms.
        let unit = unit.or(Unit::named("kg").filter(|_| said == "q"));
        let (trimmed, signed) = (text.trim(), |signs: &[char]| text.contains(signs));
        let is_signed = trimmed.starts_with(['+', '-']) || said == "q";
        let (min, max) = match numbers[..] {
            [min, max] if min <= max && ["", "to", "fromto", "至", "到"].contains(&said.as_str()) => {
                (Some(min), Some(max))
            }
            [min] if is("band.from", &said) || (said.is_empty() && signed(&['+', '>', '≥'])) => (Some(min), None),
            [max] if is("band.up_to", &said) || said.is_empty() => (None, Some(max)),
            _ => return None,
        };
        let is_bare = min.is_none() && said.is_empty() && !signed(&['-', '<', '≤']);
        let is_under = max.is_some() && (is("band.under", &said) || (signed(&['<']) && !signed(&['='])));
        Some(Self { min, max, unit, is_signed, is_bare, is_under, is_by_hundredweight: false })
    }

    /// L5C is less than five hundred pounds, and M2M two thousand or more.
    fn of_american_break(text: &str) -> Option<Self> {
        let (count, times) =
            text.strip_suffix('c').map(|rest| (rest, 1e2)).or(text.strip_suffix('m').map(|rest| (rest, 1e3)))?;
        let pounds = f64::from(count.strip_prefix(['l', 'm'])?.parse::<u8>().ok()?) * times;
        let (min, max) = if text.starts_with('l') { (None, Some(pounds)) } else { (Some(pounds), None) };
        Some(Self { min, max, unit: Unit::named("lb"), is_by_hundredweight: true, ..Self::default() })
    }
}
