//! The report, the memoir and the forms.

use std::{fs, path::Path};

use calamine::Data;
use ironcalc::base::cell::CellValue;
use tempfile::{TempDir, tempdir};

use crate::{
    common::*,
    layout::{LONG, cells_of, well_set, write_cells},
    pdf::Pdf,
};

#[test]
fn every_text_has_both_languages_with_the_same_placeholders() {
    let mut paths = vec![Path::new(ROOT).join("src")];
    while let Some(path) = paths.pop() {
        paths.extend(fs::read_dir(&path).into_iter().flatten().map(|entry| entry.unwrap().path()));
        let is_vocabulary =
            ["words.toml", "lexicon.toml", "corrections.toml"].iter().any(|end| path.to_str().unwrap().ends_with(end));
        if path.extension().is_some_and(|extension| extension == "toml")
            && (!is_vocabulary || path.ends_with("input/words.toml"))
        {
            for (key, texts) in fs::read_to_string(&path).unwrap().parse::<toml::Table>().unwrap() {
                let names = |language: usize| {
                    let text = texts[language].as_str().unwrap();
                    text.split('{')
                        .skip(1)
                        .filter_map(|rest| rest.split('}').next())
                        .collect::<std::collections::BTreeSet<_>>()
                };
                assert_eq!(names(0), names(1), "{key} in {}", path.display());
            }
        }
    }
}

/// A line that fails its velocity check, with two elements.
fn failing_line() -> String {
    format!(
        "{BUTADIENE}inside_diameter|2|in\nmax_velocity|3|m/s\nelements\ndescription|length [m]|k\nRun|12\nValve||0.9"
    )
}

fn report(sheets: &[&str], options: &[&str]) -> (TempDir, Pdf) {
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), sheets);
    let pdf = well_set(&folder, "in.xlsx", options);
    (folder, pdf)
}

#[test]
fn a_failed_check_is_on_the_cover_in_the_summary_and_in_the_closing_table() {
    let (_, pdf) = report(&[&failing_line(), &failing_line()], &[]);
    assert!(pdf.pages[0].text().contains("THE DESIGN FAILS 2 OF 2 CHECKS"));
    assert!(pdf.pages[1..3].iter().any(|page| page.text().contains("Checks to resolve")));
    let text = pdf.text();
    let closing = &text[text.rfind("Compliance with the requirements").unwrap()..];
    assert!(["S1", "Velocity", "≤ 3 m/s", "FAIL"].iter().all(|part| closing.contains(part)), "{closing}");
}

#[test]
fn the_spanish_report_is_an_informe_and_the_memoir_a_memoria() {
    let (folder, pdf) = report(&[&failing_line()], &["--lang", "es"]);
    assert!(pdf.pages[0].text().contains("INFORME DE DISEÑO"));
    assert_eq!(cells_of(&folder.path().join("out/memoir.xlsx"))[0].1[0][0], "Memoria de cálculo");
}

#[test]
fn a_table_is_preceded_by_a_worked_row_with_numbered_equations() {
    let (folder, pdf) = report(&[&failing_line()], &[]);
    let text = pdf.text();
    let worked = &text[text.find("taking “Run”").unwrap()..text.find("For “Valve”").unwrap()];
    assert!(worked.contains("12 m") && worked.contains("50.8 mm") && worked.contains("(3."), "{worked}");
    let memoir = cells_of(&folder.path().join("out/memoir.xlsx"));
    let mut rows = memoir[1].1.iter().skip_while(|row| row[0] != "Column");
    assert!(rows.any(|row| row[4] == "Re" && row[5] == "(ρ · v · D) / μ"));
}

#[test]
fn each_line_of_the_contents_leads_to_the_page_that_it_names() {
    let pdf = well_set(&tempdir().unwrap(), &sample("subsea-pipeline"), &[]);
    let contents = &pdf.pages[1];
    assert!(contents.links.len() > 15);
    for &(top, target) in &contents.links {
        let mut line = contents.texts.iter().skip_while(|text| text.y < top).filter(|text| text.y > top);
        let number = &line.next().unwrap().text;
        assert_eq!(line.find(|text| text.x > 520.0).unwrap().text, (target + 1).to_string());
        assert!(pdf.pages[target].texts.iter().any(|text| text.bold && text.text.starts_with(number)), "{number}");
    }
    let outline = pdf.file.get_toc().unwrap().toc;
    assert!((1..=3).all(|level| outline.iter().any(|bookmark| bookmark.level == level)));
}

#[test]
fn the_report_carries_its_input_and_its_results() {
    let (folder, pdf) = report(&[&failing_line()], &[]);
    let streams = pdf.file.objects.values().filter_map(|object| object.as_stream().ok());
    let carried: Vec<_> = streams
        .filter(|stream| stream.dict.has_type(b"EmbeddedFile"))
        .map(|stream| stream.get_plain_content().unwrap())
        .collect();
    assert_eq!(carried, ["in.xlsx", "out/results.json"].map(|name| fs::read(folder.path().join(name)).unwrap()));
}

#[test]
fn a_character_that_the_font_lacks_is_named_in_a_warning() {
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), &[&format!("{BUTADIENE}inside_diameter|4|in\ndescription|Línea 水 ⌀4")]);
    let output = memoria(folder.path(), &["build", "in.xlsx", "--out", "out"]);
    let messages = String::from_utf8(output.stderr).unwrap();
    assert!(
        output.status.success() && messages.contains("水 (U+6C34)") && messages.matches("U+").count() == 1,
        "{messages}"
    );
    assert!(Pdf::open(&folder.path().join("out/report.pdf")).text().contains("Línea ? Ø4"));
}

#[test]
fn a_logo_is_on_every_page_whether_png_or_jpeg() {
    for name in ["logo.png", "logo.jpg"] {
        let folder = tempdir().unwrap();
        image::RgbImage::from_fn(300, 80, |x, y| [x as u8, y as u8, 90].into()).save(folder.path().join(name)).unwrap();
        write_workbook(folder.path(), &[&failing_line()]);
        let mut sheets = cells_of(&folder.path().join("in.xlsx"));
        sheets[0].1.push(["logo", name].map(|text| Data::String(text.into())).into());
        write_cells(folder.path(), &sheets);
        assert!(well_set(&folder, "in.xlsx", &[]).pages.iter().all(|page| page.pictures == 1));
    }
}

#[test]
fn the_memoirs_gantt_chart_follows_a_new_start_date() {
    let schedule =
        "calculation|schedule\nstart_date|2027-01-04\ntasks\nid|name|working_days|predecessors\nA|Dig|10\nB|Lay|5|A";
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), &[schedule]);
    let results = build(&folder, "in.xlsx", &[]);
    let mut model = memoir(&folder);
    let monday_a_week_later = 46_398.0;
    type_over(&mut model, &results["S1"]["inputs"]["start_date"], monday_a_week_later);
    model.evaluate();
    assert_eq!(model.get_cell_value_by_ref("S1 Gantt chart!I4").unwrap(), CellValue::Number(monday_a_week_later));
}

#[test]
fn a_long_table_has_a_sheet_of_its_own_with_its_header_frozen() {
    let rows = "Run|12\n".repeat(40);
    let folder = tempdir().unwrap();
    write_workbook(
        folder.path(),
        &[&format!("{BUTADIENE}inside_diameter|4|in\nelements\ndescription|length [m]\n{rows}")],
    );
    let results = build(&folder, "in.xlsx", &[]);
    let mut model = memoir(&folder);
    assert_shows(&mut model, &results, &results);
    let sheet = model.workbook.worksheets.iter().find(|sheet| sheet.name == "S1 Elements").unwrap();
    assert_eq!((sheet.frozen_rows, sheet.frozen_columns), (3, 2));
}

#[test]
fn a_narrative_is_titled_by_its_description_and_turns_the_page_for_a_wide_picture() {
    let folder = tempdir().unwrap();
    image::RgbImage::new(1600, 900).save(folder.path().join("plan.png")).unwrap();
    let content = format!("heading|Scope\nparagraph|{LONG}\npicture|Site plan|plan.png\nrow|Wind||12\nrow|Snow||none");
    let notes = format!("calculation|notes\ndescription|Site survey\ncontent\ntype|text|file|column_2\n{content}");
    write_workbook(folder.path(), &[&notes, &failing_line()]);
    let pdf = well_set(&folder, "in.xlsx", &[]);
    assert!(["3. Site survey", "3.1 Scope", "Snow none"].iter().all(|part| pdf.text().contains(part)));
    let turned: Vec<_> = pdf.pages.iter().filter(|page| page.size.0 > page.size.1).collect();
    assert!(turned.len() == 1 && turned[0].pictures == 1 && turned[0].text().contains("Site plan"));
    assert!(cells_of(&folder.path().join("out/memoir.xlsx"))[1].1.iter().any(|row| row[0] == LONG));
}

#[test]
fn a_thinned_table_says_so() {
    let fluid = "calculation|fluid\napi_gravity|20\nwatson_k|11.5";
    let line = "calculation|pipeline\nfluid|S1\nflow|130|m3/h\ninlet_temperature|90|°C\nambient_temperature|20|°C\n\
        length|10|km\nsegments|300\noutside_diameter|273|mm\nwall_thickness|6.35|mm\noverall_u|2.8|W/(m2 K)";
    assert!(report(&[fluid, line], &[]).1.text().contains("of its 300 rows are printed"));
}

#[test]
fn the_diagram_of_a_large_network_goes_on_over_pages_and_loses_no_node() {
    let pipes: String = (1..=120).map(|node| format!("N{}|N{node}|10|100\n", (node - 1) / 2)).collect();
    let network = format!(
        "calculation|gas_network\nsupply_node|N0\nsupply_pressure|2|barg\nrelative_density|1.16\n\
        pipes\nfrom|to|length [m]|inside_diameter [mm]\n{pipes}\nloads\nnode|flow [m3/h]\nN120|50"
    );
    let (_, pdf) = report(&[&network], &[]);
    let texts = pdf.pages.iter().skip(2).flat_map(|page| &page.texts);
    let diagram: Vec<_> =
        texts.skip_while(|text| !text.text.starts_with("Figure 3.1")).map(|text| &*text.text).collect();
    assert!(diagram.iter().any(|text| text.starts_with("Figure 3.1") && text.ends_with("(continued)")));
    assert!((0..=120).all(|node| diagram.contains(&&*format!("N{node}"))));
}

#[test]
fn a_revision_lists_its_changes_and_marks_only_the_values_that_changed() {
    let (old, _) = report(&[&failing_line()], &[]);
    let since = old.path().join("out");
    let (folder, pdf) =
        report(&[&failing_line().replace("flow|220", "flow|200")], &["--since", since.to_str().unwrap()]);
    let text = pdf.text();
    assert!(text.contains("2. Changes in this revision") && text.contains("▲ 45.42") && !text.contains("▲ 50.8"));
    assert_eq!(cells_of(&folder.path().join("out/memoir.xlsx"))[1].0, "Changes");
}

#[test]
fn a_project_with_decimal_commas_has_them_in_the_programs_own_words_too() {
    let folder = tempdir().unwrap();
    let text = well_set(&folder, &sample("lpg-station"), &[]).text();
    assert!(["0,385·S·E", "2,5 veces", "310.15(B)(16)"].iter().all(|words| text.contains(words)), "{text}");
    assert!(!text.contains("man..") && !text.contains("abs.."));
}

#[test]
fn the_report_leaves_out_a_default_that_plays_no_part_and_results_json_keeps_it() {
    let (folder, pdf) = report(&[&failing_line()], &[]);
    assert!(pdf.text().contains("Roughness") && !pdf.text().contains("Compressibility"));
    assert!(fs::read_to_string(folder.path().join("out/results.json")).unwrap().contains("\"compressibility\""));
}

/// With three offers the table is turned; with ten it is split.
#[test]
fn a_table_too_wide_for_any_page_loses_no_column() {
    for offers in [3, 10] {
        let criteria: String = (1..=30).map(|at| format!("Aspect{at}x|1|higher\n")).collect();
        let values =
            (1..=offers).flat_map(|offer| (1..=30).map(move |at| format!("Offer {offer}|Aspect{at}x|{offer}\n")));
        let sheet = format!(
            "calculation|decision_matrix\ncriteria\nname|weight|better\n{criteria}\noffers\noption|criterion|value\n{}",
            values.collect::<String>()
        );
        let text = report(&[&sheet], &[]).1.text();
        let matrix = &text[text.rfind("Weights and best values").unwrap()..];
        let matrix = &matrix[matrix.find("Matrix of weighted scores").unwrap()..];
        assert!((1..=30).all(|at| matrix.contains(&format!("Aspect{at}x"))), "{matrix}");
    }
}
