//! Heated pipelines, and the search for the cheapest.

pub mod pipeline;
pub mod study;
