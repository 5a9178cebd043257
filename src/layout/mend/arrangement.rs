//! The faces into which the pieces cut the plane.
//!
//! Piece `p` has two half-edges: `2p` runs with its ring and `2p + 1` against it. Of half-edges that
//! coincide, the lowest stands for all. A face is bounded by one or more cycles, which have it on
//! their left.

use super::grid::{GridPoint, cross, difference};
use super::noding::Noded;

const NONE: u32 = u32::MAX;

pub(super) struct Arrangement {
    pub noded: Noded,
    /// All half-edges, by origin and then counter-clockwise from straight down.
    sorted: Vec<u32>,
    /// Each half-edge's place in `sorted`.
    place: Vec<u32>,
    next: Vec<u32>,
    cycle: Vec<u32>,
    /// A half-edge of each cycle.
    pub cycles: Vec<u32>,
    pub nested: Vec<Nested>,
    /// A walk that starts outside everything and enters every cycle's face.
    pub tour: Vec<Step>,
}

/// A connected part that lies in the face of a cycle.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Nested {
    pub around: u32,
    /// The part's outer cycle.
    pub outer: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Step {
    /// From this half-edge's left to its right.
    Cross(u32),
    /// The walk is in this cycle's face for the first time.
    Visit(u32),
}

impl Arrangement {
    pub fn new(noded: Noded) -> Self {
        let count = 2 * noded.pieces.len();
        let mut arrangement = Self {
            noded,
            sorted: Vec::new(),
            place: vec![NONE; count],
            next: vec![NONE; count],
            cycle: vec![NONE; count],
            cycles: Vec::new(),
            nested: Vec::new(),
            tour: Vec::new(),
        };
        let ends = arrangement.link();
        for edge in 0..count as u32 {
            if arrangement.stands_for_all(edge) && arrangement.cycle_of(edge) == NONE {
                let mut at = edge;
                while arrangement.cycle_of(at) == NONE {
                    arrangement.cycle[at as usize] = arrangement.cycles.len() as u32;
                    at = arrangement.next(at);
                }
                arrangement.cycles.push(edge);
            }
        }
        arrangement.nest(&ends);
        arrangement.plan_tour();
        arrangement
    }

    pub fn origin(&self, edge: u32) -> u32 {
        self.noded.pieces[edge as usize / 2].ends[edge as usize % 2]
    }

    pub fn direction(&self, edge: u32) -> GridPoint {
        let ends = (self.noded).ends(self.noded.pieces[edge as usize / 2].segment);
        difference(ends[1 - edge as usize % 2], ends[edge as usize % 2])
    }

    pub fn ring(&self, edge: u32) -> usize {
        self.noded.segments[self.noded.pieces[edge as usize / 2].segment as usize].ring as usize
    }

    pub fn next(&self, edge: u32) -> u32 {
        self.next[edge as usize]
    }

    pub fn cycle_of(&self, edge: u32) -> u32 {
        self.cycle[edge as usize]
    }

    pub fn stands_for_all(&self, edge: u32) -> bool {
        self.next(edge) != NONE
    }

    /// The half-edges that this one stands for, in rising order.
    pub fn coinciding(&self, edge: u32) -> impl Iterator<Item = u32> {
        let others = self.sorted[self.place[edge as usize] as usize + 1..].iter();
        let others = others.copied().take_while(|&e| !self.stands_for_all(e));
        [edge].into_iter().chain(others)
    }

    pub fn edges(&self, cycle: u32) -> impl Iterator<Item = u32> {
        let first = self.cycles[cycle as usize];
        std::iter::successors(Some(first), move |&edge| {
            Some(self.next(edge)).filter(|&next| next != first)
        })
    }

    /// The half-edge that stands for the one at this place in `sorted`.
    fn standing_at(&self, place: u32) -> u32 {
        let mut before = self.sorted[..=place as usize].iter().rev().copied();
        before.find(|&edge| self.stands_for_all(edge)).unwrap_or(0)
    }

    /// Orders the half-edges round each vertex, and returns where each vertex's end in `sorted`.
    fn link(&mut self) -> Vec<u32> {
        let count = self.next.len() as u32;
        let mut ends = vec![0; self.noded.vertex_count() + 1];
        (0..count).for_each(|edge| ends[self.origin(edge) as usize + 1] += 1);
        (1..ends.len()).for_each(|vertex| ends[vertex] += ends[vertex - 1]);
        let mut sorted = vec![0; count as usize];
        for edge in 0..count {
            let end = &mut ends[self.origin(edge) as usize];
            sorted[*end as usize] = edge;
            *end += 1;
        }
        let (mut start, mut distinct) = (0, Vec::new());
        for &end in &ends {
            let fan = &mut sorted[start as usize..end as usize];
            fan.sort_unstable_by(|&a, &b| {
                let [u, v] = [a, b].map(|edge| self.direction(edge));
                let turn = || 0.cmp(&cross(u, v));
                ((u < [0, 0]).cmp(&(v < [0, 0])).then_with(turn)).then(a.cmp(&b))
            });
            distinct.clear();
            distinct.extend_from_slice(fan);
            distinct.dedup_by_key(|edge| self.origin(*edge ^ 1));
            for (at, &edge) in distinct.iter().enumerate() {
                self.next[edge as usize ^ 1] =
                    distinct[at.checked_sub(1).unwrap_or(distinct.len() - 1)];
            }
            start = end;
        }
        (0..count).for_each(|place| self.place[sorted[place as usize] as usize] = place);
        self.sorted = sorted;
        ends
    }

    /// Finds the face that each connected part lies in, by looking left from its leftmost vertex.
    /// That vertex is no crossing, since a crossing lies within a segment.
    fn nest(&mut self, ends: &[u32]) {
        let mut seen = vec![false; self.cycles.len()];
        for first in 0..self.cycles.len() {
            if std::mem::replace(&mut seen[first], true) {
                continue;
            }
            let (mut waiting, mut leftmost) = (vec![first as u32], ([i64::MAX; 2], 0));
            while let Some(cycle) = waiting.pop() {
                for edge in self.edges(cycle) {
                    let (vertex, beyond) = (self.origin(edge), self.cycle_of(edge ^ 1));
                    if let Some(&point) = self.noded.points.get(vertex as usize) {
                        leftmost = leftmost.min((point, vertex));
                    }
                    if !std::mem::replace(&mut seen[beyond as usize], true) {
                        waiting.push(beyond);
                    }
                }
            }
            let outer = self.cycle_of(self.standing_at(ends[leftmost.1 as usize] - 1));
            let around = self.noded.piece_left_of(leftmost.0).map(|(piece, rises)| {
                let falling = 2 * piece + u32::from(rises);
                self.cycle_of(self.standing_at(self.place[falling as usize]))
            });
            self.nested.push(Nested {
                around: around.unwrap_or(NONE),
                outer,
            });
        }
        self.nested.sort_unstable();
    }

    fn plan_tour(&mut self) {
        enum Task {
            /// A cycle, through a half-edge unless it is that of a nested part.
            Enter(u32, Option<u32>),
            /// Back through that half-edge.
            Leave(u32),
        }
        let parts_in = |cycle: u32| {
            let start = self.nested.partition_point(|pair| pair.around < cycle);
            let pairs = self.nested[start..].iter();
            (pairs.take_while(move |pair| pair.around == cycle))
                .map(|pair| Task::Enter(pair.outer, None))
        };
        let (mut tour, mut seen) = (Vec::new(), vec![false; self.cycles.len()]);
        self.nested
            .iter()
            .for_each(|pair| seen[pair.outer as usize] = true);
        let mut tasks: Vec<_> = parts_in(NONE).collect();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Leave(edge) => tour.push(Step::Cross(edge ^ 1)),
                Task::Enter(cycle, through) => {
                    tour.extend(through.map(Step::Cross));
                    tour.push(Step::Visit(cycle));
                    tasks.extend(through.map(Task::Leave));
                    tasks.extend(parts_in(cycle));
                    for edge in self.edges(cycle) {
                        let beyond = self.cycle_of(edge ^ 1);
                        if !std::mem::replace(&mut seen[beyond as usize], true) {
                            tasks.push(Task::Enter(beyond, Some(edge)));
                        }
                    }
                }
            }
        }
        self.nested.retain(|pair| pair.around != NONE);
        self.tour = tour;
    }
}
