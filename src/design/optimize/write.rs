//! A moved float cover as a cover file. The region, congruences and edges are written exactly, and
//! so are the symmetries of a plane or a strip.

use rug::Rational;
use rug::float::Round;

use super::exact_positions;
use super::free_shapes::{FreeShapes, OnEdge};
use super::options::OptimizeOptions;
use crate::design::engine::float_cover::{BREADTH, FloatCover, Kind, LENGTH, Vector, X, bearing};
use crate::design::number_text::{angle_text, degrees, expression, pair, pairs, rounded};
use crate::prove::cover::rewrite::quoted;
use crate::prove::decimal::text::exact_text;
use crate::prove::filter::Frame;
use crate::trusted::geometry::{Cover, Lattice, Point, Region, Shape};
use crate::trusted::number::Real;
use crate::{CoverFile, Result};

/// The digits written, counted from the size of the largest shape.
const DIGITS: i32 = 14;

pub(super) struct Writer<'a> {
    pub name: &'a str,
    pub options: &'a OptimizeOptions,
    pub cover: &'a Cover,
    pub lattice: Option<&'a Lattice>,
    pub frame: &'a Frame,
    pub start: &'a FloatCover,
    pub space: &'a FreeShapes,
}

impl Writer<'_> {
    /// With every shape grown about its centroid by `growth`, if any.
    pub fn write(&self, floats: &FloatCover, growth: Option<&Rational>) -> Result<CoverFile> {
        let growth = growth.map_or(1.0, Rational::to_f64);
        let classes = &self.space.classes;
        let leaders: Vec<_> = (0..classes.len())
            .filter(|&shape| classes[shape] == shape)
            .collect();
        let size_names = |shape: usize| {
            let rank = leaders.partition_point(|&leader| leader < classes[shape]) + 1;
            let letters: &[&str] = if floats.kinds[shape] == Kind::Ellipse {
                &["a", "b"]
            } else {
                &["r"]
            };
            let rank = if leaders.len() == 1 {
                String::new()
            } else {
                rank.to_string()
            };
            letters.iter().map(move |letter| format!("{letter}{rank}"))
        };
        let mut text = format!("name = {}\n", quoted(self.name));
        if self.options.proof.k > 1 {
            text += &format!("k = {}\n", self.options.proof.k);
        }
        text += "\n[parameters]\n";
        let unit = self.frame.unit.to_f64();
        let decimal = |size: f64| {
            exact_text(&rounded(
                size,
                DIGITS - size.log10().floor() as i32,
                Round::Up,
            ))
        };
        if self.options.keep_ratios {
            let scale = growth * floats.number(0, LENGTH) / self.start.number(0, LENGTH);
            text += &format!("scale = {}\n\n[define]\n", decimal(scale));
        }
        for &leader in &leaders {
            for (name, number) in size_names(leader).zip([LENGTH, BREADTH]) {
                let size = match (self.options.keep_ratios, self.cover.shape(leader)) {
                    (false, _) => decimal(floats.number(leader, number) * growth * unit),
                    (true, Shape::Ellipse { .. }) => format!(
                        "\"scale*{}\"",
                        decimal(self.start.number(leader, number) * unit)
                    ),
                    (true, round) => format!("\"scale*({})\"", expression(&round.axes()[0].x)?),
                };
                text += &format!("{name} = {size}\n");
            }
        }
        text += &self.region(floats)?;
        for (shape, (center, axis)) in self.poses(floats, growth).into_iter().enumerate() {
            let (center, axis) = (pair(&center)?, degrees(&axis));
            let sizes: Vec<_> = size_names(shape).map(|name| quoted(&name)).collect();
            let sizes = sizes.join(", ");
            text += &match self.cover.shape(classes[shape]) {
                Shape::Ellipse { .. } => format!(
                    "\n[[ellipse]]\ncenter = {center}\nsemi_axes = [{sizes}]\nrotation = \"{axis}\"\n"
                ),
                Shape::Sector(sector) => {
                    let angle = angle_text(&sector.angle)?;
                    format!(
                        "\n[[sector]]\napex = {center}\nradius = {sizes}\nstart = \"{axis} - ({angle})/2\"\nangle = \"{angle}\"\n"
                    )
                }
                // Only ovals and sectors can be moved.
                _ => format!("\n[[disc]]\ncenter = {center}\nradius = {sizes}\n"),
            };
        }
        CoverFile::parse(self.name, &text)
    }

    fn length(&self, length: f64) -> Real {
        let unit = self.frame.unit.to_f64();
        rounded(
            length * unit,
            DIGITS - unit.log10().floor() as i32,
            Round::Nearest,
        )
        .into()
    }

    /// Each shape's centre, and its axis in degrees.
    fn poses(&self, floats: &FloatCover, growth: f64) -> Vec<(Point, Rational)> {
        let mut grown = floats.clone();
        for shape in 0..floats.kinds.len() {
            let center =
                &floats.center(shape) - &floats.centroid_offset(shape).times(&(growth - 1.0));
            grown.numbers[FloatCover::place(shape, X)..][..2]
                .copy_from_slice(&[center.x, center.y]);
        }
        // A grown sector's apex has to step back from its edge.
        let on_edge = |shape: usize| match grown.center(shape) == floats.center(shape) {
            true => self.space.on_edges[shape],
            false => OnEdge::None,
        };
        let Some(lattice) = self.lattice else {
            let pose = |shape: usize| {
                let axis = grown.axis(shape).to_degrees().rem_euclid(360.0);
                let center = self.finite_center(grown.center(shape), on_edge(shape));
                (center, rounded(axis, DIGITS - 1, Round::Nearest))
            };
            return (0..floats.kinds.len()).map(pose).collect();
        };
        let sides = self.sides(floats, lattice);
        let poses = exact_positions::poses(&grown, &self.space.symmetries)
            .into_iter()
            .enumerate();
        let placed = poses.map(|(shape, [along, across, axis])| {
            let across = match on_edge(shape) {
                OnEdge::StripEdge(edge) => edge.into(),
                OnEdge::Beyond(0) => across.min(0.into()),
                OnEdge::Beyond(_) => across.max(1.into()),
                _ => across,
            };
            (
                &sides[0].times(&along.into()) + &sides[1].times(&across.into()),
                axis,
            )
        });
        placed.collect()
    }

    fn finite_center(&self, at: Vector, on_edge: OnEdge) -> Point {
        let origin = self.frame.origin.to_f64().over(&self.frame.unit.to_f64());
        let mut point = (&at + &origin).map(|&part| self.length(part));
        let decimal = |value: f64| Real::from(rounded(value, DIGITS + 1, Round::Nearest));
        match (on_edge, &self.cover.region) {
            (OnEdge::Edge(ends), Region::Polygon(polygons)) => {
                let [from, to] = ends.map(|end| self.start.vertex(end));
                let part = (&at - &from).dot(&(&to - &from)) / (&to - &from).length_squared();
                let [from, to] = ends.map(|end| &polygons.vertices()[end]);
                point = from + &(to - from).times(&decimal(part.clamp(0.0, 1.0)));
            }
            (OnEdge::Circle, Region::Disc { center, radius }) => {
                point = center
                    + &Point::unit(&decimal(bearing(&at - &self.start.vertex(0)))).times(radius);
            }
            _ => {}
        }
        point
    }

    /// The tile's sides, exact where they have not moved.
    fn sides(&self, floats: &FloatCover, lattice: &Lattice) -> [Point; 2] {
        [0, 1].map(|side| match floats.sides()[side] {
            moved if moved != self.start.sides()[side] => moved.map(|&part| self.length(part)),
            _ => lattice.sides[side].clone(),
        })
    }

    fn region(&self, floats: &FloatCover) -> Result<String> {
        let number = |value: &Real| expression(value).map(|text| quoted(&text));
        let sides = self
            .lattice
            .map_or(Vec::new(), |lattice| self.sides(floats, lattice).to_vec());
        let body = match &self.cover.region {
            Region::Plane { .. } => format!("periods = {}\n", pairs(&sides)?),
            Region::Strip { width, .. } => format!(
                "width = {}\nperiod = {}\n",
                number(width)?,
                number(&sides[0].x)?
            ),
            Region::Disc { center, radius } => {
                format!("center = {}\nradius = {}\n", pair(center)?, number(radius)?)
            }
            Region::Polygon(polygons) => {
                let rings = polygons
                    .rings()
                    .map(|(ring, is_hole)| Ok((pairs(ring)?, is_hole)));
                let rings: Vec<_> = rings.collect::<Result<_>>()?;
                let parts = rings.chunk_by(|_, &(_, is_hole)| is_hole).map(|rings| {
                    let (outer, _) = &rings[0];
                    let holes: Vec<_> = rings[1..].iter().map(|(hole, _)| &**hole).collect();
                    match holes.is_empty() {
                        true => format!("vertices = {outer}\n"),
                        false => format!("vertices = {outer}\nholes = [{}]\n", holes.join(", ")),
                    }
                });
                parts.collect::<Vec<_>>().join("\n[[region.more]]\n")
            }
        };
        Ok(format!(
            "\n[region]\nkind = \"{}\"\n{body}",
            self.cover.region.kind()
        ))
    }
}
