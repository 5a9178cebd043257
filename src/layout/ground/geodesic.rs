//! Shapes on the ellipsoid itself, with no map: slow, but as good at any range.
//!
//! A site's own plane holds each point at its geodesic distance and azimuth from the site. A shape
//! is defined there. Every bound here compares the ellipsoid with a sphere that is more curved, or
//! less curved, than it is anywhere.

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::LazyLock;

use geographiclib_rs::{Geodesic, InverseGeodesic};

use crate::prove::filter::raster::{Relation, relation};
use crate::prove::filter::{FloatShape, Rect};
use crate::trusted::geometry::Vec2;
use crate::trusted::number::Bounds;

/// The ellipsoid is nowhere more curved than a sphere of this radius, in metres.
pub(super) const POLAR_RADIUS: f64 = 6_356_752.0;
/// It is nowhere less curved than a sphere of this radius.
const FLATTEST_RADIUS: f64 = 6_399_594.0;
/// No two points are farther apart than this many metres.
const DIAMETER: f64 = 20_003_932.0;
/// At least the whole ellipsoid's area, in square metres.
const EARTH_AREA: f64 = 5.100_657e14;
/// Pays for GeographicLib's error of 15 nm, and for the roundings in placing both ends. In metres.
pub(super) const GEODESIC_NOISE: f64 = 2e-7;
/// Within this angle of a site, short of its antipode, each point has one azimuth.
const UNIQUE_ANGLE: f64 = 3.13;
/// The directions in a quarter of an ellipse that its area is averaged over.
const DIRECTIONS: u32 = 8;

pub(super) static GLOBE: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);

/// Where a point lies in a site's own plane, in metres east and north. Both are in degrees.
pub(super) fn offset(site: Vec2<f64>, point: Vec2<f64>) -> Vec2<f64> {
    let (distance, azimuth, _, _): (f64, f64, f64, f64) =
        GLOBE.inverse(site.y, site.x, point.y, point.x);
    let (sin, cos) = azimuth.to_radians().sin_cos();
    Vec2::new(distance * sin, distance * cos)
}

/// The points of the ground within some metres of one.
pub(super) struct Ball {
    pub degrees: Vec2<f64>,
    pub metres: f64,
}

impl Ball {
    /// How a shape lies to it. `local` is in the own plane of the site at the degrees `site`.
    pub fn relation_of(&self, site: Vec2<f64>, local: &FloatShape) -> Relation {
        let (center, radius) = (offset(site, self.degrees), self.metres + GEODESIC_NOISE);
        let distance = center.length_squared().sqrt();
        let farthest = (distance + radius).min(DIAMETER);
        if distance - radius > reach_of(local) {
            return Relation::Misses;
        }
        if farthest < held_round_site(local) {
            return Relation::Holds;
        }
        let angle = farthest / POLAR_RADIUS;
        if angle > UNIQUE_ANGLE {
            return Relation::Unsure;
        }
        // The site's own plane stretches no length by more than it would on the polar sphere.
        let stretch = angle / angle.sin();
        relation(local, &Rect::at(center).padded(radius * stretch))
    }
}

/// At least the distance from a site to any point of its shape.
pub(super) fn reach_of(local: &FloatShape) -> f64 {
    let [u, v] = local.axes().map(|axis| axis.length_squared());
    local.center.length_squared().sqrt() + u.max(v).sqrt() + local.error
}

/// A shape holds every point that is nearer to its site than this.
pub(super) fn held_round_site(local: &FloatShape) -> f64 {
    let [u, v] = local.axes().map(|axis| axis.length_squared());
    match local.is_whole() {
        false => 0.0,
        true => u.min(v).sqrt() - local.center.length_squared().sqrt() - local.error,
    }
}

/// The area on the ground, in square metres, of a shape about its site.
pub(super) fn area_of(local: &FloatShape) -> Bounds {
    let semi_axes = local.axes().map(|axis| axis.length_squared().sqrt());
    let half_sweep = local.as_wedge().map_or(PI, |wedge| 0.5 * wedge.sweep());
    // Of any other shape it is known only that its oval holds it.
    let is_exact = local.is_whole() || local.as_wedge().is_some();
    // Past the antipode a shape gains no ground.
    let cut = semi_axes.map(|length| length.min(UNIQUE_ANGLE * POLAR_RADIUS));
    let blur = 4.0 * PI * local.error * (cut[0].max(cut[1]) + local.error);
    let least = half_sweep * cut[0] * cut[1] * kept_on_sphere(cut, POLAR_RADIUS);
    let kept = match cut == semi_axes {
        true => kept_on_sphere(semi_axes, FLATTEST_RADIUS),
        false => 1.0,
    };
    let most = half_sweep * semi_axes[0] * semi_axes[1] * kept;
    Bounds {
        lo: if is_exact {
            (least - blur).max(0.0)
        } else {
            0.0
        },
        hi: (most + blur).min(EARTH_AREA),
    }
}

/// The share of its area that an ellipse about a site keeps, when it is wrapped on a sphere. The
/// mean is of a smooth periodic function, so a few directions give it to the last digit.
fn kept_on_sphere([a, b]: [f64; 2], radius: f64) -> f64 {
    let kept = |length: f64| {
        let half_angle = (0.5 * length / radius).max(f64::MIN_POSITIVE);
        (half_angle.sin() / half_angle).powi(2)
    };
    if a == b {
        return kept(a);
    }
    let along = |step: u32| {
        let (sin, cos) = (FRAC_PI_2 * (f64::from(step) + 0.5) / f64::from(DIRECTIONS)).sin_cos();
        kept((a * cos).hypot(b * sin))
    };
    (0..DIRECTIONS).map(along).sum::<f64>() / f64::from(DIRECTIONS)
}
