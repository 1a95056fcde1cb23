//! Teaching the office's map. It is the only workbook that the page ever writes over, and only if it holds nothing else.

use std::{fs, io, path::Path};

use super::desk::Desk;
use crate::{
    dossier::{Error, write_whole},
    forms,
    input::Content,
    language::fold,
};

type Row = Vec<Option<Content>>;

/// Its rows; none if it is yet to be made.
pub fn rows(desk: &Desk, map: &Path) -> Result<Vec<Row>, Error> {
    let is_xlsx = map.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xlsx"));
    match fs::read(map) {
        Ok(bytes) => {
            forms::rows_of_map(&bytes).filter(|_| is_xlsx).map_or_else(|| desk.refuse("not_only_a_map", map), Ok)
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Vec::new()),
        Err(error) => Err(Error::io(desk.language(), "unreadable", map, &error)),
    }
}

pub fn write(desk: &Desk, map: &Path, rows: &[Row]) -> Result<(), Error> {
    let language = desk.language();
    let bytes = forms::filled_map(rows, language).map_err(io::Error::other);
    bytes.and_then(|bytes| write_whole(map, &bytes)).map_err(|error| Error::io(language, "unwritable", map, &error))
}

/// Adds a row of kind or sheet, label, meaning and unit, in place of any other about that label.
pub fn teach(desk: &Desk, lesson: [String; 4]) -> Result<(), Error> {
    let map = desk.settings().map();
    let mut rows = rows(desk, &map)?;
    let is_alike = |row: &Row, at: usize| row[at].as_ref().is_some_and(|own| fold(&own.text()) == fold(&lesson[at]));
    rows.retain(|row| !is_alike(row, 0) || !is_alike(row, 1));
    rows.push(
        lesson.iter().map(|text| (!text.is_empty()).then(|| Content::Text(text.clone()))).chain([None]).collect(),
    );
    write(desk, &map, &rows)
}
