//! Bytes to and from the model.

mod decode;
pub mod json;
pub mod link;
pub mod lp;
#[cfg(feature = "tables")]
pub mod tables;
pub mod timetable;

/// The ASCII form of a full-width character.
pub fn narrow(c: char) -> char {
    match c {
        '！'..='～' => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        '−' => '-',
        '￥' => '¥',
        _ => c,
    }
}
