//! A proof for a cell that may still have holes.

use std::rc::Rc;

use super::cell::Values;
use super::draft::{Argument, Shown};
use crate::trusted::family::Trace;
use crate::trusted::family::format::Plan;

#[derive(Clone)]
pub(super) struct Attempt {
    pub trace: Rc<Trace>,
    pub plan: Rc<Plan>,
    pub progress: Progress,
    /// False if it stops short of the statement, and only tells where to split.
    pub is_whole: bool,
}

/// What has become of some of a trace's steps.
#[derive(Clone, Default)]
pub(super) struct Progress {
    pub shown: Vec<Shown>,
    pub doubts: Vec<Doubt>,
}

/// A step that is not proved.
#[derive(Clone)]
pub(super) struct Doubt {
    pub step: usize,
    /// Where it is false, or else where the proof stopped; `None` if it was not tried.
    pub place: Option<Values>,
    pub is_false: bool,
}

impl Progress {
    pub fn has_false_step(&self) -> bool {
        self.doubts.iter().any(|doubt| doubt.is_false)
    }

    pub fn extend(&mut self, more: Self) {
        self.shown.extend(more.shown);
        self.doubts.extend(more.doubts);
    }

    /// The doubt that is most worth a split: the first that is false, or else the first.
    pub fn chief_doubt(&self) -> Option<&Doubt> {
        (self.doubts.iter()).min_by_key(|doubt| (!doubt.is_false, doubt.step))
    }
}

impl Attempt {
    /// Less is better.
    pub fn faults(&self) -> impl Ord + use<> {
        (self.progress.has_false_step(), self.progress.doubts.len())
    }

    pub fn into_argument(self) -> Argument {
        Argument {
            plan: self.plan,
            shown: self.progress.shown,
        }
    }
}
