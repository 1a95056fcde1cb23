//! Where an input came from, in words.

use super::{Block, Chapter, Document, Input};
use crate::{formula::Role, language::Texts};

static TEXTS: Texts = Texts::new(include_str!("origin.toml"), &[]);

impl Document {
    /// What is printed beside an input: that it was assumed or which result it takes, then the engineer's note.
    pub fn note(&self, input: &Input) -> String {
        let language = self.presentation.language;
        let (origin, note) = match (self.graph.role(input.cell), self.source(input)) {
            (Some(Role::Assumed), _) => (TEXTS.get(language, "assumed").into(), &*input.note),
            (None, Some((tag, label, note))) => {
                (TEXTS.with(language, "taken", &[("tag", tag), ("label", label)]), note)
            }
            _ => (String::new(), &*input.note),
        };
        [&*origin, note.trim()].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(". ")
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
