//! Live verdicts: of a check, of a calculation, and on the cover of the project.

use rust_xlsxwriter::{ConditionalFormatFormula, Format};

use super::{
    layout::{Content, LAST, Layout},
    styles::{self, Style},
};
use crate::{
    document::{Chapter, Check, Verdict},
    formula::{CellId, excel::quoted},
};

/// The flags that a verdict follows.
pub struct Judged {
    /// It is a failure unless all of these hold.
    pub checks: Vec<CellId>,
    /// Otherwise it is reserved while any of these does.
    pub reservations: Vec<CellId>,
    /// The key of its word in any other case.
    pub otherwise: &'static str,
}

impl Judged {
    pub fn check(check: &Check) -> Self {
        let otherwise = if check.lacks_data { "not_verified" } else { "pass" };
        Self { checks: vec![check.passed], reservations: Vec::new(), otherwise }
    }

    pub fn chapter(chapter: &Chapter) -> Self {
        let unanswered = || chapter.reservations.iter().filter(|one| chapter.reason(one).is_none());
        let otherwise = if unanswered().any(|one| one.active.is_none()) {
            "reserved"
        } else if chapter.checks.iter().any(|check| check.lacks_data) {
            "was_accepted"
        } else if chapter.checks.is_empty() {
            "unjudged"
        } else {
            "pass"
        };
        let checks = chapter.checks.iter().map(|check| check.passed).collect();
        Self { checks, reservations: unanswered().filter_map(|one| one.active).collect(), otherwise }
    }
}

impl Layout<'_> {
    /// Writes the project's verdict on row `at` of the cover, from the index's verdicts in the rows from `first` on.
    pub fn banner(&mut self, at: u32, first: u32) {
        let (chapters, tally) = (&self.document.chapters, self.document.tally());
        let [top, foot] =
            [first, first + chapters.len() as u32 - 1].map(|row| rust_xlsxwriter::utility::row_col_to_cell(row, LAST));
        let count = |key| format!("COUNTIF({top}:{foot},{})", quoted(self.word(key)));
        let claims_all =
            tally.checks() > 0 && chapters.iter().flat_map(|chapter| &chapter.checks).all(|check| !check.lacks_data);
        let [failed, reserved, met] =
            ["banner_failed", "banner_reserved", if claims_all { "banner_met" } else { "banner_none_open" }]
                .map(|key| self.word(key));
        // A verdict that has become an error is counted nowhere, and must not leave the project met.
        let formula = format!(
            "IF({}>0,{},IF({}>0,{},IF({}={},{},NA())))",
            count("fail"),
            quoted(failed),
            count("reserved"),
            quoted(reserved),
            ["pass", "was_accepted", "unjudged"].map(count).join("+"),
            chapters.len(),
            quoted(met),
        );
        let value = match tally.verdict() {
            Verdict::Failed => failed,
            Verdict::Reserved => reserved,
            Verdict::Met => met,
        };
        let resume = std::mem::replace(&mut self.row, at);
        self.put((0, LAST), Content::Formula(formula.into(), value.into()), Style::Banner, "");
        self.row = resume;
        let colours = [(failed, styles::FAILED), (reserved, styles::CAUTION), (met, styles::PASSED)];
        for (text, (ink, fill)) in colours.into_iter().take(if claims_all { 3 } else { 2 }) {
            let rule = ConditionalFormatFormula::new()
                .set_rule(&*format!("=$A${}={}", at + 1, quoted(text)))
                .set_format(Format::new().set_font_color(ink).set_background_color(fill));
            self.sheet.rules.push(((at, 0, at, LAST), rule));
        }
    }
}
