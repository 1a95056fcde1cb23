//! Makes the zip that an office hands round: `cargo run --example windows-zip`.
//!
//! On Windows it needs only Rust. Elsewhere it needs the target `x86_64-pc-windows-gnu` and MinGW.

use std::{
    env,
    error::Error,
    fs,
    io::Write,
    path::{Path, PathBuf},
    process::Command,
};

use zip::{DateTime, ZipWriter, write::SimpleFileOptions};

const CROSS: &str = "x86_64-pc-windows-gnu";

fn main() -> Result<(), Box<dyn Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let target = env::var_os("CARGO_TARGET_DIR").map_or(root.join("target"), PathBuf::from);
    let (mut cargo, mut built) = (Command::new(env!("CARGO")), target.clone());
    cargo.current_dir(root).args(["build", "--release", "--locked", "--target-dir"]).arg(&target);
    if !cfg!(windows) {
        cargo.args(["--target", CROSS]);
        built.push(CROSS);
    }
    cargo.status()?.success().then_some(()).ok_or("the program was not built")?;

    let path = target.join(format!("memoria-{}-windows.zip", env!("CARGO_PKG_VERSION")));
    let mut zip = ZipWriter::new(fs::File::create(&path)?);
    let mut add = |name: &str, bytes: &[u8]| -> Result<(), Box<dyn Error>> {
        zip.start_file(
            format!("memoria/{name}"),
            SimpleFileOptions::default().last_modified_time(DateTime::default()),
        )?;
        Ok(zip.write_all(bytes)?)
    };
    add("memoria.exe", &fs::read(built.join("release/memoria.exe"))?)?;
    add("Inicio rápido.html", page(&fs::read_to_string(root.join("docs/inicio-rapido.md"))?, root)?.as_bytes())?;
    add("LICENSE.txt", &fs::read(root.join("LICENSE"))?)?;
    add("LICENSE-fonts.txt", &fs::read(root.join("assets/fonts/LICENSE"))?)?;
    for (language, folder) in [("es", "Formatos"), ("en", "Forms")] {
        for form in walkdir::WalkDir::new(root.join("templates").join(language)).min_depth(1).sort_by_file_name() {
            let form = form?;
            add(&format!("{folder}/{}", form.file_name().display()), &fs::read(form.path())?)?;
        }
    }
    zip.finish()?;
    println!("{}", path.display());
    Ok(())
}

/// The quick start as one file that a double-click opens, with its picture inside.
fn page(markdown: &str, root: &Path) -> Result<String, Box<dyn Error>> {
    use base64::prelude::*;
    let mut html = String::from(
        "<!doctype html><html lang=es><meta charset=utf-8><title>memoria</title><style>\
         body{font:16px/1.5 'Segoe UI',sans-serif;max-width:52em;margin:2em auto;padding:0 1em}h1,h2{color:#17365d}\
         img{max-width:100%;border:1px solid #ccd}table{border-collapse:collapse}\
         td,th{border:1px solid #ccd;padding:.3em .7em;text-align:left}</style>",
    );
    pulldown_cmark::html::push_html(
        &mut html,
        pulldown_cmark::Parser::new_ext(markdown, pulldown_cmark::Options::ENABLE_TABLES),
    );
    let picture = BASE64_STANDARD.encode(fs::read(root.join("docs/page.png"))?);
    Ok(html.replace("src=\"page.png\"", &format!("src=\"data:image/png;base64,{picture}\"")))
}
