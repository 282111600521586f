//! Typed access to one JSON object, noting each fault with its line rather than stopping at the first.
//!
//! Values stay as slices of the source until they are needed. A slice's address gives its line, and nothing is
//! built for input that is too long or too deep.

use crate::Problem;
use crate::core::error::MOST_PROBLEMS;
use crate::core::model::{Band, Discount, Location, PerTask, Table, Timetable};
use crate::core::text::{Text, fault, nearest, quoted, text};
use serde::de::{Deserialize, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;
use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;

/// More than any object needs: the largest has a key for every task.
const MOST_KEYS: usize = crate::core::limits::TASKS + 100;

pub(super) struct Source<'a> {
    pub text: &'a str,
    pub problems: RefCell<Vec<Problem>>,
}

impl Source<'_> {
    pub fn is_full(&self) -> bool {
        self.problems.borrow().len() >= MOST_PROBLEMS
    }

    /// The line on which `value`, a slice of this source, begins.
    pub fn line(&self, value: &RawValue) -> Text {
        let offset = value.get().as_ptr() as usize - self.text.as_ptr() as usize;
        let line = 1 + self.text[..offset].split('\n').skip(1).count();
        text!("line {line}", "第 {line} 行")
    }
}

/// An object's members in file order, repeated keys included.
pub(super) struct Members<'a>(pub Vec<(Cow<'a, str>, &'a RawValue)>);

/// An object's text and its members.
type Object<'a> = (&'a RawValue, Members<'a>);

impl<'a> Members<'a> {
    pub fn of(value: &'a RawValue) -> Option<Self> {
        value.get().starts_with('{').then(|| serde_json::from_str(value.get()).ok()).flatten()
    }

    pub fn get(&self, key: &str) -> Option<&'a RawValue> {
        self.0.iter().find(|(name, _)| name == key).map(|(_, value)| *value)
    }
}

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(serde::Deserialize)]
        struct Key<'a>(#[serde(borrow)] Cow<'a, str>);
        struct Collect;
        impl<'a> Visitor<'a> for Collect {
            type Value = Members<'a>;
            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str("an object")
            }
            fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                let mut members = Vec::new();
                while let Some((Key(key), value)) = map.next_entry()? {
                    if members.len() < MOST_KEYS {
                        members.push((key, value));
                    }
                }
                Ok(Members(members))
            }
        }
        deserializer.deserialize_map(Collect)
    }
}

/// A list's length, and its items up to the longest list that an instance may have.
#[derive(Default)]
pub(super) struct Items<'a> {
    pub count: usize,
    pub items: Vec<&'a RawValue>,
}

impl<'a> Deserialize<'a> for Items<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        struct Collect;
        impl<'a> Visitor<'a> for Collect {
            type Value = Items<'a>;
            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str("a list")
            }
            fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<Self::Value, A::Error> {
                let mut items = Vec::new();
                while items.len() < crate::core::limits::EDGES {
                    let Some(item) = list.next_element()? else { return Ok(Items { count: items.len(), items }) };
                    items.push(item);
                }
                let mut count = items.len();
                while list.next_element::<IgnoredAny>()?.is_some() {
                    count += 1;
                }
                Ok(Items { count, items })
            }
        }
        deserializer.deserialize_seq(Collect)
    }
}

pub(super) struct Fields<'a, 's> {
    source: &'s Source<'a>,
    whole: &'a RawValue,
    members: Members<'a>,
    record: Option<(Table, usize)>,
    id: String,
    /// Goes before each key in a message, for an object within a record.
    prefix: String,
    is_object: bool,
}

impl<'a, 's> Fields<'a, 's> {
    pub fn new(source: &'s Source<'a>, whole: &'a RawValue, record: Option<(Table, usize)>) -> Self {
        let members = Members::of(whole);
        let id = members.as_ref().and_then(|members| serde_json::from_str(members.get("id")?.get()).ok());
        let is_object = members.is_some();
        let members = members.unwrap_or(Members(Vec::new()));
        let fields = Self { source, whole, members, record, id: id.unwrap_or_default(), prefix: "".into(), is_object };
        if !is_object {
            fields.not_an_object("", whole, text!("an object", "对象"), [r#"{"key": value, …}"#, r#"{"键": 值, …}"#]);
        }
        fields
    }

    /// `explain` gives the cause and the remedy.
    pub fn report(&self, key: &str, value: &RawValue, explain: impl FnOnce() -> (Text, Text)) {
        if self.source.is_full() {
            return;
        }
        let (table, index) = self.record.unzip();
        let location = Location { table, index: index.unwrap_or(0), field: format!("{}{key}", self.prefix) };
        let problem = Problem::at(location, &self.id, explain());
        self.source.problems.borrow_mut().push(problem.within(self.source.line(value)));
    }

    fn mistyped(&self, key: &str, value: &RawValue, wanted: Text, remedy: Text) {
        self.report(key, value, || {
            let found: String =
                value.get().lines().flat_map(|line| line.trim().chars()).filter(|c| !c.is_control()).take(40).collect();
            (text!("{found} is not {wanted}.", "{found} 不是{wanted}。", wanted = wanted), remedy)
        });
    }

    /// Shows how to write the object, by an example in English and one in Chinese.
    fn not_an_object(&self, key: &str, value: &RawValue, what: Text, [en, zh]: [&str; 2]) {
        self.mistyped(key, value, what, text!("Write it as {en}.", "请写成 {zh} 的形式。"));
    }

    fn repeated(&self, key: &str, value: &RawValue) {
        self.report(
            key,
            value,
            || fault!("This key appears twice.", "该键出现了两次。"; "Remove one of them.", "请删去其中一个。"),
        );
    }

    /// Reports each key that is unknown or repeated, and each required one that is missing.
    pub fn expect(&self, required: &[&str], optional: &[&str]) {
        let known = || required.iter().chain(optional).copied();
        for (position, (key, value)) in self.members.0.iter().enumerate() {
            if !known().any(|name| name == key) {
                self.report("", value, || {
                    let (key, near) = (quoted(key), nearest(key, known()).unwrap_or_default());
                    fault!(
                        "Unknown key {key}.", "未知的键 {key}。";
                        "Did you mean \"{near}\"? If not, remove it.", "是否想写 \"{near}\"？如果不是，请删去它。"
                    )
                });
            } else if self.members.0[..position].iter().any(|(earlier, _)| earlier == key) {
                self.repeated(key, value);
            }
        }
        for key in required.iter().filter(|key| self.is_object && self.members.get(key).is_none()) {
            self.report("", self.whole, || fault!("\"{key}\" is missing.", "缺少 \"{key}\"。"; "Add it.", "请补上。"));
        }
    }

    pub fn raw(&self, key: &str) -> Option<&'a RawValue> {
        self.members.get(key)
    }

    /// An optional value, for which null is the same as leaving it out.
    fn given(&self, key: &str) -> Option<&'a RawValue> {
        self.raw(key).filter(|value| value.get() != "null")
    }

    fn parse<T: Deserialize<'a>>(&self, key: &str, value: &'a RawValue, wanted: fn() -> (Text, Text)) -> Option<T> {
        let parsed = serde_json::from_str(value.get()).ok();
        if parsed.is_none() && !self.source.is_full() {
            let (wanted, remedy) = wanted();
            self.mistyped(key, value, wanted, remedy);
        }
        parsed
    }

    pub fn name(&self, key: &str) -> String {
        self.raw(key).and_then(|value| self.parse(key, value, want_text)).unwrap_or_default()
    }

    pub fn text(&self, key: &str) -> Option<String> {
        self.parse(key, self.given(key)?, want_text)
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        self.parse(key, self.given(key)?, want_number)
    }

    pub fn flag(&self, key: &str) -> Option<bool> {
        let wanted = || {
            fault!(
                "true or false", " true 或 false";
                "Write true or false, without quotes.", "请写 true 或 false，不加引号。"
            )
        };
        self.given(key).and_then(|value| self.parse(key, value, wanted))
    }

    pub fn list(&self, key: &str) -> Items<'a> {
        let wanted = || fault!("a list", "列表"; "Put the records in square brackets.", "请把各条记录放在方括号中。");
        self.given(key).and_then(|value| self.parse(key, value, wanted)).unwrap_or_default()
    }

    pub fn per_task(&self, key: &str) -> Option<PerTask> {
        let value = self.given(key)?;
        let Some(members) = Members::of(value) else { return self.number(key).map(PerTask::from) };
        let mut figures = BTreeMap::new();
        for (task, value) in members.0 {
            let figure = serde_json::from_str(value.get())
                .unwrap_or_else(|_| self.parse(&format!("{key}:{task}"), value, want_number));
            if figures.insert(task.to_string(), figure).is_some() {
                self.repeated(&format!("{key}:{task}"), value);
            }
        }
        Some(PerTask::Each(figures))
    }

    pub fn tariff(&self) -> Option<Vec<Band>> {
        self.given("tariff")?;
        let band = |(position, whole): (usize, &'a RawValue)| {
            let name = format!("tariff.{}", position + 1);
            let Some(members) = Members::of(whole) else {
                self.not_an_object(&name, whole, text!("a band", "档位"), [r#"{"min": 8, "rate": 42}"#; 2]);
                return Band::default();
            };
            let fields = self.nested(&name, (whole, members), &[], &Band::FIELDS);
            Band::from_figures(Band::FIELDS.map(|key| fields.number(key)))
        };
        Some(self.list("tariff").items.into_iter().enumerate().map(band).collect())
    }

    /// An object whose keys are the user's own.
    fn named<T: Deserialize<'a>>(&self, key: &str, example: &str, wanted: fn() -> (Text, Text)) -> BTreeMap<String, T> {
        let mut found = BTreeMap::new();
        let Some((_, members)) = self.object(key, || text!("an object", "对象"), example) else { return found };
        for (name, value) in members.0 {
            let field = format!("{key}:{name}");
            if self.parse(&field, value, wanted).and_then(|parsed| found.insert(name.into(), parsed)).is_some() {
                self.repeated(&field, value);
            }
        }
        found
    }

    pub fn measures(&self, key: &str) -> BTreeMap<String, f64> {
        self.named(key, r#"{"pallets": 1}"#, want_number)
    }

    pub fn texts(&self, key: &str, example: &str) -> BTreeMap<String, String> {
        self.named(key, example, want_text)
    }

    pub fn meets(&self) -> BTreeMap<String, Vec<String>> {
        let wanted = || fault!("a list of texts", "文本列表"; "Write it as [\"dry\", \"chilled\"].", "请写成 [\"dry\", \"chilled\"] 的形式。");
        self.named("meets", r#"{"Goods": ["dry"]}"#, wanted)
    }

    /// The object under `key`, if there is one. `what` and `example` describe it to a user who wrote something else.
    fn object(&self, key: &str, what: fn() -> Text, example: &str) -> Option<Object<'a>> {
        let whole = self.given(key)?;
        let members = Members::of(whole);
        if members.is_none() {
            self.not_an_object(key, whole, what(), [example; 2]);
        }
        Some((whole, members?))
    }

    /// The fields of such an object, once its keys are checked.
    fn nested(&self, key: &str, (whole, members): Object<'a>, required: &[&str], optional: &[&str]) -> Self {
        let fields = Fields { whole, members, id: self.id.clone(), prefix: key.into(), ..*self };
        fields.expect(required, optional);
        Fields { prefix: format!("{key}."), ..fields }
    }

    pub fn timetable(&self) -> Option<Timetable> {
        let object = self.object("departures", || text!("a timetable", "时刻表"), r#"{"at": [6, 18], "every": 24}"#)?;
        let fields = self.nested("departures", object, &["at"], &["every", "takes", "for_pooling"]);
        let wanted = || fault!("a list of times", "时间列表"; "Write numbers in square brackets, such as [6, 18].", "请把数字写在方括号中，例如 [6, 18]。");
        Some(Timetable {
            at: fields.parse("at", fields.raw("at")?, wanted)?,
            every: fields.number("every"),
            takes: fields.given("takes").and_then(|takes| fields.parse("takes", takes, wanted)),
            for_pooling: fields.flag("for_pooling").unwrap_or(false),
        })
    }

    pub fn discount(&self) -> Option<Discount> {
        let object = self.object("discount", || text!("a discount", "折扣"), r#"{"rate": 0.3, "floor": 0.5}"#)?;
        let fields = self.nested("discount", object, &["rate", "floor"], &[]);
        let share = |key| fields.parse(key, fields.raw(key)?, want_number);
        let (rate, floor) = (share("rate"), share("floor"));
        Some(Discount { rate: rate?, floor: floor? })
    }
}

fn want_text() -> (Text, Text) {
    fault!("text", "文本"; "Write it in double quotes.", "请用双引号括起来。")
}

fn want_number() -> (Text, Text) {
    fault!(
        "a finite number", "有限的数字";
        "Enter a number without quotes, such as 12.5.", "请输入不带引号的数字，例如 12.5。"
    )
}
