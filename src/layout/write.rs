//! A table over a region, written as a cover file with the same exact numbers.

use std::collections::HashMap;
use std::fmt::Write;

use crate::prove::cover::rewrite::quoted;
use crate::prove::cover::table::{Entry, Row};
use crate::prove::decimal::text::exact_text;
use crate::trusted::geometry::{Cover, Point, Region};
use crate::trusted::number::{Op, Real};

/// Gives a name in `[define]` to each number that is not rational.
#[derive(Default)]
struct Definitions {
    text: String,
    /// Holding the number keeps its address from being reused.
    names: HashMap<usize, (Real, String)>,
}

impl Definitions {
    /// An expression that needs no brackets round it.
    fn operand(&mut self, number: &Real) -> String {
        if let Some((_, name)) = self.names.get(&number.address()) {
            return name.clone();
        }
        let operands: Vec<_> = number
            .op()
            .operands()
            .map(|operand| self.operand(operand))
            .collect();
        let recipe = match number.op() {
            Op::Rational(value) => return format!("({})", exact_text(value)),
            Op::Pi => return "pi".into(),
            Op::Add(..) => operands.join(" + "),
            Op::Sub(..) => operands.join(" - "),
            Op::Mul(..) => operands.join("*"),
            Op::Div(..) => operands.join("/"),
            Op::Pow(..) => operands.join("^"),
            Op::Neg(_) => format!("-{}", operands[0]),
            function => format!("{}({})", function.name(), operands.join(", ")),
        };
        let name = format!("n{}", self.names.len());
        let _ = writeln!(self.text, "{name} = \"{recipe}\"");
        self.names
            .insert(number.address(), (number.clone(), name.clone()));
        name
    }

    fn number(&mut self, number: &Real) -> String {
        let decimal = number
            .as_rational()
            .map(exact_text)
            .filter(|text| !text.contains('/'));
        decimal.unwrap_or_else(|| quoted(&self.operand(number)))
    }

    fn degrees(&mut self, number: &Real) -> String {
        format!("\"{} deg\"", self.number(number).trim_matches('"'))
    }

    fn point(&mut self, point: &Point) -> String {
        format!("[{}, {}]", self.number(&point.x), self.number(&point.y))
    }

    fn points(&mut self, points: &[Point]) -> String {
        format!(
            "[{}]",
            points
                .iter()
                .map(|point| self.point(point))
                .collect::<Vec<_>>()
                .join(", ")
        )
    }

    fn region(&mut self, region: &Region) -> String {
        match region {
            Region::Plane { periods } => format!("periods = {}", self.points(periods)),
            Region::Strip { width, period } => format!(
                "width = {}\nperiod = {}",
                self.number(width),
                self.number(period)
            ),
            Region::Disc { center, radius } => format!(
                "center = {}\nradius = {}",
                self.point(center),
                self.number(radius)
            ),
            Region::Polygon(polygons) => {
                let rings: Vec<_> = polygons
                    .rings()
                    .map(|(ring, is_hole)| (self.points(ring), is_hole))
                    .collect();
                let polygons = rings.chunk_by(|_, next| next.1).map(|rings| {
                    let holes: Vec<_> = rings[1..].iter().map(|hole| hole.0.as_str()).collect();
                    format!("vertices = {}\nholes = [{}]", rings[0].0, holes.join(", "))
                });
                polygons.collect::<Vec<_>>().join("\n\n[[region.more]]\n")
            }
        }
    }
}

pub(super) fn cover_file(cover: &Cover, description: Option<&str>) -> String {
    let mut names = Definitions::default();
    let mut text = format!(
        "[region]\nkind = \"{}\"\n{}\n",
        cover.region.kind(),
        names.region(&cover.region)
    );
    if let Some(table) = cover.table() {
        let pair = |[x, y]: [Entry; 2]| Point::new(table.value(x), table.value(y));
        for row in &table.rows {
            let _ = match *row {
                Row::Disc { center, radius } => {
                    write!(
                        text,
                        "\n[[disc]]\ncenter = {}\nradius = {}\n",
                        names.point(&pair(center)),
                        names.number(&table.value(radius))
                    )
                }
                Row::Ellipse {
                    center,
                    semi_axes,
                    rotation,
                } => {
                    let (center, semi_axes) =
                        (names.point(&pair(center)), names.point(&pair(semi_axes)));
                    let rotation = names.degrees(&table.value(rotation));
                    write!(
                        text,
                        "\n[[ellipse]]\ncenter = {center}\nsemi_axes = {semi_axes}\nrotation = {rotation}\n"
                    )
                }
                Row::Sector {
                    apex,
                    radius,
                    middle,
                    angle,
                    ..
                } => {
                    let (apex, radius) =
                        (names.point(&pair(apex)), names.number(&table.value(radius)));
                    let start =
                        names.degrees(&(table.value(middle) - table.value(angle) / Real::from(2)));
                    let angle = names.degrees(&table.value(angle));
                    write!(
                        text,
                        "\n[[sector]]\napex = {apex}\nradius = {radius}\nstart = {start}\nangle = {angle}\n"
                    )
                }
            };
        }
    }
    let description = description.map_or(String::new(), |text| {
        format!("description = {}\n\n", quoted(text))
    });
    let definitions = if names.text.is_empty() {
        String::new()
    } else {
        format!("[define]\n{}\n", names.text)
    };
    description + &definitions + &text
}
