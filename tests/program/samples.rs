//! The samples.

use tempfile::tempdir;

use crate::common::*;

#[test]
fn each_sample_recalculates_in_every_language_and_system() {
    for name in ["acid-pump", "lpg-station"] {
        for (language, units) in [("es", "metric"), ("en", "us"), ("es", "si")] {
            let folder = tempdir().unwrap();
            let results = build(&folder, &sample(name), &["--lang", language, "--units", units]);
            assert_shows(&mut memoir(&folder), &results, &results);
        }
    }
}
