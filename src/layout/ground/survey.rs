//! The verdict, the areas and the gaps, on the ground.

use super::charts::{Cell, Charts, View};
use super::rings::in_floats;
use super::sites::METRES;
use crate::Result;
use crate::prove::area::{Coverage, Outline, Piece, SHARE_DIGITS, assess};
use crate::prove::filter::raster::{Relation, relation};
use crate::prove::filter::{FloatShape, Rect};
use crate::prove::gaps::{Gap, Gaps, Listing};
use crate::prove::{Options, Undecided, Witness};
use crate::trusted::geometry::{Ring, Vec2};
use crate::trusted::number::{Bounds, Interval};

/// If the trace leaves more than this share of a cell in doubt, boxes may do better.
const ROUGH: f64 = 1e-2;
/// If it leaves more than this, its margins may hide whole gaps.
const BLURRED: f64 = 1e-4;
/// With no more shapes than this, a second trace to complete the list costs little.
const FEW_SHAPES: usize = 100;
/// A witness needs this many metres of room, for the roundings between degrees and the plane layout.
const LEAST_ROOM: f64 = 1e-7;
/// The sides to a whole turn of the outline that a union's members are held against.
const SIDES: f64 = 128.0;

/// What is proved on the ground. Only [`Charts`] makes one, so no figure of the plane layout is in it.
pub(crate) struct GroundSurvey {
    pub verdict: GroundVerdict,
    pub coverage: Option<Coverage>,
    pub gaps: Gaps,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum GroundVerdict {
    Covered,
    Gap,
    /// The margin is less than the error of the map.
    TooClose,
    /// A shape has no place on the map, and geodesics alone did not settle it.
    NotPlaced,
}

type Surveyed<T> = std::result::Result<T, Undecided>;

struct CellSurvey {
    verdict: GroundVerdict,
    /// In squares of the panel's unit.
    uncovered: Bounds,
    gaps: Gaps,
}

impl GroundVerdict {
    /// The verdict on two parts of a region together.
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Gap, _) | (_, Self::Gap) => Self::Gap,
            (Self::Covered, _) => other,
            _ => self,
        }
    }
}

impl Charts<'_> {
    pub fn survey(&self, listing: Listing, options: &Options) -> Surveyed<GroundSurvey> {
        self.survey_cells(&self.cells, listing, options)
    }

    /// The same for a part of the region, in degrees, without its gaps.
    pub fn survey_part(&self, rings: &[Ring], options: &Options) -> Result<Surveyed<GroundSurvey>> {
        let cells = self.ground.cells(&in_floats(rings))?;
        Ok(self.survey_cells(&cells, Listing::NONE, options))
    }

    fn survey_cells(
        &self,
        cells: &[Cell],
        listing: Listing,
        options: &Options,
    ) -> Surveyed<GroundSurvey> {
        let mut verdict = match cells {
            // The region is too small for the map, which proves nothing.
            [] => GroundVerdict::TooClose,
            _ => GroundVerdict::Covered,
        };
        let (mut uncovered, mut gaps) = (Bounds::exact(0.0), Gaps::none());
        for (number, cell) in cells.iter().enumerate() {
            let found = self.survey_cell(number, cell, listing, options)?;
            if found.verdict != GroundVerdict::Covered {
                verdict = verdict.and(found.verdict);
                uncovered = uncovered + found.uncovered * self.view(cell).panel.map.unit_area();
                gaps.join(found.gaps, listing);
            }
        }
        let whole = self.area_of(cells);
        Ok(GroundSurvey {
            verdict,
            coverage: Coverage::new(&Interval::from(uncovered), &whole.into(), SHARE_DIGITS),
            gaps,
        })
    }

    /// By the traced outline, and by boxes where that is not enough. If gaps are to be listed, the
    /// cell is the region's of this `number`.
    fn survey_cell(
        &self,
        number: usize,
        cell: &Cell,
        listing: Listing,
        options: &Options,
    ) -> Surveyed<CellSurvey> {
        let view = self.view(cell);
        let (map, near) = (&view.panel.map, view.scene().near_tile());
        let weigh = |outline: &mut Outline| outline.weigh(|path| map.swept(path), 1.0);
        let traced = assess(near.over(view.border), cell.area.middle(), weigh, options)?;
        let mut found = CellSurvey {
            verdict: GroundVerdict::Covered,
            uncovered: traced.uncovered,
            gaps: Gaps::default(),
        };
        if traced.covered {
            return Ok(found);
        }
        let in_doubt = (traced.uncovered.hi - traced.uncovered.lo) / cell.area.middle();
        let mut has_gap = traced.uncovered.lo > 0.0;
        if listing != Listing::NONE {
            let outline = &traced.outline;
            let is_wanted = listing == Listing::All || near.ids.len() <= FEW_SHAPES;
            let narrowed = match traced.narrowed {
                _ if in_doubt > BLURRED => None,
                None if is_wanted => {
                    let ids = outline.margins.meeting(&[view.border.outer_box]);
                    Some(Outline::trace(outline.margins.inwards(), &ids, options)?)
                }
                narrowed => narrowed,
            };
            let locate = |piece: &Piece| {
                let (place, room) = (outline.open_place(piece))
                    .or_else(|| outline.place_where(piece, |rect| view.is_gap(rect)))?;
                Some(Gap {
                    shapes: view.sites_round(outline, piece, &near.ids),
                    ..self.gap_at(number, place, room)?
                })
            };
            let unit_area = map.unit_area().into();
            found.gaps = Gaps::of(
                outline,
                narrowed.as_ref(),
                listing,
                &unit_area,
                locate,
                options,
            )?;
            has_gap = !found.gaps.listed.is_empty();
        }
        if !has_gap || in_doubt > ROUGH {
            let boxes = view.survey_by_boxes(options);
            if boxes.is_covered {
                return Ok(found);
            }
            found.uncovered = Bounds {
                lo: found.uncovered.lo.max(boxes.uncovered.lo),
                hi: found.uncovered.hi.min(boxes.uncovered.hi),
            };
            if let Some(opening) = boxes.opening.filter(|_| !has_gap) {
                has_gap = true;
                if listing != Listing::NONE {
                    let [width, height] = opening.size();
                    let gap = self.gap_at(number, opening.center(), 0.5 * width.min(height));
                    gap.into_iter().for_each(|gap| found.gaps.add_untraced(gap));
                }
            }
        }
        found.verdict = if has_gap {
            GroundVerdict::Gap
        } else {
            options.check_time()?;
            match view.shapes().contains(&FloatShape::ANYWHERE) {
                true => GroundVerdict::NotPlaced,
                false => GroundVerdict::TooClose,
            }
        };
        Ok(found)
    }

    /// The gap at a place in a cell, round which all within `room` is proved uncovered. Its witness
    /// is a point of the plane layout that stands for a point of that room.
    fn gap_at(&self, cell: usize, place: Vec2<f64>, room: f64) -> Option<Gap> {
        // Neither plane makes a length on the ground shorter, beyond the 0.4% of the ellipsoid.
        let metres = Some(self.least_metres(cell, room)).filter(|&room| room > LEAST_ROOM)?;
        let witness = Witness::within(&METRES, self.in_plane(cell, place), metres)?;
        Some(Gap {
            chart: cell,
            ..Gap::at(witness, place, room)
        })
    }
}

impl View<'_> {
    /// The sites that border a piece. `ids` has the id of each shape that was traced.
    fn sites_round(&self, outline: &Outline, piece: &Piece, ids: &[u32]) -> Vec<usize> {
        let (mut sites, mut corners) = (Vec::new(), None);
        for traced in outline.shapes_round(piece) {
            let id = ids[traced as usize];
            let Some(members) = self.charts.members(id) else {
                sites.push(id as usize);
                continue;
            };
            let corners = corners.get_or_insert_with(|| outline.rings(piece, SIDES).concat());
            // At least the margin by which the union was widened.
            let margin = 4.0 * (self.shapes()[id as usize].error + outline.margins.least());
            let is_beside = |member: &&u32| {
                let shape = &self.shapes()[**member as usize];
                let mut near = corners
                    .iter()
                    .map(|&corner| Rect::at(corner).padded(margin));
                near.any(|rect| relation(shape, &rect) != Relation::Misses)
            };
            sites.extend(members.iter().filter(is_beside).map(|&id| id as usize));
        }
        sites
    }
}
