//! What charts share: scales with round ticks, and legends.

use super::{
    canvas::{Canvas, Point},
    colours::{GREY, RULE},
    fonts::Style,
};
use crate::{
    document::{Document, Scale},
    formula::{CellId, Value},
    language::numbers::Digits,
};

pub const LABEL: Style = Style::new(7.5);
/// The top and the height of a plotting area.
pub const TOP: f32 = 6.0;
pub const HEIGHT: f32 = 132.0;

/// A cell's number in the display unit of the cell `like`.
pub fn number(document: &Document, cell: CellId, like: CellId) -> Option<f64> {
    let Value::Number(number) = *document.graph.value(cell) else { return None };
    Some(document.presentation.express(number, document.graph.cell(like).quantity))
        .filter(|number| number.abs() < 1e100)
}

/// A named scale with round ticks.
pub struct Axis {
    pub title: String,
    /// Its ends, as logarithms if it is logarithmic.
    low: f64,
    high: f64,
    logarithmic: bool,
    /// Each tick's value and its label, which a minor tick lacks.
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    /// An axis that spans `values`, which are in the display unit of the cell `like`.
    pub fn new(document: &Document, name: &str, scale: Scale, like: CellId, values: impl Iterator<Item = f64>) -> Self {
        let presentation = &document.presentation;
        let values: Vec<f64> = values.collect();
        let logarithmic = scale == Scale::Logarithmic && values.iter().any(|value| *value > 0.0);
        let spanned = values.iter().copied().filter(|value| !logarithmic || *value > 0.0);
        let spanned = spanned.chain((scale == Scale::FromZero || values.is_empty()).then_some(0.0));
        let (low, high) = spanned.fold((f64::MAX, f64::MIN), |(low, high), value| (value.min(low), value.max(high)));
        let ticks = if logarithmic { decades(low, high) } else { steps(low, high) };
        let end =
            |tick: Option<&(f64, _)>| tick.map_or(1.0, |tick| if logarithmic { libm::log10(tick.0) } else { tick.0 });
        let unit = presentation.unit_label(document.graph.cell(like).quantity);
        let label = |value, digits: Option<Digits>| digits.map(|digits| presentation.decimal_mark.print(value, digits));
        Self {
            title: if unit.is_empty() { name.into() } else { format!("{name} ({unit})") },
            low: end(ticks.first()),
            high: end(ticks.last()),
            logarithmic,
            ticks: ticks.into_iter().map(|(value, digits)| (value, label(value, digits).unwrap_or_default())).collect(),
        }
    }

    /// Whether a value has a place on this scale.
    pub fn holds(&self, value: f64) -> bool {
        !self.logarithmic || value > 0.0
    }

    /// How far along the axis a value lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f32 {
        ((if self.logarithmic { libm::log10(value) } else { value } - self.low) / (self.high - self.low)) as f32
    }

    pub fn y(&self, value: f64) -> f32 {
        TOP + HEIGHT * (1.0 - self.share(value))
    }

    /// Draws this as the vertical axis, with its grid, and returns the left edge and width of the plotting area.
    pub fn draw(&self, canvas: &mut Canvas, width: f32) -> (f32, f32) {
        let left = 22.0 + self.ticks.iter().map(|(_, label)| LABEL.width(label)).fold(0.0, f32::max);
        let width = width - left - 22.0;
        for (value, label) in &self.ticks {
            canvas.rule((left, self.y(*value)), width, RULE, if label.is_empty() { 0.15 } else { 0.35 });
            canvas.right((left - 4.0, self.y(*value) + 2.6), label, LABEL);
        }
        canvas.outline((left, TOP), (width, HEIGHT), GREY, 0.5);
        canvas.vertical((9.0, TOP + HEIGHT / 2.0), &self.title, LABEL.bold().fitted(&self.title, HEIGHT));
        (left, width)
    }
}

/// Ticks at multiples of 1, 2 or 5 times a power of ten, from at or below `low` to at or above `high`.
fn steps(low: f64, high: f64) -> Vec<(f64, Option<Digits>)> {
    let size = low.abs().max(high.abs());
    let (low, high) = match high - low {
        _ if size < 1e-30 => (0.0, 1.0),
        spread if spread < 1e-6 * size => (low - 0.05 * size, high + 0.05 * size),
        _ => (low, high),
    };
    let rough = (high - low) / 8.0;
    let decade = libm::pow(10.0, libm::log10(rough).floor());
    let step = [1.0, 2.0, 5.0].into_iter().find(|factor| factor * decade >= rough).unwrap_or(10.0) * decade;
    let decimals = (-(libm::log10(step) + 1e-9).floor()).max(0.0) as usize;
    let tick = |index: i64| {
        let value = index as f64 * step;
        let is_plain = (1e-6..1e10).contains(&step);
        (value, Some(if is_plain { Digits::Decimals(decimals) } else { Digits::significant(value, 8) }))
    };
    ((low / step + 1e-9).floor() as i64..=(high / step - 1e-9).ceil() as i64).map(tick).collect()
}

/// Ticks over whole decades. Over few of them the 2s and 5s are labelled too, and over many only some powers.
fn decades(low: f64, high: f64) -> Vec<(f64, Option<Digits>)> {
    let first = (libm::log10(low) + 1e-9).floor() as i32;
    let last = ((libm::log10(high) - 1e-9).ceil() as i32).max(first + 1);
    let (count, mut ticks) = (last - first, Vec::new());
    for power in first..=last {
        for factor in 1..=if power == last || count > 8 { 1 } else { 9 } {
            let value = f64::from(factor) * libm::pow(10.0, f64::from(power));
            let is_labelled = if factor == 1 {
                (power - first) % (count / 9 + 1) == 0
            } else {
                count <= 2 && matches!(factor, 2 | 5)
            };
            ticks.push((value, is_labelled.then(|| Digits::significant(value, 1))));
        }
    }
    ticks
}

/// Draws a legend from the baseline `y`, and returns the height of the whole figure. Each key is a name and a
/// sample 22 points wide, drawn about the middle of its left edge.
pub fn legend(canvas: &mut Canvas, (left, mut y): Point, right: f32, keys: Vec<(&str, Canvas)>) -> f32 {
    let mut x = left;
    for (name, sample) in keys {
        let lines = LABEL.wrap(name, right - left - 26.0);
        let width = 26.0 + lines.iter().map(|line| LABEL.width(line)).fold(0.0, f32::max);
        if x + width > right && x > left {
            (x, y) = (left, y + 11.0);
        }
        canvas.absorb(sample, (x, y - 2.6), 1.0);
        for (index, line) in lines.iter().enumerate() {
            y += if index > 0 { 9.5 } else { 0.0 };
            canvas.text((x + 26.0, y), line, LABEL);
        }
        x += width + 14.0;
    }
    y + 5.0
}

/// A legend's sample.
pub fn sample(draw: impl FnOnce(&mut Canvas)) -> Canvas {
    let mut canvas = Canvas::default();
    draw(&mut canvas);
    canvas
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(ticks: Vec<(f64, Option<Digits>)>) -> Vec<f64> {
        ticks.into_iter().filter_map(|(value, digits)| digits.map(|_| value)).collect()
    }

    #[test]
    fn ticks_are_round_and_span_the_values() {
        assert_eq!(values(steps(52.3, 81.0)), [50.0, 55.0, 60.0, 65.0, 70.0, 75.0, 80.0, 85.0]);
        assert_eq!(values(decades(12.0, 800.0)), [10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0]);
    }

    #[test]
    fn a_constant_still_has_a_scale() {
        for ticks in [steps(7.0, 7.0), steps(0.0, 0.0), decades(10.0, 10.0)] {
            assert!(ticks[0].0 < ticks[ticks.len() - 1].0);
        }
    }
}
