//! A region as a union of convex parts.
//!
//! Floats choose the parts. The kernel then checks that they leave nothing out.

use std::cmp::Ordering;
use std::collections::HashSet;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxHashMap;
use spade::{ConstrainedDelaunayTriangulation, HierarchyHintGenerator, Point2, Triangulation};

use super::{BoxIndex, Frame, Rect};
use crate::trusted::geometry::{Lattice, Point, Polygons, Region, Vec2};
use crate::trusted::kernel::Kernel;
use crate::trusted::number::{Judge, Real};
use crate::{Error, ErrorKind, Result};

/// A convex polygon with more vertices than this is cut up all the same, to keep parts cheap.
const MAX_CONVEX_VERTICES: usize = 32;
const MAX_UNSHUFFLED: usize = 256;

#[derive(Debug)]
pub(crate) struct Partition {
    pub parts: Vec<Part>,
    /// Of the parts' boxes.
    pub index: BoxIndex,
    /// Triangles of no area, by vertex number, that stitch repeated and touching vertices.
    pub seams: Vec<Vec<usize>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Part {
    /// A cycle of the region's vertex numbers, whose hull is the part. Empty for a round region.
    pub cycle: Vec<usize>,
    /// The distinct corners, counter-clockwise. Empty for a round region.
    pub corners: Vec<Point>,
    pub rough: FloatPart,
    /// How far the true outline may be from the rough one, with the same margin as a rough shape's.
    pub error: f64,
    /// Contains the true part.
    pub outer_box: Rect,
}

#[derive(Clone, Debug)]
pub(crate) enum FloatPart {
    Polygon(Vec<Vec2<f64>>),
    Disc { center: Vec2<f64>, radius: f64 },
}

/// It pays for roundings on coordinates of at most 1 in size, which the border has checked.
const PART_ERROR: f64 = 1e-13;

impl Part {
    pub fn polygon(cycle: Vec<usize>, corners: Vec<Point>, frame: &Frame) -> Self {
        let enclosures: Vec<_> = corners.iter().map(|corner| frame.enclose(corner)).collect();
        let widths = enclosures
            .iter()
            .map(|e| (e.x.hi - e.x.lo) + (e.y.hi - e.y.lo));
        let error = PART_ERROR + widths.fold(0.0, f64::max);
        let rough: Vec<_> = enclosures
            .iter()
            .map(|corner| corner.map(|part| part.middle()))
            .collect();
        let outer_box = Rect::around(rough.iter().copied()).padded(error);
        Self {
            cycle,
            corners,
            rough: FloatPart::Polygon(rough),
            error,
            outer_box,
        }
    }

    fn disc(center: &Point, radius: &Real, frame: &Frame) -> Self {
        let (center, radius) = (frame.enclose(center), (radius / &frame.unit).tight_bounds());
        let error = PART_ERROR
            + [center.x, center.y, radius]
                .iter()
                .map(|b| b.hi - b.lo)
                .sum::<f64>();
        let (center, radius) = (center.map(|part| part.middle()), radius.middle());
        let outer_box = Rect::at(center).padded(radius + error);
        Self {
            cycle: Vec::new(),
            corners: Vec::new(),
            rough: FloatPart::Disc { center, radius },
            error,
            outer_box,
        }
    }
}

impl Partition {
    pub(super) fn new(
        cover: &crate::Cover,
        lattice: Option<&Lattice>,
        frame: &Frame,
    ) -> Result<Self> {
        let region = &cover.region;
        let (mut parts, mut seams) = (Vec::new(), Vec::new());
        parts.extend(
            lattice.map(|lattice| Part::polygon(vec![0, 1, 2, 3], lattice.tile().into(), frame)),
        );
        match region {
            Region::Disc { center, radius } => parts.push(Part::disc(center, radius, frame)),
            Region::Polygon(polygons) => {
                let (vertices, mut judge) = (polygons.vertices(), Judge::default());
                if let Some(corners) = convex_outline(polygons, &mut judge) {
                    parts.push(Part::polygon((0..vertices.len()).collect(), corners, frame));
                }
                for triangle in if parts.is_empty() {
                    triangulate(polygons, frame)?
                } else {
                    Vec::new()
                } {
                    let [a, b, c] = triangle.map(|vertex| vertices[vertex].clone());
                    match judge.sign(&(&b - &a).cross(&(&c - &a))) {
                        Some(Ordering::Equal) => seams.push(triangle.into()),
                        Some(Ordering::Less) => {
                            parts.push(Part::polygon(triangle.into(), vec![a, c, b], frame))
                        }
                        Some(Ordering::Greater) => {
                            parts.push(Part::polygon(triangle.into(), vec![a, b, c], frame))
                        }
                        None => return Err(too_fine()),
                    }
                }
            }
            Region::Plane { .. } | Region::Strip { .. } => {}
        }
        let cycles: Vec<_> = parts.iter().map(|part| &part.cycle[..]).collect();
        let checked = Kernel::new(cover, lattice, &1.into(), 1).check_partition(&cycles, &seams);
        checked.map_err(|fault| {
            Error::new(
                ErrorKind::Contradiction,
                format!("the region was cut up wrongly: {fault:?}"),
            )
        })?;
        Ok(Self {
            index: BoxIndex::new(parts.iter().map(|part| part.outer_box)),
            parts,
            seams,
        })
    }
}

fn too_fine() -> Error {
    Error::limit("the region has edges too close together to cut it into triangles")
        .with_hint("keep separate edges more than 1e-15 of the region's size apart")
}

/// The corners, counter-clockwise, of a region that is one small convex polygon.
fn convex_outline(polygons: &Polygons, judge: &mut Judge) -> Option<Vec<Point>> {
    let vertices = polygons.vertices();
    if polygons.rings().count() > 1 || vertices.len() > MAX_CONVEX_VERTICES {
        return None;
    }
    let edges: Vec<_> = polygons
        .edges()
        .filter(|&edge| polygons.stops(edge).len() > 1)
        .collect();
    let (mut corners, mut turns) = (Vec::new(), HashSet::new());
    for (edge, next) in edges.iter().zip(edges.iter().cycle().skip(1)) {
        let [along, onward] = [edge, next].map(|ends| &vertices[ends[1]] - &vertices[ends[0]]);
        let turn = judge.sign(&along.cross(&onward))?;
        if turn.is_ne() {
            turns.insert(turn);
            corners.push(vertices[edge[1]].clone());
        }
    }
    if turns.contains(&Ordering::Less) {
        corners.reverse();
    }
    (turns.len() == 1).then_some(corners)
}

/// Triangles whose edges, counted modulo two, are the region's edges as written.
fn triangulate(polygons: &Polygons, frame: &Frame) -> Result<Vec<[usize; 3]>> {
    type Mesh =
        ConstrainedDelaunayTriangulation<Point2<f64>, (), (), (), HierarchyHintGenerator<f64>>;
    let (mut mesh, vertices) = (Mesh::new(), polygons.vertices());
    let mut order: Vec<_> = (0..vertices.len()).collect();
    // In their own order, points along a curve can take quadratic time.
    if order.len() > MAX_UNSHUFFLED {
        order.shuffle(&mut ChaCha8Rng::seed_from_u64(0));
    }
    let insert = |number: usize| {
        let Vec2 { x, y } = frame
            .local(&vertices[number])
            .map(|part| part.approximate(64).to_f64());
        let handle = mesh.insert(spade::mitigate_underflow(Point2::new(x, y)));
        Ok((number, handle.map_err(|_| too_fine())?))
    };
    let mut handles = order.into_iter().map(insert).collect::<Result<Vec<_>>>()?;
    handles.sort_unstable_by_key(|handle| handle.0);
    let numbers: FxHashMap<_, _> = handles
        .iter()
        .rev()
        .map(|&(number, handle)| (handle, number))
        .collect();
    let handles: Vec<_> = handles.into_iter().map(|handle| handle.1).collect();
    let (mut triangles, mut boundary) = (Vec::new(), HashSet::new());
    for [from, to] in polygons.edges() {
        // The mesh runs this edge through other vertices; a fan of flat triangles makes up for it.
        let mut route = vec![numbers[&handles[from]]];
        for stop in polygons.stops([from, to]) {
            let (last, next) = (handles[route[route.len() - 1]], handles[stop]);
            let added = if last == next {
                Vec::new()
            } else {
                mesh.try_add_constraint(last, next)
            };
            if added.is_empty() && last != next {
                return Err(too_fine());
            }
            for edge in added {
                if !boundary.insert(edge.as_undirected()) {
                    boundary.remove(&edge.as_undirected());
                }
                route.push(numbers[&mesh.directed_edge(edge).to().fix()]);
            }
        }
        route.push(to);
        let fan = route.windows(2).map(|pair| [from, pair[0], pair[1]]);
        triangles.extend(fan.filter(|[a, b, c]| a != b && b != c && a != c));
    }
    let mut seen = HashSet::new();
    let mut waiting: Vec<_> = mesh.convex_hull().map(|edge| (edge, false)).collect();
    while let Some((edge, was_inside)) = waiting.pop() {
        let Some(face) = edge
            .rev()
            .face()
            .as_inner()
            .filter(|face| seen.insert(face.fix()))
        else {
            continue;
        };
        let inside = was_inside != boundary.contains(&edge.fix().as_undirected());
        if inside {
            triangles.push(face.vertices().map(|vertex| numbers[&vertex.fix()]));
        }
        waiting.extend(face.adjacent_edges().map(|edge| (edge, inside)));
    }
    Ok(triangles)
}
