//! Longitude and latitude to metres, by the azimuthal equidistant projection of WGS 84.

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use rayon::prelude::*;

use crate::prove::table::{Entry, Row, ShapeTable};
use crate::trusted::geometry::{Ring, Vec2};
use crate::trusted::number::Real;
use crate::{Error, Result};

/// The ellipsoid is nowhere more curved than a sphere of this radius, in metres.
const POLAR_RADIUS: f64 = 6_356_752.0;
/// Within this many metres of the centre, lengths are stretched by less than 1%.
const MAX_REACH: f64 = 1_500_000.0;
/// An edge is straight in degrees and so curved here; it is followed in steps of this many.
const EDGE_STEP: f64 = 0.02;

#[derive(Clone, Debug)]
pub(super) struct Projection {
    center: Vec2<f64>,
    /// The region, and every shape that meets it, lie within this many metres of the centre.
    reach: f64,
}

fn is_on_globe(point: Vec2<f64>) -> bool {
    (-180.0..=360.0).contains(&point.x) && point.y.abs() <= 90.0
}

/// A difference of angles, in (−180°, 180°].
fn shortest(degrees: f64) -> f64 {
    degrees - 360.0 * (degrees / 360.0).round()
}

fn rounded(value: f64, decimals: i32) -> Entry {
    Entry::decimal((value * 10f64.powi(decimals)).round() as i128, -decimals)
        .unwrap_or(Entry::whole(0))
}

fn place(row: &Row, table: &ShapeTable) -> Vec2<f64> {
    let [x, y] = { *row }
        .center_mut()
        .map(|entry| table.bounds(entry).middle());
    Vec2::new(x, y)
}

/// The greatest distance from a shape's centre to its outline.
fn size(row: &Row, table: &ShapeTable) -> f64 {
    match *row {
        Row::Disc { radius, .. } | Row::Sector { radius, .. } => table.bounds(radius).hi,
        Row::Ellipse {
            semi_axes: [a, b], ..
        } => table.bounds(a).hi.max(table.bounds(b).hi),
    }
}

impl Projection {
    /// Projects the table in place and returns the projected rings.
    pub fn apply(
        name: &str,
        rings: Vec<Ring>,
        table: &mut ShapeTable,
    ) -> Result<(Self, Vec<Ring>)> {
        let off_globe = |what: String, point: Vec2<f64>| {
            Error::input(format!(
                "{what} is at ({}, {}), which is no longitude and latitude",
                point.x as f32, point.y as f32
            ))
            .with_hint("longitude comes first; for coordinates that are not degrees, pass --planar")
        };
        let degrees: Vec<Vec<_>> = rings
            .iter()
            .map(|ring| ring.vertices.iter().map(|vertex| vertex.to_f64()).collect())
            .collect();
        if let Some(&vertex) = degrees
            .iter()
            .flatten()
            .find(|&&vertex| !is_on_globe(vertex))
        {
            return Err(off_globe("a vertex of the region".into(), vertex));
        }
        if let Some(number) = table
            .rows
            .iter()
            .position(|row| !is_on_globe(place(row, table)))
        {
            return Err(off_globe(
                format!("row {} of {name}", number + 1),
                place(&table.rows[number], table),
            ));
        }
        let mut projection = Self::centred_on(&degrees.concat());
        let globe = Geodesic::wgs84();
        let distance =
            |point: &Vec2<f64>| projection.forward(&globe, *point).0.length_squared().sqrt();
        Self::check_reach(degrees.iter().flatten().map(distance).fold(0.0, f64::max))?;
        let (mut projected, mut region_reach) = (Vec::new(), 0f64);
        for (ring, vertices) in rings.iter().zip(&degrees) {
            let steps = vertices
                .iter()
                .zip(vertices.iter().cycle().skip(1))
                .flat_map(|(&from, &to)| steps_along(from, to));
            let points: Vec<_> = steps
                .take(crate::trusted::geometry::MAX_VERTICES + 1)
                .map(|point| projection.forward(&globe, point).0)
                .collect();
            region_reach = points.iter().fold(region_reach, |reach, point| {
                reach.max(point.length_squared().sqrt())
            });
            let exact = |point: &Vec2<f64>| -> Vec2<Real> {
                point.map(|&part| table.value(rounded(part, 4)))
            };
            projected.push(Ring {
                vertices: points.iter().map(exact).collect(),
                is_hole: ring.is_hole,
            });
        }
        let placed: Vec<_> = table
            .rows
            .par_iter()
            .map(|row| projection.forward(&globe, place(row, table)))
            .collect();
        let mut reach = region_reach;
        for (number, (point, turn)) in placed.into_iter().enumerate() {
            let mut row = table.rows[number];
            let distance = point.length_squared().sqrt();
            if distance - size(&row, table) <= region_reach {
                reach = reach.max(distance);
            }
            *row.center_mut() = [rounded(point.x, 4), rounded(point.y, 4)];
            if let Row::Ellipse {
                rotation: direction,
                ..
            }
            | Row::Sector {
                middle: direction, ..
            } = &mut row
            {
                *direction = table.affine(*direction, Entry::whole(1), rounded(turn, 7));
            }
            table.rows[number] = row;
        }
        projection.reach = reach;
        Self::check_reach(reach).map(|()| (projection, projected))
    }

    fn centred_on(points: &[Vec2<f64>]) -> Self {
        let first = points.first().map_or(0.0, |point| point.x);
        let middle = |part: &dyn Fn(&Vec2<f64>) -> f64| {
            let (low, high) = points
                .iter()
                .map(part)
                .fold((f64::MAX, f64::MIN), |(low, high), v| {
                    (low.min(v), high.max(v))
                });
            0.5 * (low + high)
        };
        let center = Vec2::new(
            shortest(first + middle(&|point| shortest(point.x - first))),
            middle(&|point| point.y),
        );
        Self {
            center: center.map(|part| (part * 1e6).round() / 1e6),
            reach: 0.0,
        }
    }

    fn check_reach(reach: f64) -> Result<()> {
        if reach > MAX_REACH {
            let message = format!(
                "the area is too large to project: it reaches {:.0} km from its centre, and the limit is {} km",
                reach / 1e3,
                MAX_REACH / 1e3
            );
            return Err(Error::limit(message)
                .with_hint("split the region, or project the data yourself and pass --planar"));
        }
        Ok(())
    }

    /// The point in metres, and the degrees by which north there is turned counter-clockwise.
    fn forward(&self, globe: &Geodesic, point: Vec2<f64>) -> (Vec2<f64>, f64) {
        let (distance, leaving, arriving, _): (f64, f64, f64, f64) =
            globe.inverse(self.center.y, self.center.x, point.y, point.x);
        let (sin, cos) = leaving.to_radians().sin_cos();
        (
            Vec2::new(distance * sin, distance * cos),
            shortest(arriving - leaving),
        )
    }

    pub fn inverse(&self, point: Vec2<f64>) -> Vec2<f64> {
        let bearing = point.x.atan2(point.y).to_degrees();
        let (lat, lon): (f64, f64) = Geodesic::wgs84().direct(
            self.center.y,
            self.center.x,
            bearing,
            point.x.hypot(point.y),
        );
        Vec2::new(lon, lat)
    }

    /// Lengths towards the centre are true. Across, they grow by less than on the polar sphere.
    pub fn description(&self) -> String {
        let angle = self.reach / POLAR_RADIUS;
        format!(
            "longitude and latitude, projected to metres: azimuthal equidistant on WGS 84 about ({}, {}); \
             lengths are never shortened, and are stretched by less than {:.1e} of themselves",
            self.center.x,
            self.center.y,
            // The factor pays for rounding the figure to two digits.
            (1.06 * (angle / angle.sin() - 1.0)).max(1e-15)
        )
    }

    pub fn theorem(&self) -> String {
        "the verdict is about the plane shapes at the projected positions, rounded to 0.1 mm, not about the ground".into()
    }
}

/// `from` and points towards `to`. Two polygons that share the edge get the same points.
fn steps_along(from: Vec2<f64>, to: Vec2<f64>) -> impl Iterator<Item = Vec2<f64>> {
    let forwards = (from.x, from.y) < (to.x, to.y);
    let (low, high) = if forwards { (from, to) } else { (to, from) };
    let along = Vec2::new(shortest(high.x - low.x), high.y - low.y);
    let count = (along.length_squared().sqrt() / EDGE_STEP).ceil() as u32;
    let between = (1..count).map(move |step| if forwards { step } else { count - step });
    [from]
        .into_iter()
        .chain(between.map(move |step| &low + &along.times(&(f64::from(step) / f64::from(count)))))
}
