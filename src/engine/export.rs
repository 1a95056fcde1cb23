//! What a sheet offers to the sheets that name it by its tag.

use crate::formula::Expr;

/// Cells by name, in the order in which they were offered. The kind that offers them also knows how to take them back.
#[derive(Clone, Default)]
pub struct Export<'g>(Vec<(&'g str, Expr<'g>)>);

impl<'g> Export<'g> {
    /// With these cells too, those that there are.
    pub fn with(mut self, cells: impl IntoIterator<Item = (&'g str, Option<Expr<'g>>)>) -> Self {
        self.0.extend(cells.into_iter().filter_map(|(name, cell)| Some((name, cell?))));
        self
    }

    pub fn find(&self, name: &str) -> Option<Expr<'g>> {
        self.0.iter().find(|(own, _)| *own == name).map(|(_, cell)| *cell)
    }

    /// Every cell of one name, for a column that was offered row by row.
    pub fn all(&self, name: &str) -> Vec<Expr<'g>> {
        self.0.iter().filter(|(own, _)| *own == name).map(|(_, cell)| *cell).collect()
    }

    pub fn cells(&self) -> &[(&'g str, Expr<'g>)] {
        &self.0
    }
}

impl<'g> From<Vec<(&'g str, Expr<'g>)>> for Export<'g> {
    fn from(cells: Vec<(&'g str, Expr<'g>)>) -> Self {
        Self(cells)
    }
}
