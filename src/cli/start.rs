//! The program started with no arguments: by a double-click, or by its name alone.

use std::io::{IsTerminal, stdin, stdout};

use clap::CommandFactory;

use super::{TEXTS, arguments::Cli};
use crate::language::Language;

pub enum Bare {
    DoubleClick,
    Typed,
}

/// None if there are arguments.
pub fn bare() -> Option<Bare> {
    (std::env::args_os().len() < 2).then(|| if is_double_click() { Bare::DoubleClick } else { Bare::Typed })
}

/// Explorer gives the program a console that no shell shares.
#[cfg(windows)]
fn is_double_click() -> bool {
    let mut processes = [0; 2];
    // SAFETY: the buffer has the length that is passed with it.
    let count = unsafe { windows_sys::Win32::System::Console::GetConsoleProcessList(processes.as_mut_ptr(), 2) };
    count == 1 && stdin().is_terminal() && stdout().is_terminal()
}

/// A desktop's file manager gives it a display and no terminal.
#[cfg(not(windows))]
fn is_double_click() -> bool {
    let has = |name| std::env::var_os(name).is_some();
    (has("DISPLAY") || has("WAYLAND_DISPLAY")) && !has("TERM") && !stdin().is_terminal() && !stdout().is_terminal()
}

/// The lines of a short help.
pub fn help(language: Language) -> Vec<String> {
    let (program, text) = (Cli::command(), |key| TEXTS.get(language, key).to_string());
    let line = |command: &clap::Command| {
        let english = command.get_about().map(ToString::to_string).unwrap_or_default();
        let spanish = || TEXTS.get(language, &format!("about_{}", command.get_name())).into();
        format!("  {:13}{}", command.get_name(), if language == Language::English { english } else { spanish() })
    };
    let opening = [text("about"), String::new(), text("usage"), String::new()];
    opening.into_iter().chain(program.get_subcommands().map(line)).chain([String::new(), text("more_help")]).collect()
}
