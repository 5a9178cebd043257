//! From orbits in floats to a cover file that is proved to cover, and to be in its class.

use rug::float::Round;

use super::group::Freedom;
use super::orbits::Orbits;
use super::tiling::Tiling;
use crate::design::engine::float_cover::{Vector, bearing};
use crate::design::number_text::{pairs, rounded};
use crate::design::optimize::{OptimizeOptions, Release, free};
use crate::design::proved::{Outcome, ProvedCover, grown, prove_proposal, untimed};
use crate::design::search::class::{Class, Kind};
use crate::family::claim::Status;
use crate::family::classify::Classifier;
use crate::report::Input;
use crate::trusted::geometry::{Point, Region, Shape, Shapes};
use crate::trusted::number::Real;
use crate::{Cover, CoverFile, Error, Result, prove};

pub(super) struct Prover<'a> {
    /// What its files are called.
    pub name: String,
    class: &'a Class,
    radii: &'a [Real],
    tiling: Option<&'a Tiling>,
    options: OptimizeOptions,
}

/// With all the digits of a float near 1.
fn decimal(value: f64) -> Real {
    rounded(value, 17, Round::Nearest).into()
}

/// A point of a tiling. Its x is a fraction, and its y is a fraction or that times √3.
fn tiling_point(point: Vector) -> Point {
    /// A multiple of every denominator in a tiling's points and its groups' periods.
    const DENOMINATOR: i32 = 24;
    let fraction =
        |value: f64| Real::ratio((f64::from(DENOMINATOR) * value).round() as i32, DENOMINATOR);
    let y = match (fraction(point.y).to_f64() - point.y).abs() < 1e-9 {
        true => fraction(point.y),
        false => Real::from(3).sqrt() * fraction(point.y / 3_f64.sqrt()),
    };
    Point::new(fraction(point.x), y)
}

impl<'a> Prover<'a> {
    pub fn new(
        class: &'a Class,
        radii: &'a [Real],
        tiling: Option<&'a Tiling>,
        limits: &prove::Options,
    ) -> Self {
        let options = OptimizeOptions {
            keep_ratios: !radii.is_empty(),
            released: Vec::from_iter((class.kind == Kind::Plane).then_some(Release::Lattice)),
            proof: untimed(limits),
            ..Default::default()
        };
        let folds = if limits.k > 1 {
            format!(", {}-fold", limits.k)
        } else {
            String::new()
        };
        Self {
            name: format!("{class}{folds}"),
            class,
            radii,
            tiling,
            options,
        }
    }

    fn cover(&self, orbits: &Orbits) -> Cover {
        let (periods, is_band) = (orbits.group.periods, self.class.kind == Kind::Band);
        let unit = if is_band { periods.0[1].y / 2.0 } else { 1.0 };
        let region = match (is_band, orbits.group.freedom != Freedom::Rigid) {
            (true, _) => Region::Strip {
                width: 1.into(),
                period: decimal(periods.0[0].x / unit),
            },
            (_, true) => Region::Plane {
                periods: periods.0.map(|side| side.map(|&part| decimal(part))),
            },
            _ => Region::Plane {
                periods: periods.0.map(tiling_point),
            },
        };
        let classes = orbits
            .list
            .iter()
            .flat_map(|orbit| orbit.images.iter().map(|_| orbit.class));
        let shapes = orbits.shapes().zip(classes).map(|(shape, class)| {
            let at = periods.rest(shape.center).over(&unit);
            let center = Point::new(
                decimal(at.x),
                decimal(if is_band { at.y.round().abs() } else { at.y }),
            );
            let [a, b] = shape.size.map(|size| decimal(size / unit));
            match self.radii.get(class) {
                Some(radius) => Shape::Disc {
                    center,
                    radius: radius / &self.radii[0] * decimal(orbits.sizes[0][0] / unit),
                },
                None if orbits.is_round(class) => Shape::Disc { center, radius: a },
                None => Shape::ellipse(center, &a, &b, &decimal(bearing(shape.way))),
            }
        });
        Cover::new(region, Shapes::Listed(shapes.collect()))
    }

    /// The claims that put a cover in the class.
    fn claims(&self, cover: &Cover) -> Result<String> {
        let classes = self.class.classes();
        Ok(match (self.class.kind, self.tiling, &cover.region) {
            (Kind::Tiled { corners, shapes }, Some(tiling), _) => {
                // The polish may slide the whole cover, and the tile follows the shape at its corner.
                let centers = cover.all_shapes().map(|shape| shape.center().clone());
                let distance = |at: &Point| at.length_squared().to_f64();
                let corner = centers.min_by(|a, b| distance(a).total_cmp(&distance(b)));
                let shift = corner
                    .filter(|_| self.class.at_corners)
                    .unwrap_or_else(Point::origin);
                let tile = tiling.tile.iter().map(|&at| &tiling_point(at) + &shift);
                let tile = pairs(&Vec::from_iter(tile))?;
                format!(
                    "\n[[claim]]\nclass = \"COV{corners}({shapes},{classes})\"\ntile = {tile}\n"
                )
            }
            (Kind::Band, _, Region::Strip { period, .. }) => {
                let corners = [(0, 0), (1, 0), (1, 1), (0, 1)]
                    .map(|(x, y)| Point::new(period * Real::from(x), y.into()));
                let found = Classifier::new(cover)?.designation(&corners)?;
                let (shapes, fragment) = (found.map_or(0, |found| found.shapes), pairs(&corners)?);
                format!(
                    "\n[[claim]]\nproperty = \"no_center_inside\"\n\n[[claim]]\ndesignation = \"Cov_F({shapes}, {classes})\"\nfragment = {fragment}\n"
                )
            }
            _ => String::new(),
        })
    }

    /// `None` unless the file, whose own claims are left out, covers as it is and is in the class.
    fn in_class(&self, file: &CoverFile) -> Outcome<Option<ProvedCover>> {
        let (cover, mut document) = (file.cover()?, file.document().clone());
        document.put("claim", None);
        let file = CoverFile::parse(&self.name, &(document.to_toml() + &self.claims(&cover)?))?;
        let proved = prove_proposal(|growth| grown(&file, growth), &self.options.proof)?;
        let all_hold = proved
            .verification
            .claims
            .iter()
            .all(|claim| claim.status == Status::Holds);
        let is_in_class = all_hold
            && proved.dropped_claims.is_empty()
            && cover.region.kind()
                == if self.class.kind == Kind::Band {
                    "strip"
                } else {
                    "plane"
                }
            && (self.class.has_ellipses()
                || cover.all_shapes().all(|shape| shape.kind() == "disc"))
            && Classifier::new(&cover)?.congruence_classes()?.len() == self.class.classes();
        Ok(is_in_class.then_some(proved))
    }

    /// `None` if the polish fails, or takes the cover out of the class.
    pub fn prove(&self, orbits: &Orbits) -> Option<ProvedCover> {
        let (polished, _) = free::optimize(&self.cover(orbits), &self.name, &self.options).ok()?;
        self.in_class(&polished.file).ok()?
    }

    pub fn resumed(&self, input: &Input) -> Outcome<ProvedCover> {
        let file = input.written().filter(|file| file.name() == self.name);
        let proved = file.map(|file| self.in_class(file)).transpose()?.flatten();
        let other = || {
            Error::input(format!(
                "--resume gives `{}`, which is no result of a search for {}",
                input.name(),
                self.name
            ))
        };
        Ok(proved.ok_or_else(other)?)
    }
}
