use crate::support::*;
use antlane::core::format::json::parse;
use antlane::core::model::{Instance, InstanceFile};
use proptest::prelude::*;

const GOOD: &str = r#"{"format": "antlane/1", "discount": {"rate": 0.3, "floor": 0.5},
"nodes": [{"id": "Shenyang"}, {"id": "上海"}],
"edges": [{"id": "e1", "from": "Shenyang", "to": "上海", "cost": {"food": 24}, "time": 30}],
"tasks": [{"id": "food", "from": "Shenyang", "to": "上海", "deadline": 108}]}"#;

fn utf_16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn refusal(text: &str) -> String {
    parse(text).and_then(Instance::new).unwrap_err().to_string()
}

#[test]
fn each_fault_is_named_with_its_place_and_remedy() {
    let faults = [
        ("\"deadline\"", "\"dedline\"", r#"line 4, task "food": Unknown key "dedline". Did you mean "deadline"?"#),
        (
            "\"e1\", \"from\": \"Shenyang",
            "\"e1\", \"from\": \"Shenyan",
            r#"line 3, edge "e1", from: Unknown node "Shenyan". Did you mean "Shenyang"?"#,
        ),
        ("{\"id\": \"上海\"}", "{\"id\": \"上海\"}, {\"id\": \"上海\"}", "line 2, node \"上海\", id: Duplicate id"),
        ("24", "-24", "edge \"e1\", cost:food: -24 is negative. Enter 0 or more."),
        ("24", "\"24\"", "cost:food: \"24\" is not a finite number."),
        ("24", "1e999", "1e999 is not a finite number."),
        ("24", "1e305", "past the limit"),
        ("{\"food\": 24}", "{}", "no figure for task \"food\""),
        ("{\"food\": 24}", "{\"*\": 1, \"fod\": 2}", "Unknown task \"fod\". Did you mean \"food\"?"),
        ("\"time\": 30", "\"time\": {\"food\": null}", "Only an edge's cost can be null."),
        ("\"time\": 30", "\"time\": 30, \"time\": 3", "time: This key appears twice."),
        ("\"cost\": {\"food\": 24}, ", "", "edge \"e1\": \"cost\" is missing."),
        ("0.3", "30", "discount.rate: 30 is not between 0 and 1. Write 30% as 0.3."),
        ("\"floor\"", "\"flor\"", "discount: Unknown key \"flor\". Did you mean \"floor\"?"),
        ("\"上海\", \"deadline\"", "\"Shenyang\", \"deadline\"", "the same node"),
        ("\"上海\", \"deadline\"", "\"\", \"deadline\"", "has no destination"),
        ("{\"id\": \"Shenyang\"}", "{\"id\": \"Shenyang\", \"x\": 1}", "only one coordinate"),
        ("{\"id\": \"Shenyang\"}", "7", "node #1: 7 is not an object."),
        ("antlane/1", "antlane/5", "\"antlane/5\" is newer than this release"),
        ("\"format\": \"antlane/1\", ", "", "\"format\" is missing"),
        ("30}],", "30}]", "line 4, column 1: This is not valid JSON"),
        ("108}]}", "108", "cut off"),
    ];
    for (good, bad, expected) in faults {
        let message = refusal(&GOOD.replacen(good, bad, 1));
        assert!(message.contains(expected), "{expected}\n{message}");
    }
}

#[test]
fn faults_are_reported_together() {
    assert_eq!(refusal(&GOOD.replace("24", "-1").replace("108", "-2")).lines().count(), 2);
}

#[test]
fn utf_8_and_marked_utf_16_read_the_same() {
    let marked = format!("\u{feff}{GOOD}");
    for bytes in
        [GOOD.into(), marked.clone().into_bytes(), utf_16(&marked, u16::to_le_bytes), utf_16(&marked, u16::to_be_bytes)]
    {
        assert_eq!(InstanceFile::from_json(&bytes), parse(GOOD));
    }
}

#[test]
fn any_other_encoding_is_refused_with_the_remedy() {
    let marked = format!("\u{feff}{GOOD}");
    let cut_off = utf_16(&marked, u16::to_le_bytes)[..41].to_vec();
    let utf_32 = marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    let unmarked = [utf_16(GOOD, u16::to_le_bytes), utf_16(GOOD, u16::to_be_bytes), utf_16("{}", u16::to_le_bytes)];
    for bytes in [cut_off, utf_32, encoding_rs::GBK.encode(GOOD).0.into_owned()].into_iter().chain(unmarked) {
        let refusal = InstanceFile::from_json(&bytes).unwrap_err().to_string();
        assert!(refusal.contains("Save the file as UTF-8"), "{refusal}");
    }
}

#[test]
fn each_limit_is_named() {
    let with = |lists: &[(&str, usize)]| {
        let lists = lists.iter().map(|(key, count)| format!(",\"{key}\":[{}]", vec!["{}"; *count].join(",")));
        refusal(&format!("{{\"format\":\"antlane/1\"{}}}", lists.collect::<String>()))
    };
    assert!(with(&[("nodes", 5001)]).contains("5,001 nodes; the limit is 5,000"));
    assert!(with(&[("edges", 50_001)]).contains("the limit is 50,000"));
    assert!(with(&[("tasks", 10_001)]).contains("the limit is 10,000"));
    assert!(with(&[("edges", 20_001), ("tasks", 1000)]).contains("edge-task pairs; the limit is 20,000,000"));
    assert!(InstanceFile::from_json(&vec![b' '; (32 << 20) + 1]).unwrap_err().to_string().contains("32 MB"));
}

#[test]
fn deep_nesting_is_an_ordinary_fault() {
    let deep = "[".repeat(1_000_000) + &"]".repeat(1_000_000);
    assert!(refusal(&deep).contains("is not an object"));
    assert!(refusal(&GOOD.replace("24", &deep)).contains("is not a finite number"));
}

#[test]
fn the_sample_of_format_1_opens_whole() {
    let text = std::fs::read_to_string(project("tests/samples/instance-v1.json")).unwrap();
    let written: serde_json::Value = serde_json::from_str(&parse(&text).unwrap().to_json()).unwrap();
    assert_eq!(written, in_newest_format(text.as_bytes()));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn it_round_trips(document in small_instance()) {
        prop_assert_eq!(parse(&document.to_json()).unwrap(), document);
    }

    #[test]
    fn damaged_bytes_give_an_error_or_a_valid_instance(cut in 0..GOOD.len(), at in 0..GOOD.len(), byte: u8) {
        prop_assert!(InstanceFile::from_json(&GOOD.as_bytes()[..cut]).is_err());
        let mut damaged = GOOD.as_bytes().to_vec();
        damaged[at] = byte;
        if let Ok(document) = InstanceFile::from_json(&damaged) {
            prop_assert_eq!(parse(&document.to_json()).unwrap(), document);
        }
    }
}
