//! Marks on pages, in points from the top left, and their PDF with subset fonts.

use std::{collections::BTreeSet, sync::LazyLock};

use allsorts::{
    binary::read::ReadScope,
    font_data::FontData,
    subset::{CmapTarget, SubsetProfile, subset},
};
use printpdf::{
    Color, FontId, Line, LinePoint, Op, ParsedFont, PdfDocument, PdfFont, PdfFontHandle, PdfPage, PdfSaveOptions,
    Point, Pt, Rgb, TextItem, TextMatrix,
};

use crate::language::numbers::SUPERSCRIPTS;

const FILES: [&[u8]; 3] = [
    include_bytes!("../../assets/fonts/LiberationSans-Regular.ttf"),
    include_bytes!("../../assets/fonts/LiberationSans-Bold.ttf"),
    include_bytes!("../../assets/fonts/LiberationSans-Italic.ttf"),
];
static FONTS: LazyLock<[ParsedFont; 3]> = LazyLock::new(|| {
    FILES.map(|file| ParsedFont::from_bytes(file, 0, &mut Vec::new()).expect("the embedded fonts parse"))
});

#[derive(Clone, Copy)]
pub enum Face {
    Regular,
    Bold,
    Italic,
}

/// Red, green and blue.
pub type Ink = [f32; 3];
pub const BLACK: Ink = [0.0; 3];
pub const GREY: Ink = [0.75; 3];
pub const NAVY: Ink = [0.12, 0.23, 0.37];
pub const RED: Ink = [0.75, 0.1, 0.1];

#[derive(Clone)]
enum Mark {
    Text(String, Face, f32, Ink),
    Stroke(Vec<(f32, f32)>, f32, Ink),
}

/// Marks around an origin, with their width and their reach above and below it.
#[derive(Clone, Default)]
pub struct Drawing {
    marks: Vec<(f32, f32, Mark)>,
    pub width: f32,
    pub above: f32,
    pub below: f32,
}

impl Drawing {
    /// One line of text. Raised digits are set by position, since the font lacks some.
    pub fn text(text: &str, face: Face, size: f32, ink: Ink) -> Self {
        let font = &FONTS[face as usize];
        let mut drawing = Self { above: 0.8 * size, below: 0.25 * size, ..Self::default() };
        let raised = |c: &char| SUPERSCRIPTS.iter().position(|raised| raised == c);
        for run in text.chars().collect::<Vec<_>>().chunk_by(|a, b| raised(a).is_some() == raised(b).is_some()) {
            let (size, rise) = if raised(&run[0]).is_some() { (0.7 * size, -0.35 * size) } else { (size, 0.0) };
            let printable = |c: &char| match raised(c) {
                Some(digit) => char::from_digit(digit as u32, 10).unwrap_or('−'),
                None if c.is_whitespace() || c.is_control() => ' ',
                None if font.lookup_glyph_index(*c as u32).is_some() => *c,
                None => '?',
            };
            let run: String = run.iter().map(printable).collect();
            let units: f32 = run
                .chars()
                .filter_map(|c| font.get_glyph_width(font.lookup_glyph_index(c as u32)?))
                .map(f32::from)
                .sum();
            drawing.marks.push((drawing.width, rise, Mark::Text(run, face, size, ink)));
            drawing.width += units * size / f32::from(font.units_per_em);
        }
        drawing
    }

    pub fn stroke(&mut self, points: &[(f32, f32)], thickness: f32, ink: Ink) {
        self.marks.push((0.0, 0.0, Mark::Stroke(points.to_vec(), thickness, ink)));
    }

    /// Adds another drawing with its origin at a point.
    pub fn place(&mut self, x: f32, y: f32, other: Self) {
        self.width = self.width.max(x + other.width);
        self.above = self.above.max(other.above - y);
        self.below = self.below.max(other.below + y);
        self.marks.extend(other.marks.into_iter().map(|(dx, dy, mark)| (x + dx, y + dy, mark)));
    }

    /// This drawing followed by another on the same baseline.
    pub fn then(mut self, other: Self) -> Self {
        self.place(self.width, 0.0, other);
        self
    }
}

/// The PDF of some pages. `id` makes the file's identifier, so that equal inputs give equal bytes.
pub fn pdf(title: &str, id: &str, (width, height): (f32, f32), pages: Vec<Drawing>) -> Result<Vec<u8>, String> {
    let mut glyphs = [(); 3].map(|()| BTreeSet::from([0]));
    let color = |[r, g, b]: Ink| Color::Rgb(Rgb::new(r, g, b, None));
    let mut document = PdfDocument::new(title);
    for page in pages {
        let mut ops = Vec::new();
        for (x, y, mark) in page.marks {
            match mark {
                Mark::Text(text, face, size, ink) => {
                    glyphs[face as usize]
                        .extend(text.chars().filter_map(|c| FONTS[face as usize].lookup_glyph_index(c as u32)));
                    ops.extend([
                        Op::SetFillColor { col: color(ink) },
                        Op::StartTextSection,
                        Op::SetFont {
                            font: PdfFontHandle::External(FontId(format!("L{}", face as usize))),
                            size: Pt(size),
                        },
                        Op::SetTextMatrix { matrix: TextMatrix::Translate(Pt(x), Pt(height - y)) },
                        Op::ShowText { items: vec![TextItem::Text(text)] },
                        Op::EndTextSection,
                    ]);
                }
                Mark::Stroke(points, thickness, ink) => {
                    let points = points
                        .iter()
                        .map(|(dx, dy)| LinePoint { p: Point { x: Pt(x + dx), y: Pt(height - y - dy) }, bezier: false })
                        .collect();
                    ops.extend([
                        Op::SetOutlineColor { col: color(ink) },
                        Op::SetOutlineThickness { pt: Pt(thickness) },
                        Op::DrawLine { line: Line { points, is_closed: false } },
                    ]);
                }
            }
        }
        document.pages.push(PdfPage::new(Pt(width).into(), Pt(height).into(), ops));
    }
    for (face, glyphs) in glyphs.into_iter().enumerate().filter(|(_, glyphs)| glyphs.len() > 1) {
        let cut = || {
            let provider = ReadScope::new(FILES[face]).read::<FontData>().ok()?.table_provider(0).ok()?;
            let bytes =
                subset(&provider, &Vec::from_iter(glyphs), &SubsetProfile::Minimal, CmapTarget::Unicode).ok()?;
            ParsedFont::from_bytes(&bytes, 0, &mut Vec::new())
        };
        document
            .resources
            .fonts
            .map
            .insert(FontId(format!("L{face}")), PdfFont::new(cut().ok_or("a font cannot be subset")?));
    }
    let mut file =
        document.to_lopdf_document(&PdfSaveOptions { optimize: false, ..PdfSaveOptions::default() }, &mut Vec::new());
    file.trailer.set("ID", vec![lopdf::Object::string_literal(id); 2]);
    file.compress();
    let mut bytes = Vec::new();
    file.save_to(&mut bytes).map_err(|error| error.to_string())?;
    Ok(bytes)
}
