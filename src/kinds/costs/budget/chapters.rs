//! A budget's groups, and the numbered chapters that they make.

use std::collections::HashMap;

use indexmap::IndexMap;

use crate::{
    engine::Sheet,
    language::{fill, name_key},
};

/// What the reader puts between a heading and one under it.
const UNDER: &str = " – ";
const DEEPEST: usize = 8;

/// The items that share a name.
pub struct Group<'g> {
    pub name: &'g str,
    pub items: Vec<usize>,
}

pub struct Chapter {
    pub number: String,
    pub name: String,
    pub depth: usize,
    /// The position of the group that holds its own items.
    pub group: Option<usize>,
    /// Positions of chapters.
    pub inner: Vec<usize>,
}

pub struct Outline<'g> {
    pub groups: Vec<Group<'g>>,
    /// Each after the one that holds it.
    pub chapters: Vec<Chapter>,
    pub top: Vec<usize>,
}

/// A chapter's number, which may be empty, and its name.
type Step = (String, String);

fn is_number(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit()) && text.chars().all(|c| c.is_ascii_digit() || c == '.')
}

fn numbered(heading: &str) -> Step {
    let split =
        heading.split_once(' ').filter(|(number, _)| is_number(number) && (number.len() <= 2 || number.contains('.')));
    split.map_or((String::new(), heading.into()), |(number, name)| {
        (number.trim_end_matches('.').into(), name.trim().into())
    })
}

impl<'g> Outline<'g> {
    pub fn of(sheet: &Sheet<'g>) -> Self {
        let mut groups: IndexMap<_, Group> = IndexMap::new();
        for (at, item) in sheet.inputs.rows("items").iter().enumerate() {
            let name = item.text("group");
            groups.entry(name_key(name)).or_insert(Group { name, items: Vec::new() }).items.push(at);
        }
        let mut outline = Self { groups: groups.into_values().collect(), chapters: Vec::new(), top: Vec::new() };
        let mut known = HashMap::new();
        for (group, path) in outline.paths(sheet).into_iter().enumerate() {
            let mut outer = None;
            for (depth, step) in path.into_iter().enumerate() {
                outer = Some(*known.entry((outer, step.clone())).or_insert_with(|| outline.open(outer, depth, step)));
            }
            // Two names may come to one path.
            let own = outer.filter(|at| outline.chapters[*at].group.is_none());
            let own = own.unwrap_or_else(|| outline.open(None, 0, (String::new(), outline.groups[group].name.into())));
            outline.chapters[own].group = Some(group);
        }
        outline
    }

    fn open(&mut self, outer: Option<usize>, depth: usize, (number, name): Step) -> usize {
        let (at, prefix) =
            (self.chapters.len(), outer.map(|outer| format!("{}.", self.chapters[outer].number)).unwrap_or_default());
        let siblings = outer.map_or(&mut self.top, |outer| &mut self.chapters[outer].inner);
        siblings.push(at);
        let number = if number.is_empty() { format!("{prefix}{}", siblings.len()) } else { number };
        self.chapters.push(Chapter { number, name, depth, group: None, inner: Vec::new() });
        at
    }

    /// The chapters from the top down to each group: by its headings, or else by its items' codes.
    fn paths(&self, sheet: &Sheet<'g>) -> Vec<Vec<Step>> {
        let codes = self.codes(sheet);
        let named: HashMap<_, _> =
            codes.iter().zip(&self.groups).map(|(code, group)| (code.as_str(), group.name)).collect();
        let mut shared: HashMap<&str, usize> = HashMap::new();
        let stems = |code: &'_ str| code.match_indices('.').take(DEEPEST).map(|(at, _)| at).collect::<Vec<_>>();
        for (group, code) in self.groups.iter().zip(&codes) {
            let outer = stems(code)
                .into_iter()
                .map(|end| &code[..end])
                .chain(group.name.split_once(UNDER).map(|(first, _)| first));
            outer.for_each(|stem| *shared.entry(stem).or_default() += 1);
        }
        let path = |(group, code): (&Group, &String)| -> Vec<Step> {
            if group.name.split_once(UNDER).is_some_and(|(first, _)| shared[first] > 1 || !numbered(first).0.is_empty())
            {
                return group.name.splitn(DEEPEST, UNDER).map(numbered).collect();
            }
            let step = |stem: &str| {
                let unnamed = || (shared[stem] > 1).then(|| fill(sheet.text("chapter_named"), &[("found", stem)]));
                Some((stem.into(), named.get(stem).map(|name| numbered(name).1).or_else(unnamed)?))
            };
            let (number, name) = numbered(group.name);
            stems(code)
                .into_iter()
                .filter_map(|end| step(&code[..end]))
                .chain([(if code.is_empty() { number } else { code.clone() }, name)])
                .collect()
        };
        self.groups.iter().zip(&codes).map(path).collect()
    }

    /// The code of each group: what those of its items start with. Empty if they have none, or another group has it too.
    fn codes(&self, sheet: &Sheet<'g>) -> Vec<String> {
        let of = |item: &usize| sheet.inputs.rows("items")[*item].text("code").trim_end_matches('.');
        let common = |group: &Group, is_own: bool| {
            let parts = |item: &usize| of(item).split('.').collect::<Vec<_>>();
            let shared = |a: Vec<&'g str>, b: Vec<&'g str>| {
                a.into_iter().zip(b).take_while(|(a, b)| a == b).map(|(a, _)| a).collect()
            };
            let mut parts: Vec<_> = group.items.iter().map(parts).reduce(shared).unwrap_or_default();
            // A lone item's code is one below its group's.
            parts.truncate(
                parts.len().saturating_sub(usize::from(!is_own && group.items.len() == 1 && parts.len() > 1)),
            );
            Some(parts.join(".")).filter(|code| is_number(code)).unwrap_or_default()
        };
        let are_distinct = |codes: &Vec<String>| {
            let mut seen = std::collections::HashSet::new();
            codes.iter().all(|code| code.is_empty() || seen.insert(code))
        };
        let readings =
            [false, true].map(|is_own| self.groups.iter().map(|group| common(group, is_own)).collect::<Vec<_>>());
        let is_running = (0..sheet.inputs.rows("items").len()).all(|item| of(&item) == (item + 1).to_string());
        readings
            .into_iter()
            .find(|codes| !is_running && are_distinct(codes))
            .unwrap_or(vec![String::new(); self.groups.len()])
    }
}
