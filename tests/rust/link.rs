use crate::support::*;
use antlane::core::format::link::ShareLink;
use antlane::core::model::InstanceFile;
use antlane::core::solve::{Algorithm, Deposit, Heuristic, Settings, Textbook};
use base64::Engine;
use proptest::prelude::*;

fn sample(name: &str) -> ShareLink {
    let payload = std::fs::read_to_string(project(&format!("tests/samples/link-{name}.txt"))).unwrap();
    ShareLink::from_payload(payload.trim()).unwrap()
}

#[test]
fn version_1_still_opens() {
    let ShareLink { file, settings, changes, .. } = sample("v1");
    assert_eq!((file, changes), (load(&project("tests/samples/instance-v1.json")), vec![]));
    assert_eq!(
        (settings.algorithm, settings.seed, settings.alpha, settings.lookahead),
        (Algorithm::Aco, 42, 2.5, true)
    );
}

#[test]
fn version_1_with_changes_in_mid_run_still_opens() {
    let run = sample("v1-changes");
    let mut reopened = load(&project("tests/samples/instance-v1.json"));
    assert_eq!(run.file, reopened);
    reopened.edges[1].closed = false;
    let mut settings = run.settings;
    settings.rho = 0.5;
    assert_eq!(
        run.changes,
        [(3, None), (7, Some(reopened))].map(|(iteration, file)| (iteration, settings.clone(), file))
    );
}

#[test]
fn version_2_still_opens() {
    let run = sample("v2");
    assert_eq!(run.file, load(&project("tests/samples/instance-v1.json")));
    assert_eq!((run.settings.fit, run.settings.backtrack, run.settings.seed, run.settings.q), (true, true, 42, 17.5));
}

#[test]
fn version_2_with_a_textbook_colony_still_opens() {
    let run = sample("v2-colony");
    assert_eq!(run.file, load(&project("tests/samples/instance-v1.json")));
    assert_eq!((run.settings.colony, run.settings.seed), (Some(Textbook::Rank), 42));
}

#[test]
fn an_old_link_keeps_the_papers_eta_and_version_4_holds_the_parts() {
    let [old, hybrid, new] = ["v2", "v3-mmas", "v4"].map(sample);
    assert_eq!(
        (old.settings.heuristic, old.settings.local_search, old.settings.least_pheromone),
        (Heuristic::Price, false, 0.0)
    );
    assert!(hybrid.is_migrated && hybrid.settings.local_search && hybrid.settings.heuristic == Heuristic::Regret);
    assert_eq!(
        (new.is_migrated, new.settings.heuristic, new.settings.deposit, new.settings.local_search),
        (false, Heuristic::Regret, Deposit::ByTask, true)
    );
}

#[test]
fn every_version_is_written_as_the_newest_and_reads_back() {
    for link in ["v1", "v1-changes", "v2", "v2-colony", "v2-tariffs", "v3", "v3-formula", "v3-mmas", "v4"].map(sample) {
        let payload = link.to_payload();
        assert!(payload.starts_with("4."));
        assert_eq!(ShareLink::from_payload(&payload), Ok(ShareLink { is_migrated: false, ..link }));
    }
}

#[test]
fn a_newer_version_and_a_huge_payload_are_refused_by_name() {
    assert!(ShareLink::from_payload("5.abc").unwrap_err().to_string().contains("version 5"));
    assert!(ShareLink::from_payload("not a link").is_err());
    let bomb = base64::prelude::BASE64_URL_SAFE_NO_PAD
        .encode(miniz_oxide::deflate::compress_to_vec_zlib(&vec![b' '; 40 << 20], 1));
    assert!(ShareLink::from_payload(&format!("1.{bomb}")).unwrap_err().to_string().contains("limit of 32 MB"));
}

#[test]
fn changes_out_of_order_or_past_the_limit_are_refused() {
    let settings = Settings::new(Algorithm::Aco, 1);
    let refusal = |iterations: &[u32]| {
        let changes = iterations.iter().map(|&iteration| (iteration, settings.clone(), None));
        let run = ShareLink { changes: changes.collect(), ..ShareLink::new(example("staged-7"), settings.clone()) };
        ShareLink::from_payload(&run.to_payload()).unwrap_err().to_string()
    };
    assert!(refusal(&[5, 4]).contains("damaged") && refusal(&[0]).contains("damaged"));
    assert!(refusal(&[1; 4_097]).contains("limit of 4,096"));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_link_reads_back_whole_or_not_at_all(document in small_instance(), seed in 0..1u64 << 53, at: prop::sample::Index, letter in "[A-Za-z0-9_ é-]") {
        let settings = Settings::new(algorithms()[seed as usize % 6], seed);
        let change = |place: u64| {
            let file = (place == 1).then(|| InstanceFile { name: Some("\u{1e}\n".into()), ..document.clone() });
            (1 + place as u32, Settings::new(settings.algorithm, place), file)
        };
        let run = ShareLink { changes: (0..seed % 4).map(change).collect(), ..ShareLink::new(document.clone(), settings.clone()) };
        let (payload, whole) = (run.to_payload(), Ok(run));
        prop_assert_eq!(&ShareLink::from_payload(&payload), &whole);
        let at = at.index(payload.len());
        prop_assert!(ShareLink::from_payload(&payload[..at]).unwrap_err().to_string().contains("cut off"));
        let altered = ShareLink::from_payload(&[&payload[..at], &letter, &payload[at + 1..]].concat());
        prop_assert!(altered.is_err() || altered == whole);
    }
}
