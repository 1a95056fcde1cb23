//! The engineer's own narrative: headings, paragraphs, lists, tables and pictures, in the order of the sheet.

use crate::{
    document::{Block, Prose},
    engine::{Calculation, Outcome, Sheet},
    input::{Field, Form, TableForm},
    kinds::terms::TERMS,
    language::Texts,
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

const PART: &[Field] = &[
    Field::choice("type", &["paragraph", "heading", "item", "table", "row", "picture"]).default("paragraph"),
    Field::text("text").expected(),
    Field::text("file").optional(),
];
const FURTHER_COLUMNS: &[Field] = &[
    Field::text("column_2").optional(),
    Field::text("column_3").optional(),
    Field::text("column_4").optional(),
    Field::text("column_5").optional(),
    Field::text("column_6").optional(),
    Field::text("column_7").optional(),
    Field::text("column_8").optional(),
];

pub static NOTES: Calculation = Calculation {
    form: Form {
        key: "notes",
        texts: &TEXTS,
        words: &[],
        fields: &[],
        tables: &[TableForm { key: "content", required: true, columns: &[PART, FURTHER_COLUMNS] }],
    },
    habits: None,
    run,
};

fn run(sheet: &Sheet) -> Outcome<()> {
    let mut parts: Vec<Prose> = Vec::new();
    let mut empty_table = None;
    for row in sheet.inputs.rows("content") {
        let (kind, text, file) = (row.text("type"), row.text("text").to_string(), row.text("file"));
        let further = FURTHER_COLUMNS.iter().map(|field| field.key).find(|key| !row.text(key).is_empty());
        let stray = further.filter(|_| kind != "row").or((kind != "picture" && !file.is_empty()).then_some("file"));
        if let Some(key) = stray {
            return sheet.stop(row.place(key), "stray_cell", row.text(key));
        }
        if let Some(place) = empty_table.take().filter(|_| kind != "row") {
            return sheet.stop(place, "empty_table", "");
        }
        match kind {
            "row" => {
                let cells =
                    [text].into_iter().chain(FURTHER_COLUMNS.iter().map(|field| row.text(field.key).into())).collect();
                match parts.last_mut() {
                    Some(Prose::Table { rows, .. }) => rows.push(cells),
                    _ => parts.push(Prose::Table { caption: String::new(), rows: vec![cells] }),
                }
            }
            "table" => {
                empty_table = Some(row.place("type"));
                parts.push(Prose::Table { caption: text, rows: Vec::new() });
            }
            "picture" if file.is_empty() => return sheet.stop(row.place("type"), "no_file", ""),
            "picture" => match sheet.pictures.load(file) {
                Ok(picture) => parts.push(Prose::Picture { caption: text, picture }),
                Err(message) => return sheet.stop(row.place("file"), message, file),
            },
            _ if text.is_empty() => {}
            "heading" => parts.push(Prose::Heading(text)),
            "item" => parts.push(Prose::Item(text)),
            _ => parts.push(Prose::Paragraph(text)),
        }
    }
    if let Some(place) = empty_table {
        return sheet.stop(place, "empty_table", "");
    }
    for part in &mut parts {
        if let Prose::Table { rows, .. } = part {
            let width = rows.iter().filter_map(|row| row.iter().rposition(|cell| !cell.is_empty())).max().unwrap_or(0);
            rows.iter_mut().for_each(|row| row.truncate(width + 1));
        }
    }
    // The narrative takes the place of the table that it was typed in.
    sheet.chapter.borrow_mut().blocks = parts.into_iter().map(Block::Prose).collect();
    Ok(())
}
