//! XML as a stream of starts, ends and texts, whatever the prefixes of its names.

use std::io::BufRead;

use quick_xml::events::{BytesStart, Event};

use super::Refusal;

/// A step through a document. An empty element has both a start and an end.
pub enum Node<'n> {
    Start(&'n str, &'n BytesStart<'n>),
    End(&'n str),
    Text(&'n str),
}

/// Gives `visit` each step of a part. Reading to the end checks the part's checksum too.
pub fn walk(part: impl BufRead, mut visit: impl FnMut(Node) -> Result<(), Refusal>) -> Result<(), Refusal> {
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(part), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer)? {
            Event::Start(element) => visit(Node::Start(element.local_name().as_ref(), &element))?,
            Event::End(element) => visit(Node::End(element.local_name().as_ref()))?,
            Event::Text(piece) => visit(Node::Text(&piece.xml10_content()))?,
            Event::CData(piece) => visit(Node::Text(&piece.xml10_content()))?,
            Event::GeneralRef(entity) => match entity.resolve_char_ref()? {
                Some(character) => visit(Node::Text(character.encode_utf8(&mut [0; 4])))?,
                None => {
                    visit(Node::Text(quick_xml::escape::resolve_predefined_entity(&entity).ok_or(Refusal::Damaged)?))?
                }
            },
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// An attribute of an element.
pub fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let found = element
        .attributes()
        .with_checks(false)
        .flatten()
        .find(|attribute| attribute.key.local_name().as_ref() == name)?;
    found.normalized_value(quick_xml::XmlVersion::Implicit1_0).ok().map(String::from)
}

/// An attribute that holds a number.
pub fn parsed<T: std::str::FromStr>(element: &BytesStart, name: &str) -> Option<T> {
    attribute(element, name)?.trim().parse().ok()
}

/// An attribute that holds a yes or a no.
pub fn flag(element: &BytesStart, name: &str) -> Option<bool> {
    attribute(element, name).map(|text| !matches!(text.trim(), "0" | "false"))
}
