//! A maker's curve, given by points.

use crate::formula::Expr;

/// The value at `x` on straight lines between two or more points that rise in x, and beyond their ends.
pub fn along<'g>(points: &[(Expr<'g>, Expr<'g>)], x: Expr<'g>) -> Expr<'g> {
    let line = |pair: &[(Expr<'g>, Expr<'g>)]| {
        let [(x1, y1), (x2, y2)] = [pair[0], pair[1]];
        (x2, y1 + (x - x1) * (y2 - y1) / (x2 - x1))
    };
    let lines = points.windows(2).map(line).rev();
    let whole = lines.reduce(|(_, later), (end, own)| (end, x.at_most(end).then(own, later)));
    whole.map_or(x.graph().not_available(), |(_, value)| value)
}

#[test]
fn a_curve_is_straight_between_its_points_and_beyond_them() {
    let graph = crate::formula::Builder::default();
    let points = [(1.0, 10.0), (3.0, 8.0), (4.0, 2.0)].map(|(x, y)| (graph.number(x), graph.number(y)));
    let found = [0.0, 2.0, 3.5, 5.0].map(|x| along(&points, graph.number(x)).number());
    assert_eq!(found, [11.0, 9.0, 5.0, -4.0]);
}
