//! A report that was signed after it was issued. A signature is appended to a PDF, so the issued bytes are still there.
//!
//! Only what the additions do to the pages is judged here, and never the certificate or its cryptography.

use lopdf::{Dictionary, Document, Object, ObjectId, decode_text_string};

const END: &[u8] = b"%%EOF";
/// No report has been signed more often.
const MOST_UPDATES: usize = 200;
/// A box that a signer draws may take this many square points, a twelfth of a page.
const LARGEST_BOX: f32 = 40_000.0;
/// What signing may set in the catalogue, and in a signature's field.
const OF_CATALOG: [&[u8]; 6] = [b"AcroForm", b"DSS", b"Extensions", b"Perms", b"Version", b"Metadata"];
const OF_FIELD: [&[u8]; 7] = [b"V", b"AP", b"F", b"Ff", b"Lock", b"MK", b"DA"];

/// The signatures that were added to a report.
pub struct Signatures {
    pub count: usize,
    /// The pages, from one, on which a signer drew a box of their own.
    pub boxes: Vec<u32>,
}

/// Whether a file has a signature, sound or not.
pub fn has_signature(report: &[u8]) -> bool {
    report.windows(10).any(|word| word == b"/ByteRange")
}

/// The earlier revisions of a file, the oldest first.
pub fn revisions(report: &[u8]) -> impl Iterator<Item = &[u8]> {
    let ends = report.windows(END.len()).enumerate().filter(|(_, word)| *word == END).map(|(at, _)| at + END.len());
    let follows_table = |end: &usize| report[end.saturating_sub(40)..*end].windows(9).any(|word| word == b"startxref");
    ends.filter(follows_table)
        .filter(|end| !report[*end..].trim_ascii().is_empty())
        .take(MOST_UPDATES)
        .map(|end| &report[..end])
}

/// None unless `signed` is `issued` with signatures, and nothing else that shows.
pub fn added(issued: &[u8], signed: &[u8]) -> Option<Signatures> {
    let (before, after) = (Document::load_mem(issued).ok()?, Document::load_mem(signed).ok()?);
    let root = |file: &Document| file.trailer.get(b"Root").and_then(Object::as_reference).ok();
    let (catalog, pages) = (root(&before).filter(|id| Some(*id) == root(&after))?, before.get_pages());
    let about = [before.trailer.get(b"Info"), before.catalog().ok()?.get(b"Metadata")]
        .map(|it| it.and_then(Object::as_reference).ok());
    for (id, old) in before.objects.iter().filter(|(id, _)| !about.contains(&Some(**id))) {
        let free: &[&[u8]] = match old.as_dict() {
            _ if *id == catalog => &OF_CATALOG,
            Ok(entries) if entries.has_type(b"Page") => &[b"Annots"],
            Ok(entries) if is_signature(entries) && is_signed(&after, after.get_dictionary(*id).ok()?) => &OF_FIELD,
            _ => &[],
        };
        is_same(old, after.objects.get(id)?, free).then_some(())?;
    }
    let form = after.catalog().ok()?.get_deref(b"AcroForm", &after).and_then(Object::as_dict).ok()?;
    let fields = form.get_deref(b"Fields", &after).and_then(Object::as_array).ok()?;
    let fields = fields.iter().filter_map(|field| after.dereference(field).ok()?.1.as_dict().ok());
    let mut found = Signatures { count: fields.filter(|field| is_signed(&after, field)).count(), boxes: Vec::new() };
    for (number, page) in pages {
        let (old, new) = (annotations(&before, page)?, annotations(&after, page)?);
        old.iter().all(|id| new.contains(id)).then_some(())?;
        for id in new.into_iter().filter(|id| !old.contains(id)) {
            let area = area(after.get_dictionary(id).ok().filter(|widget| is_signed(&after, widget))?)?;
            (area <= LARGEST_BOX).then_some(())?;
            found.boxes.extend((area > 0.0).then_some(number));
        }
    }
    (found.count > 0 && !form.has(b"XFA")).then_some(found)
}

fn is_signature(field: &Dictionary) -> bool {
    field.get(b"FT").and_then(Object::as_name).is_ok_and(|kind| kind == b"Sig")
}

fn is_signed(file: &Document, field: &Dictionary) -> bool {
    let value = field.get_deref(b"V", file).and_then(Object::as_dict);
    is_signature(field) && value.is_ok_and(|value| value.has(b"ByteRange") && value.has(b"Contents"))
}

fn annotations(file: &Document, page: ObjectId) -> Option<Vec<ObjectId>> {
    let Ok(listed) = file.get_dictionary(page).ok()?.get_deref(b"Annots", file) else { return Some(Vec::new()) };
    listed.as_array().ok()?.iter().map(|item| item.as_reference().ok()).collect()
}

fn area(widget: &Dictionary) -> Option<f32> {
    let corners: Vec<f32> =
        widget.get(b"Rect").ok()?.as_array().ok()?.iter().map(|it| it.as_float().ok()).collect::<Option<_>>()?;
    let [left, bottom, right, top] = corners[..] else { return None };
    Some(((right - left) * (top - bottom)).abs())
}

/// Whether two objects say the same, however they are spelt, but for their `free` entries.
fn is_same(old: &Object, new: &Object, free: &[&[u8]]) -> bool {
    let entries = |old: &Dictionary, new: &Dictionary| {
        let mut keys = old.iter().chain(new.iter()).map(|(key, _)| key).filter(|key| !free.contains(&&key[..]));
        keys.all(|key| matches!((old.get(key), new.get(key)), (Ok(old), Ok(new)) if is_same(old, new, &[])))
    };
    match (old, new) {
        (Object::Dictionary(old), Object::Dictionary(new)) => entries(old, new),
        (Object::Stream(old), Object::Stream(new)) => old.content == new.content && entries(&old.dict, &new.dict),
        (Object::Array(old), Object::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| is_same(old, new, &[]))
        }
        // A signing program may write a text again in another encoding.
        (Object::String(one, _), Object::String(other, _)) => {
            one == other || decode_text_string(old).is_ok_and(|old| decode_text_string(new).is_ok_and(|new| new == old))
        }
        _ => {
            old == new
                || old.as_float().ok().zip(new.as_float().ok()).is_some_and(|(old, new)| (old - new).abs() < 0.01)
        }
    }
}
