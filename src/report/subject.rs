//! What a report is about: a plane, or the ground.
//!
//! Every figure of a report is asked of the [`Subject`]. On the ground it answers from the
//! [`Charts`] alone. The [`PlaneLayout`] beside them keeps its scene to itself, and its results have
//! types of their own, so none can stand in for one about the ground.

use super::outcome::{Outcome, Wanted, on_ground, on_plane};
use super::plane_layout::PlaneLayout;
use super::verification::Density;
use super::{Input, Removable, range};
use crate::layout::{Charts, Layout};
use crate::prove::Options;
use crate::prove::filter::Scene;
use crate::prove::gaps::{self, Gap};
use crate::trusted::geometry::Vec2;
use crate::trusted::number::Real;
use crate::{Error, Result};

/// A density on the ground is known to no more decimals than this.
const GROUND_DENSITY_DIGITS: u32 = 8;

pub(super) enum Subject<'a> {
    Plane(Scene<'a>),
    Ground(Charts<'a>, PlaneLayout<'a>),
}

impl<'a> Subject<'a> {
    pub fn of(input: &'a Input, k: usize) -> Result<Self> {
        Ok(match input.layout().and_then(Layout::ground) {
            Some(ground) => {
                Self::Ground(ground.charts(k)?, PlaneLayout::new(input.cover(), ground)?)
            }
            None => Self::Plane(Scene::new(input.cover())?),
        })
    }

    pub fn site_count(&self) -> usize {
        match self {
            Self::Plane(scene) => scene.cover.shape_count(),
            Self::Ground(charts, _) => charts.sites().rows.len(),
        }
    }

    /// The one radius of all shapes, if they are proved to be equal discs.
    pub fn common_radius(&self) -> Option<Real> {
        match self {
            Self::Plane(scene) => range::common_radius(scene.cover),
            Self::Ground(charts, _) => range::table_radius(charts.sites()),
        }
    }

    pub fn outcome(&self, wanted: Wanted, options: &Options) -> Result<Outcome> {
        match self {
            Self::Plane(scene) => on_plane(scene, wanted, options),
            Self::Ground(charts, _) => Ok(on_ground(charts, wanted, options)),
        }
    }

    pub fn density(&self, digits: u32, options: &Options) -> Result<Density> {
        Ok(match self {
            Self::Plane(scene) => Density::on_plane(scene.cover, digits, options)?,
            Self::Ground(charts, _) => {
                let too_thin = || Error::limit("the region is too thin to measure on the ground");
                Density {
                    value: charts.density().ok_or_else(too_thin)?.into(),
                    digits: GROUND_DENSITY_DIGITS,
                }
            }
        })
    }

    /// The sites that are proved not to reach a finite region, in order.
    pub fn out_of_reach(&self) -> Vec<usize> {
        match self {
            Self::Plane(scene) if scene.lattice.is_some() => Vec::new(),
            Self::Plane(scene) => {
                let may_reach = scene.border.reached_by(&scene.floats);
                (0..self.site_count())
                    .filter(|&site| !may_reach[site])
                    .collect()
            }
            Self::Ground(charts, _) => charts.out_of_reach(),
        }
    }

    pub fn removable(&self, options: &Options) -> Removable {
        match self {
            Self::Plane(scene) => gaps::removable(scene, options),
            Self::Ground(charts, _) => charts.removable(options),
        }
    }

    /// The scene that pictures show. No figure may be taken from it.
    pub fn drawn(&self) -> &Scene<'a> {
        match self {
            Self::Plane(scene) => scene,
            Self::Ground(_, layout) => layout.drawn(),
        }
    }

    /// On the ground, the longitude and latitude of a point of a gap's outline.
    pub fn lon_lat(&self, gap: &Gap, point: Vec2<f64>) -> Option<Vec2<f64>> {
        match self {
            Self::Plane(_) => None,
            Self::Ground(charts, _) => Some(charts.lon_lat(gap.chart, point)),
        }
    }
}
