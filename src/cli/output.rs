//! Writing files. A file is written whole beside its target and then renamed, so a failure leaves the old one as it was.

use super::files::{cut_short, refusal};
use super::interrupt;
use crate::core::format::tables::{Cell, write_csv};
use crate::core::study::records::Record;
use crate::{Error, Result};
use serde_json::Value;
use std::io::{self, BufWriter, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// Refuses to write over a file that the command reads. Call it before the work, so that none is wasted.
pub fn spare_inputs<'a>(output: &Path, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
    let target = output.canonicalize().ok().filter(|target| target.is_file());
    match inputs.into_iter().any(|input| target.is_some() && input.canonicalize().ok() == target) {
        true => Err(refusal(
            output.display(),
            "It is also this command's input. Nothing was written.",
            "Choose another name.",
        )),
        false => Ok(()),
    }
}

/// Past `ulimit -f` a write then fails as on a full disk, rather than ending the process with no word.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Default::default());
}

fn untouched(path: &Path, error: &io::Error) -> Error {
    // The message of a failed temporary file ends with its name, which the user has never seen.
    let reason = error.to_string().split(" at path ").next().unwrap_or_default().to_owned();
    let outcome = if path.exists() { "It is left as it was" } else { "No file was made" };
    refusal(path.display(), format!("It cannot be written: {reason}. {outcome}."), "Choose another path.")
}

/// Fails once Ctrl+C has been pressed, so that the half-written file is removed.
struct Interruptible<W>(W);

impl<W: Write> Write for Interruptible<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if interrupt::asked() { Err(io::Error::other("stopped by Ctrl+C")) } else { self.0.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

type Fill<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

fn pour(sink: impl Write, fill: Fill) -> io::Result<()> {
    let mut sink = BufWriter::new(sink);
    fill(&mut sink).and_then(|()| sink.flush())
}

/// Writes a temporary file, and returns it with the name that it is to take. A symbolic link is followed, not replaced.
fn stage(path: &Path, fill: Fill) -> io::Result<(NamedTempFile, PathBuf)> {
    let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    // Opening the old file for writing tells whether we may replace it.
    let old = target.exists().then(|| std::fs::File::options().write(true).open(&target)?.metadata()).transpose()?;
    let file =
        tempfile::Builder::new().make_in(target.parent().unwrap_or(&target), |name| std::fs::File::create_new(name))?;
    old.map_or(Ok(()), |old| file.as_file().set_permissions(old.permissions()))?;
    pour(file.as_file(), fill)?;
    file.as_file().sync_all()?;
    Ok((file, target))
}

/// Fills a file, or standard output for `-`. Ctrl+C gives it up.
pub fn stream(path: &Path, fill: Fill) -> Result<()> {
    interrupt::listen();
    replace(path, &|sink| fill(&mut Interruptible(sink)))
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    replace(path, &|sink| sink.write_all(bytes))
}

fn replace(path: &Path, fill: Fill) -> Result<()> {
    let is_device = ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|name| path.starts_with(name))
        || path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir());
    let (place, poured) = match path.to_str() {
        Some("-") => ("Standard output".into(), pour(io::stdout(), fill)),
        _ if is_device => (path.display().to_string(), std::fs::File::create(path).and_then(|file| pour(file, fill))),
        _ => return stage(path, fill).and_then(persist).map_err(|error| untouched(path, &error)),
    };
    poured.or_else(|error| if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(cut_short(place, &error)) })
}

fn persist((file, target): (NamedTempFile, PathBuf)) -> io::Result<()> {
    file.persist(target).map(drop).map_err(|failure| failure.error)
}

/// Writes every file or, if one cannot be written, none.
pub fn write_folder(folder: &Path, files: &[(PathBuf, Vec<u8>)]) -> Result<()> {
    let is_new = !folder.exists();
    let staged = std::fs::create_dir_all(folder).and_then(|()| {
        files.iter().map(|(path, bytes)| stage(path, &|sink| sink.write_all(bytes))).collect::<io::Result<Vec<_>>>()
    });
    if staged.is_err() && is_new {
        let _ = std::fs::remove_dir(folder);
    }
    let staged = staged.map_err(|error| untouched(folder, &error))?;
    staged.into_iter().try_for_each(persist).map_err(|error| cut_short(folder.display(), &error))
}

pub fn csv(records: &[Record]) -> Vec<u8> {
    let cell = |value: &Value| match value {
        Value::Null => Cell::Empty,
        Value::String(text) => Cell::Text(text.clone()),
        other => other.as_f64().map_or_else(|| Cell::Text(other.to_string()), Cell::Number),
    };
    write_csv(&records.iter().map(|record| record.iter().map(cell).collect()).collect::<Vec<_>>())
}

/// A CSV file that grows too large to hold. Its rows wait in a temporary file.
pub struct Spool<'a>(&'a Path, BufWriter<std::fs::File>);

impl<'a> Spool<'a> {
    pub fn new(path: &'a Path, titles: Record, is_ascii: bool) -> Result<Self> {
        let mut spool = Self(path, BufWriter::new(tempfile::tempfile().map_err(|error| untouched(path, &error))?));
        spool.1.write_all(if is_ascii { b"" } else { MARK }).map_err(|error| untouched(path, &error))?;
        spool.add(&[titles]).map(|()| spool)
    }

    pub fn add(&mut self, records: &[Record]) -> Result<()> {
        let bytes = csv(records);
        self.1.write_all(bytes.strip_prefix(MARK).unwrap_or(&bytes)).map_err(|error| untouched(self.0, &error))
    }

    pub fn finish(self) -> Result<()> {
        let file = self.1.into_inner().map_err(|error| untouched(self.0, error.error()))?;
        replace(self.0, &|sink| (&file).rewind().and_then(|()| io::copy(&mut &file, sink)).map(drop))
    }
}

/// Excel reads a CSV file as UTF-8 only if it starts with this byte-order mark.
const MARK: &[u8] = "\u{feff}".as_bytes();
