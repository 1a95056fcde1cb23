//! How other people write the two lines of a transfer.

use crate::{input::Draft, kinds::piping::elements::habits as piping};

pub fn arrange(draft: &mut Draft) {
    piping::arrange_pipe(draft);
    ["liquid_line", "vapor_line"].into_iter().for_each(|line| piping::arrange_elements(draft, line));
}
