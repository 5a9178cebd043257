//! Gaps as GeoJSON.

use serde_json::{Value, json};

use super::{Gap, area_of};
use crate::geometry::{Point, Vec2};
use crate::place::Scene;

/// One feature a gap. `outward` gives the input's coordinates of a point of the cover.
pub(crate) fn geojson(gaps: &[Gap], scene: &Scene, outward: &dyn Fn(&Point) -> Vec2<f64>) -> Value {
    let position = |point: &Point| {
        let Vec2 { x, y } = outward(point);
        [x, y]
    };
    let features = gaps.iter().zip(1..).map(|(gap, number)| {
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
        json!({ "type": "Feature", "geometry": geometry, "properties": properties })
    });
    json!({ "type": "FeatureCollection", "features": features.collect::<Vec<_>>() })
}
