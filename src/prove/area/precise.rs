//! The uncovered area to any precision, traced in MPFR intervals.

use std::sync::OnceLock;

use rug::Float;

use super::curve::Widened;
use super::outline::{length_within, spread};
use super::trace::{Outlines, trace};
use crate::prove::filter::{Scene, exact_outline};
use crate::prove::{Options, Undecided};
use crate::trusted::geometry::{Point, Region, Shape, Vec2};
use crate::trusted::number::Interval;

struct Precise<'a> {
    scene: &'a Scene<'a>,
    vertices: &'a [Point],
    edges: &'a [[usize; 2]],
    /// The least margin is 2 to minus this.
    fineness: u32,
    bits: u32,
    overhang: f64,
    shapes: Vec<OnceLock<Option<Box<Widened<Interval>>>>>,
    rim: Option<Widened<Interval>>,
}

impl Outlines for Precise<'_> {
    type Number = Interval;

    fn shape(&self, id: u32) -> Option<Widened<Interval>> {
        let widen = || {
            let margin =
                Interval::around(self.bits, Float::with_val(64, spread(id)) >> self.fineness);
            Widened::of_shape(&self.scene.shape(id), &self.scene.frame, margin).map(Box::new)
        };
        self.shapes[id as usize]
            .get_or_init(widen)
            .as_deref()
            .cloned()
    }
    fn overhang(&self) -> f64 {
        self.overhang
    }
    fn edge(&self, id: u32) -> [Vec2<Interval>; 2] {
        self.edges[id as usize].map(|end| {
            self.scene
                .frame
                .local(&self.vertices[end])
                .enclose(self.bits)
        })
    }
    fn round_region(&self) -> Option<&Widened<Interval>> {
        self.rim.as_ref()
    }
    fn zero(&self) -> Interval {
        Interval::around(self.bits, 0)
    }
}

/// Encloses the uncovered area, in the frame, within 2^−`wanted`. `overhang` is that of margins
/// in `f64`, which are wider than any used here.
pub(super) fn uncovered_area(
    scene: &Scene,
    ids: &[u32],
    overhang: f64,
    wanted: u32,
    options: &Options,
) -> Result<Interval, Undecided> {
    let floats = scene.in_floats(options.k);
    let length =
        |&id: &u32| length_within(&floats.shapes[id as usize], 1e-10, &floats.border.outer_box);
    let length = ids.iter().map(length).sum::<f64>() + 1.0;
    let fineness = (wanted + length.log2().ceil() as u32 + 4).max(52);
    let mut bits = (2 * fineness + 32).next_multiple_of(64);
    while bits <= options.max_bits {
        let zero = Interval::around(bits, 0);
        let rim = match &scene.cover.region {
            Region::Disc { center, radius } => {
                Widened::of_shape(&Shape::disc(center, radius), &scene.frame, zero)
            }
            _ => None,
        };
        let traced = exact_outline(
            &scene.cover.region,
            scene.lattice.as_ref(),
            |vertices, edges| {
                let shapes = vec![OnceLock::new(); floats.shapes.len()];
                let precise = Precise {
                    scene,
                    vertices,
                    edges,
                    fineness,
                    bits,
                    overhang,
                    shapes,
                    rim,
                };
                trace(floats, &precise, ids, options)
            },
        )?;
        // No outline moves by more than 1.4 times twice the least margin.
        let hidden = Interval::new(
            Float::new(64),
            Float::with_val(64, 3.0 * length) >> fineness,
        );
        let doubt = Interval::new(-traced.doubt.hi().clone(), traced.doubt.hi().clone());
        let area = traced.area + doubt + hidden;
        if area.width_up() << wanted <= 1 {
            return Ok(area);
        }
        bits *= 2;
    }
    Err(Undecided::Precision(options.max_bits))
}
