//! What a design is built of, for a take-off.

use crate::formula::Expr;

/// How a material is measured.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    /// By its length.
    Pipe,
    Fitting,
    /// By its area.
    Insulation,
    Equipment,
}

/// Some of one material, which a sheet needs.
#[derive(Clone)]
pub struct Material<'g> {
    pub sort: Sort,
    /// The same in any language: `carbon_steel-40`.
    pub code: String,
    pub name: String,
    /// Its nominal size, which may follow the flow.
    pub size: Option<Expr<'g>>,
    pub amount: Expr<'g>,
}

/// The materials of each sheet, by its tag.
pub type Materials<'g> = Vec<(&'g str, Vec<Material<'g>>)>;
