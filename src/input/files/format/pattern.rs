//! A number written out by the placeholders and the literal text of a format.

use crate::input::grid::without_noise;

/// A step of a format's code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece {
    Literal(char),
    /// A place for a digit, and whether it shows a zero that is not needed.
    Digit(bool),
    Point,
    General,
    Exponent,
    /// The bar of a fraction, with its denominator if that is fixed.
    Bar(Option<u32>),
}

use Piece::*;

/// Writes a number that is not negative. `is_grouped` puts commas between thousands.
pub fn write(pieces: &[Piece], number: f64, is_grouped: bool) -> String {
    let Some(at) = pieces.iter().position(|piece| matches!(piece, Exponent | Bar(_))) else {
        return decimal(pieces, number, is_grouped);
    };
    let (head, tail) = (&pieces[..at], &pieces[at + 1..]);
    match pieces[at] {
        Bar(denominator) => fraction(head, denominator, tail, number),
        _ => scientific(head, tail, number),
    }
}

fn places(pieces: &[Piece]) -> usize {
    pieces.iter().filter(|piece| matches!(piece, Digit(_))).count()
}

fn split_at_point(pieces: &[Piece]) -> (&[Piece], &[Piece]) {
    pieces.split_at(pieces.iter().position(|piece| *piece == Point).unwrap_or(pieces.len()))
}

/// The digits of a number to so many decimals, without the point. Halves go up, as in Excel.
fn rounded(number: f64, decimals: usize) -> String {
    let shifted: f64 = format!("{}e{decimals}", without_noise(number)).parse().unwrap_or(0.0);
    format!("{:0>decimals$}", shifted.round().to_string().trim_start_matches('0'))
}

fn decimal(pieces: &[Piece], number: f64, is_grouped: bool) -> String {
    let (left, right) = split_at_point(pieces);
    let digits = rounded(number, places(right));
    let (whole, decimals) = digits.split_at(digits.len() - places(right));
    let mut text = integer(left, whole, is_grouped, number);
    if places(left) == 0 && !right.is_empty() {
        text += whole;
    }
    let mut decimals = decimals.trim_end_matches('0').chars();
    for piece in right {
        text.extend(match piece {
            Literal(c) => Some(*c),
            Point => Some('.'),
            Digit(is_padded) => decimals.next().or(is_padded.then_some('0')),
            _ => None,
        });
    }
    text
}

/// Fills the places from the right. The first takes all the digits that are left.
fn integer(pieces: &[Piece], digits: &str, is_grouped: bool, general: f64) -> String {
    let (mut digits, mut left, mut written) = (digits.chars().rev(), places(pieces), 0);
    let mut backwards = Vec::new();
    for piece in pieces.iter().rev() {
        match piece {
            Literal(c) => backwards.push(*c),
            General => backwards.extend(without_noise(general).to_string().chars().rev()),
            Digit(is_padded) => {
                left -= 1;
                let own = digits.next().or(is_padded.then_some('0'));
                for digit in own.into_iter().chain(digits.by_ref().take(if left == 0 { usize::MAX } else { 0 })) {
                    backwards.extend((is_grouped && written > 0 && written % 3 == 0).then_some(','));
                    backwards.push(digit);
                    written += 1;
                }
            }
            _ => {}
        }
    }
    backwards.iter().rev().collect()
}

fn scientific(mantissa: &[Piece], exponent: &[Piece], number: f64) -> String {
    let (left, right) = split_at_point(mantissa);
    let (step, decimals) = (places(left).max(1), places(right));
    let plain = format!("{number:.*e}", decimals + step - 1);
    let (figures, power) = plain.split_once('e').unwrap_or_default();
    // With several places before the point, the exponent is a multiple of their count.
    let power: i32 = power.parse().unwrap_or(0);
    let extra = power.rem_euclid(step as i32);
    let (figures, power) = (format!("{figures}e{extra}").parse().unwrap_or(0.0), power - extra);
    let sign = if power < 0 { '-' } else { '+' };
    format!("{}E{sign}{}", decimal(mantissa, figures, false), integer(exponent, &power.abs().to_string(), false, 0.0))
}

fn fraction(head: &[Piece], fixed: Option<u32>, tail: &[Piece], number: f64) -> String {
    let head = &head[..head.iter().rposition(|piece| !matches!(piece, Digit(_))).map_or(0, |last| last + 1)];
    let part = if places(head) > 0 { number.fract() } else { number };
    let gap = |under: &u32| (part - (part * f64::from(*under)).round() / f64::from(*under)).abs();
    let best = || (1..10_u32.pow(places(tail).clamp(1, 3) as u32)).min_by(|a, b| gap(a).total_cmp(&gap(b)));
    let under = f64::from(fixed.or_else(best).unwrap_or(1));
    let (over, after) = ((part * under).round(), integer(tail, "", false, 0.0).trim_start_matches('0').to_string());
    if places(head) > 0 && (over == 0.0 || over == under) {
        return format!("{}{after}", integer(head, &number.round().to_string(), false, 0.0).trim_end());
    }
    format!("{}{over}/{under}{after}", integer(head, &rounded(number.trunc(), 0), false, 0.0))
}
