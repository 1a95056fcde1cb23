//! One way of running a pipeline. The design's working is set out in steps, and any other's in a row of a table.

use std::cell::RefCell;

use crate::{
    engine::{Outcome, Row, Sheet, Steps, Values},
    formula::{Expr, Operand, Relation},
    input::Place,
    kinds::piping::fluid::{Fit, Liquid},
    units::Quantity::{self, *},
};

/// What a march starts from.
#[derive(Clone, Copy)]
pub struct Course<'g> {
    pub mass_flow: Expr<'g>,
    pub inlet: Expr<'g>,
    pub ambient: Expr<'g>,
}

/// A check of one case, which becomes the sheet's if no other case fares worse.
#[derive(Clone, Copy)]
pub struct Finding<'g> {
    pub key: &'static str,
    pub value: Expr<'g>,
    pub relation: Relation,
    pub limit: Expr<'g>,
}

impl<'g> Finding<'g> {
    /// By how much it is past its limit; negative if it is within it.
    pub fn excess(self) -> Expr<'g> {
        if self.relation == Relation::AtLeast { self.limit - self.value } else { self.value - self.limit }
    }
}

pub struct Case<'s, 'g> {
    pub sheet: &'s Sheet<'g>,
    pub course: Course<'g>,
    /// The volume flow at the inlet.
    pub inlet_flow: Expr<'g>,
    pub findings: RefCell<Vec<Finding<'g>>>,
    values: &'s Values<'g>,
    /// None for the design.
    pub row: Option<Row<'s, 'g>>,
}

impl<'g> Steps<'g> for Case<'_, 'g> {
    fn step(&self, key: &'static str, symbol: &'static str, quantity: Quantity, formula: Expr<'g>) -> Expr<'g> {
        self.row.map_or_else(
            || self.sheet.step(key, symbol, quantity, formula),
            |row| row.step(key, symbol, quantity, formula),
        )
    }

    fn result(&self, key: &'static str, symbol: &'static str, quantity: Quantity, formula: Expr<'g>) -> Expr<'g> {
        self.row.map_or_else(
            || self.sheet.result(key, symbol, quantity, formula),
            |row| row.result(key, symbol, quantity, formula),
        )
    }
}

/// The liquid that a pipeline's sheet names, and its specific heat.
pub fn liquid<'g>(sheet: &Sheet<'g>) -> Outcome<(Liquid<'g>, Fit<'g>)> {
    let liquid = sheet.liquid("fluid").and_then(|liquid| Some((liquid, liquid.specific_heat?)));
    liquid.map_or_else(|| sheet.stop(sheet.inputs.place("fluid"), "fluid_lacks", sheet.text("specific_heat")), Ok)
}

impl<'s, 'g> Case<'s, 'g> {
    /// The case of the sheet's own fields.
    pub fn design(sheet: &'s Sheet<'g>) -> Outcome<Self> {
        Self::of(sheet, &sheet.inputs, None)
    }

    /// The case of a row. What it leaves empty is the sheet's.
    pub fn of(sheet: &'s Sheet<'g>, values: &'s Values<'g>, row: Option<Row<'s, 'g>>) -> Outcome<Self> {
        let (inputs, (liquid, _)) = (&sheet.inputs, liquid(sheet)?);
        let [inlet, ambient] =
            ["inlet_temperature", "ambient_temperature"].map(|key| values.find(key).unwrap_or(inputs.get(key)));
        let course = Course { mass_flow: inlet, inlet, ambient };
        let mut case = Self { sheet, course, inlet_flow: inlet, findings: RefCell::default(), values, row };
        sheet.ensure_liquid(&liquid, inlet, case.place("inlet_temperature"))?;
        let source = if values.find("flow").or(values.find("mass_flow")).is_some() { values } else { inputs };
        let mass_flow = source.find("mass_flow").unwrap_or_else(|| {
            let measured_at = inputs.find("flow_temperature").unwrap_or(inlet);
            source.get("flow") * case.step("metered_density", "ρ_Q", Density, liquid.density(measured_at))
        });
        case.course.mass_flow = case.result("mass_flow", "W", MassFlow, mass_flow);
        case.inlet_flow = case.step("inlet_flow", "Q_0", Flow, case.course.mass_flow / liquid.density(inlet));
        Ok(case)
    }

    /// The cell that gives one of its data.
    pub fn place(&self, key: &'static str) -> Place {
        if self.values.find(key).is_some() { self.values.place(key) } else { self.sheet.inputs.place(key) }
    }

    /// A result of the design that the table of other cases does not print.
    pub fn detail(&self, key: &'static str, symbol: &'static str, quantity: Quantity, formula: Expr<'g>) -> Expr<'g> {
        if self.row.is_some() {
            self.step(key, symbol, quantity, formula)
        } else {
            self.result(key, symbol, quantity, formula)
        }
    }

    pub fn section(&self, key: &str) {
        self.row.is_none().then(|| self.sheet.section(key));
    }

    pub fn conclude(&self, key: &str, values: &[(&str, Expr)]) {
        self.row.is_none().then(|| self.sheet.conclude(key, values));
    }

    /// `relation` is at least or at most.
    pub fn check(&self, key: &'static str, value: Expr<'g>, relation: Relation, limit: impl Operand<'g>) {
        self.findings.borrow_mut().push(Finding { key, value, relation, limit: limit.expr(self.sheet.graph) });
    }
}
