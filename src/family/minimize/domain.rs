//! The values that a file's parameters may take.

use crate::family::formulas::Formulas;
use crate::trusted::expr::{Expr, Inequality};
use crate::trusted::family::MAX_END;
use crate::trusted::number::{Bounds, Real};
use crate::trusted::signs::{Node, Values};
use crate::{CoverFile, Error, Result};

/// The precision at which an end of a range is enclosed before it is rounded to floats.
const END_BITS: u32 = 128;

/// Some of a file's parameters, within their ranges and under the file's `require`. Every other
/// parameter keeps its value, which may be an expression in these.
#[derive(Clone)]
pub(crate) struct Domain<'a> {
    file: &'a CoverFile,
    varied: Vec<String>,
    held: Vec<(String, Real)>,
    conditions: Vec<Inequality>,
    /// The conditions alone.
    compiled: Compiled,
    /// For each parameter, floats that hold its whole range.
    pub(super) outer: Vec<Bounds>,
    /// For each parameter, floats within its range. If it holds no float, the ends are crossed.
    pub inner: Vec<Bounds>,
    /// Whether each parameter takes whole numbers only.
    pub(super) whole: Vec<bool>,
}

/// A domain's conditions, and perhaps one more expression, as nodes that threads can share.
#[derive(Clone, Default)]
pub(super) struct Compiled {
    pub nodes: Vec<Node>,
    /// Nodes that must not be negative.
    pub margins: Vec<usize>,
    pub objective: usize,
}

impl<'a> Domain<'a> {
    /// `held` gives other values to parameters that are not `varied`.
    pub fn new(file: &'a CoverFile, varied: &[&str], held: &[(&str, Real)]) -> Result<Self> {
        let (mut outer, mut inner, mut whole) = (Vec::new(), Vec::new(), Vec::new());
        let mut formulas = Formulas::new(file, varied, held);
        for name in varied {
            let [min, max] = file.range(name)?;
            let (low, high) = (
                range_end(min, &mut formulas)?,
                range_end(max, &mut formulas)?,
            );
            if low.lo > high.hi {
                let error = format!("the `min` of `{name}` is above its `max`");
                return Err(min.blame(Error::input(error)));
            }
            whole.push(file.parameter(name)?.is_integer);
            outer.push(Bounds {
                lo: low.lo,
                hi: high.hi,
            });
            inner.push(Bounds {
                lo: low.hi,
                hi: high.lo,
            });
        }
        let mut domain = Self {
            file,
            varied: varied.iter().map(|&name| name.into()).collect(),
            held: (held
                .iter()
                .map(|(name, value)| (name.to_string(), value.clone())))
            .collect(),
            conditions: file.requirements().into(),
            compiled: Compiled::default(),
            outer,
            inner,
            whole,
        };
        domain.compiled = domain.compile(None)?;
        Ok(domain)
    }

    /// Adds a condition beside the file's own.
    pub fn require(&mut self, inequality: &Inequality) -> Result<()> {
        self.conditions.push(inequality.clone());
        self.compiled = self.compile(None)?;
        Ok(())
    }

    pub(super) fn compile(&self, objective: Option<&Expr>) -> Result<Compiled> {
        let varied: Vec<_> = self.varied.iter().map(String::as_str).collect();
        let held = self
            .held
            .iter()
            .map(|(name, value)| (&**name, value.clone()));
        let mut formulas = Formulas::new(self.file, &varied, &Vec::from_iter(held));
        let mut margins = Vec::new();
        for condition in &self.conditions {
            margins.extend(formulas.margin(condition)?);
        }
        let objective = objective.map(|own| formulas.add(own)).transpose()?;
        let program = formulas.program(margins.iter().copied().chain(objective));
        let place = |id| program.place(id).expect("it is a root");
        Ok(Compiled {
            margins: margins.into_iter().map(place).collect(),
            objective: objective.map_or(0, place),
            nodes: program.nodes,
        })
    }

    /// Roughly, by how much each condition holds at a point, with its gradient; `None` where one
    /// has no value.
    pub fn margins_at(&self, point: &[f64]) -> Option<Vec<(f64, Vec<f64>)>> {
        let Compiled { nodes, margins, .. } = &self.compiled;
        let values = Values::at(nodes, point)?;
        let rough = |slope: &Bounds| {
            if slope.is_finite() {
                slope.middle()
            } else {
                0.0
            }
        };
        let varying = (margins.iter()).filter(|&&node| !matches!(nodes[node], Node::Constant(..)));
        let with_gradient = |&node: &usize| {
            let (room, slopes) = (values.ranges[node], values.slopes(node).iter());
            room.is_finite()
                .then(|| (room.middle(), slopes.map(rough).collect()))
        };
        varying.map(with_gradient).collect()
    }
}

fn range_end(end: &Expr, formulas: &mut Formulas) -> Result<Bounds> {
    let Some(value) = formulas.constant(end)? else {
        let error = Error::input(
            "a range may not depend on a parameter that varies, and its ends need values",
        );
        return Err(
            end.blame(error.with_hint("give it fixed ends, and put the inequality in `require`"))
        );
    };
    let range = Some(value.enclose(END_BITS).to_bounds());
    range
        .filter(|range| range.magnitude() < MAX_END)
        .ok_or_else(|| {
            end.blame(Error::limit(
                "the end of a range must be a number between -1e150 and 1e150",
            ))
        })
}
