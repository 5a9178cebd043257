//! Degrees that are called x and y. Taken for metres, a range of 500 would cover a continent.

use super::crs::is_on_globe;
use crate::prove::cover::table::{Row, ShapeTable};
use crate::prove::filter::Rect;

/// Whether most shapes dwarf a region whose coordinates could all be degrees. With `has_signs`,
/// something else speaks for degrees too, such as a range in metres or a region in GeoJSON.
pub(super) fn looks_like_degrees(
    table: &ShapeTable,
    Rect {
        min: low,
        max: high,
    }: Rect,
    has_signs: bool,
) -> bool {
    if !is_on_globe(low) || !is_on_globe(high) {
        return false;
    }
    let extent = (high[0] - low[0]).hypot(high[1] - low[1]);
    let [x, y] = [0, 1].map(|axis| low[axis].abs().max(high[axis].abs()));
    // A drawing on a plane usually starts at the origin, or lies round it.
    let is_off_origin = x.hypot(y) > 2.5 * extent;
    // The less that speaks for degrees, the more a shape must exceed the region.
    let dwarfing = match (is_off_origin, has_signs) {
        (true, true) => extent,
        (true, false) => 5.0 * extent,
        (false, true) => 100.0 * extent,
        (false, false) if extent > 10.0 => 1_000.0 * extent,
        (false, false) => return false,
    };
    let is_suspect = |row: &&Row| {
        let (center, [size, _]) = (row.center(), row.semi_axes());
        table.bounds(size).hi > dwarfing
            && is_on_globe(center.map(|entry| table.bounds(entry).middle()))
    };
    2 * table.rows.iter().filter(is_suspect).count() > table.rows.len()
}
