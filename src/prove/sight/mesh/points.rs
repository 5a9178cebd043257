//! Adds points to a triangulation. Floats keep it nearly Delaunay, which only makes it quick.

use super::spots::{Settled, Spot};
use super::{HalfEdge, Mesh, Vertex};
use crate::prove::erased::parallel;
use crate::prove::filter::{Frame, Rect};
use crate::prove::{Options, Undecided};
use crate::trusted::geometry::{Point, Vec2};

/// How far the first triangle reaches, in sizes of the points' box.
const RIM_DISTANCE: f64 = 8.0;
/// Flips stop after this many for each edge, in case rounding lets them go round.
const FLIPS_PER_EDGE: usize = 32;
const BETWEEN_TIME_CHECKS: usize = 1_024;

fn scrambled(number: u64) -> u64 {
    let mixed = (number ^ number >> 31).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 32
}

/// Rounds of growing size, each along a Z curve, keep both the walks and the flips few
/// (Amenta, Choi and Rote, "Incremental constructions con BRIO", 2003).
fn insertion_order(spots: &[Spot], bounds: &Rect) -> Vec<u64> {
    let key = |(number, spot): (usize, &Spot)| {
        let cell = |part: f64, axis: usize| {
            ((part - bounds.min[axis]) / bounds.longer_side() * 16_383.0) as u64
        };
        let (x, y) = (cell(spot.near.x, 0), cell(spot.near.y, 1));
        let curve: u64 = (0..14)
            .map(|bit| ((x >> bit & 1) | (y >> bit & 1) << 1) << (2 * bit))
            .sum();
        let round = 15 - u64::from(scrambled(number as u64 + 1).trailing_zeros() / 2).min(15);
        (round << 28 | curve) << 32 | number as u64
    };
    let mut keys: Vec<_> = spots.iter().enumerate().map(key).collect();
    keys.sort_unstable();
    keys.iter().map(|key| key & u64::from(u32::MAX)).collect()
}

impl Mesh {
    /// A triangulation of the points, and the vertex of each. Equal points share one.
    pub fn of_points(
        points: &[&Point],
        frame: &Frame,
        options: &Options,
    ) -> Settled<(Self, Vec<Vertex>)> {
        let spots = parallel::map_in_runs(points, 256, |&point| Spot::new(point.clone(), frame));
        let bounds = Rect::around(spots.iter().map(|spot| spot.near));
        let reach = RIM_DISTANCE * bounds.longer_side();
        if !reach.powi(4).is_finite() {
            return Err(Undecided::Precision(f64::MANTISSA_DIGITS));
        }
        let corners = [[-1.0, -1.0], [1.0, -1.0], [0.0, 1.0]].map(|[x, y]| {
            let corner = &bounds.center() + &Vec2::new(x, y).times(&reach);
            Spot::new(frame.exact(corner), frame)
        });
        let (mut mesh, mut vertices, mut last) = (Self::triangle(corners), vec![0; spots.len()], 0);
        for (done, number) in insertion_order(&spots, &bounds).into_iter().enumerate() {
            if done % BETWEEN_TIME_CHECKS == 0 {
                options.check_time()?;
            }
            last = mesh.insert(&spots[number as usize], last)?;
            vertices[number as usize] = last;
        }
        Ok((mesh, vertices))
    }

    fn insert(&mut self, spot: &Spot, near: Vertex) -> Settled<Vertex> {
        let mut edge = self.spokes(near).find(|&edge| edge / 2 > 2).unwrap_or(0);
        // Trying the sides in a random order keeps the walk from going round for ever.
        let mut dice = self.vertex_count() as u64;
        let vertex = 'walk: loop {
            dice += 1;
            let sides = self.sides(self.sides(edge)[scrambled(dice) as usize % 3]);
            let mut is_on = [false; 3];
            for (at, side) in sides.into_iter().enumerate() {
                let ends = [self.origin(side), self.end(side)].map(|end| self.spot(end));
                let turn = Spot::turn([ends[0], ends[1], spot])?;
                if turn.is_lt() {
                    edge = side ^ 1;
                    continue 'walk;
                }
                is_on[at] = turn.is_eq();
            }
            if let Some(at) = (0..3).find(|&at| is_on[at] && is_on[(at + 1) % 3]) {
                return Ok(self.end(sides[at]));
            }
            break match is_on.iter().position(|&is_on| is_on) {
                Some(at) => self.split_edge(sides[at], spot.clone()),
                None => self.split_triangle(edge, spot.clone()),
            };
        };
        // Each flip gives the new vertex one more edge, so this ends.
        let mut facing: Vec<_> = self.spokes(vertex).map(|edge| self.next(edge)).collect();
        while let Some(edge) = facing.pop() {
            let [_, first, second] = self.sides(edge ^ 1);
            if self.flip_if_better(edge)? {
                facing.extend([first, second]);
            }
        }
        Ok(vertex)
    }

    fn flip_if_better(&mut self, edge: HalfEdge) -> Settled<bool> {
        if self.is_fixed(edge) {
            return Ok(false);
        }
        let far = self.spot(self.apex(edge ^ 1)).near;
        let corners = self
            .sides(edge)
            .map(|side| &self.spot(self.origin(side)).near - &far);
        let terms = [0, 1, 2].map(|at| {
            corners[at].length_squared() * corners[(at + 1) % 3].cross(&corners[(at + 2) % 3])
        });
        let size: f64 = terms.iter().map(|term| term.abs()).sum();
        let is_in_circle = terms.iter().sum::<f64>() > 1e-10 * size;
        Ok(is_in_circle && self.flip(edge)?)
    }

    /// Flips what the segments left awry.
    pub fn relax(&mut self) -> Settled<()> {
        let mut waiting: Vec<_> = (0..self.half_edge_count() as HalfEdge).step_by(2).collect();
        let mut flips_left = FLIPS_PER_EDGE * waiting.len();
        while let Some(edge) = waiting.pop().filter(|_| flips_left > 0) {
            if self.flip_if_better(edge)? {
                flips_left -= 1;
                waiting.extend(&self.sides(edge)[1..]);
                waiting.extend(&self.sides(edge ^ 1)[1..]);
            }
        }
        Ok(())
    }
}
