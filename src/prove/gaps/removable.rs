//! Which shapes can each be taken away without uncovering any point.

use std::sync::atomic::{AtomicU64, Ordering};

use serde::Serialize;

use super::neighbourhood::is_removable;
use crate::prove::Options;
use crate::prove::erased::parallel;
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

impl Removable {
    /// Asks of each of `count` shapes whether it is removable, while there is time.
    pub(crate) fn judged(
        count: usize,
        options: &Options,
        is_removable: impl Fn(usize) -> Option<bool> + Sync,
    ) -> Self {
        let done = AtomicU64::new(0);
        let judge = |shape: usize| {
            let done = done.fetch_add(1, Ordering::Relaxed);
            (options.monitor).report("trying each shape away", done, Some(count as u64));
            options.check_time().ok()?;
            is_removable(shape)
        };
        let answers = parallel::numbered(count, &judge);
        let those = |wanted| (0..count).filter(|&at| answers[at] == wanted).collect();
        Self {
            shapes: those(Some(true)),
            undecided: those(None),
        }
    }
}

pub(crate) fn removable(scene: &Scene, options: &Options) -> Removable {
    let mut copies = vec![Vec::new(); scene.cover.shape_count()];
    for id in 0..scene.floats.len() as u32 {
        copies[scene.origin_of(id).0].push(id);
    }
    Removable::judged(copies.len(), options, |shape| {
        is_removable(scene, &copies[shape], options)
    })
}
