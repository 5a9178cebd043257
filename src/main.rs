//! The `covercert` program.

fn main() -> std::process::ExitCode {
    covercert::cli::run()
}
