//! Which shapes can each be taken away without uncovering any point.

use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;
use serde::Serialize;

use super::neighbourhood::is_removable;
use crate::prove::Options;
use crate::prove::filter::Scene;

/// Shapes by number, counted from 0. All others are proved to be needed.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Removable {
    /// Within the region, each lies wholly in `k` others.
    pub shapes: Vec<usize>,
    /// Neither that nor the contrary was proved.
    pub undecided: Vec<usize>,
}

/// `site` gives, for each shape, the one of `count` sites that it stands for.
pub(crate) fn removable(
    scene: &Scene,
    count: usize,
    site: impl Fn(usize) -> usize,
    options: &Options,
) -> Removable {
    let mut copies = vec![Vec::new(); count];
    for id in 0..scene.floats.len() as u32 {
        copies[site(scene.origin_of(id).0)].push(id);
    }
    let done = AtomicU64::new(0);
    let answers: Vec<_> = copies
        .par_iter()
        .map(|ids| {
            options.monitor.report(
                "trying each shape away",
                done.fetch_add(1, Ordering::Relaxed),
                Some(count as u64),
            );
            options
                .check_time()
                .ok()
                .and_then(|()| is_removable(scene, ids, options))
        })
        .collect();
    let those = |wanted| {
        (0..answers.len())
            .filter(|&number| answers[number] == wanted)
            .collect()
    };
    Removable {
        shapes: those(Some(true)),
        undecided: those(None),
    }
}
