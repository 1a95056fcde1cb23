//! Numbers as a report prints them: a few significant figures, no float noise, never 0.000 for a small value.

/// Digits 0 to 9 and the minus sign, raised.
pub const SUPERSCRIPTS: [char; 11] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻'];

/// The mark between a number's units and its tenths. Thousands are always set apart by a space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// How many digits to print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Digits {
    Decimals(usize),
    /// A mantissa with this many decimals, and a power of ten.
    Scientific(usize),
}

impl Digits {
    /// The digits that show `figures` significant figures of `value`, less any trailing zeros.
    pub fn significant(value: f64, figures: usize) -> Self {
        let rounded = format!("{:.*e}", figures - 1, value.abs());
        let (mantissa, exponent) = rounded.split_once('e').unwrap_or(("0", "0"));
        let exponent: i32 = exponent.parse().unwrap_or(0);
        let needed = mantissa.trim_end_matches('0').len().saturating_sub(2);
        if (-4..10).contains(&exponent) {
            Self::Decimals((needed as i32 - exponent).max(0) as usize)
        } else {
            Self::Scientific(needed)
        }
    }

    /// The digits that give the whole of a value, such as one that somebody typed, if `figures` are enough.
    pub fn exact(value: f64, figures: usize) -> Option<Self> {
        let short: f64 = format!("{value:.*e}", figures - 1).parse().ok()?;
        ((short - value).abs() <= 1e-12 * value.abs()).then(|| Self::significant(value, figures))
    }

    /// The decimals that give the whole of every value, if `figures` are enough for each.
    pub fn exact_decimals(values: &[f64], figures: usize) -> Option<usize> {
        values.iter().try_fold(0, |most, &value| match Self::exact(value, figures)? {
            Self::Decimals(decimals) => Some(decimals.max(most)),
            Self::Scientific(_) => None,
        })
    }

    /// Digits shared by a column, so that its marks align: `figures` for the largest value and
    /// at least two for the smallest. None when the values are too far apart for that.
    pub fn shared(values: &[f64], figures: usize) -> Option<Self> {
        let largest = values.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
        let magnitude = |value: f64| libm::log10(value.abs()).floor() as i32;
        let mut decimals = 0;
        for &value in values.iter().filter(|value| **value != 0.0) {
            let figures = (figures as i32 - (magnitude(largest) - magnitude(value))).max(2);
            match Self::significant(value, figures as usize) {
                Self::Decimals(needed) => decimals = decimals.max(needed),
                Self::Scientific(_) => return None,
            }
        }
        (largest == 0.0 || decimals as i32 + magnitude(largest) < 12).then_some(Self::Decimals(decimals))
    }
}

impl DecimalMark {
    pub fn symbol(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }

    /// `value` with a true minus sign and grouped thousands: `−12 345,6` or `1.5×10⁻⁶`.
    pub fn print(self, value: f64, digits: Digits) -> String {
        let text = match digits {
            Digits::Decimals(decimals) => format!("{:.decimals$}", value.abs()),
            Digits::Scientific(decimals) => format!("{:.decimals$e}", value.abs()),
        };
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, ""));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let mut printed = String::new();
        if value < 0.0 && mantissa.bytes().any(|digit| (b'1'..=b'9').contains(&digit)) {
            printed.push('−');
        }
        for (position, digit) in whole.chars().enumerate() {
            if position > 0 && (whole.len() - position) % 3 == 0 {
                printed.push('\u{a0}');
            }
            printed.push(digit);
        }
        if !fraction.is_empty() {
            printed.push(self.symbol());
            printed.push_str(fraction);
        }
        if !exponent.is_empty() {
            printed.push_str("×10");
            printed.extend(exponent.chars().map(|c| SUPERSCRIPTS[c.to_digit(10).unwrap_or(10) as usize]));
        }
        printed
    }

    /// `value` to `figures` significant figures.
    pub fn significant(self, value: f64, figures: usize) -> String {
        self.print(value, Digits::significant(value, figures))
    }
}

#[cfg(test)]
mod tests {
    use super::{DecimalMark::*, *};

    #[test]
    fn small_values_keep_their_figures_and_noise_goes() {
        assert_eq!(Point.significant(0.000_123_456, 4), "0.0001235");
        assert_eq!(Point.significant(1.5e-6, 4), "1.5×10⁻⁶");
        assert_eq!(Point.significant(0.1 + 0.2, 10), "0.3");
        assert_eq!(Point.significant(9.99996, 4), "10");
        assert_eq!(Point.significant(0.0, 4), "0");
    }

    #[test]
    fn a_typed_figure_is_told_from_a_result() {
        assert_eq!(Digits::exact(101_325.0 * 0.001, 8), Some(Digits::Decimals(3)));
        assert_eq!(Digits::exact(100.0 / 3.0, 8), None);
        assert_eq!(Digits::exact_decimals(&[8.625, 12.75, 18.0], 5), Some(3));
    }

    #[test]
    fn the_comma_the_minus_and_the_thousands_are_set() {
        assert_eq!(Comma.print(-1_234_567.891, Digits::Decimals(2)), "−1\u{a0}234\u{a0}567,89");
        assert_eq!(Comma.print(-0.0001, Digits::Decimals(2)), "0,00");
    }

    #[test]
    fn a_column_shares_decimals_without_hiding_its_smallest_value() {
        assert_eq!(Digits::shared(&[10.767, 0.4751], 4), Some(Digits::Decimals(2)));
        assert_eq!(Digits::shared(&[1234.5, 0.00234], 4), Some(Digits::Decimals(4)));
        assert_eq!(Digits::shared(&[30.0, 340.0, 0.0], 4), Some(Digits::Decimals(0)));
        assert_eq!(Digits::shared(&[1.0, 1e-9], 4), None);
    }
}
