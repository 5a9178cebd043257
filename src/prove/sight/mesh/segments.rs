//! Makes segments edges of a triangulation, by flips (Sloan, "A fast algorithm for generating
//! constrained Delaunay triangulations", 1993). Where two cross, their exact crossing is added.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::collections::VecDeque;

use super::spots::{Settled, Spot};
use super::{HalfEdge, Mesh, Vertex};
use crate::prove::filter::Frame;
use crate::prove::{Options, Undecided};

/// Segments may cross at most this often.
const MAX_CROSSINGS: usize = 2_000_000;

/// How a line goes on from a vertex on it.
enum Onward {
    Along(HalfEdge),
    /// The edge runs from the line's right to its left.
    Across(HalfEdge),
}

impl Mesh {
    /// Segments are known by their places in `segments`. Those of no length are passed over.
    pub fn add_segments(
        &mut self,
        segments: &[[Vertex; 2]],
        frame: &Frame,
        options: &Options,
    ) -> Settled<()> {
        let most = self.vertex_count() + MAX_CROSSINGS;
        for (number, &line @ [mut at, to]) in segments.iter().enumerate() {
            while at != to {
                match self.onward(line, at)? {
                    Onward::Along(edge) => {
                        self.mark(edge, number);
                        at = self.end(edge);
                    }
                    Onward::Across(_) if self.vertex_count() > most => {
                        return Err(Undecided::Crossings(MAX_CROSSINGS));
                    }
                    Onward::Across(edge) => {
                        options.check_time()?;
                        self.clear_way(line, edge, segments, frame)?;
                    }
                }
            }
        }
        self.relax()
    }

    /// The vertices along a segment that was added, in order.
    pub fn path(&self, line @ [from, to]: [Vertex; 2]) -> Settled<Vec<Vertex>> {
        let mut path = vec![from];
        while let Some(&at) = path.last().filter(|&&at| at != to) {
            let (Onward::Along(edge) | Onward::Across(edge)) = self.onward(line, at)?;
            path.push(self.end(edge));
        }
        Ok(path)
    }

    fn side(&self, [from, to]: [Vertex; 2], vertex: Vertex) -> Settled<Ordering> {
        self.turn(from, to, vertex)
    }

    fn onward(&self, line: [Vertex; 2], at: Vertex) -> Settled<Onward> {
        if let Some(edge) = self.spokes(at).find(|&edge| self.end(edge) == line[1]) {
            return Ok(Onward::Along(edge));
        }
        for edge in self.spokes(at) {
            match self.side(line, self.end(edge))? {
                Greater => {}
                _ if self.side(line, self.apex(edge))? != Greater => {}
                Equal => return Ok(Onward::Along(edge)),
                Less => return Ok(Onward::Across(self.next(edge))),
            }
        }
        unreachable!("the triangles round a vertex fill a whole turn")
    }

    /// Flips away the edges that the line crosses before its next vertex. If one of them is a
    /// segment's, it makes their crossing a vertex instead.
    fn clear_way(
        &mut self,
        line: [Vertex; 2],
        mut edge: HalfEdge,
        segments: &[[Vertex; 2]],
        frame: &Frame,
    ) -> Settled<()> {
        let mut crossed = VecDeque::new();
        loop {
            let other = self.segments(edge).next();
            if let Some(other) = other {
                // From the segments as given, so that numbers stay short.
                let [[a, b], [c, d]] =
                    [line, segments[other]].map(|ends| ends.map(|end| &self.spot(end).exact));
                let share = (c - a).cross(&(d - c)) / (b - a).cross(&(d - c));
                self.split_edge(edge, Spot::new(a + &(b - a).times(&share), frame));
                return Ok(());
            }
            crossed.push_back(edge);
            let [_, right, left] = self.sides(edge ^ 1);
            edge = match self.side(line, self.apex(edge ^ 1))? {
                Equal => break,
                Greater => right,
                Less => left,
            };
        }
        while let Some(edge) = crossed.pop_front() {
            let stays = !self.flip(edge)? || {
                let first = self.side(line, self.origin(edge))?;
                first != Equal && self.side(line, self.end(edge))? == first.reverse()
            };
            crossed.extend(stays.then_some(edge));
        }
        Ok(())
    }
}
