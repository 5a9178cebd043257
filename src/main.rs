//! The `covercert` program.

/// Rust's usual exit code for a panic.
const PANICKED: i32 = 101;

fn main() -> std::process::ExitCode {
    // A release build does not unwind, and would otherwise end by a signal.
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(panic);
        std::process::exit(PANICKED)
    }));
    covercert::cli::run()
}
