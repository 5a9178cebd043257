//! Depths and extents in a layout at one sample.

use super::layout::{Layout, Oval, Owner, Segment, Shift, TANGENTS};
use super::number::Flat;
use crate::trusted::geometry::Vec2;

/// The part of its size by which an extent is widened, which pays for sampling an arc at so few points.
const EXTENT_SLACK: f64 = 0.01;
const ARC_STEPS: i32 = 48;
/// No copy is sought further off than so many periods, or among more than so many shifts for each
/// one that is wanted.
const MAX_PERIODS: f64 = 1e6;
const TRIED_PER_SHIFT: usize = 100;

/// How far inside a set a point lies, roughly, and the way in which that grows.
pub(super) struct Depth {
    pub value: f64,
    pub gradient: Flat,
}

/// The lower left and upper right corner.
pub(super) type Extent = [Flat; 2];

pub(super) fn extent(points: impl IntoIterator<Item = Flat>) -> Extent {
    let nothing = [1.0, -1.0].map(|sign| Vec2::new(sign * f64::INFINITY, sign * f64::INFINITY));
    let [low, high] = points
        .into_iter()
        .fold(nothing, |[low, high], Vec2 { x, y }| {
            [
                Vec2::new(low.x.min(x), low.y.min(y)),
                Vec2::new(high.x.max(x), high.y.max(y)),
            ]
        });
    let slack = EXTENT_SLACK * (high.x - low.x).max(high.y - low.y);
    [low.map(|end| end - slack), high.map(|end| end + slack)]
}

impl Layout<f64> {
    pub fn depth(&self, set: usize, point: &Flat) -> Depth {
        let set = &self.sets[set];
        let mut least = Depth {
            value: f64::INFINITY,
            gradient: Vec2::new(0.0, 0.0),
        };
        if let Some(oval) = set.oval.map(|oval| &self.ovals[oval]) {
            let ([u, v], at) = (&oval.axes, point - &oval.center);
            let area = u.cross(v);
            let (s, t) = (at.cross(v) / area, u.cross(&at) / area);
            let (gauge, size) = (
                s.hypot(t),
                area / u.length_squared().max(v.length_squared()).sqrt(),
            );
            let outwards = &u.perpendicular().times(&t) - &v.perpendicular().times(&s);
            least = Depth {
                value: size * (1.0 - gauge),
                gradient: outwards.times(&(-size / (area * gauge.max(f64::MIN_POSITIVE)))),
            };
        }
        for side in &set.sides {
            let length = side
                .normal
                .length_squared()
                .sqrt()
                .max(1e-9 * side.offset.abs())
                .max(f64::MIN_POSITIVE);
            let value = side.value_at(point) / length;
            if value < least.value || value.is_nan() {
                least = Depth {
                    value,
                    gradient: side.normal.over(&length),
                };
            }
        }
        least
    }

    pub fn oval_extent(&self, oval: usize) -> Extent {
        let Oval {
            center,
            axes: [u, v],
            end,
            ..
        } = &self.ovals[oval];
        let sweep = end.map_or(0.0, |end| end.dot(v).atan2(end.dot(u)));
        let sweep = if sweep > 1e-9 {
            sweep
        } else {
            sweep + std::f64::consts::TAU
        };
        let rim =
            (0..=ARC_STEPS).map(|step| (sweep * f64::from(step) / f64::from(ARC_STEPS)).sin_cos());
        extent(
            rim.map(|(sin, cos)| &(center + &u.times(&cos)) + &v.times(&sin))
                .chain([*center]),
        )
    }

    pub fn segment_extent(&self, segment: usize) -> Extent {
        let Segment {
            from,
            direction,
            length,
        } = &self.segments[segment];
        match self.ovals.len() > self.shapes && segment < self.walls {
            // The half planes of a round region's shapes reach out to the square round it.
            true => extent(self.corners.iter().copied()),
            false => extent([*from, from + &direction.times(&length.unwrap_or(1.0))]),
        }
    }

    /// Where a set matters, though it may reach further.
    pub fn set_extent(&self, set: usize) -> Extent {
        match self.sets[set].owner {
            Owner::Shape { shape, .. } => self.oval_extent(shape),
            Owner::Line(segment) if set >= self.seams => {
                let [low, high] = self.segment_extent(segment);
                let size = &high - &low;
                [&low - &size, &high + &size]
            }
            Owner::Outside(Some(segment)) | Owner::Line(segment) => self.segment_extent(segment),
            Owner::Outside(None) => {
                let (round, normal) = (&self.ovals[self.shapes], self.sets[set].sides[0].normal);
                let touch = &round.center + &normal.times(&round.axes[0].x);
                let reach = 4.0 * round.axes[0].x / f64::from(TANGENTS);
                extent([-reach, reach].map(|by| touch.map(|part| part + by)))
            }
        }
    }

    /// The shifts that bring `moving` to meet `fixed`; none if they are more than `limit`.
    pub fn shifts(&self, moving: &Extent, fixed: &Extent, limit: usize) -> Vec<Shift> {
        let (low, high) = (&fixed[0] - &moving[1], &fixed[1] - &moving[0]);
        let holds = |at: Flat| (low.x..=high.x).contains(&at.x) && (low.y..=high.y).contains(&at.y);
        let origin = Vec2::new(0.0, 0.0);
        let [p, q] = match self.periods[..] {
            [] => {
                return if holds(origin) {
                    vec![[0, 0]]
                } else {
                    Vec::new()
                };
            }
            [p] => [p, p.perpendicular()],
            [p, q, ..] => [p, q],
        };
        let corners = [
            low,
            high,
            Vec2::new(low.x, high.y),
            Vec2::new(high.x, low.y),
        ];
        let [first, last] =
            extent(corners.map(|at| Vec2::new(at.cross(&q), p.cross(&at)).over(&p.cross(&q))));
        let (first, last) = (
            first.map(|end| end.ceil().max(-MAX_PERIODS) as i32),
            last.map(|end| end.floor().min(MAX_PERIODS) as i32),
        );
        let rows = if self.periods.len() == 2 {
            first.y..=last.y
        } else {
            0..=0
        };
        let all = (first.x..=last.x)
            .flat_map(|i| rows.clone().map(move |j| [i, j]))
            .take(TRIED_PER_SHIFT * limit);
        let found: Vec<_> = all
            .filter(|&shift| holds(self.moved(&origin, shift)))
            .collect();
        if found.len() > limit {
            Vec::new()
        } else {
            found
        }
    }
}
