//! Building the graph: expressions that are `Copy`, so a formula reads as it does in a textbook.

use rustc_hash::{FxBuildHasher, FxHashMap};
use std::{
    cell::{Ref, RefCell, RefMut},
    hash::BuildHasher,
    ops::{Add, Div, Mul, Neg, Sub},
};

use super::{Cell, CellId, Definition, Graph, Node, NodeId, Operator, Role, Typed, Value};
use crate::units::{Dimension, Quantity, Unit};

/// The limits of a project, which keep a build within some 1.5 GB and half a minute.
pub const MOST_CELLS: usize = 3_000_000;
/// A march repeats its constants and conversions within a few thousand nodes.
const LATELY_BITS: u32 = 13;
pub(super) const MOST_READS: usize = 200_000_000;

/// A graph under construction, and the units that its formulas have named.
#[derive(Debug, Default)]
pub struct Builder(RefCell<Graph>, RefCell<FxHashMap<&'static str, Unit>>);

/// A value together with the formula that gives it.
#[derive(Clone, Copy)]
pub struct Expr<'g> {
    pub(super) builder: &'g Builder,
    pub(super) node: NodeId,
}

impl<'g> Expr<'g> {
    /// The graph that it is part of.
    pub fn graph(self) -> &'g Builder {
        self.builder
    }
}

/// What can stand in a formula: an expression, a pure number or a text.
pub trait Operand<'g>: Copy {
    fn expr(self, builder: &'g Builder) -> Expr<'g>;
}

impl<'g> Operand<'g> for Expr<'g> {
    fn expr(self, _: &'g Builder) -> Self {
        self
    }
}

impl<'g> Operand<'g> for f64 {
    fn expr(self, builder: &'g Builder) -> Expr<'g> {
        builder.push(Node::Literal, self.into(), (self != 0.0).then_some(Dimension::NONE))
    }
}

impl<'g> Operand<'g> for &str {
    fn expr(self, builder: &'g Builder) -> Expr<'g> {
        builder.push(Node::Literal, self.into(), Some(Dimension::NONE))
    }
}

impl Graph {
    /// The same node, if it was written lately. Otherwise, its place among those that were.
    fn written(&self, node: Node, value: &Value, dimension: u16) -> Result<NodeId, usize> {
        let bits = |value: &Value| value.number().map(f64::to_bits);
        let text = if let Value::Text(text) = value { Some(text) } else { None };
        // Round figures differ only in their high bits, which this hasher would not carry down to the place.
        let hash = FxBuildHasher.hash_one((bits(value).map(|bits| bits ^ bits >> 32), text, node, dimension));
        let place = (hash % (1 << LATELY_BITS)) as usize;
        let is_same = |known: &NodeId| {
            let own = self.value_of(*known);
            bits(own) == bits(value)
                && own == value
                && self.node(*known) == node
                && self.dimension_of[known.index()] == dimension
        };
        self.lately.get(place).copied().flatten().filter(is_same).ok_or(place)
    }

    /// Completes a new node. With a place, formulas that follow may share it.
    fn record(&mut self, node: NodeId, value: Value, dimension: u16, place: Option<usize>) -> NodeId {
        self.values.push(value);
        self.dimension_of.push(dimension);
        self.lately.resize(1 << LATELY_BITS, None);
        place.inspect(|place| self.lately[*place] = Some(node));
        node
    }

    /// Past the last position, a dimension goes unchecked.
    fn position_of(&mut self, dimension: Option<Dimension>) -> u16 {
        u16::try_from(self.dimensions.insert_full(dimension).0).unwrap_or_else(|_| {
            self.dimensions.pop();
            self.dimensions.get_index_of(&None).map_or(0, |position| position as u16)
        })
    }
}

impl Builder {
    pub fn finish(self) -> Graph {
        let graph = self.0.into_inner();
        let none = graph.dimensions.get_index_of(&Some(Dimension::NONE));
        let bits =
            |some: &[u16]| some.iter().rfold(0, |bits, at| bits << 1 | u64::from(none == Some(usize::from(*at))));
        let pure = graph.dimension_of.chunks(64).map(bits).collect();
        Graph { pure, dimension_of: Vec::new(), lately: Vec::new(), ..graph }
    }

    /// The graph so far. Drop it before building on.
    pub fn graph(&self) -> Ref<'_, Graph> {
        self.0.borrow()
    }

    /// Whether it is past its limits. From then on no formula has a value, and none costs anything to build.
    pub fn is_exhausted(&self) -> bool {
        let graph = self.graph();
        graph.cells.len() > MOST_CELLS || graph.reads > MOST_READS
    }

    pub(super) fn graph_mut(&self) -> RefMut<'_, Graph> {
        self.0.borrow_mut()
    }

    /// One of the program's own units, parsed once.
    pub(super) fn unit(&self, text: &'static str) -> Unit {
        self.1.borrow_mut().entry(text).or_insert_with(|| Unit::of(text)).clone()
    }

    /// A cell that holds a plain value, in SI.
    pub fn literal(&self, symbol: &'static str, quantity: Quantity, value: Value, role: Role) -> Expr<'_> {
        self.push_cell(symbol, quantity, Definition::Literal(role), value)
    }

    /// A cell that holds a formula, whose dimension must be that of `quantity`.
    pub fn define<'g>(&'g self, symbol: &'static str, quantity: Quantity, formula: impl Operand<'g>) -> Expr<'g> {
        let formula = formula.expr(self);
        if formula.dimension().is_some_and(|dimension| dimension != quantity.dimension()) {
            self.fault(format!("{symbol} is not a {}", quantity.key()));
        }
        self.push_cell(
            symbol,
            quantity,
            Definition::Formula(formula.node),
            Some(formula.value()).filter(|value| *value != Value::Blank).unwrap_or(0.0.into()),
        )
    }

    /// Records that `input` is the SI form of what the engineer typed in `typed`.
    pub fn mark_input(&self, input: Expr, typed: Expr, unit: Option<Unit>) {
        let (input, cell) = (input.cell(), typed.cell());
        self.0.borrow_mut().cells[input.index()].typed = Some(Box::new(Typed { cell, unit }));
    }

    /// A cell as an expression.
    pub fn at(&self, cell: CellId) -> Expr<'_> {
        Expr { builder: self, node: self.graph().cell(cell).node }
    }

    /// What a cell was defined as.
    pub fn formula_of(&self, cell: CellId) -> Expr<'_> {
        match self.graph().cell(cell).definition {
            Definition::Formula(node) => Expr { builder: self, node },
            Definition::Literal(_) => self.at(cell),
        }
    }

    /// Cells by rows, `width` to a row. To be looked up or multiplied, they must be whole columns of a table.
    pub fn grid(&self, cells: Vec<CellId>, width: usize) -> Expr<'_> {
        let dimension = cells.first().and_then(|cell| self.at(*cell).dimension());
        self.node(Node::Range(&cells, width as u32), dimension)
    }

    /// A column of cells.
    pub fn range<'g>(&'g self, cells: impl IntoIterator<Item = Expr<'g>>) -> Expr<'g> {
        self.grid(cells.into_iter().map(Expr::cell).collect(), 1)
    }

    fn push_cell(&self, symbol: &'static str, quantity: Quantity, definition: Definition, value: Value) -> Expr<'_> {
        let cell = CellId(self.graph().cells.len() as u32);
        let expr = self.push(Node::Cell(cell), value, Some(quantity.dimension()));
        self.0.borrow_mut().cells.push(Cell { symbol, quantity, definition, typed: None, node: expr.node });
        expr
    }

    pub(super) fn push(&self, node: Node, value: Value, dimension: Option<Dimension>) -> Expr<'_> {
        let graph = &mut *self.0.borrow_mut();
        let dimension = graph.position_of(dimension);
        let node = graph.written(node, &value, dimension).unwrap_or_else(|place| {
            let node = graph.nodes.push(node);
            graph.record(node, value, dimension, Some(place))
        });
        Expr { builder: self, node }
    }

    /// A node that is the same as this one but for its dimension.
    pub(super) fn push_again(&self, node: NodeId, dimension: Dimension) -> Expr<'_> {
        let graph = &mut *self.0.borrow_mut();
        let dimension = graph.position_of(Some(dimension));
        let node = graph.written(graph.node(node), graph.value_of(node), dimension).unwrap_or_else(|place| {
            let (value, node) = (graph.value_of(node).clone(), graph.nodes.repeat(node));
            graph.record(node, value, dimension, Some(place))
        });
        Expr { builder: self, node }
    }

    /// A figure for [`what_if`](Self::what_if) to vary, which no other formula shares.
    pub fn variable(&self, quantity: Quantity) -> Expr<'_> {
        let graph = &mut *self.0.borrow_mut();
        let (dimension, node) = (graph.position_of(Some(quantity.dimension())), graph.nodes.push(Node::Literal));
        Expr { builder: self, node: graph.record(node, 1.0.into(), dimension, None) }
    }

    pub(super) fn node(&self, node: Node, dimension: Option<Dimension>) -> Expr<'_> {
        if self.is_exhausted() {
            return self.push(Node::Literal, Value::Error, dimension);
        }
        let (value, reads) = (self.graph().evaluate(node), self.graph().reads(node));
        self.graph_mut().reads += reads;
        self.push(node, value, dimension)
    }

    /// The one dimension that `operands` must share.
    pub(super) fn common(&self, operands: &[Expr]) -> Option<Dimension> {
        let mut dimensions = operands.iter().filter_map(|operand| operand.dimension());
        let first = dimensions.next()?;
        if dimensions.any(|dimension| dimension != first) {
            self.fault("operands differ in dimension".into());
        }
        Some(first)
    }

    pub(super) fn fault(&self, fault: String) {
        let graph = &mut *self.0.borrow_mut();
        let after = graph.cells.last().map_or("", |cell| cell.symbol);
        graph.faults.push(format!("{fault} (after `{after}`)"));
    }
}

impl<'g> Expr<'g> {
    pub fn value(self) -> Value {
        self.builder.graph().value_of(self.node).clone()
    }

    /// The SI value, for deciding what to build. NaN if there is none, which no comparison passes.
    pub fn number(self) -> f64 {
        self.value().number().unwrap_or(f64::NAN)
    }

    pub fn is_true(self) -> bool {
        self.value().is_true()
    }

    /// The cell that this expression is; a formula is given one.
    pub fn cell(self) -> CellId {
        if let Node::Cell(cell) = self.builder.graph().node(self.node) {
            return cell;
        }
        self.builder.fault("a formula stands where a cell is needed".into());
        self.builder.define("", Quantity::Number, self).cell()
    }

    /// The kind of this cell.
    pub fn quantity(self) -> Quantity {
        let cell = self.cell();
        self.builder.graph().cell(cell).quantity
    }

    /// A kind that can hold this value: its own if it is a cell.
    pub fn fitting_quantity(self) -> Quantity {
        let graph = self.builder.graph();
        if let Node::Cell(cell) = graph.node(self.node)
            && graph.cell(cell).node == self.node
        {
            return graph.cell(cell).quantity;
        }
        let fits = |quantity: &&Quantity| quantity.is_numeric() && Some(quantity.dimension()) == self.dimension();
        Quantity::ALL.iter().find(fits).copied().unwrap_or(Quantity::Number)
    }

    /// The symbol of this cell.
    pub fn symbol(self) -> &'static str {
        let cell = self.cell();
        self.builder.graph().cell(cell).symbol
    }

    /// None for a literal zero, which fits any.
    pub fn dimension(self) -> Option<Dimension> {
        self.builder.graph().dimension(self.node)
    }

    pub fn binary(self, operator: Operator, other: impl Operand<'g>) -> Self {
        let other = other.expr(self.builder);
        let both = self.dimension().zip(other.dimension());
        let dimension = match operator {
            Operator::Add | Operator::Subtract => self.builder.common(&[self, other]),
            Operator::Multiply => both.map(|(a, b)| a * b),
            Operator::Divide => both.map(|(a, b)| a / b),
            Operator::Power => self.raised(other),
            Operator::Join => Some(Dimension::NONE),
            Operator::Compare(_) => self.builder.common(&[self, other]).and(Some(Dimension::NONE)),
        };
        self.builder.node(Node::Binary(operator, self.node, other.node), dimension)
    }

    fn raised(self, exponent: Self) -> Option<Dimension> {
        let base = self.dimension()?;
        let raised = if base == Dimension::NONE { Some(base) } else { base.pow(exponent.number()) };
        if raised.is_none() || exponent.dimension().is_some_and(|dimension| dimension != Dimension::NONE) {
            self.builder.fault("a power has no dimension; state the unit that the equation wants".into());
        }
        raised
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $operator:ident),*) => {$(
        impl<'g, Other: Operand<'g>> $trait<Other> for Expr<'g> {
            type Output = Self;
            fn $method(self, other: Other) -> Self {
                self.binary(Operator::$operator, other)
            }
        }

        impl<'g> $trait<Expr<'g>> for f64 {
            type Output = Expr<'g>;
            fn $method(self, other: Expr<'g>) -> Expr<'g> {
                self.expr(other.builder).binary(Operator::$operator, other)
            }
        }
    )*};
}

operators!(Add add Add, Sub sub Subtract, Mul mul Multiply, Div div Divide);

impl Neg for Expr<'_> {
    type Output = Self;
    fn neg(self) -> Self {
        self.builder.node(Node::Negate(self.node), self.dimension())
    }
}
