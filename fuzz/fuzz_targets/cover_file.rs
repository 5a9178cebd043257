//! Any text, as a cover file, gives a verdict or an error, and survives being written out.
#![no_main]

use std::time::Duration;

use covercert::CoverFile;
use covercert::prove::{Options, decide};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let read = CoverFile::parse("fuzz", text).and_then(|file| Ok((file.cover()?, file)));
    match read {
        Ok((cover, file)) => {
            let again = CoverFile::parse("written", &file.to_toml()).and_then(|file| file.cover());
            assert_eq!(
                again.expect("it reads back").shape_count(),
                cover.shape_count()
            );
            let _ = decide(
                &cover,
                &Options::default().with_timeout(Duration::from_millis(200)),
            );
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
