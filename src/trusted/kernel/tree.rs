//! A tree of cuts, which partitions a box by construction.

use std::sync::Arc;

use super::{Cell, Fault, Kernel, none_negative, wrong};
use crate::trusted::geometry::{Line, Offset, Point, Region};
use crate::trusted::number::{Judge, Real};

/// The most cells that may wait for their subtree at one time.
const MAX_WAITING: usize = 1_000;

/// One convex piece of one copy of a shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PieceName {
    pub shape: usize,
    pub offset: Offset,
    pub piece: usize,
}

impl PieceName {
    pub(super) fn check_distinct(names: &[Self], k: usize) -> Result<(), Fault> {
        let mut copies: Vec<_> = names.iter().map(|name| (name.shape, name.offset)).collect();
        copies.sort_unstable();
        copies.dedup();
        if copies.len() != k || names.len() != k {
            return Err(wrong(format!("a cell must name {k} different shapes")));
        }
        Ok(())
    }
}

/// A node of the tree. Nodes are listed with each cut before its inner and then its outer subtree.
#[derive(Clone, Debug)]
pub(crate) enum Step {
    Cut(Arc<Line>),
    /// The cell lies in each of these pieces.
    Inside(Vec<PieceName>),
    /// The cell lies on the inner side of this line, and the part on the outer side.
    Outside(Arc<Line>),
}

/// A convex part of the region.
pub(crate) enum Hull {
    Points(Vec<Point>),
    Disc(Point, Real),
}

impl Hull {
    /// Accepts only if the whole part lies on the inner side of the line, or on it.
    pub fn check_within(&self, line: &Line, judge: &mut Judge, fault: &str) -> Result<(), Fault> {
        let margins = match self {
            Self::Points(points) => points.iter().map(|point| line.value_at(point)).collect(),
            Self::Disc(center, radius) => {
                let depth = line.value_at(center);
                vec![
                    depth.square() - radius.square() * line.normal.length_squared(),
                    depth,
                ]
            }
        };
        none_negative(margins, judge, fault)
    }
}

/// Makes the cuts of a tree, and hands every other step its cell.
pub(crate) fn walk(
    root: Cell,
    steps: impl IntoIterator<Item = Result<Step, Fault>>,
    judge: &mut Judge,
    mut check_leaf: impl FnMut(&Cell, Step, &mut Judge) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let mut waiting = vec![root];
    for step in steps {
        let cell = waiting
            .pop()
            .ok_or_else(|| wrong("the tree goes on after its last cell"))?;
        match step? {
            Step::Cut(_) if waiting.len() >= MAX_WAITING => {
                return Err(wrong(format!(
                    "the tree is nested more than {MAX_WAITING} deep"
                )));
            }
            Step::Cut(line) => waiting.extend(cell.cut(&line, judge)?.into_iter().rev()),
            leaf => check_leaf(&cell, leaf, judge)?,
        }
    }
    if waiting.is_empty() {
        Ok(())
    } else {
        Err(wrong("the tree ends with cells unaccounted for"))
    }
}

impl Kernel<'_> {
    /// The part with these corners. A round region is its own one part.
    pub fn hull<'p>(&self, corners: impl IntoIterator<Item = &'p Point>) -> Hull {
        match &self.cover.region {
            Region::Disc { center, radius } => Hull::Disc(center.clone(), radius.clone()),
            _ => Hull::Points(corners.into_iter().cloned().collect()),
        }
    }

    /// Accepts only if every point of the region in both `part` and `root` lies in `k` copies,
    /// leaving aside points on finitely many lines. Those follow, since shapes are closed.
    pub fn check_tree(
        &mut self,
        part: &Hull,
        root: Cell,
        steps: impl IntoIterator<Item = Result<Step, Fault>>,
        judge: &mut Judge,
    ) -> Result<(), Fault> {
        walk(root, steps, judge, |cell, leaf, judge| match leaf {
            Step::Inside(names) => self.check_inside(cell, &names, judge),
            Step::Cut(line) | Step::Outside(line) => {
                if !judge.proves_positive(&line.normal.length_squared()) {
                    return Err(wrong("a line has no direction"));
                }
                let fault = "a cell said to be outside the region reaches into it";
                none_negative(
                    cell.corners().map(|corner| line.side_of(corner)),
                    judge,
                    fault,
                )?;
                part.check_within(&line.flipped(), judge, fault)
            }
        })
    }

    /// A convex piece that holds the corners holds the cell.
    fn check_inside(
        &mut self,
        cell: &Cell,
        names: &[PieceName],
        judge: &mut Judge,
    ) -> Result<(), Fault> {
        PieceName::check_distinct(names, self.k)?;
        names.iter().try_for_each(|name| {
            let pieces = self.pieces(name.shape, name.offset)?;
            let piece = pieces
                .get(name.piece)
                .ok_or_else(|| wrong("a shape has no such piece"))?;
            let margins = cell.corners().flat_map(|corner| piece.margins(corner));
            none_negative(margins, judge, "a corner of a cell lies outside its shape")
        })
    }
}
