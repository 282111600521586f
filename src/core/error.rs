//! Bad input: where it is, what is wrong, and what to do.

use crate::core::text::{Text, figure, quoted, text};
use serde::Serialize;
use std::fmt;
use std::ops::RangeInclusive;

/// Readers stop after this many problems: more would not be read, and finding them takes time.
pub const MOST_PROBLEMS: usize = 100;

/// One fault in the input.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Problem {
    pub place: Text,
    pub cause: Text,
    pub remedy: Text,
    /// The record and field at fault, where the fault lies in an instance.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "FieldLocation | undefined"))]
    pub location: Option<Location>,
}

impl Problem {
    pub fn new(place: Text, cause: Text, remedy: Text) -> Self {
        Self { place, cause, remedy, location: None }
    }

    /// A fault in one field of an instance. `id` is that of the record which has the field.
    pub(crate) fn at(location: Location, id: &str, (cause, remedy): (Text, Text)) -> Self {
        Self { place: location.describe(id), cause, remedy, location: Some(location) }
    }

    /// The problem with a named figure, if it is out of range or should be whole and is not.
    pub(crate) fn unless_within(name: &str, value: f64, range: RangeInclusive<f64>, whole: bool) -> Option<Self> {
        if range.contains(&value) && !(whole && value.fract() != 0.0) {
            return None;
        }
        let [value, least, most] = [value, *range.start(), *range.end()].map(figure);
        let kind = if whole { text!("a whole number", "整数") } else { text!("a number", "数") };
        Some(Self::new(
            Text::verbatim(name),
            text!("{value} is out of range.", "{value} 超出范围。"),
            text!(
                "Enter {kind} from {least} to the limit of {most}.",
                "请输入 {least} 到 {most}（上限）之间的{kind}。",
                kind = kind
            ),
        ))
    }

    /// Puts a wider place, such as a file or a line, before this one.
    pub fn within(mut self, outer: Text) -> Self {
        self.place = Text::join([outer, self.place], ", ", "，");
        self
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if !self.place.en.is_empty() {
            write!(formatter, "{}: ", self.place)?;
        }
        write!(formatter, "{} {}", self.cause, self.remedy)
    }
}

/// Every fault found in one piece of input.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", .problems.iter().map(Problem::to_string).collect::<Vec<_>>().join("\n"))]
pub struct Error {
    pub problems: Vec<Problem>,
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub fn new(place: Text, cause: Text, remedy: Text) -> Self {
        Problem::new(place, cause, remedy).into()
    }

    /// A fault of the input as a whole.
    pub(crate) fn of((cause, remedy): (Text, Text)) -> Self {
        Self::new(Text::default(), cause, remedy)
    }

    /// Succeeds only if there are no problems.
    pub(crate) fn check(mut problems: Vec<Problem>) -> Result<()> {
        if problems.len() >= MOST_PROBLEMS {
            problems.truncate(MOST_PROBLEMS);
            problems.push(Problem::new(
                Text::default(),
                text!("Checking stopped after {MOST_PROBLEMS} problems.", "发现 {MOST_PROBLEMS} 个问题后已停止检查。"),
                text!("Mend these and try again.", "请先改正这些问题，然后重试。"),
            ));
        }
        if problems.is_empty() { Ok(()) } else { Err(Self { problems }) }
    }

    /// Drops the line numbers that the JSON reader puts first in each place.
    #[cfg(target_arch = "wasm32")]
    pub(crate) fn without_lines(mut self) -> Self {
        let rest = |place: &str, comma| place.split_once(comma).map_or("", |(_, rest)| rest).to_owned();
        for Problem { place, .. } in self.problems.iter_mut().filter(|problem| problem.place.en.starts_with("line ")) {
            *place = Text { en: rest(&place.en, ", "), zh: rest(&place.zh, "，") };
        }
        self
    }

    /// Puts a wider place before that of every problem.
    pub(crate) fn within(self, outer: &Text) -> Self {
        Self { problems: self.problems.into_iter().map(|problem| problem.within(outer.clone())).collect() }
    }

    /// Names the file in every problem's place.
    pub fn in_file(self, name: &str) -> Self {
        self.within(&Text::verbatim(name))
    }
}

impl From<Problem> for Error {
    fn from(problem: Problem) -> Self {
        Self { problems: vec![problem] }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, serde::Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum Table {
    Edges,
    Tasks,
    Nodes,
    Providers,
}

impl Table {
    pub const ALL: [Self; 4] = [Self::Edges, Self::Tasks, Self::Nodes, Self::Providers];

    /// Its key in the instance file.
    pub fn key(self) -> &'static str {
        ["edges", "tasks", "nodes", "providers"][self as usize]
    }

    /// What one of its records is called.
    pub fn noun(self) -> Text {
        match self {
            Self::Edges => text!("edge", "边"),
            Self::Tasks => text!("task", "任务"),
            Self::Nodes => text!("node", "节点"),
            Self::Providers => text!("provider", "供应商"),
        }
    }
}

/// One field of one record. Without a table it is a field of the instance itself.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "FieldLocation"))]
pub struct Location {
    pub table: Option<Table>,
    pub index: usize,
    /// Such as `deadline`, `discount.rate` or `cost:glass`.
    pub field: String,
}

impl Location {
    pub(crate) fn of(table: Table, index: usize, field: &str) -> Self {
        Self { table: Some(table), index, field: field.into() }
    }

    /// Such as `edge "e4", cost`; a record with no id goes by its position.
    pub(crate) fn describe(&self, id: &str) -> Text {
        let record = self.table.map_or_else(Text::default, |table| {
            let name = if id.is_empty() { format!("#{}", self.index + 1) } else { quoted(id) };
            text!("{noun} {name}", "{noun} {name}", noun = table.noun())
        });
        Text::join([record, Text::verbatim(self.field.chars().take(80).collect::<String>())], ", ", "，")
    }
}
