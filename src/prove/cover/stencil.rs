//! The convex polygons that cut a shape from its oval.

use std::sync::Arc;

/// A union of convex polygons, each a list of sides. Up to two sides need no allocation, since
/// stencils are made in the innermost loops.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Stencil<Side> {
    /// One polygon with no sides, which leaves the oval whole.
    Plane,
    /// One polygon with both sides, or if `is_union`, two with one each.
    Pair {
        sides: [Side; 2],
        is_union: bool,
    },
    Listed(Arc<Listed<Side>>),
}

#[derive(Debug, PartialEq)]
pub(crate) struct Listed<Side> {
    sides: Vec<Side>,
    /// Where each polygon's sides start, and then where the last one's end.
    starts: Vec<usize>,
}

impl<Side> Stencil<Side> {
    pub fn new(polygons: Vec<Vec<Side>>) -> Self {
        if polygons.iter().any(Vec::is_empty) {
            return Self::Plane;
        }
        let (mut sides, mut starts) = (Vec::new(), vec![0]);
        for polygon in polygons {
            sides.extend(polygon);
            starts.push(sides.len());
        }
        match sides.try_into() {
            Ok(sides) => Self::Pair {
                sides,
                is_union: starts[1] == 1,
            },
            Err(sides) => Self::Listed(Listed { sides, starts }.into()),
        }
    }

    #[inline(always)]
    pub fn is_plane(&self) -> bool {
        matches!(self, Self::Plane)
    }

    /// The sides of all polygons, one polygon after another.
    #[inline(always)]
    pub fn sides(&self) -> &[Side] {
        match self {
            Self::Plane => &[],
            Self::Pair { sides, .. } => sides,
            Self::Listed(listed) => &listed.sides,
        }
    }

    #[inline(always)]
    pub fn polygons(&self) -> impl Iterator<Item = &[Side]> {
        let starts: &[usize] = match self {
            Self::Plane => &[0, 0],
            Self::Pair {
                is_union: false, ..
            } => &[0, 2],
            Self::Pair { is_union: true, .. } => &[0, 1, 2],
            Self::Listed(listed) => &listed.starts,
        };
        let sides = self.sides();
        starts.windows(2).map(|ends| &sides[ends[0]..ends[1]])
    }

    /// The same polygons with each side converted, in the order of [`Self::sides`].
    #[inline(always)]
    pub fn map<Other>(&self, mut convert: impl FnMut(&Side) -> Other) -> Stencil<Other> {
        match self {
            Self::Plane => Stencil::Plane,
            Self::Pair {
                sides: [first, second],
                is_union,
            } => Stencil::Pair {
                sides: [convert(first), convert(second)],
                is_union: *is_union,
            },
            Self::Listed(listed) => listed.map(&mut convert),
        }
    }
}

impl<Side> Listed<Side> {
    fn map<Other>(&self, convert: &mut dyn FnMut(&Side) -> Other) -> Stencil<Other> {
        let sides = self.sides.iter().map(convert).collect();
        Stencil::Listed(Arc::new(Listed {
            sides,
            starts: self.starts.clone(),
        }))
    }
}
