//! The boundary of a set of faces, as simple rings.

use super::arrangement::Arrangement;
use super::grid::cross;
use crate::prove::erased::OrderBy;

const NONE: u32 = u32::MAX;

/// Sets of cycles, for telling which shell a hole belongs to.
struct Groups(Vec<u32>);

impl Groups {
    fn find(&mut self, mut cycle: u32) -> u32 {
        while self.0[cycle as usize] != cycle {
            self.0[cycle as usize] = self.0[self.0[cycle as usize] as usize];
            cycle = self.0[cycle as usize];
        }
        cycle
    }

    fn join(&mut self, cycles: [u32; 2]) {
        let [a, b] = cycles.map(|cycle| self.find(cycle));
        self.0[a.max(b) as usize] = a.min(b);
    }
}

pub(super) struct TracedRing {
    pub vertices: Vec<u32>,
    pub is_hole: bool,
    /// The same for a shell and its holes.
    pub group: u32,
}

/// Holes follow their shell, and rings touch at most at vertices. `inside` tells for each cycle
/// whether its face is in the set.
pub(super) fn rings(arrangement: &Arrangement, inside: &[bool]) -> Vec<TracedRing> {
    let is_inside = |edge: u32| inside[arrangement.cycle_of(edge) as usize];
    let count = 2 * arrangement.noded.pieces.len() as u32;
    let mut groups = Groups((0..inside.len() as u32).collect());
    arrangement
        .nested
        .iter()
        .for_each(|part| groups.join([part.around, part.outer]));
    let mut untraced = vec![false; count as usize];
    for edge in (0..count).filter(|&edge| arrangement.stands_for_all(edge) && is_inside(edge)) {
        if is_inside(edge ^ 1) {
            groups.join([edge, edge ^ 1].map(|edge| arrangement.cycle_of(edge)));
        } else {
            untraced[edge as usize] = true;
        }
    }
    let (mut rings, mut path) = (Vec::new(), Vec::new());
    let mut place_in_path = vec![NONE; arrangement.noded.vertex_count()];
    for mut edge in 0..count {
        while std::mem::take(&mut untraced[edge as usize]) {
            place_in_path[arrangement.origin(edge) as usize] = path.len() as u32;
            path.push(edge);
            // A path that comes back to a vertex has closed a ring.
            let start = place_in_path[arrangement.origin(edge ^ 1) as usize];
            if start != NONE {
                let ring = path.split_off(start as usize);
                let vertices: Vec<_> = ring.iter().map(|&edge| arrangement.origin(edge)).collect();
                (vertices.iter()).for_each(|&vertex| place_in_path[vertex as usize] = NONE);
                let group = groups.find(arrangement.cycle_of(edge));
                let is_hole = is_clockwise(arrangement, &ring);
                rings.push(TracedRing {
                    vertices,
                    is_hole,
                    group,
                });
            }
            edge = arrangement.next(edge);
            while is_inside(edge ^ 1) {
                edge = arrangement.next(edge ^ 1);
            }
        }
    }
    rings.order_by(|a, b| (a.group, a.is_hole).cmp(&(b.group, b.is_hole)));
    rings
}

/// A simple ring turns its own way at its leftmost vertex.
fn is_clockwise(arrangement: &Arrangement, ring: &[u32]) -> bool {
    let origin = |at: &usize| arrangement.origin(ring[*at]);
    let leftmost = (0..ring.len())
        .min_by(|a, b| arrangement.noded.compare(origin(a), origin(b)))
        .unwrap_or(0);
    let before = ring[(leftmost + ring.len() - 1) % ring.len()];
    cross(
        arrangement.direction(before),
        arrangement.direction(ring[leftmost]),
    ) < 0
}
