//! What formatting says of a cell, pasted pictures, and sound files of an unusual make.

use std::io::Cursor;

use proptest::prelude::*;
use rust_xlsxwriter::{Format as Dress, FormatScript, Image, Workbook, Worksheet};

use super::{
    book::{Book, Typed},
    difference,
    files::{LINE, grids, saved},
    outcome,
    saving::{FORMATS, edited, xlsb_record, xlsx, zipped},
    seeded,
};
use crate::{
    document::{Block, Prose},
    engine::Overrides,
    input::{
        Place, Refusal,
        files::Format,
        grid::{Cell, Content},
    },
    language::Language,
};

#[test]
fn every_format_gives_the_look_of_its_cells() {
    for name in ["looks.xlsx", "looks.xls", "looks.ods", "looks-gnumeric.ods"] {
        let grids = grids(&saved(name)).unwrap();
        let cells: Vec<_> = grids[0].rows.iter().map(|row| &row[0]).collect();
        let rows = |is: fn(&Cell) -> bool| (0..cells.len()).filter(|row| is(cells[*row])).collect::<Vec<_>>();
        assert_eq!(rows(|cell| cell.look.is_struck), [0], "{name}");
        assert_eq!(rows(|cell| cell.look.is_bold), [1], "{name}");
        assert_eq!(rows(|cell| cell.look.has_zero_for_degree), [7], "{name}");
        assert_eq!(rows(|cell| cell.look.is_hidden), [4], "{name}");
        // Gnumeric does not save an outline as ods.
        let indented = if name.contains("gnumeric") { &[2, 3][..] } else { &[2, 3, 5] };
        assert_eq!(rows(|cell| cell.look.indent > 0), indented, "{name}");
        assert!(grids[0].rows[0][1].look.is_hidden && grids[1].is_hidden && !grids[0].is_hidden, "{name}");
        let shown: Vec<_> = cells[6..].iter().map(|cell| cell.shown()).collect();
        let expected = "120|25°C|5 m³/h|4.6x10⁻⁵|H2O|MC-042|00|0.67|16.5%|4 4/8\"|46.5 km|6.500 mil";
        assert_eq!(shown.join("|").replace(" \"", "\""), expected, "{name}");
        assert_eq!(cells[6].look.crossed_out.as_deref(), Some("80"), "{name}");
        let decimals: Vec<_> = cells[13..17].iter().map(|cell| cell.look.decimals).collect();
        assert_eq!(decimals, [Some(2), Some(3), None, Some(-2)], "{name}");
        for (row, number, label) in [(15, 4.5, "\""), (16, 46_480.0, ",km"), (17, 6.5, "mil")] {
            assert_eq!(cells[row].content, Content::Labelled(number, label.into()), "{name}");
        }
        let pictures: Vec<_> = grids[0].pictures.iter().map(|(place, bytes)| (place.row, bytes.is_empty())).collect();
        assert_eq!(pictures, if name.ends_with("xls") { vec![] } else { vec![(1, false), (9, false)] }, "{name}");
    }
}

/// The records are laid out as in \[MS-XLSB\] 2.4.
#[test]
fn xlsb_gives_the_look_of_its_cells() {
    let text =
        |text: &str| [vec![text.len() as u8, 0, 0, 0], text.bytes().flat_map(|byte| [byte, 0]).collect()].concat();
    let font =
        |flags, weight: u16, script| xlsb_record(43, &[&[220, 0, flags, 0], &weight.to_le_bytes(), &[script, 0]]);
    let style = |font, indent| xlsb_record(47, &[&[0, 0, 0, 0, font, 0, 0, 0, 0, 0, 0, indent, 0, 0, 0, 0]]);
    let row = |row, flags| xlsb_record(0, &[&[row, 0, 0, 0, 0, 0, 0, 0, 44, 1, 0, flags, 0]]);
    let cell = |column, style| xlsb_record(7, &[&[column, 0, 0, 0, style, 0, 0, 0, 0, 0, 0, 0]]);
    let styles = [font(0, 400, 0), font(8, 700, 0), font(0, 400, 1), xlsb_record(617, &[]), style(0, 0), style(1, 2)];
    let column = xlsb_record(60, &[&[1, 0, 0, 0, 1, 0, 0, 0, 0, 9, 0, 0, 0, 0, 0, 0, 1, 0]]);
    let sheet =
        [column, row(0, 0), cell(0, 0), cell(1, 0), cell(2, 1), row(1, 0x11), cell(0, 0), xlsb_record(146, &[])];
    let link = r#"<Relationship Id="a" Type="/worksheet" Target="a.bin"/>"#;
    let grid = grids(&zipped([
        ("xl/workbook.bin", xlsb_record(156, &[&[1, 0, 0, 0, 1, 0, 0, 0], &text("a"), &text("S")])),
        ("xl/_rels/workbook.bin.rels", link.into()),
        ("xl/styles.bin", styles.concat()),
        ("xl/sharedStrings.bin", xlsb_record(19, &[&[1], &text("m3"), &[1, 0, 0, 0, 1, 0, 2, 0]])),
        ("xl/a.bin", sheet.concat()),
    ]))
    .unwrap()
    .remove(0);
    let [plain, in_column, part_struck, in_row] = &grid.rows.concat()[..] else { panic!("{grid:?}") };
    assert!(grid.is_hidden && !plain.look.is_hidden && in_column.look.is_hidden && in_row.look.is_hidden);
    assert_eq!((plain.words(), part_struck.look.crossed_out.as_deref()), ("m³", Some("m")));
    assert_eq!((plain.look.indent, in_row.look.indent, part_struck.look.indent), (0, 3, 6));
}

/// Sheets that hold `LINE`, each after `dress` has had it.
fn lines(count: usize, dress: impl Fn(&mut Worksheet)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for _ in 0..count {
        let sheet = workbook.add_worksheet();
        for (row, line) in (0..).zip(LINE.lines()) {
            sheet.write_row(row, 0, line.split('|')).unwrap();
        }
        dress(sheet);
    }
    workbook.save_to_buffer().unwrap()
}

#[test]
fn a_raised_or_struck_digit_never_joins_its_number() {
    // Runs are set apart by `|`, and start with `^` if raised, `_` if lowered and `~` if struck.
    let length = |runs: &str| {
        let dress = |run: &str| match run.as_bytes()[0] {
            b'^' => Dress::new().set_font_script(FormatScript::Superscript),
            b'_' => Dress::new().set_font_script(FormatScript::Subscript),
            b'~' => Dress::new().set_font_strikethrough(),
            _ => Dress::new(),
        };
        let runs: Vec<_> = runs.split('|').map(|run| (dress(run), run.trim_start_matches(['^', '_', '~']))).collect();
        let runs: Vec<_> = runs.iter().map(|(dress, text)| (dress, *text)).collect();
        let bytes = lines(1, |sheet| _ = sheet.write_rich_string(5, 1, &runs).unwrap());
        outcome(&bytes).ok().map(|values| values["Sheet1.inputs.length"].clone())
    };
    for (runs, metres) in [("10|^3| m", 1e3), ("2x10|^0| m", 2.0), ("~80|120 m", 120.0), ("~8|~0 m", 80.0)] {
        assert_eq!(length(runs), Some(metres.into()), "{runs}");
    }
    for runs in ["25|^0", "10|^0", "12|^2", "100|^(1)", "10|^1.5", "10|_2", "~80| ft"] {
        assert!(length(runs).is_none_or(|metres| runs.starts_with('~') && metres != 24.384.into()), "{runs}");
    }
}

/// The texts are those of Excel's own guide to number formats.
#[test]
fn a_number_is_shown_as_in_excel() {
    for (code, number, expected) in [
        ("####.#", 1234.59, "1234.6"),
        ("#.000", 8.9, "8.900"),
        ("#,###", 12_000.0, "12,000"),
        ("#,", 12_000.0, "12"),
        ("0.0,,", 12_200_000.0, "12.2"),
        ("# ???/???", 5.25, "5 1/4"),
        ("0.00E+00", 12_200_000.0, "1.22E+07"),
        ("0.00;(0.00)", -2.5, "(2.50)"),
        ("\"Rev. \"General", 2.0, "Rev. 2"),
        ("0.00", 2.675, "2.68"),
        ("000-00", 1234.0, "012-34"),
        ("##0.0E+0", 12_200_000.0, "12.2E+6"),
        ("_(\"$\"* #,##0.00_)", -1234.5, "-$ 1,234.50"),
        ("# ?/8\\\"", 1.99, "2\""),
        ("mmm-yy", 46_480.0, "2027-04"),
    ] {
        let format = Format::of(code);
        assert_eq!(format.show(&format.apply(number, false)).as_deref(), Some(expected), "{code}");
    }
    assert_eq!(Format::of("0.0E+00").decimals(4.6e-5), Some(6));
}

#[test]
fn a_format_that_scales_or_names_something_is_read_only_where_it_is_sure() {
    let read = |sheet: &str, place, code: &str, key: &str| {
        let book = Book::of(&[sheet, "calculation|project\nname|P\ncurrency|MXN"]).with(place, Typed::Percent(6500.0));
        let bytes = edited(&xlsx(&book), &[("0.0%", &quick_xml::escape::escape(code))]);
        outcome(&bytes).map(|values| values[key].clone())
    };
    let length = |code, unit| read(&LINE.replace("|ft", unit), (5, 1), code, "S1.inputs.length");
    for (code, unit) in [
        ("0.0,\" km\"", "|m"),
        ("0.0,\" km\"", ""),
        ("0.0,\"k\"", "|m"),
        ("0\" m aprox.\"", ""),
        ("0\" m lineales\"", "|m"),
        ("\"L = \"0", "|m"),
    ] {
        assert_eq!(length(code, unit), Ok(6500.0.into()), "{code}");
    }
    for (code, unit) in
        [("0.0,\" km\"", "|km"), ("0.0,", "|km"), ("0\" mil\"", "|m"), ("# ?/8\\\"", "|mm"), ("0\" varas\"", "|m")]
    {
        assert!(length(code, unit).unwrap_err().starts_with("'S1'!B6: "), "{code}");
    }
    let budget = "calculation|budget\ntax_rate|0 %\n\nitems\ndescription|quantity|unit|unit_price|group\nPump|1|ea|1|A";
    let price = |code| read(budget, (5, 3), code, "S1.direct_cost");
    let scaled = "[>=1000000]0.0,,\" M\";[>=1000]0.0,\" k\";0";
    for code in ["\"$\"#,##0,\" mil\"", "#,##0,", scaled, "\"$\"0\" c/u\"", "0\" + IVA\"", "[$MXN] 0", "[$$-80A]0"] {
        assert_eq!(price(code), Ok(6500.0.into()), "{code}");
    }
    for code in
        ["0\" mil\"", "0\"k\"", "\"$\"0\" MM\"", "0\" millones\"", "0\" k$\"", "0,\" MM\"", "0\" miles de pesos\""]
    {
        assert!(price(code).unwrap_err().contains("stores 6500, and its number format"), "{code}");
    }
    for code in ["[$€-2] 0", "\"US$\"0\" c/u\"", "0\\ [$kr-414]", "0,\" kUSD\""] {
        assert!(price(code).unwrap_err().contains("is not the project's currency"), "{code}");
    }
}

#[test]
fn a_scripts_zero_is_no_result_even_beside_a_formula_that_has_one() {
    let bytes = xlsx(&Book::of(&[LINE]).with((1, 1), Typed::Formula(220.0)).with((5, 1), Typed::Formula(0.0)));
    let content = |changes: &[(&str, &str)]| grids(&edited(&bytes, changes)).unwrap()[0].rows[5][1].content.clone();
    let asks = ("<calcPr ", "<calcPr fullCalcOnLoad=\"1\" ");
    assert_eq!(content(&[asks]), Content::NoResult);
    assert_eq!(content(&[asks, ("124519", "191029")]), Content::Number(0.0));
}

#[test]
fn gnumerics_percentages_and_comments_are_read() {
    let ods = FORMATS[4].1(&Book::of(&["0.16"]));
    assert_eq!(grids(&edited(&ods, &[(">0.16<", ">16.00%<")])).unwrap()[0].rows[0][0].content, Content::Percent(0.16));
    let comment = xlsx(&Book::of(&["help|1"]));
    let comment = edited(&comment, &[("<t>help</t>", "<r><t>» </t></r><r><t>help</t></r>")]);
    assert_eq!(grids(&comment).unwrap()[0].rows[0][0].place, Place { row: 0, column: 1 });
}

#[test]
fn the_times_in_a_zip_file_do_not_matter() {
    let mut bytes = xlsx(&Book::of(&[LINE]));
    let expected = outcome(&bytes);
    let headers: Vec<_> = (0..bytes.len()).filter(|at| bytes[*at..].starts_with(b"PK\x03\x04")).collect();
    headers.into_iter().for_each(|at| bytes[at + 10] ^= 1);
    assert_eq!(difference(&outcome(&bytes), &expected), None);
}

#[test]
fn excels_default_password_opens_a_workbook() {
    let expected = outcome(&saved("script.xlsx"));
    for name in ["default-agile.xlsx", "default-standard.xlsx", "default-rc4.xls", "default-cryptoapi.xls"] {
        assert_eq!(difference(&outcome(&saved(name)), &expected), None, "{name}");
    }
    // Billions of rounds of hashing are refused before the first.
    let (mut bytes, spins) = (saved("default-agile.xlsx"), b"spinCount=\"100000\" saltSize=\"16\"");
    let at = bytes.windows(spins.len()).position(|window| window == spins).unwrap();
    bytes[at..][..spins.len()].copy_from_slice(b"spinCount=\"4000000000\"          ");
    assert_eq!(grids(&bytes), Err(Refusal::Encrypted));
}

#[test]
fn a_pasted_picture_is_the_logo_or_a_figure_and_never_stops_a_build() {
    let png = |width, height| {
        let mut bytes = Cursor::new(Vec::new());
        image::RgbImage::new(width, height).write_to(&mut bytes, image::ImageFormat::Png).unwrap();
        bytes.into_inner()
    };
    let bytes = lines(2, |sheet| {
        for (row, file) in [(0, png(90, 40)), (1, png(200, 300)), (30, png(50, 50)[..45].to_vec())] {
            sheet.insert_image(row, 5, &Image::new_from_buffer(&file).unwrap()).unwrap();
        }
    });
    let overrides = Overrides { language: Some(Language::English), units: None };
    let (document, notes) = super::calculated(&bytes, overrides).unwrap();
    assert_eq!((document.project.logo.map(|logo| logo.pixels), document.pictures.len()), (Some((90, 40)), 0));
    for chapter in &document.chapters {
        let figure = |block: &Block| match block {
            Block::Prose(Prose::Picture { picture, .. }) => Some(picture.pixels),
            _ => None,
        };
        assert_eq!(chapter.blocks.iter().filter_map(figure).collect::<Vec<_>>(), [(200, 300)]);
    }
    assert!(notes.iter().any(|note| note.starts_with("Note: the picture at 'Sheet2'!F31 was left out")), "{notes:?}");
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_number_is_shown_in_any_format(
        code in r#"(0|00|#|\?|#,##0|0\.00|[.,%;/@_* \\"-]|E\+0|/8|/0|\[>=1000\]|\[\$€-2\]|\[Red\]|\[h\]|General|mm|yy|"k"|\PC){0,10}"#,
        mantissa in prop_oneof![-10.0..10.0, Just(0.0), Just(1.0)],
        power in prop_oneof![-3..16, -320..308],
    ) {
        let (format, number) = (Format::of(&code), mantissa * 10_f64.powi(power));
        format.decimals(number);
        let shown = format.show(&format.apply(number, false)).unwrap_or_default();
        prop_assert!(!shown.contains("NaN") && !shown.contains("inf"), "{shown}");
    }
}
