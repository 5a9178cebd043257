//! Colours by class of shape.

use super::canvas::Canvas;
use crate::prove::filter::{FloatShape, Form};
use crate::render::svg::COLOURS;

pub(super) const GAP: &str = "#e00020";

/// Congruent shapes share a colour. With more classes than colours, each kind has one.
pub(super) struct Palette {
    classes: Vec<Class>,
    by_size: bool,
    pub legend: Vec<(String, &'static str)>,
}

#[derive(Clone, Copy)]
struct Class {
    kind: &'static str,
    /// The radius or major semi-axis; then the minor semi-axis, or the angle in degrees.
    sizes: [f64; 2],
}

impl Class {
    fn of(rough: &FloatShape) -> Self {
        match rough.form {
            Form::Disc { radius } => Self {
                kind: "disc",
                sizes: [radius; 2],
            },
            Form::Ellipse { axes: [u, v] } => {
                let (sum, product) = (u.length_squared() + v.length_squared(), u.cross(&v));
                let major =
                    ((sum + 2.0 * product).sqrt() + (sum - 2.0 * product).max(0.0).sqrt()) / 2.0;
                Self {
                    kind: "ellipse",
                    sizes: [major, product / major],
                }
            }
            Form::Sector {
                radius, from, to, ..
            } => Self {
                kind: "sector",
                sizes: [
                    radius,
                    from.cross(&to)
                        .atan2(from.dot(&to))
                        .to_degrees()
                        .rem_euclid(360.0),
                ],
            },
        }
    }

    fn is_like(&self, other: &Self, by_size: bool) -> bool {
        self.kind == other.kind
            && (!by_size
                || (0..2)
                    .all(|at| (self.sizes[at] - other.sizes[at]).abs() <= 1e-6 * self.sizes[at]))
    }

    fn label(&self, unit: f64) -> String {
        let short = |size: f64| match format!("{size:.3e}").parse() {
            Ok(size) if (1e-3..1e6).contains(&size) => f64::to_string(&size),
            _ => format!("{size:.3e}"),
        };
        let [first, second] = self.sizes;
        match self.kind {
            "disc" => format!("disc, r = {}", short(first * unit)),
            "ellipse" => format!(
                "ellipse, {} × {}",
                short(first * unit),
                short(second * unit)
            ),
            _ => format!("sector, r = {}, {}°", short(first * unit), short(second)),
        }
    }
}

impl Palette {
    /// `unit` is the cover's length of one unit of the frame.
    pub fn new(copies: &[FloatShape], unit: f64) -> Self {
        let classes = |by_size: bool| {
            let mut classes: Vec<Class> = Vec::new();
            for class in copies.iter().map(Class::of) {
                if classes.len() <= COLOURS.len()
                    && !classes.iter().any(|known| known.is_like(&class, by_size))
                {
                    classes.push(class);
                }
            }
            classes
        };
        let by_size = classes(true).len() <= COLOURS.len();
        let classes = classes(by_size);
        let label = |class: &Class| {
            if by_size {
                class.label(unit)
            } else {
                format!("{}s", class.kind)
            }
        };
        Self {
            legend: classes.iter().map(label).zip(COLOURS).collect(),
            classes,
            by_size,
        }
    }

    pub fn draw(&self, copies: &[FloatShape], canvas: &mut Canvas) {
        self.draw_with(
            copies,
            canvas,
            0.24,
            (12.0 / (copies.len() as f64).sqrt()).clamp(0.05, 0.9),
        );
    }

    /// For a region that is shaded already.
    pub fn draw_outlines(&self, copies: &[FloatShape], canvas: &mut Canvas) {
        self.draw_with(
            copies,
            canvas,
            0.0,
            (4.0 / (copies.len() as f64).sqrt()).clamp(0.2, 0.8),
        );
    }

    fn draw_with(&self, copies: &[FloatShape], canvas: &mut Canvas, opacity: f64, stroke: f64) {
        for &colour in &COLOURS[..self.classes.len()] {
            canvas.svg.open(format!(
                r#"fill="{colour}" fill-opacity="{opacity}" stroke="{colour}" stroke-width="{stroke:.2}""#
            ));
            let alike = copies.iter().filter(|copy| self.colour(copy) == colour);
            alike.for_each(|copy| canvas.shape(copy));
            canvas.svg.close();
        }
    }

    pub fn colour(&self, rough: &FloatShape) -> &'static str {
        let class = Class::of(rough);
        COLOURS[self
            .classes
            .iter()
            .position(|known| known.is_like(&class, self.by_size))
            .unwrap_or(0)]
    }
}
