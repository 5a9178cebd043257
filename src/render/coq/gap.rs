//! A certificate's witness in the form that the Coq library checks.

use rug::{Float, Integer, Rational};

use super::evidence::{Evidence, MAX_BITS, Precision, reread};
use crate::trusted::check::format::Gap;
use crate::trusted::check::{Proved, number};
use crate::trusted::geometry::{Corner, Lattice, Line, Point, Region, Vec2};
use crate::trusted::kernel::Kernel;
use crate::trusted::number::{Judge, Real};
use crate::{Error, Result};

/// The most copies that Coq may have to test against a witness.
const MAX_NEAR_COPIES: u32 = 50_000;

fn point([x, y]: &[Rational; 2]) -> Point {
    Vec2::new(x.clone().into(), y.clone().into())
}

/// The witness, or one just inside the region if it is on the edge, where intervals cannot place it.
fn inner_witness(
    proved: &Proved,
    gap: &Gap,
    corners: &[usize],
    scale: &Real,
    precision: &mut Precision,
) -> Result<[Rational; 2]> {
    let Proved {
        cover,
        lattice,
        certificate,
        ..
    } = proved;
    let mut kernel = Kernel::new(cover, lattice.as_ref(), scale, certificate.k);
    let vertices = kernel.vertices();
    let corners: Vec<_> = corners.iter().map(|&at| vertices[at].clone()).collect();
    let depths = |at: &Point| match &cover.region {
        Region::Plane { .. } => Vec::new(),
        Region::Strip { width, .. } => vec![at.y.clone(), width - &at.y],
        Region::Disc { center, radius } => vec![radius.square() - (at - center).length_squared()],
        Region::Polygon(_) => {
            let sides = corners.iter().zip(corners.iter().cycle().skip(1));
            sides
                .map(|(from, to)| Line::through(from, to).value_at(at))
                .collect()
        }
    };
    let [x, y] = gap.witness.each_ref().map(|text| reread(number(text)));
    let written = [x?, y?];
    if precision.shows_all(depths(&point(&written))) {
        return Ok(written);
    }
    let middle = match &cover.region {
        Region::Disc { center, .. } => center.clone(),
        Region::Polygon(_) => Point::mean(&corners),
        _ => Point::mean(&vertices),
    };
    let inward =
        (&middle - &point(&written)).map(|part| Float::with_val(24, part.approximate(MAX_BITS)));
    let step = |finer: u32, part: &Float| (part.clone() >> finer).to_rational().unwrap_or_default();
    let mut nearer = (3..MAX_BITS.ilog2()).map(|power| 1 << power).map(|finer| {
        [
            step(finer, &inward.x) + &written[0],
            step(finer, &inward.y) + &written[1],
        ]
    });
    let mut judge = Judge::numeric(320, MAX_BITS);
    let found = nearer.find(|place| {
        let (place, shapes) = (point(place), 0..cover.shape_count());
        kernel.check_witness(&place, shapes, &mut judge).is_ok()
            && precision.shows_all(depths(&place))
    });
    found
        .ok_or_else(|| Error::limit("the gap is too thin at the region's edge for Coq's intervals"))
}

/// The witness, and for each shape that repeats, the offsets between which lie all its copies that
/// reach it.
pub(super) fn windows(
    proved: &Proved,
    gap: &Gap,
    corners: &[usize],
) -> Result<Evidence<([Rational; 2], Vec<String>)>> {
    let (cover, mut precision) = (&proved.cover, Precision(64));
    let scale = Real::from(reread(number(&gap.scale))?);
    let place = inner_witness(proved, gap, corners, &scale, &mut precision)?;
    let witness = point(&place);
    let as_written =
        Lattice::with_basis(&cover.region, [[1.into(), 0.into()], [0.into(), 1.into()]]);
    let (mut windows, mut allowance) = (Vec::new(), MAX_NEAR_COPIES);
    for shape in cover.all_shapes().map(|shape| shape.grown(&scale)) {
        let [(left, right), (low, high)] = [0, 1].map(|axis| match &as_written {
            Some(lattice) if axis == 0 || lattice.is_plane => {
                let dual = &lattice.duals[axis];
                let [u, v] = shape.axes().map(|axis| axis.dot(dual));
                let reach = (u.square() + v.square()).sqrt() + Real::ratio(9, 16);
                let middle = dual.dot(&(&witness - shape.center()));
                let nearest = |end: Real| {
                    end.enclose_within(8)
                        .middle()
                        .to_integer()
                        .unwrap_or_default()
                };
                (nearest(&middle - &reach), nearest(middle + reach))
            }
            _ => (Integer::from(-1), Integer::from(1)),
        });
        let [columns, rows] =
            [(&left, &right), (&low, &high)].map(|(from, to)| Integer::from(to - from) - 1u32);
        let count = Integer::from(&columns * &rows)
            .max(columns.clone())
            .max(rows.clone())
            .to_u32();
        allowance = count
            .and_then(|count| allowance.checked_sub(count))
            .ok_or_else(|| {
                Error::limit(format!(
                    "Coq would test more than {MAX_NEAR_COPIES} copies against the witness"
                ))
                .with_hint("write the periods as two short vectors")
            })?;
        let [columns, rows] = [columns, rows].map(|count| 1..=count.to_u32().unwrap_or(0));
        for (i, j) in columns.flat_map(|i| rows.clone().map(move |j| (i, j))) {
            let offset = [Integer::from(&left + i), Integer::from(&low + j)].map(Real::from);
            let seen =
                as_written
                    .as_ref()
                    .map_or(witness.clone(), |Lattice { sides: [p, q], .. }| {
                        &(&witness - &p.times(&offset[0])) - &q.times(&offset[1])
                    });
            // Only the precision is wanted: up to k − 1 copies may hold the witness.
            for piece in shape.pieces() {
                piece
                    .margins(&Corner::from(&seen))
                    .any(|margin| precision.shows_positive(&-margin));
            }
        }
        windows.extend(
            as_written
                .as_ref()
                .map(|_| format!("({left}, {right}, ({low}, {high}))")),
        );
    }
    Ok(Evidence {
        terms: (place, windows),
        bits: precision.0,
    })
}
