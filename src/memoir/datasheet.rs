//! A datasheet, on an upright page of its own that can go to a vendor by itself.

use super::{
    cover::UPRIGHT,
    layout::{Content, LAST, Layout},
    styles::Style,
};
use crate::document::{Chapter, Datasheet};

impl Layout<'_> {
    /// Numbered lines in titled groups, under the title block.
    pub fn datasheet(&mut self, chapter: &Chapter, datasheet: &Datasheet) {
        (self.sheet.widths, self.sheet.one_page) = (UPRIGHT.into(), true);
        self.title_block(&format!("{} · {}", chapter.tag, datasheet.title));
        self.text((0, 1), self.word("service"), Style::Label);
        self.text((2, LAST), &chapter.description, Style::Text);
        self.row += 2;
        let mut number = 0;
        for (title, steps) in &datasheet.groups {
            self.line(*title, Style::Section);
            for step in steps {
                number += 1;
                self.put((0, 0), Content::Number(number.into()), Style::Centred, "");
                self.text((1, 7), step.label, Style::Text);
                self.put((8, 8), Content::symbol(self.document.graph.cell(step.cell).symbol), Style::Centred, "");
                self.shown((9, 10), step.cell, Style::Result);
                self.text((11, LAST), self.report_unit(self.quantity(step.cell)), Style::Text);
                self.row += 1;
            }
        }
    }
}
