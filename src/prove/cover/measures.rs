//! What else is asked of exact numbers and geometry. No rule of `check` rests on it.

use crate::trusted::geometry::{Corner, Line, Region, Vec2};
use crate::trusted::number::{Op, Scalar};

impl Region {
    /// The word for it in cover files.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Plane { .. } => "plane",
            Self::Strip { .. } => "strip",
            Self::Polygon(_) => "polygon",
            Self::Disc { .. } => "disc",
        }
    }
}

impl<T: Scalar> Line<T> {
    pub fn through(from: &Vec2<T>, to: &Vec2<T>) -> Self {
        Self::along(from, &(to - from))
    }

    pub fn map<U>(&self, mut convert: impl FnMut(&T) -> U) -> Line<U> {
        Line {
            normal: self.normal.map(&mut convert),
            offset: convert(&self.offset),
        }
    }
}

impl<T: Scalar> Corner<T> {
    pub fn point(&self) -> Vec2<T> {
        self.at.over(&self.weight)
    }
}

impl Op {
    /// The word for it in certificates, and for a function in expressions.
    pub fn name(&self) -> &'static str {
        match self {
            Op::Rational(_) => "rational",
            Op::Pi => "pi",
            Op::Variable(..) => "variable",
            Op::Add(..) => "add",
            Op::Sub(..) => "sub",
            Op::Mul(..) => "mul",
            Op::Div(..) => "div",
            Op::Max(..) => "max",
            Op::Pow(..) => "pow",
            Op::Neg(..) => "neg",
            Op::Sqrt(..) => "sqrt",
            Op::Sin(..) => "sin",
            Op::Cos(..) => "cos",
            Op::Atan(..) => "atan",
        }
    }
}
