//! The azimuthal equidistant projection of WGS 84, which keeps the shapes as they are given.

use geographiclib_rs::{DirectGeodesic, InverseGeodesic};
use rayon::prelude::*;

use super::Laid;
use super::geodesic::{GLOBE, POLAR_RADIUS};
use super::rings::{FloatRing, followed};
use super::sites::{center_of, moved, size_of};
use crate::prove::cover::table::ShapeTable;
use crate::prove::filter::Rect;
use crate::trusted::geometry::Vec2;

/// Within this many metres of the centre, lengths are stretched by less than 1%.
const MAX_REACH: f64 = 1_500_000.0;
/// A region that spans more degrees of latitude than this reaches farther.
const MAX_HEIGHT: f64 = 28.0;
/// An edge is straight in degrees and so curved here; it is followed in steps of this many.
const EDGE_STEP: f64 = 0.02;

#[derive(Debug)]
pub(super) struct Equidistant {
    center: Vec2<f64>,
    /// The region, and every shape that meets it, lie within this many metres of the centre.
    reach: f64,
}

pub(super) struct Projected {
    /// In metres.
    pub point: Vec2<f64>,
    /// The degrees by which north there is turned counter-clockwise.
    pub turn: f64,
}

/// A difference of angles, from −180° to 180°.
fn shortest(degrees: f64) -> f64 {
    degrees - 360.0 * (degrees / 360.0).round()
}

impl Equidistant {
    /// The projection about the middle of `extent`, with the rings and the sites in metres.
    /// `None` if they reach too far from there.
    pub fn lay(extent: Rect, rings: &[FloatRing], sites: &ShapeTable) -> Option<(Self, Laid)> {
        let center = Vec2::new(shortest(extent.center().x), extent.center().y);
        let mut map = Self {
            center: center.map(|part| (part * 1e6).round() / 1e6),
            reach: 0.0,
        };
        let [width, height] = extent.size();
        if width > 180.0 || height > MAX_HEIGHT {
            return None;
        }
        let rings = followed(rings, EDGE_STEP, |point| map.forward(point).point);
        let distances = rings
            .iter()
            .flat_map(|ring| &ring.points)
            .map(|point| point.length_squared().sqrt());
        let region_reach = distances.fold(0.0, f64::max);
        let places: Vec<_> = sites
            .rows
            .par_iter()
            .with_min_len(256)
            .map(|row| map.forward(center_of(row, sites)))
            .collect();
        let mut table = ShapeTable {
            rows: Vec::with_capacity(places.len()),
            shared: sites.shared.clone(),
        };
        map.reach = region_reach;
        for (row, Projected { point, turn }) in sites.rows.iter().zip(places) {
            let distance = point.length_squared().sqrt();
            if distance - size_of(row, sites) <= region_reach {
                map.reach = map.reach.max(distance);
            }
            let row = moved(*row, &mut table, point, turn);
            table.rows.push(row);
        }
        (map.reach <= MAX_REACH).then_some((
            map,
            Laid {
                rings,
                shapes: table,
            },
        ))
    }

    pub fn forward(&self, point: Vec2<f64>) -> Projected {
        let (distance, leaving, arriving, _): (f64, f64, f64, f64) =
            GLOBE.inverse(self.center.y, self.center.x, point.y, point.x);
        let (sin, cos) = leaving.to_radians().sin_cos();
        Projected {
            point: Vec2::new(distance * sin, distance * cos),
            turn: shortest(arriving - leaving),
        }
    }

    pub fn inverse(&self, point: Vec2<f64>) -> Vec2<f64> {
        let bearing = point.x.atan2(point.y).to_degrees();
        let (lat, lon): (f64, f64) = GLOBE.direct(
            self.center.y,
            self.center.x,
            bearing,
            point.x.hypot(point.y),
        );
        Vec2::new(lon, lat)
    }

    /// Lengths towards the centre are true. Across, they grow by less than on the polar sphere.
    pub fn stretch(&self) -> f64 {
        let angle = self.reach / POLAR_RADIUS;
        (angle / angle.sin() - 1.0).max(1e-15)
    }

    pub fn description(&self) -> String {
        format!(
            "azimuthal equidistant on WGS 84 about ({}, {}), which stretches lengths by less than {:.1e}",
            self.center.x,
            self.center.y,
            // The factor pays for rounding the figure to two digits.
            1.06 * self.stretch()
        )
    }
}
