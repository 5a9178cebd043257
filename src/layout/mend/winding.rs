//! Which rings and polygons hold each face, kept up to date along the arrangement's tour.

use super::arrangement::{Arrangement, Step};

/// What a ring is for.
#[derive(Clone, Copy)]
pub(super) struct RingRole {
    pub polygon: usize,
    pub is_hole: bool,
    /// 1 if most of it runs counter-clockwise, else −1.
    pub sense: i32,
}

/// The state at one face. A ring holds the points that it winds round.
#[derive(Default)]
pub(super) struct Winding {
    turns: Vec<i32>,
    /// For each polygon, how many of its shells hold the face, and which of its holes do.
    shells: Vec<usize>,
    holes: Vec<Vec<usize>>,
    /// The polygons with more shells than holes here.
    pub polygons: Vec<usize>,
    /// The polygons with two shells too many here.
    pub doubled: Vec<usize>,
    /// The polygons with more holes than shells here.
    pub overcut: Vec<usize>,
    /// The rings that wind round the face backwards, or more than once.
    pub twisted: Vec<usize>,
    /// For each ring, whether it has held any face so far.
    pub encloses: Vec<bool>,
    /// For each hole, whether it has taken any face from a shell so far.
    pub cuts: Vec<bool>,
}

fn keep(list: &mut Vec<usize>, item: usize, wanted: bool) {
    match list.iter().rposition(|&other| other == item) {
        Some(at) if !wanted => drop(list.swap_remove(at)),
        None if wanted => list.push(item),
        _ => {}
    }
}

impl Winding {
    /// Calls `visit` once for each cycle, and returns the final state.
    pub fn walk(
        arrangement: &Arrangement,
        roles: &[RingRole],
        mut visit: impl FnMut(u32, &Self),
    ) -> Self {
        let polygons = roles.iter().map(|role| role.polygon + 1).max().unwrap_or(0);
        let mut state = Self {
            turns: vec![0; roles.len()],
            shells: vec![0; polygons],
            holes: vec![Vec::new(); polygons],
            encloses: vec![false; roles.len()],
            cuts: vec![false; roles.len()],
            ..Self::default()
        };
        for &step in &arrangement.tour {
            match step {
                Step::Visit(cycle) => visit(cycle, &state),
                Step::Cross(edge) => {
                    for edge in arrangement.coinciding(edge) {
                        let ring = arrangement.ring(edge);
                        state.turn(ring, roles[ring], if edge % 2 == 0 { -1 } else { 1 });
                    }
                    // Only now is the state that of a face again.
                    for ring in arrangement.coinciding(edge).map(|e| arrangement.ring(e)) {
                        state.settle(ring, roles[ring].polygon);
                    }
                }
            }
        }
        state
    }

    /// Whether a shell of this polygon holds the face.
    pub fn has_shell(&self, polygon: usize) -> bool {
        self.shells[polygon] > 0
    }

    fn turn(&mut self, ring: usize, role: RingRole, by: i32) {
        let held = self.turns[ring] != 0;
        self.turns[ring] += by * role.sense;
        let holds = self.turns[ring] != 0;
        if role.is_hole {
            keep(&mut self.holes[role.polygon], ring, holds);
        } else {
            let shells = &mut self.shells[role.polygon];
            *shells = *shells + usize::from(holds) - usize::from(held);
        }
    }

    fn settle(&mut self, ring: usize, polygon: usize) {
        let (shells, holes) = (self.shells[polygon], &self.holes[polygon]);
        self.encloses[ring] |= self.turns[ring] != 0;
        if holes.len() <= shells {
            holes.iter().for_each(|&hole| self.cuts[hole] = true);
        }
        keep(&mut self.polygons, polygon, shells > holes.len());
        keep(&mut self.doubled, polygon, shells > holes.len() + 1);
        keep(&mut self.overcut, polygon, shells < holes.len());
        keep(&mut self.twisted, ring, !matches!(self.turns[ring], 0 | 1));
    }
}
