//! What a viscous liquid takes from a centrifugal pump, by ANSI/HI 9.6.7, for a parameter B below 40.

use crate::formula::Expr;

/// B from the duty on the liquid, where the pump is not yet chosen. The head is that of one stage.
pub fn parameter_of_duty<'g>(viscosity: Expr<'g>, flow: Expr<'g>, head: Expr<'g>) -> Expr<'g> {
    2.8 * viscosity.in_unit("cSt").sqrt() / (flow.in_unit("m3/h").pow(0.25) * head.in_unit("m").pow(0.125))
}

/// B from the pump's most efficient point on water.
pub fn parameter_of_pump<'g>(viscosity: Expr<'g>, [flow, head, speed]: [Expr<'g>; 3]) -> Expr<'g> {
    16.5 * viscosity.in_unit("cSt").sqrt() * head.in_unit("m").pow(0.0625)
        / (flow.in_unit("m3/h").pow(0.375) * speed.in_unit("rpm").pow(0.25))
}

/// For B from one, as are the others.
pub fn flow_factor(b: Expr) -> Expr {
    b.graph().number(2.71).pow(-0.165 * b.log10().pow(3.15))
}

pub fn efficiency_factor(b: Expr) -> Expr {
    b.pow(-0.0547 * b.pow(0.69))
}

/// At a share of the most efficient flow.
pub fn head_factor<'g>(flow_factor: Expr<'g>, share: Expr<'g>) -> Expr<'g> {
    1.0 - (1.0 - flow_factor) * share.pow(0.75)
}

/// By hand, for 120 cSt in a pump of 110 m³/h and 77 m at 2950 rpm.
#[test]
fn the_worked_example_holds() {
    let graph = crate::formula::Builder::default();
    let best = [graph.measure(110.0, "m3/h"), graph.measure(77.0, "m"), graph.measure(2950.0, "rpm")];
    let b = parameter_of_pump(graph.measure(120.0, "cSt"), best);
    for (found, expected) in [(b, 5.520_81), (flow_factor(b), 0.937_762), (efficiency_factor(b), 0.738_007)] {
        super::assert_near(found, expected);
    }
}
