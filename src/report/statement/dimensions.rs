//! The size of a region, and of each congruence class of shapes.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use rug::Float;
use serde::Serialize;

use crate::trusted::geometry::{Cover, Opening, Point, Region, Shape};
use crate::trusted::number::{Judge, Real};
use crate::{Enclosure, Error, Result};

/// The significant digits of a dimension.
pub(super) const DIGITS: i32 = 12;
/// Shapes that may be congruent are found by rounding to this many bits, over 60 digits.
const ALIKE_BITS: u32 = 208;

/// A length, an area, a count, an angle in degrees, or the two coordinates of a point.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Dimension {
    /// Such as `radius` or `area`.
    pub name: &'static str,
    /// One number, or two for a point.
    pub values: Vec<Enclosure>,
}

/// A region's kind and size.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Extent {
    /// `plane`, `strip`, `polygon` or `disc`.
    pub kind: &'static str,
    /// The last is the area that a density is taken over.
    pub dimensions: Vec<Dimension>,
}

/// Shapes of one size and form.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CongruenceClass {
    /// `disc`, `ellipse` or `sector`.
    pub kind: &'static str,
    /// How many shapes there are.
    pub count: usize,
    /// The radius, the semi-axes, or the radius and the angle.
    pub dimensions: Vec<Dimension>,
    /// False if the shapes agree to 60 digits, but exact algebra cannot show them congruent.
    pub proved: bool,
}

/// A value to [`DIGITS`] significant digits and three more.
pub(super) fn enclosed(value: &Real) -> Result<Enclosure> {
    let size = near(value).get_exp().unwrap_or(0);
    let decimals = DIGITS + 3 - (f64::from(size) * std::f64::consts::LOG10_2) as i32;
    let decimals = decimals.max(0).unsigned_abs();
    let found = match value.as_rational() {
        Some(exact) => Some(Enclosure::new(exact, exact, decimals)),
        None => Enclosure::from_interval(&value.enclose_within(4 * decimals + 8), decimals),
    };
    found.ok_or_else(|| Error::limit("a dimension cannot be worked out"))
}

/// The value rounded to [`ALIKE_BITS`], or zero if it cannot be told from zero.
fn near(value: &Real) -> Float {
    let mut enclosures = [320, 4_096, 131_072]
        .into_iter()
        .map(|bits| value.enclose(bits));
    let sharp = enclosures.find(|e| e.width_up() << (ALIKE_BITS + 32) <= e.middle().abs());
    sharp.map_or(Float::new(64), |e| Float::with_val(ALIKE_BITS, e.middle()))
}

pub(super) fn dimensions<const N: usize>(
    named: [(&'static str, Vec<Real>); N],
) -> Result<Vec<Dimension>> {
    let dimension = |(name, values): (_, Vec<Real>)| {
        let values = values.iter().map(enclosed).collect::<Result<_>>()?;
        Ok(Dimension { name, values })
    };
    named.into_iter().map(dimension).collect()
}

impl Extent {
    pub(crate) fn of(region: &Region) -> Result<Self> {
        let point = |point: &Point| vec![point.x.clone(), point.y.clone()];
        let (area, one) = (vec![region.area()], |value: &Real| vec![value.clone()]);
        let dimensions = match region {
            Region::Plane { periods: [p, q] } => dimensions([
                ("period", point(p)),
                ("period", point(q)),
                ("tile area", area),
            ]),
            Region::Strip { width, period } => dimensions([
                ("width", one(width)),
                ("period", one(period)),
                ("tile area", area),
            ]),
            Region::Disc { center, radius } => dimensions([
                ("center", point(center)),
                ("radius", one(radius)),
                ("area", area),
            ]),
            Region::Polygon(polygons) => {
                let count = |count: usize| vec![rug::Integer::from(count).into()];
                let corner = |side: Ordering| {
                    let extreme = |part: fn(&Point) -> &Real| {
                        let ends = polygons.boundary().iter().map(|edge| edge[0]);
                        let values = ends.map(|end| part(&polygons.vertices()[end]));
                        let mut judge = Judge::numeric(128, 2_048);
                        let further = |a, b| {
                            if judge.compare(b, a) == Some(side) {
                                b
                            } else {
                                a
                            }
                        };
                        values.reduce(further).cloned()
                    };
                    extreme(|p| &p.x)
                        .into_iter()
                        .chain(extreme(|p| &p.y))
                        .collect()
                };
                dimensions([
                    ("outlines", count(polygons.rings().count())),
                    ("vertices", count(polygons.vertices().len())),
                    ("from", corner(Ordering::Less)),
                    ("to", corner(Ordering::Greater)),
                    ("area", area),
                ])
            }
        }?;
        let kind = region.kind();
        Ok(Self { kind, dimensions })
    }
}

/// The largest shapes first.
pub(super) fn congruence_classes(cover: &Cover) -> Result<Vec<CongruenceClass>> {
    let mut alike = BTreeMap::<_, Vec<([Real; 3], CongruenceClass)>>::new();
    let mut judge = Judge::exact(320, 4_096);
    let singly = (0..cover.shape_count()).map(|shape| shape..shape + 1);
    let singly = singly.filter(|_| cover.images.is_empty());
    for images in cover.images.iter().cloned().chain(singly) {
        let (shape, count) = (cover.shape(images.start), images.len());
        // A shape that has no such sizes is known to be congruent only to its own images.
        let sizes = shape.sizes();
        let is_fixed = sizes.is_some();
        let sizes = sizes.unwrap_or_else(|| std::array::from_fn(|_| shape.area()));
        let key = sizes.each_ref().map(|size| near(size).to_rational());
        let candidates = alike.entry((key, is_fixed)).or_default();
        let joined = is_fixed
            && candidates.iter_mut().any(|(known, class)| {
                let signs = [0, 1, 2].map(|at| judge.compare(&known[at], &sizes[at]));
                let fits = signs.iter().flatten().all(|sign| sign.is_eq());
                class.count += if fits { count } else { 0 };
                class.proved &= !fits || !signs.contains(&None);
                fits
            });
        if !joined {
            let class = CongruenceClass::of(&shape, &sizes, count)?;
            candidates.push((sizes, class));
        }
    }
    Ok(alike
        .into_values()
        .rev()
        .flatten()
        .map(|entry| entry.1)
        .collect())
}

impl CongruenceClass {
    pub(super) fn of(
        shape: &Shape,
        [_, product, squares]: &[Real; 3],
        count: usize,
    ) -> Result<Self> {
        let radius = || ("radius", vec![shape.axes()[0].x.clone()]);
        let (kind, dimensions) = match shape {
            Shape::Ellipse { .. } => {
                let (twice, two) = (product * Real::from(2), Real::from(2));
                let major = ((squares + &twice).sqrt() + (squares - twice).abs().sqrt()) / two;
                let minor = product / &major;
                let named = [
                    ("semi-major axis", vec![major]),
                    ("semi-minor axis", vec![minor]),
                ];
                ("ellipse", dimensions(named)?)
            }
            Shape::Sector(sector) if sector.opening != Opening::Full => {
                let degrees = &sector.angle / Real::pi() * Real::from(180);
                (
                    "sector",
                    dimensions([radius(), ("degrees", vec![degrees])])?,
                )
            }
            _ if shape.is_whole() => ("disc", dimensions([radius()])?),
            _ => (shape.kind(), dimensions([("area", vec![shape.area()])])?),
        };
        Ok(Self {
            kind,
            count,
            dimensions,
            proved: true,
        })
    }
}
