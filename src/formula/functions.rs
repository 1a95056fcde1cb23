//! The functions of an expression: mathematics, branches, look-ups, texts and dates.

use super::{Builder, Builtin, Expr, Form, Function, Node, Operand, Operator, Relation};
use crate::units::{Dimension, Quantity, Unit};

const PURE: Option<Dimension> = Some(Dimension::NONE);

impl Builder {
    pub fn pi(&self) -> Expr<'_> {
        self.call(Function::Pi, &[], PURE)
    }

    /// Excel's `#N/A`, for the branch in which a look-up has no answer.
    pub fn not_available(&self) -> Expr<'_> {
        self.call(Function::NotAvailable, &[], None)
    }

    /// A pure number as an expression.
    pub fn number(&self, number: f64) -> Expr<'_> {
        number.expr(self)
    }

    /// A physical constant, printed by its symbol. `value` is in SI.
    pub fn constant(&self, symbol: &'static str, quantity: Quantity, value: f64) -> Expr<'_> {
        self.number(value).shown(Form::Constant(symbol, quantity), Some(quantity.dimension()))
    }

    /// A figure that a method states with its unit, such as 5 psi.
    pub fn measure(&self, number: f64, unit: &'static str) -> Expr<'_> {
        self.number(number).with_unit(unit)
    }

    /// One of Excel's functions. Its caller answers for the dimension.
    pub fn builtin<'g>(&'g self, builtin: Builtin, arguments: &[Expr<'g>], dimension: Dimension) -> Expr<'g> {
        self.call(Function::Other(builtin), arguments, Some(dimension))
    }

    fn call<'g>(&'g self, function: Function, arguments: &[Expr<'g>], dimension: Option<Dimension>) -> Expr<'g> {
        self.node(Node::Call(function, &arguments.iter().map(|argument| argument.node).collect::<Vec<_>>()), dimension)
    }
}

impl<'g> Expr<'g> {
    pub fn pow(self, exponent: impl Operand<'g>) -> Self {
        self.binary(Operator::Power, exponent)
    }

    pub fn sqrt(self) -> Self {
        self.builder.call(Function::Sqrt, &[self], self.dimension().and_then(|dimension| dimension.pow(0.5)))
    }

    pub fn cube_root(self) -> Self {
        self.pow(self.builder.number(1.0) / 3.0)
    }

    pub fn exp(self) -> Self {
        self.pure(Function::Exp, &[]).shown_as("exp", &[self])
    }

    /// Ten to this power.
    pub fn ten_to(self) -> Self {
        self.builder.number(10.0).pow(self)
    }

    pub fn ln(self) -> Self {
        self.pure(Function::Ln, &[])
    }

    pub fn log10(self) -> Self {
        self.pure(Function::Log10, &[])
    }

    pub fn abs(self) -> Self {
        self.alike(Function::Abs, &[])
    }

    /// The whole number at or below.
    pub fn floor(self) -> Self {
        self.pure(Function::Floor, &[])
    }

    /// The next whole number away from zero.
    pub fn round_up(self) -> Self {
        self.pure(Function::RoundUp, &[self.builder.number(0.0)])
    }

    /// Rounded to `decimals`, half away from zero.
    pub fn round(self, decimals: i8) -> Self {
        self.builder.call(Function::Round, &[self, self.builder.number(decimals.into())], self.dimension())
    }

    pub fn min(self, other: impl Operand<'g>) -> Self {
        self.alike(Function::Min, &[other.expr(self.builder)])
    }

    pub fn max(self, other: impl Operand<'g>) -> Self {
        self.alike(Function::Max, &[other.expr(self.builder)])
    }

    /// The least of a range.
    pub fn smallest(self) -> Self {
        self.alike(Function::Min, &[])
    }

    /// The item of a range that is `place`th from the least, counted from one.
    pub fn nth_smallest(self, place: usize) -> Self {
        self.builder.call(Function::Small, &[self, self.builder.number(place as f64)], self.dimension())
    }

    /// The greatest of a range.
    pub fn largest(self) -> Self {
        self.alike(Function::Max, &[])
    }

    /// The sum of a range, or of arithmetic and comparisons on ranges. An empty range sums to zero.
    pub fn sum(self) -> Self {
        let cells = match &self.builder.graph().node(self.node) {
            Node::Range(cells, _) => Some(cells.len()),
            _ => None,
        };
        match cells {
            Some(0) => self.builder.number(0.0),
            Some(_) => self.alike(Function::Sum, &[]),
            None => self.alike(Function::SumProduct, &[]),
        }
    }

    pub fn is(self, relation: Relation, other: impl Operand<'g>) -> Self {
        self.binary(Operator::Compare(relation), other)
    }

    pub fn below(self, other: impl Operand<'g>) -> Self {
        self.is(Relation::Below, other)
    }

    pub fn at_most(self, other: impl Operand<'g>) -> Self {
        self.is(Relation::AtMost, other)
    }

    pub fn at_least(self, other: impl Operand<'g>) -> Self {
        self.is(Relation::AtLeast, other)
    }

    pub fn equals(self, other: impl Operand<'g>) -> Self {
        self.is(Relation::Equal, other)
    }

    pub fn above(self, other: impl Operand<'g>) -> Self {
        self.is(Relation::Above, other)
    }

    /// Whether this pure number lies outside a range of validity.
    pub fn outside(self, (least, most): (f64, f64)) -> Self {
        self.below(least).or(self.above(most))
    }

    /// Whether a comparison of ranges, or a product of such, holds anywhere.
    pub fn any(self) -> Self {
        (self * 1.0).sum().above(0.0)
    }

    /// Whether this cell has been typed over: it no longer holds the value that it has now.
    pub fn has_changed(self) -> Self {
        let now = self.builder.push(Node::Literal, self.value(), self.dimension());
        if self.value().number().is_some() {
            (self - now).abs().above(1e-12 * now.abs())
        } else {
            self.is(Relation::Unequal, now)
        }
    }

    /// Whether this flag is false.
    pub fn is_false(self) -> Self {
        (self * 1.0).equals(0.0)
    }

    pub fn and(self, other: Self) -> Self {
        self.pure(Function::And, &[other])
    }

    pub fn or(self, other: Self) -> Self {
        self.pure(Function::Or, &[other])
    }

    /// `yes` if this condition holds, else `no`. Both stay live; an error in the other branch does no harm.
    pub fn then(self, yes: impl Operand<'g>, no: impl Operand<'g>) -> Self {
        let (yes, no) = (yes.expr(self.builder), no.expr(self.builder));
        self.builder.call(Function::If, &[self, yes, no], self.builder.common(&[yes, no]))
    }

    /// The item of a range at a position, counted from one.
    pub fn item(self, position: impl Operand<'g>) -> Self {
        self.builder.call(Function::Index, &[self, position.expr(self.builder)], self.dimension())
    }

    /// The item of a grid at a row and a column, counted from one.
    pub fn item_at(self, row: impl Operand<'g>, column: Self) -> Self {
        self.builder.call(Function::Index, &[self, row.expr(self.builder), column], self.dimension())
    }

    /// The position of this exact value in a range. Excel reads `*` and `?` as wildcards, so never look up a user's text.
    pub fn position_in(self, range: Self) -> Self {
        self.builder.common(&[self, range]);
        self.builder.call(Function::Match, &[self, range, self.builder.number(0.0)], PURE)
    }

    /// The first item of a rising range that is not below `least`.
    pub fn first_from(self, least: Self) -> Self {
        self.item(self.first_position_from(least))
    }

    /// The position of that item.
    pub fn first_position_from(self, least: Self) -> Self {
        (self.below(least) * 1.0).sum() + 1.0
    }

    /// The value at this abscissa on straight lines through a table, held at its ends. `xs` must rise.
    pub fn interpolate(self, xs: Self, ys: Self) -> Self {
        let count = match &self.builder.graph().node(xs.node) {
            Node::Range(cells, _) => cells.len() as f64,
            _ => 1.0,
        };
        if count < 2.0 {
            return ys.item(1.0);
        }
        let arguments = [self.max(xs.item(1.0)), xs, self.builder.number(1.0)];
        let low = self.builder.call(Function::Match, &arguments, PURE).min(count - 1.0);
        let share = ((self - xs.item(low)) / (xs.item(low + 1.0) - xs.item(low))).max(0.0).min(1.0);
        ys.item(low) + share * (ys.item(low + 1.0) - ys.item(low))
    }

    /// This text followed by another.
    pub fn join(self, other: impl Operand<'g>) -> Self {
        self.binary(Operator::Join, other)
    }

    /// This text `times` over.
    pub fn repeat(self, times: Self) -> Self {
        self.pure(Function::Repeat, &[times])
    }

    /// This text with single spaces between its words and none at its ends.
    pub fn trim(self) -> Self {
        self.pure(Function::Trim, &[])
    }

    /// The `count`th working day after this date. `weekend` is seven characters from Monday, `1` for a day off.
    pub fn working_day(self, count: Self, weekend: Self, holidays: Option<Self>) -> Self {
        self.pure(Function::WorkDay, &[&[count, weekend], holidays.as_slice()].concat())
    }

    /// The working days from this date to `last`, both included.
    pub fn working_days_to(self, last: Self, weekend: Self, holidays: Option<Self>) -> Self {
        self.pure(Function::WorkingDays, &[&[last, weekend], holidays.as_slice()].concat())
    }

    /// The last day of the month that lies `months` after this date's.
    pub fn end_of_month(self, months: f64) -> Self {
        self.pure(Function::EndOfMonth, &[self.builder.number(months)])
    }

    /// Prints as `name(arguments)`, for a look-up whose mechanics tell a reader nothing.
    pub fn shown_as(self, name: &'static str, arguments: &[Self]) -> Self {
        self.shown(Form::Function(name, arguments.iter().map(|argument| argument.node).collect()), self.dimension())
    }

    /// A solver's step, which the report prints as `equation`.
    pub fn converging_to(self, equation: Self) -> Self {
        self.shown(Form::Converged(equation.node), self.dimension())
    }

    /// The pure number of `unit`s in this value. Degrees count as differences.
    pub fn in_unit(self, unit: &'static str) -> Self {
        let parsed = self.builder.unit(unit);
        let is_si = parsed.scale == 1.0 && self.dimension() == Some(parsed.dimension);
        if is_si { self } else { self.per(&parsed) }.shown(Form::InUnit(self.node, unit), PURE)
    }

    /// The pure number of `unit`s in this value, printed as the division that it is.
    pub fn per(self, unit: &Unit) -> Self {
        if self.dimension().is_some_and(|dimension| dimension != unit.dimension) {
            self.builder.fault(format!("not a measure of {}", unit.text));
        }
        self.recast(Dimension::NONE, Operator::Divide, unit.scale)
    }

    /// This number, which is already one of `unit`s, printed as an empirical equation takes it.
    pub fn taken_in(self, unit: &'static str) -> Self {
        self.shown(Form::InUnit(self.node, unit), PURE)
    }

    /// The number that this holds, whatever it measures.
    pub fn as_number(self) -> Self {
        self.recast(Dimension::NONE, Operator::Multiply, 1.0)
    }

    /// This pure number of `unit`s as a value.
    pub fn with_unit(self, unit: &'static str) -> Self {
        let Unit { scale, dimension, .. } = self.builder.unit(unit);
        self.builder.common(&[self, self.builder.number(1.0)]);
        self.recast(dimension, Operator::Multiply, scale).shown(Form::WithUnit(self.node, unit), Some(dimension))
    }

    /// Scales a value and gives it another dimension: the one step that the dimension check takes on trust.
    pub(super) fn recast(self, dimension: Dimension, operator: Operator, scale: f64) -> Self {
        if scale == 1.0 {
            self.builder.push_again(self.node, dimension)
        } else {
            self.builder.node(Node::Binary(operator, self.node, self.builder.number(scale).node), Some(dimension))
        }
    }

    pub(super) fn shown(self, form: Form, dimension: Option<Dimension>) -> Self {
        self.builder.node(Node::Shown(&form, self.node), dimension)
    }

    /// A function of pure numbers.
    fn pure(self, function: Function, rest: &[Self]) -> Self {
        let arguments = [&[self], rest].concat();
        if self.builder.common(&arguments).is_some_and(|dimension| dimension != Dimension::NONE) {
            self.builder.fault(format!("{function:?} needs a pure number"));
        }
        self.builder.call(function, &arguments, PURE)
    }

    /// A function whose arguments and result share a dimension.
    fn alike(self, function: Function, rest: &[Self]) -> Self {
        let arguments = [&[self], rest].concat();
        self.builder.call(function, &arguments, self.builder.common(&arguments))
    }
}
