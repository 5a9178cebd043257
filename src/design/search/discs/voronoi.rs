//! The points of a region that lie farthest from the centres: the corners of their Voronoi cells.

use std::f64::consts::{PI, TAU};

use spade::handles::VertexHandle;
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::outline::Outline;
use crate::design::engine::float_cover::{Vector, bearing, heading, norm};

/// Symmetric covers have corners at simple bearings, so the walk round a disc starts at none.
const WALK_START: f64 = 0.1;
/// A bearing this little behind another is rounding, and not nearly a turn ahead.
const SAME_BEARING: f64 = 1e-9;

/// Where a corner's point may move.
#[derive(Clone, Copy)]
pub(super) enum Slide {
    Anywhere,
    /// Along the line with this direction.
    Along(Vector),
    /// Along the unit circle.
    Round,
    Fixed,
}

/// A point that one, two or three discs must hold.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    discs: [usize; 3],
    count: usize,
    pub at: Vector,
    pub slide: Slide,
}

impl Corner {
    fn new(given: &[usize], at: Vector, slide: Slide) -> Self {
        let (mut discs, count) = ([0; 3], given.len());
        discs[..count].copy_from_slice(given);
        discs[..count].sort_unstable();
        Self {
            discs,
            count,
            at,
            slide,
        }
    }

    pub fn discs(&self) -> &[usize] {
        &self.discs[..self.count]
    }

    /// The same for corners that set the same conditions.
    pub fn key(&self) -> ([usize; 3], u64) {
        let place = match self.slide {
            Slide::Along(way) => way.x + PI * way.y,
            Slide::Fixed => self.at.x + PI * self.at.y,
            _ => 0.0,
        };
        (self.discs, place.to_bits())
    }

    pub fn distance(&self, centers: &[Vector]) -> f64 {
        norm(&self.at - &centers[self.discs[0]])
    }
}

struct Site {
    center: Vector,
    disc: usize,
}

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        spade::mitigate_underflow(Point2::new(self.center.x, self.center.y))
    }
}

type Vertex<'a> = VertexHandle<'a, Site>;

/// `None` if a centre is not finite.
pub(super) fn corners(outline: &Outline, centers: &[Vector]) -> Option<Vec<Corner>> {
    let sites = centers
        .iter()
        .enumerate()
        .map(|(disc, &center)| Site { center, disc });
    let mesh = DelaunayTriangulation::<Site>::bulk_load(sites.collect()).ok()?;
    let nearest = |center: Vector| mesh.nearest_neighbor(Site { center, disc: 0 }.position());
    let mut corners = Vec::with_capacity(2 * centers.len() + outline.edges.len() + 8);
    for face in mesh.inner_faces() {
        let Point2 { x, y } = face.circumcenter();
        if outline.contains(Vector::new(x, y)) {
            let discs = face.vertices().map(|vertex| vertex.data().disc);
            corners.push(Corner::new(&discs, Vector::new(x, y), Slide::Anywhere));
        }
    }
    let mut last = None;
    for &[from, to] in &outline.edges {
        let mut owner = match last {
            Some((end, owner)) if end == from => owner,
            _ => nearest(from)?,
        };
        corners.push(Corner::new(&[owner.data().disc], from, Slide::Fixed));
        let along = &to - &from;
        // The edge passes to a neighbour that lies farther along it, so the walk ends.
        while let Some((part, next)) = first_neighbour(owner, |own, other| {
            let (own, other) = (&own - &from, &other - &from);
            let gain = 2.0 * (other.dot(&along) - own.dot(&along));
            let part = (other.length_squared() - own.length_squared()) / gain;
            (gain > 0.0 && part < 1.0).then_some(part.max(0.0))
        }) {
            let (at, discs) = (
                &from + &along.times(&part),
                [owner.data().disc, next.data().disc],
            );
            corners.push(Corner::new(&discs, at, Slide::Along(along)));
            owner = next;
        }
        last = Some((to, owner));
    }
    if outline.is_round() {
        walk_round(nearest(heading(WALK_START))?, centers.len(), &mut corners);
    }
    Some(corners)
}

/// The Delaunay neighbour that is first to be the nearer one, and where.
fn first_neighbour<'a>(
    owner: Vertex<'a>,
    takes_over: impl Fn(Vector, Vector) -> Option<f64>,
) -> Option<(f64, Vertex<'a>)> {
    let places = owner.out_edges().map(|edge| edge.to());
    let places = places
        .filter_map(|next| Some((takes_over(owner.data().center, next.data().center)?, next)));
    places.min_by(|(a, _), (b, _)| a.total_cmp(b))
}

/// Adds the corners on the unit circle, from `WALK_START`, to which `owner` is nearest.
fn walk_round(mut owner: Vertex, discs: usize, corners: &mut Vec<Corner>) {
    let mut angle = WALK_START;
    for _ in 0..4 * discs {
        let ahead = |to: f64| (to - angle + SAME_BEARING).rem_euclid(TAU) - SAME_BEARING;
        let next = first_neighbour(owner, |own, other| {
            let apart = &other - &own;
            let cosine = (other.length_squared() - own.length_squared()) / (2.0 * norm(apart));
            (cosine.abs() < 1.0).then(|| ahead(bearing(apart) - cosine.acos()))
        });
        let next = next.filter(|(turn, _)| angle + turn < WALK_START + TAU);
        let Site { center, disc } = *owner.data();
        // A disc that owns the far side of the circle must reach the farthest point.
        let far = bearing(center) + PI;
        if ahead(far) <= next.map_or(WALK_START + TAU - angle, |(turn, _)| turn) {
            corners.push(Corner::new(&[disc], heading(far), Slide::Fixed));
        }
        let Some((turn, next)) = next else { return };
        (angle, owner) = (angle + turn, next);
        corners.push(Corner::new(
            &[disc, next.data().disc],
            heading(angle),
            Slide::Round,
        ));
    }
}

/// The least radius at which the discs reach all these corners.
pub(super) fn reach(corners: &[Corner], centers: &[Vector]) -> f64 {
    corners
        .iter()
        .map(|corner| corner.distance(centers))
        .fold(0.0, f64::max)
}
