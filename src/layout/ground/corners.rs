//! Sectors that stand exactly on a corner of the region.
//!
//! At its apex a sector has no margin, so no map can show that it covers the corner. But if the
//! corner's directions lie within the sector's, then in the region it holds a whole small disc.

use std::f64::consts::TAU;

use rustc_hash::FxHashMap;

use super::geodesic::{offset, reach_of};
use super::rings::{FloatRing, edges, signed_area};
use super::sites::{center_of, local_shape, rounded};
use crate::prove::cover::table::{Entry, Row, ShapeTable};
use crate::trusted::geometry::{Ring, Vec2};
use crate::trusted::number::Judge;

/// A degree of latitude has more metres than this, and so has one of longitude over cos φ.
const METRES_PER_DEGREE: f64 = 110_000.0;
/// Within this many metres, times cos φ, a line that is straight in degrees keeps its azimuth from
/// the corner to 3e-4. Within less than the least, the noise of a geodesic would matter.
const MAX_CLEARANCE: f64 = 600.0;
const LEAST_CLEARANCE: f64 = 0.01;
/// The angle by which a sector must exceed the corner on each side.
const SPARE_ANGLE: f64 = 2e-3;
/// The most pairs of a corner and an edge that are compared.
const MAX_PAIRS: usize = 20_000_000;
/// The decimals of a metre in the radius of a small disc.
const RADIUS_DECIMALS: i32 = 3;

/// Within `clearance` metres, the region is the wedge counter-clockwise from `first` to `last`.
#[derive(Debug)]
struct Corner {
    first: Vec2<f64>,
    last: Vec2<f64>,
    clearance: f64,
}

/// By the apex that stands on each.
#[derive(Debug, Default)]
pub(super) struct Corners(FxHashMap<[Entry; 2], Corner>);

impl Corners {
    /// `exact` must be the region as it was written, and `rings` the same in floats.
    pub fn find(exact: &[Ring], rings: &[FloatRing], sites: &ShapeTable) -> Self {
        // Floats only find the candidates, so a key is far coarser than their roundings.
        let key = |point: Vec2<f64>| [point.x, point.y].map(|part| (part * 1e9).round() as i64);
        let mut apexes = FxHashMap::default();
        for row in &sites.rows {
            if let Row::Sector { apex, .. } = *row {
                apexes.insert(key(center_of(row, sites)), apex);
            }
        }
        let (mut found, mut judge) = (Vec::new(), Judge::default());
        for (exact, ring) in exact.iter().zip(rings) {
            for (vertex, &point) in exact.vertices.iter().zip(&ring.points) {
                let Some(&[x, y]) = apexes.get(&key(point)) else {
                    continue;
                };
                if judge.proves_zero(&(sites.value(x) - &vertex.x))
                    && judge.proves_zero(&(sites.value(y) - &vertex.y))
                {
                    found.push((point, ring));
                } else {
                    // Floats might take this vertex for the corner.
                    apexes.remove(&key(point));
                }
            }
        }
        let edge_count: usize = rings.iter().map(|ring| ring.points.len()).sum();
        let corner =
            |(point, ring)| Some((*apexes.get(&key(point))?, Corner::at(point, ring, rings)?));
        let tried = found.into_iter().take(MAX_PAIRS / edge_count.max(1));
        Self(tried.filter_map(corner).collect())
    }

    /// A disc about a sector's apex, of which the sector holds all that lies in the region.
    pub fn held_by(&self, row: &Row, table: &ShapeTable) -> Option<Row> {
        let Row::Sector { apex, .. } = *row else {
            return None;
        };
        let (corner, local) = (self.0.get(&apex)?, local_shape(row, table, 1.0));
        let wedge = local.as_wedge()?;
        let from = wedge.from;
        let turn = |to: &Vec2<f64>| from.cross(to).atan2(from.dot(to)).rem_euclid(TAU);
        let turns = [0.0, turn(&corner.first), turn(&corner.last), wedge.sweep()];
        let radius = 0.5 * corner.clearance.min(reach_of(&local));
        let is_within = turns.windows(2).all(|pair| pair[1] - pair[0] > SPARE_ANGLE);
        (is_within && radius > LEAST_CLEARANCE).then(|| Row::Disc {
            center: apex,
            radius: rounded(radius, RADIUS_DECIMALS),
        })
    }
}

impl Corner {
    /// At a vertex of one of the region's rings. `None` if other edges come too near.
    fn at(vertex: Vec2<f64>, ring: &FloatRing, region: &[FloatRing]) -> Option<Self> {
        let narrowing = vertex.y.to_radians().cos();
        let in_metres = |point: Vec2<f64>, shift: f64| {
            let Vec2 { x, y } = &point - &vertex;
            Vec2::new((x + shift) * narrowing, y).times(&METRES_PER_DEGREE)
        };
        let (mut clearance, mut leaving, mut arriving) =
            (MAX_CLEARANCE * narrowing, Vec::new(), Vec::new());
        for edge @ [from, to] in region.iter().flat_map(|ring| edges(&ring.points)) {
            match [from == vertex, to == vertex] {
                [true, true] => {}
                [true, false] => leaving.push(to),
                [false, true] => arriving.push(from),
                [false, false] => {
                    for shift in [-360.0, 0.0, 360.0] {
                        clearance =
                            clearance.min(distance_to(edge.map(|end| in_metres(end, shift))));
                    }
                }
            }
        }
        let (&[next], &[previous]) = (&leaving[..], &arriving[..]) else {
            return None;
        };
        // An edge of its own could come round the globe to the corner's other side.
        if [next, previous]
            .iter()
            .any(|end| (end.x - vertex.x).abs() > 180.0)
        {
            return None;
        }
        let direction = |to: Vec2<f64>| {
            let share = clearance / in_metres(to, 0.0).length_squared().sqrt();
            offset(vertex, &vertex + &(&to - &vertex).times(&share))
        };
        let [mut first, mut last] = [next, previous].map(direction);
        if (signed_area(&ring.points) < 0.0) != ring.is_hole {
            std::mem::swap(&mut first, &mut last);
        }
        (clearance > LEAST_CLEARANCE).then_some(Self {
            first,
            last,
            clearance,
        })
    }
}

/// From the origin to a segment.
fn distance_to([from, to]: [Vec2<f64>; 2]) -> f64 {
    let along = &to - &from;
    let share = -from.dot(&along) / along.length_squared().max(f64::MIN_POSITIVE);
    (&from + &along.times(&share.clamp(0.0, 1.0)))
        .length_squared()
        .sqrt()
}
