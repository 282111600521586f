//! Turns the bytes of a JSON file into text, and refuses files that are plainly neither JSON nor tables.

use crate::core::text::{Text, text};
use crate::{Error, Result};
use std::borrow::Cow;

/// Refuses a kind of file that is never a table or an instance, by how it begins.
pub fn refuse_other_kinds(bytes: &[u8]) -> Result<()> {
    const PICTURES: [&[u8]; 6] = [b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*"];
    let is_container = matches!(bytes.get(4..8), Some(b"ftyp")) || matches!(bytes.get(8..12), Some(b"WEBP"));
    let kind = match bytes {
        [b'%', b'P', b'D', b'F', b'-', ..] => text!("a PDF", " PDF 文件"),
        _ if PICTURES.iter().any(|start| bytes.starts_with(start)) => text!("a picture", "图片"),
        _ if is_container && bytes.iter().take(16).any(|byte| *byte == 0) => {
            text!("a picture or a video", "图片或视频")
        }
        _ => return Ok(()),
    };
    Err(Error::of((
        text!("This is {kind}, which Antlane cannot read.", "这是{kind}，Antlane 无法读取。", kind = kind),
        text!("Open a workbook, a CSV file or an instance file.", "请打开工作簿、CSV 文件或算例文件。"),
    )))
}

/// Decodes UTF-8, or UTF-16 with a byte-order mark. This uses the standard library because any decoder of encoding_rs,
/// even one for UTF-16, would add 160 kB of tables for other encodings to the solver's wasm module.
pub fn unicode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    refuse_other_kinds(bytes)?;
    let (rest, unit): (_, fn([u8; 2]) -> u16) = match bytes {
        [0xff, 0xfe, rest @ ..] => (rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => (rest, u16::from_be_bytes),
        _ => {
            return std::str::from_utf8(bytes).map(|text| text.trim_start_matches('\u{feff}').into()).map_err(
                |error| {
                    let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
                    not_unicode(text!("line {line}", "第 {line} 行"))
                },
            );
        }
    };
    let (pairs, odd_byte) = rest.as_chunks();
    let text = String::from_utf16(&pairs.iter().copied().map(unit).collect::<Vec<_>>());
    text.ok().filter(|_| odd_byte.is_empty()).map(Cow::Owned).ok_or_else(|| not_unicode(Text::default()))
}

pub fn not_unicode(place: Text) -> Error {
    Error::new(
        place,
        text!(
            "This is not UTF-8 text, nor UTF-16 with a byte-order mark.",
            "这不是 UTF-8 文本，也不是带字节顺序标记的 UTF-16 文本。"
        ),
        text!("Save the file as UTF-8 and open it again.", "请将文件另存为 UTF-8 后重新打开。"),
    )
}
