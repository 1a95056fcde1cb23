//! A text in several fonts as plain text that means the same: a raised digit must never join the number before it.

use crate::language::numbers::SUPERSCRIPTS;

/// Where letters stand on their line.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Script {
    #[default]
    Level,
    Raised,
    Lowered,
}

/// The font of a cell, or of a part of its text.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Font {
    pub is_bold: bool,
    pub is_struck: bool,
    pub script: Script,
}

/// The scales whose name follows a degree sign.
const SCALES: [&str; 9] = ["c", "f", "k", "r", "api", "be", "bé", "brix", "e"];

/// A stretch of text in one font.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Run {
    pub text: String,
    /// None for the cell's own.
    pub font: Option<Font>,
}

/// The runs one after another, with what is raised in Unicode's raised characters.
pub fn joined(runs: &[(&str, Font)]) -> String {
    let mut stretches: Vec<(String, Script)> = Vec::new();
    for (text, font) in runs.iter().filter(|(text, _)| !text.is_empty()) {
        match stretches.last_mut().filter(|(_, script)| *script == font.script) {
            Some((last, _)) => last.push_str(text),
            None => stretches.push((text.to_string(), font.script)),
        }
    }
    let mut whole = String::new();
    for (at, (text, script)) in stretches.iter().enumerate() {
        let after = stretches.get(at + 1).map_or("", |(text, _)| text);
        match script {
            Script::Raised if stretches.len() > 1 => whole += &raised(&whole, text, after),
            Script::Lowered if whole.ends_with(|c: char| c.is_ascii_digit()) => whole.extend(text.chars().map(lowered)),
            _ => whole += text,
        }
    }
    whole
}

/// Whether a raised zero stands right after a digit.
pub fn has_raised_zero(runs: &[(&str, Font)]) -> bool {
    runs.array_windows().any(|[(before, _), (text, font)]| {
        font.script == Script::Raised && text.trim_end() == "0" && before.ends_with(|c: char| c.is_ascii_digit())
    })
}

fn raised(before: &str, text: &str, after: &str) -> String {
    let sign = text.trim();
    if matches!(sign, "0" | "o" | "O" | "º") && is_degree(before, after) {
        return text.replace(sign, "°");
    }
    let one = |c: char| match c {
        '0'..='9' => Some(SUPERSCRIPTS[c as usize - '0' as usize]),
        '-' | '−' | '–' => Some('⁻'),
        '+' => Some('⁺'),
        '(' => Some('⁽'),
        ')' => Some('⁾'),
        _ => c.is_whitespace().then_some(c),
    };
    match text.chars().map(one).collect() {
        Some(raised) => raised,
        // Unicode has no raised point, and few raised letters.
        None if text.contains(|c: char| c.is_ascii_digit()) => text.replace(sign, &format!("^({sign})")),
        None => text.into(),
    }
}

/// Whether a small raised circle between these texts is a degree sign, and not the power of `1×10⁰`.
fn is_degree(before: &str, after: &str) -> bool {
    let word = after.trim_start().split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    let before = before.trim_end();
    let is_power = before.strip_suffix("10").is_some_and(|head| head.trim_end().ends_with(['x', 'X', '×', '*', '·']));
    !is_power && (SCALES.contains(&&*word.to_lowercase()) || before.ends_with(|c: char| c.is_ascii_digit()))
}

fn lowered(c: char) -> char {
    c.to_digit(10).and_then(|digit| char::from_u32('₀' as u32 + digit)).unwrap_or(c)
}
