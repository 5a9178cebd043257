//! The uncovered set's outline, traced in `f64` intervals.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::curve::{Curve, Kind, Widened};
use super::trace::{Outlines, Source, Stretch, trace};
use crate::prove::filter::raster::{Relation, relation};
use crate::prove::filter::{FloatScene, FloatShape, Rect, Wedge};
use crate::prove::{Options, Undecided};
use crate::trusted::geometry::Vec2;
use crate::trusted::number::Bounds;

/// The margins may hide about this share of the tile, and are never wider than this in the frame.
const HIDDEN_SHARE: f64 = 4e-9;
const WIDEST: f64 = 1e-10;

/// How far each shape's outline is moved. It is at least all errors of the floats, so moved
/// outwards a shape holds its true self, and moved inwards it lies within that.
pub(crate) struct Margins<'a> {
    pub(super) scene: FloatScene<'a>,
    /// Negative for inwards.
    least: f64,
    overhang: f64,
    rim: Option<Widened<Bounds>>,
}

/// From 1 to 2, and unlike for any two ids.
pub(super) fn spread(id: u32) -> f64 {
    1.0 + f64::from(id.wrapping_mul(0x9e37_79b9)) / 2f64.powi(32)
}

/// At least the length, within the tile's box, of a shape's oval and sides moved by up to `margin`,
/// as far as they bound a piece.
pub(super) fn length_within(shape: &FloatShape, margin: f64, tile: &Rect) -> f64 {
    /// In units of the oval's size: once round it, and a side across it.
    const ROUND: f64 = 6.3;
    const ACROSS: f64 = 2.35;
    let [u, v] = shape.axes();
    let size = (shape.radius()).unwrap_or_else(|| (u.length_squared() + v.length_squared()).sqrt());
    let sides = shape.stencil().sides().len() as f64;
    let rounds = match shape.as_wedge() {
        // The arc, the edges, and what these reach behind the apex once they are moved.
        Some(Wedge {
            radius,
            from,
            to,
            reflex: false,
        }) if from.cross(to) * radius > 10.0 * margin => {
            1.6 * (from - to).length_squared().sqrt() + 3.0
        }
        _ => ROUND + ACROSS * sides,
    };
    // Within a box an oval is no longer than the box's outline, and a side than half of that.
    let [width, height] = tile.padded(2.0 * margin).size();
    let boxed = (3.0 + sides.max(2.0)) * (width + height);
    (rounds * (size + shape.error + 2.0 * margin)).min(boxed)
}

impl<'a> Margins<'a> {
    /// `tile_area` is about that, in the frame.
    pub fn outwards(scene: FloatScene<'a>, tile_area: f64) -> Self {
        let length = |shape| length_within(shape, 0.0, &scene.border.outer_box);
        let least = HIDDEN_SHARE * tile_area / scene.shapes.iter().map(length).sum::<f64>();
        let mut margins = Self {
            scene,
            least: WIDEST.min(least.abs().max(1e-15)),
            overhang: 0.0,
            rim: scene
                .border
                .disc
                .as_ref()
                .and_then(|disc| Widened::of_floats(disc, 0.0)),
        };
        let ids = (0..scene.shapes.len() as u32)
            .into_par_iter()
            .with_min_len(1 << 14);
        margins.overhang = 2.0 * ids.map(|id| margins.reach(id)).reduce(|| 0.0, f64::max);
        margins
    }

    pub fn inwards(&self) -> Self {
        Self {
            least: -self.least,
            rim: self.rim.clone(),
            ..*self
        }
    }

    /// The shapes that may meet any of these boxes once widened, with neighbours close together.
    pub fn meeting(&self, boxes: &[Rect]) -> Vec<u32> {
        let marks: Vec<_> = self
            .scene
            .shapes
            .iter()
            .map(|_| AtomicBool::new(false))
            .collect();
        boxes.par_iter().with_min_len(256).for_each(|rect| {
            self.scene.index.any(&rect.padded(self.overhang), |id| {
                marks[id as usize].store(true, Ordering::Relaxed);
                false
            });
        });
        let ids = self.scene.index.in_spatial_order();
        ids.filter(|&id| marks[id as usize].load(Ordering::Relaxed))
            .collect()
    }

    /// About the narrowest margin.
    pub fn least(&self) -> f64 {
        self.least.abs() + self.scene.border.error
    }

    #[inline]
    fn of(&self, id: u32) -> f64 {
        let shape = &self.scene.shapes[id as usize];
        let aspect = match (shape.radius(), shape.axes()) {
            (Some(_), _) => 1.0,
            (None, [u, v]) => (u.length_squared() + v.length_squared()) / u.cross(&v).abs(),
        };
        let margin =
            self.least.abs() * spread(id) + 0.5 * (shape.error + self.scene.border.error) * aspect;
        // `min` also turns the NaN of a flat ellipse into a margin that hides everything.
        margin.min(1e100).copysign(self.least)
    }

    /// How far past the box of its floats a widened shape may reach. That box holds all of the oval,
    /// except for a convex wedge, whose edges may meet far behind its apex.
    fn reach(&self, id: u32) -> f64 {
        let margin = self.of(id).abs();
        match self.scene.shapes[id as usize].as_wedge() {
            Some(Wedge {
                radius,
                from,
                to,
                reflex: false,
            }) if from.dot(to) > 0.0 => (3.0 * margin / from.cross(to).abs()).min(radius + margin),
            _ => 1.5 * margin,
        }
    }

    /// At least the area between a shape and its widened self, within the tile.
    pub(super) fn hidden_by(&self, id: u32) -> f64 {
        let (shape, margin) = (&self.scene.shapes[id as usize], self.of(id).abs());
        2.5 * margin * length_within(shape, margin, &self.scene.border.outer_box)
    }

    /// Whether the true tile holds all of a box, and the shapes [`Self::miss`] it.
    pub fn leave_open(&self, rect: &Rect) -> bool {
        self.miss(rect) && self.scene.border.relation(rect) == Relation::Holds
    }

    /// Whether fewer than `k` shapes meet a box, even when widened.
    pub fn miss(&self, rect: &Rect) -> bool {
        let FloatScene {
            shapes, index, k, ..
        } = self.scene;
        let mut meeting = 0;
        let is_kth = |id: u32| {
            let shape = shapes[id as usize].with_error(2.5 * self.of(id).abs());
            meeting += usize::from(relation(&shape, rect) != Relation::Misses);
            meeting >= k
        };
        !index.any(&rect.padded(self.overhang), is_kth)
    }

    pub(super) fn curve(&self, source: Source) -> Option<Curve<Bounds>> {
        Some(match source {
            Source::Shape(id, number) => self.shape(id)?.curve(number),
            Source::Edge(id) => Curve::segment(&self.edge(id)),
            Source::Rim(number) => self.rim.as_ref()?.curve(number),
        })
    }

    pub(super) fn path(&self, stretch: &Stretch) -> Path {
        let curve = self
            .curve(stretch.source)
            .filter(|curve| curve.kind != Kind::Line);
        let Some(curve) = curve else {
            return Path::Segment(stretch.ends);
        };
        let near = |vector: &Vec2<Bounds>| vector.map(|part| part.middle());
        let mut angles = stretch.range.map(|end| 2.0 * end.atan());
        if let Source::Shape(..) = stretch.source {
            angles.reverse();
        }
        Path::Arc {
            center: near(&curve.anchor),
            axes: [near(&curve.u), near(&curve.v)],
            angles,
        }
    }
}

impl Outlines for Margins<'_> {
    type Number = Bounds;

    #[inline]
    fn shape(&self, id: u32) -> Option<Widened<Bounds>> {
        Widened::of_floats(&self.scene.shapes[id as usize], self.of(id))
    }
    fn overhang(&self) -> f64 {
        self.overhang
    }
    fn edge(&self, id: u32) -> [Vec2<Bounds>; 2] {
        self.scene.border.edges[id as usize].map(|end| end.map(|&part| Bounds::exact(part)))
    }
    fn round_region(&self) -> Option<&Widened<Bounds>> {
        self.rim.as_ref()
    }
    fn zero(&self) -> Bounds {
        Bounds::exact(0.0)
    }
}

/// A stretch of outline in plain floats.
#[derive(Clone, Copy)]
pub(crate) enum Path {
    Segment([Vec2<f64>; 2]),
    Arc {
        center: Vec2<f64>,
        axes: [Vec2<f64>; 2],
        angles: [f64; 2],
    },
}

impl Path {
    /// The point and its velocity, as `t` runs from 0 to 1.
    pub fn at(&self, t: f64) -> [Vec2<f64>; 2] {
        match self {
            Self::Segment([from, to]) => [from + &(to - from).times(&t), to - from],
            Self::Arc {
                center,
                axes: [u, v],
                angles: [first, last],
            } => {
                let (sin, cos) = (first + t * (last - first)).sin_cos();
                [
                    center + &(&u.times(&cos) + &v.times(&sin)),
                    (&v.times(&cos) - &u.times(&sin)).times(&(last - first)),
                ]
            }
        }
    }

    /// The angle of its own parameter that it sweeps.
    pub fn turn(&self) -> f64 {
        match self {
            Self::Segment(_) => 0.0,
            Self::Arc { angles, .. } => (angles[1] - angles[0]).abs(),
        }
    }

    /// At least its length.
    pub fn length(&self) -> f64 {
        match self {
            Self::Segment([from, to]) => (to - from).length_squared().sqrt(),
            Self::Arc { axes: [u, v], .. } => {
                self.turn() * (u.length_squared() + v.length_squared()).sqrt()
            }
        }
    }
}

/// The outline of what the widened shapes leave of the tile's floats.
pub(crate) struct Outline<'a> {
    pub margins: Margins<'a>,
    pub(super) stretches: Vec<Stretch>,
    area: Bounds,
    /// At least the length of outline that was left in doubt; zero if none was.
    pub(super) doubt: f64,
    hidden: f64,
    /// At least the area that a unit of the frame's stands for.
    pub(super) weight: f64,
}

impl<'a> Outline<'a> {
    pub fn trace(margins: Margins<'a>, ids: &[u32], options: &Options) -> Result<Self, Undecided> {
        let traced = trace(margins.scene, &margins, ids, options)?;
        Ok(Self {
            hidden: ids.iter().map(|&id| margins.hidden_by(id)).sum::<f64>() * 1.001,
            stretches: traced.stretches,
            area: traced.area,
            doubt: if traced.in_doubt {
                traced.doubt.hi.max(f64::MIN_POSITIVE)
            } else {
                0.0
            },
            weight: 1.0,
            margins,
        })
    }

    /// Then nothing at all is left: a bounded set has an outline.
    pub fn is_empty(&self) -> bool {
        self.stretches.is_empty() && self.doubt == 0.0
    }

    /// Whether the stretches in doubt are together too short to go round the margin of any gap.
    pub fn misses_no_piece(&self) -> bool {
        self.doubt < self.margins.least()
    }

    /// Measures with a density of at most `most`. `swept` encloses its integral over the signed
    /// fan from the frame's origin to a path.
    pub fn weigh(&mut self, swept: impl Fn(&Path) -> Bounds + Sync, most: f64) {
        let stretches = self.stretches.par_iter_mut().with_min_len(256);
        stretches.for_each(|stretch| stretch.area = swept(&self.margins.path(stretch)));
        let areas = self.stretches.iter().map(|stretch| stretch.area);
        (self.area, self.weight) = (areas.fold(Bounds::exact(0.0), |sum, area| sum + area), most);
    }

    /// Encloses the true uncovered area.
    pub fn area(&self) -> Bounds {
        let border = self.margins.scene.border;
        // The tile lies within √2 of the origin, so a stretch sweeps less than its length.
        let blur = self.doubt + border.area_error().hi;
        let (less, more) = match self.margins.least > 0.0 {
            true => (blur, blur + self.hidden),
            false => (blur + self.hidden, blur),
        };
        self.area
            + Bounds {
                lo: -less,
                hi: more,
            } * Bounds::exact(self.weight)
    }

    /// The boxes of the stretches shorter than `length`, other than whole edges of the tile.
    pub fn short_stretches(&self, length: f64) -> impl Iterator<Item = Rect> {
        let parts = self
            .stretches
            .iter()
            .filter(|stretch| stretch.range != [-1.0, 1.0]);
        parts
            .map(|stretch| Rect::around(stretch.ends))
            .filter(move |rect| rect.longer_side() < length)
    }
}
