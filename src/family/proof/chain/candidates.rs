//! The points worth trying, found in the layout at one sample.

use super::angles::Bearings;
use super::floats::{Depth, Extent};
use super::layout::{Layout, Owner, Placed, Shift};
use super::number::Flat;
use super::site::{Anchor, Site, Straight};
use crate::prove::erased::OrderBy;
use crate::trusted::geometry::Vec2;

/// The most copies of one thing that may come near another.
pub(super) const MAX_SHIFTS: usize = 200;
/// The most groups of neighbours that are looked at, beside so many for each thing.
const MAX_GROUPS: usize = 20_000;
const GROUPS_EACH: usize = 200;
/// So many neighbours are kept however many groups they make.
const FEW_NEIGHBOURS: usize = 8;
/// Points are sought in two more sets than `k`, with `k` taken as no more than this.
const MAX_DEPTH: usize = 4;
/// The most sets that are compared along one segment.
const MAX_SPANS: usize = 200;
/// The binary digits that a chosen coordinate keeps.
const SHORT_BITS: f64 = 20.0;
/// The part of a length below which it is taken for rounding.
const NEGLIGIBLE: f64 = 1e-9;
/// The steps of the searches along a segment, and of the ellipsoid method.
const TRISECTIONS: usize = 40;
const BISECTIONS: usize = 30;
const ELLIPSOID_STEPS: usize = 90;

struct Neighbour {
    thing: Placed,
    extent: Extent,
}

/// A circle through a junction.
struct Circle {
    oval: usize,
    center: Flat,
    radius: f64,
}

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
        rest: &[Neighbour],
        size: usize,
        left: &mut usize,
        visit: &mut dyn FnMut(&[Placed], Extent),
    ) {
        visit(group, common);
        for (
            place,
            Neighbour {
                thing: next,
                extent: [low, high],
            },
        ) in rest.iter().enumerate()
        {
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
            near.extend(later.map(|shift| Neighbour {
                thing: Placed {
                    number: other,
                    shift,
                },
                extent: extent.map(|end| layout.moved(&end, shift)),
            }));
        }
        // If there are too many, the nearest copies are the ones to keep.
        let distance =
            |[low, high]: &Extent| (&(low + high) - &(&own[0] + &own[1])).length_squared();
        near.order_by(|a, b| distance(&a.extent).total_cmp(&distance(&b.extent)));
        let left = MAX_GROUPS / extents.len() + GROUPS_EACH;
        while near.len() > FEW_NEIGHBOURS && near.len().pow(size as u32 - 1) > 8 * size * left {
            near.pop();
        }
        grow(
            &mut vec![Placed::unmoved(first)],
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
    let unit = (size.log2().floor() - SHORT_BITS).exp2();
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
    let size = k.min(MAX_DEPTH) + 2;
    groups(layout, &extents, size, &mut |group, common| {
        if group.len() == size {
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
    let circles = sets.iter().filter_map(|set| {
        let oval = layout.sets[set.number].oval?;
        let center = layout.moved(&layout.ovals[oval].center, set.shift);
        Some(Circle {
            oval,
            center,
            radius: layout.ovals[oval].radius?,
        })
    });
    let (point, mut circles) = (layout.point(site), Vec::from_iter(circles));
    circles.order_by(|a, b| b.radius.total_cmp(&a.radius));
    let matches = circles.iter().filter(|_| site.is_crossing());
    let turned = matches
        .filter_map(|circle| Some((circle.oval, bearings.of(&point - &circle.center)?)))
        .min_by_key(|(_, bearing)| bearing.mirrored.is_some())
        .map(|(oval, bearing)| Site::Turned(oval, bearing));
    let walls = (0..layout.walls).filter(|&wall| {
        let line = layout.line(Straight::Segment(Placed::unmoved(wall)));
        let height = |at: &Flat| line.value_at(at).abs() / line.normal.length_squared().sqrt();
        let is_centred = |own: &&Circle| {
            height(&own.center) < NEGLIGIBLE / 10.0 * own.radius.min(height(&point))
        };
        let centred = circles.iter().filter(is_centred);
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
    let form = |oval: Placed| {
        let [u, v] = &layout.ovals[oval.number].axes;
        Vec2::new(u.x * u.x + v.x * v.x, u.x * u.y + v.x * v.y)
            .over(&(u.length_squared() + v.length_squared()))
    };
    let is_like = |a, b| (&form(a) - &form(b)).length_squared().sqrt() < NEGLIGIBLE / 10.0;
    let between = |a, b| Straight::Between([a, b], is_like(a, b));
    groups(layout, &extents, 3, &mut |group, _| {
        let (ovals, segments): (Vec<Placed>, Vec<Placed>) =
            group.iter().partition(|curve| curve.number < count);
        let segments: Vec<_> = segments
            .iter()
            .map(|&curve| {
                Straight::Segment(Placed {
                    number: curve.number - count,
                    ..curve
                })
            })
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
                        .all(|oval| layout.ovals[oval.number].radius.is_none())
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
            .filter(|&(set, _)| matches!(layout.sets[set].owner, Owner::Shape { .. }))
        {
            for [i, j] in layout.shifts(extent, &layout.segment_extent(number), MAX_SHIFTS) {
                let depth = |part: f64| {
                    let point = layout.point(&Site::Along(number, part));
                    layout.depth(set, &layout.moved(&point, [-i, -j])).value
                };
                spans.extend(span(&depth, NEGLIGIBLE * (extent[1].x - extent[0].x)));
            }
        }
        spans.truncate(MAX_SPANS);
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
    for _ in 0..TRISECTIONS {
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
            for _ in 0..BISECTIONS {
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
    // The upper triangle of the matrix of an ellipse that holds the deepest point.
    let mut form = [size, 0.0, size];
    let (mut best, mut best_depth) = (at, 0.0);
    let back = |at: &Flat, [i, j]: Shift| layout.moved(at, [-i, -j]);
    for _ in 0..ELLIPSOID_STEPS {
        let depths = group
            .iter()
            .map(|set| layout.depth(set.number, &back(&at, set.shift)));
        let Depth {
            value: depth,
            gradient: way,
        } = depths.min_by(|a, b| a.value.total_cmp(&b.value))?;
        if depth > best_depth {
            (best, best_depth) = (at, depth);
        }
        let step = Vec2::new(
            form[0] * way.x + form[1] * way.y,
            form[1] * way.x + form[2] * way.y,
        );
        let gain = step.dot(&way).sqrt();
        if gain.is_nan() || depth + gain <= 1.001 * best_depth {
            break;
        }
        let step = step.over(&gain);
        at = &at + &step.over(&3.0);
        let loss = [step.x * step.x, step.x * step.y, step.y * step.y];
        form = [0, 1, 2].map(|k| (form[k] - loss[k] / 1.5) / 0.75);
    }
    let (depth, at) = (best_depth > NEGLIGIBLE * size.sqrt()).then_some((best_depth, best))?;
    let places = group.iter().filter_map(|&Placed { number, shift }| {
        let Owner::Shape { shape, .. } = layout.sets[number].owner else {
            return None;
        };
        let ([u, v], at) = (
            &layout.ovals[shape].axes,
            &back(&at, shift) - &layout.ovals[shape].center,
        );
        let place = Vec2::new(at.cross(v), u.cross(&at)).over(&u.cross(v));
        Some(Anchor {
            oval: Placed {
                number: shape,
                shift,
            },
            place: place.map(|&part| short(part, 1.0)),
        })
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
