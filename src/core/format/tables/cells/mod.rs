//! Bytes to sheets of cells, and a cell to a number or a date. Nothing here knows what a column means.

pub mod dates;
pub mod delimited;
mod encoding;
pub mod mark;
pub mod numbers;
mod ods;
pub mod sheet;
mod tabs;
pub mod workbook;
mod xls;
mod xlsx;
mod xml;

use crate::Result;
use crate::core::format::tables::report::{Import, Source};
use crate::core::limits;
use sheet::Sheet;

/// Reads a workbook, a text file or a zip archive of text files. `merit` says how much sense a text file makes when split on one delimiter.
pub(super) fn read(
    source: &Source,
    chosen_encoding: Option<&str>,
    merit: &dyn Fn(&Sheet) -> usize,
    import: &mut Import,
) -> Result<Vec<Sheet>> {
    let mut read_text = |source: &Source| -> Result<Sheet> {
        limits::check_file_size(source.bytes.len() as u64)?;
        // If the text cannot be read, the user needs the choice of encoding all the more.
        let (text, used) =
            encoding::decode(source.bytes, chosen_encoding).inspect_err(|_| import.encoding_matters = true)?;
        import.encoding_matters |= chosen_encoding.is_some() || encoding::is_code_page(used);
        let sheet = delimited::read(source.name, &text, merit)?;
        if chosen_encoding.is_none() && encoding::is_code_page(used) {
            import.notes.push(encoding::note_on_guess(&sheet, used));
        }
        Ok(sheet)
    };
    limits::check_file_size(source.bytes.len() as u64)?;
    crate::core::format::decode::refuse_other_kinds(source.bytes)?;
    if workbook::is_zip(source.bytes) {
        workbook::check_unpacked_size(source.bytes)?;
        let Some(files) = workbook::zipped_text_files(source.bytes)? else { return workbook::read(source) };
        let read =
            |(name, bytes): &(String, Vec<u8>)| read_text(&Source { name, bytes }).map_err(|error| error.in_file(name));
        return files.iter().map(read).collect();
    }
    if workbook::is_xls(source.bytes) { workbook::read(source) } else { Ok(vec![read_text(source)?]) }
}
