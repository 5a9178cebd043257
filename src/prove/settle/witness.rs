//! From a suspicious place to a short decimal point that is proved uncovered.

use rug::float::Round;
use rug::{Float, Rational};
use serde::{Serialize, Serializer};

use crate::prove::decimal::text::{exact_text, round_decimal};
use crate::prove::filter::{Frame, Rect, Scene};
use crate::prove::sample::{Summit, climb_finely, climb_roughly};
use crate::trusted::geometry::{Point, Region, Vec2};
use crate::trusted::kernel::Kernel;
use crate::trusted::number::{Judge, Real};

/// A point proved to lie in the region and in no shape, or in fewer than `k`.
///
/// It serialises as its two exact coordinates, as strings.
#[derive(Clone, Debug, PartialEq)]
pub struct Witness(Vec2<Rational>);

impl Witness {
    /// The exact coordinates, as decimals.
    pub fn text(&self) -> [String; 2] {
        [exact_text(&self.0.x), exact_text(&self.0.y)]
    }

    /// A short decimal within `room` of a point of a frame, along each axis. The caller has proved
    /// all of that box uncovered.
    pub(crate) fn within(frame: &Frame, point: Vec2<f64>, room: f64) -> Option<Self> {
        let room = Float::with_val(24, frame.unit.as_rational()?) * room;
        let decimals = (f64::from(2 - room.get_exp()?) * std::f64::consts::LOG10_2).ceil() as i32;
        let Vec2 { x, y } = frame.exact(point);
        let round = |part: Real| Some(round_decimal(part.as_rational()?, decimals, Round::Nearest));
        Some(Self(Vec2::new(round(x)?, round(y)?)))
    }

    /// The nearest point with so many decimals. The caller must prove it uncovered.
    pub(crate) fn rounded(point: &Point, decimals: i32) -> Option<Self> {
        let round = |part: &Real| {
            let near = part
                .enclose_within(64 + 4 * decimals.max(0) as u32)
                .middle();
            Some(round_decimal(
                &near.to_rational()?,
                decimals,
                Round::Nearest,
            ))
        };
        Some(Self(Vec2::new(round(&point.x)?, round(&point.y)?)))
    }

    pub(crate) fn to_f64(&self) -> Vec2<f64> {
        // `Rational::to_f64` truncates, which would show 0.3 as 0.29999999999999993.
        self.0.map(|part| Float::with_val(53, part).to_f64())
    }

    pub(crate) fn point(&self) -> Point {
        self.0.map(|part| part.clone().into())
    }
}

impl Serialize for Witness {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.text().serialize(serializer)
    }
}

/// A point of the frame, or a short decimal within about `blur` of it, if that is a witness.
pub(crate) fn witness_close_to(
    scene: &Scene,
    k: usize,
    point: Vec2<f64>,
    blur: f64,
) -> Option<Witness> {
    let size = (Real::from_f64(blur)? * &scene.frame.unit)
        .enclose(64)
        .hi()
        .get_exp()?;
    let mut kernel = Kernel::new(scene.cover, scene.lattice.as_ref(), &scene.scale, k);
    [6, 16, 36].into_iter().find_map(|finer| {
        rounded_witness(
            scene,
            &mut kernel,
            &scene.frame.exact(point),
            size - finer,
            128,
        )
    })
}

/// The point rounded to a decimal step below 2^`exponent`, if the kernel accepts it.
fn rounded_witness(
    scene: &Scene,
    kernel: &mut Kernel,
    point: &Point,
    exponent: i32,
    bits: u32,
) -> Option<Witness> {
    let decimals = (f64::from(-exponent) * std::f64::consts::LOG10_2).ceil() as i32;
    let witness = Witness::rounded(point, decimals)?;
    let point = witness.point();
    // Far from the origin the leading digits cancel.
    let size = point.length_squared().enclose(64).hi().get_exp();
    let bits = bits.max((size.unwrap_or(0) / 2 - exponent).max(0) as u32);
    let mut judge = Judge::numeric(bits, 4 * bits);
    kernel
        .check_witness(&point, shapes_near(scene, &point), &mut judge)
        .ok()
        .map(|()| witness)
}

/// A witness found by climbing from a point in or next to a part, for gaps down to about
/// 2^−`resolution` of the tile.
pub(in crate::prove) fn witness_from(
    scene: &Scene,
    k: usize,
    part: usize,
    start: &Point,
    resolution: u32,
) -> Option<Witness> {
    let bits = resolution + 128;
    let local = scene.frame.local(start).map(|part| part.approximate(bits));
    let rough = climb_roughly(scene, k, part, local.map(Float::to_f64));
    let point = rough.point.map(|&part| Float::with_val(bits, part));
    let plain = Summit {
        part,
        point,
        need: Float::with_val(bits, rough.need),
    };
    let found = (plain.need > 1.0 + 1e-9)
        .then(|| witness_at(scene, k, &plain))
        .flatten();
    let fine = || climb_finely(scene, k, part, local, resolution + 64);
    (found.or_else(|| witness_at(scene, k, &fine())))
        .or_else(|| witness_beside(scene, k, start, resolution))
}

/// A witness at or next to a point, found without a climb. Need says nothing of a gap's width where
/// growth hardly moves an outline, as in the notch of a nearly full sector.
fn witness_beside(scene: &Scene, k: usize, point: &Point, resolution: u32) -> Option<Witness> {
    let mut kernel = Kernel::new(scene.cover, scene.lattice.as_ref(), &scene.scale, k);
    let unit = scene.frame.unit.enclose(64).hi().get_exp()?;
    let steps = [[0, 0], [3, 1], [-1, 3], [-3, -1], [1, -3]];
    let mut tries = [8, 4, 2, 1].into_iter().flat_map(|share| {
        let depth = resolution / share + 16;
        steps.map(|step| (depth, step))
    });
    tries.find_map(|(depth, step)| {
        let exponent = unit - depth as i32;
        let [x, y] = step.map(|part| Real::from(Rational::from(part) << exponent));
        let aim = point + &Vec2::new(x, y);
        rounded_witness(scene, &mut kernel, &aim, exponent - 4, depth + 128)
    })
}

/// A witness next to a summit whose need, in this scene, is above 1.
pub(in crate::prove) fn witness_at(
    scene: &Scene,
    k: usize,
    summit: &Summit<Float>,
) -> Option<Witness> {
    let bits = summit.point.x.prec();
    let excess = Some(summit.need.clone() - 1u32)
        .filter(|excess| *excess > 0)?
        .min(&Float::with_val(64, 0.5));
    let top = summit
        .point
        .map(|part| part.to_rational().unwrap_or_default().into());
    let top = scene.frame.global(&top);
    let inward = &match &scene.cover.region {
        Region::Disc { center, .. } => center.clone(),
        _ => off_centre(&scene.parts()[summit.part].corners),
    } - &top;
    let mut kernel = Kernel::new(scene.cover, scene.lattice.as_ref(), &scene.scale, k);
    // A summit often lies on the region's edge, so step inside, by less and less, and round.
    (0..24i32).find_map(|attempt| {
        let share = Real::from((excess.clone() >> (3 + 3 * attempt)).to_rational()?);
        let size = (&share * &scene.frame.unit).enclose(64).hi().get_exp()?;
        // A sliver of a region needs many more digits than the step's length suggests.
        let finer = 3 * attempt / 2 + 8 * (attempt - 5).max(0).pow(2);
        let aim = &top + &inward.times(&share);
        rounded_witness(
            scene,
            &mut kernel,
            &aim,
            size - 3 - finer,
            bits + finer as u32,
        )
    })
}

/// A point well inside a convex polygon but on no line of symmetry. A witness level with a vertex
/// would need exact algebra to be placed in the region.
fn off_centre(corners: &[Point]) -> Point {
    let middle = Point::mean(corners);
    let towards =
        |corner: usize, share: i32| (&corners[corner] - &middle).times(&Real::ratio(share, 1009));
    &(&middle + &towards(0, 137)) + &towards(1, 29)
}

/// The numbers of all shapes that may have a copy at the point.
fn shapes_near(scene: &Scene, point: &Point) -> Vec<usize> {
    if scene.lattice.is_some() {
        return (0..scene.cover.shape_count())
            .filter(|&number| Some(number) != scene.left_out)
            .collect();
    }
    let Vec2 { x, y } = scene.frame.enclose(point);
    scene
        .near(&Rect {
            min: [x.lo, y.lo],
            max: [x.hi, y.hi],
        })
        .map(|id| scene.origin_of(id).0)
        .collect()
}
