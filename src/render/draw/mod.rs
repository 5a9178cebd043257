//! Pictures of a cover, as SVG.

mod canvas;
mod depth;
mod inset;
mod labels;
mod palette;
mod picture;
mod scales;
mod sight;
mod thumbnail;
mod view;

use rug::float::Round;

use crate::prove::decimal::text::{bits_for_digits, decimal_text};
use crate::prove::filter::Scene;
use crate::prove::gaps::{self, Listing};
use crate::prove::overlay::{Fit, Window};
use crate::prove::sight::Stage;
use crate::prove::{self, Options};
use crate::render::figures::{Units, percent};
use crate::render::svg::{INK, Svg};
use crate::report::Findings;
use crate::trusted::error::excerpt;
use crate::trusted::geometry::Cover;
use crate::{Error, Result};
use canvas::Canvas;
use palette::GAP;
use picture::DrawnGap;
pub(crate) use picture::{Map, Picture};
pub(crate) use thumbnail::thumbnail;

/// The most gaps that get a ring.
const MAX_RINGS: usize = 60;
/// The most shapes whose polygons or cells are drawn.
const MAX_MARKS: usize = 2_000;
const INSET_WIDTH: f64 = 200.0;
const MARGIN: f64 = 12.0;
/// The room for coordinates beside and below a map.
const TICKS: f64 = 14.0;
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
    /// Label each centre with its site's name, or its number.
    pub centers: bool,
    /// Label the points that a cover file names. [`svg`] has no file; [`Findings::svg`] has.
    pub points: bool,
}

/// Decides a cover and draws it: the tile among its neighbours, with any gaps.
pub fn svg(cover: &Cover, style: &Style, options: &Options) -> Result<String> {
    let options = &options.for_cover(cover);
    options.validate(0)?;
    if let Some(stage) = Stage::of(cover, None) {
        return sight::svg(stage, style, options);
    }
    let scene = Scene::new(cover)?;
    let (decision, open) = prove::decide_with_boxes(&scene, options)?;
    let survey = |witness| {
        gaps::survey(&scene, &open, Some(witness), Listing::All, 1, options)
            .1
            .ok()
    };
    let found = decision
        .witness
        .as_ref()
        .and_then(survey)
        .map_or(Vec::new(), |found| found.listed);
    let gaps = found.into_iter().map(DrawnGap::from).collect();
    Picture {
        scene: &scene,
        stage: None,
        decision: &decision,
        options,
        gaps,
        input: None,
    }
    .print(style, None)
}

impl Findings<'_> {
    /// The picture that `draw` writes, with the gaps that were listed.
    pub fn svg(&self, style: &Style) -> Result<String> {
        let share = self
            .verification
            .covered_share
            .as_ref()
            .filter(|_| self.reading.is_some() || self.sight.is_some());
        let share = share.map(|share| format!("{} covered", percent(share)));
        // The picture's own density would be the plane layout's.
        let unknown =
            (self.on_ground.is_some() || self.sight.is_some()).then(|| "share unknown".into());
        self.picture().print(style, share.or(unknown))
    }
}

impl Picture<'_> {
    fn is_visible(&self, gap: &DrawnGap, canvas: &Canvas) -> bool {
        let area: f64 = gap
            .rings
            .iter()
            .map(|ring| crate::layout::signed_area(ring))
            .sum();
        0.5 * area * canvas.zoom().powi(2) > VISIBLE_AREA
    }

    fn add_requests(&self, canvas: &mut Canvas, style: &Style, options: &Options) -> Result<()> {
        let scene = self.scene;
        if self.stage.is_some() && (style.cells || style.polygons.is_some()) {
            return Err(Error::limit(
                "polygons and cells are drawn only for plain shapes with no walls",
            ));
        }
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

    /// The whole figure: title, map, inset and legend. A layout's caption has its `share`.
    fn print(&self, style: &Style, share: Option<String>) -> Result<String> {
        let options = self.options;
        let Map { mut canvas, legend } = self.map(2);
        self.add_requests(&mut canvas, style, options)?;
        let hidden: Vec<_> = self
            .gaps
            .iter()
            .filter(|gap| !self.is_visible(gap, &canvas))
            .collect();
        for gap in hidden.iter().filter(|_| hidden.len() <= MAX_RINGS) {
            canvas.ring(gap.place, 5.0, GAP);
        }
        let witness = self.decision.witness.as_ref();
        let place = witness.map(|witness| self.scene.frame.local(&witness.point()).to_f64());
        place.into_iter().for_each(|place| canvas.cross(place));
        self.add_labels(&mut canvas, style)?;
        let seen = self.gaps.iter().any(|gap| self.is_visible(gap, &canvas));
        let inset = witness
            .filter(|_| !seen && self.stage.is_none())
            .map(|witness| inset::around(self.scene, witness, options.k, INSET_WIDTH));
        let ([map_width, map_height], top) = (canvas.size(), 48.0);
        let ticks = self.layout().map_or(0.0, |_| TICKS);
        let width = map_width.max(440.0)
            + ticks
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
            "{}{times}, {}",
            self.decision.verdict,
            share.unwrap_or_else(|| format!(
                "density {}",
                decimal_text(&density, 6, Round::Nearest)
            ))
        );
        let (mut page, title) = (Svg::default(), excerpt(&style.title));
        page.text([MARGIN, 22.0], r#"font-size="15""#, &title);
        page.text([MARGIN, 39.0], r#"font-size="12""#, &caption);
        if let Some(input) = self.layout() {
            let pixel = self.scene.frame.unit.to_f64() / canvas.zoom();
            scales::bar(
                &mut canvas,
                pixel,
                &Units::of(Some(input)),
                self.scale_remark(),
            );
            if input
                .layout()
                .and_then(|layout| layout.ground())
                .is_none_or(|ground| ground.has_one_panel())
            {
                let suffix = if self.in_degrees() { "°" } else { "" };
                scales::ticks(
                    &mut page,
                    &canvas,
                    [MARGIN + ticks, top],
                    |point| self.outward(point),
                    suffix,
                );
            }
        }
        canvas.place(&mut page, [MARGIN + ticks, top], "map");
        let mut bottom = top + map_height + ticks;
        if let Some(((inset, across), place)) = inset.zip(place) {
            let (left, from) = (width - MARGIN - INSET_WIDTH, canvas.pixel(place));
            page.element(format_args!(
                r#"path d="M{:.1} {:.1}L{left} {}" stroke="{INK}" stroke-width=".6" stroke-dasharray="4 3""#,
                from.x + MARGIN + ticks,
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
