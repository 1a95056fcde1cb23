//! Files carried inside the PDF.

use std::collections::BTreeMap;

use lopdf::{Dictionary, Document, Object, Stream, dictionary, text_string};

/// Adds the files, and returns the catalogue's `Names` entry that lists them.
pub fn embed(file: &mut Document, attachments: &[(&str, &[u8])]) -> Dictionary {
    // A name tree is sorted by the bytes of its keys, which some viewers show as the names.
    let mut sorted = BTreeMap::new();
    for &(path, bytes) in attachments {
        let name = path.replace(['/', '\\'], "_");
        let about = dictionary! { "Type" => "EmbeddedFile", "Params" => dictionary! { "Size" => bytes.len() as i64 } };
        let is_packed = [&b"PK"[..], b"\x89PNG", b"\xFF\xD8"].iter().any(|magic| bytes.starts_with(magic));
        let stream = file.add_object(Stream::new(about, bytes.to_vec()).with_compression(!is_packed));
        let specification = file.add_object(dictionary! {
            "Type" => "Filespec",
            "F" => Object::string_literal(name.replace(|c: char| !c.is_ascii(), "_")),
            "UF" => text_string(&name),
            "EF" => dictionary! { "F" => stream, "UF" => stream },
        });
        sorted.insert(text_string(path).as_str().unwrap_or_default().to_vec(), specification);
    }
    let names: Vec<Object> =
        sorted.into_iter().flat_map(|(key, file)| [Object::string_literal(key), file.into()]).collect();
    dictionary! { "EmbeddedFiles" => dictionary! { "Names" => names } }
}
