//! The value of a node, given the values of its operands.

use std::cmp::Ordering;

use super::{
    Function, Graph, Node, NodeId, Operator, Relation, Value,
    calendar::{Calendar, end_of_month},
    library::Argument,
    value::{power, round_with},
};

impl Graph {
    pub(super) fn evaluate(&self, node: Node) -> Value {
        let value = |node: &NodeId| self.value_of(*node);
        match &node {
            Node::Literal | Node::Cell(_) => None,
            Node::Range(..) => Some(Value::Array),
            Node::Shown(_, body) => Some(value(body).clone()),
            Node::Negate(operand) if *value(operand) == Value::Array => Some(Value::Array),
            Node::Negate(operand) => value(operand).number().map(|number| (-number).into()),
            Node::Binary(_, left, right)
                if matches!([left, right].map(value), [Value::Array, _] | [_, Value::Array]) =>
            {
                Some(Value::Array)
            }
            Node::Binary(operator, left, right) => apply(*operator, value(left), value(right)),
            Node::Call(function, arguments) => self.call(*function, arguments),
        }
        .unwrap_or(Value::Error)
    }

    /// How many cells a node goes through.
    pub(super) fn reads(&self, node: Node) -> usize {
        match &node {
            Node::Range(cells, _) => cells.len(),
            Node::Binary(_, left, right) => self.width(*left).max(self.width(*right)),
            Node::Negate(operand) => self.width(*operand),
            Node::Call(Function::Index, _) => 0,
            Node::Call(_, arguments) => arguments.iter().map(|argument| self.width(*argument)).sum(),
            _ => 0,
        }
    }

    /// The cells of a range or of arithmetic on ranges; zero for anything else.
    fn width(&self, node: NodeId) -> usize {
        if matches!(self.value_of(node), Value::Array) { self.reads(self.node(node)) } else { 0 }
    }

    /// The values of a range, or the one value of anything else.
    fn items(&self, node: NodeId) -> impl Iterator<Item = &Value> {
        let (cells, single) = match self.node(node) {
            Node::Range(cells, _) => (cells, None),
            _ => (&[][..], Some(self.value_of(node))),
        };
        cells.iter().map(|cell| self.value(*cell)).chain(single)
    }

    /// Arithmetic on ranges, element by element.
    pub(super) fn elements(&self, node: NodeId) -> Vec<Value> {
        match (&self.node(node), self.value_of(node)) {
            (Node::Binary(operator, left, right), Value::Array) => {
                let (left, right) = (self.elements(*left), self.elements(*right));
                let pairs = left.iter().cycle().zip(right.iter().cycle()).take(left.len().max(right.len()));
                pairs.map(|(a, b)| apply(*operator, a, b).unwrap_or(Value::Error)).collect()
            }
            (Node::Call(Function::Floor, operand), Value::Array) => self
                .elements(operand[0])
                .iter()
                .map(|item| item.number().map_or(Value::Error, |number| number.floor().into()))
                .collect(),
            (Node::Negate(operand), Value::Array) => self
                .elements(*operand)
                .iter()
                .map(|item| item.number().map_or(Value::Error, |number| (-number).into()))
                .collect(),
            (Node::Call(Function::Other(builtin), operands), Value::Array) => {
                builtin.for_each(&operands.iter().map(|operand| self.argument(*operand)).collect::<Vec<_>>())
            }
            _ => self.items(node).cloned().collect(),
        }
    }

    fn argument(&self, node: NodeId) -> Argument {
        let (width, is_reference) = match self.node(node) {
            Node::Range(_, width) => (width, true),
            Node::Cell(_) => (1, true),
            _ => (1, false),
        };
        Argument { values: self.elements(node), width: width as usize, is_reference }
    }

    fn call(&self, function: Function, arguments: &[NodeId]) -> Option<Value> {
        let value = |position: usize| arguments.get(position).map(|node| self.value_of(*node));
        let number = |position: usize| value(position)?.number();
        let all = || arguments.iter().flat_map(|node| self.items(*node)).map(Value::number);
        let reduced = |by: fn(f64, f64) -> f64| all().reduce(|a, b| Some(by(a?, b?))).flatten();
        let calendar = || {
            let holidays = arguments.get(3).into_iter().flat_map(|node| self.items(*node)).filter_map(Value::number);
            Calendar::new(&value(2)?.text()?, holidays)
        };
        Some(match function {
            Function::Pi => std::f64::consts::PI.into(),
            Function::Sqrt => number(0)?.sqrt().into(),
            Function::Exp => libm::exp(number(0)?).into(),
            Function::Ln => libm::log(number(0)?).into(),
            Function::Log10 => libm::log10(number(0)?).into(),
            Function::Abs => number(0)?.abs().into(),
            Function::Floor if *value(0)? == Value::Array => Value::Array,
            Function::Floor => number(0)?.floor().into(),
            Function::Round => round_with(number(0)?, number(1)?, f64::round).into(),
            Function::RoundUp => round_with(number(0)?, number(1)?, f64::ceil).into(),
            Function::Min => reduced(f64::min)?.into(),
            Function::Max => reduced(f64::max)?.into(),
            Function::Small => {
                let mut items = self.items(arguments[0]).map(Value::number).collect::<Option<Vec<_>>>()?;
                items.sort_by(f64::total_cmp);
                (*items.get((number(1)? as usize).checked_sub(1)?)?).into()
            }
            Function::Sum => all().sum::<Option<f64>>()?.into(),
            Function::SumProduct => self.elements(arguments[0]).iter().map(Value::number).sum::<Option<f64>>()?.into(),
            Function::If => value(if number(0)? != 0.0 { 1 } else { 2 })?.clone(),
            Function::And => Value::Flag(all().try_fold(true, |holds, number| Some((number? != 0.0) & holds))?),
            Function::Or => Value::Flag(all().try_fold(false, |holds, number| Some((number? != 0.0) | holds))?),
            Function::Index => {
                let Node::Range(cells, width) = &self.node(arguments[0]) else { return None };
                let row = (number(1)? as usize).checked_sub(1)?;
                let column = if arguments.len() > 2 { (number(2)? as usize).checked_sub(1)? } else { 0 };
                self.value(*cells.chunks(*width as usize).nth(row)?.get(column)?).clone()
            }
            Function::Match => {
                let wanted = value(0)?;
                let mut orders = self.items(arguments[1]).map(|item| item.compare(wanted));
                let found = if number(2)? == 0.0 {
                    orders.position(|order| order == Some(Ordering::Equal))?
                } else {
                    orders.take_while(|order| order.is_some_and(Ordering::is_le)).count().checked_sub(1)?
                };
                (found as f64 + 1.0).into()
            }
            Function::Other(builtin)
                if builtin.is_scalar() && (0..arguments.len()).any(|at| value(at) == Some(&Value::Array)) =>
            {
                Value::Array
            }
            Function::Other(builtin) => {
                builtin.run(&arguments.iter().map(|node| self.argument(*node)).collect::<Vec<_>>())?
            }
            Function::NotAvailable => Value::Error,
            Function::Repeat => value(0)?.text()?.repeat(u8::try_from(number(1)? as i64).ok()?.into()).as_str().into(),
            Function::Trim => value(0)?.text()?.split_whitespace().collect::<Vec<_>>().join(" ").as_str().into(),
            Function::WorkDay => calendar()?.working_day(number(0)?, number(1)?)?.into(),
            Function::WorkingDays => calendar()?.working_days(number(0)?, number(1)?)?.into(),
            Function::EndOfMonth => end_of_month(number(0)?, number(1)?)?.into(),
        })
    }
}

/// None for an operator that gives no number.
#[inline]
pub(super) fn arithmetic(operator: Operator, a: f64, b: f64) -> Option<f64> {
    Some(match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide => a / b,
        Operator::Power => power(a, b),
        Operator::Join | Operator::Compare(_) => return None,
    })
}

fn apply(operator: Operator, left: &Value, right: &Value) -> Option<Value> {
    Some(match operator {
        Operator::Join => Value::joined(&[left.text()?.as_str(), &right.text()?].concat()),
        Operator::Compare(relation) => {
            let order = left.compare(right)?;
            Value::Flag(match relation {
                Relation::Below => order.is_lt(),
                Relation::AtMost => order.is_le(),
                Relation::Equal => order.is_eq(),
                Relation::Unequal => order.is_ne(),
                Relation::AtLeast => order.is_ge(),
                Relation::Above => order.is_gt(),
            })
        }
        _ => arithmetic(operator, left.number()?, right.number()?)?.into(),
    })
}
