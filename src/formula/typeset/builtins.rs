//! Excel's functions in the engineer's own formulas, as mathematics.

use super::{Binding, LONGEST_LIST, Term, Typesetter, WORDS, figure, separated};
use crate::{
    formula::{CellId, Function, Node, NodeId, Operator, Value, math::Math},
    language::COMMON,
};

impl Typesetter<'_> {
    pub(super) fn builtin(&mut self, name: &str, arguments: &[NodeId], value: &Value, relative: bool) -> Option<Term> {
        let (graph, language) = (self.graph, self.notation.language());
        let is_zero = |at: usize| {
            matches!(graph.node(arguments[at]), Node::Literal) && *graph.value_of(arguments[at]) == Value::Number(0.0)
        };
        let function = match name {
            "PI" => Function::Pi,
            "SQRT" => Function::Sqrt,
            "ABS" => Function::Abs,
            "INT" => Function::Floor,
            "LN" => Function::Ln,
            "LOG10" | "LOG" if arguments.len() == 1 => Function::Log10,
            "ROUNDUP" if is_zero(1) => Function::RoundUp,
            "AND" => Function::And,
            "OR" => Function::Or,
            "IF" => Function::If,
            "NA" => Function::NotAvailable,
            "POWER" => return self.binary(arguments[0], Operator::Power, arguments[0], arguments[1], false),
            "TRUE" | "FALSE" => return Some((Math::Text(language.yes_or_no(name == "TRUE").into()), Binding::Atom)),
            "IFERROR" if self.conditions.is_some() => {
                return self.term(arguments[usize::from(*graph.value_of(arguments[0]) == Value::Error)], relative);
            }
            "SUM" => return self.added(arguments),
            "SUMPRODUCT" if !self.substitute => {
                let factors = arguments.iter().map(|factor| self.operand(*factor, Binding::Product, false));
                let product = separated(factors.collect::<Option<_>>()?, "·");
                return Some((Math::row([Math::Text("Σ ".into()), product.bracketed()]), Binding::Factor));
            }
            "VLOOKUP" | "HLOOKUP" | "LOOKUP" | "MATCH" | "INDEX" if self.substitute => {
                return Some(figure(self.notation.value(value, crate::units::Quantity::Number)));
            }
            "VLOOKUP" | "HLOOKUP" | "LOOKUP" => return self.function(self.word("table"), &arguments[..1], true),
            "MATCH" => return self.function(self.word("row"), &arguments[..1], true),
            "INDEX" => return self.function(self.word("table"), &arguments[1..], true),
            _ => {
                let lower = name.to_lowercase();
                let word = WORDS.find(language, name).or(COMMON.find(language, &lower)).map_or(lower, String::from);
                let items = arguments.iter().map(|node| self.items(*node, Binding::Comparison, relative));
                let items = separated(items.collect::<Option<Vec<_>>>()?.concat(), ";");
                return Some((Math::row([Math::Text(word), items.bracketed()]), Binding::Factor));
            }
        };
        self.call(function, arguments, relative)
    }

    /// The cells of a range that hold numbers.
    fn figures(&self, node: NodeId) -> Option<Vec<CellId>> {
        let Node::Range(cells, _) = &self.graph.node(node) else { return None };
        Some(cells.iter().copied().filter(|cell| matches!(self.graph.value(*cell), Value::Number(_))).collect())
    }

    /// An argument. A range is its one name, or its items, or its ends.
    fn items(&mut self, node: NodeId, least: Binding, relative: bool) -> Option<Vec<Math>> {
        let Some(cells) = self.figures(node) else { return Some(vec![self.operand(node, least, relative)?]) };
        let (Some(&first), Some(&last)) = (cells.first(), cells.last()) else {
            return Some(vec![Math::Text("0".into())]);
        };
        let is_one_name = self.name(first) == self.name(last);
        match cells.len() <= LONGEST_LIST {
            _ if is_one_name && !self.substitute => Some(vec![self.range(first).0]),
            true => cells.iter().map(|cell| self.operand(self.graph.cell(*cell).node, least, relative)).collect(),
            false => (!self.substitute).then(|| vec![self.range(first).0, Math::Text("…".into()), self.range(last).0]),
        }
    }

    fn added(&mut self, arguments: &[NodeId]) -> Option<Term> {
        let mut terms = Vec::new();
        for &argument in arguments {
            let mut items = self.items(argument, Binding::Product, false)?;
            if items.len() == 1 && self.figures(argument).is_some_and(|cells| cells.len() > 1) {
                items = vec![Math::row([Math::Text("Σ ".into()), items.remove(0)])];
            }
            terms.extend(items);
        }
        let binding = if terms.len() > 1 { Binding::Sum } else { Binding::Factor };
        Some((separated(terms, "+"), binding))
    }
}
