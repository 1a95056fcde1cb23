//! What the engineer's sheet states besides its inputs: results, which are compared, and data that nothing uses.
//! All of it is text, as it was when the memoir was built.

use super::{
    layout::{Content, LAST, Layout},
    styles::{self, Style},
    tables::LONG,
};
use crate::document::{Chapter, OtherTable};

/// An annex holds no more than these, which leaves room for its titles within Excel's limits.
const MOST_COLUMNS: usize = 1000;
const MOST_ROWS: usize = 1_000_000;

/// Whether a table that nothing uses takes a sheet of its own.
pub fn is_large(table: &OtherTable) -> bool {
    table.rows.len() > LONG || table.header.len() > usize::from(LAST)
}

impl Layout<'_> {
    /// The engineer's results beside ours.
    pub fn comparisons(&mut self, chapter: &Chapter) {
        if chapter.comparisons.is_empty() {
            return;
        }
        self.section("compared");
        self.line(self.word("as_built"), Style::Paragraph);
        self.header(&[
            ((0, 5), "description"),
            ((6, 6), "cell"),
            ((7, 8), "on_sheet"),
            ((9, 10), "calculated"),
            ((11, LAST), "comparison"),
        ]);
        for comparison in &chapter.comparisons {
            self.text((0, 5), self.document.subject(chapter, comparison), Style::Text);
            self.text((6, 6), chapter.cell(&comparison.typed.place), Style::Centred);
            self.text((7, 8), &comparison.typed.text, Style::Centred);
            self.text((9, 10), &comparison.ours, Style::Centred);
            let outcome = if comparison.agrees { "agrees" } else { "differs" };
            self.put((11, LAST), Content::State(None, outcome), Style::Centred, "");
            self.row += 1;
        }
    }

    /// The data and the tables that nothing uses.
    pub fn other_data(&mut self, chapter: &Chapter) {
        if chapter.other_data.is_empty() && chapter.other_tables.is_empty() {
            return;
        }
        self.section("other_data");
        self.line(self.word("other_data_lead"), Style::Paragraph);
        if !chapter.other_data.is_empty() {
            self.header(&[((0, 3), "description"), ((4, LAST - 1), "as_given"), ((LAST, LAST), "cell")]);
        }
        for stated in &chapter.other_data {
            self.text((0, 3), &stated.label, Style::Text);
            self.text((4, LAST - 1), &stated.text, Style::Text);
            self.text((LAST, LAST), chapter.cell(&stated.place), Style::Centred);
            self.row += 1;
        }
        for table in &chapter.other_tables {
            let title = self.document.unused_title(chapter, table);
            if is_large(table) {
                self.heading(&title, Style::Heading);
                self.annex(|annex| annex.large_other_table(chapter, &title, table));
            } else {
                self.free_table(&title, &[std::slice::from_ref(&table.header), &table.rows].concat());
            }
        }
    }

    fn large_other_table(&mut self, chapter: &Chapter, title: &str, table: &OtherTable) {
        let width = |(column, header): (usize, &String)| {
            let cells = table.rows.iter().filter_map(|row| row.get(column)).map(String::as_str);
            let longest = cells.chain(header.split(' ')).map(styles::text_pixels).fold(0.0, f64::max);
            ((longest * 1.05) as u32 + 9).clamp(68, 320)
        };
        let widths: Vec<u32> = table.header.iter().enumerate().take(MOST_COLUMNS).map(width).collect();
        let columns = 1..=widths.len() as u16;
        self.annex_columns(widths);
        self.annex_title(chapter, title);
        self.sheet.frozen = (self.row + 1, 1);
        for (number, row) in [&table.header].into_iter().chain(&table.rows).take(MOST_ROWS).enumerate() {
            let style = if number == 0 { Style::Header } else { Style::Text };
            match number {
                0 => self.text((0, 0), self.word("number"), style),
                _ => self.put((0, 0), Content::Number(number as f64), Style::Centred, ""),
            }
            columns.clone().zip(row).for_each(|(column, text)| self.text((column, column), text, style));
            self.row += 1;
        }
    }
}
