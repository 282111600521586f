//! The share link's payload: a run's options and its instance, compressed.
//!
//! It is a version, a full stop and then, in URL-safe base64, a zlib stream of the options as one line of JSON followed by the instance
//! file. Each change made in mid-run follows as a record separator, a line with the iteration, a line of options and,
//! if it differs, the instance. zlib's checksum tells a link that was cut off or altered.

use crate::core::limits;
use crate::core::model::InstanceFile;
use crate::core::solve::{Options, Settings};
use crate::core::text::{count, fault};
use crate::{Error, Result};
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

/// The version that is written. Every older one only lacks fields, but before version 4 some options meant otherwise.
const VERSION: usize = 4;

/// This control character divides the stages of a run, since it never occurs in JSON text.
const SEPARATOR: char = '\u{1e}';

/// How a run begins, and what is changed on the way.
#[derive(Clone, Debug, PartialEq)]
pub struct ShareLink {
    pub file: InstanceFile,
    pub settings: Settings,
    /// Each change has the iteration after which it is made, the settings from then on, and the instance if that changes too.
    pub changes: Vec<(u32, Settings, Option<InstanceFile>)>,
    /// Whether its options were migrated. The hybrid colony then plays another run than it did.
    pub is_migrated: bool,
}

impl ShareLink {
    pub fn new(file: InstanceFile, settings: Settings) -> Self {
        Self { file, settings, changes: Vec::new(), is_migrated: false }
    }

    pub fn to_payload(&self) -> String {
        let stage = |settings: &Settings, file: Option<&InstanceFile>| {
            let options = serde_json::to_string(settings).expect("settings are plain data");
            format!("{options}\n{}", file.map(InstanceFile::to_json).unwrap_or_default())
        };
        let mut text = stage(&self.settings, Some(&self.file));
        for (iteration, settings, file) in &self.changes {
            text += &format!("{SEPARATOR}{iteration}\n{}", stage(settings, file.as_ref()));
        }
        pack(VERSION, &text)
    }

    pub fn from_payload(payload: &str) -> Result<Self> {
        let bytes = unpack(payload, VERSION)?;
        let is_migrated =
            payload.split_once('.').is_some_and(|(version, _)| version.parse().is_ok_and(|version: usize| version < 4));
        let mut stages = bytes.split(|&byte| byte == SEPARATOR as u8);
        let (settings, instance) = read_settings(stages.next().unwrap_or_default(), is_migrated)?;
        let mut link = Self { is_migrated, ..Self::new(InstanceFile::from_json(instance)?, settings) };
        // A run keeps every instance, so together they may be only as large as one.
        let pairs = |file: &InstanceFile| (file.edges.len() + file.nodes.len()) * file.tasks.len();
        let mut pairs_in_all = pairs(&link.file);
        for stage in stages {
            let (iteration, rest) = first_line(stage)?;
            let iteration = serde_json::from_slice(iteration).map_err(|_| damaged())?;
            let (settings, instance) = read_settings(rest, is_migrated)?;
            let file = (!instance.is_empty()).then(|| InstanceFile::from_json(instance)).transpose()?;
            pairs_in_all += file.as_ref().map_or(0, pairs);
            if link.changes.len() == limits::CHANGES || (file.is_some() && pairs_in_all > limits::EDGE_TASK_PAIRS) {
                return Err(too_many_changes());
            }
            if iteration < link.changes.last().map_or(1, |last| last.0) {
                return Err(damaged());
            }
            link.changes.push((iteration, settings, file));
        }
        Ok(link)
    }
}

fn first_line(bytes: &[u8]) -> Result<(&[u8], &[u8])> {
    let end = bytes.iter().take(16_384).position(|&byte| byte == b'\n').ok_or_else(damaged)?;
    Ok((&bytes[..end], &bytes[end + 1..]))
}

/// Reads the settings on the first line, and returns them with the bytes that follow it.
fn read_settings(bytes: &[u8], is_old: bool) -> Result<(Settings, &[u8])> {
    let (line, rest) = first_line(bytes)?;
    let options = Options::from_json(&serde_json::from_slice(line).map_err(|_| damaged())?)?;
    Ok((if is_old { options.migrated() } else { options }.settings()?, rest))
}

/// Compresses text into a payload. Links to runs and links to lessons both use this.
pub fn pack(version: usize, text: &str) -> String {
    format!(
        "{version}.{}",
        BASE64_URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(text.as_bytes(), 7))
    )
}

pub fn unpack(payload: &str, newest: usize) -> Result<Vec<u8>> {
    limits::check_file_size(payload.len() as u64)?;
    let (version, code) = payload.split_once('.').ok_or_else(damaged)?;
    let version: usize = version.parse().map_err(|_| damaged())?;
    if !(1..=newest).contains(&version) {
        return Err(Error::of(fault!(
            "The link is of version {version}; this release reads up to version {newest}.",
            "该链接的版本是 {version}，本程序最高只能读取版本 {newest}。";
            "Open it in a newer Antlane.", "请用更新版本的 Antlane 打开。"
        )));
    }
    // Mail wraps long lines, and a sentence's punctuation may cling to the end.
    let code: String = code.trim_end_matches(['.', ',', ')', '>', ' ']).split_whitespace().collect();
    let packed = BASE64_URL_SAFE_NO_PAD.decode(code).map_err(|_| damaged())?;
    decompress_to_vec_zlib_with_limit(&packed, limits::FILE_BYTES).map_err(|error| match error.status {
        TINFLStatus::HasMoreOutput => too_large(),
        _ => damaged(),
    })
}

fn damaged() -> Error {
    Error::of(fault!(
        "The link is cut off or damaged.", "链接不完整或已损坏。";
        "Copy the whole of it, or ask for the instance as a file.", "请复制完整的链接，或请对方发送算例文件。"
    ))
}

fn too_large() -> Error {
    let limit = limits::FILE_BYTES >> 20;
    Error::of(fault!(
        "The link unpacks to more than the limit of {limit} MB.", "链接解压后超过了 {limit} MB 的上限。";
        "Ask for a smaller instance.", "请改用较小的算例。"
    ))
}

fn too_many_changes() -> Error {
    let (changes, pairs) = (count(limits::CHANGES), count(limits::EDGE_TASK_PAIRS));
    Error::of(fault!(
        "The link's changes in mid-run are past the limit of {changes}, or of {pairs} edge-task pairs in all.",
        "链接中运行期间的修改超过了上限：{changes} 次，或合计 {pairs} 个边与任务的组合。";
        "Ask for a link made after Reset.", "请对方重置后再生成链接。"
    ))
}
