//! A sheet's printed pages: one wide, with breaks that cut no chart and leave no heading behind.

use rust_xlsxwriter::{Worksheet, XlsxError};

use super::{TEXTS, layout::Sheet, styles::POINTS_PER_PIXEL};
use crate::document::Document;

/// Excel's limit on a sheet's page breaks.
const MOST_BREAKS: usize = 1023;
/// A sheet no wider than this many pixels is printed upright.
const UPRIGHT_PIXELS: u32 = 900;
/// A sheet that overruns one page by less than this factor is reduced to fit.
const SQUEEZE: f64 = 1.22;
/// The margins in points: both sides, and head and foot together.
const MARGINS: (f64, f64) = (72.0, 94.0);

/// A user's text for a page's head, where `&` starts a code and there is room for 255 characters in all.
fn escaped(text: &str, longest: usize) -> String {
    let kept = text.chars().filter(|c| !c.is_control()).take(longest);
    kept.collect::<String>().replace('&', "&&")
}

/// Sets up the pages of a sheet whose rows have these heights.
pub fn set_up(document: &Document, sheet: &Sheet, heights: &[f64], out: &mut Worksheet) -> Result<(), XlsxError> {
    let (project, word) = (&document.project, |key| TEXTS.get(document.presentation.language, key));
    let heights = &heights[..sheet.unprinted.unwrap_or(sheet.rows) as usize];
    let pixels = sheet.pixels((0, sheet.last_printed));
    let (paper, mut size) = if project.letter_paper { (1, (612.0, 792.0)) } else { (9, (595.0, 842.0)) };
    if pixels > UPRIGHT_PIXELS {
        out.set_landscape();
        size = (size.1, size.0);
    }
    out.set_paper_size(paper).set_print_center_horizontally(true).set_margins(0.5, 0.5, 0.65, 0.65, 0.35, 0.35);
    out.set_print_area(0, 0, heights.len().saturating_sub(1) as u32, sheet.last_printed)?;
    let revision = if project.revision.is_empty() {
        String::new()
    } else {
        format!("{} {}", word("revision"), escaped(&project.revision, 20))
    };
    // The space keeps a name that starts with a digit from joining the font size.
    out.set_header(format!("&L&8 {}&R&8 {revision}", escaped(&project.name, 95)));
    let issuer = [&project.firm, word("memoir"), &project.document_number].into_iter().filter(|part| !part.is_empty());
    let issuer = issuer.map(|part| escaped(part, 36)).collect::<Vec<_>>().join(" · ");
    out.set_footer(format!("&L&8 {issuer}&C&8&A&R&8{}", word("page")));
    if sheet.frozen.0 > 0 {
        out.set_repeat_rows(0, sheet.frozen.0 - 1)?;
    }

    let scale = ((size.0 - MARGINS.0) / (f64::from(pixels) * POINTS_PER_PIXEL)).min(1.0);
    // Printers differ a little from the screen, so a page is never filled to the edge.
    let room = 0.95 * (size.1 - MARGINS.1) / scale;
    if sheet.one_page || heights.iter().sum::<f64>() <= SQUEEZE * room {
        out.set_print_fit_to_pages(1, 1);
    } else {
        out.set_print_fit_to_pages(1, 0).set_page_breaks(&breaks(sheet, heights, room))?;
    }
    Ok(())
}

/// The rows that start a page.
fn breaks(sheet: &Sheet, heights: &[f64], room: f64) -> Vec<u32> {
    let mut needs = heights.to_vec();
    // The last rows go together, so that the last page has more than a line or two.
    let closing = [(heights.len().saturating_sub(9) as u32, 9)];
    for &(first, rows) in sheet.together.iter().chain(&closing).rev() {
        let (first, mut run, mut most) = (first as usize, 0.0, 0.0);
        for row in first..(first + rows as usize).min(heights.len()) {
            most = f64::max(most, run + needs[row]);
            run += heights[row];
        }
        if let Some(need) = needs.get_mut(first) {
            *need = if most < 0.7 * room { most } else { need.max(if run < 0.9 * room { run } else { 0.25 * room }) };
        }
    }
    let repeated: f64 = heights.iter().take(sheet.frozen.0 as usize).sum();
    let (mut breaks, mut used) = (Vec::new(), 0.0);
    for (row, (height, need)) in (0..).zip(heights.iter().zip(needs)) {
        if used > repeated + 0.25 * room && used + need > room || used > repeated && used + height > room {
            breaks.push(row);
            used = repeated;
        }
        used += height;
    }
    breaks.truncate(MOST_BREAKS);
    breaks
}
