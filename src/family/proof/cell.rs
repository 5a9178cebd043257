//! A cell of the search: its ends as text and floats, members in it, and where to split it.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::report::Range;
use crate::family::fuzz::{Probe, simplest_near};
use crate::prove::decimal::text::exact_text;
use crate::trusted::expr::constant;
use crate::trusted::family::{Cell, Family};

/// The random points on which a cell's members are counted.
const COUNTED: usize = 200;
/// The most corners that are tried.
const CORNERS: usize = 32;
/// The random members that are drawn where all points are members, and that a proof must serve.
const DRAWN: usize = 12;
const SERVED: usize = 8;
/// What a cell counts as if none of its points is a member.
const LEAST_COUNT: f64 = 0.25;
/// Parts of a length that are no simple fractions, so that the points at them are no special cases.
const OFF_MIDDLE: f64 = 0.4927;
const OFF_CORNER: f64 = 0.43;
const OFF_MEAN: f64 = 0.13;
/// A strict end is no member, so corners lie this part of a side inside.
const INSIDE_CORNER: f64 = 1e-7;
/// Nearer the edge of the members than this, rounding would hide which points are on an outline.
const INSIDE_EDGE: f64 = 1e-4;
/// The part of a side by which the first sample may move, to have few digits.
const SHORTENING: f64 = 1e-5;
const BISECTIONS: usize = 20;

/// A value for each free parameter, with angles in radians.
pub(super) type Values = Vec<f64>;

#[derive(Clone)]
pub(super) struct Sides {
    pub cell: Cell,
    pub texts: Vec<[String; 2]>,
    pub floats: Vec<[f64; 2]>,
    whole: Vec<bool>,
}

/// What random points tell of a cell.
pub(super) struct Census {
    /// Its members' part of the volume of the ranges.
    pub volume: f64,
    pub members: Vec<Values>,
}

/// The lower part of a cell is where a parameter is below a value, or also at it unless `strict`.
pub(super) struct Split {
    pub axis: usize,
    pub text: String,
    pub strict: bool,
}

impl Split {
    /// Its line in a certificate.
    pub fn line(&self, family: &Family) -> String {
        let sign = if self.strict { "<" } else { "<=" };
        format!("split {} {sign} {}", family.free[self.axis].name, self.text)
    }
}

impl Sides {
    pub fn whole(family: &Family) -> Self {
        let ranges = family.free.iter().flat_map(|free| &free.range);
        let texts = ranges.map(|ends| ends.each_ref().map(|end| end.text().into()));
        Self::new(family, family.whole.clone(), texts.collect())
    }

    fn new(family: &Family, cell: Cell, mut texts: Vec<[String; 2]>) -> Self {
        let whole: Vec<_> = family.free.iter().map(|free| free.is_integer).collect();
        for axis in (0..cell.len()).filter(|&axis| whole[axis]) {
            texts[axis] = cell[axis]
                .each_ref()
                .map(|end| end.value.as_rational().map(exact_text).unwrap_or_default());
        }
        let floats = cell
            .iter()
            .map(|ends| ends.each_ref().map(|end| end.value.to_f64()));
        Self {
            floats: floats.collect(),
            cell,
            texts,
            whole,
        }
    }

    pub fn split(&self, family: &Family, split: &Split) -> Option<[Self; 2]> {
        let value = constant("a split", &split.text).ok()?;
        let [below, above] = family
            .split(&self.cell, split.axis, value, split.strict)
            .ok()?;
        Some([(below, 1), (above, 0)].map(|(cell, end)| {
            let mut texts = self.texts.clone();
            texts[split.axis][end] = split.text.clone();
            Self::new(family, cell, texts)
        }))
    }

    pub fn width(&self, axis: usize) -> f64 {
        self.floats[axis][1] - self.floats[axis][0]
    }

    pub fn widths(&self) -> Values {
        (0..self.floats.len())
            .map(|axis| self.width(axis))
            .collect()
    }

    pub fn middle(&self) -> Values {
        self.at(|_| OFF_MIDDLE)
    }

    fn at(&self, mut fraction: impl FnMut(usize) -> f64) -> Values {
        let value = |(axis, [low, high]): (usize, &[f64; 2])| match self.whole[axis] {
            true => (low + (high + 1.0 - low) * fraction(axis))
                .floor()
                .min(*high),
            false => low + (high - low) * fraction(axis),
        };
        self.floats.iter().enumerate().map(value).collect()
    }

    /// A split at a simple number near the middle of one side.
    pub fn halved(&self, axis: usize, probe: &Probe) -> Split {
        let middle = self.floats[axis][0] + self.width(axis) / 2.0;
        let text = match self.whole[axis] {
            true => middle.floor().to_string(),
            false => probe.text(axis, middle, self.width(axis) / 8.0),
        };
        Split {
            axis,
            text,
            strict: false,
        }
    }

    /// `all` is the whole ranges.
    pub fn census(&self, all: &Self, probe: &Probe) -> Census {
        let mut random = ChaCha8Rng::seed_from_u64(0);
        let count = if probe.has_conditions() {
            COUNTED
        } else {
            DRAWN
        };
        let points = (0..count).map(|_| self.at(|_| random.random()));
        let members: Vec<_> = points
            .filter(|point| probe.violation(point) == 0.0)
            .collect();
        let part = |axis: usize| match (self.whole[axis], all.width(axis)) {
            (true, width) => (self.width(axis) + 1.0) / (width + 1.0),
            (_, 0.0) => 1.0,
            (_, width) => self.width(axis) / width,
        };
        let volume: f64 = (0..self.floats.len()).map(part).product();
        Census {
            volume: volume * (members.len() as f64).max(LEAST_COUNT) / count as f64,
            members,
        }
    }

    /// Members that a proof must serve, given some random ones. The first is well inside, has few
    /// digits and is no special case. The rest are at or near the cell's edge.
    pub fn samples(&self, mut members: Vec<Values>, probe: &Probe) -> Vec<Values> {
        let (axes, mut random) = (self.floats.len(), ChaCha8Rng::seed_from_u64(1));
        let corner = |number: usize| {
            self.at(|axis| {
                match if 1 << axes.min(20) <= CORNERS {
                    number >> axis & 1 == 0
                } else {
                    random.random()
                } {
                    true => INSIDE_CORNER,
                    false => 1.0 - INSIDE_CORNER,
                }
            })
        };
        let corners: Vec<_> = (0..CORNERS.min(1 << axes.min(20))).map(corner).collect();
        let is_member = |point: &Values| probe.violation(point) == 0.0;
        if members.is_empty() {
            let middle = self.middle();
            let near = corners.iter().filter(|corner| is_member(corner));
            members.extend(
                near.map(|corner| {
                    between(corner, &towards(corner, &middle, &is_member), OFF_CORNER)
                }),
            );
        }
        let mean = |axis: usize| {
            members.iter().map(|member| member[axis]).sum::<f64>() / members.len() as f64
        };
        let mean: Values = (0..axes).map(mean).collect();
        let distance = |member: &&Values| -> f64 {
            (0..axes)
                .map(|axis| (member[axis] - mean[axis]).abs() / self.width(axis).max(1e-300))
                .sum()
        };
        let Some(nearest) = members
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        else {
            return Vec::new();
        };
        let inner = Some(between(&mean, nearest, OFF_MEAN))
            .filter(is_member)
            .unwrap_or(nearest.clone());
        let shorten =
            |(axis, &value): (usize, &f64)| simplest_near(value, SHORTENING * self.width(axis));
        let short = Some(inner.iter().enumerate().map(shorten).collect()).filter(is_member);
        let base = short.unwrap_or(inner);
        let mut samples = vec![base.clone()];
        for (corner, member) in corners.iter().zip(members.iter().cycle()) {
            samples.push(towards(&base, corner, &is_member));
            // Moving one parameter at a time reaches the places where conditions meet.
            let mut walked = member.clone();
            for axis in (0..2 * axes)
                .map(|step| step % axes)
                .filter(|_| !is_member(corner))
            {
                let mut goal = walked.clone();
                goal[axis] = corner[axis];
                walked = towards(&walked, &goal, &is_member);
            }
            samples.extend(Some(between(&walked, &base, INSIDE_EDGE)).filter(is_member));
        }
        samples.extend(members.into_iter().take(SERVED));
        samples
    }

    pub fn ranges(&self, family: &Family, probe: &Probe) -> Vec<Range> {
        let range = |(axis, [min, max]): (usize, [String; 2])| Range {
            name: family.free[axis].name.clone(),
            min,
            max,
            integer: self.whole[axis],
            ends: self.floats[axis].map(|end| probe.in_unit(axis, end)),
        };
        self.texts.iter().cloned().enumerate().map(range).collect()
    }
}

/// A sample as a plan has it.
pub(super) fn sample_texts(sample: &[f64]) -> Vec<String> {
    sample.iter().map(|value| format!("{value:e}")).collect()
}

fn between(from: &[f64], to: &[f64], fraction: f64) -> Values {
    from.iter()
        .zip(to)
        .map(|(from, to)| from + (to - from) * fraction)
        .collect()
}

/// `goal` if it is a member, else a member just short of where the way to it leaves them.
fn towards(start: &Values, goal: &Values, is_member: &dyn Fn(&Values) -> bool) -> Values {
    if is_member(goal) {
        return goal.clone();
    }
    let (mut inside, mut outside) = (0.0, 1.0);
    for _ in 0..BISECTIONS {
        let middle = f64::midpoint(inside, outside);
        *(if is_member(&between(start, goal, middle)) {
            &mut inside
        } else {
            &mut outside
        }) = middle;
    }
    between(start, goal, inside * (1.0 - 1e-3))
}
