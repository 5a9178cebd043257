//! The points worth trying, found in the layout at one sample.

use super::angles::Bearings;
use super::layout::{Extent, Flat, Layout, Owner, Shift};
use super::site::{Placed, Site, Straight};
use crate::trusted::geometry::Vec2;

/// The most copies of one thing that may come near another.
pub(super) const MAX_SHIFTS: usize = 200;
/// The most groups of neighbours that are looked at, beside so many for each thing.
const MAX_GROUPS: [usize; 2] = [20_000, 200];

/// Calls `visit` on each group of at most `size` things whose extents all meet, once up to periods.
fn groups(
    layout: &Layout<f64>,
    extents: &[Extent],
    size: usize,
    visit: &mut dyn FnMut(&[Placed], Extent),
) {
    fn grow(
        group: &mut Vec<Placed>,
        common: Extent,
        rest: &[(Placed, Extent)],
        size: usize,
        left: &mut usize,
        visit: &mut dyn FnMut(&[Placed], Extent),
    ) {
        visit(group, common);
        for (place, (next, [low, high])) in rest.iter().enumerate() {
            let low = Vec2::new(low.x.max(common[0].x), low.y.max(common[0].y));
            let high = Vec2::new(high.x.min(common[1].x), high.y.min(common[1].y));
            if group.len() < size && *left > 0 && low.x <= high.x && low.y <= high.y {
                *left -= 1;
                group.push(*next);
                grow(group, [low, high], &rest[place + 1..], size, left, visit);
                group.pop();
            }
        }
    }
    for (first, own) in extents.iter().enumerate() {
        let mut near = Vec::new();
        for (other, extent) in extents.iter().enumerate().skip(first) {
            let shifts = layout.shifts(extent, own, MAX_SHIFTS).into_iter();
            let later = shifts.filter(|&shift| other > first || shift > [0, 0]);
            near.extend(
                later.map(|shift| ((other, shift), extent.map(|end| layout.moved(&end, shift)))),
            );
        }
        // If there are too many, the nearest copies are the ones to keep.
        let distance =
            |[low, high]: &Extent| (&(low + high) - &(&own[0] + &own[1])).length_squared();
        near.sort_by(|a, b| distance(&a.1).total_cmp(&distance(&b.1)));
        let left = MAX_GROUPS[0] / extents.len() + MAX_GROUPS[1];
        while near.len() > 8 && near.len().pow(size as u32 - 1) > 8 * size * left {
            near.pop();
        }
        grow(
            &mut vec![(first, [0, 0])],
            *own,
            &near,
            size,
            &mut (4 * left),
            visit,
        );
    }
}

/// A number near `value` with few binary digits, for lengths about `size`.
fn short(value: f64, size: f64) -> f64 {
    let unit = (size.log2().floor() - 20.0).exp2();
    (value / unit).round() * unit
}

pub(super) fn sites(layout: &Layout<f64>, k: usize) -> Vec<Site> {
    let mut sites: Vec<_> = (0..layout.corners.len()).map(Site::Corner).collect();
    for (number, oval) in layout.ovals.iter().enumerate() {
        sites.push(Site::Center(number));
        match oval.end {
            Some(_) => sites.extend([Site::Rim(number, 0), Site::End(number)]),
            None => sites.extend((0..12).map(|twelfths| Site::Rim(number, twelfths))),
        }
    }
    add_crossings(layout, &mut sites);
    let extents: Vec<_> = (0..layout.seams)
        .map(|set| layout.set_extent(set))
        .collect();
    add_points_on_segments(layout, &extents, &mut sites);
    groups(layout, &extents, k.min(4) + 2, &mut |group, common| {
        if group.len() == k.min(4) + 2 {
            sites.extend(deepest(layout, group, common).into_iter().flatten());
        }
    });
    sites
}

/// A simpler construction of a point where these sets' outlines meet, and its mirror image in any
/// wall that two of their circles are centred on, since they meet there again.
pub(super) fn at_junction(
    layout: &Layout<f64>,
    bearings: &Bearings,
    site: &Site,
    sets: &[Placed],
) -> Vec<Site> {
    let circles = sets.iter().filter_map(|&(set, shift)| {
        let oval = layout.sets[set].oval?;
        let center = layout.moved(&layout.ovals[oval].center, shift);
        Some((oval, center, layout.ovals[oval].radius?))
    });
    let (point, mut circles) = (layout.point(site).0, Vec::from_iter(circles));
    circles.sort_by(|a, b| b.2.total_cmp(&a.2));
    let matches = circles.iter().filter(|_| site.rank() > 4);
    let turned = matches
        .filter_map(|&(oval, center, _)| Some((oval, bearings.of(&point - &center)?)))
        .min_by_key(|found| found.1.mirrored.is_some())
        .map(|(oval, bearing)| Site::Turned(oval, bearing));
    let walls = (0..layout.walls).filter(|&wall| {
        let line = layout.line(Straight::Segment((wall, [0, 0])));
        let height = |at: &Flat| line.value_at(at).abs() / line.normal.length_squared().sqrt();
        let centred = circles
            .iter()
            .filter(|own| height(&own.1) < 1e-10 * own.2.min(height(&point)));
        centred.count() >= 2
    });
    let simplest = turned.as_ref().unwrap_or(site);
    let mirrored = walls.map(|wall| Site::Mirrored(Box::new(simplest.clone()), wall));
    mirrored.chain(turned.clone()).collect()
}

/// Where two curves cross, and where the common chords of three meet.
fn add_crossings(layout: &Layout<f64>, sites: &mut Vec<Site>) {
    let count = layout.ovals.len();
    let ovals = (0..count).map(|oval| layout.oval_extent(oval));
    let extents: Vec<_> = ovals
        .chain((0..layout.segments.len()).map(|segment| layout.segment_extent(segment)))
        .collect();
    let form = |(oval, _): Placed| {
        let [u, v] = &layout.ovals[oval].axes;
        Vec2::new(u.x * u.x + v.x * v.x, u.x * u.y + v.x * v.y)
            .over(&(u.length_squared() + v.length_squared()))
    };
    let between = |a, b| Straight::Between([a, b], (&form(a) - &form(b)).length_squared() < 1e-20);
    groups(layout, &extents, 3, &mut |group, _| {
        let (ovals, segments): (Vec<Placed>, Vec<Placed>) =
            group.iter().partition(|curve| curve.0 < count);
        let segments: Vec<_> = segments
            .iter()
            .map(|&(curve, shift)| Straight::Segment((curve - count, shift)))
            .collect();
        let mut cross =
            |line, oval| sites.extend([-1.0, 1.0].map(|sign| Site::Cross(line, oval, sign)));
        match (&ovals[..], &segments[..]) {
            (&[a], &[line]) => cross(line, a),
            (&[a, b], []) => cross(between(a, b), a),
            ([], &[first, second]) => sites.push(Site::Meet([first, second])),
            (&[a, b], &[line]) => sites.push(Site::Meet([between(a, b), line])),
            (&[a, b, c], []) => {
                // Mirror images of an ellipse cross on the line between them, perhaps on a circle.
                for [a, b, c] in [[a, b, c], [b, c, a], [c, a, b]] {
                    if [a, b]
                        .iter()
                        .all(|oval| layout.ovals[oval.0].radius.is_none())
                    {
                        cross(between(a, b), c);
                    }
                }
                sites.push(Site::Meet([between(a, b), between(a, c)]));
            }
            _ => {}
        }
    });
}

/// On each segment, the middle of what any two sets have of it in common.
fn add_points_on_segments(layout: &Layout<f64>, extents: &[Extent], sites: &mut Vec<Site>) {
    for number in 0..layout.segments.len() {
        let mut spans = Vec::new();
        for (set, extent) in extents
            .iter()
            .enumerate()
            .filter(|set| matches!(layout.sets[set.0].owner, Owner::Shape(..)))
        {
            for [i, j] in layout.shifts(extent, &layout.segment_extent(number), MAX_SHIFTS) {
                let depth = |part: f64| {
                    layout
                        .depth(
                            set,
                            &layout.moved(&layout.point(&Site::Along(number, part)).0, [-i, -j]),
                        )
                        .0
                };
                spans.extend(span(&depth, 1e-9 * (extent[1].x - extent[0].x)));
            }
        }
        spans.truncate(200);
        for (place, first) in spans.iter().enumerate() {
            let common = spans[..place]
                .iter()
                .map(|second| [first[0].max(second[0]), first[1].min(second[1])]);
            let middles = common
                .filter(|[low, high]| low < high)
                .map(|[low, high]| low.midpoint(high));
            sites.extend(middles.map(|middle| Site::Along(number, short(middle, 1.0))));
        }
    }
}

/// The part of [0, 1] on which a concave function is above −`slack`.
fn span(depth: &dyn Fn(f64) -> f64, slack: f64) -> Option<[f64; 2]> {
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..40 {
        let third = (high - low) / 3.0;
        if depth(low + third) < depth(high - third) {
            low += third
        } else {
            high -= third
        }
    }
    (depth(low) >= -slack).then(|| {
        [0.0, 1.0].map(|mut outside: f64| {
            let mut inside = low;
            for _ in 0..30 {
                let middle = outside.midpoint(inside);
                *(if depth(middle) >= -slack {
                    &mut inside
                } else {
                    &mut outside
                }) = middle;
            }
            inside
        })
    })
}

/// The point that lies deepest in all sets of a group, by the ellipsoid method: once where it is,
/// and once as carried along by their shapes.
fn deepest(layout: &Layout<f64>, group: &[Placed], [low, high]: Extent) -> Option<Vec<Site>> {
    let (mut at, size) = ((&low + &high).times(&0.5), (&high - &low).length_squared());
    let (mut form, mut best) = ([size, 0.0, size], (0.0, at));
    let back = |at: &Flat, [i, j]: Shift| layout.moved(at, [-i, -j]);
    for _ in 0..90 {
        let depths = group
            .iter()
            .map(|&(set, shift)| layout.depth(set, &back(&at, shift)));
        let (depth, way) = depths.min_by(|a, b| a.0.total_cmp(&b.0))?;
        best = if depth > best.0 { (depth, at) } else { best };
        let step = Vec2::new(
            form[0] * way.x + form[1] * way.y,
            form[1] * way.x + form[2] * way.y,
        );
        let gain = step.dot(&way).sqrt();
        if gain.is_nan() || depth + gain <= 1.001 * best.0 {
            break;
        }
        let step = step.over(&gain);
        at = &at + &step.over(&3.0);
        let loss = [step.x * step.x, step.x * step.y, step.y * step.y];
        form = [0, 1, 2].map(|k| (form[k] - loss[k] / 1.5) / 0.75);
    }
    let (depth, at) = Some(best).filter(|best| best.0 > 1e-9 * size.sqrt())?;
    let places = group.iter().filter_map(|&(set, shift)| {
        let Owner::Shape(shape, _) = layout.sets[set].owner else {
            return None;
        };
        let ([u, v], at) = (
            &layout.ovals[shape].axes,
            &back(&at, shift) - &layout.ovals[shape].center,
        );
        let place = Vec2::new(at.cross(v), u.cross(&at)).over(&u.cross(v));
        Some(((shape, shift), place.map(|&part| short(part, 1.0))))
    });
    let places: Vec<_> = places.collect();
    let carried = (!places.is_empty()).then_some(Site::Carried(places));
    Some(
        carried
            .into_iter()
            .chain([Site::Fixed(at.map(|&part| short(part, 1e3 * depth)))])
            .collect(),
    )
}
