//! Which pieces must meet, and where, for the shapes to cover.
//!
//! Label each node of a fine triangulation of the region with the piece that reaches it first.
//! Suppose that the pieces are then moved, but that the three on any triangle still share a point,
//! the two on any stretch of the boundary still share a point of it, and each corner stays in its
//! piece. The region then maps onto itself with degree one, each triangle into its convex pieces, so
//! they still cover. That turns covering into a few smooth conditions: the junctions.
//! For a k-fold cover the label is the first k pieces, and their intersection takes a piece's place.

use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::rc::Rc;

use super::float_cover::{FloatCover, FloatRegion, Vector, bearing, mean, norm};
use super::pieces::{self, Piece, Placed};

/// The mesh is halved at most this often, which leaves cells about 1e-9 of the region across.
const MAX_LEVELS: usize = 30;
/// Copies are placed as if grown by each of these in turn, until the covering scale is less.
const GROWTHS: [f64; 5] = [1.5, 6.0, 24.0, 96.0, 1536.0];
/// The mesh stops at this many cells, and so many more for each piece and coarse triangle.
const CELLS: usize = 30_000;
const CELLS_EACH: usize = 600;
/// At least the factor by which the map from the square to the unit disc stretches a length.
const SQUARE_STRETCH: f64 = 1.3;

/// Where a junction's point may lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Locus {
    Anywhere,
    /// On the strip's lower (0) or upper (1) edge.
    StripEdge(usize),
    /// On the line through two vertices.
    Edge([usize; 2]),
    /// At a vertex.
    Corner(usize),
    /// On the round region's outline.
    Circle,
    /// On that outline, at a bearing that stays fixed.
    Pin,
}

/// Pieces that must share a point.
#[derive(Clone, Debug)]
pub(super) struct Junction {
    pub pieces: Vec<Piece>,
    /// On a boundary, those that hold the stretch after it.
    pub onward: Vec<Piece>,
    pub locus: Locus,
    /// The point's coordinates, or in the first alone its place along the locus.
    pub at: [f64; 2],
}

pub(crate) struct Junctions {
    pub(super) list: Vec<Junction>,
    /// A rough covering scale.
    pub scale: f64,
}

/// A triangle or a stretch of boundary, with the pieces that may be first somewhere on it.
struct Cell<const CORNERS: usize> {
    corners: [Vector; CORNERS],
    locus: Locus,
    candidates: Rc<[u32]>,
}

impl<const CORNERS: usize> Cell<CORNERS> {
    fn new(corners: [Vector; CORNERS], locus: Locus, candidates: &Rc<[u32]>) -> Self {
        Self {
            corners,
            locus,
            candidates: candidates.clone(),
        }
    }
}

/// A junction with the need of its point.
struct Found {
    junction: Junction,
    need: f64,
}

/// Encloses a piece's need over a cell.
struct NeedRange {
    least: f64,
    most: f64,
}

/// A triple of labels: how much more often it occurs one way round than the other, and where.
struct Occurrences {
    winding: i32,
    node: Vector,
}

struct Mesh<'a> {
    floats: &'a FloatCover,
    placed: Vec<Placed>,
    k: usize,
}

/// The numbers of the pieces that reach a point first, in rising order.
type Label = Vec<usize>;

impl Junctions {
    /// `weights`, one a shape and all near 1, settle which way a tie between four pieces falls.
    /// `None` if the shapes are too far from a cover, or too many copies reach the tile.
    pub fn of(floats: &FloatCover, weights: &[f64], k: usize) -> Option<Self> {
        // Symmetric covers have junctions at simple fractions of the tile, so its sides avoid those.
        let corner =
            floats.along_sides([-0.013_7, if floats.periods() == 2 { -0.029_3 } else { 0.0 }]);
        for growth in GROWTHS {
            let placed = pieces::place(floats, corner, growth, weights)?;
            let found = (placed.len() >= k).then(|| Mesh { floats, placed, k }.run(corner));
            let complete = |found: &Self| {
                floats.periods() == 0 || (found.scale < growth && !found.list.is_empty())
            };
            if let Some(found) = found.filter(complete) {
                return Some(found);
            }
        }
        None
    }
}

impl Mesh<'_> {
    fn run(&self, corner: Vector) -> Junctions {
        let everyone: Rc<[u32]> = (0..self.placed.len() as u32).collect();
        let (mut triangles, mut stretches) = self.coarse_mesh(corner, &everyone);
        let budget = CELLS + CELLS_EACH * (self.placed.len() + triangles.len());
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
                .filter_map(|stretch| self.crossing(stretch)),
        );
        let fixed = |node, locus| self.junction(&[self.first(node, &everyone)], locus, node);
        match &self.floats.region {
            FloatRegion::Polygon(edges) => {
                found.extend(
                    edges
                        .iter()
                        .map(|edge| fixed(self.floats.vertex(edge[0]), Locus::Corner(edge[0]))),
                );
            }
            FloatRegion::Disc
                if found
                    .iter()
                    .all(|found| found.junction.locus != Locus::Circle) =>
            {
                found.extend(SQUARE.map(|node| fixed(node, Locus::Pin)));
            }
            _ => {}
        }
        let scale = found.iter().map(|found| found.need).fold(0.0, f64::max);
        Junctions {
            list: found.into_iter().map(|found| found.junction).collect(),
            scale,
        }
    }

    /// A fan of triangles and its outline. Where a polygon's fan spills outside, it does so once
    /// each way round, and what is found there cancels.
    fn coarse_mesh(&self, corner: Vector, candidates: &Rc<[u32]>) -> (Vec<Cell<3>>, Vec<Cell<2>>) {
        let floats = self.floats;
        let round = |nodes: [Vector; 4], loci: [Locus; 4]| {
            (0..4)
                .map(|k| ([nodes[k], nodes[(k + 1) % 4]], loci[k]))
                .collect()
        };
        let tile = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]
            .map(|at| &corner + &floats.along_sides(at));
        let outline: Vec<([Vector; 2], Locus)> = match &floats.region {
            FloatRegion::Plane => round(tile, [Locus::Anywhere; 4]),
            FloatRegion::Strip => round(
                tile,
                [
                    Locus::StripEdge(0),
                    Locus::Anywhere,
                    Locus::StripEdge(1),
                    Locus::Anywhere,
                ],
            ),
            FloatRegion::Disc => round(SQUARE, [Locus::Circle; 4]),
            FloatRegion::Polygon(edges) => edges
                .iter()
                .map(|&edge| (edge.map(|end| floats.vertex(end)), Locus::Edge(edge)))
                .collect(),
        };
        let hub = mean(
            &outline
                .iter()
                .map(|([start, _], _)| *start)
                .collect::<Vec<_>>(),
        );
        let triangles = outline
            .iter()
            .map(|&([a, b], _)| Cell::new([hub, a, b], Locus::Anywhere, candidates));
        let boundary = outline
            .iter()
            .filter(|(_, locus)| *locus != Locus::Anywhere);
        let stretches = boundary.map(|&(ends, locus)| Cell::new(ends, locus, candidates));
        (triangles.collect(), stretches.collect())
    }

    /// The point for a node of the mesh. A round region is meshed as a square.
    fn point(&self, node: Vector) -> Vector {
        if self.floats.region != FloatRegion::Disc {
            return node;
        }
        let factor = self.floats.vertex(1).x * node.x.abs().max(node.y.abs())
            / norm(node).max(f64::MIN_POSITIVE);
        &self.floats.vertex(0) + &node.times(&factor)
    }

    /// The children of the cells, but for those whose corners cannot all differ in label.
    fn refined<const CORNERS: usize, const CHILDREN: usize>(
        &self,
        cells: &[Cell<CORNERS>],
        split: impl Fn([Vector; CORNERS]) -> [[Vector; CORNERS]; CHILDREN],
    ) -> Vec<Cell<CORNERS>> {
        let stretch = if self.floats.region == FloatRegion::Disc {
            SQUARE_STRETCH * self.floats.vertex(1).x
        } else {
            1.0
        };
        let (mut children, mut ranges, mut candidates) = (Vec::new(), Vec::new(), Vec::new());
        let mut spare = Vec::new();
        for cell in cells {
            for corners in split(cell.corners) {
                let middle = mean(&corners);
                let arms = corners
                    .iter()
                    .map(|corner| (corner - &middle).length_squared());
                let radius = stretch * arms.fold(0.0, f64::max).sqrt();
                let point = self.point(middle);
                ranges.clear();
                ranges.extend(cell.candidates.iter().map(|&candidate| {
                    let piece = &self.placed[candidate as usize];
                    let (need, play) = (piece.need(point), piece.steepness * radius);
                    NeedRange {
                        least: need - play,
                        most: need + play,
                    }
                }));
                let ceiling = ranked(ranges.iter().map(|range| range.most), self.k, &mut spare);
                candidates.clear();
                let contenders = cell
                    .candidates
                    .iter()
                    .zip(&ranges)
                    .filter(|(_, range)| range.least <= ceiling);
                candidates.extend(contenders.map(|(&candidate, _)| candidate));
                let mut open = candidates.len();
                if self.k > 1 {
                    // Those that are among the first k all over the cell tell no corners apart.
                    let floor = ranked(
                        ranges.iter().map(|range| range.least),
                        self.k + 1,
                        &mut spare,
                    );
                    open -= ranges
                        .iter()
                        .filter(|range| range.most < floor)
                        .count()
                        .min(open);
                }
                if open >= CORNERS {
                    children.push(match candidates.len() == cell.candidates.len() {
                        true => Cell::new(corners, cell.locus, &cell.candidates),
                        false => Cell::new(corners, cell.locus, &candidates[..].into()),
                    });
                }
            }
        }
        children
    }

    fn first(&self, node: Vector, candidates: &[u32]) -> Label {
        let (point, mut label) = (self.point(node), Label::new());
        let need = |&own: &u32| (self.placed[own as usize].need(point), own as usize);
        let mut needs: Vec<_> = candidates.iter().map(need).collect();
        needs.sort_by(|a, b| a.0.total_cmp(&b.0));
        // The two halves of a reflex sector count once.
        let copy = |own: usize| (self.placed[own].piece.shape, self.placed[own].piece.offset);
        for (_, next) in needs {
            if label.len() < self.k && label.iter().all(|&own| copy(own) != copy(next)) {
                label.push(next);
            }
        }
        label.sort_unstable();
        label
    }

    fn junction(&self, labels: &[Label], locus: Locus, node: Vector) -> Found {
        let at = match locus {
            Locus::Anywhere => [self.point(node).x, self.point(node).y],
            Locus::StripEdge(_) => [self.floats.in_sides(node)[0], 0.0],
            Locus::Edge(ends) => {
                let [from, to] = ends.map(|end| self.floats.vertex(end));
                [
                    (&node - &from).dot(&(&to - &from)) / (&to - &from).length_squared(),
                    0.0,
                ]
            }
            Locus::Corner(_) => [0.0; 2],
            Locus::Circle | Locus::Pin => [bearing(node).rem_euclid(TAU), 0.0],
        };
        let piece = |&own: &usize| self.placed[own].piece;
        let mut pieces: Vec<_> = labels.iter().flatten().map(piece).collect();
        pieces.sort_unstable();
        pieces.dedup();
        let onward = labels[labels.len() - 1].iter().map(piece).collect();
        let needs = labels[0]
            .iter()
            .map(|&own| self.placed[own].need(self.point(node)));
        Found {
            junction: Junction {
                pieces,
                onward,
                locus,
                at,
            },
            need: needs.fold(0.0, f64::max),
        }
    }

    /// The triples of labels on triangles. A triple that occurs as often
    /// clockwise as counter-clockwise adds nothing to the degree and is left out.
    fn meetings(&self, triangles: &[Cell<3>]) -> Vec<Found> {
        let mut triples = BTreeMap::new();
        for cell in triangles {
            let [a, b, c] = cell.corners.map(|node| self.first(node, &cell.candidates));
            if a != b && b != c && c != a {
                let ascents = u8::from(a < b) + u8::from(b < c) + u8::from(c < a);
                let mut labels = [a, b, c];
                labels.sort_unstable();
                let first = Occurrences {
                    winding: 0,
                    node: cell.corners[0],
                };
                triples.entry(labels).or_insert(first).winding += if ascents == 2 { 1 } else { -1 };
            }
        }
        let net = triples
            .into_iter()
            .filter(|(_, triple)| triple.winding != 0);
        net.map(|(labels, triple)| self.junction(&labels, Locus::Anywhere, triple.node))
            .collect()
    }

    /// The junction on a stretch of boundary whose ends differ in label.
    fn crossing(&self, stretch: &Cell<2>) -> Option<Found> {
        let labels = stretch
            .corners
            .map(|node| self.first(node, &stretch.candidates));
        (labels[0] != labels[1]).then(|| self.junction(&labels, stretch.locus, stretch.corners[0]))
    }
}

/// The value of this rank, counted from 1 and from the least.
fn ranked(values: impl Iterator<Item = f64>, rank: usize, spare: &mut Vec<f64>) -> f64 {
    if rank == 1 {
        return values.fold(f64::INFINITY, f64::min);
    }
    spare.clear();
    spare.extend(values);
    spare.sort_unstable_by(f64::total_cmp);
    spare.get(rank - 1).copied().unwrap_or(f64::INFINITY)
}

const SQUARE: [Vector; 4] = [
    Vector::new(1.0, 1.0),
    Vector::new(-1.0, 1.0),
    Vector::new(-1.0, -1.0),
    Vector::new(1.0, -1.0),
];

/// Neighbouring cells get the very same float for a shared node, whichever end they name first.
fn midpoint(a: Vector, b: Vector) -> Vector {
    (&a + &b).times(&0.5)
}
