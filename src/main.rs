fn main() -> std::process::ExitCode {
    antlane::run_command()
}
