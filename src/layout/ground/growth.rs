//! The factor by which all shapes must grow to cover, on the ground.
//!
//! A shape grows about its centroid in its site's own plane, as it would on any plane.

use rayon::prelude::*;
use rug::Rational;

use super::charts::{Charts, View};
use super::conformal::{E2, EQUATORIAL_RADIUS, Place};
use super::geodesic::{self, GEODESIC_NOISE, reach_of};
use super::sites::{ELSEWHERE, center_of, local_shape};
use crate::Enclosure;
use crate::prove::Options;
use crate::prove::filter::raster::Relation;
use crate::prove::filter::{FloatScene, FloatShape, Rect};
use crate::prove::sample::Gauge;
use crate::prove::scale::search::{Growing, MAX_DECIMALS, scale_bounds};
use crate::trusted::geometry::Vec2;

/// Bounds that are closer than this share are not worth a slower guide.
const CLOSE: f64 = 2e-3;
/// The loosest that a proved factor may be, as a share of it.
const MAX_BLUR: f64 = 0.05;

/// Where a search takes the distance and the azimuth of a point from. Neither decides.
#[derive(Clone, Copy)]
enum Guide {
    Sphere,
    Geodesic,
}

impl Guide {
    /// The multiples of its error to allow, in turn. Too small a one only fails the search.
    fn allowances(self) -> &'static [f64] {
        match self {
            Self::Sphere => &[1.0, 3.0, 12.0, 300.0],
            Self::Geodesic => &[1.0, 30.0, 1e3, 3e4, 1e6],
        }
    }

    /// About the share by which it is off, at this angle from a site.
    fn error(self, angle: f64) -> f64 {
        match self {
            Self::Sphere => 0.7 * E2 * angle * angle,
            Self::Geodesic => 1e-8,
        }
    }
}

struct Site {
    degrees: Vec2<f64>,
    place: Place,
    local: FloatShape,
}

/// The shapes over one cell, by id.
struct Growth<'a> {
    view: View<'a>,
    sites: &'a [Site],
    guide: Guide,
    allowance: f64,
    /// The greatest range, as an angle.
    largest: f64,
    /// The errors of the border and of a geodesic, as a share of the least semi-axis.
    noise: f64,
}

struct Grown {
    id: u32,
    scale: f64,
    mapped: FloatShape,
}

impl Charts<'_> {
    /// Encloses the factor on all shapes that would just cover. `None` if no factor is proved to.
    pub fn covering_scale(&self, has_gap: bool, options: &Options) -> Option<Enclosure> {
        let site = |id: u32| {
            let degrees = center_of(self.row(id), self.sites());
            Site {
                degrees,
                place: Place::at(degrees),
                local: local_shape(self.row(id), self.sites(), 1.0),
            }
        };
        let ids = (0..self.shape_count() as u32).into_par_iter();
        let sites: Vec<_> = ids.with_min_len(1_024).map(site).collect();
        if self.sites().rows.len() < self.k {
            return None;
        }
        let largest = (sites.iter().map(|site| reach_of(&site.local))).fold(0.0, f64::max);
        let axes = sites.iter().flat_map(|site| site.local.axes());
        let least = (axes.map(|axis| axis.length_squared())).fold(f64::INFINITY, f64::min);
        let (mut lower, mut upper) = (f64::from(has_gap), None);
        for cell in &self.cells {
            let view = self.view(cell);
            let metres_off = view.border.error * view.panel.map.metres() + GEODESIC_NOISE;
            let growth = Growth {
                view,
                sites: &sites,
                guide: Guide::Sphere,
                allowance: 1.0,
                largest: largest / EQUATORIAL_RADIUS,
                noise: 8.0 * metres_off / least.sqrt(),
            };
            upper = upper.max(Some(growth.search(&mut lower, options)?));
        }
        let lower = Rational::from_f64(lower)?;
        Some(Enclosure::new(&lower, &upper?, MAX_DECIMALS))
    }
}

impl Growth<'_> {
    /// A factor that covers the cell. `lower` is one below which the region is proved to have a
    /// gap, and is raised where this cell needs more.
    fn search(mut self, lower: &mut f64, options: &Options) -> Option<Rational> {
        let scene = FloatScene {
            shapes: self.view.shapes(),
            ..self.view.scene()
        };
        let boxes = scene.border.outer_box.divided(scene.shapes.len());
        let mut least: Option<Rational> = None;
        for guide in [Guide::Sphere, Guide::Geodesic] {
            for &allowance in guide.allowances() {
                (self.guide, self.allowance) = (guide, allowance);
                let Some(found) = scale_bounds(scene, &self, boxes.clone(), *lower, options) else {
                    continue;
                };
                *lower = found.lower.map_or(*lower, |own| own.max(*lower));
                let is_close = found.upper.to_f64() <= (1.0 + CLOSE) * *lower;
                least = least.into_iter().chain([found.upper]).min();
                if is_close {
                    return least;
                }
                if found.lower.is_some() {
                    break;
                }
            }
        }
        least
    }

    fn is_union(&self, id: u32) -> bool {
        self.view.charts.members(id).is_some()
    }

    /// A shape, grown, in its site's own plane.
    fn local(&self, id: u32, scale: f64) -> FloatShape {
        let (local, charts) = (&self.sites[id as usize].local, self.view.charts);
        match local.as_disc() {
            _ if self.is_union(id) => local.clone(),
            Some(radius) => {
                FloatShape::disc(local.center, scale * radius, local.error * scale.max(1.0))
            }
            None => local_shape(charts.row(id), charts.sites(), scale),
        }
    }
}

impl Growing for Growth<'_> {
    type Grown = Grown;

    fn need(&self, id: u32, point: Vec2<f64>) -> f64 {
        let (site, map) = (&self.sites[id as usize], &self.view.panel.map);
        let offset = match (self.guide, site.local.as_disc()) {
            _ if self.is_union(id) => return f64::INFINITY,
            (Guide::Sphere, Some(radius)) => {
                return map.distance(&site.place, point) / radius;
            }
            (Guide::Sphere, _) => map.offset(&site.place, point),
            (Guide::Geodesic, _) => geodesic::offset(site.degrees, map.inverse(point)),
        };
        Gauge::rough(&site.local).slope_at(&offset).need
    }

    fn grown(&self, id: u32, scale: f64) -> Grown {
        // A union does not grow. Its members, once grown, still hold it, and would count twice.
        let is_left_out = self.is_union(id) && (scale < 1.0 || self.view.charts.k > 1);
        let mapped = match is_left_out {
            true => ELSEWHERE,
            false => {
                (self.view.panel).mapped(&self.sites[id as usize].place, &self.local(id, scale))
            }
        };
        Grown { id, scale, mapped }
    }

    fn relation(&self, grown: &Grown, rect: &Rect) -> Relation {
        let Grown { id, scale, .. } = *grown;
        self.view.panel.relation(&grown.mapped, rect, |ball| {
            ball.relation_of(self.sites[id as usize].degrees, &self.local(id, scale))
        })
    }

    fn blur(&self, scale: f64) -> f64 {
        let error = self.guide.error(scale * self.largest) + self.noise / scale;
        (self.allowance * error + 1e-9).min(MAX_BLUR)
    }
}
