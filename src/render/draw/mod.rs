//! Pictures of a cover, as SVG.

mod canvas;
mod inset;
mod palette;
mod thumbnail;
mod view;

use rug::float::Round;

use crate::prove::filter::{FloatShape, Rect, Scene};
use crate::prove::gaps::{self, Gap};
use crate::prove::overlay::{Fit, Window};
use crate::prove::{self, Decision, Options};
use crate::render::svg::{INK, Svg};
use crate::trusted::error::excerpt;
use crate::trusted::geometry::{Cover, Region, Shape};
use crate::trusted::number::{bits_for_digits, decimal_text};
use crate::{Error, Result};
use canvas::Canvas;
use palette::{GAP, Palette};
pub(crate) use thumbnail::thumbnail;

/// With more shapes than this in view, only the region and its gaps are drawn.
const MAX_SHAPES: usize = 200_000;
/// The most gaps that get a ring, and the most shapes whose polygons or cells are drawn.
const MAX_MARKS: usize = 2_000;
const WIDTH: f64 = 600.0;
const INSET_WIDTH: f64 = 200.0;
const MARGIN: f64 = 12.0;
/// A gap with fewer square pixels than this is too small to see.
const VISIBLE_AREA: f64 = 30.0;

/// What to put in a picture. Start from [`Style::default`] and change fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Style {
    /// The words above the picture.
    pub title: String,
    /// Draw each shape's inscribed and circumscribed polygon, of this many sides a circle.
    pub polygons: Option<usize>,
    /// Draw the cells of the proof.
    pub cells: bool,
}

/// Decides a cover and draws it: the tile among its neighbours, with any gaps.
pub fn svg(cover: &Cover, style: &Style, options: &Options) -> Result<String> {
    let options = &options.for_cover(cover);
    options.validate(0)?;
    let scene = Scene::new(cover)?;
    let decision = prove::decide_scene(&scene, options)?;
    let gaps = decision
        .witness
        .as_ref()
        .and_then(|_| gaps::find(&scene, options))
        .unwrap_or_default();
    Picture {
        scene: &scene,
        decision: &decision,
        gaps: &gaps,
    }
    .print(style, options)
}

pub(crate) struct Picture<'a> {
    pub scene: &'a Scene<'a>,
    pub decision: &'a Decision,
    pub gaps: &'a [Gap],
}

/// The main view, in its own pixels, with the legend for it.
pub(crate) struct Map {
    pub canvas: Canvas,
    pub legend: Vec<(String, &'static str)>,
}

impl Picture<'_> {
    fn view(&self) -> Rect {
        let tile = self.scene.partition.outer_box();
        let [width, height] = tile.size();
        let grown = |across: f64, up: f64| Rect {
            min: [tile.min[0] - across, tile.min[1] - up],
            max: [tile.max[0] + across, tile.max[1] + up],
        };
        match self.scene.cover.region {
            Region::Plane { .. } => tile.padded(0.3 * tile.longer_side()),
            Region::Strip { .. } => grown(
                (0.6 * width).max(1.6 * height - width / 2.0),
                (0.45 * height).max(0.1 * width),
            ),
            _ => tile.padded(0.12 * tile.longer_side()),
        }
    }

    /// The region, the shapes and the gaps. Coordinates have `decimals` places.
    pub fn map(&self, decimals: usize) -> Map {
        let (scene, view) = (self.scene, self.view());
        let (mut canvas, mut copies) = (
            Canvas::new(view, WIDTH, decimals),
            view::copies(scene, &view),
        );
        let mut palette = Palette::new(&copies, scene.frame.unit.to_f64());
        if copies.len() > MAX_SHAPES {
            palette.legend = vec![(format!("{} shapes, too many to draw", copies.len()), "#fff")];
            copies.clear();
        }
        palette.draw(&copies, &mut canvas);
        let outline = self.outline(&canvas);
        let veil = canvas.path(&[view.padded(view.longer_side()).corners().into()]) + &outline;
        canvas.svg.element(format!(
            r##"path d="{veil}" fill="#fff" fill-opacity=".45" fill-rule="evenodd""##
        ));
        view::draw_band(&mut canvas, scene, &view);
        canvas.svg.element(format!(
            r#"path d="{outline}" fill="none" stroke="{INK}" stroke-width="1.6""#
        ));
        canvas.svg.open(format!(
            r#"fill="{GAP}" fill-rule="evenodd" stroke="{GAP}" stroke-width=".4""#
        ));
        for gap in self.gaps.iter().filter(|gap| !gap.rings.is_empty()) {
            canvas
                .svg
                .element(format!(r#"path d="{}""#, canvas.path(&gap.rings)));
        }
        canvas.svg.close();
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

    fn outline(&self, canvas: &Canvas) -> String {
        let scene = self.scene;
        let ring = |points: &[crate::trusted::geometry::Point]| {
            points
                .iter()
                .map(|point| scene.frame.local(point).to_f64())
                .collect()
        };
        match &scene.cover.region {
            Region::Polygon(polygons) => canvas.path(
                &polygons
                    .rings()
                    .map(|(points, _)| ring(points))
                    .collect::<Vec<_>>(),
            ),
            Region::Disc { center, radius } => canvas.outline(&FloatShape::of_shape(
                &Shape::Disc {
                    center: center.clone(),
                    radius: radius.clone(),
                },
                &scene.frame,
            )),
            _ => canvas.path(&[ring(&scene.partition.parts[0].corners)]),
        }
    }

    fn is_visible(&self, gap: &Gap, canvas: &Canvas) -> bool {
        gap.share.low * crate::prove::overlay::tile_area(self.scene) * canvas.zoom().powi(2)
            > VISIBLE_AREA
    }

    fn add_requests(&self, canvas: &mut Canvas, style: &Style, options: &Options) -> Result<()> {
        let scene = self.scene;
        if (style.cells || style.polygons.is_some()) && scene.floats.len() > MAX_MARKS {
            return Err(Error::limit(format!(
                "polygons and cells are drawn for at most {MAX_MARKS} shapes"
            )));
        }
        for (sides, fit) in style
            .polygons
            .iter()
            .flat_map(|&sides| [(sides, Fit::Inscribed), (sides, Fit::Circumscribed)])
        {
            let dashes = if fit == Fit::Inscribed { "none" } else { "3 2" };
            canvas.svg.open(format!(
                r#"fill="none" stroke="{INK}" stroke-width=".5" stroke-dasharray="{dashes}""#
            ));
            for rough in &scene.floats {
                let window = Window::over(
                    rough
                        .outer_box()
                        .padded(2.0 * rough.outer_box().longer_side()),
                    sides.max(3),
                );
                let pieces = window
                    .pieces(rough, fit)
                    .into_iter()
                    .map(|piece| piece.iter().map(|corner| window.in_frame(corner)).collect());
                canvas.svg.element(format!(
                    r#"path d="{}""#,
                    canvas.path(&pieces.collect::<Vec<_>>())
                ));
            }
            canvas.svg.close();
        }
        if style.cells {
            let cells = prove::cells(scene.cover, options)?
                .map_err(|cause| Error::limit(format!("there are no cells to draw: {cause}")))?;
            let rings: Vec<_> = cells
                .iter()
                .map(|cell| {
                    cell.iter()
                        .map(|corner| scene.frame.local(corner).to_f64())
                        .collect()
                })
                .collect();
            canvas.svg.element(format!(
                r#"path d="{}" fill="none" stroke="{INK}" stroke-width=".6""#,
                canvas.path(&rings)
            ));
        }
        Ok(())
    }

    /// The whole figure: title, map, inset and legend.
    pub fn print(&self, style: &Style, options: &Options) -> Result<String> {
        let Map { mut canvas, legend } = self.map(2);
        self.add_requests(&mut canvas, style, options)?;
        let hidden: Vec<_> = self
            .gaps
            .iter()
            .filter(|gap| !self.is_visible(gap, &canvas))
            .collect();
        for gap in hidden.iter().filter(|_| hidden.len() <= MAX_MARKS) {
            canvas.ring(gap.place, 5.0, GAP);
        }
        let witness = self.decision.witness.as_ref();
        let place = witness.map(|witness| self.scene.frame.local(&witness.point()).to_f64());
        place.into_iter().for_each(|place| canvas.cross(place));
        let seen = self.gaps.iter().any(|gap| self.is_visible(gap, &canvas));
        let inset = witness
            .filter(|_| !seen)
            .map(|witness| inset::around(self.scene, witness, options.k, INSET_WIDTH));
        let ([map_width, map_height], top) = (canvas.size(), 48.0);
        let width = map_width.max(440.0)
            + 2.0 * MARGIN
            + inset.as_ref().map_or(0.0, |_| INSET_WIDTH + MARGIN);
        let density = self
            .scene
            .cover
            .density()
            .enclose_within(bits_for_digits(12))
            .middle()
            .to_rational()
            .unwrap_or_default();
        let times = if options.k > 1 {
            format!(" ({} times over)", options.k)
        } else {
            String::new()
        };
        let caption = format!(
            "{}{times}, density {}",
            self.decision.verdict,
            decimal_text(&density, 6, Round::Nearest)
        );
        let (mut page, title) = (Svg::default(), excerpt(&style.title));
        page.text([MARGIN, 22.0], r#"font-size="15""#, &title);
        page.text([MARGIN, 39.0], r#"font-size="12""#, &caption);
        canvas.place(&mut page, [MARGIN, top], "map");
        let mut bottom = top + map_height;
        if let Some(((inset, across), place)) = inset.zip(place) {
            let (left, from) = (width - MARGIN - INSET_WIDTH, canvas.pixel(place));
            page.element(format_args!(
                r#"path d="M{:.1} {:.1}L{left} {}" stroke="{INK}" stroke-width=".6" stroke-dasharray="4 3""#,
                from.x + MARGIN,
                from.y + top,
                top + INSET_WIDTH / 2.0
            ));
            inset.place(&mut page, [left, top], "inset");
            let words = format!("the witness; {across} across");
            page.text(
                [left, top + INSET_WIDTH + 15.0],
                r#"font-size="11""#,
                &words,
            );
            bottom = bottom.max(top + INSET_WIDTH + 16.0);
        }
        let corner = [MARGIN, bottom + 20.0];
        let height = canvas::legend(
            &mut page,
            &legend,
            witness.is_some(),
            corner,
            width - MARGIN,
        );
        Ok(page.document([width, height], &title))
    }
}
