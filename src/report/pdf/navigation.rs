//! Links and nested bookmarks.

use std::collections::HashMap;

use lopdf::{Document, Object, ObjectId, dictionary, text_string};

use crate::report::{canvas::Mark, flow::Entry, pages::Page};

/// The flag that PDF/A wants on every annotation.
pub const PRINTED: i64 = 4;

/// Where things are, in the file's own coordinates, which grow upwards.
pub struct Navigation {
    /// The page and the height of each entry of the contents.
    places: HashMap<usize, (usize, f32)>,
    /// Each page's links: an area, and the number of an entry.
    links: Vec<Vec<([f32; 4], String)>>,
}

/// An entry of the contents, and those under it.
struct Bookmark(usize, Vec<Bookmark>);

impl Navigation {
    pub fn of(pages: &[Page]) -> Self {
        let (mut places, mut links) = (HashMap::new(), Vec::new());
        for (index, page) in pages.iter().enumerate() {
            let height = page.paper.0.1;
            places.extend(page.entries.iter().map(|&(entry, y)| (entry, (index, height - y + 8.0))));
            let link = |mark: &Mark| match mark {
                Mark::Link { at, size, target } => {
                    Some(([at.0, height - at.1 - size.1, at.0 + size.0, height - at.1], target.clone()))
                }
                _ => None,
            };
            links.push(page.canvas.marks.iter().filter_map(link).collect());
        }
        Self { places, links }
    }

    /// Adds the links to their pages, and returns the root of the bookmarks.
    pub fn add(&self, file: &mut Document, entries: &[Entry]) -> lopdf::Result<ObjectId> {
        let pages: Vec<ObjectId> = file.page_iter().collect();
        let destination = |entry: usize| {
            let (page, y) = self.places.get(&entry).copied().unwrap_or_default();
            vec![pages[page].into(), "XYZ".into(), Object::Null, y.into(), Object::Null]
        };
        let numbers: HashMap<&str, usize> =
            entries.iter().enumerate().map(|(index, entry)| (&*entry.number, index)).collect();
        for (page, links) in pages.iter().zip(&self.links) {
            let annotation = |(area, target): &([f32; 4], String)| {
                let link = dictionary! {
                    "Type" => "Annot",
                    "Subtype" => "Link",
                    "F" => PRINTED,
                    "Rect" => area.map(Object::from).to_vec(),
                    "Border" => vec![0.into(), 0.into(), 0.into()],
                    "Dest" => destination(*numbers.get(&**target)?),
                };
                Some(file.add_object(link).into())
            };
            let annotations: Vec<Object> = links.iter().filter_map(annotation).collect();
            file.get_dictionary_mut(*page)?.set("Annots", annotations);
        }

        let mut chapters: Vec<Bookmark> = Vec::new();
        for (index, entry) in entries.iter().enumerate() {
            let mut siblings = &mut chapters;
            while siblings.last().is_some_and(|last| entries[last.0].level < entry.level) {
                let last = siblings.len() - 1;
                siblings = &mut siblings[last].1;
            }
            siblings.push(Bookmark(index, Vec::new()));
        }
        let root = file.add_object(dictionary! { "Type" => "Outlines" });
        let about = |index: usize| (format!("{} {}", entries[index].number, entries[index].title), destination(index));
        nest(file, root, &chapters, &about)?;
        file.get_dictionary_mut(root)?.set("Count", chapters.len() as i64);
        Ok(root)
    }
}

/// Writes bookmarks under `parent`, folded.
fn nest(
    file: &mut Document,
    parent: ObjectId,
    bookmarks: &[Bookmark],
    about: &dyn Fn(usize) -> (String, Vec<Object>),
) -> lopdf::Result<()> {
    let ids: Vec<ObjectId> = bookmarks.iter().map(|_| file.new_object_id()).collect();
    for (index, (&id, bookmark)) in ids.iter().zip(bookmarks).enumerate() {
        let (title, destination) = about(bookmark.0);
        let title = text_string(&title.replace(char::is_whitespace, " "));
        let mut item = dictionary! { "Title" => title, "Parent" => parent, "Dest" => destination };
        index.checked_sub(1).inspect(|&before| item.set("Prev", ids[before]));
        ids.get(index + 1).inspect(|&&next| item.set("Next", next));
        file.set_object(id, item);
        nest(file, id, &bookmark.1, about)?;
    }
    if let (Some(&first), Some(&last)) = (ids.first(), ids.last()) {
        let parent = file.get_dictionary_mut(parent)?;
        parent.set("First", first);
        parent.set("Last", last);
        parent.set("Count", -(ids.len() as i64));
    }
    Ok(())
}
