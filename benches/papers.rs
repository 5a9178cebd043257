//! The fuzzer's proved draws a second, and the whole audit, through the program itself.

use std::process::Command;
use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};

const DRAWS: u64 = 1_000;

fn covercert(arguments: &[&str], expected_exit: i32) {
    let output = Command::new(env!("CARGO_BIN_EXE_covercert"))
        .args(arguments)
        .output()
        .expect("the program runs");
    assert_eq!(output.status.code(), Some(expected_exit));
}

/// Exit 0 means that every draw was proved to cover and to agree with the model's formulas.
fn fuzz(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("fuzz");
    group
        .sampling_mode(SamplingMode::Flat)
        .throughput(Throughput::Elements(DRAWS));
    for model in ["m1", "e3-6-2"] {
        group.bench_function(model, |bencher| {
            bencher.iter(|| covercert(&["fuzz", model, "--cases", &DRAWS.to_string()], 0))
        });
    }
}

fn audit(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("audit");
    group.sampling_mode(SamplingMode::Flat);
    group.bench_function("all", |bencher| bencher.iter(|| covercert(&["audit"], 1)));
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(1));
    targets = fuzz, audit
}
criterion_main!(benches);
