//! Density by Green's theorem along the outline of every placed copy.
//!
//! In lattice coordinates the area of a shape within the unit square is ∮ clamp(x) d clamp(y)
//! round its outline, where clamp holds a value to [0, 1]. A strip clamps x alone, and a finite
//! region neither. No formula for a shape's area is used, so this can check the formulas.

mod curve;

use std::time::Instant;

use rayon::prelude::*;

use crate::Enclosure;
use crate::prove::cover::outline::Stroke;
use crate::prove::decimal::text::bits_for_digits;
use crate::trusted::geometry::{Cover, Lattice, MAX_COPIES, Point, Shape, Shapes, Vec2};
use crate::trusted::number::{Bounds, Interval, Real};
use crate::{Error, Result};
use curve::Curve;

/// Where the tile's corner is put, in 1009ths of a period. Any translate of a tile is a tile, and
/// an odd one keeps outlines from touching its sides, which intervals could not settle.
const CORNERS: [[i32; 2]; 4] = [[-137, -291], [-419, -53], [-251, -677], [-821, -367]];

/// Encloses the density within 10^−`digits`, by integration.
///
/// ```
/// let file = covercert::CoverFile::parse("unit discs", r#"
///     region = { kind = "plane", periods = [[1, 0], [0, 1]] }
///     disc = [{ center = [0, 0], radius = 1 }]
/// "#)?;
/// let density = covercert::integrate::density(&file.cover()?, 10)?;
/// assert_eq!(density.to_string(), "[3.141592653589, 3.141592653590]");
/// # Ok::<(), covercert::Error>(())
/// ```
pub fn density(cover: &Cover, digits: u32) -> Result<Enclosure> {
    crate::prove::Options::default().validate(digits)?;
    rounded(&density_interval(cover, digits)?, digits)
}

/// An enclosure with two guard digits, so that it is at most 10^−`digits` wide.
pub(crate) fn rounded(interval: &Interval, digits: u32) -> Result<Enclosure> {
    Enclosure::from_interval(interval, digits + 2).ok_or_else(unresolved)
}

fn unresolved() -> Error {
    Error::limit("the density cannot be enclosed: the cover's sizes differ too widely")
}

/// Encloses the density far more closely than 10^−`digits`.
pub(crate) fn density_interval(cover: &Cover, digits: u32) -> Result<Interval> {
    cover.require_plain()?;
    integrated(cover, digits, None)?.ok_or_else(unresolved)
}

/// `None` if the deadline passes, or if no precision is enough.
fn integrated(cover: &Cover, digits: u32, deadline: Option<Instant>) -> Result<Option<Interval>> {
    let wanted = bits_for_digits(digits + 4);
    let lattice = Lattice::of(&cover.region);
    for attempt in 0..10 {
        let bits = ((wanted + 64) << attempt).next_multiple_of(64);
        let total = match &lattice {
            Some(lattice) => over_tile(
                cover,
                lattice,
                CORNERS[attempt % CORNERS.len()],
                bits,
                deadline,
            )?,
            None => {
                over_all_shapes(cover, bits).map(|area| area / &*cover.region.area().enclose(bits))
            }
        };
        if let Some(density) = total.filter(|density| density.width_up() << wanted <= 1) {
            return Ok(Some(density));
        }
        if bits > 1 << 16 || is_past(deadline) {
            break;
        }
    }
    Ok(None)
}

fn is_past(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| Instant::now() >= deadline)
}

/// The density for a report. It is integrated, except for a table, which has no claim to test, and
/// where time or precision runs out; then the areas of the shapes are summed instead.
pub(crate) fn reported_density(
    cover: &Cover,
    digits: u32,
    deadline: Option<Instant>,
) -> Result<Interval> {
    let integral = match cover.shapes {
        Shapes::Stored(_) => None,
        Shapes::Listed(_) => integrated(cover, digits, deadline)?,
    };
    Ok(integral
        .unwrap_or_else(|| (*cover.density().enclose_within(bits_for_digits(digits + 4))).clone()))
}

fn over_all_shapes(cover: &Cover, bits: u32) -> Option<Interval> {
    let areas = (0..cover.shape_count())
        .into_par_iter()
        .with_min_len(256)
        .map(|number| {
            let shape = cover.shape(number);
            let curves = outline(
                &shape,
                &Point::origin(),
                &|vector| vector.map(|part| enclose(part, bits)),
                bits,
            );
            curves
                .iter()
                .try_fold(Interval::around(bits, 0), |sum, curve| {
                    Some(sum + curve.clamped_integral([false; 2])?)
                })
        });
    // Summed in order, so that the last bits do not depend on the thread count.
    areas
        .collect::<Option<Vec<_>>>()?
        .into_iter()
        .reduce(|sum, area| sum + area)
}

fn over_tile(
    cover: &Cover,
    lattice: &Lattice,
    corner: [i32; 2],
    bits: u32,
    deadline: Option<Instant>,
) -> Result<Option<Interval>> {
    let corner = corner.map(|part| Real::ratio(part, 1009));
    let window = corner
        .each_ref()
        .map(|part| part.bounds() + Bounds { lo: 0.0, hi: 1.0 });
    let to_lattice = |vector: &Point| {
        let [x, y] = lattice.coordinates(vector).map(|part| enclose(&part, bits));
        Vec2::new(x, y)
    };
    let (mut total, mut allowance) = (Interval::around(bits, 0), MAX_COPIES);
    for shape in cover.all_shapes() {
        let curves = outline(&shape, shape.center(), &to_lattice, bits);
        for offset in lattice.copies_reaching(&shape, window, &mut allowance)? {
            let [x, y] = [0, 1]
                .map(|axis| Interval::around(bits, offset[axis]) - enclose(&corner[axis], bits));
            let shift = Vec2::new(x, y);
            for curve in &curves {
                match curve
                    .translated(&shift)
                    .clamped_integral([true, lattice.is_plane])
                {
                    Some(part) if !is_past(deadline) => total = total + part,
                    _ => return Ok(None),
                }
            }
        }
    }
    Ok(Some(total))
}

fn enclose(value: &Real, bits: u32) -> Interval {
    (*value.enclose(bits)).clone()
}

/// A shape's outline, counter-clockwise, with its centre at `center` and under a linear map.
fn outline(
    shape: &Shape,
    center: &Point,
    map: &dyn Fn(&Point) -> Vec2<Interval>,
    bits: u32,
) -> Vec<Curve> {
    let center = map(center);
    let curve = |stroke: &Stroke<Real>| match stroke {
        Stroke::Segment { from, to } => {
            let from = map(from);
            Curve::segment(&center + &from, &map(to) - &from)
        }
        Stroke::Arc { axes, sweep } => Curve::arc(
            center.clone(),
            axes.each_ref().map(map),
            enclose(sweep, bits),
        ),
    };
    shape.outline().iter().flatten().map(curve).collect()
}
