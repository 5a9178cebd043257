//! Gaps as GeoJSON.

use serde::Serialize;

use super::outlines::{Polygon, polygons};
use crate::Enclosure;
use crate::prove::Witness;
use crate::prove::erased::parallel;
use crate::prove::gaps::Gap;
use crate::report::Findings;
use crate::trusted::geometry::Vec2;

#[derive(Serialize)]
#[serde(tag = "type")]
struct Feature {
    geometry: Geometry,
    properties: Properties,
}

#[derive(Serialize)]
#[serde(tag = "type", content = "coordinates")]
enum Geometry {
    Point([f64; 2]),
    Polygon(Polygon),
    MultiPolygon(Vec<Polygon>),
}

#[derive(Serialize)]
struct Properties {
    gap: usize,
    area: f64,
    area_range: Option<Enclosure>,
    witness: [f64; 2],
    exact_witness: Witness,
    sites: Vec<String>,
}

/// A pole has every longitude, so in degrees a corner there is an edge.
fn with_poles_opened(ring: Vec<Vec2<f64>>) -> Vec<Vec2<f64>> {
    let count = ring.len();
    let opened = |at: usize| match ring[at].y.abs() > 90.0 - 1e-9 {
        true => [count - 1, 1]
            .map(|step| Some(Vec2::new(ring[(at + step) % count].x, ring[at].y.round()))),
        false => [Some(ring[at]), None],
    };
    (0..count).flat_map(opened).flatten().collect()
}

impl Findings<'_> {
    /// The gaps that were listed, largest first and one a line, in the input's coordinates.
    /// The collection's member `complete` says whether they are proved to be all.
    pub fn gaps_as_geojson(&self) -> String {
        let layout = self.run.input.layout();
        let crs = layout.and_then(|layout| layout.outward_epsg()).map(|code| {
            format!(
                r#""crs":{{"type":"name","properties":{{"name":"urn:ogc:def:crs:EPSG::{code}"}}}},"#
            )
        });
        let in_degrees = layout.is_some_and(|layout| layout.outward_is_degrees());
        let line = |(at, gap)| {
            serde_json::to_string(&self.feature(at + 1, gap, in_degrees)).unwrap_or_default()
        };
        let gaps = &self.run.gaps.listed;
        let lines = parallel::numbered(gaps.len(), &|at| line((at, &gaps[at])));
        let start = format!(
            r#"{{"type":"FeatureCollection",{}"complete":{},"features":["#,
            crs.unwrap_or_default(),
            self.gaps_complete
        );
        [&start, "\n", &lines.join(",\n"), "\n]}\n"].concat()
    }

    fn feature(&self, number: usize, gap: &Gap, in_degrees: bool) -> Feature {
        let summary = self.run.summary(gap);
        let ring = |ring: &Vec<Vec2<f64>>| {
            let ring: Vec<_> = ring
                .iter()
                .map(|&point| self.run.in_input(gap, point))
                .collect();
            if in_degrees {
                with_poles_opened(ring)
            } else {
                ring
            }
        };
        let rings: Vec<_> = gap.rings.iter().map(ring).collect();
        let mut polygons = if rings.is_empty() {
            Vec::new()
        } else {
            polygons(&rings, if in_degrees { 9.0 } else { 6.0 })
        };
        let geometry = match polygons.len() {
            0 => Geometry::Point(summary.witness),
            1 => Geometry::Polygon(polygons.remove(0)),
            _ => Geometry::MultiPolygon(polygons),
        };
        let properties = Properties {
            gap: number,
            area: (summary.area.as_ref())
                .filter(|_| !gap.rings.is_empty())
                .map_or(0.0, |area| area.to_f64()),
            area_range: summary.area,
            witness: summary.witness,
            exact_witness: summary.exact_witness,
            sites: summary.sites,
        };
        Feature {
            geometry,
            properties,
        }
    }
}
