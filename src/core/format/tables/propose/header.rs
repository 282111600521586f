//! One column's title, taken apart.

use crate::core::format::tables::prelude::*;
use cells::sheet::unguarded;
use units::{grouped, is_marker, scale_of};
use words::narrow;

const LONGEST: usize = 300;
/// A hint of up to this many letters could turn up inside any word.
const SHORT_HINT: usize = 4;

#[derive(Clone, Debug, Default)]
pub struct Header {
    pub text: String,
    /// The title with no unit, and then with fewer and fewer trailing words that look like one.
    names: Vec<String>,
    /// What follows the colon in `cost:glass`, and the name before it.
    pub keyed: Option<(String, String)>,
    /// Its words, and those that the user has added.
    pub words: Vec<String>,
    /// The words after its name that are no part of a basis or a scale.
    trailing: Vec<String>,
    pub units: Vec<Unit>,
    pub percent: bool,
    pub basis: Option<Basis>,
    /// What its figures are multiplied by, as for cents or thousands.
    pub scale: Option<f64>,
    /// Whether the user has said what its figures are in.
    pub is_told: bool,
}

/// The letter in "zone d" or "zone k" is no day and no thousand, so it is read as "zone 4" would be.
fn with_zone_numbered(title: String) -> String {
    let Some((word, rest)) = title.split_once([' ', '_', '-']).filter(|(word, _)| is("hints.zone", word)) else {
        return title;
    };
    match rest.as_bytes() {
        [letter @ b'a'..=b'z'] | [letter @ b'a'..=b'z', b' ' | b'(' | b'_', ..] => {
            format!("{word} {}{}", letter - b'a' + 1, &rest[1..])
        }
        _ => title,
    }
}

impl Header {
    pub fn new(text: &str) -> Self {
        let (title, key) = match text.split_once([':', '：']) {
            Some((title, key)) if !key.trim().is_empty() => (title, Some(unguarded(key).into_owned())),
            _ => (text, None),
        };
        let title: String = title.chars().take(LONGEST).map(narrow).flat_map(char::to_lowercase).collect();
        let title = with_zone_numbered(title);
        let (outside, inside) = title.split_once(['(', '[', '【']).unwrap_or((&title, ""));
        let mut leading: Vec<_> = outside.split(|c: char| !c.is_alphanumeric() && !"$€¥£₹".contains(c)).collect();
        leading.retain(|word| !word.is_empty());
        let (mut names, mut tail) = (vec![plain(&leading.concat())], format!(" {inside}"));
        let is_idle = |word: &mut &str| Unit::named(word).is_some() || is("fillers", word) || scale_of(word).is_some();
        while leading.len() > 1
            && let Some(word) = leading.pop_if(is_idle)
        {
            tail.insert_str(0, &format!(" {word}"));
            names.push(plain(&leading.concat()));
        }
        let (words, rated) = (tokens(&title), Basis::within(&title));
        let rest = rated.as_ref().map_or(&words, |(_, rest)| rest);
        // One Chinese character is a unit only where it stands apart or after a scale: 时 is an hour, but 时效 is not.
        let is_apart = |at: usize| {
            let mut runs = title.split(|c: char| !c.is_alphanumeric());
            words[at].chars().count() > 1
                || !words[at].starts_with(char::is_alphabetic)
                || runs.any(|run| run == words[at])
                || (at > 0 && scale_of(&words[at - 1]).is_some())
        };
        // A title such as "Hours" is its own unit.
        let own = (0..words.len()).filter(|&at| is_apart(at)).map(|at| &words[at]);
        let (after, before): (Vec<_>, Vec<_>) = own.partition(|word| tail.contains(*word));
        let mut units: Vec<_> = after.into_iter().chain(before).filter_map(|word| Unit::named(word)).collect();
        if rated.is_some() {
            names.retain(|name| !is_marker(name));
            units.extend(rest.iter().filter_map(|word| Unit::named(word)));
            let is_name = |word: &&String| Unit::named(word).is_none() && scale_of(word).is_none();
            let name: String = rest.iter().filter(is_name).map(|word| plain(word)).collect();
            // "EUR/kg" needs no name.
            names.push(if name.is_empty() { "rate".into() } else { name });
        }
        names.push(words.iter().filter(|word| *word != "and").map(|word| plain(word)).collect());
        let mut trailing: Vec<_> = tokens(&tail).into_iter().filter(|word| rest.contains(word)).collect();
        trailing.retain(|word| {
            !list("benign").iter().any(|benign| benign.contains(word) && !benign.is_ascii() && tail.contains(benign))
        });
        // "Km rate per kg" may be for each kilometre too.
        let is_stray_unit = |word: &&String| {
            word.is_ascii()
                && word.len() > 1
                && !is("lowest", word)
                && !tail.contains(*word)
                && Unit::named(word).is_some_and(|unit| !matches!(unit.measure, Measure::Money | Measure::Load))
        };
        trailing.extend(rest.iter().filter(|_| rated.is_some()).filter(is_stray_unit).cloned());
        let scale_at = |at: usize| {
            let is_before_unit = trailing.get(at + 1).is_some_and(|word| Unit::named(word).is_some());
            scale_of(&trailing[at])
                .or(grouped(&trailing[at]).filter(|count| is_before_unit && [1e2, 1e3, 1e4].contains(count)))
        };
        let scaled = (0..trailing.len()).find_map(|at| Some((at, scale_at(at)?)));
        scaled.iter().for_each(|(at, _)| drop(trailing.remove(*at)));
        let percent = title.contains('%') || words.iter().any(|word| has("pct percent", word));
        let scale = scaled.map(|(_, scale)| scale).or_else(|| rated.as_ref()?.1.iter().find_map(|word| scale_of(word)));
        let basis = rated.map(|(basis, _)| basis);
        let header = Self { text: text.into(), words, trailing, units, percent, basis, scale, ..Self::default() };
        match key {
            Some(key) => Self { keyed: Some((names.swap_remove(names.len() - 2), key)), ..header },
            None => Self { names, ..header },
        }
    }

    /// A title that says nothing of what its column holds.
    pub fn titled(text: &str) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    /// Takes the user's word for its unit, such as "kg", "%" or "per load". What that leaves open stays as it was.
    pub fn tell(&mut self, words: &str) {
        let told = Self::new(&format!("x ({words})"));
        self.percent = told.percent || (self.percent && told.basis.is_none() && told.units.is_empty());
        (self.basis, self.scale, self.is_told) = (told.basis.or(self.basis), told.scale.or(self.scale), true);
        self.units.splice(..0, told.units);
        self.words.extend(told.words);
    }

    /// The role that this title names in a table of this kind.
    pub fn role(&self, kind: Kind) -> Option<(Role, Certainty)> {
        if let Some((name, _)) = &self.keyed {
            let name = kind.role_called(name).map_or(name.as_str(), |(role, _)| role.name());
            return match (Role::parse(&format!("{name}:"))?.0, kind) {
                (role @ (Role::Sizes | Role::Needs), Kind::Tasks)
                | (role @ (Role::Chargeable | Role::Held | Role::Meets), Kind::Edges)
                | (role @ (Role::TaskCost | Role::TaskTime), Kind::Edges | Kind::Nodes) => {
                    Some((role, Certainty::Sure))
                }
                _ => None,
            };
        }
        let called = self.names.iter().find_map(|name| kind.role_called(name));
        let described = || self.names.iter().find_map(|name| kind.role_described(name));
        let stepped = || {
            let name: String =
                self.words.iter().filter(|word| word.starts_with(char::is_alphabetic)).cloned().collect();
            kind.role_described(&name).filter(|(role, _)| matches!(role, Role::First | Role::Further))
        };
        let is_of_load = kind == Kind::Edges && self.unit(Measure::Load).is_some();
        Some(match called {
            // "Min kg" and "Up to (kg)" are a band's ends.
            Some((Role::From | Role::Minimum, _)) if is_of_load && self.basis.is_none() => {
                (Role::BandMin, Certainty::Likely)
            }
            Some((Role::To, _)) if is_of_load => (Role::BandMax, Certainty::Likely),
            None if is_of_load && self.is_among("highest") => (Role::BandMax, Certainty::Guessed),
            _ => match called.or_else(described).or_else(stepped)? {
                (Role::Cost, certainty) if kind == Kind::Edges && self.is_by_size() => (Role::UnitRate, certainty),
                found => found,
            },
        })
    }

    /// The weight in a title such as "First 0.5 kg".
    pub fn step(&self) -> Option<(f64, Unit)> {
        let pair = |two: &[String]| grouped(&two[0]).zip(Unit::named(&two[1]).filter(|unit| unit.family == "mass"));
        self.words.windows(2).rev().find_map(pair)
    }

    /// The words after its name that say something of its figures, and that we do not understand.
    pub fn unexplained(&self, role: Role) -> Vec<&str> {
        let is_clear = |word: &str| match Unit::named(word) {
            Some(unit) if Some(unit.measure) == role.measure() => true,
            Some(unit) if unit.measure == Measure::Load => matches!(role, Role::First | Role::Further),
            // These may follow a name, but beside figures of another measure they may be what each figure is for.
            Some(_) if is("fillers", word) => false,
            _ if Role::BANDS.contains(&role) && (is("lowest", word) || is("highest", word) || word == "up") => true,
            _ if self.percent && (is("hints.whole", word) || word == "on") => true,
            _ => {
                is("benign", word)
                    || is("working", word)
                    || is("prices", word)
                    || (self.step().is_some() && grouped(word).is_some())
            }
        };
        self.trailing
            .iter()
            .map(String::as_str)
            .filter(|word| !self.is_told && !self.has_unknown_basis() && *word != "/" && !is_clear(word))
            .collect()
    }

    /// Whether it is a price for each unit of weight or the like.
    pub fn is_by_size(&self) -> bool {
        self.basis.is_some_and(|basis| basis.load.is_some() && !basis.load_unit().is_some_and(Unit::is_vehicle))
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

    /// Whether the title is in the list that `key` names in `words.txt`.
    pub fn is_among(&self, key: &str) -> bool {
        self.names.iter().any(|name| is(key, name))
    }

    pub fn is_called(&self, words: &str) -> bool {
        self.names.iter().any(|name| has(words, name))
    }

    /// Whether the title contains a word from any of the lists in `words.txt` that `keys` names, separated by spaces.
    pub fn mentions(&self, keys: &str) -> bool {
        let whole = plain(&self.words.concat());
        keys.split(' ').flat_map(list).any(|hint| match hint.is_ascii() && hint.len() <= SHORT_HINT {
            true => self.words.iter().any(|word| word == hint),
            false => whole.contains(hint),
        })
    }

    /// Whether it is for each of something that we do not know a load to have, such as an hour or a bushel.
    pub fn has_unknown_basis(&self) -> bool {
        let is_odd = |two: &[String]| {
            let is_money = |word: &str| Unit::named(word).is_some_and(|unit| unit.measure == Measure::Money);
            let is_after_money = self.unit(Measure::Money).is_some() || self.mentions("hints.price");
            is_marker(&two[0]) && (two[0] != "/" || (is_after_money && !is_money(&two[1]) && !is("prices", &two[1])))
        };
        self.basis.is_none() && self.words.windows(2).any(is_odd)
    }

    pub fn unit(&self, measure: Measure) -> Option<Unit> {
        self.units.iter().copied().find(|unit| unit.measure == measure)
    }
}
