//! The cover's boxes, as fields that a signing program fills.

use lopdf::{Dictionary, Document, Object, Stream, dictionary, text_string};

use super::navigation::PRINTED;
use crate::report::{canvas::Mark, pages::Page};

/// A field's page, its area in the file's own coordinates, and its name.
pub type Field = (usize, [f32; 4], &'static str);

pub fn fields(pages: &[Page]) -> Vec<Field> {
    let marks = pages
        .iter()
        .enumerate()
        .flat_map(|(index, page)| page.canvas.marks.iter().map(move |mark| (index, page.paper.0.1, mark)));
    let field = |(index, height, mark): (usize, f32, &Mark)| {
        let Mark::Signature { at, size, name } = *mark else { return None };
        Some((index, [at.0, height - at.1 - size.1, at.0 + size.0, height - at.1].map(f32::round), name))
    };
    marks.filter_map(field).collect()
}

/// Adds the fields to their pages, and returns the catalogue's form. `label` gives each its tooltip.
pub fn add(file: &mut Document, fields: &[Field], label: impl Fn(&str) -> &'static str) -> lopdf::Result<Dictionary> {
    let (pages, mut ids): (Vec<_>, _) = (file.page_iter().collect(), Vec::new());
    for &(page, area, name) in fields {
        let size = [0.0, 0.0, area[2] - area[0], area[3] - area[1]].map(Object::from).to_vec();
        let blank = file.add_object(Stream::new(
            dictionary! { "Type" => "XObject", "Subtype" => "Form", "BBox" => size },
            Vec::new(),
        ));
        let widget = file.add_object(dictionary! {
            "Type" => "Annot",
            "Subtype" => "Widget",
            "FT" => "Sig",
            "T" => Object::string_literal(name),
            "TU" => text_string(label(name)),
            "F" => PRINTED,
            "P" => pages[page],
            "Rect" => area.map(Object::from).to_vec(),
            "AP" => dictionary! { "N" => blank },
        });
        file.get_dictionary_mut(pages[page])?.get_mut(b"Annots")?.as_array_mut()?.push(widget.into());
        ids.push(Object::from(widget));
    }
    Ok(dictionary! { "Fields" => ids })
}
