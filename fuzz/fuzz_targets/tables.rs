//! Form feeds divide the input into files. If it begins with `<`, they are instead the XML parts of a workbook, since
//! a zip archive's checksums would stop nearly all raw input. If it begins with `{`, the first file is a recipe.
#![no_main]

use antlane::core::format::tables::{Answers, Recipe, Source, export, import, paste, write_csv};
use antlane::core::model::InstanceFile;
use std::io::{Cursor, Write};
use std::sync::LazyLock;

static PASTE_TARGET: LazyLock<paste::Target> = LazyLock::new(|| {
    let target = serde_json::json!({
        "kind": "edges",
        "columns": [["from", "From"], ["to", "To"], ["cost", "Cost"], ["time", "Time"], ["two_way", "Two-way"]],
        "onward": ["from", "to", "cost", "time", "two_way"],
        "units": [],
        "locale_decimal": "point",
    });
    serde_json::from_value(target).unwrap()
});

const PARTS: [&str; 6] = [
    "xl/worksheets/sheet1.xml",
    "xl/sharedStrings.xml",
    "xl/workbook.xml",
    "xl/_rels/workbook.xml.rels",
    "_rels/.rels",
    "xl/styles.xml",
];

fn workbook(parts: &[&[u8]]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, part) in PARTS.iter().zip(parts) {
        archive.start_file(name, stored).unwrap();
        archive.write_all(part).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn read(files: &[&[u8]]) -> Option<InstanceFile> {
    let (recipe, files) = files.split_at(usize::from(files[0].starts_with(b"{")));
    let names = ["a", "b", "c", "d", "e", "f"];
    let sources: Vec<_> = names.iter().zip(files).map(|(name, bytes)| Source { name, bytes }).collect();
    let answers = match recipe {
        [recipe] => Recipe::from_json(recipe).and_then(|recipe| recipe.answers(&sources)).ok()?,
        _ => Answers::default(),
    };
    let found = import(&sources, &answers);
    assert_eq!(found.file.is_some(), found.report.problems.is_empty());
    found.file
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = paste::read(&String::from_utf8_lossy(bytes), &PASTE_TARGET);
    let files: Vec<_> = bytes.split(|&byte| byte == 0x0c).take(PARTS.len()).collect();
    let document = match bytes.first() {
        Some(b'<') => read(&[&workbook(&files)]),
        Some(b'P') => read(&[bytes]),
        _ => read(&files),
    };
    if let Some(document) = document {
        let texts: Vec<_> = export(&document).iter().map(|(_, rows)| write_csv(rows)).collect();
        assert!(read(&texts.iter().map(Vec::as_slice).collect::<Vec<_>>()).is_some());
    }
});
