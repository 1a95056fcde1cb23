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

/// The powers of ten that a double holds exactly.
const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
    1e21, 1e22,
];

/// `value` times a power of ten, rounded once. None if a double does not hold that power.
fn shifted(value: f64, places: i32) -> Option<f64> {
    let power = POWERS.get(places.unsigned_abs() as usize)?;
    Some(if places < 0 { value / power } else { value * power })
}

/// A size with so many decimals, as `format!` gives it, which is slow and needed only near a tie.
fn fixed(size: f64, decimals: usize) -> String {
    let scaled = shifted(size, decimals as i32).filter(|scaled| *scaled < 1e10);
    let Some(scaled) = scaled.filter(|scaled| (scaled.fract() - 0.5).abs() > 1e-4) else {
        return format!("{size:.decimals$}");
    };
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format((scaled + 0.5) as u64);
    let mut text = String::with_capacity(digits.len() + decimals + 2);
    text.extend(std::iter::repeat_n('0', (decimals + 1).saturating_sub(digits.len())).chain(digits.chars()));
    if decimals > 0 {
        text.insert(text.len() - decimals, '.');
    }
    text
}

/// The size of a number, rounded to some significant figures.
#[derive(Debug, PartialEq)]
struct Rounded {
    value: f64,
    /// The figures after the first, less any trailing zeros.
    decimals: usize,
    exponent: i32,
}

impl Rounded {
    /// Printing is exact but slow, and every cell of a project is rounded.
    fn of(value: f64, figures: usize) -> Self {
        Self::by_arithmetic(value.abs(), figures).unwrap_or_else(|| Self::by_printing(value.abs(), figures))
    }

    /// None near a tie, where the error of scaling could tip the last figure.
    fn by_arithmetic(value: f64, figures: usize) -> Option<Self> {
        if !value.is_normal() || figures > 10 {
            return None;
        }
        // The binary exponent times log 2 is the decimal one, or one short of it.
        let least = (((value.to_bits() >> 52) as i32 - 1023) * 78_913) >> 18;
        let places = |exponent| figures as i32 - 1 - exponent;
        let exponent = least + i32::from(shifted(value, places(least))? >= POWERS[figures]);
        let scaled = shifted(value, places(exponent))?;
        let whole = (scaled + 0.5) as u64;
        let zeros = (1..figures).take_while(|zeros| whole.is_multiple_of(POWERS[*zeros] as u64)).count();
        let rounded = Self {
            value: shifted(whole as f64, -places(exponent))?,
            decimals: figures - 1 - zeros,
            exponent: exponent + i32::from(whole as f64 == POWERS[figures]),
        };
        ((scaled - whole as f64).abs() < 0.4999).then_some(rounded)
    }

    fn by_printing(value: f64, figures: usize) -> Self {
        let text = format!("{value:.*e}", figures - 1);
        let (mantissa, exponent) = text.split_once('e').unwrap_or(("0", "0"));
        Self {
            value: text.parse().unwrap_or(f64::NAN),
            decimals: mantissa.trim_end_matches('0').len().saturating_sub(2),
            exponent: exponent.parse().unwrap_or(0),
        }
    }

    fn digits(&self) -> Digits {
        if (-4..10).contains(&self.exponent) {
            Digits::Decimals((self.decimals as i32 - self.exponent).max(0) as usize)
        } else {
            Digits::Scientific(self.decimals)
        }
    }
}

impl Digits {
    /// The digits that show `figures` significant figures of `value`, less any trailing zeros.
    pub fn significant(value: f64, figures: usize) -> Self {
        Rounded::of(value, figures).digits()
    }

    /// The digits that give the whole of a value, such as one that somebody typed, if `figures` are enough.
    pub fn exact(value: f64, figures: usize) -> Option<Self> {
        let rounded = Rounded::of(value, figures);
        ((rounded.value - value.abs()).abs() <= 1e-12 * value.abs()).then(|| rounded.digits())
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
        let (mut decimals, greatest) = (0, magnitude(largest));
        for &value in values.iter().filter(|value| **value != 0.0) {
            let figures = (figures as i32 - (greatest - magnitude(value))).max(2);
            match Self::significant(value, figures as usize) {
                Self::Decimals(needed) => decimals = decimals.max(needed),
                Self::Scientific(_) => return None,
            }
        }
        (largest == 0.0 || decimals as i32 + greatest < 12).then_some(Self::Decimals(decimals))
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
            Digits::Decimals(decimals) => fixed(value.abs(), decimals),
            Digits::Scientific(decimals) => format!("{:.decimals$e}", value.abs()),
        };
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, ""));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let mut printed = String::with_capacity(text.len() + 8);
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
    fn arithmetic_rounds_as_printing_does() {
        let (mut random, mut quick) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..200_000 {
            // Short figures land on ties and on powers of ten, and their neighbours just beside them.
            let figures = [random.u64(1..2000), random.u64(1..10_u64.pow(16)), 1, 99_995][random.usize(..4)];
            let value: f64 = format!("{figures}e{}", random.i32(-25..12)).parse().unwrap();
            let (value, figures) = (f64::from_bits(value.to_bits() + random.u64(..5) - 2), random.usize(1..=10));
            assert_eq!(fixed(value, figures - 1), format!("{value:.*}", figures - 1));
            if let Some(rounded) = Rounded::by_arithmetic(value, figures) {
                assert_eq!(rounded, Rounded::by_printing(value, figures), "{value:e} to {figures}");
                quick += 1;
            }
        }
        assert!(quick > 120_000, "{quick}");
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
