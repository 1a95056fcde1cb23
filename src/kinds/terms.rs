//! The labels, messages and sources that several kinds share.

use crate::{language::Texts, physics};

pub static TERMS: Texts = Texts::new(include_str!("terms.toml"), &[&SOURCES, &physics::TEXTS]);
static SOURCES: Texts = Texts::new(include_str!("sources.toml"), &[]);
