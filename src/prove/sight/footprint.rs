//! What each sensor would cover if there were no walls, as lines and conics of the frame.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::cells::{Conic, Cut, CutName, Ray};
use super::floor::Floor;
use super::mesh::{Vertex, sign};
use crate::prove::erased::parallel;
use crate::trusted::geometry::{self, Camera, Form, Line, Point, Sensor, Shape, Vec2};
use crate::trusted::number::{Bounds, Real};

/// A narrowed side moves by this share of the frame, which is far more than its rounding.
const NARROWING: f64 = 1e-10;

/// This share of a radius is within it by far more than any rounding.
const PLAINLY: f64 = 1.0 - 1e-9;

/// One side of a curve.
#[derive(Clone, Copy)]
pub(super) struct Rim {
    pub curve: u32,
    pub is_inside: bool,
}

pub(super) struct Curve {
    pub near: Conic,
    /// For a circle on the ground, the least and the greatest of the curves that `near` stands for.
    band: Option<Box<[Conic; 2]>>,
    /// For a circle or an ellipse on the plane.
    pub exact: Option<geometry::Conic>,
    /// If it is the end of a range, its site, and the metres in a unit of the plane there.
    range_from: Option<Station>,
    /// In the frame, all within this of that site is well inside.
    plain_radius: f64,
    /// With the site, these numbers tell it from every other curve.
    defined_by: Vec<Real>,
}

/// The points in one of the pieces, which do not overlap, and on the right side of every rim.
pub(super) struct Footprint {
    pub sensor: u32,
    pub site: Vertex,
    /// In the order of [`Sensor::polygons`].
    pub pieces: Vec<Vec<Cut>>,
    pub rims: SmallVec<[Rim; 3]>,
    /// None of it is farther from the site, in the frame.
    pub reach: f64,
    /// For each piece, the sides that do not have the site strictly outside.
    fronts: Vec<Vec<Ray>>,
}

pub(super) struct Footprints {
    pub all: Vec<Footprint>,
    /// Equal curves are listed once, or their arcs would be in doubt all along.
    pub curves: Vec<Curve>,
}

/// A site, with the size of a unit of length there.
#[derive(Clone, Copy)]
struct Station {
    at: Vec2<Bounds>,
    /// Lengths in a unit of the plane, east and north.
    stretch: Vec2<f64>,
}

impl Station {
    fn of(floor: &Floor, site: Vertex) -> Self {
        let at = floor.mesh.spot(site).bounds();
        let stretch = floor.stretch_at(site);
        Self { at, stretch }
    }

    /// A vector of lengths, in the frame.
    fn vector(&self, floor: &Floor, lengths: Vec2<Bounds>) -> Vec2<Bounds> {
        let part = |length: Bounds, stretch: f64| length / Bounds::exact(stretch) / floor.unit;
        Vec2::new(
            part(lengths.x, self.stretch.x),
            part(lengths.y, self.stretch.y),
        )
    }

    /// On the ground, it stands for a band of curves that holds the geodesic circle.
    fn radii(&self, floor: &Floor, radius: Bounds) -> Bounds {
        (floor.stage.plate).map_or(radius, |plate| {
            (plate.radii(floor.height(self.at.y), radius)).unwrap_or(Bounds::ENTIRE)
        })
    }

    fn circle(&self, floor: &Floor, radius: Bounds) -> Conic {
        self.oval(floor, self.radii(floor, radius))
    }

    fn band(&self, floor: &Floor, radius: Bounds) -> Option<[Conic; 2]> {
        let Bounds { lo, hi } = self.radii(floor, radius);
        (floor.stage.plate).map(|_| [lo, hi].map(|end| self.oval(floor, Bounds::exact(end))))
    }

    /// The points at a length from the site, by the stretch there.
    fn oval(&self, floor: &Floor, radius: Bounds) -> Conic {
        let zero = Bounds::exact(0.0);
        let axes = [Vec2::new(radius, zero), Vec2::new(zero, radius)];
        Conic::ellipse(&self.at, axes.map(|axis| self.vector(floor, axis)))
    }

    /// A cone meets the ground in a conic whose half latus rectum is h·tan α, and whose
    /// eccentricity is cos(tilt) / cos α.
    fn cone(&self, floor: &Floor, camera: &Camera) -> Conic {
        let (half, ahead) = (camera.half_rise(), Point::unit(&camera.direction));
        let (steepest, two) = (&camera.tilt + &half, Real::from(2));
        let nearest = &camera.height * steepest.cos() / steepest.sin();
        let axis = ahead.times(&(two * &camera.height * half.sin() / half.cos()));
        let closing = Real::from(1) - (camera.tilt.cos() / half.cos()).square();
        let [vertex, across, axis] = [ahead.times(&nearest), -&axis.perpendicular(), axis]
            .map(|vector| self.vector(floor, vector.map(Real::tight_bounds)));
        Conic::new(&self.at + &vertex, axis, across, closing.tight_bounds())
    }

    /// A line that is given as seen from the site.
    fn side(&self, floor: &Floor, site: &Point, name: CutName, line: &Line) -> Cut {
        let [east, north] = [self.stretch.x, self.stretch.y].map(Real::from_f64);
        let normal = match east.zip(north).filter(|_| floor.stage.plate.is_some()) {
            Some((east, north)) => Vec2::new(&line.normal.x * east, &line.normal.y * north),
            None => line.normal.clone(),
        };
        let near = normal.map(Real::tight_bounds);
        let depth = line.offset.tight_bounds() / floor.unit / near.length_squared();
        let offset = &line.offset - normal.dot(site);
        Cut {
            name,
            is_flipped: false,
            near: Ray {
                base: &self.at - &near.times(&depth),
                along: -&near.perpendicular(),
            },
            exact: Some(Line { normal, offset }.into()),
            site: None,
            shape: None,
        }
    }
}

/// No point of a camera's view is farther than this along the ground, if it ends before the horizon.
fn farthest(camera: &Camera) -> f64 {
    let [across, up] = [&camera.angle / Real::from(2), camera.half_rise()]
        .map(|half| (half.sin() / half.cos()).tight_bounds());
    let slant = (Bounds::exact(1.0) + across * across + up * up).sqrt();
    match camera.tilt.sin().tight_bounds() - up * camera.tilt.cos().tight_bounds() {
        down if down.lo > 0.0 => (camera.height.tight_bounds() * slant / down).hi,
        _ => f64::INFINITY,
    }
}

impl Footprint {
    /// Its curves, each with whether it lies inside, have no numbers yet.
    fn new(floor: &Floor, number: usize, range: Option<&Real>) -> (Self, Vec<(Curve, bool)>) {
        let (sensor, site) = (&floor.stage.sight.sensors[number], floor.sites[number]);
        let (station, is_plane) = (Station::of(floor, site), floor.stage.plate.is_none());
        let circle = |radius: &Real, is_range: bool| Curve {
            near: station.circle(floor, radius.tight_bounds()),
            band: station.band(floor, radius.tight_bounds()).map(Box::new),
            exact: is_plane.then(|| geometry::Conic::circle(sensor.site(), radius)),
            range_from: is_range.then_some(station),
            plain_radius: PLAINLY * station.radii(floor, radius.bounds()).lo.max(0.0)
                / (station.stretch.x.max(station.stretch.y) * floor.unit.hi),
            defined_by: vec![radius.clone()],
        };
        let mut curves = Vec::from_iter(range.map(|range| (circle(range, true), true)));
        curves.extend(
            sensor
                .inner
                .iter()
                .map(|inner| (circle(inner, false), false)),
        );
        let mut reach = range.map_or(f64::INFINITY, |range| {
            station.radii(floor, range.tight_bounds()).hi
        });
        let mut polygons = sensor.polygons();
        match &sensor.form {
            Form::Shape(shape @ Shape::Ellipse { axes, .. }) => {
                let near = axes.each_ref().map(|axis| axis.map(Real::tight_bounds));
                reach = (near[0].length_squared() + near[1].length_squared())
                    .sqrt()
                    .hi;
                let curve = Curve {
                    near: Conic::ellipse(&station.at, near.map(|own| station.vector(floor, own))),
                    band: None,
                    exact: is_plane.then(|| geometry::Conic::of(shape)),
                    range_from: None,
                    plain_radius: 0.0,
                    defined_by: axes
                        .iter()
                        .flat_map(|own| [&own.x, &own.y])
                        .cloned()
                        .collect(),
                };
                curves.push((curve, true));
            }
            Form::Camera(camera) => {
                reach = reach.min(farthest(camera));
                if camera.vertical_angle.is_none() {
                    let Camera {
                        height,
                        tilt,
                        direction,
                        angle,
                        ..
                    } = &**camera;
                    let curve = Curve {
                        near: station.cone(floor, camera),
                        band: None,
                        exact: None,
                        range_from: None,
                        plain_radius: 0.0,
                        defined_by: [height, tilt, direction, angle, angle]
                            .map(Real::clone)
                            .into(),
                    };
                    curves.push((curve, true));
                    // It keeps cells off a hyperbola's other branch.
                    polygons[0].push(camera.coordinates()[0].clone());
                }
            }
            Form::Shape(_) | Form::Unlimited(_) => {}
        }
        let least_stretch = Bounds::exact(station.stretch.x.min(station.stretch.y));
        let mut footprint = Self {
            sensor: number as u32,
            site,
            pieces: Vec::new(),
            rims: SmallVec::new(),
            reach: (Bounds::exact(reach) / least_stretch / floor.unit).hi,
            fronts: Vec::new(),
        };
        footprint.add_pieces(floor, sensor, &station, &polygons);
        (footprint, curves)
    }

    fn add_pieces(
        &mut self,
        floor: &Floor,
        of: &Sensor,
        station: &Station,
        polygons: &[Vec<Line>],
    ) {
        let (sensor, mut numbers) = (self.sensor, 0..);
        for lines in polygons {
            let side = |(line, number): (&Line, u32)| Cut {
                site: line.offset.is(0).then_some(self.site),
                shape: Some(sensor),
                ..station.side(floor, of.site(), CutName::Side { sensor, number }, line)
            };
            let mut sides: Vec<_> = lines.iter().zip(&mut numbers).map(side).collect();
            let holds_site = |line: &Line| line.offset.is(0) || line.offset.bounds().lo > 0.0;
            let fronts = lines.iter().zip(&sides).filter(|own| holds_site(own.0));
            self.fronts.push(fronts.map(|own| own.1.near).collect());
            // Only a reflex sector has two polygons, and each is a half plane.
            sides.extend(self.pieces.iter().flatten().map(Cut::flipped));
            self.pieces.push(sides);
        }
    }

    /// True only if it holds nothing of a segment, nor of what that hides from the site.
    pub fn ends_before<const N: usize>(&self, ends: [Vec2<Bounds>; N]) -> bool {
        let is_before = |side: &Ray| {
            ends.iter()
                .all(|end| side.side_of(end).is_some_and(|own| own.is_lt()))
        };
        self.fronts.iter().all(|sides| sides.iter().any(is_before))
    }
}

impl Cut {
    /// If it is irrational, a line of floats a little to its inner side throughout the region.
    fn narrowed(&self, floor: &Floor) -> Self {
        let Line { normal, offset } = self.line(floor);
        if [normal.x, normal.y, offset]
            .iter()
            .all(|part| part.as_rational().is_some())
        {
            return self.clone();
        }
        let [base, along] =
            [self.near.base, self.near.along].map(|own| own.map(|part| part.middle()));
        let inward =
            NARROWING * (1.0 + base.length_squared().sqrt()) / along.length_squared().sqrt();
        let base = &base + &along.perpendicular().times(&inward);
        let [base, origin, end] =
            [base, Vec2::new(0.0, 0.0), along].map(|own| floor.frame.exact(own));
        Self {
            shape: self.shape,
            ..Self::free(floor, self.name, &base, &(&end - &origin))
        }
    }
}

impl Curve {
    /// True only if the point is inside. It is a quick test for a range's circle.
    pub fn plainly_holds(&self, point: &Vec2<Bounds>) -> bool {
        self.range_from.is_some_and(|Station { at, .. }| {
            let far = |own: Bounds, site: Bounds| (own.hi - site.lo).max(site.hi - own.lo);
            far(point.x, at.x).powi(2) + far(point.y, at.y).powi(2) < self.plain_radius.powi(2)
        })
    }

    pub fn band_at_range(&self, floor: &Floor, range: Option<f64>) -> Option<[Conic; 2]> {
        match self.range_from.zip(range) {
            Some((station, range)) => station.band(floor, Bounds::exact(range)),
            None => self.band.as_deref().copied(),
        }
    }

    /// With `range` in place of its own, if it is the end of one.
    pub fn at_range(&self, floor: &Floor, range: Option<f64>) -> Conic {
        (self.range_from.zip(range)).map_or(self.near, |(station, range)| {
            station.circle(floor, Bounds::exact(range))
        })
    }
}

impl Footprints {
    /// With rational sides within its own. A proof that can do with those needs no exact algebra.
    pub fn narrowed(mut self, floor: &Floor) -> Self {
        for footprint in &mut self.all {
            let mut earlier = Vec::new();
            for sides in &mut footprint.pieces {
                sides.retain(|side| !side.is_flipped);
                sides
                    .iter_mut()
                    .for_each(|side| *side = side.narrowed(floor));
                sides.append(&mut earlier);
                earlier = sides.iter().map(Cut::flipped).collect();
            }
        }
        self
    }

    /// With `range`, if given, in place of each sensor's own.
    pub fn new(floor: &Floor, range: Option<&Real>) -> Self {
        let sensors = &floor.stage.sight.sensors;
        let drafts = parallel::numbered(sensors.len(), &|at| {
            Footprint::new(floor, at, range.or(sensors[at].range()))
        });
        let (mut all, mut curves) = (Vec::new(), Vec::<Curve>::new());
        let mut known = FxHashMap::default();
        for (mut footprint, own) in drafts {
            for (curve, is_inside) in own {
                // A range that will be varied is never one with a blind zone.
                let varies = range.is_some() && curve.range_from.is_some();
                let rough = curve
                    .defined_by
                    .iter()
                    .map(|value| (value.to_f64() as f32).to_bits());
                let key = (footprint.site, varies, rough.collect::<Vec<_>>());
                let is_same = |&number: &u32| {
                    let mut pairs = curves[number as usize]
                        .defined_by
                        .iter()
                        .zip(&curve.defined_by);
                    pairs.all(|(a, b)| sign(&(a - b)).is_ok_and(|side| side.is_eq()))
                };
                let alike: &mut SmallVec<[u32; 1]> = known.entry(key).or_default();
                let curve = alike.iter().copied().find(is_same).unwrap_or_else(|| {
                    alike.push(curves.len() as u32);
                    curves.push(curve);
                    curves.len() as u32 - 1
                });
                footprint.rims.push(Rim { curve, is_inside });
            }
            all.push(footprint);
        }
        Self { all, curves }
    }
}
