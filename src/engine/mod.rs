//! Solves a workbook's sheets in the order of their references. It knows no kind, and touches no disk or terminal.
//!
//! A kind is a [`Calculation`], which writes its working on a [`Sheet`].

mod accepted;
mod account;
mod bind;
mod calculation;
mod catalogs;
mod compare;
mod export;
pub mod freehand;
mod guards;
mod inputs;
mod judging;
mod lookup;
mod materials;
mod order;
mod pasted;
mod project;
mod read;
mod request;
mod requiring;
mod sheet;
mod solve;
mod stop;
mod table;
mod tags;
mod written;

pub use account::{Account, SheetAccount};
pub use calculation::Calculation;
pub use export::Export;
pub use inputs::Values;
pub use materials::{Material, Sort};
pub use project::{Overrides, PROJECT};
pub use request::{Progress, Request, Teaching};
pub use sheet::{Inline, Sheet, Steps, Working, series};
pub use stop::{Outcome, Stop};
pub use table::{Row, TableRef};
pub use written::dimension_name;

use crate::{input, language::Texts};

/// The labels and messages of look-ups and working tables, which every kind's texts fall back on.
pub static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&input::TEXTS]);
