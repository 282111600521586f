use super::Document;
use crate::format::tables::{Choices, Grid, Import, Reading, Source, bill_tables, export_file, import_file};
use crate::model::Bill;
use crate::{Error, Result};

/// As [`import_file`], for tables with no tariffs. Degrees of latitude and longitude are kept only as `x` and `y`.
pub fn import(sources: &[Source], choices: &Choices) -> Import {
    let Reading { report: mut import, file, .. } = import_file(sources, &choices.clone().into());
    let Some(mut file) = file else { return import };
    file.nodes.iter_mut().filter(|node| node.x.is_some()).for_each(|node| (node.lat, node.lon) = (None, None));
    match Document::try_from(file) {
        Ok(document) => import.document = Some(document),
        Err(_) => import.problems = Error::outgrown("import", "import_file").problems,
    }
    import
}

impl Import {
    pub fn into_document(self) -> Result<Document> {
        self.document.ok_or(Error { problems: self.problems })
    }
}

/// As [`export_file`].
pub fn export(document: &Document) -> Vec<Grid> {
    export_file(&document.file())
}

/// As [`bill_tables`].
pub fn bill_grids(bill: &Bill, document: &Document, proven: bool, in_chinese: bool) -> Vec<Grid> {
    bill_tables(bill, &document.file(), proven, in_chinese)
}
