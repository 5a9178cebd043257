//! Branch and bound over boxes, for the sign of a function and for its minimum alike.
//!
//! The two differ in which part comes next, and in when a part is done with. Both bound a part with
//! the enclosures, the narrowing and the Lagrangians of `trusted::signs`.

use std::collections::BinaryHeap;

/// What a look at one part of the box comes to.
pub(super) enum Fate<Part> {
    /// Nothing that is sought lies in it.
    Closed,
    /// Its halves, but for any that is closed already.
    Halved(Vec<Part>),
    /// It stays open, and the search goes on with the others.
    SetAside(Part),
    /// It stays open, and so do all the others.
    Last(Part),
}

pub(super) trait Bounding {
    /// The greatest is looked at first.
    type Part: Ord;

    fn examine(&mut self, part: Self::Part) -> Fate<Self::Part>;

    /// The parts that are left open. With the closed ones they make up `whole`.
    fn branch_and_bound(&mut self, whole: Self::Part) -> Vec<Self::Part> {
        let (mut waiting, mut open) = (BinaryHeap::from([whole]), Vec::new());
        while let Some(part) = waiting.pop() {
            match self.examine(part) {
                Fate::Closed => {}
                Fate::Halved(halves) => halves.into_iter().for_each(|half| waiting.push(half)),
                Fate::SetAside(part) => open.push(part),
                Fate::Last(part) => {
                    open.push(part);
                    break;
                }
            }
        }
        open.extend(waiting);
        open
    }
}
