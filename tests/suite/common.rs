//! Running the program, and finding the stored inputs.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use covercert::CoverFile;
use covercert::prove::Options;
use serde_json::Value;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub fn covercert(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_covercert"));
    command.args(arguments);
    command
}

pub trait Finish {
    /// Runs to the end, with `input` on standard input.
    fn fed(&mut self, input: impl AsRef<[u8]>) -> Output;

    /// Runs to the end, and requires this exit code.
    #[track_caller]
    fn exits_with(&mut self, code: i32) -> Output;
}

impl Finish for Command {
    fn fed(&mut self, input: impl AsRef<[u8]>) -> Output {
        self.stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = self.spawn().unwrap();
        let (mut pipe, input) = (child.stdin.take().unwrap(), input.as_ref());
        std::thread::scope(|scope| {
            // The write may fail: a program that refuses its arguments reads nothing.
            scope.spawn(move || pipe.write_all(input));
            child.wait_with_output().unwrap()
        })
    }

    fn exits_with(&mut self, code: i32) -> Output {
        let output = self.output().unwrap();
        assert_eq!(output.status.code(), Some(code), "{self:?}: {output:?}");
        output
    }
}

#[track_caller]
pub fn printed_json(output: &Output) -> Value {
    match serde_json::from_slice(&output.stdout) {
        Ok(report) => report,
        Err(error) => panic!("{error}: {output:?}"),
    }
}

/// The report of a command that must succeed.
#[track_caller]
pub fn json(arguments: &[&str]) -> Value {
    printed_json(&covercert(arguments).arg("--json").exits_with(0))
}

/// A number of a report, which gives decimals as strings.
pub fn number(value: &Value) -> f64 {
    value
        .as_f64()
        .unwrap_or_else(|| value.as_str().unwrap().parse().unwrap())
}

pub fn case_path(name: &str) -> String {
    format!("{ROOT}/tests/data/cases/{name}.toml")
}

pub fn certificate_path(name: &str) -> String {
    format!("{ROOT}/tests/data/certificates/{name}.json")
}

/// The entries of `covercert models`.
pub fn models() -> Vec<Value> {
    json(&["models"])["models"].as_array().unwrap().clone()
}

pub fn model_text(name: &str) -> String {
    CoverFile::model(name).unwrap().to_toml()
}

pub fn k_fold(k: usize) -> Options {
    let mut options = Options::default();
    options.k = k;
    options
}
