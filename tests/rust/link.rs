use crate::support::*;
use antlane::format::link::{self, Change, SharedRun};
use antlane::model::Document;
use antlane::solve::{Algorithm, Settings};
use base64::Engine;
use proptest::prelude::*;

#[test]
fn version_1_still_opens() {
    let SharedRun { document, settings, changes } =
        link::read(std::fs::read_to_string(project("tests/samples/link-v1.txt")).unwrap().trim()).unwrap();
    assert_eq!((document, changes), (load(&project("tests/samples/instance-v1.json")), vec![]));
    assert_eq!(
        (settings.algorithm, settings.seed, settings.alpha, settings.lookahead),
        (Algorithm::Aco, 42, 2.5, true)
    );
}

#[test]
fn version_1_with_changes_in_mid_run_still_opens() {
    let run =
        link::read(std::fs::read_to_string(project("tests/samples/link-v1-changes.txt")).unwrap().trim()).unwrap();
    let mut reopened = load(&project("tests/samples/instance-v1.json"));
    assert_eq!(run.document, reopened);
    reopened.edges[1].closed = false;
    let mut settings = run.settings;
    settings.rho = 0.5;
    assert_eq!(
        run.changes,
        [(3, None), (7, Some(reopened))].map(|(iteration, document)| Change {
            iteration,
            settings: settings.clone(),
            document
        })
    );
}

#[test]
fn version_2_still_opens_and_is_written_only_when_needed() {
    let payload = std::fs::read_to_string(project("tests/samples/link-v2.txt")).unwrap();
    let mut run = link::read(payload.trim()).unwrap();
    assert_eq!(run.document, load(&project("tests/samples/instance-v1.json")));
    assert_eq!((run.settings.fit, run.settings.backtrack, run.settings.seed, run.settings.q), (true, true, 42, 17.5));
    assert!(link::write(&run).starts_with("2."));
    (run.settings.fit, run.settings.backtrack) = (false, false);
    assert!(link::write(&run).starts_with("1."));
}

#[test]
fn version_2_with_a_textbook_colony_still_opens() {
    let payload = std::fs::read_to_string(project("tests/samples/link-v2-colony.txt")).unwrap();
    let run = link::read(payload.trim()).unwrap();
    assert_eq!(run.document, load(&project("tests/samples/instance-v1.json")));
    assert_eq!((run.settings.colony, run.settings.seed), (Some(antlane::solve::Textbook::Rank), 42));
    assert!(link::write(&run).starts_with("2."));
}

#[test]
fn a_newer_version_and_a_huge_payload_are_refused_by_name() {
    assert!(link::read("3.abc").unwrap_err().to_string().contains("version 3"));
    let bomb = base64::prelude::BASE64_URL_SAFE_NO_PAD
        .encode(miniz_oxide::deflate::compress_to_vec_zlib(&vec![b' '; 40 << 20], 1));
    assert!(link::read(&format!("1.{bomb}")).unwrap_err().to_string().contains("limit of 32 MB"));
}

#[test]
fn changes_out_of_order_or_past_the_limit_are_refused() {
    let settings = Settings::new(Algorithm::Aco, 1);
    let refusal = |iterations: &[u32]| {
        let changes =
            iterations.iter().map(|&iteration| Change { iteration, settings: settings.clone(), document: None });
        let run = SharedRun { document: example("staged-7"), settings: settings.clone(), changes: changes.collect() };
        link::read(&link::write(&run)).unwrap_err().to_string()
    };
    assert!(refusal(&[5, 4]).contains("damaged") && refusal(&[0]).contains("damaged"));
    assert!(refusal(&[1; 4_097]).contains("limit of 4,096"));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_link_reads_back_whole_or_not_at_all(document in small_instance(), seed in 0..1u64 << 53, at: prop::sample::Index, letter in "[A-Za-z0-9_ é-]") {
        let settings = Settings::new(Algorithm::ALL[seed as usize % 6], seed);
        let change = |place: u64| Change {
            iteration: 1 + place as u32,
            settings: Settings::new(settings.algorithm, place),
            document: (place == 1).then(|| Document { name: Some("\u{1e}\n".into()), ..document.clone() }),
        };
        let run = SharedRun { changes: (0..seed % 4).map(change).collect(), document, settings };
        let (payload, whole) = (link::write(&run), Ok(run));
        prop_assert_eq!(&link::read(&payload), &whole);
        let at = at.index(payload.len());
        prop_assert!(link::read(&payload[..at]).unwrap_err().to_string().contains("cut off"));
        let altered = link::read(&[&payload[..at], &letter, &payload[at + 1..]].concat());
        prop_assert!(altered.is_err() || altered == whole);
    }
}
