//! The fuzzer's proved draws, and the whole audit, through the program itself.

mod timing;

use std::process::Command;

const DRAWS: u64 = 1_000;

fn covercert(arguments: &[&str], expected_exit: i32) {
    let output = Command::new(env!("CARGO_BIN_EXE_covercert"))
        .args(arguments)
        .output()
        .expect("the program runs");
    assert_eq!(output.status.code(), Some(expected_exit));
}

fn main() {
    let table = timing::Table::start();
    for model in ["m1", "e3-6-2"] {
        // Exit 0 means that every draw was proved to cover and to agree with the model's formulas.
        let fuzz = || covercert(&["fuzz", model, "--cases", &DRAWS.to_string()], 0);
        table.time(&format!("fuzz {model}, {DRAWS} draws"), fuzz);
    }
    table.time("audit", || covercert(&["audit"], 1));
}
