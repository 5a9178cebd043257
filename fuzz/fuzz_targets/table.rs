//! Any bytes, as a table of shapes, give an error or a layout that a cover file can hold.
#![no_main]

use covercert::ErrorKind;
use covercert::read::table::Layout;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let region = "POLYGON((0 0, 0.01 0, 0 0.01, 0 0))";
    match Layout::read(
        ("shapes", bytes.into()),
        ("region", region.into()),
        &Default::default(),
    ) {
        Ok(layout) => match layout.to_file().and_then(|file| file.cover()) {
            Ok(cover) => assert_eq!(cover.shape_count(), layout.cover.shape_count()),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Limit, "{error}"),
        },
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
