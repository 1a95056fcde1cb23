//! The engineer's own labels and symbols, kept as long as the program's.

use std::{
    collections::HashSet,
    sync::{LazyLock, Mutex, PoisonError},
};

/// A text that is never freed. Each is stored once, so building a workbook again takes no more memory.
pub fn lasting(text: &str) -> &'static str {
    static KEPT: LazyLock<Mutex<HashSet<&'static str>>> = LazyLock::new(Mutex::default);
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    kept.get(text).copied().unwrap_or_else(|| {
        let text = &*String::leak(text.into());
        kept.insert(text);
        text
    })
}
