//! A node as printed mathematics, in symbols or with its values substituted.

mod builtins;
mod editing;
mod look_up;
mod outline;

pub use look_up::LookUp;

use super::{
    CellId, Form, Function, Graph, Node, NodeId, Operator, Relation, Role, Value,
    math::{Fence, Math},
};
use crate::{
    language::{COMMON, Language, Texts},
    units::Quantity,
};

static WORDS: Texts = Texts::new(include_str!("typeset.toml"), &[&COMMON]);

/// A range with more cells than this is not written out.
const LONGEST_LIST: usize = 6;
/// Nobody would read a formula with more terms than this, so it is not printed.
const MOST_TERMS: usize = 300;
/// The significant figures that a sum may lose and still be printed with its values.
const MOST_LOST: usize = 4;

/// How a project prints values.
pub trait Notation {
    fn language(&self) -> Language;
    /// A figure written in a formula, with all its digits.
    fn figure(&self, number: f64) -> String;
    /// A value with its unit.
    fn value(&self, value: &Value, quantity: Quantity) -> String;
    /// The same with more significant figures than usual.
    fn finer(&self, value: &Value, quantity: Quantity, _more: usize) -> String {
        self.value(value, quantity)
    }
    /// Whether what is only bookkeeping is left out of a worked step.
    fn is_edited(&self) -> bool {
        false
    }
    /// One of the program's own units.
    fn unit(&self, unit: &str) -> String;
    /// The name of a cell that has no symbol.
    fn label(&self, _cell: CellId) -> Option<&str> {
        None
    }
    /// The indexed symbol of a cell that belongs to another row of the table in hand.
    fn neighbour(&self, _cell: CellId) -> Option<Math> {
        None
    }
}

/// How tightly a printed term holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Logic,
    Comparison,
    Sum,
    /// A term that starts with a minus sign.
    Signed,
    Product,
    /// A stacked fraction, a number with its unit, or a power: bracketed only as a base.
    Factor,
    Atom,
}

type Term = (Math, Binding);

/// Prints the formulas of a graph.
pub struct Typesetter<'a> {
    graph: &'a Graph,
    notation: &'a dyn Notation,
    substitute: bool,
    /// The conditions of the branches taken. None prints both branches instead.
    conditions: Option<Vec<Math>>,
    inline_division: bool,
    terms: usize,
    /// The significant figures that values get beyond the usual.
    more_figures: usize,
}

impl<'a> Typesetter<'a> {
    fn new(graph: &'a Graph, notation: &'a dyn Notation, substitute: bool, conditions: Option<Vec<Math>>) -> Self {
        Self { graph, notation, substitute, conditions, inline_division: false, terms: 0, more_figures: 0 }
    }

    /// The formula in symbols with all its branches, for a memoir in which any may come to apply.
    pub fn general(graph: &'a Graph, notation: &'a dyn Notation, node: NodeId) -> Option<Math> {
        Some(Self::new(graph, notation, false, None).term(node, true)?.0)
    }

    /// The branch that applies, in symbols, and the conditions that chose it.
    pub fn symbolic(graph: &'a Graph, notation: &'a dyn Notation, node: NodeId) -> Option<(Math, Vec<Math>)> {
        let mut typesetter = Self::new(graph, notation, false, Some(Vec::new()));
        let (math, _) = typesetter.term(node, true)?;
        Some((math, typesetter.conditions?))
    }

    /// The branch that applies, with values for symbols. None if they are too many to write out.
    pub fn substituted(graph: &'a Graph, notation: &'a dyn Notation, node: NodeId) -> Option<Math> {
        Some(Self::new(graph, notation, true, Some(Vec::new())).term(node, true)?.0)
    }

    /// `relative` says that a gauge pressure or a °C may be substituted here. In a product it may not.
    fn term(&mut self, node: NodeId, relative: bool) -> Option<Term> {
        self.terms += 1;
        let value = Some(self.graph.value_of(node)).filter(|_| self.terms <= MOST_TERMS)?;
        if let Some(essence) = self.essence(node) {
            return self.term(essence, relative);
        }
        match &self.graph.node(node) {
            Node::Literal => Some(match value {
                Value::Text(text) => (Math::Text(format!("“{text}”")), Binding::Atom),
                value => figure(self.notation.figure(value.number()?)),
            }),
            Node::Cell(cell) => Some(self.cell(*cell, relative)),
            Node::Range(cells, _) => (!self.substitute).then_some(self.range(*cells.first()?)),
            Node::Negate(operand) => {
                let operand = self.operand(*operand, Binding::Product, false)?;
                Some((Math::row([Math::Text("−".into()), operand]), Binding::Signed))
            }
            Node::Binary(operator, left, right) => self.binary(node, *operator, *left, *right, relative),
            Node::Call(Function::Index, arguments) => self.look_up(arguments, value, relative),
            Node::Call(Function::Match, _) if self.substitute => Some(figure(self.notation.figure(value.number()?))),
            Node::Call(Function::Other(builtin), arguments) => self.builtin(builtin.name(), arguments, value, relative),
            Node::Call(function @ (Function::Min | Function::Max), arguments) => {
                self.extreme(node, *function, arguments, relative)
            }
            Node::Call(function, arguments) => self.call(*function, arguments, relative),
            Node::Shown(form, body) => self.form(form, *body, relative),
        }
    }

    /// A term, in brackets if it binds less tightly than `least`.
    fn operand(&mut self, node: NodeId, least: Binding, relative: bool) -> Option<Math> {
        let (math, binding) = self.term(node, relative)?;
        Some(if binding < least { math.bracketed() } else { math })
    }

    fn word(&self, key: &str) -> &'static str {
        WORDS.get(self.notation.language(), key)
    }

    /// A cell's symbol, or else its label.
    fn name(&self, cell: CellId) -> Option<Term> {
        Some(match self.graph.cell(cell).symbol {
            "" => (Math::Text(format!("‹{}›", self.notation.label(cell)?)), Binding::Atom),
            symbol => (Math::Symbol(symbol), if symbol.contains('/') { Binding::Sum } else { Binding::Atom }),
        })
    }

    fn cell(&self, id: CellId, relative: bool) -> Term {
        match self.name(id).filter(|_| !self.substitute) {
            Some((name, binding)) => (self.notation.neighbour(id).unwrap_or(name), binding),
            None => self.figure_of(self.graph.value(id), id, relative),
        }
    }

    /// A value in the unit of the cell `like`.
    fn figure_of(&self, value: &Value, like: CellId, relative: bool) -> Term {
        let quantity = self.graph.cell(like).quantity;
        figure(self.notation.finer(value, if relative { quantity } else { quantity.absolute() }, self.more_figures))
    }

    /// The name of the range that starts at a cell.
    fn range(&self, first: CellId) -> Term {
        let key = if self.graph.role(first) == Some(Role::Data) { "catalog" } else { "table" };
        self.name(first).unwrap_or_else(|| (Math::Text(self.word(key).into()), Binding::Atom))
    }

    /// The first cell of a range.
    fn first_of(&self, node: NodeId) -> Option<CellId> {
        match &self.graph.node(node) {
            Node::Range(cells, _) => cells.first().copied(),
            _ => None,
        }
    }

    /// An item of a range: `P[k]`, `P[D = D_1]`, or `min(P ≥ P_r)` for the next size up.
    fn look_up(&mut self, arguments: &[NodeId], value: &Value, relative: bool) -> Option<Term> {
        let first = self.first_of(arguments[0])?;
        let (name, _) = self.range(first);
        if let Some(least) = self.threshold(arguments[1], first) {
            let condition = Math::row([name, Math::Operator("≥"), self.operand(least, Binding::Sum, relative)?]);
            return Some((Math::row([Math::Text(self.word("min").into()), condition.bracketed()]), Binding::Factor));
        }
        if self.substitute || self.is_edited() && self.name(first).is_none() {
            return Some(self.figure_of(value, first, relative));
        } else if self.is_edited() {
            return Some((name, Binding::Atom));
        }
        let places = arguments[1..].iter().map(|&place| match &self.graph.node(place) {
            Node::Call(Function::Match, sought) => self.sought(sought),
            _ => Some(self.term(place, true)?.0),
        });
        let places = separated(places.collect::<Option<_>>()?, ";");
        Some((Math::row([name, Math::Fenced(Fence::Square, Box::new(places))]), Binding::Atom))
    }

    /// What a search looks for, and in which column if that has a name.
    fn sought(&mut self, arguments: &[NodeId]) -> Option<Math> {
        let value = self.operand(arguments[0], Binding::Sum, true)?;
        Some(match self.first_of(arguments[1]).and_then(|first| self.name(first)) {
            Some((column, _)) if column != value => Math::row([column, Math::Operator("="), value]),
            _ => value,
        })
    }

    /// The bound in a position that `Expr::first_from` made on the range that starts at `first`.
    fn threshold(&self, position: NodeId, first: CellId) -> Option<NodeId> {
        let node = |id: NodeId| self.graph.node(id);
        let Node::Binary(Operator::Add, count, _) = node(position) else { return None };
        let Node::Call(Function::SumProduct, terms) = node(count) else { return None };
        let Node::Binary(Operator::Multiply, test, _) = node(terms[0]) else { return None };
        let Node::Binary(Operator::Compare(Relation::Below), range, least) = node(test) else { return None };
        (self.first_of(range)? == first).then_some(least)
    }

    fn binary(
        &mut self,
        node: NodeId,
        operator: Operator,
        left: NodeId,
        right: NodeId,
        relative: bool,
    ) -> Option<Term> {
        let (sign, binding, least_right) = match operator {
            Operator::Divide if !self.inline_division => {
                if let Some(mean) = self.mean(left, right).filter(|_| relative) {
                    return Some((mean, Binding::Factor));
                }
                let [above, below] = [left, right].map(|part| self.term(part, false).map(|term| Box::new(term.0)));
                return Some((Math::Fraction(above?, below?), Binding::Factor));
            }
            Operator::Power => {
                // A high power magnifies the rounding of its base and of its exponent.
                let (figures, power) = (self.more_figures, self.graph.value_of(right).number());
                self.more_figures += usize::from(self.is_edited() && power.is_some_and(|power| power.abs() > 3.0));
                let base = self.operand(left, Binding::Atom, false)?;
                let outer = std::mem::replace(&mut self.inline_division, true);
                let exponent = self.term(right, false);
                (self.inline_division, self.more_figures) = (outer, figures);
                return Some((Math::Power(Box::new(base), Box::new(exponent?.0)), Binding::Factor));
            }
            Operator::Add | Operator::Subtract => return self.sum(node, relative),
            Operator::Multiply => ("·", Binding::Product, Binding::Product),
            Operator::Divide => ("/", Binding::Product, Binding::Factor),
            Operator::Join => ("&", Binding::Sum, Binding::Sum),
            Operator::Compare(relation) => (relation.symbol(), Binding::Comparison, Binding::Sum),
        };
        // Joining an empty text, or counting a condition once, is only Excel's way to change a value's type.
        let is_cast = match (&self.graph.node(right), self.graph.value_of(right)) {
            (Node::Literal, Value::Text(text)) => operator == Operator::Join && text.is_empty(),
            (Node::Literal, Value::Number(number)) => operator == Operator::Multiply && *number == 1.0,
            _ => false,
        };
        if is_cast {
            return self.term(left, false);
        }
        let relative = binding == Binding::Comparison;
        let (first, first_binding) = self.term(left, relative)?;
        let signed = first_binding == Binding::Signed;
        let first = if first_binding < binding.max(Binding::Sum) && !signed { first.bracketed() } else { first };
        let math = Math::row([first, Math::Operator(sign), self.operand(right, least_right, relative)?]);
        Some((math, if signed { binding.min(Binding::Signed) } else { binding }))
    }

    /// The mean of two levels of one kind, which holds on any scale and so keeps its °C or gauge form.
    fn mean(&self, sum: NodeId, divisor: NodeId) -> Option<Math> {
        let Node::Binary(Operator::Add, left, right) = self.graph.node(sum) else { return None };
        let (Node::Cell(left), Node::Cell(right)) = (&self.graph.node(left), &self.graph.node(right)) else {
            return None;
        };
        let is_half =
            matches!(self.graph.node(divisor), Node::Literal) && *self.graph.value_of(divisor) == Value::Number(2.0);
        let [first, (second, binding)] = [left, right].map(|cell| self.cell(*cell, true));
        let terms =
            [first.0, Math::Operator("+"), if binding < Binding::Product { second.bracketed() } else { second }];
        (is_half && self.graph.cell(*left).quantity == self.graph.cell(*right).quantity)
            .then(|| Math::Fraction(Box::new(Math::row(terms)), Box::new(Math::Text("2".into()))))
    }

    /// A chain of sums. Levels keep their gauge or °C form if their zeros cancel, or if one survives where it may.
    fn sum(&mut self, mut node: NodeId, relative: bool) -> Option<Term> {
        let (mut terms, whole) = (Vec::new(), node);
        while let Node::Binary(operator @ (Operator::Add | Operator::Subtract), left, right) = self.graph.node(node) {
            terms.push((operator == Operator::Add, right));
            (terms.len() <= MOST_TERMS).then_some(())?;
            node = left;
        }
        let level = |&(added, node): &(bool, NodeId)| match self.graph.node(node) {
            Node::Cell(cell) => Some((self.graph.cell(cell).quantity, if added { 1 } else { -1 })),
            _ => None,
        };
        let levels: Vec<_> =
            terms.iter().chain(&[(true, node)]).filter_map(level).filter(|(q, _)| q.is_level()).collect();
        let net: i32 = levels.iter().map(|(_, sign)| sign).sum();
        let relative = levels.windows(2).all(|pair| pair[0].0 == pair[1].0) && (net == 0 || (net == 1 && relative));
        let relative = relative && !levels.is_empty();
        terms.push((true, node));
        terms.retain(|(_, term)| !self.is_nil(*term));
        let outer = self.more_figures;
        let lost = self.figures_lost(whole, terms.iter().map(|term| term.1));
        // What is left of terms that all but cancel, as a solver's residual, cannot be worked from their figures.
        (lost <= MOST_LOST || !self.substitute).then_some(())?;
        self.more_figures = (outer + lost).min(4);
        let mut parts = match terms.pop() {
            None => Vec::new(),
            Some((true, only)) if terms.is_empty() => {
                self.more_figures = outer;
                return self.term(only, relative);
            }
            Some((true, first)) => vec![self.operand(first, Binding::Sum, relative)?],
            Some((false, first)) => {
                vec![Math::row([Math::Text("−".into()), self.operand(first, Binding::Product, relative)?])]
            }
        };
        for (added, term) in terms.into_iter().rev() {
            parts.push(Math::Operator(if added { "+" } else { "−" }));
            parts.push(self.operand(term, Binding::Product, relative)?);
        }
        self.more_figures = outer;
        if parts.is_empty() {
            return Some(figure("0".into()));
        }
        // Cells of one column, added one by one.
        let is_repeat = |pair: &[Math]| pair[0] == Math::Operator("+") && pair[1] == parts[0];
        if parts.len() > 3 && matches!(parts[0], Math::Symbol(_)) && parts[1..].chunks(2).all(is_repeat) {
            return Some((Math::row([Math::Text("Σ ".into()), parts.swap_remove(0)]), Binding::Factor));
        }
        Some((Math::row(parts), Binding::Sum))
    }

    fn call(&mut self, function: Function, arguments: &[NodeId], relative: bool) -> Option<Term> {
        let language = self.notation.language();
        let mut fenced =
            |fence| Some((Math::Fenced(fence, Box::new(self.term(arguments[0], false)?.0)), Binding::Atom));
        match function {
            Function::Pi => Some((Math::Text("π".into()), Binding::Atom)),
            Function::Abs => fenced(Fence::Bars),
            Function::Floor => fenced(Fence::Floor),
            Function::RoundUp => fenced(Fence::Ceiling),
            Function::Sqrt => Some((Math::Root(Box::new(self.term(arguments[0], false)?.0)), Binding::Factor)),
            Function::Ln => {
                // The logarithm of a number near one lies in its later figures.
                let is_near_one = self.graph.value_of(arguments[0]).number().is_some_and(|it| (it - 1.0).abs() < 0.15);
                let outer = self.more_figures;
                self.more_figures += 2 * usize::from(is_near_one && self.is_edited());
                let term = self.function("ln", arguments, false);
                self.more_figures = outer;
                term
            }
            Function::Log10 => self.function("log₁₀", arguments, false),
            Function::Round => self.function(COMMON.get(language, "round"), arguments, false),
            Function::Sum if self.substitute => {
                let terms = self.list(arguments[0], Binding::Product, false)?;
                let binding = if terms.len() > 1 { Binding::Sum } else { Binding::Factor };
                Some((separated(terms, "+"), binding))
            }
            Function::Sum | Function::SumProduct => self.total(arguments[0]),
            Function::If => self.branch(arguments[0], arguments[1], arguments[2], relative),
            Function::And | Function::Or => {
                let terms = arguments.iter().map(|node| self.operand(*node, Binding::Comparison, true));
                let word = COMMON.get(language, if function == Function::And { "and" } else { "or" });
                Some((separated(terms.collect::<Option<_>>()?, word), Binding::Logic))
            }
            Function::Match => Some((
                Math::row([Math::Text(self.word("row").into()), self.sought(arguments)?.bracketed()]),
                Binding::Factor,
            )),
            Function::NotAvailable => Some((Math::Text(self.word("no_value").into()), Binding::Atom)),
            Function::WorkDay => self.function(self.word("working_day"), &arguments[..2], false),
            Function::WorkingDays => self.function(self.word("working_days"), &arguments[..2], false),
            Function::EndOfMonth => self.function(self.word("end_of_month"), arguments, false),
            // Work on texts has no notation of its own: see `Expr::shown_as`.
            _ => None,
        }
    }

    fn extreme(&mut self, node: NodeId, function: Function, arguments: &[NodeId], relative: bool) -> Option<Term> {
        let (contenders, mut terms) = (self.contenders(node, function, arguments), Vec::new());
        for &contender in &contenders {
            let listed = self.list(contender, Binding::Comparison, relative)?;
            // Beside other values, a column is told from them by its index.
            let is_column = contenders.len() > 1 && self.is_range(contender) && !self.substitute;
            terms.extend(listed.into_iter().map(|term| match term {
                Math::Symbol(symbol) if is_column => Math::Indexed(symbol, "i".into()),
                term => term,
            }));
        }
        if self.is_edited() {
            terms.dedup();
        }
        if terms.len() == 1 && self.is_edited() && (self.substitute || !contenders.iter().any(|it| self.is_range(*it)))
        {
            return terms.pop().map(|only| (only, Binding::Sum));
        }
        let name = COMMON.get(self.notation.language(), if function == Function::Min { "min" } else { "max" });
        Some((Math::row([Math::Text(name.into()), separated(terms, ";").bracketed()]), Binding::Factor))
    }

    /// `max(max(a, b), c)` as `a`, `b` and `c`.
    fn flat(&self, function: Function, arguments: &[NodeId]) -> Vec<NodeId> {
        let mut flat = arguments.to_vec();
        while let Node::Call(inner, first) = &self.graph.node(flat[0])
            && *inner == function
            && flat.len() <= MOST_TERMS
        {
            flat.splice(..1, first.iter().copied());
        }
        flat
    }

    /// A condition on the rows of a table. Excel's arrays take a sum for "or" and a product for "and".
    fn filter(&mut self, node: NodeId) -> Option<Term> {
        let Node::Binary(operator, left, right) = self.graph.node(node) else { return None };
        let key = match operator {
            Operator::Compare(_) => return self.term(node, true),
            Operator::Multiply if *self.graph.value_of(right) == Value::Number(1.0) => {
                return matches!(self.graph.node(right), Node::Literal).then(|| self.filter(left))?;
            }
            Operator::Multiply => "and",
            Operator::Add => "or",
            _ => return None,
        };
        let sides = [self.filter(left)?, self.filter(right)?];
        let sides = sides
            .map(|(math, binding)| if binding == Binding::Logic && key == "and" { math.bracketed() } else { math });
        Some((separated(sides.into(), self.word(key)), if key == "or" { Binding::Logic } else { Binding::Comparison }))
    }

    /// A sum over a table: `Σ x`, `Σ (x where a = b)`, or the count of the rows that meet a condition.
    fn total(&mut self, node: NodeId) -> Option<Term> {
        let named = |name: &str, operand| Some((Math::row([Math::Text(name.into()), operand]), Binding::Factor));
        if let Node::Binary(Operator::Multiply, condition, range) = self.graph.node(node)
            && self.is_edited()
            && let Some(cells) = self.picked(condition, range)
            && Self::new(self.graph, self.notation, false, None).filter(condition).is_some()
        {
            if self.substitute {
                let terms: Vec<_> = (cells.len() <= LONGEST_LIST)
                    .then_some(cells)?
                    .into_iter()
                    .map(|cell| self.cell(cell, false))
                    .map(|(math, binding)| if binding < Binding::Product { math.bracketed() } else { math })
                    .collect();
                return (!terms.is_empty()).then(|| (separated(terms, "+"), Binding::Sum));
            } else if self.is_housekeeping(condition) {
                return named("Σ ", self.operand(range, Binding::Factor, false)?);
            }
        }
        if let Some((condition, _)) = self.filter(node) {
            return named(self.word("count"), condition.bracketed());
        }
        if let Node::Binary(Operator::Multiply, left, right) = self.graph.node(node)
            && let Some(((condition, _), terms)) =
                self.filter(left).map(|found| (found, right)).or_else(|| Some((self.filter(right)?, left)))
        {
            let terms = self.term(terms, false)?.0;
            return named("Σ ", Math::row([terms, Math::Operator(self.word("where")), condition]).bracketed());
        }
        named("Σ ", self.operand(node, Binding::Factor, false)?)
    }

    fn branch(&mut self, condition: NodeId, yes: NodeId, no: NodeId, relative: bool) -> Option<Term> {
        let word = |key| COMMON.get(self.notation.language(), key);
        let (when, otherwise) = (word("if"), word("otherwise"));
        if self.conditions.is_none() {
            let parts = [
                self.operand(yes, Binding::Comparison, relative)?,
                Math::Operator(when),
                self.term(condition, true)?.0,
                Math::Operator(";"),
                Math::Text(format!("{otherwise} ")),
                self.term(no, relative)?.0,
            ];
            return Some((Math::row(parts), Binding::Logic));
        }
        let holds = self.graph.value_of(condition).is_true();
        if !self.substitute && !self.is_housekeeping(condition) {
            let stated = match self.graph.node(condition) {
                Node::Binary(Operator::Compare(relation), left, right) if !holds => {
                    self.binary(condition, Operator::Compare(relation.negated()), left, right, true).map(|term| term.0)
                }
                Node::Binary(..) | Node::Call(..) if holds => self.term(condition, true).map(|term| term.0),
                _ => None,
            };
            self.conditions.as_mut()?.extend(stated);
        }
        self.term(if holds { yes } else { no }, relative)
    }

    fn function(&mut self, name: &'static str, arguments: &[NodeId], relative: bool) -> Option<Term> {
        let lists = arguments.iter().map(|node| self.list(*node, Binding::Comparison, relative));
        let arguments = lists.collect::<Option<Vec<_>>>()?.concat();
        let name = Math::Text(name.into());
        Some((Math::row([name, separated(arguments, ";").bracketed()]), Binding::Factor))
    }

    /// An argument; a short range is written out when values are substituted.
    fn list(&mut self, node: NodeId, least: Binding, relative: bool) -> Option<Vec<Math>> {
        match &self.graph.node(node) {
            Node::Range(cells, _) if self.substitute && cells.len() <= LONGEST_LIST => {
                cells.iter().map(|cell| self.operand(self.graph.cell(*cell).node, least, relative)).collect()
            }
            _ => Some(vec![self.operand(node, least, relative)?]),
        }
    }

    fn form(&mut self, form: &Form, body: NodeId, relative: bool) -> Option<Term> {
        let value = self.graph.value_of(body);
        match form {
            Form::Converged(_) => self.term(body, relative),
            Form::Function(name, _) if self.is_edited() && name.starts_with('Σ') => {
                (!self.substitute).then(|| (Math::Text(name.to_string()), Binding::Factor))
            }
            // No calculator has a table's key.
            Form::Function(name, _) if self.is_edited() && self.substitute && *name != "exp" => {
                match &self.graph.node(body) {
                    Node::Shown(inner, _) if let Form::WithUnit(number, unit) = **inner => {
                        let number =
                            self.notation.finer(self.graph.value_of(number), Quantity::Number, self.more_figures);
                        Some(figure(format!("{number}\u{a0}{}", self.notation.unit(unit))))
                    }
                    _ => self.graph.is_pure(body).then(|| figure(self.notation.value(value, Quantity::Number))),
                }
            }
            Form::Constant(_, quantity) if self.substitute => Some(figure(self.notation.value(value, *quantity))),
            Form::Constant(symbol, _) => Some((Math::Symbol(symbol), Binding::Atom)),
            Form::Function(name, arguments) => self.function(name, arguments, true),
            Form::InUnit(..) if self.substitute => {
                Some(figure(self.notation.finer(value, Quantity::Number, self.more_figures)))
            }
            Form::InUnit(inner, unit) => {
                let unit = Math::Text(format!("[{}]", self.notation.unit(unit)));
                Some((Math::row([self.operand(*inner, Binding::Atom, false)?, unit]), Binding::Factor))
            }
            Form::WithUnit(inner, unit) => {
                let unit = Math::Text(format!("\u{a0}{}", self.notation.unit(unit)));
                Some((Math::row([self.operand(*inner, Binding::Factor, false)?, unit]), Binding::Factor))
            }
        }
    }
}

/// A printed number, which holds together less well with a sign, a unit or a power of ten.
fn figure(text: String) -> Term {
    let binding = if text.starts_with('−') {
        Binding::Signed
    } else if text.chars().all(|c| c.is_ascii_digit() || matches!(c, '.' | ',' | '\u{a0}')) {
        Binding::Atom
    } else {
        Binding::Factor
    };
    (Math::Text(text), binding)
}

fn separated(terms: Vec<Math>, sign: &'static str) -> Math {
    Math::row(terms.into_iter().flat_map(|term| [Math::Operator(sign), term]).skip(1))
}
