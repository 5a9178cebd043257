//! Any bytes, as a region, give an error or a region that is cut into parts rightly.
#![no_main]

use std::time::Duration;

use covercert::ErrorKind;
use covercert::prove::{Options, decide};
use covercert::read::table::Layout;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let shapes = "x,y,r\n0,0,3\n4,4,3\n";
    let options = Options::default().with_timeout(Duration::from_millis(200));
    let layout = Layout::read(
        ("shapes", shapes.into()),
        ("region", bytes.into()),
        &Default::default(),
    );
    if let Err(error) = layout.and_then(|layout| decide(&layout.cover, &options)) {
        assert_ne!(error.kind(), ErrorKind::Contradiction, "{error}");
    }
});
