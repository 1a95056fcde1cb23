//! A step that only reads a table, in words.

use super::{Notation, Typesetter, WORDS};
use crate::formula::{Form, Function, Graph, Node, NodeId, Role, math::Math};

/// Where a step's value was found.
pub enum LookUp {
    /// The number of a row, which only a spreadsheet needs.
    Position,
    /// In a row of the engineer's own table, which an earlier step chose.
    ChosenRow,
    /// A phrase, and what it was looked up by.
    Told(String, Vec<Math>),
}

impl Typesetter<'_> {
    /// None if the formula is more than a look-up.
    pub fn look_up_of(graph: &Graph, notation: &dyn Notation, mut node: NodeId) -> Option<LookUp> {
        let words = Typesetter::new(graph, notation, false, Some(Vec::new()));
        words.is_edited().then_some(())?;
        let told = |phrase: &str, by: &[NodeId]| {
            let keys: Vec<_> =
                by.iter().filter(|key| !words.is_range(**key)).filter_map(|key| words.stated(*key)).collect();
            LookUp::Told(
                if keys.is_empty() { phrase.trim_end_matches(words.word("by")).into() } else { phrase.into() },
                keys,
            )
        };
        loop {
            node = match &graph.node(node) {
                Node::Call(Function::If, arguments) => {
                    arguments[if graph.value_of(arguments[0]).is_true() { 1 } else { 2 }]
                }
                Node::Call(Function::Match, _) => return Some(LookUp::Position),
                Node::Call(Function::Index, arguments) => {
                    let first = words.first_of(arguments[0])?;
                    return Some(match words.threshold(arguments[1], first) {
                        Some(least) => told(words.word("from_next_size"), &[least]),
                        None if graph.role(first) == Some(Role::Data)
                            && graph.cell(first).symbol.is_empty()
                            && notation.label(first).is_none() =>
                        {
                            told(words.word("from_catalog"), &[])
                        }
                        None => LookUp::ChosenRow,
                    });
                }
                Node::Shown(form, body) => match &**form {
                    Form::WithUnit(inner, _) => *inner,
                    Form::Function(..) if matches!(graph.node(*body), Node::Call(Function::Match, _)) => {
                        return Some(LookUp::Position);
                    }
                    Form::Function(name, by) => return words.phrase(name).map(|phrase| told(&phrase, by)),
                    _ => return None,
                },
                _ => words.essence(node)?,
            };
        }
    }

    /// The words for a look-up of this name; None if it is a function, such as `exp` or `Tsat`.
    pub(super) fn phrase(&self, name: &str) -> Option<String> {
        let known = ["catalog", "next_size", "interpolated", "table"].into_iter().find(|key| WORDS.matches(key, name));
        let is_words = name.trim().contains(' ') && !name.starts_with('Σ');
        known
            .map(|key| self.word(&format!("from_{key}")).into())
            .or_else(|| is_words.then(|| format!("{}{}", name.trim(), self.word("by"))))
    }

    /// `D = 4 in`
    fn stated(&self, node: NodeId) -> Option<Math> {
        let (name, _) = Self::symbolic(self.graph, self.notation, node)?;
        let value = Self::substituted(self.graph, self.notation, node)?;
        Some(if name == value || name.to_string().starts_with('‹') {
            value
        } else {
            Math::row([name, Math::Operator("="), value])
        })
    }
}
