//! Moves a site that stands inside a wall to the nearest face that has open ground before it.

use rustc_hash::FxHashSet;

use crate::prove::sight::Floor;
use crate::prove::sight::mesh::HalfEdge;
use crate::prove::sight::nearest::Nearest;
use crate::trusted::geometry::{Point, Vec2};
use crate::trusted::number::Real;

/// The new place divides its edge in a ratio with this denominator, so it lies exactly on it.
const STEPS: i32 = 1_000_000;

pub(crate) struct Snapped {
    pub site: Point,
    /// About how far it moved.
    pub distance: f64,
}

impl Floor<'_> {
    /// `None` if no face is within `limit`.
    pub fn snapped(&self, sensor: usize, limit: f64) -> Option<Snapped> {
        let (mesh, site) = (&self.mesh, self.sites[sensor]);
        let origin = mesh.spot(site).near;
        let stretch = self.stretch_at(site);
        let offset = |vertex| {
            let Vec2 { x, y } = (&mesh.spot(vertex).near - &origin).times(&self.unit.middle());
            Vec2::new(x * stretch.x, y * stretch.y)
        };
        let (mut best, mut distance) = (None, limit * (1.0 + 1e-9));
        let mut waiting: Vec<HalfEdge> = mesh.spokes(site).collect();
        let mut seen = FxHashSet::default();
        while let Some(entry) = waiting.pop() {
            if !seen.insert(self.face(entry)) {
                continue;
            }
            for side in mesh.sides(entry) {
                let Nearest { share, point } =
                    Nearest::on([mesh.origin(side), mesh.end(side)].map(offset));
                let apart = point.length_squared().sqrt();
                match self.is_solid(self.face(side ^ 1)) {
                    _ if apart >= distance || apart.is_nan() => {}
                    true => waiting.push(side ^ 1),
                    false => (best, distance) = (Some((side, share)), apart),
                }
            }
        }
        let (side, share) = best?;
        let [from, to] = [mesh.origin(side), mesh.end(side)].map(|end| &mesh.spot(end).exact);
        let share = Real::ratio((share * f64::from(STEPS)).round() as i32, STEPS);
        let site = from + &(to - from).times(&share);
        Some(Snapped { site, distance })
    }
}
