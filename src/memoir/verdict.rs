//! Live verdicts: of a check, of a calculation, and on the cover of the project.

use rust_xlsxwriter::{ConditionalFormatFormula, Format};

use super::{
    layout::{Content, LAST, Layout},
    styles::{self, Style},
};
use crate::{document::Verdict, formula::excel::quoted};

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
