//! How other people write the two lines of a transfer.

use crate::{calculations::piping::habits as piping, input::Draft};

pub fn arrange(draft: &mut Draft) {
    piping::arrange_pipe(draft);
    ["liquid_line", "vapor_line"].into_iter().for_each(|line| piping::arrange_elements(draft, line));
}
