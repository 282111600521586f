//! Unicode text, however an editor saved it.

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

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
pub fn unicode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    refuse_other_kinds(bytes)?;
    let decoded = match wide_encoding(bytes) {
        Some((width, little_endian)) => Cow::Owned(wide(bytes, width, little_endian)?),
        None => Cow::Borrowed(std::str::from_utf8(bytes).map_err(|error| {
            let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
            not_unicode(text!("line {line}", "第 {line} 行"))
        })?),
    };
    Ok(match decoded {
        Cow::Borrowed(text) => Cow::Borrowed(text.trim_start_matches('\u{feff}')),
        Cow::Owned(text) => Cow::Owned(text.trim_start_matches('\u{feff}').to_owned()),
    })
}

/// The bytes per unit, and whether the low byte comes first.
fn wide_encoding(bytes: &[u8]) -> Option<(usize, bool)> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => Some((4, true)),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => Some((4, false)),
        [0xff, 0xfe, ..] => Some((2, true)),
        [0xfe, 0xff, ..] => Some((2, false)),
        // A lone zero byte among many is damage, not UTF-16.
        _ if bytes.len() > 40 && bytes.iter().take(4096).filter(|&&byte| byte == 0).count() < 2 => None,
        // With no mark, the first ASCII character shows the order by where its zero byte falls.
        _ => bytes.iter().take(200).position(|&byte| byte == 0).map(|zero| (2, zero % 2 == 1)),
    }
}

fn wide(bytes: &[u8], width: usize, little_endian: bool) -> Result<String> {
    let append = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
    let units = bytes
        .chunks_exact(width)
        .map(|unit| if little_endian { unit.iter().rev().fold(0, append) } else { unit.iter().fold(0, append) });
    let text: Option<String> = match width {
        2 => char::decode_utf16(units.map(|unit| unit as u16)).map(std::result::Result::ok).collect(),
        _ => units.map(char::from_u32).collect(),
    };
    text.filter(|_| bytes.len().is_multiple_of(width)).ok_or_else(|| not_unicode(Text::default()))
}

fn not_unicode(place: Text) -> Error {
    Error::new(
        place,
        text!("This is not UTF-8 or UTF-16 text.", "这不是 UTF-8 或 UTF-16 文本。"),
        text!("Save the file as UTF-8 and open it again.", "请将文件另存为 UTF-8 后重新打开。"),
    )
}
