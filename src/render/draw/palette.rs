//! Colours by class of shape.

use super::canvas::Canvas;
use crate::prove::filter::{FloatShape, Wedge};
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
    sizes: Sizes,
}

/// What the legend says of a class, in the frame's units.
#[derive(Clone, Copy)]
enum Sizes {
    Radius(f64),
    SemiAxes { major: f64, minor: f64 },
    Wedge { radius: f64, degrees: f64 },
    Area(f64),
}

impl Sizes {
    fn of(rough: &FloatShape) -> Self {
        if let Some(&Wedge {
            radius, from, to, ..
        }) = rough.as_wedge()
        {
            let turn = from.cross(&to).atan2(from.dot(&to));
            return Self::Wedge {
                radius,
                degrees: turn.to_degrees().rem_euclid(360.0),
            };
        }
        match (rough.radius(), rough.axes()) {
            _ if !rough.is_whole() => Self::Area(rough.area()),
            (Some(radius), _) => Self::Radius(radius),
            (None, [u, v]) => {
                let (sum, product) = (u.length_squared() + v.length_squared(), u.cross(&v));
                let major =
                    ((sum + 2.0 * product).sqrt() + (sum - 2.0 * product).max(0.0).sqrt()) / 2.0;
                Self::SemiAxes {
                    major,
                    minor: product / major,
                }
            }
        }
    }

    fn is_like(self, other: Self) -> bool {
        let numbers = |sizes| match sizes {
            Self::Radius(size) | Self::Area(size) => [size; 2],
            Self::SemiAxes { major, minor } => [major, minor],
            Self::Wedge { radius, degrees } => [radius, degrees],
        };
        let mut pairs = numbers(self).into_iter().zip(numbers(other));
        pairs.all(|(own, other)| (own - other).abs() <= 1e-6 * own)
    }
}

impl Class {
    fn of(rough: &FloatShape) -> Self {
        Self {
            kind: rough.kind(),
            sizes: Sizes::of(rough),
        }
    }

    fn is_like(&self, other: &Self, by_size: bool) -> bool {
        self.kind == other.kind && (!by_size || self.sizes.is_like(other.sizes))
    }

    fn label(&self, unit: f64) -> String {
        let short = |size: f64| match format!("{size:.3e}").parse() {
            Ok(size) if (1e-3..1e6).contains(&size) => f64::to_string(&size),
            _ => format!("{size:.3e}"),
        };
        let length = |size: f64| short(size * unit);
        let sizes = match self.sizes {
            Sizes::Radius(radius) => format!("r = {}", length(radius)),
            Sizes::SemiAxes { major, minor } => format!("{} × {}", length(major), length(minor)),
            Sizes::Wedge { radius, degrees } => {
                format!("r = {}, {}°", length(radius), short(degrees))
            }
            Sizes::Area(area) => format!("area {}", short(area * unit * unit)),
        };
        format!("{}, {sizes}", self.kind)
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
