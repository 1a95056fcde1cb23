//! What has been made of short texts. Every label and every part of one is tried as a unit, sheet after sheet.

use std::{cell::RefCell, thread::LocalKey};

use rustc_hash::FxHashMap;

const MOST_KEPT: usize = 20_000;
const LONGEST_KEPT: usize = 60;

/// The answers of one function, on one thread.
pub type Memo<T> = RefCell<FxHashMap<Box<str>, T>>;

/// What `work` gave for this text before, or else gives now.
pub fn remembered<T: Clone>(memo: &'static LocalKey<Memo<T>>, text: &str, work: impl FnOnce(&str) -> T) -> T {
    memo.with_borrow(|known| known.get(text).cloned()).unwrap_or_else(|| {
        let answer = work(text);
        memo.with_borrow_mut(|known| {
            (known.len() < MOST_KEPT && text.len() <= LONGEST_KEPT).then(|| known.insert(text.into(), answer.clone()))
        });
        answer
    })
}
