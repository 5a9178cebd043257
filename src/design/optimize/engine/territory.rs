//! Which parts must meet, and where, for the shapes to cover.
//!
//! Label each node of a fine triangulation of the region with the part that reaches it first.
//! Suppose that the parts are then moved, but that the three on any triangle still share a point,
//! the two on any stretch of the boundary still share a point of it, and each corner stays in its
//! part. The region then maps onto itself with degree one, each triangle into its convex parts, so
//! they still cover. That turns covering into a few smooth conditions: the junctions.

use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::rc::Rc;

use super::gauge::{self, Gauge, Part};
use super::sketch::{Frame, Sketch, Spot, bearing, norm};

/// The mesh is halved at most this often, which leaves cells about 1e-9 of the region across.
const MAX_LEVELS: usize = 30;

/// Where a junction's point may lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Track {
    Anywhere,
    /// On the strip's lower (0) or upper (1) edge.
    StripEdge(usize),
    /// On the line through two landmarks.
    Edge([usize; 2]),
    /// At a landmark.
    Corner(usize),
    /// On the round region's outline.
    Circle,
    /// On that outline, at a bearing that stays fixed.
    Pin,
}

/// Parts that must share a point.
#[derive(Clone, Debug)]
pub(super) struct Junction {
    /// On a boundary, in order along it.
    pub parts: Vec<Part>,
    pub track: Track,
    /// The point's coordinates, or in the first alone its place along the track.
    pub at: [f64; 2],
}

pub(super) struct Territories {
    pub junctions: Vec<Junction>,
    /// A rough covering scale.
    pub scale: f64,
}

/// A triangle or a stretch of boundary, with the parts that may be first somewhere on it.
struct Cell<const CORNERS: usize> {
    corners: [Spot; CORNERS],
    track: Track,
    rivals: Rc<[u32]>,
}

struct Survey<'a> {
    sketch: &'a Sketch,
    gauges: Vec<Gauge>,
}

impl Territories {
    /// `weights`, one a shape and all near 1, settle which way a tie between four parts falls.
    /// `None` if the shapes are too far from a cover, or too many copies reach the tile.
    pub fn of(sketch: &Sketch, weights: &[f64]) -> Option<Self> {
        // Symmetric covers have junctions at simple fractions of the tile, so its sides avoid those.
        let corner =
            sketch.along_sides([-0.013_7, if sketch.periods() == 2 { -0.029_3 } else { 0.0 }]);
        for growth in [1.5, 6.0, 24.0, 96.0, 1536.0] {
            let gauges = gauge::place(sketch, corner, growth, weights)?;
            let found = (!gauges.is_empty()).then(|| Survey { sketch, gauges }.run(corner));
            let complete = |found: &Self| {
                sketch.periods() == 0 || (found.scale < growth && !found.junctions.is_empty())
            };
            if let Some(found) = found.filter(complete) {
                return Some(found);
            }
        }
        None
    }
}

impl Survey<'_> {
    fn run(&self, corner: Spot) -> Territories {
        let everyone: Rc<[u32]> = (0..self.gauges.len() as u32).collect();
        let (mut triangles, mut stretches) = self.coarse_mesh(corner, &everyone);
        let budget = 30_000 + 600 * (self.gauges.len() + triangles.len());
        // All cells are halved together, so the mesh has no hanging nodes, however early it stops.
        for _ in 0..MAX_LEVELS {
            if triangles.len() + stretches.len() > budget {
                break;
            }
            triangles = self.refined(&triangles, |[a, b, c]| {
                let (ab, bc, ca) = (midpoint(a, b), midpoint(b, c), midpoint(c, a));
                [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]]
            });
            stretches = self.refined(&stretches, |[a, b]| {
                [[a, midpoint(a, b)], [midpoint(a, b), b]]
            });
        }
        let mut found = self.meetings(&triangles);
        found.extend(
            stretches
                .iter()
                .filter_map(|stretch| self.handover(stretch)),
        );
        let fixed = |node: Spot, track: Track| {
            let first = self.first(node, &everyone);
            (
                self.junction(&[first], track, node),
                self.gauges[first].at(self.point(node)),
            )
        };
        match &self.sketch.frame {
            Frame::Polygon(edges) => {
                found.extend(
                    edges
                        .iter()
                        .map(|edge| fixed(self.sketch.landmark(edge[0]), Track::Corner(edge[0]))),
                );
            }
            Frame::Disc
                if found
                    .iter()
                    .all(|(junction, _)| junction.track != Track::Circle) =>
            {
                found.extend(SQUARE.map(|node| fixed(node, Track::Pin)));
            }
            _ => {}
        }
        let scale = found.iter().map(|found| found.1).fold(0.0, f64::max);
        Territories {
            junctions: found.into_iter().map(|found| found.0).collect(),
            scale,
        }
    }

    /// A fan of triangles and its outline. Where a polygon's fan spills outside, it does so once
    /// each way round, and what is found there cancels.
    fn coarse_mesh(&self, corner: Spot, rivals: &Rc<[u32]>) -> (Vec<Cell<3>>, Vec<Cell<2>>) {
        let sketch = self.sketch;
        let round = |nodes: [Spot; 4], tracks: [Track; 4]| {
            (0..4)
                .map(|k| ([nodes[k], nodes[(k + 1) % 4]], tracks[k]))
                .collect()
        };
        let tile = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]
            .map(|at| &corner + &sketch.along_sides(at));
        let outline: Vec<([Spot; 2], Track)> = match &sketch.frame {
            Frame::Plane => round(tile, [Track::Anywhere; 4]),
            Frame::Strip => round(
                tile,
                [
                    Track::StripEdge(0),
                    Track::Anywhere,
                    Track::StripEdge(1),
                    Track::Anywhere,
                ],
            ),
            Frame::Disc => round(SQUARE, [Track::Circle; 4]),
            Frame::Polygon(edges) => edges
                .iter()
                .map(|&edge| (edge.map(|end| sketch.landmark(end)), Track::Edge(edge)))
                .collect(),
        };
        let sum = outline
            .iter()
            .fold(Spot::new(0.0, 0.0), |sum, side| &sum + &side.0[0]);
        let hub = sum.over(&(outline.len() as f64));
        let triangles = outline.iter().map(|&([a, b], _)| Cell {
            corners: [hub, a, b],
            track: Track::Anywhere,
            rivals: rivals.clone(),
        });
        let boundary = outline.iter().filter(|side| side.1 != Track::Anywhere);
        (
            triangles.collect(),
            boundary
                .map(|&(corners, track)| Cell {
                    corners,
                    track,
                    rivals: rivals.clone(),
                })
                .collect(),
        )
    }

    /// The point for a node of the mesh. A round region is meshed as a square.
    fn point(&self, node: Spot) -> Spot {
        if self.sketch.frame != Frame::Disc {
            return node;
        }
        let factor = self.sketch.landmark(1).x * node.x.abs().max(node.y.abs())
            / norm(node).max(f64::MIN_POSITIVE);
        &self.sketch.landmark(0) + &node.times(&factor)
    }

    /// The children of the cells, but for those whose corners cannot all differ in label.
    fn refined<const CORNERS: usize, const CHILDREN: usize>(
        &self,
        cells: &[Cell<CORNERS>],
        split: impl Fn([Spot; CORNERS]) -> [[Spot; CORNERS]; CHILDREN],
    ) -> Vec<Cell<CORNERS>> {
        let stretch = if self.sketch.frame == Frame::Disc {
            1.3 * self.sketch.landmark(1).x
        } else {
            1.0
        };
        let (mut children, mut ranges, mut rivals) = (Vec::new(), Vec::new(), Vec::new());
        for cell in cells {
            for corners in split(cell.corners) {
                let middle = corners
                    .iter()
                    .fold(Spot::new(0.0, 0.0), |sum, corner| &sum + corner)
                    .over(&(CORNERS as f64));
                let radius = stretch
                    * corners
                        .iter()
                        .map(|corner| (corner - &middle).length_squared())
                        .fold(0.0, f64::max)
                        .sqrt();
                let point = self.point(middle);
                ranges.clear();
                ranges.extend(cell.rivals.iter().map(|&rival| {
                    let gauge = &self.gauges[rival as usize];
                    (gauge.at(point), gauge.steepness * radius)
                }));
                let ceiling = ranges
                    .iter()
                    .map(|(value, play)| value + play)
                    .fold(f64::INFINITY, f64::min);
                rivals.clear();
                let contenders = cell
                    .rivals
                    .iter()
                    .zip(&ranges)
                    .filter(|(_, (value, play))| value - play <= ceiling);
                rivals.extend(contenders.map(|(&rival, _)| rival));
                if rivals.len() >= CORNERS {
                    let same = rivals.len() == cell.rivals.len();
                    let rivals = if same {
                        cell.rivals.clone()
                    } else {
                        rivals.as_slice().into()
                    };
                    children.push(Cell {
                        corners,
                        track: cell.track,
                        rivals,
                    });
                }
            }
        }
        children
    }

    fn first(&self, node: Spot, rivals: &[u32]) -> usize {
        let point = self.point(node);
        let values = rivals
            .iter()
            .map(|&rival| (self.gauges[rival as usize].at(point), rival as usize));
        values
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(0, |first| first.1)
    }

    fn junction(&self, labels: &[usize], track: Track, node: Spot) -> Junction {
        let at = match track {
            Track::Anywhere => [self.point(node).x, self.point(node).y],
            Track::StripEdge(_) => [self.sketch.in_sides(node)[0], 0.0],
            Track::Edge(ends) => {
                let [from, to] = ends.map(|end| self.sketch.landmark(end));
                [
                    (&node - &from).dot(&(&to - &from)) / (&to - &from).length_squared(),
                    0.0,
                ]
            }
            Track::Corner(_) => [0.0; 2],
            Track::Circle | Track::Pin => [bearing(node).rem_euclid(TAU), 0.0],
        };
        Junction {
            parts: labels
                .iter()
                .map(|&label| self.gauges[label].part)
                .collect(),
            track,
            at,
        }
    }

    /// The triples of labels on triangles, with their depths. A triple that occurs as often
    /// clockwise as counter-clockwise adds nothing to the degree and is left out.
    fn meetings(&self, triangles: &[Cell<3>]) -> Vec<(Junction, f64)> {
        let mut triples = BTreeMap::new();
        for cell in triangles {
            let [a, b, c] = cell.corners.map(|node| self.first(node, &cell.rivals));
            if a != b && b != c && c != a {
                let mut labels = [a, b, c];
                labels.sort_unstable();
                let ascents = [(a, b), (b, c), (c, a)]
                    .iter()
                    .filter(|pair| pair.0 < pair.1)
                    .count();
                triples.entry(labels).or_insert((0, cell.corners[0])).0 +=
                    if ascents == 2 { 1 } else { -1 };
            }
        }
        let net = triples
            .into_iter()
            .filter(|(_, (winding, _))| *winding != 0);
        net.map(|(labels, (_, node))| {
            (
                self.junction(&labels, Track::Anywhere, node),
                self.gauges[labels[0]].at(self.point(node)),
            )
        })
        .collect()
    }

    /// The junction on a stretch of boundary whose ends differ in label, with its depth.
    fn handover(&self, stretch: &Cell<2>) -> Option<(Junction, f64)> {
        let labels = stretch
            .corners
            .map(|node| self.first(node, &stretch.rivals));
        let node = stretch.corners[0];
        (labels[0] != labels[1]).then(|| {
            (
                self.junction(&labels, stretch.track, node),
                self.gauges[labels[0]].at(self.point(node)),
            )
        })
    }
}

const SQUARE: [Spot; 4] = [
    Spot::new(1.0, 1.0),
    Spot::new(-1.0, 1.0),
    Spot::new(-1.0, -1.0),
    Spot::new(1.0, -1.0),
];

/// Neighbouring cells get the very same float for a shared node, whichever end they name first.
fn midpoint(a: Spot, b: Spot) -> Spot {
    (&a + &b).times(&0.5)
}
