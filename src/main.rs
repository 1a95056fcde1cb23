fn main() -> std::process::ExitCode {
    memoria::run()
}
