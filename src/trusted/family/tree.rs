//! The tree that splits a family's ranges into cells, which make up the whole by construction.

use super::members::{Cell, Family};
use crate::trusted::check::{Rejection, reject};
use crate::trusted::error::excerpt;
use crate::trusted::expr::constant;

const MAX_DEPTH: usize = 1_000;

/// What proves a cell that is not split, by its place in the certificate's list of those.
#[derive(Clone, Copy)]
pub(crate) enum Leaf {
    Plan(usize),
    Member(usize),
}

/// A cell, and the line of the tree that is about it.
pub(crate) struct Visited {
    pub line: usize,
    pub cell: Cell,
}

/// Judges a leaf, given the cells from the whole ranges down to the leaf's own.
type Visitor<'a> = dyn FnMut(Leaf, &[Visited]) -> Result<(), Rejection> + 'a;

/// Calls `visit` on each leaf.
pub(crate) fn walk(tree: &[String], family: &Family, visit: &mut Visitor) -> Result<(), Rejection> {
    let (mut waiting, mut path) = (vec![(family.whole.clone(), 0)], Vec::new());
    for (line, text) in tree.iter().enumerate() {
        let Some((cell, depth)) = waiting.pop().filter(|&(_, depth)| depth < MAX_DEPTH) else {
            return reject("the tree goes on after its last cell, or is too deep");
        };
        path.truncate(depth);
        path.push(Visited { line, cell });
        let malformed = || Rejection(format!("`{}` is malformed", excerpt(text)));
        let place = |word: &str| word.parse().map_err(|_| malformed());
        match text.splitn(4, ' ').collect::<Vec<_>>()[..] {
            ["split", name, sign @ ("<" | "<="), value] => {
                let axis = family.free.iter().position(|free| free.name == name);
                let (axis, value) = (axis.ok_or_else(malformed)?, constant("a split", value)?);
                let [below, above] = family.split(&path[depth].cell, axis, value, sign == "<")?;
                waiting.extend([(above, depth + 1), (below, depth + 1)]);
            }
            ["member", word] => visit(Leaf::Member(place(word)?), &path)?,
            ["plan", word] => visit(Leaf::Plan(place(word)?), &path)?,
            _ => return Err(malformed()),
        }
    }
    match waiting.is_empty() {
        true => Ok(()),
        false => reject("the tree ends with cells unaccounted for"),
    }
}
