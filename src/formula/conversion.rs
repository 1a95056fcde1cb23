//! From a number as typed to its SI value, as a formula, so that the memoir follows what is typed over it.

use super::{Expr, Form, Operator};
use crate::{
    language::lasting,
    units::{Origin, Unit},
};

impl Expr<'_> {
    /// This value as a pure number of a linear unit.
    pub fn in_scale(self, unit: &Unit, atmosphere: Self) -> Self {
        match unit.origin {
            Origin::Gauge => self - atmosphere,
            Origin::Offset(kelvin) => self - self.builder.measure(kelvin, "K"),
            _ => self,
        }
        .per(unit)
    }

    /// This figure of a formula, with the unit that was written after it.
    pub fn written_in(self, unit: &Unit, atmosphere: Self) -> Self {
        self.to_si(unit, atmosphere).shown(Form::WithUnit(self.node, lasting(&unit.text)), Some(unit.dimension))
    }

    /// This pure number of `unit`s in SI. A gauge pressure adds `atmosphere`.
    pub fn to_si(self, unit: &Unit, atmosphere: Self) -> Self {
        let scaled = |number: Self| number.recast(unit.dimension, Operator::Multiply, unit.scale);
        match unit.origin {
            Origin::Gauge => scaled(self) + atmosphere,
            Origin::Zero => scaled(self),
            Origin::Offset(kelvin) => scaled(self) + self.builder.measure(kelvin, "K"),
            Origin::Api => scaled(141.5 / (131.5 + self)),
            // The customary two-term fits to the Saybolt tables, which hold from 41 SSU and 25 SSF. Below
            // 41 SSU the tables are a straight line.
            Origin::SayboltUniversal => {
                let fit = self.at_most(100.0).then(0.226 * self - 195.0 / self, 0.22 * self - 135.0 / self);
                scaled(self.below(41.0).then(0.3 * self - 7.78, fit))
            }
            Origin::SayboltFurol => {
                scaled(self.at_most(40.0).then(2.24 * self - 184.0 / self, 2.16 * self - 60.0 / self))
            }
        }
    }
}
