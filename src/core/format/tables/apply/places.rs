//! The names of places: which of them are one place, and which are slips.

use crate::core::format::tables::prelude::*;
use crate::core::model::Node;
use unicode_normalization::UnicodeNormalization;

/// Comparing names takes time, so only this many are suspected.
const MOST_SUSPECTS: usize = 200;
/// A name is offered for another if their Jaro–Winkler similarity reaches this.
const ALIKE: f64 = 0.8;

pub struct Places {
    renames: HashMap<String, String>,
    /// Names that one table gives to places in two regions.
    shared: HashSet<String>,
}

fn region_of(end: Role) -> Role {
    match end {
        Role::From => Role::FromRegion,
        Role::To => Role::ToRegion,
        _ => Role::Region,
    }
}

/// Whether a cell of rates stands for each of several places. It asks, unless it has been told.
pub fn ask_if_several(
    table: &mut TitledSheet,
    column: usize,
    name: &str,
    places: &[String],
    ledger: &mut Ledger,
) -> bool {
    if ledger.answers.splits_places.is_none() && ledger.is_new("several places".into()) {
        let (shown, each, rows) =
            (quoted(name), listed(places), Vec::from_iter(table.rows().iter().find(|row| row.name(column) == name)));
        let replies = vec![
            Reply::new(text!("Yes, and so for others like it", "是，其他类似的也如此"), "places", "split"),
            Reply::new(text!("No, it is one place", "否，它是一个地点"), "places", "whole"),
        ];
        let cause = text!("Does the rate for {shown} hold for {each}?", "{shown} 的运价是否适用于 {each}？");
        table.is_held |= ledger.ask(table.spot(&rows, &[column]), cause, replies);
    }
    ledger.answers.splits_places == Some(true)
}

/// Strips a name of case, punctuation and accents.
fn folded(name: &str) -> String {
    plain(&name.chars().take(60).nfd().collect::<String>()).replace('ø', "o").replace('ł', "l").replace('ß', "ss")
}

/// Whether the names differ only in a closing letter or number, as "Zone A" and "Zone B" do. Neither is a slip.
fn are_of_one_series(name: &str, other: &str) -> bool {
    let parts = |name: &str| {
        let (stem, label) = name.rsplit_once([' ', '-', '_'])?;
        let is_label = label.len() == 1 || label.bytes().all(|byte| byte.is_ascii_digit());
        is_label.then(|| (plain(stem), label.trim_start_matches('0').to_lowercase()))
    };
    parts(name).zip(parts(other)).is_some_and(|(one, other)| one.0 == other.0 && one.1 != other.1)
}

/// The known name that a user most likely meant, if any is like it.
pub fn likeliest<'a>(name: &str, known: impl Iterator<Item = &'a String>) -> Option<&'a String> {
    let (known, name) = (known.filter(|other| !are_of_one_series(name, other)), folded(name));
    let aliases = list("exonyms").iter().find(|names| names.split('/').any(|alias| alias == name)).unwrap_or(&"");
    let likeness = |other: &String| match folded(other) {
        other
            if aliases.split('/').any(|alias| alias == other)
                || other.trim_start_matches('0') == name.trim_start_matches('0') =>
        {
            1.0
        }
        other => strsim::jaro_winkler(&name, &other),
    };
    let scored = known.map(|other| (likeness(other), other)).filter(|(likeness, _)| *likeness >= ALIKE);
    scored.max_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(a.1))).map(|(_, other)| other)
}

pub fn renaming(name: &str, other: &str) -> Reply {
    let shown = quoted(other);
    Reply::new(text!("It is {shown}", "就是 {shown}"), "rename", format!("{name}={other}"))
}

impl Places {
    pub fn new<'a>(lines: impl Iterator<Item = &'a Line<'a>>, ledger: &mut Ledger) -> Self {
        let (mut regions, mut shared) = (HashMap::new(), HashSet::new());
        for (table, row) in lines {
            for &end in if table.has(Role::From) { &Role::ENDS[..] } else { &[Role::Id] } {
                let Some(region) = table.word(row, region_of(end)).map(|region| plain(&region)) else { continue };
                let name = table.word(row, end).unwrap_or_default();
                if *regions.entry((std::ptr::from_ref(*table), name.clone())).or_insert_with(|| region.clone())
                    != region
                {
                    shared.insert(name);
                }
            }
        }
        if !shared.is_empty() {
            let names = listed(BTreeSet::from_iter(&shared));
            ledger.note(text!(
                "Places that share a name were told apart by their region: {names}.",
                "同名地点已按所在地区区分：{names}。"
            ));
        }
        Self { renames: ledger.answers.renames.iter().cloned().collect(), shared }
    }

    /// The place that a row's name for `end` stands for.
    pub fn named(&self, (table, row): Line, end: Role) -> Option<String> {
        let name = table.word(row, end)?;
        let region = self.shared.contains(&name).then(|| table.word(row, region_of(end))).flatten();
        let name = region.map_or(name.clone(), |region| format!("{name}, {region}"));
        Some(self.renames.get(&name).cloned().unwrap_or(name))
    }

    /// The town, and the state, that a row gives for the place at `end`, beside its name.
    pub fn town(&self, line @ (table, row): Line, end: Role) -> Option<(String, String)> {
        let is_town = |&column: &usize| {
            let header = table.header(column);
            header.mentions("hints.town")
                && (end == Role::Id || header.mentions(if end == Role::From { "starts" } else { "ends" }))
        };
        let town = row.name((0..table.columns.len()).find(is_town)?).into_owned();
        let town = table.word(row, region_of(end)).map_or(town.clone(), |region| format!("{town}, {region}"));
        Some((self.named(line, end)?, town))
    }

    pub fn end(&self, line: Line, end: Role, ledger: &mut Ledger) -> String {
        line.0.required_name(line.1, end, ledger);
        self.named(line, end).unwrap_or_default()
    }

    /// The places that only the edges name. One that is very like another is asked about. `wanted` are the tasks' ends.
    pub fn unlisted(
        &self,
        known: &[String],
        edges: &[Line],
        wanted: &HashSet<String>,
        ledger: &mut Ledger,
    ) -> Vec<Node> {
        let (mut mentions, mut unlisted) = (HashMap::<String, HashSet<String>>::new(), Vec::new());
        known.iter().for_each(|name| drop(mentions.insert(name.clone(), HashSet::new())));
        for &line in edges {
            let [from, to] = Role::ENDS.map(|end| self.named(line, end).unwrap_or_default());
            for (end, name, lane) in [(Role::From, &from, format!(">{to}")), (Role::To, &to, format!("<{from}"))] {
                if !name.is_empty() && !mentions.contains_key(name) {
                    unlisted.push((name.clone(), line, end));
                    mentions.insert(name.clone(), HashSet::new());
                }
                mentions.get_mut(name).map(|lanes| lanes.insert(lane));
            }
        }
        let listed_names: HashSet<_> = known.iter().collect();
        let all: Vec<_> =
            known.iter().chain(unlisted.iter().map(|(name, ..)| name)).map(|name| (plain(name), name)).collect();
        let (mut spellings, mut suspects) = (HashMap::new(), 0);
        for (place, (bare, name)) in all.iter().enumerate() {
            let is_number = bare.bytes().all(|byte| byte.is_ascii_digit()) && name.len() > 3 && bare == *name;
            let is_word = !bare.is_empty() && !bare.contains(|c: char| c.is_ascii_digit());
            // A postcode loses its leading zero in a spreadsheet.
            let twin = spellings
                .insert(if is_number { bare.trim_start_matches('0') } else { bare }, *name)
                .filter(|_| is_word || is_number);
            let Some((_, (table, row), end)) = place.checked_sub(known.len()).map(|at| &unlisted[at]) else { continue };
            // A name is probably mistyped if only one lane mentions it and no load goes there.
            let is_stray = mentions[*name].len() == 1 && !wanted.contains(*name);
            suspects += usize::from(is_stray || !known.is_empty());
            let is_near = |(other_bare, other): &&(String, &String)| {
                let is_established = listed_names.contains(other)
                    || (is_stray
                        && bare.chars().count() > 4
                        && (mentions[*other].len() > 1 || wanted.contains(*other)));
                is_established
                    && other != name
                    && other_bare.len().abs_diff(bare.len()) < 3
                    && !other_bare.contains(|c: char| c.is_ascii_digit())
                    && strsim::osa_distance(other_bare, bare) < 2
                    && !are_of_one_series(name, other)
            };
            let may_slip = is_word
                && (4..60).contains(&bare.chars().count())
                && suspects <= MOST_SUSPECTS
                && (is_stray || !known.is_empty());
            let other = twin.or_else(|| all.iter().filter(|_| may_slip).find(is_near).map(|(_, other)| *other));
            if let Some(other) = other.filter(|_| !self.renames.contains_key(*name)) {
                let apart =
                    Reply::new(text!("It is another place", "是另一个地点"), "rename", format!("{name}={name}"));
                let (shown, like) = (quoted(name), quoted(other));
                let cause = text!(
                    "{shown} and {like} may be one place or two.",
                    "{shown} 和 {like} 可能是同一个地点，也可能不是。"
                );
                ledger.ask(
                    table.spot(&[row], table.column(*end).as_slice()),
                    cause,
                    vec![renaming(name, other), apart],
                );
            }
        }
        if !known.is_empty() && !unlisted.is_empty() {
            let added = listed(unlisted.iter().map(|(name, ..)| name.as_str()));
            ledger.note(text!(
                "Added places that only the rates name: {added}.",
                "已添加仅在运价中出现的地点：{added}。"
            ));
        }
        unlisted.iter().map(|(name, ..)| Node { id: name.clone(), ..Node::default() }).collect()
    }
}
