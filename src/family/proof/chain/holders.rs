//! Which sets hold a site at every sample, and with how much room.

use rustc_hash::FxHashSet;

use super::angles::Bearings;
use super::candidates::{MAX_SHIFTS, at_junction, sites};
use super::floats::Extent;
use super::layout::{Layout, Owner, Placed};
use super::number::Flat;
use super::site::{Built, Site};
use crate::prove::erased::OrderBy;

/// A point this near a set's edge, as a part of the set's size, is taken to be on it.
pub(super) const ON_EDGE: f64 = 1e-10;
/// A set that shrinks counts as no less than this part of its size at the first sample.
const LEAST_SIZE: f64 = 0.1;
/// Rounding is larger at the later samples, which lie near the edge of the cell.
const ON_EDGE_LATER: f64 = 10.0 * ON_EDGE;
/// Lines that meet at a smaller angle than this are one, or parallel, and meet only by rounding.
const LEAST_ANGLE: f64 = 1e-9;
/// A point further off than this is the pole of some construction.
const FARTHEST: f64 = 1e100;

/// A set that holds a site at every sample.
#[derive(Clone, Copy)]
pub(super) struct Holder {
    pub set: Placed,
    pub least_room: f64,
    pub most_room: f64,
}

pub(super) struct Candidate {
    pub site: Site,
    pub holders: Vec<Holder>,
    /// How many samples it has been tried at.
    tried: usize,
    /// Whether its construction's guard is positive at the first.
    sign: bool,
}

fn size(layout: &Layout<f64>, set: usize) -> f64 {
    match layout.sets[set].owner {
        Owner::Shape { shape, .. } => layout.ovals[shape].axes[0].length_squared().sqrt(),
        Owner::Line(edge) if set >= layout.seams => layout.segments[edge].length.unwrap_or(1.0),
        _ => (&layout.corners[0] - &layout.corners[1])
            .length_squared()
            .sqrt(),
    }
}

/// How far inside a set a site lies, as a part of the set's size.
fn room([first, layout]: [&Layout<f64>; 2], point: &Flat, placed: Placed) -> f64 {
    let Placed {
        number: set,
        shift: [i, j],
    } = placed;
    let depth = layout.depth(set, &layout.moved(point, [-i, -j])).value;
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
        all.order_by(|a, b| order(a).cmp(&order(b)));
        let (bearings, mut seen) = (Bearings::new(&layout.angles), FxHashSet::default());
        let further = all.iter().flat_map(|own| {
            let on_edge = own
                .holders
                .iter()
                .filter(|holder| holder.most_room <= ON_EDGE);
            let sets: Vec<_> = on_edge.map(|holder| holder.set).collect();
            let at = layout.point(&own.site);
            match sets.len() > 2 && seen.insert([at.x, at.y].map(|part| (part as f32).to_bits())) {
                true => at_junction(layout, &bearings, &own.site, &sets),
                false => Vec::new(),
            }
        });
        all.extend(Vec::from_iter(further.filter_map(candidate)));
        all.order_by(|a, b| order(a).cmp(&order(b)));
        all
    }

    /// `None` if it lies in too few sets to matter.
    fn new(site: Site, layout: &Layout<f64>, extents: &[Extent], k: usize) -> Option<Self> {
        if let Site::Meet(lines) = site {
            let [a, b] = lines.map(|line| layout.line(line).normal);
            (a.cross(&b).abs() > LEAST_ANGLE * a.dot(&b).abs()).then_some(())?;
        }
        let Built { point, guard } = layout.build(&site);
        let mut holders = Vec::new();
        for (set, extent) in extents
            .iter()
            .enumerate()
            .filter(|_| point.length_squared() < FARTHEST * FARTHEST)
        {
            let shifts = match (layout.sets[set].oval, set < layout.seams) {
                (_, false) if site.tip_of().is_none() => continue,
                (None, true) => vec![[0, 0]],
                _ => layout.shifts(extent, &[point; 2], MAX_SHIFTS),
            };
            for shift in shifts {
                let set = Placed { number: set, shift };
                let room = room([layout; 2], &point, set);
                holders.extend((room >= -ON_EDGE).then_some(Holder {
                    set,
                    least_room: room,
                    most_room: room,
                }));
            }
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
            let Built { point, guard } = layout.build(&self.site);
            self.holders.retain_mut(|holder| {
                let room = room([&samples[0], layout], &point, holder.set);
                holder.least_room = holder.least_room.min(room);
                holder.most_room = holder.most_room.max(room);
                room >= -ON_EDGE_LATER && (guard > 0.0) == self.sign
            });
        }
    }
}
