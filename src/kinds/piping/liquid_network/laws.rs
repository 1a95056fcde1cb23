//! The head that each sort of link loses at a signed flow.

use crate::{
    engine::{Inline, Steps},
    formula::Expr,
    kinds::piping::network::magnitude,
    physics::{
        curves::along,
        friction::{Friction, Wall, hazen_williams},
    },
    units::{GRAVITY, Quantity::*},
};

/// A pipe's data are its length, bore and K; then its C, or else its roughness and the kinematic viscosity.
///
/// Returns its loss at the flow's size.
pub fn pipe_loss<'x>(steps: &impl Steps<'x>, data: &[Expr<'x>], size: Expr<'x>) -> Expr<'x> {
    let (graph, [length, bore, k]) = (size.graph(), [data[0], data[1], data[2]]);
    let velocity = steps.result("velocity", "v", Velocity, 4.0 * size / (graph.pi() * bore.pow(2.0)));
    let velocity_head = velocity.pow(2.0) / (2.0 * graph.constant("g", Acceleration, GRAVITY));
    let [roughness, viscosity] = data[3..] else {
        return hazen_williams([length, size, bore], data[3]) + k * velocity_head;
    };
    let re = steps.step("reynolds", "Re", Number, velocity * bore / viscosity);
    let f = steps.step("friction_factor", "f", Number, Friction::Churchill.factor(steps, re, Wall { bore, roughness }));
    (f * length / bore + k) * velocity_head
}

pub fn pipe<'x>(data: &[Expr<'x>], flow: Expr<'x>) -> Expr<'x> {
    pipe_loss(&Inline, data, magnitude(flow)) * flow / magnitude(flow)
}

/// A pump's data are the flow and the head of each point. One point stands for a parabola.
pub fn pump_head<'x>(data: &[Expr<'x>], flow: Expr<'x>) -> Expr<'x> {
    match *data {
        [rated, head] => head * (4.0 - flow * flow.abs() / rated.pow(2.0)) / 3.0,
        _ => along(&data.chunks(2).map(|point| (point[0], point[1])).collect::<Vec<_>>(), flow),
    }
}

pub fn pump<'x>(data: &[Expr<'x>], flow: Expr<'x>) -> Expr<'x> {
    -pump_head(data, flow)
}

/// An outlet's data are a flow, and the head at which it gives it.
pub fn outlet<'x>(data: &[Expr<'x>], flow: Expr<'x>) -> Expr<'x> {
    data[1] * flow * magnitude(flow) / data[0].pow(2.0)
}
