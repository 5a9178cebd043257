//! Gaps as GeoJSON.

use serde_json::json;

use super::{Gap, area_of};
use crate::prove::filter::Scene;
use crate::trusted::geometry::{Point, Vec2};

/// One feature a gap, each on its own line. `outward` gives the input's coordinates of a point of
/// the cover.
pub(crate) fn geojson(
    gaps: &[Gap],
    scene: &Scene,
    outward: &dyn Fn(&Point) -> Vec2<f64>,
) -> String {
    let position = |point: &Point| {
        let Vec2 { x, y } = outward(point);
        [x, y]
    };
    let mut text = String::from(r#"{"type":"FeatureCollection","features":["#);
    for (gap, number) in gaps.iter().zip(1..) {
        let witness = position(&gap.witness.point());
        let ring = |ring: &Vec<Vec2<f64>>| {
            ring.iter()
                .chain(ring.first())
                .map(|&point| position(&scene.frame.exact(point)))
                .collect()
        };
        let geometry = match gap.rings.iter().map(ring).collect::<Vec<Vec<_>>>() {
            rings if rings.is_empty() => json!({ "type": "Point", "coordinates": witness }),
            rings => json!({ "type": "Polygon", "coordinates": rings }),
        };
        let area = area_of(gap.share, scene);
        let properties = json!({
            "gap": number,
            "area": area.as_ref().map(crate::Enclosure::to_f64),
            "area_range": area,
            "witness": witness,
            "exact_witness": gap.witness,
        });
        text += if number == 1 { "\n" } else { ",\n" };
        text += &json!({ "type": "Feature", "geometry": geometry, "properties": properties })
            .to_string();
    }
    text + "\n]}\n"
}
