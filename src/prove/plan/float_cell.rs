//! The planner's view of a cell: fine floats, each with an `f64` shadow for the easy questions.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::rc::Rc;
use std::sync::Arc;

use rug::Float;

use crate::prove::filter::{Frame, Rect};
use crate::trusted::geometry::{Line, Point, Vec2};

/// A shadow's answer is taken when it is this far from zero, relative to the numbers involved.
pub(super) const SHADOW_DOUBT: f64 = 1e-12;

pub(super) struct Spot {
    pub at: Vec2<Float>,
    pub shadow: Vec2<f64>,
}

impl Spot {
    pub fn new(at: Vec2<Float>) -> Rc<Self> {
        Rc::new(Self {
            shadow: at.map(Float::to_f64),
            at,
        })
    }
}

/// A line with a unit normal in the patch's frame, and the exact line that it stands for.
pub(super) struct Edge {
    pub line: Line<Float>,
    shadow: Line<f64>,
    pub exact: Arc<Line>,
    reversed: OnceCell<Arc<Line>>,
}

impl Edge {
    pub fn new(line: Line<Float>, exact: Arc<Line>) -> Rc<Self> {
        Rc::new(Self {
            shadow: line.map(Float::to_f64),
            line,
            exact,
            reversed: OnceCell::new(),
        })
    }

    pub fn exact(exact: Line, frame: &Frame, bits: u32) -> Rc<Self> {
        let local = |bits| {
            let offset = exact.value_at(&frame.origin) / &frame.unit;
            Line {
                normal: exact.normal.clone(),
                offset,
            }
            .map(|part| part.approximate(bits))
        };
        let mut line = local(bits);
        // Approximations are absolute, so a short normal needs more digits.
        let short = -line.normal.length_squared().get_exp().unwrap_or(-16_384) / 2;
        if short > 16 {
            line = local(bits + short as u32);
        }
        let length = line.normal.length_squared().sqrt();
        Self::new(
            line.map(|part| Float::with_val(bits, part / &length)),
            Arc::new(exact),
        )
    }

    pub fn reversed_exact(&self) -> Arc<Line> {
        self.reversed
            .get_or_init(|| Arc::new(self.exact.flipped()))
            .clone()
    }

    pub fn shadow_depth(&self, spot: &Spot) -> f64 {
        self.shadow.value_at(&spot.shadow)
    }

    /// Whether the spot is at least `margin`, which is tiny, to the inner side.
    pub fn clears(&self, spot: &Spot, margin: &Float) -> bool {
        match self.shadow_depth(spot) {
            depth if depth.abs() > SHADOW_DOUBT * (1.0 + self.shadow.offset.abs()) => depth > 0.0,
            _ => self.line.value_at(&spot.at) >= *margin,
        }
    }
}

/// Corners counter-clockwise, each with the side that leaves it.
#[derive(Clone)]
pub(super) struct Sketch(Vec<(Rc<Spot>, Rc<Edge>)>);

impl Sketch {
    pub fn from_box(corners: &[Point; 2], frame: &Frame, bits: u32) -> Self {
        let outline = Line::round_box(corners).map(|(corner, side)| {
            let spot = Spot::new(frame.local(&corner).map(|part| part.approximate(bits)));
            (spot, Edge::exact(side, frame, bits))
        });
        Self(outline.into())
    }

    pub fn corners(&self) -> impl Iterator<Item = &Spot> + Clone {
        self.0.iter().map(|entry| &*entry.0)
    }

    pub fn sides(&self) -> impl Iterator<Item = &Edge> {
        self.0.iter().map(|entry| &*entry.1)
    }

    pub fn middle(&self) -> Rc<Spot> {
        let total = self
            .corners()
            .skip(1)
            .fold(self.0[0].0.at.clone(), |sum, corner| &sum + &corner.at);
        Spot::new(total.map(|part| part.clone() / self.0.len() as u32))
    }

    /// Whether it is nowhere wider than this.
    pub fn is_sliver(&self, width: &Float) -> bool {
        self.sides()
            .any(|side| self.corners().all(|corner| !side.clears(corner, width)))
    }

    /// A line across the longer extent, a little off centre so as to miss points of symmetry.
    pub fn halving_line(&self, bits: u32) -> Line<Float> {
        let rect = self
            .corners()
            .map(|corner| Rect::at(corner.shadow))
            .fold(Rect::EMPTY, Rect::union);
        let axis = usize::from(rect.size()[1] > rect.size()[0]);
        let place = rect.min[axis] + 0.4871 * rect.size()[axis];
        let normal = Vec2::new(1.0 - axis as f64, axis as f64);
        Line {
            normal,
            offset: -place,
        }
        .map(|&part| Float::with_val(bits, part))
    }

    /// The parts on the inner and the outer side. Corners within `noise` count as on the line.
    pub fn cut(&self, edge: &Rc<Edge>, noise: &Float) -> [Option<Self>; 2] {
        let below = -noise.clone();
        let side = |corner| match (edge.clears(corner, noise), edge.clears(corner, &below)) {
            (true, _) => Ordering::Greater,
            (_, true) => Ordering::Equal,
            _ => Ordering::Less,
        };
        let sides: Vec<_> = self.corners().map(side).collect();
        if !sides.contains(&Ordering::Less) {
            return [Some(self.clone()), None];
        }
        if !sides.contains(&Ordering::Greater) {
            return [None, Some(self.clone())];
        }
        let edges = [
            edge.clone(),
            Edge::new(edge.line.flipped(), edge.reversed_exact()),
        ];
        let mut halves = [Vec::new(), Vec::new()];
        for (half, wanted) in [Ordering::Greater, Ordering::Less].into_iter().enumerate() {
            for (index, (corner, side)) in self.0.iter().enumerate() {
                let next = (index + 1) % sides.len();
                let (here, there) = (sides[index], sides[next]);
                if here != wanted.reverse() {
                    let follows_cut = here.is_eq() && there != wanted;
                    halves[half].push((
                        corner.clone(),
                        if follows_cut { &edges[half] } else { side }.clone(),
                    ));
                }
                if here.is_ne() && there == here.reverse() {
                    let crossing = crossing(&corner.at, &self.0[next].0.at, &edge.line);
                    halves[half].push((
                        crossing,
                        if here == wanted { &edges[half] } else { side }.clone(),
                    ));
                }
            }
        }
        halves.map(|half| Some(Self(half)))
    }
}

fn crossing(from: &Vec2<Float>, to: &Vec2<Float>, line: &Line<Float>) -> Rc<Spot> {
    let along = to - from;
    Spot::new(from - &along.times(&(line.value_at(from) / line.normal.dot(&along))))
}
