//! Turns the bytes of a text file into text, from Unicode or from the code page that a spreadsheet saved it in.

use super::sheet::Sheet;
use crate::core::text::{Text, fault, quoted, text};
use crate::{Error, Result};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};
use std::borrow::Cow;

const NAMES_SHOWN: usize = 6;

/// A byte-order mark wins over the chosen encoding, and that wins over a guess. Returns the text and its encoding.
pub fn decode<'a>(bytes: &'a [u8], chosen: Option<&str>) -> Result<(Cow<'a, str>, &'static Encoding)> {
    let (text, encoding, is_damaged) = chosen.map_or_else(|| Ok(guess(bytes)), named)?.decode(bytes);
    if is_damaged {
        let name = encoding.name();
        return Err(Error::of(fault!(
            "The file is not in {name}.", "该文件不是 {name} 编码。";
            "Choose another encoding, or save the file as UTF-8.", "请改选编码，或将文件另存为 UTF-8。"
        )));
    }
    Ok((text, encoding))
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Allow)
}

pub fn is_code_page(encoding: &'static Encoding) -> bool {
    // The output encoding of UTF-16 is UTF-8, and that of a code page is the code page.
    encoding.output_encoding() != UTF_8
}

/// Names a guessed encoding and shows some of the cells that depend on it, so that the user can judge the guess.
pub fn note_on_guess(sheet: &Sheet, encoding: &'static Encoding) -> Text {
    // The first row comes last, since it usually holds titles rather than names.
    let rows = sheet.rows.iter().skip(1).chain(sheet.rows.first());
    let cells = rows.flat_map(|row| &row.cells).map(|cell| cell.text()).filter(|text| !text.is_ascii());
    let (mut seen, is_figure) =
        (std::collections::HashSet::new(), |text: &str| text.contains(|c: char| c.is_ascii_digit()));
    let in_order = cells.clone().filter(|text| !is_figure(text)).chain(cells);
    let names = in_order.filter(|text| seen.insert(text.clone())).take(NAMES_SHOWN).map(|text| quoted(&text));
    let (file, encoding, names) = (&sheet.file, encoding.name(), names.collect::<Vec<_>>().join(", "));
    text!(
        "{file} is not Unicode and was read as {encoding}, which gives {names}. If that looks wrong, choose another encoding.",
        "{file} 不是 Unicode 文本，已按 {encoding} 读取，得到 {names}。如果显示有误，请改选编码。"
    )
}

fn named(label: &str) -> Result<&'static Encoding> {
    Encoding::for_label(label.as_bytes()).ok_or_else(|| {
        let label = quoted(label);
        Error::of(fault!(
            "There is no encoding called {label}.", "没有名为 {label} 的编码。";
            "Give one such as gbk or windows-1252.", "请给出如 gbk 或 windows-1252 的编码。"
        ))
    })
}
