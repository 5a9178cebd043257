//! Any text, as an expression, gives a value or an error that can be shown.
#![no_main]

use covercert::CoverFile;

const FILE: &str = r#"
parameters = { x = 1, y = "sqrt(2)" }
define = { P = [1, "y"] }
region = { kind = "disc", center = [0, 0], radius = 1 }
disc = [{ center = [0, 0], radius = "x" }]
"#;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut file = CoverFile::parse("fuzz", FILE).expect("the frame is a cover file");
    match file.set("x", text).and_then(|()| file.cover()) {
        Ok(_) => {
            let written = CoverFile::parse("written", &file.to_toml());
            written
                .and_then(|file| file.cover())
                .expect("what was read can be written and read");
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
