//! A moved sketch as a cover file. The region, congruences and tethers are written exactly, and
//! so are the symmetries of a plane or a strip.

use std::fmt::Write;

use rug::Rational;
use rug::float::Round;

use super::engine::sketch::{BREADTH, Kind, LENGTH, Sketch, Spot, View, X, bearing};
use super::freedom::{Freedom, Tether};
use super::snap;
use super::spell::{angle_text, degrees, expression, pair, rounded};
use crate::trusted::cover_file::quoted;
use crate::trusted::geometry::{Cover, Lattice, Point, Region, Shape};
use crate::trusted::number::{Real, exact_text};
use crate::{CoverFile, Result};

/// The digits written, counted from the size of the largest shape.
const DIGITS: i32 = 14;

pub(super) struct Writer<'a> {
    pub file: &'a CoverFile,
    pub cover: &'a Cover,
    pub lattice: Option<&'a Lattice>,
    pub view: View,
    pub start: &'a Sketch,
    pub freedom: &'a Freedom,
}

impl Writer<'_> {
    /// With every shape grown about its centroid by `growth`, if any.
    pub fn write(&self, sketch: &Sketch, growth: Option<&Rational>) -> Result<CoverFile> {
        let growth = growth.map_or(1.0, Rational::to_f64);
        let classes = &self.freedom.classes;
        let leaders: Vec<_> = (0..classes.len())
            .filter(|&shape| classes[shape] == shape)
            .collect();
        let size_names = |shape: usize| {
            let rank = leaders.partition_point(|&leader| leader < classes[shape]) + 1;
            let letters: &[&str] = if sketch.kinds[shape] == Kind::Ellipse {
                &["a", "b"]
            } else {
                &["r"]
            };
            letters
                .iter()
                .map(move |letter| format!("{letter}{rank}"))
                .map(|name| {
                    if leaders.len() == 1 {
                        name[..1].into()
                    } else {
                        name
                    }
                })
        };
        let mut text = format!(
            "name = {}\n\n[parameters]\n",
            quoted(&format!("{}, optimised", self.file.name()))
        );
        for &leader in &leaders {
            for (name, number) in size_names(leader).zip([LENGTH, BREADTH]) {
                let size = sketch.number(leader, number) * growth * self.view.unit;
                let _ = writeln!(
                    text,
                    "{name} = {}",
                    exact_text(&rounded(
                        size,
                        DIGITS - size.log10().floor() as i32,
                        Round::Up
                    ))
                );
            }
        }
        text += &self.region(sketch)?;
        for (shape, (center, axis)) in self.poses(sketch, growth).into_iter().enumerate() {
            let (center, axis) = (pair(&center)?, degrees(&axis));
            let sizes: Vec<_> = size_names(shape).map(|name| quoted(&name)).collect();
            let sizes = sizes.join(", ");
            text += &match self.cover.shape(classes[shape]) {
                Shape::Disc { .. } => format!("\n[[disc]]\ncenter = {center}\nradius = {sizes}\n"),
                Shape::Ellipse { .. } => format!(
                    "\n[[ellipse]]\ncenter = {center}\nsemi_axes = [{sizes}]\nrotation = \"{axis}\"\n"
                ),
                Shape::Sector(sector) => {
                    let angle = angle_text(&sector.angle)?;
                    format!(
                        "\n[[sector]]\napex = {center}\nradius = {sizes}\nstart = \"{axis} - ({angle})/2\"\nangle = \"{angle}\"\n"
                    )
                }
            };
        }
        CoverFile::parse(self.file.label(), &text)
    }

    fn length(&self, length: f64) -> Real {
        rounded(
            length * self.view.unit,
            DIGITS - self.view.unit.log10().floor() as i32,
            Round::Nearest,
        )
        .into()
    }

    /// Each shape's centre, and its axis in degrees.
    fn poses(&self, sketch: &Sketch, growth: f64) -> Vec<(Point, Rational)> {
        let mut grown = sketch.clone();
        for shape in 0..sketch.kinds.len() {
            let center =
                &sketch.center(shape) - &sketch.centroid_offset(shape).times(&(growth - 1.0));
            grown.numbers[Sketch::place(shape, X)..][..2].copy_from_slice(&[center.x, center.y]);
        }
        // A grown sector's apex has to step back from its edge.
        let tether = |shape: usize| {
            if grown.center(shape) == sketch.center(shape) {
                self.freedom.tethers[shape]
            } else {
                Tether::None
            }
        };
        let Some(lattice) = self.lattice else {
            let axis = |shape| {
                rounded(
                    grown.axis(shape).to_degrees().rem_euclid(360.0),
                    DIGITS - 1,
                    Round::Nearest,
                )
            };
            return (0..sketch.kinds.len())
                .map(|shape| {
                    (
                        self.finite_center(grown.center(shape), tether(shape)),
                        axis(shape),
                    )
                })
                .collect();
        };
        let sides = self.sides(sketch, lattice);
        let poses = snap::poses(&grown, &self.freedom.symmetries)
            .into_iter()
            .enumerate();
        let placed = poses.map(|(shape, [along, across, axis])| {
            let across = match tether(shape) {
                Tether::StripEdge(edge) => edge.into(),
                Tether::Beyond(0) => across.min(0.into()),
                Tether::Beyond(_) => across.max(1.into()),
                _ => across,
            };
            (
                &sides[0].times(&along.into()) + &sides[1].times(&across.into()),
                axis,
            )
        });
        placed.collect()
    }

    fn finite_center(&self, at: Spot, tether: Tether) -> Point {
        let origin = self.view.origin.over(&self.view.unit);
        let mut point = (&at + &origin).map(|&part| self.length(part));
        let decimal = |value: f64| Real::from(rounded(value, DIGITS + 1, Round::Nearest));
        match (tether, &self.cover.region) {
            (Tether::Edge(ends), Region::Polygon(polygons)) => {
                let [from, to] = ends.map(|end| self.start.landmark(end));
                let part = (&at - &from).dot(&(&to - &from)) / (&to - &from).length_squared();
                let [from, to] = ends.map(|end| &polygons.vertices()[end]);
                point = from + &(to - from).times(&decimal(part.clamp(0.0, 1.0)));
            }
            (Tether::Circle, Region::Disc { center, radius }) => {
                point = center
                    + &Point::unit(&decimal(bearing(&at - &self.start.landmark(0)))).times(radius);
            }
            _ => {}
        }
        point
    }

    /// The tile's sides, exact where they have not moved.
    fn sides(&self, sketch: &Sketch, lattice: &Lattice) -> [Point; 2] {
        [0, 1].map(|side| match sketch.sides()[side] {
            moved if moved != self.start.sides()[side] => moved.map(|&part| self.length(part)),
            _ => lattice.sides[side].clone(),
        })
    }

    fn region(&self, sketch: &Sketch) -> Result<String> {
        let list = |points: &[Point]| {
            Ok(format!(
                "[{}]",
                points
                    .iter()
                    .map(pair)
                    .collect::<Result<Vec<_>>>()?
                    .join(", ")
            ))
        };
        let number = |value: &Real| expression(value).map(|text| quoted(&text));
        let sides = self
            .lattice
            .map_or(Vec::new(), |lattice| self.sides(sketch, lattice).to_vec());
        let body = match &self.cover.region {
            Region::Plane { .. } => format!("periods = {}\n", list(&sides)?),
            Region::Strip { width, .. } => format!(
                "width = {}\nperiod = {}\n",
                number(width)?,
                number(&sides[0].x)?
            ),
            Region::Disc { center, radius } => {
                format!("center = {}\nradius = {}\n", pair(center)?, number(radius)?)
            }
            Region::Polygon(polygons) => {
                let mut parts: Vec<(String, Vec<String>)> = Vec::new();
                for (ring, is_hole) in polygons.rings() {
                    let ring: Result<String> = list(ring);
                    match parts.last_mut().filter(|_| is_hole) {
                        Some(part) => part.1.push(ring?),
                        None => parts.push((ring?, Vec::new())),
                    }
                }
                let part = |(outline, holes): &(String, Vec<String>)| match holes.is_empty() {
                    true => format!("vertices = {outline}\n"),
                    false => format!("vertices = {outline}\nholes = [{}]\n", holes.join(", ")),
                };
                parts
                    .iter()
                    .map(part)
                    .collect::<Vec<_>>()
                    .join("\n[[region.more]]\n")
            }
        };
        Ok(format!(
            "\n[region]\nkind = \"{}\"\n{body}",
            self.cover.region.kind()
        ))
    }
}
