//! Breaks a column of pieces into pages, none of them nearly empty.

use std::{ops::Range, rc::Rc};

use super::{
    canvas::{Canvas, Point},
    colours::RULE,
};

pub const MARGIN: f32 = 54.0;
const TOP: f32 = 63.0;
const BOTTOM: f32 = 54.0;
/// A page that is this full may end early, for a chapter or a plate.
const FULL_ENOUGH: f32 = 0.78;
/// A page with less than this on it takes some from the page before.
const NEARLY_EMPTY: f32 = 0.33;

/// A sheet of paper, upright or on its side.
#[derive(Clone, Copy)]
pub struct Paper(pub Point);

impl Paper {
    pub fn turned(self) -> Self {
        Self((self.0.1, self.0.0))
    }

    /// Between the side margins.
    pub fn width(self) -> f32 {
        self.0.0 - 2.0 * MARGIN
    }

    /// Between the running head and the foot.
    pub fn height(self) -> f32 {
        self.0.1 - TOP - BOTTOM
    }
}

/// Where on a page a piece wants to be.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Place {
    #[default]
    Anywhere,
    /// At the top, unless that would leave much of the page before it empty.
    Chapter,
    Top,
    Foot,
}

/// A strip that is never cut.
#[derive(Default)]
pub struct Piece {
    pub canvas: Canvas,
    pub height: f32,
    /// The space above it, except at the top of a page.
    pub gap: f32,
    pub place: Place,
    /// Whether it stays on the page of the next piece.
    pub keep: bool,
    /// Whether it goes on with a paragraph, which no plate may interrupt.
    pub runs_on: bool,
    /// What stands above it if it opens a page, such as its table's header.
    pub repeat: Option<Rc<(Canvas, f32)>>,
    /// Where lines run down through it. They are drawn once for all the rows of a table on a page.
    pub uprights: Option<Rc<[f32]>>,
    /// The line of the contents that leads here.
    pub entry: Option<usize>,
    pub plates: Vec<Plate>,
}

/// Matter that takes whole pages, as near as may be to the piece that carries it.
pub struct Plate {
    pub paper: Paper,
    pub pieces: Vec<Piece>,
}

/// A finished page.
pub struct Page {
    pub paper: Paper,
    pub canvas: Canvas,
    /// The lines of the contents that lead here, each with its distance from the top edge.
    pub entries: Vec<(usize, f32)>,
}

/// The height of pieces that stand on one page.
pub fn height_of(pieces: &[Piece]) -> f32 {
    let Some(first) = pieces.first() else { return 0.0 };
    let repeated = first.repeat.as_ref().map_or(0.0, |repeat| repeat.1);
    repeated - first.gap + pieces.iter().map(|piece| piece.gap + piece.height).sum::<f32>()
}

/// The end of the page that starts at `start` and holds `limit`. It ends early only if `may_end_early`.
fn fill(pieces: &[Piece], start: usize, limit: f32, may_end_early: bool) -> usize {
    let (mut used, mut last_break) = (height_of(&pieces[start..=start]), None);
    let mut has_plates = false;
    for (index, piece) in pieces.iter().enumerate().skip(start + 1) {
        let before = &pieces[index - 1];
        has_plates |= !before.plates.is_empty();
        let enough = match piece.place {
            Place::Top => return index,
            Place::Chapter if has_plates => NEARLY_EMPTY,
            Place::Chapter => FULL_ENOUGH,
            _ if !before.plates.is_empty() => FULL_ENOUGH,
            _ => f32::INFINITY,
        };
        if !(before.keep || has_plates && piece.runs_on) {
            if may_end_early && used > enough * limit {
                return index;
            }
            last_break = Some(index);
        }
        used += piece.gap + piece.height;
        if used > limit + 0.01 {
            return last_break.unwrap_or(index);
        }
    }
    pieces.len()
}

/// The pieces of each page.
fn breaks(pieces: &[Piece], room: f32) -> Vec<Range<usize>> {
    let (mut pages, mut start): (Vec<Range<usize>>, _) = (Vec::new(), 0);
    while start < pieces.len() {
        let end = fill(pieces, start, room, true);
        let is_thin = height_of(&pieces[start..end]) < NEARLY_EMPTY * room && pieces[start].place != Place::Top;
        if let Some(before) = pages.last_mut().filter(|_| is_thin) {
            let both = height_of(&pieces[before.start..end]);
            if both <= room {
                (before.end, start) = (end, end);
                continue;
            }
            let earlier = fill(pieces, before.start, both - NEARLY_EMPTY * room, false);
            let is_better = height_of(&pieces[before.start..earlier]) >= NEARLY_EMPTY * room;
            if earlier < start && is_better && height_of(&pieces[earlier..end]) <= room {
                (before.end, start) = (earlier, earlier);
            }
        }
        pages.push(start..end);
        start = end;
    }
    pages
}

/// Sets pieces on pages, with their plates between them.
pub fn paginate(pieces: Vec<Piece>, paper: Paper) -> Vec<Page> {
    let (ranges, mut pages) = (breaks(&pieces, paper.height()), Vec::new());
    let mut pieces = pieces.into_iter();
    for range in ranges {
        let mut page = Page { paper, canvas: Canvas::default(), entries: Vec::new() };
        let (mut y, mut plates, mut has_title) = (TOP, Vec::new(), false);
        let mut ruled: Vec<(Rc<[f32]>, f32, f32)> = Vec::new();
        for (index, piece) in pieces.by_ref().take(range.len()).enumerate() {
            match &piece.repeat {
                Some(repeat) if index == 0 => {
                    page.canvas.paste(&repeat.0, (MARGIN, y), 1.0);
                    y += repeat.1;
                }
                _ if index > 0 => y += piece.gap,
                _ => {}
            }
            if piece.place == Place::Foot {
                y = y.max(TOP + paper.height() - piece.height);
            }
            // A chapter's last plates go before the page on which the next one starts.
            if piece.place == Place::Chapter && !std::mem::replace(&mut has_title, true) {
                pages.append(&mut plates);
            }
            page.entries.extend(piece.entry.map(|entry| (entry, y)));
            page.canvas.absorb(piece.canvas, (MARGIN, y), 1.0);
            match (piece.uprights, ruled.last_mut()) {
                (Some(edges), Some(run)) if Rc::ptr_eq(&edges, &run.0) => run.2 = y + piece.height,
                (edges, _) => ruled.extend(edges.map(|edges| (edges, y, y + piece.height))),
            }
            y += piece.height;
            plates.extend(piece.plates.into_iter().flat_map(|plate| paginate(plate.pieces, plate.paper)));
        }
        for (edges, top, foot) in ruled {
            edges.iter().for_each(|x| page.canvas.line(&[(MARGIN + x, top), (MARGIN + x, foot)], RULE, 0.4));
        }
        // Room for the running head and the foot, and no more.
        page.canvas.marks.shrink_to(page.canvas.marks.len() + 10);
        pages.push(page);
        pages.append(&mut plates);
    }
    pages
}
