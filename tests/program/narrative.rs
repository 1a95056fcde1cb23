//! Notes, and the pictures that they name.

use std::fs;

use tempfile::tempdir;

use crate::common::*;

fn with_picture(path: &str) -> String {
    format!(
        "calculation|notes\ncontent\ntype|text|file|column_2\nheading|Drawings\n|Words alone\ntable|Data\nrow|Name||Size\nrow|Tank||50\npicture|Plan|{path}"
    )
}

#[test]
fn pictures_are_kept_in_the_dossier_and_a_wide_one_gets_a_landscape_page() {
    for (name, size, is_wide) in [("plan.png", (2400, 1000), true), ("detail.jpg", (300, 400), false)] {
        let folder = tempdir().unwrap();
        let picture = folder.path().join("drawings").join(name);
        fs::create_dir(folder.path().join("drawings")).unwrap();
        image::RgbImage::from_fn(size.0, size.1, |x, y| image::Rgb([x as u8, y as u8, 90])).save(&picture).unwrap();
        write_workbook(folder.path(), &[&with_picture(&format!("drawings\\{name}"))]);
        build(&folder, "in.xlsx", &[]);
        assert_eq!(fs::read(folder.path().join("out/input/drawings").join(name)).unwrap(), fs::read(&picture).unwrap());
        let report = lopdf::Document::load(folder.path().join("out/report.pdf")).unwrap();
        let is_landscape = |page| {
            let sides = report.get_dictionary(page).unwrap().get(b"MediaBox").unwrap().as_array().unwrap();
            sides[2].as_float().unwrap() > sides[3].as_float().unwrap()
        };
        assert_eq!(report.page_iter().any(is_landscape), is_wide);
    }
}

#[test]
fn a_missing_cut_or_outside_picture_is_an_error_at_its_cell() {
    let folder = tempdir().unwrap();
    let project = folder.path().join("project");
    fs::create_dir(&project).unwrap();
    for name in ["whole.png", "whole.jpg"] {
        image::RgbImage::from_fn(200, 200, |x, y| image::Rgb([(x * y) as u8, y as u8, 0]))
            .save(folder.path().join(name))
            .unwrap();
        let bytes = fs::read(folder.path().join(name)).unwrap();
        fs::write(project.join(name.replace("whole", "cut")), &bytes[..bytes.len() / 2]).unwrap();
    }
    let absolute = folder.path().join("whole.png");
    for (path, message) in [
        ("none.png", "is not in the workbook's folder"),
        ("cut.png", "not a whole PNG or JPEG"),
        ("cut.jpg", "not a whole PNG or JPEG"),
        ("../whole.png", "outside the workbook's folder"),
        (absolute.to_str().unwrap(), "outside the workbook's folder"),
    ] {
        write_workbook(&project, &[&with_picture(path)]);
        let errors = String::from_utf8(memoria(&project, &["check", "in.xlsx"]).stderr).unwrap();
        assert!(errors.contains("'S1'!C9") && errors.contains(message), "{path}: {errors}");
    }
}
