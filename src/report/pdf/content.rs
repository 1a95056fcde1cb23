//! A page's marks as its content stream. A colour, a pen or a font is set only when it changes.
//!
//! printpdf would hold the operations of every page until the last, so they are written here as each page comes.

use printpdf::FontId;
use rustc_hash::FxHashMap;

use super::pictures;
use crate::{
    input::Picture,
    report::{
        canvas::{Canvas, Mark, Point},
        colours::{Colour, Palette},
        fonts::Face,
    },
};

/// The bytes that a mark takes.
const USUAL_MARK: usize = 100;

/// The glyph of each character, in each face as it is embedded.
pub type Glyphs = [FxHashMap<char, u16>; 3];

/// Each face's name in the file.
const NAMES: [&str; 3] = ["LiberationSans-Regular", "LiberationSans-Bold", "LiberationSans-Italic"];

pub fn font_id(face: Face) -> FontId {
    FontId(NAMES[face as usize].into())
}

/// The operations so far, and the state that they leave.
#[derive(Default)]
pub struct Content {
    text: String,
    height: f32,
    palette: Palette,
    in_text: bool,
    /// Where the last text started, unless it was turned. A step from there is shorter to write than a place.
    cursor: Option<Point>,
    font: Option<(Face, f32)>,
    fill: Option<Colour>,
    pen: Option<(Colour, f32, &'static [f32])>,
}

/// A length to a hundredth of a point.
fn short(length: f32) -> f32 {
    (length * 100.0).round() / 100.0
}

impl Content {
    /// The stream of a page. Its pictures join `shown`, unless they are there already.
    pub fn of(canvas: Canvas, height: f32, (palette, glyphs): (Palette, &Glyphs), shown: &mut Vec<Picture>) -> Vec<u8> {
        let mut content = Self { height, palette, text: "1 j\n".into(), ..Self::default() };
        content.text.reserve(USUAL_MARK * canvas.marks.len());
        canvas.marks.into_iter().for_each(|mark| content.mark(mark, glyphs, shown));
        content.set_text(false);
        content.text.into_bytes()
    }

    /// An operator after its operands, which are written to a thousandth.
    fn put(&mut self, operands: &[f32], operator: &str) {
        for operand in operands {
            let thousandths = (f64::from(*operand) * 1000.0).round() as i64;
            let (whole, part) = (thousandths.unsigned_abs() / 1000, thousandths.unsigned_abs() % 1000);
            if thousandths < 0 {
                self.text.push('-');
            }
            self.text.push_str(itoa::Buffer::new().format(whole));
            if part > 0 {
                self.text.push('.');
                for place in [100, 10, 1].into_iter().take_while(|place| part % (10 * place) > 0) {
                    self.text.push(char::from(b'0' + (part / place % 10) as u8));
                }
            }
            self.text.push(' ');
        }
        self.text.extend([operator, "\n"]);
    }

    fn set_text(&mut self, in_text: bool) {
        if std::mem::replace(&mut self.in_text, in_text) != in_text {
            self.put(&[], if in_text { "BT" } else { "ET" });
            (self.font, self.cursor) = (None, Some((0.0, 0.0)));
        }
    }

    fn ink(&self, colour: Colour) -> [f32; 3] {
        self.palette.paint(colour).map(|part| f32::from(part) / 255.0)
    }

    fn set_fill(&mut self, colour: Colour) {
        if self.fill.replace(colour) != Some(colour) {
            self.put(&self.ink(colour), "rg");
        }
    }

    fn path(&mut self, points: &[Point], painter: &str) {
        for (position, &(x, y)) in points.iter().enumerate() {
            self.put(&[short(x), short(self.height - y)], if position == 0 { "m" } else { "l" });
        }
        self.put(&[], painter);
    }

    fn mark(&mut self, mark: Mark, glyphs: &Glyphs, shown: &mut Vec<Picture>) {
        self.set_text(matches!(mark, Mark::Text { .. }));
        match mark {
            Mark::Text { at, text, style, vertical } => {
                self.set_fill(style.colour);
                if self.font.replace((style.face, style.size)) != Some((style.face, style.size)) {
                    self.text.extend(["/", NAMES[style.face as usize], " "]);
                    self.put(&[short(style.size)], "Tf");
                }
                let (x, y) = (short(at.0), short(self.height - at.1));
                match std::mem::replace(&mut self.cursor, (!vertical).then_some((x, y))) {
                    _ if vertical => self.put(&[0.0, 1.0, -1.0, 0.0, x, y], "Tm"),
                    Some(from) => self.put(&[short(x - from.0), short(y - from.1)], "Td"),
                    None => self.put(&[1.0, 0.0, 0.0, 1.0, x, y], "Tm"),
                }
                self.text.push('<');
                for glyph in text.chars().filter_map(|character| glyphs[style.face as usize].get(&character)) {
                    self.text.extend(
                        [12, 8, 4, 0].map(|shift| char::from(b"0123456789ABCDEF"[usize::from(glyph >> shift & 15)])),
                    );
                }
                self.put(&[], "> Tj");
            }
            Mark::Stroke { points, colour, thickness, dashes } => {
                if self.pen.replace((colour, thickness, dashes)) != Some((colour, thickness, dashes)) {
                    self.put(&self.ink(colour), "RG");
                    self.put(&[short(thickness)], "w [");
                    self.put(dashes, "] 0 d");
                }
                self.path(&points, "S");
            }
            Mark::Fill { points, colour } => {
                self.set_fill(colour);
                self.path(&points, "f");
            }
            Mark::Picture { at, size, picture } => {
                let index = shown.iter().position(|other| other.path == picture.path).unwrap_or(shown.len());
                if index == shown.len() {
                    shown.push(*picture);
                }
                self.put(&[], "q");
                self.put(&[size.0, 0.0, 0.0, size.1, at.0, self.height - at.1 - size.1], "cm");
                self.put(&[], &format!("/{} Do\nQ", pictures::name(index)));
            }
            Mark::Link { .. } | Mark::Signature { .. } => {}
        }
    }
}
