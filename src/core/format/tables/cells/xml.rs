//! The XML parts of a zipped workbook.

use quick_xml::events::{BytesStart, Event};
use std::io::{BufReader, Cursor};

pub type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

/// Stops quietly at damage, which the cell reader then reports.
pub fn each_event(archive: &mut Archive, path: &str, mut see: impl FnMut(Event)) {
    let Ok(part) = archive.by_name(path) else { return };
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(part)), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    while let Some(event) = reader.read_event_into(&mut buffer).ok().filter(|event| *event != Event::Eof) {
        see(event);
        buffer.clear();
    }
}

pub fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    let found = attributes.with_checks(false).flatten().find(|each| each.key.local_name().as_ref() == name)?;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}
