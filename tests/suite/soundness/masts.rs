//! Tables of sectors that stand together and share their edges, or all but share them.

use covercert::read::table::Layout;
use proptest::prelude::*;

const SQUARE: &str = "POLYGON((-1 -1, 1 -1, 1 1, -1 1, -1 -1))";

/// Sectors from each cut to the next, once round an apex.
fn mast() -> impl Strategy<Value = String> {
    let radius = prop::sample::select(vec!["3", "3", "3", "2.5", "1.2"]);
    let excess =
        prop_oneof![12 => Just(0), 1 => Just(-1), 1 => Just(1), 1 => Just(5 * 10i64.pow(12))];
    let sectors = prop::collection::btree_map(0..24i64, (radius, excess), 2..6);
    (prop::array::uniform2(-2..=2i32), -400..400i64, sectors).prop_map(|([x, y], turn, sectors)| {
        let cuts: Vec<_> = sectors.keys().map(|cut| 15 * cut + turn).collect();
        let ends = cuts[1..].iter().copied().chain([cuts[0] + 360]);
        let rows = cuts.iter().zip(ends).zip(sectors.values());
        rows.map(|((start, end), (radius, excess))| {
            let angle = (end - start) * 10i64.pow(12) + excess;
            format!("{x}e-1,{y}e-1,{radius},{start},{angle}e-12\n")
        })
        .collect()
    })
}

/// A layout, and the number of times that it would cover if no sector fell short.
pub fn masts() -> impl Strategy<Value = (Layout, usize)> {
    prop::collection::vec(mast(), 1..=3).prop_map(|masts| {
        let table = format!("x,y,radius,start,fov\n{}", masts.concat());
        let layout = Layout::read(
            ("masts", table.into()),
            ("square", SQUARE.into()),
            &Default::default(),
        );
        (layout.unwrap(), masts.len())
    })
}
