//! Congruence, and the comparisons that all questions about a cover share.

use std::cmp::Ordering;

use crate::trusted::geometry::{Cover, Point, Shape};
use crate::trusted::number::{Judge, Real};
use crate::{Error, Result};

/// Numbers that exact algebra cannot tell apart count as equal if they agree to this many decimals.
pub(crate) const AGREEMENT_DECIMALS: u32 = 100;
const AGREEMENT_BITS: u32 = 336;
/// Shapes are compared in pairs, so their number is limited.
const MAX_SHAPES: usize = 2_000;

/// An answer, or the reason why the cover has none.
pub(crate) type Found<T> = Result<std::result::Result<T, String>>;

/// Answers questions about one cover, and remembers whether every step was proved.
pub(crate) struct Classifier<'a> {
    pub(super) cover: &'a Cover,
    pub(super) judge: Judge,
    all_proved: bool,
}

impl<'a> Classifier<'a> {
    pub fn new(cover: &'a Cover) -> Result<Self> {
        if cover.shape_count() > MAX_SHAPES {
            return Err(Error::limit(format!(
                "a cover of more than {MAX_SHAPES} shapes is not classified"
            )));
        }
        cover
            .all_shapes()
            .try_for_each(|shape| shape.require_oval_or_sector("classified"))?;
        Ok(Self {
            cover,
            judge: Judge::exact(128, 512),
            all_proved: true,
        })
    }

    /// False once some equality has been accepted on agreement alone.
    pub fn all_proved(&self) -> bool {
        self.all_proved
    }

    /// The shapes' numbers, grouped by congruence, the largest shapes first.
    pub fn congruence_classes(&mut self) -> Result<Vec<Vec<usize>>> {
        let mut classes: Vec<([Real; 3], Vec<usize>)> = Vec::new();
        'shapes: for (index, shape) in self.cover.all_shapes().enumerate() {
            let sizes = shape
                .sizes()
                .expect("only ovals and sectors are classified");
            for (known, members) in &mut classes {
                if self.all_equal(known, &sizes)? {
                    members.push(index);
                    continue 'shapes;
                }
            }
            // Classes of equal area stay in the order in which they first occur.
            let (mut low, mut high) = (0, classes.len());
            while low < high {
                let middle = low.midpoint(high);
                match self.sign(&(&classes[middle].0[0] - &sizes[0]))? {
                    Ordering::Less => high = middle,
                    _ => low = middle + 1,
                }
            }
            classes.insert(low, (sizes, vec![index]));
        }
        Ok(classes.into_iter().map(|class| class.1).collect())
    }

    pub(super) fn sign(&mut self, value: &Real) -> Result<Ordering> {
        if let Some(sign) = self.judge.sign(value) {
            return Ok(sign);
        }
        let enclosure = value.enclose_within(AGREEMENT_BITS);
        if let Some(sign) = enclosure.sign() {
            return Ok(sign);
        }
        if enclosure.width_up() << AGREEMENT_BITS > 1 {
            return Err(Error::limit(
                "two numbers cannot be computed well enough to compare",
            ));
        }
        self.all_proved = false;
        Ok(Ordering::Equal)
    }

    pub fn equal(&mut self, a: &Real, b: &Real) -> Result<bool> {
        Ok(self.sign(&(a - b))?.is_eq())
    }

    /// Floats rule out most pairs before any equality has to be proved.
    pub(super) fn all_equal(&mut self, left: &[Real], right: &[Real]) -> Result<bool> {
        let apart = |(a, b): (&Real, &Real)| {
            (a.bounds() - b.bounds())
                .sign()
                .is_some_and(Ordering::is_ne)
        };
        if left.iter().zip(right).any(apart) {
            return Ok(false);
        }
        for (a, b) in left.iter().zip(right) {
            if !self.equal(a, b)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn all_whole(&mut self, values: &[Real]) -> Result<bool> {
        let nearest = |value: &Real| {
            let near = value.enclose_within(8).middle().to_integer();
            Real::from(near.unwrap_or_default())
        };
        self.all_equal(values, &values.iter().map(nearest).collect::<Vec<_>>())
    }
}

/// Numbers that fix an oval's or a sector's size and bearing, but not its place, as seen along two axes.
pub(super) fn outline(shape: &Shape, axes: &[Point; 2]) -> Vec<Real> {
    let [u, v] = shape.axes();
    let [across, along] = axes
        .each_ref()
        .map(|axis| Point::new(u.dot(axis), v.dot(axis)));
    let lean = &shape.centroid() - shape.center();
    vec![
        shape.area(),
        across.length_squared(),
        across.dot(&along),
        along.length_squared(),
        lean.dot(&axes[0]),
        lean.dot(&axes[1]),
    ]
}
