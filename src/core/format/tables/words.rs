//! Looks words up in `words.txt`.

use super::roles::{Kind, Role};
pub use crate::core::format::narrow;
use std::collections::HashMap;
use std::sync::LazyLock;

/// A longer title is a sentence, not a name.
const LONGEST_COMPOUND: usize = 48;

type Lists = Vec<(&'static str, Vec<&'static str>)>;

static LISTS: LazyLock<Lists> = LazyLock::new(|| {
    let mut lists = Lists::new();
    for line in include_str!("words.txt").lines().filter(|line| !line.starts_with('#')) {
        let mut words = line.split_whitespace();
        if !line.starts_with(' ') {
            lists.extend(words.next().map(|key| (key, Vec::new())));
            words.next();
        }
        let expanded = |word: &'static str| {
            let named = lists.iter().find(|(key, _)| word.strip_prefix('$') == Some(key));
            named.map_or(vec![word], |(_, words)| words.clone())
        };
        let words: Vec<_> = words.flat_map(expanded).collect();
        lists.last_mut().into_iter().for_each(|(_, list)| list.extend(&words));
    }
    lists
});

pub fn list(key: &str) -> &'static [&'static str] {
    static INDEX: LazyLock<HashMap<&str, &[&str]>> =
        LazyLock::new(|| LISTS.iter().map(|(key, words)| (*key, &words[..])).collect());
    INDEX.get(key).copied().unwrap_or_default()
}

pub fn is(key: &str, word: &str) -> bool {
    list(key).iter().any(|known| known.eq_ignore_ascii_case(word))
}

/// What follows `word` and a colon in a list.
pub fn look_up(key: &str, word: &str) -> Option<&'static str> {
    list(key).iter().find_map(|entry| entry.strip_prefix(word)?.strip_prefix(':'))
}

/// How surely a title names a role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    LastResort,
    Guessed,
    Likely,
    Sure,
}

#[derive(Default)]
struct Fields {
    roles: Vec<Role>,
    by_word: HashMap<String, (Role, Certainty)>,
    compounds: Vec<(Role, Vec<&'static [&'static str]>)>,
}

fn fields_of(kind: Kind) -> Fields {
    let mut fields = Fields::default();
    for (key, words) in LISTS.iter() {
        let Some(entry) = key.strip_prefix(kind.name()).and_then(|rest| rest.strip_prefix('.')) else { continue };
        let name = entry.trim_end_matches(['?', '~', '!']);
        let (role, _) = Role::parse(name).expect("words.txt names only roles");
        let (certainty, words) = match &entry[name.len()..] {
            "" | "!" => (Certainty::Sure, &words[..]),
            "?" => (Certainty::Likely, &words[..]),
            "??" => (Certainty::LastResort, &words[..]),
            _ => {
                fields.compounds.push((role, words.split(|word| *word == "+").collect()));
                (Certainty::Guessed, &[][..])
            }
        };
        let own_name = (!entry.ends_with('!') && !fields.roles.contains(&role)).then_some((name, Certainty::Sure));
        for (word, certainty) in words.iter().map(|word| (*word, certainty)).chain(own_name) {
            // A surer meaning wins, and then an earlier field.
            let known = fields.by_word.entry(plain(word)).or_insert((role, certainty));
            if certainty > known.1 {
                *known = (role, certainty);
            }
        }
        if !fields.roles.contains(&role) {
            fields.roles.push(role);
        }
    }
    fields
}

/// Whether `rest` is made of the groups' words alone, with one from each group that `owed` has a bit for.
fn is_compound(rest: &str, groups: &[&[&str]], owed: u8) -> bool {
    let goes_on = |(place, group): (usize, &&[&str])| {
        let mut rests = group.iter().filter_map(|word| rest.strip_prefix(word));
        rests.any(|rest| is_compound(rest, groups, owed & !(1 << place)))
    };
    if rest.is_empty() { owed == 0 } else { groups.iter().enumerate().any(goes_on) }
}

impl Kind {
    fn vocabulary(self) -> Option<&'static Fields> {
        static ALL: LazyLock<[Fields; 5]> = LazyLock::new(|| Kind::TABLES.map(fields_of));
        ALL.get(self as usize)
    }

    pub(super) fn roles(self) -> &'static [Role] {
        self.vocabulary().map_or(&[], |fields| &fields.roles)
    }

    /// The role that a word names in this table.
    pub(super) fn role_called(self, word: &str) -> Option<(Role, Certainty)> {
        self.vocabulary()?.by_word.get(word).copied()
    }

    /// The role that several words name together.
    pub(super) fn role_described(self, words: &str) -> Option<(Role, Certainty)> {
        let may_be = words.len() <= LONGEST_COMPOUND && words.starts_with(char::is_alphabetic);
        let mut compounds = self.vocabulary().filter(|_| may_be)?.compounds.iter();
        let (field, _) = compounds.find(|(_, groups)| is_compound(words, groups, (1 << (groups.len() - 1)) - 1))?;
        Some((*field, Certainty::Guessed))
    }
}

/// Whether `word` is one of these, which are separated by spaces.
pub fn has(words: &str, word: &str) -> bool {
    words.split_whitespace().any(|known| known.eq_ignore_ascii_case(word))
}

/// A name in the form that the words here have.
pub fn plain(name: &str) -> String {
    name.chars().map(narrow).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether a cell says that there is no figure.
pub fn means_none(text: &str) -> bool {
    is("none", text)
}

pub fn means_no_limit(text: &str) -> bool {
    text == "∞" || is("no_limit", &plain(text))
}

pub fn yes_or_no(text: &str) -> Option<bool> {
    let word = plain(text);
    let yes = is("yes", &word) || has("✓ ✔ √ ↔", text);
    (yes || is("no", &word) || text.is_empty() || means_none(text)).then_some(yes)
}
