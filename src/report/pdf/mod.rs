//! Turns finished pages into a PDF file. The same pages always give the same bytes.

mod archival;
mod attachments;
mod content;
mod deflate;
mod navigation;
mod pictures;
mod signatures;

use std::{
    collections::{BTreeMap, BTreeSet},
    io::Write,
};

use allsorts::{
    binary::read::ReadScope,
    font_data::FontData,
    subset::{CmapTarget, SubsetProfile, subset},
};
use lopdf::{Object, Stream, dictionary, text_string};
use printpdf::{Op, ParsedFont, PdfDocument, PdfFont, PdfFontHandle, PdfPage, PdfSaveOptions, Pt, TextItem};
use rustc_hash::FxHashSet;

use super::{
    canvas::Mark,
    colours::Palette,
    flow::Flow,
    fonts::{Face, STAND_IN},
    pages::Page,
};
pub use attachments::Attachment;
use content::{Content, Glyphs, font_id};
use deflate::compress;
use navigation::Navigation;

/// Each character that the font lacks, with the first page that has it.
type Missing = BTreeMap<char, usize>;

/// Writes the file, and returns what it could not print.
pub fn write(
    flow: &Flow,
    mut pages: Vec<Page>,
    attachments: impl FnOnce() -> Result<Vec<Attachment>, String>,
    out: &mut impl Write,
) -> Result<Missing, String> {
    let (project, mut pdf) = (&flow.document.project, PdfDocument::new(""));
    let (used, missing) = characters(&mut pages);
    let glyphs: String = used.iter().flatten().collect();
    let (mut embedded, mut specimen) = (Glyphs::default(), vec![Op::StartTextSection]);
    for (face, characters) in Face::ALL.into_iter().zip(used).filter(|(_, characters)| !characters.is_empty()) {
        let font = subset_of(face, &characters).ok_or("a font could not be embedded")?;
        let glyph = |character: &char| Some((*character, font.lookup_glyph_index(u32::from(*character))?));
        embedded[face as usize] = characters.iter().filter_map(glyph).collect();
        pdf.resources.fonts.map.insert(font_id(face), PdfFont::new(font));
        specimen.push(Op::SetFont { font: PdfFontHandle::External(font_id(face)), size: Pt(1.0) });
        specimen.push(Op::ShowText { items: vec![TextItem::Text(characters.into_iter().collect())] });
    }
    let (navigation, fields, mut shown) = (Navigation::of(&pages), signatures::fields(&pages), Vec::new());
    // printpdf describes the glyphs that its pages show, so the first shows them all until it gets its own content.
    for Page { paper, .. } in &pages {
        pdf.pages.push(PdfPage::new(Pt(paper.0.0).into(), Pt(paper.0.1).into(), std::mem::take(&mut specimen)));
    }
    let options = PdfSaveOptions { optimize: false, subset_fonts: false, ..PdfSaveOptions::default() };
    let mut file = pdf.to_lopdf_document(&options, &mut Vec::new());
    for (id, page) in file.page_iter().collect::<Vec<_>>().into_iter().zip(pages) {
        let content = Content::of(page.canvas, page.paper.0.1, (Palette(project.colour), &embedded), &mut shown);
        let mut stream = Stream::new(dictionary! {}, content);
        compress(&mut stream).map_err(|error| error.to_string())?;
        file.set_object(*file.get_page_contents(id).first().ok_or("a page has no content")?, stream);
    }
    drop(pdf);
    file.version = "1.7".into();
    pictures::embed(&mut file, &shown)?;
    let outline = navigation.add(&mut file, &flow.entries).map_err(|error| error.to_string())?;
    let form = signatures::add(&mut file, &fields, |name| flow.text(name)).map_err(|error| error.to_string())?;
    let title = format!("{} – {}", flow.text("report"), project.name);
    archival::tag_fonts(&mut file, &glyphs);
    let entries =
        [attachments::embed(&mut file, attachments()?), archival::entries(&mut file, &title, &project.prepared_by)?];
    let catalog = file.catalog_mut().map_err(|error| error.to_string())?;
    entries.iter().for_each(|entries| catalog.extend(entries));
    catalog.set("AcroForm", form);
    catalog.set("Outlines", outline);
    catalog.set("PageMode", Object::Name(b"UseOutlines".into()));
    catalog.set("ViewerPreferences", dictionary! { "DisplayDocTitle" => true });
    catalog.set("Lang", Object::string_literal(flow.document.presentation.language.code()));
    if let Ok(id) = file.trailer.get(b"Info").and_then(Object::as_reference) {
        let info = dictionary! {
            "Title" => text_string(&title),
            "Author" => text_string(&project.prepared_by),
            "Creator" => text_string("memoria"),
        };
        file.set_object(id, info);
    }
    let id = Object::string_literal(flow.document.input_hash.chars().take(32).collect::<String>());
    file.trailer.set("ID", vec![id.clone(), id]);
    let mut streams = file.objects.values_mut().filter_map(|object| object.as_stream_mut().ok());
    streams.try_for_each(compress).map_err(|error| error.to_string())?;
    file.save_to(out).map_err(|error| error.to_string())?;
    Ok(missing)
}

/// Replaces the characters that the font lacks, and lists those that each face then prints.
fn characters(pages: &mut [Page]) -> ([BTreeSet<char>; 3], Missing) {
    let (mut used, mut missing): ([FxHashSet<char>; 3], Missing) = Default::default();
    for (index, page) in pages.iter_mut().enumerate() {
        for mark in &mut page.canvas.marks {
            let Mark::Text { text, style, .. } = mark else { continue };
            let used = &mut used[style.face as usize];
            if text.chars().all(|character| used.contains(&character)) {
                continue;
            }
            let printable = |character| {
                if style.face.glyph(character).is_some() {
                    return character;
                }
                missing.entry(character).or_insert(index);
                STAND_IN
            };
            *text = text.chars().map(printable).collect();
            used.extend(text.chars());
        }
    }
    (used.map(BTreeSet::from_iter), missing)
}

fn subset_of(face: Face, characters: &BTreeSet<char>) -> Option<ParsedFont> {
    let glyphs: BTreeSet<u16> = characters.iter().filter_map(|character| face.glyph(*character)).chain([0]).collect();
    let glyphs: Vec<u16> = glyphs.into_iter().collect();
    let font = ReadScope::new(face.bytes()).read::<FontData>().ok()?;
    let bytes = subset(&font.table_provider(0).ok()?, &glyphs, &SubsetProfile::Minimal, CmapTarget::Unicode).ok()?;
    ParsedFont::from_bytes(&bytes, 0, &mut Vec::new())
}
