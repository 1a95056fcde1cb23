//! Gives memoria.exe its icon and its version.

fn main() {
    println!("cargo::rerun-if-changed=assets/memoria.ico");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "windows") {
        // The program works without them, so a machine with no resource compiler still builds it.
        if let Err(error) = winresource::WindowsResource::new().set_icon("assets/memoria.ico").compile() {
            println!("cargo::warning=memoria.exe will have no icon: {error}");
        }
    }
}
