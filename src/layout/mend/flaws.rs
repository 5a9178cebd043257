//! A tally of what was wrong with the rings.

use std::collections::BTreeMap;

/// What was wrong, and so what was done about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum FlawKind {
    /// Counted once.
    Overlap,
    /// A polygon or a hole given again; dropped.
    Repeat,
    /// A loop where a ring crosses itself; kept.
    Twist,
    /// A ring that touches itself; split there.
    Pinch,
    /// A ring that runs out and back along a line; cut short.
    Spike,
    /// A ring that encloses nothing; dropped.
    Collapse,
    /// The part of a hole that has nothing to cut; dropped.
    Overcut,
    /// A hole that cuts nothing at all; taken as an area.
    Island,
}

/// All flaws of one kind. The features and the place are those of the largest.
#[derive(Clone, Debug)]
pub(crate) struct Flaw {
    pub kind: FlawKind,
    pub count: usize,
    pub area: f64,
    pub features: Vec<usize>,
    pub near: [f64; 2],
    largest: f64,
}

#[derive(Default)]
pub(super) struct Flaws(BTreeMap<FlawKind, Flaw>);

impl Flaws {
    /// A negative area is a hole in a flaw that is counted elsewhere.
    pub fn add(&mut self, kind: FlawKind, area: f64, features: &[usize], near: [f64; 2]) {
        let flaw = self.0.entry(kind).or_insert(Flaw {
            kind,
            count: 0,
            area: 0.0,
            features: Vec::new(),
            near,
            largest: f64::NEG_INFINITY,
        });
        flaw.count += usize::from(area >= 0.0);
        flaw.area += area;
        if area > flaw.largest {
            (flaw.largest, flaw.near, flaw.features) = (area, near, features.into());
            flaw.features.sort_unstable();
            flaw.features.dedup();
        }
    }

    pub fn into_list(self) -> Vec<Flaw> {
        let settled = |flaw: Flaw| Flaw {
            count: flaw.count.max(1),
            area: flaw.area.max(0.0),
            ..flaw
        };
        self.0.into_values().map(settled).collect()
    }
}
