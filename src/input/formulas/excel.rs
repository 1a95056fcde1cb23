//! Excel's formulas, with their sheets and defined names resolved. Nothing here reaches outside the workbook.

use std::{
    cell::{Cell, OnceCell},
    collections::HashMap,
};

use formualizer_parse::{ASTNode, ASTNodeType, BinaryOperator, LiteralValue, UnaryOperator, parser::ReferenceType};

use super::{Spot, Term, idioms};
use crate::{
    formula::{Operator, Relation},
    input::{Grid, Place},
};

/// Excel's own limit on a formula's characters.
const LONGEST: usize = 8192;
/// The limits of a formula once its names are replaced by what they stand for.
const MOST_TERMS: usize = 4000;
const DEEPEST: usize = 200;
/// A larger range, such as a whole column, is cut to the part of its sheet that is filled.
const LARGEST_WHOLE: u64 = 2000;

/// Parses the formulas of one workbook.
pub struct Parser<'w> {
    grids: &'w [Grid],
    positions: HashMap<String, usize>,
    corners: Vec<OnceCell<Place>>,
    terms: Cell<usize>,
}

impl<'w> Parser<'w> {
    pub fn new(grids: &'w [Grid]) -> Self {
        let positions = grids.iter().enumerate().map(|(at, grid)| (grid.name.to_lowercase(), at)).collect();
        Self { grids, positions, corners: vec![OnceCell::new(); grids.len()], terms: Cell::new(0) }
    }

    /// The error is the part that cannot be calculated here, and empty if the formula is too long or malformed.
    pub fn parse(&self, sheet: usize, text: &str) -> Result<Term, String> {
        self.terms.set(0);
        self.whole(sheet, text, 0)
    }

    fn whole(&self, sheet: usize, text: &str, depth: usize) -> Result<Term, String> {
        let tree = (text.chars().count() <= LONGEST).then(|| formualizer_parse::parse(format!("={text}")).ok());
        self.term(sheet, &tree.flatten().ok_or("")?, depth)
    }

    fn term(&self, sheet: usize, node: &ASTNode, depth: usize) -> Result<Term, String> {
        self.terms.update(|terms| terms + 1);
        if depth > DEEPEST || self.terms.get() > MOST_TERMS {
            return Err(String::new());
        }
        let inner = |node: &ASTNode| self.term(sheet, node, depth + 1);
        match &node.node_type {
            ASTNodeType::Literal(literal) => match literal {
                LiteralValue::Int(whole) => Ok(Term::Number(*whole as f64)),
                LiteralValue::Number(number) if number.is_finite() => Ok(Term::Number(*number)),
                LiteralValue::Text(text) => Ok(Term::Text(text.replace(|c: char| c.is_control() && c != '\n', ""))),
                LiteralValue::Boolean(flag) => Term::call(if *flag { "TRUE" } else { "FALSE" }, Vec::new()),
                LiteralValue::Error(_) => Term::call("NA", Vec::new()),
                _ => Err(String::new()),
            },
            ASTNodeType::Omitted => Ok(Term::Number(0.0)),
            ASTNodeType::Reference { original, reference } => {
                self.reference(sheet, reference, depth).ok_or(original)?
            }
            ASTNodeType::UnaryOp { op, expr } => match op {
                UnaryOperator::Plus => inner(expr),
                UnaryOperator::Minus => Ok(Term::Negate(inner(expr)?.into())),
                UnaryOperator::Percent => Ok(match inner(expr)? {
                    Term::Number(number) => Term::Number(number / 100.0),
                    term => Term::binary(Operator::Divide, term, Term::Number(100.0)),
                }),
                _ => Err(op.as_str().into()),
            },
            ASTNodeType::BinaryOp { op, left, right } => {
                Ok(Term::binary(operator(op).ok_or(op.as_str())?, inner(left)?, inner(right)?))
            }
            ASTNodeType::Function { name, args } => {
                let name = name.to_uppercase();
                idioms::call(name.trim_start_matches("_XLFN."), args, &inner)
            }
            ASTNodeType::Call { .. } => Err("LAMBDA".into()),
            ASTNodeType::Array(_) => Err("{…}".into()),
        }
    }

    /// None for another file, a table's column, or a name that is not defined.
    fn reference(&self, own: usize, reference: &ReferenceType, depth: usize) -> Option<Result<Term, String>> {
        let position = |name: &Option<String>| {
            name.as_ref().map_or(Some(own), |name| self.positions.get(&name.to_lowercase()).copied())
        };
        let place = |row: u32, column: u32| Place { row: row.saturating_sub(1), column: column.saturating_sub(1) };
        Some(Ok(match reference {
            ReferenceType::Cell { sheet, row, col, .. } => {
                Term::Cell(Spot { sheet: position(sheet)?, place: place(*row, *col) })
            }
            ReferenceType::Range { sheet, start_row, start_col, end_row, end_col, .. } => {
                let ends = |first: &Option<u32>, last: &Option<u32>| {
                    let (first, last) = (first.unwrap_or(1), last.unwrap_or(u32::MAX));
                    (first.min(last), first.max(last))
                };
                let (sheet, rows, columns) = (position(sheet)?, ends(start_row, end_row), ends(start_col, end_col));
                let (first, mut last) = (place(rows.0, columns.0), place(rows.1, columns.1));
                if (u64::from(rows.1 - rows.0) + 1).saturating_mul(u64::from(columns.1 - columns.0) + 1) > LARGEST_WHOLE
                {
                    let corner = self.corner(sheet);
                    last = Place {
                        row: last.row.min(corner.row).max(first.row),
                        column: last.column.min(corner.column).max(first.column),
                    };
                }
                if first == last {
                    Term::Cell(Spot { sheet, place: first })
                } else {
                    Term::Range(Spot { sheet, place: first }, last)
                }
            }
            ReferenceType::NamedRange(name) => {
                let (grid, name) = (&self.grids[own], name.to_lowercase().replace('\'', ""));
                let meaning =
                    grid.names.get(&format!("{}!{name}", grid.name.to_lowercase())).or(grid.names.get(&name))?;
                // A name that stands for itself soon runs out of depth.
                return Some(self.whole(own, meaning, depth + 10));
            }
            _ => return None,
        }))
    }

    fn corner(&self, sheet: usize) -> Place {
        let grid = &self.grids[sheet];
        let filled = grid
            .rows
            .iter()
            .flatten()
            .map(|cell| cell.place)
            .chain(grid.formulas.iter().flatten().map(|(place, _)| *place));
        *self.corners[sheet].get_or_init(|| {
            filled.fold(Place::default(), |a, b| Place { row: a.row.max(b.row), column: a.column.max(b.column) })
        })
    }
}

fn operator(operator: &BinaryOperator) -> Option<Operator> {
    Some(match operator {
        BinaryOperator::Add => Operator::Add,
        BinaryOperator::Subtract => Operator::Subtract,
        BinaryOperator::Multiply => Operator::Multiply,
        BinaryOperator::Divide => Operator::Divide,
        BinaryOperator::Power => Operator::Power,
        BinaryOperator::Concat => Operator::Join,
        BinaryOperator::Equal => Operator::Compare(Relation::Equal),
        BinaryOperator::NotEqual => Operator::Compare(Relation::Unequal),
        BinaryOperator::Less => Operator::Compare(Relation::Below),
        BinaryOperator::Greater => Operator::Compare(Relation::Above),
        BinaryOperator::LessEqual => Operator::Compare(Relation::AtMost),
        BinaryOperator::GreaterEqual => Operator::Compare(Relation::AtLeast),
        _ => return None,
    })
}
