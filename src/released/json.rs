use super::Document;
use crate::Result;
use crate::format::json::{parse, record_per_line};
use crate::model::InstanceFile;

/// As [`InstanceFile::from_json`], for the format `antlane/1`.
pub fn read(bytes: &[u8]) -> Result<Document> {
    InstanceFile::from_json(bytes)?.try_into()
}

/// The same, for an instance that is already text.
pub fn read_str(text: &str) -> Result<Document> {
    parse(text)?.try_into()
}

/// As [`InstanceFile::to_json`].
pub fn write(document: &Document) -> String {
    record_per_line(document)
}
