//! Units that the engineer chose for values of no kind that we know.

use std::sync::{LazyLock, PoisonError, RwLock};

use indexmap::IndexMap;

use super::{Dimension, Unit};
use crate::language::lasting;

/// One such unit, which its values are shown in whatever the report's system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct OwnUnit(u32);

pub(super) struct Details {
    pub unit: Unit,
    pub coherent: &'static str,
    pub is_level: bool,
}

/// By text, scale, dimension and whether it is a level. Like a lasting text, each is stored once and for good.
type Known = IndexMap<(&'static str, u64, Dimension, bool), &'static Details>;
static KNOWN: LazyLock<RwLock<Known>> = LazyLock::new(RwLock::default);

impl OwnUnit {
    pub(super) fn of(unit: Unit, coherent: &'static str, is_level: bool) -> Self {
        let mut known = KNOWN.write().unwrap_or_else(PoisonError::into_inner);
        let entry = known.entry((lasting(&unit.text), unit.scale.to_bits(), unit.dimension, is_level));
        let index = entry.index();
        entry.or_insert_with(|| Box::leak(Box::new(Details { unit, coherent, is_level })));
        Self(index as u32)
    }

    pub(super) fn details(self) -> &'static Details {
        KNOWN.read().unwrap_or_else(PoisonError::into_inner)[self.0 as usize]
    }

    pub fn unit(self) -> &'static Unit {
        &self.details().unit
    }
}
