//! A conformal map of WGS 84 to the plane: to a sphere, and from there by stereographic projection.
//!
//! It carries a circle on the ground to very nearly a circle, however far from the centre, so one
//! plane serves a continent. docs/ground.md derives each bound on an error that is used here.

use std::sync::LazyLock;

use super::geodesic::reach_of;
use super::quadrature::{GAUSS_2, GAUSS_5, integral};
use crate::prove::area::Path;
use crate::prove::filter::{FloatShape, Rect};
use crate::trusted::geometry::Vec2;
use crate::trusted::number::Bounds;

/// In metres.
pub(in crate::layout) const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
/// The square of the eccentricity.
pub(in crate::layout) const E2: f64 = FLATTENING * (2.0 - FLATTENING);
/// Pays for all roundings on the unit sphere: about 30 nm.
pub(super) const NOISE: f64 = 5e-15;

/// A disc is mapped only up to this angle, and while the denominator of its image is above this.
/// That falls to zero as its outline nears the point opposite the centre.
const MAX_DISC_ANGLE: f64 = 2.0;
const LEAST_DENOMINATOR: f64 = 0.04;

type Vec3 = [f64; 3];

fn dot(a: &Vec3, b: &Vec3) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn mix(a: &Vec3, x: f64, b: &Vec3, y: f64) -> Vec3 {
    [0, 1, 2].map(|axis| a[axis] * x + b[axis] * y)
}

/// tanh(e·atanh(e·sin φ)): in isometric latitude, how far the sphere's point lags the ellipsoid's.
fn lag(sine: f64) -> f64 {
    let square = E2 * sine * sine;
    let x = E2
        * sine
        * (0..7)
            .rev()
            .fold(0.0, |sum, n| sum * square + 1.0 / f64::from(2 * n + 1));
    x * (1.0 - x * x / 3.0 * (1.0 - 0.4 * x * x))
}

struct NewtonTerm {
    node: f64,
    factor: f64,
}

/// The square of [`Place::scale`] as a polynomial in the square of the sphere's z, in Newton's form.
/// Its terms fall by a factor e² each, so five leave less than 1e-12.
static AREA_SCALE: LazyLock<[NewtonTerm; 5]> = LazyLock::new(|| {
    let mut terms = [9.0, 27.0, 45.0, 63.0, 81.0].map(|latitude| {
        let place = Place::at(Vec2::new(0.0, latitude));
        NewtonTerm {
            node: place.up[2].powi(2),
            factor: place.scale.powi(2),
        }
    });
    for order in 1..5 {
        for at in (order..5).rev() {
            let rise = terms[at].factor - terms[at - 1].factor;
            terms[at].factor = rise / (terms[at].node - terms[at - order].node);
        }
    }
    terms
});

fn area_scale(z: f64) -> f64 {
    AREA_SCALE
        .iter()
        .rev()
        .fold(0.0, |sum, term| term.factor + (z * z - term.node) * sum)
}

/// How far a geodesic circle of this angle may lie, on the sphere, from the circle taken for it.
pub(super) fn circle_error(angle: f64) -> f64 {
    0.2 * E2 * angle.powi(3)
}

/// A point of the ground, on the unit sphere.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    up: Vec3,
    north: Vec3,
    /// Equatorial radii on the ground to a radian on the sphere.
    scale: f64,
    /// How fast the logarithm of that grows northwards.
    slope: f64,
}

impl Place {
    /// From longitude and latitude in degrees.
    pub fn at(degrees: Vec2<f64>) -> Self {
        let ((east, front), (sine, cosine)) = (
            degrees.x.to_radians().sin_cos(),
            degrees.y.to_radians().sin_cos(),
        );
        let lag = lag(sine);
        let (root, rest) = ((1.0 - lag * lag).sqrt(), 1.0 - sine * lag);
        let (z, across) = ((sine - lag) / rest, cosine * root / rest);
        Self {
            up: [across * front, across * east, z],
            north: [-z * front, -z * east, across],
            scale: rest / (root * (1.0 - E2 * sine * sine).sqrt()),
            slope: -lag * cosine / root,
        }
    }

    /// The angle on the sphere that this many metres make here.
    pub fn angle_of(&self, metres: f64) -> f64 {
        metres / (EQUATORIAL_RADIUS * self.scale)
    }

    pub fn angle_to(&self, other: &Self) -> f64 {
        angle_between(&self.up, &other.up)
    }
}

fn angle_between(a: &Vec3, b: &Vec3) -> f64 {
    let [apart, together] = [-1.0, 1.0].map(|sign| mix(a, 1.0, b, sign));
    2.0 * dot(&apart, &apart)
        .sqrt()
        .atan2(dot(&together, &together).sqrt())
}

/// The plane about a centre. A point at the angle c from there lies tan(c/2) / `unit` from the origin.
#[derive(Clone, Debug)]
pub(super) struct Stereographic {
    pub center: Place,
    east: Vec3,
    pub unit: f64,
}

impl Stereographic {
    /// All within the angle `radius` of the centre lies in the unit disc.
    pub fn new(center: Vec2<f64>, radius: f64) -> Self {
        let (east, front) = center.x.to_radians().sin_cos();
        Self {
            center: Place::at(center),
            east: [-east, front, 0.0],
            unit: (0.5 * radius).tan(),
        }
    }

    /// Metres on the ground to a unit of the plane, at a centre on the equator. Elsewhere there are
    /// fewer.
    pub fn metres(&self) -> f64 {
        2.0 * EQUATORIAL_RADIUS * self.unit
    }

    /// The square of [`Self::metres`].
    pub fn unit_area(&self) -> Bounds {
        Bounds::exact(self.metres()) * Bounds::exact(self.metres())
    }

    fn across(&self, vector: &Vec3) -> Vec2<f64> {
        Vec2::new(dot(vector, &self.east), dot(vector, &self.center.north))
    }

    pub fn forward(&self, place: &Place) -> Vec2<f64> {
        self.across(&place.up)
            .over(&(self.unit * (1.0 + dot(&place.up, &self.center.up))))
    }

    fn on_sphere(&self, point: Vec2<f64>) -> Vec3 {
        let point = point.times(&self.unit);
        let (across, square) = (
            mix(&self.east, point.x, &self.center.north, point.y),
            point.length_squared(),
        );
        mix(
            &across,
            2.0 / (1.0 + square),
            &self.center.up,
            (1.0 - square) / (1.0 + square),
        )
    }

    /// Longitude and latitude in degrees.
    pub fn inverse(&self, point: Vec2<f64>) -> Vec2<f64> {
        let [x, y, z] = self.on_sphere(point);
        // Each round gains a factor e².
        let lag = (0..7).fold(0.0, |earlier, _| lag((z + earlier) / (1.0 + z * earlier)));
        let latitude = (z + lag).atan2((x * x + y * y).sqrt() * (1.0 - lag * lag).sqrt());
        Vec2::new(y.atan2(x).to_degrees(), latitude.to_degrees())
    }

    /// About the metres from a place to a point of the plane.
    pub fn distance(&self, place: &Place, point: Vec2<f64>) -> f64 {
        let there = self.on_sphere(point);
        angle_between(&place.up, &there)
            * EQUATORIAL_RADIUS
            * 0.5
            * (place.scale + area_scale(there[2]).sqrt())
    }

    /// About where a point of the plane lies in a place's own plane.
    pub fn offset(&self, place: &Place, point: Vec2<f64>) -> Vec2<f64> {
        let (there, [up, north]) = (self.on_sphere(point), [place.up, place.north]);
        let east = [
            north[1] * up[2] - north[2] * up[1],
            north[2] * up[0] - north[0] * up[2],
            0.0,
        ];
        let chord = Vec2::new(dot(&there, &east), dot(&there, &north));
        let chord = chord.over(&chord.length_squared().sqrt().max(f64::MIN_POSITIVE));
        // A geodesic bends towards the greater scale, so it sets out to the other side of its chord.
        let metres = self.distance(place, point);
        let bend = 0.5 * place.slope * place.angle_of(metres) * chord.x;
        (&chord - &chord.perpendicular().times(&bend)).times(&metres)
    }

    /// The points within `metres` of a place, by geodesic distance. `None` if they reach nearly to
    /// the point opposite the centre.
    pub fn disc(&self, place: &Place, metres: f64) -> Option<FloatShape> {
        let angle = place.angle_of(metres);
        // The scale's slope moves the circle along the meridian and, to this order, leaves it round.
        let shift = -0.5 * place.slope * angle * angle;
        let middle = mix(&place.up, shift.cos(), &place.north, shift.sin());
        let below = dot(&middle, &self.center.up) + angle.cos();
        if below < LEAST_DENOMINATOR || angle > MAX_DISC_ANGLE {
            return None;
        }
        let (center, radius) = (self.across(&middle).over(&below), angle.sin() / below);
        let farthest = center.length_squared().sqrt() + radius;
        let error = (circle_error(angle) + NOISE) * (1.0 + farthest * farthest);
        Some(FloatShape::disc(
            center.over(&self.unit),
            radius / self.unit,
            error / self.unit,
        ))
    }

    /// A shape given in metres east and north of a place, by geodesic distance and azimuth.
    pub fn shape(&self, place: &Place, local: &FloatShape) -> Option<FloatShape> {
        if let Some(radius) = local.as_disc() {
            return self.disc(place, radius);
        }
        let size = reach_of(local);
        let (angle, round) = (place.angle_of(size), self.disc(place, size)?);
        let center = self.forward(place);
        let away = center.length_squared().sqrt() * self.unit;
        let north = &self.across(&place.north)
            - &center.times(&(self.unit * dot(&place.north, &self.center.up)));
        let north = north.over(&north.length_squared().sqrt());
        let turned =
            |vector: &Vec2<f64>| &north.times(&vector.y) - &north.perpendicular().times(&vector.x);
        let stretch = (1.0 + away * away) / self.unit;
        let (factor, half) = (0.5 * stretch * place.angle_of(1.0), (0.5 * angle).tan());
        // On the sphere the map from the place's own plane is a Möbius map, taken here as linear.
        let nearness = 1.0 - away * half;
        let bend = stretch
            * (half / nearness - 0.5 * angle + 0.25 * E2 * angle * angle / (nearness * nearness));
        // The apex of a grown sector lies behind its site.
        let center = &center + &turned(&local.center).times(&factor);
        let error = 2.0 * bend + round.error + local.error * factor;
        Some(local.similar(center, &turned, factor, error))
    }

    /// The area on the ground to one of the plane, over [`Self::unit_area`], at a point times
    /// `unit`. It is at most 1.
    fn density(&self, point: Vec2<f64>) -> f64 {
        let square = point.length_squared();
        let shrink = 1.0 / (1.0 + square);
        let z =
            (2.0 * point.y * self.center.north[2] + (1.0 - square) * self.center.up[2]) * shrink;
        area_scale(z) * shrink * shrink
    }

    /// The area on the ground of a box, over [`Self::unit_area`].
    pub fn area_of(&self, rect: &Rect) -> Bounds {
        let [a, b, c, d] = rect.corners();
        let sides = [[a, b], [b, c], [c, d], [d, a]].into_iter();
        let fans = sides.map(|side| self.swept(&Path::Segment(side)));
        fans.fold(Bounds::exact(0.0), |sum, fan| sum + fan)
    }

    /// The same of the signed fan from the origin to a path.
    pub fn swept(&self, path: &Path) -> Bounds {
        // The parts are short enough for the rules to be good to the error that is allowed below.
        let rays = if self.unit < 0.2 { 1 } else { 2 };
        let length = path.length() * self.unit;
        let rule: &[_] = if path.turn() == 0.0 && length < 1e-3 {
            &GAUSS_2
        } else {
            &GAUSS_5
        };
        let steps = (path.turn() / 0.5).max(length / 0.1).ceil().max(1.0) as u32;
        let area = integral(rule, steps, |t| {
            let [point, velocity] = path.at(t);
            point.cross(&velocity)
                * integral(&GAUSS_5, rays, |s| {
                    s * self.density(point.times(&(s * self.unit)))
                })
        });
        let error = 1e-10 * path.length() + 1e-15;
        Bounds {
            lo: area - error,
            hi: area + error,
        }
    }
}
