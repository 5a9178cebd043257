//! Any rings on a small grid are mended into a region that the checker's own rules accept.
#![no_main]

use covercert::read::table::{Layout, Source};

libfuzzer_sys::fuzz_target!(|polygons: Vec<Vec<Vec<u8>>>| {
    let listed = |items: Vec<String>| {
        if items.is_empty() {
            "EMPTY".into()
        } else {
            format!("({})", items.join(","))
        }
    };
    let ring = |ring: &Vec<u8>| {
        listed(
            ring.iter()
                .take(30)
                .map(|at| format!("{} {}", at / 16, at % 16))
                .collect(),
        )
    };
    let polygon = |rings: &Vec<Vec<u8>>| listed(rings.iter().take(4).map(ring).collect());
    // The large square keeps loops below the share at which a region is refused.
    let polygons = polygons
        .iter()
        .take(8)
        .map(polygon)
        .chain(["((15 0, 999 0, 999 999, 15 999))".into()]);
    let text = format!("MULTIPOLYGON{}", listed(polygons.collect()));
    if let Err(error) =
        Layout::from_sources(None, Source::new("region", &*text), &Default::default())
    {
        panic!("{error}\n{text}");
    }
});
