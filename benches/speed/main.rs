//! Times whole builds, in turn with LibreOffice merely converting each memoir to PDF, and prints Markdown tables.
//!
//! `cargo bench` runs all of it; `cargo bench -- samples`, `growth` or `batch` runs a part.

mod projects;

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::Instant,
};

use wait4::Wait4;

use projects::{FAMILIES, ROOT};

const SCALES: [usize; 3] = [1, 10, 100];

/// What a process cost.
#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    megabytes: f64,
}

fn measure(command: &mut Command) -> Option<Cost> {
    let start = Instant::now();
    let used = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().ok()?.wait4().ok()?;
    assert!(used.status.success(), "{command:?} failed");
    Some(Cost { seconds: start.elapsed().as_secs_f64(), megabytes: used.rusage.maxrss as f64 / 1e6 })
}

fn median(mut costs: Vec<Cost>) -> Option<Cost> {
    costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    costs.get(costs.len() / 2).copied()
}

fn build(input: &Path, out: &Path) -> Cost {
    let _ = fs::remove_dir_all(out);
    measure(Command::new(env!("CARGO_BIN_EXE_memoria")).arg("build").arg(input).arg("--out").arg(out)).unwrap()
}

/// None without LibreOffice.
fn convert(memoir: &Path, folder: &Path) -> Option<Cost> {
    // A profile of its own keeps the job from being handed to a LibreOffice that is already open.
    let profile = folder.join("profile").display().to_string().replace('\\', "/");
    let mut command = Command::new("soffice");
    command.arg(format!("-env:UserInstallation=file:///{}", profile.trim_start_matches('/')));
    measure(command.args(["--headless", "--convert-to", "pdf", "--outdir"]).arg(folder).arg(memoir))
}

/// The medians of builds and of conversions, taken in turn.
fn compare(input: &Path, folder: &Path, builds: usize, conversions: usize) -> (Cost, Option<Cost>) {
    let (out, mut ours, mut theirs) = (folder.join("out"), Vec::new(), Vec::new());
    for round in 0..builds {
        ours.push(build(input, &out));
        theirs.extend((round < conversions).then(|| convert(&out.join("memoir.xlsx"), folder)).flatten());
    }
    (median(ours).unwrap(), median(theirs))
}

fn baseline(ours: Cost, theirs: Option<Cost>) -> String {
    theirs.map_or("– | –".into(), |theirs| format!("{:.1} | {:.0}", theirs.seconds, theirs.seconds / ours.seconds))
}

fn sample_files() -> Vec<PathBuf> {
    let mut files: Vec<_> =
        fs::read_dir(Path::new(ROOT).join("samples")).unwrap().map(|file| file.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "xlsx"));
    files.sort();
    files
}

fn samples(folder: &Path) {
    println!("| Sample | Build, s | Memory, MB | LibreOffice, s | Times faster |\n|---|--:|--:|--:|--:|");
    let mut ratios = Vec::new();
    for file in sample_files() {
        let (ours, theirs) = compare(&file, folder, 5, 5);
        let name = file.file_stem().unwrap().display();
        println!("| {name} | {:.3} | {:.0} | {} |", ours.seconds, ours.megabytes, baseline(ours, theirs));
        ratios.extend(theirs.map(|theirs| (theirs.seconds / ours.seconds).ln()));
    }
    if !ratios.is_empty() {
        println!("| Geometric mean | | | | {:.0} |", (ratios.iter().sum::<f64>() / ratios.len() as f64).exp());
    }
}

fn growth(folder: &Path) {
    // A child starts with its parent's peak memory, so another process writes the large workbooks.
    assert!(Command::new(env::current_exe().unwrap()).arg("--write").arg(folder).status().unwrap().success());
    println!("| Project | Build, s | Memory, MB | Time grew | Memory grew | LibreOffice, s | Times faster |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for (position, family) in FAMILIES.iter().enumerate() {
        let mut smaller: Option<Cost> = None;
        for scale in SCALES {
            // LibreOffice takes many minutes over the largest.
            let (ours, theirs) = compare(&workbook(folder, position, scale), folder, 5, usize::from(scale < 100));
            let grew = smaller.replace(ours).map_or(" | ".into(), |smaller| {
                format!("×{:.1} | ×{:.1}", ours.seconds / smaller.seconds, ours.megabytes / smaller.megabytes)
            });
            let (size, against) = (family.usual * scale, baseline(ours, theirs));
            println!("| {size} {} | {:.3} | {:.0} | {grew} | {against} |", family.counts, ours.seconds, ours.megabytes);
        }
    }
}

fn workbook(folder: &Path, family: usize, scale: usize) -> PathBuf {
    folder.join(format!("{family}-{scale}.xlsx"))
}

fn batch(folder: &Path) {
    println!("| Samples in one folder | Build, s | Memory, MB |\n|---|--:|--:|");
    let office = folder.join("office");
    fs::create_dir(&office).unwrap();
    for count in [20, 200] {
        for (number, file) in (0..count).zip(sample_files().iter().cycle()) {
            fs::copy(file, office.join(format!("{number}.xlsx"))).unwrap();
        }
        let cost = build(&office, &folder.join("out"));
        println!("| {count} | {:.1} | {:.0} |", cost.seconds, cost.megabytes);
    }
}

fn main() {
    let arguments: Vec<String> = env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let [flag, folder] = &arguments[..]
        && flag == "--write"
    {
        for (position, family) in FAMILIES.iter().enumerate() {
            for scale in SCALES {
                (family.make)(family.usual * scale).save(workbook(Path::new(folder), position, scale)).unwrap();
            }
        }
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    // The first start of LibreOffice builds its profile, which no user waits for twice.
    if compare(&sample_files()[0], folder.path(), 1, 1).1.is_none() {
        eprintln!("`soffice` is not on the PATH, so there is no baseline.");
    }
    for (name, part) in [("samples", samples as fn(&Path)), ("growth", growth), ("batch", batch)] {
        if arguments.is_empty() || arguments.iter().any(|argument| argument == name) {
            part(folder.path());
            println!();
        }
    }
}
