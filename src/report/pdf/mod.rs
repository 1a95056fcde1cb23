//! Turns finished pages into a PDF file. The same pages always give the same bytes.

mod attachments;

use std::collections::BTreeSet;

use allsorts::{
    binary::read::ReadScope,
    font_data::FontData,
    subset::{CmapTarget, SubsetProfile, subset},
};
use lopdf::Object;
use printpdf::{
    Color, FontId, Line, LinePoint, Op, PaintMode, ParsedFont, PdfDocument, PdfFont, PdfFontHandle, PdfPage,
    PdfSaveOptions, Polygon, PolygonRing, Pt, Rgb, TextItem, TextMatrix, WindingOrder,
};

use super::{
    canvas::{Colour, Mark, Point},
    flow::Flow,
    fonts::Face,
};

/// The file's bytes.
pub fn write(flow: &Flow, attachments: &[(&str, &[u8])]) -> Result<Vec<u8>, String> {
    let mut pdf = PdfDocument::new(format!("{} – {}", flow.text("report"), flow.document.project.name).as_str());
    for face in Face::ALL {
        let mut glyphs = BTreeSet::new();
        for mark in flow.pages.iter().flat_map(|page| &page.marks) {
            if let Mark::Text { text, style, .. } = mark
                && style.face == face
            {
                glyphs.extend(text.chars().filter_map(|character| face.glyph(character)));
            }
        }
        if !glyphs.is_empty() {
            let font = subset_of(face, glyphs).ok_or("a font could not be embedded")?;
            pdf.resources.fonts.map.insert(font_id(face), PdfFont::new(font));
        }
    }
    let (width, height) = flow.paper;
    for page in &flow.pages {
        let ops = page.marks.iter().flat_map(|mark| operations(mark, height)).collect();
        pdf.pages.push(PdfPage::new(Pt(width).into(), Pt(height).into(), ops));
    }
    for entry in &flow.entries {
        pdf.add_bookmark(&entry.title, entry.page + 1);
    }

    let mut file = pdf.to_lopdf_document(&PdfSaveOptions::default(), &mut Vec::new());
    let names = attachments::embed(&mut file, attachments);
    let catalog = file.catalog_mut().map_err(|error| error.to_string())?;
    catalog.set("PageMode", Object::Name(b"UseOutlines".into()));
    catalog.set("Names", names);
    catalog.set("Lang", Object::string_literal(flow.document.presentation.language.code()));
    if let Ok(info) = file.trailer.get(b"Info").and_then(Object::as_reference)
        && let Ok(info) = file.get_dictionary_mut(info)
    {
        info.remove(b"GTS_PDFXVersion");
    }
    let id = Object::string_literal(flow.document.input_hash.chars().take(32).collect::<String>());
    file.trailer.set("ID", vec![id.clone(), id]);
    file.compress();
    let mut bytes = Vec::new();
    file.save_to(&mut bytes).map_err(|error| error.to_string())?;
    Ok(bytes)
}

fn font_id(face: Face) -> FontId {
    FontId(format!("LiberationSans-{face:?}"))
}

fn subset_of(face: Face, glyphs: BTreeSet<u16>) -> Option<ParsedFont> {
    let glyphs: Vec<u16> = [0].into_iter().chain(glyphs).collect();
    let font = ReadScope::new(face.bytes()).read::<FontData>().ok()?;
    let bytes = subset(&font.table_provider(0).ok()?, &glyphs, &SubsetProfile::Minimal, CmapTarget::Unicode).ok()?;
    ParsedFont::from_bytes(&bytes, 0, &mut Vec::new())
}

fn operations(mark: &Mark, height: f32) -> Vec<Op> {
    let ink = |colour: Colour| {
        let [red, green, blue] = colour.map(|part| f32::from(part) / 255.0);
        Color::Rgb(Rgb::new(red, green, blue, None))
    };
    let path = |points: &[Point]| {
        let point = |&(x, y): &Point| LinePoint { p: printpdf::Point { x: Pt(x), y: Pt(height - y) }, bezier: false };
        points.iter().map(point).collect()
    };
    match mark {
        Mark::Text { at, text, style, vertical } => {
            let (x, y) = (Pt(at.0), Pt(height - at.1));
            let matrix =
                if *vertical { TextMatrix::Raw([0.0, 1.0, -1.0, 0.0, x.0, y.0]) } else { TextMatrix::Translate(x, y) };
            vec![
                Op::SetFillColor { col: ink(style.colour) },
                Op::StartTextSection,
                Op::SetFont { font: PdfFontHandle::External(font_id(style.face)), size: Pt(style.size) },
                Op::SetTextMatrix { matrix },
                Op::ShowText { items: vec![TextItem::Text(text.clone())] },
                Op::EndTextSection,
            ]
        }
        Mark::Stroke { points, colour, thickness } => vec![
            Op::SetOutlineColor { col: ink(*colour) },
            Op::SetOutlineThickness { pt: Pt(*thickness) },
            Op::DrawLine { line: Line { points: path(points), is_closed: false } },
        ],
        Mark::Fill { points, colour } => {
            let rings = vec![PolygonRing { points: path(points) }];
            let polygon = Polygon { rings, mode: PaintMode::Fill, winding_order: WindingOrder::NonZero };
            vec![Op::SetFillColor { col: ink(*colour) }, Op::DrawPolygon { polygon }]
        }
    }
}
