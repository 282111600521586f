//! One column's title, taken apart.

use crate::core::format::tables::Kind;
use crate::core::format::tables::cells::sheet::unguarded;
use crate::core::format::tables::units::{Basis, Measure, Unit, is_marker, tokens};
use crate::core::format::tables::words::{Certainty, has, is, list, narrow, plain};

const LONGEST: usize = 300;
/// A hint of up to this many letters could turn up inside any word.
const SHORT_HINT: usize = 4;

#[derive(Clone, Debug, Default)]
pub struct Header {
    pub text: String,
    /// The title with no unit, and then with fewer and fewer trailing words that look like one.
    names: Vec<String>,
    /// What follows the colon in `cost:glass`, and the name before it.
    pub task: Option<(String, String)>,
    pub units: Vec<Unit>,
    pub percent: bool,
    pub basis: Option<Basis>,
    /// Whether the user has said what its figures are in.
    pub is_told: bool,
}

impl Header {
    pub fn new(text: &str) -> Self {
        let (title, task) = match text.split_once([':', '：']) {
            Some((title, task)) if !task.trim().is_empty() => (title, Some(unguarded(task).into_owned())),
            _ => (text, None),
        };
        let title: String = title.chars().take(LONGEST).map(narrow).flat_map(char::to_lowercase).collect();
        let words = |text: &str| -> Vec<String> {
            let words = text.split(|c: char| !c.is_alphanumeric() && !"$€¥£₹".contains(c));
            words.filter(|word| !word.is_empty()).map(String::from).collect()
        };
        let (outside, inside) = title.split_once(['(', '[', '【']).unwrap_or((&title, ""));
        let (mut leading, mut trailing) = (words(outside), words(inside));
        let mut names = vec![plain(&leading.concat())];
        while leading.len() > 1
            && let Some(word) = leading.pop_if(|word| Unit::named(word).is_some() || is("fillers", word))
        {
            trailing.insert(0, word);
            names.push(plain(&leading.concat()));
        }
        let percent = title.contains('%') || trailing.iter().any(|word| has("pct percent", word));
        // A title such as "Hours" is its own unit.
        let mut units: Vec<_> = trailing.iter().chain(&leading).filter_map(|word| Unit::named(word)).collect();
        let rated =
            ["/", "per", "每"].iter().any(|marker| title.contains(marker)).then(|| Basis::within(&title)).flatten();
        if let Some((_, rest)) = &rated {
            units.extend(rest.iter().filter_map(|word| Unit::named(word)));
            let name: String = rest.iter().filter(|word| Unit::named(word).is_none()).map(|word| plain(word)).collect();
            // "EUR/kg" needs no name.
            names.push(if name.is_empty() { "rate".into() } else { name });
        }
        let header =
            Self { text: text.into(), units, percent, basis: rated.map(|(basis, _)| basis), ..Self::default() };
        match task {
            Some(task) => Self { task: Some((names.pop().unwrap_or_default(), task)), ..header },
            None => Self { names, ..header },
        }
    }

    /// A title that says nothing of what its column holds.
    pub fn titled(text: &str) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    /// Takes the user's word for its unit, such as "kg", "%" or "per load".
    pub fn tell(&mut self, words: &str) {
        let told = Self::new(&format!("x ({words})"));
        self.units.splice(..0, told.units);
        (self.percent, self.basis, self.is_told) = (told.percent, told.basis.or(self.basis), true);
    }

    /// The field that this title names in a table of this kind.
    pub fn field(&self, kind: Kind) -> Option<(String, Certainty)> {
        if let Some((name, task)) = &self.task {
            if (kind == Kind::Tasks && has("sizes needs", name))
                || (kind == Kind::Edges && has("chargeable meets", name))
            {
                return Some((format!("{name}:{task}"), Certainty::Sure));
            }
            let (field, _) = kind.field_called(name).filter(|(field, _)| has("cost time", field))?;
            return Some((format!("{field}:{task}"), Certainty::Sure));
        }
        let called = self.names.iter().find_map(|name| kind.field_called(name));
        let described = || self.names.iter().find_map(|name| kind.field_described(name));
        let is_of_load = self.unit(Measure::Load).is_some();
        let (field, certainty) = match called {
            // "Min kg" and "Up to (kg)" are a band's ends.
            Some(("from" | "minimum", _)) if kind == Kind::Edges && is_of_load && self.basis.is_none() => {
                ("band_min", Certainty::Likely)
            }
            Some(("to", _)) if kind == Kind::Edges && is_of_load => ("band_max", Certainty::Likely),
            None if kind == Kind::Edges && is_of_load && self.is_among("highest") => ("band_max", Certainty::Guessed),
            _ => called.or_else(described)?,
        };
        Some((
            if field == "cost" && kind == Kind::Edges && self.is_by_size() { "unit_rate" } else { field }.into(),
            certainty,
        ))
    }

    /// Whether it is a price for each unit of weight or the like.
    pub fn is_by_size(&self) -> bool {
        self.basis.is_some_and(|basis| basis.load.is_some() && !basis.load_unit().is_some_and(Unit::is_vehicle))
    }

    /// Whether it is a price that another is added to, or one that is added.
    pub fn is_part_of_price(&self) -> bool {
        self.mentions("hints.base") || self.mentions("hints.surcharge")
    }

    /// Whether it is a length of time, as "Customs time" is and "Waiting time fee" is not.
    pub fn is_duration(&self) -> bool {
        let ends_so = |name: &String| list("hints.time").iter().any(|hint| name.ends_with(hint));
        (self.unit(Measure::Time).is_some() || self.names.iter().any(ends_so)) && !self.has_unknown_basis()
    }

    /// Whether the user means this column by `name`.
    pub fn answers_to(&self, name: &str) -> bool {
        let bare = plain(name);
        self.text == name || (!bare.is_empty() && (plain(&self.text) == bare || self.names.contains(&bare)))
    }

    /// Whether it is one of a list of `words.txt`.
    pub fn is_among(&self, key: &str) -> bool {
        self.names.iter().any(|name| is(key, name))
    }

    pub fn is_called(&self, words: &str) -> bool {
        self.names.iter().any(|name| has(words, name))
    }

    /// Whether it contains one of such a list.
    pub fn mentions(&self, key: &str) -> bool {
        let (whole, words) = (plain(&self.text), tokens(&self.text));
        list(key).iter().any(|hint| match hint.is_ascii() && hint.len() <= SHORT_HINT {
            true => words.iter().any(|word| word == hint),
            false => whole.contains(hint),
        })
    }

    /// Whether it is for each of something that a load does not have, such as an hour.
    pub fn has_unknown_basis(&self) -> bool {
        let is_odd = |two: &[String]| {
            let is_time = Unit::named(&two[1]).is_some_and(|unit| unit.measure == Measure::Time);
            is_marker(&two[0]) && (two[0] != "/" || is_time || two[1] == "m")
        };
        self.basis.is_none() && tokens(&self.text).windows(2).any(is_odd)
    }

    pub fn unit(&self, measure: Measure) -> Option<Unit> {
        self.units.iter().copied().find(|unit| unit.measure == measure)
    }
}
