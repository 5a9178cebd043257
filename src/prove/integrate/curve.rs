//! Line integrals along segments and elliptic arcs, in intervals.

use crate::prove::erased::OrderBy;
use crate::trusted::geometry::Vec2;
use crate::trusted::number::Interval;

/// A path for t from 0 to `end`.
#[derive(Clone)]
pub(super) struct Curve {
    base: Vec2<Interval>,
    path: Path,
    end: Interval,
}

#[derive(Clone)]
enum Path {
    /// `base + t · along`.
    Segment { along: Vec2<Interval> },
    /// `base + cos t · axes[0] + sin t · axes[1]`.
    Arc { axes: [Vec2<Interval>; 2] },
}

/// A parameter at which a coordinate crosses 0 or 1, with the point there less `base`.
struct Mark {
    t: Interval,
    offset: Vec2<Interval>,
    /// The coordinate that crosses, and whether it rises. `None` at the curve's ends.
    crossing: Option<(usize, bool)>,
}

fn coordinate(point: &Vec2<Interval>, axis: usize) -> &Interval {
    if axis == 0 { &point.x } else { &point.y }
}

impl Curve {
    pub fn segment(base: Vec2<Interval>, along: Vec2<Interval>) -> Self {
        Self {
            end: Interval::around(base.x.bits(), 1),
            base,
            path: Path::Segment { along },
        }
    }

    pub fn arc(base: Vec2<Interval>, axes: [Vec2<Interval>; 2], end: Interval) -> Self {
        Self {
            base,
            path: Path::Arc { axes },
            end,
        }
    }

    pub fn translated(&self, shift: &Vec2<Interval>) -> Self {
        Self {
            base: &self.base + shift,
            ..self.clone()
        }
    }

    fn number(&self, value: i32) -> Interval {
        Interval::around(self.end.bits(), value)
    }

    fn offset_at(&self, t: &Interval) -> Vec2<Interval> {
        match &self.path {
            Path::Segment { along } => along.times(t),
            Path::Arc { axes } => &axes[0].times(&t.cos()) + &axes[1].times(&t.sin()),
        }
    }

    /// ∫ x dy, with the chosen coordinates clamped to [0, 1]. `None` if the curve comes too close
    /// to touching a clamp for the intervals to tell.
    pub fn clamped_integral(&self, clamped: [bool; 2]) -> Option<Interval> {
        let end_mark = |t: Interval| Mark {
            offset: self.offset_at(&t),
            t,
            crossing: None,
        };
        let mut marks = vec![end_mark(self.number(0))];
        // A coordinate's zone counts the clamps that it is above; 1 is between them.
        let mut zones = [1, 1];
        for axis in (0..2).filter(|&axis| clamped[axis]) {
            zones[axis] = 0;
            for level in [0, 1] {
                let target = self.number(level) - coordinate(&self.base, axis);
                let start = (coordinate(&marks[0].offset, axis) - &target)
                    .sign()
                    .filter(|sign| sign.is_ne())?;
                zones[axis] += i32::from(start.is_gt());
                self.add_crossings(axis, &target, &mut marks)?;
            }
        }
        marks[1..].order_by(|a, b| a.t.lo().total_cmp(b.t.lo()));
        marks.push(end_mark(self.end.clone()));
        let mut total = self.number(0);
        for (from, to) in marks.iter().zip(&marks[1..]) {
            if from.t.hi() >= to.t.lo() {
                return None;
            }
            if let Some((axis, rises)) = from.crossing {
                zones[axis] += if rises { 1 } else { -1 };
            }
            let rise = &to.offset.y - &from.offset.y;
            match zones {
                [1, 1] => total = total + rise * &self.base.x + self.offset_integral(from, to),
                [2, 1] => total = total + rise,
                _ => {}
            }
        }
        Some(total)
    }

    /// ∫ x dy of the offset: half of Δ(xy) + ∫ (x dy − y dx), and the last integrand is constant.
    fn offset_integral(&self, from: &Mark, to: &Mark) -> Interval {
        let mut doubled = &to.offset.x * &to.offset.y - &from.offset.x * &from.offset.y;
        if let Path::Arc { axes } = &self.path {
            doubled = doubled + axes[0].cross(&axes[1]) * (&to.t - &from.t);
        }
        doubled / self.number(2)
    }

    /// Adds the marks at which one coordinate of the offset equals `target`.
    fn add_crossings(&self, axis: usize, target: &Interval, marks: &mut Vec<Mark>) -> Option<()> {
        let strict = |value: &Interval| value.sign().filter(|sign| sign.is_ne());
        match &self.path {
            Path::Segment { along } => {
                let (before, after) = (
                    strict(&-target)?,
                    strict(&(coordinate(along, axis) - target))?,
                );
                if before != after {
                    let t = target / coordinate(along, axis);
                    marks.push(Mark {
                        offset: along.times(&t),
                        t,
                        crossing: Some((axis, after.is_gt())),
                    });
                }
            }
            Path::Arc { axes } => {
                let wave = Vec2::new(
                    coordinate(&axes[0], axis).clone(),
                    coordinate(&axes[1], axis).clone(),
                );
                let spare = wave.length_squared() - target * target;
                if strict(&spare)?.is_lt() {
                    return Some(());
                }
                let (foot, across) = (
                    wave.times(target),
                    wave.perpendicular().times(&spare.sqrt()),
                );
                for (unit, rises) in [(&foot - &across, true), (&foot + &across, false)] {
                    let unit = unit.over(&wave.length_squared());
                    // t/2 lies in (0, π), and its cotangent is sin t / (1 − cos t).
                    let t = Interval::pi(target.bits())
                        - (&unit.y / (self.number(1) - &unit.x)).atan() * self.number(2);
                    if strict(&(&t - &self.end))?.is_lt() {
                        let offset = &axes[0].times(&unit.x) + &axes[1].times(&unit.y);
                        marks.push(Mark {
                            t,
                            offset,
                            crossing: Some((axis, rises)),
                        });
                    }
                }
            }
        }
        Some(())
    }
}
