//! Whatever the checker accepts, the prover must not refute.
#![no_main]

use std::time::Duration;

use covercert::CoverFile;
use covercert::check::check;
use covercert::prove::{Options, Verdict, decide};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(statement) = check(bytes) else { return };
    let json: serde_json::Value = serde_json::from_slice(bytes).unwrap_or_default();
    let (Some(text), Some(settings)) = (json["cover"].as_str(), json["set"].as_object()) else {
        return;
    };
    let mut options = Options::default().with_timeout(Duration::from_millis(200));
    options.k = statement.k;
    for (scale, contrary) in [
        (statement.covered_at, Verdict::Gap),
        (statement.gap_at, Verdict::Covered),
    ] {
        let Some(scale) = scale else { continue };
        let grown = CoverFile::parse("grown", &format!("grow = \"{scale}\"\n{text}"));
        let decision = grown.and_then(|mut file| {
            for (name, value) in settings {
                file.set(name, value.as_str().unwrap_or_default())?;
            }
            decide(&file.cover()?, &options)
        });
        assert!(!decision.is_ok_and(|decision| decision.verdict == contrary));
    }
});
