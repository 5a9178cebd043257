//! Which sets hold a site at every sample, and with how much room.

use rustc_hash::FxHashSet;

use super::angles::Bearings;
use super::candidates::{MAX_SHIFTS, at_junction, sites};
use super::layout::{Extent, Flat, Layout, Owner};
use super::site::{Placed, Site};

/// A point this near a set's edge, as a part of the set's size, is taken to be on it.
pub(super) const ON_EDGE: f64 = 1e-10;
/// A set that shrinks counts as no less than this part of its size at the first sample.
const LEAST_SIZE: f64 = 0.1;

/// A set that holds a site at every sample, with the least and greatest room.
#[derive(Clone, Copy)]
pub(super) struct Holder {
    pub set: Placed,
    pub room: [f64; 2],
}

pub(super) struct Candidate {
    pub site: Site,
    pub holders: Vec<Holder>,
    /// How many samples it has been tried at.
    tried: usize,
    sign: bool,
}

fn size(layout: &Layout<f64>, set: usize) -> f64 {
    match layout.sets[set].owner {
        Owner::Shape(shape, _) => layout.ovals[shape].axes[0].length_squared().sqrt(),
        Owner::Line(edge) if set >= layout.seams => layout.segments[edge].length.unwrap_or(1.0),
        _ => (&layout.corners[0] - &layout.corners[1])
            .length_squared()
            .sqrt(),
    }
}

/// How far inside a set a site lies, as a part of the set's size.
fn room([first, layout]: [&Layout<f64>; 2], point: &Flat, (set, [i, j]): Placed) -> f64 {
    let depth = layout.depth(set, &layout.moved(point, [-i, -j])).0;
    // Rounding grows with the distance from the origin, however small the set is.
    let noise = ON_EDGE * point.length_squared().sqrt();
    if depth.abs() < noise {
        0.0
    } else {
        depth / size(layout, set).max(LEAST_SIZE * size(first, set))
    }
}

impl Candidate {
    /// The simplest first, and of those the ones that most sets hold. Corners keep their order.
    pub fn all(layout: &Layout<f64>, k: usize) -> Vec<Self> {
        let extents: Vec<_> = (0..layout.sets.len())
            .map(|set| layout.set_extent(set))
            .collect();
        let order = |own: &Self| match own.site.rank() {
            0 => (0, 0),
            rank => (rank, usize::MAX - own.holders.len()),
        };
        let candidate = |site| Self::new(site, layout, &extents, k);
        let mut all: Vec<_> = sites(layout, k).into_iter().filter_map(candidate).collect();
        all.sort_by_key(order);
        let (bearings, mut seen) = (Bearings::new(&layout.angles), FxHashSet::default());
        let further = all.iter().flat_map(|own| {
            let on_edge = own
                .holders
                .iter()
                .filter(|holder| holder.room[1] <= ON_EDGE);
            let sets: Vec<_> = on_edge.map(|holder| holder.set).collect();
            let at = layout.point(&own.site).0;
            match sets.len() > 2 && seen.insert([at.x, at.y].map(|part| (part as f32).to_bits())) {
                true => at_junction(layout, &bearings, &own.site, &sets),
                false => Vec::new(),
            }
        });
        all.extend(Vec::from_iter(further.filter_map(candidate)));
        all.sort_by_key(order);
        all
    }

    /// `None` if it lies in too few sets to matter.
    fn new(site: Site, layout: &Layout<f64>, extents: &[Extent], k: usize) -> Option<Self> {
        if let Site::Meet(lines) = site {
            let [a, b] = lines.map(|line| layout.line(line).normal);
            // Lines that are one, or parallel, meet only by rounding.
            (a.cross(&b).abs() > 1e-9 * a.dot(&b).abs()).then_some(())?;
        }
        let (point, guard) = layout.point(&site);
        let mut holders = Vec::new();
        for (set, extent) in extents
            .iter()
            .enumerate()
            .filter(|_| point.length_squared() < 1e200)
        {
            let shifts = match (layout.sets[set].oval, set < layout.seams) {
                (_, false) if site.tip_of().is_none() => continue,
                (None, true) => vec![[0, 0]],
                _ => layout.shifts(extent, &[point; 2], MAX_SHIFTS),
            };
            let rooms = shifts
                .into_iter()
                .map(|shift| ((set, shift), room([layout; 2], &point, (set, shift))));
            holders.extend(
                rooms
                    .filter(|found| found.1 >= -ON_EDGE)
                    .map(|(set, room)| Holder {
                        set,
                        room: [room; 2],
                    }),
            );
        }
        let is_needed = matches!(site, Site::Corner(_)) || holders.len() > k.min(2);
        is_needed.then_some(Self {
            site,
            holders,
            tried: 1,
            sign: guard > 0.0,
        })
    }

    pub fn try_samples(&mut self, samples: &[Layout<f64>], k: usize) {
        for layout in &samples[std::mem::replace(&mut self.tried, samples.len())..] {
            if self.holders.len() <= k.min(2) && !matches!(self.site, Site::Corner(_)) {
                return self.holders.clear();
            }
            let (point, guard) = layout.point(&self.site);
            self.holders.retain_mut(|holder| {
                let room = room([&samples[0], layout], &point, holder.set);
                holder.room = [holder.room[0].min(room), holder.room[1].max(room)];
                room >= -10.0 * ON_EDGE && (guard > 0.0) == self.sign
            });
        }
    }
}
