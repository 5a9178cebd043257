//! What the rings hold, and what is wrong with them.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::EqualArea;
use super::arrangement::Arrangement;
use super::flaws::{FlawKind, Flaws};
use super::grid::{Grid, GridPoint, GridPolygon, GridRing, double_area};
use super::winding::{RingRole, Winding};
use crate::trusted::geometry::Vec2;

pub(super) struct Faces {
    /// For each cycle, whether its face is in the union.
    pub inside: Vec<bool>,
    /// For each ring, whether it holds any face.
    pub encloses: Vec<bool>,
    pub most_dropped: Option<Dropped>,
}

/// The parts of a polygon's holes that lie outside all its shells.
#[derive(Clone, Copy, Default)]
pub(crate) struct Dropped {
    pub feature: usize,
    /// Their area over that of the shells.
    pub share: f64,
    pub near: [f64; 2],
}

/// Places and areas for the tally, in floats.
pub(super) struct Measure<'a> {
    pub arrangement: &'a Arrangement,
    pub grid: &'a Grid,
    pub equal_area: EqualArea,
}

impl Measure<'_> {
    fn origin(&self, edge: u32) -> [f64; 2] {
        let vertex = self.arrangement.origin(edge);
        (self.arrangement.noded.rough(vertex)).map(|part| self.grid.float(part))
    }

    pub fn area(&self, cycle: u32) -> f64 {
        let edges = self.arrangement.edges(cycle);
        self.area_within(edges.map(|edge| self.origin(edge)).collect())
    }

    fn area_within(&self, mut points: Vec<[f64; 2]>) -> f64 {
        points
            .iter_mut()
            .for_each(|point| *point = (self.equal_area)(*point));
        let from_first = |[x, y]: [f64; 2]| Vec2::new(x - points[0][0], y - points[0][1]);
        let corner = |pair: &[[f64; 2]]| from_first(pair[0]).cross(&from_first(pair[1]));
        points.windows(2).map(corner).sum::<f64>() / 2.0
    }
}

/// The rings to be joined.
pub(super) struct Input<'a> {
    pub rings: Vec<&'a GridRing>,
    roles: Vec<RingRole>,
    /// For each polygon.
    features: Vec<usize>,
    /// The polygons from this one on were written as holes.
    first_island: usize,
    /// Whether each polygon is one shell and then its holes.
    pub is_in_order: bool,
    pub flaws: Flaws,
}

impl<'a> Input<'a> {
    pub fn new(polygons: impl IntoIterator<Item = &'a GridPolygon>, grid: &Grid) -> Self {
        let (mut rings, mut roles, mut features) = (Vec::new(), Vec::new(), Vec::new());
        let (mut flaws, mut is_in_order) = (Flaws::default(), true);
        let mut seen = FxHashSet::default();
        for polygon in polygons {
            let mut note_repeat = |ring: &GridRing| {
                let near = ring.points[0].map(|part| grid.float(part as f64));
                flaws.add(FlawKind::Repeat, 0.0, &[polygon.feature], near);
            };
            let mut own = polygon.rings.iter().filter(|ring| !ring.points.is_empty());
            if !seen.insert(&polygon.rings) {
                own.next().map(note_repeat);
                continue;
            }
            let mut holes = FxHashSet::default();
            for (number, ring) in own.enumerate() {
                if ring.is_hole && !holes.insert(sorted_edges(ring)) {
                    note_repeat(ring);
                    continue;
                }
                is_in_order &= ring.is_hole == (number > 0);
                rings.push(ring);
                roles.push(RingRole {
                    polygon: features.len(),
                    is_hole: ring.is_hole,
                    sense: if double_area(&ring.points) < 0.0 {
                        -1
                    } else {
                        1
                    },
                });
            }
            features.push(polygon.feature);
        }
        Self {
            rings,
            roles,
            first_island: features.len(),
            features,
            is_in_order,
            flaws,
        }
    }

    /// A "hole" outside its shell, or within another hole, can only be meant as an area.
    pub fn turn_idle_holes_into_shells(&mut self, arrangement: &Arrangement) {
        if !self.roles.iter().any(|role| role.is_hole) {
            return;
        }
        let found = Winding::walk(arrangement, &self.roles, |_, _| {});
        for (ring, role) in self.roles.iter_mut().enumerate() {
            if role.is_hole && found.encloses[ring] && !found.cuts[ring] {
                self.features.push(self.features[role.polygon]);
                (role.polygon, role.is_hole) = (self.features.len() - 1, false);
            }
        }
    }

    /// For each polygon that has a hole, the area within its shells; else zero.
    fn shell_areas(&self, measure: &Measure) -> Vec<f64> {
        let (mut areas, mut has_hole) = (
            vec![0.0; self.features.len()],
            vec![false; self.features.len()],
        );
        self.roles
            .iter()
            .for_each(|role| has_hole[role.polygon] |= role.is_hole);
        for (ring, role) in self.rings.iter().zip(&self.roles) {
            if has_hole[role.polygon] && !role.is_hole {
                let corners = ring
                    .points
                    .iter()
                    .map(|at| at.map(|part| measure.grid.float(part as f64)));
                areas[role.polygon] += measure.area_within(corners.collect()).abs();
            }
        }
        areas
    }

    /// Also notes the flaws that have an area.
    pub fn classify_faces(&mut self, measure: &Measure) -> Faces {
        let mut inside = vec![false; measure.arrangement.cycles.len()];
        let shells = self.shell_areas(measure);
        let mut dropped = BTreeMap::<usize, Dropped>::new();
        let found = Winding::walk(measure.arrangement, &self.roles, |cycle, here| {
            for &polygon in here.overcut.iter().filter(|&&own| !here.has_shell(own)) {
                let own = dropped.entry(polygon).or_insert_with(|| Dropped {
                    feature: self.features[polygon],
                    share: 0.0,
                    near: measure.origin(measure.arrangement.cycles[cycle as usize]),
                });
                own.share += measure.area(cycle) / shells[polygon];
            }
            inside[cycle as usize] = !here.polygons.is_empty();
            let mut add = |kind, times: usize, polygons: &mut dyn Iterator<Item = usize>| {
                let features: Vec<_> = polygons.take(2).map(|at| self.features[at]).collect();
                if times > 0 && !features.is_empty() {
                    let near = measure.origin(measure.arrangement.cycles[cycle as usize]);
                    (self.flaws).add(kind, measure.area(cycle) * times as f64, &features, near);
                }
            };
            let polygons = || here.polygons.iter().copied();
            let excess = here.polygons.len().saturating_sub(1) + here.doubled.len();
            add(FlawKind::Overlap, excess, &mut polygons());
            let mut islands = polygons().filter(|&at| at >= self.first_island);
            add(FlawKind::Island, 1, &mut islands);
            add(FlawKind::Overcut, 1, &mut here.overcut.iter().copied());
            let mut twisted = here.twisted.iter().map(|&ring| self.roles[ring].polygon);
            add(FlawKind::Twist, 1, &mut twisted);
        });
        Faces {
            inside,
            encloses: found.encloses,
            most_dropped: dropped
                .into_values()
                .max_by(|a, b| a.share.total_cmp(&b.share)),
        }
    }

    pub fn note_flaws_of_no_area(&mut self, measure: &Measure, encloses: &[bool]) {
        let arrangement = measure.arrangement;
        let count = 2 * arrangement.noded.pieces.len() as u32;
        let mut found = vec![None; self.rings.len()];
        let mut last_ring = vec![usize::MAX; arrangement.noded.vertex_count()];
        for edge in (0..count).step_by(2) {
            let (ring, vertex) = (arrangement.ring(edge), arrangement.origin(edge) as usize);
            let is_again = std::mem::replace(&mut last_ring[vertex], ring) == ring;
            if is_again && vertex < arrangement.noded.points.len() {
                found[ring].get_or_insert((FlawKind::Pinch, measure.origin(edge)));
            }
            if arrangement.stands_for_all(edge) {
                let later = arrangement.coinciding(edge).skip(1);
                for (a, b) in arrangement.coinciding(edge).zip(later) {
                    if arrangement.ring(a) == arrangement.ring(b) && a % 2 != b % 2 {
                        found[arrangement.ring(a)] = Some((FlawKind::Spike, measure.origin(a)));
                    }
                }
            }
        }
        for (ring, found) in found.into_iter().enumerate() {
            let start = self.rings[ring].points[0].map(|part| measure.grid.float(part as f64));
            let collapse = (!encloses[ring]).then_some((FlawKind::Collapse, start));
            if let Some((kind, near)) = collapse.or(found) {
                let feature = self.features[self.roles[ring].polygon];
                self.flaws.add(kind, 0.0, &[feature], near);
            }
        }
    }
}

/// The same for a ring wherever it starts and whichever way it runs.
fn sorted_edges(ring: &GridRing) -> Vec<[GridPoint; 2]> {
    let pairs = ring.points.iter().zip(ring.points.iter().cycle().skip(1));
    let mut edges: Vec<_> = (pairs.filter(|(a, b)| a != b))
        .map(|(&a, &b)| [a.min(b), a.max(b)])
        .collect();
    edges.sort_unstable();
    edges
}
