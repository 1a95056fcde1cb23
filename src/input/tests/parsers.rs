//! The parsers of numbers, dates, number formats and references.

use chrono::NaiveDate;
use proptest::prelude::*;

use super::seeded;
use crate::{
    engine::PROJECT,
    input::{
        Datum, Field, Reader, Reference, RowChoice, Target,
        grid::Content,
        values::{
            date::{self, Reading},
            number::{self, Amount},
        },
    },
    language::{Language, numbers::DecimalMark},
    units::Quantity::{self, *},
};

/// The SI value of a text in a Spanish project whose currency is the Mexican peso.
fn si(key: &'static str, quantity: Quantity, text: &str) -> Result<f64, String> {
    let mut reader = Reader::new(Language::Spanish);
    reader.adopt(None, "MXN");
    match reader.datum(&PROJECT, &Field::new(key, "", quantity), &Content::Text(text.into()), "")? {
        Datum::Number(number, unit) => Ok(number * unit.scale + unit.zero(101_325.0)),
        other => Err(format!("{other:?}")),
    }
}

#[test]
fn numbers_are_read_as_they_are_typed() {
    for (text, quantity, expected) in [
        ("1e-6", Number, 1e-6),
        ("1,5E+03", Number, 1500.0),
        ("1.5×10⁻⁶ m2/s", KinematicViscosity, 1.5e-6),
        ("4,6 x 10^-5 m", Roughness, 4.6e-5),
        ("0.0004 1/°F", Expansion, 0.00072),
        ("0.0004/°F", Expansion, 0.00072),
        ("−3,5 m", Head, -3.5),
        ("– 40 °C", Temperature, 233.15),
        (",5", Number, 0.5),
        ("0,125", Number, 0.125),
        ("1234,567", Number, 1234.567),
        ("1.234.567", Number, 1_234_567.0),
        ("1\u{202f}200,000", Number, 1200.0),
        ("$1,234.50", Money, 1234.5),
        ("-$ 1.234,50", Money, -1234.5),
        ("($1,234.50)", Money, -1234.5),
        ("$ 1'200,000.50 M.N.", Money, 1_200_000.5),
        ("12 pesos", Money, 12.0),
        ("MXN 12/m", PricePerLength, 12.0),
        ("3.6 MXN/kWh", ElectricityPrice, 1e-6),
        ("$10.00/t", PricePerMass, 0.01),
        ("55%", Fraction, 0.55),
        ("3/4\"", Diameter, 0.01905),
        ("1 1/2\"", Diameter, 0.0381),
        ("1-1/2 pulg", Diameter, 0.0381),
        ("1.1/2''", Diameter, 0.0381),
        ("Ø 1½”", Diameter, 0.0381),
        ("5'-6 1/2\"", Length, 1.6891),
        ("DN 50", NominalSize, 0.0508),
        ("dn15", NominalSize, 0.0127),
        ("150 mm", NominalSize, 0.1524),
        ("50,8 mm", NominalSize, 0.0508),
        ("NPS 1 1/2", NominalSize, 0.0381),
        ("50 mm", Diameter, 0.05),
        ("14,3 años", Years, 14.3),
        ("2 piezas", Count, 2.0),
    ] {
        let value = si("x", quantity, text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert!((value / expected - 1.0).abs() < 1e-12, "{text}: {value}");
    }
}

#[test]
fn a_count_takes_only_the_noun_of_its_field() {
    assert_eq!(si("working_days", Count, "12 días hábiles"), Ok(12.0));
    assert_eq!(si("horizon", Count, "30 años"), Ok(30.0));
    assert_eq!(si("operating_hours", Hours, "8000 h/año"), Ok(2.88e7));
    assert_eq!(si("interest_rate", Fraction, "10 % anual"), Ok(0.1));
    for (key, quantity, text) in [
        ("working_days", Count, "3 semanas"),
        ("working_days", Count, "30 días calendario"),
        ("horizon", Count, "30 días"),
        ("service_life", Years, "36 meses"),
        ("operating_hours", Hours, "16 h/día"),
        ("interest_rate", Fraction, "1 % mensual"),
    ] {
        assert!(si(key, quantity, text).is_err(), "{key}: {text}");
    }
}

#[test]
fn what_is_not_one_clear_number_is_refused() {
    let texts = [
        "1,200",
        "1.200",
        "1'200,000",
        "10-20",
        "10 a 20",
        "5-",
        "--5",
        "11/2",
        "1/0",
        "1,2,3",
        "1.2.3",
        "12,34.5",
        "1 2",
        "1e",
        "1e999",
        "1e99999",
        "2x106",
        "<5",
        "10-5",
        "±5",
        "(5)",
        "5:30",
        "NaN",
        "inf",
        "$5",
        "٣",
        "2²",
        "1/2/2027",
    ];
    for text in texts {
        assert!(si("x", Number, text).is_err(), "{text}");
    }
    for text in ["5 USD", "€ 5", "US$ 5", "5 mil", "5 k$"] {
        assert!(si("x", Money, text).is_err(), "{text}");
    }
}

#[test]
fn a_lone_mark_is_settled_by_the_project_or_by_the_other_numbers() {
    let read = |stated, others: &[&str], text| {
        let mut first = Reader::new(Language::Spanish);
        first.adopt(stated, "");
        let amount = |text| number::parse(text).unwrap().amount;
        others.iter().chain([&text]).for_each(|text| _ = first.habits.number(amount(text), first.language));
        first.again().unwrap().habits.number(amount(text), first.language).ok()
    };
    assert_eq!(read(Some(DecimalMark::Comma), &[], "1,200"), Some(1.2));
    assert_eq!(read(Some(DecimalMark::Point), &[], "1,200"), Some(1200.0));
    assert_eq!(read(None, &["0,5"], "1,200"), Some(1.2));
    assert_eq!(read(None, &["3,400.5"], "1,200"), Some(1200.0));
    assert_eq!(read(None, &[], "1,200"), None);
    assert_eq!(read(None, &["0,5", "0.5"], "1,200"), None);
    assert_eq!(read(Some(DecimalMark::Comma), &["0.8"], "6.065"), None);
}

#[test]
fn dates_are_read_in_either_language() {
    let day = |month, day| NaiveDate::from_ymd_opt(2027, month, day).unwrap();
    for text in [
        "2027-04-03",
        "2027/4/3",
        "2027-04-03T00:00:00",
        "3 de abril de 2027",
        "sábado, 3 de Abril del 2027",
        "3-abr-27",
        "03/ABR./2027",
        "April 3rd, 2027",
        "3 Apr 2027 08:00",
    ] {
        assert_eq!(date::parse(text), Some(Reading::Sure(day(4, 3))), "{text}");
    }
    assert_eq!(date::parse("25/03/2027"), Some(Reading::DayFirst(day(3, 25))));
    assert_eq!(date::parse("3.25.2027"), Some(Reading::MonthFirst(day(3, 25))));
    assert_eq!(date::parse("03/04/2027"), Some(Reading::Either(day(4, 3), day(3, 4))));
    for text in [
        "27/03/05",
        "31 de abril de 2027",
        "abril 2027",
        "abril 27",
        "46480",
        "3 o 4 de abril de 2027",
        "1899-12-31",
        "antes del 3 abr 2027",
    ] {
        assert_eq!(date::parse(text), None, "{text}");
    }
}

#[test]
fn a_reference_is_cut_at_each_point_that_could_end_its_tag() {
    let reference = Reference::of("P.1.tasks[T.2 [a]].finish").unwrap();
    let cell = Target::Cell { table: "tasks", row: RowChoice::Name("T.2 [a]"), column: "finish" };
    assert!(reference.readings().any(|(tag, target)| tag == "P.1" && target == cell));
    for (text, row) in [("3", RowChoice::Either(3, "3")), ("#3", RowChoice::Position(3)), ("“3”", RowChoice::Name("3"))]
    {
        let reference = Reference::of(&format!("S.t[{text}].c")).unwrap();
        assert!(
            reference.readings().any(|(_, target)| target == Target::Cell { table: "t", row, column: "c" }),
            "{text}"
        );
    }
    assert!(["1.5", ".flow", "L-1.", "L-1.t[1]"].iter().all(|text| Reference::of(text).is_none()));
}

#[test]
fn a_value_that_also_spells_a_unit_is_a_value() {
    let reader = Reader::new(Language::English);
    let is_unit = |quantity, text| reader.is_unit(&Field::new("x", "", quantity), text);
    assert!(!is_unit(Money, "$ 2") && !is_unit(Money, "$1") && !is_unit(Length, "S1.w") && !is_unit(Number, "L1.k"));
    assert!(!is_unit(Velocity, "1 m/s") && !is_unit(Gradient, "1 psi/100 ft"));
    assert!(is_unit(Expansion, "1/K") && is_unit(Viscosity, "Pa.s") && is_unit(PricePerMass, "$/1000 lb"));
}

const NUMBER_LIKE: &str =
    r#"([0-9]{1,4}|000|[.,'/ eE()+$%"-]|−|\u{a0}|½|⁻|⁶|×10|x10\^|USD|S/|DN|Ø|m|in|°F|1/|kg/cm2g|años|\PC){0,9}"#;

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn any_text_is_a_finite_value_or_an_error(text in NUMBER_LIKE, quantity in proptest::sample::select(Quantity::ALL)) {
        if let Ok(value) = si("x", quantity, &text) {
            prop_assert!(!value.is_nan());
        }
        if let Some(figure) = number::parse(&text) {
            prop_assert!(figure.amount.as_decimal().is_finite());
        }
    }

    #[test]
    fn a_number_with_its_unit_is_never_taken_for_a_unit(
        number in "[0-4]|10{0,3}|[0-2][.,][0-2]|1/2",
        space in " ?",
        quantity in proptest::sample::select(Quantity::ALL),
        system in 0..3_usize,
    ) {
        let text = format!("{number}{space}{}", quantity.unit(crate::units::UnitSystem::ALL[system]).text);
        prop_assert!(!Reader::new(Language::English).is_unit(&Field::new("x", "", quantity), &text), "{text}");
    }

    #[test]
    fn a_printed_number_is_read_back(mantissa in -1e3..1e3_f64, power in -12..12, comma: bool) {
        let (value, mark) = (mantissa * 10_f64.powi(power), if comma { DecimalMark::Comma } else { DecimalMark::Point });
        for text in [mark.significant(value, 12), format!("{value:e}"), value.to_string()] {
            let figure = number::parse(&format!("{text} m")).unwrap();
            prop_assert!((figure.amount.as_decimal() - value).abs() <= 1e-11 * value.abs() && figure.unit == "m", "{text}");
            if let Amount::Either { decimal, thousands, .. } = figure.amount {
                prop_assert!((1000.0 * decimal / thousands - 1.0).abs() < 1e-12);
            }
        }
    }

    #[test]
    fn any_text_is_a_date_that_excel_holds_or_none(text in r"([0-9]{1,2}|20[0-9]{2}|99999999999|[-/.:T ]|de |abr|May|º|İ|\PC){0,9}") {
        if let Some(Reading::Sure(date) | Reading::DayFirst(date) | Reading::MonthFirst(date) | Reading::Either(date, _)) = date::parse(&text) {
            prop_assert!((1900..9000).contains(&chrono::Datelike::year(&date)));
            prop_assert_eq!(date::parse(&date.to_string()), Some(Reading::Sure(date)));
        }
    }

    #[test]
    fn any_text_is_cut_into_parts_of_itself(text in r##"(L-1|flow|ñ|[0-9]{1,20}|[.\[\]#"“» ']|\]\.|\PC){0,12}"##) {
        for (tag, target) in Reference::of(&text).iter().flat_map(Reference::readings) {
            let (Target::Value(last) | Target::Cell { column: last, .. }) = target;
            prop_assert!(!tag.is_empty() && text.trim().starts_with(tag) && text.trim().ends_with(last));
        }
    }

    #[test]
    fn any_reference_gives_a_result_or_an_error_at_its_cell(
        text in r#"(S1|s1|'S1'|S|\PC)\.(elements|length|Longitud|\PC{0,3})(\[([0-9]{1,20}|#[0-9]|Pipe|["“»\[\]]|\PC){0,2}\])?(\.(length|quantity|\PC{0,2}))?"#,
    ) {
        let line = "calculation|line\nflow|1|gpm\ndensity|1|g/cm3\nviscosity|1|cP\nlength|3|m\nnominal_size|1|in\n\nelements\ndescription|length [m]\nPipe|2";
        let mut book = super::book::Book::of(&[line, line]);
        book.pages[1].cells.insert((4, 1), text.as_str().into());
        match super::outcome(&super::saving::FORMATS[4].1(&book)) {
            Ok(values) => prop_assert!(values["S2.inputs.length"] != 0.0.into() || crate::units::Unit::parse(&text, Length).is_ok()),
            Err(errors) => prop_assert!(errors.starts_with("'S2'!B5: "), "{errors}"),
        }
    }
}

proptest::proptest! {
    /// `PROPTEST_CASES` makes this a fuzzer.
    #[test]
    fn any_text_is_a_formula_in_symbols_or_an_error(
        text in r"(a|é|L-1\.v|'x y'\.q|t\[1\]\.c|[0-9]{1,4}|[.,;eE]|[-+*/^<>=≤−·²() ]|[()]| bar| °C| kJ/\(kg K\)|max\(|si\(|pi|%|\[|'|\PC){0,30}",
    ) {
        match crate::input::formulas::parse_written(&text) {
            Ok(term) => assert!(term.parts().count() <= 600 && !term.text(&|_| String::new()).is_empty()),
            Err(rest) => assert!(text.contains(rest)),
        }
    }

    #[test]
    fn any_text_is_an_excel_formula_or_is_named(
        text in r#"(A1|\$B\$2|A:A|1:1|XFD1048576|S!|'S'!|[0-9]{1,3}|E\+|[-+*/^&<>=%:,;() {}"\#@]|[()]|SUM\(|IF\(|OFFSET\(|FORECAST\(|INDEX\(|\#REF!|\PC){0,25}"#,
    ) {
        let grids = [crate::input::Grid { name: "S".into(), ..Default::default() }];
        if let Ok(term) = crate::input::formulas::Parser::new(&grids).parse(0, &text) {
            assert!(term.parts().count() <= 8000);
        }
    }
}
