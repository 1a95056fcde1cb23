//! `check --explain`: what each filled cell was taken for.

use super::terminal::{columns, one_line};
use crate::engine::Account;

/// Enough of a cell to recognise it.
const WIDEST: usize = 60;

pub fn explain(account: &Account) -> String {
    let mut text = String::new();
    for sheet in &account.sheets {
        let line = |(place, found, meaning, _): &(_, String, String, _)| {
            let found = one_line(found);
            let cut = found.char_indices().nth(WIDEST).map(|(end, _)| format!("{}…", &found[..end]));
            [format!("  {place}"), cut.unwrap_or(found), meaning.clone()]
        };
        let kind = sheet.form.label(account.language, sheet.form.key);
        text += &format!("{} · {kind}\n{}\n", one_line(&sheet.name), columns(sheet.cells.iter().map(line).collect()));
    }
    text
}
