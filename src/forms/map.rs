//! Maps as workbooks. A draft has a row for each thing that the reader could not place, with its candidates.

use indexmap::{IndexMap, IndexSet};
use rust_xlsxwriter::{FormatAlign, Workbook, Worksheet, XlsxError};

use super::{TEXTS, lists::Lists, new_workbook, styles::Look};
use crate::{
    engine::{Account, SheetAccount},
    input::{Content, MAP, Place, read_grids},
    kinds::KINDS,
    language::Language,
};

const COLUMNS: [(&str, f64); 5] = [("sheet", 24.0), ("found", 44.0), ("means", 38.0), ("unit", 12.0), ("value", 22.0)];
const HEADER_ROW: u32 = 4;
/// Empty rows for whatever else is to be taught.
const SPARE_ROWS: usize = 10;

/// A row of the draft.
#[derive(Default)]
struct Line {
    means: String,
    hint: String,
    /// The column of its drop-down, and what that offers.
    options: (u16, Vec<String>),
}

/// How a map names a label or a cell: its kind or sheet, and what was found.
pub fn subject(sheet: &SheetAccount, found: &str, place: Place, language: Language) -> (String, String) {
    let is_cell = found == place.to_string();
    let about = if is_cell { &sheet.name } else { sheet.form.label(language, sheet.form.key) };
    // In quotes, a label such as P1 is not taken for a cell.
    let is_like_cell = !is_cell && found.len() < 6 && found.ends_with(char::is_numeric);
    (about.into(), if is_like_cell { format!("\"{found}\"") } else { found.into() })
}

/// The rows by their kind or sheet and their label, so that a label on many sheets is asked about once.
fn lines(account: &Account) -> IndexMap<(String, String), Line> {
    let (language, mut lines) = (account.language, IndexMap::new());
    let kinds = KINDS.iter().map(|kind| kind.form.label(language, kind.form.key));
    let kinds: Vec<String> = kinds.chain([MAP.label(language, "ignore")]).map(String::from).collect();
    for name in &account.unread {
        let (means, hint) = (MAP.label(language, "calculation").into(), TEXTS.get(language, "map_kind").into());
        lines.insert((name.clone(), String::new()), Line { means, hint, options: (4, kinds.clone()) });
    }
    for sheet in &account.sheets {
        let meanings = sheet.form.meanings(language);
        for (found, place, candidates) in &sheet.questions {
            if let Some(means) = candidates.first().filter(|_| found.is_empty()) {
                let line =
                    Line { means: means.clone(), hint: TEXTS.get(language, "map_missing").into(), ..Line::default() };
                lines.insert((sheet.name.clone(), format!("\0{means}")), line);
                continue;
            }
            let (about, found) = subject(sheet, found, *place, language);
            let text =
                sheet.cells.binary_search_by_key(place, |(place, ..)| *place).map_or("", |at| &sheet.cells[at].1);
            let hint = format!(
                "{} = {text}. {}",
                place.on(&sheet.name),
                candidates.iter().take(4).map(|name| format!("{name}?")).collect::<Vec<_>>().join(" ")
            );
            let ignore = MAP.label(language, "ignore").to_string();
            let options: IndexSet<_> = candidates.iter().chain([&ignore]).chain(&meanings).cloned().collect();
            lines.entry((about, found)).or_insert(Line {
                hint,
                options: (2, options.into_iter().collect()),
                ..Line::default()
            });
        }
    }
    lines
}

/// The workbook of a draft, and how many rows it asks about.
pub fn draft_map(account: &Account) -> Result<(Vec<u8>, usize), XlsxError> {
    let (language, lines) = (account.language, lines(account));
    let (mut workbook, mut lists) = (new_workbook()?, Lists::new(TEXTS.get(language, "lists")));
    let sheet = headed(&mut workbook, language)?;
    let (help, entry) = (Look::help(FormatAlign::Left).format, Look::entry(false, FormatAlign::Left).format);
    let count = lines.len();
    let spare = std::iter::repeat_with(Default::default).take(SPARE_ROWS);
    for (row, ((about, found), line)) in (HEADER_ROW + 1..).zip(lines.into_iter().chain(spare)) {
        let found = if found.starts_with('\0') { "" } else { &found };
        for (column, text) in (0..).zip([&about, found, &line.means, "", ""]) {
            sheet.write_string_with_format(row, column, text, &entry)?;
        }
        if !line.hint.is_empty() {
            sheet.write_string_with_format(
                row,
                5,
                format!("» {}", line.hint.chars().take(300).collect::<String>()),
                &help,
            )?;
        }
        let (column, options) = line.options;
        if !options.is_empty() {
            sheet.add_data_validation(row, column, row, column, &lists.drop_down(options))?;
        }
    }
    lists.write(&mut workbook)?;
    Ok((workbook.save_to_buffer()?, count))
}

/// A map of these rows, each with its five columns and perhaps a remark.
pub fn filled_map(rows: &[Vec<Option<Content>>], language: Language) -> Result<Vec<u8>, XlsxError> {
    let (mut workbook, entry) = (new_workbook()?, Look::entry(false, FormatAlign::Left).format);
    let (sheet, percent) = (headed(&mut workbook, language)?, entry.clone().set_num_format("0.0##%"));
    for (row, cells) in (HEADER_ROW + 1..).zip(rows) {
        for (column, content) in (0..).zip(cells) {
            match content {
                Some(Content::Number(number)) => sheet.write_number_with_format(row, column, *number, &entry)?,
                Some(Content::Percent(share)) => sheet.write_number_with_format(row, column, *share, &percent)?,
                Some(other) => sheet.write_string_with_format(row, column, other.text(), &entry)?,
                None => sheet.write_blank(row, column, &entry)?,
            };
        }
    }
    workbook.save_to_buffer()
}

/// Adds the sheet of a map, down to its headers.
fn headed(workbook: &mut Workbook, language: Language) -> Result<&mut Worksheet, XlsxError> {
    let sheet = workbook.add_worksheet().set_name(MAP.label(language, "map"))?.set_screen_gridlines(false);
    sheet.write_with_format(0, 0, MAP.label(language, "calculation"), &Look::title().format)?;
    sheet.merge_range(0, 1, 0, 5, MAP.label(language, "map"), &Look::title().format)?.set_row_height(0, 26)?;
    let help = format!("» {}", TEXTS.get(language, "map_help"));
    sheet.merge_range(1, 0, 2, 5, &help, &Look::help(FormatAlign::Left).format)?.set_row_height(1, 30)?;
    for (column, (key, width)) in (0..).zip(COLUMNS) {
        sheet.set_column_width(column, width)?;
        sheet.write_with_format(HEADER_ROW, column, MAP.label(language, key), &Look::header().format)?;
    }
    sheet.set_column_width(5, 70)?.set_freeze_panes(HEADER_ROW + 1, 0)?.set_landscape().set_print_fit_to_pages(1, 0);
    Ok(sheet)
}

/// The rows of a workbook that holds a map and nothing else, as [`filled_map`] takes them.
pub fn rows_of_map(bytes: &[u8]) -> Option<Vec<Vec<Option<Content>>>> {
    let mut grids = read_grids(bytes, &|_| true).ok()?;
    grids.retain(|grid| !grid.name.starts_with('»') && !grid.rows.is_empty());
    let [grid] = &grids[..] else { return None };
    let is_header = |at: &usize| {
        (0..)
            .zip(COLUMNS)
            .all(|(column, (key, _))| grid.cell(*at, column).is_some_and(|it| MAP.is_label(key, it.words())))
    };
    let first = (0..grid.rows.len().min(3)).find(is_header)?;
    let is_plain = grid.pictures.is_empty()
        && grid.formulas.as_ref().is_none_or(|formulas| formulas.is_empty())
        && grid.rows.iter().flatten().all(|cell| cell.place.column <= 5);
    let row = |at| (0..=5).map(|column| grid.cell(at, column).map(|cell| cell.content.clone())).collect();
    is_plain.then(|| (first + 1..grid.rows.len()).map(row).collect())
}
