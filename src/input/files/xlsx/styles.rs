//! The styles of an xlsx workbook, and its texts in several fonts.

use std::collections::HashMap;

use quick_xml::events::BytesStart;

use crate::input::files::{
    Package, Refusal,
    rich::{Font, Run, Script},
    style::Styles,
    xml::{Node, attribute, flag, parsed},
};

pub fn styles(package: &mut Package, part: &str) -> Result<Styles, Refusal> {
    // Conditional formats and named styles have lists of the same elements.
    let (mut styles, mut list, mut cell_styles) = (Styles::default(), "", Vec::new());
    package.walk(part, |node| {
        match (node, list) {
            (Node::Start(name, _), "") => {
                list = ["numFmts", "fonts", "cellXfs"].into_iter().find(|list| *list == name).unwrap_or_default();
            }
            (Node::End(name), _) if name == list => list = "",
            (Node::Start("numFmt", element), "numFmts") => {
                if let Some((id, code)) = parsed(element, "numFmtId").zip(attribute(element, "formatCode")) {
                    styles.add_format(id, &code);
                }
            }
            (Node::Start("font", _), "fonts") => styles.fonts.push(Font::default()),
            (Node::Start(name, element), "fonts") if let Some(font) = styles.fonts.last_mut() => {
                set(font, name, element)
            }
            (Node::Start("xf", element), "cellXfs") => {
                cell_styles.push((parsed(element, "fontId").unwrap_or(0), parsed(element, "numFmtId").unwrap_or(0), 0));
            }
            (Node::Start("alignment", element), "cellXfs") if let Some((.., indent)) = cell_styles.last_mut() => {
                *indent = parsed(element, "indent").unwrap_or(0);
            }
            _ => {}
        }
        Ok(())
    })?;
    cell_styles.into_iter().for_each(|(font, format, indent)| styles.add(font, format, indent));
    Ok(styles)
}

fn set(font: &mut Font, property: &str, element: &BytesStart) {
    match property {
        "b" => font.is_bold = flag(element, "val").unwrap_or(true),
        "strike" => font.is_struck = flag(element, "val").unwrap_or(true),
        "vertAlign" => {
            font.script = match attribute(element, "val").as_deref() {
                Some("superscript") => Script::Raised,
                Some("subscript") => Script::Lowered,
                _ => Script::Level,
            }
        }
        _ => {}
    }
}

/// The shared texts that have runs, by position.
pub fn shared_runs(package: &mut Package, part: &str) -> Result<HashMap<usize, Vec<Run>>, Refusal> {
    let (mut found, mut position, mut text) = (HashMap::new(), 0, RichText::default());
    package.walk(part, |node| {
        match node {
            Node::End("si") => {
                found.extend(text.take().map(|runs| (position, runs)));
                position += 1;
            }
            node => text.follow(&node),
        }
        Ok(())
    })?;
    Ok(found)
}

/// Gathers the runs of a shared or an inline text.
#[derive(Default)]
pub struct RichText {
    runs: Vec<Run>,
    has_runs: bool,
    in_run: bool,
    in_text: bool,
    /// How a Japanese text is pronounced is no part of it.
    in_phonetic: bool,
}

impl RichText {
    pub fn follow(&mut self, node: &Node) {
        match (node, self.runs.last_mut()) {
            (Node::Start("rPh", _), _) => self.in_phonetic = true,
            (Node::End("rPh"), _) => self.in_phonetic = false,
            _ if self.in_phonetic => {}
            (Node::Start("r", _), _) => {
                self.runs.push(Run::default());
                (self.has_runs, self.in_run) = (true, true);
            }
            (Node::End("r"), _) => self.in_run = false,
            (Node::Start("t", _), _) => {
                self.runs.extend((!self.in_run).then(Run::default));
                self.in_text = true;
            }
            (Node::End("t"), _) => self.in_text = false,
            (Node::Text(piece), Some(run)) if self.in_text => run.text.push_str(piece),
            (Node::Start(name, element), Some(run)) if self.in_run => {
                set(run.font.get_or_insert_default(), name, element)
            }
            _ => {}
        }
    }

    /// The text that has just ended; None if it is in one font.
    pub fn take(&mut self) -> Option<Vec<Run>> {
        let Self { runs, has_runs, .. } = std::mem::take(self);
        has_runs.then(|| runs.into_iter().map(|run| Run { text: unescaped(&run.text), ..run }).collect())
    }
}

/// Excel writes a control character as `_x000D_`.
fn unescaped(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some((before, rest)) = text.split_once("_x") {
        let code = rest.get(..5).and_then(|code| u32::from_str_radix(code.strip_suffix('_')?, 16).ok());
        plain.push_str(before);
        let character = code.and_then(char::from_u32);
        plain += &character.map_or("_x".into(), String::from);
        text = if character.is_some() { &rest[5..] } else { rest };
    }
    plain + text
}
