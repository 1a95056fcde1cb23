//! A bill, cards or a valued schedule, on a sheet of its own that follows the inputs.

use super::{
    layout::{Content, Layout, Span},
    styles::{self, Style},
};
use crate::{
    document::{Chapter, Entry, Statement, Weight},
    formula::{Value, excel},
    units::Quantity,
};

impl Layout<'_> {
    pub fn statement(&mut self, chapter: &Chapter, statement: &Statement) {
        let lines = || statement.cards.iter().flat_map(|card| &card.lines).take(500);
        let pixels = |entry: &Entry| match entry {
            Entry::Text(text) => styles::text_pixels(text),
            Entry::Cell(cell) if let Value::Text(text) = self.document.graph.value(*cell) => styles::text_pixels(text),
            Entry::Cell(_) => 92.0,
            Entry::Empty => 0.0,
        };
        let width = |at: usize| lines().map(|line| pixels(&line.entries[at]) as u32 + 12).fold(64, u32::max).min(380);
        self.annex_columns((0..statement.heads.len()).map(width).collect());
        self.aside = (1, self.sheet.last_printed + 2);
        self.annex_title(chapter, statement.title);
        for card in &statement.cards {
            self.sheet.together.push((self.row, (card.above.len() + card.lines.len()).min(30) as u32 + 1));
            card.above.iter().for_each(|entries| self.sentence(entries, Style::Heading));
            self.entries(&statement.heads, [Style::Header; 2]);
            if statement.cards.len() == 1 {
                self.sheet.frozen = (self.row, 0);
            }
            for line in &card.lines {
                let is_marked = matches!(line.weight, Weight::Heading | Weight::Subtotal | Weight::Total);
                self.entries(
                    &line.entries,
                    if is_marked { [Style::Label, Style::Result] } else { [Style::Text, Style::Value] },
                );
            }
            card.below.iter().for_each(|entries| self.sentence(entries, Style::Paragraph));
            self.row += 1;
        }
    }

    fn entries(&mut self, entries: &[Entry], [of_texts, of_figures]: [Style; 2]) {
        for (at, entry) in (1..).zip(entries) {
            match entry {
                Entry::Empty => self.text((at, at), "", of_texts),
                Entry::Text(text) => self.text((at, at), text, of_texts),
                Entry::Cell(cell) => self.entry_cell((at, at), *cell, [of_texts, of_figures]),
            }
        }
        self.row += 1;
    }

    fn entry_cell(&mut self, span: Span, cell: crate::formula::CellId, [of_texts, of_figures]: [Style; 2]) {
        match self.quantity(cell) {
            Quantity::Text => self.shown(span, cell, of_texts),
            Quantity::Fraction => self.put(span, Content::Si(cell), of_figures, "0.00##%"),
            Quantity::Number => self.put(span, Content::Si(cell), of_figures, "#,##0.00####"),
            _ => self.shown(span, cell, of_figures),
        }
    }

    /// Its texts follow their cells. Its figures and dates would need a format by locale, so it has none.
    fn sentence(&mut self, entries: &[Entry], style: Style) {
        let part = |entry: &Entry| match entry {
            Entry::Text(text) => Some((excel::quoted(text), text.clone())),
            Entry::Cell(cell) => Some((
                self.addresses.reference(*cell, Some(self.sheet.index))?,
                self.document.graph.value(*cell).text()?.to_string(),
            )),
            Entry::Empty => None,
        };
        let (formulas, texts): (Vec<_>, String) = entries.iter().filter_map(part).unzip();
        let is_live = entries.iter().any(|entry| matches!(entry, Entry::Cell(_))) && texts.len() < 2000;
        let content = if is_live {
            Content::Formula(formulas.join("&").into(), texts.as_str().into())
        } else {
            Content::Text(texts)
        };
        self.put((0, self.sheet.last_printed), content, style, "");
        self.row += 1;
    }
}
