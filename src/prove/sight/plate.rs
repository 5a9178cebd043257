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

#[derive(Clone, Copy, Debug)]
pub(crate) struct Plate {
    /// The longitude and latitude of the plane's origin, as whole degrees.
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
    /// True to scale, to the nearest metre in a degree, at this longitude and latitude.
    pub fn near(center: Vec2<f64>) -> Self {
        let scale = metres_per_degree(Bounds::exact(center.y));
        Self {
            origin: center.map(|degrees| degrees.round()),
            scale: scale.map(|metres| metres.middle().round().max(1.0)),
        }
    }

    pub fn lon_lat(&self, point: Vec2<f64>) -> Vec2<f64> {
        let Vec2 { x, y } = &self.origin + &Vec2::new(point.x / self.scale.x, point.y / self.scale.y);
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
        let stretch = self.stretch(y);
        let bend = AREA_BEND * (spread / self.scale.y).powi(2) / (self.scale.x * self.scale.y);
        let (lo, hi) = (-bend, bend);
        stretch.x * stretch.y + Bounds { lo, hi }
    }

    /// Radii between which a geodesic circle lies, where lengths are taken by the stretch at its
    /// centre. No path of that length leaves the band of latitudes in which the stretch is within
    /// `distortion` of the centre's.
    pub(crate) fn radii(&self, y: Bounds, radius: Bounds) -> Option<Bounds> {
        let band = radius.hi / (LEAST_RADIUS * (1.0 - MAX_DISTORTION));
        let [cosine, sine] = self.latitude(y).cos_sin_of_degrees();
        let slope = (sine / cosine).magnitude();
        let distortion = band * (slope + band + FLATTENING_RATE) + 1e-13;
        let (lo, hi) = (1.0 - distortion, 1.0 + distortion);
        (distortion < MAX_DISTORTION).then(|| radius / Bounds { lo, hi })
    }
}
