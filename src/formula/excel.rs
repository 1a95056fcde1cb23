//! A node as the text of an Excel formula.
//!
//! Excel binds a sign tighter than a power (`-a^2` is positive) and reads `a^b^c` from the left.
//! Brackets are written wherever that, or the order of a floating-point sum, could matter.

use std::num::NonZeroU16;

use rustc_hash::FxHashMap;

use super::{CellId, Function, Graph, Node, NodeId, Operator, Relation, Value};

/// Where a cell stands in a workbook, counted from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    pub sheet: usize,
    pub row: u32,
    pub column: u16,
}

/// The places of a graph's cells.
#[derive(Debug, Default)]
pub struct Addresses {
    pub sheet_names: Vec<String>,
    /// Packed, since there are millions.
    cells: Vec<Option<(NonZeroU16, u16, u32)>>,
}

impl Addresses {
    pub fn get(&self, cell: CellId) -> Option<Address> {
        let (sheet, column, row) = (*self.cells.get(cell.index())?)?;
        Some(Address { sheet: usize::from(sheet.get() - 1), row, column })
    }

    pub fn set(&mut self, cell: CellId, address: Address) {
        if self.cells.len() <= cell.index() {
            self.cells.resize(cell.index() + 1, None);
        }
        let sheet = u16::try_from(address.sheet + 1).ok().and_then(NonZeroU16::new);
        self.cells[cell.index()] = sheet.map(|sheet| (sheet, address.column, address.row));
    }

    /// `D6`, or `'L-101'!D6` unless it is read from that very sheet.
    pub fn spell(&self, address: Address, from_sheet: Option<usize>) -> String {
        let mut text = String::with_capacity(24);
        self.push(&mut text, address, from_sheet);
        text
    }

    fn push(&self, text: &mut String, address: Address, from_sheet: Option<usize>) {
        if from_sheet != Some(address.sheet) {
            text.push('\'');
            for part in self.sheet_names[address.sheet].split_inclusive('\'') {
                text.extend([part, if part.ends_with('\'') { "'" } else { "" }]);
            }
            text.push_str("'!");
        }
        push_cell(text, address.row, address.column);
    }

    /// How a formula on `from_sheet` refers to a cell; None if it has no place.
    pub fn reference(&self, cell: CellId, from_sheet: Option<usize>) -> Option<String> {
        Some(self.spell(self.get(cell)?, from_sheet))
    }
}

/// Adds `D6`.
pub fn push_cell(text: &mut String, row: u32, column: u16) {
    fn letters(text: &mut String, column: u16) {
        if column >= 26 {
            letters(text, column / 26 - 1);
        }
        text.push(char::from(b'A' + (column % 26) as u8));
    }
    letters(text, column);
    text.push_str(itoa::Buffer::new().format(row + 1));
}

/// A number with every figure that it has.
pub fn number(number: f64) -> String {
    let mut text = String::new();
    push_number(&mut text, number);
    text
}

pub fn push_number(text: &mut String, number: f64) {
    if (1.0..1e15).contains(&number) && number as u64 as f64 == number {
        text.push_str(itoa::Buffer::new().format(number as u64));
    } else if number == 0.0 || (1e-5..1e15).contains(&number.abs()) {
        let mut digits = ryu::Buffer::new();
        let digits = digits.format_finite(number);
        text.push_str(digits.strip_suffix(".0").unwrap_or(digits));
    } else {
        text.push_str(&format!("{number:E}"));
    }
}

/// A text as a formula quotes it. Excel takes no more than 255 characters between two quotes.
pub fn quoted(text: &str) -> String {
    let part = |part: &str| ["\"", &part.replace('"', "\"\""), "\""].concat();
    if text.len() <= 255 || text.encode_utf16().count() <= 255 {
        return part(text);
    }
    let characters: Vec<char> = text.chars().collect();
    format!("({})", characters.chunks(127).map(|some| part(&String::from_iter(some))).collect::<Vec<_>>().join("&"))
}

/// How tightly a negative number or a sign binds here: loosely, so that it is bracketed after any operator.
const SIGN: u8 = 3;
const ATOM: u8 = 9;

/// Excel allows 64 levels of functions and 8,192 characters. A part that would pass these takes a cell of its own.
const DEEPEST: usize = 60;
const LONGEST_PART: usize = 1500;
const LONGEST: usize = 6000;

/// A part of a formula that was given a cell of its own.
pub struct Spill {
    pub address: Address,
    pub formula: String,
    pub value: Value,
}

/// Writes the formulas of one sheet.
pub struct Writer<'a> {
    graph: &'a Graph,
    addresses: &'a Addresses,
    sheet: usize,
    text: String,
    depth: usize,
    /// The top of the column that takes the spills.
    spare: Address,
    spilled: FxHashMap<NodeId, Address>,
    /// The spills that have a place and no formula yet.
    waiting: Vec<(NodeId, Address)>,
    pub spills: Vec<Spill>,
}

impl<'a> Writer<'a> {
    /// For the sheet of `spare`, from which down nothing else stands.
    pub fn new(graph: &'a Graph, addresses: &'a Addresses, spare: Address) -> Self {
        let (text, spilled, waiting, spills) = Default::default();
        Self { graph, addresses, sheet: spare.sheet, text, depth: 0, spare, spilled, waiting, spills }
    }

    /// The formula of `node`, without its `=`. None if it needs a cell that has no place, or a range whose cells do
    /// not lie together.
    pub fn formula(&mut self, node: NodeId) -> Option<String> {
        let formula = self.whole(node)?;
        while let Some((node, address)) = self.waiting.pop() {
            let formula = self.whole(node)?;
            self.spills.push(Spill { address, formula, value: self.graph.value_of(node).clone() });
        }
        Some(formula)
    }

    fn whole(&mut self, node: NodeId) -> Option<String> {
        self.in_full(node, 0)?;
        let formula = self.text.clone();
        self.text.clear();
        Some(formula)
    }

    /// Writes an operand, or else the cell that it spills into.
    fn write(&mut self, node: NodeId, least: u8) -> Option<()> {
        let (graph, start) = (self.graph, self.text.len());
        let can_spill =
            !matches!(graph.value_of(node), Value::Array) && !matches!(graph.node(node), Node::Cell(_) | Node::Literal);
        if !can_spill || self.depth < DEEPEST && start < LONGEST && !self.spilled.contains_key(&node) {
            self.depth += 1;
            self.in_full(node, least)?;
            self.depth -= 1;
            if !can_spill || self.text.len() - start <= LONGEST_PART {
                return Some(());
            }
            self.text.truncate(start);
        }
        let next = Address { row: self.spare.row + self.spilled.len() as u32, ..self.spare };
        let address = *self.spilled.entry(node).or_insert_with(|| {
            self.waiting.push((node, next));
            next
        });
        self.text.push_str(&self.addresses.spell(address, Some(self.sheet)));
        Some(())
    }

    /// Writes `node`, in brackets if it binds less tightly than `least`.
    fn in_full(&mut self, node: NodeId, least: u8) -> Option<()> {
        let (node, value) = (self.graph.node(node), self.graph.value_of(node));
        let binding = match (&node, value) {
            (Node::Shown(_, body), _) => return self.in_full(*body, least),
            (Node::Binary(operator, ..), _) => operator.spelling().1,
            (Node::Negate(_), _) => SIGN,
            (Node::Literal, Value::Number(number)) if *number < 0.0 => SIGN,
            _ => ATOM,
        };
        if binding < least {
            self.text.push('(');
        }
        match &node {
            Node::Literal => match value {
                Value::Text(text) => self.text.push_str(&quoted(text)),
                value => push_number(&mut self.text, value.number()?),
            },
            Node::Cell(cell) => self.addresses.push(&mut self.text, self.addresses.get(*cell)?, Some(self.sheet)),
            Node::Range(cells, width) => self.write_range(cells, *width as usize)?,
            Node::Negate(operand) => {
                self.text.push('-');
                self.write(*operand, ATOM)?;
            }
            Node::Binary(operator, left, right) => {
                let is_power = *operator == Operator::Power;
                self.write(*left, if is_power { ATOM } else { binding })?;
                self.text.push_str(operator.spelling().0);
                self.write(*right, binding + 1)?;
            }
            Node::Call(function, arguments) => {
                self.text.extend([name(*function), "("]);
                for (position, argument) in arguments.iter().enumerate() {
                    if position > 0 {
                        self.text.push(',');
                    }
                    self.write(*argument, 0)?;
                }
                self.text.push(')');
            }
            Node::Shown(..) => {}
        }
        if binding < least {
            self.text.push(')');
        }
        Some(())
    }

    fn write_range(&mut self, cells: &[CellId], width: usize) -> Option<()> {
        let first = self.addresses.get(*cells.first()?)?;
        let place = |position: usize| Address {
            row: first.row + (position / width) as u32,
            column: first.column + (position % width) as u16,
            ..first
        };
        cells
            .iter()
            .enumerate()
            .all(|(position, cell)| self.addresses.get(*cell) == Some(place(position)))
            .then_some(())?;
        let last = place(cells.len() - 1);
        self.addresses.push(&mut self.text, first, Some(self.sheet));
        self.text.push(':');
        push_cell(&mut self.text, last.row, last.column);
        Some(())
    }
}

impl Operator {
    /// Its sign, and how tightly it binds.
    pub fn spelling(self) -> (&'static str, u8) {
        match self {
            Self::Compare(Relation::AtMost) => ("<=", 1),
            Self::Compare(Relation::AtLeast) => (">=", 1),
            Self::Compare(Relation::Unequal) => ("<>", 1),
            Self::Compare(relation) => (relation.symbol(), 1),
            Self::Join => ("&", 2),
            Self::Add => ("+", 3),
            Self::Subtract => ("-", 3),
            Self::Multiply => ("*", 4),
            Self::Divide => ("/", 4),
            Self::Power => ("^", 5),
        }
    }
}

fn name(function: Function) -> &'static str {
    match function {
        Function::Other(builtin) => builtin.name(),
        Function::Pi => "PI",
        Function::Sqrt => "SQRT",
        Function::Exp => "EXP",
        Function::Ln => "LN",
        Function::Log10 => "LOG10",
        Function::Abs => "ABS",
        Function::Floor => "INT",
        Function::Round => "ROUND",
        Function::RoundUp => "ROUNDUP",
        Function::Min => "MIN",
        Function::Max => "MAX",
        Function::Small => "SMALL",
        Function::Sum => "SUM",
        Function::SumProduct => "SUMPRODUCT",
        Function::If => "IF",
        Function::And => "AND",
        Function::Or => "OR",
        Function::Index => "INDEX",
        Function::Match => "MATCH",
        Function::NotAvailable => "NA",
        Function::Repeat => "REPT",
        Function::Trim => "TRIM",
        Function::WorkDay => "WORKDAY.INTL",
        Function::WorkingDays => "NETWORKDAYS.INTL",
        Function::EndOfMonth => "EOMONTH",
    }
}
