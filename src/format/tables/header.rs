//! One column's title, taken apart.

use super::sheet::unguarded;
use super::units::{Measure, Unit};
use super::vocabulary::{Kind, has, narrow, plain};

/// Words that may follow a field's name without changing which field it is.
const FILLERS: &str =
    "in per each task load shipment trip unit units teu pct percent km deg degrees yn required optional";
const LONGEST: usize = 300;

#[derive(Clone, Debug, Default)]
pub(super) struct Header {
    pub text: String,
    /// The title with no unit, and then with fewer and fewer trailing words that look like one.
    names: Vec<String>,
    /// What follows the colon in `cost:glass`, and the name before it.
    pub task: Option<(String, String)>,
    pub units: Vec<Unit>,
    pub percent: bool,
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
            && let Some(word) = leading.pop_if(|word| Unit::named(word).is_some() || has(FILLERS, word))
        {
            trailing.insert(0, word);
            names.push(plain(&leading.concat()));
        }
        let percent = title.contains('%') || trailing.iter().any(|word| has("pct percent", word));
        // A title such as "Hours" is its own unit.
        let units = trailing.iter().chain(&leading).filter_map(|word| Unit::named(word)).collect();
        match task {
            Some(task) => Self {
                text: text.into(),
                task: Some((names.pop().unwrap_or_default(), task)),
                names: Vec::new(),
                units,
                percent,
            },
            None => Self { text: text.into(), names, task: None, units, percent },
        }
    }

    /// A title that says nothing of what its column holds.
    pub fn titled(text: &str) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    /// The field that this title names in a table of this kind, and whether it surely does.
    pub fn field(&self, kind: Kind) -> Option<(String, bool)> {
        let find = |name: &str| kind.field_called(name);
        match &self.task {
            Some((name, task)) => find(name)
                .filter(|(field, _)| has("cost time", field))
                .map(|(field, _)| (format!("{field}:{task}"), true)),
            None => self.names.iter().find_map(|name| find(name)).map(|(field, sure)| (field.into(), sure)),
        }
    }

    /// Whether the user means this column by `name`.
    pub fn answers_to(&self, name: &str) -> bool {
        let name = plain(name);
        !name.is_empty() && (plain(&self.text) == name || self.names.contains(&name))
    }

    pub fn is_among(&self, words: &str) -> bool {
        self.names.iter().any(|name| has(words, name))
    }

    pub fn mentions(&self, words: &str) -> bool {
        self.names.first().is_some_and(|name| words.split_whitespace().any(|word| name.contains(word)))
    }

    pub fn unit(&self, measure: Measure) -> Option<Unit> {
        self.units.iter().copied().find(|unit| unit.measure == measure)
    }
}
