//! The exact point at which outlines meet.
//!
//! Floats say which lines and conics pass through the point; elimination on their exact equations
//! gives its coordinates. Three conics with one point in common need no root at all.

use rug::Float;

use super::float_cell::Spot;
use super::planner::{Planner, Setback};
use crate::prove::erased::OrderBy;
use crate::trusted::geometry::{Conic, Line, Point, Shape, Vec2};
use crate::trusted::number::{Judge, Real};

/// The coefficients of x², xy, y², x, y and 1.
type Equation = [Real; 6];

impl Planner<'_> {
    pub(super) fn meeting_point(&mut self, near: Vec2<Float>) -> Result<Point, Setback> {
        let (spot, reach) = (Spot::new(near), self.scales.tight.clone() << 8u32);
        let is_here = |at: &Vec2<Float>| {
            *(at.x.clone() - &spot.at.x).as_abs() <= reach
                && *(at.y.clone() - &spot.at.y).as_abs() <= reach
        };
        if let Some(known) = self.meetings.iter().find(|known| is_here(&known.0.at)) {
            return Ok(known.1.clone());
        }
        let fits = |point: &Point| {
            let local = self.frame.local(point);
            let [x, y] = [(&local.x, spot.shadow.x), (&local.y, spot.shadow.y)];
            let plausible = [x, y].iter().all(|(part, near)| {
                part.bounds().lo < near + 1e-9 && part.bounds().hi > near - 1e-9
            });
            plausible && is_here(&local.map(|part| part.approximate(self.scales.bits)))
        };
        let mut named = self
            .corners
            .iter()
            .cloned()
            .chain(self.bodies.iter().flat_map(|body| landmarks(&body.shape)));
        let point = named.find(fits).or_else(|| {
            let sides = self
                .fences
                .iter()
                .chain(self.bodies.iter().flat_map(|body| &body.sides));
            let ovals = self
                .circle
                .iter()
                .chain(self.bodies.iter().filter_map(|body| body.oval.as_ref()));
            let lines = sides
                .filter(|side| side.line.value_at(&spot.at).abs() <= reach)
                .map(|side| (*side.exact).clone());
            let conics = ovals
                .filter(|oval| oval.depth(&spot).abs() <= reach)
                .map(|oval| equation(&oval.exact));
            let mut solver = Solver {
                judge: Judge::numeric(self.scales.bits + 64, 0),
                lines: lines.collect(),
                conics: Vec::new(),
            };
            solver.solve(conics.collect()).into_iter().find(fits)
        });
        let point = point.ok_or(Setback::Inexpressible)?;
        self.meetings.push((spot, point.clone()));
        Ok(point)
    }
}

/// Points of a shape that need no solving.
fn landmarks(shape: &Shape) -> Vec<Point> {
    let mut points = shape.corners();
    if shape.radius().is_none() {
        let center = shape.center();
        points.extend(
            shape
                .axes()
                .iter()
                .flat_map(|axis| [center + axis, center - axis]),
        );
    }
    points
}

fn equation(conic: &Conic) -> Equation {
    let (xx, xy, yy): (Real, Real, Real) = match &conic.rows {
        Some([a, b]) => (
            a.x.square() + b.x.square(),
            &a.x * &a.y + &b.x * &b.y,
            a.y.square() + b.y.square(),
        ),
        None => (1.into(), 0.into(), 1.into()),
    };
    let Vec2 { x, y } = &conic.center;
    let pull = Vec2::new(&xx * x + &xy * y, &xy * x + &yy * y);
    let constant = pull.dot(&conic.center) - &conic.limit;
    [
        xx,
        xy * Real::from(2),
        yy,
        pull.x * Real::from(-2),
        pull.y * Real::from(-2),
        constant,
    ]
}

struct Solver {
    /// Takes what it cannot tell from zero for zero. A wrong guess only makes a useless point.
    judge: Judge,
    lines: Vec<Line>,
    /// In reduced echelon form on the quadratic terms, each with the place of its leading 1.
    conics: Vec<(usize, Equation)>,
}

impl Solver {
    fn is_nonzero(&mut self, value: &Real) -> bool {
        self.judge.sign(value).is_some_and(|sign| sign.is_ne())
    }

    /// Candidates for the common point.
    fn solve(&mut self, conics: Vec<Equation>) -> Vec<Point> {
        for conic in conics {
            if let Some(point) = self.crossing_of_lines() {
                return vec![point];
            }
            self.add(conic);
        }
        self.conics.order_by(|(a, _), (b, _)| a.cmp(b));
        if let [(_, xx), (_, xy), (_, yy)] = &self.conics.clone()[..] {
            // y·x² = x·xy and y·xy = x·y² give two more conics, which reduce to lines.
            for (a, b) in [(xx, xy), (xy, yy)] {
                self.add([
                    -&b[3],
                    &a[3] - &b[4],
                    a[4].clone(),
                    -&b[5],
                    a[5].clone(),
                    0.into(),
                ]);
            }
        }
        match (self.crossing_of_lines(), self.lines.first().cloned()) {
            (Some(point), _) => vec![point],
            (None, Some(line)) => self.along(&line),
            (None, None) => Vec::new(),
        }
    }

    fn add(&mut self, mut equation: Equation) {
        let subtract = |from: &Equation, times: &Real, other: &Equation| {
            std::array::from_fn(|k| &from[k] - times * &other[k])
        };
        for (lead, known) in &self.conics {
            equation = subtract(&equation, &equation[*lead], known);
        }
        let equation = equation.map(|value| {
            if self.is_nonzero(&value) {
                value
            } else {
                0.into()
            }
        });
        match equation.iter().position(|value| !value.is(0)) {
            Some(lead @ 0..3) => {
                let scaled = std::array::from_fn(|k| {
                    if k == lead {
                        1.into()
                    } else {
                        &equation[k] / &equation[lead]
                    }
                });
                for (_, known) in &mut self.conics {
                    *known = subtract(known, &known[lead], &scaled);
                }
                self.conics.push((lead, scaled));
            }
            Some(3 | 4) => {
                let [.., x, y, offset] = equation;
                self.lines.push(Line {
                    normal: Vec2::new(x, y),
                    offset,
                });
            }
            _ => {}
        }
    }

    fn crossing_of_lines(&mut self) -> Option<Point> {
        let lines = self.lines.clone();
        let mut corners = lines.iter().skip(1).map(|line| lines[0].meet(line));
        corners
            .find(|corner| self.is_nonzero(&corner.weight))
            .map(|corner| corner.point())
    }

    /// The points of a line that lie on the conics.
    fn along(&mut self, line: &Line) -> Vec<Point> {
        let direction = line.normal.perpendicular();
        let foot = line
            .normal
            .times(&-(&line.offset / line.normal.length_squared()));
        let quadratics: Vec<_> = (self.conics.iter().map(|(_, [xx, xy, yy, x, y, constant])| {
            let form =
                |p: &Point, q: &Point| xx * &p.x * &q.x + xy * &p.x * &q.y + yy * &p.y * &q.y;
            let linear = Vec2::new(x.clone(), y.clone());
            let middle = form(&foot, &direction) + form(&direction, &foot) + linear.dot(&direction);
            [
                form(&direction, &direction),
                middle,
                form(&foot, &foot) + linear.dot(&foot) + constant,
            ]
        }))
        .collect();
        let at = |step: Real| &foot + &direction.times(&step);
        let Some([a, b, c]) = quadratics
            .iter()
            .find(|quadratic| self.is_nonzero(&quadratic[0]))
        else {
            return Vec::new();
        };
        for [other_a, other_b, other_c] in &quadratics {
            let divisor = other_a * b - a * other_b;
            if self.is_nonzero(&divisor) {
                return vec![at((a * other_c - other_a * c) / divisor)];
            }
        }
        let discriminant = b.square() - a * c * Real::from(4);
        let root = if self.judge.proves_positive(&discriminant) {
            discriminant.sqrt()
        } else {
            0.into()
        };
        [&root - b, -root - b]
            .map(|top| at(top / (a * Real::from(2))))
            .into()
    }
}
