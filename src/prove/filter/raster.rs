//! A 64 × 64 bitmap of the pixels that shapes provably hold whole.
//!
//! Each shape is first shrunk by its `error`. Half of that covers how far the rough shape is from
//! the true one. Every rounding below moves a point by at most 2⁻⁵³ of a number that the other
//! half exceeds ninety times over, and no result takes more than thirty of them. Near the top of
//! an arc a square root magnifies its argument's error, but that only slides the point along the
//! arc: it still lies on a curve whose size is off by a few roundings.

use super::{FloatShape, Rect};
use crate::trusted::geometry::{Line, Vec2};

pub(crate) const SIDE: usize = 64;

pub(crate) type Rows = [u64; SIDE];

/// Pixel (i, j) is the closed box from (i, j) to (i + 1, j + 1) sixty-fourths of `rect`.
pub(crate) struct Grid {
    rect: Rect,
    /// Pixels to a unit of length.
    density: [f64; 2],
    height: f64,
}

/// An ellipse about the origin, by its chords: at height y, x = `lean`·y ± `girth`·√(`top`² − y²).
struct Chords {
    top: f64,
    lean: f64,
    girth: f64,
}

impl Chords {
    /// An ellipse within the true oval.
    #[inline(always)]
    fn within(rough: &FloatShape) -> Self {
        match rough.radius() {
            Some(radius) => Self {
                top: radius - rough.error,
                lean: 0.0,
                girth: 1.0,
            },
            None => {
                let [u, v] = rough.axes();
                let (area, top_squared) = (u.cross(&v), u.y * u.y + v.y * v.y);
                // This is at most the minor semi-axis, so the outline moves in by at least `error`.
                let thickness = area / (u.length_squared() + v.length_squared()).sqrt();
                let shrink = if thickness > rough.error {
                    1.0 - rough.error / thickness
                } else {
                    0.0
                };
                Self {
                    top: top_squared.sqrt() * shrink,
                    lean: (u.x * u.y + v.x * v.y) / top_squared,
                    girth: area / top_squared,
                }
            }
        }
    }
}

/// Where a side, moved inwards by `error`, crosses height y; and whether its inner side is to the
/// right of that.
#[inline(always)]
fn crossing(side: &Line<f64>, error: f64) -> (impl Fn(f64) -> f64 + use<>, bool) {
    // A level side is tilted by far less than any error margin.
    let run = 1.0 / side.normal.x.abs().max(1e-30).copysign(side.normal.x);
    let (limit, rise) = (error - side.offset, side.normal.y);
    (move |y: f64| (limit - rise * y) * run, run > 0.0)
}

/// The pixels from `first` up to but not including `end`, both clamped to the row.
#[inline(always)]
fn span(first: f64, end: f64) -> u64 {
    let below = |column: f64| {
        u64::MAX
            .checked_shl(column as u32)
            .map_or(u64::MAX, |above| !above)
    };
    below(end) & !below(first)
}

impl Grid {
    pub fn new(rect: Rect) -> Self {
        let size = rect.size();
        Self {
            rect,
            density: size.map(|side| SIDE as f64 / side),
            height: size[1] / SIDE as f64,
        }
    }

    /// A box that contains these columns and rows.
    pub fn window(&self, columns: [usize; 2], rows: [usize; 2]) -> Rect {
        let at =
            |axis: usize, count: usize| self.rect.min[axis] + count as f64 / self.density[axis];
        Rect {
            min: [at(0, columns[0]), at(1, rows[0])],
            max: [at(0, columns[1]), at(1, rows[1])],
        }
        .padded(2e-15)
    }

    /// Sets the pixels that one convex piece of the true shape holds.
    #[inline(always)]
    pub fn paint(&self, rough: &FloatShape, rows: &mut Rows) {
        let chords = Chords::within(rough);
        if rough.is_whole() {
            return self.paint_convex(rough, &chords, &[], rows);
        }
        for sides in rough.stencil().polygons() {
            self.paint_convex(rough, &chords, sides, rows);
        }
    }

    /// A convex set holds a pixel if its chords along the pixel's top and bottom both span it.
    #[inline(always)]
    fn paint_convex(
        &self,
        rough: &FloatShape,
        chords: &Chords,
        sides: &[Line<f64>],
        rows: &mut Rows,
    ) {
        let center = rough.center;
        let (bottom, left) = (self.rect.min[1] - center.y, self.rect.min[0] - center.x);
        let first = ((-chords.top - bottom) * self.density[1] + 1.0) as usize;
        let last = (((chords.top - bottom) * self.density[1]) as usize).min(SIDE);
        if first >= last {
            return;
        }
        let (mut starts, mut ends) = ([0.0; SIDE + 1], [0.0; SIDE + 1]);
        let (starts, ends) = (&mut starts[first..=last], &mut ends[first..=last]);
        let level = |step: usize| bottom + f64::from((first + step) as i32) * self.height;
        for (step, (start, end)) in starts.iter_mut().zip(ends.iter_mut()).enumerate() {
            let y = level(step);
            let squared = chords.top * chords.top - y * y;
            let half = if squared > 0.0 {
                chords.girth * squared.sqrt()
            } else {
                f64::NEG_INFINITY
            };
            (*start, *end) = (chords.lean * y - half, chords.lean * y + half);
        }
        for side in sides {
            let (crossing, lies_right) = crossing(side, rough.error);
            if lies_right {
                for (step, start) in starts.iter_mut().enumerate() {
                    *start = start.max(crossing(level(step)));
                }
            } else {
                for (step, end) in ends.iter_mut().enumerate() {
                    *end = end.min(crossing(level(step)));
                }
            }
        }
        let column = |x: f64| (x - left) * self.density[0];
        for (row, (starts, ends)) in rows[first..last]
            .iter_mut()
            .zip(starts.windows(2).zip(ends.windows(2)))
        {
            *row |= span(
                column(starts[0].max(starts[1])) + 1.0,
                column(ends[0].min(ends[1])),
            );
        }
    }

    /// Sets the pixels that come within `error` of a segment.
    pub fn mark_edge(&self, [from, to]: [Vec2<f64>; 2], error: f64, rows: &mut Rows) {
        let (low, high) = if from.y < to.y {
            (from, to)
        } else {
            (to, from)
        };
        let row = |y: f64| (y - self.rect.min[1]) * self.density[1];
        let column = |x: f64| (x - self.rect.min[0]) * self.density[0];
        let end = (row(high.y + error) + 1.0) as usize;
        for (at, pixels) in rows
            .iter_mut()
            .enumerate()
            .take(end)
            .skip(row(low.y - error) as usize)
        {
            let levels = [(at, -error), (at + 1, error)]
                .map(|(at, pad)| self.rect.min[1] + at as f64 * self.height + pad);
            let [a, b] = levels.map(|y| match y {
                y if y <= low.y => low.x,
                y if y >= high.y => high.x,
                y => low.x + (y - low.y) / (high.y - low.y) * (high.x - low.x),
            });
            *pixels |= span(column(a.min(b) - error), column(a.max(b) + error) + 1.0);
        }
    }

    /// The pixels that may meet this disc.
    pub fn touching_disc(&self, center: Vec2<f64>, radius: f64) -> Rows {
        let column = |x: f64| (center.x + x - self.rect.min[0]) * self.density[0];
        std::array::from_fn(|step| {
            let bottom = self.rect.min[1] + step as f64 * self.height - center.y;
            let nearest = bottom.max(-bottom - self.height).max(0.0);
            let half = (radius * radius - nearest * nearest).sqrt();
            if half >= 0.0 {
                span(column(-half), column(half) + 1.0)
            } else {
                0
            }
        })
    }
}

/// Takes one clump of set pixels out of `rows` and returns its columns and rows, ends excluded.
pub(crate) fn take_clump(rows: &mut Rows, from_row: usize) -> Option<([usize; 2], [usize; 2])> {
    let bottom = from_row + rows[from_row..].iter().position(|&row| row != 0)?;
    let (mut columns, mut top) = (1u64 << rows[bottom].trailing_zeros(), bottom + 1);
    loop {
        let reach = columns | columns << 1 | columns >> 1;
        let taller = top < SIDE && rows[top] & reach != 0;
        top += usize::from(taller);
        let found = rows[bottom..top]
            .iter()
            .fold(columns, |found, row| found | row & reach);
        if found == columns && !taller {
            break;
        }
        columns = found;
    }
    rows[bottom..top]
        .iter_mut()
        .for_each(|row| *row &= !columns);
    Some((
        [
            columns.trailing_zeros() as usize,
            SIDE - columns.leading_zeros() as usize,
        ],
        [bottom, top],
    ))
}

/// Takes out of `rows` a pixel that `seeds` has too, with all that is joined to it side by side.
pub(super) fn take_connected(rows: &mut Rows, seeds: &Rows) -> Option<([usize; 2], Rows)> {
    let first = (0..SIDE).find(|&row| rows[row] & seeds[row] != 0)?;
    let column = (rows[first] & seeds[first]).trailing_zeros();
    // Adding a seed to its run of ones carries to the run's end.
    let rightwards = |run: u64, seed: u64| (run.wrapping_add(seed) ^ run) & run | seed;
    let spread = |run: u64, seed: u64| {
        rightwards(run, seed) | rightwards(run.reverse_bits(), seed.reverse_bits()).reverse_bits()
    };
    let (mut found, mut waiting) = ([0; SIDE], vec![(first, 1u64 << column)]);
    while let Some((row, seed)) = waiting.pop() {
        let joined = spread(rows[row], seed & rows[row]);
        if joined != 0 {
            (found[row], rows[row]) = (found[row] | joined, rows[row] & !joined);
            let beside = [row.wrapping_sub(1), row + 1]
                .into_iter()
                .filter(|&row| row < SIDE);
            waiting.extend(beside.map(|row| (row, joined)));
        }
    }
    Some(([column as usize, first], found))
}

/// How a true shape lies to a box. A union of shapes lies to it as the greatest of theirs says.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub(crate) enum Relation {
    Misses,
    Unsure,
    Holds,
}

pub(crate) fn relation(rough: &FloatShape, rect: &Rect) -> Relation {
    let corners = rect.corners().map(|corner| &corner - &rough.center);
    let chords = Chords::within(rough);
    let in_arc = chords.top > 0.0
        && corners.iter().all(|p| {
            let across = (p.x - chords.lean * p.y) / chords.girth;
            across * across + p.y * p.y < chords.top * chords.top
        });
    // Whether the box lies beyond the shape along some direction; any direction would be sound.
    let beyond = |direction: Vec2<f64>, reach: f64| {
        let margin = rough.error * (direction.x.abs() + direction.y.abs());
        corners
            .iter()
            .all(|corner| direction.dot(corner) > reach + margin)
    };
    let past_arc = || match rough.radius() {
        Some(radius) => {
            let nearest = Vec2::new(
                corners[0].x.max(0.0).min(corners[2].x),
                corners[0].y.max(0.0).min(corners[2].y),
            );
            nearest.length_squared().sqrt() > radius + rough.error
        }
        None => {
            let ([u, v], middle) = (rough.axes(), &rect.center() - &rough.center);
            let outward = &v.perpendicular().times(&v.cross(&middle))
                + &u.perpendicular().times(&u.cross(&middle));
            beyond(
                outward,
                (outward.dot(&u).powi(2) + outward.dot(&v).powi(2)).sqrt(),
            )
        }
    };
    if !in_arc && past_arc() {
        return Relation::Misses;
    }
    if rough.is_whole() {
        return if in_arc {
            Relation::Holds
        } else {
            Relation::Unsure
        };
    }
    let mut found = Relation::Misses;
    for sides in rough.stencil().polygons() {
        if sides.iter().any(|side| beyond(-&side.normal, side.offset)) {
            continue;
        }
        if in_arc && sides.iter().all(|side| beyond(side.normal, -side.offset)) {
            return Relation::Holds;
        }
        found = Relation::Unsure;
    }
    found
}
