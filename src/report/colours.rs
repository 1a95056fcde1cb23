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

/// A firm's colour, which stands in for the navy of titles and the tint of headers.
#[derive(Clone, Copy, Default)]
pub struct Palette(pub Option<Colour>);

impl Palette {
    /// Text on white is hard to read above this brightness.
    const BRIGHTEST: f32 = 105.0;

    pub fn paint(self, colour: Colour) -> Colour {
        let Some(own) = self.0.map(|own| own.map(f32::from)) else { return colour };
        let brightness = 0.3 * own[0] + 0.59 * own[1] + 0.11 * own[2];
        match colour {
            NAVY => own.map(|part| (part * (Self::BRIGHTEST / brightness.max(1.0)).min(1.0)) as u8),
            TINT => own.map(|part| (255.0 - 0.11 * (255.0 - part)) as u8),
            _ => colour,
        }
    }
}
