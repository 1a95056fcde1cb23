//! A factor typed as a percentage: a margin of 15 % is 1.15, and a joint efficiency of 85 % is 0.85.

use crate::{
    input::{Field, Reader, grid::without_noise},
    units::Quantity,
};

/// Whether a field is a factor that adds to what it multiplies.
pub(super) fn is_margin(field: &Field) -> bool {
    let has = |part| field.key.contains(part);
    field.quantity() == Quantity::Number && field.range.0 == 1.0 && (has("margin") || has("factor")) && !has("wind")
}

/// Whether a percentage in this field stands for a plain factor.
pub(super) fn is_factor(field: &Field) -> bool {
    is_margin(field) || (field.quantity() == Quantity::Number && field.range.0 >= 0.0 && field.range.1 <= 1.0)
}

impl Reader {
    /// The factor that a percentage stands for. The error is a message.
    pub(super) fn factor(&self, field: &Field, percentage: f64) -> Result<f64, String> {
        let [share, added] = [percentage, 100.0 + percentage].map(|percentage| without_noise(percentage / 100.0));
        let other = match percentage {
            _ if !is_margin(field) || percentage >= 100.0 => return Ok(share),
            // A factor or a fraction, beside a "%" that was meant for another figure.
            _ if percentage > 0.0 && percentage < 1.0 => without_noise(1.0 + percentage),
            1.0..2.0 if percentage > 1.0 => percentage,
            // A code's design factor, such as 72 %, divides.
            _ if percentage > 50.0 && field.key.contains("factor") => (1000.0 / share).round() / 1000.0,
            _ => return Ok(added),
        };
        let [found, first, second] = [percentage, added, other].map(|number| number.to_string());
        Err(self.say("ambiguous_margin", &[("found", &found), ("first", &first), ("second", &second)]))
    }
}
