//! The page: the same library, served to the user's own browser on 127.0.0.1.

mod actions;
mod browse;
mod desk;
mod guard;
mod office_map;
mod server;
mod settings;
mod sheets;
mod summary;
mod workspace;

use crate::language::Texts;
pub use server::{Launch, serve};
pub use settings::language_of_user;

/// The words of the page, which its script is sent too.
static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[]);
