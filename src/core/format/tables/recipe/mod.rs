//! How some tables are read, as plain data that can be kept, edited and used on next week's files.

pub mod answers;

use crate::core::format::tables::cells::sheet::{Row, Sheet};
use crate::core::format::tables::report::{SheetReport, Source, Standing};
use crate::core::format::tables::roles::Kind;
use crate::core::limits::{RECIPE_COLUMNS, RECIPE_EDITS};
use crate::core::text::{Text, fault, quoted, text};
use crate::{Error, Result};
use answers::Answers;
use serde::{Deserialize, Serialize};
use serde_with::skip_serializing_none;

const FORMAT: &str = "antlane-recipe/1";
/// These flags say how to import, and not how to read the tables.
const NOT_EDITS: [&str; 5] = ["strict", "page", "name", "keep-units", "kept-files"];
/// The edits that begin so hold only for the day, or for the figures that were seen.
const TEMPORARY: [&str; 8] = [
    "date ",
    "exchange ",
    "rates-in ",
    "skip-place ",
    "accept prices",
    "accept twins",
    "accept paid ",
    "accept no orders",
];

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
pub struct Recipe {
    pub format: String,
    /// Stands for the contents of the files. The temporary edits hold only while those are the same.
    pub files: String,
    pub sheets: Vec<SheetRecipe>,
    /// What the user has said, as flags of `antlane import`. A later edit wins.
    pub edits: Vec<(String, String)>,
}

#[skip_serializing_none]
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
pub struct SheetRecipe {
    pub name: String,
    pub kind: Kind,
    pub layout: Option<String>,
    pub columns: Vec<ColumnRecipe>,
}

#[skip_serializing_none]
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
pub struct ColumnRecipe {
    pub title: String,
    /// The sheet that it is looked up in, if it is not this sheet's own.
    pub from: Option<String>,
    /// A field, `ignored` if the user has dismissed it, or else why it has no field.
    pub role: String,
    pub unit: Option<String>,
}

/// It does not depend on the order of the files.
fn fingerprint(sources: &[Source]) -> String {
    let fnv = |bytes: &[u8]| {
        bytes
            .iter()
            .fold(0xcbf2_9ce4_8422_2325_u64, |sum, byte| (sum ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01b3))
    };
    format!("{:016x}", sources.iter().fold(0, |sum: u64, source| sum.wrapping_add(fnv(source.bytes))))
}

impl Recipe {
    pub fn from_json(bytes: &[u8]) -> Result<Self> {
        let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
        let recipe: Self = serde_json::from_slice(bytes).map_err(|why| {
            let why = why.to_string();
            Error::of(fault!("This is no recipe: {why}.", "这不是导入配方：{why}。"; "Use a file that --write-recipe wrote.", "请使用 --write-recipe 写出的文件。"))
        })?;
        let format = quoted(&recipe.format);
        (recipe.format == FORMAT).then_some(recipe).ok_or_else(|| {
            Error::of(fault!(
                "This release reads {FORMAT}, not {format}.", "本版本只能读取 {FORMAT}，不能读取 {format}。";
                "Use a recipe that it wrote, or a newer Antlane.", "请使用本版本写出的配方，或更新 Antlane。"
            ))
        })
    }

    /// A line for each column and each edit.
    pub fn to_json(&self) -> String {
        let lines = serde_json::to_string(self).unwrap_or_default();
        let breaks = [("{\"name\":", "\n "), ("{\"title\":", "\n   "), ("\"edits\":", "\n")];
        breaks
            .iter()
            .fold(lines, |text, (start, gap)| text.replace(start, &format!("{gap}{start}")))
            .replace("\"],[\"", "\"],\n [\"")
            + "\n"
    }

    pub(crate) fn of(sheets: &[SheetReport], answers: &Answers, sources: &[Source]) -> Self {
        let sheet = |sheet: &SheetReport| SheetRecipe {
            name: sheet.name.clone(),
            kind: sheet.kind,
            layout: sheet.layout.clone(),
            columns: (sheet.columns.iter().filter(|column| !column.is_added))
                .map(|column| ColumnRecipe {
                    title: column.title.clone(),
                    from: column.source.clone(),
                    role: match column.standing {
                        Standing::Used => column.field.clone(),
                        Standing::Dismissed => "ignored".into(),
                        Standing::Harmless => "(cannot matter)".into(),
                        Standing::Folded => "(one of the prices across)".into(),
                        Standing::InFormula => "(in a formula)".into(),
                        Standing::Open => "(not known)".into(),
                    },
                    unit: column.unit.clone(),
                })
                .collect(),
        };
        // An edit follows its sheet to the name that it has now.
        let renamed = |value: &String| {
            let old = sheets.iter().filter_map(|sheet| Some((sheet.known_as.as_ref()?, &sheet.name)));
            old.fold(value.clone(), |value, (old, new)| match value.strip_prefix(&format!("{old}=")) {
                Some(rest) => format!("{new}={rest}"),
                None => value.replace(&format!("{old}!"), &format!("{new}!")),
            })
        };
        let edits = answers.given.iter().filter(|(flag, _)| !NOT_EDITS.contains(&flag.as_str()));
        let edits = edits.map(|(flag, value)| (flag.clone(), renamed(value))).collect();
        Self { format: FORMAT.into(), files: fingerprint(sources), sheets: sheets.iter().map(sheet).collect(), edits }
    }

    /// Starts the answers for these files.
    pub fn answers(self, sources: &[Source]) -> Result<Answers> {
        let columns: usize = self.sheets.iter().map(|sheet| 1 + sheet.columns.len()).sum();
        if self.edits.len() > RECIPE_EDITS || columns > RECIPE_COLUMNS {
            let cause = text!(
                "The recipe is past the limit of {RECIPE_EDITS} edits or {RECIPE_COLUMNS} columns.",
                "配方超过了 {RECIPE_EDITS} 项修改或 {RECIPE_COLUMNS} 列的上限。"
            );
            return Err(Error::new(Text::default(), cause, text!("Write a new one.", "请重新生成。")));
        }
        let (mut answers, is_same) = (Answers::default(), self.files == fingerprint(sources));
        for (flag, value) in self.edits.iter().filter(|(flag, _)| !NOT_EDITS.contains(&flag.as_str())) {
            if is_same || !TEMPORARY.iter().any(|start| format!("{flag} {value}").starts_with(start)) {
                answers.give(flag, value)?;
            }
        }
        (answers.from_recipe, answers.recipe) = (answers.given.len(), self.sheets);
        Ok(answers)
    }
}

impl SheetRecipe {
    /// Gives its name to the sheet that has most of its titles, unless some sheet has that name already.
    pub(crate) fn find_renamed(&self, all: &[Self], sheets: &mut [Sheet]) {
        let titles: Vec<_> = self.columns.iter().filter(|column| column.from.is_none()).collect();
        let shared =
            |row: &Row| titles.iter().filter(|own| row.cells.iter().any(|cell| cell.text() == own.title)).count();
        if sheets.iter().all(|sheet| !sheet.answers_to(&self.name)) {
            let strangers = sheets.iter_mut().filter(|sheet| all.iter().all(|known| !sheet.answers_to(&known.name)));
            let scored = strangers.map(|sheet| (sheet.rows.iter().take(30).map(shared).max().unwrap_or(0), sheet));
            let found = scored.filter(|(shared, _)| 3 * shared > 2 * titles.len()).max_by_key(|(shared, _)| *shared);
            found.into_iter().for_each(|(_, sheet)| sheet.known_as = Some(self.name.clone()));
        }
    }

    /// The edits that make a sheet, as it was proposed, into what this says.
    pub(crate) fn edits_of(&self, proposed: &SheetReport) -> Vec<(&'static str, String)> {
        if (self.kind, &self.layout) != (proposed.kind, &proposed.layout) {
            return vec![(
                "table",
                format!("{}={}", proposed.name, self.layout.as_deref().unwrap_or(self.kind.name())),
            )];
        }
        let mut edits = Vec::new();
        for column in proposed.columns.iter().filter(|column| !column.is_added && self.kind != Kind::Ignored) {
            let mut same = self.columns.iter().filter(|own| own.title == column.title && own.from == column.source);
            let (Some(own), None) = (same.next(), same.next()) else { continue };
            let (name, field) = (&column.name, &column.field);
            // A size gets its name only once the units are chosen.
            let is_same = own.role == *field || (field.ends_with(':') && own.role.starts_with(field));
            match own.role.as_str() {
                "ignored" if column.standing != Standing::Dismissed => edits.push(("ignore", name.clone())),
                role if is_same || role == "ignored" || role.is_empty() || role.starts_with('(') => {}
                role => edits.push(("map", format!("{}.{role}={name}", self.kind.name()))),
            }
            // What the sheet itself says of a unit wins, since next week's may be in another.
            let unit = own.unit.as_ref().filter(|_| column.unit.is_none() && is_same);
            edits.extend(unit.map(|unit| ("unit", format!("{name}={unit}"))));
        }
        edits
    }
}
