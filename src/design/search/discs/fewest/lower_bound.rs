//! Proved lower bounds on the number of discs of a given radius.

use std::f64::consts::PI;

use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::Enclosure;
use crate::design::engine::float_cover::{Vector, heading, norm};
use crate::design::search::discs::outline::Outline;
use crate::design::search::discs::patterns::grid;
use crate::design::search::discs::setting::Setting;
use crate::trusted::geometry::Point;
use crate::trusted::kernel::Kernel;
use crate::trusted::number::{Judge, Real};

/// Each point is tested against every edge and kept site, so their product is limited.
const MAX_TESTS: usize = 2_000_000;

/// A disc covers at most πr², on the plane and on the ground.
pub(super) fn by_area(area: &Enclosure, radius: &Real, k: usize) -> usize {
    let discs = Real::from(area.lo().clone() * k) / (Real::pi() * radius.square());
    discs.bounds().lo.ceil() as usize
}

/// No disc holds two uncovered points that are more than 2r apart. Floats pick the points, and
/// only if they are more than `known` are they proved. On the ground it gives 0.
pub(super) fn by_far_points(
    setting: &Setting,
    outline: &Outline,
    radius: &Real,
    k: usize,
    known: usize,
) -> usize {
    let apart = 2.0 * radius.to_f64() / setting.unit();
    // The picked points keep a few blurs clear of every limit, so that their proofs succeed.
    let blur = 1e-4 * apart.min(1.0);
    let mut spaced = RTree::new();
    for at in candidates(outline, apart + 8.0 * blur, 4.0 * blur) {
        if spaced
            .locate_within_distance([at.x, at.y], (apart + 4.0 * blur).powi(2))
            .next()
            .is_none()
        {
            spaced.insert([at.x, at.y]);
        }
    }
    let cover = setting.given.cover();
    let tests = spaced.size() * (outline.edges.len() + cover.shape_count());
    if k * spaced.size() <= known || setting.is_on_ground || tests > MAX_TESTS {
        return 0;
    }
    let (mut kernel, mut judge) = (Kernel::new(cover, None, &1.into(), 1), Judge::default());
    let (mut proved, squared) = (
        RTree::<GeomWithData<_, Point>>::new(),
        radius.square() * Real::from(4),
    );
    for &[x, y] in &spaced {
        // The points are these floats exactly, so any that are twice as far off need no proof.
        let point = setting.global(Vector::new(x, y));
        let excess =
            |other: &GeomWithData<_, Point>| (&other.data - &point).length_squared() - &squared;
        let excesses: Vec<_> = proved
            .locate_within_distance([x, y], 4.0 * apart * apart)
            .map(excess)
            .collect();
        if excesses.iter().all(|excess| judge.proves_positive(excess))
            && kernel
                .check_witness(&point, 0..cover.shape_count(), &mut judge)
                .is_ok()
        {
            proved.insert(GeomWithData::new([x, y], point));
        }
    }
    k * proved.size()
}

/// Points just inside the boundary, in order along the region, and then a grid.
fn candidates(outline: &Outline, spacing: f64, depth: f64) -> Vec<Vector> {
    let mut points = Vec::new();
    for [from, to] in &outline.edges {
        let (along, steps) = (to - from, (8.0 * norm(to - from) / spacing).ceil());
        let way = along.over(&norm(along));
        let start = &(from + &way.times(&(4.0 * depth))) + &way.perpendicular().times(&depth);
        points.extend(
            (0..steps as u32).map(|step| &start + &along.times(&(f64::from(step) / steps))),
        );
    }
    if outline.is_round() {
        let steps = (50.0 / spacing).ceil().max(60.0);
        points.extend(
            (0..steps as u32)
                .map(|step| heading(2.0 * PI * f64::from(step) / steps).times(&(1.0 - depth))),
        );
    }
    let steps = [0.0, PI / 3.0].map(|turn| heading(turn).times(&spacing));
    points.extend(
        grid(outline, outline.centroid, steps, 0.0)
            .iter()
            .map(|point| point.at),
    );
    points.retain(|&point| outline.contains(point));
    points
}
