//! The map of a cover: the region, the shapes, the sites and the gaps.

use super::canvas::Canvas;
use super::depth;
use super::palette::{GAP, Palette};
use super::view::{self, MAX_SHAPES};
use crate::Input;
use crate::prove::erased::parallel;
use crate::prove::filter::{Rect, Scene};
use crate::prove::gaps::Gap;
use crate::prove::sight::Stage;
use crate::prove::{Decision, Options};
use crate::render::svg::INK;
use crate::report::Findings;
use crate::trusted::geometry::Vec2;

/// The map's longer side, in pixels.
const WIDTH: f64 = 600.0;
/// The most sites that get a marker, and the most whose outlines are drawn over the shading.
const MAX_MARKERS: usize = 20_000;
const MAX_OUTLINES: usize = 400;

/// A gap in the scene's frame.
pub(crate) struct DrawnGap {
    pub rings: Vec<Vec<Vec2<f64>>>,
    pub place: Vec2<f64>,
}

pub(crate) struct Picture<'a> {
    pub scene: &'a Scene<'a>,
    /// Given, it has the shapes, and the scene has none.
    pub stage: Option<Stage<'a>>,
    pub decision: &'a Decision,
    pub options: &'a Options,
    pub gaps: Vec<DrawnGap>,
    /// Where the cover came from, if that is known.
    pub input: Option<&'a Input>,
}

/// The main view, in its own pixels, with the legend for it.
pub(crate) struct Map {
    pub canvas: Canvas,
    pub legend: Vec<(String, &'static str)>,
}

impl From<Gap> for DrawnGap {
    fn from(Gap { rings, place, .. }: Gap) -> Self {
        Self { rings, place }
    }
}

impl DrawnGap {
    /// Holds the outline and the witness.
    pub fn outer_box(&self) -> Rect {
        Rect::around(self.rings.iter().flatten().copied().chain([self.place]))
    }
}

impl Findings<'_> {
    pub(crate) fn picture(&self) -> Picture<'_> {
        let run = &self.run;
        let gaps = parallel::map(&run.gaps.listed, |gap| DrawnGap {
            rings: gap
                .rings
                .iter()
                .map(|ring| ring.iter().map(|&point| run.in_frame(gap, point)).collect())
                .collect(),
            place: run.in_frame(gap, gap.place),
        });
        Picture {
            scene: run.drawn(),
            stage: run.input.stage(),
            decision: &self.verification.decision,
            options: &run.options,
            gaps,
            input: Some(run.input),
        }
    }
}

impl<'a> Picture<'a> {
    /// The input, if it is a table over a finite region: its map has sites, shading and scales.
    pub fn layout(&self) -> Option<&'a Input> {
        self.input
            .filter(|input| input.layout().is_some() && self.scene.lattice.is_none())
    }

    /// The input's coordinates of a point of the frame.
    pub fn outward(&self, point: Vec2<f64>) -> Vec2<f64> {
        let point = self.scene.frame.exact(point).to_f64();
        self.input.map_or(point, |input| input.outward(point))
    }

    /// Coordinates have `decimals` places.
    pub fn map(&self, decimals: usize) -> Map {
        let scene = self.scene;
        let (view, mut copies) =
            view::shown(scene, self.layout().map_or(MAX_SHAPES, |_| MAX_OUTLINES));
        let view = self.with_sites(view);
        let mut canvas = Canvas::new(view, WIDTH, decimals);
        let mut palette = Palette::new(&copies, scene.frame.unit.to_f64());
        if copies.len() > MAX_SHAPES {
            palette.legend = vec![(format!("{} shapes, too many to draw", copies.len()), "#fff")];
            copies.clear();
        }
        let outline = view::outline(&canvas, scene);
        if let Some(stage) = self.stage {
            palette.legend = self.draw_views(stage, &mut canvas);
        } else if self.layout().is_some() {
            let shades = depth::shade(&mut canvas, scene, &outline, self.options);
            if copies.len() <= MAX_OUTLINES {
                palette.draw_outlines(&copies, &mut canvas);
            }
            palette.legend = shades;
        } else {
            palette.draw(&copies, &mut canvas);
            let veil =
                canvas.path(&[view.padded(8.0 * view.longer_side()).corners().into()]) + &outline;
            canvas.svg.element(format_args!(
                r##"path d="{veil}" fill="#fff" fill-opacity=".45" fill-rule="evenodd""##
            ));
            view::draw_band(&mut canvas, scene, &view);
        }
        let weight = if scene.border.edges.len() > 200 {
            0.8
        } else {
            1.6
        };
        canvas.svg.open(format_args!(
            r#"fill="{GAP}" fill-rule="evenodd" stroke="{GAP}" stroke-width=".4""#
        ));
        for gap in self.gaps.iter().filter(|gap| !gap.rings.is_empty()) {
            let path = canvas.path(&gap.rings);
            canvas.svg.element(format_args!(r#"path d="{path}""#));
        }
        canvas.svg.close();
        palette.legend.extend(self.draw_walls(&mut canvas, &view));
        canvas.svg.element(format_args!(
            r#"path d="{outline}" fill="none" stroke="{INK}" stroke-width="{weight}""#
        ));
        self.mark_sites(&mut canvas, &view);
        palette.legend.extend(
            self.decision
                .witness
                .iter()
                .map(|_| ("gap".to_owned(), GAP)),
        );
        Map {
            canvas,
            legend: palette.legend,
        }
    }

    /// A dot for each site, which shows its name on hover. A stroke of no length keeps its size
    /// when a page zooms.
    fn mark_sites(&self, canvas: &mut Canvas, view: &Rect) {
        let near = view.padded(view.longer_side());
        let centers = self
            .scene
            .floats
            .iter()
            .map(|shape| shape.center)
            .chain(self.sensor_sites());
        // On a stage every site has one, since a page finds its view by its place.
        let is_shown = |center| self.stage.is_some() || near.meets(&Rect::at(center));
        let sites = centers.enumerate().filter(|site| is_shown(site.1));
        if (self.layout().is_none() && self.stage.is_none()) || sites.clone().count() > MAX_MARKERS
        {
            return;
        }
        let size = (60.0 / (sites.clone().count() as f64).sqrt()).clamp(1.4, 5.0);
        canvas.svg.open(format_args!(
            r#"class="sites" stroke="{INK}" stroke-width="{size:.1}" stroke-linecap="round""#
        ));
        for (shape, center) in sites {
            let attributes = format!(r#"d="M{}h0""#, canvas.at(center));
            canvas
                .svg
                .titled("path", attributes, &self.site_name(shape));
        }
        canvas.svg.close();
    }
}

impl Picture<'_> {
    /// Of the site that a shape stands for.
    pub(super) fn site_name(&self, shape: usize) -> String {
        (self.input).map_or_else(
            || shape.to_string(),
            |input| input.site_name(input.site_of(shape)),
        )
    }

    pub fn in_degrees(&self) -> bool {
        self.input
            .and_then(Input::layout)
            .is_some_and(|layout| layout.outward_is_degrees())
    }

    /// A large region's map has its scale only in the middle.
    pub fn scale_remark(&self) -> &'static str {
        let ground = self
            .input
            .and_then(Input::layout)
            .and_then(|layout| layout.ground());
        if ground.is_some_and(|ground| ground.stretch().is_none()) {
            " at the centre"
        } else {
            ""
        }
    }
}
