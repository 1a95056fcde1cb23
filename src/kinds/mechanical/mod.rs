//! What holds a pressure or a liquid, and what turns in it.

pub mod agitator;
pub mod pipe_wall;
mod plates;
pub mod tank_shell;
pub mod vessel;
