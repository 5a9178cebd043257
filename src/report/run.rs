//! What reports and pictures need of a run of `verify`, besides its figures.

use super::subject::Subject;
use super::{GapSummary, Input, Request};
use crate::layout::Layout;
use crate::prove::Options;
use crate::prove::filter::Scene;
use crate::prove::gaps::{Gap, Gaps};
use crate::trusted::geometry::Vec2;

/// With this many metres of room round it, a witness stays in its gap when it is rounded for print.
const ROOM_TO_ROUND: f64 = 1.0;
/// Among walls, where cells are small, the room is known well enough to do with less.
const ROOM_AMONG_WALLS: f64 = 0.25;
/// On a plane, this share of its coordinates is room enough.
const SHARE_TO_ROUND: f64 = 1e-8;

pub(crate) struct Run<'a> {
    pub input: &'a Input,
    pub request: Request,
    pub options: Options,
    pub gaps: Gaps,
    /// The sites that are proved not to reach the region, in order.
    pub distant: Vec<usize>,
    pub(super) subject: Subject<'a>,
    /// Those of the drawn scene's frame.
    origin: Vec2<f64>,
    unit: f64,
}

impl<'a> Run<'a> {
    pub(super) fn new(
        input: &'a Input,
        subject: Subject<'a>,
        distant: Vec<usize>,
        request: &Request,
        options: &Options,
    ) -> Self {
        let frame = &subject.drawn().frame;
        Self {
            input,
            request: request.clone(),
            options: options.clone(),
            gaps: Gaps::default(),
            distant,
            origin: frame.origin.to_f64(),
            unit: frame.unit.to_f64(),
            subject,
        }
    }

    /// The scene that pictures show: for a table on the ground, its plane layout.
    pub fn drawn(&self) -> &Scene<'a> {
        self.subject.drawn()
    }

    /// A point of a gap's outline in the input's coordinates.
    pub fn in_input(&self, gap: &Gap, point: Vec2<f64>) -> Vec2<f64> {
        match self.subject.lon_lat(gap, point).zip(self.input.layout()) {
            Some((degrees, layout)) => layout.in_own_system(degrees),
            None => self.input.outward(&self.origin + &point.times(&self.unit)),
        }
    }

    /// The same in the drawn scene's frame.
    pub fn in_frame(&self, gap: &Gap, point: Vec2<f64>) -> Vec2<f64> {
        match &self.subject {
            Subject::Plane(_) => point,
            Subject::Ground(charts, _) => {
                (&charts.in_plane(gap.chart, point) - &self.origin).over(&self.unit)
            }
        }
    }

    pub fn summary(&self, gap: &Gap) -> GapSummary {
        let Vec2 { x, y } = self.input.outward(gap.witness.to_f64());
        let sites = gap.shapes.iter().map(|&site| self.input.site_name(site));
        GapSummary {
            area: gap.area.clone(),
            witness: [x, y],
            exact_witness: gap.witness.clone(),
            sites: sites.collect(),
            needs_every_digit: match &self.subject {
                Subject::Plane(_) if self.input.layout().is_some_and(Layout::is_on_ground) => {
                    gap.room * self.unit < ROOM_AMONG_WALLS
                }
                Subject::Plane(_) => gap.room * self.unit < SHARE_TO_ROUND * x.abs().max(y.abs()),
                Subject::Ground(charts, _) => {
                    charts.least_metres(gap.chart, gap.room) < ROOM_TO_ROUND
                }
            },
        }
    }
}
