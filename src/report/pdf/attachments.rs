//! Files carried inside the PDF.

use std::collections::BTreeMap;

use lopdf::{Dictionary, Document, Object, Stream, dictionary, text_string};

use super::deflate::compress;

/// The types of file, by their extensions.
const TYPES: [(&str, &str); 8] = [
    ("json", "application/json"),
    ("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    ("xlsm", "application/vnd.ms-excel.sheet.macroEnabled.12"),
    ("xls", "application/vnd.ms-excel"),
    ("ods", "application/vnd.oasis.opendocument.spreadsheet"),
    ("png", "image/png"),
    ("jpg", "image/jpeg"),
    ("jpeg", "image/jpeg"),
];

/// A file that is ready to be carried.
pub struct Attachment {
    path: String,
    stream: Stream,
}

impl Attachment {
    pub fn of(path: &str, bytes: &[u8]) -> Result<Self, String> {
        let extension = extension(path);
        let kind =
            TYPES.iter().find(|(known, _)| *known == extension).map_or("application/octet-stream", |(_, kind)| kind);
        let about = dictionary! { "Type" => "EmbeddedFile", "Subtype" => kind, "Params" => dictionary! { "Size" => bytes.len() as i64 } };
        let is_packed = [&b"PK"[..], b"\x89PNG", b"\xFF\xD8"].iter().any(|magic| bytes.starts_with(magic));
        let mut stream = Stream::new(about, bytes.to_vec()).with_compression(!is_packed);
        compress(&mut stream).map_err(|error| error.to_string())?;
        Ok(Self { path: path.into(), stream })
    }
}

fn extension(path: &str) -> String {
    path.rsplit('.').next().unwrap_or_default().to_lowercase()
}

/// Adds the files, and returns the catalogue's entries that list them.
pub fn embed(file: &mut Document, attachments: Vec<Attachment>) -> Dictionary {
    if attachments.is_empty() {
        return Dictionary::new();
    }
    // A name tree is sorted by the bytes of its keys, which some viewers show as the names.
    let mut sorted = BTreeMap::new();
    for Attachment { path, stream } in attachments {
        let (name, stream) = (path.replace(['/', '\\'], "_"), file.add_object(stream));
        let specification = file.add_object(dictionary! {
            "Type" => "Filespec",
            "AFRelationship" => if extension(&path) == "json" { "Data" } else { "Source" },
            "F" => Object::string_literal(name.replace(|c: char| !c.is_ascii(), "_")),
            "UF" => text_string(&name),
            "EF" => dictionary! { "F" => stream, "UF" => stream },
        });
        sorted.insert(text_string(&path).as_str().unwrap_or_default().to_vec(), specification);
    }
    let associated: Vec<Object> = sorted.values().map(|file| (*file).into()).collect();
    let names: Vec<Object> =
        sorted.into_iter().flat_map(|(key, file)| [Object::string_literal(key), file.into()]).collect();
    let names = dictionary! { "EmbeddedFiles" => dictionary! { "Names" => names } };
    dictionary! { "Names" => names, "AF" => associated }
}
