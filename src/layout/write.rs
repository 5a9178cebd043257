//! A table over a region, written as a cover file with the same exact numbers.

use std::collections::HashMap;
use std::fmt::Write;

use super::sight::Sensors;
use super::sites::Extra;
use crate::prove::cover::rewrite::quoted;
use crate::prove::cover::table::{Entry, Row, ShapeTable};
use crate::prove::decimal::text::exact_text;
use crate::trusted::geometry::{Cover, Point, Polygons, Region, Wall};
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
            Region::Polygon(polygons) => self.polygons(polygons, "region"),
        }
    }

    /// The keys of the table `table`.
    fn polygons(&mut self, polygons: &Polygons, table: &str) -> String {
        let rings: Vec<_> = polygons.rings().collect();
        let polygons = rings.chunk_by(|_, next| next.1).map(|rings| {
            let rings: Vec<_> = rings.iter().map(|ring| ring.0).collect();
            self.rings(&rings)
        });
        polygons
            .collect::<Vec<_>>()
            .join(&format!("\n\n[[{table}.more]]\n"))
    }

    /// A shell, and then its holes.
    fn rings(&mut self, rings: &[&[Point]]) -> String {
        let rings: Vec<_> = rings.iter().map(|ring| self.points(ring)).collect();
        format!(
            "vertices = {}\nholes = [{}]",
            rings[0],
            rings[1..].join(", ")
        )
    }

    fn wall(&mut self, wall: &Wall) -> String {
        match wall {
            Wall::Line(path) => format!("line = {}", self.points(path)),
            Wall::Solid(rings) => self.rings(&Vec::from_iter(rings.iter().map(Vec::as_slice))),
        }
    }

    fn row(&mut self, table: &ShapeTable, row: &Row, extra: Option<&Extra>) -> String {
        let pair = |[x, y]: [Entry; 2]| Point::new(table.value(x), table.value(y));
        let (center, optics) = (
            self.point(&pair(row.center())),
            extra.and_then(|own| own.optics.as_ref()),
        );
        let radius = match extra.is_some_and(|extra| extra.is_unlimited) {
            true if optics.is_some() => String::new(),
            true => "radius = \"unlimited\"\n".into(),
            false => format!(
                "radius = {}\n",
                self.number(&table.value(row.semi_axes()[0]))
            ),
        };
        let mut text = match (*row, optics) {
            (Row::Disc { .. }, _) => format!("\n[[disc]]\ncenter = {center}\n{radius}"),
            (
                Row::Ellipse {
                    semi_axes,
                    rotation,
                    ..
                },
                _,
            ) => {
                let (semi_axes, rotation) = (
                    self.point(&pair(semi_axes)),
                    self.degrees(&table.value(rotation)),
                );
                format!(
                    "\n[[ellipse]]\ncenter = {center}\nsemi_axes = {semi_axes}\nrotation = {rotation}\n"
                )
            }
            (Row::Sector { middle, angle, .. }, None) => {
                let start =
                    self.degrees(&(table.value(middle) - table.value(angle) / Real::from(2)));
                let angle = self.degrees(&table.value(angle));
                format!("\n[[sector]]\napex = {center}\n{radius}start = {start}\nangle = {angle}\n")
            }
            (Row::Sector { middle, angle, .. }, Some(optics)) => {
                let angles = [&optics.tilt, &table.value(middle), &table.value(angle)];
                let ([tilt, direction, angle], height) = (
                    angles.map(|own| self.degrees(own)),
                    self.number(&optics.height),
                );
                format!(
                    "\n[[camera]]\nsite = {center}\n{radius}height = {height}\ntilt = {tilt}\ndirection = {direction}\nangle = {angle}\n"
                )
            }
        };
        if let Some(angle) = optics.and_then(|optics| optics.vertical_angle.as_ref()) {
            let _ = writeln!(text, "vertical_angle = {}", self.degrees(angle));
        }
        if let Some(inner) = extra.and_then(|extra| extra.inner.as_ref()) {
            let _ = writeln!(text, "inner = {}", self.number(inner));
        }
        text
    }
}

/// `sensors` are the cover's own, if it has no table.
pub(super) fn cover_file(cover: &Cover, sensors: &Sensors, description: Option<&str>) -> String {
    let mut names = Definitions::default();
    let mut text = format!(
        "[region]\nkind = \"{}\"\n{}\n",
        cover.region.kind(),
        names.region(&cover.region)
    );
    let table = cover.table().unwrap_or(&sensors.table);
    for (number, row) in table.rows.iter().enumerate() {
        text += &names.row(table, row, sensors.extra(number));
    }
    if let Some(sight) = &cover.sight {
        for polygon in &sight.polygons {
            let _ = writeln!(
                text,
                "\n[[polygon]]\n{}",
                names.polygons(polygon, "polygon")
            );
        }
        for wall in &sight.walls {
            let _ = writeln!(text, "\n[[wall]]\n{}", names.wall(wall));
        }
        text += if sight.region_blocks {
            "\n[[wall]]\nregion = true\n"
        } else {
            ""
        };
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
