//! The calculation engine of memoria: units, a formula graph, and texts in Spanish and English.
//!
//! The crate has no public API. Its modules are hidden, and may change in any release.

#[doc(hidden)]
pub mod calculations;
#[doc(hidden)]
pub mod catalog;
#[doc(hidden)]
pub mod document;
#[doc(hidden)]
pub mod formula;
#[doc(hidden)]
pub mod input;
#[doc(hidden)]
pub mod language;
#[doc(hidden)]
pub mod units;
