//! Places for nodes that have no coordinates, such that their distances on the page follow those along the links.

use std::collections::VecDeque;

use crate::document::Point;

/// Every node is set against this many others, spread over the network, and against its neighbours.
const LANDMARKS: usize = 64;
const ROUNDS: usize = 60;

/// Places within the unit square, and how many links wide and tall that is.
pub fn places(count: usize, ends: &[(usize, usize)]) -> (Vec<Point>, Point) {
    let mut beside = vec![Vec::new(); count];
    for &(from, to) in ends {
        beside[from].push(to);
        beside[to].push(from);
    }
    let (mut pairs, mut nearest, mut landmark) = (Vec::new(), vec![f32::MAX; count], 0);
    for _ in 0..LANDMARKS.min(count) {
        let hops = hops(&beside, landmark);
        pairs.extend((0..count).filter(|node| *node != landmark).map(|node| (landmark, node, hops[node])));
        nearest.iter_mut().zip(hops).for_each(|(nearest, hops)| *nearest = nearest.min(hops));
        landmark = (0..count).max_by(|a, b| nearest[*a].total_cmp(&nearest[*b])).unwrap_or(0);
    }
    pairs.extend(ends.iter().map(|&(from, to)| (from, to, 1.0)));
    let mut random = fastrand::Rng::with_seed(1);
    let mut at: Vec<Point> = (0..count).map(|_| (random.f32(), random.f32())).collect();
    let mut rate = pairs.iter().fold(1.0, |most, pair| (pair.2 * pair.2).max(most));
    // From the square of the widest distance down to some hundredths, in square roots alone, which every machine agrees on.
    let cooling = (0..6).fold(0.02 / rate, |ratio: f32, _| ratio.sqrt());
    for _ in 0..ROUNDS {
        (1..pairs.len()).for_each(|last| pairs.swap(last, random.u32(..=last as u32) as usize));
        for &(a, b, wanted) in &pairs {
            let (x, y) = (at[a].0 - at[b].0, at[a].1 - at[b].1);
            let apart = (x * x + y * y).sqrt().max(1e-4);
            let pull = (rate / (wanted * wanted)).min(1.0) * (apart - wanted) / (2.0 * apart);
            (at[a], at[b]) = ((at[a].0 - pull * x, at[a].1 - pull * y), (at[b].0 + pull * x, at[b].1 + pull * y));
        }
        rate *= cooling;
    }
    fitted(squared(at, ends))
}

/// The links from a node to each other. A separate part of the network lies just beyond the farthest.
fn hops(beside: &[Vec<usize>], from: usize) -> Vec<f32> {
    let (mut hops, mut waiting, mut farthest) = (vec![None; beside.len()], VecDeque::from([(from, 0.0)]), 0.0);
    hops[from] = Some(0.0);
    while let Some((node, distance)) = waiting.pop_front() {
        farthest = distance;
        for &next in &beside[node] {
            if hops[next].is_none() {
                hops[next] = Some(distance + 1.0);
                waiting.push_back((next, distance + 1.0));
            }
        }
    }
    hops.into_iter().map(|hops| hops.unwrap_or(farthest + 2.0)).collect()
}

/// Turns the drawing so that its links run level and upright, as far as they can.
fn squared(at: Vec<Point>, ends: &[(usize, usize)]) -> Vec<Point> {
    let times = |a: Point, b: Point| (a.0 * b.0 - a.1 * b.1, a.0 * b.1 + a.1 * b.0);
    let unit = |(x, y): Point| {
        Some((x * x + y * y).sqrt()).filter(|size| *size > 1e-6).map_or((1.0, 0.0), |size| (x / size, y / size))
    };
    // Four times a link's angle is the same whichever of the four ways it runs.
    let fourfold = ends.iter().fold((0.0, 0.0), |sum: Point, &(from, to)| {
        let way = unit((at[to].0 - at[from].0, at[to].1 - at[from].1));
        let way = times(times(way, way), times(way, way));
        (sum.0 + way.0, sum.1 + way.1)
    });
    let half = |way: Point| unit((way.0 + 1.0, way.1));
    let turn = half(half(unit(fourfold)));
    at.into_iter().map(|point| times(point, (turn.0, -turn.1))).collect()
}

fn fitted(at: Vec<Point>) -> (Vec<Point>, Point) {
    let span = |of: fn(&Point) -> f32| {
        let (least, most) =
            at.iter().map(of).fold((f32::MAX, f32::MIN), |(least, most), it| (it.min(least), it.max(most)));
        let size = (most - least).max(1.0);
        ((least + most - size) / 2.0, size)
    };
    let ((left, width), (top, height)) = (span(|point| point.0), span(|point| point.1));
    let within = at.iter().map(|point| ((point.0 - left) / width, (point.1 - top) / height));
    if width < height {
        (within.map(|(x, y)| (y, x)).collect(), (height, width))
    } else {
        (within.collect(), (width, height))
    }
}
