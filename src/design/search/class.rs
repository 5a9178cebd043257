//! The classes of periodic covers that can be searched.

use std::fmt;

use crate::prove::erased::OrderBy;
use crate::trusted::error::excerpt;
use crate::trusted::expr;
use crate::trusted::number::Real;
use crate::{Error, Result};

/// The most shapes in a tile or a period, and the most congruence classes.
const MAX_SHAPES: usize = 100;
const MAX_CLASSES: usize = 12;
/// The most discs in a period for each size, unless a limit is given.
const USUAL_IN_PLANE: usize = 6;
const USUAL_IN_BAND: usize = 8;
/// Held radii lie within this factor of one another, and differ by at least this part.
const MAX_RATIO: f64 = 100.0;
const LEAST_DIFFERENCE: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Each regular tile with so many corners holds the centres of so many shapes.
    Tiled {
        corners: usize,
        shapes: usize,
    },
    Plane,
    /// A strip, with no centre inside it.
    Band,
}

/// A class of periodic covers. Get one from [`Class::parse`], and change fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Class {
    pub(super) kind: Kind,
    classes: Option<usize>,
    /// In COV_k(p, q), use no ellipses. The other classes never do.
    pub discs_only: bool,
    /// In COV_k(p, q), put a large shape at every corner of the tile.
    pub at_corners: bool,
    /// Expressions for radii, whose ratios are kept.
    pub ratios: Vec<String>,
    /// For a plane or a band, the most discs in a period.
    pub max_shapes: Option<usize>,
}

impl Class {
    /// Reads `COV3(6,2)`, `band(3)`, `plane(2)` or `lattice`. The last number counts the sizes.
    ///
    /// ```
    /// let mut class = covercert::search::Class::parse("COV_4(6, 2)")?;
    /// class.discs_only = true;
    /// assert_eq!(class.to_string(), "COV4(6,2) by discs");
    /// # Ok::<(), covercert::Error>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self> {
        let unknown = || {
            let hint = "write COV3(p,q), COV4(p,q) or COV6(p,q); band(q) or plane(q) for discs of q radii; or lattice";
            Error::input(format!("`{}` is not a class", excerpt(text))).with_hint(hint)
        };
        let plain = text.to_lowercase().replace([' ', '_'], "");
        let (name, counts) = match plain
            .strip_suffix(')')
            .and_then(|rest| rest.split_once('('))
        {
            Some((name, counts)) => (name, counts.split(',').map(str::parse).collect()),
            None => (&*plain, Ok(Vec::new())),
        };
        let counts: Vec<usize> = counts.map_err(|_| unknown())?;
        let tiled = |corners, shapes| Kind::Tiled { corners, shapes };
        let kind = match (name, &counts[..]) {
            ("cov3", &[shapes, _]) => tiled(3, shapes),
            ("cov4", &[shapes, _]) => tiled(4, shapes),
            ("cov6", &[shapes, _]) => tiled(6, shapes),
            ("plane", [] | [_]) | ("lattice", []) => Kind::Plane,
            ("band" | "strip", [] | [_]) => Kind::Band,
            _ => return Err(unknown()),
        };
        Ok(Self {
            kind,
            classes: counts.last().copied(),
            discs_only: false,
            at_corners: false,
            ratios: Vec::new(),
            max_shapes: (name == "lattice").then_some(1),
        })
    }

    pub(super) fn has_ellipses(&self) -> bool {
        matches!(self.kind, Kind::Tiled { .. }) && !self.discs_only && self.ratios.is_empty()
    }

    /// The number of congruence classes.
    pub(super) fn classes(&self) -> usize {
        self.classes.unwrap_or(self.ratios.len().max(1))
    }

    /// In a tile, or else in a period.
    pub(super) fn most_shapes(&self) -> usize {
        let usual = match self.kind {
            Kind::Tiled { shapes, .. } => return shapes,
            Kind::Plane => USUAL_IN_PLANE,
            Kind::Band => USUAL_IN_BAND,
        };
        self.max_shapes
            .unwrap_or(usual * self.classes().min(MAX_CLASSES))
    }

    /// Refuses a class that is empty or too large. Returns the held radii, the largest first.
    pub(super) fn radii(&self) -> Result<Vec<Real>> {
        let (classes, shapes) = (self.classes(), self.most_shapes());
        if classes > MAX_CLASSES || shapes > MAX_SHAPES {
            return Err(Error::limit(format!(
                "a class may have at most {MAX_SHAPES} shapes of {MAX_CLASSES} sizes"
            )));
        }
        let radii = self
            .ratios
            .iter()
            .map(|text| expr::constant("--ratio", text));
        let mut radii: Vec<_> = radii.collect::<Result<_>>()?;
        radii.order_by(|a, b| b.to_f64().total_cmp(&a.to_f64()));
        let sizes: Vec<_> = radii.iter().map(Real::to_f64).collect();
        let is_tiled = matches!(self.kind, Kind::Tiled { .. });
        let faults = [
            (
                classes == 0 || classes > shapes,
                format!("{shapes} shapes cannot have {classes} sizes"),
            ),
            (
                !sizes.is_empty() && sizes.len() != classes,
                format!(
                    "--ratio gives {} radii, but the class has {classes}",
                    sizes.len()
                ),
            ),
            (
                sizes
                    .iter()
                    .any(|&size| !(size > 0.0 && size >= sizes[0] / MAX_RATIO && size.is_finite())),
                format!(
                    "the radii of --ratio must be positive, and within a factor of {MAX_RATIO}"
                ),
            ),
            (
                sizes
                    .windows(2)
                    .any(|pair| pair[1] > pair[0] * (1.0 - LEAST_DIFFERENCE)),
                "the radii of --ratio must differ".into(),
            ),
            (
                self.at_corners && !is_tiled,
                "--at-corners is for a class COV_k(p, q)".into(),
            ),
            (
                self.max_shapes.is_some() && is_tiled,
                "--max-shapes is for a plane or a band; COV_k(p, q) has p".into(),
            ),
        ];
        match faults.into_iter().find(|&(is_made, _)| is_made) {
            Some((_, message)) => Err(Error::input(message)),
            None => Ok(radii),
        }
    }
}

impl fmt::Display for Class {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let classes = self.classes();
        match self.kind {
            Kind::Tiled { corners, shapes } => write!(out, "COV{corners}({shapes},{classes})")?,
            Kind::Plane if self.most_shapes() == 1 => write!(out, "a lattice cover")?,
            Kind::Plane => write!(out, "the plane")?,
            Kind::Band => write!(out, "a band")?,
        }
        write!(
            out,
            " by {}",
            if self.has_ellipses() {
                "ellipses"
            } else {
                "discs"
            }
        )?;
        if !self.ratios.is_empty() {
            write!(out, " with radii as {}", self.ratios.join(":"))?;
        } else if classes > 1 && !matches!(self.kind, Kind::Tiled { .. }) {
            write!(out, " of {classes} radii")?;
        }
        out.write_str(if self.at_corners {
            ", with a large one at each corner"
        } else {
            ""
        })
    }
}
