//! What each shape holds by itself: its area, which gives the density, and its outline.

use std::ops::ControlFlow::Continue;

use crate::prove::Options;
use crate::prove::erased::parallel;
use crate::prove::filter::Rect;
use crate::prove::sight::cells::Cell;
use crate::prove::sight::cuts::{Event, Mode, Task};
use crate::prove::sight::floor::Face;
use crate::prove::sight::footprint::Footprint;
use crate::prove::sight::join::groups;
use crate::prove::sight::mesh::{Settled, Vertex};
use crate::prove::sight::patch::Patch;
use crate::prove::sight::views::Wedge;
use crate::prove::sight::{Lookout, Survey};
use crate::trusted::geometry::{Form, Sensor, Vec2};
use crate::trusted::number::{Bounds, Interval, Real};

/// A triangle of the region that a shape may hold some of. A polygon holds all, and has no wedge.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub face: Face,
    wedge: Option<Wedge>,
}

/// The whole area of a disc, an ellipse or a sector, less a blind zone that has a formula.
fn exact_area(sensor: &Sensor) -> Option<Real> {
    let Form::Shape(shape) = &sensor.form else {
        return None;
    };
    Some(match &sensor.inner {
        None => shape.area(),
        Some(inner) => shape.area() * (Real::from(1) - (inner / shape.radius()?).square()),
    })
}

impl Lookout<'_> {
    /// For each shape.
    pub(super) fn parts(&self) -> Vec<Vec<Part>> {
        let mut parts = vec![Vec::new(); self.floor.stage.sight.shape_count()];
        for view in self.views.all() {
            let (face, wedge) = (view.face, Some(view.wedge));
            parts[view.sensor as usize].push(Part { face, wedge });
        }
        for &face in &self.floor.open {
            for shape in self.floor.polygons_round(face) {
                parts[shape].push(Part { face, wedge: None });
            }
        }
        parts
    }

    /// Tasks in which only what the shape holds of the part counts.
    pub(super) fn tasks_within(&self, shape: usize, part: Part) -> Settled<Vec<Task>> {
        let mut cell = Some(Cell::of_face(self.floor, part.face));
        let Some(wedge) = part.wedge else {
            return Ok(Vec::from_iter(cell.map(Task::bare)));
        };
        let footprint = &self.footprints.all[shape];
        for is_left in [false, true] {
            let side = wedge.side(self.floor, footprint, is_left);
            cell = cell.map_or(Ok(None), |cell| cell.clipped(self.floor, &side))?;
        }
        cell.map_or(Ok(Vec::new()), |cell| self.in_pieces(footprint, &cell))
    }

    fn in_pieces(&self, footprint: &Footprint, cell: &Cell) -> Settled<Vec<Task>> {
        let mut tasks = Vec::new();
        for sides in &footprint.pieces {
            let mut part = Some(cell.clone());
            for side in sides {
                part = part.map_or(Ok(None), |part| part.clipped(self.floor, side))?;
            }
            tasks.extend(part.map(|part| Task::bare(part).within(footprint)));
        }
        Ok(tasks)
    }

    /// The area that counts in tasks that nothing holds. `patches`, if given, gains it.
    fn measure(
        &self,
        tasks: Vec<Task>,
        mut patches: Option<&mut Vec<Patch>>,
        options: &Options,
    ) -> Settled<Bounds> {
        let (floor, mut area) = (self.floor, Bounds::exact(0.0));
        for task in tasks {
            self.splitter(Mode::Trace, options)
                .run(task, &mut |event| {
                    match event {
                        Event::Bare(cell) => {
                            area = area + cell.area(floor);
                            (patches.iter_mut())
                                .for_each(|all| all.push(Patch::of_cell(floor, cell)));
                        }
                        Event::Curved(cell, rule) => {
                            let traced = rule.trace(cell);
                            area = area + cell.weighed(floor, traced.area());
                            let own = || Patch::of_traced(floor, cell, &traced);
                            patches.iter_mut().for_each(|all| all.extend(own()));
                        }
                        Event::Unknown(cell) => {
                            area = area
                                + Bounds {
                                    lo: 0.0,
                                    ..cell.area(floor)
                                }
                        }
                        Event::Cut(_) | Event::Held(_) | Event::Pierced(_) => {}
                    }
                    Continue(())
                })?;
        }
        Ok(area)
    }

    /// The area on the plane of a triangle's part in a wedge, as a signed sum of fans from the site.
    fn area_in_wedge(&self, site: Vertex, face: Face, wedge: Wedge) -> Settled<Bounds> {
        let (mesh, zero, one) = (&self.floor.mesh, Bounds::exact(0.0), Bounds::exact(1.0));
        let from_site = |vertex| &mesh.spot(vertex).bounds() - &mesh.spot(site).bounds();
        let mut area = zero;
        for side in self.floor.sides(face) {
            let (mut right, mut left) = (mesh.origin(side), mesh.end(side));
            let sense = mesh.turn(site, right, left)?;
            if sense.is_lt() {
                (right, left) = (left, right);
            }
            let is_before = |first, second| Settled::Ok(mesh.turn(site, first, second)?.is_gt());
            if sense.is_eq() || !(is_before(wedge.right, left)? && is_before(right, wedge.left)?) {
                continue;
            }
            let [from, to] = [right, left].map(from_site);
            let share = |ray| {
                let ray = from_site(ray);
                let Bounds { lo, hi } = ray.cross(&from) / ray.cross(&(&from - &to));
                Bounds {
                    lo: lo.max(0.0),
                    hi: hi.min(1.0),
                }
            };
            let first = if is_before(right, wedge.right)? {
                share(wedge.right)
            } else {
                zero
            };
            let last = if is_before(wedge.left, left)? {
                share(wedge.left)
            } else {
                one
            };
            area = area
                + from.cross(&to) * (last - first) * Bounds::exact(0.5 * f64::from(sense as i8));
        }
        Ok(area)
    }

    fn seen_area(
        &self,
        shape: usize,
        parts: &[Part],
        mut patches: Option<&mut Vec<Patch>>,
        options: &Options,
    ) -> Settled<Bounds> {
        options.check_time()?;
        let is_endless =
            |own: &&Footprint| own.rims.is_empty() && own.pieces.iter().all(Vec::is_empty);
        let is_plain = patches.is_none() && self.floor.stage.plate.is_none();
        let endless = (self.footprints.all.get(shape)).filter(|own| is_plain && is_endless(own));
        parts.iter().try_fold(Bounds::exact(0.0), |sum, &part| {
            if let Some((footprint, wedge)) = endless.zip(part.wedge) {
                return Ok(sum + self.area_in_wedge(footprint.site, part.face, wedge)?);
            }
            let tasks = self.tasks_within(shape, part)?;
            Ok(sum + self.measure(tasks, patches.as_deref_mut(), options)?)
        })
    }

    /// For each shape, the rings round what it holds of the region, in the frame.
    pub fn outlines(&self, options: &Options) -> Settled<Vec<Vec<Vec<Vec2<f64>>>>> {
        let parts = self.parts();
        parallel::try_numbered(parts.len(), &|shape| {
            let mut patches = Vec::new();
            self.seen_area(shape, &parts[shape], Some(&mut patches), options)?;
            Ok(groups(&patches)
                .iter()
                .flat_map(|group| group.rings())
                .collect())
        })
    }

    /// Whether the density counts each shape's whole area, as that of plain shapes does. If not, it
    /// counts what each holds of the region.
    pub fn counts_whole_shapes(&self) -> bool {
        let stage = &self.floor.stage;
        let is_bounded = |footprint: &Footprint| footprint.reach.is_finite();
        !stage.has_walls() && stage.plate.is_none() && self.footprints.all.iter().all(is_bounded)
    }

    /// The shapes' area over the region's, to `bits` bits where formulas give it.
    pub fn density(&self, survey: &Survey, bits: u32, options: &Options) -> Settled<Interval> {
        let sum = |areas: Vec<Bounds>| areas.into_iter().fold(Bounds::exact(0.0), |a, b| a + b);
        if !self.counts_whole_shapes() {
            let parts = self.parts();
            let area = |shape: usize| self.seen_area(shape, &parts[shape], None, options);
            let density = sum(parallel::try_numbered(parts.len(), &area)?) / survey.area();
            return Ok(density.max(Bounds::exact(0.0)).into());
        }
        let (stage, mut traced) = (&self.floor.stage, Vec::new());
        let mut exact: Vec<_> = stage
            .sight
            .polygons
            .iter()
            .map(|own| own.area().clone())
            .collect();
        for (sensor, footprint) in stage.sight.sensors.iter().zip(&self.footprints.all) {
            match exact_area(sensor) {
                Some(area) => exact.push(area),
                None => traced.push(footprint),
            }
        }
        let whole_area = |footprint: &&Footprint| {
            let site = Rect::at(self.floor.mesh.spot(footprint.site).near);
            let cell = Cell::of_box(self.floor, &site.padded(1.25 * footprint.reach));
            self.measure(self.in_pieces(footprint, &cell)?, None, options)
        };
        let known = (Real::sum(&exact) / stage.region.area()).enclose_within(bits);
        Ok(match traced.is_empty() {
            true => (*known).clone(),
            false => {
                &*known
                    + Interval::from(sum(parallel::try_map(&traced, whole_area)?) / survey.area())
            }
        })
    }
}
