//! Sheets laid out by hand, each beside the plain sheet that it must equal.

use super::{
    book::{Book, Typed},
    difference, outcome,
    saving::xlsx,
};
use crate::{
    catalog::MATERIALS,
    input::{self, Datum, Field, Form, Reader, TableForm, read_grids},
    language::{Language, Texts},
    units::Quantity,
};

const FLUID: &str = "calculation|line\nflow|220|gpm\ndensity|620|kg/m3\nviscosity|0.8|cP\nnominal_size|6|in";
const ELEMENTS: &str = "elements\ndescription|quantity|length [m]\nPipe|1|11.5\nHose|2|3";

#[track_caller]
fn assert_alike(plain: &str, layouts: &[&str]) {
    let read = |text: &str| outcome(&xlsx(&Book::of(&[&text.replace("FLUID", FLUID).replace("ELEMENTS", ELEMENTS)])));
    for layout in layouts {
        assert_eq!(difference(&read(layout), &read(plain)), None, "{layout}");
    }
}

#[test]
fn a_field_is_found_however_its_row_is_arranged() {
    assert_alike(
        "FLUID\nlength|100|ft",
        &[
            "FLUID\nLongitud|ft|100",
            "FLUID\nLength [ft]|100",
            "FLUID\nLongitud (pies):|100||del isométrico",
            "FLUID\nLongitud en pies|100",
            "FLUID\nLength|L|=|100|[ft]",
            "FLUID\nLength: 100 ft",
            "FLUID\nlength|100 ft|m",
            "FLUID\n7|Length|100|ft",
            "FLUID\nTUBERÍA|Length|100|ft",
            "FLUID\nParámetro|Valor|Unidad|Nota\nlength|100|ft",
            "FLUID\nmax_velocity||m/s||length|100|ft",
            "FLUID\ndescription||||length|100|ft",
            "FLUID\nmax_velocity|N/A|m/s\nmax_gradient|-\nlength|100|ft",
            "FLUID\nCRITERIOS||||GEOMETRÍA\nmax_velocity||||length|100|ft",
            "FLUID\nlength|100|ft||Cliente:|Por definir",
            "FLUID\nlength|100|ft\n\nElaboró|Revisó|Aprobó\nA. A.|B. B.|C. C.",
            "Ingeniería S.A.|Memoria de cálculo|Rev.|0\nProyecto|Planta 2|Hoja|1|de|3\nFLUID\nlength|100|ft",
            "FLUID\n» length|» 5\nlength|» L|100|ft|» required",
        ],
    );
}

#[test]
fn a_table_is_found_however_it_is_dressed() {
    assert_alike(
        "FLUID\nlength|5|m\n\nELEMENTS",
        &[
            "FLUID\n\nELEMENTS\n\nlength|5|m",
            "FLUID\n\nELEMENTS\n\nOtros datos\nlength|5|m",
            "FLUID\n\nELEMENTS\n\n12|length|5|m",
            "FLUID\n\nELEMENTS\n\nTubería|length|5|m",
            "FLUID\nlength|5|m\nELEMENTS\nTOTAL|3|14.5",
            "FLUID\nlength|5|m\nELEMENTS\n\nLongitud total||14.5",
            "FLUID\nlength|5|m\nELEMENTS\n\nMedido en el isométrico 12, revisión B.\n\nElaboró|A. A.|Revisó|B. B.",
            "FLUID\nlength|5|m\n2. Elements|ver plano\n\ndescription|quantity|length\n|-|(m)\nPipe|1|11.5\n\n\nHose|2|3",
            "FLUID\nlength|5|m\nelements\nTramo||Medidas\ndescription|quantity|length, m\nPipe|1|11.5\nHose|2|3",
            "FLUID\nlength|5|m\nelements\nNo.|description|quantity|length [m]|k\n1|Pipe|1|11.5|-\n2|Hose|2|3|N/A\n3\n4",
            "FLUID\nlength|5|m\nelements\ndescription|quantity|length [m]\nPipe|1|11.5\ndescription|quantity|length [m]\nHose|2|3",
            "FLUID\nlength|5|m\nelements\ndescription|quantity|length [m]\nPipe|1|11.5\nSubtotal||11.5\nHose|2 pzas|300 cm\nSubtotal||300 cm",
        ],
    );
}

#[test]
fn a_row_of_data_may_begin_with_any_word() {
    for word in ["Flow", "Length", "Elements", "Description", "Total flow meter", "Proyecto", "Nota"] {
        let values = outcome(&xlsx(&Book::of(&[&format!("{FLUID}\n{ELEMENTS}\n\n{word}|4|2\nLast|1|1")]))).unwrap();
        assert_eq!(values["S1.elements[3].description"], word.into());
        assert_eq!(values["S1.elements[4].length"], 1.0.into());
    }
}

#[test]
fn a_reference_that_folds_to_a_label_is_still_a_reference() {
    let source = format!("{FLUID}\ntag|MAX\nlength|1|m");
    let values =
        outcome(&xlsx(&Book::of(&[&source, &format!("{FLUID}\nlength|1|m\nmax_velocity||MAX.velocity")]))).unwrap();
    assert_eq!(values["S2.inputs.max_velocity"], values["MAX.velocity"]);
}

#[test]
fn a_text_in_place_of_a_value_never_leaves_the_default_in_force() {
    for text in ["P-1", "CS", "S1..", "S1.w", "Longitud", "`.Longitud[#5#1]", "^.nA[]", "\"", "\".", "$ 2", "pendiente"]
    {
        let errors = outcome(&xlsx(&Book::of(&[&format!("{FLUID}\nlength|{text}\n\n{ELEMENTS}")]))).unwrap_err();
        assert!(errors.starts_with("'S1'!B6: "), "{text}: {errors}");
    }
}

#[test]
fn a_number_in_a_text_column_reads_as_its_cell_shows_it() {
    let book = Book::of(&[&format!("{FLUID}\n{ELEMENTS}")]).with((7, 0), Typed::Number(0.1 + 0.2));
    let values = outcome(&xlsx(&book.with((8, 0), Typed::Labelled(3.0, "in".into())))).unwrap();
    assert_eq!(
        [&values["S1.elements[1].description"], &values["S1.elements[2].description"]],
        [&"0.3".into(), &"3.00 in".into()]
    );
}

#[test]
fn a_total_with_a_thousands_mark_adds_up() {
    let table = "FLUID\nelements\ndescription|length [m]\nPipe|600\nHose|600\nTank|1,000.5";
    assert_alike(&table.replace(",0", "0"), &[&table.replace("Tank", "Subtotal|1,200\nTank")]);
}

#[test]
fn a_row_is_not_a_total_for_holding_the_word() {
    for row in ["Válvula de paso total|3|14.5", "Total flow meter|3|1"] {
        let values = outcome(&xlsx(&Book::of(&[&format!("{FLUID}\n{ELEMENTS}\n{row}")]))).unwrap();
        assert_eq!(values["S1.elements[3].quantity"], 3.0.into(), "{row}");
    }
}

#[test]
fn a_text_in_the_column_of_values_is_a_value_whatever_it_resembles() {
    let sheet = FLUID.replace("|line", "||line") + "\ntag||Planta|a note\nlength|1|m";
    assert!(outcome(&xlsx(&Book::of(&[&sheet]))).unwrap().contains_key("Planta.velocity"));
}

#[test]
fn one_clear_date_or_number_settles_the_others_wherever_it_stands() {
    let schedule = "calculation|schedule\nstart_date|03/05/2027\ntasks\nid|name|working_days\nA|a|1\n\nholidays\ndate";
    let read = |sheet: &str| outcome(&xlsx(&Book::of(&[sheet])));
    for (holiday, start) in [("25/12/2027", "2027-05-03"), ("12/25/2027", "2027-03-05")] {
        let plain = format!("{}\n2027-12-25", schedule.replace("03/05/2027", start));
        assert_eq!(difference(&read(&format!("{schedule}\n{holiday}")), &read(&plain)), None);
    }
    assert!(
        read(&format!("{schedule}\n25/12/2027\n12/26/2027")).unwrap_err().contains("may be 3 May 2027 or 5 Mar 2027")
    );
    assert_alike("FLUID\nlength|1.2|m\nroughness|0.05|mm", &["FLUID\nlength|1,200|m\nroughness|0,05|mm"]);
}

static TEXTS: Texts = Texts::new(
    r#"
    kind = ["Kind", "Tipo"]
    pumps = ["Pumps", "Bombas"]
    parts = ["Parts", "Partes"]
    heading = ["Heading", "Título"]
    roughness = ["Roughness", "Rugosidad"]
    text = ["Text", "Texto"]
    "#,
    &[&input::TEXTS],
);

/// Its keys collide in every way: `pumps` is a field, a choice and a column, and `parts` a table and a choice.
static FORM: Form = Form {
    key: "kind",
    texts: &TEXTS,
    words: &[],
    fields: &[(
        "kind",
        &[
            Field::new("pumps", "", Quantity::Flag),
            Field::new("roughness", "", Quantity::Roughness).named_from(&MATERIALS),
        ],
    )],
    tables: &[TableForm {
        key: "parts",
        required: true,
        columns: &[&[
            Field::choice("kind", &["pumps", "parts", "heading"]).optional(),
            Field::text("text").optional(),
            Field::text("pumps").optional(),
        ]],
    }],
};

#[test]
fn a_key_may_be_a_field_a_table_a_column_and_a_choice() {
    let sheet = "calculation|kind\npumps|yes\nparts\nkind|text|pumps\npumps|3\n\npumps|Total|2.5\nparts\n\n|remarks\n\n|Parts\nheading|Parts\n\nroughness|carbon_steel";
    let grids = read_grids(&xlsx(&Book::of(&[sheet])), &|_| true).unwrap();
    let mut reader = Reader::new(Language::English);
    let read = input::Interpreter::default().datasheet(
        &mut reader,
        &grids[0],
        &FORM,
        None,
        Some(input::Place { row: 0, column: 1 }),
    );
    assert_eq!(reader.errors, []);
    let rows: Vec<_> =
        read.tables["parts"].iter().map(|row| ["kind", "text", "pumps"].map(|key| row.text(key)).join("|")).collect();
    assert_eq!(rows, ["pumps|3|", "pumps|Total|2.5", "parts||", "|remarks|", "|Parts|", "heading|Parts|"]);
    assert!(matches!(read.fields.entries["roughness"].datum, Datum::Named(_)));
}
