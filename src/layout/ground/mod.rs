//! Sites and a region in degrees on WGS 84, with ranges measured along the ground.
//!
//! They are laid out twice. Conformal panels, in floats with bounds on their errors, give every
//! result about the ground, with geodesics where their errors are too large. One exact plane layout
//! in metres serves all that needs a cover: pictures, certificates and searches.

mod atlas;
mod boxes;
mod charts;
mod conformal;
mod corners;
mod equidistant;
mod geodesic;
mod growth;
mod panels;
mod quadrature;
mod removable;
mod rings;
mod sites;
mod survey;
#[cfg(test)]
mod tests;
mod unions;

use crate::Result;
use crate::prove::cover::table::ShapeTable;
use crate::prove::filter::Rect;
use crate::trusted::geometry::{Ring, Vec2};
use atlas::Atlas;
pub(crate) use charts::Charts;
pub(super) use conformal::{E2, EQUATORIAL_RADIUS};
use corners::Corners;
use equidistant::Equidistant;
use panels::{Panel, extent, panels, within};
pub(crate) use rings::signed_area;
use rings::{FloatRing, in_floats};
pub(super) use rings::{edges, joined};
pub(crate) use survey::GroundVerdict;

/// The plane layout's lengths are rounded to this many decimals of a metre.
pub(super) const PLANE_DECIMALS: i32 = 4;
/// The region's edges are drawn as finely as a disc of this angle needs, even beside larger ones.
const COARSEST_ANGLE: f64 = 0.1;

/// The region and the shapes of the plane layout, in metres.
pub(super) struct Laid {
    pub rings: Vec<FloatRing>,
    pub shapes: ShapeTable,
}

#[derive(Debug)]
pub(crate) struct Ground {
    /// In degrees and metres.
    pub sites: ShapeTable,
    region: Vec<FloatRing>,
    corners: Corners,
    panels: Vec<Panel>,
    plane: Plane,
    /// The map's error for the smallest shape, as an angle.
    least_error: f64,
}

#[derive(Debug)]
enum Plane {
    Equidistant(Equidistant),
    Atlas(Atlas),
}

impl Ground {
    /// From a region and sites in degrees, with ranges in metres. `is_exact` says that neither was
    /// rounded on its way here.
    pub(super) fn lay(rings: &[Ring], sites: ShapeTable, is_exact: bool) -> Result<(Self, Laid)> {
        let region = in_floats(rings);
        let corners = match is_exact {
            true => Corners::find(rings, &region, &sites),
            false => Corners::default(),
        };
        let largest = sites
            .rows
            .iter()
            .map(|row| sites::size_of(row, &sites))
            .fold(0.0, f64::max);
        let least = sites
            .rows
            .iter()
            .map(|row| sites::size_of(row, &sites))
            .fold(largest, f64::min);
        let least_error = conformal::circle_error((least / EQUATORIAL_RADIUS).min(COARSEST_ANGLE));
        let mut panels = panels(extent(&region), 1.01 * largest / EQUATORIAL_RADIUS);
        if panels.len() > 1 {
            let is_used =
                |cell: &Rect| within(&region, cell).map_or(true, |rings| !rings.is_empty());
            panels.retain(|panel| panel.cells.iter().any(is_used));
        }
        let (plane, laid) = match Equidistant::lay(extent(&region), &region, &sites) {
            Some((map, laid)) => (Plane::Equidistant(map), laid),
            None => {
                let (atlas, laid) = Atlas::lay(&panels, &region, &sites)?;
                (Plane::Atlas(atlas), laid)
            }
        };
        Ok((
            Self {
                sites,
                region,
                corners,
                panels,
                plane,
                least_error,
            },
            laid,
        ))
    }

    /// The longitude and latitude of a point of the plane layout.
    pub fn lon_lat(&self, point: Vec2<f64>) -> Vec2<f64> {
        match &self.plane {
            Plane::Equidistant(map) => map.inverse(point),
            Plane::Atlas(atlas) => atlas.inverse(&self.panels, point),
        }
    }

    /// The site that a shape of the plane layout stands for.
    pub fn site_of(&self, shape: usize) -> usize {
        match &self.plane {
            Plane::Atlas(Atlas {
                sites: Some(sites), ..
            }) => sites[shape] as usize,
            _ => shape,
        }
    }

    /// The share by which the plane layout may stretch a length. `None` where it changes the
    /// shapes' sizes instead, as it does for a region that reaches past 1,500 km.
    pub fn stretch(&self) -> Option<f64> {
        match &self.plane {
            Plane::Equidistant(map) => Some(map.stretch()),
            Plane::Atlas(_) => None,
        }
    }

    /// Why the plane layout does not stand for the table, if it does not.
    pub fn missing_from_plane(&self) -> Option<String> {
        matches!(&self.plane, Plane::Atlas(atlas) if atlas.lacks_shapes)
            .then(|| "the plane layout leaves out a shape whose range is too long for it".into())
    }

    pub fn has_one_panel(&self) -> bool {
        self.panels.len() == 1
    }

    /// The plane layout's projection, in words.
    pub fn description(&self) -> String {
        let map = match (&self.plane, self.panels.len()) {
            (Plane::Equidistant(map), _) => map.description(),
            (_, 1) => "stereographic, with each shape at its size there".into(),
            (_, count) => {
                format!("{count} stereographic panels, with each shape at its size there")
            }
        };
        format!("longitude and latitude; drawn in metres, {map}")
    }
}
