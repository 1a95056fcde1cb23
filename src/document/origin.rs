//! What report and memoir say alike of a chapter's sources and bounds, in words.

use super::{Block, Chapter, Comparison, Document, Input, OtherTable, Source, Table};
use crate::{formula::Role, language::Texts};

static TEXTS: Texts = Texts::new(include_str!("origin.toml"), &[]);

impl Document {
    /// What is printed beside an input: that it was assumed or which result it takes, then the engineer's note.
    pub fn note(&self, input: &Input) -> String {
        let language = self.presentation.language;
        let (origin, note) = match (self.graph.role(input.cell), self.source(input)) {
            (Some(Role::Assumed), _) => (TEXTS.get(language, "assumed").into(), &*input.note),
            // A choice has the same role whether or not it was made.
            (Some(Role::Structural), _) if input.source.is_none() => {
                (TEXTS.get(language, "assumed").into(), &*input.note)
            }
            (None, Some((tag, label, note))) => {
                (TEXTS.with(language, "taken", &[("tag", tag), ("label", label)]), note)
            }
            _ => (String::new(), &*input.note),
        };
        [&*origin, note.trim()].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(". ")
    }

    /// What a calculation does not cover, as a sentence.
    pub fn exclusions(&self, chapter: &Chapter) -> String {
        TEXTS.with(self.presentation.language, "not_covered", &[("list", chapter.not_covered)])
    }

    /// The sentence that names a chapter's sheet, so that its cells need not. Empty if it names no cell.
    pub fn sheet_note(&self, chapter: &Chapter) -> String {
        let say = |name: String| TEXTS.with(self.presentation.language, "cells_of", &[("name", &name)]);
        chapter.sheet().map(say).unwrap_or_default()
    }

    /// Which header was read as which column, where they differ. Empty if none does.
    pub fn headers_note(&self, chapter: &Chapter, table: &Table) -> String {
        let language = self.presentation.language;
        let read = |(ours, source): &(&str, Source)| {
            let names = [("theirs", source.label_unlike(ours)?), ("cell", chapter.cell(&source.place)), ("ours", ours)];
            Some(TEXTS.with(language, "read_as", &names))
        };
        let list = table.sources.iter().filter_map(read).collect::<Vec<_>>().join("; ");
        if list.is_empty() { list } else { TEXTS.with(language, "headers", &[("list", &list)]) }
    }

    /// What a comparison is of, in the engineer's words if there are any.
    pub fn subject(&self, chapter: &Chapter, comparison: &Comparison) -> String {
        let ours = || {
            chapter.blocks.iter().find_map(|block| match block {
                Block::Step(step) if step.key == Some(&comparison.key) => Some(step.label),
                _ => None,
            })
        };
        let theirs = Some(&*comparison.typed.label).filter(|label| !label.is_empty());
        let label = theirs.or_else(ours).unwrap_or(&comparison.key);
        if comparison.count < 2 {
            return label.into();
        }
        let facts = [("label", label), ("count", &comparison.count.to_string())];
        TEXTS.with(self.presentation.language, "worst_of", &facts)
    }

    /// The title of a table that was not used, which says so.
    pub fn unused_title(&self, chapter: &Chapter, table: &OtherTable) -> String {
        let key = if table.caption.trim().is_empty() { "unused_untitled" } else { "unused_table" };
        let facts = [("caption", table.caption.trim()), ("cell", chapter.cell(&table.place))];
        TEXTS.with(self.presentation.language, key, &facts)
    }

    /// The tag and the label behind a note that starts with `TAG.key`, and the rest of the note.
    fn source<'a>(&'a self, input: &'a Input) -> Option<(&'a str, &'a str, &'a str)> {
        let named = |chapter: &'a Chapter| {
            let rest = input.note.strip_prefix(&chapter.tag)?.strip_prefix('.')?;
            let (key, note) = rest.split_once(' ').unwrap_or((rest, ""));
            let result = chapter.blocks.iter().find_map(|block| match block {
                Block::Step(step) if step.key == Some(key) => Some(step.label),
                _ => None,
            });
            let label = result.or_else(|| Some(chapter.inputs.iter().find(|input| input.key == key)?.label))?;
            Some((&*chapter.tag, label, note))
        };
        self.chapters.iter().find_map(named)
    }
}
