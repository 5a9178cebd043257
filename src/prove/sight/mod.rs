//! Covers with walls, blind zones, polygons, cameras or unlimited range.
//!
//! 1. The [`Floor`] is an exact triangulation that has every wall and polygon among its edges.
//! 2. A [`Lookout`] finds the wedge of each triangle that each site sees.
//! 3. Each triangle is cut along those wedges and the footprints' sides, exactly. What only arcs
//!    cross is traced in intervals, and cut on exactly where arcs touch. That is the [`Survey`].
//!
//! Shapes are closed, so only areas count: a line or a point is never a gap, and never covers.

mod ask;
mod cells;
mod cuts;
mod floor;
mod footprint;
mod join;
mod mesh;
mod nearest;
mod patch;
mod plate;
mod survey;
mod views;

pub(crate) use ask::Needed;
pub(crate) use floor::{Floor, Stage};
pub(crate) use plate::Plate;
pub(crate) use survey::{Lookout, Survey};

use super::{Decision, Options};
use crate::{Error, Result};

impl Floor<'_> {
    /// Refuses a region that walls fill.
    pub fn require_open_ground(&self) -> Result<()> {
        match self.open.is_empty() {
            true => Err(Error::degenerate("the walls fill the whole region")
                .with_hint("a polygon is a solid wall; `--walls region` makes the region's own outline one")),
            false => Ok(()),
        }
    }
}

/// The verdict alone.
pub(crate) fn decide(stage: Stage, options: &Options) -> Result<Decision> {
    let floor = match Floor::new(stage, &[], options) {
        Ok(floor) => floor,
        Err(cause) => return Ok(Decision::undecided(&cause)),
    };
    floor.require_open_ground()?;
    let survey = Lookout::new(&floor, options).and_then(|lookout| lookout.survey(options));
    Ok(survey.map_or_else(
        |cause| Decision::undecided(&cause),
        |survey| survey.decision(),
    ))
}

/// The certificate of that verdict. `file` must give the stage's cover, on the plane.
pub(crate) fn certificate(
    stage: Stage,
    file: &crate::CoverFile,
    options: &Options,
) -> Result<mesh::Settled<String>> {
    let made = Floor::new(stage, &[], options).and_then(|floor| {
        let lookout = Lookout::new(&floor, options)?;
        Ok(lookout.certificate(&lookout.survey(options)?, file, options))
    });
    made.unwrap_or_else(|cause| Ok(Err(cause)))
}
