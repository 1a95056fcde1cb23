//! Tables that fit the page: by wrapping, by heading columns with symbols, by turning the page, or in parts.

use std::rc::Rc;

use super::{
    canvas::{Canvas, Mark},
    colours::{Colour, GREY, NAVY, RULE, TINT},
    equation,
    field::{Align, Field, LEADING},
    flow::{Caption, Flow},
    pages::{Piece, height_of},
};

/// No table is set smaller than this, in points.
const SMALLEST: f32 = 7.0;
/// A taller row is set in parts, so that it can cross a page.
const MOST_LINES: usize = 16;
/// With fewer rows than this, a table would leave a landscape page nearly empty.
const LANDSCAPE_ROWS: usize = 14;

/// The head of a column. Any of its three lines may be empty.
#[derive(Clone)]
pub struct Head {
    pub label: String,
    pub symbol: &'static str,
    pub unit: String,
    pub align: Align,
}

impl Head {
    pub fn new(label: impl Into<String>, align: Align) -> Self {
        Self { label: label.into(), symbol: "", unit: String::new(), align }
    }

    fn fields(&self, with_label: bool) -> [Field; 3] {
        let label = Field::new(if with_label { &*self.label } else { "" }).bold();
        [label, Field::symbol(self.symbol), Field::new(&self.unit)].map(|field| field.coloured(NAVY))
    }
}

/// The widths of a column, in ems.
#[derive(Clone, Copy, Default)]
struct Extent {
    /// The least, under its label and under its symbol alone.
    least: [f32; 2],
    /// What its widest field takes without wrapping.
    most: f32,
    /// What its label takes on one line.
    label: f32,
}

/// A table to print.
pub struct Grid {
    heads: Vec<Head>,
    rows: Vec<Vec<Field>>,
    extents: Vec<Extent>,
    /// The largest font size to use.
    pub size: f32,
    /// How many leading columns each part of a split table repeats.
    pub keys: usize,
    /// Whether it spans the page even if its contents are narrow.
    pub full_width: bool,
    /// The height up to which its rows stay on one page.
    pub unbroken: f32,
    /// The colour behind each row, and whether each stays on the page of the next. Either may be empty.
    pub fills: Vec<Option<Colour>>,
    pub leads: Vec<bool>,
    /// Whether figures stand against their column's right edge, as amounts do.
    pub is_flush: bool,
}

/// Some columns of a grid, as they are to be set.
struct Part {
    columns: Vec<usize>,
    /// Whether symbols stand for the labels, which a key then gives.
    terse: bool,
    size: f32,
    widths: Vec<f32>,
}

impl Grid {
    /// A grid with a field in each row for each head.
    pub fn new(heads: Vec<Head>, rows: Vec<Vec<Field>>) -> Self {
        let mut grid = Self {
            heads,
            rows,
            extents: Vec::new(),
            size: 8.0,
            keys: 1,
            full_width: true,
            unbroken: 110.0,
            fills: Vec::new(),
            leads: Vec::new(),
            is_flush: false,
        };
        grid.extents = (0..grid.heads.len()).map(|column| grid.measure(column)).collect();
        grid
    }

    /// A grid whose heads are the report's own texts. Columns with nothing in them are left out.
    pub fn titled(flow: &Flow, heads: &[(&str, Align)], rows: Vec<Vec<Field>>) -> Self {
        let used: Vec<bool> = (0..heads.len()).map(|at| rows.iter().any(|row| !row[at].is_empty())).collect();
        let heads = heads.iter().zip(&used).filter(|(_, used)| **used);
        let heads = heads.map(|(&(key, align), _)| Head::new(if key.is_empty() { "" } else { flow.text(key) }, align));
        let trim =
            |row: Vec<Field>| row.into_iter().zip(&used).filter_map(|(field, used)| used.then_some(field)).collect();
        Self::new(heads.collect(), rows.into_iter().map(trim).collect())
    }

    fn measure(&self, column: usize) -> Extent {
        let extents = self.rows.iter().map(|row| row[column].extent());
        let (word, most) = extents.fold((0.0, 0.0), |(word, most), (low, high)| (low.max(word), high.max(most)));
        let [label, symbol, unit] = self.heads[column].fields(true).map(|field| field.extent());
        // Text is not squeezed to a word a line.
        let bare = word.max(most.min(8.0).max(most / 4.0)).max(symbol.0).max(unit.0);
        let labelled = bare.max(label.0).max(label.1 / 4.0);
        Extent { least: [labelled, if self.goes_by_symbol(column) { bare } else { labelled }], most, label: label.1 }
    }

    fn goes_by_symbol(&self, column: usize) -> bool {
        let symbol = self.heads[column].symbol;
        !symbol.is_empty() && self.heads.iter().filter(|head| head.symbol == symbol).count() == 1
    }

    fn least(&self, columns: &[usize], terse: bool) -> f32 {
        columns.iter().map(|&column| self.extents[column].least[usize::from(terse)]).sum()
    }

    /// The ems in which no text wraps to more than a few lines.
    fn roomy(&self, columns: &[usize], terse: bool) -> f32 {
        let extents = columns.iter().map(|&column| self.extents[column]);
        extents.map(|extent| extent.least[usize::from(terse)].max(extent.most.min(18.0))).sum()
    }

    /// Whether every column fits in `width` under its label.
    pub fn fits(&self, width: f32) -> bool {
        self.extents.iter().map(|extent| extent.least[0]).sum::<f32>() * SMALLEST <= width
    }

    /// Whether two of these fit side by side in `width`, with no field wrapped.
    pub fn fits_twice(&self, width: f32) -> bool {
        2.0 * self.extents.iter().map(|extent| extent.least[0].max(extent.most)).sum::<f32>() * 8.0 <= width
    }

    /// Shares `width` among columns: first so that no field wraps, then so that no label does.
    fn part(&self, columns: Vec<usize>, terse: bool, width: f32) -> Part {
        let extents = || columns.iter().map(|&column| self.extents[column]);
        let mut widths: Vec<f32> = extents().map(|extent| extent.least[usize::from(terse)]).collect();
        let size = self.size.min((width / self.roomy(&columns, terse).max(1.0)).max(SMALLEST));
        let size = size.min(width / widths.iter().sum::<f32>().max(1.0));
        let mut grow = |wish: &dyn Fn(Extent, f32) -> f32| {
            let wishes: Vec<f32> =
                extents().zip(&widths).map(|(extent, &now)| (wish(extent, now) - now).max(0.0)).collect();
            let spare = (width / size - widths.iter().sum::<f32>()).max(0.0);
            let share = (spare / wishes.iter().sum::<f32>().max(1e-3)).min(1.0);
            widths.iter_mut().zip(wishes).for_each(|(now, wish)| *now += wish * share);
        };
        grow(&|extent, _| extent.most);
        grow(&|extent, _| if terse { 0.0 } else { extent.label });
        // A few narrow columns would lose each other across the page, so they take half of it.
        let natural: f32 = extents().map(|extent| extent.most.max(extent.least[0]).max(extent.label)).sum();
        let factor = if self.full_width || natural * size > 0.35 * width { 1e3 } else { 0.5 * width / size / natural };
        grow(&|_, now| now * factor);
        Part { widths: widths.iter().map(|ems| ems * size).collect(), columns, terse, size }
    }

    /// The whole grid if it fits in `width`, and otherwise the fewest parts that do, about equally wide.
    fn parts(&self, width: f32) -> Vec<Part> {
        let (all, room): (Vec<usize>, _) = ((0..self.heads.len()).collect(), width / SMALLEST);
        let roomy = [false, true].into_iter().find(|&terse| self.roomy(&all, terse) <= room);
        if let Some(terse) = roomy.or_else(|| [false, true].into_iter().find(|&terse| self.least(&all, terse) <= room))
        {
            return vec![self.part(all, terse, width)];
        }
        let (keys, rest) = all.split_at(self.keys.min(all.len()));
        let split = |terse: bool, limit: f32| {
            let mut groups: Vec<Vec<usize>> = Vec::new();
            for &column in rest {
                match groups.last_mut() {
                    Some(group) if self.least(group, terse) + self.least(&[column], terse) <= limit => {
                        group.push(column)
                    }
                    _ => groups.push([keys, &[column]].concat()),
                }
            }
            groups
        };
        let terse = split(true, room).len() < split(false, room).len();
        let fewest = split(terse, room).len();
        let evenest =
            (10..=20u8).map(|step| split(terse, room * f32::from(step) / 20.0)).find(|groups| groups.len() == fewest);
        evenest.into_iter().flatten().map(|columns| self.part(columns, terse, width)).collect()
    }

    /// Sets the table, repeating its caption and header on each page. One without rows is left out.
    pub fn place(&self, flow: &mut Flow, caption: Option<&Caption>) {
        self.place_with_note(flow, caption, "");
    }

    /// Like `place`, with a note below the caption.
    pub fn place_with_note(&self, flow: &mut Flow, caption: Option<&Caption>, note: &str) {
        if self.rows.is_empty() || self.heads.is_empty() {
            return;
        }
        let set = |flow: &mut Flow, parts: Vec<Part>| {
            for (index, part) in parts.iter().enumerate() {
                let numbers = [("part", &*(index + 1).to_string()), ("parts", &*parts.len().to_string())];
                let mut caption = caption.cloned();
                if let Some(caption) = caption.as_mut().filter(|_| parts.len() > 1) {
                    caption.title = format!("{} {}", caption.title, flow.text_with("part", &numbers));
                }
                self.set(flow, part, caption.as_ref(), if index == 0 { note } else { "" });
            }
        };
        let upright = self.parts(flow.width());
        let is_cramped = upright.len() > 1
            || upright.iter().any(|part| part.terse && self.roomy(&part.columns, true) * SMALLEST > flow.width());
        match caption.filter(|_| is_cramped && self.rows.len() >= LANDSCAPE_ROWS) {
            Some(caption) => flow.plate(caption, true, |flow| set(flow, self.parts(flow.width()))),
            None => set(flow, upright),
        }
    }

    fn set(&self, flow: &mut Flow, part: &Part, caption: Option<&Caption>, note: &str) {
        flow.space(4.0);
        caption.inspect(|caption| flow.caption(caption));
        flow.lead(note, super::flow::NOTE);
        if part.terse {
            let keyed = part.columns.iter().filter(|&&column| self.goes_by_symbol(column));
            equation::key(flow, keyed.map(|&column| (self.heads[column].symbol, &*self.heads[column].label)));
        }
        let (header, height) = self.header(part);
        let repeat = flow.continuation(caption, &header, height);
        flow.push(Piece { canvas: header, height, keep: true, ..Piece::default() });
        let strips: Vec<Piece> = (0..self.rows.len()).flat_map(|row| self.strips(row, part)).collect();
        let (count, is_short) = (strips.len(), height_of(&strips) < self.unbroken);
        let uprights = edges(&part.widths);
        for (index, strip) in strips.into_iter().enumerate() {
            let is_at_an_end = (index < 2 || index + 3 >= count) && strip.height < 40.0;
            let keep = index + 1 < count && (is_short || is_at_an_end || strip.keep);
            flow.push(Piece { keep, uprights: Some(uprights.clone()), repeat: Some(repeat.clone()), ..strip });
        }
        flow.space(9.0);
    }

    /// Labels, symbols and units, each on lines of their own.
    fn header(&self, part: &Part) -> (Canvas, f32) {
        let (mut text, mut lines, size) = (Canvas::default(), 0, part.size);
        let fields = |&column: &usize| self.heads[column].fields(!part.terse || !self.goes_by_symbol(column));
        let fields: Vec<_> = part.columns.iter().map(fields).collect();
        for tier in 0..3 {
            let (mut x, y) = (0.0, size * (1.22 + lines as f32 * LEADING));
            let drawn = fields.iter().zip(&part.columns).zip(&part.widths).map(|((fields, &column), &width)| {
                let align = if self.heads[column].align == Align::Left { Align::Left } else { Align::Centre };
                x += width;
                fields[tier].draw(&mut text, (x - width, y), width, size, align)
            });
            lines += drawn.max().unwrap_or(0);
        }
        let (mut canvas, width) = (Canvas::default(), part.widths.iter().sum());
        if lines == 0 {
            canvas.rule((0.0, 0.0), width, RULE, 0.4);
            return (canvas, 0.0);
        }
        let height = size * (lines as f32 * LEADING + 0.6);
        canvas.rectangle((0.0, 0.0), (width, height), TINT);
        edges(&part.widths).iter().for_each(|&x| canvas.line(&[(x, 0.0), (x, height)], RULE, 0.4));
        canvas.rule((0.0, 0.0), width, NAVY, 0.8);
        canvas.rule((0.0, height - 0.2), width, GREY, 0.4);
        canvas.absorb(text, (0.0, 0.0), 1.0);
        (canvas, height)
    }

    /// A row as pieces: one, unless it is very tall.
    fn strips(&self, at: usize, part: &Part) -> Vec<Piece> {
        let (row, fill) = (&self.rows[at], self.fills.get(at).copied().flatten());
        let (mut text, mut x, mut lines, size) = (Canvas::default(), 0.0, 1, part.size);
        for (&column, &width) in part.columns.iter().zip(&part.widths) {
            let align = self.heads[column].align;
            // Figures line up on their right, in a block that is centred under its head.
            let inset = if align == Align::Right && !self.is_flush {
                (width - self.extents[column].most * size).max(0.0) / 2.0
            } else {
                0.0
            };
            lines = lines.max(row[column].draw(&mut text, (x, size * 1.17), width - inset, size, align));
            x += width;
        }
        let strip = |first: usize| {
            let (mut canvas, height) =
                (Canvas::default(), size * ((lines - first).min(MOST_LINES) as f32 * LEADING + 0.42));
            fill.inspect(|colour| canvas.rectangle((0.0, 0.2), (x, height - 0.2), *colour));
            if first + MOST_LINES >= lines {
                canvas.rule((0.0, height), x, RULE, 0.4);
            }
            Piece { canvas, height, keep: lines < 4 && self.leads.get(at) == Some(&true), ..Piece::default() }
        };
        let mut strips: Vec<Piece> = (0..lines).step_by(MOST_LINES).map(strip).collect();
        let (pitch, last) = (MOST_LINES as f32 * LEADING * size, strips.len() - 1);
        for mut mark in text.marks {
            let mut index = 0;
            if let Mark::Text { at, .. } = &mut mark {
                index = (((at.1 - 0.5 * size) / pitch) as usize).min(last);
                at.1 -= index as f32 * pitch;
            }
            strips[index].canvas.marks.push(mark);
        }
        strips
    }
}

/// Where each column starts, and where the last ends.
fn edges(widths: &[f32]) -> Rc<[f32]> {
    (0..=widths.len()).map(|column| widths[..column].iter().sum()).collect()
}
