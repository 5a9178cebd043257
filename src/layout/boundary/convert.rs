//! A region from its own reference system to degrees on WGS 84.

use super::antimeridian::Globe;
use crate::layout::crs::System;
use crate::layout::ground::edges;
use crate::layout::layer::{MAX_VERTICES, too_many_vertices};
use crate::layout::mend::{Grid, GridPoint, GridRing, union_of_decimals};
use crate::prove::erased::parallel;
use crate::trusted::geometry::Ring;
use crate::{Error, Result};

/// A tenth of a micrometre.
pub(in crate::layout) const DEGREE_DECIMALS: i32 = 12;
/// An edge is straight on its own map, and so curved in degrees. It is followed to a millimetre,
/// or to this share of its length.
const TOLERANCE: f64 = 1e-3;
const TOLERANCE_SHARE: f64 = 1e-6;
const METRES_PER_DEGREE: f64 = 111_700.0;
/// On a longer stretch, the middle could be in line by chance.
const MAX_STRETCH: f64 = 50_000.0;
const MAX_HALVINGS: u32 = 36;

/// A stretch that turns more degrees of longitude than this is halved, however short it is.
const MAX_SWEEP: f64 = 10.0;

/// A point on its own map, and in degrees.
#[derive(Clone, Copy)]
struct Mapped {
    own: [f64; 2],
    degrees: [f64; 2],
}

impl Mapped {
    fn new(own: [f64; 2], system: &System) -> Result<Self> {
        let degrees = system.to_degrees(own)?;
        Ok(Self { own, degrees })
    }

    /// On the map, in its unit.
    fn distance_to(&self, other: &Self) -> f64 {
        (other.own[0] - self.own[0]).hypot(other.own[1] - self.own[1])
    }
}

struct Follower<'a> {
    system: &'a System,
    /// Metres in a unit of the map.
    unit: f64,
    tolerance: f64,
    points: Vec<[f64; 2]>,
}

impl Follower<'_> {
    /// Adds the points from `from` up to `to`, without that.
    fn follow(&mut self, from: Mapped, to: Mapped, depth: u32) -> Result<()> {
        let length = from.distance_to(&to) * self.unit;
        if length > self.tolerance && depth < MAX_HALVINGS {
            let own = [0, 1].map(|axis| (from.own[axis] + to.own[axis]) / 2.0);
            let halfway = Mapped::new(own, self.system)?;
            let middle = halfway.degrees;
            let east = |lon: f64| {
                ((lon - middle[0] + 180.0).rem_euclid(360.0) - 180.0) * middle[1].to_radians().cos()
            };
            let [a, b] = [from.degrees, to.degrees].map(|[lon, lat]| {
                [east(lon), lat - middle[1]].map(|part| part * METRES_PER_DEGREE)
            });
            let off_line = (a[0] * b[1] - a[1] * b[0]).abs() / (a[0] - b[0]).hypot(a[1] - b[1]);
            // Near a pole, a short stretch may still turn far round it.
            let is_sweeping = ((to.degrees[0] - from.degrees[0] + 180.0).rem_euclid(360.0) - 180.0)
                .abs()
                > MAX_SWEEP;
            if off_line > self.tolerance || length > MAX_STRETCH || is_sweeping {
                self.follow(from, halfway, depth + 1)?;
                return self.follow(halfway, to, depth + 1);
            }
        }
        self.points.push(from.degrees);
        if self.points.len() > MAX_VERTICES {
            Err(too_many_vertices())
        } else {
            Ok(())
        }
    }
}

fn ring_in_degrees(ring: &Ring, system: &System, grid: &Grid) -> Result<Vec<GridPoint>> {
    let mapped = parallel::map_in_runs(&ring.vertices, 64, |vertex| {
        let own = vertex.to_f64();
        Mapped::new([own.x, own.y], system)
    });
    let mapped: Vec<Mapped> = mapped.into_iter().collect::<Result<_>>()?;
    let unit = system
        .unit
        .map_or(METRES_PER_DEGREE, |unit| unit.in_metres());
    let mut follower = Follower {
        system,
        unit,
        tolerance: TOLERANCE,
        points: Vec::new(),
    };
    for [from, to] in edges(&mapped) {
        let length = from.distance_to(&to) * unit;
        follower.tolerance = TOLERANCE.max(TOLERANCE_SHARE * length);
        follower.follow(from, to, 0)?;
    }
    Ok(follower
        .points
        .iter()
        .map(|point| point.map(|part| grid.snap_float(part)))
        .collect())
}

/// Takes and gives shells, each followed by its holes.
pub(super) fn to_degrees(rings: &[Ring], system: &System) -> Result<Vec<Ring>> {
    let (grid, mut converted, mut count) = (Grid::new(DEGREE_DECIMALS), Vec::new(), 0);
    let globe = Globe::new(&grid);
    for polygon in rings.chunk_by(|_, next| next.is_hole) {
        let mut rings = Vec::new();
        for ring in polygon {
            let unwrapped = globe.unwrapped(&ring_in_degrees(ring, system, &grid)?);
            let (points, _) =
                unwrapped.ok_or_else(|| Error::input("the region winds round the globe twice"))?;
            count += points.len();
            if count > MAX_VERTICES {
                return Err(too_many_vertices());
            }
            rings.push(GridRing {
                points,
                is_hole: ring.is_hole,
            });
        }
        globe.align_holes(&mut rings);
        converted.extend(rings);
    }
    union_of_decimals(converted, DEGREE_DECIMALS)
}

#[cfg(all(test, feature = "gis"))]
mod tests {
    use super::*;
    use crate::trusted::geometry::{Point, Polygons};
    use crate::trusted::number::{Judge, Real};

    /// On this map, the middles of the outer square's edges are at 89.080° south, those of the
    /// inner one's at 89.540°, and their corners at 88.699° and 89.349°.
    #[test]
    fn a_frame_round_the_pole_becomes_a_band() {
        let square = |half: i32, is_hole| Ring {
            vertices: [[-1, -1], [1, -1], [1, 1], [-1, 1]]
                .map(|[x, y]| Point::new((x * half).into(), (y * half).into()))
                .into(),
            is_hole,
        };
        let system = System::parse("3031").unwrap().unwrap();
        let mut hole = square(50_000, true);
        hole.vertices.rotate_left(1);
        let rings = to_degrees(&[square(100_000, false), hole], &system).unwrap();
        let band = Polygons::new(rings, &mut Judge::default()).unwrap();
        let holds = |lon: i32, hundredths: i32| {
            let at = |turn: i32| Point::new((lon + turn).into(), Real::ratio(-hundredths, 100));
            [-360, 0, 360]
                .iter()
                .any(|&turn| band.holds(&at(turn), &mut Judge::default()) == Some(true))
        };
        for lon in [0, 90, 180, -90] {
            assert_eq!(
                [8907, 8909, 8953, 8955].map(|lat| holds(lon, lat)),
                [false, true, true, false]
            );
            assert_eq!(
                [8869, 8871, 8934, 8936].map(|lat| holds(lon + 45, lat)),
                [false, true, true, false]
            );
        }
    }
}
