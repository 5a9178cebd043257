//! Walls, and what each shape holds of the region. Their shadows show as its missing parts.

use super::canvas::Canvas;
use super::picture::{DrawnGap, Picture};
use crate::prove::filter::{Rect, Scene};
use crate::prove::gaps::Listing;
use crate::prove::sight::{Floor, Lookout, Stage};
use crate::prove::{Decision, Options};
use crate::render::draw::Style;
use crate::render::figures::percent;
use crate::render::svg::{COLOURS, INK};
use crate::trusted::geometry::{Point, Vec2, Wall};
use crate::{Error, Result};

const WALL: &str = "#8a8f98";
/// With more shapes than this, only the gaps are drawn.
const MAX_VIEWS: usize = 20_000;

/// The picture of a cover that comes with no file.
pub(super) fn svg(stage: Stage, style: &Style, options: &Options) -> Result<String> {
    let unfinished = |cause| Error::limit(format!("there is nothing to draw: {cause}"));
    let floor = Floor::new(stage, &[], options).map_err(unfinished)?;
    floor.require_open_ground()?;
    let survey = Lookout::new(&floor, options).and_then(|lookout| lookout.survey(options));
    let (survey, bare) = (survey.map_err(unfinished)?, stage.cover.bare());
    let gaps = survey.gaps(Listing::All).listed.into_iter();
    let decision: Decision = survey.decision();
    Picture {
        scene: &Scene::new(&bare)?,
        stage: Some(stage),
        decision: &decision,
        options,
        gaps: gaps.map(DrawnGap::from).collect(),
        input: None,
    }
    .print(
        style,
        survey
            .coverage(6)
            .map(|own| format!("{} covered", percent(&own.covered_share))),
    )
}

impl Picture<'_> {
    fn in_frame(&self, point: &Point) -> Vec2<f64> {
        self.scene.frame.local(point).to_f64()
    }

    /// The site of each sensor.
    pub(super) fn sensor_sites(&self) -> Vec<Vec2<f64>> {
        let sensors = self.stage.iter().flat_map(|stage| &stage.sight.sensors);
        sensors.map(|sensor| self.in_frame(sensor.site())).collect()
    }

    /// A view of the region that takes in the sites near it too.
    pub(super) fn with_sites(&self, view: Rect) -> Rect {
        let near = view.padded(0.5 * view.longer_side());
        let sites = self
            .sensor_sites()
            .into_iter()
            .map(Rect::at)
            .filter(|site| site.meets(&near));
        sites.fold(view, |all, site| {
            all.union(site.padded(0.02 * view.longer_side()))
        })
    }

    /// One path for each shape, in order, so that a page can find a site's. It gives the legend.
    pub(super) fn draw_views(
        &self,
        stage: Stage,
        canvas: &mut Canvas,
    ) -> Vec<(String, &'static str)> {
        let (count, colour) = (stage.sight.shape_count(), COLOURS[0]);
        let outlines = (count <= MAX_VIEWS).then(|| {
            let floor = Floor::new(stage, &[], self.options).ok()?;
            Lookout::new(&floor, self.options)
                .ok()?
                .outlines(self.options)
                .ok()
        });
        let Some(outlines) = outlines.flatten() else {
            return vec![(format!("{count} shapes, not drawn"), "#fff")];
        };
        let stroke = (4.0 / (count as f64).sqrt()).clamp(0.2, 0.8);
        canvas.svg.open(format_args!(
            r#"class="views" fill="{colour}" fill-opacity=".2" fill-rule="evenodd" stroke="{colour}" stroke-width="{stroke:.2}""#
        ));
        for rings in &outlines {
            let path = canvas.path(rings);
            canvas.svg.element(format_args!(r#"path d="{path}""#));
        }
        canvas.svg.close();
        vec![("in view; darker where more see it".into(), colour)]
    }

    /// It gives their entry in the legend.
    pub(super) fn draw_walls(
        &self,
        canvas: &mut Canvas,
        view: &Rect,
    ) -> Option<(String, &'static str)> {
        let walls = &self.stage?.sight.walls;
        let weight = if walls.len() > 200 { 0.4 } else { 1.0 };
        canvas.svg.open(format_args!(
            r#"fill="{WALL}" fill-rule="evenodd" stroke="{INK}" stroke-width="{weight}""#
        ));
        let near = view.padded(view.longer_side());
        for wall in walls {
            let path = |path: &Vec<Point>| path.iter().map(|point| self.in_frame(point)).collect();
            let paths: Vec<Vec<_>> = wall.paths().iter().map(path).collect();
            if !Rect::around(paths.iter().flatten().copied()).meets(&near) {
                continue;
            }
            let data = canvas.path(&paths);
            canvas.svg.element(match wall {
                Wall::Solid(_) => format!(r#"path d="{data}""#),
                Wall::Line(_) => format!(
                    r#"path d="{}" fill="none" stroke-width="{}""#,
                    data.trim_end_matches('Z'),
                    2.5 * weight
                ),
            });
        }
        canvas.svg.close();
        (!walls.is_empty()).then(|| ("wall".into(), WALL))
    }
}
