//! The report's colours.

/// Red, green and blue.
pub type Colour = [u8; 3];

pub const WHITE: Colour = [255; 3];
pub const SKY: Colour = [176, 203, 232];
pub const INK: Colour = [25, 28, 33];
pub const NAVY: Colour = [23, 55, 94];
pub const BLUE: Colour = [79, 129, 189];
pub const GREY: Colour = [95, 102, 112];
pub const RULE: Colour = [196, 203, 212];
pub const TINT: Colour = [232, 238, 246];
pub const RED: Colour = [168, 24, 24];
pub const GREEN: Colour = [28, 112, 62];
pub const AMBER: Colour = [166, 96, 0];
pub const CREAM: Colour = [255, 243, 214];
