//! A page's marks as drawing operations. A colour, a pen or a font is set only when it changes.

use printpdf::{
    Color, FontId, Line, LineDashPattern, LineJoinStyle, LinePoint, Op, PaintMode, PdfFontHandle, Polygon, PolygonRing,
    Pt, Rgb, TextItem, TextMatrix, WindingOrder, XObjectId, XObjectTransform,
};

use super::pictures;
use crate::{
    input::Picture,
    report::{
        canvas::{Canvas, Mark, Point},
        colours::{Colour, Palette},
        fonts::Face,
    },
};

/// A face's name in the file.
pub fn font_id(face: Face) -> FontId {
    FontId(format!("LiberationSans-{face:?}"))
}

/// The operations so far, and the state that they leave.
#[derive(Default)]
pub struct Content {
    ops: Vec<Op>,
    height: f32,
    palette: Palette,
    in_text: bool,
    /// Where the last text started, unless it was turned. A step from there is shorter to write than a place.
    cursor: Option<Point>,
    font: Option<(Face, f32)>,
    fill: Option<Colour>,
    pen: Option<(Colour, f32, &'static [f32])>,
}

fn ink(colour: Colour) -> Color {
    let [red, green, blue] = colour.map(|part| (f32::from(part) / 0.255).round() / 1000.0);
    Color::Rgb(Rgb::new(red, green, blue, None))
}

/// A length to a hundredth of a point, which is shorter to write.
fn short(length: f32) -> Pt {
    Pt((length * 100.0).round() / 100.0)
}

impl Content {
    /// The operations of a page. Its pictures join `shown`, unless they are there already.
    pub fn of(canvas: Canvas, height: f32, palette: Palette, shown: &mut Vec<Picture>) -> Vec<Op> {
        let mut content = Self { height, palette, ..Self::default() };
        content.ops.push(Op::SetLineJoinStyle { join: LineJoinStyle::Round });
        canvas.marks.into_iter().for_each(|mark| content.mark(mark, shown));
        content.set_text(false);
        content.ops.shrink_to_fit();
        content.ops
    }

    fn set_text(&mut self, in_text: bool) {
        if std::mem::replace(&mut self.in_text, in_text) != in_text {
            self.ops.push(if in_text { Op::StartTextSection } else { Op::EndTextSection });
            (self.font, self.cursor) = (None, Some((0.0, 0.0)));
        }
    }

    fn set_fill(&mut self, colour: Colour) {
        if self.fill.replace(colour) != Some(colour) {
            self.ops.push(Op::SetFillColor { col: ink(self.palette.paint(colour)) });
        }
    }

    fn path(&self, points: &[Point]) -> Vec<LinePoint> {
        let point = |&(x, y): &Point| printpdf::Point { x: short(x), y: short(self.height - y) };
        points.iter().map(|at| LinePoint { p: point(at), bezier: false }).collect()
    }

    fn mark(&mut self, mark: Mark, shown: &mut Vec<Picture>) {
        self.set_text(matches!(mark, Mark::Text { .. }));
        match mark {
            Mark::Text { at, text, style, vertical } => {
                self.set_fill(style.colour);
                if self.font.replace((style.face, style.size)) != Some((style.face, style.size)) {
                    self.ops.push(Op::SetFont {
                        font: PdfFontHandle::External(font_id(style.face)),
                        size: short(style.size),
                    });
                }
                let (x, y) = (short(at.0), short(self.height - at.1));
                self.ops.push(match std::mem::replace(&mut self.cursor, (!vertical).then_some((x.0, y.0))) {
                    _ if vertical => Op::SetTextMatrix { matrix: TextMatrix::Raw([0.0, 1.0, -1.0, 0.0, x.0, y.0]) },
                    Some(from) => {
                        Op::SetTextCursor { pos: printpdf::Point { x: short(x.0 - from.0), y: short(y.0 - from.1) } }
                    }
                    None => Op::SetTextMatrix { matrix: TextMatrix::Translate(x, y) },
                });
                self.ops.push(Op::ShowText { items: vec![TextItem::Text(text)] });
            }
            Mark::Stroke { points, colour, thickness, dashes } => {
                if self.pen.replace((colour, thickness, dashes)) != Some((colour, thickness, dashes)) {
                    self.ops.extend([
                        Op::SetOutlineColor { col: ink(self.palette.paint(colour)) },
                        Op::SetOutlineThickness { pt: short(thickness) },
                        Op::SetLineDashPattern { dash: LineDashPattern::new(0.0, dashes) },
                    ]);
                }
                self.ops.push(Op::DrawLine { line: Line { points: self.path(&points), is_closed: false } });
            }
            Mark::Fill { points, colour } => {
                self.set_fill(colour);
                let rings = vec![PolygonRing { points: self.path(&points) }];
                let polygon = Polygon { rings, mode: PaintMode::Fill, winding_order: WindingOrder::NonZero };
                self.ops.push(Op::DrawPolygon { polygon });
            }
            Mark::Picture { at, size, picture } => {
                let index = shown.iter().position(|other| other.path == picture.path).unwrap_or(shown.len());
                if index == shown.len() {
                    shown.push(*picture);
                }
                let transform = XObjectTransform {
                    translate_x: Some(Pt(at.0)),
                    translate_y: Some(Pt(self.height - at.1 - size.1)),
                    scale_x: Some(size.0),
                    scale_y: Some(size.1),
                    ..XObjectTransform::default()
                };
                self.ops.push(Op::UseXobject { id: XObjectId(pictures::name(index)), transform });
            }
            Mark::Link { .. } | Mark::Signature { .. } => {}
        }
    }
}
