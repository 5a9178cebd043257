//! Proofs of whole families, with their formulas.

use std::time::Duration;

use covercert::CoverFile;
use covercert::claim::Status;
use covercert::families::{Options, Verdict, prove};
use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};

/// One model of each construction that has at most two parameters, and M3.
const MODELS: [&str; 13] = [
    "m1", "m2", "m3", "m1-s", "m2-s", "a-2", "b-2", "b-3", "c3-6-2", "c3-7-3", "e3-6-2", "e3-7-3",
    "e3-9-3",
];

fn families(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("prove");
    group.sampling_mode(SamplingMode::Flat);
    for name in MODELS {
        let file = CoverFile::model(name).expect("it is built in");
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                let report = prove(&file, &Options::default()).expect("the model is well formed");
                assert_eq!(report.verdict, Verdict::Proved);
                assert_eq!(
                    (&*report.claims[0].name, report.claims[0].status),
                    ("density", Status::Holds)
                );
            })
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(1));
    targets = families
}
criterion_main!(benches);
