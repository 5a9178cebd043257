//! Between the input and the floats: the region to cover, and discs in the input's coordinates.

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

use geo::Orient;
use geo::orient::Direction;
use rug::float::Round;

use super::outline::Outline;
use super::relax::Discs;
use crate::design::engine::float_cover::{Vector, heading, norm};
use crate::design::number_text::rounded;
use crate::design::search::found::Site;
use crate::layout::{Layout, Source, TableOptions};
use crate::prove::decimal::text::exact_text;
use crate::prove::filter::{FloatShape, Frame};
use crate::prove::overlay::{self, Fit, Window};
use crate::report::Input;
use crate::trusted::geometry::{Point, Polygons, Region, Shape};
use crate::trusted::number::Real;
use crate::{Error, Result};

/// The sides of a polygon that stands for a circle, when kept sites are cut from the region.
const SIDES: usize = 256;
/// No degree of latitude or longitude is longer.
const MAX_METRES_A_DEGREE: f64 = 111_700.0;

pub(super) struct Setting<'a> {
    region: &'a Source,
    kept: Option<&'a Source>,
    table: &'a TableOptions,
    /// The region with the kept sites, if any.
    pub given: Input,
    /// For a round region, the frame in which it is the unit disc.
    pub frame: Frame,
    pub is_on_ground: bool,
}

impl<'a> Setting<'a> {
    pub fn read(
        region: &'a Source,
        kept: Option<&'a Source>,
        table: &'a TableOptions,
    ) -> Result<Self> {
        let layout = Layout::from_sources(kept.cloned(), region.clone(), table)?;
        layout.cover.require_plain()?;
        if layout
            .ground()
            .is_some_and(|ground| ground.stretch().is_none())
        {
            let error =
                Error::limit("a search needs a region that lies within 1,500 km of its centre");
            return Err(
                error.with_hint("pick a part with --where, or project it and pass --planar")
            );
        }
        let frame = match &layout.cover.region {
            Region::Disc { center, radius } => Frame {
                origin: center.clone(),
                unit: radius.clone(),
            },
            region @ Region::Polygon(_) => Frame::around(region, None),
            endless => {
                let error = Error::input(format!(
                    "the region is a {}, which has no end",
                    endless.kind()
                ));
                return Err(
                    error.with_hint("search periodic covers with --class plane or --class band")
                );
            }
        };
        if !(1e-100..1e100).contains(&frame.unit.to_f64()) {
            return Err(Error::limit(
                "a region can be searched only at sizes between 1e-100 and 1e100",
            ));
        }
        let (is_on_ground, given) = (
            layout.ground().is_some(),
            Input::from_layout("the kept sites", layout),
        );
        Ok(Self {
            region,
            kept,
            table,
            given,
            frame,
            is_on_ground,
        })
    }

    pub fn unit(&self) -> f64 {
        self.frame.unit.to_f64()
    }

    fn rings(&self, polygons: &Polygons) -> Vec<Vec<Vector>> {
        let (mut rings, mut next) = (Vec::new(), HashMap::<usize, Vec<usize>>::new());
        polygons
            .boundary()
            .iter()
            .for_each(|&[from, to]| next.entry(from).or_default().push(to));
        for &[mut vertex, _] in polygons.boundary() {
            let mut ring = Vec::new();
            while let Some(to) = next.get_mut(&vertex).and_then(Vec::pop) {
                ring.push(self.frame.local(&polygons.vertices()[vertex]).to_f64());
                vertex = to;
            }
            rings.extend(Some(ring).filter(|ring| !ring.is_empty()));
        }
        rings
    }

    /// What the kept sites leave of the region, and a little more. `None` if floats show nothing.
    pub fn outline(&self) -> Option<Outline> {
        let cover = self.given.cover();
        let corner = |side: usize| {
            heading(TAU * side as f64 / SIDES as f64).over(&(PI / SIDES as f64).cos())
        };
        let mut rings = match &cover.region {
            Region::Polygon(polygons) => self.rings(polygons),
            _ if cover.shape_count() == 0 => return Some(Outline::unit_disc()),
            _ => vec![(0..SIDES).map(corner).collect()],
        };
        if cover.shape_count() > 0 {
            let bounds = Outline::polygons(&rings).bounds;
            let window = Window::over(bounds, SIDES);
            let shapes = cover
                .all_shapes()
                .map(|shape| FloatShape::of_shape(&shape, &self.frame));
            let near = shapes.filter(|shape| shape.outer_box().meets(&bounds));
            let pieces = near
                .map(|shape| window.pieces(&shape, Fit::Inscribed))
                .collect();
            rings
                .iter_mut()
                .flatten()
                .for_each(|at| *at = window.local(at));
            let left = overlay::uncovered(rings, pieces, 1).orient(Direction::Default);
            rings = left.iter().flat_map(overlay::rings).collect();
            rings
                .iter_mut()
                .flatten()
                .for_each(|at| *at = window.in_frame(at));
        }
        Some(Outline::polygons(&rings)).filter(|outline| outline.area > 0.0)
    }

    /// The discs of an earlier result, less those that are kept sites.
    pub fn resumed(&self, input: &Input, outline: &Outline) -> Result<Discs> {
        let place = |shape: Shape| self.frame.local(shape.center()).to_f64();
        let kept: Vec<_> = self.given.cover().all_shapes().map(place).collect();
        let mut discs = Discs {
            centers: Vec::new(),
            radius: 0.0,
        };
        for shape in input.cover().all_shapes() {
            if let Shape::Disc { radius, .. } = &shape {
                let (radius, center) = (radius.to_f64() / self.unit(), place(shape.clone()));
                if kept
                    .iter()
                    .all(|other| norm(other - &center) > 1e-4 * radius)
                {
                    discs.centers.push(center);
                    discs.radius = radius;
                }
            }
        }
        if discs
            .centers
            .iter()
            .all(|&center| outline.depth(center) < -discs.radius)
        {
            return Err(Error::input(format!(
                "--resume gives `{}`, which has no new disc that reaches this region",
                input.name()
            )));
        }
        Ok(discs)
    }

    /// A point of the frame in the cover's coordinates.
    pub fn global(&self, at: Vector) -> Point {
        self.frame
            .global(&at.map(|&part| Real::from_f64(part).unwrap_or(0.into())))
    }

    /// A disc, at a place in the cover's coordinates that is rounded by up to `error`.
    pub fn site(&self, name: String, at: Vector, radius: &str, error: f64) -> Site {
        let in_degrees = self.given.layout().is_some_and(Layout::outward_is_degrees);
        let step = if in_degrees {
            error / MAX_METRES_A_DEGREE
        } else {
            error
        };
        let text =
            |&part: &f64| exact_text(&rounded(part, -step.log10().floor() as i32, Round::Nearest));
        let place = self.given.outward(at).map(text);
        Site {
            name,
            x: place.x,
            y: place.y,
            radius: radius.into(),
        }
    }

    /// The same for discs at these points of the frame, numbered from 1.
    pub fn new_sites(&self, centers: &[Vector], radius: &str, error: f64) -> Vec<Site> {
        let site = |(number, &at)| {
            self.site(
                format!("new {number}"),
                self.global(at).to_f64(),
                radius,
                error,
            )
        };
        (1_usize..).zip(centers).map(site).collect()
    }

    /// The kept sites, if all are discs.
    pub fn kept_discs(&self) -> Option<Vec<Site>> {
        let site = |(number, shape): (usize, Shape)| {
            let Shape::Disc { center, radius } = shape else {
                return None;
            };
            let name = self
                .given
                .layout()
                .and_then(|layout| layout.site_name(number));
            let name = name.map_or(format!("kept {}", number + 1), String::from);
            // Just coarse enough to give back the decimals that were read.
            let (at, radius) = (center.to_f64(), decimal_below(&radius));
            let error = if self.is_on_ground {
                2e-3
            } else {
                1e-14 * (norm(at) + self.unit())
            };
            Some(self.site(name, at, &radius, error))
        };
        self.given
            .cover()
            .all_shapes()
            .enumerate()
            .map(site)
            .collect()
    }

    /// The cover by these discs alone, read as a table of them would be.
    pub fn cover_by(&self, sites: &[Site]) -> Result<Input> {
        self.cover(None, sites)
    }

    /// The same with the kept sites.
    pub fn cover_by_kept_and(&self, sites: &[Site]) -> Result<Input> {
        self.cover(self.kept, sites)
    }

    fn cover(&self, kept: Option<&Source>, sites: &[Site]) -> Result<Input> {
        let mut table = self.table.clone();
        table.added_discs = sites
            .iter()
            .map(|own| [&own.x, &own.y, &own.radius].map(String::clone))
            .collect();
        let layout = Layout::from_sources(kept.cloned(), self.region.clone(), &table)?;
        Ok(Input::from_layout("the cover found", layout))
    }
}

/// A positive length as it is, if it is a decimal, and otherwise rounded down.
pub(super) fn decimal_below(length: &Real) -> String {
    let exact = length.as_rational().map(exact_text);
    exact.filter(|text| !text.contains('/')).unwrap_or_else(|| {
        let below = length.to_f64() * (1.0 - 1e-14);
        exact_text(&rounded(
            below,
            15 - below.log10().floor() as i32,
            Round::Down,
        ))
    })
}
