//! A plane whose coordinates are longitude and latitude, shifted and scaled to about metres.
//! What is straight in degrees, as the edges of regions and walls are, is straight on it.

use crate::trusted::geometry::Vec2;
use crate::trusted::number::Bounds;

/// WGS 84: a degree of the equator in metres, and the square of the eccentricity.
const EQUATOR_DEGREE: Bounds = Bounds {
    lo: 111_319.490_793_273,
    hi: 111_319.490_793_274,
};
const ECCENTRICITY_SQUARED: Bounds = Bounds {
    lo: 0.006_694_379_990_141,
    hi: 0.006_694_379_990_142,
};
/// No meridian curves more tightly than this, in metres.
const LEAST_RADIUS: f64 = 6_335_000.0;
/// The radii of curvature change by less than this share of themselves in a radian.
const FLATTENING_RATE: f64 = 0.011;
/// Bounds half the second derivative of the area of a square degree, in m² a square degree.
const AREA_BEND: f64 = 2.1e6;
/// A range that the plane distorts by more than this share is not placed.
const MAX_DISTORTION: f64 = 0.25;
/// A range is short if its angle, times one more than tan φ, is below this.
const SHORT_RANGE: f64 = 0.02;
/// More than the error of a stretch in floats, as a share of it.
const ROUNDING: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Plate {
    /// The longitude and latitude of the plane's origin, which floats hold exactly.
    pub origin: Vec2<f64>,
    /// Units of the plane in a degree east and north, as whole numbers.
    pub scale: Vec2<f64>,
}

fn metres_per_degree(latitude: Bounds) -> Vec2<Bounds> {
    let ([cosine, sine], one) = (latitude.cos_sin_of_degrees(), Bounds::exact(1.0));
    let squashed = one - ECCENTRICITY_SQUARED * sine * sine;
    let across = EQUATOR_DEGREE / squashed.sqrt();
    Vec2::new(
        across * cosine,
        across * (one - ECCENTRICITY_SQUARED) / squashed,
    )
}

impl Plate {
    /// The origin is a whole number of these parts of a degree.
    pub const ORIGIN_STEPS: f64 = 256.0;

    /// True to scale, to the nearest metre in a degree, at this longitude and latitude.
    pub fn near(center: Vec2<f64>) -> Self {
        let scale = metres_per_degree(Bounds::exact(center.y));
        Self {
            origin: center
                .map(|degrees| (degrees * Self::ORIGIN_STEPS).round() / Self::ORIGIN_STEPS),
            scale: scale.map(|metres| metres.middle().round().max(1.0)),
        }
    }

    pub fn lon_lat(&self, point: Vec2<f64>) -> Vec2<f64> {
        let Vec2 { x, y } =
            &self.origin + &Vec2::new(point.x / self.scale.x, point.y / self.scale.y);
        Vec2::new(x - 360.0 * (x / 360.0).round(), y)
    }

    fn latitude(&self, y: Bounds) -> Bounds {
        y / Bounds::exact(self.scale.y) + Bounds::exact(self.origin.y)
    }

    /// Metres of the ground in a unit of the plane, east and north, at a height on the plane.
    pub(super) fn stretch(&self, y: Bounds) -> Vec2<Bounds> {
        let Vec2 { x, y } = metres_per_degree(self.latitude(y));
        Vec2::new(
            x / Bounds::exact(self.scale.x),
            y / Bounds::exact(self.scale.y),
        )
    }

    /// Square metres in a unit of area, for a figure whose centroid is at the height `y`, and which
    /// reaches no more than `spread` above or below it.
    pub(super) fn weight(&self, y: Bounds, spread: f64) -> Bounds {
        let latitude = self.latitude(y);
        let [cosine, sine] = Bounds::exact(latitude.lo)
            .cos_sin_of_degrees()
            .map(Bounds::middle);
        let squashed = 1.0 - ECCENTRICITY_SQUARED.lo * sine * sine;
        let square_degree = EQUATOR_DEGREE.lo.powi(2) * (1.0 - ECCENTRICITY_SQUARED.lo);
        let area = square_degree * cosine / (squashed * squashed);
        // The area changes by less than a fiftieth of the equator's in a degree.
        let error = AREA_BEND * (spread / self.scale.y).powi(2)
            + square_degree * ((latitude.hi - latitude.lo) / 50.0 + ROUNDING);
        let [lo, hi] = [area - error, area + error].map(|end| end / (self.scale.x * self.scale.y));
        Bounds { lo, hi }
    }

    /// The same for any figure within these heights. The weight falls towards both poles.
    pub(super) fn weights(&self, heights: Bounds) -> Bounds {
        let equator = (-self.origin.y * self.scale.y).clamp(heights.lo, heights.hi);
        let [low, high, most] =
            [heights.lo, heights.hi, equator].map(|y| self.weight(Bounds::exact(y), 0.0));
        Bounds {
            lo: low.lo.min(high.lo),
            hi: most.hi,
        }
    }

    /// Radii between which a geodesic circle lies, where lengths are taken by the stretch at its
    /// centre. No path of that length leaves the band of latitudes in which the stretch is within
    /// `spread` of the centre's, and that is the bound for a long range.
    ///
    /// A short path that leaves at the angle θ from north is stretched, to first order, by half of
    /// `band`·tan φ·sin²θ·cos θ, and sin²θ·cos θ < 0.385. Its bend from the chord is of second order.
    pub(crate) fn radii(&self, y: Bounds, radius: Bounds) -> Option<Bounds> {
        let band = radius.hi / LEAST_RADIUS;
        let [cosine, sine] = self.latitude(y).cos_sin_of_degrees();
        let slope = (sine / cosine).magnitude();
        let wide_band = band / (1.0 - MAX_DISTORTION);
        let spread = wide_band * (slope + wide_band + FLATTENING_RATE);
        let distortion = ROUNDING
            + match band * (1.0 + slope) {
                size if size < SHORT_RANGE => {
                    band * (0.2 * slope + FLATTENING_RATE) + 2.0 * size * size
                }
                _ => spread,
            };
        let (lo, hi) = (1.0 - distortion, 1.0 + distortion);
        (distortion < MAX_DISTORTION).then(|| radius / Bounds { lo, hi })
    }
}

#[cfg(test)]
mod tests {
    use geographiclib_rs::{DirectGeodesic, Geodesic};

    use super::*;

    #[test]
    fn geodesic_circles_lie_between_their_radii() {
        let mut tried = 0;
        for latitude in [0.0, 0.3, 13.7, -35.0, 48.0, 66.0, -80.0, 88.0] {
            let plate = Plate::near(Vec2::new(0.0, latitude));
            let height = |latitude: f64| (latitude - plate.origin.y) * plate.scale.y;
            let center = Bounds::exact(height(latitude));
            let stretch = plate.stretch(center).map(|part| part.middle());
            for range in [80.0, 2e3, 2e4, 6e4, 1.2e5, 4e5, 1e6] {
                let Some(radii) = plate.radii(center, Bounds::exact(range)) else {
                    continue;
                };
                for azimuth in (0..=180).step_by(5) {
                    let (lat, lon) = Geodesic::wgs84().direct(latitude, 0.0, azimuth.into(), range);
                    let east = lon * plate.scale.x * stretch.x;
                    let length = east.hypot((height(lat) - center.lo) * stretch.y);
                    // Degrees in floats place a point to a few nanometres.
                    assert!(
                        radii.lo - 1e-8 < length && length < radii.hi + 1e-8,
                        "{range} m at {latitude}° towards {azimuth}°: {length} is not in {radii:?}"
                    );
                    tried += 1;
                }
            }
        }
        assert!(tried > 1_500);
    }
}
