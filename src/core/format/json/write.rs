use crate::core::model::{FORMAT, InstanceFile};
use serde::Serialize;
use serde_json::ser::Formatter;
use std::io::{self, Write};

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "InstanceFile"))]
struct Versioned<'a> {
    format: &'static str,
    #[serde(flatten)]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "InstanceFields"))]
    fields: &'a InstanceFile,
}

impl InstanceFile {
    /// Writes the instance file, in the newest format.
    pub fn to_json(&self) -> String {
        let (document, mut bytes) = (Versioned { format: FORMAT, fields: self }, Vec::new());
        let mut serializer = serde_json::Serializer::with_formatter(&mut bytes, RecordPerLine::default());
        document.serialize(&mut serializer).expect("a document has only text keys, and memory takes any write");
        String::from_utf8(bytes).expect("JSON is UTF-8") + "\n"
    }
}

/// Writes one record to a line, so that the file reads and diffs well.
#[derive(Default)]
struct RecordPerLine {
    depth: usize,
}

impl Formatter for RecordPerLine {
    fn write_f64<W: ?Sized + Write>(&mut self, writer: &mut W, value: f64) -> io::Result<()> {
        if value == 0.0 || (1e-6..1e18).contains(&value.abs()) {
            write!(writer, "{value}")
        } else {
            write!(writer, "{value:e}")
        }
    }

    fn begin_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.depth += 1;
        writer.write_all(b"{")
    }

    fn end_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.depth -= 1;
        writer.write_all(if self.depth == 0 { b"\n}" } else { b"}" })
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, writer: &mut W, first: bool) -> io::Result<()> {
        write!(writer, "{}{}", if first { "" } else { "," }, if self.depth == 1 { "\n " } else { "" })
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        writer.write_all(if self.depth == 1 { b": " } else { b":" })
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, writer: &mut W, first: bool) -> io::Result<()> {
        write!(writer, "{}{}", if first { "" } else { "," }, if self.depth == 1 { "\n  " } else { "" })
    }

    fn end_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        writer.write_all(if self.depth == 1 { b"\n ]" } else { b"]" })
    }
}
