//! The names of a catalogue's entries, as the trade writes them.

use crate::{
    catalog::{CONDUCTORS, Catalog, SCHEDULES},
    input::{Reader, WORDS},
    language::{fold, nearest},
};

impl Reader {
    /// The entry that was typed, by its name in the project's language.
    pub(in crate::input) fn name_in(&self, catalog: &'static Catalog, typed: &str) -> Option<&'static str> {
        let find = || {
            let plain = match catalog.key {
                _ if typed.len() > 40 => None,
                key if key == SCHEDULES.key => schedule(typed),
                key if key == CONDUCTORS.key => Some(conductor(typed)),
                _ => None,
            };
            // Folding drops the mark of a number, and 4.0 is not 40.
            let is_decimal = |name: &str| name.contains(['.', ',']) && !name.contains(char::is_alphabetic);
            let mut names = [typed].into_iter().chain(plain.as_deref());
            names.find_map(|name| catalog.find(name).filter(|_| !is_decimal(name)))?.name(self.language)
        };
        *self.names.borrow_mut().entry((catalog.key, typed.into())).or_insert_with(find)
    }

    /// Says what may be typed: the option of which this looks like a misspelling, or else all.
    pub fn not_among(&self, found: &str, options: Vec<&str>) -> String {
        // Another figure, or one letter of a short code, makes another thing: XXS is not a slip for XS.
        let digits = |text: &str| text.replace(|c: char| !c.is_ascii_digit(), "");
        let is_near = |option: &str| strsim::damerau_levenshtein(&fold(option), &fold(found)) <= 2;
        let is_slip = |option: &&str| {
            digits(option) == digits(found) && fold(option).len() - digits(option).len() > 3 && is_near(option)
        };
        let options =
            nearest(found, options.iter().copied().filter(is_slip)).map_or_else(|| options.join("; "), String::from);
        self.say("unknown_option", &[("found", found), ("options", &options)])
    }
}

/// `Céd. 40`, `C-40` or `Std. Wt.` as the catalogue has it.
fn schedule(typed: &str) -> Option<String> {
    let is_mark = |text: &str| WORDS.matches("schedule", text) || WORDS.matches("schedule_marks", text);
    let mut starts = typed.char_indices().filter(|(at, c)| c.is_alphanumeric() && is_mark(&typed[..*at]));
    let is_name = |text: &str| WORDS.matches("standard_wall", text) || WORDS.matches("extra_strong_wall", text);
    let name = starts.next_back().filter(|_| !is_name(typed)).map_or(typed, |(at, _)| &typed[at..]);
    // ASME B36.19M: in every size, 40S has the wall of STD and 80S that of XS.
    Some(
        match &*fold(name) {
            _ if WORDS.matches("standard_wall", name) => "STD",
            _ if WORDS.matches("extra_strong_wall", name) => "XS",
            "" => return None,
            _ => name,
        }
        .into(),
    )
}

/// `cal. 10`, `No. 10 AWG` or `250 MCM` as the catalogue has it.
fn conductor(typed: &str) -> String {
    let is_digit = |c: char| c.is_ascii_digit();
    let (before, rest) = typed.split_at(typed.find(is_digit).unwrap_or(0));
    let (size, after) = rest.split_at(rest.rfind(is_digit).map_or(0, |last| last + 1));
    let words = [before, after].join(" ");
    let mut words = words.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    match words.find(|word| !WORDS.matches("gauge_marks", word)) {
        None => size.into(),
        Some(word) if matches!(&*fold(word), "mcm" | "kcm" | "kcmil") && words.next().is_none() => {
            format!("{size} kcmil")
        }
        Some(_) => typed.into(),
    }
}
