//! Rings whose longitude jumps by more than 180°.
//!
//! By RFC 7946 an edge is straight in degrees however long it is, but many files go from 179 to
//! −179 and mean the short way.

use crate::layout::ground::edges;
use crate::layout::mend::{Grid, GridPoint, GridRing, double_area, segments_cross};

/// A ring outside GeoJSON is taken the short way if it then spans at most this many degrees.
const SMALL: i64 = 30;
/// A ring with more long edges is not tested against itself.
const MAX_JUMPS: usize = 200;

/// Lengths on a grid of degrees.
#[derive(Clone, Copy)]
pub(super) struct Globe {
    degree: i64,
}

/// How a ring with a long edge was read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    Long,
    Short,
    RoundPole,
}

/// An edge of over 180°, and how its ring was read.
#[derive(Clone, Copy)]
pub(super) struct LongEdge {
    pub way: Way,
    pub start: GridPoint,
}

/// The least and the greatest coordinate along an axis.
fn span(points: &[GridPoint], axis: usize) -> [i64; 2] {
    let parts = points.iter().map(|point| point[axis]);
    [parts.clone().min(), parts.max()].map(|end| end.unwrap_or(0))
}

impl Globe {
    pub fn new(grid: &Grid) -> Self {
        Self {
            degree: grid.snap_float(1.0),
        }
    }

    /// Decides how a polygon's rings run, and rewrites those that take the short way. With
    /// `is_strict`, only a ring that makes no sense as written does. Gives the first edge that the
    /// user should hear of.
    pub fn settle(self, rings: &mut Vec<GridRing>, is_strict: bool) -> Option<LongEdge> {
        let (mut found, mut is_rewritten) = (None, false);
        for ring in rings.iter_mut() {
            // An edge along a pole has no length.
            let is_jump = |[a, b]: &[GridPoint; 2]| {
                (a[0] - b[0]).abs() > 180 * self.degree
                    && !(a[1] == b[1] && a[1].abs() >= 90 * self.degree)
            };
            let jumps: Vec<_> = edges(&ring.points)
                .filter(is_jump)
                .take(MAX_JUMPS)
                .collect();
            let Some(&[start, _]) = jumps.first() else {
                continue;
            };
            let crosses =
                |&jump: &[GridPoint; 2]| edges(&ring.points).any(|edge| segments_cross(jump, edge));
            let is_senseless = double_area(&ring.points) == 0.0 || jumps.iter().any(crosses);
            let short = self.unwrapped(&ring.points).filter(|(points, way)| {
                let [width, height] = [0, 1]
                    .map(|axis| span(points, axis))
                    .map(|[low, high]| high - low);
                let is_small = match way {
                    Way::RoundPole => {
                        2 * height <= SMALL * self.degree
                            && jumps
                                .iter()
                                .all(|[a, b]| (a[0] - b[0]).abs() != 360 * self.degree)
                    }
                    _ => width > 0 && width.max(height) <= SMALL * self.degree,
                };
                is_senseless || (ring.is_hole && is_rewritten) || (is_small && !is_strict)
            });
            let way = short.map_or(Way::Long, |(points, way)| {
                (ring.points, is_rewritten) = (points, true);
                way
            });
            // A band round the globe, from −180 to 180, can mean nothing else.
            let is_plain = way == Way::Long
                && jumps
                    .iter()
                    .all(|[a, b]| (a[0] - b[0]).abs() == 360 * self.degree);
            found = found.or((!is_plain).then_some(LongEdge { way, start }));
        }
        if is_rewritten {
            self.align_holes(rings);
        }
        found
    }

    /// The ring with every edge the short way, and closed along the pole if it goes round one.
    /// `None` if it winds round the globe more than once.
    pub fn unwrapped(self, points: &[GridPoint]) -> Option<(Vec<GridPoint>, Way)> {
        let (turn, first) = (360 * self.degree, *points.first()?);
        let mut path = vec![first];
        for [from, to] in edges(points) {
            let step = (to[0] - from[0] + turn / 2).rem_euclid(turn) - turn / 2;
            let step = if step == -turn / 2 {
                step * (from[0] - to[0]).signum()
            } else {
                step
            };
            let lon = Some(path[path.len() - 1][0] + step)
                .filter(|lon| (lon - first[0]).abs() < 2 * turn)?;
            path.push([lon, to[1]]);
        }
        let (end, [south, north]) = (path[path.len() - 1][0], span(&path, 1));
        if end != first[0] {
            let pole = 90 * self.degree * if south + north < 0 { -1 } else { 1 };
            path.extend([[end, pole], [first[0], pole]]);
        }
        let [west, east] = span(&path, 0);
        let shift = ((west + east) / 2 + turn / 2 - 1).div_euclid(turn) * turn;
        path.iter_mut().for_each(|point| point[0] -= shift);
        Some((
            path,
            if end == first[0] {
                Way::Short
            } else {
                Way::RoundPole
            },
        ))
    }

    /// Moves each hole by whole turns to where the shells are: to both ends of one that goes round.
    pub fn align_holes(self, rings: &mut Vec<GridRing>) {
        let shells = rings
            .iter()
            .filter(|ring| !ring.is_hole)
            .map(|ring| span(&ring.points, 0));
        let shells: Vec<_> = shells.collect();
        for hole in rings
            .extract_if(.., |ring| ring.is_hole)
            .collect::<Vec<_>>()
        {
            let [west, east] = span(&hole.points, 0);
            let overlaps = |shift: &i64| {
                shells
                    .iter()
                    .any(|shell| west + shift < shell[1] && shell[0] < east + shift)
            };
            let mut shifts: Vec<_> = [0, -360, 360]
                .map(|turn| turn * self.degree)
                .into_iter()
                .filter(overlaps)
                .collect();
            shifts.extend(shifts.is_empty().then_some(0));
            rings.extend(shifts.into_iter().map(|shift| {
                GridRing {
                    points: hole
                        .points
                        .iter()
                        .map(|&[lon, lat]| [lon + shift, lat])
                        .collect(),
                    is_hole: true,
                }
            }));
        }
    }
}
