//! A pipeline as its segments see it.

use crate::{
    formula::Expr,
    kinds::piping::fluid::{Fit, Liquid},
};

/// The pipe and what flows in it.
pub struct Pipe<'g> {
    pub liquid: Liquid<'g>,
    pub specific_heat: Fit<'g>,
    pub mass_flow: Expr<'g>,
    pub bore: Expr<'g>,
    /// The length of a segment.
    pub step: Expr<'g>,
    pub segments: usize,
}
