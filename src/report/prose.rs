//! The engineer's own text, tables and pictures.

use super::{
    canvas::{self, Canvas},
    field::{Align, Field},
    flow::{BODY, Caption, Flow},
    grid::{Grid, Head},
};
use crate::{document::Prose, input::Picture};

/// A picture is not enlarged beyond 96 pixels an inch.
const POINTS_PER_PIXEL: f32 = 0.75;

/// Sets a part of a narrative.
pub fn prose(flow: &mut Flow, prose: &Prose) {
    match prose {
        Prose::Heading(title) => flow.heading_now(title),
        Prose::Paragraph(text) => {
            flow.space(5.0);
            flow.paragraph(text, BODY);
        }
        Prose::Item(text) => flow.item("•", text, BODY),
        Prose::Table { caption, rows } => table(flow, caption, rows),
        Prose::Picture { caption, picture: data } => {
            let caption = flow.figure_caption(caption);
            picture(flow, &caption, data);
        }
    }
}

fn table(flow: &mut Flow, title: &str, rows: &[Vec<String>]) {
    let Some((header, body)) = rows.split_first() else { return };
    let caption = flow.table_caption(title);
    grid(header, body).place(flow, Some(&caption));
}

/// A table of the engineer's texts. A header with nothing under it is set as a row.
pub fn grid(header: &[String], body: &[Vec<String>]) -> Grid {
    fn cell(row: &[String], column: usize) -> &str {
        row.get(column).map_or("", |text| text.trim())
    }
    if body.is_empty() {
        return grid(&[], &[header.to_vec()]);
    }
    let columns = 0..body.iter().map(Vec::len).fold(header.len(), usize::max);
    let head = |column: usize| {
        let is_figure = |text: &str| text.chars().all(|c| c.is_ascii_digit() || "+-−.,% \u{a0}".contains(c));
        let holds_figures = body.iter().all(|row| is_figure(cell(row, column)));
        Head::new(cell(header, column), if holds_figures { Align::Right } else { Align::Left })
    };
    let fields = body.iter().map(|row| columns.clone().map(|column| Field::new(cell(row, column))).collect());
    Grid::new(columns.clone().map(head).collect(), fields.collect())
}

/// A large picture takes a page of its own, turned if it is wide, when that shows it much larger.
fn picture(flow: &mut Flow, caption: &Caption, picture: &Picture) {
    let natural = (picture.pixels.0 as f32 * POINTS_PER_PIXEL, picture.pixels.1 as f32 * POINTS_PER_PIXEL);
    let within = |width: f32, height: f32| canvas::fitted(picture, (width.min(natural.0), height.min(natural.1)));
    let set = |flow: &mut Flow, height: f32| {
        let (mut canvas, size) = (Canvas::default(), within(flow.width(), height.max(40.0)));
        canvas.picture(((flow.width() - size.0) / 2.0, 0.0), size, picture);
        flow.caption(caption);
        flow.place(canvas, size.1);
        flow.space(10.0);
    };
    let is_wide = natural.0 > 1.25 * natural.1;
    let paper = if is_wide { flow.paper.turned() } else { flow.paper };
    let (among_text, alone) = (within(flow.width(), flow.tallest()), within(paper.width(), paper.height() - 16.0));
    if alone.0 > 1.3 * among_text.0 && alone.1 > 0.35 * paper.height() {
        flow.plate(caption, is_wide, |flow| set(flow, flow.paper.height() - flow.caption_height(caption) - 1.0));
    } else {
        set(flow, flow.tallest());
    }
}
