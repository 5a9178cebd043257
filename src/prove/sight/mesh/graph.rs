//! The half-edges of a triangulation, and the three ways to change them.

use super::spots::{Settled, Spot};

pub(in crate::prove::sight) type Vertex = u32;
/// It has its triangle on the left. Its twin differs from it in the last bit.
pub(in crate::prove::sight) type HalfEdge = u32;

/// The first three vertices and edges make a triangle that holds all else strictly inside.
const RIM: u32 = 3;

/// One entry in an edge's list of the segments that run along it.
#[derive(Clone, Copy)]
struct Mark {
    segment: u32,
    earlier: Option<u32>,
}

pub(in crate::prove::sight) struct Mesh {
    spots: Vec<Spot>,
    leaving: Vec<HalfEdge>,
    origins: Vec<Vertex>,
    successors: Vec<HalfEdge>,
    last_marks: Vec<Option<u32>>,
    marks: Vec<Mark>,
}

impl Mesh {
    /// The half-edge that has the outside of the first triangle on its left.
    pub const OUTSIDE: HalfEdge = 1;

    /// The corners run counter-clockwise.
    pub(super) fn triangle(corners: [Spot; 3]) -> Self {
        Self {
            spots: corners.into(),
            leaving: vec![0, 2, 4],
            origins: vec![0, 1, 1, 2, 2, 0],
            successors: vec![2, 5, 4, 1, 0, 3],
            last_marks: vec![None; 3],
            marks: Vec::new(),
        }
    }

    pub fn spot(&self, vertex: Vertex) -> &Spot {
        &self.spots[vertex as usize]
    }

    pub fn vertex_count(&self) -> usize {
        self.spots.len()
    }

    pub fn half_edge_count(&self) -> usize {
        self.origins.len()
    }

    pub fn origin(&self, edge: HalfEdge) -> Vertex {
        self.origins[edge as usize]
    }

    pub fn end(&self, edge: HalfEdge) -> Vertex {
        self.origin(edge ^ 1)
    }

    pub fn next(&self, edge: HalfEdge) -> HalfEdge {
        self.successors[edge as usize]
    }

    /// The sides of its triangle, from it on.
    pub fn sides(&self, edge: HalfEdge) -> [HalfEdge; 3] {
        [edge, self.next(edge), self.next(self.next(edge))]
    }

    /// The corner of its triangle that is not on it.
    pub fn apex(&self, edge: HalfEdge) -> Vertex {
        self.end(self.next(edge))
    }

    /// The half-edges that leave a vertex, counter-clockwise.
    pub fn spokes(&self, vertex: Vertex) -> impl Iterator<Item = HalfEdge> {
        let first = self.leaving[vertex as usize];
        let after = move |&edge: &HalfEdge| Some(self.sides(edge)[2] ^ 1).filter(|&at| at != first);
        std::iter::successors(Some(first), after)
    }

    /// The segments that run along an edge.
    pub fn segments(&self, edge: HalfEdge) -> impl Iterator<Item = usize> {
        let mark = |at: Option<u32>| Some(self.marks[at? as usize]);
        let last = mark(self.last_marks[edge as usize / 2]);
        std::iter::successors(last, move |own| mark(own.earlier)).map(|own| own.segment as usize)
    }

    pub(super) fn mark(&mut self, edge: HalfEdge, segment: usize) {
        let earlier = self.last_marks[edge as usize / 2].replace(self.marks.len() as u32);
        let segment = segment as u32;
        self.marks.push(Mark { segment, earlier });
    }

    fn add_edge(&mut self, from: Vertex, to: Vertex) -> HalfEdge {
        self.origins.extend([from, to]);
        self.successors.extend([0, 0]);
        self.last_marks.push(None);
        self.origins.len() as HalfEdge - 2
    }

    fn add_vertex(&mut self, spot: Spot) -> Vertex {
        self.spots.push(spot);
        self.leaving.push(0);
        self.spots.len() as Vertex - 1
    }

    fn link(&mut self, sides: [HalfEdge; 3]) {
        for (at, edge) in sides.into_iter().enumerate() {
            self.successors[edge as usize] = sides[(at + 1) % 3];
            self.leaving[self.origins[edge as usize] as usize] = edge;
        }
    }

    /// The spot must lie strictly inside the edge's triangle.
    pub(super) fn split_triangle(&mut self, edge: HalfEdge, spot: Spot) -> Vertex {
        let (sides, vertex) = (self.sides(edge), self.add_vertex(spot));
        let spokes = sides.map(|side| self.add_edge(vertex, self.origin(side)));
        for at in 0..3 {
            self.link([sides[at], spokes[(at + 1) % 3] ^ 1, spokes[at]]);
        }
        vertex
    }

    /// The spot must lie strictly inside the edge. Both parts keep its segments.
    pub(super) fn split_edge(&mut self, edge: HalfEdge, spot: Spot) -> Vertex {
        let (left, right, vertex) = (
            self.sides(edge),
            self.sides(edge ^ 1),
            self.add_vertex(spot),
        );
        let [rest, to_left, to_right] = [self.end(edge), self.apex(edge), self.apex(edge ^ 1)]
            .map(|end| self.add_edge(vertex, end));
        self.origins[edge as usize ^ 1] = vertex;
        self.last_marks[rest as usize / 2] = self.last_marks[edge as usize / 2];
        self.link([edge, to_left, left[2]]);
        self.link([rest, left[1], to_left ^ 1]);
        self.link([edge ^ 1, right[1], to_right ^ 1]);
        self.link([rest ^ 1, to_right, right[2]]);
        vertex
    }

    pub(super) fn is_fixed(&self, edge: HalfEdge) -> bool {
        edge / 2 < RIM || self.last_marks[edge as usize / 2].is_some()
    }

    /// Makes an edge the other diagonal of its two triangles, if together they are strictly convex.
    pub(super) fn flip(&mut self, edge: HalfEdge) -> Settled<bool> {
        let [from, to] = [self.apex(edge ^ 1), self.apex(edge)];
        if !(self.turn(from, to, self.origin(edge))?.is_gt()
            && self.turn(from, to, self.end(edge))?.is_lt())
        {
            return Ok(false);
        }
        let (left, right) = (self.sides(edge), self.sides(edge ^ 1));
        self.origins[edge as usize] = from;
        self.origins[edge as usize ^ 1] = to;
        self.link([edge, left[2], right[1]]);
        self.link([edge ^ 1, right[2], left[1]]);
        Ok(true)
    }
}
