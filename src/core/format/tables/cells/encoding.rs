//! Text in Unicode, or in the code page that an older spreadsheet saved it in.

use crate::core::format::decode;
use crate::core::format::tables::report::{Import, Source};
use crate::core::text::{Text, fault, quoted, text};
use crate::{Error, Result};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, GBK, WINDOWS_1252};
use std::borrow::Cow;

/// Statistics need about this many bytes outside ASCII to tell one code page from its neighbours.
const ENOUGH_EVIDENCE: usize = 300;
const MOST_EXAMINED: usize = 1 << 18;

pub fn decode<'a>(source: &Source<'a>, chosen: Option<&str>, import: &mut Import) -> Result<Cow<'a, str>> {
    let bytes = source.bytes;
    // A byte-order mark names its file's encoding too, and more surely.
    let is_marked = Encoding::for_bom(bytes).is_some() || bytes.starts_with(&[0, 0, 0xfe, 0xff]);
    if let Some(encoding) = chosen.filter(|_| !is_marked).map(named).transpose()? {
        import.encoding_matters = true;
        let name = encoding.name();
        return encoding.decode_without_bom_handling_and_without_replacement(bytes).ok_or_else(|| {
            let cause = text!("The file is not in {name}.", "该文件不是 {name} 编码。");
            Error::new(Text::default(), cause, text!("Choose another encoding.", "请改选编码。"))
        });
    }
    let refusal = match decode::unicode(bytes) {
        Ok(text) => return Ok(text),
        Err(error) => error,
    };
    if bytes.iter().take(200).any(|&byte| byte == 0)
        || bytes.starts_with("\u{feff}".as_bytes())
        || is_mostly_utf8(bytes)
    {
        return Err(refusal);
    }
    import.encoding_matters = true;
    let encoding = guess(&bytes[..bytes.len().min(MOST_EXAMINED)]);
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    if damaged {
        return Err(refusal);
    }
    let (file, name) = (source.name, encoding.name());
    import.notes.push(text!(
        "{file} is not Unicode and was read as {name}. If names look wrong, choose another encoding.",
        "{file} 不是 Unicode 文本，已按 {name} 读取。如果名称显示有误，请改选编码。"
    ));
    Ok(text)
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

/// UTF-8 that was cut off or damaged must not be taken for a code page, which would garble every name.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (sound, broken) = bytes.utf8_chunks().fold((0, 0), |(sound, broken), chunk| {
        (sound + chunk.valid().chars().filter(|c| !c.is_ascii()).count(), broken + chunk.invalid().len())
    });
    sound > 2 * broken
}

/// With little to go on, the choice is between the two code pages that Antlane's users are likely to have.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, false);
    let detected = detector.guess(None, Utf8Detection::Deny);
    // Chinese comes as even runs of high bytes that stand apart from Latin letters; accents sit alone inside words.
    let (mut chinese, mut western, mut start) = (0, 0, 0usize);
    for run in bytes.chunk_by(|a, b| a.is_ascii() == b.is_ascii()) {
        let is_letter = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_lowercase);
        let is_capital = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_uppercase);
        let sides = [start.wrapping_sub(1), start + run.len()];
        let in_word = sides.into_iter().any(is_letter) || sides.into_iter().all(is_capital);
        if !run[0].is_ascii() {
            let paired = run.len() % 2 == 0 && run.iter().all(|&byte| byte > 0xa0) && (run.len() > 2 || !in_word);
            *(if paired { &mut chinese } else { &mut western }) += run.len();
        }
        start += run.len();
    }
    match chinese > western {
        true if chinese < ENOUGH_EVIDENCE => GBK,
        false
            if western < ENOUGH_EVIDENCE
                && detected.is_single_byte()
                && !bytes.windows(4).any(|four| four.iter().all(|byte| *byte > 0xbf)) =>
        {
            WINDOWS_1252
        }
        false if western < 12 => WINDOWS_1252,
        _ => detected,
    }
}
