//! Random layouts, and the cover files that describe them from different points of view.

use std::fmt::Write;

use covercert::CoverFile;
use proptest::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Region {
    Plane { shear: i32 },
    Strip,
    Square,
    Room,
    Disc,
}

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Disc,
    Ellipse { minor_squared: f64, rotation: f64 },
    Sector { start: f64, angle: f64 },
}

/// Every number is a short decimal, so its printed form is exact enough to compare with floats.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub kind: Kind,
    pub center: [f64; 2],
    pub size_squared: f64,
}

/// The region spans 0 to 4 both ways.
#[derive(Clone, Debug)]
pub struct Layout {
    pub region: Region,
    pub shapes: Vec<Shape>,
}

/// Ways of writing a layout that must not change what is true of it.
#[derive(Clone, Debug)]
pub struct View {
    /// In degrees; a strip is not turned.
    pub turn: i32,
    /// A strip is moved along itself only.
    pub shift: [i64; 2],
    pub zoom: &'static str,
    /// Multiples of one period added to the other, in turn.
    pub shears: [i32; 2],
    pub reversed: bool,
    /// This one does change it.
    pub grow: String,
}

impl Default for View {
    fn default() -> Self {
        Self {
            turn: 0,
            shift: [0, 0],
            zoom: "1",
            shears: [0, 0],
            reversed: false,
            grow: "1".into(),
        }
    }
}

pub const SQUARE: [[f64; 2]; 4] = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]];
pub const ROOM: [[f64; 2]; 6] = [
    [0.0, 0.0],
    [4.0, 0.0],
    [4.0, 2.0],
    [2.0, 2.0],
    [2.0, 4.0],
    [0.0, 4.0],
];
/// It touches the room's wall.
pub const PILLAR: [[f64; 2]; 3] = [[0.0, 1.0], [1.0, 1.0], [1.0, 2.0]];

/// With `fineness` 1 all numbers lie on a coarse grid, so outlines often touch and coincide.
/// With 1000 they are in general position.
pub fn layouts(fineness: i32) -> impl Strategy<Value = Layout> {
    let number = move |low: i32, high: i32, unit: i32| {
        (low * fineness..=high * fineness)
            .prop_map(move |steps| f64::from(steps * unit) / f64::from(fineness))
    };
    let kind = prop_oneof![
        Just(Kind::Disc),
        (number(1, 9, 1), number(0, 11, 15)).prop_map(|(minor_squared, rotation)| Kind::Ellipse {
            minor_squared,
            rotation
        }),
        (number(0, 23, 15), number(1, 24, 15))
            .prop_map(|(start, angle)| Kind::Sector { start, angle }),
    ];
    let shape = (kind, number(0, 4, 1), number(0, 4, 1), number(1, 16, 1)).prop_map(
        |(kind, x, y, size_squared)| Shape {
            kind,
            center: [x, y],
            size_squared,
        },
    );
    let region = prop_oneof![
        (0..4).prop_map(|shear| Region::Plane { shear }),
        Just(Region::Strip),
        Just(Region::Square),
        Just(Region::Room),
        Just(Region::Disc),
    ];
    (region, prop::collection::vec(shape, 2..9))
        .prop_map(|(region, shapes)| Layout { region, shapes })
}

pub fn views() -> impl Strategy<Value = View> {
    let shift = prop_oneof![-9..9i64, -1_000_000_000..1_000_000_000i64];
    let zoom = prop::sample::select(vec!["1", "0.3", "sqrt(2)", "1e-40", "7e25", "1e-400"]);
    (
        0..24,
        [shift.clone(), shift],
        zoom,
        [-40..40, -40..40],
        any::<bool>(),
    )
        .prop_map(|(turn, shift, zoom, shears, reversed)| View {
            turn: 15 * turn,
            shift,
            zoom,
            shears,
            reversed,
            ..View::default()
        })
}

impl Layout {
    pub fn file(&self, view: &View) -> CoverFile {
        CoverFile::parse("layout", &self.to_toml(view)).unwrap()
    }

    pub fn to_toml(&self, view: &View) -> String {
        let is_strip = self.region == Region::Strip;
        let (turn, shift) = if is_strip {
            (0, [view.shift[0], 0])
        } else {
            (view.turn, view.shift)
        };
        let moved = |[x, y]: [f64; 2], [dx, dy]: [i64; 2]| {
            format!("['m*({x}*c - {y}*s + {dx})', 'm*({x}*s + {y}*c + {dy})']")
        };
        let ring = |points: &[[f64; 2]]| {
            let mut points: Vec<_> = points.iter().map(|&point| moved(point, shift)).collect();
            if view.reversed {
                points.reverse();
            }
            format!("[{}]", points.join(", "))
        };
        let mut text = format!(
            "grow = '{}'\ndefine = {{ m = '{}', c = 'cos({turn} deg)', s = 'sin({turn} deg)' }}\n[region]\n",
            view.grow, view.zoom
        );
        text += &match self.region {
            Region::Plane { shear } => {
                let add = |a: [f64; 2], times: i32, b: [f64; 2]| {
                    [0, 1].map(|k| a[k] + f64::from(times) * b[k])
                };
                let second = add([f64::from(shear), 4.0], view.shears[0], [4.0, 0.0]);
                let first = add([4.0, 0.0], view.shears[1], second);
                let [first, second] = if view.reversed {
                    [second, first]
                } else {
                    [first, second]
                };
                format!(
                    "kind = 'plane'\nperiods = [{}, {}]",
                    moved(first, [0, 0]),
                    moved(second, [0, 0])
                )
            }
            Region::Strip => "kind = 'strip'\nwidth = '4*m'\nperiod = '4*m'".into(),
            Region::Square => format!("kind = 'polygon'\nvertices = {}", ring(&SQUARE)),
            Region::Room => format!(
                "kind = 'polygon'\nvertices = {}\nholes = [{}]",
                ring(&ROOM),
                ring(&PILLAR)
            ),
            Region::Disc => format!(
                "kind = 'disc'\ncenter = {}\nradius = '2*m'",
                moved([2.0, 2.0], shift)
            ),
        };
        let mut shapes = self.shapes.clone();
        if view.reversed {
            shapes.reverse();
        }
        for Shape {
            kind,
            center,
            size_squared,
        } in shapes
        {
            let (center, size) = (moved(center, shift), format!("'m*sqrt({size_squared})'"));
            match kind {
                Kind::Disc => write!(text, "\n[[disc]]\ncenter = {center}\nradius = {size}"),
                Kind::Ellipse { minor_squared, rotation } => write!(
                    text,
                    "\n[[ellipse]]\ncenter = {center}\nsemi_axes = [{size}, 'm*sqrt({minor_squared})']\nrotation = '({rotation} + {turn}) deg'"
                ),
                Kind::Sector { start, angle } => write!(
                    text,
                    "\n[[sector]]\napex = {center}\nradius = {size}\nstart = '({start} + {turn}) deg'\nangle = '{angle} deg'"
                ),
            }
            .unwrap();
        }
        text
    }

    /// The density in plain floats, from the area formulas.
    pub fn density(&self) -> f64 {
        let area = |shape: &Shape| match shape.kind {
            Kind::Disc => shape.size_squared,
            Kind::Ellipse { minor_squared, .. } => (shape.size_squared * minor_squared).sqrt(),
            Kind::Sector { angle, .. } => shape.size_squared * angle / 360.0,
        };
        let tile = match self.region {
            Region::Room => 11.5,
            Region::Disc => 4.0 * std::f64::consts::PI,
            _ => 16.0,
        };
        std::f64::consts::PI * self.shapes.iter().map(area).sum::<f64>() / tile
    }

    /// How many copies, grown by `scale`, hold a point, in plain floats and from the definitions.
    pub fn holders(&self, [x, y]: [f64; 2], scale: f64) -> usize {
        let reach = (4.0 * scale).ceil() as i32 + 4;
        let (columns, rows, shear) = match self.region {
            Region::Plane { shear } => (reach, reach, shear),
            Region::Strip => (reach, 0, 0),
            _ => (0, 0, 0),
        };
        let offsets = (-columns..=columns)
            .flat_map(|i| (-rows..=rows).map(move |j| [4 * i + shear * j, 4 * j]));
        let holders = |[dx, dy]: [i32; 2]| {
            self.shapes
                .iter()
                .filter(|shape| shape.holds([x - f64::from(dx), y - f64::from(dy)], scale))
                .count()
        };
        offsets.map(holders).sum()
    }

    pub fn region_holds(&self, [x, y]: [f64; 2]) -> bool {
        let within = |value: f64| (0.0..=4.0).contains(&value);
        match self.region {
            Region::Plane { .. } => true,
            Region::Strip => within(y),
            Region::Square => within(x) && within(y),
            Region::Room => {
                within(x)
                    && within(y)
                    && (x <= 2.0 || y <= 2.0)
                    && !(x < 1.0 && y > 1.0 && y < x + 1.0 - 1e-12)
            }
            Region::Disc => (x - 2.0).hypot(y - 2.0) <= 2.0 + 1e-12,
        }
    }
}

impl Shape {
    fn holds(&self, [x, y]: [f64; 2], scale: f64) -> bool {
        let (x, y) = (x - self.center[0], y - self.center[1]);
        let turned = |degrees: f64| {
            let (sin, cos) = degrees.to_radians().sin_cos();
            (x * cos + y * sin, y * cos - x * sin)
        };
        match self.kind {
            Kind::Disc => x * x + y * y <= self.size_squared * scale * scale,
            Kind::Ellipse {
                minor_squared,
                rotation,
            } => {
                let (along, across) = turned(rotation);
                along * along / self.size_squared + across * across / minor_squared <= scale * scale
            }
            Kind::Sector { start, angle } => {
                let (half, (along, across)) =
                    (angle.to_radians() / 2.0, turned(start + angle / 2.0));
                let centroid = 2.0 * self.size_squared.sqrt() * half.sin() / (3.0 * half);
                let (along, across) = (centroid + (along - centroid) / scale, across / scale);
                along * along + across * across <= self.size_squared
                    && across.atan2(along).abs() <= half
            }
        }
    }
}
