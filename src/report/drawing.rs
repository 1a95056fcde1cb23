//! Sketches and diagrams. A tall one is cut into strips, so that it can cross pages.

use super::{
    canvas::{Canvas, Point},
    colours::{Colour, INK, NAVY, RED, SKY, TINT, WHITE},
    flow::Flow,
    fonts::Style,
    pages::Piece,
};
use crate::document::{Anchor, Drawing, Paint, Pen, Shape};

const LABEL: Style = Style::new(7.5);
/// A label is reduced to this share of its size before it is cut.
const SMALLEST_LABEL: f32 = 0.72;
/// The least height of a strip.
const STRIP: f32 = 70.0;

fn pen(pen: Pen) -> (Colour, f32, &'static [f32]) {
    match pen {
        Pen::Thin => (INK, 0.5, &[]),
        Pen::Thick => (NAVY, 1.4, &[]),
        Pen::Dashed => (INK, 0.6, &[4.0, 2.5]),
        Pen::Alert => (RED, 2.4, &[6.0, 2.0]),
    }
}

fn paint(paint: Paint) -> Colour {
    match paint {
        Paint::White => WHITE,
        Paint::Equipment => TINT,
        Paint::Liquid => SKY,
        Paint::Insulation => [243, 223, 170],
    }
}

/// A drawing cut at multiples of `pitch`. Each strip keeps the drawing's own coordinates.
struct Strips {
    canvases: Vec<Canvas>,
    pitch: f32,
}

impl Strips {
    fn index(&self, y: f32) -> usize {
        ((y / self.pitch) as usize).min(self.canvases.len() - 1)
    }

    /// The strips that some points reach, each with its top and foot.
    fn reached(&self, points: &[Point]) -> impl Iterator<Item = (usize, f32, f32)> + use<> {
        let indices = || points.iter().map(|point| self.index(point.1));
        let (pitch, last) = (self.pitch, self.canvases.len() - 1);
        (indices().min().unwrap_or(1)..=indices().max().unwrap_or(0)).map(move |index| {
            let top = if index == 0 { f32::MIN } else { index as f32 * pitch };
            (index, top, if index == last { f32::MAX } else { (index + 1) as f32 * pitch })
        })
    }

    fn line(&mut self, points: &[Point], (colour, thickness, dashes): (Colour, f32, &'static [f32])) {
        if self.reached(points).count() > 1 && points.len() > 2 {
            return points.windows(2).for_each(|ends| self.line(ends, (colour, thickness, dashes)));
        }
        for (index, top, foot) in self.reached(points) {
            let cut = |&(x, y): &Point| {
                let ((x0, y0), (x1, y1), inside) = (points[0], points[points.len() - 1], y.clamp(top, foot));
                if inside == y || y0 == y1 { (x, y) } else { (x0 + (x1 - x0) * (inside - y0) / (y1 - y0), inside) }
            };
            self.canvases[index].dashed(&points.iter().map(cut).collect::<Vec<_>>(), colour, thickness, dashes);
        }
    }

    fn shape(&mut self, shape: &Shape) {
        match shape {
            Shape::Line(points, kind) => self.line(points, pen(*kind)),
            Shape::Arrow(points, kind) => {
                let (colour, thickness, _) = pen(*kind);
                self.line(points, pen(*kind));
                if let [.., from, tip] = points[..] {
                    let index = self.index(tip.1);
                    self.canvases[index].arrowhead(from, tip, 4.0 + 2.0 * thickness, colour);
                }
            }
            Shape::Area(points, kind) => {
                for (index, top, foot) in self.reached(points) {
                    let inside: Vec<Point> = points.iter().map(|&(x, y)| (x, y.clamp(top, foot))).collect();
                    self.canvases[index].fill(&inside, paint(*kind));
                }
                self.line(&points.iter().chain(points.first()).copied().collect::<Vec<_>>(), (INK, 0.7, &[]));
            }
            Shape::Label { at, text, anchor, width } => {
                let style = LABEL.scaled((width / LABEL.width(text).max(1.0)).clamp(SMALLEST_LABEL, 1.0));
                let (text, index) = (style.abridge(text, width + 0.1), self.index(at.1 - 2.0));
                let canvas = &mut self.canvases[index];
                match anchor {
                    Anchor::Start => canvas.text(*at, &text, style),
                    Anchor::Middle => canvas.centred(*at, &text, style),
                    Anchor::End => canvas.right(*at, &text, style),
                }
            }
        }
    }
}

/// Sets a drawing: among the text, or on pages of its own if it is very wide or cannot be cut.
pub fn drawing(flow: &mut Flow, drawing: &Drawing) {
    let (width, height) = (drawing.size.0.max(1.0), drawing.size.1.max(1.0));
    let band = if drawing.band >= 1.0 { drawing.band.min(height) } else { height };
    let caption = flow.figure_caption(drawing.title);
    let set = |flow: &mut Flow, tallest: f32| {
        let scale = (flow.width() / width).min(tallest / band).min(1.0);
        let pitch = if height * scale <= tallest { height } else { band * (STRIP / (band * scale)).ceil() };
        let count = (height / pitch - 1e-3).ceil().max(1.0) as usize;
        let mut strips = Strips { canvases: vec![Canvas::default(); count], pitch };
        drawing.shapes.iter().for_each(|shape| strips.shape(shape));
        flow.caption(&caption);
        let repeat = flow.continuation(Some(&caption), &Canvas::default(), 0.0);
        for (index, strip) in strips.canvases.into_iter().enumerate() {
            let (mut canvas, top) = (Canvas::default(), index as f32 * pitch);
            canvas.absorb(strip, ((flow.width() - width * scale) / 2.0, -top * scale), scale);
            let height = pitch.min(height - top) * scale;
            flow.push(Piece {
                canvas,
                height,
                keep: index + 2 == count && height < 100.0,
                repeat: Some(repeat.clone()),
                ..Piece::default()
            });
        }
        flow.space(10.0);
    };
    let is_wide = width > 1.3 * flow.width() && height * (flow.paper.turned().width() / width).min(1.0) > 170.0;
    if is_wide || band * (flow.width() / width).min(1.0) > 1.2 * flow.tallest() {
        flow.plate(&caption, is_wide, |flow| set(flow, flow.paper.height() - flow.caption_height(&caption) - 1.0));
    } else {
        set(flow, flow.tallest());
    }
}
