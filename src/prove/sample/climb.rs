//! The climb to a local maximum of need.
//!
//! Each step maximises the least of the shapes' tangent planes. They lie below the true needs, so
//! a step never loses, and at a point where three shapes tie it converges like Newton's method.

use std::cmp::Ordering;
use std::rc::Rc;

use rug::Float;
use rustc_hash::FxHashMap;

use super::gauge::{Gauge, Inexact, Slope};
use crate::prove::filter::{FloatPart, Rect, Scene};
use crate::trusted::geometry::{Line, Point, Region, Vec2};
use crate::trusted::number::Real;

/// The most copies that one step looks at, beyond the `k` least needy.
const NEIGHBOURS: usize = 24;

/// A point in the scene's frame, the part of the region that it lies in, and its need.
#[derive(Clone, Debug)]
pub(crate) struct Summit<T> {
    pub part: usize,
    pub point: Vec2<T>,
    pub need: T,
}

enum Fence<T> {
    Polygon(Vec<Vec2<T>>),
    Disc { center: Vec2<T>, radius: T },
}

struct Climber<'a, T, F> {
    scene: &'a Scene<'a>,
    k: usize,
    fence: Fence<T>,
    gauge: F,
}

/// Climbs in `f64`.
pub(crate) fn climb_roughly(scene: &Scene, k: usize, part: usize, start: Vec2<f64>) -> Summit<f64> {
    let fence = match scene.parts()[part].rough.clone() {
        FloatPart::Polygon(corners) => Fence::Polygon(corners),
        FloatPart::Disc { center, radius } => Fence::Disc { center, radius },
    };
    let gauge = |id: u32| Rc::new(Gauge::rough(&scene.floats[id as usize]));
    Climber {
        scene,
        k,
        fence,
        gauge,
    }
    .climb(part, start, 1e-14, 100)
}

/// Climbs at the precision of `start`, until a step gains less than 2^−`resolution`.
pub(crate) fn climb_finely(
    scene: &Scene,
    k: usize,
    part: usize,
    start: Vec2<Float>,
    resolution: u32,
) -> Summit<Float> {
    let bits = start.x.prec();
    let near = |point: &Point| scene.frame.local(point).map(|part| part.approximate(bits));
    let fence = match &scene.cover.region {
        Region::Disc { center, radius } => Fence::Disc {
            center: near(center),
            radius: Real::approximate(&(radius / &scene.frame.unit), bits),
        },
        _ => Fence::Polygon(scene.parts()[part].corners.iter().map(near).collect()),
    };
    let mut gauges = FxHashMap::default();
    let gauge = |id: u32| {
        let fine = || Rc::new(Gauge::fine(&scene.shape(id), &scene.frame, bits));
        gauges.entry(id).or_insert_with(fine).clone()
    };
    let enough = Float::with_val(bits, 1) >> resolution;
    Climber {
        scene,
        k,
        fence,
        gauge,
    }
    .climb(part, start, enough, 100 + 2 * resolution)
}

impl<T: Inexact, F: FnMut(u32) -> Rc<Gauge<T>>> Climber<'_, T, F> {
    fn climb(mut self, part: usize, start: Vec2<T>, enough: T, steps: u32) -> Summit<T> {
        let mut point = self.fence.nearest(start);
        let here = Rect::at(point.map(T::near)).padded(1e-9);
        let sizes = self
            .scene
            .near(&here)
            .map(|id| self.scene.floats[id as usize].outer_box().longer_side());
        let typical = 1.0 / (1.0 + self.scene.floats.len() as f64).sqrt();
        let longest = sizes.fold(f64::INFINITY, f64::min).min(typical) / 2.0;
        let mut stride = enough.like(longest);
        let mut slopes = self.slopes(&point, longest);
        for _ in 0..steps {
            let Some(least) = slopes.first() else { break };
            let (step, promised) = best_step(&slopes, self.fence.room(&point, &stride));
            if (promised - &least.need).partial_cmp(&(enough.clone() * &least.need))
                != Some(Ordering::Greater)
            {
                break;
            }
            let next = self.fence.nearest(&point + &step);
            let next_slopes = self.slopes(&next, longest);
            if next_slopes
                .first()
                .is_none_or(|next| next.need > least.need)
            {
                (point, slopes) = (next, next_slopes);
                if stride.near() < longest / 2.0 {
                    stride = stride.clone() + stride;
                }
            } else {
                stride = step.length_squared().root() * &enough.like(0.25);
            }
        }
        let need = slopes
            .first()
            .map_or_else(|| enough.like(f64::INFINITY), |least| least.need.clone());
        Summit { part, point, need }
    }

    /// The slopes of nearby pieces, least need first, less the `k − 1` least needy shapes.
    fn slopes(&mut self, point: &Vec2<T>, reach: f64) -> Vec<Slope<T>> {
        let rough = point.map(T::near);
        let need = |id: u32| {
            Gauge::rough(&self.scene.floats[id as usize])
                .slope_at(&rough)
                .need
        };
        let mut nearby: Vec<_> = self
            .scene
            .near(&Rect::at(rough).padded(reach))
            .map(|id| (need(id), id))
            .collect();
        // A copy that floats cannot place has no rough need; it is kept, and goes first.
        nearby
            .iter_mut()
            .filter(|near| near.0.is_nan())
            .for_each(|near| near.0 = 0.0);
        nearby.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let tie = nearby
            .get(self.k - 1)
            .map_or(0.0, |kth| kth.0 * (1.0 + 1e-6));
        nearby.truncate(
            nearby
                .partition_point(|near| near.0 <= tie)
                .max(self.k + NEIGHBOURS),
        );
        let by_need = |a: &Slope<T>, b: &Slope<T>| match a.need.partial_cmp(&b.need) {
            Some(order) => order,
            None => a.need.near().is_nan().cmp(&b.need.near().is_nan()),
        };
        let mut shapes: Vec<_> = nearby
            .iter()
            .map(|near| (self.gauge)(near.1).slopes_at(point))
            .collect();
        shapes.sort_by(|a, b| by_need(&a.0, &b.0));
        let pieces = shapes.into_iter().skip(self.k - 1);
        pieces
            .flat_map(|(least, other)| [Some(least), other])
            .flatten()
            .collect()
    }
}

impl<T: Inexact> Fence<T> {
    /// The point itself if it is inside, else one on the fence near it.
    fn nearest(&self, mut point: Vec2<T>) -> Vec2<T> {
        match self {
            Self::Disc { center, radius } => {
                let offset = &point - center;
                let distance = offset.length_squared().root();
                if distance > *radius {
                    point = center + &offset.times(&(radius.clone() / &distance));
                }
            }
            Self::Polygon(corners) => {
                let total = corners[1..]
                    .iter()
                    .fold(corners[0].clone(), |sum, corner| &sum + corner);
                let middle = total.over(&point.x.like(corners.len() as f64));
                for side in sides(corners) {
                    let (outside, inside) = (side.value_at(&point), side.value_at(&middle));
                    if outside < outside.like(0.0) && inside > outside {
                        point = &point
                            + &(&middle - &point).times(&(outside.clone() / &(outside - inside)));
                    }
                }
            }
        }
        point
    }

    /// The steps from `point` that are at most `stride` along each axis and stay about inside.
    fn room(&self, point: &Vec2<T>, stride: &T) -> Vec<Vec2<T>> {
        let square = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
        let square = square
            .map(|(x, y)| Vec2::new(stride.like(x), stride.like(y)).times(stride))
            .into();
        match self {
            Self::Disc { center, radius } => {
                let normal = center - point;
                let distance = normal.length_squared().root();
                clipped(
                    square,
                    &Line {
                        offset: (radius.clone() - &distance) * &distance,
                        normal,
                    },
                )
            }
            Self::Polygon(corners) => sides(corners).fold(square, |room, side| {
                clipped(
                    room,
                    &Line {
                        offset: side.value_at(point),
                        normal: side.normal,
                    },
                )
            }),
        }
    }
}

fn sides<T: Inexact>(corners: &[Vec2<T>]) -> impl Iterator<Item = Line<T>> {
    corners
        .iter()
        .zip(corners.iter().cycle().skip(1))
        .map(|(from, to)| Line::through(from, to))
}

/// The part of a convex polygon on the inner side of a line.
pub(crate) fn clipped<T: Inexact>(polygon: Vec<Vec2<T>>, line: &Line<T>) -> Vec<Vec2<T>> {
    let values: Vec<_> = polygon.iter().map(|corner| line.value_at(corner)).collect();
    let zero = line.offset.like(0.0);
    let mut kept = Vec::new();
    for (index, corner) in polygon.iter().enumerate() {
        let next = (index + 1) % polygon.len();
        if values[index] >= zero {
            kept.push(corner.clone());
        }
        if (values[index] >= zero) != (values[next] >= zero) {
            let share = values[index].clone() / &(values[index].clone() - &values[next]);
            kept.push(corner + &(&polygon[next] - corner).times(&share));
        }
    }
    kept
}

/// The step within `room` at which the lowest plane is highest, and that height. A plane that
/// undercuts the best so far is itself the lowest at the new best, as in Seidel's algorithm.
fn best_step<T: Inexact>(slopes: &[Slope<T>], room: Vec<Vec2<T>>) -> (Vec2<T>, T) {
    let height = |slope: &Slope<T>, step: &Vec2<T>| slope.gradient.dot(step) + &slope.need;
    let zero = slopes[0].need.like(0.0);
    let stay = (Vec2::new(zero.clone(), zero), slopes[0].need.clone());
    let mut best: Option<(Vec2<T>, T)> = None;
    for (index, slope) in slopes.iter().enumerate() {
        if best
            .as_ref()
            .is_some_and(|(step, top)| height(slope, step) >= *top)
        {
            continue;
        }
        let lowest_on = slopes[..index].iter().fold(room.clone(), |room, other| {
            let offset = other.need.clone() - &slope.need;
            clipped(
                room,
                &Line {
                    normal: &other.gradient - &slope.gradient,
                    offset,
                },
            )
        });
        let tops = lowest_on
            .into_iter()
            .map(|step| (step.clone(), height(slope, &step)));
        best = tops.reduce(|a, b| if b.1 > a.1 { b } else { a }).or(best);
    }
    best.unwrap_or(stay)
}
