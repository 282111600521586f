use crate::support::*;
use antlane::core::format::tables::{
    Answers, Cell, Grid, Reading, Source, export, import, paste, write_csv, write_xlsx,
};
use antlane::core::model::{Discount, InstanceFile};
use antlane::{Error, Result};
use proptest::prelude::*;
use serde_json::json;

const EDGES: &str =
    "from,to,provider,cost,time,two_way\nKöln,München,Bahn,1200.5,30,yes\nMünchen,Zürich,Lkw,80,4.25,no\n";
const TASKS: &str = "id,from,to,demand,deadline\nglass,Köln,Zürich,6,100\n";
const PROVIDERS: &str = "provider,rate,floor\n*,0.3,0.5\n";

fn reading(files: &[(&str, &[u8])], answers: &Answers) -> Reading {
    import(&files.iter().map(|&(name, bytes)| Source { name, bytes }).collect::<Vec<_>>(), answers)
}

fn reading_with_edges(edges: impl AsRef<[u8]>, answers: &Answers) -> Reading {
    reading(&[("a.csv", edges.as_ref()), ("b.csv", TASKS.as_bytes()), ("c.csv", PROVIDERS.as_bytes())], answers)
}

fn file_or_problems(found: Reading) -> Result<InstanceFile> {
    found.file.ok_or(Error { problems: found.report.problems })
}

fn read_with(files: &[(&str, &[u8])], answers: &Answers) -> Result<InstanceFile> {
    file_or_problems(reading(files, answers))
}

fn with_edges(edges: impl AsRef<[u8]>, answers: &Answers) -> Result<InstanceFile> {
    file_or_problems(reading_with_edges(edges, answers))
}

fn clean() -> InstanceFile {
    with_edges(EDGES, &Answers::default()).unwrap()
}

#[track_caller]
fn assert_reads_as_clean(edges: impl AsRef<[u8]>) {
    assert_eq!(with_edges(edges, &Answers::default()), Ok(clean()));
}

fn refusal(edges: &str) -> String {
    with_edges(edges, &Answers::default()).unwrap_err().to_string()
}

#[test]
fn elapsed_times_are_read_and_times_of_day_are_not() {
    assert_reads_as_clean(EDGES.replace(",30,", ",30:00 h,").replace("4.25", "4:15:00 h"));
    assert!(refusal(&EDGES.replace("4.25", "4:15")).contains("\"4:15\" is not a number"));
    let workbook = |format: &str, days: f64| {
        let mut workbook = rust_xlsxwriter::Workbook::new();
        let sheet = workbook.add_worksheet();
        sheet.write_row(0, 0, ["from", "to", "cost", "time"]).unwrap();
        sheet.write_row(1, 0, ["Köln", "Zürich", "5"]).unwrap();
        sheet.write_with_format(1, 3, days, &rust_xlsxwriter::Format::new().set_num_format(format)).unwrap();
        with_edges(workbook.save_to_buffer().unwrap(), &Answers::default())
    };
    assert_eq!(workbook("[h]:mm", 26.5 / 24.0).unwrap().edges[0].time.as_ref().unwrap().of("glass"), Some(26.5));
    assert!(workbook("h:mm", 0.25).unwrap_err().to_string().contains("\"6:00\" is not a number"));
    assert!(workbook("yyyy-mm-dd", 46_388.0).unwrap_err().to_string().contains("\"2027-01-01\" is not a number"));
}

fn told(flag: &str, value: &str) -> Answers {
    let mut answers = Answers::default();
    answers.give(flag, value).unwrap();
    answers
}

fn mapping(field: &str, headers: &str) -> Answers {
    told("map", &format!("{field}={headers}"))
}

fn grid(name: &str, text: &str) -> Grid {
    let cell = |text: &str| text.parse().map_or_else(|_| Cell::from(text), Cell::Number);
    (name.into(), text.lines().map(|line| line.split(',').map(cell).collect()).collect())
}

#[test]
fn clean_files_are_read() {
    let document = clean();
    assert_eq!(document.nodes.iter().map(|node| node.id.as_str()).collect::<Vec<_>>(), ["Köln", "München", "Zürich"]);
    let edge = &document.edges[0];
    assert_eq!((edge.id.as_str(), edge.fee("glass"), edge.two_way, edge.capacity), ("e1", Some(1200.5), true, None));
    assert_eq!(
        (document.tasks[0].deadline, document.discount),
        (Some(100.0), Some(Discount { rate: 0.3, floor: 0.5 }))
    );
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let marked = format!("\u{feff}{EDGES}");
    assert_reads_as_clean(&marked);
    assert_reads_as_clean(EDGES.replace('ö', "o\u{308}"));
    assert_reads_as_clean(marked.replace(',', "\t").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_reads_as_clean(marked.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    assert_reads_as_clean(encoding_rs::WINDOWS_1252.encode(&EDGES.replace(",80,", ",€80,")).0);
    assert_reads_as_clean(EDGES.replace('\n', "\r\n"));
    assert_reads_as_clean(EDGES.replace('\n', "\r").trim_end());
}

/// The places of a card of one lane, saved in an encoding, and the import's notes.
fn places_in(
    encoding: &'static encoding_rs::Encoding,
    [from, to]: [&str; 2],
    answers: &Answers,
) -> (Vec<String>, String) {
    let card = format!("from,to,cost\n{from},{to},10\n");
    let found = reading(&[("a.csv", &encoding.encode(&card).0)], answers);
    let notes = found.report.notes.iter().map(|note| note.en.as_str()).collect();
    (file_or_problems(found).unwrap().nodes.into_iter().map(|node| node.id).collect(), notes)
}

#[test]
fn a_guessed_encoding_is_shown_with_the_names_that_it_gave() {
    let cases = [
        (encoding_rs::WINDOWS_1250, ["Łódź", "Kraków"]),
        (encoding_rs::WINDOWS_1250, ["Łódź", "Berlin"]),
        (encoding_rs::WINDOWS_1252, ["Köln", "Zürich"]),
        (encoding_rs::WINDOWS_1252, ["ASSUNÇÃO", "SANTOS"]),
        (encoding_rs::GBK, ["沈阳", "上海"]),
    ];
    for (encoding, names) in cases {
        let (places, notes) = places_in(encoding, names, &Answers::default());
        assert_eq!(places, names);
        assert!(notes.contains(&format!("read as {}, which gives \"{}\"", encoding.name(), names[0])), "{notes}");
    }
    assert_eq!(places_in(encoding_rs::UTF_8, ["Łódź", "上海"], &Answers::default()).1, "");
}

#[test]
fn a_chosen_encoding_wins_over_the_guess_but_not_over_a_mark() {
    let chosen = |label: &str| told("encoding", label);
    let (places, notes) = places_in(encoding_rs::WINDOWS_1250, ["Łódź", "Berlin"], &chosen("windows-1252"));
    assert_eq!((places[0].as_str(), notes.as_str()), ("£ódŸ", ""));
    let read = |bytes: &[u8], label| read_with(&[("a.csv", bytes)], &chosen(label));
    assert_eq!(read(format!("\u{feff}{EDGES}").as_bytes(), "gbk").unwrap().nodes[0].id, "Köln");
    assert!(read(b"from,to,cost\nK\xf6ln,Ulm,1", "utf-8").unwrap_err().to_string().contains("not in UTF-8"));
    assert!(read(EDGES.as_bytes(), "klingon").unwrap_err().to_string().contains("no encoding called"));
}

#[test]
fn chinese_headers_are_read_from_gbk() {
    let gbk = |text: &str| encoding_rs::GBK.encode(text).0.into_owned();
    let edges = gbk("运价表\n起点,终点,承运商,运费（元）,运输时间/小时,双向\n沈阳,上海,中铁,1200元,３０,是\n");
    let tasks = gbk("任务,起点,终点,需求量,时限\n玻璃,沈阳,上海,6,不限\n");
    let plain = [
        ("a", "from,to,provider,cost,time,two_way\n沈阳,上海,中铁,1200,30,true"),
        ("b", "id,from,to,demand\n玻璃,沈阳,上海,6"),
    ];
    let found = reading(&[("a", &edges), ("b", &tasks)], &Answers::default());
    assert_eq!((found.report.currency.as_deref(), found.report.time_unit.as_deref()), (Some("¥"), Some("h")));
    assert_eq!(
        file_or_problems(found),
        read_with(&plain.map(|(name, text)| (name, text.as_bytes())), &Answers::default())
    );
}

#[test]
fn numbers_are_read_as_people_write_them() {
    assert_reads_as_clean(EDGES.replace(',', ";").replace('.', ","));
    assert_reads_as_clean(format!("sep=;\n{}", EDGES.replace(',', ";").replace("1200.5", "1.200,50 €")));
    for price in ["\"1,200.50\"", "\"$1,200.5\"", "1 200.5", "1\u{202f}200.5 EUR", "1'200.5", "1.2005E+3", "\"1200,5\""]
    {
        assert_reads_as_clean(EDGES.replace("1200.5", price));
    }
    for providers in ["Carrier;Discount;Floor\n*;30%;50 %", "provider,Rate (%),Floor (%)\n*,30,50"] {
        let files = [("a", EDGES.as_bytes()), ("b", TASKS.as_bytes()), ("c", providers.as_bytes())];
        assert_eq!(read_with(&files, &Answers::default()), Ok(clean()));
    }
}

#[test]
fn headers_may_be_in_everyday_words() {
    let rows = EDGES.split_once('\n').unwrap().1;
    for header in [
        "FROM,To,PROVIDER,Cost,TIME,Two-Way",
        "Origin,Ship To,Carrier,Price (EUR),Transit time [h],Both ways?",
        "source,dest,vendor,cost_eur,Lead time in hours,bidirectional",
    ] {
        assert_reads_as_clean(format!("{header}\n{rows}"));
    }
}

#[test]
fn clutter_is_passed_over_and_listed() {
    assert_reads_as_clean(format!(
        "Rates for spring, 2026\nPrepared for: the board\n\n{}",
        EDGES.replace('\n', "\n\n,,,\n")
    ));
    assert_reads_as_clean(EDGES.replace(',', " ,\u{a0} "));
    assert_reads_as_clean(format!("{EDGES}Total,,,1280.5,,\n"));
    let found = reading_with_edges(EDGES.replace('\n', ",Remarks\n"), &Answers::default());
    assert_eq!(found.report.notes[0].en, "a.csv: ignored columns \"Remarks\".");
    assert_eq!(file_or_problems(found), Ok(clean()));
}

#[test]
fn a_workbook_may_have_sheets_in_any_order_and_extra_ones() {
    let sheets = [
        grid("Read me", "Call before noon\nName,Phone"),
        grid("Loads", TASKS),
        grid("Sheet3", PROVIDERS),
        grid("Rates", &format!("Title\n\n{EDGES}")),
    ];
    let found = reading(&[("a.xlsx", &write_xlsx(&sheets).unwrap())], &Answers::default());
    assert_eq!(found.report.notes[0].en, "a.xlsx, sheet \"Read me\" was ignored.");
    assert_eq!(file_or_problems(found), Ok(clean()));
}

#[test]
fn columns_can_be_mapped_and_summed() {
    let edges = "from,to,provider,Freight,Handling,Fuel,time,two_way\nKöln,München,Bahn,1000,200,0.5,30,yes\nMünchen,Zürich,Lkw,80,,-,4.25,no";
    assert!(refusal(edges).contains("How should \"Handling\", \"Fuel\" count in the price?"));
    assert_eq!(with_edges(edges, &mapping("edges.cost", "Freight+handling+Fuel")), Ok(clean()));
    assert_eq!(with_edges(EDGES.replace("cost", "Betrag"), &mapping("edges.cost", "Betrag")), Ok(clean()));
    let slip = |field, headers| with_edges(EDGES, &mapping(field, headers)).unwrap_err().to_string();
    assert!(slip("edges.cots", "cost").contains("Did you mean \"edges.cost\"?"));
    assert!(slip("edges.cost", "cost+tiem").contains("no column \"tiem\". Did you mean \"time\"?"));
}

#[test]
fn what_is_ambiguous_is_asked_about() {
    let either = "from;to;cost\nKöln;Zürich;1.200\n";
    let read = |answers| read_with(&[("a.csv", either.as_bytes())], &answers);
    assert!(
        read(Answers::default())
            .unwrap_err()
            .to_string()
            .starts_with("a.csv, row 2, column \"cost\": \"1.200\" is ambiguous: it could be 1.2 or 1200.")
    );
    assert_eq!(
        ["point", "comma"].map(|mark| read(told("decimal", mark)).unwrap().edges[0].fee("")),
        [Some(1.2), Some(1200.0)]
    );
    assert!(refusal(&EDGES.replace("time", "Price")).contains("\"cost\", \"Price\" seem to give the same thing"));
    assert!(
        refusal(&EDGES.replace(",80,", ",$80,").replace("1200.5", "€12")).contains("This is in $, but a.csv, row 2")
    );

    assert!(
        refusal(&EDGES.replace("\nMünchen", "\nMÜNCHEN"))
            .contains("\"MÜNCHEN\" and \"München\" may be one place or two")
    );

    let twice = write_xlsx(&[grid("2025", EDGES), grid("2026", EDGES), grid("Loads", TASKS), grid("Terms", PROVIDERS)])
        .unwrap();
    let read = |answers| read_with(&[("a.xlsx", &twice)], &answers);
    assert!(read(Answers::default()).unwrap_err().to_string().contains("all look like tables of rates"));
    assert_eq!(read(told("table", "2025=ignored")), Ok(clean()));
}

#[test]
fn a_sum_is_not_made_of_parts_that_do_not_add_up() {
    let summed = |header: &str, cells: &str| {
        let edges = format!("from,to,Freight,{header}\nKöln,Zürich,{cells}");
        with_edges(edges, &mapping("edges.cost", &format!("Freight+{header}")))
            .map(|document| document.edges[0].fee("glass"))
    };
    assert_eq!([summed("Fuel", "500,"), summed("Fuel", "n/a,12")], [Ok(Some(500.0)), Ok(None)]);
    assert!(summed("Fuel", ",12").unwrap_err().to_string().contains("column \"Freight\": The cell is empty"));
    assert_eq!(summed("Fuel (%)", "500,12"), Ok(Some(560.0)));
}

#[test]
fn what_would_make_prices_or_terms_incomparable_is_refused_or_noted() {
    let priced = |second: &str| format!("from,to,cost,Currency\nKöln,Zürich,10,EUR\nKöln,Zürich,9,{second}");
    assert!(with_edges(priced("€"), &Answers::default()).is_ok());
    assert!(refusal(&priced("GBP")).contains("row 3, column \"Currency\": This is in £"));
    assert!(refusal(&EDGES.replace("Lkw", "BAHN")).contains("may be one carrier or two"));
    let notes = reading_with_edges(EDGES.replace("4.25", ""), &Answers::default()).report.notes;
    assert_eq!(notes[0].en, "a.csv, row 3, column \"time\": a blank in this column means no time at all.");
}

#[test]
fn every_fault_is_reported_with_its_cell() {
    let edges = "Title\r\n\r\nfrom,to,Cost,two_way\r\nKöln,Zürich,12 ask,\r\n\r\nKöln,,-3,maybe\r\nKöln,Ulm,1,200,no\r\nKöln,Ulm,,\r\n";
    let mut places: Vec<_> = reading_with_edges(edges, &Answers::default())
        .report
        .problems
        .into_iter()
        .map(|problem| problem.place.en)
        .collect();
    places.sort();
    let expected = [
        "4, column \"Cost\"",
        "6, column \"Cost\"",
        "6, column \"to\"",
        "6, column \"two_way\"",
        "7",
        "8, column \"Cost\"",
    ];
    assert_eq!(places, expected.map(|place| format!("a.csv, row {place}")));
    assert!(
        refusal(&EDGES.replace("Bahn", "\"Bahn")).contains("a.csv, row 2: A quotation mark is opened and never closed")
    );
    assert!(
        refusal(&EDGES.replace("Zürich", "Zurich"))
            .contains("b.csv, row 2, column \"to\": Unknown place \"Zürich\". Did you mean \"Zurich\"?")
    );
    assert!(refusal(&EDGES.replace("time", "time:glas")).contains("Unknown order \"glas\""));
}

#[test]
fn latitude_and_longitude_put_north_at_the_top() {
    let nodes = "City,Lat,Lon\nKöln,50.94,6.96\nMünchen,48.14,11.58\nZürich,47.37° N,8.54° E";
    let document = read_with(&[("a", EDGES.as_bytes()), ("b", nodes.as_bytes())], &Answers::default()).unwrap();
    let [cologne, munich, zurich] =
        [0, 1, 2].map(|node| (document.nodes[node].x.unwrap(), document.nodes[node].y.unwrap()));
    assert!(cologne.1 < munich.1 && munich.1 < zurich.1 && cologne.0 < zurich.0 && zurich.0 < munich.0);
    assert!(((cologne.0 - munich.0).hypot(cologne.1 - munich.1) - 456.0).abs() < 10.0);
}

#[test]
fn a_pasted_block_keeps_its_shape() {
    let target = json!({"kind": "edges", "columns": [], "onward": ["provider", "cost", "two_way"], "units": [], "locale_decimal": "point"});
    let pasted = paste::read("a\t1.200\t\n\n\"b\nc\"\t2,5 €\tja\n", &serde_json::from_value(target).unwrap()).unwrap();
    // The blank row keeps its place, and 2,5 shows that 1.200 is twelve hundred.
    let rows = json!([
        [0, [["cost", 1200.0], ["provider", "a"], ["two_way", false]]],
        [2, [["cost", 2.5], ["provider", "b\nc"], ["two_way", true]]],
    ]);
    assert_eq!(json!(pasted)["rows"], rows);
}

fn assert_round_trips(document: &InstanceFile) {
    let grids = export(document);
    let texts: Vec<_> = grids.iter().map(|(_, rows)| write_csv(rows)).collect();
    let as_csv = read_with(&texts.iter().map(|bytes| ("x.csv", &bytes[..])).collect::<Vec<_>>(), &Answers::default());
    assert_eq!(as_csv.as_ref(), Ok(document));
    assert_eq!(read_with(&[("x.xlsx", &write_xlsx(&grids).unwrap())], &Answers::default()).as_ref(), Ok(document));
}

#[test]
fn every_case_and_example_reads_back_from_its_tables() {
    for entry in ["tests/cases", "examples"].into_iter().flat_map(|folder| std::fs::read_dir(project(folder)).unwrap())
    {
        assert_round_trips(&load(&entry.unwrap().path()));
    }
    assert_round_trips(&InstanceFile::default());
}

#[test]
fn version_1_of_the_tables_still_opens() {
    let read = |name: &str| std::fs::read(project(&format!("tests/samples/tables-v1{name}"))).unwrap();
    let expected = Ok(load(&project("tests/samples/instance-v1.json")));
    let files = ["edges", "tasks", "nodes", "providers", "about"].map(|name| read(&format!("/{name}.csv")));
    assert_eq!(read_with(&files.each_ref().map(|bytes| ("x.csv", &bytes[..])), &Answers::default()), expected);
    assert_eq!(read_with(&[("x.xlsx", &read(".xlsx"))], &Answers::default()), expected);
}

#[test]
fn a_formula_stays_text() {
    let rows = vec![vec!["=1+1".into(), "@x;=y".into(), Cell::Number(-2.0)]];
    assert_eq!(write_csv(&rows), b"'=1+1,\"'@x;=y\",-2\n");
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(write_xlsx(&[("s".into(), rows)]).unwrap())).unwrap();
    let mut part = |name| std::io::read_to_string(archive.by_name(name).unwrap()).unwrap();
    assert!(!part("xl/worksheets/sheet1.xml").contains("<f>") && part("xl/sharedStrings.xml").contains("<t>=1+1</t>"));
}

#[test]
fn a_workbook_that_unpacks_to_too_much_is_refused() {
    let mut bytes = write_xlsx(&[grid("edges", EDGES)]).unwrap();
    let entry = bytes.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
    bytes[entry + 24..entry + 28].copy_from_slice(&(300u32 << 20).to_le_bytes());
    let refusal = read_with(&[("a.xlsx", &bytes)], &Answers::default()).unwrap_err();
    assert!(refusal.to_string().contains("limit of 256 MB"), "{refusal}");
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_instance_and_any_name_reads_back(mut document in small_instance(), name in "[ '\"=+#:;,\t\n\r_xé起0-9.-]{0,6}[a=0]([ '\t]|_x0041_)?") {
        document.name = Some(name.clone());
        document.edges[0].provider = Some(name.clone());
        let text = document.to_json();
        let renamed = ["\"t0\"", "\"n1\""].iter().fold(text, |text, old| text.replace(old, &serde_json::to_string(&name).unwrap()));
        assert_round_trips(&antlane::core::format::json::parse(&renamed).unwrap());
    }

    #[test]
    fn damaged_bytes_give_an_instance_or_an_error(workbook: bool, keep: prop::sample::Index, changes: Vec<(prop::sample::Index, u8)>) {
        let grids = export(&example("staged-7"));
        let mut bytes = if workbook { write_xlsx(&grids).unwrap() } else { write_csv(&grids[0].1) };
        for (at, byte) in changes.iter().take(4) {
            *at.get_mut(&mut bytes) = *byte;
        }
        for bytes in [&bytes[..], &bytes[..keep.index(bytes.len())]] {
            let found = reading(&[("x", bytes)], &Answers::default());
            prop_assert_ne!(found.file.is_some(), !found.report.problems.is_empty());
        }
    }
}
